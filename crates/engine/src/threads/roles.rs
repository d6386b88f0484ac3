//! How the engines of a team differ.

use crate::Options;

/// The settings of the engine with this index. The lead's is zero.
pub(super) fn options(common: &Options, index: usize) -> Options {
    let mut options = common.clone();
    options.seed = common.seed.wrapping_add(index as u64);
    if common.modes == 1 {
        options.modes = [common.x_lead, common.x_helper][index % 2];
    }
    options
}
