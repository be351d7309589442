"""The four solves of a seed: the defaults, --fast, random flags, and a twin."""

import random
from dataclasses import dataclass

import pytest

import lpsolve
from lpsolve import registry
from lpsolve_plugins.heuristics.lns import Lns
from support.cut_models import hasten_deep_rounds
from support.midsize.families import draw_sketch
from support.midsize.twin import make_twin
from support.searches import skip_short_search

VARIANTS = ("default", "fast", "flags", "twin")
# Far above what a model needs, and low enough that a few stalls cost little.
SECONDS = 2
# Easy models end in the short search, and would never meet cuts or restarts.
SKIPPING_SHARE = 0.4
BRANCHING_MODES = tuple(f"-B{letter}" for letter in "wbgpRfrGdsBoci")
# One flag of each group is drawn with the chance given.
FLAG_GROUPS = (
    (0.3, ("--fast",)),
    (0.7, tuple(f"-s{rule}" for rule in range(8))),
    (0.2, ("-sq", "-sl", "-sp", "-se", "-si", "-sr", "-sc")),
    (0.3, ("-piv0", "-piv1", "-piv2", "-piv3")),
    (0.1, ("-pivf", "-pivm", "-pivr", "-pivll", "-pivla", "-pivh", "-pivt")),
    (0.3, ("-prim", "-dual", "-simplexpd")),
    (0.1, ("-bfp dense", "-bfp etaPFI")),
    (0.1, ("-C1", "-C2")),
    (0.1, ("-improve0", "-improve1", "-improve15", "-o0")),
    (0.1, ("-degen", "-degenb", "-degenp", "-degeni")),
    (0.4, tuple(f"-B{rule}" for rule in range(7))),
    (0.4, BRANCHING_MODES),
    (0.2, BRANCHING_MODES),
    (0.2, ("-cc", "-cf")),
    (0.15, ("--no-cuts",)),
    (0.3, ("--no-heuristics",)),
    (0.15, ("--no-propagation",)),
)


@dataclass
class Run:
    variant: str
    model: lpsolve.Model
    flags: str
    skips_short_search: bool
    mapping: object = None  # for a twin

    @property
    def options(self):
        return lpsolve.Options.from_flags(f"-v1 -timeout {SECONDS} {self.flags}")

    def solve(self, options=None):
        with pytest.MonkeyPatch.context() as patch:
            if self.skips_short_search:
                skip_short_search(patch)
                hasten_deep_rounds(patch)
                patch.setattr(Lns, "least_cost", 0)  # or these trees would end before its turn
            return lpsolve.solve(self.model, options or self.options)

    def __str__(self):
        return f"{self.variant} [{self.flags}]" + " no short search" * self.skips_short_search


def draw_run(seed, variant):
    return draw_runs(seed, draw_sketch(seed))[VARIANTS.index(variant)]


def draw_runs(seed, sketch):
    rng, model = random.Random(f"runs {seed}"), sketch.to_model()
    twin, mapping = make_twin(rng, sketch)
    skips = [rng.random() < SKIPPING_SHARE for _ in VARIANTS]
    twin_flags = rng.choice(("", "--fast", _random_flags(rng)))
    return [
        Run("default", model, "", skips[0]),
        Run("fast", model, "--fast", skips[1]),
        Run("flags", model, _random_flags(rng), skips[2]),
        Run("twin", twin.to_model(), twin_flags, skips[3], mapping),
    ]


def _random_flags(rng):
    flags = [rng.choice(group) for chance, group in FLAG_GROUPS if rng.random() < chance]
    share = rng.choice((0, 0, 0.1, 0.3, 0.3, 1))
    # A generator of its own, so that a new pass leaves the other draws of a seed as they were.
    picks = random.Random(rng.random())
    for plugin in registry.installed(registry.Kind.PRESOLVE):
        if picks.random() < share:
            short = [f"-presolve{alias}" for alias in plugin.aliases]
            flags.append(short[0] if short else f"--presolve-pass {plugin.name}")
    return " ".join(flags)
