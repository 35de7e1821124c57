//! Where lines crowd, a stroke is lost before its ink ends. Takes each loose end on through the ink to the next outline.

use super::{Pattern, Wire};
use crate::geometry::{BoxIndex, Point, Shape, across, least, unit};
use crate::raster::Ink;

/// Line widths: the furthest that an end is taken straight on, and round a corner.
const STRAIGHT_ON: f64 = 12.0;
const ROUND_A_CORNER: f64 = 6.0;

/// Whether there is ink all the way, and as wide as an outline's.
fn is_drawn(from: Point, to: Point, width: f64, ink: &Ink) -> bool {
    let aside = across(unit(to - from)) * 0.28 * width;
    Shape::Bar(from, to).points(1.0).all(|p| ink.is_inked(p + aside) && ink.is_inked(p - aside))
}

pub fn follow(mut wires: Vec<Wire>, ink: &Ink) -> Vec<Wire> {
    let index = BoxIndex::new(wires.iter().map(|wire| wire.shape.bounds()));
    let mut links: Vec<Wire> = Vec::new();
    for (i, end) in (0..wires.len()).flat_map(|i| [(i, 0), (i, 1)]) {
        let (wire, width) = (&wires[i], wires[i].width);
        let (p, way) = (wire.shape.ends()[end], wire.shape.outward(end));
        let near = index.near(p, STRAIGHT_ON * width).filter(|&j| j != i).map(|j| &wires[j]);
        let others: Vec<&Shape> =
            near.chain(&links).filter(|own| own.pattern == Pattern::Solid).map(|own| &own.shape).collect();
        let is_loose = !wire.shape.is_circle() && others.iter().all(|other| other.distance(p) > 0.5 * width);
        if wire.pattern != Pattern::Solid || !is_loose || wire.shape.length() < 3.0 * width {
            continue;
        }
        let nearest = |places: Vec<Point>, reach: f64| {
            let is_ahead = |to: &Point| (to - p).norm() < reach * width && unit(to - p).dot(&way) > 0.3;
            least(places.into_iter().filter(is_ahead).filter(|&to| is_drawn(p, to, width, ink)), |to| (to - p).norm())
        };
        let ray = Shape::Bar(p, p + way);
        let hits = others
            .iter()
            .flat_map(|other| ray.crossings(other).into_iter().filter(|&hit| other.distance(hit) < 0.5 * width));
        let straight = nearest(hits.collect(), STRAIGHT_ON);
        match straight.or_else(|| nearest(others.iter().flat_map(|other| other.ends()).collect(), ROUND_A_CORNER)) {
            Some(to) if straight.is_some() && wire.shape.is_bar() => {
                let mut ends = wire.shape.ends();
                ends[end] = to;
                wires[i].shape = Shape::Bar(ends[0], ends[1]);
            }
            Some(to) => links.push(Wire { shape: Shape::Bar(p, to), ..wire.clone() }),
            None => {}
        }
    }
    wires.extend(links);
    wires
}
