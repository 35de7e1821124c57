//! Mends the cracks of a worn print, which are wider than a pen's shortfall: at corners, along bars and round circles.

use super::welds::SHORTFALL;
use super::{Pattern, Wire};
use crate::geometry::{Arc, BoxIndex, Point, Shape, fit, least};
use std::f64::consts::TAU;

/// Line widths.
const WIDEST_CRACK: f64 = 5.0;
/// Radians of a circle. A keyway takes more from its bore.
const WIDEST_TURN: f64 = 0.35;

/// The circle that an arc and others of nearly its radius and centre go all round, with the numbers of those wires.
fn circle(wires: &[Wire], first: usize) -> Option<(Arc, Vec<usize>)> {
    /// A compass that is set afresh strays by this share of its radius.
    const STRAY: f64 = 0.03;
    let (own, arc) = (&wires[first], wires[first].shape.arc()?);
    let mut ring = Arc::circle(arc.center, arc.radius);
    let (slack, mut members) = ((1.2 * own.width).max(STRAY * arc.radius), Vec::new());
    for _ in 0..2 {
        let is_on = |wire: &Wire| {
            wire.pattern == Pattern::Solid
                && wire.shape.points(wire.shape.length() / 6.0).all(|p| Shape::Arc(ring).offset(p) < slack)
        };
        members = (0..wires.len()).filter(|&i| is_on(&wires[i]) && !wires[i].shape.is_circle()).collect();
        let mut points: Vec<Point> = members.iter().flat_map(|&i| wires[i].shape.points(2.0 * own.width)).collect();
        points.sort_by(|&a, &b| ring.angle_of(a).total_cmp(&ring.angle_of(b)));
        let found = *fit::arc(&points)?.arc()?;
        ring = Arc::circle(found.center, found.radius);
    }
    let mut angles: Vec<f64> =
        members.iter().flat_map(|&i| wires[i].shape.points(own.width)).map(|p| ring.angle_of(p)).collect();
    angles.sort_by(f64::total_cmp);
    angles.push(angles.first()? + TAU);
    let widest = (WIDEST_CRACK * own.width / ring.radius).min(WIDEST_TURN);
    angles
        .windows(2)
        .all(|pair| pair[1] - pair[0] < widest.max(1.1 * own.width / ring.radius))
        .then_some((ring, members))
}

pub fn close_circles(mut wires: Vec<Wire>) -> Vec<Wire> {
    let is_seed = |wire: &Wire| {
        wire.pattern == Pattern::Solid && wire.shape.arc().is_some_and(|arc| (1.2..TAU).contains(&arc.sweep))
    };
    let mut first = 0;
    while first < wires.len() {
        if let Some((ring, members)) = is_seed(&wires[first]).then(|| circle(&wires, first)).flatten() {
            wires.push(Wire { shape: Shape::Arc(ring), unsure: [0.0; 2], ..wires[first].clone() });
            members.iter().rev().for_each(|&i| drop(wires.remove(i)));
            first = 0;
        } else {
            first += 1;
        }
    }
    wires.into_iter().map(across_the_last_gap).collect()
}

/// A dashed circle is traced from one dash round to the last, and the gap between those two is like any other.
fn across_the_last_gap(wire: Wire) -> Wire {
    match (&wire.shape, wire.pattern) {
        (Shape::Arc(arc), Pattern::Dashed { pitch }) if TAU - arc.sweep < (pitch / arc.radius).min(WIDEST_TURN) => {
            Wire { shape: Shape::Arc(Arc::circle(arc.center, arc.radius)), ..wire }
        }
        _ => wire,
    }
}

/// Draws each bar's loose end on to meet another loose end close by.
pub fn close_corners(wires: Vec<Wire>) -> Vec<Wire> {
    let index = BoxIndex::new(wires.iter().map(|wire| wire.shape.bounds()));
    let is_loose = |&(i, end): &(usize, usize)| {
        let (wire, p) = (&wires[i], wires[i].shape.ends()[end]);
        wire.pattern == Pattern::Solid
            && wire.shape.is_bar()
            && wire.shape.length() > 3.0 * wire.width
            && index.near(p, wire.width).all(|j| j == i || wires[j].shape.distance(p) > 0.5 * wire.width)
    };
    let loose: Vec<(usize, usize)> = (0..wires.len()).flat_map(|i| [(i, 0), (i, 1)]).filter(is_loose).collect();
    let mut mended = wires.clone();
    for &(i, end) in &loose {
        let (own, reach) = (&wires[i].shape, WIDEST_CRACK * wires[i].width);
        let p = own.ends()[end];
        let meeting = |&(j, other_end): &(usize, usize)| {
            let (other, q) = (&wires[j].shape, wires[j].shape.ends()[other_end]);
            let is_in_line = own.outward(end).dot(&other.outward(other_end)) < -0.97 && own.offset(q) < wires[i].width;
            let at = if is_in_line { Some(nalgebra::center(&p, &q)) } else { own.crossings(other).first().copied() };
            at.filter(|at| {
                j != i
                    && (at - p).norm().max((at - q).norm()) < reach
                    && (at - p).dot(&own.outward(end)) > -wires[i].width
            })
            .map(|at| (at, j, q))
        };
        match least(loose.iter().filter_map(meeting), |(at, ..)| (at - p).norm()) {
            // The flanks of a tooth whose tip was lost would meet in a spike.
            Some((at, j, q))
                if (at - p).norm().min((at - q).norm()) > (q - p).norm().max(SHORTFALL * wires[i].width) =>
            {
                mended.extend((i < j).then(|| Wire { shape: Shape::Bar(p, q), ..wires[i].clone() }));
            }
            Some((at, ..)) => {
                let mut ends = mended[i].shape.ends();
                ends[end] = own.at(own.along(at));
                mended[i].shape = Shape::Bar(ends[0], ends[1]);
            }
            None => {}
        }
    }
    mended
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Bounds;

    #[test]
    fn a_square_corner_is_closed_but_a_tooths_flanks_make_no_spike() {
        let reach = |bars: [[f64; 4]; 2]| {
            let shapes = bars.map(|[a, b, c, d]| Shape::Bar(Point::new(a, b), Point::new(c, d)));
            let wire = |shape| Wire::solid(shape, 4.0);
            let closed = close_corners(shapes.map(wire).into());
            (closed.len(), Bounds::around(closed.iter().map(|own| own.shape.bounds())).high.x.round())
        };
        assert_eq!(reach([[-50., -60., 0., -10.], [-50., 60., 0., 10.]]), (2, 10.));
        assert_eq!(reach([[-40., -14., 0., -4.], [-40., 14., 0., 4.]]), (3, 0.));
    }

    #[test]
    fn a_dashed_arc_is_a_circle_if_it_lacks_only_one_gap() {
        let is_closed = |sweep: f64| {
            let shape = Shape::Arc(Arc { sweep, ..Arc::circle(Point::origin(), 100.0) });
            close_circles(vec![Wire { pattern: Pattern::Dashed { pitch: 30.0 }, ..Wire::solid(shape, 4.0) }])[0]
                .shape
                .is_circle()
        };
        assert_eq!([TAU - 0.1, TAU - 0.6].map(is_closed), [true, false]);
    }
}
