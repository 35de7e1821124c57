//! Separates ink from paper of any colour and uneven light.

use super::blots::{STRETCH, darkest};
use crate::cores;
use image::GrayImage;

/// The paper's shade is measured in this many tiles along the page's short side: each is far wider than a line.
const TILES_ACROSS: usize = 48;
/// Pixels: the least tile that outvotes a heavy line in a small picture.
const SMALLEST_TILE: usize = 24;
/// Grey levels. Marks fainter than this against the paper are its grain.
const LEAST_CONTRAST: usize = 24;
/// Hundredths of the darkness of the drawing's own lines. A printed border may be so dark, and a scanner's edge is darker.
const DARKER_BORDER: usize = 140;

type Histogram = [u32; 256];

/// Counts every `stride`th value. Blank paper is counted a stretch at a time.
fn count(counts: &mut Histogram, values: &[u8], stride: usize) {
    for stretch in values.chunks(STRETCH / 2 * stride) {
        if stretch.iter().fold(0, |others, value| others | value ^ stretch[0]) == 0 {
            counts[usize::from(stretch[0])] += stretch.len().div_ceil(stride) as u32;
        } else {
            stretch.chunks(stride).for_each(|values| counts[usize::from(values[0])] += 1);
        }
    }
}

fn histogram(values: &[u8], stride: usize) -> Histogram {
    let mut counts = [0; 256];
    count(&mut counts, values, stride);
    counts
}

fn level_at(counts: &[u32], share: f64) -> usize {
    let wanted = counts.iter().map(|&n| f64::from(n)).sum::<f64>() * share;
    let mut running = counts.iter().scan(0.0, |below, &n| {
        *below += f64::from(n);
        Some(*below)
    });
    running.position(|below| below > wanted).unwrap_or(counts.len() - 1)
}

/// Paper is the commonest shade, and ink strays from it much further on one side than grain does on the other.
fn is_light_on_dark(grey: &GrayImage) -> bool {
    let counts = histogram(grey, 11);
    let [deepest, paper, lightest] = [0.001, 0.5, 0.999].map(|share| level_at(&counts, share));
    paper < 160 && lightest - paper > paper - deepest
}

/// The paper's shade in each tile, after `flip` has made the ink dark.
fn paper_shades(grey: &GrayImage, flip: u8, tile: usize) -> Vec<Vec<f32>> {
    let width = grey.width() as usize;
    let shades = |band: &[u8]| -> Vec<f32> {
        let shade = |left: usize| {
            let mut counts = [0; 256];
            band.chunks(width).step_by(3).for_each(|row| count(&mut counts, &row[left..width.min(left + tile)], 3));
            if flip != 0 {
                counts.reverse();
            }
            // Above the median, so that close hatching still leaves paper to find.
            level_at(&counts, 0.7) as f32
        };
        (0..width).step_by(tile).map(shade).collect()
    };
    without_fills(cores::map(grey.chunks(width * tile).collect(), shades))
}

/// A black tile with paper close on either side lies in a filled section, and has that paper's shade.
fn without_fills(shades: Vec<Vec<f32>>) -> Vec<Vec<f32>> {
    /// A share of the paper's shade. No stain or shadow is so dark and so narrow.
    const BLACK: f32 = 0.4;
    let shade = |x: usize, y: usize| shades.get(y).and_then(|row| row.get(x)).copied().unwrap_or(0.0);
    let own = |x: usize, y: usize| {
        let sides =
            [shade(x.wrapping_sub(1), y).min(shade(x + 1, y)), shade(x, y.wrapping_sub(1)).min(shade(x, y + 1))];
        Some(sides[0].max(sides[1])).filter(|&paper| shade(x, y) < BLACK * paper).unwrap_or(shade(x, y))
    };
    shades.iter().enumerate().map(|(y, row)| (0..row.len()).map(|x| own(x, y)).collect()).collect()
}

/// The two tiles whose centres lie either side of a pixel, and the second one's share.
fn blend(position: usize, tile: usize, tiles: usize) -> (usize, usize, f32) {
    let place = ((position as f32 + 0.5) / tile as f32 - 0.5).max(0.0);
    ((place as usize).min(tiles - 1), (place as usize + 1).min(tiles - 1), place.fract())
}

/// The histogram of a page without its margins. A scanner's black edge there would pass for ink at its full strength.
fn within_margins(values: &[u8], width: usize) -> Histogram {
    /// A margin is one part in so many of the page.
    const PARTS: usize = 14;
    let (height, mut counts) = (values.len() / width, [0; 256]);
    let rows = values.chunks(width).take(height - height / PARTS).skip(height / PARTS);
    rows.for_each(|row| count(&mut counts, &row[width / PARTS..width - width / PARTS], 5));
    counts
}

/// How much ink covers each pixel, from 0 for paper to 255 for the page's full-strength ink.
pub fn darkness(grey: &GrayImage) -> Option<GrayImage> {
    let (width, height) = (grey.width() as usize, grey.height() as usize);
    let flip = if is_light_on_dark(grey) { 255 } else { 0 };
    let tile = (width.min(height) / TILES_ACROSS).max(SMALLEST_TILE);
    let spread = |shades: &Vec<f32>| -> Vec<u16> {
        let shade = |(a, b, t): (usize, usize, f32)| (shades[a] + (shades[b] - shades[a]) * t) as u16;
        (0..width).map(|x| shade(blend(x, tile, shades.len()))).collect()
    };
    let bands: Vec<Vec<u16>> = paper_shades(grey, flip, tile).iter().map(spread).collect();
    let mut dark = vec![0; grey.len()];
    cores::by_bands(&mut dark, width, |top, band| {
        for ((y, row), darks) in (top..).zip(grey.chunks(width).skip(top)).zip(band.chunks_mut(width)) {
            let (above, below, t) = blend(y, tile, bands.len());
            let t = (t * 256.0) as u16;
            let paper = bands[above].iter().zip(&bands[below]).map(|(a, b)| ((a * (256 - t) + b * t) >> 8) as u8);
            darks
                .iter_mut()
                .zip(paper.zip(row))
                .for_each(|(own, (paper, value))| *own = paper.saturating_sub(value ^ flip));
        }
    });
    let counts = histogram(&dark, 5);
    let grain = level_at(&counts, 0.7);
    let marked = (4 * grain).clamp(LEAST_CONTRAST, 128);
    let strength =
        |own: &Histogram| own[marked..].iter().any(|&n| n > 0).then(|| marked + level_at(&own[marked..], 0.85));
    let darkest_border =
        strength(&within_margins(&dark, width)).map_or(usize::MAX, |inner| inner * DARKER_BORDER / 100);
    let full = strength(&counts)?.min(darkest_border);
    let stretch: [u8; 256] =
        std::array::from_fn(|v| (v.saturating_sub(grain) * 255 / full.saturating_sub(grain).max(1)).min(255) as u8);
    cores::by_bands(&mut dark, width, |_, band| {
        for values in band.chunks_mut(STRETCH) {
            match usize::from(darkest(values)) {
                0 => {}
                deepest if deepest <= grain => values.fill(0),
                _ => values.iter_mut().for_each(|value| *value = stretch[usize::from(*value)]),
            }
        }
    });
    GrayImage::from_raw(grey.width(), grey.height(), dark)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_black_edge_does_not_make_faded_lines_fainter() {
        let shade = |x: u32, y: u32| {
            if (10..24).contains(&x) {
                0
            } else if y % 100 == 50 && x > 40 {
                170
            } else {
                230
            }
        };
        assert!(
            darkness(&GrayImage::from_fn(400, 400, |x, y| [shade(x, y)].into())).unwrap().get_pixel(200, 150)[0] > 170
        );
    }

    #[test]
    fn a_line_is_found_on_shaded_paper_of_either_polarity() {
        for flip in [0, 255] {
            let shade = |x: u32, y: u32| (240 - x / 8 - if (100..104).contains(&y) { 120 } else { 0 }) as u8;
            let dark = darkness(&GrayImage::from_fn(400, 200, |x, y| [shade(x, y) ^ flip].into())).unwrap();
            for x in [20, 380] {
                assert!(dark.get_pixel(x, 101)[0] > 230 && dark.get_pixel(x, 50)[0] < 20);
            }
        }
    }
}
