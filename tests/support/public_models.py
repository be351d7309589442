"""The public benchmark models, which live outside the project. Their tests skip without them."""

import csv
import os
from dataclasses import dataclass
from pathlib import Path

import pytest

PROJECT = Path(__file__).resolve().parents[2]
FOLDER = Path(os.environ.get("LPSOLVE_MODELS", PROJECT.parent / "shared" / "models"))
SMALL_MIPS = ("egout", "flugpl", "lseu", "misc03", "p0201", "stein27")


@dataclass(frozen=True)
class PublicModel:
    name: str
    path: Path
    nonzeros: int
    status: str
    objective: float | None


def public_models(collection):
    """The models of "netlib", "infeasible" or "miplib3", smallest first."""
    table = FOLDER / "optima.tsv"
    if not table.exists():
        return []
    models = [
        PublicModel(
            row["name"],
            FOLDER / collection / f"{row['name']}.mps.gz",
            int(row["nonzeros"]),
            row["status"],
            float(row["objective"]) if row["objective"] else None,
        )
        for row in csv.DictReader(table.read_text().splitlines(), delimiter="\t")
        if row["set"] == collection
    ]
    return sorted(models, key=lambda model: model.nonzeros)


def for_each(models):
    """Run a test once for each model, passed as its argument `public`."""
    parametrize = pytest.mark.parametrize("public", models, ids=[model.name for model in models])
    return lambda test: pytest.mark.public_models(parametrize(test))
