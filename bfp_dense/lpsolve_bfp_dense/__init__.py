"""bfp_dense: dense LU on scipy.linalg, in plain Python. The factorization to read and copy."""

from lpsolve import Plugin, hookimpl


@hookimpl
def lpsolve_factorizations() -> list[Plugin]:
    summary = "Dense LU on scipy.linalg with product-form updates, for small models"
    return [Plugin("dense", "lpsolve_bfp_dense.dense:DenseLu", summary)]
