import itertools
import random
from decimal import Decimal

import pytest
from verdict_sat import Optimizer, parse, variable


def test_a_model_keeps_its_aims_when_rules_are_added():
    drinks = parse("atmost(1, tea, coffee)\nprefer tea\nprefer coffee weight 3")
    best = drinks.optimize()
    assert (best.status, best.cost, best.bound, best.model) == (
        "optimal",
        1,
        1,
        {"coffee": True, "tea": False},
    )
    assert (drinks & ~variable("coffee")).optimize().cost == 3
    assert (variable("tea") & drinks & variable("coffee")).optimize().status == "unsat"
    for formula in [variable("tea"), ~drinks]:
        with pytest.raises(ValueError, match="no aim"):
            formula.optimize()


def test_constraints_and_weights_can_change_between_calls():
    for seed in range(60):
        rng, optimizer, hard, soft = random.Random(seed), Optimizer(), [], []
        scale = rng.choice([1, 10**30])
        for _ in range(12):
            literals = [rng.choice([1, -1]) * rng.randint(1, 6) for _ in range(rng.randint(1, 3))]
            step, weight = rng.randrange(4), rng.randrange(9) * scale
            if step == 0:
                terms = [(rng.randint(-3, 5), literal) for literal in literals]
                optimizer.add_linear(terms, "<=", 2)
                hard.append(terms)
            elif step == 1 and soft:
                number = rng.randrange(len(soft))
                optimizer.set_weight(number, weight)
                soft[number][0] = weight
            else:
                assert optimizer.add_soft(literals, weight) == len(soft)
                soft.append([weight, literals])
            rows = map(set, itertools.product(*([number, -number] for number in range(1, 7))))
            models = [
                row for row in rows if all(sum(it for it, lit in terms if lit in row) <= 2 for terms in hard)
            ]
            costs = [sum(weight for weight, clause in soft if not row.intersection(clause)) for row in models]
            assert optimizer.optimize().cost == min(costs, default=None)


def test_a_search_can_be_followed_and_cut_short():
    rng, optimizer, seen = random.Random(1), Optimizer(), []
    for _ in range(6000):
        optimizer.add_soft([rng.choice([1, -1]) * number for number in rng.sample(range(1, 401), 3)])

    def follow(optimum):
        seen.append(optimum)
        if optimum.model:
            raise KeyError("enough")

    with pytest.raises(KeyError, match="enough"):
        optimizer.optimize(follow=follow)
    best = optimizer.optimize(timeout=0.05, threads=2)
    assert best.status == "sat"
    assert best.bound < best.cost <= seen[-1].cost


def test_what_is_not_a_weight_is_refused():
    optimizer = Optimizer()
    with pytest.raises(TypeError, match="whole numbers"):
        optimizer.add_soft([1], 0.5)
    with pytest.raises(ValueError, match="0 or more"):
        optimizer.add_soft([1], -1)
    with pytest.raises(ValueError, match="no soft clause"):
        optimizer.set_weight(0, 1)


def test_weighted_counts_do_not_underflow():
    assert parse("rain | hose").weighted_count({"rain": 0.2, "hose": (0.5, 0.5)}) == Decimal("0.6")
    everything = parse("forall i in 1..400: p[i]")
    assert everything.weighted_count(dict.fromkeys(everything.variables, 0.01)) == Decimal("1e-800")
