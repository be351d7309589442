import pytest

from lpsolve import OptionError, Options
from lpsolve.adapters.settings import named_options


def test_flags_then_names_then_arguments():
    settings = {"flags": "-e 0.25 --seed 4", "seed": 5, "timeout": 6, "cuts": None}
    options = named_options(settings, timeout=7, workers=None)
    assert options == Options.fast(integer_tolerance=0.25, seed=5, timeout=7)


def test_values_may_come_as_text():
    options = named_options({"relative_gap": "1e-3", "cuts": "False", "pricing": "devex"})
    assert (options.relative_gap, options.cuts, options.pricing) == (1e-3, False, "devex")


def test_presolve_is_a_switch_too():
    assert named_options({"presolve": True}).presolve == Options.fast().presolve != ()
    assert named_options({"presolve": False}).presolve == ()


def test_parameters_add_to_those_of_the_flags():
    options = named_options({"flags": "--set gomory.max_rows=3", "other.size": "2"})
    assert (options.parameters["gomory.max_rows"], options.parameters["other.size"]) == (3, 2)


@pytest.mark.parametrize("settings", [{"flags": 3}, {"mipgap": 0.1}, {"timeout": "soon"}])
def test_bad_settings(settings):
    with pytest.raises(OptionError, match=next(iter(settings))):
        named_options(settings)
