//! Chooses the figures that may be the part's views, with a reviewer's changes to their lines and boxes round them.

use super::figures::{Found, Search};
use super::hatched_areas::{self, HatchedArea};
use super::mending::wires::{Mended, mend};
use super::{Dimension, Premise, marginalia, open_outlines};
use crate::corrections::Change;
use crate::finding::Doubt;
use crate::geometry::{Bounds, Pixels};
use crate::layer::Layer;
use crate::lettering::Text;
use crate::raster::Ink;
use crate::vectorize::{Precision, Wire};

/// Line widths within which the lines round a hatched area meet in a CAD file, whose widths are only nominal.
const EXACT_MEETING: f64 = 4.0;

pub struct Chooser<'a> {
    pub texts: &'a [Text],
    pub ink: Option<&'a Ink>,
    pub changes: &'a [Change],
    pub premise: &'a Premise,
    pub precision: Precision,
    pub outline_width: f64,
    pub text_height: f64,
    pub is_a_print: bool,
    /// Whether the sheet has too many lines to be sorted into figures.
    pub is_too_busy: bool,
}

pub struct Chosen {
    pub wires: Vec<(Layer, Wire)>,
    /// Those that a reviewer boxed as views come first.
    pub outlines: Vec<Bounds>,
    pub hatched_areas: Vec<HatchedArea>,
    pub mended: Mended,
    /// For the lines and figures that may be the part's, and are in no view.
    pub left_out: Vec<Doubt>,
}

impl Chooser<'_> {
    /// Whether a reviewer's last word on a place is that it is in a view. `None` if there was none.
    fn is_boxed_as_a_view(&self, place: &Bounds) -> Option<bool> {
        let mut boxes = self.changes.iter().rev().filter_map(Change::boxed);
        boxes.find(|own| own.0.contains(place.center())).map(|own| own.1.is_some())
    }

    fn open_outlines(&self, wires: &[(Layer, Wire)], outlines: &[Bounds]) -> Vec<Doubt> {
        if self.is_too_busy {
            return Vec::new();
        }
        let is_settled = |Pixels(at)| {
            let place = Bounds::of([at]);
            self.premise.is_framed(&place) || self.is_boxed_as_a_view(&place).is_some()
        };
        let mut doubts = open_outlines::doubts(wires, outlines, self.outline_width, self.text_height);
        doubts.retain(|doubt| !doubt.at.is_some_and(is_settled));
        doubts
    }

    /// `bridges` close the breaks in long parts. The wires that are `spoken_for` make no figure unless a reviewer says so.
    pub fn choose(
        &self,
        wires: Vec<(Layer, Wire)>,
        bridges: &[(Layer, Wire)],
        spoken_for: Vec<(Layer, Wire)>,
        dimensions: &[Dimension],
    ) -> Chosen {
        let Self { outline_width, text_height, is_a_print, precision, .. } = *self;
        let boxes: Vec<Bounds> = self.changes.iter().filter_map(Change::boxed).map(|own| own.0).collect();
        let search = Search { bridges, boxes: &boxes, outline_width, text_height, is_a_print };
        let Found { mut wires, mut outlines, strays } = if self.is_too_busy {
            Found { wires, ..Found::default() }
        } else {
            search.find(wires, precision, self.ink)
        };
        wires.extend(spoken_for);
        let mended = mend(&mut wires, &strays, self.changes, outline_width, text_height).filter(|_| !self.is_too_busy);
        if mended.is_some() {
            // What a reviewer sets is meant exactly.
            Found { wires, outlines, .. } = search.find(wires, Precision::Exact, None);
        }
        let meeting = if precision == Precision::Exact { EXACT_MEETING } else { 1.0 } * outline_width;
        let hatched_areas = hatched_areas::find(&wires, &outlines, meeting);
        let mut left_out = self.open_outlines(&wires, &outlines);

        let mut boxed: Vec<Bounds> = outlines.extract_if(.., |own| self.is_boxed_as_a_view(own).is_some()).collect();
        boxed.retain(|own| self.is_boxed_as_a_view(own) == Some(true));
        let read = self.texts.iter().filter(|text| !text.readings.is_empty() && !text.is_corrected);
        let (lettering, page): (Vec<Bounds>, _) = (read.map(|text| text.bounds).collect(), self.ink.map(Ink::size));
        left_out.extend(marginalia::set_aside(&mut outlines, &mut wires, &lettering, dimensions, page, outline_width));
        outlines.splice(..0, boxed);
        Chosen { wires, outlines, hatched_areas, mended: mended.unwrap_or_default(), left_out }
    }
}
