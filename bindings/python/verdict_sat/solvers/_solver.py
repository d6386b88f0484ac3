"""PySAT's `Solver`, which picks a class by its name and passes each call on to it."""

# What an optional call returns depends on the class, which is known only at run time.
# ruff: noqa: ANN401

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from inspect import signature
from typing import TYPE_CHECKING, Any

from . import _cadical, _minisat, _others
from ._backend import Backend, Constraints, Literals
from ._names import NoSuchSolverError, SolverNames

if TYPE_CHECKING:
    from typing_extensions import Self

CLASSES: dict[tuple[str, ...], type[Backend]] = {
    SolverNames.cadical103: _cadical.Cadical103,
    SolverNames.cadical153: _cadical.Cadical153,
    SolverNames.cadical195: _cadical.Cadical195,
    SolverNames.cadical300: _cadical.Cadical300,
    SolverNames.cryptosat: _others.CryptoMinisat,
    SolverNames.ergo: _others.Ergo,
    SolverNames.gluecard3: _minisat.Gluecard3,
    SolverNames.gluecard4: _minisat.Gluecard4,
    SolverNames.glucose3: _minisat.Glucose3,
    SolverNames.glucose4: _minisat.Glucose4,
    SolverNames.glucose42: _minisat.Glucose42,
    SolverNames.kissat404: _others.Kissat404,
    SolverNames.lingeling: _others.Lingeling,
    SolverNames.maplechrono: _minisat.MapleChrono,
    SolverNames.maplecm: _minisat.MapleCM,
    SolverNames.maplesat: _minisat.Maplesat,
    SolverNames.mergesat3: _minisat.Mergesat3,
    SolverNames.minicard: _minisat.Minicard,
    SolverNames.minisat22: _minisat.Minisat22,
    SolverNames.minisatgh: _minisat.MinisatGH,
    SolverNames.minisatep: _minisat.MinisatEP,
}
# Each name with its class, and the keywords that this takes. It is spared the others.
NAMED = {name: (it, set(signature(it).parameters)) for names, it in CLASSES.items() for name in names}
KEYWORDS = {"incr", "with_proof", "warm_start", "native_card", "sync_with"}


class Solver:
    """The solver of this name, from `SolverNames`. Its class describes the calls."""

    solver: Backend | None = None

    def __init__(
        self,
        name: str = "m22",
        bootstrap_with: Constraints | None = None,
        use_timer: bool = False,
        **kwargs: Any,
    ) -> None:
        self.new(name, bootstrap_with, use_timer, **kwargs)

    def new(
        self,
        name: str = "m22",
        bootstrap_with: Constraints | None = None,
        use_timer: bool = False,
        **kwargs: Any,
    ) -> None:
        if unknown := sorted(kwargs.keys() - KEYWORDS):
            raise TypeError(f"Solver has no keyword {unknown[0]!r}")
        if self.solver is None:
            if name.lower() not in NAMED:
                raise NoSuchSolverError(name)
            backend, taken = NAMED[name.lower()]
            self.solver = backend(
                bootstrap_with, use_timer, **{key: kwargs[key] for key in kwargs.keys() & taken}
            )

    def delete(self) -> None:
        if self.solver is not None:
            self.solver.delete()
            self.solver = None

    def configure(self, parameters: Mapping[str, object]) -> None:
        if hasattr(self.solver, "configure"):
            self._optional("configure", parameters)

    def set_phases(self, literals: Literals = (), hard: bool = False) -> None:
        if isinstance(self.solver, _others.Ergo):
            self.solver.set_phases(literals, hard)
        elif self.solver is not None:
            self.solver.set_phases(literals)

    def add_clause(self, clause: Literals, no_return: bool = True) -> bool | None:
        return None if self.solver is None else self.solver.add_clause(clause, no_return)

    def append_formula(self, formula: Constraints, no_return: bool = True) -> bool | None:
        return None if self.solver is None else self.solver.append_formula(formula, no_return)

    def add_atmost(
        self, lits: Literals, k: int, weights: Literals = (), no_return: bool = True
    ) -> bool | None:
        return None if self.solver is None else self.solver.add_atmost(lits, k, weights, no_return)

    def add_xor_clause(self, lits: Literals, value: bool = True) -> None:
        if self.solver is not None:
            self.solver.add_xor_clause(lits, value)

    def supports_atmost(self) -> bool | None:
        return None if self.solver is None else self.solver.supports_atmost()

    def solve(self, assumptions: Literals = ()) -> bool | None:
        return None if self.solver is None else self.solver.solve(assumptions)

    def solve_limited(self, assumptions: Literals = (), expect_interrupt: bool = False) -> bool | None:
        return None if self.solver is None else self.solver.solve_limited(assumptions, expect_interrupt)

    def conf_budget(self, budget: int = -1) -> None:
        if self.solver is not None:
            self.solver.conf_budget(budget)

    def prop_budget(self, budget: int = -1) -> None:
        if self.solver is not None:
            self.solver.prop_budget(budget)

    def dec_budget(self, budget: int) -> None:
        if self.solver is not None:
            self.solver.dec_budget(budget)

    def interrupt(self) -> None:
        if self.solver is not None:
            self.solver.interrupt()

    def clear_interrupt(self) -> None:
        if self.solver is not None:
            self.solver.clear_interrupt()

    def start_mode(self, warm: bool = False) -> None:
        if self.solver is not None:
            self.solver.start_mode(warm)

    def propagate(self, assumptions: Literals = (), phase_saving: int = 0) -> tuple[bool, list[int]] | None:
        return None if self.solver is None else self.solver.propagate(assumptions, phase_saving)

    def enum_models(
        self, assumptions: Literals = (), projection: Literals = ()
    ) -> Iterator[list[int]] | None:
        return None if self.solver is None else self.solver.enum_models(assumptions, projection)

    def get_status(self) -> bool | None:
        return None if self.solver is None else self.solver.get_status()

    def get_model(self) -> list[int] | None:
        return None if self.solver is None else self.solver.get_model()

    def get_core(self) -> list[int] | None:
        return None if self.solver is None else self.solver.get_core()

    def get_proof(self) -> list[str] | None:
        return None if self.solver is None else self.solver.get_proof()

    def nof_vars(self) -> int | None:
        return None if self.solver is None else self.solver.nof_vars()

    def nof_clauses(self) -> int | None:
        return None if self.solver is None else self.solver.nof_clauses()

    def accum_stats(self) -> dict[str, int] | None:
        return None if self.solver is None else self.solver.accum_stats()

    def time(self) -> float | None:
        return None if self.solver is None else self.solver.time()

    def time_accum(self) -> float | None:
        return None if self.solver is None else self.solver.time_accum()

    def set_activities(self, activities: Mapping[int, float] | None = None) -> None:
        self._optional("set_activities", activities)

    def get_activities(self, variables: Iterable[int] = ()) -> Any:
        return self._optional("get_activities", variables)

    def connect_propagator(self, propagator: object) -> None:
        self._optional("connect_propagator", propagator)

    def activate_atmost(self) -> None:
        self._optional("activate_atmost")

    def disconnect_propagator(self) -> None:
        self._optional("disconnect_propagator")

    def enable_propagator(self) -> None:
        self._optional("enable_propagator")

    def disable_propagator(self) -> None:
        self._optional("disable_propagator")

    def reset_observed(self) -> None:
        self._optional("reset_observed")

    def sync_vars(self) -> None:
        self._optional("sync_vars")

    def sync_vpool(self) -> None:
        self._optional("sync_vpool")

    def apply_jw(self) -> None:
        self._optional("apply_jw")

    def propagator_active(self) -> Any:
        return self._optional("propagator_active")

    def observe(self, var: int) -> None:
        self._optional("observe", var)

    def ignore(self, var: int) -> None:
        self._optional("ignore", var)

    def is_decision(self, lit: int) -> Any:
        return self._optional("is_decision", lit)

    def attach_vpool(self, vpool: object = None) -> None:
        self._optional("attach_vpool", vpool)

    def flip_bits(self, assumptions: Literals = (), preferences: object = None, budget: int = 100000) -> Any:
        return self._optional("flip_bits", assumptions, preferences, budget)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, exc_type: object, exc_value: object, traceback: object) -> None:
        self.delete()

    def _optional(self, name: str, *arguments: object) -> Any:
        if self.solver is None:
            return None
        if not hasattr(self.solver, name):
            self.solver._lack(name)
        return getattr(self.solver, name)(*arguments)
