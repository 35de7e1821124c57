//! What earlier runs finished, and from what, so that a rerun can pass over it and a reviewer can rebuild it.
//! Each input has a small file of its own, which lets many processes share one output folder.

use super::SheetSummary;
use crate::export::files;
use crate::{Error, Options, corrections};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::io::Read;
use std::path::{Path, PathBuf};

pub const FOLDER: &str = ".finished";

/// A file's length and checksum.
type Fingerprint = (usize, u32);

#[derive(Serialize, Deserialize)]
pub struct Record {
    version: String,
    /// From the root, so that it is found from any working folder.
    pub input: PathBuf,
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

fn corrections_of(sheet: &SheetSummary, out: &Path) -> Option<Fingerprint> {
    fingerprint(&out.join(&sheet.folder).join(corrections::FILE))
}

impl Record {
    /// For a conversion that is about to be made. `None` if the input cannot be read.
    pub fn new(input: &Path, options: &Options) -> Option<Self> {
        let (version, content) = (env!("CARGO_PKG_VERSION").into(), fingerprint(input)?);
        Some(Self {
            version,
            input: std::path::absolute(input).ok()?,
            content,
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

    /// Its sheets, if they are still there and `fresh` would give the same.
    pub fn standing_for(self, fresh: &Self, out: &Path) -> Option<Vec<SheetSummary>> {
        let stands = |(sheet, corrections): &(SheetSummary, _)| {
            *corrections == corrections_of(sheet, out) && out.join(&sheet.folder).join("report.json").exists()
        };
        let is_same = (&self.version, &self.input, self.content, &self.options)
            == (&fresh.version, &fresh.input, fresh.content, &fresh.options);
        (is_same && self.sheets.iter().all(stands)).then(|| self.sheets.into_iter().map(|own| own.0).collect())
    }
}

/// Every recorded sheet by its folder, with its record's path and its page.
pub fn all(out: &Path) -> BTreeMap<PathBuf, (SheetSummary, (PathBuf, usize))> {
    let mut found = BTreeMap::new();
    for path in walkdir::WalkDir::new(out.join(FOLDER)).into_iter().flatten().map(walkdir::DirEntry::into_path) {
        let sheets = Record::read(&path).into_iter().flat_map(|record| record.sheets).enumerate();
        found.extend(sheets.map(|(page, (sheet, _))| (sheet.folder.clone(), (sheet, (path.clone(), page)))));
    }
    found
}
