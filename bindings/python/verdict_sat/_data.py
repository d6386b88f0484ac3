"""The data of a model, as the JSON that the native part reads."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping
from collections.abc import Set as AbstractSet
from operator import index
from os import PathLike
from pathlib import Path
from typing import SupportsIndex


def as_json(data: object) -> bytes:
    """Takes a mapping from names to values, or the `Path` of a JSON file."""
    if isinstance(data, PathLike):
        return Path(data).read_bytes()
    if not isinstance(data, Mapping):
        raise TypeError(f"data is a mapping from names to values, or the Path of a JSON file, not {data!r}")
    return json.dumps(data, default=_plain).encode()


def _plain(value: object) -> object:
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, AbstractSet):
        # The order of a set of strings changes from run to run, and the answer must not.
        return sorted(value, key=lambda member: (0, member) if isinstance(member, int) else (1, repr(member)))
    if isinstance(value, Iterable) and not isinstance(value, bytes):
        return list(value)
    if isinstance(value, SupportsIndex):
        return index(value)
    raise TypeError(
        f"a model's data is whole numbers, strings, booleans and collections of them, not {value!r}"
    )
