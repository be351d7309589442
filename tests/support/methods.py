"""LP methods for tests."""

from dataclasses import replace
from pathlib import Path

from lpsolve.interfaces.method import LpMethod

INTERIOR_POINT = Path(__file__).resolve().parents[2] / "examples/extending/interior_point.py"


def altered(change):
    """A method that returns `change` of the simplex method's answer."""

    class Altered(LpMethod):
        def solve(self, model, context):
            return change(context.simplex(model))

    return Altered


def with_fields(**changes):
    """As `altered`. A change is a value, or a function of the field's value if that is not None."""

    def changed(old, change):
        if not callable(change):
            return change
        return None if old is None else change(old)

    return altered(
        lambda answer: replace(
            answer,
            **{field: changed(getattr(answer, field), new) for field, new in changes.items()},
        )
    )
