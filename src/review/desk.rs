//! The sheets of an output folder, as a reviewer works through them.

use crate::batch::{self, ledger, summary};
use crate::corrections::{self, Corrections};
use crate::export::files;
use crate::timing::Stopwatch;
use crate::{Document, Error, SheetSummary, Status};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

pub struct Desk {
    out: PathBuf,
    /// In the summary's order.
    sheets: Mutex<Vec<SheetSummary>>,
    /// For each, the record of its file and its page in that, unless the file could not be read at all.
    origins: Vec<Option<(PathBuf, usize)>>,
    /// Held while a sheet is rebuilt, so that corrections are applied in the order in which they are saved.
    pen: Mutex<()>,
}

impl Desk {
    pub fn open(out: &Path) -> Result<Self, Error> {
        let refusal = || Error::Request {
            path: out.into(),
            cause: "it has no summary.csv; run convert first, without --shard".into(),
        };
        let out = out.canonicalize().map_err(|_| refusal())?;
        let (sheets, origins) = summary::read(&out).ok_or_else(refusal)?.into_iter().unzip();
        Ok(Self { out, sheets: Mutex::new(sheets), origins, pen: Mutex::new(()) })
    }

    fn sheets(&self) -> MutexGuard<'_, Vec<SheetSummary>> {
        self.sheets.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Where a path within the folder leads, unless a link takes it outside.
    pub fn inside(&self, path: &Path) -> Option<PathBuf> {
        self.out.join(path).canonicalize().ok().filter(|real| real.starts_with(&self.out))
    }

    pub fn sheet(&self, folder: &Path) -> Option<usize> {
        self.sheets().iter().position(|sheet| sheet.folder == folder && self.inside(folder).is_some())
    }

    /// The address of the next sheet that is doubtful and undecided, or else of the list.
    pub fn after(&self, sheet: usize) -> String {
        let sheets = self.sheets();
        let mut others = sheets[sheet + 1..].iter().chain(&sheets[..sheet]);
        let next = others.find(|own| own.status != Status::Verified && own.ruling.is_none());
        next.map_or("/".into(), |next| format!("/{}review.html", summary::link(&next.folder)))
    }

    /// Saves a sheet's corrections, and converts it again with them.
    pub fn correct(&self, sheet: usize, body: &[u8]) -> Result<(), String> {
        let _pen = self.pen.lock();
        let (mut watch, old) = (Stopwatch::start(), self.sheets()[sheet].clone());
        let (corrections, folder) =
            (Corrections::parse(body).map_err(|cause| format!("Not saved: {cause}"))?, self.out.join(&old.folder));
        if let Some(fault) = Corrections::of(&folder).fault {
            return Err(format!(
                "Not saved: the sheet's corrections.json cannot be read, and would be lost. Mend or move it: {fault}"
            ));
        }
        files::write(&folder.join(corrections::FILE), corrections.json().as_bytes())
            .map_err(|error| format!("Not saved: {error}"))?;
        files::sync_names(&folder);
        let unbuilt = |cause: String| format!("Saved, but not rebuilt: {cause}");
        let origin =
            self.origins[sheet].as_ref().and_then(|(path, page)| Some((ledger::Record::read(path)?, path, *page)));
        let (mut record, path, page) = origin.ok_or_else(|| unbuilt("run convert on its file again".into()))?;
        let scan = Document::open(record.input(&self.out))
            .and_then(|document| document.page(page))
            .map_err(|error| unbuilt(error.to_string()))?;
        let conversion = crate::pipeline::corrected(&scan, &record.options, corrections, &mut watch);
        let new = batch::store(&self.out, old.input, old.folder, &conversion, watch);
        self.sheets()[sheet] = new.clone();
        if let Some(finding) = new.findings.iter().find(|finding| finding.code == batch::UNWRITABLE) {
            return Err(unbuilt(finding.message.clone()));
        }
        record.replace(page, &new, &self.out);
        let sheets = self.sheets().clone();
        record.write(path).and_then(|()| summary::write(&self.out, &sheets)).map_err(|error| error.to_string())
    }
}
