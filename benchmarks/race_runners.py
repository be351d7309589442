"""Runs one solver on one MPS file, in a process of its own, and reports time, memory and answer."""

from __future__ import annotations

import json
import math
import os
import re
import shutil
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import asdict, dataclass, replace
from pathlib import Path

# A run is repeated, and its best time kept, until this many seconds or runs are spent.
REPEAT_SECONDS = 0.5
MAX_REPEATS = 5
# A solver that overruns its own time limit by this many seconds is ended.
GRACE_SECONDS = 10
# The relative gap that stands for none. Our own default is no wider.
EXACT_GAP = 1e-9
ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
# Solving this first loads the modules that a solve needs: that is Python's start-up.
WARM_UP_MODEL = Path(__file__).with_name("warm_up.mps")


@dataclass(frozen=True)
class Run:
    """`status` is optimal, infeasible, unbounded or stopped; `objective` is NaN if unknown."""

    status: str
    objective: float = math.nan
    iterations: int = 0
    seconds: float = math.inf
    megabytes: float = math.nan


def run(solver: str, path: Path, limit: float, gap: float) -> Run:
    """`solver` is clp, lp_solve, scip, highs [METHOD] or ours [FLAGS], and then any @PYTHON."""
    solver, _, python = solver.partition(" @")
    command = [python or sys.executable, __file__, solver, str(path), str(limit), str(gap)]
    try:
        done = subprocess.run(
            command,
            stdout=subprocess.PIPE,
            env=os.environ | ONE_THREAD,
            timeout=limit + GRACE_SECONDS,
            check=True,
        )
    except (subprocess.TimeoutExpired, subprocess.CalledProcessError):
        return Run("stopped")
    return Run(**json.loads(done.stdout.splitlines()[-1]))


def _ours(flags: str, limit: float, gap: float) -> Callable[[Path], Run]:
    import warnings

    import lpsolve

    warnings.simplefilter("ignore", lpsolve.LpSolveWarning)
    options = replace(lpsolve.Options.from_flags(flags), timeout=limit)
    options = replace(options, relative_gap=gap) if gap > EXACT_GAP else options
    names = {0: "optimal", 2: "infeasible", 3: "unbounded"}

    def solve(path: Path) -> Run:
        result = lpsolve.solve(lpsolve.read(path), options)
        return Run(names.get(result.status, "stopped"), result.objective, result.iterations)

    lpsolve.solve(lpsolve.read(WARM_UP_MODEL), replace(options, ignore_integers=True))
    solve(WARM_UP_MODEL)
    return solve


def _highs(method: str, limit: float, gap: float) -> Callable[[Path], Run]:
    import highspy

    settings = {"output_flag": False, "threads": 1, "mip_rel_gap": gap, "time_limit": limit}
    chosen = {"solver": method} if method else {}
    names = {"Optimal": "optimal", "Infeasible": "infeasible", "Unbounded": "unbounded"}

    def solve(path: Path) -> Run:
        highs = highspy.Highs()  # type: ignore[no-untyped-call]
        for name, value in (settings | chosen).items():
            if highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
                sys.exit(f"this HiGHS does not take {name}={value}")
        highs.readModel(str(path))
        highs.run()
        info = highs.getInfo()
        status = names.get(highs.modelStatusToString(highs.getModelStatus()), "stopped")
        is_feasible = info.primal_solution_status == highspy.kSolutionStatusFeasible
        objective = info.objective_function_value if is_feasible else math.nan
        return Run(status, objective, info.simplex_iteration_count)

    solve(WARM_UP_MODEL)
    return solve


def _scip(_: str, limit: float, gap: float) -> Callable[[Path], Run]:
    import pyscipopt

    names = {name: name for name in ("optimal", "infeasible", "unbounded")} | {
        "gaplimit": "optimal"
    }

    def solve(path: Path) -> Run:
        scip = pyscipopt.Model()
        scip.hideOutput()
        scip.setParams({"limits/time": limit, "limits/gap": gap})
        scip.readProblem(str(path))
        scip.optimize()
        objective = scip.getObjVal() if scip.getNSols() else math.nan
        return Run(names.get(scip.getStatus(), "stopped"), objective, scip.getNLPIterations())

    solve(WARM_UP_MODEL)
    return solve


def _clp(limit: float) -> Callable[[Path], Run]:
    names = {"Optimal": "optimal", "PrimalInfeasible": "infeasible", "DualInfeasible": "unbounded"}

    def solve(path: Path) -> Run:
        command = ["clp", str(path), "-seconds", str(limit), "-dualsimplex"]
        output = subprocess.run(command, capture_output=True, text=True, check=False).stdout
        found = re.search(r"^(\w+) objective (\S+) - (\d+) iterations", output, re.MULTILINE)
        if found is None:
            return Run("stopped")
        return Run(names.get(found[1], "stopped"), float(found[2]), int(found[3]))

    return solve


def _lp_solve(layout: str, limit: float) -> Callable[[Path], Run]:
    # Our own command hides the original inside a virtual environment.
    program = os.environ.get("LP_SOLVE_ORIGINAL") or shutil.which("lp_solve", path=os.defpath)
    if program is None:
        sys.exit("lp_solve 5.5 is not installed; set LP_SOLVE_ORIGINAL to its path")
    names = {0: "optimal", 2: "infeasible", 3: "unbounded"}

    def solve(path: Path) -> Run:
        command = [program, layout, str(path), "-S1", "-timeout", str(math.ceil(limit))]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        found = re.search(r"objective function: (\S+)", done.stdout)
        return Run(names.get(done.returncode, "stopped"), float(found[1]) if found else math.nan)

    return solve


def _peak_megabytes() -> float:
    status = Path("/proc/self/status")
    found = re.search(r"VmHWM:\s*(\d+)", status.read_text()) if status.exists() else None
    return int(found[1]) / 1024 if found else math.nan


def _measure(solver: str, path: Path, limit: float, gap: float) -> Run:
    name, _, flags = solver.partition(" ")
    libraries = {"ours": _ours, "highs": _highs, "scip": _scip}
    is_in_process = name in libraries
    if is_in_process:
        solve = libraries[name](flags, limit, gap)
    elif name == "clp":
        solve = _clp(limit)
    else:
        solve = _lp_solve("-fmps" if path.name.endswith(".free.mps") else "-mps", limit)
    times: list[float] = []
    while sum(times) < REPEAT_SECONDS and len(times) < MAX_REPEATS:
        started = time.perf_counter()
        answer = solve(path)
        times.append(time.perf_counter() - started)
    return replace(
        answer, seconds=min(times), megabytes=_peak_megabytes() if is_in_process else math.nan
    )


if __name__ == "__main__":
    print(json.dumps(asdict(_measure(sys.argv[1], Path(sys.argv[2]), *map(float, sys.argv[3:])))))
