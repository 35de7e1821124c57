//! A file draws the curve in which two rounds meet as short chords, even where it lies on one of their circles.
//! Each chord would get a wall of its own, and cut the part into slivers.

use super::{Line, Style, View};
use crate::geometry::BoxIndex;

/// Takes out the lines that lie wholly on a longer, curved one.
pub fn leave_out(view: &mut View, tolerance: f64) {
    let index = BoxIndex::new(view.lines.iter().map(|line| line.shape.bounds()));
    let repeats = |own: &Line, other: &Line| {
        let is_concentric =
            own.shape.arc().zip(other.shape.arc()).is_some_and(|(a, b)| (a.center - b.center).norm() < tolerance);
        !other.shape.is_bar()
            && !is_concentric
            && (other.style == Style::Visible || other.style == own.style)
            && other.shape.length() > 2.0 * own.shape.length()
            && own.shape.points(own.shape.length() / 6.0).all(|p| other.shape.distance(p) < tolerance)
            // A short flat between two rounds, or a step beside one, is as near to it but goes on from its end.
            && (other.shape.is_circle() || other.shape.ends().iter().all(|&end| own.shape.distance(end) > 0.1 * tolerance))
    };
    let is_repeat = |own: &Line| index.near(own.shape.middle(), tolerance).any(|i| repeats(own, &view.lines[i]));
    view.lines = view.lines.iter().filter(|own| !is_repeat(own)).cloned().collect();
}
