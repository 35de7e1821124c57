//! The ways to look at a page. Where lines crowd, tracing turns on a pixel or two, so each way has faults of its own.

use super::INKED;
use super::blots::positions;
use image::GrayImage;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Lens {
    Plain,
    /// Parts the lines that blur has run together.
    Sharp,
    /// Enlarges, so that small features are a few more pixels across.
    Fine,
}

/// The mean darkness round a pixel, weighted by distance, at steps of so many pixels.
fn blurred(dark: &GrayImage, pixel: usize, step: usize) -> i32 {
    const WEIGHTS: [i32; 5] = [1, 4, 6, 4, 1];
    let (values, down) = (dark.as_raw(), step * dark.width() as usize);
    let Some(first) = pixel.checked_sub(2 * (down + step)).filter(|_| pixel + 2 * (down + step) < values.len()) else {
        return values[pixel].into();
    };
    let row = |y: usize| (0..5).map(|x| WEIGHTS[x] * i32::from(values[first + y * down + x * step])).sum::<i32>();
    (0..5).map(|y| WEIGHTS[y] * row(y)).sum::<i32>() / 256
}

/// Grey ink is unblurred. Black and white has lost its blur to a threshold, which left its lines fat and ragged, so
/// those are smoothed and pared.
fn sharpen(dark: &mut GrayImage) {
    /// The share of the ink that is wholly black on a page that was thresholded.
    const BILEVEL: f64 = 0.97;
    /// The smoothed darkness that becomes paper, and that which becomes full ink.
    const PARED: (i32, i32) = (85, 235);
    let inked: Vec<u32> = positions(dark, INKED / 4).collect();
    let is_bilevel = positions(dark, u8::MAX).count() as f64 > BILEVEL * inked.len() as f64;
    let value = |&pixel: &u32| {
        let (own, near) = (i32::from(dark.as_raw()[pixel as usize]), blurred(dark, pixel as usize, 1));
        match is_bilevel {
            true => (near - PARED.0) * 255 / (PARED.1 - PARED.0),
            false => own + (own + near) / 2 - blurred(dark, pixel as usize, 2),
        }
    };
    let values: Vec<u8> = inked.iter().map(|pixel| value(pixel).clamp(0, 255) as u8).collect();
    inked.into_iter().zip(values).for_each(|(pixel, value)| (**dark)[pixel as usize] = value);
}

impl Lens {
    pub(super) fn filter(self, dark: &mut GrayImage) {
        if self == Self::Sharp {
            sharpen(dark)
        }
    }

    /// The ink's pixels to each that a plain look would give it.
    pub(super) fn zoom(self) -> f64 {
        match self {
            Self::Plain | Self::Sharp => 1.0,
            Self::Fine => 1.25,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sharp_lens_parts_two_lines_that_blur_has_joined() {
        let profile = [0, 0, 0, 0, 40, 150, 230, 200, 115, 115, 200, 230, 150, 40, 0, 0, 0, 0];
        let mut dark = GrayImage::from_fn(18, 20, |x, _| [profile[x as usize]].into());
        Lens::Sharp.filter(&mut dark);
        let inked: Vec<u32> = (0..18).filter(|&x| dark.get_pixel(x, 10)[0] >= INKED).collect();
        assert_eq!(inked, [5, 6, 7, 10, 11, 12]);
    }
}
