//! The graph of a formula, and colour refinement on it with undo.
//!
//! Refinement splits cells of vertices until any two in one cell have equally many neighbours in
//! every cell. A cell is a range of one array and is named by where it starts. Those names depend
//! on the graph's shape alone, so a symmetry that maps the isolated vertices of one partition to
//! those of another maps each cell to its namesake. Splitting and undoing cost what they touch.

use std::collections::VecDeque;

use super::formula::Formula;
use super::meter::Meter;
use crate::support::literal;
use crate::support::rows::Rows;

/// What the edge to a literal's negation counts for, to tell it from all others.
const NEGATION: u32 = 1 << 31;

/// The vertices are the literals, then the clauses of three or more. A binary clause is an edge.
pub(super) struct Graph {
    pub neighbours: Rows<u32>,
    pub literal_count: u32,
}

impl Graph {
    pub fn new(formula: &Formula) -> Self {
        let literal_count = 2 * formula.variable_count() as u32;
        let mut next = literal_count;
        let vertices: Vec<u32> = (formula.clauses.iter())
            .map(|clause| {
                next += u32::from(clause.len() > 2);
                next - 1
            })
            .collect();
        let mut neighbours = Rows::default();
        for literal in literal::literals(formula.variable_count()) {
            neighbours.push(formula.occurrences(literal).iter().map(|&clause| {
                match formula.clauses[clause as usize] {
                    [first, second] => first.0 ^ second.0 ^ literal.0,
                    _ => vertices[clause as usize],
                }
            }));
        }
        for clause in formula.clauses.iter().filter(|clause| clause.len() > 2) {
            neighbours.push(clause.iter().map(|literal| literal.0));
        }
        Self { neighbours, literal_count }
    }
}

/// The end of the cell `parent` became the cell `child`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Split {
    pub parent: u32,
    pub child: u32,
    /// The child's number of neighbours in the cell that caused the split.
    count: u32,
}

#[derive(Clone, Copy, Default)]
struct Vertex {
    cell: u32,
    position: u32,
    /// Neighbours in the cell that is being counted.
    count: u32,
}

#[derive(Clone, Copy, Default)]
struct Cell {
    size: u32,
    /// How many members have a count. They are gathered at the end.
    touched: u32,
    is_queued: bool,
}

#[derive(Clone)]
pub(super) struct Partition {
    /// The literals stay ahead of the clauses.
    members: Vec<u32>,
    vertices: Vec<Vertex>,
    cells: Vec<Cell>,
    splits: Vec<Split>,
    queue: VecDeque<u32>,
    touched_vertices: Vec<u32>,
    touched_cells: Vec<u32>,
}

impl Partition {
    /// The coarsest partition that keeps literals and clauses apart and cannot be refined.
    pub fn new(graph: &Graph, meter: &mut Meter<'_>) -> Self {
        let count = graph.neighbours.len() as u32;
        let first_cell = |vertex| if vertex < graph.literal_count { 0 } else { graph.literal_count };
        let mut partition = Self {
            members: (0..count).collect(),
            vertices: (0..count)
                .map(|position| Vertex { cell: first_cell(position), position, count: 0 })
                .collect(),
            cells: vec![Cell::default(); count as usize],
            splits: Vec::new(),
            queue: VecDeque::new(),
            touched_vertices: Vec::new(),
            touched_cells: Vec::new(),
        };
        for (start, end) in [(0, graph.literal_count), (graph.literal_count, count)] {
            if start < end {
                partition.cells[start as usize].size = end - start;
                partition.enqueue(start);
            }
        }
        partition.refine(graph, meter);
        partition
    }

    #[inline]
    pub fn cell_of(&self, vertex: u32) -> u32 {
        self.vertices[vertex as usize].cell
    }

    #[inline]
    pub fn size(&self, cell: u32) -> u32 {
        self.cells[cell as usize].size
    }

    pub fn members(&self, cell: u32) -> &[u32] {
        &self.members[cell as usize..][..self.size(cell) as usize]
    }

    #[inline]
    pub fn is_alone(&self, vertex: u32) -> bool {
        self.size(self.cell_of(vertex)) == 1
    }

    /// All splits so far, oldest first.
    pub fn splits(&self) -> &[Split] {
        &self.splits
    }

    /// Gives a vertex a cell of its own, and refines.
    pub fn isolate(&mut self, vertex: u32, graph: &Graph, meter: &mut Meter<'_>) {
        if !self.is_alone(vertex) {
            self.count(vertex, 1);
            self.split_by_counts(meter);
            self.refine(graph, meter);
        }
    }

    /// Undoes all but the first `kept` splits.
    pub fn undo(&mut self, kept: usize) {
        for Split { parent, child, .. } in self.splits.drain(kept.min(self.splits.len())..).rev() {
            let size = self.cells[child as usize].size;
            for &vertex in &self.members[child as usize..][..size as usize] {
                self.vertices[vertex as usize].cell = parent;
            }
            self.cells[parent as usize].size += size;
        }
    }

    /// Stops short when the meter is spent, which can only hide symmetries.
    fn refine(&mut self, graph: &Graph, meter: &mut Meter<'_>) {
        while let Some(cell) = self.queue.pop_front() {
            self.cells[cell as usize].is_queued = false;
            if meter.is_spent() {
                continue;
            }
            for position in cell..cell + self.size(cell) {
                let vertex = self.members[position as usize];
                let neighbours = &graph.neighbours[vertex as usize];
                meter.charge(2 + neighbours.len());
                neighbours.iter().for_each(|&neighbour| self.count(neighbour, 1));
                if vertex < graph.literal_count {
                    self.count(vertex ^ 1, NEGATION);
                }
            }
            self.split_by_counts(meter);
        }
    }

    #[inline]
    fn count(&mut self, vertex: u32, amount: u32) {
        let entry = &mut self.vertices[vertex as usize];
        if entry.count == 0 {
            if self.cells[entry.cell as usize].size == 1 {
                return;
            }
            self.touched_vertices.push(vertex);
        }
        entry.count += amount;
    }

    fn split_by_counts(&mut self, meter: &mut Meter<'_>) {
        meter.charge(3 * self.touched_vertices.len());
        for &vertex in &self.touched_vertices {
            let Vertex { cell, position, .. } = self.vertices[vertex as usize];
            let entry = &mut self.cells[cell as usize];
            if entry.touched == 0 {
                self.touched_cells.push(cell);
            }
            entry.touched += 1;
            let target = cell + entry.size - entry.touched;
            self.vertices[self.members[target as usize] as usize].position = position;
            self.vertices[vertex as usize].position = target;
            self.members.swap(position as usize, target as usize);
        }
        self.touched_cells.sort_unstable();
        while let Some(cell) = self.touched_cells.pop() {
            self.split(cell);
        }
        self.touched_vertices.drain(..).for_each(|vertex| self.vertices[vertex as usize].count = 0);
    }

    fn split(&mut self, parent: u32) {
        let end = parent + self.size(parent);
        let first_touched = end - std::mem::take(&mut self.cells[parent as usize].touched);
        self.members[first_touched as usize..end as usize]
            .sort_unstable_by_key(|&vertex| self.vertices[vertex as usize].count);
        let count_at =
            |this: &Self, position: u32| this.vertices[this.members[position as usize] as usize].count;
        let earlier_splits = self.splits.len();
        for position in (first_touched..end).rev() {
            self.vertices[self.members[position as usize] as usize].position = position;
            let count = count_at(self, position);
            if position > parent && count_at(self, position - 1) != count {
                let size = parent + self.size(parent) - position;
                self.cells[parent as usize].size -= size;
                self.cells[position as usize].size = size;
                for &vertex in &self.members[position as usize..][..size as usize] {
                    self.vertices[vertex as usize].cell = position;
                }
                self.splits.push(Split { parent, child: position, count });
            }
        }
        // Counts into a cell that has been counted already follow from those into all parts but one.
        let mut skipped = parent;
        let is_counted = !self.cells[parent as usize].is_queued;
        for index in earlier_splits..self.splits.len() {
            let mut part = self.splits[index].child;
            if is_counted && self.size(part) > self.size(skipped) {
                std::mem::swap(&mut part, &mut skipped);
            }
            self.enqueue(part);
        }
    }

    fn enqueue(&mut self, cell: u32) {
        self.cells[cell as usize].is_queued = true;
        if self.size(cell) == 1 { self.queue.push_front(cell) } else { self.queue.push_back(cell) }
    }
}
