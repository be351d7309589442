"""xli_Xpress, and its writer."""

from __future__ import annotations

import math
from collections.abc import Iterator

from lpsolve.errors import ModelError
from lpsolve.files.messages import quoted
from lpsolve.files.names import NameRules, comment_text
from lpsolve.files.numbers import spell, spell_signed
from lpsolve.files.switches import switches
from lpsolve.interfaces.format import Format, FormatContext, Source
from lpsolve.model import Model
from lpsolve_plugins.xli.algebra_writer import AlgebraWriter, wrapped
from lpsolve_plugins.xli.xpress_reader import INFINITY, KEYWORD, SENSE, SYMBOLS, XpressReader

NAMES = NameRules(
    "the Xpress LP format",
    first=rf"(?![.,/])[A-Za-z{SYMBOLS}]",
    rest=rf"[A-Za-z0-9{SYMBOLS}]",
    # Two names in a list must not make a heading.
    reserved=rf"{SENSE}|{KEYWORD}|{INFINITY}|partial|free",
)


class XpressFormat(Format):
    def read(self, source: Source, context: FormatContext) -> Model:
        return XpressReader(source, context).read(_allows_constant(context, by_default=True))

    def write(self, model: Model, context: FormatContext) -> Iterator[str]:
        return _Writer(model, context, NAMES).pieces(_allows_constant(context, by_default=False))


def _allows_constant(context: FormatContext, by_default: bool) -> bool:
    given = switches(context, "xli_Xpress", "-objconst", "-noobjconst")
    return given[-1] == "-objconst" if given else by_default


class _Writer(AlgebraWriter):
    def pieces(self, allows_constant: bool) -> Iterator[str]:
        model = self.model
        self.refuse_sets(above_order=2)
        terms, sections = self.objective_terms(), self._column_sections()
        constant = model.objective_constant
        if constant and allows_constant:
            terms.insert(0, spell_signed(constant))
        elif constant:
            (name,) = self.new_names(["objconst_term"], "column")
            terms.append(f"+{name}")
            sections["Bounds"].append(_bound(name, constant, constant))
        if model.name:
            yield f"\\Problem name: {comment_text(model.name)}\n"
        yield "Maximize\n" if model.maximize else "Minimize\n"
        yield wrapped([f"{self.objective_name()}:", *terms])
        yield "Subject To\n"
        yield from self.one_sided_rows(":")
        yield from self._sets()
        for heading, entries in sections.items():
            if entries:
                yield "\n ".join([heading, *entries]) + "\n"
        yield "End\n"

    def _sets(self) -> Iterator[str]:
        """The format has no priorities, so the sets stand in their order."""
        sets = sorted((sos for sos in self.model.sos if sos.columns), key=lambda sos: sos.priority)
        names = self.new_names([sos.name or "SOS" for sos in sets], "set", quietly=False)
        for name, sos in zip(names, sets, strict=True):
            count = len(sos.columns)
            weights = sos.weights if len(set(sos.weights)) == count else range(1, count + 1)
            yield wrapped([f"{name}:", *self.terms(sos.columns, weights), f"= S{sos.order}"])

    def _column_sections(self) -> dict[str, list[str]]:
        headings = ("Bounds", "Generals", "Binaries", "Semi-continuous", "s.i.")
        sections: dict[str, list[str]] = {heading: [] for heading in headings}
        for index, (name, lower, upper, is_integer) in enumerate(self.column_states()):
            # Where the bounds hold zero and less, being semi-continuous adds nothing.
            if self.model.semicontinuous[index] and not lower < 0 <= upper:
                if not 0 <= lower <= upper:
                    what = f"the negative or crossed bounds of the semi-continuous {quoted(name)}"
                    raise ModelError(f"{NAMES.format} cannot hold {what}")
                section = sections["s.i." if is_integer else "Semi-continuous"]
                section.append(f"{name} >= {spell(lower)}")
                lower = 0  # in Bounds, the threshold would cut off the zero
            elif is_integer and (lower, upper) == (0, 1):
                sections["Binaries"].append(name)
                continue
            elif is_integer:
                sections["Generals"].append(name)
            if (lower, upper) != (0, math.inf):
                sections["Bounds"].append(_bound(name, lower, upper))
        return sections


def _bound(name: str, lower: float, upper: float) -> str:
    if (lower, upper) == (-math.inf, math.inf):
        return f"{name} free"
    if lower == upper:
        return f"{name} = {spell(upper)}"
    left = "-inf" if lower == -math.inf else spell(lower)
    return f"{left} <= {name}" + f" <= {spell(upper)}" * (upper < math.inf)
