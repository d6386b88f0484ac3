//! End-to-end tests, which drive the `verdict` program as a user or a script would.

mod answers;
mod files;
mod harness;
mod limits;
#[cfg(unix)]
mod pipes;
mod reading;
#[cfg(target_os = "linux")]
mod terminal;
