//! What is accepted, and what it means.

use std::io::{self, Read};

use verdict_logic::syntax::{self, Caret, Dialect, Notation};
use verdict_logic::{Connective, Formula, Node};

use super::{ALGEBRA, LIMBOOLE, STANDARD, parsed, printed};
use crate::support::models;

/// Each text gives the formula that is printed as its partner.
fn assert_reads(dialect: Dialect, cases: &[(&str, &str)]) {
    for &(text, expected) in cases {
        let formula = parsed(text, dialect);
        assert_eq!(printed(&formula, Notation::Ascii), expected, "{text:?}");
        assert_eq!(formula, Formula::new(formula.arena(), formula.root(), formula.names()), "{text:?}");
    }
}

#[test]
fn every_spelling_has_its_meaning() {
    let spellings = [
        (Connective::And, r"& && ∧ /\ * . · and AND Et \land \wedge \cdot ⋅"),
        (Connective::Xor, r"⊕ ⊻ xor XOR \oplus != ≠"),
        (Connective::Or, r"| || ∨ \/ + or OU \lor \vee v"),
        (
            Connective::Implies,
            r"-> => → ⇒ ⟹ implies Implique \to \rightarrow \Rightarrow \implies --> ==> =⇒ −→ –>",
        ),
        (Connective::Iff, r"<-> <=> ↔ ⇔ ⟺ ≡ = == iff SSI \leftrightarrow \Leftrightarrow \iff <--> ⇐⇒ ←→"),
        (Connective::Nand, r"nand ↑ ⊼ \uparrow"),
        (Connective::Nor, r"NOR ↓ ⊽ \downarrow"),
    ];
    for (connective, spellings) in spellings {
        for spelling in spellings.split(' ') {
            let formula = parsed(&format!("a {spelling} b"), STANDARD);
            assert_eq!(formula, Formula::chain(connective, &["a", "b"].map(|name| parsed(name, STANDARD))));
        }
    }
    for (spellings, operands, expected) in [
        (r"<- ← ⇐ <-- ⇐= \Leftarrow", ["a", "b"], "b -> a"),
        (r"! ~ - ¬ − ∼ not NON \neg \lnot", ["", "a"], "!a"),
        (r"true True VRAI ⊤ 1 \top", ["", ""], "true"),
        (r"false faux ⊥ 0 \bot", ["", ""], "false"),
    ] {
        for spelling in spellings.split(' ') {
            assert_reads(STANDARD, &[(&operands.join(&format!(" {spelling} ")), expected)]);
        }
    }
}

#[test]
fn connectives_bind_in_the_stated_order() {
    for (text, bracketed) in [
        ("!a & b xor c | d -> e <-> f", "(((((!a) & b) xor c) | d) -> e) <-> f"),
        ("a <-> b -> c | d xor e & !f", "a <-> (b -> (c | (d xor (e & (!f)))))"),
        ("p -> q -> r", "p -> (q -> r)"),
        ("p <- q <- r", "r -> (q -> p)"),
        ("p & q & r", "(p & q) & r"),
        ("p = q = r", "(p <-> q) <-> r"),
        ("p nand q | r nand s", "(p nand q) | (r nand s)"),
        ("p & q nor r", "(p & q) nor r"),
        ("-p->-q<->q->p", "((!p) -> (!q)) <-> (q -> p)"),
        ("--p", "!(!p)"),
        ("¬[p ∧ {q ∨ r}]", "!(p & (q | r))"),
    ] {
        assert_eq!(parsed(text, STANDARD), parsed(bracketed, STANDARD), "{text}");
    }
    assert_eq!(models(&parsed("p -> q -> r", STANDARD)), [0, 1, 2, 4, 5, 6, 7]);
    assert_eq!(models(&parsed("(p -> q) -> r", STANDARD)), [1, 4, 5, 6, 7]);
}

#[test]
fn names_have_one_form_and_a_natural_order() {
    let names = |text| parsed(text, STANDARD).names().iter().collect::<Vec<_>>().join(" ");
    assert_eq!(names("y12 | y3 | y1 | (z -> z)"), "y1 y3 y12 z");
    assert_eq!(
        names("T & F & V & E & orange & nota & false_1 & atmost"),
        "atmost E F false_1 nota orange T V"
    );
    assert_eq!(names(r"y_12 & y_{12} & y₁₂ & {y}_{ 12 } & 𝑦_12 & \mathit{y}_{12} & y\_12"), "y_12");
    assert_eq!(names("thé & the\u{301} & \"the\u{301}\" & « thé » & “thé” & \\text{th\\'e}"), "thé");
    assert_eq!(names(r"φ & ϕ & \phi & \varphi & 𝜑"), "φ");
    assert_eq!(
        names("g[3,4] & g[ 3, 4 ] & g[3][-1] & p_{1, 2} & 2nd & ﬁn"),
        "2nd fin g[3,4] g[3][-1] p_{1,2}"
    );
    assert_eq!(names(r#""a_b%\c" & "g++ #4" & "\u{22}\u{e9}" & "or""#), r#""é a_b%\c g++ #4 or"#);
    assert_eq!(syntax::parse_name(" y₁ ").as_deref(), Some("y_1"));
    assert_eq!(["y z", "or", "1", ""].map(syntax::parse_name), [None, None, None, None]);
}

#[test]
fn v_is_a_connective_only_where_one_is_due() {
    assert_reads(
        STANDARD,
        &[
            ("v v v", "v | v"),
            ("(p)v(q)", "p | q"),
            ("p\nv q", "p | q"),
            ("p\nv v", "p | v"),
            ("p\nv", "p & v"),
            ("p\nv v q", "p & (v | q)"),
            ("p\nv -> q", "p & (v -> q)"),
            ("p\nv: q", "p & q"),
        ],
    );
}

#[test]
fn pasted_text_reads_as_it_looks() {
    assert_reads(
        STANDARD,
        &[
            (
                r"$\lnot\left(y_{1}\,\vee\;y_2\right) \iff \overline{y_3 \cdot z}$",
                "!(y_1 | y_2) <-> !(y_3 & z)",
            ),
            (r"\[ \bar{y}_1 \land \bigl\{ \alpha_2 \lor \top \bigr\} \]", "!y_1 & (α_2 | true)"),
            (r"$$\text{il pleut} \text{ et } \mathrm{vent}$$", "\"il pleut\" & vent"),
            (r"\(p~\land~q\) & ~r", "p & q & !r"),
            ("\\begin{gather*}\np \\lor q \\\\\nr\n\\end{gather*}", "(p | q) & r"),
            ("\u{feff}𝑝\u{a0}∧\u{202f}−𝑞\u{200b} ⇒ para\u{ad}pluie", "p & !q -> parapluie"),
            ("\u{f0d8}p \u{f0da} q\u{2028}（r）", "(!p | q) & r"),
            ("NON (froid et gelée) ou FAUX", "!(froid & gelée) | false"),
        ],
    );
}

#[test]
fn counts_nest_anywhere() {
    assert_reads(
        STANDARD,
        &[
            (
                "!AtMost (1, a | b,\n exactly(0), atleast(9, c)) -> d",
                "!atmost(1, a | b, exactly(0), atleast(9, c)) -> d",
            ),
            ("atleast(99999999999999999999, a)", "atleast(4294967295, a)"),
        ],
    );
    assert_eq!(models(&parsed("exactly(2, a, b, c)", STANDARD)), [3, 5, 6]);
    assert_eq!(models(&parsed("atleast(3, a, b)", STANDARD)), [0; 0]);
}

#[test]
fn dialects_read_their_own_notation() {
    assert_reads(Dialect { caret: Some(Caret::And), ..STANDARD }, &[("a | b ^ c & d", "a | b & c & d")]);
    assert_reads(Dialect { caret: Some(Caret::Xor), ..STANDARD }, &[("a ^ b", "a xor b")]);
    assert_reads(
        ALGEBRA,
        &[
            ("xy'z + x’y", "x & !y & z | !x & y"),
            ("(x + y)(xy)''", "(x | y) & !!(x & y)"),
            ("x1x2' + x_1y₂v", "x1 & !x2 | x_1 & y_2 & v"),
            ("ab xor c[d + 1] + note", "a & b xor c & (d | true) | n & o & t & e"),
            (r"\overline{a}\,\overline{bc}", "!a & !(b & c)"),
            ("sum: ab\n + c\nd", "(a & b | c) & d"),
        ],
    );
    assert_reads(
        LIMBOOLE,
        &[
            ("% two parts\n(pkg-a.1->$b@2)\n&\n!\nor % done", r#"("pkg-a.1" -> "$b@2") & !"or""#),
            ("1 <- -m[0] | v", r#"!m[0] | v -> "1""#),
        ],
    );
}

#[test]
fn a_text_is_the_conjunction_of_its_statements() {
    let text = "# heading\r\nrègle 1 : a & # why\r\n  b\r\n\r\n!a\r  # aside\n  | c\n\"x: y\":\n(d\n& e)\n-f\n2: b <- a";
    let source = syntax::parse(text, &STANDARD).unwrap();
    let formula = &source.formula;
    let statements = source.statements.iter().map(|statement| {
        let text = syntax::display(formula.arena(), statement.root, formula.names(), Notation::Ascii);
        format!("{} {:?} {text}", statement.line, statement.label)
    });
    assert_eq!(
        statements.collect::<Vec<_>>(),
        [
            r#"2 Some("règle 1") a & b"#,
            "5 None !a | c",
            r#"8 Some("x: y") d & e"#,
            "11 None !f",
            r#"12 Some("2") a -> b"#
        ]
    );
    assert_eq!(*formula, "a & b & (!a | c) & (d & e) & !f & (a -> b)".parse().unwrap());
}

/// Gives one byte at each read.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        (&mut self.0).take(1).read(buffer)
    }
}

#[test]
fn a_stream_reads_like_a_string_in_every_encoding() {
    let text = "¬thé et (café[1, 2] · crème)\r\n\r\n".repeat(60);
    let marked = || "\u{feff}".encode_utf16().chain(text.encode_utf16());
    let encodings: [Vec<u8>; 5] = [
        text.clone().into_bytes(),
        format!("\u{feff}{text}").into_bytes(),
        text.chars().map(|character| character as u8).collect(),
        marked().flat_map(u16::to_le_bytes).collect(),
        marked().skip(1).flat_map(u16::to_be_bytes).collect(),
    ];
    let expected = syntax::parse(&text, &STANDARD).unwrap();
    for bytes in encodings {
        assert_eq!(syntax::read(&bytes[..], &STANDARD).unwrap(), expected);
        assert_eq!(syntax::read(Trickle(&bytes), &STANDARD).unwrap(), expected);
    }
}

#[test]
fn depth_is_no_limit() {
    let brackets = format!("{}a{}", "(".repeat(1_000_000), ")".repeat(1_000_000));
    let formula = parsed(&brackets, STANDARD);
    assert!(matches!(formula.arena().node(formula.root()), Node::Variable(_)));
    let depth = 50_000;
    for text in [
        "!".repeat(depth) + "a",
        "a -> ".repeat(depth) + "a",
        "a & ".repeat(depth) + "a",
        "a & (b | ".repeat(depth) + "a" + &")".repeat(depth),
        "atmost(1, ".repeat(depth) + "a" + &")".repeat(depth),
    ] {
        assert!(printed(&parsed(&text, STANDARD), Notation::Ascii) == text);
    }
}
