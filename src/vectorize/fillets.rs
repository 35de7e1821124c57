//! A fillet's ink runs into that of its two sides, so a free circle through it comes out too wide. Between known sides
//! it has only its radius left to choose, and its crown tells that.

use super::section::{self, tolerance};
use super::{Pattern, Wire};
use crate::geometry::{Arc, BoxIndex, Point, Shape, Vector, least, median, unit};
use crate::raster::Ink;
use std::ops::Range;

/// Radians through which a fillet turns. A flatter one has no crown to speak of, and a deeper one's sides meet far off.
const SWEEP: Range<f64> = 0.9..2.4;
/// Line widths by which a traced fillet may miss its side, and the shortest side that gives a direction.
const MISS: f64 = 1.0;
const SHORTEST_SIDE: f64 = 4.0;
/// The shares of a fillet's length between which its ink stands clear of its sides'.
const CROWN: Range<f64> = 0.3..0.7;

/// Two sides, by where they would meet and the way from there along each, in the order of a fillet's ends.
struct Wedge {
    apex: Point,
    ways: [Vector; 2],
}

impl Wedge {
    /// The bars that an arc runs into smoothly at both of its ends.
    fn round(arc: &Wire, near: &[&Wire]) -> Option<Self> {
        let side = |end: usize| {
            let (p, way) = (arc.shape.ends()[end], arc.shape.outward(end));
            let goes_on = |bar: &&&Wire| {
                bar.shape.is_bar()
                    && bar.pattern == Pattern::Solid
                    && bar.shape.length() > SHORTEST_SIDE * arc.width
                    && bar.shape.runs_with(p, way, 2.0 * arc.width, 0.6)
                    && arc.shape.tangency(&bar.shape, MISS * arc.width).is_some()
            };
            least(near.iter().filter(goes_on), |bar| bar.shape.offset(p))
        };
        let sides = [side(0)?, side(1)?];
        let apex = *sides[0].shape.crossings(&sides[1].shape).first()?;
        let own = Self { apex, ways: [0, 1].map(|end| unit(sides[end].shape.middle() - apex)) };
        SWEEP.contains(&(std::f64::consts::PI - 2.0 * own.half_angle())).then_some(own)
    }

    fn half_angle(&self) -> f64 {
        self.ways[0].angle(&self.ways[1]) / 2.0
    }

    /// The step from the apex to a fillet's centre, for each unit of its radius.
    fn inward(&self) -> Vector {
        unit(self.ways[0] + self.ways[1]) / self.half_angle().sin()
    }

    /// The radius of the fillet that passes through a place.
    fn radius_through(&self, p: Point) -> Option<f64> {
        let (step, inward) = (p - self.apex, self.inward());
        let (a, b) = (inward.norm_squared() - 1.0, inward.dot(&step));
        Some((b + (b * b - a * step.norm_squared()).sqrt()) / a).filter(|radius| *radius > 0.0)
    }

    fn fillet(&self, radius: f64) -> Shape {
        let [from, to] = self.ways.map(|way| self.apex + way * radius / self.half_angle().tan());
        Shape::Arc(Arc::circle(self.apex + self.inward() * radius, radius).between(from, to))
    }
}

/// The middles of the ink along a fillet's crown, where no other line swells it.
fn crown(shape: &Shape, width: f64, ink: &Ink) -> Vec<Point> {
    /// The most by which a clean section is wider than its line.
    const SWOLLEN: f64 = 1.3;
    let part = shape.part(CROWN.start * shape.length(), CROWN.end * shape.length());
    let sections = part.stations(0.7).filter_map(|s| section::measure(ink, part.at(s), part.tangent(s)));
    sections.filter(|own| own.width < SWOLLEN * width).map(|own| own.middle).collect()
}

fn between_its_sides(arc: &Wire, near: &[&Wire], ink: &Ink) -> Option<Shape> {
    let wedge = Wedge::round(arc, near)?;
    let middles = crown(&arc.shape, arc.width, ink);
    let fillet = wedge.fillet(median(middles.iter().filter_map(|&p| wedge.radius_through(p)))?);
    let is_on_the_ink = median(middles.iter().map(|&p| fillet.offset(p)))? < tolerance(arc.width) / 2.0
        && fillet.points(arc.width).all(|p| arc.shape.offset(p) < MISS * arc.width);
    (fillet.length() < 1.2 * arc.shape.length() && is_on_the_ink).then_some(fillet)
}

/// Fits each arc that rounds the corner of two bars again, as tangent to both.
pub fn settle(wires: Vec<Wire>, ink: &Ink) -> Vec<Wire> {
    let index = BoxIndex::new(wires.iter().map(|wire| wire.shape.bounds()));
    let settled = |wire: &Wire| {
        wire.shape.arc().filter(|arc| wire.pattern == Pattern::Solid && arc.sweep < 1.5 * SWEEP.end)?;
        let near: Vec<&Wire> = index.meeting(wire.shape.bounds().grown(2.0 * wire.width)).map(|i| &wires[i]).collect();
        Some(Wire { shape: between_its_sides(wire, &near, ink)?, ..wire.clone() })
    };
    wires.iter().map(|wire| settled(wire).unwrap_or_else(|| wire.clone())).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::raster::{Lens, clean};

    #[test]
    fn a_fillet_that_was_traced_too_wide_gets_the_radius_of_its_crown() {
        let wedge = Wedge { apex: Point::new(40.0, 40.0), ways: [Vector::y(), Vector::x()] };
        let sides = wedge.ways.map(|way| Shape::Bar(wedge.apex + way * 30.0, wedge.apex + way * 250.0));
        let drawn = [&sides[..], &[wedge.fillet(30.0)]].concat();
        let page = image::GrayImage::from_fn(320, 320, |x, y| {
            let apart = drawn.iter().map(|own| own.distance(Point::new(x.into(), y.into()))).fold(f64::MAX, f64::min);
            [(255.0 * (apart - 2.0).clamp(0.0, 1.0)) as u8].into()
        });
        let ink = clean(&page, Lens::Plain).ok().unwrap();
        let center = wedge.fillet(30.0).middle() + unit(wedge.inward()) * 37.0;
        let wide = Arc::circle(center, 37.0).between(center - Vector::x(), center - Vector::y());
        let traced = sides.into_iter().chain([Shape::Arc(wide)]);
        let wires = traced.map(|own| Wire::solid(own.mapped(|p| ink.to_source.inverse() * p), 5.0)).collect();
        let radius = settle(wires, &ink)[2].shape.arc().unwrap().radius;
        assert!((radius - 30.0).abs() < 0.7, "{radius}");
    }
}
