//! Recognises a free-form curve in the run of shallow arcs that tracing breaks it into.

use super::{Pattern, Wire};
use crate::geometry::{Point, Shape, connected_sets, least};

/// Radians. A drafter's arc is a fillet or a round end; an arc that merely follows a curve sweeps less.
const SHALLOW: f64 = 1.45;
/// Radians: the kink that tracing leaves between two pieces of one smooth curve.
const SMOOTH: f64 = 0.3;

/// Whether `next` carries on where an end of `wire` leaves off.
fn continues(wire: &Wire, end: usize, next: &Wire) -> bool {
    let (p, s) = (wire.shape.ends()[end], next.shape.along(wire.shape.ends()[end]));
    let entry = usize::from(s > next.shape.length() / 2.0);
    let onward = next.shape.tangent(s) * if entry == 0 { 1.0 } else { -1.0 };
    next.shape.distance(p) < 2.0 * wire.width
        && next.shape.offset(p) < wire.width
        && wire.shape.outward(end).angle(&onward) < SMOOTH
}

fn is_shallow_arc(wire: &Wire) -> bool {
    wire.shape.arc().is_some_and(|arc| arc.sweep < SHALLOW)
}

/// The points of a run of pieces, from one loose end to the other.
fn thread(pieces: &[&Wire]) -> Option<Vec<Point>> {
    let mut ends = (0..pieces.len()).flat_map(|i| [(i, 0), (i, 1)]);
    let (first, end) =
        ends.find(|&(i, end)| !(0..pieces.len()).any(|j| j != i && continues(pieces[i], end, pieces[j])))?;
    let mut left = pieces.to_vec();
    let mut points = vec![pieces[first].shape.ends()[end]];
    while let Some(next) = least(0..left.len(), |&i| left[i].shape.distance(points[points.len() - 1])) {
        let (wire, last) = (left.remove(next), points[points.len() - 1]);
        let (s, length) = (wire.shape.along(last), wire.shape.length());
        let forward = s < length / 2.0;
        let rest = if forward { wire.shape.part(s.max(0.0), length) } else { wire.shape.part(0.0, s.min(length)) };
        let mut more: Vec<Point> = rest.points(2.0 * wire.width).collect();
        if !forward {
            more.reverse();
        }
        points.extend(&more[1..]);
    }
    Some(points)
}

pub fn gather(wires: Vec<Wire>) -> Vec<Wire> {
    let pieces: Vec<usize> = (0..wires.len())
        .filter(|&i| wires[i].pattern == Pattern::Solid && (wires[i].shape.is_bar() || is_shallow_arc(&wires[i])))
        .collect();
    let arcs = pieces.iter().filter(|&&i| is_shallow_arc(&wires[i]));
    let pairs = arcs.flat_map(|&arc| pieces.iter().map(move |&other| (arc, other)));
    // A bar longer than the arc beside it is a true bar, not the flat of a curve.
    let is_flat = |arc: usize, other: usize| {
        !wires[other].shape.is_bar() || wires[other].shape.length() < 1.5 * wires[arc].shape.length()
    };
    let smooth =
        |&(a, b): &(usize, usize)| a != b && is_flat(a, b) && (0..2).any(|end| continues(&wires[a], end, &wires[b]));
    let mut gathered = Vec::new();
    for set in connected_sets(wires.len(), pairs.filter(smooth)) {
        let run: Vec<&Wire> = set.iter().map(|&i| &wires[i]).collect();
        let free_form = run.len() >= 3 && run.iter().filter(|wire| is_shallow_arc(wire)).count() >= 2;
        match free_form.then(|| thread(&run)).flatten() {
            Some(points) => gathered.push(Wire { shape: Shape::Curve(points), ..run[0].clone() }),
            None => gathered.extend(run.into_iter().cloned()),
        }
    }
    gathered
}
