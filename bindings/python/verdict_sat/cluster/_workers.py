"""The client's side of the cluster: it gets the formula to the workers, and outcomes back from them.

Whatever goes wrong there comes out as a `ClusterError`, and nothing waits for ever. Dask leaves a task with a
worker that is paused or frozen, so such a task is given up, and its cube submitted to the healthy ones.
"""

from __future__ import annotations

import concurrent.futures
import pkgutil
import uuid
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from queue import Empty, SimpleQueue

from distributed import Client, Future, KilledWorker

from .._native import VERSION
from ._errors import ClusterError
from ._link import CONNECTION_FAILURES, INSTALL, POLL_SECONDS, TIMEOUTS, Link, in_background
from ._outcome import Cube, Outcome
from ._remote import Formula, Janitor, conquer

FETCH_SECONDS = 5.0
# How long the end of a run waits for the workers to drop the formula. They still do so after that.
CLEANUP_SECONDS = 2.0


@dataclass(frozen=True)
class Task:
    cube: Cube
    seconds: float
    future: Future[Outcome]


class Workers:
    """The cubes that the cluster is working on."""

    def __init__(self, link: Link) -> None:
        self._link = link
        self._tasks: dict[Cube, Task] = {}
        self._fetched: SimpleQueue[tuple[Task, Outcome | Exception]] = SimpleQueue()

    @property
    def thread_count(self) -> int:
        return sum(self._link.census.healthy.values())

    def submit(self, cube: Cube, seconds: float) -> None:
        link, census = self._link, self._link.census
        chosen = list(census.healthy) if census.healthy and (census.paused or census.silent) else None
        with link.failures():
            # Deeper cubes go first, which keeps the open ones few, and close to what was just learned.
            future = link.client.submit(
                conquer, link.run, cube, seconds, link.wait, pure=False, priority=len(cube), workers=chosen
            )
        task = self._tasks[cube] = Task(cube, seconds, future)
        future.add_done_callback(
            lambda _: self._is_wanted(task) and in_background(partial(self._fetch, task))
        )

    def withdraw(self, cubes: Iterable[Cube]) -> None:
        """Dask drops a task whose future is released. One that has started runs on within its budget."""
        for cube in cubes:
            if (task := self._tasks.pop(cube, None)) is not None:
                task.future.release()

    def withdraw_all(self) -> None:
        self.withdraw(list(self._tasks))

    def next_outcome(self) -> Outcome | None:
        """An outcome, or `None` if there is none for a moment."""
        if self._link.renew_census():
            self._move_stranded_tasks()
        try:
            task, result = self._fetched.get(timeout=POLL_SECONDS)
        except Empty:
            return None
        if not self._is_wanted(task):
            return None
        if isinstance(result, Exception):
            with self._link.failures():
                raise _explained(result)
        self.withdraw([task.cube])
        return result

    def _is_wanted(self, task: Task) -> bool:
        return self._tasks.get(task.cube) is task

    def _fetch(self, task: Task) -> None:
        while self._is_wanted(task):
            try:
                return self._fetched.put((task, task.future.result(timeout=FETCH_SECONDS)))
            except TIMEOUTS:
                # Its worker has been lost with the result, and Dask is computing that again.
                continue
            except Exception as error:  # noqa: BLE001
                return self._fetched.put((task, error))

    def _move_stranded_tasks(self) -> None:
        census = self._link.census
        if census.healthy and census.stranded:
            for task in [task for task in self._tasks.values() if task.future.key in census.stranded]:
                self.withdraw([task.cube])
                self.submit(task.cube, task.seconds)


@contextmanager
def engaged(
    client: Client, formula: Formula, wait: float, must_stop: Callable[[], bool]
) -> Iterator[Workers]:
    """The workers, with the formula on them. Taking it off again ends all work on it at once."""
    link = Link(client, f"verdict-{uuid.uuid4()}", wait, must_stop)
    _check_packages(link)
    workers = Workers(link)
    try:
        link.call(lambda: client.register_plugin(Janitor(link.run, client.id), name=link.run))
        _send(link, formula)
        yield workers
    finally:
        workers.withdraw_all()
        # Without a scheduler there is nothing left to clean, and an answer must not be lost over it.
        if client.status == "running":
            removals = (client.unregister_worker_plugin, client.unregister_scheduler_plugin)
            concurrent.futures.wait(
                [in_background(partial(it, link.run)) for it in removals], CLEANUP_SECONDS
            )


def _explained(error: Exception) -> Exception:
    if isinstance(error, CONNECTION_FAILURES):
        return error
    explained = ClusterError(f"a worker has failed: {error}")
    if isinstance(error, KilledWorker):
        explained = ClusterError(
            f"one cube was on {error.allowed_failures + 1} workers in turn, and each of them died",
            "see the workers' logs; they may need more memory",
        )
    explained.__cause__ = error
    return explained


def _check_packages(link: Link) -> None:
    # The question is a function of the standard library, which even a bare process can unpickle.
    question = (pkgutil.resolve_name, "verdict_sat.cluster._workers:VERSION")
    try:
        answer = link.call(lambda: link.client.run_on_scheduler(*question))
    except (ImportError, AttributeError) as error:
        answer = error
    _check_version("the scheduler", answer)
    link.renew_census()
    for name, answer in link.ask_workers(*question).items():
        # A worker that has just been lost is Dask's concern.
        if not isinstance(answer, CONNECTION_FAILURES):
            _check_version(f"the worker {name}", answer)


def _check_version(who: str, answer: object) -> None:
    if answer != VERSION:
        lack = f"has verdict-sat {answer}" if isinstance(answer, str) else f"lacks verdict-sat ({answer})"
        raise ClusterError(f"{who} {lack}", INSTALL)


def _send(link: Link, formula: Formula) -> None:
    sending = in_background(lambda: link.client.register_plugin(formula, name=link.run))
    while not link.has_ended(sending):
        link.renew_census()
        # Dask would wait for the silent ones too.
        if link.census.silent and link.census.has_formula:
            return
    try:
        sending.result()
    except ImportError as error:
        raise ClusterError(f"a worker that has just joined lacks verdict-sat ({error})", INSTALL) from error
    except CONNECTION_FAILURES:
        # The other workers have it. If it is the scheduler that has gone, the next call says so.
        return
