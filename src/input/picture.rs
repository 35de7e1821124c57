//! Single pictures, through the `image` crate.

use super::{colour, resolution, scan::Scan};
use image::metadata::Orientation;
use image::{DynamicImage, GrayImage, ImageDecoder, ImageError, ImageFormat, ImageReader, RgbImage};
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

/// What is clear in a picture is white paper.
fn on_white(picture: DynamicImage) -> RgbImage {
    if !picture.has_alpha() {
        return picture.into_rgb8();
    }
    let clear = picture.into_rgba8();
    RgbImage::from_fn(clear.width(), clear.height(), |x, y| {
        let [colour @ .., opacity] = clear.get_pixel(x, y).0.map(u32::from);
        colour.map(|level| (255 - (255 - level) * opacity / 255) as u8).into()
    })
}

pub fn decode_as(bytes: &[u8], format: ImageFormat) -> Result<(GrayImage, Orientation), String> {
    if format == ImageFormat::Jpeg && !jpeg_is_whole(bytes) {
        return Err("the file is truncated".into());
    }
    let mut reader = ImageReader::with_format(Cursor::new(bytes), format);
    reader.no_limits();
    let mut decoder = reader.into_decoder().map_err(cause)?;
    let (width, height) = decoder.dimensions();
    super::check_size(width, height)?;
    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    let picture = DynamicImage::from_decoder(decoder).map_err(cause)?;
    let is_grey = !picture.has_alpha() && !picture.color().has_color();
    Ok((if is_grey { picture.into_luma8() } else { colour::to_grey(&on_white(picture)) }, orientation))
}
