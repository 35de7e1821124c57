//! Leaders found from their text, however poorly their arrowheads were drawn.

use super::candidate::{Candidate, Terminators};
use crate::geometry::{Bounds, Measure, Point, Shape, unit};
use crate::vectorize::Wire;

/// Text heights: tracing may lose a line under its arrowhead.
const LOST: f64 = 1.3;

/// The rounds at which a bar aims that starts by a text, or by the shelf of one.
pub fn find(text: &Bounds, wires: &[&Wire], text_height: f64) -> Vec<Candidate> {
    /// Text heights from a text to its leader's knee.
    const FURTHEST_KNEE: f64 = 2.6;
    let mut found = Vec::new();
    let slanted = wires.iter().filter(|wire| {
        wire.shape.is_bar() && wire.shape.length() > text_height && wire.shape.level_axis(2.0 * wire.width).is_none()
    });
    for (wire, end) in slanted.flat_map(|wire| [(wire, 0), (wire, 1)]) {
        let (knee, way) = (wire.shape.ends()[end], -wire.shape.outward(end));
        if text.distance(knee) > FURTHEST_KNEE * text_height {
            continue;
        }
        let pieces = wires.iter().filter(|other| {
            other.shape.is_bar() && other.shape.ends().iter().all(|&end| wire.shape.offset(end) < 2.0 * wire.width)
        });
        let reach = pieces
            .filter(|other| other.shape.bounds().gap(&wire.shape.bounds()) < LOST * text_height)
            .flat_map(|other| other.shape.ends())
            .map(|end| (end - knee).dot(&way))
            .fold(0.0, f64::max);
        for round in wires.iter().filter(|round| round.shape.arc().is_some()) {
            let Some(&arc) = round.shape.arc() else { continue };
            let is_tip = |&tip: &Point| {
                ((tip - knee).dot(&way) - reach).abs() < LOST * text_height
                    && round.shape.distance(tip) < 2.0 * round.width
                    && unit(tip - arc.center).dot(&way).abs() > 0.94
            };
            found.extend(wire.shape.crossings(&round.shape).into_iter().filter(is_tip).map(|tip| {
                let shelves = wires.iter().filter(|other| {
                    other.shape.level_axis(other.width) == Some(0)
                        && other.shape.ends().iter().any(|end| (end - knee).norm() < 4.0 * wire.width)
                });
                let lines =
                    [Shape::Bar(knee, tip)].into_iter().chain(shelves.map(|shelf| shelf.shape.clone())).collect();
                Candidate {
                    measure: Measure::Round { arc, tip },
                    lines,
                    text_box: None,
                    terminators: Terminators::Unseen { doubt: 0.6 },
                }
            }));
        }
    }
    found
}
