"""The function that users call."""

from __future__ import annotations

import math
import time
from collections.abc import Iterable
from contextlib import ExitStack, nullcontext
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Literal, SupportsIndex

from distributed import Client

from .._native import Clauses
from ._errors import Stopped
from ._search import Search, Settings

LONGEST_MODEL = 1 << 28


@dataclass(frozen=True)
class Result:
    """The answer for a formula. As a condition it is true if the formula is satisfiable."""

    satisfiable: bool
    model: list[int] | None
    """The true literal of each variable in order, as `Solver.get_model` gives it."""
    refuted_cubes: int
    """How many cubes were refuted, those of a checkpoint included."""

    def __bool__(self) -> bool:
        return self.satisfiable


def solve(
    formula: str | PathLike[str] | Iterable[Iterable[SupportsIndex]],
    client: Client,
    *,
    verify: bool = False,
    checkpoint: str | PathLike[str] | None = None,
    budget: float = 10.0,
    method: Literal["auto", "cdcl"] = "auto",
    wait: float = 10.0,
    timeout: float | None = None,
    progress: bool = False,
) -> Result:
    """Decides a DIMACS file or a list of clauses on the workers of `client`, which stays open.

    The keywords are the flags of `verdict-cluster`. It raises `TimeoutError` after `timeout` seconds, and
    `ClusterError` if the cluster or the checkpoint cannot be used, or if the scheduler or all the workers
    have been silent or paused for `wait` seconds.
    """
    deadline = time.monotonic() + (math.inf if timeout is None else timeout)
    if not isinstance(client, Client) or client.asynchronous:
        raise TypeError(f"client must be a distributed.Client that is not asynchronous, not {client!r}")
    if method not in ("auto", "cdcl"):
        raise ValueError(f"method must be 'auto' or 'cdcl', not {method!r}")
    for name, seconds in [("budget", budget), ("wait", wait), ("timeout", timeout)]:
        if seconds is not None and not seconds > 0:
            raise ValueError(f"{name} must be a number of seconds above 0, not {seconds!r}")
    clauses = Clauses.read(formula) if isinstance(formula, str | PathLike) else Clauses(formula)
    path = None if checkpoint is None else Path(checkpoint)
    search = Search(clauses, Settings(method, verify, budget, path, wait, progress))
    try:
        with ExitStack() as stack:
            model = search.run(lambda: nullcontext(client), lambda: time.monotonic() >= deadline, stack)
    except Stopped:
        raise TimeoutError("there is no result: the time limit was reached") from None
    if model is None:
        return Result(False, None, len(search.frontier.cores))
    if clauses.variable_count > LONGEST_MODEL:
        raise MemoryError(
            "there is a model, but it is too long for a list; number the variables without gaps"
        )
    true = set(model.true_variables)
    literals = [number if number in true else -number for number in range(1, clauses.variable_count + 1)]
    return Result(True, literals, len(search.frontier.cores))
