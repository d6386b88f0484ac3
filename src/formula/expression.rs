//! Formulas that are put together in constant time, and flattened when they are first read.
//!
//! An operator only points at its operands, which it shares. Reading a formula flattens the graph below it
//! into one arena, in time linear in that graph, and then lets go of the operands. So a loop that builds on
//! its last result copies nothing, and one that also reads each result keeps only the last arena alive.
//!
//! An expression has its operation until after it has its flat form, so it always has one of the two. Neither
//! flattening nor dropping recurses.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use verdict_logic::{Arena, Bound, Connective, Formula, Id, Names};

/// What makes a formula of its operands.
#[derive(Clone)]
pub(super) enum Operator {
    Variable(Arc<str>),
    Constant(bool),
    Not,
    Chain(Connective),
    Count(Bound, u32),
}

impl Operator {
    fn apply(&self, operands: &[Id], arena: &mut Arena, names: &mut Names) -> Id {
        match *self {
            Self::Variable(ref name) => arena.literal(names.insert(name).lit(true)),
            Self::Constant(value) => arena.constant(value),
            Self::Not => arena.not(operands[0]),
            Self::Chain(connective) => arena.chain(connective, operands),
            Self::Count(bound, threshold) => arena.count(bound, threshold, operands),
        }
    }
}

type Operation = (Operator, Vec<Arc<Expression>>);

pub(super) struct Expression {
    operation: Mutex<Option<Operation>>,
    flat: OnceLock<Arc<Formula>>,
}

enum Step {
    Visit(Arc<Expression>),
    /// The operands of this expression, so many of them, are the latest results.
    Apply(*const Expression, Operator, usize),
}

impl Expression {
    pub fn of_operation(operator: Operator, operands: Vec<Arc<Self>>) -> Arc<Self> {
        Arc::new(Self { operation: Mutex::new(Some((operator, operands))), flat: OnceLock::new() })
    }

    pub fn of_flat(formula: Formula) -> Arc<Self> {
        Arc::new(Self { operation: Mutex::new(None), flat: Arc::new(formula).into() })
    }

    pub fn flat(self: &Arc<Self>) -> &Arc<Formula> {
        if let Some(flat) = self.flat.get() {
            return flat;
        }
        let flat = self.flat.get_or_init(|| Arc::new(self.flatten()));
        self.take_operands();
        flat
    }

    fn flatten(self: &Arc<Self>) -> Formula {
        let (mut arena, mut names) = (Arena::default(), Names::default());
        // All that the walk meets were alive when it began, so their addresses differ even if some are freed.
        let mut images: HashMap<*const Self, Id> = HashMap::new();
        let (mut steps, mut results) = (vec![Step::Visit(Arc::clone(self))], Vec::new());
        while let Some(step) = steps.pop() {
            let (address, id) = match step {
                Step::Visit(expression) => {
                    let address = Arc::as_ptr(&expression);
                    if let Some(&id) = images.get(&address) {
                        results.push(id);
                        continue;
                    }
                    if let Some((operator, operands)) = &*expression.operation() {
                        steps.push(Step::Apply(address, operator.clone(), operands.len()));
                        steps.extend(operands.iter().rev().cloned().map(Step::Visit));
                        continue;
                    }
                    let flat = expression.flat.get().expect("an expression without an operation is flat");
                    (address, flat.copy_into(&mut arena, &mut names))
                }
                Step::Apply(address, operator, count) => {
                    let operands = results.drain(results.len() - count..);
                    (address, operator.apply(operands.as_slice(), &mut arena, &mut names))
                }
            };
            images.insert(address, id);
            results.push(id);
        }
        Formula::new(&arena, results[0], &names)
    }

    fn operation(&self) -> MutexGuard<'_, Option<Operation>> {
        self.operation.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn take_operands(&self) -> Vec<Arc<Self>> {
        self.operation().take().map(|(_, operands)| operands).unwrap_or_default()
    }
}

impl Drop for Expression {
    fn drop(&mut self) {
        let mut pending = self.take_operands();
        while let Some(operand) = pending.pop() {
            if let Some(unshared) = Arc::into_inner(operand) {
                pending.append(&mut unshared.take_operands());
            }
        }
    }
}
