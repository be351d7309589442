"""What the compiled loops of a search ask of the stage that runs them."""

from __future__ import annotations

from typing import TYPE_CHECKING, Protocol

if TYPE_CHECKING:
    from lpsolve.model import Floats, Model


class Host(Protocol):
    has_rejected: bool  # whether a constraint handler turned down the last candidate's choices

    def submit(self, x: Floats) -> bool:
        """Offer a candidate. True if it gave a new incumbent."""

    def verify_node(self) -> float:
        """Offer the LP's solution. Returns the bound that would prove it the best in the node."""

    def add_broken_rows(self) -> bool:
        """Whether the LP's solution broke rows of constraint handlers, which the LP now has."""

    def column_to_split(self) -> int | None:
        """After a rejection: an integer column that a handler watches, and that is not fixed.

        -1 if the handlers' choices are all made; None if they also watch sets or holes.
        """

    def column_to_vary(self) -> int | None:
        """After a solution: a column in which others must differ, and that is not fixed.

        -1 if there is none; None if any other choice makes a different solution.
        """

    def add_rows_against(self, ray: Floats) -> bool:
        """Whether rows of constraint handlers block the ray, which the LP now has."""

    def solve_carefully(self) -> None:
        """Raise the node's bound by an LP that is built afresh."""

    def settle_leaf(self) -> bool:
        """Whether the LP of the first model decides this node, which has no choice left."""

    def separate_at_node(self) -> bool:
        """Whether a round of cuts has changed the LP."""

    def run_heuristics_at_node(self) -> None: ...

    def trace_node(self, branching: list[tuple[int, float]]) -> None: ...

    def solve_subproblem(self, lower: Floats, upper: Floats, node_limit: int, budget: int) -> bool:
        """Search within these bounds, and offer the best find. True if that search finished."""

    def solve_variant(self, model: Model, node_limit: int, budget: int) -> bool:
        """The same for any model with these columns."""

    def solutions(self) -> list[Floats]:
        """The best that have been verified, best first."""

    def find_ray(self) -> Floats:
        """That of the unbounded LP."""

    def rule_out_ray(self, ray: Floats) -> bool:
        """Whether the present node has no solution.

        If it has one, the problem is unbounded, or a constraint handler gives rows against the ray.
        """
