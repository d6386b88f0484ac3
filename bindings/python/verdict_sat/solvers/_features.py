"""The calls that solvers of several families share."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import SupportsIndex

from .._solver import weighted
from ._backend import Backend, Constraints, Literals


class Bounds(Backend):
    """At-most constraints, which become clauses whose auxiliary variables take no number."""

    def supports_atmost(self) -> bool | None:
        return True

    def add_atmost(
        self, lits: Literals, k: int, weights: Literals = (), no_return: bool = True
    ) -> bool | None:
        if not self.supports_atmost():
            self._lack("at-most constraints before activate_atmost")
        if self._engine is None:
            return None
        return self._added(self._engine.add_linear(weighted(lits, weights), "<=", k, False), no_return)


class Activities(Backend):
    """The order of decisions."""

    def set_activities(self, activities: Mapping[int, float] | None = None) -> None:
        """Replaces the order of decisions: these variables come first, the most active in front."""
        if self._engine is not None:
            self._engine.set_activities(dict(activities or {}))

    def get_activities(self, variables: Iterable[int] = ()) -> dict[int, float] | None:
        """The VSIDS score of each of these variables."""
        return None if self._engine is None else self._engine.get_activities(variables)


class Propagators(Bounds):
    """User propagators, as `verdict_sat.Solver` has them, and at-most constraints once they are asked for."""

    def __init__(
        self,
        bootstrap_with: Constraints | None = None,
        use_timer: bool = False,
        incr: bool = False,
        with_proof: bool = False,
        warm_start: bool = False,
        native_card: bool = False,
    ) -> None:
        options = {
            "incr": incr,
            "with_proof": with_proof,
            "warm_start": warm_start,
            "native_card": native_card,
        }
        self._start(bootstrap_with, use_timer, **options)

    def activate_atmost(self) -> None:
        """Makes `add_atmost` work. Unlike in PySAT, a propagator may be connected beside it."""
        self._takes_bounds = True

    def supports_atmost(self) -> bool | None:
        return self._takes_bounds and self._engine is not None or None

    def connect_propagator(self, propagator: object) -> None:
        """Has a propagator take part in later calls."""
        if self._engine is not None:
            self._engine.connect_propagator(propagator)

    def disconnect_propagator(self) -> None:
        """Ends that, and observes no variable any more."""
        if self._engine is not None:
            self._engine.disconnect_propagator()

    def enable_propagator(self) -> None:
        """Has the propagator follow the search."""
        if self._engine is not None:
            self._engine.enable_propagator()

    def disable_propagator(self) -> None:
        """Has it only check models."""
        if self._engine is not None:
            self._engine.disable_propagator()

    def propagator_active(self) -> bool | None:
        """Whether it follows the search."""
        return None if self._engine is None else self._engine.propagator_active()

    def observe(self, var: SupportsIndex) -> None:
        """Shows the propagator a variable."""
        if self._engine is not None:
            self._engine.observe(var)

    def ignore(self, var: SupportsIndex) -> None:
        """Stops showing it a variable."""
        if self._engine is not None:
            self._engine.ignore(var)

    def reset_observed(self) -> None:
        """Stops showing it any."""
        if self._engine is not None:
            self._engine.reset_observed()

    def is_decision(self, lit: SupportsIndex) -> bool | None:
        """During a call, whether an observed variable has its value from a decision."""
        return None if self._engine is None else self._engine.is_decision(lit)
