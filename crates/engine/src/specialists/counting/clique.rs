//! Looks for a clique of a given size, greedily and then by branch and bound on bit sets.
//!
//! A clique has at most one vertex of each colour. So if `k` more vertices are needed, `k - 1` greedy
//! colour classes are set aside, and only the vertices left over are worth a branch.

use super::account::Account;

/// A search gives up after this many steps for each pair of vertices.
const STEPS_PER_PAIR: usize = 64;

pub(super) struct Graph {
    size: usize,
    /// The words in a set of vertices.
    words: usize,
    neighbours: Vec<u64>,
}

struct Level {
    /// The vertices that are joined to all chosen ones, and not yet tried.
    open: Vec<u64>,
    branches: Vec<usize>,
}

impl Graph {
    pub fn new(size: usize) -> Self {
        let words = size.div_ceil(64);
        Self { size, words, neighbours: vec![0; size * words] }
    }

    pub fn join(&mut self, first: usize, second: usize) {
        self.neighbours[first * self.words + second / 64] |= 1 << (second % 64);
        self.neighbours[second * self.words + first / 64] |= 1 << (first % 64);
    }

    /// A clique of `wanted` vertices, which must be one or more.
    pub fn find_clique(&self, wanted: usize, account: &mut Account<'_>) -> Option<Vec<usize>> {
        let mut all = vec![0; self.words];
        (0..self.size).for_each(|vertex| all[vertex / 64] |= 1 << (vertex % 64));
        if let Some(clique) = self.greedy_clique(all.clone(), wanted, account) {
            return Some(clique);
        }
        let mut steps_left = STEPS_PER_PAIR * self.size * self.size;
        let mut levels = vec![self.level(all, wanted)];
        let mut chosen = Vec::new();
        while let Some(level) = levels.last_mut() {
            let Some(vertex) = level.branches.pop() else {
                levels.pop();
                chosen.pop();
                continue;
            };
            chosen.push(vertex);
            if chosen.len() == wanted {
                return Some(chosen);
            }
            remove(&mut level.open, vertex);
            let open: Vec<u64> = level.open.iter().zip(self.row(vertex)).map(|(a, b)| a & b).collect();
            let open_count: u32 = open.iter().map(|word| word.count_ones()).sum();
            let steps = 16 + open_count as usize * (1 + self.words / 4);
            account.spend(steps);
            steps_left = steps_left.checked_sub(steps).filter(|_| !account.is_spent())?;
            levels.push(self.level(open, wanted - chosen.len()));
        }
        None
    }

    /// Keeps taking the vertex that leaves most others open.
    fn greedy_clique(
        &self,
        mut open: Vec<u64>,
        wanted: usize,
        account: &mut Account<'_>,
    ) -> Option<Vec<usize>> {
        let mut chosen = Vec::new();
        while chosen.len() < wanted {
            let degree = |&vertex: &usize| {
                open.iter().zip(self.row(vertex)).map(|(a, b)| (a & b).count_ones()).sum::<u32>()
            };
            let candidates = (0..self.size).filter(|vertex| open[vertex / 64] >> (vertex % 64) & 1 == 1);
            account.spend(candidates.clone().count() * (1 + self.words / 4));
            let best = candidates.max_by_key(degree)?;
            open.iter_mut().zip(self.row(best)).for_each(|(word, joined)| *word &= joined);
            chosen.push(best);
        }
        Some(chosen)
    }

    fn row(&self, vertex: usize) -> &[u64] {
        &self.neighbours[vertex * self.words..][..self.words]
    }

    /// The branches are in the order of their colours, so that the most promising is last.
    fn level(&self, open: Vec<u64>, needed: usize) -> Level {
        let (mut uncoloured, mut fitting, mut branches) = (open.clone(), open.clone(), Vec::new());
        let mut colour = 1;
        while first(&uncoloured).is_some() {
            fitting.copy_from_slice(&uncoloured);
            while let Some(vertex) = first(&fitting) {
                remove(&mut fitting, vertex);
                remove(&mut uncoloured, vertex);
                fitting.iter_mut().zip(self.row(vertex)).for_each(|(word, joined)| *word &= !joined);
                if colour >= needed {
                    branches.push(vertex);
                }
            }
            colour += 1;
        }
        Level { open, branches }
    }
}

fn first(set: &[u64]) -> Option<usize> {
    let index = set.iter().position(|&word| word != 0)?;
    Some(64 * index + set[index].trailing_zeros() as usize)
}

fn remove(set: &mut [u64], vertex: usize) {
    set[vertex / 64] &= !(1 << (vertex % 64));
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Limits;

    #[test]
    fn finds_a_clique_exactly_when_there_is_one() {
        let (limits, mut random) = (Limits::default(), fastrand::Rng::with_seed(1));
        for _ in 0..200 {
            let mut graph = Graph::new(10);
            for (first, second) in (0..10).flat_map(|first| (0..first).map(move |second| (first, second))) {
                if random.u8(..3) > 0 {
                    graph.join(first, second);
                }
            }
            let is_clique = |set: u64| {
                (0..10).all(|vertex| set >> vertex & 1 == 0 || set & !graph.row(vertex)[0] == 1 << vertex)
            };
            let largest = (0..1 << 10).filter(|&set| is_clique(set)).map(u64::count_ones).max().unwrap();
            let mut account = Account::new(0, &limits);
            account.open();
            let clique = graph.find_clique(largest as usize, &mut account).unwrap();
            let set = clique.iter().fold(0, |set, vertex| set | 1 << vertex);
            assert!(is_clique(set) && set.count_ones() == largest);
            assert_eq!(graph.find_clique(largest as usize + 1, &mut account), None);
        }
    }
}
