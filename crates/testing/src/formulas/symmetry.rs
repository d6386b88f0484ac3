//! Symmetric formulas. Most have few models, so that one clause too many against symmetry shows.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::{Formula, literal};

/// The image of each variable, from the first on.
type Permutation = Vec<i32>;

/// The most variables for which the models are listed.
pub const LISTED: i32 = 12;
const LARGEST_ORBIT: usize = 150;

/// Whole orbits of random clauses under a random group, added until few models are left, or none.
pub fn closed(random: &mut Rng, size: i32) -> Formula {
    let group = [shuffles, matrix, graph][random.usize(..3)](random, size.clamp(4, LISTED));
    let variables = group[0].len() as i32;
    let mut models: Vec<u32> = (0..1 << variables).collect();
    let (mut formula, shortest) = (Formula::new(), random.usize(2..4));
    for _ in 0..random.usize(2..30) {
        let length = random.usize(shortest..6);
        let clause = match random.u8(..4) {
            0 => orbit(vec![literal(random, variables)], &group[..1]).concat(),
            _ => super::clause(random, variables, length),
        };
        let clauses = orbit(clause, &group);
        let satisfies = |&model: &u32| {
            let is_true = |&literal: &i32| (model >> (literal.abs() - 1) & 1 == 1) == (literal > 0);
            clauses.iter().all(|clause| clause.iter().any(is_true))
        };
        if clauses.len() > LARGEST_ORBIT || formula.len() > LARGEST_ORBIT {
            continue;
        }
        let left: Vec<u32> = models.iter().copied().filter(satisfies).collect();
        if left.len() < models.len() && (!left.is_empty() || random.u8(..16) == 0) {
            models = left;
            formula.extend(clauses);
        }
    }
    formula
}

/// Colourings of a graph with a rotation, or with none.
pub fn colouring(random: &mut Rng, size: i32) -> Formula {
    let colours = random.i32(2..=4);
    let vertices = (size / colours).clamp(3, 12);
    let has = |vertex: i32, colour| vertex % vertices * colours + colour + 1;
    let mut formula: Formula =
        (0..vertices).map(|vertex| (0..colours).map(|colour| has(vertex, colour)).collect()).collect();
    let copies = if random.bool() { vertices } else { 1 };
    for _ in 0..(vertices * colours / copies).min(random.i32(1..40)) {
        let (start, step) = (random.i32(0..vertices), random.i32(1..vertices));
        for vertex in start..start + copies {
            formula
                .extend((0..colours).map(|colour| vec![-has(vertex, colour), -has(vertex + step, colour)]));
        }
    }
    formula
}

/// Two rings of different lengths under the same local rules, which refinement cannot tell apart.
pub fn rings(random: &mut Rng, _: i32) -> Formula {
    let first = random.i32(3..=5);
    let second = random.i32(first + 1..=LISTED - first);
    let mut formula = vec![(1..=first + second).collect()];
    for _ in 0..random.usize(2..4) {
        let rule: Vec<i32> = (0..random.usize(1..3)).map(|_| literal(random, 2)).collect();
        for (start, length) in [(1, first), (1 + first, second)] {
            formula.extend((0..length).map(|place| {
                let ahead = rule.iter().map(|step| (start + (place + step.abs()) % length) * step.signum());
                ahead.chain([-(start + place)]).collect()
            }));
        }
    }
    formula
}

/// The images of a clause; cut short once they are too many.
fn orbit(clause: Vec<i32>, group: &[Permutation]) -> Formula {
    let (mut seen, mut unvisited) = (BTreeSet::new(), vec![clause]);
    while let Some(mut clause) = unvisited.pop().filter(|_| seen.len() <= LARGEST_ORBIT) {
        clause.sort_unstable();
        clause.dedup();
        if seen.insert(clause.clone()) {
            unvisited.extend(group.iter().map(|images| {
                clause
                    .iter()
                    .map(|&literal| images[literal.unsigned_abs() as usize - 1] * literal.signum())
                    .collect()
            }));
        }
    }
    seen.into_iter().collect()
}

/// One or two products of short cycles, some of which change signs.
fn shuffles(random: &mut Rng, variables: i32) -> Vec<Permutation> {
    let shuffle = |random: &mut Rng| {
        let mut images: Permutation = (1..=variables).collect();
        let mut names = images.clone();
        random.shuffle(&mut names);
        let flips = random.bool();
        for cycle in names.chunks(random.usize(1..6)) {
            for (&from, &to) in cycle.iter().zip(cycle.iter().cycle().skip(1)) {
                images[from as usize - 1] = if flips && random.bool() { -to } else { to };
            }
        }
        images
    };
    (0..random.usize(1..3)).map(|_| shuffle(random)).collect()
}

/// A rotation and a swap, which together give every order of `count` things.
fn all_orders(count: i32) -> [Vec<i32>; 2] {
    [(1..count).chain([0]).collect(), [1, 0].into_iter().chain(2..count).collect()]
}

/// Any order of the columns, with any order of the rows, their rotations, or neither.
fn matrix(random: &mut Rng, variables: i32) -> Vec<Permutation> {
    let columns = random.i32(2..=4);
    let rows = (variables / columns).max(2);
    let cells = || (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column)));
    let of_columns = all_orders(columns)
        .map(|order| cells().map(|(row, column)| row * columns + order[column as usize] + 1).collect());
    let of_rows = all_orders(rows)
        .map(|order| cells().map(|(row, column)| order[row as usize] * columns + column + 1).collect());
    of_columns.into_iter().chain(of_rows).take(random.usize(2..=4)).collect()
}

/// Any order of a graph's vertices, acting on its edges, and perhaps taking the complement.
fn graph(random: &mut Rng, variables: i32) -> Vec<Permutation> {
    let vertices = if variables < 10 { 4 } else { 5 };
    let edge =
        |first: i32, second: i32| first.max(second) * (first.max(second) - 1) / 2 + first.min(second) + 1;
    let edges = || (0..vertices as usize).flat_map(|high| (0..high).map(move |low| (low, high)));
    let orders =
        all_orders(vertices).map(|order| edges().map(|(low, high)| edge(order[low], order[high])).collect());
    let complement = random.bool().then(|| (1..=edges().count() as i32).map(|edge| -edge).collect());
    orders.into_iter().chain(complement).collect()
}
