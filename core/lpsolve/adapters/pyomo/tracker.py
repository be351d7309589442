"""Keeps a `Mirror` up to date with the changes that Pyomo detects in a model."""

# mypy: disable-error-code="import-untyped"

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import Any

import pyomo.environ as pyo
from pyomo.common.collections import ComponentMap, ComponentSet
from pyomo.contrib.observer import component_collector
from pyomo.contrib.observer.model_observer import ModelChangeDetector, Observer, Reason
from pyomo.core.base.units_container import _PyomoUnit

from lpsolve.adapters.pyomo import components
from lpsolve.adapters.pyomo.mirror import Mirror
from lpsolve.errors import ModelError

# Without these, the detector fails on units, and on an integral or objective within an expression.
_HANDLERS = component_collector.collector_handlers
_HANDLERS.setdefault(pyo.Expression, component_collector.handle_named_expression)
_HANDLERS.setdefault(_PyomoUnit, component_collector.handle_skip)


class Detector(ModelChangeDetector):  # type: ignore[misc]
    def _check_for_unknown_active_components(self) -> None:
        """Our own check takes its place, which does not warn of suffixes at every solve."""

    def _check_to_remove_params(self, params: Collection[Any]) -> None:
        """Pyomo's fails on a parameter that has just left with a variable that it bounds."""
        super()._check_to_remove_params([p for p in params if p in self._referenced_params])


class Tracker(Observer):  # type: ignore[misc]
    """The detector reports changes one kind at a time. `apply` passes them on in a safe order."""

    def __init__(self, block: Any, symbolic: bool) -> None:
        components.require_solvable(block)
        if components.is_kernel(block):
            raise ModelError('pyomo.kernel needs pyomo.environ.SolverFactory("lpsolve")')
        self.block = block
        self.mirror = Mirror(block.name, symbolic)
        self.objectives = ComponentSet()
        self._sets = ComponentSet()
        # What is still to be passed on, and whether it is in the model.
        self._variables = ComponentMap()
        self._constraints: dict[Any, bool] = {}
        self._objective_changed = False
        self.detector = Detector(block, [self])
        self.apply()

    def apply(self) -> None:
        mirror, variables, constraints = self.mirror, self._variables, self._constraints
        mirror.drop_constraints(each for each, stays in constraints.items() if not stays)
        mirror.put_variables(each for each, stays in variables.items() if stays)
        mirror.put_constraints(each for each, stays in constraints.items() if stays)
        if self._objective_changed:
            mirror.put_objective(components.only_objective(list(self.objectives)))
        mirror.put_sets(self._sets)
        mirror.drop_variables(each for each, stays in variables.items() if not stays)
        self._variables, self._constraints, self._objective_changed = ComponentMap(), {}, False

    def _update_variables(self, variables: Mapping[Any, Any]) -> None:
        for variable, reason in variables.items():
            self._variables[variable] = _stays(reason)
            if reason & (Reason.fixed | Reason.value):  # a fixed variable counts as a number
                self._read_again(
                    self.detector.get_constraints_impacted_by_var(variable),
                    self.detector.get_objectives_impacted_by_var(variable),
                )

    def _update_parameters(self, params: Mapping[Any, Any]) -> None:
        for parameter, reason in params.items():
            if reason & Reason.value:
                for variable in self.detector.get_variables_impacted_by_param(parameter):
                    self._variables[variable] = True
                self._read_again(
                    self.detector.get_constraints_impacted_by_param(parameter),
                    self.detector.get_objectives_impacted_by_param(parameter),
                )

    def _update_constraints(self, cons: Mapping[Any, Any]) -> None:
        self._constraints.update((each, _stays(reason)) for each, reason in cons.items())

    def _update_sos_constraints(self, cons: Mapping[Any, Any]) -> None:
        _keep_members(self._sets, cons)

    def _update_objectives(self, objs: Mapping[Any, Any]) -> None:
        _keep_members(self.objectives, objs)
        self._objective_changed = True

    def _read_again(self, constraints: list[Any], objectives: list[Any]) -> None:
        self._constraints.update(dict.fromkeys(constraints, True))
        self._objective_changed |= bool(objectives)


def _stays(reason: Any) -> bool:
    """A variable can leave one constraint and join another within one report."""
    return bool(reason & Reason.added or not reason & Reason.removed)


def _keep_members(members: Any, reasons: Mapping[Any, Any]) -> None:
    for component, reason in reasons.items():
        if _stays(reason):
            members.add(component)
        else:
            members.discard(component)
