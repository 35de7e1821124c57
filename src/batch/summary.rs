//! `summary.csv` and `index.html`: a row for every sheet.

use super::SheetSummary;
use crate::corrections::Ruling;
use crate::export::files;
use crate::{Error, Finding, Status, pages};
use serde_json::{Value, json};
use std::path::Path;

/// A spreadsheet would run a cell that starts like a formula.
fn inert(cell: &str) -> String {
    format!("{}{cell}", if cell.starts_with(['=', '+', '-', '@', '\t', '\r']) { "'" } else { "" })
}

fn ruling(sheet: &SheetSummary) -> &'static str {
    match sheet.ruling {
        Some(Ruling::Accepted) => "accepted",
        Some(Ruling::Rejected) => "rejected",
        None => "",
    }
}

fn table(sheets: &[SheetSummary]) -> std::io::Result<Vec<u8>> {
    let mut csv = csv::Writer::from_writer(Vec::new());
    csv.write_record(["input", "folder", "status", "findings", "message", "number", "title", "reviewer", "seconds"])?;
    for sheet in sheets {
        let mut codes: Vec<&str> = sheet.findings.iter().map(|finding| finding.code.as_str()).collect();
        codes.dedup();
        let message = sheet.findings.first().map(|finding| finding.message.clone()).unwrap_or_default();
        let row = [
            sheet.input.display().to_string(),
            sheet.folder.display().to_string(),
            sheet.status.to_string(),
            codes.join(" "),
            message,
            sheet.number.clone().unwrap_or_default(),
            sheet.title.clone().unwrap_or_default(),
            ruling(sheet).into(),
            format!("{:.1}", sheet.seconds),
        ];
        csv.write_record(row.iter().map(|cell| inert(cell)))?;
    }
    csv.into_inner().map_err(|error| error.into_error())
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
    let mut files = vec!["model.step", "model.stl", "drawing.dxf", "drawing.svg", "report.json"];
    files.retain(|file| out.join(&sheet.folder).join(file).exists());
    json!({
        "name": sheet.folder.to_string_lossy(),
        "link": link(&sheet.folder),
        "status": sheet.status,
        "ruling": ruling(sheet),
        "number": sheet.number.as_deref().unwrap_or_default(),
        "title": sheet.title.as_deref().unwrap_or_default(),
        "findings": sheet.findings.len(),
        "message": sheet.findings.first().map_or("", |finding| &finding.message),
        "seconds": sheet.seconds,
        "files": files,
    })
}

fn page(out: &Path, sheets: &[SheetSummary]) -> String {
    let doubtful_first = [Status::Failed, Status::Review, Status::Verified]
        .into_iter()
        .flat_map(|status| sheets.iter().filter(move |sheet| sheet.status == status));
    pages::index(&doubtful_first.map(|sheet| row(out, sheet)).collect::<Vec<Value>>())
}

/// The sheets that `summary.csv` lists, each with its first finding only.
pub fn read(out: &Path) -> Option<Vec<SheetSummary>> {
    let sheet = |row: csv::StringRecord| {
        let cell = |i: usize| {
            let cell = row.get(i).unwrap_or_default();
            cell.strip_prefix('\'').filter(|bare| inert(bare) == cell).unwrap_or(cell)
        };
        let finding = Finding { code: cell(3).into(), message: cell(4).into(), at: None };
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
            ruling: None,
        })
    };
    csv::Reader::from_path(out.join("summary.csv")).ok()?.into_records().map(|row| sheet(row.ok()?)).collect()
}

pub fn write(out: &Path, sheets: &[SheetSummary]) -> Result<(), Error> {
    let path = out.join("summary.csv");
    files::write(&path, &table(sheets).map_err(|source| Error::Write { path: path.clone(), source })?)?;
    files::write(&out.join("index.html"), page(out, sheets).as_bytes())
}
