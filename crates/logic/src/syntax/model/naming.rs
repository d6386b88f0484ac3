//! What an indexed name stands for under the current bindings.
//!
//! A name whose head is bound looks up data: a truth value, 0 or 1 is then a constant, and a word is the variable
//! of that name. Any other is a variable, with each index replaced by its value. A name in which nothing is bound
//! stays what a plain text would make of it.

use std::fmt::Write;

use super::expression::{Expression, ExpressionId, Reference};
use super::fault::{Fault, Mistake};
use super::scope::Scope;
use super::value::Value;
use crate::syntax::name::is_part;
use crate::syntax::program::Span;

/// The most members that a tuple may spread into a name, which stops tuples of tuples from doubling it.
const LONGEST_NAME: usize = 1 << 12;

#[derive(Default)]
pub(super) struct Namer {
    /// The last variable's name.
    pub name: String,
    /// The first index that is neither bound nor declared.
    pub stray: Option<Span>,
}

impl Namer {
    /// Gives the constant that the reference is, or else leaves its variable in `name`.
    pub fn resolve(
        &mut self,
        reference: &Reference,
        scope: &mut Scope<'_>,
        binds: bool,
    ) -> Result<Option<bool>, Fault> {
        let mut indices = &reference.indices[..];
        self.name.clear();
        if let Some(mut value) = scope.get(reference.head).cloned() {
            let fault =
                |mistake, scope: &Scope<'_>| scope.explained(Fault::new(reference.span.clone(), mistake));
            while let (Value::Collection(_), [keys, rest @ ..]) = (&value, indices) {
                (value, indices) = (scope.look_up(value, &keys.entries)?, rest);
            }
            match value {
                Value::Word(_) | Value::Integer(_) if reference.is_compared => {
                    return Err(fault(
                        Mistake::Compared(scope.expressions.name(reference.head).to_string()),
                        scope,
                    ));
                }
                Value::Word(word) => self.name.push_str(&word),
                Value::Truth(value) if indices.is_empty() => return Ok(Some(value)),
                Value::Integer(digit @ (0 | 1)) if indices.is_empty() => return Ok(Some(digit == 1)),
                other => {
                    return Err(fault(
                        Mistake::Type { expected: "a formula", found: other.description() },
                        scope,
                    ));
                }
            }
        } else if let Some(plain) =
            reference.plain.as_ref().filter(|_| self.stays_plain(reference, scope, binds))
        {
            self.name.push_str(plain);
            return Ok(None);
        } else {
            self.write_head(reference, scope);
        }
        for group in indices {
            let start = self.name.len();
            self.name.push_str(if group.is_subscript { "_{" } else { "[" });
            for (position, &entry) in group.entries.iter().enumerate() {
                self.name.extend((position > 0).then_some(','));
                self.note_stray(entry, scope);
                let value = scope.value(entry)?;
                if !write_index(&mut self.name, &value) {
                    return Err(scope
                        .fault(entry, Mistake::Type { expected: "an index", found: value.description() }));
                }
            }
            match group.is_subscript {
                true if self.name[start + 2..].chars().all(is_part) => _ = self.name.remove(start + 1),
                true => self.name.push('}'),
                false => self.name.push(']'),
            }
        }
        Ok(None)
    }

    /// Whether no part of the name has a value. In a text that binds, `x[1+1]` has one.
    fn stays_plain(&mut self, reference: &Reference, scope: &Scope<'_>, binds: bool) -> bool {
        let entries = || reference.indices.iter().flat_map(|group| &group.entries);
        let mentions = |is_bound: bool| {
            let test = |part: &Expression| matches!(part, Expression::Name(name) if scope.get(*name).is_some() == is_bound);
            entries().any(|&entry| scope.expressions.any(entry, &test))
        };
        let has_bound_piece = reference.pieces.iter().skip(1).any(|&piece| scope.get(piece).is_some());
        if has_bound_piece || mentions(true) || binds && entries().next().is_some() && !mentions(false) {
            return false;
        }
        for &entry in entries() {
            let is_stray = |part: &Expression| matches!(part, Expression::Name(name) if !scope.declared.contains(scope.expressions.name(*name)));
            if self.stray.is_none() && scope.expressions.any(entry, &is_stray) {
                self.stray = Some(scope.expressions.span(entry));
            }
        }
        true
    }

    /// Writes the word before the brackets, with the bound names after its underscores replaced.
    fn write_head(&mut self, reference: &Reference, scope: &Scope<'_>) {
        let Some((&stem, pieces)) = reference.pieces.split_first() else {
            return self.name.push_str(scope.expressions.name(reference.head));
        };
        self.name.push_str(scope.expressions.name(stem));
        for &piece in pieces {
            self.name.push('_');
            match scope.get(piece) {
                Some(Value::Integer(number)) if *number < 0 => _ = write!(self.name, "{{{number}}}"),
                Some(value @ (Value::Integer(_) | Value::Word(_))) => _ = write_index(&mut self.name, value),
                _ => self.name.push_str(scope.expressions.name(piece)),
            }
        }
    }

    fn note_stray(&mut self, entry: ExpressionId, scope: &Scope<'_>) {
        if self.stray.is_none()
            && scope.unbound_name(entry).is_some_and(|word| !scope.declared.contains(word))
        {
            self.stray = Some(scope.expressions.span(entry));
        }
    }
}

/// Writes a value as an index, if it can be one. A tuple gives its parts.
fn write_index(name: &mut String, value: &Value) -> bool {
    match value {
        Value::Integer(number) => name.push_str(itoa::Buffer::new().format(*number)),
        Value::Truth(value) => _ = write!(name, "{value}"),
        // Without its quotes it would be taken for several indices.
        Value::Word(word) if word.contains([',', '[', ']', '{', '}', '"']) => _ = write!(name, "{word:?}"),
        Value::Word(word) => name.push_str(word),
        _ => {
            let Some(parts) = value.sequence().filter(|_| name.len() < LONGEST_NAME) else { return false };
            return parts.iter().enumerate().all(|(position, part)| {
                name.extend((position > 0).then_some(','));
                write_index(name, part)
            });
        }
    }
    true
}
