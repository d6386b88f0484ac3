//! A student's proof, line by line. A line may leave out its rule, or the lines that it uses: they are then found.

use super::{Flaw, Rule, Sequent, Step, premises_for};
use crate::Arena;

/// A step as it was written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Line {
    /// What other lines call it.
    pub number: u64,
    /// What it claims.
    pub sequent: Sequent,
    /// The rule that it names.
    pub rule: Option<Rule>,
    /// The numbers of the lines that it cites.
    pub cited: Vec<u64>,
}

/// What is wrong with a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mistake {
    /// It cites this number, which no earlier line has.
    Citation(u64),
    /// It cites more or fewer lines than its rule takes.
    Count(Rule),
    /// The rule that it names does not give it. Any position is that of a line.
    Flaw(Rule, Flaw),
    /// It names the first rule, and is a step by the second.
    Misnamed(Rule, Rule),
    /// It names no rule, and none gives it.
    NoRule,
}

/// The lines before the first wrong one, each with its rule and premises, and the mistake of that one.
pub fn review(arena: &mut Arena, lines: &[Line]) -> (Vec<Step>, Option<Mistake>) {
    let mut steps = Vec::new();
    for (position, line) in lines.iter().enumerate() {
        match justify(arena, line, &lines[..position]) {
            Ok((rule, premises)) => steps.push(Step { sequent: line.sequent.clone(), rule, premises }),
            Err(mistake) => return (steps, Some(mistake)),
        }
    }
    (steps, None)
}

fn justify(arena: &mut Arena, line: &Line, earlier: &[Line]) -> Result<(Rule, Vec<usize>), Mistake> {
    let find =
        |&number: &u64| earlier.iter().rposition(|it| it.number == number).ok_or(Mistake::Citation(number));
    let pool: Vec<usize> = match line.cited.is_empty() {
        true => (0..earlier.len()).collect(),
        false => line.cited.iter().map(find).collect::<Result<_, _>>()?,
    };
    let given: Vec<&Sequent> = pool.iter().map(|&position| &earlier[position].sequent).collect();
    let mut apply = |rule: Rule| {
        if !line.cited.is_empty() && line.cited.len() != rule.premise_count() {
            return Err(Mistake::Count(rule));
        }
        match premises_for(arena, &line.sequent, rule, &given) {
            Ok(found) => Ok((rule, found.into_iter().map(|position| pool[position]).collect())),
            Err(Flaw::Hypothesis(position, id)) => {
                Err(Mistake::Flaw(rule, Flaw::Hypothesis(pool[position], id)))
            }
            Err(flaw) => Err(Mistake::Flaw(rule, flaw)),
        }
    };
    let mistake = match line.rule.map(&mut apply) {
        Some(Ok(justified)) => return Ok(justified),
        Some(Err(mistake)) => mistake,
        None => Mistake::NoRule,
    };
    match (line.rule, Rule::ALL.into_iter().find_map(|rule| apply(rule).ok())) {
        (None, Some(justified)) => Ok(justified),
        (Some(named), Some((rule, _))) => Err(Mistake::Misnamed(named, rule)),
        (_, None) => Err(mistake),
    }
}
