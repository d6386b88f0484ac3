//! The dual simplex method in floats, for variables between 0 and 1 and rows `a·x ≥ b` or `a·x = b`.
//!
//! A row's surplus is a variable too, numbered after the columns. The inverse covers only the basic columns and the
//! tight rows, so rows that do not bind cost little. Every column has two bounds, so any basis is made dual feasible by
//! moving columns to the right one, and a solve may stop at any time with valid multipliers. Pricing is by Devex
//! weights, and the ratio test flips bounds. Nothing here is trusted: its user repeats the sum in whole numbers.

const FEASIBILITY: f64 = 1e-6;
const LEAST_PIVOT: f64 = 1e-7;
const NEGLIGIBLE: f64 = 1e-12;
/// The inverse has at most this many rows.
const LARGEST_BASIS: usize = 3000;
const NONE: u32 = u32::MAX;

pub(super) enum End {
    Optimal,
    /// The objective has passed the cutoff.
    CutOff,
    /// These multiples of rows add up to one that the bounds rule out.
    Infeasible(Vec<(usize, f64)>),
    /// The ticks have reached the deadline.
    Paused,
    /// The basis has become too large or too inexact, and has been dropped.
    Failed,
}

#[derive(Clone, Copy)]
struct Variable {
    value: f64,
    lower: f64,
    upper: f64,
    /// Its reduced cost, if it is not basic.
    reduced: f64,
    weight: f64,
    /// For a basic column its row of the inverse, and for a tight row its column there.
    place: u32,
}

#[derive(Default)]
pub(super) struct Simplex {
    costs: Vec<f64>,
    rows: Vec<(Vec<(u32, f64)>, f64)>,
    columns: Vec<Vec<(u32, f64)>>,
    variables: Vec<Variable>,
    /// How each basic column changes with the surplus of each tight row.
    inverse: Vec<Vec<f64>>,
    basic: Vec<usize>,
    tight: Vec<usize>,
    /// By variable, its entry in the pivot's row or column, and the variables that may have one.
    entries: Vec<f64>,
    listed: Vec<usize>,
    pub objective: f64,
    pub ticks: u64,
}

impl Simplex {
    pub fn new(costs: Vec<f64>) -> Self {
        let variable =
            Variable { value: 0.0, lower: 0.0, upper: 1.0, reduced: 0.0, weight: 1.0, place: NONE };
        let (variables, columns) = (vec![variable; costs.len()], vec![Vec::new(); costs.len()]);
        let mut simplex =
            Self { entries: vec![0.0; costs.len()], costs, variables, columns, ..Self::default() };
        simplex.reset();
        simplex
    }

    pub fn add_row(&mut self, terms: Vec<(u32, f64)>, bound: f64, is_equation: bool) {
        let number = self.variables.len() as u32;
        terms
            .iter()
            .for_each(|&(column, coefficient)| self.columns[column as usize].push((number, coefficient)));
        let (value, upper) = (self.activity(&terms) - bound, if is_equation { 0.0 } else { f64::INFINITY });
        self.variables.push(Variable { value, lower: 0.0, upper, reduced: 0.0, weight: 1.0, place: NONE });
        self.entries.push(0.0);
        self.rows.push((terms, bound));
    }

    /// Drops the rows from this one on that are not tight. Gives for each of them whether it stays.
    pub fn drop_loose_rows(&mut self, first: usize) -> Vec<bool> {
        let (count, start) = (self.costs.len(), self.costs.len() + first);
        self.columns
            .iter_mut()
            .for_each(|column| column.truncate(column.partition_point(|it| (it.0 as usize) < start)));
        self.entries.truncate(start);
        let (rows, variables) = (self.rows.split_off(first), self.variables.split_off(start));
        for ((terms, bound), variable) in rows.into_iter().zip(&variables).filter(|it| it.1.place != NONE) {
            self.tight[variable.place as usize] = count + self.rows.len();
            self.add_row(terms, bound, false);
            *self.variables.last_mut().expect("it was just added") = *variable;
        }
        variables.iter().map(|variable| variable.place != NONE).collect()
    }

    #[inline]
    pub fn value(&self, column: usize) -> f64 {
        self.variables[column].value
    }

    /// The dual value of each tight row.
    pub fn multipliers(&self) -> Vec<(usize, f64)> {
        self.tight.iter().map(|&row| (row - self.costs.len(), self.variables[row].reduced)).collect()
    }

    /// The multiples of the tight rows whose sum has this column, if it is basic, and no other basic one.
    pub fn isolating(&self, column: usize) -> Option<Vec<(usize, f64)>> {
        let line = self.inverse.get(self.variables[column].place as usize)?;
        Some(self.tight.iter().zip(line).map(|(row, &entry)| (row - self.costs.len(), entry)).collect())
    }

    /// Fixes each column to a value, or frees it.
    pub fn set_bounds(&mut self, fixed: impl Fn(usize) -> Option<bool>) {
        let mut moves = Vec::new();
        for (column, variable) in self.variables[..self.costs.len()].iter_mut().enumerate() {
            let bounds = fixed(column).map_or((0.0, 1.0), |value| (f64::from(value), f64::from(value)));
            if bounds != (variable.lower, variable.upper) {
                (variable.lower, variable.upper) = bounds;
                let target = if variable.reduced < 0.0 { bounds.1 } else { bounds.0 };
                moves.extend(
                    (variable.place == NONE && target != variable.value)
                        .then_some((column, target - variable.value)),
                );
            }
        }
        self.ticks += self.costs.len() as u64 / 4;
        self.shift(&moves);
    }

    pub fn solve(&mut self, cutoff: f64, deadline: u64) -> End {
        loop {
            if self.objective > cutoff {
                return End::CutOff;
            }
            let Some((leaving, violation)) = self.most_violated() else { return End::Optimal };
            if self.ticks >= deadline {
                return End::Paused;
            }
            let line = self.express(leaving);
            let row: Vec<(usize, f64)> = self.take_entries();
            let Some((entering, pivot, flips)) = self.ratio_test(&row, violation) else {
                let own = leaving.checked_sub(self.costs.len()).map(|row| (row, violation.signum()));
                let tight = self
                    .tight
                    .iter()
                    .zip(line)
                    .map(|(row, entry)| (row - self.costs.len(), -violation.signum() * entry));
                return End::Infeasible(tight.chain(own).collect());
            };
            let target = self.variables[leaving].value + violation;
            self.shift(&flips);
            if !self.exchange(leaving, target, entering, pivot, &line) || self.basic.len() > LARGEST_BASIS {
                self.reset();
                return End::Failed;
            }
            let step = self.variables[entering].reduced / pivot;
            row.iter().for_each(|&(variable, entry)| self.variables[variable].reduced -= step * entry);
            (self.variables[entering].reduced, self.variables[leaving].reduced) = (0.0, step);
        }
    }

    /// Goes back to the basis in which no row is tight.
    pub fn reset(&mut self) {
        (self.inverse, self.basic, self.tight, self.objective) = Default::default();
        for (variable, &cost) in self.variables.iter_mut().zip(&self.costs) {
            let value = if cost < 0.0 { variable.upper } else { variable.lower };
            *variable = Variable { value, reduced: cost, weight: 1.0, place: NONE, ..*variable };
            self.objective += cost * value;
        }
        for (index, (terms, bound)) in self.rows.iter().enumerate() {
            let (value, variable) =
                (self.activity(terms) - bound, &mut self.variables[self.costs.len() + index]);
            *variable = Variable { value, reduced: 0.0, weight: 1.0, place: NONE, ..*variable };
            self.ticks += terms.len() as u64 / 4;
        }
    }

    fn activity(&self, terms: &[(u32, f64)]) -> f64 {
        terms.iter().map(|&(column, coefficient)| coefficient * self.value(column as usize)).sum()
    }

    /// The basic variable that is furthest beyond a bound, and the change that would bring it there.
    fn most_violated(&mut self) -> Option<(usize, f64)> {
        self.ticks += (self.basic.len() + self.rows.len()) as u64 / 8;
        let (mut best, mut highest) = (None, 0.0);
        for index in self.basic.iter().copied().chain(self.costs.len()..self.variables.len()) {
            let Variable { value, lower, upper, weight, .. } = self.variables[index];
            let violation = if value < lower { lower - value } else { (upper - value).min(0.0) };
            if violation.abs() > FEASIBILITY && violation * violation > highest * weight {
                (best, highest) = (Some((index, violation)), violation * violation / weight);
            }
        }
        best
    }

    /// Lists how a basic variable changes with each one that is not. Gives the part for the tight rows.
    fn express(&mut self, variable: usize) -> Vec<f64> {
        let mut line = vec![0.0; self.tight.len()];
        match variable.checked_sub(self.costs.len()) {
            None => line.copy_from_slice(&self.inverse[self.variables[variable].place as usize]),
            Some(row) => {
                for &(column, coefficient) in &self.rows[row].0 {
                    match self.inverse.get(self.variables[column as usize].place as usize) {
                        Some(other) => self.ticks += add_multiple(&mut line, other, coefficient),
                        None => add_entry(&mut self.entries, &mut self.listed, column, coefficient),
                    }
                }
            }
        }
        for (&row, &factor) in self.tight.iter().zip(&line).filter(|it| it.1.abs() > NEGLIGIBLE) {
            let terms = &self.rows[row - self.costs.len()].0;
            self.ticks += 1 + terms.len() as u64 / 8;
            add_entry(&mut self.entries, &mut self.listed, row as u32, factor);
            terms.iter().for_each(|&(column, it)| {
                add_entry(&mut self.entries, &mut self.listed, column, -factor * it)
            });
        }
        self.basic.iter().for_each(|&column| self.entries[column] = 0.0);
        line
    }

    fn take_entries(&mut self) -> Vec<(usize, f64)> {
        self.ticks += self.listed.len() as u64 / 2;
        let entries =
            self.listed.drain(..).map(|variable| (variable, std::mem::take(&mut self.entries[variable])));
        entries.filter(|entry| entry.1.abs() > NEGLIGIBLE).collect()
    }

    /// The entering variable with its entry, and the columns that go to their other bound first.
    #[allow(clippy::type_complexity, reason = "it is unpacked at once")]
    fn ratio_test(
        &mut self,
        row: &[(usize, f64)],
        violation: f64,
    ) -> Option<(usize, f64, Vec<(usize, f64)>)> {
        let candidate = |&(index, entry): &(usize, f64)| {
            let Variable { value, lower, upper, reduced, .. } = self.variables[index];
            let travel = if value == lower { upper - lower } else { lower - upper };
            let helps = travel != 0.0 && travel.signum() * violation.signum() * entry > LEAST_PIVOT;
            helps.then(|| ((reduced * travel.signum()).max(0.0) / entry.abs(), index, entry, travel))
        };
        let mut candidates: Vec<(f64, usize, f64, f64)> = row.iter().filter_map(candidate).collect();
        let (mut left, mut flips) = (violation.abs(), Vec::new());
        while !candidates.is_empty() {
            // Those whose ratios are equal within the tolerance are one group, of which the largest entry is the pivot.
            let reach = candidates.iter().map(|it| it.0 + 1e-9 / it.2.abs()).fold(f64::INFINITY, f64::min);
            let reach = if flips.len() > 16 { 1.5 * reach } else { reach };
            self.ticks += 1 + candidates.len() as u64 / 4;
            let mut group: Vec<_> = candidates.extract_if(.., |it| it.0 <= reach).collect();
            let relief: f64 = group.iter().map(|it| (it.2 * it.3).abs()).sum();
            if left - relief > FEASIBILITY {
                left -= relief;
                flips.extend(group.iter().map(|it| (it.1, it.3)));
                continue;
            }
            let first = group.iter().map(|it| it.0 + 1e-9 / it.2.abs()).fold(f64::INFINITY, f64::min);
            group.retain(|it| it.0 <= first);
            return group.iter().max_by(|a, b| a.2.abs().total_cmp(&b.2.abs())).map(|it| (it.1, it.2, flips));
        }
        None
    }

    /// Lists how the basic variables change when others move, and gives the part for the basic columns.
    fn direction(&mut self, moves: &[(usize, f64)]) -> Vec<f64> {
        for &(variable, change) in moves {
            match self.columns.get(variable) {
                Some(column) => column
                    .iter()
                    .for_each(|&(row, it)| add_entry(&mut self.entries, &mut self.listed, row, change * it)),
                None => add_entry(&mut self.entries, &mut self.listed, variable as u32, -change),
            }
        }
        let places = self.listed.iter().filter(|&&row| self.variables[row].place != NONE);
        let missing: Vec<(usize, f64)> =
            places.map(|&row| (self.variables[row].place as usize, -self.entries[row])).collect();
        let changes: Vec<f64> = self
            .inverse
            .iter()
            .map(|line| missing.iter().map(|&(place, it)| line[place] * it).sum())
            .collect();
        self.ticks += (self.basic.len() * (1 + missing.len())) as u64 / 8;
        for (&column, &change) in self.basic.iter().zip(&changes).filter(|it| it.1.abs() > NEGLIGIBLE) {
            self.ticks += 1 + self.columns[column].len() as u64 / 8;
            add_entry(&mut self.entries, &mut self.listed, column as u32, change);
            self.columns[column]
                .iter()
                .for_each(|&(row, it)| add_entry(&mut self.entries, &mut self.listed, row, change * it));
        }
        self.tight.iter().for_each(|&row| self.entries[row] = 0.0);
        changes
    }

    fn shift(&mut self, moves: &[(usize, f64)]) {
        if !moves.is_empty() {
            self.direction(moves);
            self.objective +=
                moves.iter().map(|&(column, change)| change * self.variables[column].reduced).sum::<f64>();
            for (variable, change) in self.take_entries().into_iter().chain(moves.iter().copied()) {
                self.variables[variable].value += change;
            }
        }
    }

    /// Moves the entering variable until the leaving one is at its target, and swaps their roles. Tells whether the
    /// pivot's row and column agree about it.
    fn exchange(&mut self, leaving: usize, target: f64, entering: usize, pivot: f64, line: &[f64]) -> bool {
        let changes = self.direction(&[(entering, 1.0)]);
        let is_exact = (self.entries[leaving] - pivot).abs() <= 1e-6 * pivot.abs().max(0.1);
        let (step, weight) = (
            (target - self.variables[leaving].value) / pivot,
            self.variables[leaving].weight / (pivot * pivot),
        );
        for (index, change) in self.take_entries().into_iter().chain([(entering, 1.0)]) {
            let variable = &mut self.variables[index];
            variable.value += step * change;
            variable.weight = if index == entering {
                weight.max(1.0)
            } else {
                variable.weight.max(change * change * weight)
            };
        }
        if weight > 1e6 {
            self.variables.iter_mut().for_each(|variable| variable.weight = 1.0);
        }
        self.objective += step * self.variables[entering].reduced;
        self.variables[leaving].value = target;

        let count = self.costs.len();
        for (other, &change) in self.inverse.iter_mut().zip(&changes) {
            if change.abs() > NEGLIGIBLE {
                self.ticks += add_multiple(other, line, -change / pivot);
            }
            other.extend((leaving >= count).then_some(change / pivot));
        }
        if entering < count {
            let own =
                line.iter().map(|entry| -entry / pivot).chain((leaving >= count).then_some(1.0 / pivot));
            self.inverse.push(own.collect());
            join(&mut self.basic, &mut self.variables, entering);
        }
        match leaving < count {
            true => _ = self.inverse.swap_remove(quit(&mut self.basic, &mut self.variables, leaving)),
            false => join(&mut self.tight, &mut self.variables, leaving),
        }
        if entering >= count {
            let place = quit(&mut self.tight, &mut self.variables, entering);
            self.inverse.iter_mut().for_each(|line| _ = line.swap_remove(place));
        }
        self.ticks += 20 + self.basic.len() as u64 / 2;
        is_exact
    }
}

fn join(list: &mut Vec<usize>, variables: &mut [Variable], variable: usize) {
    variables[variable].place = list.len() as u32;
    list.push(variable);
}

/// Gives the place that the variable had, and that the last one now has.
fn quit(list: &mut Vec<usize>, variables: &mut [Variable], variable: usize) -> usize {
    let place = variables[variable].place;
    variables[list[list.len() - 1]].place = place;
    variables[variable].place = NONE;
    list.swap_remove(place as usize);
    place as usize
}

#[inline]
fn add_entry(entries: &mut [f64], listed: &mut Vec<usize>, variable: u32, amount: f64) {
    let entry = &mut entries[variable as usize];
    if *entry == 0.0 {
        listed.push(variable as usize);
    }
    // An entry that has cancelled must not be listed again.
    *entry = Some(*entry + amount).filter(|&sum| sum != 0.0).unwrap_or(f64::MIN_POSITIVE.sqrt());
}

/// Gives the ticks.
#[inline]
fn add_multiple(line: &mut [f64], other: &[f64], factor: f64) -> u64 {
    line.iter_mut().zip(other).for_each(|(entry, other)| *entry += factor * other);
    1 + line.len() as u64 / 32
}
