//! Gives each pigeon as many holes of its own as it needs, along shortest augmenting paths.
//!
//! When no path is left for a pigeon, the pigeons that the search reached need more holes than they
//! have between them (Hall's theorem). With needs of one, they are exactly one too many.

use super::account::Account;
use crate::support::rows::Rows;

pub(super) enum Matching {
    /// These pigeons have too few holes.
    Crowded(Vec<u32>),
    /// The pigeon in each hole.
    Complete(Vec<Option<u32>>),
}

/// `choices` has each pigeon's holes. `None` if the account closes first.
pub(super) fn assign(
    choices: &Rows<u32>,
    hole_count: usize,
    need: impl Fn(usize) -> usize,
    account: &mut Account<'_>,
) -> Option<Matching> {
    let mut tenants: Vec<Option<u32>> = vec![None; hole_count];
    // For each pigeon that a search has reached: who wants which of its holes.
    let mut claims: Vec<Option<(u32, u32)>> = vec![None; choices.len()];
    let mut reached = Vec::new();
    let requests = (0..choices.len()).flat_map(|pigeon| std::iter::repeat_n(pigeon as u32, need(pigeon)));
    for root in requests {
        reached.push(root);
        let mut next = 0;
        let mut claim = loop {
            let Some(&pigeon) = reached.get(next) else { return Some(Matching::Crowded(reached)) };
            let holes = &choices[pigeon as usize];
            account.spend(2 + holes.len());
            if let Some(&hole) = holes.iter().find(|&&hole| tenants[hole as usize].is_none()) {
                break Some((pigeon, hole));
            }
            for &hole in holes {
                if let Some(tenant) = tenants[hole as usize]
                    && tenant != root
                    && claims[tenant as usize].is_none()
                {
                    claims[tenant as usize] = Some((pigeon, hole));
                    reached.push(tenant);
                }
            }
            next += 1;
        };
        while let Some((pigeon, hole)) = claim {
            tenants[hole as usize] = Some(pigeon);
            claim = claims[pigeon as usize];
        }
        reached.drain(..).for_each(|pigeon| claims[pigeon as usize] = None);
        if account.is_closed() {
            return None;
        }
    }
    Some(Matching::Complete(tenants))
}

/// The pigeons that no chain of moves can bring to an empty hole. They fill all their holes.
pub(super) fn confined(choices: &Rows<u32>, tenants: &[Option<u32>]) -> Vec<u32> {
    let pairs = (0..choices.len())
        .flat_map(|pigeon| choices[pigeon].iter().map(move |&hole| (hole as usize, pigeon as u32)));
    let suitors = Rows::grouped(tenants.len(), pairs);
    let mut seats = vec![None; choices.len()];
    let mut vacant = Vec::new();
    for (hole, tenant) in tenants.iter().enumerate() {
        match *tenant {
            Some(pigeon) => seats[pigeon as usize] = Some(hole),
            None => vacant.push(hole),
        }
    }
    while let Some(hole) = vacant.pop() {
        vacant.extend(suitors[hole].iter().filter_map(|&pigeon| seats[pigeon as usize].take()));
    }
    (0..choices.len() as u32).filter(|&pigeon| seats[pigeon as usize].is_some()).collect()
}
