"""The work of `verdict-cluster`, once its command line has been parsed.

The search runs on a thread of its own while the main thread watches the clock and the signals, so that a run
ends on time whatever it is waiting for. The answer is printed before the cluster is shut down.
"""

from __future__ import annotations

import logging
import math
import signal
import threading
import time
import traceback
import warnings
from collections.abc import Callable
from contextlib import ExitStack, suppress
from functools import partial
from queue import Empty, SimpleQueue

from .._native import ClusterCommand
from . import _connect
from ._errors import ClusterError, Stopped
from ._search import Search, Settings

ERROR_EXIT = 2
POLL_SECONDS = 0.05
# How long a stopped search may take to erase its progress bar, and then to shut the cluster down.
STOP_GRACE_SECONDS = 0.3
CLEANUP_SECONDS = 5.0

Report = Callable[[], int]


class Program:
    def __init__(self, command: ClusterCommand, start: float, shows_progress: bool) -> None:
        self._command, self._start, self._shows_progress = command, start, shows_progress
        self._search: Search | None = None
        self._must_stop = False
        self._reports: SimpleQueue[Report | None] = SimpleQueue()

    def run(self) -> int:
        """Prints the answer or the error, and returns the exit code."""
        # Every failure that matters reaches the user as one error.
        logging.disable()
        warnings.simplefilter("ignore")
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, lambda *_: setattr(self, "_must_stop", True))
        thread = threading.Thread(target=self._work, daemon=True)
        thread.start()
        exit_code = self._wait()()
        # Only a cluster of its own has to be shut down. A scheduler cleans up after a client that is gone.
        thread.join(CLEANUP_SECONDS if self._search is not None and self._command.scheduler is None else 0)
        return exit_code

    def _wait(self) -> Report:
        deadline = self._start + (math.inf if self._command.time is None else self._command.time)
        while not self._must_stop and time.monotonic() < deadline:
            with suppress(Empty):
                if (report := self._reports.get(timeout=POLL_SECONDS)) is not None:
                    return report
        is_out_of_time, self._must_stop = not self._must_stop, True
        with suppress(Empty):
            self._reports.get(timeout=STOP_GRACE_SECONDS)
        return partial(self._command.undecided, is_out_of_time, self._summary())

    def _work(self) -> None:
        # The answer has been given by the time that the stack unwinds.
        with suppress(Exception), ExitStack() as stack:
            try:
                self._reports.put(self._decide(stack))
            except Stopped:
                self._reports.put(None)
            except ClusterError as error:
                self._reports.put(partial(ClusterCommand.fail, *error.args))
            except BaseException as error:  # noqa: BLE001
                traceback.print_exc()
                advice = "please report this with the input"
                self._reports.put(partial(ClusterCommand.fail, f"internal error: {error}", advice))

    def _decide(self, stack: ExitStack) -> Report:
        command = self._command
        if (clauses := command.read()) is None:
            return lambda: ERROR_EXIT
        settings = Settings(
            command.method,
            command.verify,
            command.budget,
            command.checkpoint,
            command.wait,
            self._shows_progress,
        )
        self._search = Search(clauses, settings)
        connect = partial(_connect.local, command.workers)
        if command.scheduler is not None:
            connect = partial(_connect.remote, command.scheduler, command.wait)
        model = self._search.run(connect, lambda: self._must_stop, stack)
        if model is None:
            return partial(command.unsatisfiable, self._summary())
        return partial(command.satisfiable, clauses, model.true_variables, self._summary())

    def _summary(self) -> str:
        seconds = f"{time.monotonic() - self._start:.1f} seconds"
        if self._search is None:
            return seconds
        frontier, resumed = self._search.frontier, self._search.resumed_count
        return (
            f"{seconds}, {len(frontier.cores)} cubes refuted ({resumed} by earlier runs), "
            f"{frontier.pruned_count} pruned, {100 * frontier.closed_share:.2f}% of the search space closed"
        )
