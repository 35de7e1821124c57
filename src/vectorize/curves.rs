//! Recognises an ellipse or a free-form curve in the run of overlapping shallow arcs that tracing breaks it into.

use super::section::{self, tolerance};
use super::{Pattern, Wire};
use crate::geometry::{Ellipse, Point, Shape, Vector, across, connected_sets, least, median};
use crate::raster::Ink;

/// Radians. A drafter's arc is mostly a square corner's fillet or a round end; one that follows a curve sweeps less...
const SHALLOW: f64 = 1.3;
/// ...or at the curve's crests, up to this.
const DEEPEST: f64 = 2.2;
/// Radians: the kink that tracing leaves between two pieces of one smooth curve.
const SMOOTH: f64 = 0.3;
/// A bar this many times as long as the arc beside it is a true bar with its fillet, not the flat of a curve.
const LONGEST_FLAT: f64 = 3.0;

/// Line widths between the ends of two pieces where a curve changes its bend, since they leave its ink on opposite sides.
const ABREAST: f64 = 1.7;

fn sweep(wire: &Wire) -> Option<f64> {
    wire.shape.arc().map(|arc| arc.sweep)
}

/// The stretch of `next` that goes on from `p` in a direction, as lengths along it, if it passes there that way.
fn onward(next: &Wire, p: Point, way: Vector) -> Option<[f64; 2]> {
    let (s, length) = (next.shape.along(p), next.shape.length());
    let is_forward = next.shape.tangent(s).dot(&way) > 0.0;
    let is_at_its_start = (if is_forward { s } else { length - s }) < 3.0 * next.width;
    let passes = next.shape.distance(p) < 3.0 * next.width
        && next.shape.offset(p) < next.width * if is_at_its_start { ABREAST } else { 1.0 }
        && next.shape.tangent(s).perp(&way).abs() < SMOOTH;
    let end = if is_forward { length } else { 0.0 };
    Some([s.clamp(0.0, length), end]).filter(|[from, to]| passes && (to - from).abs() > next.width)
}

/// The points from the middle of a run's first piece on through one of its ends, as far as the run goes.
fn follow(run: &[&Wire], end: usize) -> Vec<Point> {
    let (mut left, mut points) = (run[1..].to_vec(), Vec::<Point>::new());
    let mut next = Some((run[0], [0.5, end as f64].map(|share| share * run[0].shape.length())));
    while let Some((wire, [from, to])) = next {
        let steps = ((to - from).abs() / (2.0 * wire.width)).ceil().max(1.0);
        let (p, way) = (wire.shape.at(to), wire.shape.tangent(to) * (to - from).signum());
        // A piece strays most at its end, so over their overlap the curve eases from it to the next.
        let overlap = points.iter().rev().take_while(|&&earlier| wire.shape.distance(earlier) < wire.width).count();
        for (i, earlier) in points.iter_mut().rev().take(overlap).enumerate() {
            *earlier = wire.shape.at(wire.shape.along(*earlier)).lerp(earlier, i as f64 / overlap as f64);
        }
        points.extend((1..=steps as usize).map(|i| wire.shape.at(from + (to - from) * i as f64 / steps)));
        let offers = (0..left.len()).filter_map(|i| Some((i, onward(left[i], p, way)?)));
        next = least(offers, |(_, [from, to])| -(to - from).abs()).map(|(i, stretch)| (left.remove(i), stretch));
    }
    points
}

/// The ellipse that a smooth run of arcs follows. Arcs of one radius are a circle, or the corners of something else.
fn ellipse(run: &[&Wire]) -> Option<Shape> {
    /// The least ratio between the radii of an ellipse's flat and sharp arcs.
    const OVAL: f64 = 1.3;
    let radii = || run.iter().filter_map(|wire| wire.shape.arc()).map(|arc| arc.radius);
    if radii().count() < 3 || radii().fold(0.0, f64::max) < OVAL * radii().fold(f64::MAX, f64::min) {
        return None;
    }
    let width = run[0].width;
    let points: Vec<Point> = run.iter().flat_map(|wire| wire.shape.points(2.0 * width)).collect();
    Some(Shape::Curve(Ellipse::fit(&points, 3.0 * tolerance(width))?.points(2.0 * width)))
}

/// The one curve that a run of shallow arcs follows.
fn free_form(run: &[&Wire]) -> Option<Shape> {
    let sweeps: Vec<f64> = run.iter().filter_map(|wire| sweep(wire)).collect();
    let shallow = sweeps.iter().filter(|&&sweep| sweep < SHALLOW).count();
    let is_free_form =
        run[0].pattern == Pattern::Solid && run.len() >= 3 && shallow >= 2 && 3 * shallow >= sweeps.len();
    let curve = is_free_form.then(|| Shape::Curve(follow(run, 0).into_iter().rev().chain(follow(run, 1)).collect()));
    // A run that closes on itself would be followed round twice.
    curve.filter(|curve| curve.length() < 1.1 * run.iter().map(|wire| wire.shape.length()).sum::<f64>())
}

/// Replaces each smooth run of bars, and of arcs that sweep less than `deepest`, by the curve that it may follow.
fn replace_runs(wires: Vec<Wire>, deepest: f64, curve_of: fn(&[&Wire]) -> Option<Shape>) -> Vec<Wire> {
    let is_piece = |&i: &usize| wires[i].shape.is_bar() || sweep(&wires[i]).is_some_and(|sweep| sweep < deepest);
    let pieces: Vec<usize> = (0..wires.len()).filter(is_piece).collect();
    let pairs = pieces
        .iter()
        .filter(|&&i| !wires[i].shape.is_bar())
        .flat_map(|&arc| pieces.iter().map(move |&other| (arc, other)));
    let is_smooth = |&(a, b): &(usize, usize)| {
        let (arc, other) = (&wires[a].shape, &wires[b]);
        let is_flat = !other.shape.is_bar() || other.shape.length() < LONGEST_FLAT * arc.length();
        let is_alike = (wires[a].pattern == Pattern::Solid) == (other.pattern == Pattern::Solid);
        a != b && is_alike && is_flat && (0..2).any(|end| onward(other, arc.ends()[end], arc.outward(end)).is_some())
    };
    let mut gathered = Vec::new();
    for set in connected_sets(wires.len(), pairs.filter(is_smooth)) {
        let run: Vec<&Wire> = set.iter().map(|&i| &wires[i]).collect();
        let curve = curve_of(&run);
        let is_left =
            |wire: &&Wire| curve.as_ref().is_none_or(|curve| curve.distance(wire.shape.middle()) > wire.width);
        gathered.extend(run.iter().copied().filter(is_left).cloned());
        gathered.extend(curve.map(|shape| Wire { shape, ..run[0].clone() }));
    }
    gathered
}

/// A curve's last piece is often too short to trace. Takes each loose end on to the line just ahead of it.
fn reaching(wire: &Wire, wires: &[Wire]) -> Wire {
    /// Line widths.
    const LOST_PIECE: f64 = 5.0;
    let Shape::Curve(points) = &wire.shape else { return wire.clone() };
    let [head, tail] = [0, 1].map(|end| {
        let (p, others) = (wire.shape.ends()[end], || wires.iter().filter(|other| other.shape != wire.shape));
        let ahead = Shape::Bar(p, p + wire.shape.outward(end) * LOST_PIECE * wire.width);
        let is_loose = others().all(|other| other.shape.distance(p) > wire.width)
            && (points[0] - points[points.len() - 1]).norm() > wire.width;
        let hits = others().flat_map(|other| {
            ahead.crossings(&other.shape).into_iter().filter(|&hit| other.shape.distance(hit) < 2.0 * wire.width)
        });
        least(hits.filter(|&hit| is_loose && ahead.distance(hit) < 1.0), |hit| (hit - p).norm())
    });
    Wire { shape: Shape::Curve(head.into_iter().chain(points.iter().copied()).chain(tail).collect()), ..wire.clone() }
}

/// Moves a free-form curve onto the middle of its ink, which the arcs that it was pieced from miss by up to a line's width.
pub fn centred(wire: Wire, ink: &Ink) -> Wire {
    /// Line widths to each side of a point along which the ink is measured, and the share by which a clean section's
    /// width may differ.
    const STRETCH: f64 = 1.5;
    const CLEAN: f64 = 0.25;
    /// Line widths. Ink that lies further aside is another line's.
    const FURTHEST: f64 = 1.5;
    let Shape::Curve(points) = &wire.shape else { return wire };
    let last = points.len() - 1;
    if (points[0] - points[last]).norm() < wire.width {
        return wire;
    }
    let moved = |i: usize| {
        let way = (points[(i + 1).min(last)] - points[i.saturating_sub(1)]).try_normalize(1e-9)?;
        let places = (-4..=4).map(|step| points[i] + way * STRETCH * wire.width * f64::from(step) / 4.0);
        let sections = places.filter_map(|p| section::measure(ink, p, way));
        let clean = sections.filter(|own| (own.width / wire.width - 1.0).abs() < CLEAN);
        let aside = median(clean.map(|own| (own.middle - points[i]).dot(&across(way))))?;
        (aside.abs() < FURTHEST * wire.width).then(|| points[i] + across(way) * aside)
    };
    Wire { shape: Shape::Curve((0..=last).map(|i| moved(i).unwrap_or(points[i])).collect()), ..wire }
}

pub fn gather(wires: Vec<Wire>) -> Vec<Wire> {
    /// Radians: the arc at an ellipse's sharp end, which is less than a slot's half circle.
    const SHARP_END: f64 = 2.8;
    let wires = replace_runs(replace_runs(wires, SHARP_END, ellipse), DEEPEST, free_form);
    wires.iter().map(|wire| reaching(wire, &wires)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::fit;

    #[test]
    fn overlapping_arcs_along_a_wave_become_one_curve() {
        let wave = |x: f64| Point::new(x, 80.0 * (x / 200.0).sin());
        let piece = |(from, to): (i32, i32)| {
            let shape = fit::arc(&(from..=to).map(|x| wave(x.into())).collect::<Vec<_>>()).unwrap();
            Wire::solid(shape, 6.0)
        };
        let spans = [(380, 620), (0, 240), (200, 420), (250, 380), (600, 860)];
        let error = |shape: &Shape, (from, to): (i32, i32)| {
            (from..=to).map(|x| shape.distance(wave(x.into()))).fold(0.0, f64::max)
        };
        let worst_piece = spans.iter().map(|&span| error(&piece(span).shape, span)).fold(0.0, f64::max);
        let found = gather(spans.map(piece).to_vec());
        let [Wire { shape: curve @ Shape::Curve(_), .. }] = &found[..] else { panic!("{found:?}") };
        assert!(error(curve, (0, 860)) <= worst_piece + 0.1, "{} against {worst_piece}", error(curve, (0, 860)));
    }

    #[test]
    fn a_piece_goes_on_from_abreast_of_its_start_but_not_from_beside_its_middle() {
        let next = Wire::solid(Shape::Bar(Point::origin(), Point::new(200.0, 0.0)), 6.0);
        assert_eq!([5.0, 100.0].map(|x| onward(&next, Point::new(x, 8.0), Vector::x())), [Some([5.0, 200.0]), None]);
    }
}
