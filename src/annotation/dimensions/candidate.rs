//! Something that a text might measure, and how well a text stands for it.

use crate::geometry::{Bounds, Measure, Shape};

pub struct Candidate {
    pub measure: Measure,
    /// The dimension line, or a leader and its shelf.
    pub lines: Vec<Shape>,
    pub terminators: Terminators,
    /// The one text that it is for, if it was found from that text.
    pub text_box: Option<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Terminators {
    /// Arrowheads that point outward from between the tips, or a leader's.
    Inside,
    Outside,
    /// One was recognised, and the other tip is where its shaft ends...
    One,
    /// ...or on a line ahead of it.
    OneOutside,
    /// None were recognised, but lines lead from a text to the tips; `doubt` counts as misplacement.
    Unseen {
        doubt: f64,
    },
    /// The text stands at the end of the second tip's line, and a zero at the end of the first's.
    Ordinate,
    /// It measures exactly what the text says, and stands so many text heights from where it might be expected.
    Matched {
        apart: f64,
        is_ordinate: bool,
    },
    /// A CAD file ties the measure to the text.
    Stated,
}

impl Terminators {
    pub fn is_half_seen(self) -> bool {
        matches!(self, Self::One | Self::OneOutside)
    }

    pub fn are_seen(self) -> bool {
        matches!(self, Self::Inside | Self::Outside | Self::Stated | Self::Matched { .. })
    }

    pub fn is_ordinate(self) -> bool {
        matches!(self, Self::Ordinate | Self::Matched { is_ordinate: true, .. })
    }
}

impl Candidate {
    /// How oddly a text is placed for this measure, in text heights; `None` when it is out of the question.
    pub fn misplacement(&self, number: usize, text: &Bounds, text_height: f64) -> Option<f64> {
        match self.terminators {
            _ if self.text_box.is_some_and(|own| own != number) => return None,
            Terminators::Stated => return Some(0.0),
            // An exact match outweighs any place, which only chooses among such matches.
            Terminators::Matched { apart, .. } => return Some(0.02 * apart),
            Terminators::Ordinate => return Some(0.5),
            _ => {}
        }
        let center = text.center();
        let clearance =
            |line: &Shape| text.distance(line.at(line.along(center).clamp(0.0, line.length()))) / text_height;
        let cost = match &self.measure {
            Measure::Span([a, b]) => {
                let line = Shape::Bar(*a, *b);
                let (s, length) = (line.along(center), line.length());
                let (aside, beyond) = (
                    text.distance(line.at(s)) / text_height,
                    text.distance(line.at(s.clamp(0.0, length))) / text_height,
                );
                let within = (0.0..length).contains(&s);
                let habit = match (self.terminators, within) {
                    (Terminators::Inside, true) => 0.0,
                    (Terminators::Outside, _) => 0.25,
                    (Terminators::Inside, false) | (Terminators::One, true) | (Terminators::OneOutside, _) => 1.0,
                    (Terminators::Unseen { doubt }, true) => doubt,
                    _ => return None,
                };
                if aside > 1.5 || beyond > 4.0 {
                    return None;
                }
                habit + 1.5 * aside + if within { (s / length - 0.5).abs() } else { 0.2 * beyond }
            }
            Measure::Round { .. } | Measure::Spot(_) => {
                let doubt = if let Terminators::Unseen { doubt } = self.terminators { doubt } else { 0.0 };
                let clearance = self.lines.iter().map(clearance).fold(f64::MAX, f64::min);
                doubt + 0.7 * clearance + 0.8 * clearance.min(1.0)
            }
            Measure::Angle { .. } => clearance(&self.lines[0]),
        };
        (cost < 3.0).then_some(cost)
    }
}
