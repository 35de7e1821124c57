//! From colour to grey, keeping lines that differ from the paper only in hue.

use image::GrayImage;

/// Levels by which a channel must stray from the paper's tint to be ink. Stains and JPEG fringes stray less.
const COLOURED: i32 = 56;
/// Pixels between those that vote on the paper's colour.
const STRIDE: usize = 97;
/// Pixels that are converted as one if they are alike, as blank paper is.
const RUN: usize = 32;

pub fn brightness([red, green, blue]: [u8; 3]) -> i32 {
    (54 * i32::from(red) + 183 * i32::from(green) + 19 * i32::from(blue) + 128) >> 8
}

/// What is clear in a picture is white paper.
pub fn on_white([colour @ .., opacity]: [u8; 4]) -> [u8; 3] {
    colour.map(|level| (255 - u32::from(255 - level) * u32::from(opacity) / 255) as u8)
}

/// `rgb` gives the colour of each of the `width * height` pixels.
pub fn to_grey<P: Copy + PartialEq>(width: u32, height: u32, pixels: &[P], rgb: impl Fn(P) -> [u8; 3]) -> GrayImage {
    let mut voters: Vec<[u8; 3]> = pixels.iter().step_by(STRIDE).map(|&pixel| rgb(pixel)).collect();
    let middle = voters.len() / 2;
    let paper = [0, 1, 2].map(|k| voters.select_nth_unstable_by_key(middle, |pixel| pixel[k]).1[k]);
    let shade = brightness(paper);
    let grey = |pixel: [u8; 3]| {
        let own = brightness(pixel);
        let strays = [0, 1, 2].map(|k| (i32::from(pixel[k]) - i32::from(paper[k]) - (own - shade)).abs());
        let level = match strays[0].max(strays[1]).max(strays[2]) {
            ..COLOURED => own,
            stray if shade < 128 => own.max(shade + stray),
            stray => own.min(shade - stray),
        };
        level.clamp(0, 255) as u8
    };
    let mut levels = Vec::with_capacity(pixels.len());
    for run in pixels.chunks(RUN) {
        if run.iter().fold(true, |is_even, pixel| is_even & (*pixel == run[0])) {
            levels.resize(levels.len() + run.len(), grey(rgb(run[0])));
        } else {
            levels.extend(run.iter().map(|&pixel| grey(rgb(pixel))));
        }
    }
    GrayImage::from_raw(width, height, levels).expect("there is one grey level for each pixel")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_yellow_line_is_dark_but_a_tea_stain_is_not() {
        let colours = [[255, 255, 0], [235, 215, 180], [0, 0, 0]];
        let page =
            image::RgbImage::from_fn(100, 100, |x, _| colours.get(x as usize).copied().unwrap_or([255; 3]).into());
        assert_eq!(to_grey(100, 100, page.as_chunks().0, |rgb: [u8; 3]| rgb).as_raw()[..4], [19, 217, 0, 255]);
    }
}
