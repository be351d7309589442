"""Solves a batch of models, on whatever executor the user brings."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import fields
from typing import TYPE_CHECKING, Any

from lpsolve.engine.pipeline import solve
from lpsolve.errors import ModelError, OptionError
from lpsolve.model import Model
from lpsolve.option_rules import with_keywords
from lpsolve.options import Options
from lpsolve.result import Result
from lpsolve.validation import as_options, validate_model

if TYPE_CHECKING:
    from concurrent.futures import Executor


def solve_many(
    models: Iterable[Model],
    options: Options | None = None,
    *,
    executor: Executor | None = None,
    **changes: Any,
) -> list[Result]:
    """The result of each model, in order. Without an executor they are solved one by one.

    A malformed model is refused before any is solved. If a solve raises, or on Ctrl-C, those
    that have not started are cancelled. The executor is left running. Any other keyword sets that
    field of the options.
    """
    if not isinstance(models, Iterable):
        raise ModelError(f"expected a list of models, not a {type(models).__name__}")
    if executor is not None and not hasattr(executor, "submit"):
        raise OptionError(f"executor must be a concurrent.futures.Executor, not {executor!r}")
    batch, options = list(models), with_keywords(as_options(options), changes)
    for number, model in enumerate(batch):
        try:
            validate_model(model)
        except ModelError as error:
            raise ModelError(f"model {number} of the batch: {error}") from None
    if executor is None:
        return [solve(model, options) for model in batch]
    futures = []
    try:
        for model in batch:
            futures.append(executor.submit(_solve_remotely, model, options))
        pairs = zip(batch, futures, strict=True)
        return [Result(model=model, **future.result()) for model, future in pairs]
    except BaseException:
        for future in futures:
            future.cancel()
        raise


def _solve_remotely(model: Model, options: Options) -> dict[str, Any]:
    """The result's fields but for the model, which need not travel back."""
    result = solve(model, options)
    return {f.name: getattr(result, f.name) for f in fields(result) if f.name != "model"}
