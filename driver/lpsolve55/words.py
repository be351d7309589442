"""Constants as strings: 'SCALE_MEAN|SCALE_INTEGERS' to a number, and back."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from lpsolve55 import constants
from lpsolve55.errors import error

VALUES: dict[str, int] = {name: value for name, value in vars(constants).items() if name.isupper()}
OPERATORS = {"<": "LE", "<=": "LE", ">": "GE", ">=": "GE", "=": "EQ"}


@dataclass(frozen=True, eq=False)
class Group:
    """The constants of one argument: at most one of the `choices`, and any of the `modes`."""

    choices: Mapping[str, int]
    modes: Mapping[str, int] = field(default_factory=dict)

    def number(self, text: str) -> int:
        total, chosen = 0, ""
        for part in text.upper().split("|"):
            word = OPERATORS.get(part.strip(), part.strip())
            if word not in VALUES:
                raise error(f"{word}: Unknown.")
            if word in self.choices:
                if chosen not in ("", word):
                    raise error(f"{word} cannot be combined with {chosen}")
                chosen = word
            elif word not in self.modes:
                raise error(f"{word}: Not allowed here.")
            total |= VALUES[word]
        return total

    def words(self, number: int) -> list[str]:
        """Raises `error` if these constants do not add up to the number."""
        modes = [word for word, bits in self.modes.items() if number & bits == bits]
        rest = number
        for word in modes:
            rest &= ~self.modes[word]
        chosen = [word for word, value in self.choices.items() if value == rest]
        if not chosen:
            raise error(f"{number} is not made of constants such as {next(iter(self.choices))}")
        return modes if modes and chosen[0].endswith("_NONE") else chosen + modes


def _named(words: str) -> dict[str, int]:
    return {word: VALUES[word] for word in words.split()}


def _family(prefix: str, first_mode: float = float("inf")) -> Group:
    members = {word: value for word, value in VALUES.items() if word.startswith(prefix)}
    return Group(
        {word: value for word, value in members.items() if value < first_mode},
        {word: value for word, value in members.items() if value >= first_mode},
    )


ROW_KINDS = Group(_named("FR LE GE EQ"))
VERBOSITIES = Group(_named("NEUTRAL CRITICAL SEVERE IMPORTANT NORMAL DETAILED FULL"))
STATUSES = Group(
    _named(
        "NOMEMORY NOTRUN OPTIMAL SUBOPTIMAL INFEASIBLE UNBOUNDED DEGENERATE NUMFAILURE USERABORT "
        "TIMEOUT RUNNING PRESOLVED PROCFAIL PROCBREAK FEASFOUND NOFEASFOUND ACCURACYERROR"
    )
)
MPS_OPTIONS = Group(VERBOSITIES.choices, _family("MPS_").choices)
BRANCHES = _family("BRANCH_")
CRASHES = _family("CRASH_")
EPS_LEVELS = _family("EPS_")
SIMPLEX_TYPES = _family("SIMPLEX_")
DEGENERACY_MODES = _family("ANTIDEGEN_", 1)
IMPROVEMENTS = _family("IMPROVE_", 1)
MESSAGES = _family("MSG_", 1)
PRESOLVE_MODES = _family("PRESOLVE_", 1)
NODE_RULES = _family("NODE_", constants.NODE_WEIGHTREVERSEMODE)
PIVOT_RULES = _family("PRICE", constants.PRICE_PRIMALFALLBACK)
SCALINGS = _family("SCALE_", constants.SCALE_QUADRATIC)
