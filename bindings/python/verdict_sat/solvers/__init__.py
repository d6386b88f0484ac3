"""A stand-in for `pysat.solvers` of python-sat 1.9: its classes, keywords, defaults and results.

Every class is Verdict's one engine. A name says which calls work, and how budgets and phases behave.

>>> with Glucose3(bootstrap_with=[[-1, 2], [-1, -2]]) as solver:
...     solver.solve(), solver.get_model()
(True, [-1, -2])
"""

from ._cadical import Cadical103, Cadical153, Cadical195, Cadical300
from ._install import install, uninstall
from ._minisat import (
    Glucose3,
    Glucose4,
    Glucose42,
    Gluecard3,
    Gluecard4,
    MapleChrono,
    MapleCM,
    Maplesat,
    Mergesat3,
    Minicard,
    Minisat22,
    MinisatEP,
    MinisatGH,
)
from ._names import NoSuchSolverError, SolverNames
from ._others import CryptoMinisat, Ergo, Kissat404, Lingeling
from ._solver import Solver

__all__ = [
    "Cadical103",
    "Cadical153",
    "Cadical195",
    "Cadical300",
    "CryptoMinisat",
    "Ergo",
    "Glucose3",
    "Glucose4",
    "Glucose42",
    "Gluecard3",
    "Gluecard4",
    "Kissat404",
    "Lingeling",
    "MapleCM",
    "MapleChrono",
    "Maplesat",
    "Mergesat3",
    "Minicard",
    "Minisat22",
    "MinisatEP",
    "MinisatGH",
    "NoSuchSolverError",
    "Solver",
    "SolverNames",
    "install",
    "uninstall",
]
