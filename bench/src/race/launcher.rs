//! Runs one command under a time limit and measures it.
//!
//! The harness never starts a solver itself. On Linux a child's peak resident size starts from its
//! parent's, and the harness holds whole formulas. So it starts a fresh copy of its own program, the
//! launcher, which holds nothing, starts the solver, and prints one line of figures.
//!
//! The launcher's standard input is a lifeline: a pipe that the harness holds open and never writes
//! to. When that closes, because the harness was interrupted or even killed, the launcher kills the
//! solver's process group, as it does at the time limit and when the solver ends.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, PipeReader, Write};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};
use std::sync::mpsc;
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use anyhow::{Context, Result};
use clap::Args;
use rustix::process::{Pid, Signal, WaitId, WaitIdOptions, kill_process_group, waitid};
use wait4::Wait4;

use crate::output;
use crate::record::Usage;

const OUTPUT_FILE: &str = "stdout";
const ERROR_FILE: &str = "stderr";

#[derive(Args)]
pub struct Arguments {
    limit_seconds: f64,
    folder: PathBuf,
    #[arg(last = true, required = true)]
    command: Vec<OsString>,
}

/// A command that has ended.
pub struct Finished {
    /// How it ended, or nothing if it reached the time limit.
    pub exit: Option<ExitStatus>,
    pub usage: Usage,
    /// What it wrote to standard output.
    pub output: String,
    /// The start of what it wrote to standard error, on one line.
    pub complaint: String,
}

/// The harness's side: runs `command` through a launcher, keeping its output in `folder`.
pub fn measure(
    command: &[OsString],
    limit_seconds: f64,
    folder: &Path,
    lifeline: &PipeReader,
) -> Result<Finished> {
    // Unlike the program's path, this link still works if a build replaces the program during a race.
    let program = if cfg!(target_os = "linux") { "/proc/self/exe".into() } else { env::current_exe()? };
    let launcher = Command::new(program)
        .arg("launch")
        .arg(limit_seconds.to_string())
        .arg(folder)
        .arg("--")
        .args(command)
        .stdin(lifeline.try_clone()?)
        // Ctrl-C must not reach the launcher, which has to outlive the solver to kill it.
        .process_group(0)
        .output()
        .context("cannot start the launcher")?;
    let (exit, usage) = parse_figures(&String::from_utf8_lossy(&launcher.stdout)).with_context(|| {
        let message = String::from_utf8_lossy(&launcher.stderr);
        message.trim().strip_prefix("error: ").unwrap_or("the launcher was killed").to_owned()
    })?;
    let read = |name| fs::read(folder.join(name)).map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    Ok(Finished {
        exit: (usage.wall_seconds < limit_seconds).then_some(exit),
        usage,
        output: read(OUTPUT_FILE)?,
        complaint: read(ERROR_FILE)?.split_whitespace().take(30).collect::<Vec<_>>().join(" "),
    })
}

fn parse_figures(line: &str) -> Option<(ExitStatus, Usage)> {
    let mut words = line.split_whitespace();
    let exit = ExitStatus::from_raw(words.next()?.parse().ok()?);
    let usage = Usage {
        wall_seconds: words.next()?.parse().ok()?,
        cpu_seconds: words.next()?.parse().ok()?,
        peak_bytes: words.next()?.parse().ok()?,
    };
    Some((exit, usage))
}

/// The launcher's side.
pub fn run(arguments: &Arguments) -> Result<()> {
    let limit = Duration::try_from_secs_f64(arguments.limit_seconds)?;
    let program = &arguments.command[0];
    let mut command = Command::new(program);
    command
        .args(&arguments.command[1..])
        .stdin(Stdio::null())
        .stdout(File::create(arguments.folder.join(OUTPUT_FILE))?)
        .stderr(File::create(arguments.folder.join(ERROR_FILE))?)
        .process_group(0);
    let start = Instant::now();
    let child = command
        .spawn()
        .with_context(|| format!("cannot start {} (check its path, or put it on PATH)", program.display()))?;
    let group = Pid::from_child(&child);

    let (ended, wake) = mpsc::channel();
    let abandoned = ended.clone();
    thread::spawn(move || {
        let _ = io::copy(&mut io::stdin(), &mut io::sink());
        abandoned.send(())
    });
    thread::spawn(move || {
        // The child stays a zombie, so that no other process can take its number before the kill.
        let options = WaitIdOptions::EXITED | WaitIdOptions::NOWAIT;
        let _ = rustix::io::retry_on_intr(|| waitid(WaitId::Pid(group), options));
        ended.send(())
    });
    let _ = wake.recv_timeout(limit.saturating_sub(start.elapsed()));
    let wall_seconds = start.elapsed().as_secs_f64();
    // Some systems report an error when only the zombie is left.
    let _ = kill_process_group(group, Signal::KILL);

    let used = child.wait4()?;
    let cpu_seconds = (used.rusage.utime + used.rusage.stime).as_secs_f64();
    output::print(|stream| {
        writeln!(stream, "{} {wall_seconds} {cpu_seconds} {}", used.status.into_raw(), used.rusage.maxrss)
    })
}
