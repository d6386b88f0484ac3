"""The versions of CaDiCaL. They try true first, their phases always hold, and a budget is for one call."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, NoReturn

from .. import _native
from ._backend import Backend, Constraints, Literals
from ._features import Propagators


class CadicalFamily(Backend):
    _OFFERS = frozenset({"with_proof"})
    _FIRST_PHASE = True

    def dec_budget(self, budget: int) -> None:
        self._set_budget("decisions", budget)


class Cadical103(CadicalFamily):
    """Stands in for CaDiCaL 1.0.3."""

    def propagate(self, assumptions: Literals = (), phase_saving: int = 0) -> NoReturn:
        self._lack("propagation by itself")

    def set_phases(self, literals: Literals = ()) -> NoReturn:
        self._lack("phases")


class Configurable(CadicalFamily):
    """The later versions, which take settings and serve PySAT's `Processor`."""

    _processed: frozenset[int] = frozenset()

    def configure(self, parameters: Mapping[str, object]) -> None:
        """Takes `seed` and `phase`. The other settings are those of another engine, and are passed over."""
        if self._engine is not None and isinstance(seed := parameters.get("seed"), int):
            self._engine.set_seed(seed % 2**64)
        if self._engine is not None and "phase" in parameters:
            self._engine.set_first_phase(bool(parameters["phase"]))

    def process(
        self, rounds: int = 1, *passes: bool | Literals, freeze: Literals = (), **named_passes: bool
    ) -> tuple[int, list[list[int]]] | None:
        """Simplifies by the engine's own passes. Gives 20 for no model or else 0, and the clauses."""
        if self._engine is None:
            return None
        # `freeze` is also the last positional parameter.
        frozen = _native.literals([freeze, *(it for it in passes if isinstance(it, Iterable))][-1])
        for _ in range(max(rounds, 1)):
            clauses = self._engine._simplified(frozen)
        self._processed = frozenset(abs(literal) for clause in [*clauses, frozen] for literal in clause)
        return 20 if [] in clauses else 0, clauses

    def restore(self, model: Literals) -> list[int] | None:
        """Completes a model of the clauses that `process` has given."""
        kept = [literal for literal in _native.literals(model) if abs(literal) in self._processed]
        if self.solve(kept) is False:
            raise ValueError("this is no model of the processed clauses")
        return self.get_model()


class Cadical153(Configurable):
    """Stands in for CaDiCaL 1.5.3."""


class Cadical195(Configurable, Propagators):
    """Stands in for CaDiCaL 1.9.5."""

    _OFFERS = frozenset({"with_proof", "native_card"})


class Cadical300(Configurable, Propagators):
    """Stands in for CaDiCaL 3.0. No pool of variables needs synchronising: auxiliary ones take no number."""

    _OFFERS = Cadical195._OFFERS

    def __init__(
        self,
        bootstrap_with: Constraints | None = None,
        use_timer: bool = False,
        incr: bool = False,
        with_proof: bool = False,
        warm_start: bool = False,
        native_card: bool = False,
        sync_with: object = None,
    ) -> None:
        super().__init__(bootstrap_with, use_timer, incr, with_proof, warm_start, native_card)
        self.attach_vpool(sync_with)

    def attach_vpool(self, vpool: Any = None) -> None:  # noqa: ANN401
        """Names the `IDPool` of `sync_vars` and `sync_vpool`."""
        self._pool = vpool

    def sync_vars(self) -> None:
        """Declares every variable that the pool has handed out."""
        if self._engine is not None and self._pool is not None:
            for _ in range(self._engine.nof_vars(), self._pool.top):
                self._engine.new_variable()

    def sync_vpool(self) -> None:
        """Keeps the pool from handing out a variable that the solver has."""
        if self._engine is not None and self._pool is not None:
            self._pool.top = max(self._pool.top, self._engine.nof_vars())

    def flip_bits(
        self, assumptions: Literals = (), preferences: object = None, budget: int = 100000
    ) -> NoReturn:
        """Is CaDiCaL's own local search. `verdict_sat.Optimizer` finds the cheapest model."""
        raise NotImplementedError("Verdict has no flip_bits; verdict_sat.Optimizer finds the cheapest model")
