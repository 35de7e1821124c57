//! The flats and notches of a turned part that has one view. They show where one side of its outline falls short of
//! the other.

use super::{Style, View};
use crate::geometry::{Point, Shape, reflected};

/// The visible lines that bound them.
pub fn find(view: &View, tolerance: f64) -> Vec<&Shape> {
    let Some(along) = view.turning_axis(tolerance) else { return Vec::new() };
    let outline: Vec<&Shape> = view.outline().collect();
    let off_outline = |p: Point| outline.iter().map(|side| side.distance(p)).fold(f64::MAX, f64::min);
    let (axis, allowed) = (view.bounds().center()[1 - along], view.lopsidedness_allowed(tolerance));
    let falls_short = |p: Point| {
        let image = reflected(p, along, axis);
        off_outline(image) > allowed && view.is_within_outline(image)
    };
    let is_sunk = |shape: &&Shape| {
        off_outline(shape.middle()) < tolerance && shape.ends().into_iter().chain([shape.middle()]).any(falls_short)
    };
    let sunk: Vec<&Shape> = view.styled(Style::Visible).filter(is_sunk).collect();
    // A bar by itself is a chamfer whose twin was not traced.
    let has_a_neighbour = |shape: &Shape| {
        sunk.iter().any(|&other| other != shape && shape.ends().iter().any(|&end| other.distance(end) < tolerance))
    };
    sunk.iter().copied().filter(|shape| !shape.is_bar() || has_a_neighbour(shape)).collect()
}
