"""Seeded generators of the everyday models that the public collections lack.

python -m benchmarks.generators FOLDER [--set lp|large-lp|huge-lp|mip] [--seed N]
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from benchmarks.generators import integer, linear
from lpsolve import Model

# Each takes (about how many nonzeros, seed).
LP_FAMILIES: dict[str, Callable[[int, int], Model]] = {
    "transportation": linear.transportation,
    "production_planning": linear.production_planning,
    "multicommodity_flow": linear.multicommodity_flow,
    "l1_regression": linear.l1_regression,
}
# Each takes a seed, and then sizes, whose defaults take a good solver a few seconds.
MIP_FAMILIES: dict[str, Callable[[int], Model]] = {
    "facility_location": integer.facility_location,
    "lot_sizing": integer.lot_sizing,
    "set_cover": integer.set_cover,
    "job_shop": integer.job_shop,
    "bin_packing": integer.bin_packing,
    "rostering": integer.rostering,
}
# For each set, its models by name. Each takes a seed.
SETS: dict[str, dict[str, Callable[[int], Model]]] = {
    "lp": {f"{name}_100k": partial(make, 100_000) for name, make in LP_FAMILIES.items()},
    "large-lp": {f"{name}_1m": partial(make, 1_000_000) for name, make in LP_FAMILIES.items()},
    "huge-lp": {"transportation_10m": partial(linear.transportation, 10_000_000)},
    "mip": MIP_FAMILIES,
}
