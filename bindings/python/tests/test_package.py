"""What the wheel holds beside the classes: the program, the stubs, and examples that run."""

import doctest
import subprocess
import sys
from pathlib import Path

import verdict_sat

ROOT = Path(__file__).parents[3]


def test_the_wheel_provides_the_program():
    program = Path(sys.executable).with_name("verdict")
    done = subprocess.run([program, "-q", ROOT / "examples/timetable.cnf"], capture_output=True, text=True)
    assert (done.returncode, done.stdout.splitlines()[0]) == (10, "s SATISFIABLE")
    command = [sys.executable, "-m", "verdict_sat"]
    assert subprocess.run([*command, "count"], input=b"a | b", capture_output=True).stdout == b"3\n"
    assert subprocess.run([*command, "-e", "a &"], capture_output=True).returncode == 2
    assert verdict_sat.__version__ in subprocess.check_output([*command, "--version"], text=True)


def test_the_stubs_match_the_module(tmp_path):
    subprocess.run([sys.executable, "-m", "mypy.stubtest", "verdict_sat"], cwd=tmp_path, check=True)


def test_the_examples_run():
    page = (ROOT / "docs/python.md").read_text(encoding="utf-8").replace("```", "")
    examples = doctest.DocTestParser().get_doctest(page, {}, "python.md", None, 0)
    results = [doctest.DocTestRunner().run(examples), *map(doctest.testmod, [verdict_sat, verdict_sat._solver])]
    assert all(result.attempted > 0 and result.failed == 0 for result in results)
