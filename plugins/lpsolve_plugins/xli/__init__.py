"""Formats for other programs: JSON, CSV and DIMACS networks."""

from lpsolve import Plugin, hookimpl


@hookimpl
def lpsolve_formats() -> list[Plugin]:
    return [
        Plugin(
            "json",
            f"{__name__}.json_format:JsonFormat",
            "Models and solutions as JSON",
            suffixes=(".json",),
        ),
        Plugin(
            "csv",
            f"{__name__}.csv_format:CsvFormat",
            "Solutions as a table for spreadsheets",
            suffixes=(".csv",),
        ),
        Plugin(
            "DIMACS",
            f"{__name__}.dimacs_format:DimacsFormat",
            "Minimum-cost flow, maximum flow and assignment networks, and their solutions",
            suffixes=(".net", ".min", ".max", ".asn", ".dimacs"),
        ),
    ]
