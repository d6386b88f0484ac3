"""`Solver`, as a script written for PySAT uses it."""

import itertools
import os
import random
import signal
import threading

import pytest
from verdict_sat import Solver, parse, run


def hopeless():
    draw = random.Random(7)
    return [[draw.choice([-1, 1]) * draw.randint(1, 1500) for _ in range(3)] for _ in range(7000)]


def models(clauses, size):
    rows = itertools.product(*([-variable, variable] for variable in range(1, size + 1)))
    return [list(row) for row in rows if all(set(clause) & set(row) for clause in clauses)]


@pytest.mark.parametrize("seed", range(60))
def test_calls_agree_with_brute_force(seed):
    draw, clauses = random.Random(seed), [[6, -6]]

    def literals(count):
        return [draw.choice([-1, 1]) * draw.randint(1, 6) for _ in range(count)]

    with Solver(bootstrap_with=clauses) as solver:
        for _ in range(20):
            clauses.append(literals(3))
            solver.add_clause(clauses[-1])
            assumptions = literals(3)
            expected = models(clauses + [[unit] for unit in assumptions], 6)
            assert solver.solve(assumptions=assumptions) is bool(expected)
            if expected:
                assert solver.get_model() in expected and solver.get_core() is None
            else:
                core = solver.get_core() or []
                assert set(core) <= set(assumptions) and not models(clauses + [[unit] for unit in core], 6)
                assert solver.get_model() is None
        assert (solver.nof_vars(), solver.nof_clauses()) == (6, 21)
        assert sorted(solver.enum_models()) == models(clauses, 6)


def test_a_clause_is_any_iterable_of_integers():
    class Three:
        def __index__(self):
            return 3

    solver = Solver("cadical195", [(1,), {-2}, iter([Three()]), range(4, 5)], use_timer=True)
    solver.append_formula([-number] for number in [5])
    assert solver.solve() and solver.get_model() == [1, -2, 3, 4, -5]
    assert solver.time_accum() >= solver.time() > 0
    assert Solver([[1], [-1]]).solve() is False


@pytest.mark.parametrize(
    ("clause", "error", "words"),
    [
        ([2, 0], ValueError, "no final 0"),
        ([2, 1.0], TypeError, "not the float 1.0"),
        ([2, 2**40], ValueError, "1099511627776 is not a literal"),
        ([-(2**31)], ValueError, "not a literal"),
        ([[2]], TypeError, "not the list"),
        ("2", TypeError, "list of literals"),
        (2, TypeError, "list of literals"),
    ],
)
def test_a_bad_literal_leaves_the_solver_as_it_was(clause, error, words):
    solver = Solver(bootstrap_with=[[1]])
    assert solver.solve()
    calls = [solver.add_clause, solver.solve, solver.solve_limited, solver.propagate, solver.set_phases]
    for call in [*calls, lambda clause: solver.append_formula([[-1], clause])]:
        with pytest.raises(error, match=words):
            call(clause)
    assert (solver.get_model(), solver.nof_vars(), solver.nof_clauses(), solver.solve()) == ([1], 1, 1, True)


def test_the_last_answer_outlives_a_new_clause():
    solver = Solver(bootstrap_with=[[1], [-1, -2]])
    assert solver.get_model() is None and solver.solve()
    assert solver.add_clause([2], no_return=False) is False
    assert solver.get_model() == [1, -2]
    assert not solver.solve([1]) and solver.get_model() is None


def test_propagation_phases_and_projections():
    solver = Solver(bootstrap_with=[[-1, 2], [-2, 3], [5, 6], [7]])
    assert solver.solve()
    assert solver.propagate([1]) == (True, [1, 2, 3])
    assert [solver.propagate(units)[0] for units in ([1, -3], [-7], [])] == [False, False, True]
    for wanted in ([-1, -2, 3, 4, -5, 6, 7], [1, 2, 3, -4, 5, -6, 7]):
        solver.set_phases(wanted)
        assert solver.solve() and solver.get_model() == wanted
    assert sorted(solver.enum_models(assumptions=[-5], projection=[3, 1])) == [[-3, -1], [3, -1], [3, 1]]


def test_a_budget_bounds_limited_calls_alone():
    solver = Solver(bootstrap_with=hopeless())
    solver.conf_budget(50)
    assert solver.solve_limited() is None and solver.get_status() is None
    assert 50 <= solver.accum_stats()["conflicts"] < 200
    assert solver.solve([1, -1]) is False


def test_another_thread_runs_during_a_solve_and_can_interrupt_it():
    solver, refusals = Solver(bootstrap_with=hopeless()), []

    def meddle():
        while not refusals:
            try:
                solver.nof_vars()
            except RuntimeError as error:
                refusals.append(str(error))
        solver.interrupt()

    thread = threading.Thread(target=meddle)
    thread.start()
    assert solver.solve_limited(expect_interrupt=True) is None
    thread.join()
    assert "busy" in refusals[0]
    assert solver.solve_limited() is None
    solver.clear_interrupt()
    assert solver.solve_limited([1, -1]) is False


@pytest.mark.skipif(os.name != "posix", reason="sends a signal")
@pytest.mark.parametrize("threads", [1, 3])
def test_ctrl_c_raises_and_leaves_the_solver_usable(threads):
    solver = Solver(bootstrap_with=hopeless(), threads=threads)
    with pytest.raises(KeyboardInterrupt):
        threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()
        solver.solve()
    assert solver.solve([1, -1]) is False


def test_a_deleted_solver_says_so_and_sparse_numbers_cost_nothing():
    with Solver(bootstrap_with=[[2**31 - 1]]) as solver:
        assert solver.solve()
        with pytest.raises(MemoryError, match="without gaps"):
            solver.get_model()
    solver.delete()
    with pytest.raises(RuntimeError, match="deleted"):
        solver.solve()


def test_threads_give_the_same_answers():
    pigeons = [[7 * pigeon + hole for hole in range(1, 8)] + [100] for pigeon in range(8)]
    pigeons += [[-seat, -other] for seat in range(1, 57) for other in range(seat + 7, 57, 7)]
    with Solver(pigeons, threads=2) as solver:
        assert (solver.solve([200, -100]), solver.get_core()) == (False, [-100])
        solver.set_threads("auto")
        assert solver.solve() and 100 in solver.get_model()
        for wrong in [0, -1, 1.5, "all"]:
            with pytest.raises(ValueError, match="threads must be"):
                solver.set_threads(wrong)
    assert parse("p & (p xor q)").solve(threads=2) == {"p": True, "q": False}


def test_a_hard_call_gets_the_specialists_and_a_proof():
    def seat(pigeon, hole):
        return 20 * pigeon + hole + 2

    clauses = [[1] + [seat(pigeon, hole) for hole in range(20)] for pigeon in range(21)]
    for hole in range(20):
        clauses += [[-seat(a, hole), -seat(b, hole)] for a, b in itertools.combinations(range(21), 2)]
    with Solver(bootstrap_with=clauses, with_proof=True) as solver:
        assert solver.solve() and solver.get_proof() is None
        solver.conf_budget(50_000)
        assert solver.solve_limited([-1]) is False and solver.get_core() == [-1]
        proof = "\n".join(solver.get_proof())
    assert run("check", [*clauses, [-1]], proof=proof).exit_code == 0
    assert run("check", clauses, proof=proof).exit_code == 1
    with Solver(bootstrap_with=[[1], [-1]]) as solver:
        assert not solver.solve() and solver.get_proof() is None


def test_a_conflict_is_seen_through_variables_that_were_eliminated():
    solver = Solver([[-1, 2], [-2, 3], [1, 3, 4], [-1, -3, -4]])
    assert solver.solve([5])
    assert (solver.add_clause([1], no_return=False), solver.add_clause([-3], no_return=False)) == (
        True,
        False,
    )
