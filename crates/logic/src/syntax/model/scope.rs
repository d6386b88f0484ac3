//! What is bound, and the values of expressions under that.
//!
//! A name that is not bound is the word that it spells. Where a word would not do, the error says that the name
//! has no value, which is nearly always the cause. Arithmetic is checked, and division rounds down.

use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::Data;
use super::expression::{
    Comparison, Expression, ExpressionId, Expressions, Function, HEIGHT_LIMIT, Operator, Symbol,
};
use super::fault::{Fault, Mistake};
use super::plan::Loops;
use super::value::{Kind, Value};
use crate::syntax::error::Cause;
use crate::syntax::program::Span;

/// The bindings that may be tried for each operand that the limit allows.
const BINDINGS_PER_OPERAND: u64 = 4;

pub(super) struct Scope<'p> {
    pub expressions: &'p Expressions,
    /// By symbol.
    values: Vec<Option<Value>>,
    /// By symbol, whether the data has given its value, which no `let` changes.
    is_given: Vec<bool>,
    /// The names that binders have bound, outermost first, each with the value that it hides.
    bound: Vec<(Symbol, Option<Value>)>,
    /// The words of the data and of the collections in the text, in the order of their writing.
    pub declared: IndexSet<Arc<str>, FxBuildHasher>,
    limit: u64,
    operands: u64,
    bindings: u64,
}

impl<'p> Scope<'p> {
    pub fn new(expressions: &'p Expressions, data: &Data, limit: u64) -> Self {
        let (mut values, mut declared) = (vec![None; expressions.symbol_count()], IndexSet::default());
        for (name, value) in data.iter() {
            value.for_each_word(&mut IndexSet::new(), &mut |word| _ = declared.insert(word.clone()));
            expressions
                .find(name)
                .into_iter()
                .for_each(|symbol| values[symbol.index()] = Some(value.clone()));
        }
        for expression in expressions.iter() {
            let Expression::Collection(_, members) = expression else { continue };
            declared.extend(members.iter().filter_map(|&member| match &expressions[member] {
                Expression::Name(name) => Some(expressions.name(*name).clone()),
                Expression::Literal(Value::Word(word)) => Some(word.clone()),
                _ => None,
            }));
        }
        let is_given = values.iter().map(Option::is_some).collect();
        Self { expressions, values, is_given, bound: Vec::new(), declared, limit, operands: 0, bindings: 0 }
    }

    pub fn get(&self, name: Symbol) -> Option<&Value> {
        self.values[name.index()].as_ref()
    }

    /// Carries out a `let`.
    pub fn assign(&mut self, name: Symbol, value: ExpressionId) -> Result<(), Fault> {
        if !self.is_given[name.index()] {
            let value = self.value(value)?;
            if let Value::Word(word) = &value {
                self.declared.insert(word.clone());
            }
            self.values[name.index()] = Some(value);
        }
        Ok(())
    }

    pub fn bind(&mut self, name: Symbol, value: Value) {
        self.bound.push((name, self.values[name.index()].replace(value)));
    }

    pub fn bound_count(&self) -> usize {
        self.bound.len()
    }

    pub fn unbind_to(&mut self, count: usize) {
        while self.bound.len() > count {
            let (name, hidden) = self.bound.pop().expect("it is not empty");
            self.values[name.index()] = hidden;
        }
    }

    /// Each name that a binder has bound with its value, outermost first.
    pub fn bindings(&self) -> impl Iterator<Item = (&str, &Value)> {
        self.bound.iter().filter_map(|&(name, _)| Some((&**self.expressions.name(name), self.get(name)?)))
    }

    pub fn count_operand(&mut self, span: &Span) -> Result<(), Fault> {
        self.operands += 1;
        if self.operands > self.limit {
            Err(Fault::new(span.clone(), Mistake::TooLarge(self.limit)))
        } else {
            Ok(())
        }
    }

    pub fn count_binding(&mut self, span: &Span) -> Result<(), Fault> {
        let limit = self.limit.saturating_mul(BINDINGS_PER_OPERAND);
        self.bindings += 1;
        if self.bindings > limit { Err(Fault::new(span.clone(), Mistake::TooSlow(limit))) } else { Ok(()) }
    }

    pub fn fault(&self, at: ExpressionId, mistake: impl Into<Cause>) -> Fault {
        self.explained(Fault::new(self.expressions.span(at), mistake))
    }

    /// The fault with what is bound.
    pub fn explained(&self, fault: Fault) -> Fault {
        fault.under(|| {
            self.bindings().map(|(name, value)| format!("{name} = {value}")).collect::<Vec<_>>().join(", ")
        })
    }

    pub fn wrong_type(&self, at: ExpressionId, expected: &'static str, found: &Value) -> Fault {
        let mistake = match self.unbound_name(at) {
            Some(name) => Mistake::Unbound(name.to_string()),
            None => Mistake::Type { expected, found: found.description() },
        };
        self.fault(at, mistake)
    }

    /// The word that an expression is, if it is a name that is not bound.
    pub fn unbound_name(&self, id: ExpressionId) -> Option<&'p Arc<str>> {
        match self.expressions[id] {
            Expression::Name(name) if self.get(name).is_none() => Some(self.expressions.name(name)),
            _ => None,
        }
    }

    pub fn integer(&mut self, id: ExpressionId) -> Result<i64, Fault> {
        match self.value(id)? {
            Value::Integer(number) => Ok(number),
            other => Err(self.wrong_type(id, "a number", &other)),
        }
    }

    pub fn truth(&mut self, id: ExpressionId) -> Result<bool, Fault> {
        match self.value(id)? {
            Value::Truth(value) => Ok(value),
            other => Err(self.wrong_type(id, "a condition", &other)),
        }
    }

    /// The value of one side of `=` or `in`. A word that nothing has declared equals no member of anything.
    pub fn compared(&mut self, id: ExpressionId) -> Result<Value, Fault> {
        match self.unbound_name(id) {
            Some(name) if !self.declared.contains(name) => {
                Err(self.fault(id, Mistake::Unbound(name.to_string())))
            }
            _ => self.value(id),
        }
    }

    pub fn value(&mut self, id: ExpressionId) -> Result<Value, Fault> {
        let expressions = self.expressions;
        Ok(match &expressions[id] {
            Expression::Literal(value) => value.clone(),
            Expression::Name(name) => {
                self.get(*name).cloned().unwrap_or_else(|| Value::Word(expressions.name(*name).clone()))
            }
            Expression::Negative(operand) => {
                let number = self.integer(*operand)?.checked_neg();
                self.checked(id, number)?
            }
            Expression::Not(operand) => Value::Truth(!self.truth(*operand)?),
            Expression::Binary(operator, left, right) => self.binary(id, *operator, *left, *right)?,
            Expression::Lookup(table, keys) => match self.value(*table)? {
                found @ (Value::Collection(_) | Value::Range(..)) => self.look_up(found, keys)?,
                other => return Err(self.wrong_type(*table, "a list or a map", &other)),
            },
            Expression::Call(function, argument) => self.call(id, *function, *argument)?,
            Expression::Collection(kind, members) => {
                let members = members.iter().map(|&member| self.value(member)).collect::<Result<_, _>>()?;
                self.collect(id, *kind, members)?
            }
            Expression::Comprehension(kind, parts, binder) => {
                let (mut loops, mut members) = (Loops::new(binder), Vec::new());
                while loops.advance(self)? {
                    self.count_operand(&binder.span)?;
                    parts.iter().try_for_each(|&part| self.value(part).map(|value| members.push(value)))?;
                }
                self.collect(id, *kind, members)?
            }
            Expression::Threshold(number, keyword) => match self.unbound_name(*number) {
                Some(_) => return Err(self.fault(id, Cause::Count(keyword.clone()))),
                None => Value::Integer(self.integer(*number)?),
            },
        })
    }

    /// `table[i, j]` is `table[i][j]`, unless the table is a map with the key `(i, j)`.
    pub fn look_up(&mut self, mut table: Value, keys: &[ExpressionId]) -> Result<Value, Fault> {
        for (position, &key) in keys.iter().enumerate() {
            table = match &table {
                Value::Collection(map) if map.kind == Kind::Map => {
                    let takes_tuple =
                        keys.len() > position + 1 && map.members.first().is_some_and(|it| it.depth() > 0);
                    let parts = &keys[position..if takes_tuple { keys.len() } else { position + 1 }];
                    let mut parts =
                        parts.iter().map(|&part| self.value(part)).collect::<Result<Vec<_>, _>>()?;
                    let wanted =
                        if takes_tuple { Value::collection(Kind::Tuple, parts) } else { parts.remove(0) };
                    let found = map.positions(&wanted).first().map(|&at| map.values[at as usize].clone());
                    let found = found.ok_or_else(|| self.fault(key, Mistake::NoKey(wanted.to_string())))?;
                    if takes_tuple {
                        return Ok(found);
                    }
                    found
                }
                _ if let Some(list) = table.sequence() => {
                    let index = self.integer(key)?;
                    let member =
                        usize::try_from(index).ok().and_then(|index| list.get(index.checked_sub(1)?));
                    member
                        .cloned()
                        .ok_or_else(|| self.fault(key, Mistake::Outside { index, length: list.len() }))?
                }
                other => {
                    return Err(self.fault(
                        key,
                        Mistake::Type { expected: "a list or a map", found: other.description() },
                    ));
                }
            };
        }
        Ok(table)
    }

    fn binary(
        &mut self,
        id: ExpressionId,
        operator: Operator,
        left: ExpressionId,
        right: ExpressionId,
    ) -> Result<Value, Fault> {
        let holds = match operator {
            Operator::And => self.truth(left)? && self.truth(right)?,
            Operator::Or => self.truth(left)? || self.truth(right)?,
            Operator::Compare(sign @ (Comparison::Equal | Comparison::Unequal)) => {
                let [first, second] = [self.compared(left)?, self.compared(right)?];
                let is_plain = |value: &Value| matches!(value, Value::Integer(_) | Value::Word(_));
                if !(is_plain(&first) && is_plain(&second))
                    && std::mem::discriminant(&first) != std::mem::discriminant(&second)
                {
                    return Err(self.wrong_type(
                        right,
                        "a value of the same kind as the other side",
                        &second,
                    ));
                }
                (first == second) == (sign == Comparison::Equal)
            }
            Operator::In => match (self.compared(left)?, self.value(right)?) {
                (Value::Integer(number), Value::Range(low, high)) => (low..=high).contains(&number),
                (_, Value::Range(..)) => false,
                (member, Value::Collection(collection)) => !collection.positions(&member).is_empty(),
                (_, other) => return Err(self.wrong_type(right, "a range, a set or a list", &other)),
            },
            _ => return self.arithmetic(id, operator, left, right),
        };
        Ok(Value::Truth(holds))
    }

    fn arithmetic(
        &mut self,
        id: ExpressionId,
        operator: Operator,
        left: ExpressionId,
        right: ExpressionId,
    ) -> Result<Value, Fault> {
        let (left, right) = (self.integer(left)?, self.integer(right)?);
        let rounds_up = || left.wrapping_rem(right) != 0 && (left < 0) != (right < 0);
        let number = match operator {
            Operator::Divide | Operator::Modulo if right == 0 => {
                return Err(self.fault(id, Mistake::DivisionByZero));
            }
            Operator::Add => left.checked_add(right),
            Operator::Subtract => left.checked_sub(right),
            Operator::Multiply => left.checked_mul(right),
            Operator::Divide => left.checked_div(right).map(|quotient| quotient - i64::from(rounds_up())),
            Operator::Modulo => Some(left.wrapping_rem(right) + if rounds_up() { right } else { 0 }),
            Operator::Compare(Comparison::Less) => return Ok(Value::Truth(left < right)),
            Operator::Compare(Comparison::AtMost) => return Ok(Value::Truth(left <= right)),
            Operator::Compare(Comparison::Greater) => return Ok(Value::Truth(left > right)),
            Operator::Compare(_) => return Ok(Value::Truth(left >= right)),
            _ => return Ok(Value::Range(left, right)),
        };
        self.checked(id, number)
    }

    fn call(&mut self, id: ExpressionId, function: Function, argument: ExpressionId) -> Result<Value, Fault> {
        let size = |low: i64, high: i64| (i128::from(high) - i128::from(low) + 1).max(0);
        let number = match (function, self.value(argument)?) {
            (Function::Abs, Value::Integer(number)) => number.checked_abs(),
            (Function::Abs, other) => return Err(self.wrong_type(argument, "a number", &other)),
            (Function::Size, Value::Range(low, high)) => size(low, high).try_into().ok(),
            (Function::Size, Value::Collection(collection)) => Some(collection.members.len() as i64),
            (Function::Sum, Value::Range(low, high)) => size(low, high)
                .checked_mul(i128::from(low) + i128::from(high))
                .and_then(|twice| (twice / 2).try_into().ok()),
            (_, Value::Range(low, high)) if low > high => return Err(self.fault(id, Mistake::Empty)),
            (_, Value::Range(low, high)) => Some(if function == Function::Min { low } else { high }),
            (_, Value::Collection(collection)) => {
                let numbers = collection.members.iter().map(|member| match member {
                    Value::Integer(number) => Ok(*number),
                    other => Err(self
                        .fault(argument, Mistake::Type { expected: "a number", found: other.description() })),
                });
                let mut numbers = numbers.collect::<Result<Vec<_>, _>>()?.into_iter();
                match function {
                    Function::Sum => numbers.try_fold(0, i64::checked_add),
                    _ if numbers.len() == 0 => return Err(self.fault(id, Mistake::Empty)),
                    Function::Min => numbers.min(),
                    _ => numbers.max(),
                }
            }
            (_, other) => return Err(self.wrong_type(argument, "a range, a set or a list", &other)),
        };
        self.checked(id, number)
    }

    fn collect(&self, id: ExpressionId, kind: Kind, members: Vec<Value>) -> Result<Value, Fault> {
        if members.iter().any(|member| member.depth() >= HEIGHT_LIMIT) {
            return Err(self.fault(id, Mistake::TooDeep));
        }
        if kind != Kind::Map {
            return Ok(Value::collection(kind, members));
        }
        let entries = members.as_chunks().0.iter().map(|[key, value]| (key.clone(), value.clone())).collect();
        Value::map(entries).map_err(|key| self.fault(id, Mistake::KeyTwice(key.to_string())))
    }

    fn checked(&self, id: ExpressionId, number: Option<i64>) -> Result<Value, Fault> {
        number.map(Value::Integer).ok_or_else(|| self.fault(id, Mistake::Overflow))
    }
}
