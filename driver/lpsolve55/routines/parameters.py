"""The settings of a solve."""

import warnings
from typing import Annotated, Any

from lpsolve import LpSolveWarning, PluginError
from lpsolve55 import constants, words
from lpsolve55.dispatch import routine
from lpsolve55.errors import RefusedError, error
from lpsolve55.problem import Problem
from lpsolve55.settings import GROUPS, NO_LOOP_LIMIT, Settings

NUMBERS = {
    int: "bb_depthlimit maxpivot print_sol",
    bool: "break_at_first debug obj_in_basis trace",
    float: "break_at_value break_numeric_accuracy epsb epsd epsel epsint epsperturb epspivot "
    "obj_bound scalelimit",
}
# What each level of set_epslevel multiplies the defaults by.
ROUNDING_KEYS, ROUNDING_FACTORS = ("epsel", "epsb", "epsd", "epspivot"), (1, 10, 100, 1000)
SEARCH_KEYS, SEARCH_FACTORS = ("epsint", "mip_gap_abs", "mip_gap_rel"), (1, 1, 10, 100)
NATIVE_FACTORIZATION = Settings().options().factorization


def _enter_pair(key: str, kind: type, hint: object) -> None:
    """The getter and the setter of a key."""

    def getter(lp: Problem) -> Any:
        return kind(lp.settings.get(key, lp.draft.maximize))

    def setter(lp: Problem, value: Any) -> None:
        lp.settings.set(key, int(value) if kind is bool else value)

    getter.__annotations__["return"] = setter.__annotations__["value"] = hint
    routine(f"is_{key}" if kind is bool else f"get_{key}")(getter)
    routine(f"set_{key}")(setter)


for _key, _group in GROUPS.items():
    _enter_pair(_key, int, Annotated[int, _group])
for _kind, _keys in NUMBERS.items():
    for _key in _keys.split():
        _enter_pair(_key, _kind, _kind)


def _has(lp: Problem, key: str, mask: int) -> bool:
    """Whether a setting is the mask, which may be zero, or shares a bit with it."""
    value = int(lp.settings.get(key))
    return value == mask or bool(value & mask)


@routine()
def is_anti_degen(lp: Problem, mask: Annotated[int, words.DEGENERACY_MODES]) -> bool:
    return _has(lp, "anti_degen", mask)


@routine()
def is_presolve(lp: Problem, mask: Annotated[int, words.PRESOLVE_MODES]) -> bool:
    return _has(lp, "presolve", mask)


@routine()
def is_piv_mode(lp: Problem, mask: Annotated[int, words.PIVOT_RULES]) -> bool:
    return int(lp.settings.get("pivoting")) & mask >= constants.PRICE_PRIMALFALLBACK


@routine()
def is_piv_rule(lp: Problem, rule: Annotated[int, words.PIVOT_RULES]) -> bool:
    return lp.settings.get("pivoting") % constants.PRICE_PRIMALFALLBACK == rule


@routine()
def is_scalemode(lp: Problem, mask: Annotated[int, words.SCALINGS]) -> bool:
    return bool(int(lp.settings.get("scaling")) & mask)


@routine()
def is_scaletype(lp: Problem, rule: Annotated[int, words.SCALINGS]) -> bool:
    return lp.settings.get("scaling") % constants.SCALE_QUADRATIC == rule


@routine()
def is_integerscaling(lp: Problem) -> bool:
    return is_scalemode(lp, constants.SCALE_INTEGERS)


@routine()
def set_presolve(lp: Problem, modes: Annotated[int, words.PRESOLVE_MODES], loops: int) -> None:
    lp.settings.set("presolve", modes)
    lp.settings.presolve_loops = loops if loops > 0 else NO_LOOP_LIMIT
    if modes and lp.settings.presolve_loops < NO_LOOP_LIMIT:
        message = "a limit on presolve's loops has no counterpart here, and is ignored"
        warnings.warn(message, LpSolveWarning, stacklevel=5)


@routine()
def get_presolveloops(lp: Problem) -> int:
    return lp.settings.presolve_loops


@routine()
def get_negrange(lp: Problem) -> float:
    return lp.settings.get("negrange")


@routine()
def set_preferdual(lp: Problem, is_dual: bool) -> None:
    methods = constants.SIMPLEX_DUAL_DUAL if is_dual else constants.SIMPLEX_PRIMAL_PRIMAL
    lp.settings.set("simplextype", methods)


@routine()
def get_timeout(lp: Problem) -> float:
    seconds = float(lp.settings.get("timeout"))
    return int(seconds) if seconds.is_integer() else seconds


@routine()
def set_timeout(lp: Problem, seconds: float) -> None:
    lp.settings.set("timeout", max(seconds, 0.0))


@routine()
def get_mip_gap(lp: Problem, is_absolute: bool) -> float:
    return lp.settings.get("mip_gap_abs" if is_absolute else "mip_gap_rel")


@routine()
def set_mip_gap(lp: Problem, is_absolute: bool, gap: float) -> None:
    lp.settings.set("mip_gap_abs" if is_absolute else "mip_gap_rel", gap)


@routine()
def set_epslevel(lp: Problem, level: Annotated[int, words.EPS_LEVELS]) -> bool:
    if level not in words.EPS_LEVELS.choices.values():
        raise RefusedError(f"there is no level {level}")
    defaults = Settings()
    for keys, factors in (ROUNDING_KEYS, ROUNDING_FACTORS), (SEARCH_KEYS, SEARCH_FACTORS):
        for key in keys:
            lp.settings.set(key, defaults.get(key) * factors[level])
    return True


@routine()
def get_solutionlimit(lp: Problem) -> int:
    return lp.settings.solution_number


@routine()
def set_solutionlimit(lp: Problem, number: int) -> None:
    if number < 1:
        raise error(f"set_solutionlimit: solutions count from 1, so there is no number {number}")
    lp.settings.solution_number = number


@routine()
def reset_params(lp: Problem) -> None:
    factorization = str(lp.settings.options().factorization)
    lp.settings = Settings()
    set_bfp(lp, factorization)


@routine("set_BFP")
def set_bfp(lp: Problem, name: str) -> bool:
    try:
        lp.settings.parameters.set_factorization(name or str(NATIVE_FACTORIZATION))
    except PluginError as cause:
        raise RefusedError(cause) from cause
    return True


@routine("has_BFP")
def has_bfp(lp: Problem) -> bool:
    return bool(lp.settings.options().factorization)


@routine("is_nativeBFP")
def is_native_bfp(lp: Problem) -> bool:
    return lp.settings.options().factorization == NATIVE_FACTORIZATION
