"""The base class of user propagators."""

from __future__ import annotations

from collections.abc import Iterable


class Propagator:
    """A constraint that takes part in search without being written out as clauses.

    The methods are those of PySAT's `Propagator`, and any object that has them will do. It follows the
    observed variables as a stack of levels, and each call of the solver starts and ends at level 0.
    """

    def on_assignment(self, lit: int, fixed: bool = False) -> None:
        """A literal has become true. If it is `fixed`, no backtracking undoes it."""

    def on_new_level(self) -> None:
        """A level opens."""

    def on_backtrack(self, to: int) -> None:
        """All levels above this one are undone."""

    def check_model(self, model: list[int]) -> bool:
        """Whether the constraint holds under these observed literals. If not, `add_clause` must say why."""
        return True

    def decide(self) -> int:
        """The observed literal to decide next, or 0 to leave that to the solver."""
        return 0

    def propagate(self) -> Iterable[int]:
        """Observed literals that the constraint implies now. A false one is a conflict."""
        return ()

    def provide_reason(self, lit: int) -> Iterable[int]:
        """A clause with such a literal, whose other literals were false when it was implied."""
        raise NotImplementedError("a propagator that implies literals must give their reasons")

    def add_clause(self) -> Iterable[int]:
        """The next clause to add, or nothing. To give the empty clause, also define `has_clause`."""
        return ()
