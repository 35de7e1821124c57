//! A traced line that is no edge of the solid may be a piece of annotation that was put on the wrong layer.

use crate::annotation::Sheet;
use crate::geometry::{Measure, Point, Shape, median, unit};
use crate::layer::Layer;
use crate::vectorize::Wire;
use crate::views::{Line, Style, View};

/// Two extension lines over each other can pass for an outline, but are lighter, and run to a dimension's tip.
pub fn may_be_extension_lines(pixel: Point, sheet: &Sheet) -> bool {
    /// A share of the outlines' width.
    const LIGHTER: f64 = 0.88;
    let is_there = |wire: &&Wire| {
        wire.shape.is_bar() && wire.shape.distance(pixel) < wire.width && wire.width < LIGHTER * sheet.outline_width
    };
    sheet.on(Layer::Visible).filter(is_there).any(|wire| {
        sheet.dimensions.iter().any(|dimension| {
            let Measure::Span(tips @ [a, b]) = dimension.measure else { return false };
            unit(b - a).dot(&wire.shape.tangent(0.0)).abs() < 0.05
                && tips.iter().any(|&tip| wire.shape.offset(tip) < wire.width)
        })
    })
}

/// A line of hatching that is cut short by a corner looks heavy, but keeps the others' direction and pitch.
fn is_of_the_hatching(shape: &Shape, hatching: &[Shape], tolerance: f64) -> bool {
    /// The sine of the angle by which so short a stroke may be traced askew.
    const ASKEW: f64 = 0.3;
    /// Pitches: how far it may be off its place, and how far from the next line.
    const OFF: f64 = 0.25;
    const NEAR: f64 = 2.5;
    let (middle, way) = (shape.middle(), shape.tangent(shape.length() / 2.0));
    let parallels = || hatching.iter().filter(|line| line.tangent(0.0).perp(&way).abs() < ASKEW);
    let step = |line: &Shape| {
        parallels().map(|other| other.distance(line.middle())).filter(|&own| own > 2.0 * tolerance).reduce(f64::min)
    };
    let Some(pitch) = median(parallels().filter_map(step)) else { return false };
    parallels().filter(|line| line.distance(middle) < NEAR * pitch).any(|line| {
        let steps = line.offset(middle) / pitch;
        (steps - steps.round()).abs() < OFF
    })
}

/// An edge ends on other edges. A centre or extension line ends in the open, or is too light to be sure of, and runs
/// through a round's centre or goes on from more of its kind.
fn is_of_a_thin_line(line: &Line, view: &View, tolerance: f64) -> bool {
    /// Tolerances: the gap in a centre line where a dot was lost.
    const LONGEST_GAP: f64 = 15.0;
    /// Radians: a round has centre lines from a half circle up.
    const HALF_CIRCLE: f64 = 2.8;
    let bar = &line.drawn;
    let others = || view.lines.iter().filter(|other| other.is_sure() && !std::ptr::eq(*other, line));
    let is_loose = |end: &Point| others().all(|other| other.drawn.distance(*end) > 2.0 * tolerance);
    let is_its_axis = |other: &Line| {
        other.drawn.arc().is_some_and(|arc| {
            arc.sweep > HALF_CIRCLE
                && bar.offset(arc.center) < tolerance
                && bar.distance(arc.center) < arc.radius + LONGEST_GAP * tolerance
        })
    };
    let goes_on = |cover: &Shape| {
        cover.is_bar()
            && bar.ends().iter().all(|&end| cover.offset(end) < 1.5 * tolerance)
            && cover.bounds().gap(&bar.bounds()) < LONGEST_GAP * tolerance
    };
    bar.is_bar()
        && (!line.is_sure() || bar.ends().iter().any(is_loose))
        && (line.style != Style::Visible && others().any(is_its_axis) || view.covers.iter().any(goes_on))
}

/// Whether the annotation round a traced line accounts for it.
pub fn has_one(line: &Line, view: &View, sheet: &Sheet, tolerance: f64) -> bool {
    let on_sheet = view.drawn(&line.drawn).0;
    sheet.arrowheads.iter().any(|arrow| arrow.may_have_for_a_barb(&on_sheet))
        || is_of_the_hatching(&line.drawn, &view.hatching, tolerance)
        || is_of_a_thin_line(line, view, tolerance)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Arc, Bounds, Pixels, Vector3};
    use crate::views::Facing;

    fn bar(from: [f64; 2], to: [f64; 2]) -> Shape {
        Shape::Bar(from.into(), to.into())
    }

    #[test]
    fn a_stroke_across_a_corner_is_hatching_only_in_step_with_it() {
        let hatching = [3.0, 6.0, 9.0].map(|x| bar([x, 0.0], [x + 5.0, 5.0]));
        let strokes = [bar([0.0, 0.0], [1.0, 1.0]), bar([1.5, 0.0], [2.5, 1.0]), bar([1.0, 0.0], [0.0, 1.0])];
        assert_eq!(strokes.map(|own| is_of_the_hatching(&own, &hatching, 0.1)), [true, false, false]);
    }

    #[test]
    fn dashes_through_a_centre_are_a_centre_line_only_if_they_end_in_the_open() {
        let line = Line::new;
        let mut view = View::new(Facing::TOP, Pixels(Bounds::EMPTY), Vector3::zeros());
        let dashes = [bar([-5.0, 0.0], [7.0, 0.0]), bar([0.0, -5.0], [0.0, 5.0]), bar([-4.0, 3.0], [7.0, 3.0])];
        view.lines = dashes.map(|own| line(own, Style::Hidden)).into();
        view.lines.push(line(Shape::Arc(Arc::circle(Point::origin(), 5.0)), Style::Visible));
        assert_eq!([0, 1, 2].map(|i| is_of_a_thin_line(&view.lines[i], &view, 0.1)), [true, false, false]);
    }
}
