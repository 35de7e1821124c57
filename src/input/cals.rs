//! CALS rasters of type 1 (MIL-PRF-28002): sixteen records of text, and then one Group 4 picture.

use super::fax::{self, Coding};
use super::scan::Scan;
use image::GrayImage;
use image::metadata::Orientation;

/// Bytes.
const RECORD: usize = 128;
const HEADER: usize = 16 * RECORD;

pub fn is_cals(bytes: &[u8]) -> bool {
    let starts: [&[u8]; 3] = [b"srcdocid:", b"version: MIL-STD-1840", b"specversion:"];
    starts.iter().any(|start| bytes.starts_with(start))
}

/// The numbers in the record of a name.
fn numbers(bytes: &[u8], name: &str) -> Vec<u32> {
    let mut records = bytes[..bytes.len().min(HEADER)].chunks(RECORD);
    let value = records.find_map(|record| record.strip_prefix(name.as_bytes())?.strip_prefix(b":"));
    let text = String::from_utf8_lossy(value.unwrap_or_default());
    text.split(|c: char| !c.is_ascii_digit()).filter_map(|digits| digits.parse().ok()).collect()
}

pub fn size(bytes: &[u8]) -> Option<(u32, u32)> {
    <[u32; 2]>::try_from(numbers(bytes, "rpelcnt")).ok().map(Into::into)
}

/// From the angle at which a row runs, and that from there to the next row, both anticlockwise.
fn orientation(angles: &[u32]) -> Orientation {
    match angles {
        [0, 90] => Orientation::FlipVertical,
        [90, 270] => Orientation::Rotate270,
        [90, 90] => Orientation::Rotate270FlipH,
        [180, 270] => Orientation::Rotate180,
        [180, 90] => Orientation::FlipHorizontal,
        [270, 270] => Orientation::Rotate90,
        [270, 90] => Orientation::Rotate90FlipH,
        _ => Orientation::NoTransforms,
    }
}

pub fn decode(bytes: &[u8]) -> Result<Scan, String> {
    if let [kind @ (2..)] = numbers(bytes, "rtype")[..] {
        return Err(format!("it is a CALS raster of type {kind}, and we read only type 1"));
    }
    let (width, height) = size(bytes).ok_or("its CALS header does not give its size")?;
    super::limits::check_page(width, height)?;
    let rows = bytes.get(HEADER..).ok_or("the file is truncated")?;
    let mut grey = GrayImage::new(width, height);
    fax::paint(&mut grey, rows, [0, 0], [width, height], &Coding::GROUP_4)?;
    let dpi = numbers(bytes, "rdensty").first().and_then(|&dpi| super::resolution::believed(dpi.into()));
    Ok(Scan { dpi, ..Scan::new(grey) }.oriented(orientation(&numbers(bytes, "rorient"))))
}
