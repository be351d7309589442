"""What each executor serves. Its library is slow to import, so that waits until it is chosen."""

from __future__ import annotations

import importlib.util
import logging
import os

from lpsolve import OptionError, Options
from lpsolve.interfaces.executor import Crew, Executor, WorkerSetup


class Loky(Executor):
    def serves(self, options: Options) -> bool:
        return options.cluster is None

    def hire(self, options: Options, setup: WorkerSetup) -> Crew:
        from lpsolve_plugins.executors.processes import Processes

        return Processes(options.workers, setup)


class Dask(Executor):
    def serves(self, options: Options) -> bool:
        if options.cluster is not None and importlib.util.find_spec("distributed") is None:
            raise OptionError("a cluster needs Dask: pip install distributed")
        return options.cluster is not None

    def hire(self, options: Options, setup: WorkerSetup) -> Crew:
        from lpsolve_plugins.executors.cluster import Cluster

        return Cluster(str(options.cluster), setup)

    def silence(self) -> None:
        """It logs tracebacks when a cluster fails. Our one warning says what the user needs."""
        os.environ.setdefault("DASK_LOGGING__DISTRIBUTED", "critical")
        for name in ("asyncio", "tornado"):
            logging.getLogger(name).setLevel(logging.CRITICAL)
