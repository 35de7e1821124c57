use super::{Arc, Point, Shape};

/// What a dimension measures.
#[derive(Clone, Debug)]
pub enum Measure {
    /// The distance between two tips.
    Span([Point; 2]),
    /// The arc or circle that a leader touches.
    Round { arc: Arc, tip: Point },
    /// Whatever a leader touches that is not round.
    Spot(Point),
    /// The angle that an arc turns through between two tips, or its length if a file says so.
    Angle { arc: Arc, tips: [Point; 2] },
}

impl Measure {
    pub fn tips(&self) -> &[Point] {
        match self {
            Self::Span(tips) | Self::Angle { tips, .. } => tips,
            Self::Round { tip, .. } | Self::Spot(tip) => std::slice::from_ref(tip),
        }
    }

    pub fn is_spot(&self) -> bool {
        matches!(self, Self::Spot(_))
    }

    /// The image under a map that keeps shape.
    pub fn mapped(&self, map: impl Fn(Point) -> Point) -> Self {
        let moved = |arc: &Arc| Shape::Arc(*arc).mapped(&map).arc().copied().unwrap_or(*arc);
        match self {
            Self::Span(tips) => Self::Span(tips.map(&map)),
            Self::Spot(tip) => Self::Spot(map(*tip)),
            Self::Round { arc, tip } => Self::Round { arc: moved(arc), tip: map(*tip) },
            Self::Angle { arc, tips } => Self::Angle { arc: moved(arc), tips: tips.map(&map) },
        }
    }
}
