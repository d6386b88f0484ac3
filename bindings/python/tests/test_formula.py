"""Formulas, against Python's own evaluation of the same expressions."""

import itertools
import operator
import os
import random
import signal
import threading
from types import MappingProxyType
from xml.etree import ElementTree

import pytest
from verdict_sat import Formula, ParseError, Solver, at_least, at_most, core, exactly, parse, variable


def expression(draw, depth):
    """A formula, and the same as a function of a dictionary."""
    if depth == 0:
        name = draw.choice("abcd")
        return variable(name), lambda row: row[name]
    (left, first), (right, second) = (expression(draw, draw.randrange(depth)) for _ in range(2))
    return draw.choice(
        [
            (~left, lambda row: not first(row)),
            (left & right, lambda row: first(row) and second(row)),
            (left | right, lambda row: first(row) or second(row)),
            (left ^ right, lambda row: first(row) != second(row)),
            (left >> right, lambda row: first(row) <= second(row)),
            (True & left.iff(right), lambda row: first(row) == second(row)),
            (exactly(2, [left, right, True]), lambda row: first(row) + second(row) == 1),
            (at_most(1, [left, right]) & at_least(1, [left]), lambda row: first(row) and not second(row)),
        ]
    )


@pytest.mark.parametrize("seed", range(80))
def test_every_method_agrees_with_the_truth_table(seed):
    formula, value = expression(random.Random(seed), 4)
    names = formula.variables
    rows = [dict(zip(names, row, strict=True)) for row in itertools.product([False, True], repeat=len(names))]
    models = [row for row in rows if value(row)]
    assert formula.solve() in (models or [None])
    assert sorted(formula.models(), key=rows.index) == models
    assert formula.count() == formula.table().true_rows == len(models)
    assert formula.count(project=names[:1]) == len({row[names[0]] for row in models})
    assert formula.valid() == (models == rows)
    assert all(formula.eval(row) == value(row) for row in rows)
    shared = {name: models[0][name] for name in names if len({row[name] for row in models}) == 1}
    assert formula.backbone() == (shared if models else None)
    assert (formula.core() is None) == Solver(formula.encode()).solve() == bool(models)
    for form in [formula.convert("nnf"), formula.convert("cnf"), formula.convert("dnf", minimal=True)]:
        assert form.equiv(formula) and formula.entails(form)
    assert formula.simplify(MappingProxyType(rows[0])).equiv(value(rows[0]))
    assert parse(str(formula)) == formula and hash(parse(str(formula))) == hash(formula)


def test_counts_are_exact_and_lists_are_lazy():
    wide = Formula.any(variable(f"x{index}") for index in range(70))
    assert wide.count() == 2**70 - 1
    assert len(list(wide.models(limit=5))) == 5 and any(next(wide.models()).values())
    assert sorted(model["x3"] for model in wide.models(project=["x3"])) == [False, True]


def test_a_core_names_lines():
    assert parse("wanted: tls\nlog | quiet\ntls -> crypto\nsmall: !crypto").core() == ["wanted", 3, "small"]
    assert parse("a & b & !a").core() == [1, 3]


def test_a_core_names_the_rules_of_a_list_or_a_mapping():
    a, b, c = map(variable, "abc")
    rules = [a & b, ~a, c]
    assert core(rules) == core(iter(rules)) == Formula.all(rules).core() == [1, 2]
    assert core([parse("b\nc"), a & ~a]) == [2] and core([a & ~a]) == core([False, a]) == [1]
    named = {"both": a & b, 7: c, ("not", "a"): ~a}
    assert core(named) == core(MappingProxyType(named)) == ["both", ("not", "a")]
    assert core([]) is core({}) is core([a, True]) is core({"a": a}) is None
    assert Formula.all(rules) == a & b & ~a & c and (a & b & ~a & c).core() == [1, 3]
    for wrong in [a, ["a"], {"a": "a"}]:
        with pytest.raises(TypeError):
            core(wrong)


@pytest.mark.parametrize("join", [operator.and_, operator.or_, operator.xor, operator.rshift, Formula.iff])
def test_a_long_loop_of_operators_has_no_limit_on_depth(join):
    """The library's own tests show that the work is linear."""
    left = right = variable("x0")
    for index in range(1, 20_000):
        new = variable(f"x{index}")
        left, right = join(left, new), join(new, ~right)
    assert len(left.variables) == len(right.variables) == 20_000


@pytest.mark.parametrize(
    ("mistake", "error", "words"),
    [
        (lambda: parse("a &\n(b"), ParseError, "line 2"),
        (lambda: parse("a ^ b"), ParseError, 'caret="xor"'),
        (lambda: parse("a", syntax="c"), ValueError, "'algebra'"),
        (lambda: parse("a") and parse("b"), TypeError, "no truth value"),
        (lambda: parse("a") & "b", TypeError, "unsupported operand"),
        (lambda: parse("a").count(project=["b"]), ValueError, 'no variable "b"'),
        (lambda: parse("a").count(project="a"), TypeError, "list of names"),
        (lambda: parse("a").eval({"a": 2}), ValueError, "True, False"),
        (lambda: parse("a | b | c").graph(), ValueError, "3"),
        (lambda: parse("a").table().render("dot"), ValueError, "no tree or graph"),
        (lambda: Formula.all(map(variable, map(str, range(30)))).table(), ValueError, "count"),
    ],
)
def test_mistakes_are_named(mistake, error, words):
    with pytest.raises(error, match=words):
        mistake()


def test_tables_and_graphs_draw_themselves_and_names_stay_text():
    formula = variable("<script>") >> variable("b")
    drawings = [formula._repr_html_(), formula.table(steps=True)._repr_html_(), formula.graph()._repr_svg_()]
    drawings += [formula.table(karnaugh=True)._repr_html_(), formula.graph(explain=True)._repr_html_()]
    for drawing in drawings:
        root = ElementTree.fromstring(drawing)
        assert "<script>" in "".join(root.itertext())
        assert not any(element.tag.split("}")[-1] in ("script", "body") for element in root.iter())
    assert len(ElementTree.fromstring(drawings[1]).findall(".//tr")) == 5
    assert sorted(formula.graph().edges) == [("!b", "!<script>"), ("<script>", "b")]
    assert "tautologie" in str(parse("p ou non p").table(lang="fr"))
    long = Formula.all(map(variable, "abcdefghijkl")).table()
    assert long._repr_html_() is None and "4096 rows, 1 true" in repr(long)


@pytest.mark.skipif(os.name != "posix", reason="sends a signal")
def test_a_timeout_and_ctrl_c_end_a_query():
    draw = random.Random(1)
    clauses = (
        " | ".join(f"{draw.choice('! ')}x{draw.randrange(1500)}" for _ in range(3)) for _ in range(7000)
    )
    hopeless = parse("\n".join(clauses))
    for query in [hopeless.solve, hopeless.count, hopeless.core, hopeless.backbone]:
        with pytest.raises(TimeoutError):
            query(timeout=0.05)
    for query in [hopeless.count, lambda: list(hopeless.models())]:
        with pytest.raises(KeyboardInterrupt):
            threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()
            query()
