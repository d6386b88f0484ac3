"""The failures that are the cluster's or the checkpoint's, and not the formula's."""


class ClusterError(RuntimeError):
    """The cluster or the checkpoint cannot be used. The message says why, and what to do."""

    def __init__(self, problem: str, advice: str | None = None) -> None:
        super().__init__(problem, advice)
        self._problem, self._advice = problem, advice

    def __str__(self) -> str:
        return self._problem if self._advice is None else f"{self._problem}; {self._advice}"


class Stopped(Exception):
    """The caller has ended the run."""
