//! Sets as sorted slices, and families of them.

/// Whether every member of `small` is in `large`.
pub(super) fn is_subset<T: Ord>(small: &[T], large: &[T]) -> bool {
    let mut rest = large.iter();
    small.len() <= large.len()
        && small.iter().all(|member| rest.find(|&other| other >= member) == Some(member))
}

/// The distinct members of some sets, in order.
pub(super) fn union<T: Ord>(members: impl Iterator<Item = T>) -> Vec<T> {
    let mut union: Vec<T> = members.collect();
    union.sort_unstable();
    union.dedup();
    union
}

/// Sorts sets into the smallest families that share no member. It keeps its memory between calls, so
/// that a call costs only as much as its sets.
pub(super) struct Components {
    /// For each member, one that stands for the same family. Following them ends at a fixed point.
    parents: Vec<usize>,
}

impl Components {
    /// For members below `bound`.
    pub(super) fn new(bound: usize) -> Self {
        Self { parents: (0..bound).collect() }
    }

    /// The families. No set may be empty.
    pub(super) fn split<Set, Members: Iterator<Item = usize>>(
        &mut self,
        sets: Vec<Set>,
        members: impl Fn(&Set) -> Members,
    ) -> Vec<Vec<Set>> {
        for member in sets.iter().flat_map(&members) {
            self.parents[member] = member;
        }
        let mut leaders = Vec::with_capacity(sets.len());
        for set in &sets {
            let mut members = members(set);
            let leader = self.leader(members.next().expect("no set is empty"));
            for member in members {
                let other = self.leader(member);
                self.parents[other] = leader;
            }
            leaders.push(leader);
        }
        let mut families = std::collections::BTreeMap::<usize, Vec<Set>>::new();
        for (set, leader) in sets.into_iter().zip(leaders) {
            families.entry(self.leader(leader)).or_default().push(set);
        }
        families.into_values().collect()
    }

    fn leader(&mut self, mut member: usize) -> usize {
        while self.parents[member] != member {
            self.parents[member] = self.parents[self.parents[member]];
            member = self.parents[member];
        }
        member
    }
}
