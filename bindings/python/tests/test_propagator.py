"""User propagators: PySAT's own engine of linear constraints, and ones that break their contract."""

import gc
import itertools
import random
import weakref

import pytest
from pysat.engines import BooleanEngine
from verdict_sat import Propagator, Solver, solvers


@pytest.mark.parametrize("is_adaptive", [False, True])
def test_the_engine_of_pysat_finds_the_models_of_its_constraints(is_adaptive):
    for seed in range(40):
        draw = random.Random(seed)
        some = lambda count, draw=draw: [draw.choice([-it, it]) for it in draw.sample(range(1, 10), count)]  # noqa: E731
        clauses, sums = [[*range(1, 10)], *(some(3) for _ in range(8))], []
        for literals in (some(5) for _ in range(3)):
            sums.append((literals, draw.randint(3, 8), {literal: draw.randint(1, 4) for literal in literals}))
        engine = BooleanEngine([("linear", it) for it in sums], adaptive=is_adaptive)
        with solvers.Cadical195(clauses) as solver:
            solver.connect_propagator(engine)
            engine.setup_observe(solver)
            found = sorted(map(tuple, solver.enum_models()))
        assert found == [
            model
            for model in itertools.product(*([-it, it] for it in range(1, 10)))
            if all({*model} & {*clause} for clause in clauses)
            and all(sum(weights.get(it, 0) for it in model) <= bound for _, bound, weights in sums)
        ], seed


class Follower(Propagator):
    """Says that 1 implies 2, and decides 1."""

    def __init__(self):
        self.solver, self.levels, self.decided = Solver([[-2, 3], [-2, -3], [1, 4]]), [[]], []
        self.solver.connect_propagator(self)
        self.solver.observe(1)

    def on_new_level(self):
        self.levels.append([])

    def on_assignment(self, lit, fixed=False):
        self.levels[-1].append(lit)
        self.decided += [lit] * self.solver.is_decision(lit)

    def on_backtrack(self, to):
        del self.levels[to + 1 :]

    def decide(self):
        return 1

    def propagate(self):
        self.solver.observe(2)
        return []

    def check_model(self, model):
        self.owes = model == [1, -2]
        return not self.owes

    def add_clause(self):
        return [-1, 2] if vars(self).pop("owes", False) else []


def test_a_propagator_decides_observes_late_and_is_left_at_the_root():
    follower = Follower()
    assert follower.solver.solve() and {-1, -2, 4} <= {*follower.solver.get_model()}
    assert follower.decided[0] == 1 and sorted(follower.levels[0]) == [-2, -1] and len(follower.levels) == 1
    assert follower.solver.solve([1]) is False and follower.solver.get_core() == [1]


def fail(*_):
    raise KeyError("from a callback")


@pytest.mark.parametrize(
    ("callbacks", "error", "words"),
    [
        ({"decide": fail}, KeyError, "from a callback"),
        ({"on_new_level": fail}, KeyError, "from a callback"),
        ({"decide": lambda: 9}, RuntimeError, "9, whose variable is not observed"),
        ({"propagate": lambda: ["a"]}, TypeError, "must be an integer"),
        ({"propagate": lambda: [1]}, NotImplementedError, "must give their reasons"),
        (
            {"propagate": lambda: [1], "provide_reason": lambda _: [2]},
            RuntimeError,
            "does not hold that literal",
        ),
        (
            {"propagate": lambda: [1], "provide_reason": lambda _: [1, 2]},
            RuntimeError,
            "2, which was not false",
        ),
        ({"check_model": lambda _: False}, RuntimeError, "gave no clause against it"),
        ({"add_clause": lambda: [0]}, ValueError, "0 is not a literal"),
    ],
)
def test_a_callback_that_misbehaves_gets_an_error_and_the_solver_goes_on(callbacks, error, words):
    solver, propagator = Solver([[1, 2]]), Propagator()
    vars(propagator).update(callbacks)
    solver.connect_propagator(propagator)
    solver.observe(1), solver.observe(2)
    with pytest.raises(error, match=words):
        solver.solve()
    solver.disconnect_propagator()
    assert solver.solve([-1]) and solver.get_model() == [-1, 2]


@pytest.mark.parametrize("call", ["solve", "delete", "disconnect_propagator", "nof_vars"])
def test_a_callback_cannot_use_its_solver(call):
    solver, propagator = Solver([[1, 2]]), Propagator()
    propagator.decide = getattr(solver, call)
    solver.connect_propagator(propagator)
    solver.observe(1)
    with pytest.raises(RuntimeError, match="busy"):
        solver.solve()


def test_the_empty_clause_needs_has_clause_and_a_cycle_is_collected():
    follower = Follower()
    follower.has_clause = lambda: True
    assert follower.solver.solve() is False
    reference = weakref.ref(follower)
    del follower
    gc.collect()
    assert reference() is None
