//! The figures that name a border's zones, count the sheets or fill a small cell. One alone looks like linework, but
//! no line of the part lies in the frame.

use super::{between_rules, boxed, rows};
use crate::annotation::{Note, Premise, Role};
use crate::geometry::{Bounds, BoxIndex};
use crate::lettering::{Text, read_level};
use crate::raster::{Blot, Ink};
use crate::vectorize::Marks;

/// Text heights.
const TALL: std::ops::Range<f64> = 0.5..3.0;
/// A figure's width over its height, at the most, and over the mean width of its ink, at the least. A tick is all ink.
const WIDEST: f64 = 1.2;
const NO_TICK: f64 = 1.5;
/// Pen widths. What is left of a faded rule is ragged, but narrower.
const NARROWEST: f64 = 2.0;
/// The reader's probability for the whole label.
const LEGIBLE: f64 = 0.6;
/// A frame with more rows left over is in a script that we cannot read.
const MOST_ROWS: usize = 80;

/// The labels in the frame that none of the `known` notes holds.
pub fn find(marks: &Marks, ink: &Ink, premise: &Premise, known: &[Note]) -> Vec<Note> {
    let (blots, taken) = (between_rules(marks, ink, |_| true), BoxIndex::new(known.iter().map(|note| note.bounds)));
    let is_a_figure = |blot: &&Blot| {
        let size = blot.bounds.size().add_scalar(1.0);
        TALL.contains(&(size.y / marks.text_height))
            && (NARROWEST * ink.pen..WIDEST * size.y).contains(&size.x)
            && blot.is_a_stroke(ink.pen)
            && size.product() > NO_TICK * blot.pixels.len() as f64
            && taken.meeting(Bounds::of([blot.bounds.center()])).next().is_none()
            && premise.is_framed(&blot.bounds)
    };
    let read = |row: Vec<&Blot>| {
        let text_box = boxed(&row, ink);
        let text =
            Text { bounds: text_box.bounds, readings: read_level(&text_box), is_clear: true, is_corrected: false };
        let best = text.readings.first().filter(|best| best.confidence > LEGIBLE)?;
        let is_a_label = best.text.contains(|c: char| c.is_ascii_digit())
            && best.text.chars().all(|c| c.is_ascii_digit() || " /A".contains(c))
            || ["A", "B", "C", "D"].contains(&best.text.as_str());
        is_a_label.then(|| Note::new(&text, best, Role::Framed))
    };
    let figures: Vec<&Blot> = blots.iter().filter(is_a_figure).collect();
    rows(&figures).into_iter().take(MOST_ROWS).filter_map(read).collect()
}
