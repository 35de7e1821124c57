//! `summary.csv` and `index.html`: a row for every sheet.

use super::SheetSummary;
use super::ledger::{self, Origin};
use crate::corrections::Ruling;
use crate::export::files;
use crate::export::table::{self, inert};
use crate::fair::Fidelity;
use crate::{Error, Finding, Status, pages};
use serde_json::{Value, json};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

fn ruling(sheet: &SheetSummary) -> &'static str {
    match sheet.ruling {
        Some(Ruling::Accepted) => "accepted",
        Some(Ruling::Rejected) => "rejected",
        None => "",
    }
}

/// A reviewer's word if there is one, and otherwise whether the sheet waits for it.
fn state(sheet: &SheetSummary) -> String {
    match (ruling(sheet), sheet.status) {
        ("", Status::Review) => "waiting".into(),
        ("", status) => status.to_string(),
        (ruling, _) => ruling.into(),
    }
}

fn table(sheets: &[SheetSummary]) -> Vec<u8> {
    const COLUMNS: [&str; 12] = [
        "input",
        "folder",
        "status",
        "findings",
        "message",
        "number",
        "title",
        "reviewer",
        "seconds",
        "state",
        "ink_covered",
        "drawn_on_ink",
    ];
    let row = |sheet: &SheetSummary| {
        let mut codes: Vec<&str> = sheet.findings.iter().map(|finding| finding.code.as_str()).collect();
        codes.dedup();
        let share = |of: fn(Fidelity) -> f64| sheet.fidelity.map(|own| format!("{:.3}", of(own))).unwrap_or_default();
        [
            sheet.input.display().to_string(),
            sheet.folder.display().to_string(),
            sheet.status.to_string(),
            codes.join(" "),
            sheet.findings.first().map(|finding| finding.message.clone()).unwrap_or_default(),
            sheet.number.clone().unwrap_or_default(),
            sheet.title.clone().unwrap_or_default(),
            ruling(sheet).into(),
            format!("{:.1}", sheet.seconds),
            state(sheet),
            share(|own| own.ink_covered),
            share(|own| own.drawn_on_ink),
        ]
        .map(|cell| inert(&cell))
    };
    table::write(COLUMNS, sheets.iter().map(row))
}

pub fn link(folder: &Path) -> String {
    let encode = |byte: &u8| {
        if byte.is_ascii_alphanumeric() || b"-_.".contains(byte) {
            char::from(*byte).to_string()
        } else {
            format!("%{byte:02X}")
        }
    };
    folder.iter().map(|name| name.as_encoded_bytes().iter().map(encode).collect::<String>() + "/").collect()
}

fn row(out: &Path, sheet: &SheetSummary) -> Value {
    let mut files = vec!["model.step", "drawing.dxf", "drawing.pdf", "profile.dxf", "drawing.svg", "thumbnail.png"];
    // Only the records of the first release do not list their files.
    files.retain(|file| match sheet.files.is_empty() {
        true => out.join(&sheet.folder).join(file).exists(),
        false => sheet.files.iter().any(|own| own.0 == *file),
    });
    json!({
        "name": sheet.folder.to_string_lossy(),
        "link": link(&sheet.folder),
        "status": sheet.status,
        "state": state(sheet),
        "fidelity": sheet.fidelity.map(|own| own.ink_covered.min(own.drawn_on_ink)),
        "number": sheet.number.as_deref().unwrap_or_default(),
        "title": sheet.title.as_deref().unwrap_or_default(),
        "findings": sheet.findings.len(),
        "message": sheet.findings.first().map_or("", |finding| &finding.message),
        "seconds": sheet.seconds,
        "files": files,
    })
}

pub fn page(out: &Path, sheets: &[SheetSummary]) -> String {
    let doubtful_first = [Status::Failed, Status::Review, Status::Verified]
        .into_iter()
        .flat_map(|status| sheets.iter().filter(move |sheet| sheet.status == status));
    pages::index(&doubtful_first.map(|sheet| row(out, sheet)).collect::<Vec<Value>>())
}

/// The sheets that `summary.csv` lists, each with its first finding only.
fn listed(out: &Path) -> Option<Vec<SheetSummary>> {
    let sheet = |row: csv::StringRecord| {
        let cell = |i: usize| {
            let cell = row.get(i).unwrap_or_default();
            cell.strip_prefix('\'').filter(|bare| inert(bare) == cell).unwrap_or(cell)
        };
        let finding = Finding::new(cell(3), cell(4).into(), None);
        Some(SheetSummary {
            input: cell(0).into(),
            folder: cell(1).into(),
            status: serde_json::from_value(cell(2).into()).ok()?,
            findings: Some(finding).into_iter().filter(|finding| !finding.code.is_empty()).collect(),
            number: None,
            title: None,
            seconds: cell(8).parse().unwrap_or(0.0),
            stages: Vec::new(),
            is_unchanged: true,
            options_unused: Vec::new(),
            ruling: None,
            fidelity: None,
            files: Vec::new(),
        })
    };
    csv::Reader::from_path(out.join("summary.csv")).ok()?.into_records().map(|row| sheet(row.ok()?)).collect()
}

/// The sheets that `summary.csv` lists. Those that have a record are whole.
pub fn read(out: &Path) -> Option<Vec<(SheetSummary, Option<Origin>)>> {
    let (listed, mut recorded) = (listed(out)?, ledger::all(out));
    let with_record = |listed: SheetSummary| match recorded.remove(&listed.folder) {
        Some((sheet, origin)) => (SheetSummary { input: listed.input, ..sheet }, Some(origin)),
        None => (listed, None),
    };
    Some(listed.into_iter().map(with_record).collect())
}

/// Lists a run's sheets after those of earlier runs that are still there.
pub fn add(out: &Path, sheets: &[SheetSummary]) -> Result<(), Error> {
    let folders: BTreeSet<&Path> = sheets.iter().map(|sheet| sheet.folder.as_path()).collect();
    let inputs: BTreeSet<PathBuf> = sheets.iter().filter_map(|sheet| sheet.input.canonicalize().ok()).collect();
    let is_left = |sheet: &SheetSummary| {
        !folders.contains(sheet.folder.as_path()) && out.join(&sheet.folder).join("report.json").exists()
    };
    // A file that has gained pages, or a namesake, has new folders.
    let is_replaced = |origin: &Origin| {
        ledger::Record::read(&origin.0)
            .and_then(|record| record.input(out).canonicalize().ok())
            .is_some_and(|input| inputs.contains(&input))
    };
    if !listed(out).is_some_and(|earlier| earlier.iter().any(is_left)) {
        return write(out, sheets);
    }
    let earlier =
        read(out).into_iter().flatten().filter(|own| is_left(&own.0) && !own.1.as_ref().is_some_and(is_replaced));
    write(out, &earlier.map(|own| own.0).chain(sheets.iter().cloned()).collect::<Vec<_>>())
}

pub fn write(out: &Path, sheets: &[SheetSummary]) -> Result<(), Error> {
    files::write(&out.join("summary.csv"), &table(sheets))?;
    files::write(&out.join("index.html"), page(out, sheets).as_bytes())
}
