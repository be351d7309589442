"""Our formats pass the conformance suite, and formats that are broken on purpose fail it."""

import dataclasses
import itertools

import pytest

from lpsolve import ParseError, PluginError, testing
from lpsolve.files.numbers import spell
from lpsolve_plugins.xli.csv_format import CsvFormat
from lpsolve_plugins.xli.json_format import JsonFormat
from support.networks import OPTIMA
from support.texts import read_text


class TestLp(testing.FormatSuite):
    format = "lp"


class TestFreeMps(testing.FormatSuite):
    format = "fmps"


class TestFixedMps(testing.FormatSuite):
    format = "mps"
    alters = ("maximize", "long_numbers")


class TestCplex(testing.FormatSuite):
    format = "CPLEX"


class TestCplexWithoutConstants(TestCplex):
    write_options = "-noobjconst"


class TestJson(testing.FormatSuite):
    format = "json"


class TestCsv(testing.FormatSuite):
    format = "csv"


class TestDimacs(testing.FormatSuite):
    format = "DIMACS"
    samples = OPTIMA
    refuses = ("plain",)

    def models(self):
        networks = {text: read_text(text, "DIMACS") for text in OPTIMA}
        return networks | {"plain": super().models()["plain"]}


class DropsTheConstant(JsonFormat):
    def write(self, model, context):
        return super().write(dataclasses.replace(model, objective_constant=0.0), context)


class RoundsNumbers(JsonFormat):
    def write(self, model, context):
        rounded = dataclasses.replace(model, objective=model.objective.round(12))
        return super().write(rounded, context)


class DropsNamesSilently(JsonFormat):
    def write(self, model, context):
        return super().write(dataclasses.replace(model, row_names=()), context)


class WritesNamesRaw(JsonFormat):
    def write(self, model, context):
        return (piece.replace('\\"', '"') for piece in super().write(model, context))


class ChangesTheModel(JsonFormat):
    def write(self, model, context):
        model.objective[0] += 1
        return super().write(model, context)


class Remembers(JsonFormat):
    def __init__(self):
        self.count = itertools.count()

    def read(self, source, context):
        model = super().read(source, context)
        return dataclasses.replace(model, objective_constant=float(next(self.count)))


class NamesNoLine(JsonFormat):
    def read(self, source, context):
        try:
            return super().read(source, context)
        except ParseError:
            raise ParseError("bad file") from None


class LetsErrorsEscape(JsonFormat):
    def read(self, source, context):
        try:
            return super().read(source, context)
        except ParseError:
            raise IndexError from None


class ForgetsTheValues(CsvFormat):
    def write_solution(self, result, context):
        yield spell(result.objective)


class WritesSolutionNamesRaw(CsvFormat):
    def write_solution(self, result, context):
        return (f"{result.model.column_name(j)} {x}\n" for j, x in enumerate(result.x))


@pytest.mark.parametrize(
    ("broken", "test"),
    [
        (DropsTheConstant, "test_models_come_back_the_same"),
        (RoundsNumbers, "test_models_come_back_the_same"),
        (DropsNamesSilently, "test_names_come_back_or_a_warning_says_so"),
        (WritesNamesRaw, "test_names_come_back_or_a_warning_says_so"),
        (ChangesTheModel, "test_writing_is_repeatable_and_leaves_the_model_alone"),
        (Remembers, "test_reading_keeps_nothing_from_the_last_file"),
        (NamesNoLine, "test_damaged_input_gives_a_model_or_an_error_with_a_line"),
        (LetsErrorsEscape, "test_damaged_input_gives_a_model_or_an_error_with_a_line"),
        (ForgetsTheValues, "test_solutions_are_told_apart"),
        (WritesSolutionNamesRaw, "test_names_add_no_lines_to_a_solution"),
    ],
)
def test_the_suite_fails_a_broken_format(broken, test):
    suite = type("Suite", (testing.FormatSuite,), {"format": broken})()
    with pytest.raises((AssertionError, ParseError, PluginError)):
        getattr(suite, test)()
