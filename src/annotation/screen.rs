//! The texts that can be no dimension's, by where they stand or what they are made of.

use super::{Premise, parallels, rereading};
use crate::corrections::Change;
use crate::geometry::{Bounds, Shape, Vector};
use crate::lettering::Text;
use crate::raster::Ink;
use crate::segment::Look;
use crate::vectorize::{Arrowhead, Marks, Origin};

pub struct Screen<'a> {
    pub marks: &'a Marks,
    pub texts: &'a [Text],
    pub ink: Option<&'a Ink>,
    pub premise: &'a Premise,
    changes: &'a [Change],
    /// Whether a file types most of its texts.
    is_typeset: bool,
}

fn is_typed(text: &Text) -> bool {
    text.readings.first().is_some_and(|best| best.confidence == 1.0)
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

impl<'a> Screen<'a> {
    pub fn new(
        marks: &'a Marks,
        texts: &'a [Text],
        ink: Option<&'a Ink>,
        premise: &'a Premise,
        changes: &'a [Change],
    ) -> Self {
        let is_typeset = ink.is_none() && 2 * texts.iter().filter(|text| is_typed(text)).count() > texts.len();
        Self { marks, texts, ink, premise, changes, is_typeset }
    }

    /// Whether a text was said to be no dimension, or stands in a figure that was said to be no view.
    pub fn is_dismissed(&self, text: &Bounds) -> bool {
        self.changes.iter().any(|change| match *change {
            Change::Dismiss { at, .. } => text.contains(at.into()),
            _ => change.boxed().is_some_and(|(region, name)| name.is_none() && region.contains(text.center())),
        })
    }

    /// The numbers in a title block or a table are no dimensions.
    pub fn is_framed(&self, text: &Bounds) -> bool {
        self.premise.is_framed(text)
            || self.is_dismissed(text)
            || self.ink.is_some_and(|ink| is_in_a_table(text, ink, self.marks))
    }

    pub fn is_hatching(&self, text: &Text) -> bool {
        !text.is_clear && parallels::runs_through(&text.bounds, &self.marks.wires)
    }

    /// Where a file types its values, a lone character that it only draws is some mark of the linework.
    pub fn is_a_mark(&self, text: &Text) -> bool {
        self.is_typeset && !is_typed(text) && text.readings.first().is_some_and(|best| best.text.chars().count() == 1)
    }

    pub fn is_outline(&self, text: &Bounds) -> bool {
        self.ink.is_some_and(|ink| rereading::is_all_outline(text, ink, self.marks))
    }

    /// The texts, with no readings left to those that can be no values.
    pub fn values(&self) -> Vec<Text> {
        let is_no_value = |text: &Text| {
            !text.is_corrected && (self.is_framed(&text.bounds) || self.is_hatching(text) || self.is_a_mark(text))
                || self.is_dismissed(&text.bounds)
        };
        let screened =
            |text: &Text| if is_no_value(text) { Text { readings: Vec::new(), ..*text } } else { text.clone() };
        self.texts.iter().map(screened).collect()
    }
}
