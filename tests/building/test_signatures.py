"""`help()` and `inspect` show the parameters of compiled functions."""

import importlib
import inspect
import pkgutil
import pydoc

import lpsolve
from lpsolve.interfaces.search import SearchView


def compiled_functions(package):
    for found in pkgutil.walk_packages([f"{lpsolve.__path__[0]}/{package}"], f"lpsolve.{package}."):
        module = importlib.import_module(found.name)
        classes = [value for value in vars(module).values() if isinstance(value, type)]
        for owner in [module, *(each for each in classes if each.__module__ == found.name)]:
            for name, value in vars(owner).items():
                is_ours = inspect.isbuiltin(value) and value.__module__ == found.name
                if (is_ours or type(value) is type(str.join)) and not name.startswith("_"):
                    yield value


def has_signature(function):
    try:
        inspect.signature(function)
    except ValueError:
        return False
    return True


def test_each_compiled_function_that_plugins_meet_has_a_signature():
    functions = [f for part in ("interfaces", "native", "files") for f in compiled_functions(part)]
    assert SearchView.solve_lp in functions
    assert [each.__qualname__ for each in functions if not has_signature(each)] == []


def test_help_shows_the_parameters_and_the_docstring():
    page = pydoc.render_doc(SearchView, renderer=pydoc.plaintext)
    assert "solve_lp(self, " in page and "solve_lp(...)" not in page
    assert SearchView.solve_lp.__doc__.splitlines()[0] in page
