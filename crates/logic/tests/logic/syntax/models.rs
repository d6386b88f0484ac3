//! Models: their values and data, what they say beside the formula, and their errors.

use verdict_logic::syntax::{self, Data, Error, GROUND_LIMIT, Notation, Source};

use super::{STANDARD, printed};

fn ground(text: &str, json: &str) -> Result<Source, Error> {
    let mut data = Data::default();
    data.read_json(json.as_bytes())?;
    syntax::parse_model(text, &STANDARD, &data, GROUND_LIMIT)
}

#[test]
fn a_model_is_written_out() {
    let cases = [
        ("let S = {b, a}\nexists x in S: p[x]", "{}", "p[b] | p[a]"),
        ("let m = {a: [1, 2], b: [3]}\nforall k in {a, b}: p[k, size(m[k])]", "{}", "p[a,2] & p[b,1]"),
        ("let n = 1\nforall i in 1..n: p_i", r#"{"n": 2}"#, "p_1 & p_2"),
        ("forall (u, v) in E: p[u] -> p[v]", r#"{"E": [["a", 2.0]]}"#, "p[a] -> p[2]"),
        ("p[g[2][1]] & q[m[7]]", r#"{"g": [[1], [5]], "m": {"7": "z"}}"#, "p[5] & q[z]"),
        ("pourtout i dans 1..3 si i != 2: p[-7 / i]", "{}", "p[-7] & p[-3]"),
        ("∃ i ∈ 1..0: p[i]", "{}", "false"),
        ("a & forall i in 1..2: b | p[i]", "{}", "a & ((b | p[1]) & (b | p[2]))"),
        ("q[r,c] & x_{i+1}", "{}", "q[r,c] & x_{i+1}"),
        ("sum(3 * a, b) <= 3 | c", "{}", "(sum(3 * a, b) <= 3) | c"),
    ];
    for (text, json, expected) in cases {
        let source = ground(text, json).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_eq!(
            (&*printed(&source.formula, Notation::Ascii), &*source.warnings),
            (expected, &[][..]),
            "{text}"
        );
    }
}

#[test]
fn each_binding_of_a_line_is_a_statement() {
    let source = ground("rows: forall r in 1..2: forall c in {x}: q[r,c]\nlast: a", "{}").unwrap();
    let labels: Vec<_> =
        source.statements.iter().map(|statement| statement.label.as_deref().unwrap()).collect();
    assert_eq!(labels, ["rows[r=1,c=x]", "rows[r=2,c=x]", "last"]);
}

#[test]
fn a_stray_index_gets_a_warning() {
    let source = ground("let S = {red}\nforall i in 1..2: p[i,red] | p[j,red]", "{}").unwrap();
    let [warning] = &source.warnings[..] else { panic!("{:?}", source.warnings) };
    assert_eq!((warning.place.line, warning.place.column), (2, 32));
}

#[test]
fn an_error_points_at_its_place_with_the_bound_names() {
    // The model, its data, the line and column, what is underlined, and a part of the cause.
    let cases = [
        ("let S = {a}\nforall i in 1..S: p[i]", "{}", (2, 16), "S", "expected a number, found the set {a}"),
        ("forall x in {a}: p[x + 1]", "{}", (1, 20), "x", "found the word `a`, where x = a"),
        ("forall i in 0..2: p[6 / (i - 1)]", "{}", (1, 21), "6 / (i - 1)", "divides by zero, where i = 1"),
        ("forall i in 1..2: p[i mod 0]", "{}", (1, 21), "i mod 0", "divides by zero"),
        ("let n = 3037000500\np[n * n]", "{}", (2, 3), "n * n", "too large"),
        ("let n = 99999999999999999999", "{}", (1, 9), "99999999999999999999", "too large"),
        ("forall i in 1..n: p[i]", "{}", (1, 16), "n", "`n` has no value"),
        ("let w = [1]\nforall i in 1..2: p[w[i]]", "{}", (2, 23), "i", "outside the list"),
        ("p[m[b]]", r#"{"m": {"a": 1}}"#, (1, 5), "b", "no key b"),
        ("p\nshow q", "{}", (2, 6), "q", "family `q`"),
        ("p", "{\"a\": [1,\n 2,]}", (2, 4), "]", "trailing comma"),
        ("p", "{\"é\": 1.5}", (1, 9), "5", "whole"),
        ("p", "{\"a\": null}", (1, 10), "l", "null"),
        ("p", " [1]", (1, 2), "[", "no object"),
    ];
    for (text, json, position, marked, cause) in cases {
        let error = ground(text, json).expect_err(text);
        let place = error.place().unwrap();
        let found = ((place.line, place.column), &place.excerpt[place.span.clone()]);
        assert_eq!(found, (position, marked), "{text} {json}: {error}");
        assert!(error.to_string().contains(cause), "{text}: {error}");
    }
}

#[test]
fn a_sum_never_overflows_in_silence() {
    let error = ground("let w = 4000000000000000000\nsum(w * a, w * b, w * c) <= 1", "{}").unwrap_err();
    assert!(error.to_string().contains("too large") && error.place().is_some(), "{error}");
}

#[test]
fn a_model_past_the_limit_is_refused_at_once() {
    for text in ["forall i in 1..10000000000: p[i]", "forall i in 1..100000, j in 1..100000: p[i] | p[j]"] {
        assert!(ground(text, "{}").unwrap_err().is_too_large(), "{text}");
    }
}

#[test]
fn an_equation_takes_the_place_of_a_loop() {
    let source = ground("exists r in 1..3, c in 1..1000000000000 if r + c = 5: q[r,c]", "{}").unwrap();
    assert_eq!(printed(&source.formula, Notation::Ascii), "q[1,4] | q[2,3] | q[3,2]");
}

#[test]
fn no_nesting_of_values_overflows_the_stack() {
    for (open, close) in [("(", ")"), ("[", "]"), ("-", ""), ("1 + ", ""), ("abs(", ")")] {
        let text = format!("let n = {}1{}\np", open.repeat(100_000), close.repeat(100_000));
        assert!(ground(&text, "{}").unwrap_err().to_string().contains("nested too deeply"), "{open}");
    }
}
