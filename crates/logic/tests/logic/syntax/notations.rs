//! Formulas as textbooks, exam papers, forums and programs print them. Each is read as it is meant, or gets a
//! message that names the cause.

use verdict_logic::syntax::{self, Dialect, Notation};

use super::{ALGEBRA, CODE, COURSE, STANDARD, parsed, printed};

#[test]
fn what_people_write_is_read_as_they_mean_it() {
    let cases = [
        (STANDARD, "(p ∧ q) ⇒ (p ∨ q)", "p & q -> p | q"),
        (STANDARD, "¬(P ∧ Q) ⇔ ¬P ∨ ¬Q", "!(P & Q) <-> !P | !Q"),
        (STANDARD, "p ⊃ (q ⊃ p)", "p -> q -> p"),
        (STANDARD, "∼(A • B) ≡ (∼A ∨ ∼B)", "!(A & B) <-> !A | !B"),
        (STANDARD, "[(p → q) ∧ p] → q", "(p -> q) & p -> q"),
        (STANDARD, "(p ⇒ q) ∧ p ⇒ q.", "(p -> q) & p -> q"),
        (STANDARD, "(non P) ou Q", "!P | Q"),
        (STANDARD, "A AND (B OR NOT C)", "A & (B | !C)"),
        (STANDARD, "A XNOR B", "A <-> B"),
        (STANDARD, "p | _|_", "p | false"),
        (STANDARD, "p ↔\u{fe0f} q", "p <-> q"),
        (STANDARD, r"p /\ q ==> p \/ q", "p & q -> p | q"),
        (STANDARD, r"\overline{A \cdot B} = \overline{A} + \overline{B}", "!(A & B) <-> !A | !B"),
        (STANDARD, "exactement(1, a, b, c)", "exactly(1, a, b, c)"),
        (STANDARD, "F := p -> q\nG := !F\nF | G", "(p -> q) | !(p -> q)"),
        // Sets and sequents.
        (STANDARD, "{p ∨ q, ¬p ∨ r, ¬r}", "(p | q) & (!p | r) & !r"),
        (STANDARD, "{{p, ¬q}, {q, r}}", "(p | !q) & (q | r)"),
        (STANDARD, "p → q, ¬q ⊢ ¬p", "(p -> q) & !q -> !p"),
        (STANDARD, "p & q |- p", "p & q -> p"),
        (STANDARD, "p & q |-p", "p & q | !p"),
        (STANDARD, "{p ∨ q, ¬p} ⊨ q", "(p | q) & !p -> q"),
        (STANDARD, "⊢ ((p → q) → p) → p", "((p -> q) -> p) -> p"),
        (STANDARD, r"$p \to q,\ p \vdash q$", "(p -> q) & p -> q"),
        (STANDARD, "P → Q, P ∴ Q", "(P -> Q) & P -> Q"),
        // What SymPy, Z3 and Wolfram print.
        (STANDARD, "Implies(And(a, b), Or(a, Not(c)))", "a & b -> a | !c"),
        (STANDARD, "Equivalent[p, Xor[q, r]]", "p <-> q xor r"),
        (STANDARD, "(a && !b) || Implies[a, c]", "a & !b | (a -> c)"),
        (STANDARD, "ITE(a, b, c)", "a & b | !a & c"),
        // Big connectives.
        (STANDARD, r"\bigwedge_{i=1}^{2} (p_i \lor \neg p_{i+1})", "(p_1 | !p_2) & (p_2 | !p_3)"),
        (STANDARD, "⋁_{i=1}^{3} x_i", "x_1 | x_2 | x_3"),
        (COURSE, "F = P ⇒ (Q ⇒ P)", "P -> Q -> P"),
        (COURSE, "φ = (p → q) → (¬q → ¬p)", "(p -> q) -> !q -> !p"),
        (COURSE, "F₁ = (A ⇒ B) ⇒ A", "(A -> B) -> A"),
        (COURSE, r"\Gamma = \{p \lor q, \neg p\}", "(p | q) & !p"),
        (COURSE, "F = a ∧ b.\nG = F ∨ c.\nG ⇒ F.", "a & b | c -> a & b"),
        (COURSE, "p ∧ T ≡ p", "p & true <-> p"),
        (COURSE, "p ∨ F ≡ p", "p | false <-> p"),
        (COURSE, "p → q ≡ ¬p ∨ q ≡ q ∨ ¬p", "(p -> q <-> !p | q) & (!p | q <-> q | !p)"),
        (COURSE, "(PvQ)^~P", "(P | Q) & !P"),
        (COURSE, "~(p ^ q) <-> (~p v ~q)", "!(p & q) <-> !p | !q"),
        (COURSE, "(P V Q) ^ R", "(P | Q) & R"),
        (CODE, "a == b && b != c", "(a <-> b) & (b xor c)"),
        (CODE, "!(net.ipv4 && net.ipv6)", r#"!("net.ipv4" & "net.ipv6")"#),
        (CODE, "(a ^ b) & ~c", "(a xor b) & !c"),
        (ALGEBRA, "F := A'B + AB'", "!A & B | A & !B"),
    ];
    for (dialect, text, meant) in cases {
        let source = syntax::parse(text, &dialect).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_eq!(
            (&*printed(&source.formula, Notation::Ascii), &*source.warnings),
            (meant, &[][..]),
            "{text}"
        );
    }
}

#[test]
fn a_doubtful_text_keeps_its_meaning_and_gets_a_warning() {
    // The text, what it is read as, what is underlined, and the way to the other reading.
    let cases = [
        (STANDARD, "F = P ⇒ (Q ⇒ P)", "F <-> P -> Q -> P", "F", "--syntax course"),
        (ALGEBRA, "F = A'B + AB'", "F <-> !A & B | A & !B", "F", "`F := …`"),
        (STANDARD, "p → q ≡ ¬p ∨ q ≡ q ∨ ¬p", "p -> q <-> !p | q <-> q | !p", "≡", "--syntax course"),
        (STANDARD, "p ∨ F ≡ p", "p | F <-> p", "F", "`false`"),
        (STANDARD, "(PvQ)&~P", "PvQ & !P", "PvQ", "--syntax course"),
        (STANDARD, "rule: a | b\n!rule", "(a | b) & !rule", "rule", "`rule := …`"),
        (STANDARD, "a == b && b != c", "a <-> b & b xor c", "&&", "--syntax code"),
        (STANDARD, "net.ipv4 && tls", "net & ipv4 & tls", ".", "--syntax code"),
    ];
    for (dialect, text, read, marked, help) in cases {
        let source = syntax::parse(text, &dialect).unwrap();
        assert_eq!(source.formula, parsed(read, STANDARD), "{text}");
        let [warning] = &source.warnings[..] else { panic!("{text}: {:?}", source.warnings) };
        assert_eq!(&warning.place.excerpt[warning.place.span.clone()], marked, "{text}");
        assert!(warning.message.contains("is read as") && warning.help.contains(help), "{warning:?}");
    }
}

#[test]
fn ordinary_formulas_get_no_warning() {
    for text in
        ["p = q", "a.b + c", "F & G", "love | dove", "E & F -> G", "S | T | U", "a <-> b <-> c", "x == y"]
    {
        assert_eq!(syntax::parse(text, &STANDARD).unwrap().warnings, [], "{text}");
    }
}

#[test]
fn the_new_words_are_still_names() {
    for text in
        ["let & in", "sum | show", "forall -> exists", "for & if", "show", "And | Or_", "xnor & a", "let"]
    {
        let Ok(source) = syntax::parse(text, &STANDARD) else {
            assert_eq!(text, "And | Or_", "only the connectives of old are no names");
            continue;
        };
        assert_eq!(source.formula.names().len(), text.split(' ').step_by(2).count(), "{text}");
    }
}

#[test]
fn what_is_not_read_gets_advice_that_fits() {
    let cases: [(Dialect, &str, &str); 20] = [
        (COURSE, "F(p, q) = p ∧ ¬q", "without its variables"),
        (ALGEBRA, "F(A,B,C) = A'BC + AB'", "without its variables"),
        (STANDARD, "S = a·b̄", "`!p`"),
        (STANDARD, "(p ^ q) v r", "--caret and"),
        (STANDARD, "P et Q équivaut à Q et P", "`<->`"),
        (STANDARD, "si P alors Q", "`p -> q`"),
        (STANDARD, "(and a (or b (not c)))", "`And(a, b)`"),
        (STANDARD, "∀x (P(x) → Q(x))", "only finite"),
        (STANDARD, "p_1 ∧ … ∧ p_n", "forall i in 1..n"),
        (STANDARD, "(1) p → q", "as a label"),
        (STANDARD, "p ⇏ q", "negation outside"),
        (STANDARD, "p ⊭ q", "counter-model"),
        (STANDARD, "p ⊣⊢ q", "`<->`"),
        (STANDARD, "p => q ⊨ q ?", "question mark"),
        (STANDARD, "⌐p ∨ q", "looks like"),
        (STANDARD, "a + b + c <= 1", "sum(a, b, c)"),
        (STANDARD, "q :- p, r.", "`a <- b & c`"),
        (CODE, "if (a && !b)", "condition alone"),
        (CODE, "a ? b : c", "ITE(c, a, b)"),
        (CODE, "x > 3 && y", "no number"),
    ];
    for (dialect, text, advice) in cases {
        let error = syntax::parse(text, &dialect).expect_err(text);
        assert!(
            error.place().is_some() && error.help().unwrap().contains(advice),
            "{text}: {:?}",
            error.help()
        );
    }
}
