//! The layers of a drawing, as reports and corrections name them.

use crate::vectorize::Pattern;

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Layer {
    Visible,
    Hidden,
    Center,
    Dimension,
    Hatch,
    Frame,
    Construction,
    /// Linework that fits no other layer. Within a view it may yet be an edge.
    Other,
}

impl Layer {
    pub const ALL: [Self; 8] = [
        Self::Visible,
        Self::Hidden,
        Self::Center,
        Self::Dimension,
        Self::Hatch,
        Self::Frame,
        Self::Construction,
        Self::Other,
    ];

    pub fn of_pattern(pattern: Pattern) -> Self {
        match pattern {
            Pattern::Solid => Self::Visible,
            Pattern::Dashed { .. } => Self::Hidden,
            Pattern::Chain => Self::Center,
        }
    }

    /// The dashes of its lines and the gaps between them, in text heights.
    pub fn dashes(self) -> &'static [f64] {
        match self {
            Self::Hidden => &[1.0, 0.35],
            Self::Center => &[3.0, 0.35, 0.5, 0.35],
            _ => &[],
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Visible => "visible",
            Self::Hidden => "hidden",
            Self::Center => "center",
            Self::Dimension => "dimension",
            Self::Hatch => "hatch",
            Self::Frame => "frame",
            Self::Construction => "construction",
            Self::Other => "other",
        }
    }
}
