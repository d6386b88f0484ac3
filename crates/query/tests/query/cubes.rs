//! Formulas that take real search, decided cube by cube and held against a single solve.

use std::sync::Arc;

use fastrand::Rng;
use verdict_cnf::{Cnf, Lit};
use verdict_engine::{Answer, Limits, Request, solve, split};
use verdict_query::{Approach, Attempt, CubeSolver, covers_everything};

use crate::{cnf, literals};

/// Random clauses of three literals. With `gates`, each has a variable of its own that elimination removes.
fn formula(random: &mut Rng, gates: bool) -> Cnf {
    const SIZE: i32 = 90;
    let mut clauses = Vec::new();
    for gate in SIZE + 1..SIZE + 390 {
        let [a, b, c] = [(); 3].map(|()| random.i32(1..=SIZE) * if random.bool() { 1 } else { -1 });
        if gates {
            clauses.extend([vec![gate, c], vec![-gate, a, b], vec![gate, -a], vec![gate, -b]]);
        } else {
            clauses.push(vec![a, b, c]);
        }
    }
    cnf(&clauses)
}

fn has_model(cnf: &Cnf, units: &[Lit]) -> bool {
    let mut cnf = cnf.clone();
    units.iter().for_each(|&unit| cnf.add_clause(&[unit]).unwrap());
    matches!(solve(&cnf, Request::default()).unwrap().answer, Answer::Satisfiable(_))
}

#[test]
fn splitting_again_and_again_gives_the_answer_of_one_solve() {
    let (mut satisfiable, mut resplit, mut short_cores) = (0, 0, 0);
    for seed in 0..48 {
        let cnf = Arc::new(formula(&mut Rng::with_seed(seed), seed & 1 == 0));
        let approach = Approach { verifies: seed & 2 == 0, always_learns: seed & 4 == 0 };
        let mut solver = CubeSolver::new(Arc::clone(&cnf), approach);
        let (mut open, mut cores, mut found) = (vec![Vec::new()], Vec::new(), false);
        while let Some(cube) = open.pop() {
            match solver.attempt(&cube, Limits::of_conflicts(3 << cube.len())).unwrap() {
                Attempt::Model(model) => {
                    assert!(
                        model.check(&cnf).is_ok() && cube.iter().all(|&literal| model.satisfies(literal))
                    );
                    found = true;
                }
                Attempt::Refuted(core) => {
                    assert!(core.iter().all(|literal| cube.contains(literal)) && !has_model(&cnf, &core));
                    short_cores += usize::from(core.len() < cube.len());
                    cores.push(core);
                }
                Attempt::Undecided => {
                    match &split(&cnf, &cube, 3, &Limits::default()).unwrap().unwrap()[..] {
                        [_] => open.push([&cube[..], &cube[..1]].concat()),
                        parts => {
                            open.extend(parts.iter().map(|part| [&cube[..], part].concat()));
                            resplit += 1;
                        }
                    }
                }
            }
        }
        assert_eq!(found, has_model(&cnf, &[]), "seed {seed}");
        assert_eq!(covers_everything(&cores, Limits::default()).unwrap(), !found, "seed {seed}");
        satisfiable += usize::from(found);
    }
    assert!((8..40).contains(&satisfiable) && resplit > 48 && short_cores > 0, "{satisfiable} {resplit}");
}

#[test]
fn what_was_learned_for_one_cube_serves_the_next() {
    let cnf = (0..).map(|seed| formula(&mut Rng::with_seed(seed), true)).find(|cnf| !has_model(cnf, &[]));
    let mut solver = CubeSolver::new(cnf.unwrap().into(), Approach::default());
    let mut attempt = |conflicts| solver.attempt(&literals(&[1]), Limits::of_conflicts(conflicts)).unwrap();
    assert!(matches!(
        [3, 1 << 20, 3].map(&mut attempt),
        [Attempt::Undecided, Attempt::Refuted(_), Attempt::Refuted(_)]
    ));
}

#[test]
fn a_gap_between_the_cubes_is_noticed() {
    let covers = |cubes: &[&[i32]]| {
        covers_everything(&Vec::from_iter(cubes.iter().map(|cube| literals(cube))), Limits::default())
            .unwrap()
    };
    assert!(covers(&[&[]]) && covers(&[&[1, 2], &[-2], &[-1, 3], &[-3, -1]]));
    assert!(!covers(&[]) && !covers(&[&[1, 2], &[-2], &[-1, 3]]));
}
