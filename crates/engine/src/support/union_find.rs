//! Disjoint sets of indices. Joining by size keeps every way to a root logarithmic (Galler and Fischer, 1964).

#[derive(Clone)]
pub(crate) struct UnionFind {
    parents: Vec<u32>,
    /// Valid for roots.
    sizes: Vec<u32>,
}

impl UnionFind {
    /// Each index below `count` is in a set of its own.
    pub fn new(count: usize) -> Self {
        Self { parents: (0..count as u32).collect(), sizes: vec![1; count] }
    }

    /// The index that stands for a set.
    pub fn root(&self, mut index: usize) -> usize {
        while self.parents[index] as usize != index {
            index = self.parents[index] as usize;
        }
        index
    }

    pub fn size(&self, index: usize) -> usize {
        self.sizes[self.root(index)] as usize
    }

    /// Returns the root of the union, which is that of `second` unless the first set is larger.
    pub fn join(&mut self, first: usize, second: usize) -> usize {
        let mut roots = [self.root(first), self.root(second)];
        roots.sort_by_key(|&root| self.sizes[root]);
        let [small, large] = roots;
        if small != large {
            self.parents[small] = large as u32;
            self.sizes[large] += self.sizes[small];
        }
        large
    }
}
