//! The cheapest choice of primes that meets every condition: fewest primes, then fewest literals.
//!
//! The table is reduced, and what is left falls into parts that share no prime. Each part is searched
//! twice by branch and bound: for the fewest primes, and then for the fewest literals with that many.
//! One weight for both would be simpler, but its bound could not be rounded up to a whole prime.

mod bound;
mod greedy;
mod swaps;
mod table;

use self::bound::LowerBound;
use self::greedy::greedy_cover;
use self::swaps::Swaps;
use self::table::{Row, Table};
use super::Step;
use super::budget::{Budget, Exhausted};
use super::sets::{Components, union};

/// Rounds of the lower bound where it starts from nothing, and where it starts from the parent's prices.
const FIRST_ROUNDS: usize = 400;
const LATER_ROUNDS: usize = 40;
/// The most ticks of local search, for each entry of a table and each of its rows.
const SWAP_TICKS: u64 = 100;

/// The primes to choose, and whether no choice is cheaper. `lengths` has each prime's number of literals.
pub(super) fn cheapest_cover(
    conditions: Vec<Vec<usize>>,
    lengths: &[usize],
    budget: &mut Budget,
    observe: &mut impl FnMut(Step<'_>),
) -> (Vec<usize>, bool) {
    let mut table = Table::new(conditions);
    let mut is_minimal = table.rows.is_empty() || table.reduce(lengths, budget, observe).is_ok();
    let conditions = table.rows.into_iter().map(|row| row.columns).collect();
    let mut parts = Components::new(lengths.len()).split(conditions, |row: &Vec<_>| row.clone().into_iter());
    parts.sort_by_key(Vec::len);
    for conditions in parts {
        let primes = union(conditions.iter().flatten().copied());
        let column = |prime: &usize| primes.partition_point(|other| other < prime);
        let part = Table::new(conditions.iter().map(|condition| condition.iter().map(column).collect()));
        let lengths: Vec<usize> = primes.iter().map(|&prime| lengths[prime]).collect();
        let mut best = greedy_cover(&part, &part.transposed(lengths.len()), &lengths);
        let is_cheapest = Search { costs: &vec![1; lengths.len()], count: None, best: &mut best }
            .run(&part, budget)
            .and_then(|()| {
                Search { costs: &lengths, count: Some(best.len()), best: &mut best }.run(&part, budget)
            })
            .is_ok();
        let chosen = union(best.into_iter().map(|column| primes[column]));
        observe(Step::Searched { conditions: &conditions, chosen: &chosen, is_cheapest });
        table.chosen.extend(chosen);
        is_minimal &= is_cheapest;
    }
    (table.chosen, is_minimal)
}

struct Search<'a> {
    costs: &'a [usize],
    /// If given, the fewest columns that a cover can have. Covers with more are of no interest.
    count: Option<usize>,
    best: &'a mut Vec<usize>,
}

impl Search<'_> {
    fn run(mut self, table: &Table, budget: &mut Budget) -> Result<(), Exhausted> {
        let (mut pending, mut rounds) = (vec![table.clone()], FIRST_ROUNDS);
        while let Some(mut table) = pending.pop() {
            if table.rows.iter().all(|row| !row.columns.is_empty()) {
                table.reduce(self.costs, budget, &mut |_| ())?;
                pending.extend(self.branch(table, rounds, budget)?);
                rounds = LATER_ROUNDS;
            }
        }
        Ok(())
    }

    /// The tables that hold every better cover of this one, with the most promising last.
    fn branch(
        &mut self,
        mut table: Table,
        rounds: usize,
        budget: &mut Budget,
    ) -> Result<Vec<Table>, Exhausted> {
        if table.rows.is_empty() {
            self.offer(table.chosen);
            return Ok(Vec::new());
        }
        budget.spend(20 * table.size())?;
        let columns = table.transposed(self.costs.len());
        let count = self.count.map(|count| count.saturating_sub(table.chosen.len()));
        if count == Some(0) || self.target(&table) == 0 {
            return Ok(Vec::new());
        }
        let target = self.target(&table);
        let bound = LowerBound::new(&mut table, &columns, self.costs, count, target, rounds, budget)?;
        if !bound.rules_out(0.0, target) {
            let cover = greedy_cover(&table, &columns, self.costs);
            self.offer([&table.chosen[..], &cover].concat());
            if rounds == FIRST_ROUNDS && count.is_none() {
                self.shorten(&table, &columns, cover, &bound, budget)?;
            }
        }
        let target = self.target(&table);
        if bound.rules_out(0.0, target) {
            return Ok(Vec::new());
        }
        let is_hopeless = |column: usize| bound.rules_out(bound.margins[column], target);
        let is_vital = |&column: &usize| bound.rules_out(-bound.margins[column], target);
        let vital: Vec<usize> = (0..columns.len()).filter(is_vital).collect();
        if !vital.is_empty() || (0..columns.len()).any(is_hopeless) {
            table.choose(&vital);
            table.discard(is_hopeless);
            return Ok(vec![table]);
        }
        // The row with the fewest columns for its price is the one whose choice says the most.
        let urgency = |row: &&Row| (row.price + 0.01) / (row.columns.len() * row.columns.len()) as f64;
        let row = table.rows.iter().max_by(|left, right| urgency(left).total_cmp(&urgency(right)));
        let candidates = row.into_iter().flat_map(|row| row.columns.iter().copied());
        let column = candidates
            .min_by(|&left, &right| bound.margins[left].total_cmp(&bound.margins[right]))
            .expect("a row is left, and has columns");
        let mut with = table.clone();
        with.choose(&[column]);
        table.discard(|other| other == column);
        Ok(vec![table, with])
    }

    /// Improves a cover by local search, with a share of the budget.
    fn shorten(
        &mut self,
        table: &Table,
        columns: &[Vec<usize>],
        mut cover: Vec<usize>,
        bound: &LowerBound,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        let ticks = (budget.0 / 4).min(SWAP_TICKS * (table.size() * table.rows.len()) as u64);
        let (mut swaps, mut share) = (Swaps::new(table, columns, &cover), Budget(ticks));
        while cover.len() > 2 && !bound.rules_out(0.0, cover.len()) {
            let Ok(shorter) = swaps.shorter_cover(&mut share) else { break };
            cover = shorter;
            self.offer([&table.chosen[..], &cover].concat());
        }
        budget.spend((ticks - share.0) as usize)
    }

    /// A cover of the table's rows is an improvement if it costs less than this.
    fn target(&self, table: &Table) -> usize {
        self.cost(self.best).saturating_sub(self.cost(&table.chosen))
    }

    fn offer(&mut self, cover: Vec<usize>) {
        if cover.len() <= self.best.len() && self.cost(&cover) < self.cost(self.best) {
            *self.best = cover;
        }
    }

    fn cost(&self, columns: &[usize]) -> usize {
        columns.iter().map(|&column| self.costs[column]).sum()
    }
}
