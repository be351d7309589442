"""What one run of the command does around the solve. The option table describes each field."""

from __future__ import annotations

from typing import Literal, NamedTuple

from lpsolve.option_rules import whole

# What each level of -S adds to the report.
OBJECTIVE, VARIABLES, CONSTRAINTS, DUALS, MODEL, SCALES, TABLEAU = range(1, 8)


class Request(NamedTuple):
    files: tuple[str, ...] = ()
    help: bool = False
    version: bool = False
    list_plugins: bool = False
    shell: str | None = None

    format: str | None = None
    free_mps: bool = False
    ibm_mps: bool = False
    negate_constant: bool = False
    read_xli: tuple[str, str] | None = None
    read_xli_data: str | None = None
    read_xli_options: str = ""
    maximize: bool | None = None
    no_names: bool = False
    no_row_names: bool = False
    no_column_names: bool = False

    write_lp: str | None = None
    write_mps: str | None = None
    write_free_mps: str | None = None
    write_xli: tuple[str, str] | None = None
    write_xli_options: str = ""
    write_solution: tuple[str, str] | None = None
    write_solution_options: str = ""
    write_after: bool = False
    parse_only: bool = False

    read_parameters: str | None = None
    read_parameters_options: str = ""
    write_parameters: str | None = None
    write_parameters_options: str = ""
    # Keys of a parameter file that set nothing here, as (key, text); -wpar writes them back.
    idle_parameters: tuple[tuple[str, str], ...] = ()
    read_basis: str | None = None
    guess_basis: str | None = None
    write_basis: str | None = None
    start: str | None = None

    detail: int = VARIABLES
    improved: str = "none"
    print_model: bool = False
    statistics: bool = False
    time: bool = False
    report_progress: bool = False
    timeout_ok: bool = False
    dump_before: str | None = None
    dump_after: str | None = None
    json: bool = False
    digits: int | None = None
    explain: bool = False

    relax: bool = False
    relax_by: Literal["sum", "count", "count-sum"] | None = None
    relax_only: Literal["rows", "bounds"] | None = None
    relax_hard: tuple[str, ...] = ()
    relax_weights: tuple[str, ...] = ()

    compare: tuple[str, ...] = ()
    csv: str | None = None
    plot: str | None = None

    @property
    def repairs(self) -> bool:
        details = self.relax_by, self.relax_only, self.relax_hard, self.relax_weights
        return self.relax or any(details)


REQUEST_RULES = {"detail": whole(0, TABLEAU), "digits": whole(1, 17)}
