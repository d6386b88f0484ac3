"""The code that runs on the workers and the scheduler.

The formula travels in a worker plugin. The scheduler hands that to each worker once, also to those that join
later, and a task names it and carries only its cube.
"""

from __future__ import annotations

import threading
import time
import zlib
from typing import cast

from distributed import Scheduler, SchedulerPlugin, Worker, WorkerPlugin, get_worker

from .._native import Clauses, Solvers
from ._outcome import Cube, Model, Outcome, Refuted, Split

PARTS_OF_A_SPLIT = 16


class Formula(WorkerPlugin):
    """A run's formula and, once a task has needed them, this worker's solvers for it."""

    def __init__(self, dimacs: bytes, verifies: bool, always_learns: bool) -> None:
        self._packed = zlib.compress(dimacs, level=1)
        self.verifies, self._always_learns = verifies, always_learns
        self._solvers: Solvers | None = None
        self._is_over = False

    def setup(self, worker: Worker) -> None:
        self._loading = threading.Lock()

    def teardown(self, worker: Worker) -> None:
        self._is_over = True
        if self._solvers is not None:
            self._solvers.cancel()

    def solvers(self) -> Solvers:
        # Reading a large formula in `setup` would stall the worker's heartbeat.
        with self._loading:
            if self._solvers is None:
                clauses = Clauses.from_bytes(zlib.decompress(self._packed))
                self._solvers = Solvers(clauses, self.verifies, self._always_learns)
            if self._is_over:
                self._solvers.cancel()
            return self._solvers


class Janitor(SchedulerPlugin):
    """Takes a run's formula off the cluster if its client dies."""

    def __init__(self, run: str, client: str) -> None:
        self._run, self._client = run, client

    def remove_client(self, scheduler: Scheduler, client: str) -> None:
        if client == self._client:
            scheduler.remove_plugin(self._run)
            if self._run in scheduler.worker_plugins:
                scheduler.loop.add_callback(scheduler.unregister_worker_plugin, None, self._run)


def conquer(run: str, cube: Cube, seconds: float) -> Outcome:
    """Decides a cube, or splits it once the time is up."""
    formula = cast("Formula | None", get_worker().plugins.get(run))
    if formula is None:
        raise LookupError("the formula has not reached this worker, or has been taken off it")
    solvers, start = formula.solvers(), time.perf_counter()
    has_model, literals = solvers.attempt(cube, seconds)
    finding: Model | Refuted | Split
    if has_model is None:
        finding = Split(tuple(map(tuple, solvers.split(cube, PARTS_OF_A_SPLIT))))
    else:
        finding = Model(tuple(literals)) if has_model else Refuted(tuple(literals), formula.verifies)
    return Outcome(cube, finding, time.perf_counter() - start)
