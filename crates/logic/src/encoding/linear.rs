//! Formulas as linear constraints, and back.
//!
//! A count or a sum stays one inequality. Any other subformula that needs a literal gets a variable that is true
//! exactly when it is, so the formula's own variables determine all the others, and with them any cost.

use rustc_hash::FxHashSet;
use verdict_cnf::linear::{Inequality, Instance, Sum};
use verdict_cnf::{Integer, Lit, TooLarge, Var};

use crate::Connective::{And, Iff, Implies, Nand, Nor, Or, Xor};
use crate::{Arena, Bound, Formula, Id, Linear, Names, Node};

/// A subformula with the value that it is to have.
type Signed = (Id, bool);

/// Turns the formulas of one arena into constraints.
pub struct Linearizer<'a> {
    arena: &'a Arena,
    /// The constraints so far. Its first variables are those of the arena.
    pub instance: Instance,
    literals: Vec<Option<Lit>>,
    /// By subformula, how many others have it as an operand, up to two.
    uses: Vec<u8>,
    required: FxHashSet<Signed>,
}

impl<'a> Linearizer<'a> {
    /// No constraint yet, over so many variables.
    pub fn new(arena: &'a Arena, variable_count: usize) -> Self {
        let mut uses = vec![0_u8; arena.ids().len()];
        arena
            .ids()
            .flat_map(|id| arena.operands(id))
            .for_each(|it| uses[it.index()] = 2.min(uses[it.index()] + 1));
        let (instance, literals) = (Instance::over(variable_count as u32), vec![None; uses.len()]);
        Self { arena, instance, literals, uses, required: FxHashSet::default() }
    }

    /// Adds constraints that say that the formula is true.
    pub fn require(&mut self, root: Id) -> Result<(), TooLarge> {
        let mut pending = vec![(root, true)];
        while let Some((id, value)) = pending.pop() {
            match (self.arena.node(id), cases(self.arena, (id, !value))) {
                _ if !self.required.insert((id, value)) => {}
                (Node::Not(operand), _) => pending.push((operand, !value)),
                (_, Some(cases)) => pending.extend(cases.into_iter().rev().map(|(id, value)| (id, !value))),
                (Node::Count(bound, ..) | Node::Sum(bound, ..), _) if value || bound != Bound::Exactly => {
                    self.arena.operands(id).try_for_each(|operand| self.literal(operand).map(drop))?;
                    for inequality in self.inequalities(id) {
                        self.instance.add(if value { inequality } else { inequality.negated() })?;
                    }
                }
                _ => {
                    let members = self.disjuncts((id, value));
                    let literal =
                        |(id, value): Signed| self.literal(id).map(|it| if value { it } else { !it });
                    let clause: Vec<Lit> = members.into_iter().map(literal).collect::<Result<_, _>>()?;
                    self.instance.add_clause(&clause)?;
                }
            }
        }
        Ok(())
    }

    /// A literal that is true exactly when the formula is.
    pub fn literal(&mut self, root: Id) -> Result<Lit, TooLarge> {
        let mut pending = vec![root];
        while let Some(&id) = pending.last() {
            if self.literals[id.index()].is_some() {
                pending.pop();
                continue;
            }
            let value = [true, false].into_iter().find(|&value| cases(self.arena, (id, value)).is_some());
            let parts = match value {
                Some(value) => self.disjuncts((id, value)),
                None => self.arena.operands(id).map(|operand| (operand, true)).collect(),
            };
            let known =
                |&(id, value): &Signed| self.literals[id.index()].map(|it| if value { it } else { !it });
            match parts.iter().map(known).collect::<Option<Vec<Lit>>>() {
                Some(inputs) => self.literals[id.index()] = Some(self.define(id, value, &inputs)?),
                None => pending.extend(parts.iter().map(|part| part.0)),
            }
        }
        Ok(self.literals[root.index()].expect("it was the first to be asked for"))
    }

    /// `value` is the one that the formula has if any input is true, if it is such a formula.
    fn define(&mut self, id: Id, value: Option<bool>, inputs: &[Lit]) -> Result<Lit, TooLarge> {
        Ok(match (self.arena.node(id), value) {
            (_, Some(value)) => self.disjunction(inputs).map(|any| if value { any } else { !any })?,
            (Node::Variable(var), _) => var.lit(true),
            (Node::Not(_), _) => !inputs[0],
            (Node::Constant(value), _) => {
                self.disjunction(&[]).map(|never| if value { !never } else { never })?
            }
            (Node::Binary(connective, ..), _) => {
                let (differ, [left, right]) =
                    (self.instance.new_variable()?.lit(true), [inputs[0], inputs[1]]);
                let clauses = [
                    [!differ, left, right],
                    [!differ, !left, !right],
                    [differ, !left, right],
                    [differ, left, !right],
                ];
                clauses.iter().try_for_each(|clause| self.instance.add_clause(clause))?;
                if connective == Xor { differ } else { !differ }
            }
            (Node::Count(..) | Node::Sum(..), _) => {
                let mut broken = Vec::new();
                for inequality in self.inequalities(id) {
                    let holds = self.instance.new_variable()?.lit(true);
                    self.instance.add(inequality.negated().under(!holds))?;
                    self.instance.add(inequality.under(holds))?;
                    broken.push(!holds);
                }
                !self.disjunction(&broken)?
            }
        })
    }

    fn disjunction(&mut self, inputs: &[Lit]) -> Result<Lit, TooLarge> {
        if let [only] = *inputs {
            return Ok(only);
        }
        let any = self.instance.new_variable()?.lit(true);
        inputs.iter().try_for_each(|&input| self.instance.add_clause(&[!input, any]))?;
        self.instance.add_clause(&[inputs, &[!any]].concat()).map(|()| any)
    }

    /// What a count or a sum says, once its operands have their literals.
    fn inequalities(&self, id: Id) -> Vec<Inequality> {
        let literal = |operand: Id| self.literals[operand.index()].expect("the operands come first");
        let (bound, threshold, terms) = match self.arena.node(id) {
            Node::Count(bound, threshold, _) => (
                bound,
                threshold.into(),
                self.arena.operands(id).map(|it| (Integer::ONE, literal(it))).collect(),
            ),
            _ => {
                let sum = self.arena.linear(id);
                (
                    sum.bound,
                    sum.threshold,
                    sum.terms().map(|(weight, it)| (weight.into(), literal(it))).collect(),
                )
            }
        };
        let (sum, threshold) = (Sum::new(terms, Integer::ZERO), Integer::from(threshold));
        let sides = [(Bound::AtMost, sum.at_least(&threshold)), (Bound::AtLeast, sum.at_most(&threshold))];
        sides.into_iter().filter(|side| side.0 != bound).map(|side| side.1).collect()
    }

    /// The members of the disjunction that this is. A shared part is one member, so the work stays linear.
    fn disjuncts(&self, whole: Signed) -> Vec<Signed> {
        let (mut members, mut pending) = (Vec::new(), vec![whole]);
        while let Some((id, value)) = pending.pop() {
            match (self.arena.node(id), cases(self.arena, (id, value))) {
                _ if id != whole.0 && self.uses[id.index()] > 1 => members.push((id, value)),
                (Node::Not(operand), _) => pending.push((operand, !value)),
                (_, Some([left, right])) => pending.extend([right, left]),
                _ => members.push((id, value)),
            }
        }
        members
    }
}

/// The two ways in which a connective can have this value, if either is enough.
fn cases(arena: &Arena, (id, value): Signed) -> Option<[Signed; 2]> {
    let Node::Binary(connective, left, right) = arena.node(id) else { return None };
    let (result, [first, second]) = match connective {
        Or => (true, [true; 2]),
        Nor => (false, [true; 2]),
        And => (false, [false; 2]),
        Nand => (true, [false; 2]),
        Implies => (true, [false, true]),
        Xor | Iff => return None,
    };
    (result == value).then_some([(left, first), (right, second)])
}

/// The conjunction of an instance's hard constraints, over all its own variables. There is none if the numbers of a
/// constraint are too large for a sum.
pub fn formula_of(instance: &Instance) -> Option<Formula> {
    let variables = (0..instance.own_variable_count() as usize).map(Var::from_index);
    let (names, mut arena): (Names, _) =
        (variables.map(|var| instance.name(var).into_owned()).collect(), Arena::default());
    let mut parts = Vec::new();
    for constraint in instance.hard_constraints() {
        let inequality = constraint.to_inequality();
        let operands: Vec<Id> = inequality.literals().map(|literal| arena.literal(literal)).collect();
        let size = &inequality.degree.abs() + &inequality.terms.iter().map(|term| &term.0).sum();
        size.to_i64().filter(|&size| size < Linear::LIMIT)?;
        let (weights, degree) =
            (inequality.terms.iter().filter_map(|term| term.0.to_i64()), inequality.degree.to_i64()?);
        parts.push(match inequality.is_clause() {
            true => arena.chain(Or, &operands),
            false => arena.sum(Bound::AtLeast, degree, &weights.zip(operands).collect::<Vec<_>>()),
        });
    }
    let root = arena.chain(And, &parts);
    Some(Formula::new(&arena, root, &names))
}
