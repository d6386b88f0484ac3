//! An open place to write to.

use std::fmt;
use std::fs::File;
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::mem;
use std::path::{Path, PathBuf};

use same_file::Handle;

use super::identity;

pub struct Sink(Kind);

/// Where a sink writes.
pub struct Spot {
    is_standard_output: bool,
    file: Option<Handle>,
}

impl Spot {
    /// Whether what is written to the two would get mixed up.
    pub fn collides_with(&self, other: &Self) -> bool {
        self.is_standard_output && other.is_standard_output || self.file.is_some() && self.file == other.file
    }
}

enum Kind {
    StandardOutput,
    StandardError,
    File { file: File, path: PathBuf, has_old_contents: bool },
}

impl Sink {
    pub(super) fn standard_output() -> Self {
        Self(Kind::StandardOutput)
    }

    pub(super) fn standard_error() -> Self {
        Self(Kind::StandardError)
    }

    /// Writes to a file that has just been opened, and empties it at the first write or flush.
    pub(super) fn file(file: File, path: &Path) -> Self {
        let has_old_contents = file.metadata().is_ok_and(|metadata| metadata.is_file());
        let stream = identity(&file).and_then(|file| Self::stream_on(&file));
        stream.unwrap_or_else(|| Self(Kind::File { file, path: path.to_owned(), has_old_contents }))
    }

    /// The standard stream that already writes to this file, as for `/dev/stdout`. Writing through a
    /// second handle would clobber that stream's text, or a log that it appends to.
    pub(super) fn stream_on(file: &Handle) -> Option<Self> {
        [Self::standard_output(), Self::standard_error()]
            .into_iter()
            .find(|stream| stream.identity().as_ref() == Some(file))
    }

    pub fn is_standard_output(&self) -> bool {
        matches!(self.0, Kind::StandardOutput)
    }

    pub fn is_terminal(&self) -> bool {
        match &self.0 {
            Kind::StandardOutput => io::stdout().is_terminal(),
            Kind::StandardError => io::stderr().is_terminal(),
            Kind::File { file, .. } => file.is_terminal(),
        }
    }

    pub fn spot(&self) -> Spot {
        Spot { is_standard_output: self.is_standard_output(), file: self.identity() }
    }

    /// None for a device such as `/dev/null` or a terminal, which any number of writers can share.
    fn identity(&self) -> Option<Handle> {
        let handle = match &self.0 {
            Kind::StandardOutput => Handle::stdout().ok(),
            Kind::StandardError => Handle::stderr().ok(),
            Kind::File { file, .. } => identity(file),
        }?;
        #[cfg(unix)]
        if std::os::unix::fs::FileTypeExt::is_char_device(&handle.as_file().metadata().ok()?.file_type()) {
            return None;
        }
        Some(handle)
    }

    fn with_writer<T>(&mut self, action: impl FnOnce(&mut dyn Write) -> io::Result<T>) -> io::Result<T> {
        match &mut self.0 {
            Kind::StandardOutput => action(&mut io::stdout()),
            Kind::StandardError => action(&mut io::stderr()),
            Kind::File { file, has_old_contents, .. } => {
                if mem::take(has_old_contents) {
                    file.set_len(0)?;
                }
                action(file).inspect_err(|error| {
                    // The fragment would keep the disk full, and could pass for a result.
                    if error.kind() != ErrorKind::Interrupted {
                        let _ = file.set_len(0);
                    }
                })
            }
        }
    }
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.with_writer(|writer| writer.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.with_writer(|writer| writer.flush())
    }
}

impl fmt::Display for Sink {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Kind::StandardOutput => formatter.write_str("standard output"),
            Kind::StandardError => formatter.write_str("standard error"),
            Kind::File { path, .. } => path.display().fmt(formatter),
        }
    }
}
