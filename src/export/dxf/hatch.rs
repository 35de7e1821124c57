//! Hatched areas as HATCH entities.

use super::Placement;
use super::writer::Writer;
use crate::annotation::HatchedArea;
use crate::geometry::{Point, Ring, Shape, across, heading};
use crate::layer::Layer;

/// A ring's corners, each with the bulge of the side that leaves it.
fn corners(ring: &Ring, place: &Placement) -> Vec<(Point, f64)> {
    let mut found = Vec::new();
    for side in &ring.sides {
        let (mut points, bulge) = match &side.shape {
            Shape::Bar(a, b) => (vec![*a, *b], 0.0),
            // In halves, since a whole circle has no bulge. Turning y up turns the arc the other way.
            Shape::Arc(arc) => {
                let [start, end] = side.shape.ends();
                (vec![start, side.shape.middle(), end], -(arc.sweep / 8.0).tan())
            }
            Shape::Curve(points) => (points.clone(), 0.0),
        };
        if side.is_reversed {
            points.reverse();
        }
        points.pop();
        found.extend(points.into_iter().map(|p| (place.point(p), if side.is_reversed { -bulge } else { bulge })));
    }
    found
}

impl Writer {
    /// Starts a HATCH of a named pattern, or a solid one. Each ring's corners have their bulges, and the outer is first.
    pub fn hatch_border(&mut self, layer: &str, pattern: Option<&str>, rings: Vec<Vec<(Point, f64)>>) {
        const POLYLINE_PATH: u8 = 2;
        const OUTER_PATH: u8 = 1;
        self.entity("HATCH", layer, "AcDbHatch").point(10, Point::origin()).number(30, 0.0);
        self.number(210, 0.0).number(220, 0.0).number(230, 1.0).tag(2, pattern.unwrap_or("SOLID"));
        self.tag(70, u8::from(pattern.is_none())).tag(71, 0).tag(91, rings.len());
        for (i, corners) in rings.into_iter().enumerate() {
            self.tag(92, POLYLINE_PATH | if i == 0 { OUTER_PATH } else { 0 }).tag(72, 1).tag(73, 1);
            self.tag(93, corners.len());
            corners.into_iter().fold(&mut *self, |writer, (p, bulge)| writer.point(10, p).number(42, bulge)).tag(97, 0);
        }
    }

    pub fn hatch(&mut self, area: &HatchedArea, place: &Placement) {
        /// Its degrees, and its pitch in a metric drawing and in another. LibreCAD draws no pattern that has no name.
        const ANSI31: (f64, [f64; 2]) = (45.0, [3.175, 0.125]);
        let rings = area.region.rings().map(|ring| corners(ring, place)).collect();
        self.hatch_border(Layer::Hatch.name(), Some("ANSI31"), rings);
        let (angle, pitch) = (place.bearing(area.way) % 180.0, place.length(area.pitch));
        let step = across(heading(angle.to_radians())) * pitch;
        self.tag(75, 0)
            .tag(76, 1)
            .number(52, angle - ANSI31.0)
            .number(41, pitch / ANSI31.1[usize::from(!place.is_metric)]);
        self.tag(77, 0).tag(78, 1).number(53, angle);
        let origin = place.point(area.origin);
        self.number(43, origin.x).number(44, origin.y).number(45, step.x).number(46, step.y).tag(79, 0).tag(98, 0);
    }
}
