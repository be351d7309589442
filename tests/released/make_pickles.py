"""Wrote `pickles/`, with the release installed: each kind of public object that pickles."""

import pickle
from pathlib import Path

import lpsolve
from lpsolve import Options
from lpsolve.files.names import NameRules
from lpsolve.interfaces.format import Source
from lpsolve.interfaces.heuristic import Timing
from lpsolve.interfaces.presolve import Outcome, Stage

HERE = Path(__file__).parent

builder = lpsolve.ModelBuilder("workshop")
chairs, tables = builder.variable("chairs", upper=3), builder.variable("tables")
builder.add(3 * chairs + 2 * tables <= 12, name="cap")
builder.add((tables - chairs).between(0, 4))
builder.maximize(5 * chairs + 2 * tables)
workshop = builder.build()
result = lpsolve.solve(workshop)
builder.add(chairs >= 2.5, name="order")

solved = lpsolve.Solver(workshop, Options.fast())
solved.solve()
changed = lpsolve.Solver(workshop)
changed.solve()
changed.set_row_bounds("cap", upper=20)
changed.add_column(3, {"cap": 1}, upper=5, name="stools")
mip = lpsolve.Solver(lpsolve.read(HERE / "files/model.lp"))
incumbents = []
mip.solve(on_incumbent=incumbents.append)

OBJECTS = {
    "builder": (builder, chairs, chairs + tables, chairs + tables <= 1),
    "solvers": (lpsolve.Solver(workshop), solved, changed, mip),
    "result": result,
    "sensitivity": lpsolve.sensitivity(result),
    "explanations": (
        lpsolve.explain(builder.build()),
        lpsolve.explain(lpsolve.Model.from_arrays([-1, 0], [[1, -1]], row_upper=1)),
    ),
    "options": (Options(), Options.fast(), Options.from_flags("-piv3 -presolve --no-cuts")),
    "events": (incumbents[-1], lpsolve.Progress("tree", 1.0, 2, 3, 4.0, 5.0)),
    "errors": (
        lpsolve.ParseError("a cause", "a.lp", 3, 4),
        *(getattr(lpsolve, f"{kind}Error")("a cause") for kind in ("Model", "Option", "Plugin")),
        lpsolve.FileError("a cause"),
        lpsolve.LpSolveWarning("a cause"),
    ),
    "scipy": (lpsolve.milp([-1], bounds=(0, 3)), lpsolve.linprog([-1], A_ub=[[1]], b_ub=[4])),
    "plugin_parts": (
        lpsolve.Plugin("mine", "lpsolve.interfaces.pricing:PricingRule"),
        NameRules("mine", "[a-z]", r"\w"),
        Source("a.lp", b"max: x;"),
        (Timing.ROOT | Timing.TREE, Stage.QUEUED, *Outcome),
    ),
    "functions": (lpsolve.solve, lpsolve.read, lpsolve.solve_many, lpsolve.explain),
}
for name, value in OBJECTS.items():
    (HERE / "pickles" / f"{name}.pickle").write_bytes(pickle.dumps(value))
