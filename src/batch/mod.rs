//! Converts many files into one output folder.

mod inputs;
mod job;
pub(crate) mod ledger;
mod queue;
mod sheet;
pub(crate) mod summary;

pub use sheet::SheetSummary;
pub(crate) use sheet::{UNWRITABLE, store};

use crate::allowance::Room;
use crate::export::files;
use crate::{Error, Options, cores};
use inputs::Input;
use job::{Job, Opened};
use queue::Queue;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

/// Bytes: three A0 sheets at 400 dpi, or thirty A3 sheets.
const USUAL_MEMORY: u64 = 4 << 30;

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

    /// Uses so many cores, rather than all of them. Each takes a page at a time, and helps the others when none is left.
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

    /// Converts every file that has changed since the last run, and adds them to `summary.csv` and `index.html`.
    /// `finished` is called with the sheets of each file as it ends. A bad file fails alone:
    /// the only error is an output folder that cannot be written.
    pub fn run(
        &self,
        options: &Options,
        finished: impl Fn(&[SheetSummary]) + Sync,
    ) -> Result<Vec<SheetSummary>, Error> {
        std::fs::create_dir_all(&self.out).map_err(|source| Error::Write { path: self.out.clone(), source })?;
        let (queue, results) = (Queue::new(self.inputs.len()), Mutex::new(Vec::new()));
        let close = |number: usize, sheets: Vec<SheetSummary>| {
            finished(&sheets);
            results.lock().unwrap_or_else(PoisonError::into_inner).push((number, sheets));
        };
        let open = |number: usize| match Job::open(&self.inputs[number], &self.out, options, self.is_forced) {
            Opened::Standing(sheets) => {
                close(number, sheets);
                None
            }
            Opened::Due(job) => Some((job.page_count(), (number, job))),
        };
        cores::on_each(self.jobs, || {
            while let Some((file, page)) = queue.next(open) {
                let (number, job) = &*file;
                job.convert(page, &self.room).into_iter().for_each(|sheets| close(*number, sheets));
            }
        });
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
