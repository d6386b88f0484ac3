//! Times work that runs inside the harness.

use std::hint::black_box;
use std::time::Instant;

/// Each time is the best of this many runs.
const RUNS: usize = 3;

/// The result, and the seconds that it took.
pub fn best_time<T>(work: impl Fn() -> T) -> (T, f64) {
    let timed = |_| {
        let start = Instant::now();
        (black_box(work()), start.elapsed().as_secs_f64())
    };
    (0..RUNS).map(timed).min_by(|left, right| left.1.total_cmp(&right.1)).expect("there is a run")
}
