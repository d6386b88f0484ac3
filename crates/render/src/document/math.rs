//! Formulas and their parts as [`Text`]. What is too long to read is cut, and ends in `…`.

use std::sync::Arc;

use verdict_cnf::{Lit, Var};
use verdict_logic::syntax::{Brackets, Notation, print_lines, print_shortened};
use verdict_logic::{Arena, Connective, Formula, Id, Names, Shape};

use super::text::Math;
use super::{Block, Budget, Language, Span, Text};
use crate::text;

/// The signs that prose and schemes may hold, in LaTeX.
#[rustfmt::skip]
pub(crate) const SIGNS: [(char, &str); 27] = [
    ('¬', r"\neg"), ('∧', r"\land"), ('∨', r"\lor"), ('⊕', r"\oplus"), ('→', r"\to"), ('←', r"\gets"),
    ('↔', r"\leftrightarrow"), ('⇒', r"\Rightarrow"), ('⇝', r"\leadsto"), ('↑', r"\uparrow"),
    ('↓', r"\downarrow"), ('⊤', r"\top"), ('⊥', r"\bot"), ('≡', r"\equiv"), ('⊨', r"\models"),
    ('≤', r"\le"), ('≥', r"\ge"), ('≠', r"\ne"), ('∅', r"\emptyset"), ('×', r"\times"), ('−', "-"),
    ('ⁿ', "{}^n"), ('✓', r"\checkmark"), ('✗', r"\times"), ('⊢', r"\vdash"), ('Γ', r"\Gamma"),
    ('≢', r"\not\equiv"),
];

/// A formula inside an arena.
pub fn formula(arena: &Arena, id: Id, names: &Names) -> Text {
    shortened(arena, id, names, Budget::CHARACTERS)
}

fn shortened(arena: &Arena, id: Id, names: &Names, characters: usize) -> Text {
    let within = |brackets: Brackets, limit: usize| {
        let print =
            |notation: Notation, limit| print_shortened(arena, id, names, notation.with(brackets), limit);
        let unicode = print(Notation::Unicode, limit);
        // The other notations take more characters for as much. They are cut only if Unicode is.
        let [ascii, latex] = [(Notation::Ascii, 1), (Notation::Latex, 3)].map(|(notation, factor)| {
            print(notation, if unicode.ends_with('…') { factor * limit } else { usize::MAX })
        });
        Math { ascii, unicode, latex, ..Math::default() }
    };
    let with = |brackets: Brackets| {
        let math = within(brackets, characters);
        let is_long = math.unicode.chars().count() > Budget::LABEL;
        if !is_long {
            return math;
        }
        let styles = [Notation::Unicode, Notation::Latex].map(|notation| notation.with(brackets));
        let lines =
            print_lines(arena, id, names, styles, Budget::WRAPPED).into_iter().map(|[unicode, latex]| {
                // The braces give a connective at the start of a line its usual spacing.
                Arc::new(Math { unicode, latex: format!("{{}}{latex}"), ..Math::default() })
            });
        Math { abridged: Some(Arc::new(within(brackets, Budget::LABEL))), lines: lines.collect(), ..math }
    };
    let is_flat = arena.operands(id).all(|operand| arena.as_literal(operand).is_some());
    let others = [Brackets::Fewest, Brackets::All].into_iter().filter(|_| !is_flat);
    let variants = others.map(|brackets| (brackets, Arc::new(with(brackets)))).collect();
    Text::from_span(Span::Math(Arc::new(Math { variants, ..with(Brackets::Clear) })))
}

/// A finished formula.
pub fn whole(whole: &Formula) -> Text {
    formula(whole.arena(), whole.root(), whole.names())
}

/// The working with a command's result shown at length: in place of its last short form, or else at the
/// end if there is no working.
pub fn with_result(mut working: Vec<Block>, result: &Formula) -> Vec<Block> {
    let short = whole(result);
    if working.is_empty() {
        working.push(Block::Display(short.clone()));
    }
    if let Some(place) =
        working.iter().rposition(|block| matches!(block, Block::Display(text) if *text == short))
    {
        let long = shortened(result.arena(), result.root(), result.names(), Budget::RESULT);
        if long.plain(Language::English).ends_with('…') {
            let notice = text!(
                "This formula is shortened to {limit} characters. `--format text` without `--explain` gives it whole.",
                "Cette formule est abrégée à {limit} caractères. `--format text` sans `--explain` la donne en entier.",
                limit = Budget::RESULT,
            );
            working.insert(place + 1, Block::Notice(notice));
        }
        working[place] = Block::Display(long);
    }
    working
}

/// A name, written as a variable.
pub fn name(name: &str) -> Text {
    variable(Var::from_index(0), &Names::from_iter([name]))
}

/// A variable.
pub fn variable(var: Var, names: &Names) -> Text {
    literal(var.lit(true), names)
}

/// `p` or `¬p`.
pub fn literal(literal: Lit, names: &Names) -> Text {
    clause(&[literal], names)
}

/// `⊤` or `⊥`.
pub fn constant(value: bool) -> Text {
    if value { symbol("⊤", r"\top") } else { symbol("⊥", r"\bot") }
}

/// `p ∨ ¬q`, or `⊥` for the empty clause.
pub fn clause(literals: &[Lit], names: &Names) -> Text {
    normal_form(Shape::Cnf, [literals], names)
}

/// `p ∧ ¬q`, or `⊤` for the empty term.
pub fn term(literals: &[Lit], names: &Names) -> Text {
    normal_form(Shape::Dnf, [literals], names)
}

/// The conjunction of some clauses, or the disjunction of some terms.
pub fn normal_form<'a>(shape: Shape, clauses: impl IntoIterator<Item = &'a [Lit]>, names: &Names) -> Text {
    // A literal takes a character at least, so those left out here would be cut anyway.
    let mut arena = Arena::default();
    let clauses = clauses.into_iter().take(Budget::CHARACTERS);
    let clauses: Vec<Id> = clauses
        .map(|clause| shape.add_clause(&mut arena, &clause[..clause.len().min(Budget::CHARACTERS)]))
        .collect();
    let root = arena.chain(shape.outer(), &clauses);
    formula(&arena, root, names)
}

/// `p = 1` or `p = 0`, whichever makes the literal true.
pub fn assignment(literal: Lit, names: &Names) -> Text {
    let value = if literal.is_positive() { symbol("1", "1") } else { symbol("0", "0") };
    Text::join([variable(literal.var(), names), value], &symbol(" = ", " = "))
}

/// `p = 1, q = 0`: the values that make these literals true.
pub fn valuation(literals: impl IntoIterator<Item = Lit>, names: &Names) -> Text {
    sequence(literals.into_iter().map(|literal| assignment(literal, names)), &Text::verbatim(", "))
}

/// `{a, b}`, or `∅`.
pub fn set(members: impl IntoIterator<Item = Text>) -> Text {
    let members = sequence(members, &Text::verbatim(", "));
    if members.is_empty() {
        return symbol("∅", r"\emptyset");
    }
    Text::join([symbol("{", r"\{"), symbol("}", r"\}")], &members)
}

/// `a → b → c`. Of a long path, the middle is cut.
pub fn path(vertices: impl IntoIterator<Item = Text>) -> Text {
    let mut vertices = vertices.into_iter();
    let mut shown: Vec<Text> = vertices.by_ref().take(Budget::ITEMS).collect();
    if let Some(next) = vertices.next() {
        shown.extend(vertices.last().map_or(vec![next], |last| vec![ellipsis(), last]));
    }
    Text::join(shown, &symbol(" → ", r" \to "))
}

/// The items with a separator between them, up to [`Budget::ITEMS`].
pub fn sequence(items: impl IntoIterator<Item = Text>, separator: &Text) -> Text {
    let items = items.into_iter().take(Budget::ITEMS + 1).enumerate();
    Text::join(items.map(|(count, item)| if count < Budget::ITEMS { item } else { ellipsis() }), separator)
}

/// Fixed mathematics, such as a law: `symbol("¬¬A ≡ A", r"\neg\neg A \equiv A")`.
pub fn symbol(unicode: &'static str, latex: &'static str) -> Text {
    let (unicode, latex) = (unicode.to_owned(), latex.to_owned());
    Text::from_span(Span::Math(Arc::new(Math { ascii: unicode.clone(), unicode, latex, ..Math::default() })))
}

/// A law or a rule over letters, such as `Γ ⊢ A ∧ B`, which is put into LaTeX sign by sign.
pub fn scheme(unicode: &str) -> Text {
    let latex = unicode.chars().map(|character| match SIGNS.iter().find(|sign| sign.0 == character) {
        Some((_, command)) => format!("{command} "),
        None => character.to_string(),
    });
    let (latex, unicode) = (latex.collect(), unicode.to_owned());
    Text::from_span(Span::Math(Arc::new(Math { ascii: unicode.clone(), unicode, latex, ..Math::default() })))
}

/// The sign of a connective.
pub fn sign(connective: Connective) -> Text {
    let [unicode, latex] =
        [Notation::Unicode, Notation::Latex].map(|notation| notation.connective(connective).trim());
    symbol(unicode, latex)
}

fn ellipsis() -> Text {
    symbol("…", r"\dots")
}
