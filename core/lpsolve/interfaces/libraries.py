"""The search for a shared library, in the order of ld.so(8), without loading it."""

from __future__ import annotations

import os
import re
import subprocess
from pathlib import Path

# The last is where Debian keeps lp_solve's libraries, out of the loader's sight.
SYSTEM_FOLDERS = ("/lib", "/usr/lib", "/lib64", "/usr/lib64", "/usr/lib/lp_solve")
LIST_LOADER_CACHE = ("/sbin/ldconfig", "-p")


def library_file_name(name: str) -> str:
    """`name` with "lib" and ".so" added where they are missing."""
    name = name if name.startswith("lib") else f"lib{name}"
    return name if re.search(r"\.so(\.\d+)*$", name) else f"{name}.so"


def user_folders() -> list[str]:
    """LD_LIBRARY_PATH, less its empty entries, which the loader takes for the current folder."""
    return list(filter(None, re.split("[:;]", os.environ.get("LD_LIBRARY_PATH", ""))))


def find_library(file_name: str) -> Path | None:
    return (
        _first_file([Path(folder, file_name) for folder in user_folders()])
        or _first_file(_in_loader_cache(file_name))
        or _first_file([Path(folder, file_name) for folder in SYSTEM_FOLDERS])
    )


def _first_file(paths: list[Path]) -> Path | None:
    return next((path.absolute() for path in paths if os.path.isfile(path)), None)


def _in_loader_cache(file_name: str) -> list[Path]:
    try:
        listing = subprocess.run(LIST_LOADER_CACHE, capture_output=True, check=False).stdout
    except OSError:
        return []
    paths = (Path(os.fsdecode(line.partition(b" => ")[2])) for line in listing.splitlines())
    return [path for path in paths if path.name == file_name]
