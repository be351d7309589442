"""Solves the model of a seed four ways, and looks for an exact point that refutes a claim."""

import collections
import contextlib
import math
import random
from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np

from lpsolve import Status
from support.midsize import runs
from support.midsize.completion import ExactModel, obeys_sets
from support.midsize.families import draw_sketch, family_of
from support.midsize.oracles import ORACLES

RIGHT, GAVE_UP, TIME_LIMIT = "right", "gave up", "time limit"
WRONG_STATUS, WRONG_OBJECTIVE = "wrong status", "wrong objective"
BROKEN_POINT, TOO_GOOD, EXCEPTION = "broken point", "too good", "exception"
WRONG = (WRONG_STATUS, WRONG_OBJECTIVE, BROKEN_POINT, TOO_GOOD, EXCEPTION)
OUTCOMES = (RIGHT, *WRONG, GAVE_UP, TIME_LIMIT)

# What docs/answers.md promises of an objective, and of a row.
OBJECTIVE_ERROR = 1e-9
ROW_ERROR = 1e-10
# An integer column's term with such a coefficient is a big M, and excuses only its rounding.
BIG_M = 1e9
ROUNDING = 1e-15
# Where all terms should be zero they are noise. As in the solver's check, each row's size gains
# this share of its largest coefficient, taken as at most one.
SIZE_FLOOR = 1e-2
# Each oracle sees this share of the models on which our runs agree.
ORACLE_SHARE = 0.15


@dataclass
class Finding:
    run: str
    outcome: str
    detail: str = ""


@dataclass
class Report:
    seed: int
    findings: list
    is_feasible: bool = False  # as far as any run or point shows
    successes: collections.Counter = field(default_factory=collections.Counter)

    @property
    def family(self):
        return family_of(self.seed)

    def lines(self, outcomes=OUTCOMES[1:]):
        return [
            f"seed {self.seed} {self.family} {found.run}: {found.outcome}: {found.detail}"
            for found in self.findings
            if found.outcome in outcomes
        ]


class Evidence:
    """The best objective of a point that is known to hold exactly, and who found it."""

    def __init__(self, model):
        self.exact, self.sign = ExactModel(model), -1 if model.maximize else 1
        self.best = self.source = None

    def offer_exact(self, source, point):
        if self.exact.holds(point):
            self._keep(source, self.exact.objective(point))

    def offer(self, source, x):
        """Returns the exact optimum for the discrete choices of x, or None."""
        objective = self.exact.optimum_near(x) if np.isfinite(x).all() else None
        if objective is not None:
            self._keep(source, objective)
        return objective

    def _keep(self, source, objective):
        if self.best is None or self.sign * objective < self.sign * self.best:
            self.best, self.source = objective, source


def judge(seed, oracle_share=ORACLE_SHARE):
    """With a share of None no oracle is asked, even where our runs disagree."""
    sketch = draw_sketch(seed)
    report, solved = Report(seed, []), []
    drawn = runs.draw_runs(seed, sketch)
    evidence = Evidence(drawn[0].model)
    if sketch.is_planted:
        evidence.offer_exact("the planted point", [Fraction(c.planted) for c in sketch.columns])
    for run in drawn:
        try:
            result = run.solve()
        except Exception as error:
            report.findings.append(Finding(str(run), EXCEPTION, repr(error)))
            continue
        for work in result.work:
            report.successes[work.kind, work.name] += work.successes
        own = None
        if result.has_solution:
            x = run.mapping.point_back(result.x) if run.mapping else result.x
            own = evidence.offer(f"the {run.variant} run", x)
            report.is_feasible = True
        solved.append((run, result, own))
    if oracle_share is not None:
        agree = all(assess(*entry, evidence)[0] == RIGHT for entry in solved)
        _ask_oracles(seed, evidence, oracle_share if agree else 1)
    report.findings += [Finding(str(entry[0]), *assess(*entry, evidence)) for entry in solved]
    report.is_feasible |= evidence.best is not None
    return report


def _ask_oracles(seed, evidence, share):
    rng = random.Random(f"oracles {seed}")
    asked = [name for name in ORACLES if rng.random() < share]
    model = draw_sketch(seed, has_tame_m=True).to_model() if asked else None
    for name in asked:
        cutoff, points = None, []
        if evidence.best is not None:
            cutoff = float(evidence.best) - evidence.sign * _allowance(evidence.best) / 2
        with contextlib.suppress(Exception):  # SCIP raises a bare one on numerical trouble
            points = ORACLES[name](model, cutoff)
        for x in points:
            evidence.offer(name, x)


def assess(run, result, own, evidence):
    """The outcome and its detail. `own` is the exact optimum of the result's discrete choices."""
    sign, status = -1 if run.model.maximize else 1, result.status
    best = evidence.best
    if run.mapping:
        best, own = (None if v is None else run.mapping.twin_objective(v) for v in (best, own))
    if status == Status.UNBOUNDED:
        return WRONG_STATUS, "UNBOUNDED, but every family is bounded"
    if best is not None:
        refutation = f"but {evidence.source} has {float(best):.15g}"
        if status == Status.INFEASIBLE:
            return WRONG_STATUS, f"INFEASIBLE, {refutation}"
        claims = {"OPTIMAL": result.objective} if status == Status.OPTIMAL else {}
        for name, claim in (claims | {"best_bound": result.best_bound}).items():
            if sign * (claim - float(best)) > _allowance(best):
                return WRONG_OBJECTIVE, f"{name} {claim:.15g}, {refutation}"
    if result.has_solution:
        if breach := find_breach(run.model, result.x):
            return BROKEN_POINT, breach
        if own is not None and sign * (float(own) - result.objective) > _allowance(own):
            return TOO_GOOD, f"{result.objective:.15g}, but its choices allow {float(own):.15g}"
    if status in (Status.OPTIMAL, Status.INFEASIBLE):
        return RIGHT, ""
    is_late = status == Status.TIMEOUT or result.seconds >= runs.SECONDS
    detail = f"{status.name} after {result.nodes} nodes {result.message}".strip()
    return TIME_LIMIT if is_late else GAVE_UP, detail


def _allowance(objective):
    return OBJECTIVE_ERROR * max(1.0, math.fabs(objective))


def find_breach(model, x):
    """What a reported solution breaks by more than is documented; empty if nothing."""
    inside = (model.column_lower <= x) & (x <= model.column_upper)
    allowed = (inside | (model.semicontinuous & (x == 0))) & (~model.integer | (x == np.rint(x)))
    if not allowed.all():
        j = int(np.argmin(allowed))
        return f"{model.column_name(j)} is {float(x[j])!r}"
    if not obeys_sets(model, x):
        return "a set is broken"
    matrix, columns = model.matrix, model.matrix.entry_columns()
    terms = matrix.value * x[columns]
    big = terms * (model.integer[columns] & (np.abs(matrix.value) >= BIG_M))
    small_sum, small_size, big_sum, big_size = (
        np.bincount(matrix.index, part, model.num_rows)
        for part in (terms - big, np.abs(terms - big), big, np.abs(big))
    )
    room = np.clip(small_sum, model.row_lower - big_sum, model.row_upper - big_sum)
    miss = np.abs(small_sum - room)
    largest = np.zeros(model.num_rows)
    np.maximum.at(largest, matrix.index, np.abs(matrix.value))
    size = small_size + np.abs(room) + SIZE_FLOOR * np.minimum(largest, 1)
    broken = miss > ROW_ERROR * size + ROUNDING * big_size
    if broken.any():
        i = int(np.argmax(broken))
        return f"{model.row_name(i)} is missed by {miss[i]:.3g}, with terms of {small_size[i]:.3g}"
    return ""
