//! What earlier runs finished, and from what, so that a rerun can pass over it and a reviewer can rebuild it.
//! Each input has a small file of its own, which lets many processes share one output folder.

use super::SheetSummary;
use crate::corrections::Corrections;
use crate::export::files;
use crate::{Error, Options, corrections};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::io::Read;
use std::path::{Path, PathBuf};

pub const FOLDER: &str = ".finished";

/// A file's length and checksum.
type Fingerprint = (usize, u32);

/// The path of a sheet's record, and its page.
pub type Origin = (PathBuf, usize);

#[derive(Serialize, Deserialize)]
pub struct Record {
    /// The release, and its build.
    version: String,
    /// From the root, so that it is found from any working folder.
    input: PathBuf,
    /// From the output folder, so that it is found when the two have moved together.
    #[serde(default)]
    from_out: Option<PathBuf>,
    content: Fingerprint,
    pub options: Options,
    /// By page, each with the corrections that it was made with.
    sheets: Vec<(SheetSummary, Option<Fingerprint>)>,
}

fn fingerprint(path: &Path) -> Option<Fingerprint> {
    let mut file = std::fs::File::open(Some(path).filter(|path| path.is_file())?).ok()?;
    let (mut sum, mut length, mut buffer) = (crc32fast::Hasher::new(), 0, vec![0; 1 << 16]);
    while let count @ 1.. = file.read(&mut buffer).ok()? {
        sum.update(&buffer[..count]);
        length += count;
    }
    Some((length, sum.finalize()))
}

/// One fingerprint for a sheet's corrections and the form that it follows.
fn corrections_of(sheet: &SheetSummary, out: &Path) -> Option<Fingerprint> {
    let folder = out.join(&sheet.folder);
    let form = Corrections::of(&folder).form_file(out, &sheet.folder);
    let prints = [folder.join(corrections::FILE)].into_iter().chain(form).filter_map(|file| fingerprint(&file));
    prints.reduce(|own, form| (own.0 + form.0, own.1 ^ form.1))
}

/// The way from a folder to a file.
fn way(from: &Path, to: &Path) -> Option<PathBuf> {
    let (from, to) = (from.canonicalize().ok()?, to.canonicalize().ok()?);
    let (ups, shared) = from.ancestors().enumerate().find(|(_, own)| to.starts_with(own))?;
    Some(std::iter::repeat_n("..", ups).collect::<PathBuf>().join(to.strip_prefix(shared).ok()?))
}

impl Record {
    /// For a conversion that is about to be made. `None` if the input cannot be read.
    pub fn new(input: &Path, out: &Path, options: &Options) -> Option<Self> {
        Some(Self {
            version: concat!(env!("CARGO_PKG_VERSION"), "+", env!("SCAN2SOLID_BUILD")).into(),
            input: std::path::absolute(input).ok()?,
            from_out: way(out, input),
            content: fingerprint(input)?,
            options: options.clone(),
            sheets: Vec::new(),
        })
    }

    pub fn read(path: &Path) -> Option<Self> {
        serde_json::from_slice(&std::fs::read(path).ok()?).ok()
    }

    /// Writes nothing for a name that JSON cannot hold. Without its record a file is only converted again.
    pub fn write(&self, path: &Path) -> Result<(), Error> {
        serde_json::to_vec(self).map_or(Ok(()), |bytes| files::write(path, &bytes))
    }

    pub fn add(&mut self, sheet: &SheetSummary, out: &Path) {
        self.sheets.push((sheet.clone(), corrections_of(sheet, out)));
    }

    pub fn replace(&mut self, page: usize, sheet: &SheetSummary, out: &Path) {
        self.sheets.get_mut(page).into_iter().for_each(|own| *own = (sheet.clone(), corrections_of(sheet, out)));
    }

    /// Whether a page's corrections, or its folder's form, have changed since it was converted.
    pub fn is_behind(&self, page: usize, out: &Path) -> bool {
        self.sheets.get(page).is_some_and(|(sheet, corrections)| *corrections != corrections_of(sheet, out))
    }

    /// Where its input is now: by the way from the output folder, or else where it was. Failing those, it may lie
    /// under any folder above the output by the end of its old path.
    pub fn input(&self, out: &Path) -> PathBuf {
        let known: Vec<PathBuf> = self.from_out.iter().map(|way| out.join(way)).chain([self.input.clone()]).collect();
        let tails = self.input.ancestors().skip(1).filter_map(|head| self.input.strip_prefix(head).ok());
        let guessed = tails.flat_map(|tail| out.ancestors().map(move |above| above.join(tail)));
        let same = known.iter().cloned().chain(guessed).find(|path| fingerprint(path) == Some(self.content));
        same.or_else(|| known.into_iter().find(|path| path.exists())).unwrap_or(self.input.clone())
    }

    /// Whether it is of some other file than this, which is still there and whose results must stay.
    pub fn is_of_another(&self, input: &Path, out: &Path) -> bool {
        let is_the_same_place = self.from_out.is_some() && self.from_out == way(out, input);
        let is_elsewhere = || self.input(out).canonicalize().is_ok_and(|own| Some(own) != input.canonicalize().ok());
        !is_the_same_place && is_elsewhere() && fingerprint(input) != Some(self.content)
    }

    /// Whether the input has moved since this was recorded.
    pub fn has_moved(&self, fresh: &Self) -> bool {
        (&self.input, &self.from_out) != (&fresh.input, &fresh.from_out)
    }

    /// Its sheets, if their files are still there and `fresh` would give the same.
    pub fn standing_for(&self, fresh: &Self, out: &Path) -> Option<Vec<SheetSummary>> {
        let stands = |(sheet, corrections): &(SheetSummary, _)| {
            let is_whole = |(file, length): &(String, u64)| {
                out.join(&sheet.folder).join(file).metadata().is_ok_and(|own| own.len() == *length)
            };
            *corrections == corrections_of(sheet, out) && !sheet.files.is_empty() && sheet.files.iter().all(is_whole)
        };
        let is_same = (&self.version, self.content, &self.options) == (&fresh.version, fresh.content, &fresh.options);
        (is_same && self.sheets.iter().all(stands)).then(|| self.sheets.iter().map(|own| own.0.clone()).collect())
    }
}

fn entries(out: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    walkdir::WalkDir::new(out.join(FOLDER)).into_iter().flatten().map(walkdir::DirEntry::into_path)
}

/// Every recorded sheet by its folder.
pub fn all(out: &Path) -> BTreeMap<PathBuf, (SheetSummary, Origin)> {
    let mut found = BTreeMap::new();
    for path in entries(out).filter(|path| !files::is_draft(path)) {
        let sheets = Record::read(&path).into_iter().flat_map(|record| record.sheets).enumerate();
        found.extend(sheets.map(|(page, (sheet, _))| (sheet.folder.clone(), (sheet, (path.clone(), page)))));
    }
    found
}

/// Removes the records that a run which was killed was writing.
pub fn tidy(out: &Path) {
    entries(out).filter(|path| path.is_dir()).for_each(|folder| files::remove_drafts(&folder));
}
