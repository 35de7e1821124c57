//! Ends each wire exactly on the wire that it runs into.

use super::welds::SHORTFALL;
use super::{Pattern, Wire};
use crate::geometry::{BoxIndex, Point, Shape, least};
use crate::raster::Ink;

/// Line widths by which a bar or arc may miss the circle that it is tangent to.
const TANGENT_SLACK: f64 = 0.45;

/// The sine of the angle within which two bars are in one line.
const IN_LINE: f64 = 0.02;

impl Wire {
    /// How far past its ink the wire may really go. Where a dash ends in the open, the next may be lost in a junction.
    fn reach(&self, end: usize) -> f64 {
        match self.pattern {
            Pattern::Dashed { pitch } if self.unsure[end] < 0.7 * self.width => 0.9 * pitch,
            _ => SHORTFALL * self.width,
        }
    }

    fn longest_reach(&self) -> f64 {
        self.reach(0).max(self.reach(1))
    }
}

/// How far the ink of two tangent wires runs together before they part by `apart`.
fn tangent_run(one: &Shape, two: &Shape, apart: f64) -> f64 {
    let radius = [one, two].iter().filter_map(|shape| shape.arc()).map(|arc| arc.radius).fold(f64::MAX, f64::min);
    (2.0 * radius * apart).sqrt()
}

/// Whether more blank paper lies between an end and a place ahead of it than a crack would leave.
fn is_across_paper(wire: &Wire, end: usize, place: Point, ink: &Ink) -> bool {
    let way = Shape::Bar(wire.shape.ends()[end], place);
    way.length() > wire.reach(end) && way.points(1.0).filter(|&p| !ink.is_inked(p)).count() as f64 > wire.reach(end)
}

/// The length along `wire` at which one end meets `other`, with a cost for moving it there.
fn meeting(wire: &Wire, end: usize, other: &Wire, ink: Option<&Ink>) -> Option<(f64, f64)> {
    let (own, width) = (wire.shape.length(), wire.width.max(other.width));
    // How far outward the end has to move to reach a point.
    let moved = |p: Point| {
        (p - wire.shape.ends()[end]).norm() * (p - wire.shape.ends()[end]).dot(&wire.shape.outward(end)).signum()
    };
    let station = |moved: f64| if end == 0 { -moved } else { own + moved };
    if let Some(touch) = wire.shape.tangency(&other.shape, TANGENT_SLACK * width) {
        let run = tangent_run(&wire.shape, &other.shape, 1.5 * width);
        let within = (-(run + wire.unsure[end]).min(0.6 * own)..run + wire.reach(end)).contains(&moved(touch))
            && other.shape.distance(touch) < run + other.longest_reach();
        return within.then(|| (station(moved(touch)), 0.1 * moved(touch).abs()));
    }
    // Bars in one line cross wherever the noise in their fits has it.
    if wire.shape.is_bar()
        && other.shape.is_bar()
        && wire.shape.tangent(0.0).perp(&other.shape.tangent(0.0)).abs() < IN_LINE
    {
        return None;
    }
    let back = (wire.unsure[end] + 1.5 * width).min(0.6 * own);
    let crossings = wire.shape.crossings(&other.shape).into_iter().filter_map(|p| {
        // Lines that meet at a narrow angle share ink for longer.
        let sine = wire.shape.outward(end).perp(&other.shape.tangent(other.shape.along(p))).abs().max(0.04);
        let (shared, beyond) = (width * (1.0 / sine - 1.0), other.shape.distance(p));
        let ahead = shared.min(6.0 * width);
        let within = (-back - shared.min(0.3 * own)..wire.reach(end) + ahead).contains(&moved(p))
            && beyond < other.longest_reach() + ahead
            // The flanks of a round tooth would meet in a spike.
            && !ink.is_some_and(|ink| is_across_paper(wire, end, p, ink));
        within.then(|| (station(moved(p)), moved(p).abs() * sine + beyond * sine))
    });
    least(crossings, |&(_, cost)| cost)
}

/// Without `ink` the wires are exact, and an end that is on another wire already stays where it is.
pub fn join(wires: Vec<Wire>, ink: Option<&Ink>) -> Vec<Wire> {
    let index = BoxIndex::new(wires.iter().map(|wire| wire.shape.bounds().grown(2.0 * wire.longest_reach())));
    let settled = |(i, wire): (usize, &Wire)| {
        let stations = [0, 1].map(|end| {
            let p = wire.shape.ends()[end];
            let near: Vec<usize> = index.near(p, 4.0 * wire.longest_reach()).filter(|&other| other != i).collect();
            if ink.is_none() && near.iter().any(|&other| wires[other].shape.distance(p) < wire.width / 3.0) {
                return end as f64 * wire.shape.length();
            }
            // An outline ends on an outline, though a hidden line may cross it just before.
            let bias = |other: &Wire| {
                if wire.pattern == Pattern::Solid && other.pattern != Pattern::Solid { wire.width } else { 0.0 }
            };
            let offers = near.into_iter().filter_map(|other| {
                meeting(wire, end, &wires[other], ink).map(|(s, cost)| (s, cost + bias(&wires[other])))
            });
            least(offers, |&(_, cost)| cost).map_or(end as f64 * wire.shape.length(), |(s, _)| s)
        });
        let movable = !wire.shape.is_circle() && stations[1] - stations[0] > 0.5 * wire.width;
        Wire {
            shape: if movable { wire.shape.part(stations[0], stations[1]) } else { wire.shape.clone() },
            ..wire.clone()
        }
    };
    wires.iter().enumerate().map(settled).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Arc;
    use crate::raster::{Lens, clean};

    fn solid(shape: Shape) -> Wire {
        Wire { shape, width: 6.0, pattern: Pattern::Solid, unsure: [3.0; 2], pen: None, heft: 0.0 }
    }

    #[test]
    fn a_broken_bar_is_made_whole_and_ends_at_its_tangent_point() {
        let bar = |from, to| solid(Shape::Bar(Point::new(from, 0.0), Point::new(to, 0.0)));
        let circle = solid(Shape::Arc(Arc::circle(Point::new(500.0, 60.0), 60.0)));
        let page = image::GrayImage::from_fn(600, 140, |_, y| [if (4..10).contains(&y) { 0 } else { 255 }].into());
        let ink = clean(&page, Lens::Plain).ok().unwrap();
        let joined =
            join(crate::vectorize::welds::bridging(vec![bar(0.0, 300.0), bar(308.0, 520.0), circle]), Some(&ink));
        assert_eq!(joined.len(), 2);
        let [start, end] = joined[0].shape.ends();
        assert!(start.x.abs() < 1e-6 && (end.x - 500.0).abs() < 1e-6, "{start} {end}");
    }
}
