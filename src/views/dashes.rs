//! Dashed lines that may be no hidden edges.

use super::{Line, Style, View};
use crate::geometry::{Bounds, Point, Point3, Shape};

/// So few dashes are as likely a construction line, or a dimension line with gaps for its values.
pub fn doubt_strays(views: &mut [View]) {
    /// A share of the visible lines' length.
    const FEW: f64 = 0.05;
    let length = |style: Style| views.iter().flat_map(|view| view.styled(style)).map(Shape::length).sum::<f64>();
    if length(Style::Hidden) < FEW * length(Style::Visible) {
        let dashes = views.iter_mut().flat_map(|view| &mut view.lines).filter(|line| line.style == Style::Hidden);
        dashes.for_each(|line| line.style = Style::Doubtful);
    }
}

/// The same for each section on its own, whatever the other views draw.
pub fn doubt_in_sections(views: &mut [View]) {
    views.chunks_mut(1).filter(|own| !own[0].shows_hidden && !own[0].hatching.is_empty()).for_each(doubt_strays);
}

/// A hidden edge ends on other edges. Slanted dashes that end on none are a leader that has faded in places.
pub fn doubt_adrift(view: &mut View, tolerance: f64) {
    /// Tolerances by which a hidden line may stop short, and the sine of the most that a level one leans.
    const SHORTFALL: f64 = 2.0;
    const LEVEL: f64 = 0.08;
    let sure: Vec<Shape> = view.lines.iter().filter(|line| line.is_sure()).map(|line| line.shape.clone()).collect();
    let is_adrift = |own: &Shape| {
        let is_held = |end: Point| sure.iter().any(|other| other != own && other.distance(end) < SHORTFALL * tolerance);
        own.is_bar() && own.level_axis(LEVEL * own.length()).is_none() && !own.ends().into_iter().any(is_held)
    };
    let dashes = view.lines.iter_mut().filter(|line| line.style == Style::Hidden && is_adrift(&line.shape));
    dashes.for_each(|line| line.style = Style::Doubtful);
}

/// Dashes may leave their last gap between a chamfer's circle and the end face. Few bores end in so thin a floor.
/// Gives the ends that were drawn on by more than a line is wide, since such a floor would look just the same.
pub fn run_to_the_face(view: &mut View, tolerance: f64) -> Vec<Point> {
    /// The thickest such floor, in tolerances and as a share of the part's diameter.
    const THICKEST: (f64, f64) = (6.0, 0.03);
    let (Some(along), whole) = (view.turning_axis(tolerance), view.bounds()) else { return Vec::new() };
    let thickest = (THICKEST.0 * tolerance).max(THICKEST.1 * whole.size()[1 - along]).min(0.1 * whole.size()[along]);
    let is_across = |own: &&Shape| own.level_axis(tolerance) == Some(1 - along);
    let circles: Vec<Shape> = view.styled(Style::Visible).filter(is_across).cloned().collect();
    let drawn_on = |mut end: Point| {
        let mut faces =
            [whole.low[along], whole.high[along]].into_iter().filter(|own| (own - end[along]).abs() < thickest);
        if let Some(face) = faces.next().filter(|_| circles.iter().any(|own| own.distance(end) < 2.0 * tolerance)) {
            end[along] = face;
        }
        end
    };
    let is_a_bore = |line: &&mut Line| {
        line.style == Style::Hidden && line.shape.level_axis(tolerance) == Some(along) && line.shape.length() > thickest
    };
    let mut moved = Vec::new();
    for line in view.lines.iter_mut().filter(is_a_bore) {
        let [from, to] = line.shape.ends().map(drawn_on);
        moved.extend(line.shape.ends().into_iter().filter(|&end| (drawn_on(end) - end).norm() > 2.0 * tolerance));
        *line = Line::new(Shape::Bar(from, to), line.style);
    }
    moved
}

/// The middle of a short centre line looks dashed. It lies on a hole's axis, and its long ends stand out of the part.
pub fn doubt_on_axes(views: &mut [View], tolerance: f64) {
    let circles = views.iter().flat_map(|view| {
        let own = view.styled(Style::Visible).filter_map(Shape::arc).filter(|arc| arc.is_circle());
        own.map(|arc| (view.facing.depth(), view.facing.raise(arc.center, 0.0)))
    });
    let axes: Vec<(usize, Point3)> = circles.collect();
    for view in views {
        let facing = view.facing;
        let is_an_axis = |bar: &Shape| {
            let Some(along) = bar.level_axis(tolerance) else { return false };
            let is_its_own = |&(axis, center): &(usize, Point3)| {
                axis == facing.axes()[along] && (facing.flatten(center) - bar.middle())[1 - along].abs() < tolerance
            };
            let goes_on = |end: usize| {
                let beyond = bar.ends()[end] + bar.outward(end) * 4.0 * tolerance;
                view.covers.iter().any(|cover| cover.runs_with(beyond, bar.tangent(0.0), tolerance, 0.1))
            };
            axes.iter().any(is_its_own) && (goes_on(0) || goes_on(1))
        };
        let dashes = view.lines.iter_mut().filter(|line| line.style == Style::Hidden && is_an_axis(&line.shape));
        dashes.for_each(|line| line.style = Style::Doubtful);
    }
}

/// The dashes of a short centre line are even, like a hidden line's. It runs right through the middle of a round or of
/// its view, where a hidden edge seldom lies.
pub fn doubt_through_centers(view: &mut View, tolerance: f64) {
    /// Radians: a round has centre lines from a half circle up.
    const HALF_CIRCLE: f64 = 2.8;
    let rounds = view.styled(Style::Visible).filter_map(Shape::arc).filter(|arc| arc.sweep > HALF_CIRCLE);
    let whole = view.bounds();
    let spans: Vec<Bounds> = rounds.map(|arc| Bounds::of([arc.center]).grown(arc.radius)).chain([whole]).collect();
    let is_an_axis = |bar: &Shape| {
        let (Some(along), own) = (bar.level_axis(tolerance), bar.bounds()) else { return false };
        spans.iter().any(|span| {
            (span.center() - own.center())[1 - along].abs() < tolerance
                && -own.gap_along(span, along) > span.size()[along] - 3.0 * tolerance
        })
    };
    let dashes = view.lines.iter_mut().filter(|line| line.style == Style::Hidden && is_an_axis(&line.shape));
    dashes.for_each(|line| line.style = Style::Doubtful);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Arc, Pixels, Vector3};
    use crate::views::Facing;

    #[test]
    fn dashes_across_a_whole_round_are_doubted_and_those_beside_its_centre_are_not() {
        let line = Line::new;
        let level = |y| line(Shape::Bar(Point::new(-5., y), Point::new(5., y)), Style::Hidden);
        let mut view = View::new(Facing::TOP, Pixels(Bounds::EMPTY), Vector3::zeros());
        view.lines = vec![level(0.), level(1.), line(Shape::Arc(Arc::circle(Point::origin(), 5.)), Style::Visible)];
        doubt_through_centers(&mut view, 0.1);
        assert_eq!([0, 1].map(|i| view.lines[i].style), [Style::Doubtful, Style::Hidden]);
    }

    #[test]
    fn dashes_that_stop_at_a_chamfers_circle_are_drawn_on_and_the_place_is_told() {
        let line = |[a, b, c, d]: [f64; 4], style| Line::new(Shape::Bar(Point::new(a, b), Point::new(c, d)), style);
        let mut view = View::new(Facing::FRONT, Pixels(Bounds::EMPTY), Vector3::zeros());
        view.lines = [0., 29., 30.].map(|x| line([x, -9., x, 9.], Style::Visible)).into();
        view.lines.extend([[0., 3., 29., 3.], [0., 6., 20., 6.]].map(|own| line(own, Style::Hidden)));
        view.stated_axis = Some(0);
        assert_eq!(run_to_the_face(&mut view, 0.2), [Point::new(29., 3.)]);
        assert_eq!([3, 4].map(|i| view.lines[i].shape.length()), [30., 20.]);
    }

    #[test]
    fn slanted_dashes_are_doubted_only_if_neither_end_is_on_an_edge() {
        let line = |[a, b, c, d]: [f64; 4], style| {
            let shape = Shape::Bar(Point::new(a, b), Point::new(c, d));
            Line::new(shape, style)
        };
        let mut view = View::new(Facing::TOP, Pixels(Bounds::EMPTY), Vector3::zeros());
        view.lines = [[2., 0., 5., 3.], [10., 2., 13., 5.]].map(|own| line(own, Style::Hidden)).into();
        view.lines.push(line([0., 0., 20., 0.], Style::Visible));
        doubt_adrift(&mut view, 0.1);
        assert_eq!([0, 1].map(|i| view.lines[i].style), [Style::Hidden, Style::Doubtful]);
    }

    #[test]
    fn dashes_on_a_holes_axis_that_run_on_outside_are_doubted_and_its_sides_are_not() {
        let view = |facing| View::new(facing, Pixels(Bounds::EMPTY), Vector3::zeros());
        let line = Line::new;
        let upright = |x, low, high| Shape::Bar(Point::new(low, x), Point::new(high, x));
        let mut views = [view(Facing::TOP), view(Facing::FRONT)];
        views[0].lines = vec![line(Shape::Arc(Arc::circle(Point::new(10., 7.), 3.)), Style::Visible)];
        views[1].lines = [7., 10.].map(|x| line(upright(x, 0., 5.), Style::Hidden)).to_vec();
        views[1].covers = [7., 10.].map(|x| upright(x, 5., 8.)).to_vec();
        doubt_on_axes(&mut views, 0.1);
        assert_eq!([0, 1].map(|i| views[1].lines[i].style), [Style::Hidden, Style::Doubtful]);
    }
}
