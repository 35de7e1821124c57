//! Finds the border and the title block, whose rules all hang together.

use super::Note;
use super::figures::touching_sets;
use crate::geometry::{Bounds, Shape};
use crate::vectorize::Wire;

/// Each side of a border is ruled along at least this share of the linework's extent, breaks and all.
const BORDER_SPAN: f64 = 0.7;
/// A border is at least this many text heights across; a part drawn alone in a book is fewer.
const SMALLEST_BORDER: f64 = 35.0;
/// A second border, with the zone letters between, lies within this share of the sheet from the first.
const WIDEST_MARGIN: f64 = 0.06;
/// A table's cell takes less than this share of the sheet, one way or the other.
const LARGEST_CELL: f64 = 0.15;

fn level_axis(wire: &Wire) -> Option<usize> {
    wire.shape.level_axis(wire.width + 0.01 * wire.shape.length())
}

/// The innermost of the long rules near the sheet's four sides.
fn border(rules: &[&Wire], text_height: f64) -> Option<Bounds> {
    let all = Bounds::around(
        rules.iter().map(|rule| &rule.shape).filter(|shape| shape.length() > 5.0 * text_height).map(Shape::bounds),
    );
    let mut border = all;
    for across in 0..2 {
        let parallel = || rules.iter().filter(move |rule| level_axis(rule) == Some(1 - across)).map(|rule| &rule.shape);
        let ruled = |level: f64| {
            parallel()
                .filter(|shape| (shape.middle()[across] - level).abs() < 0.5 * text_height)
                .map(Shape::length)
                .sum::<f64>()
        };
        let levels = parallel().filter(|shape| shape.length() > 5.0 * text_height).map(|shape| shape.middle()[across]);
        let long: Vec<f64> = levels.filter(|&level| ruled(level) > BORDER_SPAN * all.size()[1 - across]).collect();
        let near = |side: f64| {
            long.iter().copied().filter(move |level| (level - side).abs() < WIDEST_MARGIN * all.size()[across])
        };
        border.low[across] = near(all.low[across]).reduce(f64::max)?;
        border.high[across] = near(all.high[across]).reduce(f64::min)?;
    }
    (border.size().min() > SMALLEST_BORDER * text_height).then_some(border)
}

/// Whether a place lies in a small cell that the rules close on all four sides.
fn is_in_cell(rules: &[Bounds], inner: &Bounds, border: &Bounds) -> bool {
    let center = inner.center();
    let room = |axis: usize| {
        let crossing = rules.iter().filter(|rule| {
            (rule.low[1 - axis]..rule.high[1 - axis]).contains(&center[1 - axis]) && rule.size().imax() != axis
        });
        let levels: Vec<f64> = crossing
            .map(|rule| rule.center()[axis])
            .chain([border.low[axis], border.high[axis]])
            .map(|level| level - center[axis])
            .collect();
        let nearest = |sign: f64| {
            levels.iter().map(|level| level * sign).filter(|&level| level >= 0.0).fold(f64::MAX / 4.0, f64::min)
        };
        (nearest(1.0) + nearest(-1.0)) / border.size()[axis]
    };
    room(0).min(room(1)) < LARGEST_CELL && room(0).max(room(1)) < 0.75
}

/// The wires of the frame, and the rest.
pub fn set_aside(wires: Vec<Wire>, notes: &[Note], text_height: f64) -> (Vec<Wire>, Vec<Wire>) {
    let rules: Vec<&Wire> = wires.iter().filter(|wire| level_axis(wire).is_some()).collect();
    // A part's own outline has its dimensions outside it, and a border has them within.
    let holds_notes =
        |border: &Bounds| 3 * notes.iter().filter(|note| border.encloses(&note.bounds)).count() > notes.len();
    let Some(border) = border(&rules, text_height).filter(holds_notes) else { return (Vec::new(), wires) };
    let inside = border.grown(-0.5 * text_height);
    let sets = touching_sets(&rules, 2.0)
        .into_iter()
        .map(|set| set.into_iter().map(|i| rules[i].shape.bounds()).collect::<Vec<_>>());
    let tables: Vec<Bounds> = sets.filter(|set| set.iter().any(|rule| !inside.encloses(rule))).flatten().collect();
    wires.into_iter().partition(|wire| {
        let bounds = wire.shape.bounds();
        !inside.contains(bounds.center()) || tables.contains(&bounds) || is_in_cell(&tables, &bounds, &border)
    })
}
