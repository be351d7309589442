"""The rules that repeat one kind of pass over the rows and the columns."""

from __future__ import annotations

from lpsolve.interfaces.scaling import Scaling
from lpsolve.interfaces.scaling_passes import Measure, Scaler
from lpsolve.model import Floats, Model
from lpsolve.options import Options


class NoScaling(Scaling):
    def factors(self, model: Model, options: Options) -> None:
        return None


class RepeatedPasses(Scaling):
    measure: Measure

    def factors(self, model: Model, options: Options) -> tuple[Floats, Floats]:
        scaler = Scaler(model, options)
        scaler.balance(self.measure)
        return scaler.factors()


class Geometric(RepeatedPasses):
    """Narrows the ratio of the largest entry to the smallest."""

    measure = Measure.GEOMETRIC


class Extreme(RepeatedPasses):
    """Ruiz's iteration (2001), in which the largest entry of every line converges to one."""

    measure = Measure.ROOT_OF_LARGEST


class Mean(RepeatedPasses):
    measure = Measure.MEAN


class Logarithmic(RepeatedPasses):
    measure = Measure.LOGARITHMIC


class Range(RepeatedPasses):
    measure = Measure.MIDRANGE


class Quadratic(RepeatedPasses):
    measure = Measure.QUADRATIC
