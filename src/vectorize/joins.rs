//! Makes wires whole, and ends each exactly on the wire that it runs into.

use super::section::tolerance;
use super::{Pattern, Wire};
use crate::geometry::{Arc, BoxIndex, Point, Shape, fit, least};
use std::f64::consts::TAU;

/// Line widths: a solid line may fade, or stop short of a corner, by this much.
const SHORTFALL: f64 = 2.0;
/// Line widths by which a bar or arc may miss the circle that it is tangent to.
const TANGENT_SLACK: f64 = 0.45;

impl Wire {
    /// How far past its ink the wire may really go. A dash at its end may be lost in a junction.
    fn reach(&self) -> f64 {
        match self.pattern {
            Pattern::Dashed { pitch } => 0.9 * pitch,
            _ => SHORTFALL * self.width,
        }
    }

    fn sure_points(&self) -> Vec<Point> {
        let [head, tail] = self.unsure.map(|unsure| unsure.min(self.shape.length() / 3.0));
        self.shape.part(head, self.shape.length() - tail).points((self.shape.length() / 40.0).max(2.0)).collect()
    }
}

/// One wire for two that lie on the same carrier and overlap or nearly meet. `long` is the longer.
fn welded(long: &Wire, short: &Wire) -> Option<Wire> {
    if std::mem::discriminant(&long.pattern) != std::mem::discriminant(&short.pattern) {
        return None;
    }
    let (carrier, length) = (&long.shape, long.shape.length());
    let middle = carrier.along(short.shape.middle());
    let (from, to) = (middle - short.shape.length() / 2.0, middle + short.shape.length() / 2.0);
    let reach = long.reach() * if long.pattern == Pattern::Solid { 1.0 } else { 2.0 };
    if from > length + reach || to < -reach {
        return None;
    }
    let mut points = [long.sure_points(), short.sure_points()].concat();
    points.sort_by(|&a, &b| carrier.along(a).total_cmp(&carrier.along(b)));
    let shape = if carrier.is_bar() { fit::bar(&points) } else { fit::arc(&points) }?;
    if fit::misfit(&shape, &points) > 1.3 * tolerance(long.width) {
        return None;
    }
    let [start, end] = [from.min(0.0), to.max(length)];
    let shape = match shape {
        Shape::Arc(arc) if end - start + reach > TAU * arc.radius => Shape::Arc(Arc::circle(arc.center, arc.radius)),
        Shape::Arc(arc) => Shape::Arc(arc.between(carrier.at(start), carrier.at(end))),
        bar => bar.part(bar.along(carrier.at(start)), bar.along(carrier.at(end))),
    };
    let borrowed = short.unsure[0].max(short.unsure[1]);
    let unsure =
        [if from < 0.0 { borrowed } else { long.unsure[0] }, if to > length { borrowed } else { long.unsure[1] }];
    Some(Wire { shape, unsure, ..long.clone() })
}

fn weld_all(mut wires: Vec<Wire>) -> Vec<Wire> {
    loop {
        wires.sort_by(|a, b| b.shape.length().total_cmp(&a.shape.length()));
        let index = BoxIndex::new(wires.iter().map(|wire| wire.shape.bounds()));
        let mut spent = vec![false; wires.len()];
        for long in 0..wires.len() {
            let mut near: Vec<usize> =
                index.meeting(wires[long].shape.bounds().grown(2.0 * wires[long].reach())).collect();
            near.sort_unstable();
            for short in near.into_iter().filter(|&short| short > long) {
                if !spent[long]
                    && !spent[short]
                    && let Some(whole) = welded(&wires[long], &wires[short])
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

/// How far the ink of two tangent wires runs together before they part by `apart`.
fn tangent_run(one: &Shape, two: &Shape, apart: f64) -> f64 {
    let radius = [one, two].iter().filter_map(|shape| shape.arc()).map(|arc| arc.radius).fold(f64::MAX, f64::min);
    (2.0 * radius * apart).sqrt()
}

/// The length along `wire` at which one end meets `other`, with a cost for moving it there.
fn meeting(wire: &Wire, end: usize, other: &Wire) -> Option<(f64, f64)> {
    let (own, width) = (wire.shape.length(), wire.width.max(other.width));
    // How far outward the end has to move to reach a point.
    let moved = |p: Point| {
        (p - wire.shape.ends()[end]).norm() * (p - wire.shape.ends()[end]).dot(&wire.shape.outward(end)).signum()
    };
    let station = |moved: f64| if end == 0 { -moved } else { own + moved };
    if let Some(touch) = wire.shape.tangency(&other.shape, TANGENT_SLACK * width) {
        let run = tangent_run(&wire.shape, &other.shape, 1.5 * width);
        let within = (-run.min(0.6 * own)..run + wire.reach()).contains(&moved(touch))
            && other.shape.distance(touch) < run + other.reach();
        return within.then(|| (station(moved(touch)), 0.1 * moved(touch).abs()));
    }
    let back = (wire.unsure[end] + 1.5 * width).min(0.6 * own);
    let crossings = wire.shape.crossings(&other.shape).into_iter().filter_map(|p| {
        // Lines that meet at a narrow angle share ink for longer.
        let sine = wire.shape.outward(end).perp(&other.shape.tangent(other.shape.along(p))).abs().max(0.15);
        let (shared, beyond) = (width * (1.0 / sine - 1.0), other.shape.distance(p));
        let within = (-back - shared.min(0.2 * own)..wire.reach() + shared).contains(&moved(p))
            && beyond < other.reach() + shared;
        within.then(|| (station(moved(p)), moved(p).abs() * sine + beyond * sine))
    });
    least(crossings, |&(_, cost)| cost)
}

pub fn join(wires: Vec<Wire>) -> Vec<Wire> {
    let wires = weld_all(wires);
    let index = BoxIndex::new(wires.iter().map(|wire| wire.shape.bounds().grown(2.0 * wire.reach())));
    let settled = |(i, wire): (usize, &Wire)| {
        let stations = [0, 1].map(|end| {
            let near = index.near(wire.shape.ends()[end], 4.0 * wire.reach()).filter(|&other| other != i);
            // An outline ends on an outline, though a hidden line may cross it just before.
            let bias = |other: &Wire| {
                if wire.pattern == Pattern::Solid && other.pattern != Pattern::Solid { wire.width } else { 0.0 }
            };
            let offers = near
                .filter_map(|other| meeting(wire, end, &wires[other]).map(|(s, cost)| (s, cost + bias(&wires[other]))));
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

    fn solid(shape: Shape) -> Wire {
        Wire { shape, width: 6.0, pattern: Pattern::Solid, unsure: [3.0; 2] }
    }

    #[test]
    fn a_broken_bar_is_made_whole_and_ends_at_its_tangent_point() {
        let bar = |from, to| solid(Shape::Bar(Point::new(from, 0.0), Point::new(to, 0.0)));
        let joined = join(vec![
            bar(0.0, 300.0),
            bar(308.0, 520.0),
            solid(Shape::Arc(Arc::circle(Point::new(500.0, 60.0), 60.0))),
        ]);
        assert_eq!(joined.len(), 2);
        let [start, end] = joined[0].shape.ends();
        assert!(start.x.abs() < 1e-6 && (end.x - 500.0).abs() < 1e-6, "{start} {end}");
    }
}
