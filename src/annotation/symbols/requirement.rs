//! What a symbol asks of the part.

use crate::geometry::{Bounds, Point};

#[derive(Clone, Debug, PartialEq)]
pub enum Demand {
    Tolerance {
        /// ISO 1101's name, if the sign is known.
        characteristic: Option<&'static str>,
        zone: f64,
        /// Ø for a round zone, and the letters in rings.
        modifiers: Vec<String>,
        datums: Vec<String>,
    },
    Datum(String),
    Finish {
        /// Whether material must be removed, or must not be.
        is_machined: Option<bool>,
        /// As written, such as `Ra 3.2`.
        roughness: String,
    },
}

#[derive(Clone, Debug)]
pub struct Requirement {
    pub demand: Demand,
    /// Where the symbol stands, and where it points.
    pub bounds: Bounds,
    pub tip: Option<Point>,
}
