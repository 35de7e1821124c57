//! Makes one wire of pieces that lie on one line or circle.

use super::section::{BOW_OF_A_BAR, tolerance};
use super::widths::same_pen;
use super::{Pattern, Wire};
use crate::geometry::{Arc, BoxIndex, Point, Shape, fit};
use std::f64::consts::TAU;

/// Line widths: a solid line may fade, or stop short of a corner, by this much.
pub const SHORTFALL: f64 = 2.0;
/// Line widths from which two strokes that run side by side are two lines.
const APART: f64 = 0.8;
/// Tolerances.
const FAR_OFF: f64 = 6.0;
/// Radians, and the ratio by which the radius that so much of an arc gives may be too small.
const QUARTER: f64 = 1.5;
const WIDER: f64 = 1.2;

fn sure_points(wire: &Wire) -> Vec<Point> {
    let length = wire.shape.length();
    let [head, tail] = wire.unsure.map(|unsure| unsure.min(length / 3.0));
    wire.shape.part(head, length - tail).points((length / 40.0).max(2.0)).collect()
}

/// One wire for two that lie on the same carrier and overlap or nearly meet. `long` is the longer.
fn welded(long: &Wire, short: &Wire, reach: f64, bow: f64) -> Option<Wire> {
    let (carrier, length) = (&long.shape, long.shape.length());
    let middle = carrier.along(short.shape.middle());
    let (from, to) = (middle - short.shape.length() / 2.0, middle + short.shape.length() / 2.0);
    if from > length + reach || to < -reach {
        return None;
    }
    // No one line fits two of which one's middle lies so far off the other, and fitting is slow.
    if bow == 0.0 && carrier.is_bar() && carrier.offset(short.shape.middle()) > FAR_OFF * tolerance(long.width) {
        return None;
    }
    // The two sides of a long, thin wall are closer than one line may bow.
    let is_beside =
        |p: Point| carrier.offset(p) > APART * long.width && (-reach..length + reach).contains(&carrier.along(p));
    if bow > 0.0 && short.shape.points(short.shape.length() / 4.0).all(is_beside) {
        return None;
    }
    let mut points = [sure_points(long), sure_points(short)].concat();
    points.sort_by(|&a, &b| carrier.along(a).total_cmp(&carrier.along(b)));
    let shape = if carrier.is_bar() { fit::bar(&points) } else { fit::arc(&points) }?;
    let bow = if carrier.is_bar() { bow / 2.0 * length.min(short.shape.length()) } else { 0.0 };
    if fit::misfit(&shape, &points) > 1.3 * tolerance(long.width) + bow {
        return None;
    }
    // A quarter of a circle tells its radius. The corners of a small window would pass for one wider round.
    if carrier.arc().zip(shape.arc()).is_some_and(|(own, both)| own.sweep > QUARTER && both.radius > WIDER * own.radius)
    {
        return None;
    }
    let [start, end] = [from.min(0.0), to.max(length)];
    // The new fit's radius may be a little larger than the one that the ends were measured on, or a little smaller.
    let closes = |arc: &Arc| end - start + reach >= TAU * arc.radius.min(carrier.arc().map_or(0.0, |own| own.radius));
    let shape = match shape {
        Shape::Arc(arc) if closes(&arc) => Shape::Arc(Arc::circle(arc.center, arc.radius)),
        Shape::Arc(arc) => Shape::Arc(arc.between(carrier.at(start), carrier.at(end))),
        bar => bar.part(bar.along(carrier.at(start)), bar.along(carrier.at(end))),
    };
    // An arc that was fitted bending the other way would go the long way round.
    if shape.length() > 1.5 * (end - start + reach) {
        return None;
    }
    let borrowed = short.unsure[0].max(short.unsure[1]);
    let unsure =
        [if from < 0.0 { borrowed } else { long.unsure[0] }, if to > length { borrowed } else { long.unsure[1] }];
    Some(Wire { shape, unsure, ..long.clone() })
}

fn weld_all(
    mut wires: Vec<Wire>,
    bow: f64,
    gap: impl Fn(&Wire) -> f64,
    alike: impl Fn(&Wire, &Wire) -> bool,
) -> Vec<Wire> {
    loop {
        wires.sort_by(|a, b| b.shape.length().total_cmp(&a.shape.length()));
        let index = BoxIndex::new(wires.iter().map(|wire| wire.shape.bounds()));
        let mut spent = vec![false; wires.len()];
        for long in 0..wires.len() {
            let mut near: Vec<usize> =
                index.meeting(wires[long].shape.bounds().grown(gap(&wires[long]) + wires[long].width)).collect();
            near.sort_unstable();
            for short in near.into_iter().filter(|&short| short > long) {
                if !spent[long]
                    && !spent[short]
                    && alike(&wires[long], &wires[short])
                    && let Some(whole) = welded(&wires[long], &wires[short], gap(&wires[long]), bow)
                {
                    (wires[long], spent[short]) = (whole, true);
                }
            }
        }
        if !spent.contains(&true) {
            return wires;
        }
        wires = wires.into_iter().zip(spent).filter(|(_, spent)| !spent).map(|(wire, _)| wire).collect();
    }
}

/// Welds the pieces of a wavy line: those of one weight whose ink runs together.
pub fn touching(wires: Vec<Wire>, grain: f64) -> Vec<Wire> {
    weld_all(wires, BOW_OF_A_BAR, |_| 0.0, |a, b| same_pen(a.width, b.width, grain))
}

/// Welds a CAD file's lines that lie on top of each other or end to end.
pub fn duplicates(mut wires: Vec<Wire>) -> Vec<Wire> {
    let mut curves: Vec<Wire> = Vec::new();
    for wire in wires.extract_if(.., |wire| matches!(wire.shape, Shape::Curve(_))) {
        let repeats = |other: &Wire| {
            (other.pattern, other.pen) == (wire.pattern, wire.pen)
                && wire.shape.points(wire.shape.length() / 4.0).all(|p| other.shape.distance(p) < wire.width)
        };
        curves.extend((!curves.iter().any(repeats)).then_some(wire));
    }
    let alike = |a: &Wire, b: &Wire| {
        a.pattern == b.pattern && (a.width, a.pen) == (b.width, b.pen) && a.shape.is_bar() == b.shape.is_bar()
    };
    curves.extend(weld_all(wires, 0.0, |wire| wire.width, alike));
    curves
}

/// Welds the pieces of a part's line, across breaks and lost dashes.
pub fn bridging(wires: Vec<Wire>) -> Vec<Wire> {
    let gap =
        |wire: &Wire| if let Pattern::Dashed { pitch } = wire.pattern { 1.8 * pitch } else { SHORTFALL * wire.width };
    weld_all(wires, BOW_OF_A_BAR, gap, |a, b| std::mem::discriminant(&a.pattern) == std::mem::discriminant(&b.pattern))
}

/// Makes one bar of two in line whose crack has been closed. Its ends stay on the lines that they were joined to.
pub fn end_to_end(mut wires: Vec<Wire>) -> Vec<Wire> {
    let index = BoxIndex::new(wires.iter().map(|wire| wire.shape.bounds()));
    let is_bar = |wire: &Wire| wire.pattern == Pattern::Solid && wire.shape.is_bar();
    let joined = |own: &Wire, end: usize, other: &Wire| {
        let joint = own.shape.ends()[end];
        let near = (0..2).find(|&near| (other.shape.ends()[near] - joint).norm() < own.width / 2.0)?;
        let mut ends = own.shape.ends();
        ends[end] = other.shape.ends()[1 - near];
        let (whole, shorter) = (Shape::Bar(ends[0], ends[1]), own.shape.length().min(other.shape.length()));
        let is_straight = whole.distance(joint) < tolerance(own.width) + BOW_OF_A_BAR / 2.0 * shorter;
        (is_straight && own.shape.outward(end).dot(&other.shape.outward(near)) < -0.99).then_some(whole)
    };
    let mut spent: Vec<bool> = vec![false; wires.len()];
    for (i, end) in (0..wires.len()).flat_map(|i| [(i, 0), (i, 1)]) {
        while !spent[i] && is_bar(&wires[i]) {
            let near = index.near(wires[i].shape.ends()[end], wires[i].width);
            let mut others = near.filter(|&j| j != i && !spent[j] && is_bar(&wires[j]));
            let Some((j, whole)) = others.find_map(|j| Some((j, joined(&wires[i], end, &wires[j])?))) else { break };
            (wires[i].shape, spent[j]) = (whole, true);
        }
    }
    wires.into_iter().zip(spent).filter(|(_, spent)| !spent).map(|(wire, _)| wire).collect()
}

/// The wires less those that lie wholly in the ink of a longer one, as where a compass went round twice, or the ink
/// goes round a pinhole.
pub fn without_repeats(wires: Vec<Wire>) -> Vec<Wire> {
    /// Widths of the longer line from its middle, within which a second stroke lies, and the rim of a pinhole.
    const WITHIN: [f64; 2] = [0.6, 1.2];
    let index = BoxIndex::new(wires.iter().map(|wire| wire.shape.bounds()));
    let repeats = |wire: &Wire| {
        let (length, mut others) =
            (wire.shape.length(), index.meeting(wire.shape.bounds().grown(wire.width)).map(|i| &wires[i]));
        others.any(|other| {
            let is_a_pinhole =
                wire.shape.arc().is_some_and(|arc| arc.radius < other.width) && other.shape.length() > 4.0 * length;
            let reach = WITHIN[usize::from(is_a_pinhole)] * other.width;
            (wire.pattern, other.pattern) == (Pattern::Solid, Pattern::Solid)
                && other.shape.length() > length
                && (is_a_pinhole || length > 4.0 * wire.width)
                && wire.shape.points(wire.width).all(|p| other.shape.distance(p) < reach)
        })
    };
    wires.iter().filter(|wire| !repeats(wire)).cloned().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_circle_stays_whole_when_a_piece_on_its_outside_is_welded_to_it() {
        let wire = |shape| Wire::solid(shape, 6.0);
        let circle = Arc::circle(Point::origin(), 100.0);
        let piece = Arc { radius: 100.6, start: 3.0, sweep: 0.3, ..circle };
        let found = touching([circle, piece].map(|own| wire(Shape::Arc(own))).into(), 0.1);
        assert!(matches!(&found[..], [only] if only.shape.is_circle()), "{found:?}");
    }

    #[test]
    fn two_shallow_arcs_that_bend_the_other_way_together_do_not_become_a_circle() {
        let bow = |points: [[f64; 2]; 3]| {
            let shape = fit::arc(&points.map(Point::from)).unwrap();
            Wire::solid(shape, 6.0)
        };
        let pieces =
            vec![bow([[0.0, 0.0], [50.0, 1.3], [100.0, 2.0]]), bow([[100.0, 2.0], [140.0, 4.0], [180.0, 7.0]])];
        let length: f64 = bridging(pieces).iter().map(|wire| wire.shape.length()).sum();
        assert!((length - 180.0).abs() < 1.0, "{length}");
    }

    #[test]
    fn bars_that_meet_end_to_end_are_one_unless_they_bend_there() {
        let ends = |last: [f64; 2]| {
            let corners = [[0.0, 0.0], [100.0, 0.4], [200.0, 0.0], last].map(Point::from);
            let bars = corners.windows(2).map(|pair| Wire::solid(Shape::Bar(pair[0], pair[1]), 6.0));
            Vec::from_iter(end_to_end(bars.collect()).iter().map(|own| own.shape.ends().map(|end| end.x)))
        };
        assert_eq!(ends([300.0, 0.5]), [[0.0, 300.0]]);
        assert_eq!(ends([300.0, 8.0]), [[0.0, 200.0], [200.0, 300.0]]);
    }

    #[test]
    fn the_rim_of_a_pinhole_is_dropped_and_a_small_hole_beside_the_line_is_kept() {
        let kept = |y: f64| {
            let shapes = [
                Shape::Bar(Point::origin(), Point::new(200.0, 0.0)),
                Shape::Arc(Arc::circle(Point::new(90.0, y), 3.0)),
            ];
            without_repeats(shapes.map(|own| Wire::solid(own, 6.0)).into()).len()
        };
        assert_eq!([kept(1.0), kept(9.0)], [1, 2]);
    }
}
