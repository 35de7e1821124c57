//! From colour to grey, keeping lines that differ from the paper only in hue.

use image::{GrayImage, RgbImage};

/// Levels by which a channel must stray from the paper's tint to be ink. Stains and JPEG fringes stray less.
const COLOURED: i32 = 56;
/// Pixels between those that vote on the paper's colour.
const STRIDE: usize = 97;

fn brightness([red, green, blue]: [u8; 3]) -> i32 {
    (54 * i32::from(red) + 183 * i32::from(green) + 19 * i32::from(blue) + 128) >> 8
}

pub fn to_grey(picture: &RgbImage) -> GrayImage {
    let pixels = picture.as_raw().as_chunks::<3>().0;
    let mut voters: Vec<[u8; 3]> = pixels.iter().step_by(STRIDE).copied().collect();
    let middle = voters.len() / 2;
    let paper = [0, 1, 2].map(|k| voters.select_nth_unstable_by_key(middle, |pixel| pixel[k]).1[k]);
    let shade = brightness(paper);
    let grey = |&pixel: &[u8; 3]| {
        let own = brightness(pixel);
        let strays = [0, 1, 2].map(|k| (i32::from(pixel[k]) - i32::from(paper[k]) - (own - shade)).abs());
        let level = match strays[0].max(strays[1]).max(strays[2]) {
            ..COLOURED => own,
            stray if shade < 128 => own.max(shade + stray),
            stray => own.min(shade - stray),
        };
        level.clamp(0, 255) as u8
    };
    GrayImage::from_raw(picture.width(), picture.height(), pixels.iter().map(grey).collect())
        .expect("there is one grey level for each pixel")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_yellow_line_is_dark_but_a_tea_stain_is_not() {
        let colours = [[255, 255, 0], [235, 215, 180], [0, 0, 0]];
        let page = RgbImage::from_fn(100, 100, |x, _| colours.get(x as usize).copied().unwrap_or([255; 3]).into());
        assert_eq!(to_grey(&page).as_raw()[..4], [19, 217, 0, 255]);
    }
}
