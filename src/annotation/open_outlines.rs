//! Lines with an outline's weight that hang together as a view would, but do not close, and so are in no figure.

use super::outlines::{SMALLEST_FIGURE, touching_sets};
use crate::finding::{Code, Doubt};
use crate::geometry::{Bounds, Pixels, Point};
use crate::layer::Layer;
use crate::vectorize::{Pattern, Wire};

/// A share of the outlines' width.
const HEAVY: f64 = 0.8;
/// The end of a cutting line and a leader have two.
const FEWEST_SIDES: usize = 3;

pub fn doubts(wires: &[(Layer, Wire)], figures: &[Bounds], outline_width: f64, text_height: f64) -> Vec<Doubt> {
    let is_left_out = |wire: &&Wire| {
        wire.pattern == Pattern::Solid
            && wire.width > HEAVY * outline_width
            && !figures.iter().any(|figure| figure.grown(text_height).encloses(&wire.shape.bounds()))
    };
    let unnamed = wires.iter().filter(|own| matches!(own.0, Layer::Visible | Layer::Other));
    let left_out: Vec<&Wire> = unnamed.map(|own| &own.1).filter(is_left_out).collect();
    let doubt = |set: Vec<usize>| {
        let size = Bounds::around(set.iter().map(|&i| left_out[i].shape.bounds())).size();
        let is_loose = |&(i, end): &(usize, Point)| {
            set.iter().all(|&j| j == i || left_out[j].shape.distance(end) > 2.0 * outline_width)
        };
        let is_a_view = set.len() >= FEWEST_SIDES && size.min() > SMALLEST_FIGURE * text_height;
        let mut ends = set.iter().filter(|_| is_a_view).flat_map(|&i| left_out[i].shape.ends().map(|end| (i, end)));
        let message = "This outline is not closed, and was left out. Is a line missing here?";
        ends.find(is_loose).map(|(_, end)| Code::OutlineOpen.at(Pixels(end), message))
    };
    touching_sets(&left_out, 1.0).into_iter().filter_map(doubt).collect()
}
