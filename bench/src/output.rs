//! Where the harness writes: files that replace nothing by accident, and the two standard streams.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, Write};
use std::path::Path;

use anyhow::{Context, Result, ensure};

use crate::text;

/// Refuses a path of the wrong kind, or one that is taken unless `force` is set. The extension
/// matters because it keeps `--force` away from formulas and from results that are being read.
pub fn check(path: &Path, extension: &str, force: bool) -> Result<()> {
    let name = path.display();
    ensure!(
        path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension)),
        "{name} does not end in .{extension}; choose a name that does"
    );
    ensure!(
        force || !path.exists(),
        "{name} already exists; choose another name, or replace it with --force"
    );
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    ensure!(folder.is_none_or(Path::is_dir), "the folder for {name} does not exist; create it first");
    Ok(())
}

/// Creates a file that passes [`check`].
pub fn create(path: &Path, extension: &str, force: bool) -> Result<File> {
    check(path, extension, force)?;
    if force { File::create(path) } else { File::create_new(path) }
        .with_context(|| format!("cannot create {}", path.display()))
}

/// Writes to standard output. A reader that has seen enough, such as `head`, is not an error.
pub fn print(write: impl FnOnce(&mut io::StdoutLock<'_>) -> io::Result<()>) -> Result<()> {
    let mut stream = io::stdout().lock();
    match write(&mut stream).and_then(|()| stream.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        result => result.context("cannot write to standard output"),
    }
}

/// Writes one line to standard error. A race outlives its terminal, so a failure here is dropped.
pub fn tell(message: impl Display) {
    let _ = writeln!(io::stderr(), "{}", text::printable(&message.to_string()));
}
