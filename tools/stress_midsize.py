"""Counts wrong answers on seeded models of 30 to 300 columns, each solved in four ways.

python tools/stress_midsize.py --count 30000 --jobs 2
python tools/stress_midsize.py --first 1234 --count 1 --all-oracles --save failures

The exit code is 1 after a wrong answer, if 1 model in 1,000 gave up, or if a separator, a presolve
pass, conflict analysis or the restart never took effect. Coverage is not asked of one family or of
a few seeds. To get one run of a seed (default, fast, flags or twin), with tests/ on PYTHONPATH:

from support.midsize.runs import draw_run; run = draw_run(1234, "twin")

It has `run.model`, `run.options` and `run.solve()`. Only the last repeats a run that is marked
"no short search", since no flag skips that search.
"""

import argparse
import faulthandler
import functools
import importlib
import multiprocessing
import os
import sys
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from pathlib import Path
from typing import Any

# Before numpy is loaded: idle BLAS threads would spin, and cost more than the solves.
os.environ["OPENBLAS_NUM_THREADS"] = "1"
PROJECT = Path(__file__).resolve().parents[1]
sys.path[:0] = [str(PROJECT / "tests"), str(PROJECT)]
lpsolve = importlib.import_module("lpsolve")
families, judge, runs, tally = (
    importlib.import_module(f"support.midsize.{name}")
    for name in ("families", "judge", "runs", "tally")
)

SEEDS_IN_A_CHUNK = 4
# A process that spends this long on one model hangs, and is ended with a traceback.
HANGING_SECONDS = 120
# Fewer models than this may miss a rare technique by chance.
MODELS_FOR_COVERAGE = 500


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("--first", type=int, default=0, help="the first seed")
    add("--count", type=int, default=1000, help="the number of models")
    add("--jobs", type=int, default=1, help="the number of processes")
    add("--family", choices=families.NAMES, help="take only the seeds of this family")
    add("--all-oracles", action="store_true", help="ask HiGHS and SCIP about every model")
    add("--save", type=Path, help="a folder for the models that fail, for -rxli xli_json")
    arguments = parser.parse_args()
    if arguments.first < 0 or min(arguments.count, arguments.jobs) < 1:
        parser.error("--first must be at least 0, and --count and --jobs at least 1")
    return arguments


def choose_seeds(first: int, count: int, family: str | None) -> range:
    if family is None:
        return range(first, first + count)
    step = len(families.NAMES)
    first += (families.NAMES.index(family) - first) % step
    return range(first, first + count * step, step)


def judge_watched(seed: int, oracle_share: float | None) -> Any:
    faulthandler.dump_traceback_later(HANGING_SECONDS, exit=True)
    try:
        return judge.judge(seed, oracle_share)
    finally:
        faulthandler.cancel_dump_traceback_later()


def judge_alone(seed: int, oracle_share: float) -> Any:
    """A crash is ours only if it also happens without the oracles."""
    for share in (oracle_share, None):
        try:
            with ProcessPoolExecutor(1) as pool:
                return pool.submit(judge_watched, seed, share).result()
        except BrokenProcessPool:
            print(f"seed {seed}: a process died, {'with' if share else 'without'} the oracles")
    return judge.Report(seed, [judge.Finding("some run", judge.EXCEPTION, "a crash or a hang")])


def judge_all(seeds: range, jobs: int, oracle_share: float) -> Iterator[Any]:
    task = functools.partial(judge_watched, oracle_share=oracle_share)
    while seeds:
        try:
            with ProcessPoolExecutor(jobs) as pool:
                for report in pool.map(task, seeds, chunksize=SEEDS_IN_A_CHUNK):
                    seeds = seeds[1:]
                    yield report
        except BrokenProcessPool:
            # The pool may leave its other workers waiting, and the exit would wait for them.
            for survivor in multiprocessing.active_children():
                survivor.kill()
            suspects, seeds = seeds[: jobs * SEEDS_IN_A_CHUNK], seeds[jobs * SEEDS_IN_A_CHUNK :]
            yield from (judge_alone(seed, oracle_share) for seed in suspects)


def save(seed: int, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for variant, suffix in (("default", ""), ("twin", "-twin")):
        model = runs.draw_run(seed, variant).model
        lpsolve.write(model, folder / f"{seed}{suffix}.json", "xli_json")


def main() -> int:
    arguments = parse_arguments()
    seeds = choose_seeds(arguments.first, arguments.count, arguments.family)
    totals = tally.Tally()
    share = 1.0 if arguments.all_oracles else judge.ORACLE_SHARE
    for report in judge_all(seeds, arguments.jobs, share):
        totals.add(report)
        if lines := report.lines():
            print("\n".join(lines), flush=True)
            if arguments.save:
                save(report.seed, arguments.save)
    print(totals.coverage_table(), totals.outcome_table(), sep="\n\n")
    print(f"CPU time for a model: {1000 * sum(os.times()[:4]) / len(seeds):.0f} ms")
    needs_coverage = arguments.family is None and len(seeds) >= MODELS_FOR_COVERAGE
    missing = totals.never_effective() if needs_coverage else []
    if missing:
        print("Never took effect:", ", ".join(missing))
    return int(totals.has_wrong_answer() or totals.gives_up_too_often() or bool(missing))


if __name__ == "__main__":
    sys.exit(main())
