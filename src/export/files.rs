//! Writes files so that each is whole or absent, even after a power cut.

use crate::Error;
use std::io::{self, Write};
use std::path::Path;

const DRAFT: &str = ".unfinished-";

fn failure(path: &Path) -> impl Fn(io::Error) -> Error + '_ {
    move |source| Error::Write { path: path.into(), source }
}

pub fn write(path: &Path, content: &[u8]) -> Result<(), Error> {
    let folder = path.parent().unwrap_or(Path::new("."));
    std::fs::create_dir_all(folder).map_err(failure(folder))?;
    let create = |path: &Path| std::fs::File::create_new(path);
    let mut draft = tempfile::Builder::new().prefix(DRAFT).make_in(folder, create).map_err(failure(path))?;
    draft.write_all(content).and_then(|()| draft.as_file().sync_data()).map_err(failure(path))?;
    draft.persist(path).map(drop).map_err(|error| failure(path)(error.error))
}

/// Puts the names in a folder on the disk. Not every system can open a folder, and those that cannot need not.
pub fn sync_names(folder: &Path) {
    std::fs::File::open(folder).and_then(|folder| folder.sync_all()).ok();
}

/// Removes a file that an earlier run may have left.
pub fn remove(path: &Path) -> Result<(), Error> {
    match std::fs::remove_file(path) {
        Err(error) if !matches!(error.kind(), io::ErrorKind::NotFound | io::ErrorKind::NotADirectory) => {
            Err(failure(path)(error))
        }
        _ => Ok(()),
    }
}

pub fn is_draft(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.to_string_lossy().starts_with(DRAFT))
}

/// Removes what a run that was killed was writing. One that cannot be removed does no harm.
pub fn remove_drafts(folder: &Path) {
    for entry in std::fs::read_dir(folder).into_iter().flatten().flatten() {
        if is_draft(&entry.path()) {
            std::fs::remove_file(entry.path()).ok();
        }
    }
}
