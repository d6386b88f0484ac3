"""The code that runs on the workers and the scheduler.

The formula travels in a worker plugin. The scheduler hands that to each worker once, also to those that join
later, and a task names it and carries only its cube.
"""

from __future__ import annotations

import threading
import time
import zlib
from dataclasses import dataclass, field
from typing import cast

from distributed import Scheduler, SchedulerPlugin, Worker, WorkerPlugin, get_worker
from distributed.core import Status
from distributed.metrics import time as scheduler_time

from .._native import Clauses, Solvers
from ._outcome import Cube, Model, Outcome, Refuted, Split

PARTS_OF_A_SPLIT = 16
# A worker is silent after this long without a heartbeat. Dask spaces them out on a large cluster, to half a
# second for ten workers, five seconds for two hundred, and slowly more from there.
LEAST_SILENCE_SECONDS = 2.5
SILENCE_SECONDS_PER_WORKER = 0.1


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


@dataclass
class Census:
    """The state of a cluster at one moment. Workers are given by address."""

    healthy: dict[str, int] = field(default_factory=dict)
    """The number of threads of each worker that takes tasks."""
    paused: list[str] = field(default_factory=list)
    silent: list[str] = field(default_factory=list)
    stranded: set[object] = field(default_factory=set)
    """The keys of the tasks that only a paused, silent or lost worker could run or hand over."""
    has_formula: bool = False
    """Whether the run's formula has reached the scheduler."""


def take_census(dask_scheduler: Scheduler, run: str) -> Census:
    census = Census(has_formula=run in dask_scheduler.worker_plugins)
    census.stranded.update(task.key for task in dask_scheduler.unrunnable if task.worker_restrictions)
    silence = LEAST_SILENCE_SECONDS + SILENCE_SECONDS_PER_WORKER * len(dask_scheduler.workers)
    for address, worker in dask_scheduler.workers.items():
        if scheduler_time() - worker.last_seen > silence:
            census.silent.append(address)
            census.stranded.update(task.key for task in [*worker.processing, *worker.has_what])
        elif worker.status == Status.paused:
            census.paused.append(address)
            census.stranded.update(task.key for task in worker.processing if task not in worker.executing)
        elif worker.status == Status.running:
            census.healthy[address] = worker.nthreads
    return census


def conquer(run: str, cube: Cube, seconds: float, wait: float) -> Outcome:
    """Decides a cube, or splits it once the time is up. The formula may be `wait` seconds behind the task."""
    deadline = time.monotonic() + wait
    while (formula := cast("Formula | None", get_worker().plugins.get(run))) is None:
        if time.monotonic() >= deadline:
            raise LookupError("the formula has not reached this worker, or has been taken off it")
        time.sleep(0.05)
    solvers, start = formula.solvers(), time.perf_counter()
    has_model, literals = solvers.attempt(cube, seconds)
    finding: Model | Refuted | Split
    if has_model is None:
        finding = Split(tuple(map(tuple, solvers.split(cube, PARTS_OF_A_SPLIT))))
    else:
        finding = Model(tuple(literals)) if has_model else Refuted(tuple(literals), formula.verifies)
    return Outcome(cube, finding, time.perf_counter() - start)
