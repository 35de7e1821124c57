//! One file of a batch, from the look at its record to the writing of a new one.

use super::inputs::Input;
use super::ledger::{self, Record};
use super::sheet::{SheetSummary, store};
use crate::allowance::{self, Room};
use crate::corrections::Corrections;
use crate::export::files;
use crate::pipeline::corrected;
use crate::timing::Stopwatch;
use crate::{Conversion, Document, Error, Options};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

/// A file whose pages are to be converted, by any threads and in any order.
pub struct Job<'a> {
    input: &'a Input,
    out: &'a Path,
    options: &'a Options,
    document: Result<Document, Error>,
    /// The record that is to be written, if one can be, and the pages that have ended.
    progress: Mutex<(Option<Record>, BTreeMap<usize, SheetSummary>)>,
}

pub enum Opened<'a> {
    /// The results of an earlier run, which still stand.
    Standing(Vec<SheetSummary>),
    Due(Box<Job<'a>>),
}

fn record_path(input: &Input, out: &Path) -> PathBuf {
    out.join(ledger::FOLDER).join(input.folder(0, 1))
}

fn write(record: Option<Record>, sheets: &[SheetSummary], input: &Input, out: &Path) {
    if let Some(mut record) = record {
        sheets.iter().for_each(|sheet| record.add(sheet, out));
        // Without its record a file is only converted again.
        record.write(&record_path(input, out)).ok();
    }
}

impl<'a> Job<'a> {
    pub fn open(input: &'a Input, out: &'a Path, options: &'a Options, is_forced: bool) -> Opened<'a> {
        let path = record_path(input, out);
        let (old, fresh) = (Record::read(&path).filter(|_| !is_forced), Record::new(&input.path, out, options));
        let pair = old.as_ref().zip(fresh.as_ref());
        if let Some(sheets) = pair.and_then(|(old, fresh)| old.standing_for(fresh, out)) {
            let here = |sheet: SheetSummary| SheetSummary { input: input.path.clone(), is_unchanged: true, ..sheet };
            let sheets: Vec<SheetSummary> = sheets.into_iter().map(here).collect();
            let has_moved = pair.is_some_and(|(old, fresh)| old.has_moved(fresh));
            write(fresh.filter(|_| has_moved), &sheets, input, out);
            return Opened::Standing(sheets);
        }
        let is_forgotten = files::remove(&path).is_ok();
        let progress = Mutex::new((fresh.filter(|_| is_forgotten), BTreeMap::new()));
        Opened::Due(Box::new(Self { input, out, options, document: input.open(), progress }))
    }

    /// A file that cannot be opened has one result, which says why.
    pub fn page_count(&self) -> usize {
        self.document.as_ref().map_or(1, Document::page_count)
    }

    fn sheet(&self, index: usize) -> SheetSummary {
        let (mut watch, folder) = (Stopwatch::start(), self.input.folder(index, self.page_count()));
        let conversion = match watch.lap("input", self.document.as_ref().map(|document| document.page(index))) {
            Ok(Ok(page)) => {
                let corrections = Corrections::of(&self.out.join(&folder)).with_form(self.out, &folder);
                corrected(&page, self.options, corrections, &mut None, &mut watch)
            }
            Ok(Err(error)) => Conversion::unreadable(&error),
            Err(error) => Conversion::unreadable(error),
        };
        store(self.out, self.input.path.clone(), folder, &conversion, watch)
    }

    /// Converts a page. If it is the last to end, this gives the whole file's sheets.
    pub fn convert(&self, index: usize, room: &Arc<Room>) -> Option<Vec<SheetSummary>> {
        let memory = self.document.as_ref().map_or(0, |document| document.memory(index));
        let sheet = allowance::in_room(room, memory, || self.sheet(index));
        let (record, ended) = &mut *self.progress.lock().unwrap_or_else(PoisonError::into_inner);
        ended.insert(index, sheet);
        (ended.len() == self.page_count()).then(|| {
            let sheets: Vec<SheetSummary> = std::mem::take(ended).into_values().collect();
            let is_written = sheets.iter().all(|sheet| !sheet.files.is_empty());
            write(record.take().filter(|_| is_written), &sheets, self.input, self.out);
            sheets
        })
    }
}
