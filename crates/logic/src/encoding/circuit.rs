//! A formula as gates, which is the form that clauses are written from.
//!
//! A signal is a [`Lit`] over wires: first the formula's variables, then the constant true, then one
//! wire for each gate, after those of its inputs. Negation is free, and constants are folded away.

use verdict_cnf::{Lit, Var};

use super::Meaning;
use super::gate::Kind;
use crate::Connective;

struct Gate {
    kind: Kind,
    /// Where its inputs end; they start where those of the gate before it end.
    end: usize,
    meaning: Meaning,
}

/// Gates over some variables. Nothing is shared but what the builder uses twice.
pub(super) struct Circuit {
    variable_count: usize,
    gates: Vec<Gate>,
    inputs: Vec<Lit>,
}

impl Circuit {
    pub fn new(variable_count: usize) -> Self {
        Self { variable_count, gates: Vec::new(), inputs: Vec::new() }
    }

    pub fn variable_count(&self) -> usize {
        self.variable_count
    }

    pub fn wire_count(&self) -> usize {
        self.variable_count + 1 + self.gates.len()
    }

    /// The output of each gate, inputs first.
    pub fn gates(&self) -> impl DoubleEndedIterator<Item = Var> + use<> {
        (self.variable_count + 1..self.wire_count()).map(Var::from_index)
    }

    pub fn constant(&self, value: bool) -> Lit {
        Var::from_index(self.variable_count).lit(value)
    }

    /// The kind and inputs of the gate that drives a wire, if one does.
    pub fn gate(&self, wire: Var) -> Option<(Kind, &[Lit])> {
        let position = self.position(wire)?;
        let start = position.checked_sub(1).map_or(0, |previous| self.gates[previous].end);
        Some((self.gates[position].kind, &self.inputs[start..self.gates[position].end]))
    }

    /// What the output of a gate stands for.
    pub fn meaning(&self, output: Var) -> Meaning {
        self.gates[output.index() - self.variable_count - 1].meaning
    }

    /// Says what a signal stands for, if it is the output of a gate inside a count.
    pub fn describe(&mut self, signal: Lit, meaning: Meaning) {
        if let Some(position) = self.position(signal.var())
            && signal.is_positive()
            && self.gates[position].meaning == Meaning::Inside(meaning.subformula())
        {
            self.gates[position].meaning = meaning;
        }
    }

    /// The signals of which `signal` is the "and" or the "or", by De Morgan's laws if it is negated.
    pub fn members(
        &self,
        connective: Connective,
        signal: Lit,
    ) -> Option<impl DoubleEndedIterator<Item = Lit> + '_> {
        let (Kind::Chain(own @ (Connective::And | Connective::Or)), inputs) = self.gate(signal.var())? else {
            return None;
        };
        let sign = signal.is_positive();
        ((own == connective) == sign).then(|| inputs.iter().map(move |&input| signed(input, sign)))
    }

    pub fn binary(&mut self, connective: Connective, left: Lit, right: Lit, meaning: Meaning) -> Lit {
        match connective {
            Connective::And | Connective::Or => self.junction(connective, [left, right], meaning),
            Connective::Implies => self.junction(Connective::Or, [!left, right], meaning),
            Connective::Nand => self.junction(Connective::Or, [!left, !right], meaning),
            Connective::Nor => self.junction(Connective::And, [!left, !right], meaning),
            Connective::Xor | Connective::Iff => {
                let neutral = self.constant(connective == Connective::Iff);
                if left.var() == neutral.var() {
                    signed(right, left == neutral)
                } else if right.var() == neutral.var() {
                    signed(left, right == neutral)
                } else {
                    self.inputs.extend([left, right]);
                    self.close(Kind::Chain(connective), meaning)
                }
            }
        }
    }

    /// The "and" or the "or" of any number of signals.
    pub fn junction(
        &mut self,
        connective: Connective,
        inputs: impl IntoIterator<Item = Lit>,
        meaning: Meaning,
    ) -> Lit {
        let (start, neutral) = (self.inputs.len(), self.constant(connective == Connective::And));
        self.inputs.extend(inputs.into_iter().filter(|&input| input != neutral));
        let folded = match &self.inputs[start..] {
            [] => neutral,
            &[only] => only,
            inputs if inputs.contains(&!neutral) => !neutral,
            _ => return self.close(Kind::Chain(connective), meaning),
        };
        self.inputs.truncate(start);
        folded
    }

    /// Whether two unary numbers, whose digit `i` says "more than `i`", add up to `total` or more.
    pub fn sum(&mut self, left: &[Lit], right: &[Lit], total: usize, meaning: Meaning) -> Lit {
        let always = self.constant(true);
        let reaches =
            |number: &[Lit], value: usize| value.checked_sub(1).map_or(always, |digit| number[digit]);
        for share in total.saturating_sub(right.len())..=total.min(left.len()) {
            self.inputs.extend([reaches(left, share), reaches(right, total - share)]);
        }
        self.close(Kind::Sum, meaning)
    }

    fn close(&mut self, kind: Kind, meaning: Meaning) -> Lit {
        self.gates.push(Gate { kind, end: self.inputs.len(), meaning });
        Var::from_index(self.wire_count() - 1).lit(true)
    }

    fn position(&self, wire: Var) -> Option<usize> {
        wire.index().checked_sub(self.variable_count + 1)
    }
}

/// The signal that is true when `signal` has this value.
pub(super) fn signed(signal: Lit, value: bool) -> Lit {
    if value { signal } else { !signal }
}
