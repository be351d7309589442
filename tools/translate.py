"""Translate several modules to C++ in one process, for meson.build.

Cython takes longer to warm up than to translate a module. An output is rewritten only if its
module has changed, so that ninja compiles no more than it would with a process for each.
"""

import argparse
import gc
import hashlib
import sys
from importlib.metadata import version
from pathlib import Path

from Cython.Build.Dependencies import DependencyTree
from Cython.Compiler.CmdLine import parse_command_line
from Cython.Compiler.Main import Context, compile_single

CYTHON_VERSION = version("cython")


def translate(source: Path, output: Path, flags: list[str], inputs: list[str]) -> bool:
    """Bring `output` up to date. False if Cython has reported errors."""
    digest = hashlib.sha256(repr((CYTHON_VERSION, flags)).encode())
    for name in inputs:
        digest.update(Path(name).read_bytes())
    stamp = output.with_suffix(".sha256")
    if output.exists() and stamp.exists() and stamp.read_text() == digest.hexdigest():
        return True
    stamp.unlink(missing_ok=True)
    options, _ = parse_command_line([*flags, str(source), "-o", str(output)])
    if compile_single(str(source), options, None).num_errors:
        return False
    stamp.write_text(digest.hexdigest())
    return True


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("--sources", type=Path, nargs="+", required=True)
    parser.add_argument("--outputs", type=Path, nargs="+", required=True)
    parser.add_argument("--depfile", type=Path, required=True)
    arguments, flags = parser.parse_known_args()  # the rest is Cython's

    options, _ = parse_command_line([*flags, str(arguments.sources[0])])
    tree = DependencyTree(Context.from_options(options), quiet=True)
    everything: set[str] = set()
    gc.disable()  # collecting during a translation costs a third of its time
    for source, output in zip(arguments.sources, arguments.outputs, strict=True):
        inputs = sorted(tree.all_dependencies(str(source)))
        everything.update(inputs)
        if not translate(source, output, flags, inputs):
            return 1
        gc.collect(generation=0)
    escaped = (name.replace(" ", "\\ ") for name in sorted(everything))
    arguments.depfile.write_text(f"{arguments.outputs[0]}: {' '.join(escaped)}\n")
    return 0


if __name__ == "__main__":
    sys.exit(main())
