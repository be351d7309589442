"""Solves one seeded hard model under seeded options, and judges the answer by an oracle."""

from dataclasses import dataclass

import numpy as np

import lpsolve
from lpsolve import Status
from support.hard_models import FAMILIES

RIGHT = "right"
OUTCOMES = (RIGHT, "wrong status", "wrong objective", "exit 25", "no answer", "exception")
PRESOLVE_SUFFIXES = "row col l s r k q m fd bnd d f slk g b c rowd cold"
ALL_PRESOLVE = " ".join(f"-presolve{suffix}" for suffix in PRESOLVE_SUFFIXES.split())
# One flag of each group is drawn with the chance given.
FLAG_GROUPS = (
    (0.3, ("-piv0", "-piv1", "-piv3")),
    (0.3, ("-prim", "-dual", "-simplexpd")),
    (0.3, ("-s0", "-s2", "-s3", "-s4", "-s5", "-s6", "-s7", "-s1 -sp")),
    (0.1, ("-bfp dense", "-bfp etaPFI")),
    (0.1, ("-C1", "-C2")),
    (0.4, ("-presolve", ALL_PRESOLVE)),
    (0.2, ("-B0", "-B1", "-B2", "-B3", "-B4", "-B6")),
    (0.2, ("-cc", "-cf")),
    (0.1, ("--no-cuts", "--no-heuristics", "--no-propagation")),
    (0.2, ("--method interior", "--method auto --set auto.simplex_share=0")),
)


@dataclass
class Report:
    seed: int
    family: str
    flags: str
    outcome: str
    detail: str = ""

    def __str__(self):
        flags = self.flags.replace(ALL_PRESOLVE, "(every presolve)")
        return f"seed {self.seed} {self.family} [{flags}]: {self.outcome}: {self.detail}"


def draw(seed):
    """The family's name, the trial and the flags of a seed."""
    rng = np.random.default_rng(seed)
    family = FAMILIES[seed % len(FAMILIES)]
    trial, kind = family(rng), rng.random()
    if kind < 0.5:
        return family.__name__, trial, "" if kind < 0.25 else "--fast"
    flags = [str(rng.choice(group)) for chance, group in FLAG_GROUPS if rng.random() < chance]
    return family.__name__, trial, " ".join(flags)


def judge(seed, more_flags=""):
    family, trial, flags = draw(seed)
    flags = f"{flags} {more_flags}".strip()
    options = lpsolve.Options.from_flags(f"-timeout 10 {flags}")
    try:
        result = lpsolve.solve(trial.model, options)
    except Exception as error:
        return Report(seed, family, flags, "exception", repr(error))
    status, objective = trial.truth()
    found = f"{result.status.name} {result.objective:.12g}, not {status.name} {objective}"
    if result.status == Status.ACCURACY:
        return Report(seed, family, flags, "exit 25", f"{status.name}, but {result.message}")
    if result.status not in (Status.OPTIMAL, Status.INFEASIBLE, Status.UNBOUNDED):
        return Report(seed, family, flags, "no answer", found)
    if result.status != status:
        return Report(seed, family, flags, "wrong status", found)
    if objective is not None and abs(result.objective - objective) > 1e-6 * max(
        abs(objective), trial.unit
    ):
        return Report(seed, family, flags, "wrong objective", found)
    return Report(seed, family, flags, RIGHT)
