"""Print the modules to compile, for meson.build: those that import cython."""

import re
import sys
from pathlib import Path

IMPORTS_CYTHON = re.compile(r"^import cython\b", re.MULTILINE)

for package in sys.argv[1:]:
    for source in sorted(Path(package).rglob("*.py")):
        if IMPORTS_CYTHON.search(source.read_text(encoding="utf-8")):
            print(source.as_posix())
