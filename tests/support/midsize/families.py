"""The model of a seed. Every family's objective is bounded."""

import random

from support.midsize import curves, finance, logistics, production, structures
from support.midsize.sketch import Sketch, decimal, rounded

FAMILIES = (
    logistics.network,
    logistics.switches,
    logistics.packing,
    finance.near_ties,
    finance.budgets,
    production.thirds,
    production.lot_sizing,
    production.job_shop,
    production.blending,
    curves.piecewise,
    curves.sets,
    structures.structures,
)
NAMES = tuple(family.__name__ for family in FAMILIES)
# The share of models with a target for the objective, which about half of them cannot reach.
TARGET_SHARE = 0.1


def family_of(seed):
    return NAMES[seed % len(NAMES)]


def draw_sketch(seed, has_tame_m=False):
    rng, sketch = random.Random(seed), Sketch(has_tame_m=has_tame_m)
    FAMILIES[seed % len(FAMILIES)](rng, sketch)
    if rng.random() < TARGET_SHARE:
        _set_target(rng, sketch)
    return sketch


def _set_target(rng, sketch):
    planted = sketch.activity(sketch.costs())
    gain = abs(planted) * decimal(rng, 0.05, 0.8)
    if sketch.maximize:
        sketch.row(sketch.costs(), lower=rounded(planted + gain, 4))
    else:
        sketch.row(sketch.costs(), upper=rounded(planted - gain, 4))
    sketch.is_planted = False
