//! Why a literal cannot be true: a small set of others that exclude it.

use std::sync::Arc;

use verdict_cnf::Lit;
use verdict_cnf::linear::Instance;
use verdict_engine::Limits;

use crate::Error;
use crate::board::Board;
use crate::cutting::{Answer, Learning, Solver};
use crate::problem::Problem;
use crate::proof::Log;

/// What finding one conflict may take, and as much again for making it minimal.
const TICKS: u64 = 30_000_000;

/// For each literal of `wanted`, the positions of `kept` ones that cannot be true with it under the constraints. Later ones
/// are left out first, as long as that is quick. There are none for a literal if the search finds none in its time.
pub fn conflicts(
    instance: Arc<Instance>,
    kept: &[Lit],
    wanted: &[Lit],
    limits: &Limits,
) -> Result<Vec<Option<Vec<usize>>>, Error> {
    let mut problem = Problem::over(&instance, &[kept, wanted].concat());
    problem.load(&instance, &Log::default())?;
    let board = Board::new(instance, problem, limits.clone(), Log::default());
    let mut solver = Solver::new(&board.problem, Learning::CuttingPlanes, Log::default());
    let mut refute = |members: &[usize], literal: Lit, deadline: &mut Option<u64>| {
        let assumptions: Vec<Lit> = members
            .iter()
            .map(|&at| kept[at])
            .chain([literal])
            .filter_map(|it| board.problem.import(it))
            .collect();
        let deadline = *deadline.get_or_insert(solver.store.ticks + TICKS);
        let Answer::Core(mut core) = solver.search(&assumptions, deadline, &mut (), &board) else {
            return None;
        };
        core.sort_unstable();
        let is_needed = |&member: &usize| {
            board.problem.import(kept[member]).is_some_and(|it| core.binary_search(&it).is_ok())
        };
        Some(members.iter().copied().filter(is_needed).collect::<Vec<usize>>())
    };
    let explain = |&literal: &Lit| {
        let (mut members, deadline) =
            (refute(&Vec::from_iter(0..kept.len()), literal, &mut None)?, &mut None);
        for candidate in members.clone().into_iter().rev() {
            let rest: Vec<usize> = members.iter().copied().filter(|&member| member != candidate).collect();
            members = (rest.len() < members.len())
                .then(|| refute(&rest, literal, deadline))
                .flatten()
                .unwrap_or(members);
        }
        Some(members)
    };
    Ok(wanted.iter().map(explain).collect())
}
