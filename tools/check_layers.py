"""Check the import contracts of pyproject.toml, counting cimports as imports.

import-linter sees neither .pxd files nor what is behind `cython.cimports`. So it is run on a copy
of the sources in which each cimport is a plain import. Those of a .pxd file follow the last line
of its module.
"""

import argparse
import re
import sys
import tempfile
import tomllib
from importlib.machinery import PathFinder
from pathlib import Path

from importlinter.cli import lint_imports

CIMPORT = re.compile(r"^[ \t]*((?:from[ \t]+\S+[ \t]+)?cimport\b\s*(?:\([^)]*\)|.*))", re.MULTILINE)


def as_plain_python(source: Path) -> str:
    text = source.read_text(encoding="utf-8")
    if source.suffix == ".py":
        return text.replace("cython.cimports.", "")
    code = re.sub(r"#.*|\\\n", "", text)
    return "\n".join(re.sub(r"\bcimport\b", "import", line) for line in CIMPORT.findall(code))


def copy_as_plain_python(package: Path, target: Path) -> None:
    for source in [*package.rglob("*.py"), *package.rglob("*.pxd")]:
        copy = target / source.relative_to(package.parent).with_suffix(".py")
        copy.parent.mkdir(parents=True, exist_ok=True)
        with copy.open("a", encoding="utf-8") as file:
            print(as_plain_python(source), file=file)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("project", type=Path, nargs="?", default=Path(__file__).parents[1])
    project = parser.parse_args().project
    contracts = project / "pyproject.toml"
    settings = tomllib.loads(contracts.read_text(encoding="utf-8"))["tool"]["importlinter"]
    with tempfile.TemporaryDirectory() as folder:
        for name in settings["root_packages"]:
            (marker,) = project.glob(f"*/{name}/__init__.py")
            copy_as_plain_python(marker.parent, Path(folder))
        sys.path.insert(0, folder)
        sys.meta_path.insert(0, PathFinder)  # ahead of the finder of an editable install
        return lint_imports(str(contracts), no_cache=True)


if __name__ == "__main__":
    sys.exit(main())
