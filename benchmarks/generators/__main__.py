"""Write generated models into a folder, as free MPS."""

import argparse
from pathlib import Path

import lpsolve
from benchmarks.generators import SETS


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.generators", description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--set", choices=SETS, action="append", help="default: all but huge-lp")
    parser.add_argument("--seed", type=int, default=0)
    chosen = parser.parse_args(arguments)
    if chosen.seed < 0:
        parser.error("the seed must not be negative")
    try:
        chosen.folder.mkdir(parents=True, exist_ok=True)
        for set_name in chosen.set or [name for name in SETS if name != "huge-lp"]:
            for name, generate in SETS[set_name].items():
                model, path = generate(chosen.seed), chosen.folder / f"{name}.mps"
                lpsolve.write(model, path, format="fmps")
                size = f"{model.num_rows} rows, {model.num_columns} columns"
                print(f"{path}: {size}, {model.num_nonzeros} nonzeros")
    except (OSError, lpsolve.FileError) as error:
        parser.exit(1, f"{error}\n")


if __name__ == "__main__":
    main()
