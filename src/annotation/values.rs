//! Finds the texts that are dimensions' values, and looks again for those that the boxes missed.

use super::boxes::{is_hole, plain_note};
use super::dimensions::candidate::{Candidate, Terminators};
use super::dimensions::{Assembled, Expected, matching, measures};
use super::rereading::Rereader;
use super::screen::Screen;
use super::{Dimension, Note, dimensions, rereading, standing_in};
use crate::finding::{Code, Doubt};
use crate::geometry::{Bounds, Measure, Pixels, Point, median};
use crate::lettering::{Callout, Reading, Text};
use crate::raster::Ink;
use crate::vectorize::{Arrowhead, Marks, TextBox, Wire};

/// The confidence of a reading that needs no second look.
const SURE_AT_ONCE: f64 = 0.8;

pub struct Found {
    /// A dimension whose value was read from the page itself has a text box's number past the last.
    pub assembled: Assembled,
    pub text_height: f64,
    pub doubts: Vec<Doubt>,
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
pub fn sure_reading(text: &Text) -> Option<&Reading> {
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

/// The values that a scan's own ink gives where the boxes have left a span or an arrowhead without one.
fn missed(screen: &Screen, scan: &Rereader, offered: &[Candidate], known: &[Dimension], height: f64) -> Vec<Text> {
    let Screen { marks, texts, .. } = *screen;
    let boxes: Vec<Bounds> = unsettled(marks, texts, known).into_iter().filter(|own| !screen.is_framed(own)).collect();
    let owed = bare_spans(offered, known, height);
    let is_wanted = |text: &Bounds| {
        let is_taken = |own: &Dimension| own.agrees && own.note.bounds.gap(text) == 0.0;
        owed.iter().any(|own| own.misplacement(usize::MAX, text, height).is_some())
            && !known.iter().any(is_taken)
            && !screen.is_framed(text)
    };
    let figures = (!owed.is_empty()).then(|| rereading::loose_figures(scan.ink, marks, is_wanted, height));
    rereading::values(scan, &boxes, &marks.wires, height)
        .into_iter()
        .chain(figures.into_iter().flatten())
        .filter(|text| !texts.iter().any(|whole| is_a_fragment_of(text, whole)))
        .filter(|text| {
            !screen.is_hatching(text) && !screen.is_dismissed(&text.bounds) && !screen.is_outline(&text.bounds)
        })
        .collect()
}

/// `is_to_scale` says that a machine drew the sheet, so that a value may be paired with any line of its length.
pub fn find(screen: &Screen, scan: Option<&Rereader>, expected: &Expected, is_to_scale: bool) -> Found {
    let Screen { marks, texts, ink, premise, .. } = *screen;
    let mut values = screen.values();
    let height = value_height(&values, marks.text_height);
    let tabled = standing_in::fill_in_letters(&mut values, texts, height);
    let struck = ink.map_or(Vec::new(), |ink| standing_in::replace_the_struck(&mut values, ink, height));
    let mut offered = candidates(marks, &values, ink, height);
    let mut assembled = dimensions::assemble(&offered, &values, height, premise.ratio, expected);
    if let Some(scan) = scan {
        let more = missed(screen, scan, &offered, &assembled.dimensions, height).into_iter();
        values.extend(more.filter(|text| !struck.iter().any(|own| own.contains(text.bounds.center()))));
        if values.len() > texts.len() {
            offered = candidates(marks, &values, ink, height);
            assembled = dimensions::assemble(&offered, &values, height, premise.ratio, expected);
        }
    }
    if is_to_scale {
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
    let from_a_table = |own: &Dimension| {
        let message = format!("This letter was taken for {}, which is written for it elsewhere.", own.text);
        tabled.contains(&own.text_box).then(|| Code::DimensionTabled.at(Pixels(own.note.bounds.center()), message))
    };
    Found { doubts: assembled.dimensions.iter().filter_map(from_a_table).collect(), assembled, text_height: height }
}
