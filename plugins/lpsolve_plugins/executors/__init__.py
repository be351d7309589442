"""The workers of --workers and --cluster."""

from lpsolve import Plugin, hookimpl


@hookimpl
def lpsolve_executors() -> list[Plugin]:
    # The priority lets any other executor that serves the same options go first.
    return [
        Plugin("loky", f"{__name__}.offers:Loky", "Local processes (--workers)", priority=-1),
        Plugin("dask", f"{__name__}.offers:Dask", "A Dask cluster (--cluster)", priority=-1),
    ]
