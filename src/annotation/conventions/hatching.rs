//! Hatching, with the strays and blots that belong to it.

use crate::annotation::claim::Claim;
use crate::annotation::evidence::Evidence;
use crate::geometry::Point;
use crate::layer::Layer;
use crate::vectorize::{Pattern, Wire};

/// The costs of one of many parallels, of a blot among them, and of a line that only runs with them.
const AMONG_PARALLELS: f64 = 1.5;
const BLOT: f64 = 3.4;
const STRAY: f64 = 5.5;
/// Log odds, by a wire's looks.
const PLAINLY_AN_OUTLINE: f64 = 1.0;

/// A small cut face has too few lines to be known for hatching by itself.
fn is_stray(wire: &Wire, hatching: &[&Wire], evidence: &Evidence) -> bool {
    /// Text heights to the hatching that it runs with.
    const FURTHEST: f64 = 15.0;
    let runs_with = |line: &&Wire| {
        line.shape.tangent(0.0).perp(&wire.shape.tangent(0.0)).abs() < 0.04
            && line.shape.distance(wire.shape.middle()) < FURTHEST * evidence.text_height
    };
    wire.shape.is_bar()
        && wire.shape.length() > 4.0 * evidence.weights.outline
        && wire.shape.level_axis(0.2 * wire.shape.length()).is_none()
        && hatching.iter().any(runs_with)
}

/// A blot where hatching crowds into a corner is no edge.
fn is_blot(wire: &Wire, hatching: &[&Wire], plain: &[&Wire], evidence: &Evidence) -> bool {
    /// Outline widths: the longest across a corner, and the longest elsewhere when weight cannot tell.
    const LONGEST: (f64, f64) = (9.0, 4.0);
    // A chamfer would leave no corner beyond it.
    let is_passed = |end: Point| {
        plain.iter().any(|other| {
            other.shape != wire.shape
                && other.shape.distance(end) < 1.5 * other.width
                && other.shape.ends().iter().all(|own| (own - end).norm() > 2.0 * other.width)
        })
    };
    let length = wire.shape.length() / evidence.weights.outline;
    wire.shape.level_axis(0.3 * wire.shape.length()).is_none()
        && hatching.iter().any(|line| line.shape.distance(wire.shape.middle()) < 0.7 * evidence.text_height)
        && (length < LONGEST.1 && evidence.weights.divide.is_none()
            || length < LONGEST.0 && wire.shape.ends().into_iter().all(is_passed))
}

pub fn claims(evidence: &Evidence) -> Vec<Claim> {
    let (hatching, plain) = (evidence.hatching(), evidence.plain());
    let claim = |(i, wire): (usize, &Wire)| {
        let cost = match (wire.pattern, evidence.weights.is_thin(wire)) {
            // A chamfer may run with the hatching beside it.
            _ if wire.heft > PLAINLY_AN_OUTLINE
                && wire.shape.length() > 4.0 * evidence.weights.outline
                && evidence.weights.is_heavy(wire)
                && evidence.is_in_hatching[i] =>
            {
                None
            }
            _ if evidence.is_in_hatching[i] => Some(AMONG_PARALLELS),
            (Pattern::Solid, true) => is_stray(wire, &hatching, evidence).then_some(STRAY),
            (Pattern::Solid, false) => is_blot(wire, &hatching, &plain, evidence).then_some(BLOT),
            _ => None,
        };
        Some(Claim::whole(i, Layer::Hatch, cost?))
    };
    evidence.wires.iter().enumerate().filter_map(claim).collect()
}
