//! Dimension lines found from their text: a value that stands in a gap of a line is that line's,
//! however poorly its arrowheads were drawn.

use crate::geometry::{Bounds, Point, Shape, Vector, least};
use crate::vectorize::{Pattern, Wire};

/// Text heights of clear paper between a value and its dimension line.
const WIDEST_CLEARANCE: f64 = 3.0;
/// Text heights. In a narrower span the text and the arrowheads leave no line to find.
const NO_ROOM_FOR_A_LINE: f64 = 1.6;

/// Where the dimension line that leaves a text in one direction meets the first line across it,
/// and whether there was such a line rather than only the end of the span.
fn reach(text: &Bounds, axis: usize, sign: f64, wires: &[&Wire], text_height: f64) -> Option<(Point, bool)> {
    let (center, way) = (text.center(), Vector::ith(axis, sign));
    let ahead = |p: Point| (p - center).dot(&way) - text.size()[axis] / 2.0;
    let bars = || wires.iter().filter(|wire| wire.pattern == Pattern::Solid && wire.shape.is_bar());
    let in_line = |wire: &&&Wire| {
        let [a, b] = wire.shape.ends().map(ahead);
        let level = wire.shape.tangent(0.0)[1 - axis].abs() < 0.08
            && wire.shape.offset(center) < 0.3 * text.size()[1 - axis] + wire.width;
        level
            && a.max(b) > 0.5 * text_height
            && (-0.7 * text.size()[axis]..WIDEST_CLEARANCE * text_height).contains(&a.min(b))
    };
    let line = least(bars().filter(in_line), |wire| wire.shape.distance(center));
    let carrier = line.map_or(Shape::Bar(center, center + way), |wire| wire.shape.clone());
    let limit = line.map_or(NO_ROOM_FOR_A_LINE * text_height, |wire| {
        wire.shape.ends().map(ahead).into_iter().fold(0.0, f64::max) + 0.5 * text_height
    });
    let across =
        bars().filter(|wire| wire.shape.tangent(0.0)[axis].abs() < 0.3 && wire.shape.length() > 0.8 * text_height);
    let stops = across
        .flat_map(|wire| carrier.crossings(&wire.shape).into_iter().filter(|&p| wire.shape.distance(p) < wire.width));
    least(stops.filter(|&p| (-0.2 * text_height..limit).contains(&ahead(p))), |&p| ahead(p))
        .map(|tip| (tip, line.is_some()))
}

/// The spans, across and up the sheet, in whose gap a text may stand; each with how many of its two lines were found.
pub fn spans(text: &Bounds, wires: &[&Wire], text_height: f64) -> Vec<([Point; 2], usize)> {
    let span = |axis: usize| {
        let (low, high) = (reach(text, axis, -1.0, wires, text_height)?, reach(text, axis, 1.0, wires, text_height)?);
        let mut tips = [low.0, high.0];
        if low.1 != high.1 || !low.1 {
            let level = if high.1 { high.0 } else { low.0 }[1 - axis];
            tips.iter_mut().for_each(|tip| tip[1 - axis] = level);
        }
        Some((tips, usize::from(low.1) + usize::from(high.1)))
    };
    (0..2).filter_map(span).collect()
}
