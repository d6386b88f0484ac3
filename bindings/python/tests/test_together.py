"""Files, formulas, sums and arrays in one solver; copies, pickles and limits."""

import copy
import gzip
import itertools
import pickle
import random
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from verdict_sat import Formula, ParseError, Problem, Solver, exactly, parse, read, run, variable

EXAMPLES = Path(__file__).parents[3] / "examples"


def hard_clauses(variables=400):
    draw = random.Random(1)
    return [
        [draw.choice([-it, it]) for it in draw.sample(range(1, variables), 5)] for _ in range(22 * variables)
    ]


def test_names_stand_in_assumptions_and_cores():
    solver = Solver([[-1, 2]])
    solver.add_formula(parse("web -> tls \n tls -> !tiny"))
    solver.add_clause([-2, solver.variable("tiny")])
    assert solver.solve(["web", 1]) is False and solver.get_core() == ["web", 1]
    assert solver.solve(["!tiny", ~variable("tls"), variable("web")]) is False
    assert solver.get_core() == ["!tls", "web"]
    assert solver.solve(["web"]) and solver.get_valuation() == {"tiny": False, "tls": True, "web": True}
    for wrong, words in [("wbe", "no variable .wbe"), (parse("web | tls"), "not a literal")]:
        with pytest.raises(ValueError, match=words):
            solver.solve([wrong])


@pytest.mark.parametrize("seed", range(30))
def test_sums_and_exclusive_ors_have_the_right_models_and_take_no_numbers(seed):
    draw, solver = random.Random(seed), Solver([range(1, 8)])
    literals = [draw.choice([-1, 1]) * draw.randint(1, 7) for _ in range(8)]
    weights, bound = draw.choice([[], [draw.randint(-9, 30) for _ in literals]]), draw.randint(0, 6)
    add, holds = draw.choice(
        [(solver.add_atmost, int.__le__), (solver.add_atleast, int.__ge__), (solver.add_exactly, int.__eq__)]
    )
    add(literals, bound, weights)
    solver.add_xor_clause(literals[:6], seed % 2 == 1)
    assert solver.nof_vars() == 7 and sorted(map(tuple, solver.enum_models())) == [
        model
        for model in itertools.product(*([-it, it] for it in range(1, 8)))
        if max(model) > 0
        and holds(sum(w for it, w in zip(literals, weights or [1] * 8, strict=True) if it in model), bound)
        and sum(it in model for it in literals[:6]) % 2 == seed % 2
    ]


def test_read_takes_every_kind_of_file(tmp_path):
    def saved(name, contents):
        (tmp_path / name).write_bytes(contents)
        return read(tmp_path / name)

    assert read(EXAMPLES / "queens.txt", data={"n": 6}).count() == 4
    assert saved("rules.txt", "été -> chaud\r\nété".encode("utf-16")).solve() == {"chaud": True, "été": True}
    features = saved("features.cnf.gz", gzip.compress(b"c 1 web\nc 2 tls\np cnf 3 2\n-1 2 0\n1 0\n"))
    assert (
        isinstance(features, Problem)
        and [*features] == [[-1, 2], [1]]
        and features.names == {"web": 1, "tls": 2}
    )
    assert (features.count(), features.backbone(), features.core(), len([*features.models()])) == (
        2,
        [1, 2],
        None,
        2,
    )
    assert pickle.loads(pickle.dumps(features)).solve()[:2] == [1, 2]
    solver = Solver(bootstrap_with=features)
    solver.add_formula(parse("tls -> crypto"))
    assert solver.solve(["!crypto"]) is False
    with pytest.raises(ValueError, match="before formulas"):
        solver.add_formula(features)

    wishes = saved("wishes.wcnf", b"h 1 2 0\n3 -1 0\n5 -2 0\n")
    assert (wishes.optimize().cost, wishes.optimize().model) == (3, [1, -2])
    assert run("optimize", wishes).exit_code == 30 and Solver(wishes).solve([-1, -2]) is False
    bag = saved("bag.opb", b"min: -1 x1 -1 x2 ;\n+2 x1 +3 x2 <= 4 ;\n")
    assert bag.optimize().cost == -1 and sorted(Solver(bag).enum_models()) == [[-1, -2], [-1, 2], [1, -2]]
    with pytest.raises(TypeError, match="add_formula"):
        list(saved("parity.cnf", b"p cnf 2 1\nx1 2 0\n"))
    for name, contents in [("cut.cnf", b"p cnf 2 2\n1 0\n"), ("open.txt", b"a &")]:
        with pytest.raises(ParseError, match=name):
            saved(name, contents)


@pytest.mark.parametrize("kind", [np.int8, np.int32, np.int64])
def test_an_array_holds_clauses(kind):
    rows = np.array([[1, 2, 0], [-1, 0, 0], [-2, 3, 1]], dtype=kind)
    for clauses in (rows, np.asfortranarray(rows), np.array([1, 2, 0, -1, 0, -2, 3, 1, 0], dtype=kind)):
        assert list(Solver(clauses).enum_models()) == [[-1, 2, 3]]
    for wrong, words in [([[1, 0, 2]], "after a 0"), ([1, 2], "end with 0"), ([[2**40]], "not a literal")]:
        with pytest.raises(ValueError, match=words):
            Solver(np.array(wrong))


@pytest.mark.parametrize("duplicate", [Solver.copy, copy.copy, copy.deepcopy])
def test_a_copy_goes_its_own_way(duplicate):
    solver = Solver(parse("a | b"))
    twin = duplicate(solver)
    twin.add_formula(parse("!a"))
    assert (solver.solve(["a"]), twin.solve(["a"]), twin.solve()) == (True, False, True)


def test_a_pickle_keeps_labels_aims_and_sharing():
    shared = variable("odd name")
    for index in range(200):
        shared = (shared & variable(f"x{index}")) ^ shared
    again = lambda formula: pickle.loads(pickle.dumps(formula))  # noqa: E731
    for formula in (
        shared,
        exactly(1, [shared, True]),
        parse("sum(2 * a, -3 * b) >= 1 nand c"),
        parse("a | !a").simplify(),
    ):
        assert again(formula) == formula
    assert again(parse("first: a \n b \n last: !a")).core() == ["first", "last"]
    assert again(Formula.all([parse("a & b"), parse("c"), parse("!a")])).core() == [1, 3]
    wishes = parse("prefer a weight w \n prefer b", data={"w": 5}) & parse("a nand b")
    assert again(wishes).optimize().model == {"a": True, "b": False}


def test_a_stored_pickle_opens():
    numbers = lambda *values: b"".join(it.to_bytes(8, "little") for it in values)  # noqa: E731
    stored = numbers(1, 2, 1) + b"a" + numbers(1) + b"b" + numbers(1, 0, 1, 1, 2, 1, 3, 3, 0, 2)
    assert parse("a -> !b").__reduce__()[1] == ("formula", None, [stored])
    unpickle = parse("a").__reduce__()[0]
    assert (unpickle.__module__, unpickle.__name__) == ("verdict_sat._native", "unpickle")
    for damaged in (stored[:-1], stored[:-8] + numbers(9), numbers(2) + stored[8:]):
        with pytest.raises(ValueError, match="not a stored formula"):
            unpickle("formula", None, [damaged])


def test_a_timeout_ends_a_call_and_not_the_solver():
    solver = Solver(hard_clauses())
    with pytest.raises(TimeoutError):
        solver.solve(timeout=0.05)
    assert solver.solve_limited(timeout=0.01) is None and solver.solve([1, -1], timeout=60) is False


def test_a_memory_limit_raises_and_can_be_lifted():
    solver = Solver(memory_limit=100_000)
    with pytest.raises(MemoryError):
        solver.append_formula(hard_clauses())
    assert solver.nof_clauses() == 0 and solver.solve()
    solver.set_memory_limit(1_000_000)
    solver.append_formula(hard_clauses())
    solver.prop_budget(10**9)
    with pytest.raises(MemoryError):
        solver.solve_limited()
    solver.set_memory_limit(None)
    assert solver.solve([1, -1]) is False


@pytest.mark.skipif(sys.platform != "linux", reason="other systems do not enforce the limit")
@pytest.mark.parametrize(
    "growth",
    [
        "for n in count(1): solver.add_clause([n, n + 1, n + 2])",
        "while True: solver.add_clause(range(1, 100_000))",
        "solver.append_formula(repeat([*range(1, 1000)]))",
    ],
)
def test_the_interpreter_outlives_a_system_that_refuses_memory(growth):
    script = f"""
import resource, verdict_sat
from itertools import count, repeat
solver, used = verdict_sat.Solver(), int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 2**25, used + 2**25))
try:
    {growth}
except MemoryError:
    solver.delete()
    print(verdict_sat.Solver([[1]]).solve())
"""
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stdout == b"True\n"
