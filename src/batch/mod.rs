//! Converts many files into one output folder.

mod inputs;
pub(crate) mod ledger;
pub(crate) mod summary;

use crate::allowance::{self, Room};
use crate::corrections::{Corrections, Ruling};
use crate::export::files;
use crate::fair::Fidelity;
use crate::pipeline::corrected;
use crate::timing::Stopwatch;
use crate::{Conversion, Error, Finding, Options, Status};
use inputs::Input;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

/// Bytes: three A0 sheets at 400 dpi, or thirty A3 sheets.
const USUAL_MEMORY: u64 = 4 << 30;
pub(crate) const UNWRITABLE: &str = "unwritable";

/// What came of one sheet of a batch.
#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct SheetSummary {
    /// The file that the sheet came from.
    pub input: PathBuf,
    /// The sheet's result folder, within the output folder.
    pub folder: PathBuf,
    /// How far the result can be trusted.
    pub status: Status,
    /// What a person should check.
    pub findings: Vec<Finding>,
    /// The drawing number in the title block.
    pub number: Option<String>,
    /// The title in the title block.
    pub title: Option<String>,
    /// How long it took to convert.
    pub seconds: f64,
    /// The same by stage, if it was converted in this run. The stages' names may change between releases.
    #[serde(skip)]
    pub stages: Vec<(&'static str, Duration)>,
    /// Whether an earlier run made the result, from the same input and options.
    #[serde(skip)]
    pub is_unchanged: bool,
    /// The options that could not take effect on it, each with the reason.
    #[serde(default)]
    pub options_unused: Vec<String>,
    pub(crate) ruling: Option<Ruling>,
    #[serde(default)]
    pub(crate) fidelity: Option<Fidelity>,
    /// The files in its folder, with their lengths.
    #[serde(default)]
    pub(crate) files: Vec<(String, u64)>,
}

impl SheetSummary {
    /// Whether a reviewer accepted the result or rejected it. `None` until one has decided.
    pub fn is_accepted(&self) -> Option<bool> {
        self.ruling.map(|ruling| ruling == Ruling::Accepted)
    }
}

/// A list of files to convert, each with its place in an output folder.
///
/// ```
/// use scan2solid::{Batch, Options, Status};
///
/// let out = tempfile::tempdir().unwrap();
/// let sheets = Batch::new(&["scans/bearing.dxf"], &out).run(&Options::default(), |_finished| ())?;
/// assert_eq!(sheets[0].status, Status::Verified);
/// assert!(out.path().join("bearing/model.step").exists());
/// # Ok::<(), scan2solid::Error>(())
/// ```
pub struct Batch {
    inputs: Vec<Input>,
    skipped: Vec<PathBuf>,
    out: PathBuf,
    jobs: Option<NonZeroUsize>,
    room: Arc<Room>,
    is_forced: bool,
    is_shard: bool,
}

/// Writes a sheet's result folder. `watch` was started with its conversion.
pub(crate) fn store(
    out: &Path,
    input: PathBuf,
    folder: PathBuf,
    conversion: &Conversion,
    mut watch: Stopwatch,
) -> SheetSummary {
    let (status, findings, files) = match conversion.write_listed(&out.join(&folder)) {
        Ok(files) => (conversion.status(), conversion.findings().to_vec(), files),
        Err(error) => (Status::Failed, vec![Finding::new(UNWRITABLE, error.to_string(), None)], Vec::new()),
    };
    let ((number, title), stages) = (watch.lap("export", conversion.number_and_title()), watch.laps());
    SheetSummary {
        input,
        folder,
        status,
        findings,
        number,
        title,
        seconds: stages.iter().map(|stage| stage.1.as_secs_f64()).sum(),
        stages,
        is_unchanged: false,
        options_unused: conversion.options_unused(),
        ruling: conversion.ruling(),
        fidelity: conversion.fidelity(),
        files,
    }
}

impl Batch {
    /// Lists the given files, and the drawings in the given folders and their subfolders.
    pub fn new(inputs: &[impl AsRef<Path>], out: impl AsRef<Path>) -> Self {
        let (inputs, skipped) = inputs::gather(&inputs.iter().map(AsRef::as_ref).collect::<Vec<_>>(), out.as_ref());
        Self {
            inputs,
            skipped,
            out: out.as_ref().into(),
            jobs: None,
            room: Room::new(USUAL_MEMORY),
            is_forced: false,
            is_shard: false,
        }
    }

    /// Converts so many files at once, rather than one for each core.
    pub fn jobs(self, jobs: NonZeroUsize) -> Self {
        Self { jobs: Some(jobs), ..self }
    }

    /// Works on no more pages at once than need about so many bytes together with their searches, rather than 4 GiB. A larger one runs alone.
    pub fn memory(self, bytes: u64) -> Self {
        Self { room: Room::new(bytes), ..self }
    }

    /// Converts the unchanged files as well.
    pub fn forced(self) -> Self {
        Self { is_forced: true, ..self }
    }

    /// Keeps every `count`th file from the one at `index`, which counts from 0, and leaves the summary to a later whole run.
    pub fn shard(self, index: usize, count: NonZeroUsize) -> Self {
        Self { inputs: self.inputs.into_iter().skip(index).step_by(count.get()).collect(), is_shard: true, ..self }
    }

    /// The number of files to convert.
    pub fn file_count(&self) -> usize {
        self.inputs.len()
    }

    /// The files in the folders that are not drawings, by name or by content.
    pub fn skipped(&self) -> &[PathBuf] {
        &self.skipped
    }

    fn convert_file(&self, input: &Input, options: &Options) -> Vec<SheetSummary> {
        let document = input.open();
        let count = document.as_ref().map_or(1, crate::Document::page_count);
        let sheet = |index: usize| {
            let (mut watch, folder) = (Stopwatch::start(), input.folder(index, count));
            let conversion = match watch.lap("input", document.as_ref().map(|document| document.page(index))) {
                Ok(Ok(page)) => {
                    corrected(&page, options, Corrections::of(&self.out.join(&folder)), &mut None, &mut watch)
                }
                Ok(Err(error)) => Conversion::unreadable(&error),
                Err(error) => Conversion::unreadable(error),
            };
            store(&self.out, input.path.clone(), folder, &conversion, watch)
        };
        let memory = |index: usize| document.as_ref().map_or(0, |document| document.memory(index));
        (0..count).map(|index| allowance::in_room(&self.room, memory(index), || sheet(index))).collect()
    }

    /// The file's results from an earlier run if they still stand, or else fresh ones.
    fn bring_up_to_date(&self, input: &Input, options: &Options) -> Vec<SheetSummary> {
        let path = self.out.join(ledger::FOLDER).join(input.folder(0, 1));
        let (old, fresh) = (
            ledger::Record::read(&path).filter(|_| !self.is_forced),
            ledger::Record::new(&input.path, &self.out, options),
        );
        let pair = old.as_ref().zip(fresh.as_ref());
        let (sheets, is_to_record) = match pair.and_then(|(old, fresh)| old.standing_for(fresh, &self.out)) {
            Some(sheets) => {
                let here =
                    |sheet: SheetSummary| SheetSummary { input: input.path.clone(), is_unchanged: true, ..sheet };
                (sheets.into_iter().map(here).collect(), pair.is_some_and(|(old, fresh)| old.has_moved(fresh)))
            }
            None => {
                let (is_forgotten, sheets) = (files::remove(&path).is_ok(), self.convert_file(input, options));
                let is_written = sheets.iter().all(|sheet| !sheet.files.is_empty());
                (sheets, is_forgotten && is_written)
            }
        };
        if let Some(mut record) = fresh.filter(|_| is_to_record) {
            sheets.iter().for_each(|sheet| record.add(sheet, &self.out));
            // Without its record a file is only converted again.
            record.write(&path).ok();
        }
        sheets
    }

    /// Converts every file that has changed since the last run, and adds them to `summary.csv` and `index.html`.
    /// `finished` is called with the sheets of each file as it ends. A bad file fails alone:
    /// the only error is an output folder that cannot be written.
    pub fn run(
        &self,
        options: &Options,
        finished: impl Fn(&[SheetSummary]) + Sync,
    ) -> Result<Vec<SheetSummary>, Error> {
        std::fs::create_dir_all(&self.out).map_err(|source| Error::Write { path: self.out.clone(), source })?;
        let (next, results) = (AtomicUsize::new(0), Mutex::new(Vec::new()));
        let work = || {
            let numbers = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
            for (number, input) in numbers.map_while(|number| Some((number, self.inputs.get(number)?))) {
                let sheets = self.bring_up_to_date(input, options);
                finished(&sheets);
                results.lock().unwrap_or_else(PoisonError::into_inner).push((number, sheets));
            }
        };
        // Plain threads: a rayon worker that waits for the text reader would start another sheet meanwhile.
        let cores =
            self.jobs.or(std::thread::available_parallelism().ok()).map_or(1, usize::from).min(self.inputs.len());
        std::thread::scope(|scope| (0..cores).for_each(|_| drop(scope.spawn(work))));
        let mut results = results.into_inner().unwrap_or_else(PoisonError::into_inner);
        results.sort_by_key(|(number, _)| *number);
        let sheets: Vec<SheetSummary> = results.into_iter().flat_map(|(_, sheets)| sheets).collect();
        if !self.is_shard {
            ledger::tidy(&self.out);
            files::remove_drafts(&self.out);
            summary::add(&self.out, &sheets)?;
        }
        Ok(sheets)
    }
}
