"""Files of any kind that the program reads."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from os import PathLike, fspath
from pathlib import Path
from typing import Any, Literal

from . import _native
from ._commands import NamedBytes, run
from ._optimum import Optimum, integer


def read(
    path: str | PathLike[str],
    *,
    syntax: Literal["standard", "algebra", "limboole", "course", "cours", "code"] = "standard",
    caret: Literal["and", "xor"] | None = None,
    data: Mapping[str, object] | PathLike[str] | None = None,
    force: bool = False,
) -> _native.Formula | Problem:
    """Reads a file as the `verdict` program does, in any encoding, compressed or not.

    Formulas and models give a `Formula`, and the keywords are those of `parse`. DIMACS, WCNF and OPB give a
    `Problem`. `Solver.add_formula` takes either.
    """
    file = NamedBytes(fspath(path), Path(path).read_bytes())
    contents = _native.read_file(*file, syntax)
    if not isinstance(contents, str):
        return Problem(file, contents)
    try:
        return _native.parse(contents, syntax=syntax, caret=caret, data=data, force=force)
    except _native.ParseError as error:
        raise _native.ParseError(f"{file.name}: {error}") from None


class Problem:
    """The constraints of a file over numbered variables. If those are all clauses, it iterates over them.

    The methods are the program's commands, so models and literals are as in its JSON. Each takes a `timeout`
    in seconds, and raises `TimeoutError` at it.
    """

    def __init__(self, file: NamedBytes, constraints: _native.File) -> None:
        self._file = file
        self._constraints = constraints

    @property
    def variable_count(self) -> int:
        """The highest variable that is declared or used."""
        return self._constraints.variable_count()

    @property
    def names(self) -> dict[str, int]:
        """The number of each variable that the file names."""
        return dict(self._constraints.names())

    @property
    def clauses(self) -> list[list[int]]:
        """The clauses in order. It raises `TypeError` if the file holds other constraints too."""
        return self._constraints.clauses()

    def solve(self, *, timeout: float | None = None, threads: int | Literal["auto"] = 1) -> Any:  # noqa: ANN401
        """A model, or `None` if there is none."""
        answer = self._ask("solve", timeout, threads=threads)
        if answer["status"] == "unknown":
            raise TimeoutError("there is no result: the time limit was reached")
        return answer["model"]

    def models(self, *, limit: int | None = None, project: Iterable[int] | None = None) -> Iterator[Any]:
        """The models, each once. All up to the `limit` are found before the first is given."""
        yield from run("models", self._file, json=True, limit=limit, project=project).data

    def count(self, *, project: Iterable[int] | None = None, timeout: float | None = None) -> int | Decimal:
        """The exact number of models, or their weight if the file gives weights."""
        count = self._decided("count", timeout, project=project)["count"]
        return integer(count) if count.isdigit() else Decimal(count)

    def backbone(self, *, timeout: float | None = None) -> Any:  # noqa: ANN401
        """The literals that are true in every model, or `None` if there is no model."""
        return self._decided("backbone", timeout)["backbone"]

    def core(self, *, timeout: float | None = None) -> list[int] | None:
        """The positions from 1 of a minimal set of clauses without a model, or `None` if there is one."""
        core: list[int] | None = self._decided("core", timeout)["core"]
        return core

    def optimize(self, *, timeout: float | None = None, threads: int | Literal["auto"] = 1) -> Optimum[Any]:
        """The best model, or at the timeout the best so far."""
        best = self._ask("optimize", timeout, threads=threads)
        bound = None if best["bound"] is None else integer(best["bound"])
        return Optimum(best["status"], best["model"], [*map(integer, best["costs"] or ())], bound)

    def __iter__(self) -> Iterator[list[int]]:
        return iter(self.clauses)

    def __reduce__(self) -> tuple[object, ...]:
        return _unpickle, tuple(self._file)

    def __repr__(self) -> str:
        return f"read({self._file.name!r})"

    def _ask(self, command: str, timeout: float | None, **options: object) -> dict[str, Any]:
        answer: dict[str, Any] = run(command, self._file, json=True, timeout=timeout, **options).data
        return answer

    def _decided(self, command: str, timeout: float | None, **options: object) -> dict[str, Any]:
        answer = self._ask(command, timeout, **options)
        if answer.get("reason"):
            raise TimeoutError("there is no result: the time limit was reached")
        return answer


def _unpickle(name: str, contents: bytes) -> Problem:
    constraints = _native.read_file(name, contents, "standard")
    assert isinstance(constraints, _native.File), "only numbered files are pickled"
    return Problem(NamedBytes(name, contents), constraints)
