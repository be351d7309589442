"""Counts wrong answers on seeded hard models, against an exact oracle and HiGHS.

python tools/stress.py --count 100000 --jobs 2
python tools/stress.py --first 1234 --count 1 --save failures
"""

import argparse
import collections
import concurrent.futures
import importlib
import sys
from pathlib import Path

import lpsolve

# The models and oracles are shared with the tests, which run the first seeds.
PROJECT = Path(__file__).resolve().parents[1]
sys.path[:0] = [str(PROJECT / "tests"), str(PROJECT)]
stress = importlib.import_module("support.stress")


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=2000, help="the number of models")
    parser.add_argument("--jobs", type=int, default=1, help="the number of processes")
    parser.add_argument("--flags", default="", help="for every solve, beside those of its seed")
    parser.add_argument("--save", type=Path, help="a folder for the models that fail, as free MPS")
    return parser.parse_args()


def print_table(counts: collections.Counter[tuple[str, str]]) -> None:
    print(f"{'':20}" + "".join(f"{outcome:>17}" for outcome in stress.OUTCOMES))
    for family in (*(family.__name__ for family in stress.FAMILIES), "all"):
        cells = (f"{counts[family, outcome]:17}" for outcome in stress.OUTCOMES)
        print(f"{family:20}" + "".join(cells))


def main() -> int:
    arguments = parse_arguments()
    seeds = range(arguments.first, arguments.first + arguments.count)
    counts: collections.Counter[tuple[str, str]] = collections.Counter()
    with concurrent.futures.ProcessPoolExecutor(arguments.jobs) as pool:
        for report in pool.map(stress.judge, seeds, [arguments.flags] * len(seeds), chunksize=50):
            counts.update([(report.family, report.outcome), ("all", report.outcome)])
            if report.outcome == stress.RIGHT:
                continue
            print(report, flush=True)
            if arguments.save:
                arguments.save.mkdir(parents=True, exist_ok=True)
                model = stress.draw(report.seed)[1].model
                lpsolve.write(model, arguments.save / f"{report.seed}.mps", "fmps")
    print_table(counts)
    return int(counts["all", stress.RIGHT] != len(seeds))


if __name__ == "__main__":
    sys.exit(main())
