"""Races our readers against HiGHS on one large generated model, and checks that cost is linear.

    python -m benchmarks.reading [--megabytes 100] [--repeats 3] [mps fmps lp CPLEX]

Times are CPU seconds, the best of several runs, with the file in the page cache. HiGHS cannot
read our LP format, so there the ratio is of seconds per megabyte, against its CPLEX LP reader.
"""

from __future__ import annotations

import argparse
import functools
import tempfile
import time
import warnings
from collections.abc import Callable
from pathlib import Path

import highspy
import numpy as np

import lpsolve
from lpsolve.model import row_kinds_from_bounds

ENTRIES_PER_COLUMN = 8
SAMPLE_COLUMNS = 2000  # of the small model that tells how many make a megabyte
GROWTH = 4  # between the two sizes of the linearity check
SLOWEST_LINEAR_GROWTH = 2 * GROWTH  # larger tables miss the cache; quadratic would be 16
HIGHS_SUFFIXES = {"mps": ".mps", "fmps": ".mps", "CPLEX": ".lp"}

SHAPES: dict[str, Callable[[int], str]] = {
    "rows": lambda n: "max: x;\n" + "".join(f"r{i}: x + 2 y{i} <= {i};\n" for i in range(n)),
    "terms on one line": lambda n: f"max: x;\n{' + '.join(f'3 y{i}' for i in range(n))} <= 1;\n",
}


def scattered_model(columns: int, short_names: bool) -> lpsolve.Model:
    """Entries in random rows, so that looking up a name is as hard as it gets."""
    rng = np.random.default_rng(0)
    rows = max(columns // 2, ENTRIES_PER_COLUMN)
    band = rows // ENTRIES_PER_COLUMN
    index = rng.integers(0, band, (columns, ENTRIES_PER_COLUMN))
    index += band * np.arange(ENTRIES_PER_COLUMN)
    start = np.arange(columns + 1, dtype=np.int32) * ENTRIES_PER_COLUMN
    value = rng.integers(1, 10**5, index.size) * rng.choice([-1, 1], index.size) / 1000
    lower, upper = np.full(rows, -np.inf), rng.integers(1, 1000, rows).astype(float)
    row_name, column_name = ("r", "x") if short_names else ("capacity_", "shipment_")
    return lpsolve.Model(
        objective=rng.integers(1, 10**4, columns) / 100,
        matrix=lpsolve.Matrix(rows, start, index.ravel().astype(np.int32), value),
        row_lower=lower,
        row_upper=upper,
        row_kinds=row_kinds_from_bounds(lower, upper),
        column_lower=np.zeros(columns),
        column_upper=np.where(rng.random(columns) < 0.5, 100.0, np.inf),
        integer=np.zeros(columns, bool),
        semicontinuous=np.zeros(columns, bool),
        row_names=[f"{row_name}{i}" for i in range(rows)],
        column_names=[f"{column_name}{j}" for j in range(columns)],
    )


def best_time(action: Callable[[], object], repeats: int) -> float:
    times = []
    for _ in range(repeats):
        started = time.process_time()
        action()
        times.append(time.process_time() - started)
    return min(times)


def write_file(format: str, megabytes: float, folder: Path) -> tuple[Path, int, float]:
    """A file of about that size, its model's nonzeros, and the time that writing took."""
    path = folder / f"model{HIGHS_SUFFIXES.get(format, '.txt')}"
    lpsolve.write(scattered_model(SAMPLE_COLUMNS, format == "mps"), path, format)
    columns = int(SAMPLE_COLUMNS * megabytes * 1e6 / path.stat().st_size)
    model = scattered_model(columns, format == "mps")
    return path, model.num_nonzeros, best_time(lambda: lpsolve.write(model, path, format), 1)


def read_ours(path: Path, format: str, nonzeros: int) -> None:
    if lpsolve.read(path, format).num_nonzeros != nonzeros:
        raise SystemExit(f"we misread the {format} file")


def read_highs(path: Path, nonzeros: int) -> None:
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    highs.readModel(str(path))
    if highs.getNumNz() != nonzeros:
        raise SystemExit(f"HiGHS misread {path.name}")


def race(formats: list[str], megabytes: float, repeats: int, folder: Path) -> None:
    highs_speeds: dict[str, float] = {}
    print(
        f"{'format':8}{'MB':>7}{'write s':>9}{'read s':>8}{'MB/s':>7}{'HiGHS MB/s':>12}{'ratio':>7}"
    )
    peers = {format: format if format in HIGHS_SUFFIXES else "CPLEX" for format in formats}
    for format in dict.fromkeys([*peers.values(), *formats]):
        path, nonzeros, writing = write_file(format, megabytes, folder)
        size = path.stat().st_size / 1e6
        ours = best_time(functools.partial(read_ours, path, format, nonzeros), repeats)
        if format in HIGHS_SUFFIXES:
            theirs = best_time(functools.partial(read_highs, path, nonzeros), repeats)
            highs_speeds[format] = size / theirs
        peer = highs_speeds[peers.get(format, format)]
        print(
            f"{format:8}{size:7.1f}{writing:9.2f}{ours:8.2f}{size / ours:7.0f}"
            f"{peer:12.0f}{peer * ours / size:7.2f}",
            flush=True,
        )


def grows_linearly(count: int, repeats: int, folder: Path) -> bool:
    path, growths = folder / "shape.lp", []
    for shape, text_of in SHAPES.items():
        times = []
        for size in (count // GROWTH, count):
            path.write_text(text_of(size))
            times.append(best_time(lambda: lpsolve.read(path), repeats))
        growths.append(times[1] / times[0])
        print(f"{count:,} {shape}: {times[1]:.2f} s, {growths[-1]:.1f} times that of 1/{GROWTH}")
    return max(growths) <= SLOWEST_LINEAR_GROWTH


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("formats", nargs="*", default=["mps", "fmps", "CPLEX", "lp"])
    parser.add_argument("--megabytes", type=float, default=100)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--count", type=int, default=10**6, help="rows or terms, for linearity")
    arguments = parser.parse_args()
    warnings.simplefilter("error", lpsolve.LpSolveWarning)
    with tempfile.TemporaryDirectory() as folder:
        race(arguments.formats, arguments.megabytes, arguments.repeats, Path(folder))
        if not grows_linearly(arguments.count, arguments.repeats, Path(folder)):
            raise SystemExit("reading time grows faster than the input")


if __name__ == "__main__":
    main()
