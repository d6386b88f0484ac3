//! A formula written with "nand" alone, or with "nor" alone.
//!
//! Each subformula is written for both of its values, so that a negation costs nothing where its user can take the
//! other one. Otherwise `¬A` is `A ↑ A`, which doubles the text, so a long chain is halved and not peeled. The two
//! connectives are dual: what holds of "nand" and a value holds of "nor" and the other.

use rustc_hash::FxHashMap;

use crate::Connective::{And, Iff, Implies, Nand, Nor, Or, Xor};
use crate::{Arena, Connective, Formula, Id, Node, expand_counts, fold_constants};

/// A formula's negation, and then the formula.
type Pair = [Id; 2];

/// An equivalent formula whose only connective is `stroke`, which is "nand" or "nor". It is a constant only if it has
/// no variable. `observe` gets each connective that has to be replaced, with `None` for "not".
pub fn to_single_connective(
    formula: &Formula,
    stroke: Connective,
    mut observe: impl FnMut(Option<Connective>),
) -> Formula {
    let folded = fold_constants(&expand_counts(formula), |_| ());
    let (source, mut writer) = (folded.arena(), Writer { arena: Arena::default(), stroke });
    let mut uses = vec![0_u32; source.ids().len()];
    source.ids().flat_map(|id| source.operands(id)).for_each(|operand| uses[operand.index()] += 1);
    // The members so far of each chain that its only user goes on with.
    let mut chains: FxHashMap<Id, Vec<Pair>> = FxHashMap::default();
    let mut continued = vec![false; uses.len()];
    for id in source.ids() {
        if let Node::Binary(outer @ (And | Or | Xor), left, _) = source.node(id) {
            continued[left.index()] |=
                uses[left.index()] == 1 && matches!(source.node(left), Node::Binary(it, ..) if it == outer);
        }
    }
    let mut pairs: FxHashMap<Id, Pair> = FxHashMap::default();
    for id in source.ids() {
        let pair = match source.node(id) {
            Node::Constant(value) => match folded.names().variables().next() {
                Some(var) => {
                    let variable = writer.variable(Node::Variable(var));
                    writer.binary(if value { Or } else { And }, variable, negated(variable))
                }
                None => return folded,
            },
            Node::Not(operand) => {
                observe(None);
                negated(pairs[&operand])
            }
            Node::Binary(connective, left, right) => {
                observe(Some(connective));
                let mut members = chains.remove(&left).unwrap_or_else(|| vec![pairs[&left]]);
                members.push(pairs[&right]);
                if continued[id.index()] {
                    chains.insert(id, members);
                    continue;
                }
                writer.chain(connective, &members)
            }
            variable => writer.variable(variable),
        };
        pairs.insert(id, pair);
    }
    Formula::new(&writer.arena, pairs[&folded.root()][1], folded.names())
}

fn negated([negation, formula]: Pair) -> Pair {
    [formula, negation]
}

struct Writer {
    arena: Arena,
    stroke: Connective,
}

impl Writer {
    fn variable(&mut self, node: Node) -> Pair {
        let variable = self.arena.add(node);
        [self.arena.binary(self.stroke, variable, variable), variable]
    }

    /// The recursion is on halves.
    fn chain(&mut self, connective: Connective, members: &[Pair]) -> Pair {
        if let [only] = members {
            return *only;
        }
        let (left, right) = members.split_at(members.len().div_ceil(2));
        let [left, right] = [left, right].map(|half| self.chain(connective, half));
        self.binary(connective, left, right)
    }

    fn binary(&mut self, connective: Connective, left: Pair, right: Pair) -> Pair {
        match connective {
            And => {
                // `A ↑ B` is the negation of `A ∧ B`, and `¬A ↓ ¬B` is `A ∧ B` itself.
                let side = usize::from(self.stroke == Nand);
                let direct = self.arena.binary(self.stroke, left[side], right[side]);
                let other = self.arena.binary(self.stroke, direct, direct);
                if self.stroke == Nand { [direct, other] } else { [other, direct] }
            }
            Nand => negated(self.binary(And, left, right)),
            Nor => self.binary(And, negated(left), negated(right)),
            Or => negated(self.binary(Nor, left, right)),
            Implies => self.binary(Nand, left, negated(right)),
            Iff => negated(self.binary(Xor, left, right)),
            Xor => [right, negated(right)].map(|other| {
                // Two cases of "and" under an "or" suit "nand", and the reverse suits "nor".
                let (inner, outer, other) =
                    if self.stroke == Nand { (And, Or, other) } else { (Or, And, negated(other)) };
                let cases =
                    [self.binary(inner, left, other), self.binary(inner, negated(left), negated(other))];
                self.binary(outer, cases[0], cases[1])[1]
            }),
        }
    }
}
