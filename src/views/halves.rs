//! The two halves of a turned part's section mirror each other. Hatching and extension lines crowd its slanted edges, so
//! each half is evidence for which of the other's lines are edges.

use super::{Line, Style, View};
use crate::geometry::{Point, Shape, reflected};

/// Tolerances within which a line lies on another's image, and the sine of the angle between them.
const REACH: f64 = 3.0;
const PARALLEL: f64 = 0.2;

fn lies_on<'a>(shape: &Shape, others: impl Iterator<Item = &'a Shape> + Clone, tolerance: f64) -> bool {
    let is_met = |s: f64| {
        others.clone().any(|other| other.runs_with(shape.at(s), shape.tangent(s), REACH * tolerance, PARALLEL))
    };
    [0.3, 0.5, 0.7].iter().all(|share| is_met(share * shape.length()))
}

/// A bore has two sides. Dashes along the axis with no ink at their image are a groove's, or a construction line.
pub fn doubt_lone_dashes(view: &mut View, tolerance: f64) {
    let Some(along) = view.turning_axis(tolerance) else { return };
    let axis = view.bounds().center()[1 - along];
    let others = view.lines.iter().filter(|line| line.style != Style::Visible).map(|line| &line.shape);
    let inked: Vec<Shape> = others.chain(&view.covers).cloned().collect();
    for line in view.lines.iter_mut().filter(|line| line.style == Style::Hidden && view.hatching.is_empty()) {
        let twin = line.shape.mapped(|p| reflected(p, along, axis));
        // On a slender part the centre line would be within reach.
        let reach = (REACH * tolerance).min((twin.middle()[1 - along] - axis).abs() / 2.0);
        let is_met = |s: f64| inked.iter().any(|own| own.runs_with(twin.at(s), twin.tangent(s), reach, PARALLEL));
        if twin.level_axis(PARALLEL * twin.length()) == Some(along) && !twin.stations(REACH * tolerance).any(is_met) {
            line.style = Style::Doubtful;
        }
    }
}

/// A slanted edge whose image was taken for annotation is drawn there too. One that has no image, and makes no corner
/// with another edge, is a line of the hatching.
pub fn compare(view: &mut View, tolerance: f64) {
    let (Some(along), Some(cut)) = (view.turning_axis(tolerance), view.sectioned(tolerance)) else { return };
    let axis = view.bounds().center()[1 - along];
    let image = |p: Point| reflected(p, along, axis);
    let visible: Vec<Shape> = view.styled(Style::Visible).cloned().collect();
    let inked: Vec<Shape> = view.styled(Style::Doubtful).chain(&view.covers).chain(&view.hatching).cloned().collect();
    let is_a_corner = |own: &Shape, end: Point| {
        visible.iter().filter(|other| *other != own).flat_map(Shape::ends).any(|p| (p - end).norm() < 1.5 * tolerance)
    };
    let mut restored = Vec::new();
    for line in view.lines.iter_mut().filter(|line| line.style == Style::Visible && !line.shape.is_circle()) {
        let (own, twin) = (&line.shape, line.shape.mapped(image));
        let is_alone = own.level_axis(PARALLEL * own.length()).is_none()
            && cut.contains(own.middle())
            && cut.contains(twin.middle())
            && !lies_on(&twin, visible.iter(), tolerance);
        let has_a_corner = own.ends().into_iter().any(|end| is_a_corner(own, end));
        if is_alone && has_a_corner && lies_on(&twin, inked.iter(), tolerance) {
            restored.push(Line { drawn: twin.clone(), shape: twin, style: Style::Visible });
        } else if is_alone && !has_a_corner {
            line.style = Style::Doubtful;
        }
    }
    view.lines.extend(restored);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Bounds, Pixels, Vector3};
    use crate::views::Facing;

    #[test]
    fn a_countersink_is_completed_and_a_hatch_line_across_a_corner_is_doubted() {
        let bar = |[a, b, c, d]: [f64; 4]| Shape::Bar(Point::new(a, b), Point::new(c, d));
        let line = |own| Line { drawn: bar(own), shape: bar(own), style: Style::Visible };
        let mut view = View::new(Facing::FRONT, Pixels(Bounds::EMPTY), Vector3::zeros());
        let sides = [[0., -20., 10., -20.], [0., 20., 10., 20.], [0., -20., 0., 20.], [10., -20., 10., 20.]];
        let inner = [[0., 8., 5., 8.], [0., -8., 5., -8.], [5., 8., 10., 12.], [0., 17., 3., 20.]];
        view.lines = sides.into_iter().chain(inner).map(line).collect();
        view.hatching = [[0., 12., 8., 20.], [0., -20., 8., -12.]].map(bar).into();
        (view.covers, view.stated_axis) = (vec![bar([5., -8., 20., -20.])], Some(0));
        compare(&mut view, 0.2);
        assert_eq!(view.lines[7].style, Style::Doubtful);
        assert_eq!(view.lines[8..], [line([5., -8., 10., -12.])]);
    }
}
