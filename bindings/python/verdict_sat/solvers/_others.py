"""The solvers that belong to no family."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NoReturn

from .. import _native
from ._backend import Backend, Literals
from ._features import Activities, Propagators
from ._minisat import MinisatFamily


class Unpropagating(Backend):
    """These say nothing when a clause is added, and cannot propagate without solving."""

    def propagate(self, assumptions: Literals = (), phase_saving: int = 0) -> NoReturn:
        self._lack("propagation by itself")

    def _added(self, holds: bool | None, no_return: bool) -> None:
        return None


class Lingeling(Unpropagating):
    """Stands in for Lingeling, which has no budgets."""

    _OFFERS = frozenset({"with_proof"})
    _FIRST_PHASE = True

    def solve_limited(self, assumptions: Literals = (), expect_interrupt: bool = False) -> NoReturn:
        self._lack("limited calls")

    def conf_budget(self, budget: int) -> NoReturn:
        self._lack("budgets")


class CryptoMinisat(Unpropagating):
    """Stands in for CryptoMiniSat, which has exclusive ors and a budget of time."""

    _seconds: float | None = None

    def add_xor_clause(self, lits: Literals, value: bool = True) -> None:
        if self._engine is not None:
            self._engine.add_xor_clause(lits, bool(value))

    def time_budget(self, budget: float) -> None:
        """Bounds the seconds of each later `solve_limited`. Zero or less lifts the bound."""
        self._seconds = budget if budget > 0 else None

    def get_core(self) -> list[int] | None:
        return super().get_core() or ([] if self.get_status() is False else None)

    def _solve_within_budgets(self, engine: _native.Solver, assumptions: Literals) -> bool | None:
        engine.conf_budget(self._budgets.get("conflicts", 0))
        self._lift_budgets()
        return engine.solve_limited(assumptions, timeout=self._seconds)


class Kissat404(Unpropagating):
    """Stands in for Kissat 4.0.4. Unlike that, it takes assumptions and further calls."""

    _FIRST_PHASE = True

    def dec_budget(self, budget: int) -> None:
        self._set_budget("decisions", budget)


class Ergo(MinisatFamily, Propagators, Activities):
    """Stands in for Ergo, which PySAT has only where a further package is installed."""

    _OFFERS = frozenset({"with_proof", "warm_start", "native_card"})

    def configure(self, parameters: Mapping[str, object]) -> None:
        """Has no effect: the settings are those of another engine."""

    def set_phases(self, literals: Literals = (), hard: bool = False) -> None:
        if (engine := self._engine) is not None:
            (engine.set_phases if hard else engine._suggest_phases)(literals)

    def apply_jw(self) -> NoReturn:
        """Is Ergo's own ordering of the variables."""
        raise NotImplementedError("Verdict has no Jeroslow-Wang scores")
