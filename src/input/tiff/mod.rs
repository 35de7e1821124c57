//! The pages of a TIFF file.

mod chunks;
mod directory;
mod samples;

use super::fax::{self, Coding};
use super::scan::Scan;
use super::{limits, picture, resolution};
use chunks::{Chunks, DAMAGED};
use directory::{self as tag, Directory};
use image::metadata::Orientation;
use image::{GrayImage, ImageFormat, imageops};
use samples::Format;
use std::collections::BTreeSet;

const FAX_SCHEMES: std::ops::RangeInclusive<u32> = 2..=4;
const OLD_JPEG: u32 = 6;
const JPEG: u32 = 7;

pub struct Pages {
    bytes: Vec<u8>,
    /// Where each page's directory starts.
    directories: Vec<usize>,
}

pub fn is_tiff(bytes: &[u8]) -> bool {
    matches!(bytes, [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..])
}

/// Whether it is a thumbnail of another page, or another's mask.
fn is_companion(directory: &Directory) -> bool {
    const REDUCED_OR_MASK: u32 = 1 | 4;
    const REDUCED: u32 = 2;
    directory.number(tag::SUBFILE_KIND).is_some_and(|kind| kind & REDUCED_OR_MASK != 0)
        || directory.number(tag::OLD_SUBFILE_KIND) == Some(REDUCED)
}

/// A page whose every chunk is a picture of its own, which `paint` puts at its corner.
fn pieced(
    directory: Directory,
    size: (u32, u32),
    paint: impl Fn(&mut GrayImage, &[u8], [u32; 2], [u32; 2]) -> Result<(), String>,
) -> Result<GrayImage, String> {
    let (chunks, mut page) = (Chunks::new(directory, size)?, GrayImage::new(size.0, size.1));
    for (number, corner) in chunks.corners(size).enumerate() {
        paint(&mut page, &chunks.packed(number)?, corner, chunks.size)?;
    }
    Ok(page)
}

fn jpeg_page(directory: Directory, size: (u32, u32)) -> Result<GrayImage, String> {
    // The shared tables are a JPEG of their own, whose end mark gives way to each chunk less its start mark.
    let tables = directory.bytes(tag::JPEG_TABLES).and_then(|own| own.strip_suffix(b"\xff\xd9"));
    pieced(directory, size, |page, bytes, [left, top], [across, down]| {
        let whole = [tables.unwrap_or(b"\xff\xd8"), bytes.get(2..).ok_or(DAMAGED)?].concat();
        let piece = picture::decode_as(&whole, ImageFormat::Jpeg)?.0;
        imageops::replace(page, &piece, left.into(), top.into());
        let is_full = piece.width() >= across.min(size.0 - left) && piece.height() >= down.min(size.1 - top);
        is_full.then_some(()).ok_or(DAMAGED.into())
    })
}

/// TIFF 6's own JPEG was withdrawn as unworkable. Most scanners that wrote it put a whole JPEG file inside.
fn old_jpeg_page(directory: Directory, size: (u32, u32)) -> Result<GrayImage, String> {
    let start = directory.number(tag::OLD_JPEG_START).or(directory.number(tag::STRIP_OFFSETS));
    let inner =
        start.and_then(|start| picture::decode_as(directory.file.get(start as usize..)?, ImageFormat::Jpeg).ok());
    let refusal = "it is a TIFF in old-style JPEG, with no whole JPEG inside; save it with another compression";
    inner.map(|own| own.0).filter(|page| page.dimensions() == size).ok_or(refusal.into())
}

fn grey(directory: Directory) -> Result<GrayImage, String> {
    let size = directory.size().ok_or(DAMAGED)?;
    limits::check_page(size.0, size.1)?;
    let format = Format::of(directory)?;
    match directory.number(tag::COMPRESSION) {
        Some(scheme) if FAX_SCHEMES.contains(&scheme) => {
            let coding =
                Coding { scheme, options: directory.number(tag::FAX_OPTIONS).unwrap_or(0), levels: format.levels() };
            pieced(directory, size, |page, bytes, corner, size| fax::paint(page, bytes, corner, size, &coding))
        }
        Some(OLD_JPEG) => old_jpeg_page(directory, size),
        Some(JPEG) => jpeg_page(directory, size).map(|mut page| {
            format.is_negative().then(|| imageops::invert(&mut page));
            page
        }),
        _ => format.page(directory, size),
    }
}

impl Pages {
    pub fn open(bytes: Vec<u8>) -> Result<Self, String> {
        let (mut all, mut seen) = (Vec::new(), BTreeSet::new());
        let chain = std::iter::successors(Directory::first(&bytes), |own| own.next());
        for directory in chain.take_while(|own| seen.insert(own.start)) {
            all.push(directory);
            limits::check_pages(all.len())?;
        }
        if !all.first().is_some_and(|first| first.is_whole()) {
            return Err(DAMAGED.into());
        }
        let has_pages = !all.iter().all(is_companion);
        let directories = all.iter().filter(|own| !has_pages || !is_companion(own)).map(|own| own.start).collect();
        Ok(Self { bytes, directories })
    }

    pub fn count(&self) -> usize {
        self.directories.len()
    }

    fn directory(&self, index: usize) -> Directory<'_> {
        Directory { file: &self.bytes, start: self.directories[index] }
    }

    pub fn size(&self, index: usize) -> Option<(u32, u32)> {
        self.directory(index).size()
    }

    pub fn decode(&self, index: usize) -> Result<Scan, String> {
        let directory = self.directory(index);
        let [across, down] = tag::DENSITIES.map(|tag| directory.ratio(tag));
        let units_an_inch = match directory.number(tag::DENSITY_UNIT) {
            Some(1) => 0.0,
            Some(3) => 2.54,
            _ => 1.0,
        };
        let dpi = across.and_then(|across| resolution::believed(across * units_an_inch));
        let scan = Scan { dpi, ..Scan::new(grey(directory)?) };
        let orientation =
            directory.number(tag::ORIENTATION).and_then(|tag| Orientation::from_exif(tag.try_into().ok()?));
        let scan = scan.squared(across.zip(down).map_or(1.0, |(across, down)| across / down))?;
        Ok(scan.oriented(orientation.unwrap_or(Orientation::NoTransforms)))
    }
}
