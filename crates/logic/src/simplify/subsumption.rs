//! An index that finds, among many sets of literals, one that a given set contains.
//!
//! It is a trie of sorted sets. A search follows only the edges that the given set has a literal for,
//! so its cost is bounded by that set's subsets however many sets are stored. Occurrence lists, the
//! usual index, grow long when many clauses share few variables; this does not.
//!
//! Sets come shortest first, and none that contains a stored one is stored. So the first set through a
//! branch is the shortest below it, and no set ends at a branch with children. A branch gets children
//! only when a second set reaches it.

use rustc_hash::FxHashMap;
use verdict_cnf::{Clauses, Lit};

/// The root is nobody's child, so its number also ends a list of children.
const ROOT: u32 = 0;

#[derive(Clone, Copy)]
struct Branch {
    /// The first set that came this way. Its first literals are the path from the root.
    set: u32,
    child_count: u32,
    first_child: u32,
    next_sibling: u32,
}

/// Some of the sets of a list, which are known by their positions in it.
pub(super) struct SubsetIndex<'a> {
    sets: &'a Clauses,
    branches: Vec<Branch>,
    edges: FxHashMap<(u32, Lit), u32>,
    /// What a search has yet to visit: a branch, its depth, and how many literals have been passed.
    pending: Vec<(u32, usize, usize)>,
}

impl<'a> SubsetIndex<'a> {
    pub(super) fn new(sets: &'a Clauses) -> Self {
        Self { sets, branches: Vec::new(), edges: FxHashMap::default(), pending: Vec::new() }
    }

    /// A stored set of which this one holds every literal.
    pub(super) fn find_subset(&mut self, set: usize) -> Option<usize> {
        let literals = self.sets.get(set);
        self.pending.clear();
        self.pending.extend(self.branches.first().map(|_| (ROOT, 0, 0)));
        while let Some((number, depth, passed)) = self.pending.pop() {
            let branch = self.branches[number as usize];
            let (needed, available) = (&self.sets.get(branch.set as usize)[depth..], &literals[passed..]);
            let Some(spare) = available.len().checked_sub(needed.len()) else { continue };
            if branch.child_count == 0 {
                if needed.iter().all(|literal| available.binary_search(literal).is_ok()) {
                    return Some(branch.set as usize);
                }
                continue;
            }
            // After a later literal, too few would be left for even the shortest set below.
            let candidates = &available[..=spare];
            let mut visit = |child, offset| self.pending.push((child, depth + 1, passed + offset + 1));
            if candidates.len() <= branch.child_count as usize {
                for (offset, &literal) in candidates.iter().enumerate() {
                    if let Some(&child) = self.edges.get(&(number, literal)) {
                        visit(child, offset);
                    }
                }
            } else {
                let mut child = branch.first_child;
                while child != ROOT {
                    let Branch { set, next_sibling, .. } = self.branches[child as usize];
                    if let Ok(offset) = candidates.binary_search(&self.sets.get(set as usize)[depth]) {
                        visit(child, offset);
                    }
                    child = next_sibling;
                }
            }
        }
        None
    }

    /// Stores a set that contains no stored one, and is no shorter than any.
    pub(super) fn insert(&mut self, set: usize) {
        let set = set as u32;
        if self.branches.is_empty() {
            return self.branches.push(Branch { set, child_count: 0, first_child: ROOT, next_sibling: ROOT });
        }
        let mut number = ROOT;
        for (depth, &literal) in self.sets.get(set as usize).iter().enumerate() {
            let branch = self.branches[number as usize];
            if branch.child_count == 0 {
                self.add_child(number, depth, branch.set);
            }
            match self.edges.get(&(number, literal)) {
                Some(&child) => number = child,
                None => return self.add_child(number, depth, set),
            }
        }
    }

    fn add_child(&mut self, number: u32, depth: usize, set: u32) {
        let child = self.branches.len() as u32;
        let parent = &mut self.branches[number as usize];
        parent.child_count += 1;
        let next_sibling = std::mem::replace(&mut parent.first_child, child);
        self.branches.push(Branch { set, child_count: 0, first_child: ROOT, next_sibling });
        self.edges.insert((number, self.sets.get(set as usize)[depth]), child);
    }
}
