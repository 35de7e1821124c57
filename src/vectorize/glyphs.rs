//! Tells blots that look like letters from linework.

use super::Wire;
use super::strokes::Stroke;
use crate::geometry::{Bounds, BoxIndex, Vector, connected_sets, median};
use crate::raster::{Blot, Ink};

/// Pen widths. ISO 3098 letters are 10 to 14 pens tall; books print them from 5, and titles reach 30.
const LETTER_HEIGHTS: std::ops::Range<f64> = 4.5..30.0;
/// Text heights: the tallest letter of a title, or a stacked fraction.
const TALLEST_GLYPH: f64 = 2.8;

/// A small blot of up to this many straight strokes may be where hidden lines meet.
const MOST_DASHES_AT_A_CORNER: usize = 4;

/// A letter's ink is long for its box and spread both ways, unlike a dash or a corner of two dashes.
fn looks_lettered(blot: &Blot, pen: f64) -> bool {
    let size = blot.bounds.size().add_scalar(1.0);
    let ink_length = blot.pixels.len() as f64 / (1.3 * pen);
    LETTER_HEIGHTS.contains(&(size.max() / pen)) && size.min() > 0.4 * size.max() && ink_length > 1.1 * size.sum()
}

/// Whether all of a blot is about as far from its middle, as a hole's rim is. A plate may have more holes than letters.
fn is_ring(blot: &Blot, ink: &Ink) -> bool {
    /// The share of the radius that the rim takes up, at the most. Letters are narrower than they are tall.
    const RIM: f64 = 0.3;
    let (center, size) = (blot.bounds.center(), blot.bounds.size());
    let is_on_rim =
        |pixel: &u32| ((ink.point(*pixel) - center).norm() / (size.max() / 2.0) - 1.0 + RIM / 2.0).abs() < 0.6 * RIM;
    size.min() > 0.94 * size.max() && blot.pixels.iter().all(is_on_rim)
}

pub fn text_height(ink: &Ink) -> f64 {
    let heights: Vec<f64> = ink
        .blots
        .iter()
        .filter(|blot| looks_lettered(blot, ink.pen) && !is_ring(blot, ink))
        .map(|blot| blot.bounds.size().max())
        .collect();
    median(heights.iter().copied()).filter(|_| heights.len() >= 3).unwrap_or(10.0 * ink.pen)
}

/// A small hole with its two centre lines, which is the size of a letter.
fn is_marked_hole(wires: &[Wire]) -> bool {
    wires.iter().filter_map(|wire| wire.shape.arc()).any(|arc| {
        let through = |way: Vector| {
            let mut bars =
                wires.iter().filter(|wire| wire.shape.is_bar() && wire.shape.offset(arc.center) < wire.width);
            bars.any(|bar| bar.shape.tangent(0.0).dot(&way).abs() > 0.995)
        };
        arc.is_circle() && through(Vector::x()) && through(Vector::y())
    })
}

/// Whether a blot is no larger than a letter.
pub fn is_small(blot: &Blot, text_height: f64) -> bool {
    blot.bounds.size().max() <= TALLEST_GLYPH * text_height
}

/// Whether two blots are neighbours in a title: taller than most letters, level, and close.
fn are_in_a_title(a: &Bounds, b: &Bounds, text_height: f64) -> bool {
    /// Text heights.
    const TALL: f64 = 1.3;
    let height = a.size().y;
    height > TALL * text_height
        && (a.low.y - b.low.y).abs().max((a.high.y - b.high.y).abs()) < 0.12 * height
        && a.gap(b) < 0.6 * height
}

/// Parts the strokes of letter-like blots from the rest.
pub fn set_aside(ink: &Ink, strokes: Vec<Stroke>, text_height: f64) -> (Vec<Wire>, Vec<Stroke>) {
    let small: Vec<&[Stroke]> = strokes
        .chunk_by(|a, b| a.blot == b.blot)
        .filter(|group| is_small(&ink.blots[group[0].blot], text_height))
        .collect();
    let is_letter = |group: &[Stroke]| {
        let wires: Vec<Wire> = group.iter().map(|stroke| stroke.wire.clone()).collect();
        let curls = wires.iter().any(|wire| wire.shape.arc().is_some_and(|arc| arc.sweep > 2.0));
        (wires.len() > MOST_DASHES_AT_A_CORNER || curls) && !is_marked_hole(&wires)
    };
    // The straight letters of a title are as long as lines, and are known by the others.
    let bounds: Vec<Bounds> = small.iter().map(|group| ink.blots[group[0].blot].bounds).collect();
    let index = BoxIndex::new(bounds.iter().copied());
    let pairs = (0..small.len()).flat_map(|a| index.meeting(bounds[a].grown(bounds[a].size().y)).map(move |b| (a, b)));
    let mut is_lettered = vec![false; ink.blots.len()];
    for word in connected_sets(small.len(), pairs.filter(|&(a, b)| are_in_a_title(&bounds[a], &bounds[b], text_height)))
    {
        let is_title =
            word.len() > 2 && word.iter().any(|&i| is_letter(small[i]) && !is_ring(&ink.blots[small[i][0].blot], ink));
        word.iter().for_each(|&i| is_lettered[small[i][0].blot] = is_title || is_letter(small[i]));
    }
    let (lettered, rest): (Vec<Stroke>, Vec<Stroke>) = strokes.into_iter().partition(|stroke| is_lettered[stroke.blot]);
    (lettered.into_iter().map(|stroke| stroke.wire).collect(), rest)
}
