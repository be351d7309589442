"""Parts of the command, without its private arguments."""

from __future__ import annotations

from collections.abc import Iterator

from lpsolve import registry
from lpsolve.analysis.sensitivity_classic import ClassicSensitivity
from lpsolve.cli.basis_file import basis_cards
from lpsolve.cli.report import sensitivity_report
from lpsolve.files.output import write_text
from lpsolve.flags.request import Request
from lpsolve.model import Model
from lpsolve.result import Basis


def duals_table(model: Model, figures: ClassicSensitivity) -> Iterator[str]:
    """What -S4 adds to the report."""
    return sensitivity_report(model, figures, Request())


def require_format(name: str) -> None:
    """Raise `PluginError` unless a format has this name or path."""
    registry.find(registry.Kind.FORMAT, name)


def write_basis(path: str, model: Model, basis: Basis, iterations: int = 0) -> None:
    """As -wbas."""
    write_text(path, basis_cards(model, basis, iterations))
