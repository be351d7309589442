"""A solver for PuLP: `problem.solve(LpSolve())`. Once imported, `getSolver("LPSOLVE")` finds it."""

from __future__ import annotations

import copy
import functools
import math
import shlex
import sys
from collections.abc import Sequence
from typing import Any

import pulp  # type: ignore[import-untyped]

from lpsolve.adapters.pulp_status import IS_PULP_4, Outcome
from lpsolve.adapters.record import FilePath, Record
from lpsolve.adapters.settings import named_options
from lpsolve.engine import pipeline
from lpsolve.errors import LpSolveError
from lpsolve.flags.settings import split
from lpsolve.model import Model
from lpsolve.modeling.builder import ModelBuilder
from lpsolve.modeling.expression import Expression, Variable
from lpsolve.options import Options
from lpsolve.places import resized_basis
from lpsolve.result import Basis, Result
from lpsolve.validation import as_solved


class LpSolve(pulp.LpSolver):  # type: ignore[misc]
    """Solves in this process. `options` are lp_solve's flags, such as ["-piv1", "-s4"].

    Any other keyword is a field of `lpsolve.Options`. After a solve, the problem's `solverModel`
    is the `lpsolve.Result`.
    """

    name = "LPSOLVE"
    keepFiles = False  # noqa: N815

    def __init__(
        self,
        mip: bool = True,
        msg: bool = False,
        options: Sequence[str] | str | None = None,
        timeLimit: float | None = None,  # noqa: N803
        gapRel: float | None = None,  # noqa: N803
        gapAbs: float | None = None,  # noqa: N803
        warmStart: bool = False,  # noqa: N803
        threads: int | None = None,
        logPath: FilePath | None = None,  # noqa: N803
        keepFiles: bool = False,  # noqa: N803
        maxNodes: int | None = None,  # noqa: N803
        **settings: Any,
    ) -> None:
        flags = split(options) if isinstance(options, str) else list(options or ())
        settings.update(gapRel=gapRel, gapAbs=gapAbs, warmStart=warmStart, threads=threads)
        settings.update(maxNodes=maxNodes, logPath=str(logPath) if logPath else None)
        super().__init__(mip, msg, flags, timeLimit, **settings)
        self.keepFiles = keepFiles

    def available(self) -> bool:
        return True

    def copy(self) -> LpSolve:
        return copy.deepcopy(self)

    def actualResolve(self, lp: Any) -> Any:  # noqa: N802
        """An LP starts from its last basis. Before PuLP 4, columns do not keep their places."""
        last = lp.solverModel if IS_PULP_4 else None
        return super().actualResolve(lp, _basis=last.basis if isinstance(last, Result) else None)

    def actualSolve(self, lp: Any, *, _basis: Basis | None = None) -> Any:  # noqa: N802
        outcome, sets = Outcome(self, lp), _sets(lp)
        variables, constraints = _variables(lp, sets), _constraints(lp)
        start = None
        if self.optionsDict.get("warmStart"):
            start = [math.nan if v.varValue is None else v.varValue for v in variables]
        record = Record([sys.stdout] if self.msg else [], self.optionsDict.get("logPath") or None)
        if self.keepFiles:
            record.model_file, record.solution_file = f"{lp.name}-pulp.lp", f"{lp.name}-pulp.csv"
        try:
            options, model = self._options(), _to_model(lp, variables, constraints, sets)
            is_lp = as_solved(model, options).is_lp
            # A problem of PuLP 4 gains rows and columns only at the end, and loses none.
            basis = resized_basis(_basis, model) if is_lp else None
            run = functools.partial(pipeline.solve, model, options, basis=basis, start=start)
            result = record.solve(model, run)
        except LpSolveError as error:
            raise pulp.PulpSolverError(str(error)) from error
        _store(result, variables, constraints)
        lp.solverModel = result
        return outcome.of(result, is_search=not is_lp)

    def _options(self) -> Options:
        settings = {**self.optionsDict, "warmStart": None, "logPath": None}
        fields = {
            "timeout": self.timeLimit,
            "relative_gap": settings.pop("gapRel", None),
            "absolute_gap": settings.pop("gapAbs", None),
            "node_limit": settings.pop("maxNodes", None),
            "workers": settings.pop("threads", None) or None,  # 0 leaves the choice to the solver
            "ignore_integers": None if self.mip else True,
        }
        return named_options({"flags": shlex.join(_words(self.options)), **settings}, **fields)


def _words(options: Sequence[object]) -> list[str]:
    """PuLP's habit is one string for a flag and its value. A value alone may hold a blank."""
    groups = (split(each) if each.startswith("-") else [each] for each in map(str, options))
    return [word for group in groups for word in group]


def _constraints(lp: Any) -> list[Any]:
    """PuLP 3.3 made a method of what was a dict."""
    return list(lp.constraints() if callable(lp.constraints) else lp.constraints.values())


def _sets(lp: Any) -> list[tuple[int, list[Any]]]:
    """The order of each special ordered set, and its members by weight."""
    if hasattr(lp, "sos1"):
        by_order = ((1, lp.sos1), (2, lp.sos2))
        weighted = [(order, each.items()) for order, sets in by_order for each in sets.values()]
    else:  # PuLP 4 keeps them in its compiled model, by the variables' places
        variables = lp.variables()
        weighted = [
            (order, [(variables[place], weight) for place, weight in pairs])
            for order, _, pairs in lp._model.sos_export()
        ]
    return [
        (order, [member for member, _ in sorted(pairs, key=lambda pair: pair[1])])
        for order, pairs in weighted
    ]


def _variables(lp: Any, sets: list[tuple[int, list[Any]]]) -> list[Any]:
    """Before PuLP 4, a problem does not know a variable that is only in a set."""
    members = [member for _, members in sets for member in members]
    return list({hash(variable): variable for variable in [*lp.variables(), *members]}.values())


def _to_model(
    lp: Any, variables: list[Any], constraints: list[Any], sets: list[tuple[int, list[Any]]]
) -> Model:
    builder = ModelBuilder(lp.name)
    # A variable's hash is its identity in every version of PuLP; its == builds a constraint.
    columns: dict[int, Variable] = {
        hash(variable): builder.variable(
            name,
            -math.inf if variable.lowBound is None else variable.lowBound,
            math.inf if variable.upBound is None else variable.upBound,
            integer=variable.cat == pulp.LpInteger,
        )
        for variable, name in zip(variables, _names(variables), strict=True)
    }

    def translated(expression: Any) -> Expression:
        terms = (weight * columns[hash(variable)] for variable, weight in expression.items())
        return sum(terms, builder.constant(expression.constant))

    for constraint, name in zip(constraints, _names(constraints), strict=True):
        lower = -math.inf if constraint.sense == pulp.LpConstraintLE else 0.0
        upper = math.inf if constraint.sense == pulp.LpConstraintGE else 0.0
        builder.add(translated(constraint).between(lower, upper), name)
    for order, members in sets:
        builder.add_sos([columns[hash(member)] for member in members], order)
    if lp.objective is not None:
        optimize = builder.maximize if lp.sense == pulp.LpMaximize else builder.minimize
        optimize(translated(lp.objective))
    return builder.build()


def _names(parts: list[Any]) -> list[str]:
    """PuLP allows a name twice. The first to bear it keeps it, and the builder names the rest."""
    names = [part.name or "" for part in parts]
    first = {name: place for place, name in reversed(list(enumerate(names)))}
    return [name if first[name] == place else "" for place, name in enumerate(names)]


def _store(result: Result, variables: list[Any], constraints: list[Any]) -> None:
    solved, has_duals = result.has_solution, len(result.reduced_costs) > 0
    for j, variable in enumerate(variables):
        _assign(variable, "varValue", float(result.x[j]) if solved else None)
        _assign(variable, "dj", float(result.reduced_costs[j]) if has_duals else None)
    for i, constraint in enumerate(constraints):
        slack = -constraint.constant - float(result.row_values[i]) if solved else None
        _assign(constraint, "slack", slack)
        _assign(constraint, "pi", float(result.duals[i]) if has_duals else None)


def _assign(part: Any, attribute: str, value: float | None) -> None:
    """An earlier solve's numbers must not pass for this one's, and PuLP 4 cannot unset a dual."""
    setattr(part, attribute, value)
    if value is None and getattr(part, attribute) is not None:
        setattr(part, attribute, math.nan)


if hasattr(pulp.apis, "addSolver"):
    pulp.apis.addSolver(LpSolve)
else:
    pulp.apis._all_solvers.append(LpSolve)
