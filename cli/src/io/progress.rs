//! Progress on standard error, shown only on a terminal and only once the work has lasted a while.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

const DELAY: Duration = Duration::from_millis(700);
const TICK: Duration = Duration::from_millis(100);

static SHOWN: AtomicBool = AtomicBool::new(false);

/// Runs `work`, and meanwhile shows what `position` counts, against `total` if that is known.
pub fn watch<T>(unit: &str, total: Option<u64>, position: impl Fn() -> u64 + Send, work: impl FnOnce() -> T) -> T {
    if !io::stderr().is_terminal() {
        return work();
    }
    let (running, ended) = mpsc::channel::<()>();
    thread::scope(|scope| {
        scope.spawn(move || {
            if ended.recv_timeout(DELAY) != Err(RecvTimeoutError::Timeout) {
                return;
            }
            let (bar, template) = match total {
                Some(total) => (
                    ProgressBar::new(total),
                    format!("{{wide_bar}} {{human_pos}} of {{human_len}} {unit}, {{eta}} left"),
                ),
                None => (ProgressBar::no_length(), format!("{{spinner}} {{human_pos}} {unit} in {{elapsed}}")),
            };
            bar.set_style(ProgressStyle::with_template(&template).unwrap_or_else(|_| ProgressStyle::default_spinner()));
            SHOWN.store(true, Relaxed);
            while ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                bar.set_position(position());
                bar.tick();
            }
            bar.finish_and_clear();
            SHOWN.store(false, Relaxed);
        });
        let _running = running;
        work()
    })
}

/// Makes room for a message.
pub fn clear_line() {
    if SHOWN.load(Relaxed) {
        let _ = io::stderr().write_all(b"\r\x1b[K");
    }
}
