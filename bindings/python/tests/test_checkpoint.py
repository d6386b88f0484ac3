"""Checkpoints and the open cubes, which need no cluster: a finished checkpoint answers by itself."""

import itertools
import json
import os
import random
import sys
import zlib
from types import SimpleNamespace

import pytest
from clusters import run
from verdict_sat._native import Clauses
from verdict_sat.cluster import ClusterError, _checkpoint
from verdict_sat.cluster._frontier import Frontier
from verdict_sat.cluster._outcome import Outcome, Refuted

SQUARE = b"p cnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n"

# Files of format 1, which every release must go on reading. Never change them.
REFUTED = b"""\
verdict-checkpoint 1 sha256:bdcfed14408fb3f368fe82437336d283a9dedc953677460e9c7317724c5e1e58
4975a781 {"cube":[],"seconds":1.0,"parts":[[1],[-1]]}
33d702e7 {"cube":[1],"seconds":0.25,"core":[1],"verified":true}
c2e03821 {"cube":[-1],"seconds":0.5,"core":[-1],"verified":true}
"""
SATISFIED = b"""\
verdict-checkpoint 1 sha256:c9f5d9ef0343435b8f25898bb8e25f4ea0d232915ac0e5ce0c6a7f6eb64c2316
7eccbdcc {"cube":[],"seconds":0.0,"model":[2,3]}
"""


def line(members):
    text = json.dumps(members).encode()
    return b"%08x %s\n" % (zlib.crc32(text), text)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "cubes"


def earlier(path, dimacs=SQUARE):
    with _checkpoint.opened(path, dimacs, 2) as checkpoint:
        return checkpoint.earlier


def test_format_1_is_read(path, tmp_path):
    path.write_bytes(REFUTED)
    # Comments and layout are no part of the formula.
    (tmp_path / "in.cnf").write_bytes(b"c a comment\r\n" + SQUARE.replace(b" 0\n", b"  0\r\n"))
    code, output, _ = run(tmp_path / "in.cnf", "--checkpoint", path, "--verify")
    assert code == 20 and "2 cubes refuted (2 by earlier runs)" in output
    path.write_bytes(SATISFIED)
    code, output, _ = run("-e", "(p xor q) & !(p & r) & r", "--checkpoint", path, "--json")
    assert (code, json.loads(output)["model"]) == (10, {"p": False, "q": True, "r": True})
    assert path.read_bytes() == SATISFIED


def test_a_cut_anywhere_keeps_every_whole_record(path):
    path.write_bytes(REFUTED)
    whole, extra = earlier(path), Outcome((2,), Refuted((2,), False), 0.5)
    for length in range(len(REFUTED)):
        path.write_bytes(REFUTED[:length])
        kept = whole[: max(REFUTED[: length + 1].count(b"\n") - 1, 0)]
        with _checkpoint.opened(path, SQUARE, 2) as checkpoint:
            assert checkpoint.earlier == kept
            checkpoint.record(extra)
        assert earlier(path) == [*kept, extra]
    for resaved in [REFUTED.replace(b"\n", b"\r\n"), REFUTED + b"\n\n", b"\xef\xbb\xbf" + REFUTED]:
        path.write_bytes(resaved)
        assert earlier(path) == whole


@pytest.mark.parametrize(
    ("contents", "words"),
    [
        (SQUARE, "not a checkpoint"),
        (b"\n" + REFUTED, "not a checkpoint"),
        (SATISFIED, "another formula"),
        (REFUTED.replace(b"checkpoint 1", b"checkpoint 2"), "upgrade"),
        (REFUTED.replace(b'"core":[1]', b'"core":[]'), "cubes:3: this record is damaged"),
        (REFUTED + line({"cube": [], "seconds": 0, "core": [3], "verified": True}), "cubes:5"),
        (REFUTED + line([]), "cubes:5"),
    ],
)
def test_what_is_not_this_checkpoint_is_refused_and_left_alone(path, contents, words):
    path.write_bytes(contents)
    with pytest.raises(ClusterError, match=words):
        earlier(path)
    assert path.read_bytes() == contents


@pytest.mark.skipif(os.name != "posix", reason="needs locks")
def test_a_file_in_use_or_out_of_reach_is_refused(path, tmp_path):
    with _checkpoint.opened(path, SQUARE, 2), pytest.raises(ClusterError, match="another run"):
        earlier(path)
    for unusable in [tmp_path, tmp_path / "absent" / "cubes"]:
        with pytest.raises(ClusterError, match=str(unusable)):
            earlier(unusable)


def test_no_answer_rests_on_the_bookkeeping(path, tmp_path):
    (tmp_path / "in.cnf").write_bytes(SQUARE)
    header, _, first_half, _ = REFUTED.splitlines(keepends=True)
    for wrong, words in [
        (line({"cube": [], "seconds": 0, "parts": [[1]]}) + first_half, "do not cover"),
        (line({"cube": [], "seconds": 0, "model": [1]}), "makes the formula false"),
    ]:
        path.write_bytes(header + wrong)
        code, output, errors = run(tmp_path / "in.cnf", "--checkpoint", path)
        assert (code, output) == (2, "") and words in errors


@pytest.mark.parametrize("seed", range(40))
def test_the_open_cubes_and_the_cores_cover_everything(seed):
    draw, frontier = random.Random(seed), Frontier()
    rows = [set(row) for row in itertools.product(*([-each, each] for each in range(1, 7)))]
    while frontier.open:
        cube = draw.choice(sorted(frontier.open))
        free = [each for each in range(1, 7) if each not in map(abs, cube)]
        if free and (len(cube) < 3 or draw.random() < 0.4):
            variable = draw.choice(free)
            frontier.split(cube, [(variable,), (-variable,)])
        else:
            frontier.refute(cube, tuple(literal for literal in cube if draw.random() < 0.8))
        assert not any(set(core) <= set(cube) for core in frontier.cores for cube in frontier.open)
        open_rows = [row for row in rows if any(row.issuperset(cube) for cube in frontier.open)]
        assert all(row in open_rows or any(map(row.issuperset, frontier.cores)) for row in rows)
        assert frontier.closed_share == 1 - len(open_rows) / len(rows)
    assert Clauses([range(1, 7)]).is_covered_by(frontier.cores)


def test_a_checkpoint_is_locked_on_windows_too(tmp_path, monkeypatch):
    """The stand-in for `msvcrt` refuses a byte that is locked already, as Windows documents it."""
    locked, path = set(), tmp_path / "cubes"

    def locking(descriptor, mode, length):
        byte = (os.fstat(descriptor).st_ino, os.lseek(descriptor, 0, os.SEEK_CUR))
        if byte in locked:
            raise PermissionError
        locked.add(byte)

    monkeypatch.setitem(sys.modules, "msvcrt", SimpleNamespace(locking=locking, LK_NBLCK=2))
    monkeypatch.setattr(_checkpoint, "sys", SimpleNamespace(platform="win32"))
    path.write_bytes(REFUTED)
    with _checkpoint.opened(path, SQUARE, 2) as checkpoint:
        assert len(checkpoint.earlier) == 3
        with pytest.raises(ClusterError, match="another run"), _checkpoint.opened(path, SQUARE, 2):
            pass
    assert path.read_bytes() == REFUTED and all(offset > len(REFUTED) for _, offset in locked)
