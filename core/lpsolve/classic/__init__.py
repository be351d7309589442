"""lp_solve's own conventions for programs: parameters, basis files, reports and branching advice.

The driver `lpsolve55` is built on these names and on those of `lpsolve`; see docs/driver.md.
"""

from lpsolve.analysis.sensitivity_classic import ClassicSensitivity, classic_sensitivity
from lpsolve.classic.guided_rule import GuidedRule
from lpsolve.classic.parameters import Parameters
from lpsolve.classic.services import duals_table, require_format, write_basis
from lpsolve.cli.basis_file import read_basis
from lpsolve.cli.dump import write_dump
from lpsolve.cli.model_report import model_table, scale_table
from lpsolve.cli.point_file import guess_basis
from lpsolve.cli.tableau_report import tableau_table
from lpsolve.files import write_solution

__all__ = [
    "ClassicSensitivity",
    "GuidedRule",
    "Parameters",
    "classic_sensitivity",
    "duals_table",
    "guess_basis",
    "model_table",
    "read_basis",
    "require_format",
    "scale_table",
    "tableau_table",
    "write_basis",
    "write_dump",
    "write_solution",
]
