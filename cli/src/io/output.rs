//! Standard output and standard error. Neither a closed pipe nor a full disk makes them panic.

use std::io::{self, Write};
use std::time::Duration;
use std::{process, thread};

use crate::failure::{BAD_INPUT, LIMIT};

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

/// Asks for a larger pipe before a long listing, which saves most switches between writer and reader.
pub fn widen_pipe() {
    #[cfg(target_os = "linux")]
    let _ = rustix::pipe::fcntl_setpipe_size(io::stdout(), 1 << 20);
}

/// Ends the process after `timeout`, even within one long multiplication or a read that never returns.
pub fn exit_after(timeout: Duration) {
    thread::spawn(move || {
        thread::sleep(timeout);
        tell(&format!("error: the time limit of {} s was reached; raise it with --timeout\n", timeout.as_secs_f64()));
        // The lock lets a write in progress finish its lines, unless the reader has stalled.
        thread::spawn(|| {
            let _whole_lines = io::stdout().lock();
            process::exit(LIMIT.into());
        });
        thread::sleep(Duration::from_millis(500));
        process::exit(LIMIT.into());
    });
}
