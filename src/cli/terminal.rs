//! Lines for the user to read.

use std::io::Write;
use std::process::ExitCode;

const WRONG_CALL: u8 = 2;

/// A file's name may hold a terminal's control codes, and a closed pipe is no reason to stop converting.
pub fn say(mut stream: impl Write, line: &str) {
    let _ = writeln!(stream, "{}", line.replace(char::is_control, "\u{FFFD}"));
}

pub fn refuse(message: &str) -> ExitCode {
    say(std::io::stderr(), &format!("error: {message}"));
    ExitCode::from(WRONG_CALL)
}
