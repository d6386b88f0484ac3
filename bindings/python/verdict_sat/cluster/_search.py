"""One run: open cubes go to the workers, and their outcomes close or split them, until there is an answer.

No answer is taken on trust. A model is checked against the formula, and the refuted cores must be shown to
cover every assignment.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import AbstractContextManager, ExitStack
from dataclasses import dataclass
from pathlib import Path

from distributed import Client

from .._native import Clauses
from . import _checkpoint, _progress, _workers
from ._errors import ClusterError, Stopped
from ._frontier import Frontier
from ._outcome import Cube, Model, Outcome, Refuted, Split
from ._remote import Formula

# With fewer open cubes than this for each thread, a cube gets only a part of its budget before it is split.
CUBES_PER_THREAD = 2
HURRIED_SHARE = 0.1


@dataclass(frozen=True)
class Settings:
    method: str
    verify: bool
    budget: float
    checkpoint: Path | None
    wait: float
    progress: bool


class Search:
    def __init__(self, clauses: Clauses, settings: Settings) -> None:
        self._clauses, self._settings = clauses, settings
        self.frontier = Frontier()
        self.resumed_count = 0
        self._model: Model | None = None
        # A cube that look-ahead cannot split gets twice the time instead.
        self._stretch: dict[Cube, float] = {}

    def run(
        self,
        connect: Callable[[], AbstractContextManager[Client]],
        must_stop: Callable[[], bool],
        stack: ExitStack,
    ) -> Model | None:
        """A model, or `None` if there is none. `stack` is left with the cleaning up, which an answer need not
        wait for. The cluster is only reached once the checkpoint has been accepted."""
        settings, dimacs = self._settings, self._clauses.to_bytes()
        checkpoint = None
        if settings.checkpoint is not None:
            count = self._clauses.variable_count
            checkpoint = stack.enter_context(_checkpoint.opened(settings.checkpoint, dimacs, count))
            self._resume(checkpoint.earlier)
        if not self._is_decided():
            formula = Formula(dimacs, settings.verify, always_learns=settings.method == "cdcl")
            client = stack.enter_context(connect())
            workers = stack.enter_context(_workers.engaged(client, formula, settings.wait, must_stop))
            with _progress.shown(self.frontier, settings.progress) as show:
                self._submit(workers, sorted(self.frontier.open))
                while not self._is_decided():
                    if must_stop():
                        raise Stopped
                    if (outcome := workers.next_outcome()) is not None:
                        self._take(outcome, workers, checkpoint)
                    show()
        if self._model is None and not self._clauses.is_covered_by(self.frontier.cores):
            raise ClusterError("internal error: the refuted cubes do not cover every assignment")
        return self._model

    def _is_decided(self) -> bool:
        return self._model is not None or not self.frontier.open

    def _resume(self, outcomes: list[Outcome]) -> None:
        for outcome in outcomes:
            finding = outcome.finding
            if not (self._settings.verify and isinstance(finding, Refuted) and not finding.is_verified):
                self._apply(outcome)
        self.resumed_count = len(self.frontier.cores)

    def _take(
        self, outcome: Outcome, workers: _workers.Workers, checkpoint: _checkpoint.Checkpoint | None
    ) -> None:
        if outcome.finding == Split(((),)):
            self._stretch[outcome.cube] = 2 * self._stretch.get(outcome.cube, 1)
            self._submit(workers, [outcome.cube])
            return
        opened, closed = self._apply(outcome)
        if checkpoint is not None:
            checkpoint.record(outcome)
        workers.withdraw(closed)
        self._submit(workers, opened)

    def _apply(self, outcome: Outcome) -> tuple[list[Cube], list[Cube]]:
        """Returns the cubes that this opens, and those that it closes."""
        match outcome.finding:
            case Split(parts):
                return self.frontier.split(outcome.cube, parts), []
            case Refuted(core):
                return [], self.frontier.refute(outcome.cube, core)
            case Model(true_variables) as model:
                if not self._clauses.has_model(true_variables):
                    raise ClusterError("internal error: the model found makes the formula false")
                self._model = model
                return [], []

    def _submit(self, workers: _workers.Workers, cubes: list[Cube]) -> None:
        is_hurried = len(self.frontier.open) < CUBES_PER_THREAD * max(workers.thread_count, 1)
        seconds = self._settings.budget * (HURRIED_SHARE if is_hurried else 1)
        for cube in cubes:
            workers.submit(cube, seconds * self._stretch.get(cube, 1))
