"""What the flags of a command line mean, taken in their order."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from lpsolve.errors import OptionError
from lpsolve.files.messages import quoted
from lpsolve.flags.plugin_settings import PluginSettings
from lpsolve.flags.table import DEFAULTS, OPTIONS, assignments
from lpsolve.flags.table.presolve import SCALE_CHANGE_OF_FLAGS
from lpsolve.flags.table.row import Form, Option
from lpsolve.flags.values import choice_from, combined, modes_from, number_from
from lpsolve.options import Degeneracy


class Arguments:
    """What a command line sets, to be laid over the defaults, --fast or a parameter file."""

    def __init__(self, files: Sequence[str] = ()) -> None:
        self.values: dict[str, Any] = {"files": tuple(files)} if files else {}  # by field
        self.flag_of_field: dict[str, str] = {}
        # These add to what lies beneath, where all other values replace it.
        self.added_passes: list[str] = []
        self.added_degeneracy = Degeneracy(0)
        self.plugin_settings = PluginSettings()

    def take(self, option: Option, given: Any, flag: str) -> None:
        """Take one use of an option. `flag` is how the user spelled it."""
        self.flag_of_field[option.field] = flag
        if option.choices and not flag.startswith("--"):
            self._take_classic_choice(option, given, flag)
            return
        match option.form:
            case Form.SWITCH:
                self._set(option, not DEFAULTS[option.field])
            case Form.NUMBER | Form.WHOLE:
                self._set(option, number_from(option, given, flag))
            case Form.LEVEL:
                self._set(option, _level_from(option, given, flag))
            case Form.TEXT | Form.PAIR:
                self._set(option, given)
            case Form.TEXTS:
                self._extend(option, given)
            case Form.MODES:
                self._set(option, modes_from(option, given, flag))
            case Form.PLUGINS if given.lower() == "none":
                self._set(option, ())
                self.added_passes.clear()
            case Form.PLUGINS:
                self.added_passes += [choice_from(option, name, flag) for name in given.split(",")]
            case Form.SETTINGS:
                self.plugin_settings.assign(*_assignment_from(option, given, flag))
            case Form.NAMES:
                self.plugin_settings.switch(option.field, choice_from(option, given, flag))
            case _:
                self._set(option, choice_from(option, given, flag))

    def _take_classic_choice(self, option: Option, names: str, flag: str) -> None:
        """lp_solve's own flags name modes and passes one at a time, so they add up."""
        if flag == "-degen":
            self.added_degeneracy = Degeneracy.PERTURB
            return
        # As in lp_solve, any flag of a family such as -piv drops the family's default modes.
        for modes in OPTIONS:
            if modes.form is Form.MODES and modes.key == option.key:
                self.values.setdefault(modes.field, combined(modes))
        if option.form is Form.MODES:
            self._set(option, self.values[option.field] | modes_from(option, names, flag))
        elif option.form is Form.PLUGINS:
            self._extend(option, *names.split(","))
        else:
            self._set(option, choice_from(option, names, flag))
        if option.field == "scaling" and self.values["scaling"] != "none":
            limit = self.values.get("scale_limit", DEFAULTS["scale_limit"])
            self.values["scale_limit"] = limit + SCALE_CHANGE_OF_FLAGS * limit.is_integer()

    def _extend(self, option: Option, *items: str) -> None:
        self._set(option, (*self.values.get(option.field, ()), *items))

    def _set(self, option: Option, value: Any) -> None:
        self.values |= assignments(option, value)


def _level_from(option: Option, text: str, flag: str) -> int:
    """lp_solve takes any level beyond the highest, so -S9 is -S7."""
    highest = {"detail": "7", "verbosity": "6"}[option.field]
    is_beyond = text.isdecimal() and float(text) > float(highest)
    level: int = number_from(option, highest if is_beyond else text, flag)
    return level


def _assignment_from(option: Option, text: str, flag: str) -> tuple[str, str]:
    name, equals, value = (part.strip() for part in text.partition("="))
    if not (name and equals):
        raise OptionError(f"{flag} takes {option.metavar}, not {quoted(text)}")
    return name, value
