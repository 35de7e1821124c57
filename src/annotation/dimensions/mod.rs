//! Builds dimension sets. All of a sheet's dimensions share one scale, so the drawn lengths choose
//! among the readings of each text, and among the lines that it might belong to.

pub mod candidate;
mod choosing;
mod doubts;
mod gaps;
mod leaders;
pub mod matching;
pub mod measures;
pub mod members;
pub mod ordinates;
mod pairing;
mod readings;
mod sequels;

pub use choosing::{Assembled, Expected, assemble};
pub use doubts::doubts;

use super::Note;
use crate::geometry::{Measure, Shape};
use crate::lettering::{Callout, Sign};
use members::Members;
use nalgebra::Similarity2;

/// A reading that contradicts its drawn length is reported only if it is at least this likely.
const CLEAR_READING: f64 = 0.4;
/// A reading this likely is believed before its lines, and is not passed over without a finding.
const SURE_READING: f64 = 0.9;

#[derive(Clone, Debug)]
pub struct Dimension {
    pub callout: Callout,
    /// The one of the callout's sizes that its lines measure.
    pub size: f64,
    /// The whole callout, of which `note` is the first line.
    pub text: String,
    pub note: Note,
    /// The reader's probability for the text.
    pub confidence: f64,
    /// A likelier reading with another value, which did not fit the lines, and its probability.
    pub passed_over: Option<(String, f64)>,
    pub text_box: usize,
    /// The other boxes that the callout goes on in.
    pub sequels: Vec<usize>,
    pub is_ordinate: bool,
    pub measure: Measure,
    /// A leader and its shelf, as traced.
    pub lines: Vec<Shape>,
    pub members: Members,
    /// What the lines measure: pixels, or degrees for an angle.
    pub drawn: f64,
    /// Whether the written value matches the drawn one at the sheet's scale.
    pub agrees: bool,
    /// Whether it does not, yet is so clear that the drawing must be out of scale.
    pub overrides_its_lines: bool,
    /// Whether a reviewer typed it, so that it holds against its lines and against every other value.
    pub is_corrected: bool,
    /// Whether the part is drawn broken between its tips.
    pub spans_a_break: bool,
    /// From the enlarged detail that it stands in to the place that the detail shows.
    pub to_view: Option<Similarity2<f64>>,
}

impl Dimension {
    /// One that we draw ourselves. `None` if the note is no callout.
    pub fn stated(note: Note, measure: Measure, members: Members) -> Option<Self> {
        let callout = Callout::parse(&note.text)?;
        Some(Self {
            size: callout.nominal.value,
            callout,
            text: note.text.clone(),
            note,
            confidence: 1.0,
            passed_over: None,
            text_box: 0,
            sequels: Vec::new(),
            is_ordinate: false,
            measure,
            lines: Vec::new(),
            members,
            drawn: 0.0,
            agrees: true,
            overrides_its_lines: false,
            is_corrected: false,
            spans_a_break: false,
            to_view: None,
        })
    }

    /// As it would stand in a view, if it stands in a detail.
    pub fn in_view(&self) -> Self {
        let mut own = self.clone();
        if let Some(map) = self.to_view {
            own.measure = self.measure.mapped(|p| map * p);
            own.members.feet.iter_mut().for_each(|foot| *foot = map * *foot);
        }
        own
    }

    /// Whether a file or a reviewer gave its text, rather than our reader.
    pub fn is_typed(&self) -> bool {
        self.confidence == 1.0
    }

    pub fn is_sure(&self) -> bool {
        self.confidence > SURE_READING
    }

    /// Whether it says anything about the sheet's scale.
    pub fn is_length(&self) -> bool {
        !self.measure.is_spot() && self.callout.sign != Sign::Degrees
    }

    /// Whether the two claim the same lines or the same lettering.
    fn clashes_with(&self, other: &Self) -> bool {
        let ([own, theirs], reach) = ([self, other].map(|dimension| dimension.measure.tips()), 0.15 * self.note.size.y);
        let boxes =
            |dimension: &Self| dimension.sequels.iter().copied().chain([dimension.text_box]).collect::<Vec<usize>>();
        let shared = [0, 1].map(|k| (-self.note.bounds.gap_along(&other.note.bounds, k)).max(0.0));
        own.len() == theirs.len() && own.iter().all(|a| theirs.iter().any(|b| (a - b).norm() < reach))
            || !(self.is_typed() && other.is_typed() || self.is_corrected || other.is_corrected)
                && shared[0] * shared[1]
                    > 0.35 * self.note.bounds.size().product().min(other.note.bounds.size().product())
            || boxes(other).iter().any(|i| boxes(self).contains(i))
    }

    pub fn kind(&self) -> &'static str {
        match (self.callout.sign, &self.measure) {
            (Sign::Degrees, _) => "angle",
            (Sign::Radius, _) => "radius",
            (Sign::Diameter, _) | (_, Measure::Round { .. }) => "diameter",
            (Sign::Plain | Sign::Chamfer, _) => "linear",
        }
    }
}
