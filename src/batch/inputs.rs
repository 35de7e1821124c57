//! Finds the files to convert, and gives each a result folder of its own.

use super::ledger;
use crate::input::is_drawing;
use crate::{Document, Error};
use std::collections::{BTreeMap, BTreeSet};
use std::io::Read;
use std::path::{Path, PathBuf};
use walkdir::{DirEntry, WalkDir};

const OUR_FILES: [&str; 3] = ["summary.csv", "index.html", ledger::FOLDER];

pub struct Input {
    pub path: PathBuf,
    /// Why a folder could not be listed.
    trouble: Option<String>,
    /// The result folder of a file with one page, and what the folders of a file with several start with.
    single: PathBuf,
    paged: PathBuf,
}

impl Input {
    pub fn open(&self) -> Result<Document, Error> {
        self.trouble
            .clone()
            .map_or_else(|| Document::open(&self.path), |cause| Err(Error::Read { path: self.path.clone(), cause }))
    }

    pub fn folder(&self, page: usize, pages: usize) -> PathBuf {
        if pages == 1 { self.single.clone() } else { suffixed(&self.paged, &format!("-p{}", page + 1)) }
    }
}

fn suffixed(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

/// Names that differ only in case clash on Windows and macOS.
fn key(path: &Path) -> String {
    path.to_string_lossy().to_lowercase()
}

/// Whether a folder holds a sheet's results. Other programs write reports too.
fn is_results(folder: &Path) -> bool {
    let (report, mut head) = (folder.join("report.json"), Vec::new());
    Some(report)
        .filter(|own| own.is_file())
        .and_then(|own| std::fs::File::open(own).ok()?.take(64).read_to_end(&mut head).ok());
    head.retain(|byte| !byte.is_ascii_whitespace());
    head.starts_with(b"{\"schema\":1,\"status\":") && folder.join("review.html").exists()
}

/// Each file with its name within the output folder, extension and all; and the files passed over.
fn list(roots: &[&Path], out: &Path) -> (Vec<Input>, Vec<PathBuf>) {
    let (mut inputs, mut skipped, out) = (Vec::new(), Vec::new(), out.canonicalize().ok());
    let is_wanted = |entry: &DirEntry| {
        let is_results = || entry.path().canonicalize().ok() == out || is_results(entry.path());
        entry.depth() == 0
            || !(entry.file_name().to_string_lossy().starts_with('.') || entry.file_type().is_dir() && is_results())
    };
    for root in roots {
        let mut add = |path: &Path, trouble: Option<String>| {
            let within = path.strip_prefix(root).ok().filter(|within| within.file_name().is_some());
            let name =
                within.map_or_else(|| PathBuf::from(path.file_name().unwrap_or("input".as_ref())), Path::to_path_buf);
            inputs.push(Input { path: path.into(), trouble, single: name.clone(), paged: name });
        };
        for entry in WalkDir::new(root).follow_links(true).sort_by_file_name().into_iter().filter_entry(is_wanted) {
            match entry {
                Ok(entry) if entry.file_type().is_dir() => {}
                Ok(entry) if entry.depth() == 0 || is_drawing(entry.path()) => add(entry.path(), None),
                Ok(entry) => skipped.push(entry.into_path()),
                // What a link back to a parent leads to is listed already.
                Err(error) => error
                    .io_error()
                    .into_iter()
                    .for_each(|cause| add(error.path().unwrap_or(root), Some(cause.to_string()))),
            }
        }
    }
    let mut seen = BTreeSet::new();
    inputs.retain(|input| seen.insert(std::path::absolute(&input.path).unwrap_or_else(|_| input.path.clone())));
    (inputs, skipped)
}

/// A sheet's folder is its file's stem. Stems that clash keep their extension, and whole names that clash get a number.
/// `is_anothers` says whether an earlier run gave a folder to some other file than the one named.
fn name_folders(inputs: &mut [Input], is_anothers: impl Fn(&Path, &Path) -> bool) {
    // A name such as "...png" has no stem that is safe as a folder.
    let stem = |name: &Path| {
        Some(name.with_extension(""))
            .filter(|stem| stem.file_name().is_some() && stem.parent() == name.parent())
            .unwrap_or(name.into())
    };
    let folders = inputs.iter().flat_map(|input| input.single.ancestors().skip(1).map(key));
    let mut taken: BTreeSet<String> = folders.chain(OUR_FILES.map(String::from)).collect();
    let mut stems: BTreeMap<String, usize> = BTreeMap::new();
    inputs.iter().for_each(|input| *stems.entry(key(&stem(&input.single))).or_default() += 1);
    for input in inputs.iter_mut() {
        let short = Some(stem(&input.single)).filter(|stem| stems[&key(stem)] == 1);
        let mut choices = short
            .into_iter()
            .chain([input.single.clone()])
            .chain((2..).map(|n| suffixed(&input.single, &format!("-{n}"))));
        input.single =
            choices.find(|choice| !is_anothers(choice, &input.path) && taken.insert(key(choice))).unwrap_or_default();
    }
    for input in inputs {
        let has_free_pages = |name: &PathBuf| {
            let prefix = key(name) + "-p";
            !taken
                .range(prefix.clone()..)
                .map_while(|other| other.strip_prefix(&prefix))
                .any(|rest| rest.parse::<usize>().is_ok())
        };
        let whole = Some(input.paged.clone()).filter(|whole| !taken.contains(&key(whole)));
        let mut choices = [input.single.clone()]
            .into_iter()
            .chain(whole)
            .chain((2..).map(|n| suffixed(&input.single, &format!("-pages{n}"))));
        input.paged = choices.find(has_free_pages).unwrap_or_default();
    }
}

pub fn gather(roots: &[&Path], out: &Path) -> (Vec<Input>, Vec<PathBuf>) {
    let (mut inputs, skipped) = list(roots, out);
    let is_anothers = |folder: &Path, input: &Path| {
        ledger::Record::read(&out.join(ledger::FOLDER).join(folder))
            .is_some_and(|record| record.is_of_another(input, out))
    };
    name_folders(&mut inputs, is_anothers);
    (inputs, skipped)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_sheets_share_a_folder() {
        let names = [
            "a.png",
            "b.png",
            "B.tif",
            "b.png",
            "c.tif",
            "c-p1.png",
            "sub.png",
            "sub/a.png",
            "index.html.png",
            "...png",
        ];
        let mut inputs =
            names.map(|name| Input { path: name.into(), trouble: None, single: name.into(), paged: name.into() });
        name_folders(&mut inputs, |_, _| false);
        let folders = inputs.each_ref().map(|input| input.folder(0, 1));
        assert_eq!(
            folders,
            ["a", "b.png", "B.tif", "b.png-2", "c", "c-p1", "sub.png", "sub/a", "index.html.png", "...png"]
                .map(PathBuf::from)
        );
        assert_eq!([inputs[0].folder(1, 2), inputs[4].folder(0, 2)], ["a-p2", "c.tif-p1"].map(PathBuf::from));
    }
}
