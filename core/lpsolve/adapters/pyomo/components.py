"""Reads the components of a Pyomo model, those of pyomo.kernel too, as plain numbers."""

# mypy: disable-error-code="import-untyped"

from __future__ import annotations

import math
from typing import Any, NamedTuple

import pyomo.environ as pyo
from pyomo.core.kernel.block import IBlock
from pyomo.repn import generate_standard_repn
from pyomo.repn.util import categorize_valid_components

from lpsolve.errors import ModelError

# Any other component that can be active, such as a disjunction, is a restriction that we do not
# see. The rest, such as ports and Boolean variables, restrict nothing by themselves.
KNOWN_KINDS = {
    *(pyo.Block, pyo.Constraint, pyo.SOSConstraint, pyo.Objective, pyo.Suffix),
    *(pyo.Var, pyo.Param, pyo.Expression),
}
# The exceptions, from pyomo.dae, which is slow to import. Discretising gives them other kinds.
UNDISCRETISED_KINDS = {"DerivativeVar", "Integral"}


class UnconstructedError(ModelError, RuntimeError):
    """Pyomo's own solvers raise `RuntimeError` for an abstract model."""


class Linear(NamedTuple):
    terms: list[tuple[Any, float]]  # fixed variables are part of the constant
    constant: float


def is_kernel(block: Any) -> bool:
    return isinstance(block, IBlock)


def require_solvable(block: Any) -> None:
    if not hasattr(block, "block_data_objects"):
        raise ModelError(f"expected a Pyomo model or block, not {type(block).__name__}")
    if not is_kernel(block) and not block.is_constructed():
        raise UnconstructedError(
            f"the model {block.name} is unconstructed: solve what its create_instance() returns"
        )
    unknown = categorize_valid_components(block, active=True, valid=KNOWN_KINDS)[1]
    kinds = {kind.__name__ for kind in block.collect_ctypes(active=True)} & UNDISCRETISED_KINDS
    if kinds := kinds | {kind.__name__ for kind in unknown}:
        names = ", ".join(sorted(kinds))
        raise ModelError(f"components of type {names} must be transformed first")


def active(block: Any, kind: type) -> list[Any]:
    return list(block.component_data_objects(kind, active=True))


def only_objective(objectives: list[Any]) -> Any:
    """None if there is none."""
    if len(objectives) > 1:
        raise ModelError(f"{len(objectives)} objectives are active; deactivate all but one")
    return objectives[0] if objectives else None


def linear_form(owner: Any) -> Linear:
    """The body of a constraint, or the expression of an objective."""
    try:
        if getattr(owner, "_linear_canonical_form", False):
            form = owner.canonical_form()
        else:
            expression = owner.body if hasattr(type(owner), "body") else owner.expr
            form = generate_standard_repn(expression, quadratic=False)
        terms = list(zip(form.linear_vars, map(float, form.linear_coefs), strict=True))
        constant = float(form.constant)
    except (ArithmeticError, TypeError, ValueError) as error:
        raise ModelError(
            f"cannot evaluate {owner.name}; does a parameter or a fixed variable lack a value? "
            f"({error})"
        ) from error
    if not form.is_linear():
        raise ModelError(f"{owner.name} is not linear")
    return Linear(terms, constant)


def bounds_of(component: Any) -> tuple[float, float]:
    """Those of a constraint's body, or of a variable that is not fixed."""
    lower, upper = component.lb, component.ub
    return -math.inf if lower is None else lower, math.inf if upper is None else upper


def domain_of(variable: Any) -> tuple[float, float, bool]:
    """The bounds, and whether it must be whole."""
    if variable.fixed:
        if variable.value is None:
            raise ModelError(f"{variable.name} is fixed, but has no value")
        return variable.value, variable.value, False
    if not (variable.is_integer() or variable.is_continuous()):
        raise ModelError(f"the domain of {variable.name} is not a range of numbers")
    return *bounds_of(variable), variable.is_integer()


def members_of(sos: Any) -> list[Any]:
    """In order of weight."""
    items = sos.get_items() if hasattr(sos, "get_items") else sos.items()
    return [member for member, _ in sorted(items, key=lambda item: pyo.value(item[1]))]
