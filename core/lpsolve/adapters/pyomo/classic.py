"""The solver of `pyomo.environ.SolverFactory`, which translates the model anew for each solve."""

# mypy: disable-error-code="import-untyped"

from __future__ import annotations

import importlib.metadata
import math
import re
import sys
import tempfile
import time
from collections.abc import Mapping, Sequence
from typing import Any

import pyomo.environ as pyo
from pyomo.common.tempfiles import TempfileManager
from pyomo.opt import OptSolver

from lpsolve.adapters.pyomo import classic_results, components
from lpsolve.adapters.pyomo.mirror import Mirror
from lpsolve.adapters.record import FilePath, Record
from lpsolve.adapters.settings import named_options
from lpsolve.errors import OptionError

SUFFIXES = ("dual", "rc", "slack")
IN_PROCESS = (None, "direct", "python")  # Pyomo's names for a solver that needs no file


class LpSolve(OptSolver):  # type: ignore[misc]
    """Solves in this process.

    `options` holds lp_solve's flags as a string under "flags", fields of `lpsolve.Options`, and
    plugins' parameters. The import suffixes `dual`, `rc` and `slack` are filled.
    """

    name = "lpsolve"

    def __init__(
        self, options: Mapping[str, Any] | None = None, *, solver_io: str | None = None
    ) -> None:
        _require_in_process(solver_io)
        super().__init__(type=self.name, options=options)
        self._capabilities.update(dict.fromkeys(("linear", "integer", "sos1", "sos2"), True))

    def warm_start_capable(self) -> bool:
        return True

    def version(self) -> tuple[int, ...]:
        return installed_version()

    def config_block(self, init: bool = False) -> Any:
        """The settings of `pyomo solve`, which passes a time limit of 0 unless there is one."""
        config = super().config_block(init)
        config.solvers[0].options["timelimit"] = math.inf
        return config

    def solve(
        self,
        model: Any,
        *,
        tee: bool = False,
        timelimit: float | None = None,
        load_solutions: bool = True,
        warmstart: bool = False,
        options: Mapping[str, Any] | None = None,
        options_string: str | None = None,
        symbolic_solver_labels: bool = True,
        suffixes: Sequence[str] | None = None,
        keepfiles: bool = False,
        logfile: FilePath | None = None,
        solnfile: FilePath | None = None,
        report_timing: bool = False,
        solver_io: str | None = None,
    ) -> Any:
        """Return Pyomo's `SolverResults`."""
        started = time.perf_counter()
        _require_in_process(solver_io)
        components.require_solvable(model)
        wants_slacks = "slack" in _matching(suffixes or ()) or _imports_slacks(model)
        settings = {**self.options, **(options or {}), **self._parsed(options_string or "")}
        limits = {"timeout": settings.pop("timelimit", None)}
        if timelimit is not None:
            limits["timeout"] = timelimit
        chosen = named_options(settings, **limits)
        mirror = _mirror_of(model, symbolic_solver_labels)
        record = Record([sys.stdout] if tee else [], logfile, None, solnfile)
        if keepfiles:
            _keep_files(record)
        # `pyomo solve` prints these.
        self._log_file, self._soln_file = record.log_file, record.solution_file
        translated = time.perf_counter()
        result = mirror.solve(chosen, mirror.columns if warmstart else (), record)
        solved = time.perf_counter()
        results = classic_results.report(self.name, result, mirror, wants_slacks)
        classic_results.hand_over(results, model, load_solutions)
        if report_timing:
            print(f"{translated - started:12.2f} seconds required for presolve")
            print(f"{solved - translated:12.2f} seconds required for solver")
            print(f"{time.perf_counter() - solved:12.2f} seconds required for postsolve")
        return results

    def _parsed(self, options_string: str) -> dict[str, Any]:
        try:
            return dict(self._options_string_to_dict(options_string))
        except ValueError as error:
            raise OptionError(str(error)) from None


def installed_version() -> tuple[int, ...]:
    return tuple(int(part) for part in importlib.metadata.version("lpsolve").split(".")[:3])


def _require_in_process(solver_io: str | None) -> None:
    if solver_io not in IN_PROCESS:
        raise OptionError(f"lpsolve solves in this process: leave out solver_io={solver_io!r}")


def _matching(patterns: Sequence[str]) -> set[str]:
    """Pyomo takes the name of a suffix for a regular expression."""
    found: set[str] = set()
    for pattern in [patterns] if isinstance(patterns, str) else patterns:
        try:
            names = {name for name in SUFFIXES if re.fullmatch(pattern, name)}
        except re.error:
            names = set()
        if not names:
            raise OptionError(f"there is no suffix {pattern!r}, only {', '.join(SUFFIXES)}")
        found |= names
    return found


def _imports_slacks(block: Any) -> bool:
    return "slack" in classic_results.import_suffixes(classic_results.recipient(block))


def _mirror_of(block: Any, symbolic: bool) -> Mirror:
    mirror = Mirror(block.name or "", symbolic)
    constraints = components.active(block, pyo.Constraint)
    mirror.put_constraints(each for each in constraints if each.has_lb() or each.has_ub())
    mirror.put_objective(components.only_objective(components.active(block, pyo.Objective)))
    mirror.put_sets(components.active(block, pyo.SOSConstraint))
    return mirror


def _keep_files(record: Record) -> None:
    record.keep_in(tempfile.mkdtemp(prefix="lpsolve-", dir=TempfileManager.tempdir))
    print(f"Solver log file: '{record.log_file}'")
    print(f"Solver solution file: '{record.solution_file}'")
    print(f"Solver problem files: {(record.model_file,)}")
