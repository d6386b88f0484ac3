"""`run`, on the table of cases that the program and the Rust library also run, and on Python's own values."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
from clusters import random_clauses
from verdict_sat import ParseError, parse, run

CASES = json.loads((Path(__file__).parents[3] / "tests/cases.json").read_text(encoding="utf-8"))
SQUARE = [[1, 2], [1, -2], [-1, 2], [-1, -2]]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["command"])
def test_it_agrees_with_the_program(case, tmp_path):
    evidence = case.get("evidence", {})
    for name, text in [*enumerate(case["inputs"]), *evidence.items()]:
        (tmp_path / str(name)).write_text(text, encoding="utf-8")
    words = [f"--{name}" if value is True else f"--{name}={value}" for name, value in case["options"].items()]
    words += [*map(str, range(len(case["inputs"]))), *(f"--{kind}={kind}" for kind in evidence)]
    program = [Path(sys.executable).with_name("verdict"), case["command"], "-q", *words]
    done = subprocess.run(program, cwd=tmp_path, capture_output=True, encoding="utf-8", check=False)
    assert done.returncode == case["exit"]
    if case["exit"] == 2:
        with pytest.raises(ValueError, match=case["prints"]):
            run(case["command"], *case["inputs"], **case["options"])
        return
    report = run(case["command"], *case["inputs"], quiet=True, **case["options"], **evidence)
    assert (report.exit_code, report.text) == (done.returncode, done.stdout) and case["prints"] in report.text


def test_a_proof_is_written_checked_and_trimmed(tmp_path):
    (tmp_path / "proof").write_bytes(run("solve", SQUARE, proof=True).proof)
    checked = run("check", SQUARE, proof=tmp_path / "proof", lrat=True, core=True)
    assert checked.exit_code == run("check", checked.core, proof=checked.lrat).exit_code == 0
    assert [run("check", SQUARE[:3], model=model).exit_code for model in ([1, 2], [1, -2])] == [0, 1]


def test_inputs_and_options_are_pythons_own(tmp_path):
    (tmp_path / "rules").write_text("p -> q\n", encoding="utf-16")
    assert run("entails", tmp_path / "rules", parse("p"), b"q", json=True).data["holds"]
    assert run("eval", "p & q", assign={"p": True, "q": 0}, json=True).data == {"value": False}
    assert run("models", "a & (b | c)", project=["a"], json=True).data == [{"a": True}]
    assert run("core", parse("one: p & q\n!p"), json=True).data == {"core": [1, 2], "labels": ["one"]}
    assert "no `p cnf` header" in run("solve", b"1 2 0\n", no_witness=True).warnings[0]
    assert run("solve", random_clauses(700), timeout=0.1, json=True).data["reason"] == "time"
    with pytest.raises(TimeoutError):
        run("backbone", random_clauses(700), timeout=0.1)
    with pytest.raises(ParseError, match="column 3"):
        run("solve", "p &")
    for words, mistake in [("no command", ("prouve", "p")), ("no input", ("solve",))]:
        with pytest.raises(ValueError, match=words):
            run(*mistake)
    with pytest.raises(ValueError, match="--metod.*--method"):
        run("solve", "p", metod="dpll")
