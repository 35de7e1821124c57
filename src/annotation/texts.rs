//! Settles what each text box is: a dimension's text, a note, lettering that we cannot read, or linework after all.

use super::boxes::{framed_note, is_hole, is_of_hidden_lines, is_scrawl, label, plain_note};
use super::dimensions::candidate::{Candidate, Terminators};
use super::dimensions::{Expected, matching, measures, ordinates};
use super::rereading::Rereader;
use super::{Dimension, Note, Premise, Role, dimensions, parallels, rereading, standing_in};
use crate::corrections::Change;
use crate::finding::{Code, Doubt};
use crate::geometry::{Bounds, Measure, Pixels, Point, Shape, Vector, median};
use crate::lettering::{Callout, Reading, Text};
use crate::raster::Ink;
use crate::segment::Look;
use crate::vectorize::{Arrowhead, Marks, Origin, TextBox, Wire};

/// The confidence of a reading that needs no second look.
const SURE_AT_ONCE: f64 = 0.8;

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

/// Whether a text is in a known cell, or what looks like a table's rule runs close over it and close under it.
fn is_in_a_table(text: &Bounds, ink: &Ink, marks: &Marks) -> bool {
    /// The text's own heights from its middle.
    const FURTHEST_RULE: f64 = 2.2;
    let Origin::Traced(looks) = &marks.origin else { return false };
    // Stacked dimension lines look much like rules, but for their arrowheads.
    let is_aimed_past = |arrow: &Arrowhead| {
        arrow.way.perp(&(text.center() - arrow.tip)).abs() < text.size().min() + marks.text_height
            && (arrow.tip - text.center()).dot(&arrow.way) > -4.0 * marks.text_height - text.size().max()
    };
    let is_ruled = |side: f64| {
        let [from, to] = [0.3, FURTHEST_RULE].map(|out| text.center() + Vector::y() * side * out * text.size().y);
        Shape::Bar(from, to).points(ink.pen / 2.0).any(|p| ink.is_inked(p) && looks.at(p).of(Look::Form) > 0.5)
    };
    marks.arrowheads.iter().filter(|arrow| is_aimed_past(arrow)).count() < 2
        && (marks.table_cells.iter().any(|cell| cell.contains(text.center())) || is_ruled(-1.0) && is_ruled(1.0))
}

/// Whether a text was said to be no dimension, or stands in a figure that was said to be no view.
fn is_dismissed(text: &Bounds, changes: &[Change]) -> bool {
    changes.iter().any(|change| match *change {
        Change::Dismiss { at, .. } => text.contains(at.into()),
        _ => change.boxed().is_some_and(|(region, name)| name.is_none() && region.contains(text.center())),
    })
}

/// The wires, with the rounds of the small holes and slots that may have been taken for text.
fn linework(marks: &Marks) -> Vec<&Wire> {
    let rounds = marks.text_boxes.iter().flat_map(|text| {
        let is_an_opening = is_hole(text);
        text.strokes.iter().filter(move |wire| wire.shape.is_circle() || is_an_opening && wire.shape.arc().is_some())
    });
    marks.wires.iter().chain(rounds).collect()
}

fn candidates(marks: &Marks, texts: &[Text], ink: Option<&Ink>, text_height: f64) -> Vec<Candidate> {
    let stated = |i: usize| marks.text_boxes.get(i).and_then(|text_box| text_box.measure.clone());
    let free: Vec<(usize, &Text)> = texts.iter().enumerate().filter(|&(i, _)| stated(i).is_none()).collect();
    let mut found = measures::find(&marks.arrowheads, &linework(marks), &free, ink, text_height);
    found.extend((0..texts.len()).filter_map(|text_box| {
        Some(Candidate {
            measure: stated(text_box)?,
            lines: Vec::new(),
            text_box: Some(text_box),
            terminators: Terminators::Stated,
        })
    }));
    found
}

/// The bounds of the boxes that may hold a value, but gave no dimension that agrees and no sure note.
fn unsettled(marks: &Marks, texts: &[Text], dimensions: &[Dimension]) -> Vec<Bounds> {
    let is_settled = |i: usize| {
        if texts[i].is_corrected {
            return true;
        }
        let is_word = |note: Note| note.text.chars().filter(|c| c.is_alphabetic()).count() > 2;
        let claim = dimensions.iter().find(|own| own.text_box == i || own.sequels.contains(&i));
        claim.map_or(plain_note(&marks.text_boxes[i], &texts[i]).is_some_and(is_word), |own| {
            own.agrees && own.confidence > SURE_AT_ONCE && marks.text_boxes[i].isolated
        })
    };
    let is_sizeable = |text_box: &TextBox| {
        text_box.bounds.size().max() > 0.5 * marks.text_height && !text_box.strokes.is_empty() && !is_hole(text_box)
    };
    // Where the boxes have served well, a value is missed only where an arrowhead is left without one.
    let is_clear = |own: &&Dimension| own.agrees && texts[own.text_box].is_clear && own.confidence > SURE_AT_ONCE;
    let has_arrow = |own: &&Dimension| marks.arrowheads.iter().any(|arrow| arrow.is_at_a_tip_of(&own.measure));
    let is_neat = 2 * dimensions.iter().filter(is_clear).filter(has_arrow).count() > dimensions.len().max(2);
    let is_owed = |arrow: &&Arrowhead| !dimensions.iter().any(|own| own.agrees && arrow.is_at_a_tip_of(&own.measure));
    let owed: Vec<&Arrowhead> = marks.arrowheads.iter().filter(is_owed).collect();
    let is_wanted = |text: &Bounds| {
        let is_abreast = |arrow: &&Arrowhead| {
            arrow.way.perp(&(text.center() - arrow.tip)).abs() < text.size().min() + marks.text_height
        };
        !is_neat || owed.iter().any(is_abreast)
    };
    (0..texts.len())
        .filter(|&i| is_sizeable(&marks.text_boxes[i]) && is_wanted(&texts[i].bounds) && !is_settled(i))
        .map(|i| texts[i].bounds)
        .collect()
}

/// A text's best reading, if its box stands clear and gave that beyond doubt.
fn sure_reading(text: &Text) -> Option<&Reading> {
    text.readings.first().filter(|best| text.is_clear && best.confidence > SURE_AT_ONCE)
}

/// Whether a value that was read from the page is only part of a text that its box gave beyond doubt.
fn is_a_fragment_of(value: &Text, whole: &Text) -> bool {
    /// The characters that a line through a box may add to its value.
    const STRAYS: usize = 2;
    let is_more = |(own, best): (&Reading, &Reading)| best.text.len() > own.text.len() + STRAYS;
    whole.bounds.contains(value.bounds.center()) && value.readings.first().zip(sure_reading(whole)).is_some_and(is_more)
}

/// The spans between two arrowheads that have no value that agrees with them.
fn bare_spans<'a>(offered: &'a [Candidate], dimensions: &[Dimension], text_height: f64) -> Vec<&'a Candidate> {
    let is_served = |span: &Candidate| {
        let shares_tips = |own: &Dimension| {
            let is_near = |tip: &Point| own.measure.tips().iter().any(|other| (other - tip).norm() < 0.3 * text_height);
            span.measure.tips().iter().all(is_near)
        };
        dimensions.iter().any(|own| own.agrees && shares_tips(own))
    };
    let spans = offered.iter().filter(|own| own.terminators.are_seen() && matches!(own.measure, Measure::Span(_)));
    spans.filter(|span| !is_served(span)).collect()
}

/// The height of the dimensions' own figures. Most of a sheet's letters may be a title block's small ones.
pub fn value_height(values: &[Text], usual: f64) -> f64 {
    /// How many figures tall a value is with a stacked fraction, and with an inch mark.
    const STACKED: f64 = 1.8;
    const MARKED: f64 = 1.25;
    let best = values.iter().filter(|text| text.is_clear).filter_map(|text| text.readings.first());
    let sure = best.filter(|best| best.confidence > 0.7 && best.text.len() > 1 && Callout::parse(&best.text).is_some());
    let figure = |best: &Reading| match (best.text.contains('/'), best.text.contains('"')) {
        (true, _) if best.size.x < 0.45 * best.size.y * best.text.len() as f64 / STACKED => best.size.y / STACKED,
        (true, _) | (_, true) => best.size.y / MARKED,
        _ => best.size.y,
    };
    median(sure.map(figure))
        .filter(|own| !(0.85..1.2).contains(&(own / usual)))
        .map_or(usual, |own| own.clamp(0.5 * usual, 2.2 * usual))
}

/// The texts as they read before any is taken for a value.
pub fn as_notes(marks: &Marks, texts: &[Text], premise: &Premise) -> Vec<Note> {
    let notes = marks.text_boxes.iter().zip(texts).filter_map(|(text_box, text)| plain_note(text_box, text));
    notes.map(|note| if premise.is_framed(&note.bounds) { Note { role: Role::Framed, ..note } } else { note }).collect()
}

pub fn sort(
    marks: &Marks,
    texts: &[Text],
    scan: Option<&Rereader>,
    expected: &Expected,
    premise: &Premise,
    changes: &[Change],
    is_a_print: bool,
) -> Lettered {
    let ink = scan.map(|own| own.ink);
    let is_framed = |bounds: &Bounds| {
        premise.is_framed(bounds)
            || is_dismissed(bounds, changes)
            || ink.is_some_and(|ink| is_in_a_table(bounds, ink, marks))
    };
    // The numbers in a title block or a table are no dimensions.
    let is_hatching = |text: &Text| !text.is_clear && parallels::runs_through(&text.bounds, &marks.wires);
    // Where a file types its values, a lone character that it only draws is some mark of the linework.
    let is_typed = |text: &Text| text.readings.first().is_some_and(|best| best.confidence == 1.0);
    let is_typeset = ink.is_none() && 2 * texts.iter().filter(|text| is_typed(text)).count() > texts.len();
    let is_a_mark = |text: &Text| {
        is_typeset && !is_typed(text) && text.readings.first().is_some_and(|best| best.text.chars().count() == 1)
    };
    let is_drawn = |text: &Bounds| ink.is_some_and(|ink| rereading::is_all_outline(text, ink, marks));
    let on_sheet = |text: &Text| {
        if !text.is_corrected && (is_framed(&text.bounds) || is_hatching(text) || is_a_mark(text))
            || is_dismissed(&text.bounds, changes)
        {
            Text { readings: Vec::new(), ..*text }
        } else {
            text.clone()
        }
    };
    let mut values: Vec<Text> = texts.iter().map(on_sheet).collect();
    let height = value_height(&values, marks.text_height);
    let tabled = standing_in::fill_in_letters(&mut values, texts, height);
    let struck = ink.map_or(Vec::new(), |ink| standing_in::replace_the_struck(&mut values, ink, height));
    let mut offered = candidates(marks, &values, ink, height);
    let mut assembled = dimensions::assemble(&offered, &values, height, premise.ratio, expected);
    if let Some(scan) = scan {
        let boxes: Vec<Bounds> =
            unsettled(marks, texts, &assembled.dimensions).into_iter().filter(|bounds| !is_framed(bounds)).collect();
        let owed = bare_spans(&offered, &assembled.dimensions, height);
        let is_wanted = |text: &Bounds| {
            let is_taken = |own: &Dimension| own.agrees && own.note.bounds.gap(text) == 0.0;
            owed.iter().any(|own| own.misplacement(usize::MAX, text, height).is_some())
                && !assembled.dimensions.iter().any(is_taken)
                && !is_framed(text)
        };
        let figures = (!owed.is_empty()).then(|| rereading::loose_figures(scan.ink, marks, is_wanted, height));
        values.extend(
            rereading::values(scan, &boxes, &marks.wires, height)
                .into_iter()
                .chain(figures.into_iter().flatten())
                .filter(|text| !texts.iter().any(|whole| is_a_fragment_of(text, whole)))
                .filter(|text| !is_hatching(text) && !is_dismissed(&text.bounds, changes))
                .filter(|text| !is_drawn(&text.bounds) && !struck.iter().any(|own| own.contains(text.bounds.center()))),
        );
        if values.len() > texts.len() {
            offered = candidates(marks, &values, ink, height);
            assembled = dimensions::assemble(&offered, &values, height, premise.ratio, expected);
        }
    }
    if ink.is_none() || is_a_print {
        let matched = matching::find(&assembled.dimensions, &values, &marks.arrowheads, &linework(marks), height);
        let is_free = |own: &Candidate| {
            own.text_box.is_some_and(|i| marks.text_boxes.get(i).is_none_or(|own| own.measure.is_none()))
        };
        let known = offered.len();
        offered.extend(matched.into_iter().filter(is_free));
        if offered.len() > known {
            assembled = dimensions::assemble(&offered, &values, height, assembled.ratio, expected);
        }
    }
    let dimensions::Assembled { dimensions, ratio, stretch, other_scale } = assembled;
    let notes = dimensions.iter().map(|dimension| dimension.note.clone()).collect();
    let from_a_table = |own: &Dimension| {
        let message = format!("This letter was taken for {}, which is written for it elsewhere.", own.text);
        tabled.contains(&own.text_box).then(|| Code::DimensionTabled.at(Pixels(own.note.bounds.center()), message))
    };
    let doubts = dimensions.iter().filter_map(from_a_table).collect();
    let mut own = Lettered {
        dimensions,
        ratio,
        stretch,
        other_scale,
        text_height: height,
        notes,
        wires: Vec::new(),
        scrawl: Vec::new(),
        doubts,
    };
    /// Text heights round a value that was read from the page itself, which may have been traced as anything.
    const MARGIN: f64 = 0.65;
    let reread: Vec<Bounds> =
        own.dimensions.iter().filter(|own| own.text_box >= texts.len()).map(|own| own.note.bounds).collect();
    let is_linework = |wire: &&Wire| {
        wire.shape.length() > if wire.shape.is_bar() { 2.2 } else { 3.0 } * height
            || !reread.iter().any(|value| value.grown(MARGIN * height).encloses(&wire.shape.bounds()))
    };
    own.wires.extend(marks.wires.iter().filter(is_linework).cloned());
    for (i, (text_box, text)) in marks.text_boxes.iter().zip(texts).enumerate() {
        if own.dimensions.iter().any(|dimension| dimension.text_box == i) {
            continue;
        }
        let message = "This dimension's text gives no size that its lines could have.";
        let measure = text_box.measure.as_ref().filter(|own| !own.is_spot());
        let measure = measure.filter(|_| !is_dismissed(&text.bounds, changes));
        own.doubts.extend(measure.map(|_| Code::DimensionUnread.at(Pixels(text.bounds.center()), message)));
        if let Some(nought) = ordinates::as_origin(text, &own.dimensions, height) {
            own.notes.push(Note::new(text, &nought, Role::Sequel));
            continue;
        }
        let strokes = text_box.strokes.iter().filter(is_linework).cloned();
        // A sure text may stand close beside a value that was read again.
        let is_of_the_value = |value: &Bounds| {
            if sure_reading(text).is_some() {
                text.bounds.contains(value.center()) || value.contains(text.bounds.center())
            } else {
                value.grown(MARGIN * height).gap(&text.bounds) == 0.0
            }
        };
        let is_dashes = ink.is_some_and(|ink| is_of_hidden_lines(text_box, ink, marks));
        let is_a_ring = || is_hole(text_box) && ordinates::is_zero(text);
        let in_the_frame = || framed_note(text).filter(|note| premise.is_framed(&note.bounds) && !is_a_ring());
        match plain_note(text_box, text)
            .or_else(in_the_frame)
            .or_else(|| label(text_box, text, ink?, marks))
            .filter(|_| !is_a_mark(text) && !is_dashes)
        {
            _ if own.dimensions.iter().any(|dimension| dimension.sequels.contains(&i)) => {
                own.notes.push(Note::new(text, &text.readings[0], Role::Sequel))
            }
            _ if reread.iter().any(is_of_the_value) => own.scrawl.extend(strokes),
            Some(note) if note.is_foreign() => {
                own.scrawl.extend(strokes);
                own.notes.push(if is_framed(&note.bounds) { Note { role: Role::Framed, ..note } } else { note })
            }
            Some(note) if ordinates::is_zero(text) && own.dimensions.iter().any(|own| own.is_ordinate) => {
                own.notes.push(Note { role: Role::Sequel, ..note })
            }
            Some(note) if is_framed(&note.bounds) => own.notes.push(Note { role: Role::Framed, ..note }),
            // A slot passes for a nought, which means something only among ordinates.
            Some(_) if ordinates::is_zero(text) && is_drawn(&text.bounds) => own.wires.extend(strokes),
            Some(note) => own.notes.push(note),
            // A pen tells the lettering that we cannot read from the part.
            None if is_scrawl(text_box) && !is_dashes && text_box.strokes.iter().all(|wire| wire.pen.is_none()) => {
                own.scrawl.extend(strokes)
            }
            None => own.wires.extend(strokes),
        }
    }
    own
}
