//! Some sheets' results as one ZIP file.

use std::io::{Cursor, Write};
use std::path::{Path, PathBuf};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

const FILES: [&str; 6] = ["model.step", "drawing.dxf", "drawing.pdf", "profile.dxf", "characteristics.csv", "scan.png"];

/// `inside` says where a path within the output folder leads, if there is such a file.
pub fn of(folders: &[PathBuf], inside: impl Fn(&Path) -> Option<PathBuf>) -> std::io::Result<Vec<u8>> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for path in folders.iter().flat_map(|folder| FILES.map(|file| folder.join(file))) {
        let Some(real) = inside(&path) else { continue };
        zip.start_file_from_path(&path, SimpleFileOptions::default())?;
        zip.write_all(&std::fs::read(real)?)?;
    }
    Ok(zip.finish()?.into_inner())
}
