//! The ink that was not understood, as outlines. Broad ink is filled too.

use super::Placement;
use super::tables::UNREAD_LAYER;
use super::writer::Writer;
use crate::geometry::{Bounds, Point, polyline::breadth};

/// Text heights. An outline alone shows a stroke that is narrower.
const BROAD: f64 = 0.15;

impl Writer {
    /// An outline's holes follow it in `rings`.
    pub fn unread(&mut self, mut rings: &[Vec<Point>], place: &Placement) {
        for ring in rings {
            self.entity("LWPOLYLINE", UNREAD_LAYER, "AcDbPolyline").tag(90, ring.len()).tag(70, 1);
            ring.iter().fold(&mut *self, |writer, &p| writer.point(10, place.point(p)));
        }
        let bounds = |ring: &Vec<Point>| Bounds::of(ring.iter().copied());
        while let Some(outline) = rings.first().map(bounds) {
            let holes = rings[1..].iter().take_while(|ring| outline.encloses(&bounds(ring))).count();
            let blot;
            (blot, rings) = rings.split_at(1 + holes);
            if breadth(blot) > BROAD * place.text_height {
                let corners = |ring: &Vec<Point>| ring.iter().map(|&p| (place.point(p), 0.0)).collect();
                self.hatch_border(UNREAD_LAYER, None, blot.iter().map(corners).collect());
                self.tag(75, 0).tag(76, 1).tag(98, 0);
            }
        }
    }
}
