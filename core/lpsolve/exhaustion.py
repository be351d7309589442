"""Knows a lack of memory in its disguises. While code is loaded, few are a `MemoryError`."""

from __future__ import annotations

import errno
import os

# The words of the system's loader, which gives Python no error number.
LOADER_WORDS = ("failed to map segment", "cannot map zero-fill pages", "Cannot allocate memory")


def is_lack_of_memory(error: BaseException | None) -> bool:
    """Whether memory is the cause of an error, or of the one that it was raised from."""
    if error is None:
        return False
    if isinstance(error, MemoryError) or getattr(error, "errno", None) == errno.ENOMEM:
        return True
    if isinstance(error, ImportError | OSError) and any(w in str(error) for w in LOADER_WORDS):
        return not _forbids_code(getattr(error, "path", None) or str(error).partition(": ")[0])
    return is_lack_of_memory(error.__cause__)


def raise_if_out_of_memory(error: BaseException) -> None:
    """For code that would blame a plugin, or go on without it."""
    if is_lack_of_memory(error):
        raise MemoryError from error


def _forbids_code(path: str) -> bool:
    """The loader has the same words for a library on a disk that is mounted `noexec`."""
    return os.path.exists(path) and bool(os.statvfs(path).f_flag & getattr(os, "ST_NOEXEC", 0))
