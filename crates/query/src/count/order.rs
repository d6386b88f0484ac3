//! Which variables to decide first: those near the centre of a tree decomposition.
//!
//! Variables are neighbours if they share a clause. Eliminating them one by one, always the one that
//! joins the fewest new pairs, gives a tree of bags. Once a bag is decided, the branches around it share
//! no variable. The narrower the bags, the more this order outweighs what search has seen for itself,
//! as in the counter of Korhonen and Järvisalo.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;
use verdict_cnf::Cnf;

/// The most pairs of variables that are looked at. After that, the rest form one bag.
const PAIR_BUDGET: usize = 30_000_000;
/// Above this degree, all pairs of neighbours are taken to be new.
const MOST_EXAMINED_DEGREE: usize = 24;
/// The same for all further tries, of which there are none beyond this width.
const RETRY_BUDGET: f64 = 1e7;
const HOPELESS_WIDTH: usize = 45;
const STRONGEST_PULL: f64 = 1e7;
/// A branch with fewer bags than this is never halved again.
const SMALL_BRANCH: usize = 256;

/// By variable, a score that is higher near the centre.
pub(super) fn priorities(cnf: &Cnf) -> Vec<f64> {
    let count = cnf.variable_count() as usize;
    let Some(tree) = Tree::best(cnf) else { return vec![0.0; count] };
    let depths = tree.depths();
    let deepest = f64::from(depths.iter().copied().max().unwrap_or(0).max(1));
    let pull = (100.0 * (count as f64 / tree.width as f64).exp() / count as f64).min(STRONGEST_PULL);
    depths.into_iter().map(|depth| pull * (1.0 - f64::from(depth) / deepest)).collect()
}

/// A bag for each variable, which holds it and the neighbours that it had when it was eliminated.
struct Tree {
    bags: Vec<Vec<u32>>,
    links: Vec<Vec<u32>>,
    roots: Vec<u32>,
    width: usize,
}

impl Tree {
    /// Tries other ways to break ties, for as long as that is cheap beside the search that the best tree promises.
    fn best(cnf: &Cnf) -> Option<Self> {
        let size = |tree: &Self| tree.bags.iter().map(|bag| (bag.len().min(1000) as f64).exp2()).sum::<f64>();
        let (mut best, first) = Self::new(cnf, 0)?;
        let mut spent = first;
        for seed in 1.. {
            if (spent + first) as f64 > (size(&best).powf(0.8)).min(RETRY_BUDGET)
                || best.width > HOPELESS_WIDTH
            {
                break;
            }
            let (tree, work) = Self::new(cnf, seed)?;
            (best, spent) = (if size(&tree) < size(&best) { tree } else { best }, spent + work);
        }
        Some(best)
    }

    /// A tree, and the work that it took.
    fn new(cnf: &Cnf, seed: u64) -> Option<(Self, usize)> {
        let count = cnf.variable_count() as usize;
        let pairs: usize = cnf.clauses().iter().map(|clause| clause.len().saturating_pow(2)).sum();
        let mut graph =
            Graph { neighbours: vec![FxHashSet::default(); count], budget: PAIR_BUDGET.checked_sub(pairs)? };
        for clause in cnf.clauses().iter() {
            graph.join(&clause.iter().map(|literal| literal.var().index() as u32).collect::<Vec<_>>());
        }
        let (mut bags, mut ranks) = (vec![Vec::new(); count], vec![usize::MAX; count]);
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut blurred = |(pairs, degree): (usize, usize)| {
            (16 * pairs + if seed == 0 { 0 } else { rng.usize(..=16 + 4 * pairs) }, degree)
        };
        let mut costs: Vec<_> = (0..count as u32).map(|var| blurred(graph.cost(var))).collect();
        let mut queue: BinaryHeap<_> = (0..).zip(&costs).map(|(var, &cost)| Reverse((cost, var))).collect();
        let mut rank = 0;
        while let Some(Reverse((cost, var))) = queue.pop().filter(|_| graph.budget > 0) {
            if bags[var as usize].is_empty() && cost == costs[var as usize] {
                let mut bag = graph.eliminate(var);
                for &other in &bag {
                    costs[other as usize] = blurred(graph.cost(other));
                    queue.push(Reverse((costs[other as usize], other)));
                }
                bag.push(var);
                (bags[var as usize], ranks[var as usize]) = (bag, rank);
                rank += 1;
            }
        }
        let rest: Vec<u32> = (0..count as u32).filter(|&var| bags[var as usize].is_empty()).collect();
        let (mut links, mut roots) = (vec![Vec::new(); count], Vec::from_iter(rest.first().copied()));
        for (var, bag) in (0..).zip(&bags).filter(|(_, bag)| !bag.is_empty()) {
            let parent = bag[..bag.len() - 1].iter().copied().min_by_key(|&other| ranks[other as usize]);
            match parent.map(|parent| if bags[parent as usize].is_empty() { rest[0] } else { parent }) {
                Some(parent) => {
                    links[parent as usize].push(var);
                    links[var as usize].push(parent);
                }
                None => roots.push(var),
            }
        }
        if let Some(&first) = rest.first() {
            bags[first as usize] = rest;
        }
        let width = bags.iter().map(Vec::len).max()?;
        Some((Self { bags, links, roots, width }, PAIR_BUDGET - graph.budget + 100 * count))
    }

    /// How far each variable is from the centre. A long, narrow tree is halved again and again, since
    /// walking along it would look at all that remains at every step.
    fn depths(&self) -> Vec<u32> {
        let large = SMALL_BRANCH.max(1 << self.width.min(30));
        let (mut depths, mut is_done) = (vec![u32::MAX; self.bags.len()], vec![false; self.bags.len()]);
        let mut pending: Vec<_> = self.roots.iter().map(|&root| (root, 0, true)).collect();
        while let Some((start, depth, is_halved)) = pending.pop() {
            let (node, size) = if is_halved { self.centre(start, &is_done) } else { (start, 0) };
            is_done[node as usize] = true;
            let mut below = depth;
            for &var in &self.bags[node as usize] {
                if depths[var as usize] == u32::MAX {
                    (depths[var as usize], below) = (depth, depth + 1);
                }
            }
            let branches = self.links[node as usize].iter().filter(|&&next| !is_done[next as usize]);
            pending.extend(branches.map(|&next| (next, below, size > large)));
        }
        depths
    }

    /// The bag that leaves no branch with more than half of what `start` reaches, and the size of that.
    fn centre(&self, start: u32, is_done: &[bool]) -> (u32, usize) {
        // Each bag with the position of its parent, parents first.
        let mut reached = vec![(start, 0)];
        let mut position = 0;
        while let Some(&(node, parent)) = reached.get(position) {
            let above = reached[parent].0;
            let children =
                self.links[node as usize].iter().filter(|&&next| next != above && !is_done[next as usize]);
            reached.extend(children.map(|&child| (child, position)));
            position += 1;
        }
        let mut sizes = vec![1; reached.len()];
        for (position, &(node, parent)) in reached.iter().enumerate().rev() {
            if 2 * sizes[position] > reached.len() {
                return (node, reached.len());
            }
            sizes[parent] += sizes[position];
        }
        unreachable!("the first bag reaches all of them")
    }
}

struct Graph {
    neighbours: Vec<FxHashSet<u32>>,
    budget: usize,
}

impl Graph {
    fn join(&mut self, variables: &[u32]) {
        for &var in variables {
            self.neighbours[var as usize].extend(variables.iter().filter(|&&other| other != var));
        }
    }

    /// How many pairs the variable's elimination would join, and its degree.
    fn cost(&mut self, var: u32) -> (usize, usize) {
        let around = &self.neighbours[var as usize];
        let (degree, pairs) = (around.len(), around.len() * around.len().saturating_sub(1) / 2);
        if degree > MOST_EXAMINED_DEGREE {
            return (pairs, degree);
        }
        self.budget = self.budget.saturating_sub(pairs);
        let strangers = |&first: &u32| {
            let known = &self.neighbours[first as usize];
            around.iter().filter(|&&second| first < second && !known.contains(&second)).count()
        };
        (around.iter().map(strangers).sum(), degree)
    }

    fn eliminate(&mut self, var: u32) -> Vec<u32> {
        let around: Vec<u32> = std::mem::take(&mut self.neighbours[var as usize]).into_iter().collect();
        around.iter().for_each(|&other| _ = self.neighbours[other as usize].remove(&var));
        self.budget = self.budget.saturating_sub(around.len().pow(2));
        self.join(&around);
        around
    }
}
