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
fn jpeg_is_whole(bytes: &[u8]) -> bool {
    let last = |marker: u8| bytes.windows(2).rposition(|pair| pair == [0xFF, marker]);
    const START_OF_SCAN: u8 = 0xDA;
    const END_OF_IMAGE: u8 = 0xD9;
    last(END_OF_IMAGE) > last(START_OF_SCAN)
}

pub fn decode(bytes: &[u8]) -> Result<Scan, String> {
    let format = image::guess_format(bytes).ok().filter(ImageFormat::reading_enabled);
    let (grey, orientation) =
        decode_as(bytes, format.ok_or("it is not a PNG, JPEG, TIFF, BMP, WebP, PDF or DXF file")?)?;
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
        (_, true) => colour::to_grey(width, height, picture.into_rgba8().as_chunks().0, on_white),
    };
    Ok((grey, orientation))
}

/// What is clear in a picture is white paper.
fn on_white([colour @ .., opacity]: [u8; 4]) -> [u8; 3] {
    colour.map(|level| (255 - u32::from(255 - level) * u32::from(opacity) / 255) as u8)
}
