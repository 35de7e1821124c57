//! The pages of a TIFF file.

use super::fax::{self, Chunk, Coding};
use super::scan::Scan;
use image::metadata::Orientation;
use image::{GrayImage, ImageFormat};
use std::io::Cursor;
use std::sync::{Mutex, MutexGuard, PoisonError};
use tiff::decoder::{Decoder, ifd};
use tiff::tags::Tag;

type Reader<'a> = Decoder<Cursor<&'a [u8]>>;

const FAX_SCHEMES: std::ops::RangeInclusive<u32> = 2..=4;
const T4_OPTIONS: Tag = Tag::Unknown(292);
/// A fax's pixels are twice as tall as wide. Tags that say more than this are simply wrong.
const MOST_OBLONG: f64 = 2.5;

pub struct Pages {
    /// The header is pointed at each page in turn.
    bytes: Mutex<Vec<u8>>,
    /// Where each page's directory starts.
    directories: Vec<u64>,
}

fn cause(error: tiff::TiffError) -> String {
    match error {
        tiff::TiffError::UnsupportedError(what) => format!("this kind of TIFF is not supported ({what})"),
        other => format!("the file is damaged or truncated ({other})"),
    }
}

fn fax_page(reader: &mut Reader, bytes: &[u8], scheme: u32) -> Result<GrayImage, String> {
    let (width, height) = reader.dimensions().map_err(cause)?;
    super::limits::check_page(width, height)?;
    let mut number = |tag: Tag| reader.get_tag_u32(tag).ok();
    let (low_bit_first, white_is_zero) =
        (number(Tag::FillOrder) == Some(2), number(Tag::PhotometricInterpretation) != Some(1));
    let coding = Coding { scheme, options: number(T4_OPTIONS).unwrap_or(0), low_bit_first, white_is_zero };
    let (size, tags) = match number(Tag::TileWidth).zip(number(Tag::TileLength)) {
        Some(tile) => (tile.into(), [Tag::TileOffsets, Tag::TileByteCounts]),
        None => (
            [width, number(Tag::RowsPerStrip).unwrap_or(height).min(height)],
            [Tag::StripOffsets, Tag::StripByteCounts],
        ),
    };
    super::limits::check_page(size[0], size[1])?;
    let [offsets, lengths] = tags.map(|tag| reader.get_tag_u64_vec(tag).map_err(cause));
    let corners =
        (0..height).step_by(size[1] as usize).flat_map(|y| (0..width).step_by(size[0] as usize).map(move |x| [x, y]));
    let chunk = |((offset, length), corner): ((u64, u64), [u32; 2])| {
        Some(Chunk { bytes: bytes.get(offset as usize..)?.get(..length as usize)?, corner, size })
    };
    let chunks: Option<Vec<Chunk>> = offsets?.into_iter().zip(lengths?).zip(corners).map(chunk).collect();
    fax::decode(width, height, &coding, &chunks.ok_or("the file is truncated")?)
}

/// Pixels in a unit of length, across and down.
fn densities(reader: &mut Reader) -> [Option<f64>; 2] {
    [Tag::XResolution, Tag::YResolution].map(|tag| match reader.get_tag(tag) {
        Ok(ifd::Value::Rational(above, below)) => Some(f64::from(above) / f64::from(below)),
        _ => None,
    })
}

pub fn is_tiff(bytes: &[u8]) -> bool {
    matches!(bytes, [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..])
}

impl Pages {
    pub fn open(bytes: Vec<u8>) -> Result<Self, String> {
        let mut reader = Decoder::new(Cursor::new(&bytes)).map_err(cause)?;
        let mut directories = Vec::new();
        loop {
            directories.push(reader.ifd_pointer().ok_or("the file has no pages")?.0);
            super::limits::check_pages(directories.len())?;
            if !reader.more_images() {
                return Ok(Self { bytes: Mutex::new(bytes), directories });
            }
            reader.next_image().map_err(cause)?;
        }
    }

    pub fn count(&self) -> usize {
        self.directories.len()
    }

    /// `image` knows every colour type but reads only the first page, so the header is made to point to the one wanted.
    fn with_first(&self, index: usize) -> MutexGuard<'_, Vec<u8>> {
        let mut bytes = self.bytes.lock().unwrap_or_else(PoisonError::into_inner);
        let (little_endian, big_tiff) = (bytes[0] == b'I', bytes[2] == 43 || bytes[3] == 43);
        let size = if big_tiff { 8 } else { 4 };
        let pointer = &mut bytes[size..2 * size];
        pointer.copy_from_slice(&self.directories[index].to_le_bytes()[..size]);
        if !little_endian {
            pointer.reverse();
        }
        bytes
    }

    pub fn size(&self, index: usize) -> Option<(u32, u32)> {
        Decoder::new(Cursor::new(self.with_first(index).as_slice())).ok()?.dimensions().ok()
    }

    pub fn decode(&self, index: usize) -> Result<Scan, String> {
        let bytes = self.with_first(index);
        let mut reader = Decoder::new(Cursor::new(bytes.as_slice())).map_err(cause)?;
        let page = match reader.get_tag_u32(Tag::Compression) {
            Ok(scheme) if FAX_SCHEMES.contains(&scheme) => fax_page(&mut reader, &bytes, scheme)?,
            _ => super::picture::decode_as(&bytes, ImageFormat::Tiff)?.0,
        };
        let [across, down] = densities(&mut reader);
        let units_an_inch = match reader.get_tag_u32(Tag::ResolutionUnit) {
            Ok(1) => 0.0,
            Ok(3) => 2.54,
            _ => 1.0,
        };
        let mut scan = Scan {
            unread: Vec::new(),
            dpi: across.and_then(|across| super::resolution::believed(across * units_an_inch)),
            ..Scan::new(page)
        };
        let oblongness = across.zip(down).map(|(across, down)| across / down);
        if let Some(ratio) = oblongness.filter(|ratio| (1.005..MOST_OBLONG).contains(&ratio.max(1.0 / ratio))) {
            let [width, height] = [(scan.stored_size.0, 1.0 / ratio), (scan.stored_size.1, ratio)]
                .map(|(side, stretch)| (f64::from(side) * stretch.max(1.0)).round() as u32);
            super::limits::check_page(width, height)?;
            scan = scan.resized(width, height);
        }
        let orientation =
            reader.get_tag_u32(Tag::Orientation).ok().and_then(|tag| Orientation::from_exif(tag.try_into().ok()?));
        Ok(scan.oriented(orientation.unwrap_or(Orientation::NoTransforms)))
    }
}
