use super::{Point, Vector};

/// An upright rectangle. The bounds of nothing have `low` above `high`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    pub low: Point,
    pub high: Point,
}

impl Bounds {
    pub const EMPTY: Self = Self { low: Point::new(f64::MAX, f64::MAX), high: Point::new(f64::MIN, f64::MIN) };

    pub fn of(points: impl IntoIterator<Item = Point>) -> Self {
        Self::around(points.into_iter().map(|p| Self { low: p, high: p }))
    }

    pub fn around(parts: impl IntoIterator<Item = Self>) -> Self {
        parts.into_iter().fold(Self::EMPTY, |a, b| Self { low: a.low.inf(&b.low), high: a.high.sup(&b.high) })
    }

    pub fn size(&self) -> Vector {
        self.high - self.low
    }

    pub fn center(&self) -> Point {
        nalgebra::center(&self.low, &self.high)
    }

    pub fn grown(&self, margin: f64) -> Self {
        Self { low: self.low - Vector::repeat(margin), high: self.high + Vector::repeat(margin) }
    }

    pub fn contains(&self, p: Point) -> bool {
        (0..2).all(|k| self.low[k] <= p[k] && p[k] <= self.high[k])
    }

    pub fn encloses(&self, other: &Self) -> bool {
        self.contains(other.low) && self.contains(other.high)
    }

    /// The clear space between the two along one axis; negative by as much as they overlap.
    pub fn gap_along(&self, other: &Self, axis: usize) -> f64 {
        self.low[axis].max(other.low[axis]) - self.high[axis].min(other.high[axis])
    }

    pub fn gap(&self, other: &Self) -> f64 {
        self.gap_along(other, 0).max(0.0).hypot(self.gap_along(other, 1).max(0.0))
    }

    pub fn distance(&self, p: Point) -> f64 {
        self.gap(&Self::of([p]))
    }
}
