"""The heuristics. A higher priority runs earlier, so the cheap ones give the others a start."""

from lpsolve import Plugin, hookimpl

HEURISTICS = (
    ("rounding", "Rounding", 60, "round the LP's solution, propagating each choice"),
    ("diving", "Diving", 50, "round one column after another, solving the LP in between"),
    ("jump", "Jump", 40, "a weighted local search for a first solution, with no LP"),
    ("pump", "Pump", 30, "alternate between rounding and the nearest LP solution"),
    ("rens", "Rens", 20, "search among the roundings of the LP's solution"),
    ("rins", "Rins", 10, "search where the LP's solution and the incumbent differ"),
)


@hookimpl
def lpsolve_heuristics() -> list[Plugin]:
    return [
        Plugin(name, f"{__name__}.{name}:{heuristic}", summary, priority)
        for name, heuristic, priority, summary in HEURISTICS
    ]
