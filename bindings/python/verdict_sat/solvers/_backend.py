"""What all of PySAT's solvers do alike, and the optional calls as they are where a solver lacks them.

A deleted solver has no engine, and answers every call with `None`.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from time import process_time
from typing import TYPE_CHECKING, Any, ClassVar, NoReturn, SupportsIndex

from .. import _native

if TYPE_CHECKING:
    from typing_extensions import Self

Literals = Iterable[SupportsIndex]
# Clauses, among which a pair of literals and a bound may stand where the solver takes those.
Constraints = Iterable[Any]
LISTS = (list, tuple)


class Backend:
    """One solver. Its subclasses say how it differs from MiniSat."""

    # The keywords of the constructor that may be true.
    _OFFERS: ClassVar[frozenset[str]] = frozenset()
    _FIRST_PHASE: ClassVar[bool] = False
    # Whether search may overwrite the phases of `set_phases`.
    _SAVES_OVER_PHASES: ClassVar[bool] = False
    # What `nof_vars` gives for no variable.
    _NO_VARIABLE: ClassVar[int] = 0

    _engine: _native.Solver | None = None
    status: bool | None
    use_timer: bool

    def __init__(
        self,
        bootstrap_with: Constraints | None = None,
        use_timer: bool = False,
        incr: bool = False,
        with_proof: bool = False,
        warm_start: bool = False,
    ) -> None:
        self._start(bootstrap_with, use_timer, incr=incr, with_proof=with_proof, warm_start=warm_start)

    def new(self, bootstrap_with: Constraints | None = None, use_timer: bool = False, **options: Any) -> None:  # noqa: ANN401
        """Starts afresh after `delete`. It does nothing to a solver that is in use."""
        if self._engine is None:
            type(self).__init__(self, bootstrap_with, use_timer, **options)

    def delete(self) -> None:
        """Frees the solver's memory."""
        if self._engine is not None:
            self._engine.delete()
            self._engine = None

    def add_clause(self, clause: Literals, no_return: bool = True) -> bool | None:
        """Adds a clause. With `no_return=False`, says whether the solver has yet to see a contradiction."""
        if (engine := self._engine) is None:
            return None
        holds = engine.add_clause(clause, False)
        return None if holds and no_return else self._added(holds, no_return)

    def append_formula(self, formula: Constraints, no_return: bool = True) -> bool | None:
        """Adds each constraint of a list, or of one of PySAT's formulas."""
        if (engine := self._engine) is None:
            return None
        bounds = getattr(formula, "atmosts", ())
        if bounds and not self.supports_atmost():
            self._lack("at-most constraints")
        clauses = getattr(formula, "clauses", formula) if hasattr(formula, "atmosts") else formula
        if self.supports_atmost() is not False and not bounds:
            clauses = list(clauses)
            if bounds := [*filter(is_bound, clauses)]:
                clauses = [it for it in clauses if not is_bound(it)]
        holds = engine.append_formula(clauses, False)
        for literals, bound, *weights in bounds:
            holds = self.add_atmost(literals, bound, weights[0] if weights else (), False)
        is_empty = not bounds and isinstance(clauses, LISTS) and not clauses
        return self._added(holds, no_return or is_empty)

    def solve(self, assumptions: Literals = ()) -> bool | None:
        """Whether the constraints can be true together with the assumptions."""
        if (engine := self._engine) is None:
            return None
        start = self.use_timer and process_time()
        self.status = None
        self.status = status = engine.solve(assumptions)
        if self.use_timer:
            self._stop_timer(start)
        if self._budgets:
            self._lift_budgets()
        return status

    def solve_limited(self, assumptions: Literals = (), expect_interrupt: bool = False) -> bool | None:
        """As `solve`, but gives `None` at a budget or after `interrupt`."""
        if (engine := self._engine) is None:
            return None
        start = self.use_timer and process_time()
        self.status = None
        self.status = self._solve_within_budgets(engine, assumptions)
        if self.use_timer:
            self._stop_timer(start)
        return self.status

    def conf_budget(self, budget: int) -> None:
        """Bounds the conflicts of `solve_limited`. Zero or less lifts the bound."""
        self._set_budget("conflicts", budget)

    def propagate(self, assumptions: Literals = (), phase_saving: int = 0) -> tuple[bool, list[int]] | None:
        """Whether unit propagation of the assumptions meets no conflict, and what it makes true."""
        if (engine := self._engine) is None:
            return None
        holds, literals = engine.propagate(assumptions)
        if phase_saving:
            engine._suggest_phases(literals)
        return holds, literals

    def set_phases(self, literals: Literals = ()) -> None:
        """Has decisions make these literals true."""
        if (engine := self._engine) is not None:
            (engine._suggest_phases if self._SAVES_OVER_PHASES else engine.set_phases)(literals)

    def start_mode(self, warm: bool = False) -> None:
        """Changes nothing where it is offered, since a call always goes on from the last model."""
        self._require("warm_start")

    def get_status(self) -> bool | None:
        """What the last call returned."""
        return None if self._engine is None else self.status

    def get_model(self) -> list[int] | None:
        """The true literal of each variable in order, if the last call found a model."""
        return self._engine.get_model() if self.status and self._engine is not None else None

    def get_core(self) -> list[int] | None:
        """Assumptions of the last call that cannot be true together, if it has failed because of any."""
        return None if self._engine is None else self._engine.get_core()

    def get_proof(self) -> list[str] | None:
        """The lines of a DRUP proof against the clauses and the core, of a solver made `with_proof`."""
        self._require("with_proof")
        if self._engine is None or not self._keeps_proof:
            return None
        return self._engine._last_proof() or []

    def enum_models(self, assumptions: Literals = (), projection: Literals = ()) -> Iterator[list[int]]:
        """Yields each model, or each part of one over `projection`, and adds a clause against it."""
        assumed, shown = _native.literals(assumptions), _native.literals(projection)
        if self._engine is not None and not all(
            0 < variable <= self._engine.nof_vars() for variable in shown
        ):
            raise ValueError("a projection takes variables that the solver has, as positive numbers")
        while self.solve(assumed):
            model = self.get_model() or []
            if shown:
                model = [model[variable - 1] for variable in dict.fromkeys(shown)]
            self.add_clause([-literal for literal in model])
            yield model

    def nof_vars(self) -> int | None:
        """The highest variable so far."""
        return None if self._engine is None else self._engine.nof_vars() or self._NO_VARIABLE

    def nof_clauses(self) -> int | None:
        """The clauses of two or more literals that the solver holds now."""
        return None if self._engine is None else self._engine._held_clauses()

    def accum_stats(self) -> dict[str, int] | None:
        """The restarts, conflicts, decisions and propagations of all calls."""
        return None if self._engine is None else self._engine.accum_stats()

    def time(self) -> float | None:
        """The processor time of the last call, under `use_timer`."""
        return None if self._engine is None else self.call_time

    def time_accum(self) -> float | None:
        """The same for all calls."""
        return None if self._engine is None else self.accu_time

    def supports_atmost(self) -> bool | None:
        """Whether `add_atmost` works."""
        return False

    def add_atmost(
        self, lits: Literals, k: int, weights: Literals = (), no_return: bool = True
    ) -> bool | None:
        """Requires that at most `k` of the literals are true, or that their `weights` add up to no more."""
        self._lack("at-most constraints")

    def add_xor_clause(self, lits: Literals, value: bool = True) -> None:
        """Requires the exclusive or of the literals to have this value."""
        self._lack("exclusive ors")

    def prop_budget(self, budget: int) -> None:
        """Bounds the propagations of `solve_limited`."""
        self._lack("budget of propagations")

    def dec_budget(self, budget: int) -> None:
        """Bounds the decisions of `solve_limited`."""
        self._lack("budget of decisions")

    def interrupt(self) -> None:
        """Ends `solve_limited` from another thread, and every later one until `clear_interrupt`."""
        self._lack("interrupts")

    def clear_interrupt(self) -> None:
        """Lets `solve_limited` run again."""
        self._lack("interrupts")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, exc_type: object, exc_value: object, traceback: object) -> None:
        self.delete()

    def _start(self, constraints: Constraints | None, use_timer: bool, **options: bool) -> None:
        for keyword, is_wanted in options.items():
            if is_wanted:
                self._require(keyword)
        if options.get("incr") and options.get("with_proof"):
            raise AssertionError("incr and with_proof exclude each other")
        self.status = None
        self.use_timer, self.call_time, self.accu_time = use_timer, 0.0, 0.0
        self._budgets: dict[str, int] = {}
        self._keeps_proof = options.get("with_proof", False)
        self._takes_bounds = options.get("native_card", False)
        self._engine = _native.Solver()
        if self._keeps_proof:
            self._engine._keep_proof(is_drup=True)
        self._engine.set_first_phase(self._FIRST_PHASE)
        if constraints is not None:
            self.append_formula(constraints)

    def _added(self, holds: bool | None, no_return: bool) -> bool | None:
        """What adding a constraint returns. Only the MiniSat family tells of a contradiction."""
        return None if no_return else True

    def _set_budget(self, kind: str, budget: int) -> None:
        if budget > 0:
            self._budgets[kind] = budget
        else:
            self._budgets.pop(kind, None)

    def _solve_within_budgets(self, engine: _native.Solver, assumptions: Literals) -> bool | None:
        """Here a budget is for one call."""
        budgets = self._budgets
        engine.conf_budget(budgets.get("conflicts", 0))
        engine.prop_budget(budgets.get("propagations", 0))
        engine.dec_budget(budgets.get("decisions", 0))
        self._lift_budgets()
        return engine.solve_limited(assumptions)

    def _lift_budgets(self) -> None:
        self._budgets = {}

    def _stop_timer(self, start: float) -> None:
        self.call_time = process_time() - start
        self.accu_time += self.call_time

    def _require(self, keyword: str) -> None:
        if keyword not in self._OFFERS:
            self._lack(keyword)

    def _lack(self, feature: str) -> NoReturn:
        raise NotImplementedError(
            f"{type(self).__name__} has no {feature} in PySAT; verdict_sat.Solver has more"
        )


def is_bound(constraint: object) -> bool:
    """Whether this is literals with a bound and perhaps weights, as PySAT's `CNFPlus` lists them."""
    return isinstance(constraint, LISTS) and len(constraint) > 1 and isinstance(constraint[0], LISTS)
