//! Frames a text box as the reader was trained to see it (`models/lettering/render/scanner.rs`).

use image::{GrayImage, imageops};

const HEIGHT: u32 = 32;
const MARGIN: u32 = 2;
const SIDE_MARGIN: u32 = 6;
/// Pixels: about 150 characters. Anything longer is a rule, not a line of text.
const WIDEST: u32 = 3200;

/// The picture, turned clockwise by `quarters` and scaled to the reader's height.
pub fn framed(picture: &GrayImage, quarters: u8) -> Option<GrayImage> {
    let turned = match quarters {
        0 => picture.clone(),
        1 => imageops::rotate90(picture),
        2 => imageops::rotate180(picture),
        _ => imageops::rotate270(picture),
    };
    let inner = HEIGHT - 2 * MARGIN;
    let across = Some((turned.width() * inner).div_ceil(turned.height())).filter(|&across| across <= WIDEST)?;
    let mut crop = GrayImage::new((across + 2 * SIDE_MARGIN).next_multiple_of(8), HEIGHT);
    let scaled = imageops::resize(&turned, across, inner, imageops::FilterType::Triangle);
    imageops::replace(&mut crop, &scaled, SIDE_MARGIN.into(), MARGIN.into());
    Some(crop)
}
