use super::{Bounds, Point};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

/// Finds, by their place in a list, the things whose bounds meet a box.
pub struct BoxIndex(RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>);

impl BoxIndex {
    pub fn new(boxes: impl IntoIterator<Item = Bounds>) -> Self {
        let entry =
            |(i, b): (usize, Bounds)| GeomWithData::new(Rectangle::from_corners(b.low.into(), b.high.into()), i);
        Self(RTree::bulk_load(boxes.into_iter().enumerate().map(entry).collect()))
    }

    pub fn meeting(&self, bounds: Bounds) -> impl Iterator<Item = usize> + '_ {
        // Nearly every loop over a sheet's lines comes by here.
        crate::allowance::check();
        let envelope = AABB::from_corners(bounds.low.into(), bounds.high.into());
        self.0.locate_in_envelope_intersecting(&envelope).map(|entry| entry.data)
    }

    pub fn near(&self, p: Point, reach: f64) -> impl Iterator<Item = usize> + '_ {
        self.meeting(Bounds::of([p]).grown(reach))
    }
}
