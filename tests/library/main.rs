//! The library as a dependent crate sees it.

mod building;
mod formulas;
mod propagators;
mod queries;
#[cfg(feature = "rustsat")]
mod rustsat;
mod solver;

/// One pigeon more than there are holes.
fn pigeons(holes: i32) -> Vec<Vec<i32>> {
    let seats = (0..=holes).map(|pigeon| (1..=holes).map(|hole| pigeon * holes + hole).collect());
    let pairs = (1..=holes * (holes + 1)).flat_map(|seat| {
        (1..seat).filter(move |other| (seat - other) % holes == 0).map(move |other| vec![-seat, -other])
    });
    seats.chain(pairs).collect()
}
