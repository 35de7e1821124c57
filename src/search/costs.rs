//! The one cost by which answers are ranked. Its unit is the whole drawing left wrong, so 0.01 is a line in a hundred.

use crate::views::{Arrangement, Standing};

/// What the outlines' hull costs. A solid that gets more of the lines wrong is further from the part than that is.
pub const FLOOR: f64 = 0.3;
/// What a solid costs that is only a piece of the part.
pub const FRAGMENT: f64 = 1.0;
/// What it costs for no dimension to be met by the views.
const ALL_VALUES_UNMET: f64 = 0.1;
/// Tolerances of line. An answer must be this much better than another to take its place.
const NEAR_ENOUGH: f64 = 3.0;
/// Tolerances of line: less than a dash, so tracing alone could make one answer this much worse than another.
const TIE: f64 = 8.0;

/// What an answer has paid at each stage.
#[derive(Clone, Copy, Default)]
pub struct Charges {
    /// For what it takes the frame and the pens to be.
    pub premise: f64,
    /// For the figures that it leaves out, and the projection and the hand that it assumes.
    pub layout: f64,
    pub values: f64,
    /// For lines unexplained and edges undrawn, and for the solid's intricacy.
    pub solid: f64,
}

impl Charges {
    pub fn sum(&self) -> f64 {
        self.premise + self.layout + self.values + self.solid
    }
}

pub fn near_enough(arrangement: &Arrangement) -> f64 {
    NEAR_ENOUGH * arrangement.tolerance / arrangement.drawn_length()
}

pub fn tie(arrangement: &Arrangement) -> f64 {
    TIE * arrangement.tolerance / arrangement.drawn_length()
}

/// On a sheet of several parts, the others' dimensions are not for these views to meet.
pub fn values_unmet(arrangement: &Arrangement, parts: usize) -> f64 {
    let standings = &arrangement.sizing.standings;
    let untied = standings.iter().filter(|standing| **standing == Standing::Untied).count();
    ALL_VALUES_UNMET * untied as f64 / (standings.len().max(1) * parts.max(1)) as f64
}
