"""The model of a seed. Every family's objective is bounded."""

import dataclasses
import random

from support.midsize import curves, finance, logistics, production, structures
from support.midsize.sketch import Sketch, decimal, ones, rounded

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
# The share of small models that stand twice, for symmetry and independent parts.
DOUBLED_SHARE = 0.1
SMALL_COLUMNS = 70


def family_of(seed):
    return NAMES[seed % len(NAMES)]


def draw_sketch(seed, has_tame_m=False):
    rng, sketch = random.Random(seed), Sketch(has_tame_m=has_tame_m)
    FAMILIES[seed % len(FAMILIES)](rng, sketch)
    # A generator of its own, so that the other seeds' models do not depend on this.
    doubling = random.Random(f"twice {seed}")
    if doubling.random() < DOUBLED_SHARE and len(sketch.columns) <= SMALL_COLUMNS:
        _double(doubling, sketch)
    if rng.random() < TARGET_SHARE:
        _set_target(rng, sketch)
    return sketch


def _double(rng, sketch):
    """Half of the time a row joins the two copies, and treats them alike."""
    count = len(sketch.columns)
    sketch.columns += [dataclasses.replace(column) for column in sketch.columns]
    for row in list(sketch.rows):
        sketch.row({count + j: a for j, a in row.terms.items()}, row.lower, row.upper)
    sketch.sets += [(order, [count + j for j in members]) for order, members in sketch.sets]
    if rng.random() < 0.5:
        shared = rng.sample(range(count), 4)
        sketch.at_most(ones(shared + [count + j for j in shared]), 1)


def _set_target(rng, sketch):
    planted = sketch.activity(sketch.costs())
    gain = abs(planted) * decimal(rng, 0.05, 0.8)
    if sketch.maximize:
        sketch.row(sketch.costs(), lower=rounded(planted + gain, 4))
    else:
        sketch.row(sketch.costs(), upper=rounded(planted - gain, 4))
    sketch.is_planted = False
