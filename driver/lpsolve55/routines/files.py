"""Models, solutions, bases and parameters in files.

A model that cannot be read is an error, since there is no handle to return. Any other failure is
logged, and returns 0.
"""

import contextlib
import re
import sys
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any, TypeAlias

import lpsolve
from lpsolve import classic
from lpsolve55 import words
from lpsolve55.basis import basis_of, take_vector, vector_of
from lpsolve55.constants import IMPORTANT, MPS_FREE, MPS_IBM, MPS_NEGOBJCONST, NORMAL
from lpsolve55.conversion import draft_of, model_of
from lpsolve55.dispatch import routine
from lpsolve55.errors import RefusedError
from lpsolve55.output import log
from lpsolve55.problem import Problem
from lpsolve55.routines.solutions import answer_of
from lpsolve55.session import SESSION

Verbosity: TypeAlias = Annotated[int, words.VERBOSITIES]
MpsOptions: TypeAlias = Annotated[int, words.MPS_OPTIONS]
MPS_SWITCHES = {MPS_IBM: "-mps_ibm", MPS_NEGOBJCONST: "-mps_negobjconst"}


@contextlib.contextmanager
def _logging_warnings(lp: Problem) -> Iterator[None]:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", lpsolve.LpSolveWarning)
        yield
    for warning in caught:
        log(lp, IMPORTANT, str(warning.message))


@contextlib.contextmanager
def refusing_failures(lp: Problem) -> Iterator[None]:
    try:
        with _logging_warnings(lp):
            yield
    except (lpsolve.LpSolveError, OSError) as cause:
        raise RefusedError(cause) from cause


def _read(path: str, format: str, verbose: int, options: str = "", data: str = "") -> Problem:
    lp = Problem()
    lp.settings.set("verbose", verbose)
    with _logging_warnings(lp):
        lp.draft = draft_of(lpsolve.read(path, format, options=options, data=data or None))
    return lp


def _write(lp: Problem, path: str, format: str, options: str = "") -> bool:
    with refusing_failures(lp):
        lpsolve.write(model_of(lp.draft), path or lp.output or sys.stdout, format, options=options)
    return True


@routine("read_lp", "read_LP", "read_lp_file")
def read_lp(path: str, verbose: Verbosity = NORMAL, name: str = "") -> int:
    lp = _read(path, "lp", verbose)
    lp.draft.name = name
    return SESSION.open(lp)


@routine("read_mps", "read_MPS")
def read_mps(path: str, options: MpsOptions = NORMAL) -> int:
    switches = " ".join(switch for bit, switch in MPS_SWITCHES.items() if options & bit)
    format = "fmps" if options & MPS_FREE else "mps"
    return SESSION.open(_read(path, format, options % MPS_FREE, switches))


@routine("read_freemps", "read_freeMPS")
def read_freemps(path: str, options: MpsOptions = NORMAL) -> int:
    return read_mps(path, options | MPS_FREE)


@routine("read_XLI")
def read_xli(
    xli: str, path: str, data_path: str = "", options: str = "", verbose: Verbosity = NORMAL
) -> int:
    lp = _read(path, xli, verbose, options, data_path)
    lp.xli = xli
    return SESSION.open(lp)


@routine("write_lp", "write_LP")
def write_lp(lp: Problem, path: str) -> bool:
    return _write(lp, path, "lp")


@routine("write_mps", "write_MPS")
def write_mps(lp: Problem, path: str) -> bool:
    return _write(lp, path, "mps")


@routine("write_freemps", "write_freeMPS")
def write_freemps(lp: Problem, path: str) -> bool:
    return _write(lp, path, "fmps")


@routine("set_XLI")
def set_xli(lp: Problem, name: str) -> bool:
    if name:
        with refusing_failures(lp):
            classic.require_format(name)
    lp.xli = name
    return True


@routine("has_XLI")
def has_xli(lp: Problem) -> bool:
    return bool(lp.xli)


@routine("is_nativeXLI")
def is_native_xli(lp: Problem) -> bool:
    """As in lp_solve, no XLI is in place until one is named."""
    return False


@routine("write_XLI")
def write_xli(lp: Problem, path: str, options: str = "", is_solution: bool = False) -> bool:
    if not lp.xli:
        raise RefusedError("call set_XLI first")
    if not is_solution:
        return _write(lp, path, lp.xli, options)
    with refusing_failures(lp):
        file = path or lp.output or sys.stdout
        classic.write_solution(answer_of(lp).final, file, lp.xli, options=options)
    return True


@routine(refused=[0, ""])
def read_basis(lp: Problem, path: str) -> list[Any]:
    """The second result is what follows NAME in the file."""
    with refusing_failures(lp):
        basis = classic.read_basis(path, model_of(lp.draft))
        title = re.search(r"(?m)^NAME(.*)", Path(path).read_text(errors="replace"))
    take_vector(lp.draft, vector_of(lp.draft, basis))
    lp.draft.is_basis_given = True
    return [1, title[1].strip() if title else ""]


@routine()
def write_basis(lp: Problem, path: str) -> bool:
    with refusing_failures(lp):
        classic.write_basis(path, model_of(lp.draft), basis_of(lp.draft), lp.iterations)
    return True


@routine()
def read_params(lp: Problem, path: str, options: str = "") -> bool:
    with refusing_failures(lp):
        lp.settings.read(path, options)
    return True


@routine()
def write_params(lp: Problem, path: str, options: str = "") -> bool:
    with refusing_failures(lp):
        lp.settings.parameters.write(path, options, lp.draft.maximize)
    return True
