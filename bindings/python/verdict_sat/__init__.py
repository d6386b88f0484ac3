"""A fast SAT solver and propositional-logic toolkit.

`Solver` takes clauses of integers, with the calls of PySAT. `parse` gives formulas over names:

>>> parse("(rain -> wet) & rain").solve()
{'rain': True, 'wet': True}
"""

from ._commands import Report, run
from ._files import Problem, read
from ._native import VERSION as __version__
from ._native import (
    Formula,
    Graph,
    Optimizer,
    ParseError,
    ParseWarning,
    Table,
    at_least,
    at_most,
    core,
    exactly,
    parse,
    variable,
)
from ._optimum import Optimum
from ._propagator import Propagator
from ._solver import Solver

__all__ = [
    "Formula",
    "Graph",
    "Optimizer",
    "Optimum",
    "ParseError",
    "ParseWarning",
    "Problem",
    "Propagator",
    "Report",
    "Solver",
    "Table",
    "__version__",
    "at_least",
    "at_most",
    "core",
    "exactly",
    "parse",
    "read",
    "run",
    "variable",
]
