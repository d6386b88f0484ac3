//! A formula as the gates of a bit-sliced circuit. Counts and sums become adders.

use std::cmp::Reverse;

use verdict_bitslice::{Circuit, Wire};

use crate::{Bound, Connective, Formula, Id, Node};

pub struct Gates(pub Circuit);

impl Gates {
    /// Adds a formula, and gives the wire of each subformula. `input` gives a variable's bit in the
    /// row's number, and whether the variable is its opposite.
    pub fn add_formula(&mut self, formula: &Formula, input: impl Fn(u8) -> (u8, bool)) -> Vec<Wire> {
        let arena = formula.arena();
        let mut wires: Vec<Wire> = Vec::with_capacity(arena.ids().len());
        for id in arena.ids() {
            wires.push(match arena.node(id) {
                Node::Constant(value) => Wire::FALSE.negated_if(value),
                Node::Variable(var) => {
                    let (bit, is_opposite) = input(var.index() as u8);
                    self.0.input(bit).negated_if(is_opposite)
                }
                Node::Not(operand) => !wires[operand.index()],
                Node::Binary(connective, left, right) => {
                    self.connect(connective, wires[left.index()], wires[right.index()])
                }
                Node::Count(bound, threshold, list) => {
                    let terms = arena.list(list).iter().map(|id| (1, wires[id.index()])).collect();
                    self.count(bound, threshold.into(), terms)
                }
                Node::Sum(bound, ..) => {
                    let (terms, threshold) = arena.linear(id).with_positive_weights();
                    let wire =
                        |(weight, id, value): (u64, Id, bool)| (weight, wires[id.index()].negated_if(!value));
                    match u64::try_from(threshold) {
                        Ok(threshold) => self.count(bound, threshold, terms.into_iter().map(wire).collect()),
                        Err(_) => Wire::FALSE.negated_if(bound == Bound::AtLeast),
                    }
                }
            });
        }
        wires
    }

    fn connect(&mut self, connective: Connective, left: Wire, right: Wire) -> Wire {
        match connective {
            Connective::And => self.0.and(left, right),
            Connective::Or => !self.0.and(!left, !right),
            Connective::Xor => self.0.xor(left, right),
            Connective::Implies => !self.0.and(left, !right),
            Connective::Iff => !self.0.xor(left, right),
            Connective::Nand => !self.0.and(left, right),
            Connective::Nor => self.0.and(!left, !right),
        }
    }

    /// Compares the weights of the true wires with the threshold, from the lowest binary digit up.
    fn count(&mut self, bound: Bound, threshold: u64, mut terms: Vec<(u64, Wire)>) -> Wire {
        terms.sort_by_key(|&(_, wire)| Reverse(self.0.rank(wire).0));
        let (mut column, mut holds) = (Vec::new(), Wire::TRUE);
        for place in 0..u64::BITS {
            column.extend(terms.iter().filter(|(weight, _)| weight >> place & 1 == 1).map(|term| term.1));
            let digit = self.add_up(&mut column);
            let is_set = threshold >> place & 1 == 1;
            // A digit that differs from the threshold's overrules the lower ones.
            let agrees = digit.negated_if(!is_set);
            holds = if bound == if is_set { Bound::AtMost } else { Bound::AtLeast } {
                self.connect(Connective::Implies, agrees, holds)
            } else {
                self.connect(Connective::And, agrees, holds)
            };
        }
        holds
    }

    /// Gives the lowest digit of a column's sum, and leaves the carries in its place.
    fn add_up(&mut self, column: &mut Vec<Wire>) -> Wire {
        let mut addends = std::mem::take(column).into_iter();
        let mut sum = addends.next().unwrap_or(Wire::FALSE);
        while let Some(first) = addends.next() {
            let second = addends.next().unwrap_or(Wire::FALSE);
            let partial = self.connect(Connective::Xor, sum, first);
            let early_carry = self.connect(Connective::And, sum, first);
            let late_carry = self.connect(Connective::And, partial, second);
            column.push(self.connect(Connective::Or, early_carry, late_carry));
            sum = self.connect(Connective::Xor, partial, second);
        }
        sum
    }
}
