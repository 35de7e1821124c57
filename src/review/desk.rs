//! The sheets of an output folder, as a reviewer works through them.

use super::bench::{Bench, Job};
use super::{archive, uploads};
use crate::batch::ledger::{Origin, Record};
use crate::batch::{self, summary};
use crate::corrections::form::{self, Form};
use crate::corrections::{self, Corrections};
use crate::export::files;
use crate::timing::Stopwatch;
use crate::{Batch, Error, Options, SheetSummary, Status};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// The sheets in the summary's order, each with its record unless its file could not be read at all.
struct List {
    sheets: Vec<SheetSummary>,
    origins: Vec<Option<Origin>>,
}

pub struct Desk {
    out: PathBuf,
    list: Mutex<List>,
    /// Held while a sheet is rebuilt, so that corrections are applied in the order in which they are saved.
    bench: Mutex<Bench>,
    /// Held while an upload is named and converted.
    tray: Mutex<()>,
}

fn held<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl List {
    fn read(out: &Path) -> Option<Self> {
        let (sheets, origins) = summary::read(out)?.into_iter().unzip();
        Some(Self { sheets, origins })
    }

    fn position(&self, folder: &Path) -> Option<usize> {
        self.sheets.iter().position(|sheet| sheet.folder == folder)
    }
}

impl Desk {
    pub fn open(out: &Path) -> Result<Self, Error> {
        let unwritable = |source| Error::Write { path: out.into(), source };
        let real = std::fs::create_dir_all(out).and_then(|()| out.canonicalize()).map_err(unwritable)?;
        if real.read_dir().map_err(unwritable)?.next().is_none() {
            summary::write(&real, &[])?;
        }
        let cause = "it is not empty, and has no summary.csv; run convert first, without --shard".into();
        let list = List::read(&real).ok_or(Error::Request { path: out.into(), cause })?;
        Ok(Self { out: real, list: Mutex::new(list), bench: Mutex::default(), tray: Mutex::default() })
    }

    /// Where a path within the folder leads, unless a link takes it outside.
    pub fn inside(&self, path: &Path) -> Option<PathBuf> {
        self.out.join(path).canonicalize().ok().filter(|real| real.starts_with(&self.out))
    }

    pub fn has_sheet(&self, folder: &Path) -> bool {
        held(&self.list).position(folder).is_some() && self.inside(folder).is_some()
    }

    /// The list of sheets. The one on the disk may be an earlier release's, which takes no uploads.
    pub fn index(&self) -> String {
        summary::page(&self.out, &held(&self.list).sheets)
    }

    /// The address of the next sheet that is doubtful and undecided, or else of the list.
    pub fn after(&self, folder: &Path) -> String {
        let list = held(&self.list);
        let (before, after) = list.sheets.split_at(list.position(folder).unwrap_or(0));
        let next =
            after.iter().skip(1).chain(before).find(|own| own.status != Status::Verified && own.ruling.is_none());
        next.map_or("/".into(), |next| format!("/{}review.html", summary::link(&next.folder)))
    }

    /// The results of the sheets that have been accepted, as a ZIP file.
    pub fn accepted(&self) -> std::io::Result<Vec<u8>> {
        let folders: Vec<PathBuf> = held(&self.list)
            .sheets
            .iter()
            .filter(|own| own.is_accepted() == Some(true))
            .map(|own| own.folder.clone())
            .collect();
        archive::of(&folders, |path| self.inside(path))
    }

    /// Keeps a file, converts it, and adds its sheets to the list.
    pub fn upload(&self, name: &str, content: &[u8]) -> Result<(), Error> {
        let _tray = held(&self.tray);
        let input = uploads::keep(&self.out, name, content)?;
        let sheets = Batch::new(&[input], &self.out).shard(0, NonZeroUsize::MIN).run(&Options::default(), |_| ())?;
        let mut list = held(&self.list);
        summary::add(&self.out, &sheets)?;
        List::read(&self.out).into_iter().for_each(|own| *list = own);
        Ok(())
    }

    fn job(&self, folder: &Path) -> Option<(Job, Record, Origin)> {
        let origin = {
            let list = held(&self.list);
            list.origins[list.position(folder)?].clone()?
        };
        let record = Record::read(&origin.0)?;
        Some((Job::new(record.input(&self.out), origin.1, record.options.clone()), record, origin))
    }

    /// Traces a sheet that a reviewer has opened, unless another is being rebuilt.
    pub fn prepare(&self, folder: &Path) {
        if let (Ok(mut bench), Some((job, ..))) = (self.bench.try_lock(), self.job(folder)) {
            bench.prepare(&job);
        }
    }

    /// Saves a sheet's corrections, and converts it again with them.
    pub fn correct(&self, folder: &Path, body: &[u8]) -> Result<(), String> {
        let (mut bench, real) = (held(&self.bench), self.out.join(folder));
        let corrections = Corrections::parse(body).map_err(|cause| format!("Not saved: {cause}"))?;
        if let Some(fault) = Corrections::of(&real).fault {
            return Err(format!(
                "Not saved: the sheet's corrections.json cannot be read, and would be lost. Mend or move it: {fault}"
            ));
        }
        files::write(&real.join(corrections::FILE), corrections.json().as_bytes())
            .map_err(|error| format!("Not saved: {error}"))?;
        files::sync_names(&real);
        self.rebuild(folder, corrections, &mut bench)
    }

    /// Adds changes to the form that a sheet follows, or takes them from it. A new form lies beside the sheet's folder.
    pub fn amend_form(&self, folder: &Path, body: &[u8], is_added: bool) -> Result<(), String> {
        let (_bench, unsaved) = (held(&self.bench), |cause: String| format!("Not saved for the folder: {cause}"));
        let file = Form::nearest(&self.out, folder).unwrap_or(self.out.join(folder).with_file_name(form::FILE));
        let lost = |fault: String| unsaved(format!("form.json cannot be read, and would be lost. Mend it: {fault}"));
        let (mut form, changes) = (Form::read(&file).map_err(lost)?, Form::parse(body).map_err(unsaved)?);
        if is_added {
            form.add(changes).map_err(unsaved)?;
        } else {
            form.remove(&changes);
        }
        files::write(&file, form.json().as_bytes()).map_err(|error| unsaved(error.to_string()))?;
        file.parent().into_iter().for_each(files::sync_names);
        Ok(())
    }

    /// Converts a sheet again if its form has changed. One that cannot be converted is left as it was.
    pub fn catch_up(&self, folder: &Path) {
        let is_behind = |(_, record, origin): (Job, Record, Origin)| record.is_behind(origin.1, &self.out);
        if Form::nearest(&self.out, folder).is_some() && self.job(folder).is_some_and(is_behind) {
            let mut bench = held(&self.bench);
            self.rebuild(folder, Corrections::of(&self.out.join(folder)), &mut bench).ok();
        }
    }

    fn rebuild(&self, folder: &Path, corrections: Corrections, bench: &mut Bench) -> Result<(), String> {
        let (mut watch, corrections) = (Stopwatch::start(), corrections.with_form(&self.out, folder));
        let unbuilt = |cause: String| format!("Saved, but not rebuilt: {cause}");
        let (job, mut record, (path, page)) =
            self.job(folder).ok_or_else(|| unbuilt("run convert on its file again".into()))?;
        let conversion = bench.convert(&job, corrections, &mut watch).map_err(|error| unbuilt(error.to_string()))?;
        let mut list = held(&self.list);
        let sheet = list.position(folder).ok_or_else(|| unbuilt("it is no longer listed".into()))?;
        let new = batch::store(&self.out, list.sheets[sheet].input.clone(), folder.into(), &conversion, watch);
        list.sheets[sheet] = new.clone();
        if let Some(finding) = new.findings.iter().find(|finding| finding.code == batch::UNWRITABLE) {
            return Err(unbuilt(finding.message.clone()));
        }
        record.replace(page, &new, &self.out);
        record.write(&path).and_then(|()| summary::write(&self.out, &list.sheets)).map_err(|error| error.to_string())
    }
}
