//! Traces the ink that the wires have left. A line that runs together with another for all its length has no seed of its
//! own, but stands clear once that other is lifted off.

use super::{Arrowhead, Wire, cutouts};
use crate::raster::{Blot, Ink};

/// Pen widths: the shortest remnant that is no corner of a junction, and the shortest stroke that is kept of it.
const SHORTEST: (f64, f64) = (6.0, 5.0);

pub fn trace(wires: &[Wire], arrowheads: &[Arrowhead], ink: &Ink) -> Vec<Wire> {
    let mut covered = ink.mask([]);
    wires.iter().for_each(|wire| wire.paint(&mut covered));
    arrowheads.iter().for_each(|arrow| arrow.paint(&mut covered, ink.pen));
    let is_a_line = |blot: &Blot| blot.bounds.size().norm() > SHORTEST.0 * ink.pen && blot.is_a_stroke(ink.pen);
    let strokes = |blot: Blot| cutouts::traced(ink, &cutouts::picture(ink, &blot.pixels, &blot.bounds), &blot.bounds);
    let found = ink.uncovered(&covered).into_iter().filter(is_a_line).flat_map(strokes);
    found.filter(|wire| wire.shape.length() > SHORTEST.1 * ink.pen).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Point, Shape};
    use image::GrayImage;
    use nalgebra::Similarity2;

    #[test]
    fn a_line_along_a_traced_one_is_found_and_a_ragged_edge_is_not() {
        let found = |rows: u32| {
            let is_inked = |x: u32, y: u32| {
                (20..180).contains(&x) && (38..43).contains(&y)
                    || (60..140).contains(&x) && (43..43 + rows).contains(&y)
            };
            let ink = Ink::new(
                GrayImage::from_fn(200, 90, |x, y| [255 * u8::from(is_inked(x, y))].into()),
                Similarity2::identity(),
                3.0,
            );
            let shape = Shape::Bar(Point::new(20.0, 40.0), Point::new(179.0, 40.0));
            let known = Wire::solid(shape, 5.0);
            trace(&[known], &[], &ink).iter().map(|wire| (wire.shape.length() / 20.0).round()).collect::<Vec<_>>()
        };
        assert_eq!([found(6), found(3)], [vec![4.0], vec![]]);
    }
}
