//! Formulas that turn on a count, with one too many, just enough, or one to spare.

use fastrand::Rng;

use super::Formula;
use super::cardinality::{Builder, ENCODINGS, bands, board, complete, sparse};

/// Pigeons and holes, on a complete graph, a sparse one or a chessboard.
pub fn pigeons(random: &mut Rng, size: i32) -> Formula {
    let holes = (size.isqrt() as usize - 1).clamp(1, 4);
    let surplus = random.usize(..3);
    let edges = match random.u8(..4) {
        0 => sparse(random, 2 * holes + surplus, 2 * holes + 1, 3),
        1 => board(holes + 1, [0, random.usize(..(holes + 1).pow(2))]),
        _ => complete(holes + surplus, holes),
    };
    // Auxiliary variables would make the larger graphs too large.
    let encoding = ENCODINGS[if edges.len() > 24 { 0 } else { random.usize(..ENCODINGS.len()) }];
    Builder::matching(&edges, encoding, random.bool(), random.bool()).clauses
}

/// Pigeons that have two ways to sit in each hole.
pub fn double_seats(random: &mut Rng, size: i32) -> Formula {
    let holes = (size as usize / 12 + 1).min(3);
    let edges = complete(holes + random.usize(..2), holes).repeat(2);
    Builder::matching(&edges, ENCODINGS[0], random.bool(), false).clauses
}

pub fn colouring(random: &mut Rng, size: i32) -> Formula {
    let colours = if size < 30 { 3 } else { 4 };
    let clique = colours + random.usize(..2);
    Builder::colouring(random, clique.max(size as usize / colours), clique, colours).clauses
}

/// Bounds above one: halves of a graph's edges, or holes for two pigeons.
pub fn higher_bounds(random: &mut Rng, size: i32) -> Formula {
    if size > 20 {
        let has_extra = random.bool();
        return Builder::halves(&bands(random, 5 + size as usize / 32, has_extra)).clauses;
    }
    let mut builder = Builder::default();
    let [pigeons, holes] = builder.edges(&complete(random.usize(4..8), random.usize(2..4)));
    holes.iter().for_each(|hole| builder.at_most(2, hole));
    [builder.clauses, pigeons].concat()
}
