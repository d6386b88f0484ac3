"""The calls of PySAT's solvers that are loops over others. The rest are inherited from Rust."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Literal, SupportsIndex

from . import _native

if TYPE_CHECKING:
    from typing_extensions import Self

Clauses = Iterable[Iterable[SupportsIndex]]


class Solver(_native.Solver):
    """An incremental SAT solver with the calls of PySAT's.

    >>> with Solver(bootstrap_with=[[-1, 2], [-2, 3]]) as solver:
    ...     solver.solve(assumptions=[1, -3]), solver.get_core()
    (False, [1, -3])

    `name` is ignored, and so is `use_timer`: calls are always timed. The clauses may also come first,
    as they do for PySAT's `Glucose4` and the like. `threads` is that of `set_threads`, and
    `with_proof` makes `get_proof` work.
    """

    def __init__(
        self,
        name: str | Clauses | None = None,
        bootstrap_with: Clauses | None = None,
        use_timer: bool = False,
        *,
        threads: int | Literal["auto"] = 1,
        with_proof: bool = False,
    ) -> None:
        if with_proof:
            self._keep_proof()
        self.set_threads(threads)
        if name is not None and not isinstance(name, str):
            self.append_formula(name)
        if bootstrap_with is not None:
            self.append_formula(bootstrap_with)

    def enum_models(
        self,
        assumptions: Iterable[SupportsIndex] = (),
        projection: Iterable[SupportsIndex] = (),
    ) -> Iterator[list[int]]:
        """Yields each model under the assumptions, or each part of one over the variables of `projection`.

        As in PySAT, a clause against each model is added to the solver for good.
        """
        assumptions = _native.literals(assumptions)
        variables = [abs(variable) for variable in _native.literals(projection)]
        while self.solve(assumptions):
            model = self.get_model() or []
            if variables:
                model = [
                    model[variable - 1] if variable <= len(model) else -variable for variable in variables
                ]
            self.add_clause([-literal for literal in model])
            yield model

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.delete()
