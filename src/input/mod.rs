//! From a file to pages of grey pixels, or to a CAD drawing's lines. The format is told from the content.

mod area;
mod cals;
mod colour;
mod drawing;
pub mod dxf;
mod fax;
mod form;
mod limits;
mod pdf;
mod picture;
mod resolution;
mod scan;
mod spelling;
mod tiff;

pub use drawing::{Dashes, Drawing, DrawnWord, Label, Line, Pen, PlotPage, Purpose, Unread};
pub use form::is_drawing;
pub use limits::LARGEST_RETRACED;
pub use pdf::Original;
pub use scan::Scan;

use crate::Error;
use form::Form;
use image::GrayImage;
use std::io::Read;
use std::path::{Path, PathBuf};

/// One page of a scan or a PDF file, or the drawing in a DXF file.
pub struct Page(pub(crate) Medium);

pub enum Medium {
    Pixels(Scan),
    Vectors(Drawing),
    /// A PDF page that is drawn with paths.
    Plot(Box<(Drawing, PlotPage)>, Original),
}

impl Page {
    /// A page from rows of 8-bit grey pixels, or `None` unless there are `width * height` of them, and at least one.
    pub fn from_grey(width: u32, height: u32, pixels: Vec<u8>) -> Option<Self> {
        let fits = !pixels.is_empty() && pixels.len() as u64 == u64::from(width) * u64::from(height);
        GrayImage::from_raw(width, height, pixels).filter(|_| fits).map(|grey| Self(Medium::Pixels(Scan::new(grey))))
    }
}

enum Content {
    Picture(Vec<u8>),
    Cals(Vec<u8>),
    Dxf(Vec<u8>),
    Tiff(tiff::Pages),
    Pdf(Box<pdf::Pages>),
}

/// An opened PNG, JPEG, TIFF, CALS, BMP, WebP, PDF or DXF file. Pages are decoded one at a time, when asked for.
///
/// ```
/// let document = scan2solid::Document::open("scans/flange.tif")?;
/// for index in 0..document.page_count() {
///     let result = scan2solid::convert(&document.page(index)?, &Default::default());
///     assert!(result.dxf().is_some());
/// }
/// # Ok::<(), scan2solid::Error>(())
/// ```
pub struct Document {
    path: PathBuf,
    content: Content,
}

impl Document {
    /// Opens a file and finds its pages.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let content = reading(path, || {
            // Reading a pipe or a device might never end.
            let metadata = path.metadata().map_err(|e| e.to_string())?;
            if !metadata.is_file() {
                return Err("it is not a regular file".into());
            }
            limits::check_file(metadata.len())?;
            check_header(path)?;
            let mut bytes = std::fs::read(path).map_err(|e| e.to_string())?;
            match Form::of(&bytes, path) {
                _ if bytes.is_empty() => Err("the file is empty".into()),
                // Its offsets count from its header.
                Form::Pdf(start) => {
                    bytes.drain(..start);
                    Ok(Content::Pdf(Box::new(pdf::Pages::open(bytes)?)))
                }
                Form::Tiff => Ok(Content::Tiff(tiff::Pages::open(bytes)?)),
                Form::Cals => Ok(Content::Cals(bytes)),
                Form::Dxf => Ok(Content::Dxf(bytes)),
                Form::Picture => Ok(Content::Picture(bytes)),
                Form::Foreign(form) => Err(form.refusal()),
                Form::Unknown => Err("it is not a PNG, JPEG, TIFF, CALS, BMP, WebP, PDF or DXF file".into()),
            }
        })?;
        Ok(Self { path: path.into(), content })
    }

    /// The number of pages, at least one.
    pub fn page_count(&self) -> usize {
        match &self.content {
            Content::Picture(_) | Content::Cals(_) | Content::Dxf(_) => 1,
            Content::Tiff(pages) => pages.count(),
            Content::Pdf(pages) => pages.count(),
        }
    }

    /// About the bytes that converting a page needs.
    pub(crate) fn memory(&self, index: usize) -> u64 {
        let size = crate::error::contained(|| match &self.content {
            Content::Dxf(_) => None,
            Content::Picture(bytes) => picture::size(bytes),
            Content::Cals(bytes) => cals::size(bytes),
            Content::Tiff(pages) => pages.size(index),
            Content::Pdf(pages) => Some(pages.size(index)),
        });
        limits::memory(size.ok().flatten().unwrap_or_default())
    }

    /// Decodes a page; the first is page 0.
    pub fn page(&self, index: usize) -> Result<Page, Error> {
        reading(&self.path, || {
            let medium = match &self.content {
                _ if index >= self.page_count() => Err(format!("it has no page {}", index.saturating_add(1))),
                Content::Dxf(bytes) => dxf::read(bytes).map(Medium::Vectors),
                Content::Picture(bytes) => picture::decode(bytes).map(Medium::Pixels),
                Content::Cals(bytes) => cals::decode(bytes).map(Medium::Pixels),
                Content::Tiff(pages) => pages.decode(index).map(Medium::Pixels),
                Content::Pdf(pages) => pages.read(index),
            };
            medium.map(Page)
        })
    }
}

/// Refuses a picture that is too large without reading it.
fn check_header(path: &Path) -> Result<(), String> {
    /// Bytes: room for a colour profile and a thumbnail before the size.
    const LONGEST_HEADER: u64 = 1 << 20;
    let mut header = Vec::new();
    std::fs::File::open(path)
        .and_then(|file| file.take(LONGEST_HEADER).read_to_end(&mut header))
        .map_err(|e| e.to_string())?;
    picture::size(&header).map_or(Ok(()), |(width, height)| limits::check_pixels(width, height))
}

fn reading<T>(path: &Path, work: impl FnOnce() -> Result<T, String>) -> Result<T, Error> {
    let outcome = crate::error::contained(work).unwrap_or_else(|panic| Err(format!("the decoder gave up: {panic}")));
    outcome.map_err(|cause| Error::Read { path: path.into(), cause })
}
