"""--batch: one run of the command for each of many files, without starting Python for each."""

from __future__ import annotations

import time
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from lpsolve.cli import OUT_OF_MEMORY, console
from lpsolve.cli.command import Command
from lpsolve.cli.failures import code_and_cause
from lpsolve.cli.model_files import named_models, read_model
from lpsolve.errors import OptionError
from lpsolve.files.messages import printable
from lpsolve.files.source import PathOrFile
from lpsolve.flags.request import Request
from lpsolve.flags.table import OPTIONS
from lpsolve.options import Options
from lpsolve.result import Status

PLACEHOLDER = "{}"  # in the name of another file, it stands for the path of the model
READ_FILES = ("read_xli_data", "read_basis", "guess_basis", "start")
WRITTEN_FILES = (
    *("write_lp", "write_mps", "write_free_mps", "write_xli", "write_solution", "write_basis"),
    *("write_parameters", "dump_before", "dump_after", "save", "plot"),
)


def run_batch(job: Request, options: Options) -> int:
    """Print each file's report, and return the highest of their exit codes."""
    paths = named_models(job)
    if not paths:
        raise OptionError("--batch needs at least one model file")
    runner = Runner(job, options)
    if options.workers > 1 or options.cluster is not None:
        from lpsolve.cli.batch_workers import SharedBatch

        runs = SharedBatch(runner, options, paths).codes()
    else:
        runs = runner.codes(paths)
    codes: list[int] = []
    try:
        codes.extend(runs)
    except KeyboardInterrupt:
        console.tell(f"lp_solve: interrupted after {len(codes)} of {len(paths)} files")
        codes.append(int(Status.INTERRUPTED))
    if failures := sum(code >= OUT_OF_MEMORY for code in codes):
        console.tell(f"lp_solve: {failures} of {len(paths)} files failed")
    return max(codes)


class Runner:
    """Runs the command on one file after another. It is sent to the workers."""

    def __init__(self, job: Request, options: Options) -> None:
        self.job = job._replace(files=())
        self.options = replace(options, workers=1, cluster=None)
        self.interrupted = False
        self._file_fields = [field for field in READ_FILES + WRITTEN_FILES if getattr(job, field)]
        for field in self._file_fields:
            flag = next(each.flags or each.long_flag for each in OPTIONS if each.field == field)
            if options.cluster is not None:
                raise OptionError(f"a cluster is sent only the models, so --batch excludes {flag}")
            given = getattr(job, field)
            if field in WRITTEN_FILES and _filled(given, "") == given:
                hint = f"put {PLACEHOLDER} in its name, which stands for the model's path"
                raise OptionError(f"with --batch, {flag} needs a file for each model: {hint}")

    def codes(self, paths: Sequence[str]) -> Iterator[int]:
        for path in paths:
            yield self.run(path)
            if self.interrupted:
                raise KeyboardInterrupt

    def run(self, path: str, content: PathOrFile | None = None) -> int:
        """Print the report on one file, and return its exit code. No failure of its own escapes."""
        own_files = {field: _filled(getattr(self.job, field), path) for field in self._file_fields}
        job = self.job._replace(files=(path,), **own_files)
        command = Command(job, self.options, time.monotonic())
        self._show_title(path)
        with console.messages_about(printable(path)):
            try:
                return command.run(lambda: read_model(job, content or path))
            except (BrokenPipeError, console.StdoutError):
                raise
            except Exception as error:
                code, cause = code_and_cause(error)
                self._tell_failure(path, code, cause, command.has_reported)
                return code
            finally:
                self.interrupted = command.interrupted

    def give_up(self, path: str, code: int, cause: str) -> None:
        """Report on a file that could not be run at all."""
        self._show_title(path)
        with console.messages_about(printable(path)):
            self._tell_failure(path, code, cause, has_reported=False)

    def _show_title(self, path: str) -> None:
        if not self.job.json:
            console.show([f"==> {printable(path)} <==\n"])

    def _tell_failure(self, path: str, code: int, cause: str, has_reported: bool) -> None:
        console.tell(f"lp_solve: {cause}")
        if self.job.json and not has_reported:
            from lpsolve.cli.json_report import json_line

            console.show(json_line(path, {"status": "error", "exit_code": code, "message": cause}))


def _filled(given: Any, path: str) -> Any:
    """A flag's value, which is a file or else a format and a file, for the model at `path`."""
    if isinstance(given, tuple):
        return given[0], _filled(given[1], path)
    return given.replace(PLACEHOLDER, path)
