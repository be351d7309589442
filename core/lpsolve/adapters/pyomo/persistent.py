"""The solver of pyomo.contrib.solver's factory, which stays warm while the model changes."""

# mypy: disable-error-code="import-untyped"

from __future__ import annotations

import contextlib
import datetime
import time
from collections.abc import Iterator, Sequence
from typing import Any

import pyomo.environ as pyo
from pyomo.common.config import Bool, ConfigValue
from pyomo.common.timing import HierarchicalTimer
from pyomo.contrib.observer.model_observer import AutoUpdateConfig
from pyomo.contrib.solver.common.base import Availability, PersistentSolverBase
from pyomo.contrib.solver.common.config import BranchAndBoundConfig
from pyomo.contrib.solver.common.util import (
    IncompatibleModelError,
    NoFeasibleSolutionError,
    NoOptimalSolutionError,
)
from pyomo.core.staleflag import StaleFlagManager

from lpsolve.adapters.pyomo import components, loader
from lpsolve.adapters.pyomo.classic import installed_version
from lpsolve.adapters.pyomo.tracker import Tracker
from lpsolve.adapters.record import Record
from lpsolve.adapters.settings import named_options
from lpsolve.errors import LpSolveError, ModelError
from lpsolve.options import Options
from lpsolve.result import Status


class UnsupportedModelError(ModelError, IncompatibleModelError):  # type: ignore[misc]
    """Code that was written for lpsolve can catch it, and so can code written for Pyomo."""


def _default_config() -> Any:
    config = BranchAndBoundConfig()
    config.declare("auto_updates", AutoUpdateConfig())
    description = "If True, a tree search starts from the values of the integer variables."
    config.declare("warmstart_discrete_vars", ConfigValue(False, Bool, description))
    return config


class LpSolvePersistent(PersistentSolverBase):  # type: ignore[misc]
    """Holds an `lpsolve.Solver`, and passes on only what has changed in the model.

    `solver_options` takes what the `options` of `LpSolve` do. The `lpsolve.Result` of a solve is
    in `results.extra_info.result`.
    """

    CONFIG = _default_config()

    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        self._tracker: Tracker | None = None

    def available(self) -> Any:
        return Availability.FullLicense

    def version(self) -> tuple[int, ...]:
        return installed_version()

    def solve(self, model: Any, **settings: Any) -> Any:
        timestamp, started = datetime.datetime.now(datetime.UTC), time.perf_counter()
        config = self.config(value=settings, preserve_implicit=True)
        options = _options(config)
        timer = HierarchicalTimer() if config.timer is None else config.timer
        if self._tracker is None or self._tracker.block is not model:
            with _timed(timer, "set_instance"):
                self._set_instance(model, config)
        else:
            with _timed(timer, "update"):
                self._update(config)
        mirror, record = self._instance().mirror, Record(config.tee)
        if config.working_dir is not None:
            record.keep_in(config.working_dir)
        start_from = mirror.columns if config.warmstart_discrete_vars else ()
        with _timed(timer, "optimize"):
            result = mirror.solve(options, (v for v in start_from if v.is_integer()), record)
        StaleFlagManager.mark_all_as_stale()

        results = loader.report(result, mirror, model)
        results.solver_name, results.solver_version = self.name, self.version()
        results.solver_config, results.solver_log = config, record.text
        if config.raise_exception_on_nonoptimal_result and result.status != Status.OPTIMAL:
            raise NoOptimalSolutionError
        if config.load_solutions:
            if not result.has_solution:
                raise NoFeasibleSolutionError
            with _timed(timer, "load solution"):
                results.solution_loader.load_solution()
        results.timing_info.start_timestamp, results.timing_info.timer = timestamp, timer
        results.timing_info.wall_time = time.perf_counter() - started
        return results

    def set_instance(self, model: Any) -> None:
        self._set_instance(model, self.config)

    def update(self) -> None:
        """Look for the changes that `config.auto_updates` names, as each solve does."""
        self._update(self.config)

    def set_objective(self, obj: Any) -> None:
        with self._changing() as detector:
            detector.remove_objectives(list(self._instance().objectives))
            detector.add_objectives([] if obj is None else [obj])

    def add_constraints(self, cons: Sequence[Any]) -> None:
        with self._changing() as detector:
            detector.add_constraints(cons)

    def remove_constraints(self, cons: Sequence[Any]) -> None:
        with self._changing() as detector:
            detector.remove_constraints(cons)

    def add_sos_constraints(self, cons: Sequence[Any]) -> None:
        with self._changing() as detector:
            detector.add_sos_constraints(cons)

    def remove_sos_constraints(self, cons: Sequence[Any]) -> None:
        with self._changing() as detector:
            detector.remove_sos_constraints(cons)

    def add_block(self, block: Any) -> None:
        with self._changing() as detector:
            components.require_solvable(block)
            detector.add_constraints(components.active(block, pyo.Constraint))
            detector.add_sos_constraints(components.active(block, pyo.SOSConstraint))
            objective = components.only_objective(components.active(block, pyo.Objective))
        if objective is not None:
            self.set_objective(objective)

    def remove_block(self, block: Any) -> None:
        """Call it while the block is still active."""
        with self._changing() as detector:
            detector.remove_constraints(components.active(block, pyo.Constraint))
            detector.remove_sos_constraints(components.active(block, pyo.SOSConstraint))
            known, own = self._instance().objectives, components.active(block, pyo.Objective)
            detector.remove_objectives([each for each in own if each in known])

    def update_variables(self, variables: Sequence[Any]) -> None:
        """Those that no constraint and no objective holds are passed over."""
        with self._changing() as detector:
            columns = self._instance().mirror.columns
            detector.update_variables([each for each in variables if each in columns])

    def update_parameters(self) -> None:
        with self._changing() as detector:
            detector.update_parameters(None)

    def _set_instance(self, model: Any, config: Any) -> None:
        with self._forgetting_on_failure():
            self._tracker = Tracker(model, config.symbolic_solver_labels)

    def _update(self, config: Any) -> None:
        with self._changing() as detector:
            components.require_solvable(self._instance().block)
            detector.update(**config.auto_updates)

    def _instance(self) -> Tracker:
        if self._tracker is None:
            raise LpSolveError("the solver holds no model: call set_instance or solve first")
        return self._tracker

    @contextlib.contextmanager
    def _changing(self) -> Iterator[Any]:
        tracker = self._instance()
        with self._forgetting_on_failure():
            yield tracker.detector
            tracker.apply()

    @contextlib.contextmanager
    def _forgetting_on_failure(self) -> Iterator[None]:
        """A change that was half made must not be solved: the next solve reads the model anew."""
        try:
            yield
        except BaseException as error:
            self._tracker = None
            if isinstance(error, ModelError):
                raise UnsupportedModelError(str(error)) from error
            raise


@contextlib.contextmanager
def _timed(timer: Any, step: str) -> Iterator[None]:
    timer.start(step)
    try:
        yield
    finally:
        timer.stop(step)


def _options(config: Any) -> Options:
    return named_options(
        config.solver_options.value(),
        timeout=config.time_limit,
        relative_gap=config.rel_gap,
        absolute_gap=config.abs_gap,
        workers=config.threads or None,  # 0 leaves the choice to the solver
    )
