"""Runs the chosen crash procedure."""

from __future__ import annotations

import logging

import numpy as np

from lpsolve import registry
from lpsolve.errors import PluginError
from lpsolve.interfaces.crash import Crash
from lpsolve.model import Model
from lpsolve.options import Options
from lpsolve.registry import Kind
from lpsolve.registry.presets import with_tuned_parameters
from lpsolve.result import Basis, BasisStatus

STATUS_VALUES = sorted(map(int, BasisStatus))  # numpy is slow to compare with an enum
logger = logging.getLogger("lpsolve")


def crash_basis(model: Model, options: Options) -> Basis | None:
    """A basis to start from, or None for the basis of all rows."""
    if options.crash is None:
        return None
    crash = registry.create(Kind.CRASH, options.crash, Crash)
    proposal = crash.basis(model, with_tuned_parameters(options))
    if proposal is None:
        return None
    if fault := basis_fault(proposal, model):
        raise PluginError(f"{registry.describe(Kind.CRASH, crash)} returned {fault}")
    basis = Basis(np.asarray(proposal.columns, np.int8), np.asarray(proposal.rows, np.int8))
    replaced = np.count_nonzero(basis.columns == BasisStatus.BASIC)
    logger.info("The crash basis holds %d columns, for %d rows", replaced, model.num_rows)
    return basis


def basis_fault(basis: object, model: Model) -> str | None:
    if not isinstance(basis, Basis):
        return f"a {type(basis).__name__}, not a Basis"
    if (np.shape(basis.columns), np.shape(basis.rows)) != ((model.num_columns,), (model.num_rows,)):
        return f"statuses that do not fit {model.num_columns} columns, {model.num_rows} rows"
    statuses = np.concatenate([basis.columns, basis.rows])
    counts = [np.count_nonzero(statuses == status) for status in STATUS_VALUES]
    if sum(counts) != len(statuses):
        return "a status that is not a BasisStatus"
    num_basic = counts[BasisStatus.BASIC]
    if num_basic != model.num_rows:
        return f"{num_basic} basic variables for {model.num_rows} rows"
    return None
