"""Adds reports up: the outcomes of each family, and how often each technique took effect."""

import collections

from lpsolve import registry
from lpsolve.registry.switches import SEARCH_STEPS
from support.midsize.families import NAMES
from support.midsize.judge import GAVE_UP, OUTCOMES, RIGHT, WRONG

# Fewer than this share of the models may have a run that gives up.
GIVING_UP_SHARE = 1e-3


def techniques(*kinds):
    return [(kind.noun, plugin.name) for kind in kinds for plugin in registry.installed(kind)]


def required_techniques():
    names = ("conflict analysis", "restart", "deep cuts", *SEARCH_STEPS)
    search = [("search", name) for name in names]
    return techniques(registry.Kind.SEPARATOR, registry.Kind.PRESOLVE) + search


class Tally:
    """A model counts once for each outcome among its runs, and as right if all four are."""

    def __init__(self):
        self.counts = collections.Counter()
        self.successes, self.models_reached = collections.Counter(), collections.Counter()

    def add(self, report):
        outcomes = {found.outcome for found in report.findings} - {RIGHT} or {RIGHT}
        for heading in ("models", *outcomes, *["infeasible"] * (not report.is_feasible)):
            self.counts.update([(report.family, heading), ("all", heading)])
        self.successes += report.successes
        self.models_reached.update(list(+report.successes))

    def never_effective(self):
        return [" ".join(key) for key in required_techniques() if not self.successes[key]]

    def has_wrong_answer(self):
        return any(self.counts["all", outcome] for outcome in WRONG)

    def gives_up_too_often(self):
        return self.counts["all", GAVE_UP] >= GIVING_UP_SHARE * max(self.counts["all", "models"], 1)

    def outcome_table(self):
        headings = ("models", "infeasible", *OUTCOMES)
        lines = [f"{'':12}" + "".join(f"  {heading}" for heading in headings)]
        for family in (*NAMES, "all"):
            if self.counts[family, "models"]:
                cells = (f"{self.counts[family, name]:{len(name) + 2}}" for name in headings)
                lines.append(f"{family:12}" + "".join(cells))
        return "\n".join(lines)

    def coverage_table(self):
        keys = {*required_techniques(), *techniques(registry.Kind.HEURISTIC), *self.successes}
        lines = [f"{'took effect':40}{'times':>10}{'in models':>11}"]
        for key in sorted(keys):
            lines.append(f"{' '.join(key):40}{self.successes[key]:10}{self.models_reached[key]:11}")
        return "\n".join(lines)
