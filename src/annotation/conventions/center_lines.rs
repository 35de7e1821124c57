//! Knows a centre line by its pattern, or by its place when it is too short or too overdrawn to show its pattern.

use crate::annotation::claim::{Claim, TOO_HEAVY};
use crate::annotation::evidence::Evidence;
use crate::geometry::{Arc, Bounds, Point};
use crate::layer::Layer;
use crate::vectorize::{Pattern, Wire};

/// The costs of a line with long and short dashes, and of one that only lies where a centre line would.
const BY_PATTERN: f64 = 0.5;
const BY_PLACE: f64 = 3.0;
/// Text heights by which a centre line runs past its feature.
const LONGEST_OVERHANG: f64 = 2.0;
/// Radians: a round has centre lines from a half circle up.
const HALF_CIRCLE: f64 = 2.8;

/// A small cross may stand at the centre of any arc, however short.
fn is_center_mark(wire: &Wire, wires: &[Wire], text_height: f64) -> bool {
    let is_short = wire.shape.level_axis(wire.width).is_some() && wire.shape.length() < LONGEST_OVERHANG * text_height;
    let is_at_the_middle = |p: Point| (p - wire.shape.middle()).norm() < 0.2 * wire.shape.length();
    let is_across = |other: &Wire| {
        other.shape.is_bar()
            && is_at_the_middle(other.shape.middle())
            && other.shape.tangent(0.0).dot(&wire.shape.tangent(0.0)).abs() < 0.1
    };
    is_short
        && wires.iter().any(is_across)
        && wires.iter().filter_map(|other| other.shape.arc()).any(|arc| is_at_the_middle(arc.center))
}

/// A hidden line ends on other lines; a centre line ends in the open. `thin` says that the wire is lighter than outlines.
fn marks_an_axis(wire: &Wire, wires: &[Wire], thin: bool, text_height: f64) -> bool {
    let rounds = wires.iter().filter_map(|other| other.shape.arc()).filter(|arc| arc.sweep > HALF_CIRCLE);
    let aimed_at: Vec<&Arc> = rounds
        .filter(|arc| {
            wire.shape.is_bar() && wire.shape.offset(arc.center) < wire.width + 0.002 * wire.shape.distance(arc.center)
        })
        .collect();
    let is_loose =
        |end: &Point| !wires.iter().any(|other| other.shape != wire.shape && other.shape.distance(*end) < other.width);
    let loose = || wire.shape.ends().into_iter().filter(is_loose);
    let is_level = wire.shape.level_axis(wire.width).is_some();
    let within = |arc: &&Arc| {
        wire.shape.ends().iter().all(|end| (end - arc.center).norm() < arc.radius + LONGEST_OVERHANG * text_height)
    };
    let overhangs = |arc: &&Arc| {
        loose().any(|end| (0.0..LONGEST_OVERHANG * text_height).contains(&((end - arc.center).norm() - arc.radius)))
    };
    // A pitch circle passes through the centres of smaller ones.
    let carried = wires.iter().filter_map(|other| other.shape.arc()).filter(|hole| {
        hole.is_circle()
            && wire.shape.offset(hole.center) < 2.0 * wire.width
            && wire.shape.distance(hole.center) < 3.0 * hole.radius
    });
    if wire.shape.arc().is_some_and(|arc| thin && carried.filter(|hole| hole.radius < 0.5 * arc.radius).count() > 0) {
        return true;
    }
    match wire.pattern {
        // The axis that a round's centre projects to in the next view is on the same line.
        Pattern::Solid if thin && is_level => {
            aimed_at.iter().any(within) || !aimed_at.is_empty() && loose().next().is_some()
        }
        _ => aimed_at.iter().filter(|arc| wire.shape.distance(arc.center) < wire.width).any(overhangs),
    }
}

/// The axis of a hole seen from the side lies midway between its two sides, and runs past their ends into the open.
fn is_between_twins(wire: &Wire, wires: &[Wire], thin: bool, text_height: f64) -> bool {
    let Some(along) = wire.shape.level_axis(wire.width) else { return false };
    let (own, level) = (wire.shape.bounds(), wire.shape.middle()[1 - along]);
    let is_open = |end: &Point| {
        wires
            .iter()
            .filter(|other| other.shape != wire.shape)
            .all(|other| other.shape.distance(*end) > 0.4 * text_height)
    };
    let is_light =
        thin && wire.pattern == Pattern::Solid && (wire.pen.is_some() || wire.shape.length() > 0.6 * text_height);
    if !is_light && !wire.shape.ends().iter().any(is_open) {
        return false;
    }
    let parallels = wires
        .iter()
        .filter(|other| other.pattern != Pattern::Chain && other.shape.level_axis(other.width) == Some(along));
    let sides: Vec<Bounds> =
        parallels.map(|other| other.shape.bounds()).filter(|side| side.gap_along(&own, along) < 0.0).collect();
    let overhang = |side: &Bounds, end: &Point| (end[along] - side.high[along]).max(side.low[along] - end[along]);
    let are_twins = |a: &Bounds, b: &Bounds| {
        let [near, far] = [level - a.center()[1 - along], b.center()[1 - along] - level];
        let overhangs = |end: &Point| {
            (0.4 * text_height..LONGEST_OVERHANG * text_height).contains(&overhang(a, end).min(overhang(b, end)))
                && is_open(end)
        };
        near > 2.0 * wire.width
            && (near - far).abs() < 1.2 * wire.width
            && (a.center()[along] - b.center()[along]).abs() < text_height
            && (is_light || wire.shape.ends().iter().any(overhangs))
    };
    sides.iter().any(|a| sides.iter().any(|b| are_twins(a, b)))
}

/// A plotted centre line that is too short for its pattern has even dashes, but keeps the pen of the others.
fn is_a_short_one(wire: &Wire, evidence: &Evidence) -> bool {
    let has_pen = |other: &Wire| other.pen == wire.pen;
    let measuring = evidence.wires.iter().zip(&evidence.is_measuring).filter(|own| *own.1).map(|own| own.0);
    let is_its_pen =
        evidence.wires.iter().filter(|other| other.pattern == Pattern::Chain).chain(measuring).any(has_pen);
    let goes_on = |other: &Wire| {
        let is_in_line = || wire.shape.ends().iter().all(|&end| other.shape.offset(end) < wire.width);
        has_pen(other)
            && other.pattern == Pattern::Chain
            && is_in_line()
            && other.shape.bounds().gap(&wire.shape.bounds()) < evidence.text_height
    };
    let is_a_spoke = |arc: &Arc| {
        let is_crossed = |end: &Point| ((end - arc.center).norm() - arc.radius).abs() > wire.width;
        let has_side = |other: &Wire| {
            !has_pen(other) && wire.shape.ends().iter().any(|&end| other.shape.distance(end) < wire.width)
        };
        wire.shape.offset(arc.center) < wire.width
            && wire.shape.distance(arc.center) < arc.radius + evidence.text_height
            && wire.shape.ends().iter().all(is_crossed)
            && evidence.wires.iter().filter(|other| has_side(other)).count() < 2
    };
    let mut rounds = evidence.wires.iter().filter_map(|other| other.shape.arc());
    wire.pen.is_some()
        && wire.pattern != Pattern::Solid
        && is_its_pen
        && (evidence.wires.iter().any(goes_on) || wire.shape.is_bar() && rounds.any(is_a_spoke))
}

pub fn claims(evidence: &Evidence) -> Vec<Claim> {
    let (wires, height) = (&evidence.wires, evidence.text_height);
    let claim = |(i, wire): (usize, &Wire)| {
        if wire.pattern == Pattern::Chain {
            return Some(Claim::whole(i, Layer::Center, BY_PATTERN));
        }
        let is_thin = evidence.weights.is_thin(wire);
        let weight = if wire.pattern == Pattern::Solid && evidence.weights.is_heavy(wire) { TOO_HEAVY } else { 0.0 };
        let is_placed = marks_an_axis(wire, wires, is_thin, height)
            || is_a_short_one(wire, evidence)
            || is_center_mark(wire, wires, height)
            || is_between_twins(wire, wires, is_thin, height);
        // Its short dashes pass for a hidden line's, but are lighter and go on from its long ones.
        let goes_on = |other: &Wire| {
            other.pattern == Pattern::Chain
                && wire.shape.ends().iter().all(|&end| other.shape.offset(end) < wire.width)
                && other.shape.bounds().gap(&wire.shape.bounds()) < height
        };
        let is_more =
            evidence.weights.for_hidden(wire) < -1.0 && wire.pattern != Pattern::Solid && wires.iter().any(goes_on);
        (is_placed || is_more).then(|| Claim::whole(i, Layer::Center, BY_PLACE + weight))
    };
    wires.iter().enumerate().filter_map(claim).collect()
}
