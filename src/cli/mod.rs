//! The command line. Exit status: 0 when no sheet failed, 1 when some did, 2 for a wrong call.

mod help;
mod model;
mod run;
mod terminal;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, CommandFactory, Parser};
use scan2solid::{Options, Projection, Units};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

#[derive(Parser)]
#[command(version, about)]
enum Command {
    /// Convert scans or DXF files to STEP solids and layered drawings
    Convert {
        #[command(flatten)]
        sheets: Sheets,
        /// The angle of projection, whatever the sheets say
        #[arg(long, value_parser = projection())]
        projection: Option<Projection>,
        /// Take each sheet for an assembly of touching parts
        #[arg(long, conflicts_with = "single")]
        assembly: bool,
        /// Take each sheet for a single part
        #[arg(long)]
        single: bool,
        /// The longest that one sheet may take [default: 45]
        #[arg(long, value_name = "SECONDS", value_parser = seconds)]
        budget: Option<Duration>,
    },
    /// Convert scans to layered drawings only
    Vectorize(Sheets),
    /// Check and correct the results in a browser
    Review {
        /// The folder of results
        out: PathBuf,
        /// The port on this machine [default: any free one]
        #[arg(long)]
        port: Option<u16>,
    },
    #[command(flatten)]
    Model(model::Command),
    /// Print the completions for a shell
    Completions { shell: clap_complete::Shell },
    /// Print the manual page
    Manual,
}

#[derive(Args)]
struct Sheets {
    /// PNG, JPEG, TIFF, CALS, BMP, WebP, PDF or DXF files, or folders of them
    #[arg(required = true, value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// The folder for the results; each sheet gets a folder within it
    #[arg(short, long)]
    out: PathBuf,
    /// The unit of the dimensions, whatever the sheets say
    #[arg(long, value_parser = units())]
    units: Option<Units>,
    /// The scale that the sheets are drawn at, such as 1:2, whatever they say
    #[arg(long, value_name = "DRAWN:TRUE", value_parser = ratio)]
    scale: Option<f64>,
    /// The scans' resolution, for sheets with a scale but no dimensions
    #[arg(long, value_parser = positive)]
    dpi: Option<f64>,
    /// How many cores to use [default: all of them]
    #[arg(short, long)]
    jobs: Option<NonZeroUsize>,
    /// The memory that the pages being converted at once may need together, with their searches [default: 4]
    #[arg(long, value_name = "GIB", value_parser = positive)]
    memory: Option<f64>,
    /// Print the time that each stage took
    #[arg(long)]
    timings: bool,
    /// Convert the sheets that have not changed since the last run as well
    #[arg(long)]
    force: bool,
    /// Convert only the Kth of N equal shares, and leave the summary to a last run without this
    #[arg(long, value_name = "K/N", value_parser = shard)]
    shard: Option<(usize, NonZeroUsize)>,
    /// Put each scan beneath the vectors of its DXF, in register
    #[arg(long)]
    underlay: bool,
    /// Write a picture of each stage, and the readings that were tried, to each sheet's debug folder
    #[arg(long)]
    debug: bool,
}

fn units() -> impl TypedValueParser<Value = Units> {
    PossibleValuesParser::new(["mm", "inch"]).map(|name| if name == "mm" { Units::Mm } else { Units::Inch })
}

fn projection() -> impl TypedValueParser<Value = Projection> {
    PossibleValuesParser::new(["first", "third"])
        .map(|name| if name == "first" { Projection::First } else { Projection::Third })
}

fn positive(text: &str) -> Result<f64, &'static str> {
    text.trim().parse().ok().filter(|number| (1e-6..1e6).contains(number)).ok_or("it must be a number above 0")
}

fn ratio(text: &str) -> Result<f64, &'static str> {
    let (drawn, real) = text.split_once([':', '/']).unwrap_or((text, "1"));
    positive(drawn)
        .and_then(|drawn| Ok(drawn / positive(real)?))
        .or(Err("it must be a ratio such as 1:2, or a number above 0"))
}

/// The share's index from 0, and the count of shares.
fn shard(text: &str) -> Result<(usize, NonZeroUsize), &'static str> {
    let numbers = text.split_once('/').and_then(|(own, all)| own.parse::<NonZeroUsize>().ok().zip(all.parse().ok()));
    numbers
        .filter(|(own, all)| own <= all)
        .map(|(own, all)| (own.get() - 1, all))
        .ok_or("it must be K/N, with K from 1 to N")
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("it must be a number of seconds above 0")
}

pub fn run() -> ExitCode {
    let mut options = Options::default();
    let sheets = match Command::parse() {
        Command::Convert { sheets, projection, assembly, single, budget } => {
            options.assembly = (assembly || single).then_some(assembly);
            (options.projection, options.budget) = (projection, budget.unwrap_or(options.budget));
            sheets
        }
        Command::Review { out, port } => return run::review(&out, port.unwrap_or(0)),
        Command::Model(command) => return model::run(&command),
        Command::Completions { shell } => return help::completions(Command::command(), shell),
        Command::Manual => return help::manual(Command::command()),
        Command::Vectorize(sheets) => {
            options.reconstruct = false;
            sheets
        }
    };
    (options.units, options.scale, options.dpi, options.debug) = (sheets.units, sheets.scale, sheets.dpi, sheets.debug);
    options.underlay = sheets.underlay;
    run::batch(&sheets, &options)
}
