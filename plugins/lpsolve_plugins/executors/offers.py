"""What each executor serves. Its library is slow to import, so that waits until it is chosen."""

from __future__ import annotations

from lpsolve import Options
from lpsolve.interfaces.executor import Crew, Executor, WorkerSetup


class Loky(Executor):
    def serves(self, options: Options) -> bool:
        return options.cluster is None

    def hire(self, options: Options, setup: WorkerSetup) -> Crew:
        from lpsolve_plugins.executors.processes import Processes

        return Processes(options.workers, setup)


class Dask(Executor):
    def serves(self, options: Options) -> bool:
        return options.cluster is not None

    def hire(self, options: Options, setup: WorkerSetup) -> Crew:
        from lpsolve_plugins.executors.cluster import Cluster

        return Cluster(str(options.cluster), setup)
