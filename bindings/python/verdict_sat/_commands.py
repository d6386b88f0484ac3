"""Any command of the program, with the same options and the same result."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from os import PathLike, fspath
from pathlib import Path
from typing import Any, NamedTuple, SupportsIndex

from . import _native
from ._data import as_json


class NamedBytes(NamedTuple):
    """A file that has been read into memory."""

    name: str
    contents: bytes


Input = _native.Formula | str | bytes | NamedBytes | PathLike[str] | Iterable[Iterable[SupportsIndex]]
# The keywords that ask a command for something beside its result.
PRODUCTS = {"solve": ("proof",), "check": ("lrat", "core")}
# The options that are repeated for several values. Those of any other are joined by commas.
REPEATED = ("set", "substitute", "tune")


@dataclass(frozen=True)
class Report:
    """What a command has found. It prints as the program does."""

    text: str
    """What the program prints, less its closing summary."""
    exit_code: int
    warnings: tuple[str, ...]
    proof: bytes | None = None
    lrat: bytes | None = None
    core: bytes | None = None
    _is_list: bool = field(default=False, repr=False)

    @property
    def data(self) -> Any:  # noqa: ANN401
        """The text as a value, for a command that was given `json=True`. For `models` it is a list."""
        values = [json.loads(line) for line in self.text.splitlines()]
        return values if self._is_list else values[0]

    def __str__(self) -> str:
        return self.text.rstrip("\n")


def run(command: str, /, *inputs: Input, timeout: float | None = None, **options: object) -> Report:
    """Runs a command of the `verdict` program, in this process.

    An input is a formula, a text as typed after `-e`, a `Path`, the bytes of a file, what `read` has given,
    or a list of clauses.
    The keywords are the command's flags, with `_` for `-`. `solve` also takes `proof=True`. `check` takes a
    `proof` or a `model` as bytes, text or a `Path`, a model also as a list, and `lrat=True` and `core=True`.
    The `data` of a model is a mapping, or the `Path` of a JSON file.

    >>> run("valid", "p -> p", method="quine", verify=True, json=True).data["verified"]
    True
    """
    kept = [name for name in PRODUCTS.get(command, ()) if options.pop(name, False)]
    evidence = None
    for name in ("proof", "model") if command == "check" else ():
        if (given := options.pop(name, None)) is not None:
            if evidence is not None:
                raise ValueError("give check a proof or a model, and not both")
            evidence = (_contents(given), name == "model")
    data = None if (given := options.pop("data", None)) is None else as_json(given)
    words = [word for name, value in options.items() for word in _words(name.replace("_", "-"), value)]
    text, exit_code, warnings, products = _native.run_command(
        command, [_source(each) for each in inputs], words, data, kept, evidence, timeout
    )
    return Report(text, exit_code, tuple(warnings), **dict(products), _is_list=command == "models")


def _source(given: Input) -> object:
    if isinstance(file := getattr(given, "_file", None), NamedBytes):
        return file
    if isinstance(given, PathLike):
        return fspath(given), Path(given).read_bytes()
    return ("the input", given) if isinstance(given, bytes) else given


def _contents(given: object) -> bytes:
    if isinstance(given, PathLike):
        return Path(given).read_bytes()
    if isinstance(given, bytes | str):
        return given.encode() if isinstance(given, str) else given
    if not isinstance(given, Iterable):
        raise TypeError(f"expected bytes, text, a path or a list of literals, not {given!r}")
    return " ".join(map(str, [*_native.literals(given), 0])).encode()


def _words(name: str, value: object) -> list[str]:
    if value is None or isinstance(value, bool):
        return [name] if value else []
    if isinstance(value, Mapping):
        value = [f"{key}={item}" for key, item in value.items()]
    if isinstance(value, str) or not isinstance(value, Iterable):
        return [f"{name}={value}"]
    items = [str(item) for item in value]
    return [f"{name}={item}" for item in (items if name in REPEATED else [",".join(items)])]
