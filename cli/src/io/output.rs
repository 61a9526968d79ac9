//! Standard output and standard error. Neither a closed pipe nor a full disk makes them panic.

use std::io::{self, Write};
use std::time::Duration;
use std::{process, thread};

use crate::failure::{BAD_INPUT, Failure, LIMIT};

/// Writes whole lines of the result. The run ends here if they cannot be written, and quietly if no one reads on.
pub fn emit(bytes: impl AsRef<[u8]>) {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(bytes.as_ref()).and_then(|()| stdout.flush()) {
        Ok(()) => {}
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => process::exit(0),
        Err(error) => {
            tell(&format!("error: cannot write the result: {error}\n"));
            process::exit(BAD_INPUT.into());
        }
    }
}

/// Writes to standard error, whose own failure has nowhere to be reported.
pub fn tell(text: &str) {
    if !text.is_empty() {
        super::progress::clear_line();
        let _ = io::stderr().write_all(text.as_bytes());
    }
}

/// Ends a run that failed, and gives its exit status.
pub fn report(failure: &Failure, is_json: bool) -> u8 {
    if !failure.message.is_empty() {
        tell(&failure.diagnostic(None));
        if is_json {
            emit(format!("{}\n", failure.to_json(None)));
        }
    }
    failure.status
}

/// Asks for a larger pipe before a long listing, which saves most switches between writer and reader.
pub fn widen_pipe() {
    #[cfg(target_os = "linux")]
    let _ = rustix::pipe::fcntl_setpipe_size(io::stdout(), 1 << 20);
}

/// Ends the process after `timeout`, even within one long multiplication or a read that never returns.
pub fn exit_after(timeout: Duration, is_json: bool) {
    thread::spawn(move || {
        thread::sleep(timeout);
        let seconds = timeout.as_secs_f64();
        let failure =
            Failure::new(LIMIT, format!("the time limit of {seconds} s was reached; raise it with --timeout"));
        tell(&failure.diagnostic(None));
        // The lock lets a write in progress finish its lines, unless the reader has stalled.
        thread::spawn(move || {
            let mut stdout = io::stdout().lock();
            if is_json {
                let _ = writeln!(stdout, "{}", failure.to_json(None));
            }
            process::exit(LIMIT.into());
        });
        thread::sleep(Duration::from_millis(500));
        process::exit(LIMIT.into());
    });
}
