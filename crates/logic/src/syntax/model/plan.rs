//! Loops that visit no more than their conditions allow.
//!
//! Each conjunct of a condition is tested at the outermost level that binds all its names. A comparison that is
//! affine in a level's name narrows that level's range, and an equation finds its members of a collection through
//! an index. These hints only skip members that would fail: every condition is still tested.

use std::sync::Arc;

use super::expression::{
    Binder, Comparison, Expression, ExpressionId, Expressions, Hint, Level, Operator, Symbol,
};
use super::fault::{Fault, Mistake};
use super::scope::Scope;
use super::value::{Collection, Value};

impl Level {
    pub fn new(names: Vec<Symbol>, is_tuple: bool, domain: ExpressionId) -> Self {
        Self { names, is_tuple, domain, conditions: Vec::new(), hints: Vec::new() }
    }
}

/// Gives the levels their conditions, each of which comes with the last level before it in the text.
pub(super) fn distribute(
    expressions: &Expressions,
    levels: &mut [Level],
    conditions: Vec<(usize, ExpressionId)>,
) {
    let (mut pending, mut deepest) = (Vec::from_iter(conditions.into_iter().rev()), 0);
    while let Some((last, condition)) = pending.pop() {
        if let Expression::Binary(Operator::And, left, right) = expressions[condition] {
            pending.extend([(last, right), (last, left)]);
            continue;
        }
        let own =
            (0..=last).rfind(|&level| expressions.mentions(condition, &levels[level].names)).unwrap_or(0);
        // What can fail must stay behind the conjuncts that may be there to guard it.
        let can_fail = expressions.any(condition, &|part| {
            use Expression::{Binary, Call, Lookup};
            matches!(part, Lookup(..) | Call(..) | Binary(Operator::Divide | Operator::Modulo, ..))
        });
        deepest = deepest.max(own);
        let level = &mut levels[if can_fail { deepest } else { own }];
        level.conditions.push(condition);
        level.hints.extend(hint(expressions, level, condition));
    }
}

fn hint(expressions: &Expressions, level: &Level, condition: ExpressionId) -> Option<Hint> {
    let Expression::Binary(Operator::Compare(comparison), left, right) = expressions[condition] else {
        return None;
    };
    let equation = |name: ExpressionId, value: ExpressionId| {
        let Expression::Name(name) = expressions[name] else { return None };
        let place = level.names.iter().rposition(|&own| own == name)?;
        (!expressions.mentions(value, &level.names)).then_some(Hint::Equals(place, value))
    };
    let is_affine =
        || !level.is_tuple && [left, right].iter().all(|&side| is_affine(expressions, side, &level.names));
    (comparison == Comparison::Equal)
        .then(|| equation(left, right).or_else(|| equation(right, left)))
        .flatten()
        .or_else(|| is_affine().then_some(Hint::Affine(comparison, left, right)))
}

fn is_affine(expressions: &Expressions, id: ExpressionId, name: &[Symbol]) -> bool {
    let [is_affine, is_free] =
        [is_affine, |expressions: &_, id, name: &_| !Expressions::mentions(expressions, id, name)]
            .map(|test| move |id| test(expressions, id, name));
    match expressions[id] {
        Expression::Name(_) => true,
        Expression::Negative(operand) => is_affine(operand),
        Expression::Binary(Operator::Add | Operator::Subtract, left, right) => {
            is_affine(left) && is_affine(right)
        }
        Expression::Binary(Operator::Multiply, left, right) => {
            is_free(left) && is_affine(right) || is_free(right) && is_affine(left)
        }
        _ => is_free(id),
    }
}

/// The members that a level has yet to visit.
enum Members {
    Numbers(std::ops::RangeInclusive<i64>),
    All(Arc<Collection>, std::ops::Range<usize>),
    At(Arc<Collection>, std::vec::IntoIter<u32>),
}

impl Iterator for Members {
    type Item = Value;

    fn next(&mut self) -> Option<Value> {
        match self {
            Self::Numbers(numbers) => numbers.next().map(Value::Integer),
            Self::All(collection, positions) => Some(collection.members[positions.next()?].clone()),
            Self::At(collection, positions) => Some(collection.members[positions.next()? as usize].clone()),
        }
    }
}

/// A binder at work.
pub(super) struct Loops<'p> {
    pub binder: &'p Binder,
    /// For each level that has been entered, its members and how many names were bound outside it.
    entered: Vec<(Members, usize)>,
}

impl<'p> Loops<'p> {
    pub fn new(binder: &'p Binder) -> Self {
        Self { binder, entered: Vec::new() }
    }

    /// Binds the names to their next values. After the last, it unbinds them and returns false.
    pub fn advance(&mut self, scope: &mut Scope<'_>) -> Result<bool, Fault> {
        if self.entered.is_empty() {
            self.enter(scope)?;
        }
        while let Some((members, outside)) = self.entered.last_mut() {
            scope.unbind_to(*outside);
            let Some(member) = members.next() else {
                self.entered.pop();
                continue;
            };
            scope.count_binding(&self.binder.span)?;
            let level = &self.binder.levels[self.entered.len() - 1];
            bind(level, member, scope)?;
            if level
                .conditions
                .iter()
                .try_fold(true, |holds, &it| Ok::<_, Fault>(holds && scope.truth(it)?))?
            {
                if self.entered.len() == self.binder.levels.len() {
                    return Ok(true);
                }
                self.enter(scope)?;
            }
        }
        Ok(false)
    }

    fn enter(&mut self, scope: &mut Scope<'_>) -> Result<(), Fault> {
        let level = &self.binder.levels[self.entered.len()];
        let members = match scope.value(level.domain)? {
            Value::Range(low, high) => {
                let allowed = level.hints.iter().filter_map(|&hint| bounds(level, hint, scope));
                let whole: [i128; 2] = [low.into(), high.into()];
                let [low, high] =
                    allowed.fold(whole, |[low, high], [from, to]| [low.max(from), high.min(to)]);
                #[allow(clippy::reversed_empty_ranges, reason = "no number is allowed")]
                Members::Numbers(if low <= high { low as i64..=high as i64 } else { 1..=0 })
            }
            Value::Collection(collection) => {
                match level.hints.iter().find_map(|&hint| positions(level, hint, &collection, scope)) {
                    Some(positions) => Members::At(collection, positions.into_iter()),
                    None => Members::All(Arc::clone(&collection), 0..collection.members.len()),
                }
            }
            other => return Err(scope.wrong_type(level.domain, "a range, a set or a list", &other)),
        };
        self.entered.push((members, scope.bound_count()));
        Ok(())
    }
}

fn bind(level: &Level, member: Value, scope: &mut Scope<'_>) -> Result<(), Fault> {
    if !level.is_tuple {
        scope.bind(level.names[0], member);
        return Ok(());
    }
    let Some(parts) = member.sequence().filter(|parts| parts.len() == level.names.len()) else {
        let mistake =
            Mistake::Type { expected: "a tuple with a part for each name", found: member.description() };
        return Err(scope.fault(level.domain, mistake));
    };
    level.names.iter().zip(parts).for_each(|(&name, part)| scope.bind(name, part.clone()));
    Ok(())
}

/// The least and the greatest number that a hint allows, if it can be computed.
fn bounds(level: &Level, hint: Hint, scope: &mut Scope<'_>) -> Option<[i128; 2]> {
    let (comparison, left, right) = match hint {
        _ if level.is_tuple => return None,
        Hint::Equals(_, value) => return Some([scope.integer(value).ok()?.into(); 2]),
        Hint::Affine(comparison, left, right) => (comparison, left, right),
    };
    let mut difference = |number| {
        let outside = scope.bound_count();
        scope.bind(level.names[0], Value::Integer(number));
        let sides = [left, right].map(|side| scope.integer(side).ok().map(i128::from));
        scope.unbind_to(outside);
        Some(sides[0]? - sides[1]?)
    };
    let offset = difference(0)?;
    let slope = difference(1)? - offset;
    // The numbers for which `slope * number + offset` is at most zero.
    let at_most = |slope: i128, offset: i128| match slope.signum() {
        1 => [i128::MIN, (-offset).div_euclid(slope)],
        -1 => [-(-offset).div_euclid(-slope), i128::MAX],
        _ if offset <= 0 => [i128::MIN, i128::MAX],
        _ => [1, 0],
    };
    Some(match comparison {
        Comparison::Unequal => return None,
        Comparison::AtMost => at_most(slope, offset),
        Comparison::Less => at_most(slope, offset + 1),
        Comparison::AtLeast => at_most(-slope, -offset),
        Comparison::Greater => at_most(-slope, 1 - offset),
        Comparison::Equal => {
            let [[low, high], [from, to]] = [at_most(slope, offset), at_most(-slope, -offset)];
            [low.max(from), high.min(to)]
        }
    })
}

/// The positions of the members that a hint allows, if it allows one value.
fn positions(level: &Level, hint: Hint, collection: &Collection, scope: &mut Scope<'_>) -> Option<Vec<u32>> {
    Some(match hint {
        Hint::Equals(place, value) => {
            let value = scope.compared(value).ok()?;
            match level.is_tuple {
                true => collection.positions_by_part(place, level.names.len(), &value)?.to_vec(),
                false => collection.positions(&value).to_vec(),
            }
        }
        Hint::Affine(..) => match bounds(level, hint, scope)? {
            [low, high] if low == high => {
                collection.positions(&Value::Integer(low.try_into().ok()?)).to_vec()
            }
            [low, high] => (low > high).then(Vec::new)?,
        },
    })
}
