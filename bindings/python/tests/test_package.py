"""What the wheel holds beside the classes: the program, the stubs, and examples that run."""

import doctest
import subprocess
import sys
from pathlib import Path

import verdict_sat
import verdict_sat.solvers

ROOT = Path(__file__).parents[3]


def run(*command, feed=""):
    done = subprocess.run(command, input=feed, capture_output=True, text=True, check=False)
    return done.returncode, done.stdout


def test_the_wheel_provides_the_program():
    program = Path(sys.executable).with_name("verdict")
    assert run(program, "-q", "-n", ROOT / "examples/timetable.cnf") == (10, "s SATISFIABLE\n")
    assert run(program, "--version") == (0, f"verdict {verdict_sat.__version__}\n")
    assert run(program, "-e", "a &") == (2, "")
    assert run(sys.executable, "-m", "verdict_sat", "count", feed="a | b") == (0, "3\n")


def test_the_package_needs_nothing_but_the_standard_library():
    added = "{name.split('.')[0] for name in sys.modules} - before - set(sys.stdlib_module_names)"
    script = f"import sys; before = set(sys.modules); import verdict_sat; print({added})"
    assert run(sys.executable, "-c", script) == (0, "{'verdict_sat'}\n")


def test_the_stubs_match_the_module(tmp_path):
    subprocess.run([sys.executable, "-m", "mypy.stubtest", "verdict_sat"], cwd=tmp_path, check=True)


def test_the_examples_run():
    def run_page(name):
        page = (ROOT / "docs" / name).read_text(encoding="utf-8").replace("```", "")
        return doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(page, {}, name, None, 0))

    results = [
        *map(run_page, ["python.md", "pysat.md", "propagators.md"]),
        *map(doctest.testmod, [verdict_sat, verdict_sat._solver, verdict_sat._commands, verdict_sat.solvers]),
    ]
    assert all(result.attempted > 0 and result.failed == 0 for result in results)


def test_the_cluster_program_names_the_extra_that_it_lacks(tmp_path, monkeypatch, capfd):
    (tmp_path / "distributed.py").write_text("raise ModuleNotFoundError(name='distributed')")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    program = Path(sys.executable).with_name("verdict-cluster")
    assert run(program, "--version") == (0, f"verdict-cluster {verdict_sat.__version__}\n")
    assert subprocess.run([program, "-e", "p"], check=False).returncode == 2
    assert "needs the package distributed" in capfd.readouterr().err
