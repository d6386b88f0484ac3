"""Models with their data, and the warnings about notation."""

import pytest
from verdict_sat import ParseError, ParseWarning, parse, run

COLOURING = """
let k = 2
forall v in Nodes: exactly(1, paint[v,c] for c in 1..k)
edges: forall (u, v) in Edges, c in 1..k: !(paint[u,c] & paint[v,c])
"""
TRIANGLE = {"Nodes": {"a", "b", "c"}, "Edges": [("a", "b"), ("b", "c"), ("a", "c")]}


def test_data_is_pythons_own_or_a_file(tmp_path):
    assert parse(COLOURING, data=TRIANGLE).solve() is None
    assert parse(COLOURING, data={**TRIANGLE, "k": 3}).count() == 6
    assert parse("exactly(2, x[i] for i in S)", data={"S": range(5)}).count() == 10
    (tmp_path / "edge").write_text('{"Nodes": ["é", "b"], "Edges": [["é", "b"]]}', encoding="utf-16")
    assert parse(COLOURING, data=tmp_path / "edge").count() == 2
    assert run("count", COLOURING, data=TRIANGLE, set={"k": 4}).text == "24\n"


def test_a_core_names_instances():
    assert "edges[u=a,v=b,c=1]" in parse(COLOURING, data=TRIANGLE).core()


def test_show_projects():
    formula = parse("x[1] | (hidden & other)\nshow x")
    assert formula.count() == 2 and all(set(model) == {"x[1]"} for model in formula.models())


def test_mistakes_name_their_place():
    with pytest.raises(ParseError, match="line 3.*Nodes"):
        parse(COLOURING)
    with pytest.raises(ValueError, match="whole"):
        parse(COLOURING, data={"k": 0.5})
    with pytest.raises(TypeError, match="mapping"):
        parse(COLOURING, data="{}")


def test_a_doubtful_notation_is_warned_of():
    with pytest.warns(ParseWarning, match="course"):
        assert not parse("F = P ⇒ (Q ⇒ P)").valid()
    assert parse("F = P ⇒ (Q ⇒ P)", syntax="course").valid()
