"""The client's side of the cluster: it gets the formula to the workers, and outcomes back from them.

Whatever goes wrong there comes out as a `ClusterError`, and nothing waits for ever.
"""

from __future__ import annotations

import asyncio
import pkgutil
import time
import uuid
from collections.abc import Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from queue import Empty, SimpleQueue

from distributed import Client, Future, KilledWorker

from .._native import VERSION
from ._errors import ClusterError
from ._outcome import Cube, Outcome
from ._remote import Formula, Janitor, conquer

POLL_SECONDS = 0.1
CENSUS_SECONDS = 1.0
FETCH_SECONDS = 5.0
INSTALL = f"run `pip install 'verdict-sat[cluster]=={VERSION}'` where the scheduler and each worker run"

# Before Python 3.11, asyncio has a timeout of its own.
TIMEOUTS = (TimeoutError, asyncio.TimeoutError)
CONNECTION_FAILURES = (OSError, CancelledError, asyncio.TimeoutError)


class Workers:
    """The cubes that the cluster is working on."""

    def __init__(self, client: Client, run: str, wait: float) -> None:
        self._client, self._run, self._wait = client, run, wait
        self._futures: dict[Cube, Future[Outcome]] = {}
        self._done: SimpleQueue[tuple[Cube, Future[Outcome]]] = SimpleQueue()
        self._last_seen = time.monotonic()
        self._take_census()

    def submit(self, cube: Cube, seconds: float) -> None:
        with _connection(self._client):
            # Deeper cubes go first, which keeps the open ones few, and close to what was just learned.
            future = self._client.submit(conquer, self._run, cube, seconds, pure=False, priority=len(cube))
        self._futures[cube] = future
        self._await(cube, future)

    def withdraw(self, cubes: Iterable[Cube]) -> None:
        """Dask drops a task whose future is released. One that has started runs on within its budget."""
        for cube in cubes:
            if (future := self._futures.pop(cube, None)) is not None:
                future.release()

    def withdraw_all(self) -> None:
        self.withdraw(list(self._futures))

    def next_outcome(self) -> Outcome | None:
        """An outcome, or `None` if there is none for a moment."""
        if time.monotonic() - self._last_census >= CENSUS_SECONDS:
            self._take_census()
        try:
            cube, future = self._done.get(timeout=POLL_SECONDS)
        except Empty:
            return None
        if self._futures.get(cube) is not future:
            return None
        outcome = self._fetch(cube, future)
        if outcome is not None:
            self.withdraw([cube])
        return outcome

    def _await(self, cube: Cube, future: Future[Outcome]) -> None:
        future.add_done_callback(lambda _: self._done.put((cube, future)))

    def _fetch(self, cube: Cube, future: Future[Outcome]) -> Outcome | None:
        with _connection(self._client):
            try:
                outcome: Outcome = future.result(timeout=FETCH_SECONDS)
            except TIMEOUTS:
                # Its worker has been lost with the result, and Dask is computing that again.
                self._await(cube, future)
                return None
            except KilledWorker as error:
                raise ClusterError(
                    f"one cube was on {error.allowed_failures + 1} workers in turn, and each of them died",
                    "see the workers' logs; they may need more memory",
                ) from error
            except CONNECTION_FAILURES:
                raise
            except Exception as error:
                raise ClusterError(f"a worker has failed: {error}") from error
        return outcome

    def _take_census(self) -> None:
        with _connection(self._client):
            self.thread_count: int = sum(self._client.nthreads().values())
        self._last_census = time.monotonic()
        if self.thread_count > 0:
            self._last_seen = self._last_census
        elif self._last_census - self._last_seen >= self._wait:
            raise ClusterError(
                f"the cluster has had no worker for {self._wait:g} s",
                f"start some with `dask worker`, or wait longer; if they end as they start, {INSTALL}",
            )


@contextmanager
def engaged(client: Client, formula: Formula, wait: float) -> Iterator[Workers]:
    """The workers, with the formula on them. Taking it off again ends all work on it at once."""
    run = f"verdict-{uuid.uuid4()}"
    with _connection(client):
        _check_packages(client)
        client.register_plugin(Janitor(run, client.id), name=run)
    workers = None
    try:
        _send(client, formula, run)
        workers = Workers(client, run, wait)
        yield workers
    finally:
        if workers is not None:
            workers.withdraw_all()
        # Without a scheduler there is nothing left to clean, and an answer must not be lost over it.
        with suppress(Exception):
            if client.status == "running":
                client.unregister_worker_plugin(run)
                client.unregister_scheduler_plugin(run)


def _check_packages(client: Client) -> None:
    # The question is a function of the standard library, which even a bare worker can unpickle.
    question = (pkgutil.resolve_name, "verdict_sat.cluster._workers:VERSION")
    answers = {f"the worker {name}": it for name, it in client.run(*question, on_error="return").items()}
    try:
        answers["the scheduler"] = client.run_on_scheduler(*question)
    except (ImportError, AttributeError) as error:
        answers["the scheduler"] = error
    for who, answer in answers.items():
        # A worker that has just been lost is Dask's concern.
        if answer != VERSION and not isinstance(answer, CONNECTION_FAILURES):
            lack = f"has verdict-sat {answer}" if isinstance(answer, str) else f"lacks verdict-sat ({answer})"
            raise ClusterError(f"{who} {lack}", INSTALL)


def _send(client: Client, formula: Formula, run: str) -> None:
    try:
        client.register_plugin(formula, name=run)
    except ImportError as error:
        raise ClusterError(f"a worker that has just joined lacks verdict-sat ({error})", INSTALL) from error
    except CONNECTION_FAILURES:
        # The other workers have it. If it is the scheduler that has gone, the next call says so.
        return


@contextmanager
def _connection(client: Client) -> Iterator[None]:
    try:
        yield
    except ClusterError:
        raise
    except Exception as error:
        if client.status == "running" and not isinstance(error, CONNECTION_FAILURES):
            raise
        raise ClusterError(
            "the connection to the scheduler has been lost", "a run with a checkpoint resumes from there"
        ) from error
