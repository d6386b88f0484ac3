"""The calls of PySAT's solvers that are loops over others. The rest are inherited from Rust."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Literal, SupportsIndex

from . import _native
from ._files import Problem

if TYPE_CHECKING:
    from typing_extensions import Self

Literals = Iterable[SupportsIndex]
Clauses = Iterable[Literals]
Constraints = Clauses | _native.Formula | Problem


def weighted(lits: Literals, weights: Literals) -> list[tuple[SupportsIndex, int]]:
    """The terms of a sum, in which each literal weighs 1 unless there are weights."""
    literals, coefficients = _native.literals(lits), list(weights)
    if coefficients and len(coefficients) != len(literals):
        raise ValueError(f"there are {len(literals)} literals, but {len(coefficients)} weights")
    return list(zip(coefficients or [1] * len(literals), literals, strict=True))


class Solver(_native.Solver):
    """An incremental SAT solver with the calls of PySAT's.

    >>> with Solver(bootstrap_with=[[-1, 2], [-2, 3]]) as solver:
    ...     solver.solve(assumptions=[1, -3]), solver.get_core()
    (False, [1, -3])

    `name` is ignored, and so is `use_timer`: calls are always timed. The clauses may also come first,
    as they do for PySAT's `Glucose4` and the like. `threads` and `memory_limit` are those of their setters,
    and `with_proof` makes `get_proof` work.
    """

    def __init__(
        self,
        name: str | Constraints | None = None,
        bootstrap_with: Constraints | None = None,
        use_timer: bool = False,
        *,
        threads: int | Literal["auto"] = 1,
        with_proof: bool = False,
        memory_limit: int | None = None,
    ) -> None:
        if with_proof:
            self._keep_proof()
        self.set_threads(threads)
        self.set_memory_limit(memory_limit)
        if name is not None and not isinstance(name, str):
            self.add_formula(name)
        if bootstrap_with is not None:
            self.add_formula(bootstrap_with)

    def add_formula(self, formula: Constraints) -> None:
        """Requires a formula, a model, or the hard constraints of what `read` has given. Clauses will do too.

        Names get their numbers as from `variable`, and a file's own names keep theirs.
        """
        if isinstance(formula, _native.Formula):
            self._add_named(formula)
        elif isinstance(formula, Problem):
            self._add_file(formula._constraints)
        else:
            self.append_formula(formula)

    def add_atmost(
        self, lits: Literals, k: int, weights: Literals = (), no_return: bool = True
    ) -> bool | None:
        """Requires that at most `k` of the literals are true, or that their `weights` add up to no more."""
        return self.add_linear(weighted(lits, weights), "<=", k, no_return)

    def add_atleast(
        self, lits: Literals, k: int, weights: Literals = (), no_return: bool = True
    ) -> bool | None:
        """The same for at least `k`."""
        return self.add_linear(weighted(lits, weights), ">=", k, no_return)

    def add_exactly(
        self, lits: Literals, k: int, weights: Literals = (), no_return: bool = True
    ) -> bool | None:
        """The same for exactly `k`."""
        return self.add_linear(weighted(lits, weights), "==", k, no_return)

    def supports_atmost(self) -> bool:
        """Whether `add_atmost` works, which it does."""
        return True

    def copy(self) -> Self:
        """An independent solver with the same constraints, names, budgets and learned clauses."""
        twin = type(self).__new__(type(self))
        twin._copy_from(self)
        vars(twin).update(vars(self))
        return twin

    def enum_models(
        self,
        assumptions: Iterable[SupportsIndex | str | _native.Formula] = (),
        projection: Iterable[SupportsIndex] = (),
    ) -> Iterator[list[int]]:
        """Yields each model under the assumptions, or each part of one over the variables of `projection`.

        As in PySAT, a clause against each model is added to the solver for good.
        """
        if assumptions is not None and not isinstance(assumptions, str | bytes):
            assumptions = list(assumptions)
        variables = [abs(variable) for variable in _native.literals(projection)]
        while self.solve(assumptions):
            model = self.get_model() or []
            if variables:
                model = [
                    model[variable - 1] if variable <= len(model) else -variable for variable in variables
                ]
            self.add_clause([-literal for literal in model])
            yield model

    def __copy__(self) -> Self:
        return self.copy()

    def __deepcopy__(self, memo: object) -> Self:
        return self.copy()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.delete()
