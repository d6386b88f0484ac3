"""`verdict_sat.solvers` beside PySAT's own solvers: the same random calls, and PySAT's example programs."""

import inspect
import itertools
import os
import pkgutil
import random
import re
import runpy
import sys

import pysat.examples
import pysat.solvers as theirs
import pytest
import verdict_sat
import verdict_sat.solvers as ours
from pysat.examples.genhard import PHP
from pysat.formula import CNF, WCNF, CNFPlus
from pysat.process import Processor

VARIABLES = 8
CLASSES = [name for name in ours.__all__ if hasattr(getattr(ours, name), "solve")]
# The first two need further packages, Kissat takes one call, and Maplesat crashes without a clause.
COMPARED = sorted(set(CLASSES) - {"Solver", "CryptoMinisat", "Ergo", "Kissat404", "Maplesat"})
HARD = PHP(6).clauses


def outcome(call, *arguments, **keywords):
    try:
        return call(*arguments, **keywords)
    except (NotImplementedError, TypeError, ValueError, AssertionError) as error:
        return type(error)


@pytest.fixture
def installed():
    ours.install()
    yield
    ours.uninstall()


@pytest.mark.parametrize("name", CLASSES)
def test_every_method_is_there_with_its_keywords(name):
    for method, function in inspect.getmembers(getattr(theirs, name), inspect.isfunction):
        if method == "__init__" or not method.startswith("_"):
            own = inspect.signature(getattr(getattr(ours, name), method)).parameters
            # Some classes have other names for the one argument of a call than their siblings.
            wanted = set(inspect.signature(function).parameters) - {"variable", "literal", "dummy_no_return"}
            assert wanted <= set(own) or any(it.kind is it.VAR_KEYWORD for it in own.values()), method


def test_the_names_are_the_same():
    public = [
        {key: value for key, value in vars(it.SolverNames).items() if key[0] != "_"} for it in (ours, theirs)
    ]
    assert public[0] == public[1]
    assert type(ours.Solver(name="G3").solver) is ours.Glucose3
    with pytest.raises(ours.NoSuchSolverError):
        ours.Solver(name="none")
    assert outcome(ours.Solver, "g3", wrong=1) is TypeError


SCRIPTS = {
    "keywords": lambda make: [
        outcome(lambda keyword=keyword: bool(make(**{keyword: True})))
        for keyword in ("incr", "with_proof", "warm_start", "native_card")
    ],
    "fresh": lambda make: [
        outcome(getattr(make(), call)) for call in ("get_status", "nof_vars", "time", "get_proof")
    ],
    "conflict": lambda make: [
        (solver := make([[1]])).add_clause([-1], False),
        solver.get_status(),
        solver.solve([2]),
        solver.get_core(),
    ],
    "deleted": lambda make: [
        (solver := make([[1]])).solve(),
        solver.delete(),
        *(
            outcome(call)
            for call in (solver.solve, solver.get_model, solver.nof_vars, solver.time, solver.delete)
        ),
        solver.add_clause([1], False),
        list(solver.enum_models()),
        solver.new([[2], [-1]]),
        solver.solve(),
        solver.get_model(),
    ],
    "budget": lambda make: [
        outcome((solver := make(HARD)).conf_budget, 5),
        outcome(solver.solve_limited),
        outcome(solver.solve_limited),
    ],
    "lifted": lambda make: [
        outcome((solver := make(HARD)).conf_budget, 5),
        solver.solve([1, 7]),
        outcome(solver.solve_limited),
    ],
    "decisions": lambda make: [outcome((solver := make(HARD)).dec_budget, 5), outcome(solver.solve_limited)],
    "propagations": lambda make: [
        outcome((solver := make(HARD)).prop_budget, 5),
        outcome(solver.conf_budget, -1),
        outcome(solver.solve_limited),
    ],
    "interrupt": lambda make: [
        outcome((solver := make(HARD)).interrupt),
        outcome(solver.solve_limited),
        outcome(solver.clear_interrupt),
        outcome(solver.solve_limited),
    ],
    "clauses": lambda make: [
        make([[1], [1, 2], [2, -2], [3, 4]]).nof_clauses(),
        outcome(make().add_clause, [1, 0]),
    ],
    "bounds": lambda make: [make().supports_atmost(), outcome(make().add_atmost, [1, 2], 1, no_return=False)],
    "projection": lambda make: [
        sorted(make([[1, 2, 3]]).enum_models([-3], projection=[1, 2])),
        outcome(list, make([[1]]).enum_models(projection=[5])),
    ],
    "timer": lambda make: [
        (solver := make(HARD, use_timer=True)).solve(),
        solver.time_accum() >= solver.time() > 0,
    ],
}


# PySAT's classes complain when they are collected after their constructor has refused a keyword.
@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
@pytest.mark.parametrize("name", COMPARED)
def test_what_the_documentation_leaves_open_is_the_same(name):
    for title, script in SCRIPTS.items():
        assert script(getattr(ours, name)) == script(getattr(theirs, name)), title


def test_the_minisat_family_starts_from_false_and_heeds_its_budgets():
    solver = ours.Minisat22([[1, 2, 4], [-4, 5]])
    assert solver.solve() and sum(literal > 0 for literal in solver.get_model()) == 1
    solver.set_phases([1, 2, 3, -4, 5])
    assert solver.solve() and solver.get_model() == [1, 2, 3, -4, 5]
    solver = ours.Glucose3(HARD)
    solver.prop_budget(50)
    assert solver.solve_limited() is None and 50 <= solver.accum_stats()["propagations"] < 200


@pytest.mark.parametrize("name", COMPARED)
def test_random_calls_have_the_same_results(name):
    for seed in range(int(os.environ.get("VERDICT_FUZZ_RUNS", "40"))):
        draw = random.Random(seed)
        solvers = [getattr(module, name)([range(1, VARIABLES + 1)]) for module in (ours, theirs)]
        models = {*itertools.product(*([-it, it] for it in range(1, VARIABLES + 1)))}
        models = {model for model in models if max(model) > 0}
        if hasattr(solvers[1], "activate_atmost") and draw.random() < 0.5:
            for solver in solvers:
                solver.activate_atmost()
        # PySAT's CaDiCaL aborts on a bound that comes after a call.
        takes_bounds_late = not name.startswith("Cadical")
        for _ in range(40):
            variables = draw.sample(range(1, VARIABLES + 1), draw.choice([1, 2, 2, 3, 3, 3, 4, 4]))
            literals, step = {draw.choice([-it, it]) for it in variables}, draw.randrange(6)
            if step < 2:
                assert [solver.add_clause(list(literals)) for solver in solvers] == [None, None]
                models = {model for model in models if literals & {*model}}
            elif (
                step == 2
                and solvers[1].supports_atmost()
                and (takes_bounds_late or solvers[1].get_status() is None)
            ):
                for solver in solvers:
                    solver.add_atmost(list(literals), 1)
                models = {model for model in models if len(literals & {*model}) <= 1}
            elif step == 3:
                assert len({outcome(solver.set_phases, list(literals)) for solver in solvers}) == 1
            else:
                has_model = any(literals <= {*model} for model in models)
                for call in ("solve", "get_status"):
                    arguments = [list(literals)] * (call == "solve")
                    assert [getattr(solver, call)(*arguments) for solver in solvers] == [has_model] * 2, seed
                assert solvers[0].nof_vars() == solvers[1].nof_vars()
                model, core = solvers[0].get_model(), solvers[0].get_core()
                if has_model:
                    assert tuple(model) in models and literals <= {*model} and core is None
                else:
                    assert model is None and {*(core or ())} <= literals
                    assert not any({*(core or ())} <= {*model} for model in models)


def test_proofs_are_drup_and_exclusive_ors_hold():
    solver = ours.Glucose4(HARD, with_proof=True)
    assert solver.get_proof() == [] and solver.solve() is False
    proof = "\n".join(solver.get_proof())
    assert verdict_sat.run("check", HARD, proof=proof).exit_code == 0
    assert max(abs(int(word)) for word in re.findall(r"-?\d+", proof)) <= 42
    with ours.Solver(name="cms") as solver:
        solver.add_xor_clause([1, 2])
        solver.add_xor_clause([2, 3], False)
        assert sorted(solver.enum_models()) == [[-1, 2, 3], [1, -2, -3]]


def test_install_reaches_what_was_imported_before_and_can_be_undone():
    from pysat.examples import rc2

    original = rc2.Solver
    ours.install()
    ours.install()
    assert rc2.Solver is theirs.Solver is ours.Solver and theirs.Cadical195 is ours.Cadical195
    ours.uninstall()
    assert rc2.Solver is theirs.Solver is original


@pytest.mark.parametrize("seed", range(5))
def test_the_processor_gives_clauses_whose_models_it_can_restore(installed, seed):
    draw = random.Random(seed)
    clauses = [[draw.choice([-it, it]) for it in draw.sample(range(1, 21), 3)] for _ in range(40)] + [[7]]
    with Processor(bootstrap_with=clauses) as processor:
        left = processor.process(freeze=[1, 2])
        assert len(left.clauses) < len(clauses)
        solver = ours.Solver(bootstrap_with=left)
        assert solver.solve([1, -2])
        model = {*processor.restore(solver.get_model())}
    assert {1, -2} <= model and all(model & {*clause} for clause in clauses)


@pytest.fixture
def files(tmp_path, monkeypatch):
    draw, weighted, plain = random.Random(3), WCNF(), WCNF()
    for _ in range(14):
        edge = draw.sample(range(1, 10), 2)
        weighted.append(edge), plain.append(edge)
    for vertex in range(1, 10):
        weighted.append([-vertex], weight=2**vertex), plain.append([-vertex], weight=1)
    bounded = CNFPlus()
    bounded.extend(plain.hard)
    bounded.append([[*range(1, 10)], 5], is_atmost=True)
    one_core = WCNF()
    one_core.extend([[1], [-1, 2], [3, 4], [-2]], weights=[1] * 4)
    monkeypatch.chdir(tmp_path)
    weighted.to_file("weighted.wcnf"), plain.to_file("plain.wcnf"), one_core.to_file("core.wcnf")
    CNF(from_clauses=[*plain.hard, [-1], [3, -4]]).to_file("rules.cnf")
    with open("bounded.cnf+", "w") as file:
        bounded.to_fp(file)


# Each program with arguments under which only the order of its lines is the solver's choice.
PROGRAMS = [
    ("rc2", "-vv weighted.wcnf"),
    ("rc2", "-a -x -m -l div -t 2 -vv weighted.wcnf"),
    ("rc2", "-e all -s cd19 -vv plain.wcnf"),
    ("fm", "-v -v weighted.wcnf"),
    ("fm", "-s m22 -c seqc -v plain.wcnf"),
    ("lsu", "plain.wcnf"),
    ("lbx", "-e all -d -vv plain.wcnf"),
    ("mcsls", "-e all -vv plain.wcnf"),
    ("musx", "-v core.wcnf"),
    ("optux", "-e all -vv plain.wcnf"),
    ("optux", "-e all -p mgh -u -vv plain.wcnf"),
    ("models", "-e all rules.cnf"),
    ("models", "-e all -s cd19 bounded.cnf+"),
    ("bbscan", "-v rules.cnf"),
    ("bbscan", "-a corechunk -v rules.cnf"),
    ("primer", "-e all -v rules.cnf"),
    ("bica", "-v rules.cnf"),
    ("genhard", "-n 3"),
    ("hitman", ""),
    ("usage", ""),
]


def printed(program, arguments, capsys, monkeypatch):
    monkeypatch.setattr(sys, "argv", [program, *arguments.split()])
    runpy.run_path(f"{pysat.examples.__path__[0]}/{program}.py", run_name="__main__")
    lines = capsys.readouterr().out.splitlines()
    if program == "lsu":
        # The models on the way to the optimum are the solver's choice.
        lines = lines[-2:]
    if program == "usage":
        # So are its cores and models.
        return len(lines)
    return sorted(sorted(line.split()) for line in lines if not re.match(r"c (?!MCS|MUS|cost:\s*\d+$)", line))


@pytest.mark.parametrize(("program", "arguments"), PROGRAMS)
def test_an_example_program_prints_the_same(program, arguments, files, capsys, monkeypatch):
    expected = printed(program, arguments, capsys, monkeypatch)
    ours.install()
    try:
        assert printed(program, arguments, capsys, monkeypatch) == expected
    finally:
        ours.uninstall()
    assert expected or program == "hitman"


def test_every_example_program_is_covered():
    assert {it.name for it in pkgutil.iter_modules(pysat.examples.__path__)} == {name for name, _ in PROGRAMS}


@pytest.mark.parametrize(
    ("kind", "name"), [("sorted", "g3"), ("lbx", "m22"), ("mcsls", "g4"), ("sat", "mgh"), ("sat", "cd19")]
)
def test_hitman_lists_the_minimal_hitting_sets(installed, kind, name):
    from pysat.examples.hitman import Hitman

    with Hitman(bootstrap_with=[[1, 2, 3], [1, 4], [5, 6]], htype=kind, solver=name) as hitman:
        found = sorted(map(sorted, hitman.enumerate()))
    assert found == [[1, 5], [1, 6], [2, 4, 5], [2, 4, 6], [3, 4, 5], [3, 4, 6]]
