//! A hand letters the drawing's number in the bottom right corner, two or three times as tall as its other figures.

use super::{GAP, between_rules, bounds, boxed, rows};
use crate::annotation::title_fields::{FEWEST_FIGURES, is_in_the_corner};
use crate::geometry::{Bounds, least};
use crate::lettering::{Reading, Text, read_level};
use crate::raster::{Blot, Ink};
use crate::vectorize::Marks;

/// Text heights.
const TALL: std::ops::Range<f64> = 1.15..4.5;
/// The figures' heights: the shortest number.
const SHORTEST: f64 = 2.0;
/// The reader's probability for a number, and that from which a box's own reading stands: as a number, and as anything.
const LEGIBLE: f64 = 0.1;
const STANDING: [f64; 2] = [0.5, 0.8];

/// A row's blots with its points, and then with each lesser one that follows it, as a revision does.
fn extents<'a>(row: &Bounds, blots: &'a [Blot], pen: f64) -> [Vec<&'a Blot>; 2] {
    let (height, band) = (row.size().y, row.grown(0.15 * row.size().y));
    let mut abreast: Vec<&Blot> = blots.iter().filter(|own| own.bounds.gap_along(row, 1) < 0.0).collect();
    abreast.retain(|own| own.bounds.size().y < band.size().y && own.bounds.size().min() > 0.8 * pen);
    abreast.sort_by(|a, b| a.bounds.low.x.total_cmp(&b.bounds.low.x));
    let own: Vec<&Blot> = abreast.iter().copied().filter(|blot| band.encloses(&blot.bounds)).collect();
    let (mut whole, mut end) = (own.clone(), row.high.x);
    for blot in abreast.into_iter().filter(|blot| blot.bounds.high.x > band.high.x) {
        if blot.bounds.low.x - end < GAP * height && blot.bounds.size().x < height {
            end = end.max(blot.bounds.high.x);
            whole.push(blot);
        }
    }
    [whole, own]
}

/// Those readings that are groups of figures, with at most a letter after them.
fn numbers(mut readings: Vec<Reading>) -> Vec<Reading> {
    readings.retain(|Reading { text, .. }| {
        let body = text.strip_suffix(|c: char| c.is_ascii_lowercase()).unwrap_or(text);
        body.starts_with(|c: char| ('1'..='9').contains(&c))
            && body.chars().all(|c| c.is_ascii_digit() || " .,-_/".contains(c))
            && body.matches(|c: char| c.is_ascii_digit()).count() >= FEWEST_FIGURES
    });
    readings
}

fn surety(readings: &[Reading]) -> f64 {
    readings.first().map_or(0.0, |best| best.confidence)
}

/// Puts the tallest number in the corner in the place of the boxes that it was parted into, unless one read it better.
pub fn reread(marks: &mut Marks, texts: &mut Vec<Text>, ink: &Ink) {
    let all = Bounds::around(texts.iter().filter(|text| !text.readings.is_empty()).map(|text| text.bounds));
    let blots = between_rules(marks, ink, |p| is_in_the_corner(p, &all));
    let tall: Vec<&Blot> =
        blots.iter().filter(|own| TALL.contains(&(own.bounds.size().y / marks.text_height))).collect();
    let read = |row: Bounds| {
        let boxes =
            extents(&row, &blots, ink.pen).into_iter().filter(|own| !own.is_empty()).map(|own| boxed(&own, ink));
        boxes.map(|own| (row, numbers(read_level(&own)), own)).find(|own| surety(&own.1) > LEGIBLE)
    };
    let mut long: Vec<Bounds> = rows(&tall).into_iter().map(|row| bounds(&row)).collect();
    long.retain(|row| row.size().x > SHORTEST * row.size().y);
    // The dates of the revisions stand above it.
    let is_lowest = |row: &Bounds| !long.iter().any(|other| other.low.y > row.high.y && other.size().y > row.size().y);
    let found = long.iter().copied().filter(is_lowest).filter_map(read);
    let Some((row, readings, mut text_box)) = least(found, |own| -own.0.size().y) else { return };
    let spans_it = |text: &&Text| text.bounds.grown(0.3 * row.size().y).encloses(&row);
    let is_better = |text: &Text| {
        let own = numbers(text.readings.iter().take(1).cloned().collect());
        surety(&own) > surety(&readings).min(STANDING[0]) || surety(&text.readings) > STANDING[1]
    };
    if texts.iter().filter(spans_it).any(is_better) {
        return;
    }
    let bounds = text_box.bounds;
    for i in (0..texts.len()).rev() {
        if bounds.contains(texts[i].bounds.center()) {
            texts.remove(i);
            text_box.strokes.extend(marks.text_boxes.remove(i).strokes);
        }
    }
    marks.wires.retain(|wire| !bounds.grown(ink.pen).encloses(&wire.shape.bounds()));
    marks.text_boxes.push(text_box);
    texts.push(Text { bounds, readings, is_clear: true, is_corrected: false });
}
