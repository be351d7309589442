"""Writes a text output so that a failure leaves the old file as it was."""

from __future__ import annotations

import contextlib
import io
import os
import stat
import sys
from collections.abc import Iterable
from typing import IO, Any

from lpsolve.errors import FileError
from lpsolve.files.source import PACKED_SUFFIXES, PathOrFile, name_of, reason_of

_BUFFER_BYTES = 2**16


def write_text(file: PathOrFile, pieces: Iterable[str]) -> None:
    """Write the pieces as UTF-8, packed if the path ends in .gz, .bz2 or .xz.

    A regular file is replaced atomically: it keeps its permissions, and a symbolic link to it
    stays a link. Devices, pipes and open files are written directly. Raises `FileError`, except
    that a reader's going away stays a `BrokenPipeError`, which a command ends quietly on.
    """
    name = name_of(file)
    if isinstance(pieces, str):
        pieces = (pieces,)
    try:
        if isinstance(file, str | os.PathLike):
            _write_path(name, pieces)
        else:
            _write_stream(file, pieces)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise FileError(f"cannot write {name}: {reason_of(error)}") from error


def _write_path(path: str, pieces: Iterable[str]) -> None:
    if "\0" in path or not path:
        raise FileError(f"cannot write {path!r}: that is not a file name")
    try:
        old = os.stat(path)
    except FileNotFoundError:
        if path.endswith(os.sep):
            raise
        _replace(path, None, pieces)
        return
    descriptor = _inherited_descriptor(path, old)
    if descriptor is not None:
        _write_descriptor(descriptor, pieces)
    elif stat.S_ISREG(old.st_mode):
        _replace(path, old, pieces)
    else:
        with open(path, "wb") as device:
            _write_stream(device, pieces)


def _inherited_descriptor(path: str, status: os.stat_result) -> int | None:
    """The open descriptor that a path such as /dev/stdout stands for.

    When that is redirected to a file, replacing the file would lose all that is printed.
    """
    folder, last = os.path.split(os.path.abspath(path))
    if folder in ("/dev/fd", "/proc/self/fd") and last.isdigit():
        return int(last)
    for descriptor in (1, 2):
        with contextlib.suppress(OSError):
            if os.path.samestat(status, os.fstat(descriptor)):
                return descriptor
    return None


def _write_descriptor(descriptor: int, pieces: Iterable[str]) -> None:
    for printed in (sys.stdout, sys.stderr):
        if printed is not None:
            printed.flush()
    with open(descriptor, "wb", closefd=False) as stream:
        _write_stream(stream, pieces)


def _replace(path: str, old: os.stat_result | None, pieces: Iterable[str]) -> None:
    target = os.path.realpath(path)
    if old is not None:
        os.close(os.open(target, os.O_WRONLY))  # a rename would get round a read-only file
    draft = os.path.join(os.path.dirname(target), f".lpsolve-{os.urandom(6).hex()}.tmp")
    try:
        descriptor = os.open(draft, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o666)
    except PermissionError as error:
        if old is None:
            raise
        cause = "its folder is read-only, so it cannot be replaced safely"
        raise FileError(f"cannot write {path}: {cause}") from error
    try:
        with open(descriptor, "wb", _BUFFER_BYTES) as stream:
            if old is not None:
                _copy_ownership(descriptor, old)
            _write_packed(stream, os.path.splitext(path)[1].lower(), pieces)
            stream.flush()
            os.fsync(descriptor)
        os.replace(draft, target)
    except BaseException:
        with contextlib.suppress(OSError):
            os.unlink(draft)
        raise


def _copy_ownership(descriptor: int, old: os.stat_result) -> None:
    """Keep what we may: only root can give a file away, and some file systems have no modes."""
    for owner, group in ((-1, old.st_gid), (old.st_uid, -1)):
        with contextlib.suppress(OSError):
            os.fchown(descriptor, owner, group)
    with contextlib.suppress(OSError):
        os.fchmod(descriptor, stat.S_IMODE(old.st_mode))


def _write_packed(stream: IO[bytes], suffix: str, pieces: Iterable[str]) -> None:
    if suffix not in PACKED_SUFFIXES:
        _write_stream(stream, pieces)
        return
    packer = __import__(PACKED_SUFFIXES[suffix])
    if suffix == ".gz":  # with no time stamp, the same text gives the same bytes
        packed = packer.GzipFile("", "wb", compresslevel=6, fileobj=stream, mtime=0)
    else:
        packed = packer.open(stream, "wb")
    with packed:
        _write_stream(packed, pieces)


def _write_stream(stream: IO[Any], pieces: Iterable[str]) -> None:
    takes_text = isinstance(stream, io.TextIOBase) or hasattr(stream, "encoding")
    for piece in pieces:
        stream.write(piece if takes_text else _encoded(piece))
    stream.flush()


def _encoded(piece: str) -> bytes:
    """Bytes that were not UTF-8 where they came from go out as they came."""
    try:
        return piece.encode(errors="surrogateescape")
    except UnicodeEncodeError:
        return piece.encode(errors="backslashreplace")
