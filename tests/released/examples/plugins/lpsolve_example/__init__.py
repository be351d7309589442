"""Lists the plugins. Every run of lpsolve imports this module, so it imports none of them."""

from lpsolve import Plugin, hookimpl


@hookimpl
def lpsolve_formats() -> list[Plugin]:
    summary = "A model as a table, saved from a spreadsheet"
    return [Plugin("table", f"{__name__}.table:TableFormat", summary, suffixes=(".table",))]


@hookimpl
def lpsolve_factorizations() -> list[Plugin]:
    return [Plugin("inverse", f"{__name__}.inverse:ExplicitInverse", "The explicit inverse")]


@hookimpl
def lpsolve_pricing_rules() -> list[Plugin]:
    summary = "Prefers variables that have seldom moved"
    return [Plugin("least_used", f"{__name__}.least_used:LeastUsed", summary)]


@hookimpl
def lpsolve_presolve_passes() -> list[Plugin]:
    summary = "Drops rows that no point within the bounds can break"
    return [Plugin("idle_rows", f"{__name__}.idle_rows:IdleRows", summary)]
