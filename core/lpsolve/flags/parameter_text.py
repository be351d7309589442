"""The keys of lp_solve's parameter files: from an option's value to a key's text, and back."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from typing import Any

from lpsolve import registry
from lpsolve.errors import OptionError
from lpsolve.files.messages import quoted
from lpsolve.files.numbers import INFINITE
from lpsolve.flags.request import DUALS
from lpsolve.flags.table import DEFAULTS, OPTIONS, assignments, value_of
from lpsolve.flags.table.row import Choice, Form, Option
from lpsolve.flags.values import combined, is_number, long_text, nearest, number_from

# In lp_solve's order. A key with a semicolon suits only one model or one run, so it is written
# as a comment.
LAYOUT = [
    "anti_degen",
    "basiscrash",
    "improve",
    "maxpivot",
    "negrange",
    "pivoting",
    "presolve",
    "presolveloops",
    "scalelimit",
    "scaling",
    "simplextype",
    ";obj_in_basis",
    "bb_depthlimit",
    "bb_floorfirst",
    "bb_rule",
    ";break_at_first",
    ";break_at_value",
    "mip_gap_abs",
    "mip_gap_rel",
    "epsint",
    "epsb",
    "epsd",
    "epsel",
    "epsperturb",
    "epspivot",
    "infinite",
    "break_numeric_accuracy",
    ";debug",
    ";obj_bound",
    ";print_sol",
    ";timeout",
    ";trace",
    ";verbose",
]
KEYS = tuple(key.lstrip(";") for key in LAYOUT)
# These tune parts of lp_solve that have no counterpart here. The keys have their usual values.
IDLE_KEYS = {"negrange": "-1e+06", "presolveloops": "2147483647", "infinite": "1e+30"}
IDLE_WORDS = [
    "PRICE_PARTIAL",
    "PRICE_AUTOPARTIAL",
    "PRESOLVE_AGGREGATE",
    "PRESOLVE_SPARSER",
    "SCALE_USERWEIGHT",
    "NODE_USERSELECT",
]
WANTS_DUALS = "PRESOLVE_SENSDUALS"  # lp_solve writes it for -S4; our presolve always keeps duals
EMPTY_WORDS = {
    "anti_degen": "ANTIDEGEN_NONE",
    "improve": "IMPROVE_NONE",
    "presolve": "PRESOLVE_NONE",
}
VERBOSITIES = ("NEUTRAL", "CRITICAL", "SEVERE", "IMPORTANT", "NORMAL", "DETAILED", "FULL")
TRUTHS = {"0": False, "FALSE": False, "1": True, "TRUE": True}
LUSOL_MAX_UPDATES, OTHER_MAX_UPDATES = 250, 42


def options_of(key: str) -> list[Option]:
    """The option of a key; or its rule, and then the rule's modes."""
    return [option for option in OPTIONS if option.key == key]


def text_of(key: str, values: Mapping[str, Any], maximize: bool) -> str:
    """What a key says for these values of the fields."""
    if key in IDLE_KEYS:
        return str(dict(values["idle_parameters"]).get(key, IDLE_KEYS[key]))
    options = options_of(key)
    option, value = options[0], value_of(options[0], values)
    if option.choices:
        return " + ".join(_words_of(options, values)) or EMPTY_WORDS[key]
    if key == "verbose":
        return str(VERBOSITIES[value])
    if key == "maxpivot" and value is None:
        is_lusol = "lusol" in str(values["factorization"]).lower()
        # When it is read, this key overrides the parameter, so the two must agree.
        of_lusol = values["parameters"].get("lusol.max_updates", LUSOL_MAX_UPDATES)
        return str(of_lusol if is_lusol else OTHER_MAX_UPDATES)
    if value is None:  # a value that is never reached, or a bound that never binds
        value = INFINITE if maximize == (key == "break_at_value") else -INFINITE
    if value == option.zero or option.form is Form.SWITCH:
        return "1" if value is True else "0"
    return long_text(option, value)


def choice_of(option: Option, value: Any) -> Choice | None:
    """The choice that a value stands for, under any of its plugin's names."""
    names = [value]
    if option.form is Form.PLUGINS:
        for plugin in registry.installed(registry.Kind.PRESOLVE):
            if plugin.name == value:
                names += plugin.aliases
    return next((choice for choice in option.choices if choice.value in names), None)


def _words_of(options: list[Option], values: Mapping[str, Any]) -> list[str]:
    words: list[str] = []
    implied: list[str] = []  # modes that the rule's own words include
    for option in options:
        value = value_of(option, values)
        if option.form is Form.MODES:
            words += [c.word for c in option.choices if c.value in value or c.word in implied]
        elif option.form is Form.PLUGINS:
            chosen = [choice_of(option, name) for name in value]
            words += [choice.word for choice in option.choices if choice in chosen]
            words += [WANTS_DUALS] * (values["detail"] >= DUALS)
        else:
            choice = choice_of(option, value)
            if choice is None or not choice.word:
                choice = choice_of(option, value_of(option, DEFAULTS))
            assert choice is not None
            word, *implied = choice.word.split(" + ")
            words.append(word)
    return [word for word in words if word]


def values_of(key: str, text: str, warn: Callable[[str], None]) -> dict[str, Any]:
    """The fields that one line sets. Raises `OptionError`."""
    options = options_of(key)
    option = options[0]
    words = [word.strip().upper() for word in text.replace("|", "+").split("+") if word.strip()]
    if option.choices:
        return _values_of_words(options, words, warn)
    if option.form is Form.SWITCH:
        if text.upper() not in TRUTHS:
            raise OptionError(f"{key} must be 0 or 1, not {quoted(text)}")
        return {option.field: TRUTHS[text.upper()]}
    if key == "verbose" and words and not is_number(text):
        _refuse_unknown(key, words, list(VERBOSITIES))
        return {option.field: max(map(VERBOSITIES.index, words))}
    value = number_from(option, text, key)
    if key in ("break_at_value", "obj_bound") and math.fabs(value) >= INFINITE:
        value = None
    return {option.field: value}


def _values_of_words(
    options: list[Option], words: list[str], warn: Callable[[str], None]
) -> dict[str, Any]:
    key = options[0].key
    known = [w for option in options for c in option.choices for w in c.word.split(" + ") if w]
    if "1" in known:
        words = [str(int(TRUTHS[word])) if word in TRUTHS else word for word in words]
    prefixes = {word.partition("_")[0] for word in known}
    silent = [word for word in (EMPTY_WORDS.get(key, ""), WANTS_DUALS) if word]
    idle = [word for word in (*IDLE_WORDS, *silent) if word.partition("_")[0] in prefixes]
    _refuse_unknown(key, words, known + idle)
    for word in words:
        if word in IDLE_WORDS:
            warn(f"{word} has no counterpart here, and is ignored")
    left = set(words)
    values: dict[str, Any] = {}
    for option in options:
        named = [c for c in option.choices if c.word and left.issuperset(c.word.split(" + "))]
        if option.form is Form.MODES:
            values[option.field] = combined(option, (choice.value for choice in named))
        elif option.form is Form.PLUGINS:
            values[option.field] = tuple(choice.value for choice in named)
        else:
            if len({choice.word.split(" + ")[0] for choice in named}) > 1:
                raise OptionError(f"{key} cannot be both {named[0].word} and {named[-1].word}")
            # With no word for it, a rule is lp_solve's constant 0, which is the first choice.
            choice = named[-1] if named else option.choices[0]
            left.difference_update(choice.word.split(" + "))
            values |= assignments(option, choice.value)
    return values


def _refuse_unknown(key: str, words: list[str], known: list[str]) -> None:
    for word in words:
        if word not in known:
            hint = nearest(word, known) or f"; it takes words such as {known[1]}"
            raise OptionError(f"{key} cannot be {quoted(word)}{hint}")
