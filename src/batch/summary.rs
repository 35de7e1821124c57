//! `summary.csv` and `index.html`: a row for every sheet.

use super::SheetSummary;
use crate::export::files;
use crate::{Error, Status};
use quick_xml::escape::escape;
use std::path::Path;

/// A spreadsheet would run a cell that starts like a formula.
fn inert(cell: &str) -> String {
    format!("{}{cell}", if cell.starts_with(['=', '+', '-', '@', '\t', '\r']) { "'" } else { "" })
}

fn table(sheets: &[SheetSummary]) -> std::io::Result<Vec<u8>> {
    let mut csv = csv::Writer::from_writer(Vec::new());
    csv.write_record(["input", "folder", "status", "findings", "message"])?;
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
        ];
        csv.write_record(row.iter().map(|cell| inert(cell)))?;
    }
    csv.into_inner().map_err(|error| error.into_error())
}

fn link(folder: &Path) -> String {
    let encode = |byte: &u8| {
        if byte.is_ascii_alphanumeric() || b"-_.".contains(byte) {
            char::from(*byte).to_string()
        } else {
            format!("%{byte:02X}")
        }
    };
    folder.iter().map(|name| name.as_encoded_bytes().iter().map(encode).collect::<String>() + "/").collect()
}

fn row(out: &Path, sheet: &SheetSummary) -> String {
    let present = ["model.step", "model.stl", "drawing.dxf", "drawing.svg", "report.json"]
        .into_iter()
        .filter(|file| out.join(&sheet.folder).join(file).exists());
    let links: Vec<String> =
        present.map(|file| format!("<a href=\"{}{file}\">{file}</a>", link(&sheet.folder))).collect();
    let mut messages: Vec<String> =
        sheet.findings.iter().map(|finding| escape(finding.message.as_str()).into()).collect();
    messages.dedup();
    let [input, folder] = [&sheet.input, &sheet.folder].map(|path| escape(path.to_string_lossy()));
    format!(
        "<tr><td title=\"{input}\">{folder}<td class=\"{0}\">{0}<td>{1}<td>{2}\n",
        sheet.status,
        messages.join("<br>"),
        links.join(" ")
    )
}

fn page(out: &Path, sheets: &[SheetSummary]) -> String {
    let doubtful_first = [Status::Failed, Status::Review, Status::Verified]
        .into_iter()
        .flat_map(|status| sheets.iter().filter(move |sheet| sheet.status == status));
    include_str!("index.html")
        .replace("<!--rows-->\n", &doubtful_first.map(|sheet| row(out, sheet)).collect::<String>())
}

pub fn write(out: &Path, sheets: &[SheetSummary]) -> Result<(), Error> {
    let path = out.join("summary.csv");
    files::write(&path, &table(sheets).map_err(|source| Error::Write { path: path.clone(), source })?)?;
    files::write(&out.join("index.html"), page(out, sheets).as_bytes())
}
