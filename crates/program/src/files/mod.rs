//! What the program reads and writes, and the care that nothing of the user's is lost.

mod contents;
mod destination;
mod input;
mod output;
mod sink;

use std::fs::File;
use std::path::Path;

pub use destination::{Destination, Role};
pub use input::{Input, Source};
pub use output::Output;
use same_file::Handle;
pub use sink::{Sink, Spot};

/// Whether the path stands for standard input or standard output.
fn is_dash(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What tells an open file from every other, whichever link or name led to it.
fn identity(file: &File) -> Option<Handle> {
    file.try_clone().and_then(Handle::from_file).ok()
}
