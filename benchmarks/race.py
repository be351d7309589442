"""Races solvers on a folder of MPS files, and checks their answers.

    python -m benchmarks.race FOLDER [--limit 60] [--shift 0.01] [--solver "ours --fast" ...]

A time is that of reading and solving the unpacked file on one thread, Python's start-up aside.
A time-out or a wrong answer counts as the limit, and the mean is a shifted geometric one. Right
answers come from an optima.tsv in the folder or its parent, or else from HiGHS.
"ours --fast @PYTHON" is the version that is installed for another Python, such as the last release.
"""

from __future__ import annotations

import argparse
import csv
import gzip
import math
import statistics
import sys
import tempfile
import warnings
from dataclasses import dataclass, replace
from pathlib import Path

import lpsolve
from benchmarks import race_runners
from benchmarks.race_runners import Run
from benchmarks.shuffle import shuffled

DEFAULT_SOLVERS = ("ours", "ours --fast", "highs", "lp_solve")
RELATIVE_TOLERANCE = 1e-6
# These read the objective's right-hand side with the other sign.
NEGATE_THE_CONSTANT = ("highs", "clp", "scip")
# Below these, a ratio for one model says more about start-up than about the solvers.
NOTABLE_SECONDS, NOTABLE_MEGABYTES = 1, 100


@dataclass(frozen=True)
class Entry:
    """One solver on one model. `seconds` is infinite unless it was solved, and rightly."""

    run: Run
    is_wrong: bool

    @property
    def seconds(self) -> float:
        return math.inf if self.is_wrong or self.run.status == "stopped" else self.run.seconds


def known_answers(folder: Path) -> dict[str, Run]:
    tables = [place / "optima.tsv" for place in (folder, folder.parent)]
    table = next((table for table in tables if table.exists()), None)
    if table is None:
        return {}
    rows = list(csv.DictReader(table.read_text().splitlines(), delimiter="\t"))
    rows = [row for row in rows if row.get("set") == folder.name] or rows
    return {row["name"]: Run(row["status"], float(row["objective"] or "nan")) for row in rows}


def is_wrong(run: Run, known: Run, gap: float) -> bool:
    """For a minimisation. A `best-known` value may be beaten; a `stopped` one proves nothing."""
    if run.status == "stopped" or known.status == "stopped":
        return False
    if known.status in ("infeasible", "unbounded"):
        return run.status != known.status
    excess = (run.objective - known.objective) / max(1.0, abs(known.objective))
    lowest = -math.inf if known.status == "best-known" else -RELATIVE_TOLERANCE
    return run.status != "optimal" or not lowest <= excess <= RELATIVE_TOLERANCE + gap


def unpack(source: Path, scratch: Path, seed: int | None) -> tuple[Path, float]:
    """The file to race on, and its objective constant."""
    model = lpsolve.read(source)
    if seed is not None or not _is_fixed_mps(source):
        path = scratch / "model.free.mps"
        lpsolve.write(model if seed is None else shuffled(model, seed), path, "fmps")
    else:
        path = scratch / "model.mps"
        data = source.read_bytes()
        path.write_bytes(gzip.decompress(data) if source.suffix == ".gz" else data)
    return path, model.objective_constant


def _is_fixed_mps(source: Path) -> bool:
    try:
        lpsolve.read(source, "mps")
    except lpsolve.ParseError:
        return False
    return True


def race_on(source: Path, known: Run | None, arguments: argparse.Namespace) -> dict[str, Entry]:
    with tempfile.TemporaryDirectory() as scratch:
        path, constant = unpack(source, Path(scratch), arguments.shuffle)
        limits = arguments.limit, arguments.gap
        runs = {name: race_runners.run(name, path, *limits) for name in arguments.solver}
    for name, run in runs.items():
        if name.split()[0] in NEGATE_THE_CONSTANT:
            runs[name] = replace(run, objective=run.objective + 2 * constant)
    known = known or next((run for name, run in runs.items() if name.startswith("highs")), None)
    if known is None:
        sys.exit(f"{source}: no optima.tsv lists it, so the race needs the solver highs")
    return {name: Entry(run, is_wrong(run, known, arguments.gap)) for name, run in runs.items()}


def cell(entry: Entry) -> str:
    if entry.is_wrong:
        return f"WRONG {entry.run.status} {entry.run.objective:.9g}"
    memory = "" if math.isnan(entry.run.megabytes) else f" {entry.run.megabytes:4.0f} MB"
    if entry.run.status == "stopped":
        return f"stopped at {entry.run.objective:.9g}{memory}"
    return f"{entry.seconds:.4f} s{memory}"


def summarise(results: dict[str, dict[str, Entry]], arguments: argparse.Namespace) -> None:
    def capped(solver: str) -> list[float]:
        return [min(entries[solver].seconds, arguments.limit) for entries in results.values()]

    def mean(solver: str) -> float:
        return shifted_mean(capped(solver), arguments.shift)

    print()
    for solver in arguments.solver:
        entries = [by_solver[solver] for by_solver in results.values()]
        solved = sum(entry.seconds <= arguments.limit for entry in entries)
        stopped = [entry.run for entry in entries if entry.run.status == "stopped"]
        feasible = sum(not math.isnan(run.objective) for run in stopped)
        print(
            f"{solver}: mean {mean(solver):.4f} s, {solved} of {len(entries)} solved, "
            f"{sum(entry.is_wrong for entry in entries)} wrong, "
            f"{feasible} of {len(stopped)} unsolved with a solution"
        )
    own = [solver for solver in arguments.solver if solver.startswith("ours") and "@" not in solver]
    for ours in own:
        for peer in (solver for solver in arguments.solver if solver not in own):
            ratios = zip(capped(ours), capped(peer), results, strict=True)
            worst, name = max((mine / theirs, name) for mine, theirs, name in ratios)
            print(f"{ours} / {peer}: {mean(ours) / mean(peer):.2f}; worst {worst:.2f} ({name})")
    for ours, *peers in arguments.best_of or ():
        compare_with_best(results, ours, peers, arguments)


def compare_with_best(
    results: dict[str, dict[str, Entry]], ours: str, peers: list[str], arguments: argparse.Namespace
) -> None:
    """Against whichever of the peers is the fastest on each model."""
    times, slowest, largest, missed = [], [(0.0, "none")], [(0.0, "none")], []
    for name, entries in results.items():
        mine, best = entries[ours], min((entries[peer] for peer in peers), key=lambda e: e.seconds)
        times.append((min(mine.seconds, arguments.limit), min(best.seconds, arguments.limit)))
        if max(times[-1]) > NOTABLE_SECONDS:
            slowest.append((times[-1][0] / times[-1][1], name))
        if max(mine.run.megabytes, best.run.megabytes) > NOTABLE_MEGABYTES:
            largest.append((mine.run.megabytes / best.run.megabytes, name))
        if best.seconds <= arguments.limit < mine.seconds:
            missed.append(name)
    means = [shifted_mean(list(column), arguments.shift) for column in zip(*times, strict=True)]
    print(f"{ours} / the best of {', '.join(peers)}: {means[0] / means[1]:.2f} of {means[1]:.3f} s")
    print("    worst time over {} s: {:.2f} ({})".format(NOTABLE_SECONDS, *max(slowest)))
    print("    worst memory over {} MB: {:.2f} ({})".format(NOTABLE_MEGABYTES, *max(largest)))
    print(f"    solved only by them: {', '.join(missed) or 'none'}")


def shifted_mean(times: list[float], shift: float) -> float:
    return statistics.geometric_mean([seconds + shift for seconds in times]) - shift


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folder", type=Path)
    parser.add_argument(
        "--solver", action="append", help="ours [FLAGS], highs [METHOD], scip, clp or lp_solve"
    )
    parser.add_argument("--limit", type=float, default=60.0, help="seconds for each model")
    parser.add_argument(
        "--gap",
        type=float,
        default=race_runners.EXACT_GAP,
        help="relative, for ours, highs and scip",
    )
    parser.add_argument("--shift", type=float, default=0.01, help="of the mean, in seconds")
    parser.add_argument("--shuffle", type=int, metavar="SEED", help="race on shuffled copies")
    parser.add_argument("--only", nargs="+", metavar="NAME", help="race on these models alone")
    parser.add_argument(
        "--best-of",
        nargs="+",
        action="append",
        metavar="SOLVER",
        help="compare the first of these with the fastest of the others on each model",
    )
    parser.add_argument("--profile", type=Path, help="draw a performance profile into this file")
    arguments = parser.parse_args()
    arguments.solver = arguments.solver or DEFAULT_SOLVERS
    return arguments


def main() -> int:
    arguments = parse_arguments()
    warnings.simplefilter("ignore", lpsolve.LpSolveWarning)
    answers = known_answers(arguments.folder.resolve())
    sources = {path.name.split(".mps")[0]: path for path in arguments.folder.glob("*.mps*")}
    names = sorted(name for name in sources if not arguments.only or name in arguments.only)
    if not names:
        sys.exit(f"{arguments.folder}: no .mps or .mps.gz file to race on")
    print(f"{'':24}" + "".join(f"{solver:>26}" for solver in arguments.solver))
    results = {}
    for name in names:
        results[name] = race_on(sources[name], answers.get(name), arguments)
        cells = "".join(f"{cell(entry):>26}" for entry in results[name].values())
        print(f"{name:24}{cells}", flush=True)
    summarise(results, arguments)
    if arguments.profile:
        from lpsolve.cli.compare_plot import draw_profile

        times = {s: [entries[s].seconds for entries in results.values()] for s in arguments.solver}
        draw_profile(times, str(arguments.profile), title=arguments.folder.name)
    ours = [e for row in results.values() for name, e in row.items() if name.startswith("ours")]
    return int(any(entry.is_wrong for entry in ours))


if __name__ == "__main__":
    sys.exit(main())
