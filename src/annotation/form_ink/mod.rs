//! The lettering of a scanned form that the segmenter misses: what is far taller than the rest, stands alone, or
//! touches a rule. Once the rules are lifted off, it is gathered from the ink.

pub mod labels;
pub mod number;

use crate::geometry::{Bounds, BoxIndex, Point, connected_sets};
use crate::raster::{Blot, Ink};
use crate::vectorize::{Marks, TextBox};

/// Text heights. No letter has so long a stroke.
const SHORTEST_RULE: f64 = 4.5;
/// The widest gap in a row, in its letters' heights.
const GAP: f64 = 0.9;

/// The blots that the rules leave at the wanted places.
fn between_rules(marks: &Marks, ink: &Ink, is_wanted: impl Fn(Point) -> bool) -> Vec<Blot> {
    let mut rules = ink.mask([]);
    let long = marks.wires.iter().filter(|own| own.shape.length() > SHORTEST_RULE * marks.text_height);
    long.for_each(|own| rules.paint(&own.shape, 0.5 * own.width + 1.0));
    ink.blots_where(|pixel| !rules.has(pixel) && is_wanted(ink.point(pixel)))
}

/// The letters that are about as tall as each other and stand side by side.
fn rows<'a>(letters: &[&'a Blot]) -> Vec<Vec<&'a Blot>> {
    /// The least ratio of two neighbours' heights, and the share of the lesser that they have in common.
    const ALIKE: f64 = 0.65;
    let index = &BoxIndex::new(letters.iter().map(|own| own.bounds));
    let near = |a: usize| index.meeting(letters[a].bounds.grown(GAP * letters[a].bounds.size().y)).map(move |b| (a, b));
    let are_neighbours = |&(a, b): &(usize, usize)| {
        let (one, other) = (letters[a].bounds, letters[b].bounds);
        let [low, high] = [one.size().y.min(other.size().y), one.size().y.max(other.size().y)];
        low > ALIKE * high && -one.gap_along(&other, 1) > ALIKE * low
    };
    let sets = connected_sets(letters.len(), (0..letters.len()).flat_map(near).filter(are_neighbours));
    sets.into_iter().map(|set| set.into_iter().map(|i| letters[i]).collect()).collect()
}

fn bounds(row: &[&Blot]) -> Bounds {
    Bounds::around(row.iter().map(|own| own.bounds))
}

fn boxed(row: &[&Blot], ink: &Ink) -> TextBox {
    let pixels: Vec<u32> = row.iter().flat_map(|blot| &blot.pixels).copied().collect();
    TextBox { isolated: true, ..TextBox::of_pixels(ink, &pixels) }
}
