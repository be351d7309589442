"""lp_solve's parameters as numbers, and the `Options` that they stand for."""

from __future__ import annotations

import math
from dataclasses import replace

from lpsolve import Options
from lpsolve.classic import Parameters
from lpsolve55 import constants, words

# The keys are those of a parameter file.
GROUPS = {
    "anti_degen": words.DEGENERACY_MODES,
    "basiscrash": words.CRASHES,
    "bb_floorfirst": words.BRANCHES,
    "bb_rule": words.NODE_RULES,
    "improve": words.IMPROVEMENTS,
    "pivoting": words.PIVOT_RULES,
    "presolve": words.PRESOLVE_MODES,
    "scaling": words.SCALINGS,
    "simplextype": words.SIMPLEX_TYPES,
    "verbose": words.VERBOSITIES,
}
AUTOMATIC = 2  # for print_sol: only the nonzeros
NO_LOOP_LIMIT = 2**31 - 1


class Settings:
    def __init__(self) -> None:
        self.parameters = Parameters()
        self.solution_number = 1
        self.presolve_loops = NO_LOOP_LIMIT
        # As the script gave them, since several numbers may stand for the same options.
        self._given: dict[str, float] = {}
        self.set("verbose", constants.NORMAL)

    def options(self) -> Options:
        return replace(self.parameters.options(), solution_number=self.solution_number)

    def set(self, key: str, value: float) -> None:
        if key in GROUPS:
            text = " + ".join(GROUPS[key].words(int(value)))
        else:
            text = "AUTOMATIC" if (key, value) == ("print_sol", AUTOMATIC) else repr(value)
        self.parameters.set(key, text)
        self._given[key] = value
        # With these, the getter tells what applies in their place.
        if (key, value) == ("maxpivot", 0) or math.fabs(value) >= constants.Infinite:
            del self._given[key]

    def get(self, key: str, maximize: bool = False) -> float:
        if key in self._given:
            return self._given[key]
        text = self.parameters.get(key, maximize)
        if key in GROUPS:
            return GROUPS[key].number(text.replace("+", "|"))
        return AUTOMATIC if text == "AUTOMATIC" else float(text)

    def read(self, path: str, switches: str) -> None:
        before = {key: self.parameters.get(key) for key in self._given}
        self.parameters.read(path, switches)
        for key, text in before.items():
            if self.parameters.get(key) != text:
                del self._given[key]
