"""Runs presolve passes on their own."""

from lpsolve import Options
from lpsolve.monitor import Monitor
from lpsolve.presolve.run import presolve
from lpsolve_plugins.presolve import PASSES

ALL_PASSES = tuple(name for name, *_ in PASSES)
FLAGS = "row col l s r k q m fd bnd d f slk g b c rowd cold".split()  # noqa: SIM905


def run_passes(model, *passes, **settings):
    options = Options(presolve=passes, **settings)
    return presolve(model, options, Monitor(options))
