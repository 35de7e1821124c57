//! The creases of a folded print, and a scanner's streaks: faint, straight, and from one edge of the page to the other.

use crate::geometry::Point;
use crate::raster::{INKED, Ink};
use image::GrayImage;

/// The cuts across the page at which a fold is looked for, and the share of them that must show it.
const CUTS: usize = 120;
const SHOWN: f64 = 0.6;
/// The slope of a fold against the drawing, at the most: that of a page which was scanned askew.
const STEEPEST: f64 = 0.11;
/// The darkness by which a fold stands out from the paper on both its sides.
const DARKER: u8 = 8;
/// Pens from a fold's middle to its side.
const HALF_WIDTH: f64 = 2.5;

pub struct Fold {
    /// The axis that it runs along, its place across that where it starts, and its slope.
    along: usize,
    start: f64,
    slope: f64,
    reach: f64,
}

impl Fold {
    pub fn covers(&self, p: Point) -> bool {
        (p[1 - self.along] - self.start - self.slope * p[self.along]).abs() < self.reach
    }
}

/// For each cut, its place, and whether each stretch of `step` pixels has the crest of a faint ridge.
fn ridges(dark: &GrayImage, along: usize, step: usize) -> Vec<(f64, Vec<bool>)> {
    let sides = [dark.width() as usize, dark.height() as usize];
    let cut = |place: usize| {
        let at = |i: usize| dark.as_raw()[if along == 0 { i * sides[0] + place } else { place * sides[0] + i }];
        let mut found = vec![false; sides[1 - along] / step + 1];
        for i in step..sides[1 - along].saturating_sub(step) {
            let own = at(i);
            found[i / step] |= (DARKER..INKED).contains(&own)
                && at(i - step).max(at(i + step)) <= own - DARKER
                && (i - step..i + step).all(|other| at(other) <= own);
        }
        (place as f64, found)
    };
    (0..CUTS).map(|i| cut((2 * i + 1) * sides[along] / (2 * CUTS))).collect()
}

fn running(dark: &GrayImage, along: usize, step: usize) -> Vec<Fold> {
    let (cuts, length) = (ridges(dark, along, step), f64::from([dark.width(), dark.height()][along]));
    let (step, mut found) = (step as f64, Vec::new());
    let turns = (STEEPEST * length / step) as i32;
    for slope in (-turns..=turns).map(|turn| f64::from(turn) * step / length) {
        let mut votes = vec![0u8; cuts[0].1.len()];
        for (place, crests) in &cuts {
            let shift = (slope * place / step).round() as isize;
            let skipped = [(-shift).max(0), shift.max(0)].map(isize::unsigned_abs);
            let pairs = crests.windows(2).skip(skipped[1]).map(|pair| u8::from(pair[0] | pair[1]));
            votes.iter_mut().skip(skipped[0]).zip(pairs).for_each(|(sum, own)| *sum += own);
        }
        let shown = (0..votes.len()).filter(|&i| f64::from(votes[i]) > SHOWN * CUTS as f64);
        found.extend(shown.map(|i| Fold { along, start: (i + 1) as f64 * step, slope, reach: 1.5 * step }));
    }
    found
}

pub fn find(ink: &Ink) -> Vec<Fold> {
    /// More are the grain of the paper, or its printed grid.
    const MOST: usize = 400;
    let step = (HALF_WIDTH * ink.pen).ceil() as usize;
    [0, 1].into_iter().map(|along| running(&ink.dark, along, step)).filter(|own| own.len() < MOST).flatten().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_faint_line_is_a_fold_only_if_it_crosses_the_page() {
        let page = GrayImage::from_fn(900, 600, |x, y| {
            let is_faint = x.abs_diff(300 + y / 50) < 2 || x.abs_diff(600) < 2 && (200..400).contains(&y);
            [if is_faint { 50 } else { 0 }].into()
        });
        let is_folded = |x: f64| running(&page, 1, 5).iter().any(|fold| fold.covers(Point::new(x, 300.0)));
        assert_eq!([306.0, 330.0, 600.0].map(is_folded), [true, false, false]);
        assert!(running(&page, 0, 5).is_empty());
    }
}
