//! What one text box holds, by its reading and its strokes alone: a note, a hole, dashes or scrawl.

use super::{Note, Role};
use crate::geometry::Arc;
use crate::lettering::{FOREIGN, Text};
use crate::raster::Ink;
use crate::segment::Look;
use crate::vectorize::{Marks, Origin, TextBox};
use std::f64::consts::PI;

/// The text of a box that no dimension claims, if it is more likely text than linework.
pub fn plain_note(text_box: &TextBox, text: &Text) -> Option<Note> {
    /// Long notes are seldom read with high confidence as a whole, so it is judged by the character.
    const LEGIBLE: f64 = 0.75;
    /// The characters that no corner, cross or hole of the linework makes, and the confidence that they then need.
    const UNLIKE_LINES: &str = "ABDGKMNPQRSWZ2345689";
    const SURE: f64 = 0.9;
    let (best, confidence) = text.as_words()?;
    let count = best.text.chars().count();
    // One sign stands for a whole run of a foreign script.
    let written = if best.text.contains(FOREIGN) { best.size.x / best.size.y } else { 0.0 };
    let legible = confidence.powf(1.0 / written.max(count as f64)) > LEGIBLE;
    let lone_shape = count == 1 && (text_box.strokes.len() == 1 || is_hole(text_box));
    let is_unmistakable = best.confidence > SURE && best.text.chars().all(|own| UNLIKE_LINES.contains(own));
    let signs = best.text.chars().filter(|&own| own != ' ').count();
    let believed = legible && if text_box.isolated || is_unmistakable { !lone_shape } else { signs >= 3 };
    believed.then(|| Note::new(text, best, Role::Plain))
}

/// A label of a character or two may touch a line, as a zone's or a hole's does. Its look then vouches for it.
pub fn label(text_box: &TextBox, text: &Text, ink: &Ink, marks: &Marks) -> Option<Note> {
    /// The confidence in its reading, and the mean probability that its strokes are letters.
    const LEGIBLE: f64 = 0.65;
    const LETTERED: f64 = 0.5;
    /// Text heights.
    const SHORTEST: f64 = 0.7;
    let best = text.readings.first()?;
    let is_a_dash = best.text.len() == 1 && best.text.contains(['1', 'I']) && text_box.strokes.len() < 2;
    let is_a_label = best.confidence > LEGIBLE
        && best.text.chars().all(|own| own.is_ascii_digit() || own.is_ascii_uppercase())
        && best.size.y > SHORTEST * marks.text_height
        && !is_hole(text_box)
        && !is_a_dash
        && mean_odds(Look::Letter, text_box, ink, marks) > LETTERED;
    is_a_label.then(|| Note::new(text, best, Role::Plain))
}

/// Nothing in a margin or a table is the part, so a lone or an unsure text there is not taken for its lines.
pub fn framed_note(text: &Text) -> Option<Note> {
    /// The confidence in a whole text of a character or two, and in each character of a longer one.
    const LEGIBLE: [f64; 2] = [0.8, 0.65];
    let best = text.readings.first()?;
    let count = best.text.chars().count();
    let is_legible =
        if count < 3 { best.confidence > LEGIBLE[0] } else { best.confidence.powf(1.0 / count as f64) > LEGIBLE[1] };
    (is_legible && best.text.contains(|own: char| own.is_ascii_digit())).then(|| Note::new(text, best, Role::Plain))
}

/// A small hole, perhaps with its centre lines, is the size of a letter.
pub fn is_hole(text_box: &TextBox) -> bool {
    let size = text_box.bounds.size();
    let arcs = text_box.strokes.iter().filter_map(|wire| wire.shape.arc());
    let rims = arcs.filter(|arc| {
        arc.radius > 0.22 * size.max() && (arc.center - text_box.bounds.center()).norm() < 0.15 * size.max()
    });
    let is_marked = |arc: &Arc| {
        let spokes = text_box.strokes.iter().filter(|wire| {
            wire.shape.level_axis(wire.width).is_some()
                && wire.shape.offset(arc.center) < wire.width
                && wire.shape.ends().iter().any(|end| (end - arc.center).norm() > 1.5 * arc.radius)
        });
        arc.sweep > 5.0
            && [0, 1].iter().all(|&axis| spokes.clone().any(|wire| wire.shape.level_axis(wire.width) == Some(axis)))
    };
    let ends = text_box.strokes.iter().filter(|wire| wire.shape.arc().is_some_and(|arc| (arc.sweep - PI).abs() < 1e-6));
    let is_a_slot = ends.count() == 2 && text_box.strokes.len() <= 5;
    text_box.is_holes()
        || is_a_slot
        || rims.map(|arc| arc.sweep).sum::<f64>() > 5.0 && size.max() < 1.3 * size.min()
        || text_box.strokes.iter().filter_map(|wire| wire.shape.arc()).any(is_marked)
}

/// So many short strokes together are lettering that we cannot read, or a symbol, rather than edges.
pub fn is_scrawl(text_box: &TextBox) -> bool {
    !is_hole(text_box) && text_box.strokes.len() >= if text_box.isolated { 4 } else { 6 }
}

/// The mean probability that a box's strokes have some look.
fn mean_odds(look: Look, text_box: &TextBox, ink: &Ink, marks: &Marks) -> f64 {
    let Origin::Traced(looks) = &marks.origin else { return 0.0 };
    let odds = text_box.strokes.iter().map(|wire| looks.along(&wire.shape, ink).of(look));
    odds.sum::<f64>() / text_box.strokes.len().max(1) as f64
}

/// The dashes round a small hidden feature stand as close as letters do, but do not look like them.
pub fn is_of_hidden_lines(text_box: &TextBox, ink: &Ink, marks: &Marks) -> bool {
    /// The least mean probability that they are hidden lines.
    const LIKELY: f64 = 0.3;
    let mean = |look: Look| mean_odds(look, text_box, ink, marks);
    mean(Look::Hidden) > mean(Look::Letter).max(LIKELY)
}
