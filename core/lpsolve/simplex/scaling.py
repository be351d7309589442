"""Runs the chosen scaling rule, and then the scaling modes."""

from __future__ import annotations

import logging
import math

import numpy as np

from lpsolve import registry
from lpsolve.errors import PluginError
from lpsolve.interfaces.scaling import Scaling
from lpsolve.interfaces.scaling_passes import Measure, Scaler
from lpsolve.model import Floats, Model
from lpsolve.options import Options, ScalingMode
from lpsolve.registry import Kind

logger = logging.getLogger("lpsolve")


def scale_factors(model: Model, options: Options) -> tuple[Floats, Floats]:
    """Positive (row, column) factors: entry (i, j) is solved as row[i] * a * column[j]."""
    rule = registry.create(Kind.SCALING, options.scaling, Scaling)
    proposal = rule.factors(model, options)
    if proposal is None:
        return np.ones(model.num_rows), np.ones(model.num_columns)
    scaler = Scaler(model, options)
    scaler.start_from(*_validated(proposal, model, rule))
    _apply_modes(scaler, options.scaling_modes)
    return scaler.factors()


def _apply_modes(scaler: Scaler, modes: ScalingMode) -> None:
    if ScalingMode.LOGARITHMIC in modes:
        scaler.balance(Measure.LOGARITHMIC)
    if ScalingMode.QUADRATIC in modes:
        scaler.balance(Measure.QUADRATIC)
    if ScalingMode.EQUILIBRATE in modes:
        scaler.equilibrate(powers_of_two=ScalingMode.POWER_OF_TWO in modes)
    elif ScalingMode.POWER_OF_TWO in modes:
        scaler.round_to_powers_of_two()
    if ScalingMode.DYNAMIC_UPDATE in modes:
        logger.info("-sd changes nothing: every solve computes its scale factors afresh")


def _validated(proposal: tuple[Floats, Floats], model: Model, rule: Scaling) -> list[Floats]:
    def refusal(fault: str) -> PluginError:
        return PluginError(f"{registry.describe(Kind.SCALING, rule)} returned {fault}")

    try:
        sides = [np.asarray(side, np.float64) for side in proposal]
    except (TypeError, ValueError) as error:
        raise refusal("something other than two arrays of numbers") from error
    if [side.shape for side in sides] != [(model.num_rows,), (model.num_columns,)]:
        raise refusal(f"factors that do not fit {model.num_rows} rows, {model.num_columns} columns")
    both = np.concatenate(sides)
    if np.count_nonzero((both > 0.0) & (both < math.inf)) < both.size:
        raise refusal("a factor that is not positive and finite")
    return sides
