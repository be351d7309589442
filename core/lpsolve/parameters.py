"""The settings that a plugin declares for itself, and the values that a user gives them."""

from __future__ import annotations

import builtins
import math
from collections.abc import Iterator, Mapping
from numbers import Integral, Real
from typing import Generic, Protocol, TypeAlias, TypeVar, cast

from lpsolve.errors import OptionError

Value: TypeAlias = bool | int | float | str
T = TypeVar("T", bool, int, float, str)

TRUTH_WORDS = {"true": True, "on": True, "1": True, "false": False, "off": False, "0": False}
WANTED = {bool: "true or false", int: "a whole number", float: "a number", str: "text"}


class ParameterValues(Mapping[str, Value]):
    """A mapping that cannot be changed, so that options can be shared and hashed."""

    def __init__(self, values: Mapping[str, Value]) -> None:
        self._values = dict(values)

    def __getitem__(self, name: str) -> Value:
        return self._values[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __hash__(self) -> int:
        return hash(frozenset(self._values.items()))

    def __repr__(self) -> str:
        return repr(self._values)


class HasParameters(Protocol):
    @property
    def parameters(self) -> Mapping[str, Value]: ...


class Parameter(Generic[T]):
    """One setting of a plugin, which lists it in its class attribute `parameters`.

    `name` reads "PLUGIN.NAME". `type` is bool, int, float or str, and a number must lie between
    `least` and `most`.
    """

    # Not a dataclass, since making one would show in the command's start-up.
    def __init__(
        self,
        name: str,
        type: type[T],
        default: T,
        help: str,
        least: float = -math.inf,
        most: float = math.inf,
    ) -> None:
        if not all(name.partition(".")) or type not in WANTED:
            wanted = "a name such as 'plugin.setting', and bool, int, float or str"
            raise ValueError(f"a parameter needs {wanted}, not {name!r} and {type!r}")
        self.name, self.help, self.least, self.most = name, help, least, most
        self.type: builtins.type[T] = type
        self.default: T = default

    def __repr__(self) -> str:
        return f"<Parameter {self.name}, by default {self.default!r}>"

    def value(self, options: HasParameters) -> T:
        """What `options` give it, or else its default."""
        given = options.parameters.get(self.name)
        return self.default if given is None else self.converted(given)

    def converted(self, given: object) -> T:
        """A value of its type, also from text. Anything else is an `OptionError`."""
        value = _as_type(given, self.type)
        if value is not None and (isinstance(value, str) or self.least <= value <= self.most):
            return cast(T, value)
        wanted = WANTED[self.type]
        wanted += f", at least {self.least:.12g}" if self.least > -math.inf else ""
        wanted += f", at most {self.most:.12g}" if self.most < math.inf else ""
        raise OptionError(f"{self.name} must be {wanted}, not {given!r}")


def _as_type(given: object, kind: type) -> Value | None:
    if kind is str:
        return given if isinstance(given, str) else None
    if kind is bool:
        return TRUTH_WORDS.get(str(given).lower())
    if isinstance(given, bool) or not isinstance(given, str | (Integral if kind is int else Real)):
        return None
    try:
        return cast(Value, kind(given))
    except (ValueError, OverflowError):
        return None
