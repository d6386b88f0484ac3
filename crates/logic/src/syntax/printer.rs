//! Formulas as text, in a style under which they read back unchanged.
//!
//! One function lays out one node as pieces. Measuring sums the pieces once for each distinct
//! subformula, and writing unfolds them on a stack.

use std::fmt;

use rustc_hash::FxHashMap;
use verdict_cnf::Var;

use super::name::parse_name;
use super::spelling::keyword;
use super::{Notation, Style, latex, quoting};
use crate::{Arena, Connective, Id, Names, Node};

/// The longest text that [`print()`] gives.
pub const MAX_PRINTED_BYTES: u64 = 256 << 20;
/// The longest text that is written without being measured first.
const SHORT_BYTES: usize = 16 << 10;

/// The text of a formula would be longer than [`MAX_PRINTED_BYTES`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the formula is too long to print: with its shared parts written out, it is above the limit of {} MiB",
    MAX_PRINTED_BYTES >> 20)]
pub struct TooLong;

impl TooLong {
    /// What the user can do about it.
    pub fn help(&self) -> &'static str {
        "`verdict encode` names each shared part once, and gives clauses of linear size"
    }
}

/// The formula at `root` as text. A refusal costs only a pass over the arena.
pub fn print(arena: &Arena, root: Id, names: &Names, style: impl Into<Style>) -> Result<String, TooLong> {
    let mut printer = Printer::new(arena, names, style.into());
    let mut text = String::new();
    // Measuring takes a table as large as the arena, which a short text should not pay for.
    if printer.write_within(root, SHORT_BYTES, &mut text).is_err() {
        let length = printer.measure(root);
        if length > MAX_PRINTED_BYTES {
            return Err(TooLong);
        }
        text = String::with_capacity(length as usize);
        printer.write_within(root, length as usize, &mut text)?;
    }
    Ok(text)
}

/// The text of [`print()`] with no limit, made as it is written.
pub fn display(arena: &Arena, root: Id, names: &Names, notation: Notation) -> impl fmt::Display {
    fmt::from_fn(move |formatter| {
        Printer::new(arena, names, notation.into()).write(root, |piece| formatter.write_str(piece))
    })
}

/// The text of [`print()`], or if that has more than `max_chars` characters, its start and an ellipsis
/// within that many. The cut is never inside a name or a command.
pub fn print_shortened(
    arena: &Arena,
    root: Id,
    names: &Names,
    style: impl Into<Style>,
    max_chars: usize,
) -> String {
    let style = style.into();
    let ellipsis = style.notation.choose(["...", "…", "\\dots"]);
    let room = max_chars.saturating_sub(ellipsis.chars().count());
    let (mut text, mut chars, mut cut) = (String::new(), 0, 0);
    let whole = Printer::new(arena, names, style).write(root, |piece| {
        chars += piece.chars().count();
        text.push_str(piece);
        if chars <= room {
            cut = text.len();
        }
        if chars <= max_chars { Ok(()) } else { Err(TooLong) }
    });
    if whole.is_err() {
        text.replace_range(cut.., ellipsis);
    }
    text
}

/// The start of the formula in each style, cut before the same connectives into at most `most` lines. In the first
/// style these have at most `width` characters, unless a name is longer. A cut goes as far outside as it can.
pub fn print_lines<const N: usize>(
    arena: &Arena,
    root: Id,
    names: &Names,
    styles: [Style; N],
    [width, most]: [usize; 2],
) -> Vec<[String; N]> {
    // The text between two places where it may be cut, with the depth of brackets at its start.
    let runs = styles.map(|style| {
        let (mut runs, mut depth) = (vec![(0, String::new())], 0);
        let _ = Printer::new(arena, names, style).write(root, |piece| {
            if piece.starts_with(' ') && piece.ends_with(' ') || piece == ", " {
                runs.push((depth, String::new()));
            }
            depth += i32::from(piece.ends_with('(')) - i32::from(piece.starts_with(')'));
            runs.last_mut().expect("there is a first").1.push_str(piece);
            if runs.len() <= width * most { Ok(()) } else { Err(TooLong) }
        });
        runs
    });
    let (mut lines, mut start, count) = (Vec::new(), 0, runs[0].len());
    while start < count && lines.len() < most {
        let mut length = 0;
        let fits = |&run: &usize| {
            length += runs[0][run].1.chars().count();
            length <= width
        };
        let mut end = start + (start..count).take_while(fits).count().max(1);
        if end < count {
            end = ((start + end).div_ceil(2)..=end).rev().min_by_key(|&cut| runs[0][cut].0).unwrap_or(end);
        }
        let mut line =
            runs.each_ref().map(|runs| runs[start..end].iter().map(|run| &*run.1).collect::<String>());
        if end < count && lines.len() + 1 == most {
            line.iter_mut()
                .zip(styles)
                .for_each(|(text, it)| *text += it.notation.choose([" ...", " …", " \\dots"]));
        }
        lines.push(line.map(|text| text.trim().to_owned()));
        start = end;
    }
    lines
}

/// The name as it is written in a formula. It has no control or invisible character.
pub fn print_name(name: &str, notation: Notation) -> String {
    match notation {
        Notation::Latex => latex::write_name(name),
        _ if parse_name(name).is_some_and(|read| read == name) => name.to_owned(),
        _ => quoting::quote(name, quoting::is_visible),
    }
}

#[derive(Clone, Copy)]
enum Piece {
    Sign(&'static str),
    Number(i64),
    Name(Var),
    Formula(Id),
}

struct Printer<'a> {
    arena: &'a Arena,
    names: &'a Names,
    style: Style,
    /// The names that took some work to spell.
    spelled: FxHashMap<Var, String>,
}

impl<'a> Printer<'a> {
    fn new(arena: &'a Arena, names: &'a Names, style: Style) -> Self {
        Self { arena, names, style, spelled: FxHashMap::default() }
    }

    /// The length of the text in bytes, up to `u64::MAX`.
    fn measure(&mut self, root: Id) -> u64 {
        // No text is empty, so zero stands for a length that is not known yet.
        let mut lengths = vec![0; root.index() + 1];
        let (mut pending, mut pieces) = (vec![root], Vec::new());
        while let Some(&id) = pending.last() {
            let height = pending.len();
            if lengths[id.index()] == 0 {
                pending.extend(self.arena.operands(id).filter(|operand| lengths[operand.index()] == 0));
                if pending.len() > height {
                    continue;
                }
                self.lay_out(id, &mut pieces);
                let parts = pieces.drain(..).map(|piece| match piece {
                    Piece::Sign(sign) => sign.len() as u64,
                    Piece::Number(number) => number.to_string().len() as u64,
                    Piece::Name(var) => self.name(var).len() as u64,
                    Piece::Formula(operand) => lengths[operand.index()],
                });
                lengths[id.index()] = parts.fold(0, u64::saturating_add);
            }
            pending.pop();
        }
        lengths[root.index()]
    }

    fn write_within(&mut self, root: Id, max_bytes: usize, text: &mut String) -> Result<(), TooLong> {
        self.write(root, |piece| {
            text.push_str(piece);
            if text.len() <= max_bytes { Ok(()) } else { Err(TooLong) }
        })
    }

    fn write<E>(&mut self, root: Id, mut put: impl FnMut(&str) -> Result<(), E>) -> Result<(), E> {
        let mut pending = vec![Piece::Formula(root)];
        while let Some(piece) = pending.pop() {
            match piece {
                Piece::Sign(sign) => put(sign)?,
                Piece::Number(number) => put(&number.to_string())?,
                Piece::Name(var) => put(self.name(var))?,
                Piece::Formula(id) => {
                    let start = pending.len();
                    self.lay_out(id, &mut pending);
                    pending[start..].reverse();
                }
            }
        }
        Ok(())
    }

    fn name(&mut self, var: Var) -> &str {
        let name = self.names.name(var);
        let is_plain = self.style.notation != Notation::Latex
            && name.starts_with(|first: char| first.is_ascii_alphabetic())
            && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
            && keyword(name).is_none();
        if is_plain {
            name
        } else {
            self.spelled.entry(var).or_insert_with(|| print_name(name, self.style.notation))
        }
    }

    /// Adds the pieces of the outermost node, from left to right.
    fn lay_out(&self, id: Id, pieces: &mut Vec<Piece>) {
        let notation = self.style.notation;
        match self.arena.node(id) {
            Node::Constant(value) => pieces.push(Piece::Sign(notation.constant(value))),
            Node::Variable(var) => pieces.push(Piece::Name(var)),
            Node::Not(operand) if notation == Notation::Algebra => {
                self.lay_out_operand(operand, pieces, |_| false);
                pieces.push(Piece::Sign("'"));
            }
            Node::Not(operand) => {
                pieces.push(Piece::Sign(notation.negation()));
                self.lay_out_operand(operand, pieces, |_| false);
            }
            Node::Binary(outer, left, right) => {
                let leans_left = outer != Connective::Implies;
                self.lay_out_operand(left, pieces, |inner| self.style.leaves_bare(outer, inner, leans_left));
                pieces.push(Piece::Sign(notation.connective(outer)));
                self.lay_out_operand(right, pieces, |inner| {
                    self.style.leaves_bare(outer, inner, !leans_left)
                });
            }
            Node::Count(bound, threshold, list) => {
                pieces.extend([Piece::Sign(notation.count(bound)), Piece::Number(threshold.into())]);
                pieces.extend(
                    self.arena.list(list).iter().flat_map(|&id| [Piece::Sign(", "), Piece::Formula(id)]),
                );
                pieces.push(Piece::Sign(")"));
            }
            Node::Sum(bound, ..) => {
                let (linear, [opening, times, comparison]) = (self.arena.linear(id), notation.sum(bound));
                pieces.push(Piece::Sign(opening));
                for (position, (weight, operand)) in linear.terms().enumerate() {
                    pieces.extend((position > 0).then_some(Piece::Sign(", ")));
                    if weight != 1 {
                        pieces.extend([Piece::Number(weight), Piece::Sign(times)]);
                    }
                    self.lay_out_operand(operand, pieces, |_| weight == 1);
                }
                pieces.extend([Piece::Sign(comparison), Piece::Number(linear.threshold)]);
            }
        }
    }

    fn lay_out_operand(&self, id: Id, pieces: &mut Vec<Piece>, stands_bare: impl Fn(Connective) -> bool) {
        let is_bracketed = match self.arena.node(id) {
            Node::Binary(inner, ..) => !stands_bare(inner),
            node => matches!(node, Node::Sum(..)),
        };
        if is_bracketed {
            pieces.extend([Piece::Sign("("), Piece::Formula(id), Piece::Sign(")")]);
        } else {
            pieces.push(Piece::Formula(id));
        }
    }
}
