//! Tells the arrowheads that are true ones from the wedges that lines make where they meet.

use crate::annotation::Dimension;
use crate::annotation::dimensions::measures::is_shaft;
use crate::geometry::{Measure, unit};
use crate::vectorize::{Arrowhead, Terminator, Wire};

/// Lines converge at a sharp corner as at an arrowhead. A true one has a value, a partner, or a loose tail.
fn is_true_arrow(arrow: &Arrowhead, arrowheads: &[Arrowhead], wires: &[Wire]) -> bool {
    let has_loose_tail = |shaft: &Wire| {
        let tail = arrow.far_end(shaft);
        let is_shelf = |other: &Wire| {
            other.shape.ends().iter().any(|&end| {
                !wires.iter().any(|third| third.shape != other.shape && third.shape.distance(end) < 2.0 * third.width)
            })
        };
        wires
            .iter()
            .filter(|other| other.shape != shaft.shape && other.shape.distance(tail) < 2.0 * other.width)
            .all(is_shelf)
    };
    arrowheads.iter().any(|other| arrow.opposes(other))
        || wires.iter().any(|wire| is_shaft(wire, arrow) && has_loose_tail(wire))
}

pub fn is_needed(arrow: &Arrowhead, dimensions: &[Dimension]) -> bool {
    dimensions.iter().any(|dimension| arrow.is_at_a_tip_of(&dimension.measure))
}

/// `hatching` is the wires that are lines of hatching.
pub fn true_ones(found: &[Arrowhead], wires: &[Wire], hatching: &[&Wire], dimensions: &[Dimension]) -> Vec<Arrowhead> {
    let is_in_hatching = |arrow: &Arrowhead| {
        let middle = arrow.tip - arrow.way * 0.6 * arrow.length;
        hatching.iter().any(|line| is_shaft(line, arrow) || line.shape.distance(middle) < 0.5 * arrow.length)
    };
    /// Arrowheads in pairs. So many show that a sheet is dimensioned, though none of its values was read.
    const FEWEST_PAIRED: usize = 4;
    let arrows = || found.iter().filter(|own| own.form == Terminator::Arrow);
    let paired = arrows().filter(|own| !is_in_hatching(own) && arrows().any(|other| own.opposes(other)));
    let is_dimensioned = !dimensions.is_empty() || paired.count() >= FEWEST_PAIRED;
    let is_true = |arrow: &&Arrowhead| match arrow.form {
        Terminator::Arrow => {
            is_needed(arrow, dimensions)
                || is_dimensioned && !is_in_hatching(arrow) && is_true_arrow(arrow, found, wires)
        }
        // A dot or tick was offered along both of its lines.
        _ => dimensions.iter().any(|dimension| match dimension.measure {
            Measure::Span([a, b]) => {
                arrow.is_at_a_tip_of(&dimension.measure) && arrow.way.perp(&unit(b - a)).abs() < 0.3
            }
            _ => false,
        }),
    };
    let mut kept: Vec<Arrowhead> = found.iter().filter(is_true).copied().collect();
    kept.dedup_by(|a, b| a.form != Terminator::Arrow && a.tip == b.tip);
    kept
}
