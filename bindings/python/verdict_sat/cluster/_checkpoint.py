"""The file of finished cubes. docs/parallel.md gives its format, which every later release must read.

It is only ever appended to, one line for each record, and each line is on the disk before the run goes on.
A line counts if its checksum holds, so a crash costs at most the one that was being written.
"""

from __future__ import annotations

import codecs
import hashlib
import json
import os
import sys
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO

from ._errors import ClusterError
from ._outcome import Cube, Model, Outcome, Refuted, Split

MARK = b"verdict-checkpoint"
VERSION = b"1"
ANOTHER_FILE = "name another file for the checkpoint"
# On Windows a lock also keeps readers out, so it is put on a byte far beyond the records.
LOCKED_BYTE = (1 << 31) - 2


class Checkpoint:
    """An open checkpoint, with the outcomes that earlier runs have left in it."""

    def __init__(self, file: BinaryIO, path: Path, dimacs: bytes, variable_count: int) -> None:
        self._file, self._path, self._variable_count = file, path, variable_count
        self.earlier: list[Outcome] = []
        header = b"%s %s sha256:%s" % (MARK, VERSION, hashlib.sha256(dimacs).hexdigest().encode())
        file.seek(0)
        first_line = file.readline(4 * len(header))
        if header.startswith(first_line):
            self._append(header[len(first_line) :] + b"\n")
            return
        self._check_header(first_line.removeprefix(codecs.BOM_UTF8).split(), header.split())
        self._read_records()

    def record(self, outcome: Outcome) -> None:
        text = json.dumps(_members(outcome), separators=(",", ":")).encode()
        with _failures_of(self._path):
            self._append(b"%08x %s\n" % (zlib.crc32(text), text))

    def _append(self, data: bytes) -> None:
        while data:
            data = data[os.write(self._file.fileno(), data) :]
        os.fsync(self._file.fileno())

    def _check_header(self, found: list[bytes], expected: list[bytes]) -> None:
        if found[:1] != [MARK]:
            raise ClusterError(f"{self._path} is not a checkpoint, and is left as it is", ANOTHER_FILE)
        if found[1:2] != [VERSION]:
            raise ClusterError(
                f"{self._path} is in a format that this release does not know", "upgrade verdict-sat"
            )
        if found != expected:
            raise ClusterError(f"{self._path} is the checkpoint of another formula", ANOTHER_FILE)

    def _read_records(self) -> None:
        start, lines = self._file.tell(), self._file.readlines()
        for number, line in enumerate(lines, start=2):
            checksum, _, text = line.strip().partition(b" ")
            if checksum == b"%08x" % zlib.crc32(text):
                self.earlier.append(self._outcome(text, number))
                if not line.endswith(b"\n"):
                    self._append(b"\n")
            elif number == len(lines) + 1:
                self._file.truncate(start)
            elif line.strip():
                raise self._damaged(number)
            start += len(line)

    def _outcome(self, text: bytes, number: int) -> Outcome:
        try:
            members = json.loads(text)
            finding: Model | Refuted | Split
            if "model" in members:
                finding = Model(self._literals(members["model"]))
            elif "core" in members:
                finding = Refuted(self._literals(members["core"]), members["verified"] is True)
            else:
                finding = Split(tuple(map(self._literals, members["parts"])))
            return Outcome(self._literals(members["cube"]), finding, float(members["seconds"]))
        except (KeyError, TypeError, ValueError):
            raise self._damaged(number) from None

    def _literals(self, numbers: list[Any]) -> Cube:
        if not all(type(number) is int and 0 < abs(number) <= self._variable_count for number in numbers):
            raise ValueError
        return tuple(numbers)

    def _damaged(self, number: int) -> ClusterError:
        return ClusterError(
            f"{self._path}:{number}: this record is damaged", "delete the line, and its cube is solved again"
        )


@contextmanager
def opened(path: Path, dimacs: bytes, variable_count: int) -> Iterator[Checkpoint]:
    """The checkpoint of this formula, which is made if there is none. No other run can open it meanwhile."""
    with _failures_of(path):
        if path.exists() and not path.is_file():
            raise ClusterError(f"{path} is not an ordinary file", ANOTHER_FILE)
        file = path.open("a+b")
    with file:
        with _failures_of(path):
            _lock(file, path)
            checkpoint = Checkpoint(file, path, dimacs, variable_count)
        yield checkpoint


def _members(outcome: Outcome) -> dict[str, object]:
    members: dict[str, object] = {"cube": outcome.cube, "seconds": round(outcome.seconds, 4)}
    match outcome.finding:
        case Model(true_variables):
            return members | {"model": true_variables}
        case Refuted(core, is_verified):
            return members | {"core": core, "verified": is_verified}
        case Split(parts):
            return members | {"parts": parts}


def _lock(file: BinaryIO, path: Path) -> None:
    """The lock lasts until the file is closed, or the process ends in any way."""
    try:
        if sys.platform == "win32":
            import msvcrt

            os.lseek(file.fileno(), LOCKED_BYTE, os.SEEK_SET)
            try:
                msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
            finally:
                os.lseek(file.fileno(), 0, os.SEEK_END)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        raise ClusterError(f"another run is using {path}", f"end that run, or {ANOTHER_FILE}") from None
    except OSError:
        # Some network file systems have no locks.
        return


@contextmanager
def _failures_of(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise ClusterError(f"cannot use the checkpoint {path}: {error.strerror}") from error
