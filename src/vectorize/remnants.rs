//! Traces the ink that the wires have left. A line that runs together with another for all its length has no seed of its
//! own, but stands clear once that other is lifted off.

use super::{Arrowhead, Wire, cutouts};
use crate::raster::{Blot, Ink};

/// Pen widths: the shortest remnant that is no corner of a junction, and the shortest stroke that is kept of it.
const SHORTEST: (f64, f64) = (6.0, 5.0);
/// Pen widths. The ragged edge of a heavy line is long too, but thinner than this.
const THINNEST: f64 = 0.6;

pub fn trace(wires: &[Wire], arrowheads: &[Arrowhead], ink: &Ink) -> Vec<Wire> {
    let mut covered = ink.mask([]);
    wires.iter().for_each(|wire| wire.paint(&mut covered));
    arrowheads.iter().for_each(|arrow| arrow.paint(&mut covered, ink.pen));
    let is_a_line = |blot: &Blot| {
        let length = blot.bounds.size().norm();
        length > SHORTEST.0 * ink.pen && blot.pixels.len() as f64 > THINNEST * ink.pen * length
    };
    let strokes = |blot: Blot| cutouts::traced(ink, &cutouts::picture(ink, &blot.pixels, &blot.bounds), &blot.bounds);
    let found = ink.uncovered(&covered).into_iter().filter(is_a_line).flat_map(strokes);
    found.filter(|wire| wire.shape.length() > SHORTEST.1 * ink.pen).collect()
}
