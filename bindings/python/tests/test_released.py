"""The names and signatures of release 0.1.0. Add to these, and never change them."""

import inspect
from operator import attrgetter
from pathlib import Path

import pytest
import verdict_sat
import verdict_sat.cluster

RELEASED = Path(__file__).with_name("released.txt").read_text().splitlines()


def parameters(function):
    return [(it.name, it.kind, it.default) for it in inspect.signature(function).parameters.values()]


@pytest.mark.parametrize("line", RELEASED)
def test_a_released_call_still_works(line):
    name, _, listed = line.partition("(")
    found = attrgetter(name)(verdict_sat)
    if not listed:
        return
    released, current = parameters(eval(f"lambda {listed[:-1]}: 0")), parameters(found)
    added = [it for it in current if it not in released]
    assert [it for it in current if it in released] == released
    assert all(default is not inspect.Parameter.empty for _, _, default in added)
    positional = [it for it in released if it[1] is not inspect.Parameter.KEYWORD_ONLY]
    assert current[: len(positional)] == positional
