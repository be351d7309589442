"""What the suites for the plugins of the tree search share.

A suite wraps the plugin in a watcher, which takes part in real solves. It passes each call on,
holds the answer against the listed solutions of the model, and notes it in a `Watch`.
"""

from __future__ import annotations

import math
import pickle
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar, Generic, TypeVar

import pytest

from lpsolve import registry
from lpsolve.engine.pipeline import solve
from lpsolve.errors import OptionError, PluginError
from lpsolve.interfaces.search import SearchView
from lpsolve.model import Floats, Model
from lpsolve.options import Options, PluginChoice
from lpsolve.parameters import Parameter, Value
from lpsolve.registry import Kind
from lpsolve.result import Result, Status
from lpsolve.testing._enumeration import MARGIN, Solutions, list_solutions
from lpsolve.testing._search_models import search_models

T = TypeVar("T")

# With nothing else at work the trees are large, and whatever happens is the plugin's doing.
ALONE = Options(cuts=False, heuristics=False, propagation=False)
SETTINGS = {
    "alone": ALONE,
    "default": Options(),
    "fast": Options.fast(),
    "second_optimum": Options(solution_number=2),
}
# A test that needs several solves of each model takes only the first few.
FEW_MODELS = 4


@dataclass
class Watch:
    """What has been seen of a plugin during one solve."""

    answers: list[object] = field(default_factory=list)  # one for each call
    effects: int = 0
    # The models that the plugin has seen, each as it was at first.
    originals: dict[Model, bytes] = field(default_factory=dict)
    listed: dict[Model, Solutions] = field(default_factory=dict)

    def guard(self, model: Model) -> None:
        if model not in self.originals:
            self.originals[model] = pickle.dumps(model)

    def solutions(self, view: SearchView, lower: Floats, upper: Floats) -> Floats:
        """Those of the view's own problem, within these bounds and the cutoff."""
        model = view.problem.model
        if model not in self.listed:
            self.listed[model] = list_solutions(pickle.loads(self.originals[model]))
        return self.listed[model].within(lower, upper, view.cutoff)

    def check_models(self) -> None:
        for model, original in self.originals.items():
            if pickle.dumps(model) != original:
                raise AssertionError("the plugin has changed the model, which it may only read")


class SearchSuite(Generic[T]):
    # As `Options.parameters`, for every solve.
    parameters: ClassVar[Mapping[str, Value]] = {}

    _kind: ClassVar[Kind]
    _base: ClassVar[type[Any]]
    _attribute: ClassVar[str]  # in which the author names the plugin
    _no_effect: ClassVar[str]
    # Whether one object has to serve for one solve after another.
    _is_reused: ClassVar[bool] = False

    def models(self) -> Sequence[Model]:
        """Override this to try models of your own, small enough to list their solutions."""
        return search_models()

    @pytest.mark.parametrize("setting", SETTINGS)
    def test_keeps_its_contract_and_the_optimum(self, setting: str) -> None:
        for model in self.models():
            self._solve(model, SETTINGS[setting])

    def test_keeps_them_after_a_poor_start(self) -> None:
        for model in self.models():
            self._solve(model, ALONE, self._poor_start(model))

    def test_is_called_and_has_an_effect(self) -> None:
        calls = 0
        for watch in self._watches():
            if watch.effects:
                return
            calls += len(watch.answers)
        fault = self._no_effect if calls else "was never called"
        raise AssertionError(f"the plugin {fault}: if it needs special models, override `models`")

    def test_the_same_solve_gives_the_same_answers(self) -> None:
        used = self._create() if self._is_reused else None
        for model in self.models():
            first, second = self._solve(model, ALONE), self._solve(model, ALONE, choice=used)
            assert first.answers == second.answers, (
                "two solves of one model differ: take seeds from `options.seed`, count work and "
                "not seconds, and keep nothing from an earlier solve"
            )

    def test_its_parameters_are_well_formed(self) -> None:
        declared = self._declared()
        assert isinstance(declared, tuple | list), "`parameters` must be a tuple"
        assert all(isinstance(each, Parameter) for each in declared), "each must be a `Parameter`"
        names = [each.name for each in declared]
        assert len(set(names)) == len(names), "two parameters have one name"
        assert len({name.partition(".")[0] for name in names}) <= 1, "the names' prefixes differ"
        for each in declared:
            assert each.help.strip(), f"{each.name} has no help"
            try:
                assert each.converted(each.default) == each.default, f"{each.name} has another type"
            except OptionError as error:
                raise AssertionError(f"the default of {error}") from None

    def test_works_at_the_limits_of_its_parameters(self) -> None:
        for each in self._declared():
            ends = (False, True) if each.type is bool else (each.least, each.most)
            for value in filter(math.isfinite, ends):
                options = replace(ALONE, parameters={each.name: each.type(value)})
                for model in self.models()[:FEW_MODELS]:
                    self._solve(model, options)

    # What a kind fills in.

    def _watcher(self, choice: PluginChoice, watch: Watch) -> type[T]:
        """A class, so that each search makes its own plugin, as it does without a watcher."""
        raise NotImplementedError

    def _with(self, options: Options, watcher: PluginChoice) -> Options:
        return replace(options, enable=(*options.enable, watcher))

    def _acceptable(self, model: Model) -> Iterator[tuple[Floats, float]]:
        """Solutions that a solve may report, each with its cost; the best comes first."""
        solutions = list_solutions(model)
        return zip(solutions.points, solutions.costs, strict=True)

    def _watches(self) -> Iterator[Watch]:
        """Solves in which the plugin has a chance to show what it does."""
        for model in self.models():
            yield self._solve(model, ALONE)
            yield self._solve(model, ALONE, self._poor_start(model))
            yield self._solve(model, replace(ALONE, propagation=True))

    # Running it.

    def _choice(self) -> PluginChoice:
        choice: PluginChoice = getattr(type(self), self._attribute)
        return choice

    def _create(self, choice: PluginChoice | None = None) -> T:
        plugin: T = registry.create(self._kind, choice or self._choice(), self._base)
        return plugin

    def _declared(self) -> Sequence[Parameter[Any]]:
        return getattr(self._create(), "parameters", ())

    def _poor_start(self, model: Model) -> Floats | None:
        points = list_solutions(model).points
        return points[-1] if len(points) else None

    def _solve(
        self,
        model: Model,
        options: Options,
        start: Floats | None = None,
        choice: PluginChoice | None = None,
    ) -> Watch:
        best = next(self._acceptable(model), None)
        watch, result = self._run(model, options, start, choice)
        if best is None:
            # With continuous columns there may be solutions that were not listed.
            assert result.status in (Status.INFEASIBLE, Status.OPTIMAL), result.message
            return watch
        assert result.status == Status.OPTIMAL, f"{result.status.name}, but {best[0]} is a solution"
        cost = -result.objective if model.maximize else result.objective
        assert cost <= best[1] + MARGIN * max(1.0, abs(cost)), f"{best[0]} beats the answer"
        return watch

    def _run(
        self,
        model: Model,
        options: Options,
        start: Floats | None = None,
        choice: PluginChoice | None = None,
    ) -> tuple[Watch, Result]:
        watch, choice = Watch(), choice or self._choice()
        # It bears the plugin's name and parameters, for the core's messages and checks.
        name = registry.name_of(self._kind, self._create(choice))
        watcher = type(name, (self._watcher(choice, watch),), {"parameters": self._declared()})
        options = replace(options, parameters={**self.parameters, **options.parameters})
        options = self._with(options, watcher() if isinstance(choice, self._base) else watcher)
        watch.guard(model)
        try:
            result = solve(model, options, start=start)
        except PluginError as error:
            if isinstance(error.__cause__, AssertionError):
                raise error.__cause__ from None
            raise
        watch.check_models()
        watch.answers += [(result.nodes, result.iterations)] if watch.answers else []
        return watch, result
