"""Feeds mutated files to every parser, and fails on anything but a result or an error of ours.

python tools/fuzz_readers.py --seconds 600            each installed reader, for ten minutes
python tools/fuzz_readers.py --seconds 10 lp basis    only these

A run is repeatable from its seed. A failing input is saved; after a crash or a hang it is the file
`current` in the folder that is printed at the start. Memory faults show in the checked build.
"""

import argparse
import contextlib
import faulthandler
import gzip
import importlib.util
import io
import itertools
import random
import re
import signal
import sys
import tempfile
import time
import traceback
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import lpsolve
from lpsolve import registry
from lpsolve.cli.basis_file import read_basis
from lpsolve.cli.point_file import read_point
from lpsolve.flags.parameter_file import read_parameters
from lpsolve.interfaces.format import Format
from lpsolve.validation import validate_basis, validate_model

TESTS = Path(__file__).resolve().parents[1] / "tests"
sys.path.insert(0, str(TESTS))
texts = importlib.import_module("support.format_texts")

HANG_SECONDS = 20  # of processor time, for a file of a few kilobytes
GENERATED_SAMPLES = 30
WRITTEN_SHARE = 0.2  # of the models that are read are also written again
ODD_WORDS = [
    *b"0 -0 -1 1e30 -1e30 1e308 1e999 1e-999 nan inf +inf -Inf . 1e 1,5 2147483648 1_0".split(),
    *b"/* */ // ; : , <= >= = * $ \\ \" ' [ ] { } null 'MARKER' \xff \xc3 \0 \x1a \r \t".split(
        b" "
    ),
    *(word.encode() for word in ("\u00e9", "\u2212", "\u00b2", "\u0663", "\u2028", "\ufeff")),
    *(b"9" * 5000, b"x" * 5000, b"[" * 5000, b"\n", b" " * 9),
]
NETWORKS = [
    b"c flow\np min 3 3\nn 1 4\nn 3 -4\na 1 2 0 4 2\na 2 3 1 3 1\na 1 3 0 2 5\n",
    b"p max 3 2\nn 1 s\nn 3 t\na 1 2 5\na 2 3 4\n",
    b"p asn 4 3\nn 1\nn 2\na 1 3 5\na 1 4 2\na 2 3 1\n",
]
# What no writer writes. MathProg's has no statement that could write a file.
DIALECTS = [
    b"TITLE a b\nMAX 2X + Y - 1 ! gain\nS.T.\n2) X + Y < 4 X > 1\nEND\nINTE 1\nFREE Y SUB Y 3\n",
    b"max 2 + x + y\nsubject to:\nc: x + y < 4\ns: x + 2 y = S2\nbounds\n-inf <= y <= 3\n"
    b"s.i.\nx >= 2\nints y\nend\n",
    b"set S; param p{S}; var x{S} binary; maximize z: sum{s in S} p[s] * x[s];\n"
    b"c: 1 <= sum{s in S} x[s] <= 2;\nsolve;\ndata; param: S: p := a 1 'b c' 2.5;\nend;\n",
]
PARAMETERS = (
    b"[Default]\n; a comment\nEpsInt=1e-7\nMaxPivot=250\nBreak_at_first=0\nTimeOut=5\n"
    b"Pivoting=PRICER_DEVEX + PRICE_ADAPTIVE\nScaling=SCALE_GEOMETRIC + SCALE_INTEGERS\n"
    b"BB_Rule=NODE_FIRSTSELECT\nPresolve=PRESOLVE_ROWS\nVerbose=CRITICAL\n[Other]\nImprove=6\n"
)
BASIS = b"NAME          Rows 2 Cols 3 Iters 2\n XL x         c\n XU y         d\n UL z\nENDATA\n"
GUESSES = [
    b"x:1.5\ny:-2e1\nz: 0\n",
    b'kind,name,value,dual\nobjective,R0,4,\nvariable,x,1.5,0\nvariable,"y",2,\n',
    b'{"format": "lpsolve-solution", "columns": [{"name": "x", "value": 1.5}, {"name": "y"}]}',
]


@dataclass(frozen=True)
class Target:
    samples: list[bytes]
    parse: Callable[[Path, random.Random], object]


def all_targets() -> dict[str, Target]:
    model = lpsolve.read(io.StringIO("max: x+y+z; c: x+y <= 4; d: 1 <= y-z <= 3; z <= 2;"))
    targets = {
        plugin.name: format_target(plugin.name)
        for plugin in registry.installed(registry.Kind.FORMAT)
        if type(registry.create(registry.Kind.FORMAT, plugin, Format)).read is not Format.read
        and (plugin.name != "MathProg" or importlib.util.find_spec("swiglpk"))
    }
    targets["parameters"] = Target(
        [PARAMETERS], lambda path, _: lpsolve.Options(**read_parameters(str(path), ""))
    )
    targets["basis"] = Target(
        [BASIS], lambda path, _: validate_basis(read_basis(str(path), model), model)
    )
    targets["guess"] = Target(GUESSES, lambda path, _: read_point(str(path), model))
    return targets


def format_target(name: str) -> Target:
    """The samples are those files, given or written by the format itself, that it can read."""

    def parse(path: Path, generator: random.Random) -> None:
        model = lpsolve.read(path, name)
        try:
            validate_model(model)
        except lpsolve.ModelError as error:
            raise AssertionError("the reader gave a malformed model") from error
        if generator.random() < WRITTEN_SHARE and (text := written(model, name)):
            assert can_read(text, name), "the model was written, but does not read back"

    candidates = [path.read_bytes() for path in sorted((TESTS / "cases").iterdir())]
    candidates += NETWORKS + DIALECTS
    for seed in range(GENERATED_SAMPLES):
        algebra = str(texts.LpText(seed)).encode()
        candidates += [algebra, *(texts.mps_text(seed, free).encode() for free in (False, True))]
        candidates.append(written(lpsolve.read(io.BytesIO(algebra)), name))
    if name == "MathProg":  # each of its reads starts a process, so only likely ones are tried
        candidates = [each for each in candidates if b"var " in each]
    return Target([each for each in candidates if each and can_read(each, name)] or [b" "], parse)


def written(model: lpsolve.Model, format: str) -> bytes:
    """Nothing if the format cannot hold this model, or has no writer."""
    text = io.BytesIO()
    if type(registry.create(registry.Kind.FORMAT, format, Format)).write is not Format.write:
        with contextlib.suppress(lpsolve.ModelError):
            lpsolve.write(model, text, format)
            return text.getvalue()
    return b""


def can_read(data: bytes, format: str) -> bool:
    with contextlib.suppress(lpsolve.FileError):
        lpsolve.read(io.BytesIO(data), format)
        return True
    return False


def mutated(samples: list[bytes], generator: random.Random) -> bytes:
    """A sample with a few of its bytes, words or lines dropped, repeated or replaced."""
    data, other = generator.choice(samples), generator.choice(samples)
    for _ in range(generator.choice([1, 1, 1, 2, 3, 8])):
        unit = generator.choice([rb"(?s).", rb"[\w.]+|\s+|\W", rb"\S+|\s+", rb".*\n"])
        parts, spares = re.findall(unit, data) or [b""], re.findall(unit, other) or [b""]
        place = generator.randrange(len(parts))
        part, odd = parts[place], generator.choice(ODD_WORDS)
        spare = generator.choice(spares)
        choices = [b"", part * 2, spare, spare + part, odd, odd + part, generator.randbytes(1)]
        parts[place] = generator.choice(choices)
        data = b"".join(parts[: place + 1] if generator.random() < 0.03 else parts)
    if generator.random() < 0.03:
        packed = generator.choice(
            [gzip.compress(data, mtime=0), data.decode("latin-1").encode("utf-16")]
        )
        place = generator.randrange(2 * len(packed))  # half of the time, past the end
        return packed[:place] + packed[place + 1 :]
    return data


def outcomes(target: Target, seed: int, path: Path) -> Iterator[str]:
    """For one input after another: "read", "refused", or the traceback of a failure."""
    generator = random.Random(seed)
    while True:
        path.unlink(missing_ok=True)  # overwriting makes some file systems wait for the disk
        path.write_bytes(mutated(target.samples, generator))
        try:
            with quietly(), watchdog():
                target.parse(path, generator)
            outcome = "read"
        except (lpsolve.FileError, lpsolve.ModelError, lpsolve.OptionError):
            outcome = "refused"
        except Exception:  # a PluginError too: it is how a reader's own fault is reported
            outcome = traceback.format_exc()
        yield outcome


@contextlib.contextmanager
def quietly() -> Iterator[None]:
    """Our own warnings are expected. Any other, such as numpy's of an overflow, is a failure."""
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        warnings.simplefilter("ignore", lpsolve.LpSolveWarning)
        yield


@contextlib.contextmanager
def watchdog() -> Iterator[None]:
    """End the process, with a traceback, if it hangs: compiled code may never see an exception."""
    faulthandler.register(signal.SIGPROF, file=2, chain=True)
    signal.setitimer(signal.ITIMER_PROF, HANG_SECONDS)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        faulthandler.unregister(signal.SIGPROF)


def fuzz(name: str, target: Target, seed: int, seconds: float, folder: Path) -> int:
    """Prints each distinct failure, and returns how many there were."""
    current, deadline = folder / "current", time.process_time() + seconds
    counts = {"read": 0, "refused": 0}
    failures: set[str] = set()
    in_time = itertools.takewhile(lambda _: time.process_time() < deadline, itertools.count())
    for number, outcome in zip(in_time, outcomes(target, seed, current), strict=False):
        if outcome in counts:
            counts[outcome] += 1
        elif (place := str(re.findall(r"File .*", outcome))) not in failures:
            failures.add(place)
            print(f"{current.rename(folder / f'{name}-{number}')}\n{outcome}")
    print(f"{name}: {counts['read']} read, {counts['refused']} refused, {len(failures)} faults")
    return len(failures)


def main() -> None:
    with quietly():
        targets = all_targets()
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("readers", nargs="*", metavar="READER", help=", ".join(targets))
    parser.add_argument(
        "--seconds", type=float, default=10, help="of processor time, for each reader"
    )
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    if unknown := set(arguments.readers) - set(targets):
        parser.error(f"no reader is named {min(unknown)}; there are {', '.join(targets)}")
    faulthandler.enable()
    folder = Path(tempfile.mkdtemp(prefix="fuzz-"))
    print(f"inputs are in {folder}", flush=True)
    faults = sum(
        fuzz(name, targets[name], arguments.seed, arguments.seconds, folder)
        for name in arguments.readers or targets
    )
    sys.exit(1 if faults else 0)


if __name__ == "__main__":
    main()
