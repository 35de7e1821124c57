//! From the pen's strokes back to the bars, arcs and curves that were plotted.

use super::plot::{SAMPLES, Stroke};
use crate::geometry::{Point, Shape, polyline};

/// Printer drivers lift the pen after every straight piece. This puts each run of those together again.
pub fn chained(strokes: Vec<Stroke>, grain: f64) -> Vec<Stroke> {
    let (mut chains, mut is_open) = (Vec::<Stroke>::new(), false);
    for stroke in strokes {
        let is_one_piece = stroke.points.len() == 2;
        let goes_on = |last: &&mut Stroke| {
            (last.pen, last.dashes) == (stroke.pen, stroke.dashes)
                && (last.ends()[1] - stroke.points[0]).norm() < 0.5 * grain
        };
        match chains.last_mut().filter(|_| is_open && is_one_piece).filter(goes_on) {
            Some(last) => last.points.push(stroke.points[1]),
            None => chains.push(stroke),
        }
        is_open = is_one_piece;
    }
    chains
}

/// A run of Béziers that is no one arc is often several, each a Bézier or more.
fn arcs_of(points: &[Point], grain: f64) -> Option<Vec<Shape>> {
    /// Radians. Any smooth curve is an arc if taken in pieces shorter than this.
    const LEAST_SWEEP: f64 = 0.3;
    let beziers = (0..points.len() / SAMPLES).map(|i| &points[i * SAMPLES..=(i + 1) * SAMPLES]);
    let arcs = beziers.map(|samples| polyline::whole(samples, 0.5 * grain));
    arcs.map(|shape| shape.filter(|shape| shape.arc().is_none_or(|arc| arc.sweep > LEAST_SWEEP))).collect()
}

pub fn shapes(stroke: &Stroke, grain: f64) -> Vec<Shape> {
    let whole = || polyline::whole(&stroke.points, grain).map(|shape| vec![shape]);
    let by_beziers = stroke.is_curved.then(|| whole().or_else(|| arcs_of(&stroke.points, grain)));
    by_beziers.flatten().unwrap_or_else(|| polyline::shapes(&stroke.points, grain))
}
