"""Our end of the process that runs GLPK's translator; `mathprog_child` is the other."""

from __future__ import annotations

import contextlib
import os
import pickle
import re
import signal
import subprocess
import sys
import tempfile
import weakref
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import IO, Any

from lpsolve.errors import LpSolveError, ParseError, PluginError
from lpsolve.files.messages import printable
from lpsolve.interfaces.format import Source

SHOWN_LINES = 20  # of what a model printed before an error, which often explains a failed check
SHOWN_CHARACTERS = 100  # of the line at fault
_ROUTINE = re.compile(
    r"(Reading|Generating|Checking|Writing) |\d+ lines? were|Model has|glp_mpl_build_prob"
    r"|Context:|Error detected in"
)
_NOT_ASCII = "outside quotes and comments, MathProg takes only ASCII"
_HARMLESS = "missing end statement"  # lp_solve's own examples have none


class TranslatorProcess:
    """Call `translate`, then `finish` once. The process also ends when this object is dropped."""

    def __init__(self, swiglpk_folder: Path, model: Source, data: Source | None) -> None:
        self._model = model
        with contextlib.ExitStack() as stack:
            self._folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
            # GLPK is given copies, which are unpacked and decoded.
            self._sources = {str(self._folder / "model"): model}
            if data is not None:
                self._sources[str(self._folder / "data")] = data
            printed = stack.enter_context(open(self._folder / "printed", "wb"))
            log = stack.enter_context(open(self._folder / "log", "wb"))
            reading, writing = os.pipe()
            self._replies = stack.enter_context(open(reading, "rb"))
            script = Path(__file__).with_name("mathprog_child.py")
            with open(writing, "wb"):
                self._process = subprocess.Popen(
                    [sys.executable, "-I", "-S", script, swiglpk_folder, str(writing)],
                    stdin=subprocess.PIPE,
                    stdout=printed,
                    stderr=log,
                    pass_fds=[writing],
                )
            stack.callback(_end, self._process)
            self._close = weakref.finalize(self, stack.pop_all().close)

    def translate(self, warn: Callable[[str, int], None]) -> dict[str, Any]:
        """The problem, as `mathprog_child` extracts it."""
        for path, source in self._sources.items():
            Path(path).write_bytes(source.data)
        model, *data = self._sources
        problem: dict[str, Any] = self._ask((model, data[0] if data else None))
        for source, line, text in self._placed_messages():
            if _HARMLESS not in text:
                text = text.removeprefix("warning: ")
                if source is self._model:
                    warn(text, line)
                else:
                    warn(f"{source.name}:{line}: {text}", 0)
        return problem

    def finish(self, solution: str | None) -> str:
        """Run what follows `solve` on a solution in GLPK's format. Gives all that was printed."""
        if not self._close.alive:
            raise LpSolveError("a MathProg model reports only once; read it again")
        if solution is not None:
            path = self._folder / "solution"
            path.write_text(solution)
            self._ask(str(path))
        _end(self._process)
        printed = self._output("printed")
        self._close()
        return printed

    def _ask(self, request: object) -> Any:
        reply = None
        try:
            _send(self._process.stdin, request)
            with contextlib.suppress(EOFError, pickle.UnpicklingError):
                reply = pickle.load(self._replies)
        except BaseException:  # such as Ctrl-C or a time limit, while GLPK may be far from done
            self._process.kill()
            self._close()
            raise
        if not reply:
            _end(self._process)
            error = self._failure()
            self._close()
            raise error
        return reply

    def _output(self, name: str) -> str:
        return (self._folder / name).read_bytes().decode(errors="replace")

    def _placed_messages(self) -> Iterator[tuple[Source, int, str]]:
        paths = "|".join(map(re.escape, self._sources))
        for path, line, text in re.findall(rf"^({paths}):(\d+): (.*)", self._output("log"), re.M):
            yield self._sources[path], int(line), printable(text)

    def _is_routine(self, message: str) -> bool:
        """Progress, or what `_placed_messages` gives. The rest tells why a table failed, say."""
        return message.startswith(tuple(self._sources)) or bool(_ROUTINE.match(message))

    def _failure(self) -> LpSolveError:
        printed = _tail("the model printed", self._output("printed").splitlines())
        log = self._output("log").splitlines()
        said = _tail("GLPK said", [line for line in log if not self._is_routine(line)])
        for source, line, text in self._placed_messages():
            if not text.startswith("warning: "):
                line = max(1, min(line, source.data.count(b"\n")))
                shown = printable(source.text.split("\n")[line - 1].rstrip()[:SHOWN_CHARACTERS])
                hint = _NOT_ASCII if text.startswith("character \ufffd") else ""
                return ParseError(text + said + printed, source.name, line, 0, shown, hint)
        if (code := self._process.returncode) < 0:
            cause = f"GLPK's translator crashed on this model: {signal.strsignal(-code)}"
            return ParseError(cause + said + printed, self._model.name)
        return PluginError(f"GLPK's translator could not be run{said}")


def _send(requests: IO[bytes] | None, request: object) -> None:
    """If the process is gone, its missing reply tells so."""
    if requests is not None and not requests.closed:
        with contextlib.suppress(BrokenPipeError):
            os.write(requests.fileno(), pickle.dumps(request))


def _end(process: subprocess.Popen[bytes]) -> None:
    with process:  # which closes its stdin, and waits for it
        _send(process.stdin, None)


def _tail(title: str, lines: list[str]) -> str:
    shown = "".join(f"\n    {printable(line)}" for line in lines[-SHOWN_LINES:])
    return shown and f"\n  {title}:{shown}"
