"""MiniSat and its descendants.

They try false first, and tell of a contradiction as soon as a clause is added. A budget is for all later
calls of `solve_limited` together, until it is set again or `solve` lifts it.
"""

from __future__ import annotations

from collections.abc import Mapping

from .. import _native
from ._backend import Backend, Constraints, Literals
from ._features import Activities, Bounds, Propagators


class MinisatFamily(Backend):
    _OFFERS = frozenset({"warm_start"})
    _SAVES_OVER_PHASES = True
    _NO_VARIABLE = -1

    def prop_budget(self, budget: int) -> None:
        self._set_budget("propagations", budget)

    def interrupt(self) -> None:
        if self._engine is not None:
            self._engine.interrupt()

    def clear_interrupt(self) -> None:
        if self._engine is not None:
            self._engine.clear_interrupt()

    def _added(self, holds: bool | None, no_return: bool) -> bool | None:
        if not holds:
            self.status = False
        return None if no_return else holds

    def _set_budget(self, kind: str, budget: int) -> None:
        """Keeps the count at which the budget ends. Lifting one budget lifts both."""
        if budget <= 0:
            self._lift_budgets()
        elif self._engine is not None:
            self._budgets[kind] = self._engine.accum_stats()[kind] + budget

    def _solve_within_budgets(self, engine: _native.Solver, assumptions: Literals) -> bool | None:
        spent = engine.accum_stats() if self._budgets else {}
        left = {kind: end - spent[kind] for kind, end in self._budgets.items()}
        if left and min(left.values()) <= 0:
            return None if engine.append_formula((), False) else engine.solve(assumptions)
        engine.conf_budget(left.get("conflicts", 0))
        engine.prop_budget(left.get("propagations", 0))
        return engine.solve_limited(assumptions)


class Minisat22(MinisatFamily, Activities):
    """Stands in for MiniSat 2.2."""


class MinisatGH(MinisatFamily, Activities):
    """Stands in for MiniSat from GitHub, whose phases always hold."""

    _SAVES_OVER_PHASES = False


class MinisatEP(MinisatFamily, Propagators, Activities):
    """Stands in for MiniSat with user propagators."""

    _OFFERS = frozenset({"warm_start", "native_card"})
    _SAVES_OVER_PHASES = False


class Minicard(MinisatFamily, Bounds, Activities):
    """Stands in for Minicard, which has at-most constraints."""


class Glucose3(MinisatFamily, Activities):
    """Stands in for Glucose 3."""

    _OFFERS = frozenset({"incr", "with_proof", "warm_start"})


class Glucose4(MinisatFamily, Activities):
    """Stands in for Glucose 4.1."""

    _OFFERS = Glucose3._OFFERS


class Glucose42(MinisatFamily, Activities):
    """Stands in for Glucose 4.2.1. Of its settings for random choices, only the seed has an effect."""

    _OFFERS = Glucose3._OFFERS

    def configure(self, parameters: Mapping[str, object]) -> None:
        """Takes `rnd-seed`, and passes over the other settings."""
        if isinstance(seed := parameters.get("rnd-seed"), int | float):
            self.set_rnd_seed(seed)

    def set_rnd_seed(self, seed: float) -> None:
        """Sets the seed of later random choices."""
        if self._engine is not None:
            self._engine.set_seed(int(seed) % 2**64)

    def set_rnd_freq(self, freq: float) -> None:
        """Has no effect: the engine has its own schedule of random decisions."""

    def set_rnd_pol(self, to_enable: bool) -> None:
        """Has no effect."""

    def set_rnd_init_act(self, to_enable: bool) -> None:
        """Has no effect."""

    def set_rnd_first_descent(self, to_enable: bool) -> None:
        """Has no effect."""


class Gluecard3(MinisatFamily, Bounds, Activities):
    """Stands in for Glucose 3 with at-most constraints."""

    _OFFERS = Glucose3._OFFERS


class Gluecard4(MinisatFamily, Bounds, Activities):
    """Stands in for Glucose 4 with at-most constraints."""

    _OFFERS = Glucose3._OFFERS


class Maplesat(MinisatFamily):
    """Stands in for MapleCOMSPS_LRB."""

    _OFFERS = frozenset({"with_proof", "warm_start"})


class MapleCM(MinisatFamily):
    """Stands in for MapleCM."""

    _OFFERS = Maplesat._OFFERS


class MapleChrono(MinisatFamily):
    """Stands in for MapleLCMDistChronoBT."""

    _OFFERS = frozenset({"with_proof"})


class Mergesat3(MinisatFamily):
    """Stands in for MergeSat 3."""

    _OFFERS = frozenset()

    def __init__(self, bootstrap_with: Constraints | None = None, use_timer: bool = False) -> None:
        self._start(bootstrap_with, use_timer)
