"""Formats for other programs: JSON, CSV, DIMACS networks, MathProg, LINDO and Xpress."""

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
        Plugin(
            "MathProg",
            f"{__name__}.mathprog_format:MathProgFormat",
            "GNU MathProg models and their data; reading needs the extra [mathprog]",
            suffixes=(".mod",),
        ),
        Plugin(
            "LINDO",
            f"{__name__}.lindo_format:LindoFormat",
            "The LINDO format",
            suffixes=(".lnd", ".ltx"),
        ),
        Plugin("Xpress", f"{__name__}.xpress_format:XpressFormat", "The LP format of Xpress"),
    ]
