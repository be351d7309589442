"""The conformance suite for formats. In a pytest file:

class TestMyFormat(FormatSuite):
    format = MyFormat  # a class, a factory, or an installed name
    samples = {"a file's text": 42.0}  # with its optimum; needed if the format cannot be written

Tests of reading, writing or solutions are skipped where the format does not override that method.
"""

from __future__ import annotations

import contextlib
import copy
import io
import random
import warnings
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from typing import ClassVar

import numpy as np
import pytest

from lpsolve import files, registry
from lpsolve.engine.pipeline import solve
from lpsolve.errors import LpSolveWarning, ModelError, ParseError
from lpsolve.files.names import column_names, row_names
from lpsolve.interfaces.format import Format
from lpsolve.model import Model
from lpsolve.options import PluginChoice
from lpsolve.result import Result, Status
from lpsolve.testing._samples import AWKWARD_NAMES, feature_models
from lpsolve.validation import validate_model

__all__ = ["FormatSuite"]

DAMAGED_COPIES = 300  # of each text
INTRUDERS = ("", " ", "\n", "-", ",", ":", '"', "x", "nan", "1e999", "-1", "0", "99999999999", "é")


class FormatSuite:
    format: ClassVar[PluginChoice]
    samples: ClassVar[Mapping[str, float]] = {}
    read_options: ClassVar[str] = ""
    write_options: ClassVar[str] = ""
    # Keys of `models`: those that the format refuses with a ModelError, and those that it is
    # documented to write as a different model.
    refuses: ClassVar[Collection[str]] = ()
    alters: ClassVar[Collection[str]] = ()

    def models(self) -> Mapping[str, Model]:
        """The models to write, a solvable one first. Override it for a special-purpose format."""
        return feature_models()

    def test_does_something(self) -> None:
        assert any(map(self._supports, ("read", "write", "write_solution")))
        assert self.samples or self._supports("write") or not self._supports("read"), (
            "a format that cannot be written needs `samples`"
        )

    def test_samples_have_their_optima(self) -> None:
        self._require("read")
        if not self.samples:
            pytest.skip("no samples are given")
        for text, optimum in self.samples.items():
            assert solve(self._read(text)).objective == pytest.approx(optimum, rel=1e-7), text

    def test_models_come_back_the_same(self) -> None:
        self._require("read", "write")
        for feature, model in self._writable_models():
            read_back = self._read(self._write(model))
            if feature not in self.alters:
                assert _content(read_back) == _content(model), f"the model {feature!r} changed"

    def test_what_it_cannot_hold_is_refused(self) -> None:
        self._require("write")
        for feature in self.refuses:
            with pytest.raises(ModelError):
                self._write(self.models()[feature])

    def test_names_come_back_or_a_warning_says_so(self) -> None:
        self._require("read", "write")
        plain = self._first_model()
        for model in (plain, *_awkwardly_named(plain)):
            with warnings.catch_warnings(record=True, action="always") as caught:
                text = self._text_of(model, self._plugin())
            read_back = self._read(text)
            assert _content(read_back) == _content(plain), f"names broke the file:\n{text}"
            warned = any(issubclass(each.category, LpSolveWarning) for each in caught)
            assert warned or _names(read_back) == _names(model), "names changed with no warning"

    def test_writing_is_repeatable_and_leaves_the_model_alone(self) -> None:
        self._require("write")
        plugin = self._plugin()
        for feature, model in self._writable_models():
            before = copy.deepcopy(model)
            first = self._write(model, plugin)
            assert _content(model) == _content(before), f"writing changed the model {feature!r}"
            assert first.strip(), f"nothing was written for the model {feature!r}"
            assert self._write(model, plugin) == first == self._write(model)

    def test_reading_keeps_nothing_from_the_last_file(self) -> None:
        self._require("read")
        plugin = self._plugin()
        for text in 2 * self._texts():
            assert _content(self._read(text, plugin)) == _content(self._read(text))

    def test_damaged_input_gives_a_model_or_an_error_with_a_line(self) -> None:
        self._require("read")
        texts, refusals = self._texts(), 0
        for text in {*texts[:1], *texts[-1:], *self.samples}:
            for damaged in _damaged_copies(text):
                try:
                    self._read(damaged)
                except ParseError as error:
                    refusals += 1
                    last_line = damaged.count("\n") + 1
                    assert 1 <= error.line <= last_line, f"{error} names no line of:\n{damaged}"
                except Exception as error:
                    error.add_note(f"while reading:\n{damaged}")
                    raise
        assert refusals, "no damage at all was noticed"

    def test_solutions_are_told_apart(self) -> None:
        self._require("write_solution")
        result = solve(self._first_model())
        assert result.status == Status.OPTIMAL, "the first of `models` must have an optimum"
        text = self._solution_text(result)
        assert text != self._solution_text(replace(result, x=result.x + 1)), "x is not written"
        for status in set(Status) - {Status.OPTIMAL, Status.SUBOPTIMAL}:
            assert self._solution_text(_without_solution(result, status)) != text

    def test_names_add_no_lines_to_a_solution(self) -> None:
        self._require("write_solution")
        result = solve(self._first_model())
        lines = self._solution_text(result).count("\n")
        for model in _awkwardly_named(result.model):
            assert self._solution_text(replace(result, model=model)).count("\n") == lines

    def _plugin(self) -> Format:
        return registry.create(registry.Kind.FORMAT, type(self).format, Format)

    def _supports(self, method: str) -> bool:
        return getattr(type(self._plugin()), method) is not getattr(Format, method)

    def _require(self, *methods: str) -> None:
        for method in methods:
            if not self._supports(method):
                pytest.skip(f"the format has no {method}")

    def _first_model(self) -> Model:
        return next(iter(self.models().values()))

    def _writable_models(self) -> list[tuple[str, Model]]:
        return [item for item in self.models().items() if item[0] not in self.refuses]

    def _texts(self) -> list[str]:
        models = self._writable_models() if self._supports("write") else []
        return [self._write(model) for _, model in models] + list(self.samples)

    def _text_of(self, model: Model, plugin: Format) -> str:
        file = io.StringIO()
        files.write(model, file, plugin, options=self.write_options)
        return file.getvalue()

    def _write(self, model: Model, plugin: Format | None = None) -> str:
        with _no_warnings():
            return self._text_of(model, plugin or self._plugin())

    def _read(self, text: str, plugin: Format | None = None) -> Model:
        with _no_warnings():
            file = io.BytesIO(text.encode())
            model = files.read(file, plugin or self._plugin(), options=self.read_options)
        validate_model(model)
        return model

    def _solution_text(self, result: Result) -> str:
        file = io.StringIO()
        with _no_warnings():
            files.write_solution(result, file, self._plugin())
        return file.getvalue()


def _no_warnings() -> contextlib.AbstractContextManager[object]:
    return warnings.catch_warnings(action="ignore", category=LpSolveWarning)


def _content(model: Model) -> dict[str, object]:
    """All but the names. A format may reorder the columns, so they are put in order of cost."""
    order = np.argsort(model.objective, kind="stable")
    place = np.argsort(order)
    dense = np.zeros((model.num_rows, model.num_columns))
    dense[model.matrix.index, model.matrix.entry_columns()] = model.matrix.value
    by_column = ("objective", "column_lower", "column_upper", "integer", "semicontinuous")
    return {
        **{field: getattr(model, field)[order].tolist() for field in by_column},
        "matrix": dense[:, order].tolist(),
        "row_lower": model.row_lower.tolist(),
        "row_upper": model.row_upper.tolist(),
        "maximize": model.maximize,
        "objective_constant": model.objective_constant,
        "sos": [(sos.order, place[list(sos.columns)].tolist()) for sos in model.sos],
    }


def _names(model: Model) -> tuple[list[str], list[str]]:
    return row_names(model), sorted(column_names(model))


def _awkwardly_named(model: Model) -> Iterator[Model]:
    for names in AWKWARD_NAMES:
        rows = [*names, *row_names(model)[len(names) :]][: model.num_rows]
        columns = [*names, *column_names(model)[len(names) :]][: model.num_columns]
        yield replace(model, name=names[1], row_names=rows, column_names=columns)


def _damaged_copies(text: str) -> Iterator[str]:
    rng = random.Random(0)
    for _ in range(DAMAGED_COPIES):
        start = rng.randrange(len(text))
        end = start + rng.choice((0, 1, 1, 4, 30, len(text)))
        damaged = text[:start] + rng.choice(INTRUDERS) + text[end:]
        if damaged.strip():  # an empty file has no line to name
            yield damaged


def _without_solution(result: Result, status: Status) -> Result:
    none = np.empty(0)
    arrays = replace(result, x=none, row_values=none, duals=none, reduced_costs=none)
    return replace(arrays, status=status, objective=np.nan, best_bound=np.nan, basis=None)
