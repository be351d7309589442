"""Options under the keys and words of lp_solve's parameter files."""

from __future__ import annotations

import warnings
from typing import Any

from lpsolve import registry
from lpsolve.errors import LpSolveWarning, OptionError
from lpsolve.flags import parameter_text
from lpsolve.flags.parameter_file import read_parameters, write_parameters
from lpsolve.flags.request import Request
from lpsolve.flags.table import DEFAULTS
from lpsolve.options import Options


class Parameters:
    """Starts from the manual's defaults. A key or a text that is wrong raises `OptionError`."""

    def __init__(self) -> None:
        self._values: dict[str, Any] = dict(DEFAULTS)

    def options(self) -> Options:
        return Options(**{k: v for k, v in self._values.items() if k not in Request._fields})

    def get(self, key: str, maximize: bool = False) -> str:
        """Such as "PRICER_DEVEX + PRICE_ADAPTIVE". Two defaults depend on the direction."""
        return parameter_text.text_of(_known(key), self._values, maximize)

    def set(self, key: str, text: str) -> None:
        if _known(key) in parameter_text.IDLE_KEYS:
            raise OptionError(f"{key} has no counterpart here")
        self._values |= parameter_text.values_of(key, text, _warn)

    def set_factorization(self, name: str) -> None:
        """No key stands for -bfp. An unknown name raises `PluginError`."""
        registry.find(registry.Kind.FACTORIZATION, name)
        self._values["factorization"] = name

    def read(self, path: str, switches: str = "") -> None:
        """As -rpar, with `switches` for -rparopt. What the file does not name stays."""
        self._values |= read_parameters(path, switches)

    def write(self, path: str, switches: str = "", maximize: bool = False) -> None:
        """As -wpar, with `switches` for -wparopt."""
        job = Request(**{field: self._values[field] for field in Request._fields})
        job = job._replace(write_parameters=path, write_parameters_options=switches)
        write_parameters(job, self.options(), maximize)


def _known(key: str) -> str:
    if key not in parameter_text.KEYS:
        raise OptionError(f"unknown parameter {key!r}")
    return key


def _warn(message: str) -> None:
    warnings.warn(message, LpSolveWarning, stacklevel=2)
