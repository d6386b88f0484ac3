//! Random formulas of several kinds, each near the point where it turns unsatisfiable.

pub mod cardinality;
mod counting;
pub mod encoded;
mod parity;
mod random;
mod symmetry;

use fastrand::Rng;

pub type Formula = Vec<Vec<i32>>;

type Kind = fn(&mut Rng, i32) -> Formula;

const KINDS: &[Kind] = &[
    |random, size| uniform(random, size, 2, 1.0),
    |random, size| uniform(random, size, 3, 4.4),
    |random, size| uniform(random, size / 2 + 1, 4, 10.0),
    mixed,
    constrained_circuit,
    miter,
    parity::graph,
    parity::system,
    parity::matching,
    counting::pigeons,
    counting::double_seats,
    counting::colouring,
    counting::higher_bounds,
    encoded::tight_sum,
    encoded::padded,
    symmetry::closed,
    symmetry::colouring,
    symmetry::rings,
    random::long_clauses,
    random::mostly_ternary,
];

/// A formula over at most about `size` variables.
pub fn random_formula(random: &mut Rng, size: i32) -> Formula {
    draw(random, KINDS, size)
}

/// A symmetric formula, or a near miss of one, that is small enough for brute force.
pub fn symmetric_formula(random: &mut Rng) -> Formula {
    use symmetry::{LISTED, closed, colouring, rings};
    draw(random, &[colouring, rings, closed, closed, closed, closed], LISTED)
}

/// A formula that takes hundreds of conflicts, so that threads have the time to meet.
pub fn lasting_formula(random: &mut Rng) -> Formula {
    let kinds: [Kind; 5] = [
        |random, size| uniform(random, size, 3, 4.4),
        |random, size| uniform(random, size / 3, 4, 10.0),
        |random, size| [uniform(random, size, 3, 3.9), counting::colouring(random, size / 2)].concat(),
        random::mostly_ternary,
        random::long_clauses,
    ];
    let size = random.i32(80..120);
    draw(random, &kinds, size)
}

fn draw(random: &mut Rng, kinds: &[Kind], size: i32) -> Formula {
    let mut formula = kinds[random.usize(..kinds.len())](random, size);
    if random.u8(..3) == 0 {
        spoil(random, &mut formula);
    }
    if random.bool() {
        rename(random, &mut formula);
    }
    if random.bool() {
        random.shuffle(&mut formula);
        formula.iter_mut().for_each(|clause| random.shuffle(clause));
    }
    formula
}

/// Makes a near miss: drops one clause, or flips one literal.
fn spoil(random: &mut Rng, formula: &mut Formula) {
    let Some(index) = random.choice(0..formula.len()) else { return };
    match random.choice(0..formula[index].len()) {
        Some(position) if random.bool() => formula[index][position] *= -1,
        _ => drop(formula.remove(index)),
    }
}

/// Shuffles the variables and their signs.
fn rename(random: &mut Rng, formula: &mut Formula) {
    let highest = formula.iter().flatten().map(|literal| literal.abs()).max().unwrap_or(0);
    let mut names: Vec<i32> = (1..=highest).map(|name| if random.bool() { name } else { -name }).collect();
    random.shuffle(&mut names);
    for literal in formula.iter_mut().flatten() {
        *literal = names[literal.unsigned_abs() as usize - 1] * literal.signum();
    }
}

pub fn literal(random: &mut Rng, variables: i32) -> i32 {
    random.i32(1..=variables) * if random.bool() { 1 } else { -1 }
}

/// Literals are drawn independently, so some clauses repeat a literal or are tautologies.
pub fn clause(random: &mut Rng, variables: i32, length: usize) -> Vec<i32> {
    (0..length).map(|_| literal(random, variables)).collect()
}

fn uniform(random: &mut Rng, variables: i32, length: usize, density: f64) -> Formula {
    let count = (f64::from(variables) * density * (0.8 + 0.4 * random.f64())) as usize;
    (0..count).map(|_| clause(random, variables, length)).collect()
}

fn mixed(random: &mut Rng, variables: i32) -> Formula {
    let length = |random: &mut Rng| match random.u16(..2000) {
        0 => 0,
        1..20 => 1,
        20..300 => 2,
        _ => random.usize(3..7),
    };
    (0..random.i32(0..7 * variables))
        .map(|_| length(random))
        .collect::<Vec<_>>()
        .into_iter()
        .map(|length| clause(random, variables, length))
        .collect()
}

#[derive(Clone, Copy)]
enum Gate {
    Equal,
    And(usize),
    Xor(usize),
    IfThenElse,
}

impl Gate {
    fn random(random: &mut Rng) -> Self {
        match random.u8(..10) {
            0 => Self::Equal,
            1..5 => Self::And(random.usize(2..5)),
            5..8 => Self::Xor(random.usize(2..4)),
            _ => Self::IfThenElse,
        }
    }

    fn arity(self) -> usize {
        match self {
            Self::Equal => 1,
            Self::And(arity) | Self::Xor(arity) => arity,
            Self::IfThenElse => 3,
        }
    }

    fn clauses(self, output: i32, inputs: &[i32]) -> Formula {
        match self {
            Self::Equal | Self::And(_) => {
                let base = inputs.iter().map(|input| -input).chain([output]).collect();
                inputs.iter().map(|&input| vec![-output, input]).chain([base]).collect()
            }
            Self::Xor(arity) => (0..1_u32 << arity)
                .map(|row| {
                    let excluded = inputs
                        .iter()
                        .enumerate()
                        .map(|(bit, &input)| if row >> bit & 1 == 1 { -input } else { input });
                    excluded.chain([if row.count_ones() % 2 == 1 { output } else { -output }]).collect()
                })
                .collect(),
            Self::IfThenElse => [(-inputs[0], inputs[1]), (inputs[0], inputs[2])]
                .into_iter()
                .flat_map(|(unless, value)| [vec![unless, -value, output], vec![unless, value, -output]])
                .collect(),
        }
    }
}

/// Gates whose outputs are the variables after `inputs`, up to `variables`.
fn circuit(random: &mut Rng, inputs: i32, variables: i32) -> Formula {
    let gates = (inputs + 1..=variables).flat_map(|output| {
        let gate = Gate::random(random);
        gate.clauses(output, &clause(random, output - 1, gate.arity()))
    });
    gates.collect()
}

fn constrained_circuit(random: &mut Rng, variables: i32) -> Formula {
    let mut formula = circuit(random, variables / 3 + 1, variables);
    formula.extend(uniform(random, variables, 3, 1.5));
    formula
}

/// Two copies of a circuit that must differ somewhere, with perhaps a flaw in the second.
fn miter(random: &mut Rng, size: i32) -> Formula {
    let (inputs, gates) = (size / 5 + 1, size / 3 + 1);
    let mut formula = circuit(random, inputs, inputs + gates);
    let copied =
        |&literal: &i32| if literal.abs() > inputs { literal + gates * literal.signum() } else { literal };
    let mut copy: Formula = formula.iter().map(|clause| clause.iter().map(copied).collect()).collect();
    if random.bool() {
        copy.swap_remove(random.usize(..copy.len()));
    }
    formula.append(&mut copy);
    let differences: Vec<i32> = (1..=gates.min(3)).map(|index| inputs + 2 * gates + index).collect();
    for (&difference, output) in differences.iter().zip((1..=inputs + gates).rev()) {
        formula.extend(Gate::Xor(2).clauses(difference, &[output, output + gates]));
    }
    formula.push(differences);
    formula
}
