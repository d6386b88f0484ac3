"""Calls to the scheduler that end in time, and what they show of the workers.

Dask's calls wait for as long as a frozen process keeps its connection open, which is for ever. So each runs
on a thread of its own, which is left behind if the caller stops or the scheduler stays silent.
"""

from __future__ import annotations

import asyncio
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future, wait
from contextlib import contextmanager
from typing import TypeVar

from distributed import Client

from .._native import VERSION
from ._errors import ClusterError, Stopped
from ._remote import Census, take_census

Result = TypeVar("Result")

POLL_SECONDS = 0.1
CENSUS_SECONDS = 0.5
# A scheduler that is merely busy gets this long to answer, however short the caller's `wait` is.
LEAST_PATIENCE_SECONDS = 2.0
INSTALL = f"run `pip install 'verdict-sat[cluster]=={VERSION}'` where the scheduler and each worker run"
RESUME = "a run with a checkpoint resumes from there"

# Before Python 3.11, asyncio has a timeout of its own.
TIMEOUTS = (TimeoutError, asyncio.TimeoutError)
CONNECTION_FAILURES = (OSError, CancelledError, asyncio.TimeoutError)


def in_background(action: Callable[[], Result]) -> Future[Result]:
    """Starts an action on a thread that nobody has to wait for, as one would for an executor's."""
    future: Future[Result] = Future()

    def run() -> None:
        try:
            future.set_result(action())
        except BaseException as error:  # noqa: BLE001
            future.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return future


class Link:
    """One run's use of a client."""

    def __init__(self, client: Client, run: str, wait: float, must_stop: Callable[[], bool]) -> None:
        self.client, self.run, self.wait, self._must_stop = client, run, wait, must_stop
        self.census = Census()
        self._census_time = -CENSUS_SECONDS
        self._worker_time: float | None = None

    def call(self, action: Callable[[], Result]) -> Result:
        """The result of an action that needs only the scheduler."""
        patience = max(self.wait, LEAST_PATIENCE_SECONDS)
        future, deadline = in_background(action), time.monotonic() + patience
        while not self.has_ended(future):
            if time.monotonic() >= deadline:
                raise ClusterError(f"the scheduler has not answered for {patience:g} s", RESUME)
        with self.failures():
            return future.result()

    def ask_workers(self, *question: object) -> dict[str, object]:
        """What each healthy worker answers or raises. One that falls silent meanwhile is left out."""
        while asked := list(self.census.healthy):
            future = in_background(lambda: self.client.run(*question, workers=asked, on_error="return"))
            while self.census.healthy.keys() >= set(asked):
                if self.has_ended(future):
                    with self.failures():
                        return dict(future.result())
                self.renew_census()
        return {}

    def has_ended(self, future: Future[Result]) -> bool:
        """Waits for a moment. Raises `Stopped` if the run has to end."""
        if self._must_stop():
            raise Stopped
        return bool(wait([future], POLL_SECONDS).done)

    def renew_census(self) -> bool:
        """Takes a census if one is due, and says so. Fails if no worker has been healthy for too long."""
        if time.monotonic() - self._census_time < CENSUS_SECONDS:
            return False
        census = self.census = self.call(lambda: self.client.run_on_scheduler(take_census, run=self.run))
        now = self._census_time = time.monotonic()
        if census.healthy or self._worker_time is None:
            self._worker_time = now
        elif now - self._worker_time >= self.wait:
            raise _lack_of_workers(census, self.wait)
        return True

    @contextmanager
    def failures(self) -> Iterator[None]:
        """Turns a broken connection into a `ClusterError`."""
        try:
            yield
        except ClusterError:
            raise
        except Exception as error:
            if self.client.status == "running" and not isinstance(error, CONNECTION_FAILURES):
                raise
            raise ClusterError("the connection to the scheduler has been lost", RESUME) from error


def _lack_of_workers(census: Census, seconds: float) -> ClusterError:
    problem = f"the cluster has had no worker for {seconds:g} s"
    if census.paused:
        return ClusterError(
            f"{problem}: Dask has paused {', '.join(census.paused[:3])}, as it does when memory is short",
            "give `dask worker` a higher --memory-limit, or 0 for none",
        )
    if census.silent:
        return ClusterError(
            f"{problem}: nothing is heard from {', '.join(census.silent[:3])}",
            "see whether the process is stopped or its machine cut off, or start other workers",
        )
    return ClusterError(
        problem, f"start some with `dask worker`, or wait longer; if they end as they start, {INSTALL}"
    )
