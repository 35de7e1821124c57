//! Single pictures, through the `image` crate.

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

pub fn decode(bytes: &[u8]) -> Result<GrayImage, String> {
    let format = image::guess_format(bytes).ok().filter(ImageFormat::reading_enabled);
    decode_as(bytes, format.ok_or("it is not a PNG, JPEG, TIFF, BMP, WebP, PDF or DXF file")?)
}

pub fn decode_as(bytes: &[u8], format: ImageFormat) -> Result<GrayImage, String> {
    if format == ImageFormat::Jpeg && !jpeg_is_whole(bytes) {
        return Err("the file is truncated".into());
    }
    let mut reader = ImageReader::with_format(Cursor::new(bytes), format);
    reader.no_limits();
    let decoder = reader.into_decoder().map_err(cause)?;
    let (width, height) = decoder.dimensions();
    super::check_size(width, height)?;
    let picture = DynamicImage::from_decoder(decoder).map_err(cause)?;
    if !picture.has_alpha() {
        return Ok(picture.into_luma8());
    }
    let clear = picture.into_luma_alpha8();
    Ok(GrayImage::from_fn(width, height, |x, y| {
        let [grey, opacity] = clear.get_pixel(x, y).0.map(u32::from);
        [(255 - (255 - grey) * opacity / 255) as u8].into()
    }))
}
