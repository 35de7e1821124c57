//! Single pictures, through the `image` crate.

use super::{colour, resolution, scan::Scan};
use image::metadata::Orientation;
use image::{DynamicImage, GrayImage, ImageDecoder, ImageError, ImageFormat, ImageReader};
use std::io::Cursor;

fn cause(error: ImageError) -> String {
    match error {
        ImageError::IoError(_) => "the file is truncated".into(),
        ImageError::Decoding(detail) => format!("the file is damaged or truncated ({detail})"),
        other => other.to_string(),
    }
}

/// The JPEG decoder fills a missing tail with grey and says nothing, which would lose lines unnoticed.
fn jpeg_is_whole(mut bytes: &[u8]) -> bool {
    // Phones append a film or a second picture, so the markers are followed from the start.
    while let Some(start) = bytes.iter().position(|&byte| byte == 0xFF) {
        let skip = match bytes[start + 1..] {
            [0xD9, ..] => return true,
            // Filling, a stuffed byte, and the markers that have no length.
            [0xFF | 0 | 1 | 0xD0..=0xD8, ..] => 1,
            [_, high, low, ..] => 2 + usize::from(u16::from_be_bytes([high, low])),
            _ => return false,
        };
        bytes = bytes.get(start + skip..).unwrap_or_default();
    }
    false
}

pub fn decode(bytes: &[u8]) -> Result<Scan, String> {
    let (grey, orientation) = decode_as(bytes, image::guess_format(bytes).map_err(cause)?)?;
    Ok(Scan { dpi: resolution::stated(bytes), ..Scan::new(grey) }.oriented(orientation))
}

/// A picture's width and height, from its header.
pub fn size(bytes: &[u8]) -> Option<(u32, u32)> {
    let mut reader = ImageReader::new(Cursor::new(bytes)).with_guessed_format().ok()?;
    reader.no_limits();
    reader.into_dimensions().ok()
}

pub fn decode_as(bytes: &[u8], format: ImageFormat) -> Result<(GrayImage, Orientation), String> {
    if format == ImageFormat::Jpeg && !jpeg_is_whole(bytes) {
        return Err("the file is truncated".into());
    }
    let mut reader = ImageReader::with_format(Cursor::new(bytes), format);
    reader.no_limits();
    let mut decoder = reader.into_decoder().map_err(cause)?;
    let (width, height) = decoder.dimensions();
    super::limits::check_page(width, height)?;
    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    let picture = DynamicImage::from_decoder(decoder).map_err(cause)?;
    let grey = match (picture.color().has_color(), picture.has_alpha()) {
        (false, false) => picture.into_luma8(),
        (true, false) => colour::to_grey(width, height, picture.into_rgb8().as_chunks().0, |rgb: [u8; 3]| rgb),
        (_, true) => colour::to_grey(width, height, picture.into_rgba8().as_chunks().0, colour::on_white),
    };
    Ok((grey, orientation))
}
