//! Runs a batch, and tells the user how it goes.

use super::terminal::{refuse, say};
use indicatif::{ProgressBar, ProgressStyle};
use scan2solid::{Batch, Options, SheetSummary, Status};
use std::collections::BTreeMap;
use std::process::ExitCode;

fn announce(sheet: &SheetSummary) {
    let (status, folder) = (sheet.status, sheet.folder.display());
    let line = match sheet.findings.as_slice() {
        [] => format!("{status:8} {folder}"),
        [only] => format!("{status:8} {folder}: {}", only.message),
        [first, rest @ ..] => format!("{status:8} {folder}: {} (and {} more)", first.message, rest.len()),
    };
    if status == Status::Failed { say(std::io::stderr(), &line) } else { say(std::io::stdout(), &line) }
}

fn tell_timings(sheets: &[SheetSummary]) {
    let mut totals: Vec<(&str, f64)> = Vec::new();
    for (stage, time) in sheets.iter().flat_map(|sheet| &sheet.stages) {
        match totals.iter_mut().find(|total| total.0 == *stage) {
            Some(total) => total.1 += time.as_secs_f64(),
            None => totals.push((stage, time.as_secs_f64())),
        }
    }
    let converted = sheets.iter().filter(|sheet| !sheet.is_unchanged).count() as f64;
    for (stage, seconds) in totals {
        say(std::io::stdout(), &format!("{stage:12}{:8.3} s a sheet", seconds / converted));
    }
}

fn tell_unused_options(sheets: &[SheetSummary]) {
    let mut unused: BTreeMap<&str, Vec<&SheetSummary>> = BTreeMap::new();
    for (reason, sheet) in sheets.iter().flat_map(|sheet| sheet.options_unused.iter().map(move |own| (own, sheet))) {
        unused.entry(reason).or_default().push(sheet);
    }
    for (reason, own) in unused {
        say(
            std::io::stdout(),
            &format!("No effect on {} of the sheets, such as {}: {reason}.", own.len(), own[0].folder.display()),
        );
    }
}

pub fn review(out: &std::path::Path, port: u16) -> ExitCode {
    match scan2solid::Review::open(out, port) {
        Ok(review) => {
            say(
                std::io::stdout(),
                &format!("Open {} in a browser. Ctrl-C stops; each change is saved as it is made.", review.url()),
            );
            review.serve();
            ExitCode::FAILURE
        }
        Err(error) => refuse(&error.to_string()),
    }
}

pub(super) fn batch(asked: &super::Sheets, options: &Options) -> ExitCode {
    let super::Sheets { inputs, out, .. } = asked;
    let names = || inputs.iter().map(|input| input.display().to_string()).collect::<Vec<_>>().join(", ");
    if inputs
        .iter()
        .all(|input| input.symlink_metadata().is_err_and(|error| error.kind() == std::io::ErrorKind::NotFound))
    {
        return refuse(&format!("no such file or folder: {}", names()));
    }
    let batch = Batch::new(inputs, out);
    if batch.file_count() == 0 {
        return refuse(&format!("no drawings were found in {}", names()));
    }
    let batch = asked.jobs.into_iter().fold(if asked.force { batch.forced() } else { batch }, Batch::jobs);
    let batch = asked.memory.into_iter().fold(batch, |batch, gib| batch.memory((gib * f64::from(1 << 30)) as u64));
    let batch = asked.shard.into_iter().fold(batch, |batch, (index, count)| batch.shard(index, count));
    let style =
        ProgressStyle::with_template("{wide_bar} {pos}/{len} files, {eta} left").expect("the template is valid");
    let bar = ProgressBar::new(batch.file_count() as u64).with_style(style);
    let outcome = batch.run(options, |sheets| {
        bar.suspend(|| {
            sheets.iter().filter(|sheet| !sheet.is_unchanged || sheet.status == Status::Failed).for_each(announce)
        });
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
    tell_unused_options(&sheets);
    if asked.timings {
        tell_timings(&sheets);
    }
    let [verified, review, failed] = [Status::Verified, Status::Review, Status::Failed]
        .map(|status| sheets.iter().filter(|sheet| sheet.status == status && sheet.is_accepted().is_none()).count());
    let decided = match [true, false].map(|own| sheets.iter().filter(|sheet| sheet.is_accepted() == Some(own)).count())
    {
        [0, 0] => String::new(),
        [accepted, rejected] => format!(", {accepted} accepted, {rejected} rejected"),
    };
    let unchanged = sheets.iter().filter(|sheet| sheet.is_unchanged).count();
    if unchanged > 0 {
        say(std::io::stdout(), &format!("Unchanged since the last run: {unchanged}. --force converts them again."));
    }
    let next = if asked.shard.is_some() {
        "Run once more without --shard for the summary.".into()
    } else {
        format!("See {}", out.join("index.html").display())
    };
    say(std::io::stdout(), &format!("{verified} verified, {review} to review, {failed} failed{decided}. {next}"));
    if sheets.iter().all(|sheet| sheet.status != Status::Failed) { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
