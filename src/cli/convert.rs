//! `scan2solid convert`.

use super::WRONG_CALL;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use indicatif::{ProgressBar, ProgressStyle};
use scan2solid::{Batch, Options, Projection, SheetSummary, Status, Units};
use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

#[derive(clap::Args)]
pub struct Arguments {
    /// PNG, JPEG, TIFF, BMP, WebP, PDF or DXF files, or folders of them
    #[arg(required = true, value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// The folder for the results; each sheet gets a folder within it
    #[arg(short, long)]
    out: PathBuf,
    /// The unit of the dimensions, whatever the sheets say
    #[arg(long, value_parser = PossibleValuesParser::new(["mm", "inch"]).map(|name| if name == "mm" { Units::Mm } else { Units::Inch }))]
    units: Option<Units>,
    /// The angle of projection, whatever the sheets say
    #[arg(long, value_parser = PossibleValuesParser::new(["first", "third"]).map(|name| if name == "first" { Projection::First } else { Projection::Third }))]
    projection: Option<Projection>,
    /// How long to search for each sheet's solid [default: 30]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    budget: Option<Duration>,
    /// Write a picture of each stage to each sheet's debug folder
    #[arg(long)]
    debug: bool,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("it must be a number of seconds above 0")
}

/// A file's name may hold a terminal's control codes, and a closed pipe is no reason to stop converting.
fn say(mut stream: impl Write, line: &str) {
    let _ = writeln!(stream, "{}", line.replace(char::is_control, "\u{FFFD}"));
}

fn announce(sheet: &SheetSummary) {
    let (status, folder) = (sheet.status, sheet.folder.display());
    let line = match sheet.findings.as_slice() {
        [] => format!("{status:8} {folder}"),
        [only] => format!("{status:8} {folder}: {}", only.message),
        [first, rest @ ..] => format!("{status:8} {folder}: {} (and {} more)", first.message, rest.len()),
    };
    if status == Status::Failed { say(std::io::stderr(), &line) } else { say(std::io::stdout(), &line) }
}

fn refuse(message: &str) -> ExitCode {
    say(std::io::stderr(), &format!("error: {message}"));
    ExitCode::from(WRONG_CALL)
}

pub fn run(arguments: &Arguments) -> ExitCode {
    let mut options = Options::default();
    (options.units, options.projection, options.debug) = (arguments.units, arguments.projection, arguments.debug);
    options.budget = arguments.budget.unwrap_or(options.budget);
    let names = || arguments.inputs.iter().map(|input| input.display().to_string()).collect::<Vec<_>>().join(", ");
    if arguments
        .inputs
        .iter()
        .all(|input| input.symlink_metadata().is_err_and(|error| error.kind() == std::io::ErrorKind::NotFound))
    {
        return refuse(&format!("no such file or folder: {}", names()));
    }
    let batch = Batch::new(&arguments.inputs, &arguments.out);
    if batch.file_count() == 0 {
        return refuse(&format!("no drawings were found in {}", names()));
    }
    let style =
        ProgressStyle::with_template("{wide_bar} {pos}/{len} files, {eta} left").expect("the template is valid");
    let bar = ProgressBar::new(batch.file_count() as u64).with_style(style);
    let outcome = batch.run(&options, |sheets| {
        bar.suspend(|| sheets.iter().for_each(announce));
        bar.inc(1);
    });
    bar.finish_and_clear();
    let sheets = match outcome {
        Ok(sheets) => sheets,
        Err(error) => return refuse(&error.to_string()),
    };
    if let [first, ..] = batch.skipped() {
        say(
            std::io::stdout(),
            &format!("Passed over as not drawings: {} (such as {})", batch.skipped().len(), first.display()),
        );
    }
    let [verified, review, failed] = [Status::Verified, Status::Review, Status::Failed]
        .map(|status| sheets.iter().filter(|sheet| sheet.status == status).count());
    say(
        std::io::stdout(),
        &format!(
            "{verified} verified, {review} to review, {failed} failed. See {}",
            arguments.out.join("index.html").display()
        ),
    );
    if failed == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
