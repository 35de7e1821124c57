//! The side of the part that a view looks at, and which way up.

use crate::geometry::{Point, Point3, Vector3};
use crate::options::Projection;

/// The model axis that runs right on the sheet and the one that runs down, each with whether it is reversed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Facing([(usize, bool); 2]);

impl Facing {
    pub const FRONT: Self = Self([(0, false), (2, true)]);
    pub const TOP: Self = Self([(0, false), (1, true)]);
    pub const BOTTOM: Self = Self([(0, false), (1, false)]);
    pub const LEFT: Self = Self([(1, true), (2, true)]);
    pub const RIGHT: Self = Self([(1, false), (2, true)]);
    pub const REAR: Self = Self([(0, true), (2, true)]);
    /// The rear, unfolded beyond the top or the bottom view, and so upside down.
    pub const REAR_INVERTED: Self = Self([(0, false), (2, false)]);

    pub fn name(self) -> &'static str {
        [["left", "right"], ["front", "rear"], ["bottom", "top"]][self.depth()][usize::from(self.nearer() > 0.0)]
    }

    pub fn sheet_axes(self) -> [(usize, bool); 2] {
        self.0
    }

    /// The model axis that the view looks along.
    pub fn depth(self) -> usize {
        3 - self.0[0].0 - self.0[1].0
    }

    /// The model axes of the view's points; with the depth axis they are right-handed.
    pub fn axes(self) -> [usize; 2] {
        [(self.depth() + 1) % 3, (self.depth() + 2) % 3]
    }

    /// +1 when the viewer stands at the high end of the depth axis.
    pub fn nearer(self) -> f64 {
        let [(right, is_left), (down, is_up)] = self.0;
        if (right == (down + 1) % 3) == (is_left == is_up) { 1.0 } else { -1.0 }
    }

    pub fn toward_viewer(self) -> Vector3 {
        Vector3::ith(self.depth(), self.nearer())
    }

    /// That of the next view along the sheet's axis `k`, on its high or its low side.
    pub fn rolled(self, k: usize, is_high: bool, projection: Projection) -> Self {
        let mut axes = self.0;
        axes[k] = (self.depth(), (is_high == (projection == Projection::Third)) == (self.nearer() > 0.0));
        Self(axes)
    }

    /// That of the view from the other side.
    pub fn opposite(self) -> Self {
        self.turned_over(0)
    }

    /// The same, with the sheet's axis `k` reversed.
    pub fn turned_over(mut self, k: usize) -> Self {
        self.0[k].1 ^= true;
        self
    }

    pub fn flatten(self, p: Point3) -> Point {
        self.axes().map(|axis| p[axis]).into()
    }

    pub fn raise(self, p: Point, depth: f64) -> Point3 {
        let [u, v] = self.axes();
        Point3::from(Vector3::ith(u, p.x) + Vector3::ith(v, p.y) + Vector3::ith(self.depth(), depth))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rolling_the_part_over_gives_the_standard_views() {
        let right = Facing::FRONT.rolled(0, true, Projection::Third);
        assert_eq!([right, right.rolled(0, true, Projection::Third)], [Facing::RIGHT, Facing::REAR]);
        assert_eq!(Facing::FRONT.rolled(1, true, Projection::First), Facing::TOP);
        let below = right.rolled(1, true, Projection::Third);
        assert_eq!([Facing::FRONT, right, Facing::TOP, below].map(Facing::name), ["front", "right", "top", "bottom"]);
    }
}
