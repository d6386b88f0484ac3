//! Equations modulo two, in several encodings, alone and among other clauses.

use fastrand::Rng;

use super::{Formula, Gate, clause, literal, uniform};

/// Tseitin's formula on a random graph: each variable is in two equations.
pub fn graph(random: &mut Rng, size: i32) -> Formula {
    let edges = size.min(18);
    let mut ends: Vec<i32> = (1..=edges).chain(1..=edges).collect();
    random.shuffle(&mut ends);
    let equations: Vec<_> = ends.chunks(random.usize(2..=4)).map(<[_]>::to_vec).collect();
    encode(random, &equations, edges)
}

/// About as many equations as variables, or fewer and some clauses.
pub fn system(random: &mut Rng, size: i32) -> Formula {
    let variables = size.min(20);
    let equation = |random: &mut Rng| {
        let length = if random.u8(..40) == 0 { random.usize(7..=9) } else { random.usize(2..=4) };
        clause(random, variables, length)
    };
    let equations: Vec<_> =
        (0..random.i32(variables / 2..=variables + 1)).map(|_| equation(random)).collect();
    let mut formula = encode(random, &equations, variables);
    if random.bool() {
        let density = 2.0 * random.f64();
        formula.extend(uniform(random, variables, 3, density));
    }
    formula
}

/// A perfect matching in a random graph with parallel edges.
pub fn matching(random: &mut Rng, size: i32) -> Formula {
    let mut vertices = vec![Vec::new(); random.usize(3..=7)];
    for edge in 1..=size.min(24) {
        random.shuffle(&mut vertices);
        vertices[..2].iter_mut().for_each(|edges| edges.push(edge));
    }
    let mut formula = vertices.clone();
    for edges in &vertices {
        for (index, edge) in edges.iter().enumerate() {
            formula.extend(edges[..index].iter().map(|other| vec![-edge, -other]));
        }
    }
    formula
}

/// Gives each equation a random parity, and writes all of them in one way.
fn encode(random: &mut Rng, equations: &[Vec<i32>], variables: i32) -> Formula {
    let (style, mut highest, mut formula) = (random.u8(..5), variables, Formula::new());
    for equation in equations {
        let (output, inputs) = (equation[0] * literal(random, 1), &equation[1..]);
        let mut clauses = Gate::Xor(inputs.len()).clauses(output, inputs);
        match (style, inputs) {
            (0, &[left, right]) => {
                let [both, neither] = [highest + 1, highest + 2];
                highest += 2;
                let gates = [(both, [left, right]), (neither, [-left, -right]), (output, [-both, -neither])];
                clauses =
                    gates.iter().flat_map(|(gate, inputs)| Gate::And(2).clauses(*gate, inputs)).collect();
            }
            (1, _) if inputs.len() < 4 => {
                for var in equation.iter().map(|literal| literal.abs()).filter(|var| var % 3 == 0) {
                    clauses = with_conjunction(&clauses, var, variables + var / 3);
                }
            }
            (2, [_, _, ..]) => {
                let shortened = random.usize(..clauses.len());
                clauses[shortened].pop();
            }
            _ => {}
        }
        formula.append(&mut clauses);
    }
    formula
}

/// Replaces `var` by its conjunction with `partner`.
fn with_conjunction(clauses: &Formula, var: i32, partner: i32) -> Formula {
    let rewrite = |clause: &Vec<i32>| {
        let with = |literal| [&clause[..], &[literal]].concat();
        if clause.contains(&-var) {
            return vec![with(-partner)];
        }
        let swapped = clause.iter().map(|&literal| if literal == var { partner } else { literal });
        if clause.contains(&var) { vec![clause.clone(), swapped.collect()] } else { vec![clause.clone()] }
    };
    clauses.iter().flat_map(rewrite).collect()
}
