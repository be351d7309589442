"""Loads a text input: a path or an open file, packed or not, in any common encoding."""

from __future__ import annotations

import importlib
import io
import os
import stat
from typing import IO, Any, TypeAlias

from lpsolve.errors import FileError
from lpsolve.files import limits
from lpsolve.files.decoding import decode, wide_encoding
from lpsolve.interfaces.format import Source

PathOrFile: TypeAlias = str | os.PathLike[str] | IO[Any]

PACKED_SUFFIXES = {".gz": "gzip", ".bz2": "bz2", ".xz": "lzma"}
_PACKED_STARTS = {b"\x1f\x8b": "gzip", b"\xfd7zXZ\0": "lzma"}
_FOREIGN_STARTS = {
    b"PK\x03\x04": "a zip archive or an office document; unpack it, or save it as plain text",
    b"\xd0\xcf\x11\xe0": "an office document; save it as plain text",
    b"{\\rtf": "a rich text document; save it as plain text",
    b"%PDF-": "a PDF document, not plain text",
}
_CHUNK_BYTES = 2**22


def load(file: PathOrFile) -> Source:
    """Read, unpack and decode a whole file. Raises `FileError`."""
    name = name_of(file)
    try:
        if isinstance(file, str | os.PathLike):
            with open(file, "rb") as opened:
                data = _read_regular(opened, name) or _read_stream(opened, name)
        else:
            data = _read_stream(file, name)
    except (OSError, ValueError) as error:
        raise FileError(f"cannot read {name}: {reason_of(error)}") from error
    data = _unpack(data, name)
    for start, kind in _FOREIGN_STARTS.items():
        if data.startswith(start):
            raise FileError(f"cannot read {name}: it is {kind}")
    return Source(name, decode(data, name))


def name_of(file: PathOrFile) -> str:
    """What messages call a file."""
    if isinstance(file, str | os.PathLike):
        return os.fsdecode(file)
    if not (hasattr(file, "read") or hasattr(file, "write")):
        raise TypeError(f"expected a path or an open file, not {type(file).__name__}")
    name = getattr(file, "name", None)
    return name if isinstance(name, str) else "<stream>"


def reason_of(error: Exception) -> str:
    """The system's words for a failure, without its number and path."""
    return getattr(error, "strerror", None) or str(error)


def _read_regular(file: IO[bytes], name: str) -> bytes:
    """A regular file in one piece, which saves a copy. Nothing for a pipe or a device."""
    status = os.fstat(file.fileno())
    if not stat.S_ISREG(status.st_mode):
        return b""
    _check_size(status.st_size, name)
    return file.read()


def _read_stream(file: IO[Any], name: str, packed_size: int = 0) -> bytes:
    whole = io.BytesIO()
    while chunk := file.read(_CHUNK_BYTES):
        if isinstance(chunk, str):
            chunk = chunk.encode(errors="surrogateescape")
        if whole.tell() == 0 and _is_binary(chunk):
            return bytes(chunk)  # enough for `decode` to refuse; /dev/zero never ends
        whole.write(chunk)
        _check_size(whole.tell(), name, packed_size)
    return whole.getvalue()


def _is_binary(start: bytes) -> bool:
    return b"\0" in start and not wide_encoding(start) and not _packer_of(start)


def _check_size(size: int, name: str, packed_size: int = 0) -> None:
    if size > limits.MAX_FILE_BYTES:
        limit = limits.MAX_FILE_BYTES // 2**30
        raise FileError(f"cannot read {name}: it holds more than the limit of {limit} GiB")
    allowed = max(limits.FREELY_UNPACKED_BYTES, limits.MAX_PACKING_RATIO * packed_size)
    if packed_size and size > allowed:
        raise FileError(
            f"cannot read {name}: it unpacks to more than the limit of "
            f"{limits.MAX_PACKING_RATIO} times its size; if it is a model, unpack it first"
        )


def _packer_of(data: bytes) -> str | None:
    if data.startswith(b"BZh") and data[4:10] == b"1AY&SY":  # the fourth byte is the block size
        return "bz2"
    return next(
        (module for start, module in _PACKED_STARTS.items() if data.startswith(start)), None
    )


def _unpack(data: bytes, name: str) -> bytes:
    packer = _packer_of(data)
    if packer is None:
        return data
    try:
        with importlib.import_module(packer).open(io.BytesIO(data)) as stream:
            return _read_stream(stream, name, len(data))
    except (FileError, MemoryError):
        raise
    except Exception as error:  # each unpacker has exceptions of its own
        raise FileError(f"cannot unpack {name}: {reason_of(error)}") from error
