"""`bench/simulate_cluster.py`, on a checkpoint that is small enough to schedule by hand."""

import subprocess
import sys
from pathlib import Path

import pytest
from verdict_sat.cluster import _checkpoint
from verdict_sat.cluster._outcome import Outcome, Refuted, Split

SCRIPT = Path(__file__).parents[3] / "bench/simulate_cluster.py"


@pytest.mark.parametrize(
    ("flags", "times"),
    [([], [11, 7, 5]), (["--stretch", "10"], [110, 70, 50]), (["--overhead", "5"], [23, 23, 23])],
)
def test_the_replay_follows_the_tree(tmp_path, flags, times):
    parts = ((1, 2), (1, -2), (-1, 2), (-1, -2))
    with _checkpoint.opened(tmp_path / "cubes", b"", 2) as checkpoint:
        checkpoint.record(Outcome((), Split(parts), 1))
        for part, seconds in zip(parts[:3], [4, 4, 2], strict=True):
            checkpoint.record(Outcome(part, Refuted(part, False), seconds))
    command = [sys.executable, SCRIPT, tmp_path / "cubes", *flags, "--workers", "1", "2", "9"]
    rows = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()[-3:]
    assert [float(row.split("|")[2]) for row in rows] == times
