"""The program that runs GLPK's translator. It runs alone, since GLPK aborts on some errors.

    python mathprog_child.py FOLDER_OF_SWIGLPK REPLY_DESCRIPTOR

Requests come on stdin and replies go to the descriptor, both as pickles:

    the paths of the model and of its data     the problem, or None after an error
    the path of a solution, or None to end     whether the statements after `solve` all ran

What the model prints goes to stdout, and GLPK's own messages to stderr. No solver of GLPK's is
called. Its rows and columns count from 1.
"""

from __future__ import annotations

import array
import ctypes
import importlib
import os
import pickle
import resource
import signal
import sys
from typing import Any, BinaryIO


def _sort_output(_: int, text: bytes) -> bool:
    """GLPK gives a model's printing byte by byte, and a message whole. True means "handled"."""
    return len(text) > 1 and os.write(2, text) > 0


class Translator:
    def __init__(self, glpk: Any) -> None:
        self.glpk = glpk
        # swiglpk's own hook takes only whole characters of UTF-8.
        self._hook = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.c_char_p)(_sort_output)
        ctypes.CDLL(glpk._swiglpk.__file__).glp_term_hook(self._hook, None)
        self.workspace = glpk.glp_mpl_alloc_wksp()
        self.problem = glpk.glp_create_prob()

    def translate(self, model: str, data: str | None) -> dict[str, Any] | None:
        glpk, workspace = self.glpk, self.workspace
        if (
            glpk.glp_mpl_read_model(workspace, model, int(data is not None))
            or (data is not None and glpk.glp_mpl_read_data(workspace, data))
            or glpk.glp_mpl_generate(workspace, None)
        ):
            return None
        glpk.glp_mpl_build_prob(workspace, self.problem)
        return self._extract()

    def finish(self, solution: str) -> bool:
        glpk = self.glpk
        return not (
            glpk.glp_read_sol(self.problem, solution)
            or glpk.glp_mpl_postsolve(self.workspace, self.problem, glpk.GLP_SOL)
        )

    def close(self) -> None:
        """This completes the files that the model writes."""
        self.glpk.glp_mpl_free_wksp(self.workspace)

    def _extract(self) -> dict[str, Any]:
        glpk, problem = self.glpk, self.problem
        rows = range(1, glpk.glp_get_num_rows(problem) + 1)
        columns = range(1, glpk.glp_get_num_cols(problem) + 1)
        return {
            "maximize": glpk.glp_get_obj_dir(problem) == glpk.GLP_MAX,
            "objective_name": glpk.glp_get_obj_name(problem),
            "objective_constant": glpk.glp_get_obj_coef(problem, 0),
            "objective": [glpk.glp_get_obj_coef(problem, j) for j in columns],
            "row_names": [glpk.glp_get_row_name(problem, i) for i in rows],
            "row_lower": [glpk.glp_get_row_lb(problem, i) for i in rows],
            "row_upper": [glpk.glp_get_row_ub(problem, i) for i in rows],
            "column_names": [glpk.glp_get_col_name(problem, j) for j in columns],
            "column_lower": [glpk.glp_get_col_lb(problem, j) for j in columns],
            "column_upper": [glpk.glp_get_col_ub(problem, j) for j in columns],
            "integer": [glpk.glp_get_col_kind(problem, j) != glpk.GLP_CV for j in columns],
            "entries": self._extract_entries(rows, len(columns)),
        }

    def _extract_entries(self, rows: range, num_columns: int) -> tuple[object, ...]:
        """The length of each row, and then all their columns and all their values."""
        found = self.glpk.intArray(num_columns + 1), self.glpk.doubleArray(num_columns + 1)
        lengths = []
        entries: list[array.array[Any]] = [array.array("i"), array.array("d")]
        for row in rows:
            lengths.append(self.glpk.glp_get_mat_row(self.problem, row, *found))
            for source, target in zip(found, entries, strict=True):
                size = target.itemsize  # a copy of memory: a call for each entry is slow
                target.frombytes(ctypes.string_at(int(source.this) + size, lengths[-1] * size))
        return lengths, *entries


def _serve(translator: Translator, replies: BinaryIO) -> None:
    def reply(answer: object) -> None:
        pickle.dump(answer, replies)
        replies.flush()

    reply(translator.translate(*pickle.load(sys.stdin.buffer)))
    if solution := pickle.load(sys.stdin.buffer):
        reply(translator.finish(solution))
    translator.close()


def main(folder: str, descriptor: str) -> None:
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))  # a crash leaves no file behind
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # a search that Ctrl-C ends still has its report
    sys.path.append(folder)
    with open(int(descriptor), "wb") as replies:
        _serve(Translator(importlib.import_module("swiglpk.swiglpk")), replies)


if __name__ == "__main__":
    main(*sys.argv[1:])
