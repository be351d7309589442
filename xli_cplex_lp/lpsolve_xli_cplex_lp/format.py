"""xli_CPLEX."""

from __future__ import annotations

from collections.abc import Iterable

from lpsolve.files.switches import switches
from lpsolve.interfaces.format import Format, FormatContext, Source
from lpsolve.model import Model


class CplexLpFormat(Format):
    holds_indicators = holds_row_marks = True

    def read(self, source: Source, context: FormatContext) -> Model:
        from lpsolve_xli_cplex_lp.helpers import fold_helper_columns
        from lpsolve_xli_cplex_lp.reader import Reader

        reader = Reader(source, context, _allows_constant(context))
        return fold_helper_columns(reader.read(), source.data)

    def write(self, model: Model, context: FormatContext) -> Iterable[str]:
        from lpsolve_xli_cplex_lp.writer import write_model

        return write_model(model, context, _allows_constant(context))


def _allows_constant(context: FormatContext) -> bool:
    given = switches(context, "xli_CPLEX", "-objconst", "-noobjconst")
    return not given or given[-1] == "-objconst"
