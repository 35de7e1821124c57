//! The command line. Exit status: 0 when no sheet failed, 1 when some did, 2 for a wrong call.

mod convert;

use clap::Parser;
use std::process::ExitCode;

const WRONG_CALL: u8 = 2;

#[derive(Parser)]
#[command(version, about)]
enum Command {
    /// Convert scans to STEP solids and layered DXF drawings
    Convert(convert::Arguments),
}

pub fn run() -> ExitCode {
    match Command::parse() {
        Command::Convert(arguments) => convert::run(&arguments),
    }
}
