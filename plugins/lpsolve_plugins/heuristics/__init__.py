"""The heuristics. A higher priority runs earlier, so the cheap ones give the others a start."""

from lpsolve import Plugin, hookimpl

HEURISTICS = (
    ("jump", "Jump", 70, "a weighted local search, with no LP"),
    ("rounding", "Rounding", 60, "round the LP's solution, propagating each choice"),
    ("repair", "Repair", 55, "fix and propagate again and again, the failed columns first"),
    ("diving", "Diving", 50, "round one column after another, solving the LP in between"),
    ("pump", "Pump", 30, "alternate between rounding and the nearest LP solution"),
    ("rens", "Rens", 20, "search among the roundings of the LP's solution"),
    ("rins", "Rins", 10, "search where the LP's solution and the incumbent differ"),
    ("lns", "Lns", 8, "search neighbourhoods of the best solutions, choosing them by success"),
    ("one_opt", "OneOpt", 5, "shift single integer columns of the incumbent to a lower cost"),
)


@hookimpl
def lpsolve_heuristics() -> list[Plugin]:
    return [
        Plugin(name, f"{__name__}.{name}:{heuristic}", summary, priority)
        for name, heuristic, priority, summary in HEURISTICS
    ]
