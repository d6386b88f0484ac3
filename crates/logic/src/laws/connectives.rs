//! The laws that apply at the top of a formula, by its connective. Those of "and" and "or" are in `chains`.

use super::Law;
use super::algebra::{Algebra, Rewriting};
use super::chains::{Chain, dual};
use crate::Connective::{And, Iff, Implies, Nand, Nor, Or, Xor};
use crate::simplify::apply_law;
use crate::{Connective, FoldRule, Id, Node};

impl Algebra {
    /// The first few laws that leave fewer symbols.
    pub(super) fn shortenings(&mut self, id: Id, wanted: usize) -> Vec<Rewriting> {
        let node = self.arena.node(id);
        match node {
            Node::Binary(connective @ (And | Or), ..) => Chain::new(self, connective, id).shortenings(wanted),
            Node::Binary(connective @ (Implies | Iff | Xor), left, right)
                if self.key(left) == self.key(right) =>
            {
                vec![(Law::Reflexivity, self.arena.constant(connective != Xor))]
            }
            _ => Vec::from_iter(apply_law(&mut self.arena, node).map(|(rule, image)| {
                (if rule == FoldRule::DoubleNegation { Law::DoubleNegation } else { Law::Constant }, image)
            })),
        }
    }

    /// The laws that may not.
    pub(super) fn transformations(&mut self, id: Id) -> Vec<Rewriting> {
        match self.arena.node(id) {
            Node::Binary(connective @ (And | Or), ..) => Chain::new(self, connective, id).transformations(),
            Node::Binary(connective, left, right) => self.definitions(connective, left, right),
            Node::Not(operand) => self.negations(operand),
            _ => Vec::new(),
        }
    }

    fn definitions(&mut self, connective: Connective, left: Id, right: Id) -> Vec<Rewriting> {
        let [not_left, not_right] = [left, right].map(|side| self.arena.not(side));
        match connective {
            Implies => {
                let mut found = vec![(Law::Implication, self.chain(Or, [not_left, right]))];
                if let (Node::Not(first), Node::Not(second)) = (self.arena.node(left), self.arena.node(right))
                {
                    found.push((Law::Contraposition, self.arena.binary(Implies, second, first)));
                } else {
                    found.push((Law::Contraposition, self.arena.binary(Implies, not_right, not_left)));
                }
                if let Node::Binary(Implies, middle, last) = self.arena.node(right) {
                    let both = self.chain(And, [left, middle]);
                    found.push((Law::Exportation, self.arena.binary(Implies, both, last)));
                }
                found
            }
            Iff => {
                let arrows =
                    [(left, right), (right, left)].map(|(from, to)| self.arena.binary(Implies, from, to));
                let forms = [
                    self.chain(And, arrows),
                    self.cases(Or, [[left, right], [not_left, not_right]]),
                    self.cases(And, [[not_left, right], [not_right, left]]),
                ];
                forms.map(|form| (Law::Equivalence, form)).into()
            }
            Xor => {
                let same = self.arena.binary(Iff, left, right);
                let forms = [
                    self.arena.not(same),
                    self.cases(Or, [[left, not_right], [not_left, right]]),
                    self.cases(And, [[left, right], [not_left, not_right]]),
                ];
                forms.map(|form| (Law::ExclusiveOr, form)).into()
            }
            Nand | Nor => {
                let inner = self.chain(if connective == Nand { And } else { Or }, [left, right]);
                vec![(Law::Sheffer, self.arena.not(inner))]
            }
            And | Or => Vec::new(),
        }
    }

    fn cases(&mut self, outer: Connective, cases: [[Id; 2]; 2]) -> Id {
        let cases = cases.map(|case| self.chain(dual(outer), case));
        self.chain(outer, cases)
    }

    /// The laws for the negation of this formula.
    fn negations(&mut self, operand: Id) -> Vec<Rewriting> {
        match self.arena.node(operand) {
            Node::Binary(connective @ (And | Or), left, right) => {
                let members = self.members(connective, operand);
                let (first, others) = (members[0], self.chain(connective, members[1..].iter().copied()));
                let splits = [members, vec![left, right], vec![first, others]].into_iter().map(|parts| {
                    let negations: Vec<Id> = parts.into_iter().map(|part| self.arena.not(part)).collect();
                    (Law::DeMorgan, self.chain(dual(connective), negations))
                });
                splits.collect()
            }
            Node::Binary(Implies, left, right) => {
                let not_right = self.arena.not(right);
                vec![(Law::NegatedImplication, self.chain(And, [left, not_right]))]
            }
            _ => Vec::new(),
        }
    }
}
