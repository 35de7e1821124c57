//! Converts many files into one output folder.

mod inputs;
mod summary;

use crate::{Conversion, Error, Finding, Options, Status, convert};
use inputs::Input;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

/// What came of one sheet of a batch.
#[derive(Clone, Debug)]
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
}

/// A list of files to convert, each with its place in an output folder.
pub struct Batch {
    inputs: Vec<Input>,
    skipped: Vec<PathBuf>,
    out: PathBuf,
}

impl Batch {
    /// Lists the given files, and the drawings in the given folders and their subfolders.
    pub fn new(inputs: &[impl AsRef<Path>], out: impl AsRef<Path>) -> Self {
        let (inputs, skipped) = inputs::gather(&inputs.iter().map(AsRef::as_ref).collect::<Vec<_>>(), out.as_ref());
        Self { inputs, skipped, out: out.as_ref().into() }
    }

    /// The number of files to convert.
    pub fn file_count(&self) -> usize {
        self.inputs.len()
    }

    /// The files in the folders that are not drawings, by name or by content.
    pub fn skipped(&self) -> &[PathBuf] {
        &self.skipped
    }

    fn store(&self, input: &Input, folder: PathBuf, conversion: &Conversion) -> SheetSummary {
        let (status, findings) = match conversion.write(self.out.join(&folder)) {
            Ok(()) => (conversion.status(), conversion.findings().to_vec()),
            Err(error) => {
                (Status::Failed, vec![Finding { code: "unwritable".into(), message: error.to_string(), at: None }])
            }
        };
        SheetSummary { input: input.path.clone(), folder, status, findings }
    }

    fn convert_file(&self, input: &Input, options: &Options) -> Vec<SheetSummary> {
        let document = match input.open() {
            Ok(document) => document,
            Err(error) => return vec![self.store(input, input.folder(0, 1), &Conversion::unreadable(&error))],
        };
        let sheet = |index: usize| {
            let conversion = document
                .page(index)
                .map_or_else(|error| Conversion::unreadable(&error), |page| convert(&page, options));
            self.store(input, input.folder(index, document.page_count()), &conversion)
        };
        (0..document.page_count()).map(sheet).collect()
    }

    /// Converts every file, on all cores, and writes `summary.csv` and `index.html`.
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
                let sheets = self.convert_file(input, options);
                finished(&sheets);
                results.lock().unwrap_or_else(PoisonError::into_inner).push((number, sheets));
            }
        };
        // Plain threads: a rayon worker that waits for the text reader would start another sheet meanwhile.
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        std::thread::scope(|scope| (0..cores).for_each(|_| drop(scope.spawn(work))));
        let mut results = results.into_inner().unwrap_or_else(PoisonError::into_inner);
        results.sort_by_key(|(number, _)| *number);
        let sheets: Vec<SheetSummary> = results.into_iter().flat_map(|(_, sheets)| sheets).collect();
        summary::write(&self.out, &sheets)?;
        Ok(sheets)
    }
}
