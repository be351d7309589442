"""Loads SciPy's BLAS, and sets the number of its threads."""

from __future__ import annotations

import functools
import importlib
import importlib.util
import sys
from contextlib import AbstractContextManager
from importlib.machinery import PathFinder
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from collections.abc import Mapping

    from threadpoolctl import ThreadpoolController


@functools.cache
def function_table() -> Mapping[str, object]:
    """The capsules of the routines, by name."""
    name = "scipy.linalg.cython_blas"
    module = sys.modules.get(name) or _load_alone(name) or importlib.import_module(name)
    table: Mapping[str, object] = module.__pyx_capi__
    return table


def blas_threads(count: int) -> AbstractContextManager[object]:
    """Within this, BLAS uses so many threads. With one, its results are repeatable."""
    limit: AbstractContextManager[object] = _controller().limit(limits=count)
    return limit


@functools.cache
def _controller() -> ThreadpoolController:
    from threadpoolctl import ThreadpoolController

    function_table()  # it finds only the libraries that are loaded
    return ThreadpoolController().select(user_api="blas")


def _load_alone(name: str) -> ModuleType | None:
    """The extension without the rest of scipy.linalg, whose import takes 0.15 s and 20 MB."""
    import scipy

    spec = PathFinder.find_spec(name, [str(Path(folder, "linalg")) for folder in scipy.__path__])
    if spec is None or spec.loader is None:
        return None
    try:
        module = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(module)
    except ImportError:
        return None
    finally:
        # It registers itself, and a later import would then not bind it in its package.
        if "scipy.linalg" not in sys.modules:
            sys.modules.pop(name, None)
    return module
