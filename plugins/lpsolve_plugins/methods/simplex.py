"""The default method. Its loops are in the core, because the tree search runs on them too."""

from __future__ import annotations

from lpsolve import Model
from lpsolve.interfaces.method import LpMethod, MethodContext, Solution


class Simplex(LpMethod):
    def solve(self, model: Model, context: MethodContext) -> Solution:
        return context.simplex(model, context.basis)
