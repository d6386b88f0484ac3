//! The line on the terminal that shows a long run to be alive.
//!
//! It has a thread of its own, so that a stalled terminal holds up neither the work nor the supervisor.
//! Whatever else prints while it may be showing does so inside [`hidden`].

use std::io::{self, IsTerminal};
use std::thread;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use crate::memory::Shared;

const DELAY: Duration = Duration::from_secs(1);
const FRAME: Duration = Duration::from_millis(125);

enum State {
    NotStarted,
    /// With the line, if it is on the screen.
    Running(Option<ProgressBar>),
    Finished,
}

static STATE: Shared<State> = Shared::new(State::NotStarted);

/// Shows a status after a moment, if standard error is a terminal. Only the first call counts.
pub fn start(status: impl Fn() -> String + Send + 'static) {
    STATE.with(|state| {
        if matches!(state, State::NotStarted) && io::stderr().is_terminal() {
            *state = State::Running(None);
            // The run can do without the line if there is no thread for it.
            let _ = thread::Builder::new().spawn(move || {
                thread::sleep(DELAY);
                while draw(status()) {
                    thread::sleep(FRAME);
                }
            });
        }
    });
}

/// Takes the line off the screen while `print` runs.
pub fn hidden<T>(print: impl FnOnce() -> T) -> T {
    STATE.with(|state| {
        erase(state);
        print()
    })
}

/// Takes the line off the screen for good.
pub fn finish() {
    STATE.with(|state| {
        erase(state);
        *state = State::Finished;
    });
}

/// Draws one frame, and says whether more are wanted.
fn draw(status: String) -> bool {
    STATE.with(|state| {
        let State::Running(line) = state else { return false };
        let line = line.get_or_insert_with(|| {
            let style = ProgressStyle::with_template("{spinner} {wide_msg}").expect("the template is valid");
            ProgressBar::new_spinner().with_style(style)
        });
        line.set_message(status);
        line.tick();
        true
    })
}

fn erase(state: &mut State) {
    if let State::Running(line) = state
        && let Some(line) = line.take()
    {
        line.finish_and_clear();
    }
}
