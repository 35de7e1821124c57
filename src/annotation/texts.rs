//! Settles what each text box is: a dimension's text, a note, lettering that we cannot read, or linework after all.

use super::boxes::{framed_note, is_hole, is_of_hidden_lines, is_scrawl, label, plain_note};
use super::dimensions::{Assembled, ordinates};
use super::screen::Screen;
use super::values::{Found, sure_reading};
use super::{Dimension, Note, Premise, Role};
use crate::finding::{Code, Doubt};
use crate::geometry::{Bounds, Pixels, Vector};
use crate::lettering::Text;
use crate::vectorize::{Marks, Wire};

/// Text heights round a value that was read from the page itself, which may have been traced as anything.
const REREAD_MARGIN: f64 = 0.65;

/// A sheet's lettering, sorted out.
#[derive(Clone)]
pub struct Lettered {
    pub dimensions: Vec<Dimension>,
    /// The sheet's units in a pixel, by its dimensions, and the paper's stretch across and down.
    pub ratio: Option<f64>,
    pub stretch: Vector,
    pub other_scale: Option<(f64, f64)>,
    pub text_height: f64,
    pub notes: Vec<Note>,
    /// The linework, with the strokes of the boxes that hold no text.
    pub wires: Vec<Wire>,
    /// The strokes of lettering that was not read.
    pub scrawl: Vec<Wire>,
    pub doubts: Vec<Doubt>,
}

impl Lettered {
    /// Puts notes in the place of the strokes that were traced of them, which may stand out by a `margin`.
    pub fn add_notes(&mut self, notes: Vec<Note>, margin: f64) {
        let is_other = |wire: &Wire| !notes.iter().any(|note| note.bounds.grown(margin).encloses(&wire.shape.bounds()));
        self.wires.retain(is_other);
        self.scrawl.retain(is_other);
        self.notes.extend(notes);
    }
}

/// The texts as they read before any is taken for a value.
pub fn as_notes(marks: &Marks, texts: &[Text], premise: &Premise) -> Vec<Note> {
    let notes = marks.text_boxes.iter().zip(texts).filter_map(|(text_box, text)| plain_note(text_box, text));
    notes.map(|note| if premise.is_framed(&note.bounds) { Note { role: Role::Framed, ..note } } else { note }).collect()
}

/// Whether a wire is a stroke of one of the values that were read from the page itself.
fn is_of_a_value(wire: &Wire, reread: &[Bounds], text_height: f64) -> bool {
    /// Text heights: a figure's longest straight stroke, and its longest curved one.
    const LONGEST_STROKE: [f64; 2] = [2.2, 3.0];
    wire.shape.length() <= LONGEST_STROKE[usize::from(!wire.shape.is_bar())] * text_height
        && reread.iter().any(|value| value.grown(REREAD_MARGIN * text_height).encloses(&wire.shape.bounds()))
}

/// Whether a text is only the upper or lower figure of a stacked fraction that was read whole as well.
fn is_a_storey(note: &Note, dimensions: &[Dimension], text_height: f64) -> bool {
    /// Text heights between two storeys, and characters in one.
    const APART: f64 = 0.3;
    const LONGEST: usize = 3;
    let fractions = dimensions.iter().filter(|own| own.agrees && own.text.contains('/'));
    note.text.chars().count() <= LONGEST
        && fractions.map(|own| own.note.bounds.gap(&note.bounds)).any(|gap| gap < APART * text_height)
}

/// Adds a box that holds no dimension's value to the notes, the scrawl or the linework.
fn place(own: &mut Lettered, i: usize, screen: &Screen, reread: &[Bounds]) {
    let Screen { marks, texts, ink, premise, .. } = *screen;
    let (text_box, text, height) = (&marks.text_boxes[i], &texts[i], own.text_height);
    let message = "This dimension's text gives no size that its lines could have.";
    let measure = text_box.measure.as_ref().filter(|own| !own.is_spot() && !screen.is_dismissed(&text.bounds));
    own.doubts.extend(measure.map(|_| Code::DimensionUnread.at(Pixels(text.bounds.center()), message)));
    if let Some(nought) = ordinates::as_origin(text, &own.dimensions, height) {
        return own.notes.push(Note::new(text, &nought, Role::Sequel));
    }
    let strokes = text_box.strokes.iter().filter(|wire| !is_of_a_value(wire, reread, height)).cloned();
    // A sure text may stand close beside a value that was read again.
    let is_of_the_value = |value: &Bounds| {
        if sure_reading(text).is_some() {
            text.bounds.contains(value.center()) || value.contains(text.bounds.center())
        } else {
            value.grown(REREAD_MARGIN * height).gap(&text.bounds) == 0.0
        }
    };
    let is_dashes = ink.is_some_and(|ink| is_of_hidden_lines(text_box, ink, marks));
    let is_a_ring = || is_hole(text_box) && ordinates::is_zero(text);
    let in_the_frame = || framed_note(text).filter(|note| premise.is_framed(&note.bounds) && !is_a_ring());
    match plain_note(text_box, text)
        .or_else(in_the_frame)
        .or_else(|| label(text_box, text, ink?, marks))
        .filter(|_| !screen.is_a_mark(text) && !is_dashes)
    {
        _ if own.dimensions.iter().any(|dimension| dimension.sequels.contains(&i)) => {
            own.notes.push(Note::new(text, &text.readings[0], Role::Sequel))
        }
        _ if reread.iter().any(is_of_the_value) => own.scrawl.extend(strokes),
        Some(note) if ink.is_some() && is_a_storey(&note, &own.dimensions, height) => own.scrawl.extend(strokes),
        Some(note) if note.is_foreign() => {
            own.scrawl.extend(strokes);
            own.notes.push(if screen.is_framed(&note.bounds) { Note { role: Role::Framed, ..note } } else { note })
        }
        Some(note) if ordinates::is_zero(text) && own.dimensions.iter().any(|own| own.is_ordinate) => {
            own.notes.push(Note { role: Role::Sequel, ..note })
        }
        Some(note) if screen.is_framed(&note.bounds) => own.notes.push(Note { role: Role::Framed, ..note }),
        // A slot passes for a nought, which means something only among ordinates.
        Some(_) if ordinates::is_zero(text) && screen.is_outline(&text.bounds) => own.wires.extend(strokes),
        Some(note) => own.notes.push(note),
        // A pen tells the lettering that we cannot read from the part.
        None if is_scrawl(text_box) && !is_dashes && text_box.strokes.iter().all(|wire| wire.pen.is_none()) => {
            own.scrawl.extend(strokes)
        }
        None => own.wires.extend(strokes),
    }
}

pub fn sort(screen: &Screen, Found { assembled, text_height, doubts }: Found) -> Lettered {
    let (Assembled { mut dimensions, ratio, stretch, other_scale }, boxes) = (assembled, screen.texts.len());
    if screen.ink.is_some() {
        let known = dimensions.clone();
        dimensions.retain(|own| own.agrees || own.is_corrected || !is_a_storey(&own.note, &known, text_height));
    }
    let reread: Vec<Bounds> =
        dimensions.iter().filter(|own| own.text_box >= boxes).map(|own| own.note.bounds).collect();
    let others: Vec<usize> = (0..boxes).filter(|&i| dimensions.iter().all(|own| own.text_box != i)).collect();
    let mut own = Lettered {
        notes: dimensions.iter().map(|dimension| dimension.note.clone()).collect(),
        wires: screen.marks.wires.iter().filter(|wire| !is_of_a_value(wire, &reread, text_height)).cloned().collect(),
        scrawl: Vec::new(),
        dimensions,
        ratio,
        stretch,
        other_scale,
        text_height,
        doubts,
    };
    others.into_iter().for_each(|i| place(&mut own, i, screen, &reread));
    own
}
