use serde::{Deserialize, Serialize};
use std::time::Duration;

/// The unit that a sheet's dimensions are written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Units {
    /// Millimetres.
    Mm,
    /// Inches, decimal or fractional.
    Inch,
    /// Centimetres.
    Cm,
    /// Metres.
    Metre,
    /// Decimal feet.
    Foot,
}

impl Units {
    pub(crate) fn millimetres(self) -> f64 {
        match self {
            Self::Mm => 1.0,
            Self::Inch => 25.4,
            Self::Cm => 10.0,
            Self::Metre => 1000.0,
            Self::Foot => 304.8,
        }
    }
}

/// How a sheet's views are laid out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Projection {
    /// First angle: the view from above is drawn below the front view.
    First,
    /// Third angle: the view from above is drawn above the front view.
    Third,
}

/// Settings for a conversion. Start from the default, which needs no changes.
///
/// ```
/// let mut options = scan2solid::Options::default();
/// options.units = Some(scan2solid::Units::Inch);
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Options {
    /// Overrides what the sheet says of its units.
    pub units: Option<Units>,
    /// Overrides the sheet's scale: its drawn size over the true size, such as 0.5 for 1:2.
    pub scale: Option<f64>,
    /// Overrides the dots an inch that a scan's file states. Only a scale needs them; dimensions do not.
    pub dpi: Option<f64>,
    /// Overrides what the sheet says of its projection.
    pub projection: Option<Projection>,
    /// Whether the views show an assembly, or a single part. Left unset, the lines tell.
    pub assembly: Option<bool>,
    /// The longest that a sheet may take, if it is to give a solid. The best so far is then returned for review.
    /// The search counts it in work done, so that the result seldom depends on how busy the machine is.
    pub budget: Duration,
    /// Whether to go on from the layered drawing to a solid.
    pub reconstruct: bool,
    /// Whether the DXF of a scan shows the scan beneath its vectors, from a file `scan.png` beside it.
    pub underlay: bool,
    /// Whether to draw a picture of each stage.
    pub debug: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            units: None,
            scale: None,
            dpi: None,
            projection: None,
            assembly: None,
            budget: Duration::from_secs(45),
            reconstruct: true,
            underlay: false,
            debug: false,
        }
    }
}
