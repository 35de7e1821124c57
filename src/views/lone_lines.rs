//! The lines within the one view of a turned part that run along its axis. No turned face has such an edge in view,
//! so they are a thread's symbol, or the bore of a section that is too thin to have been hatched.

use super::placed::{Placed, same_size};
use super::{Line, Style, View, plates};
use crate::annotation::Sheet;
use crate::geometry::{Bounds, Measure, Point, Shape, Vector};
use crate::layer::Layer;
use crate::lettering::Sign;

/// A thread's minor diameter over its major, as hands draw it.
const THREAD_DEPTHS: std::ops::Range<f64> = 0.62..0.95;

/// The share by which a shank may be drawn off its thread's size.
const OUT_OF_SCALE: f64 = 0.2;

struct Spindle<'a> {
    view: &'a View,
    along: usize,
    bounds: Bounds,
    tolerance: f64,
}

impl Spindle<'_> {
    fn radius(&self, p: Point) -> f64 {
        (p - self.bounds.center())[1 - self.along]
    }

    /// Where the visible lines cross a line through a place.
    fn crossings(&self, p: Point, axis: usize) -> impl Iterator<Item = Point> {
        let cut = Shape::Bar(p, p + Vector::ith(axis, 1.0));
        self.view.styled(Style::Visible).flat_map(move |shape| {
            cut.crossings(shape).into_iter().filter(|&hit| shape.distance(hit) < 0.5 * self.tolerance)
        })
    }

    /// How far out the outline is, abreast of a place and on its side.
    fn reach(&self, p: Point) -> f64 {
        let side = self.radius(p).signum();
        self.crossings(p, 1 - self.along).map(|hit| side * self.radius(hit)).fold(0.0, f64::max)
    }

    fn is_inner(&self, shape: &Shape) -> bool {
        shape.level_axis(self.tolerance.min(0.2 * shape.length())) == Some(self.along)
            && self.radius(shape.middle()).abs() < self.reach(shape.middle()) - self.tolerance
    }

    /// Whether a line runs from one end face to the other. The side of a slot ends where the outline is open.
    fn runs_through(&self, shape: &Shape) -> bool {
        let faces = Bounds::of(self.crossings(self.bounds.center(), self.along));
        let own = shape.bounds().grown(2.0 * self.tolerance);
        own.low[self.along] < faces.low[self.along] && faces.high[self.along] < own.high[self.along]
    }

    /// Whether a line is where a thread ends: one across an even shank, or the slant of its run-out.
    fn ends_a_thread(&self, shape: &Shape, threads: &[&Shape]) -> bool {
        let (middle, step) = (shape.middle(), Vector::ith(self.along, 2.0 * self.tolerance));
        let is_even = (self.reach(middle + step) - self.reach(middle - step)).abs() < 0.5 * self.tolerance;
        let is_within = self.radius(middle).abs() < self.reach(middle) - 0.5 * self.tolerance;
        let is_met = |thread: &&Shape| thread.ends().iter().any(|&end| shape.distance(end) < 2.0 * self.tolerance);
        is_even && is_within && threads.iter().any(is_met)
    }
}

/// The spans with a diameter sign that lie about a figure's middle.
fn diameters(figure: Bounds, sheet: &Sheet) -> impl Iterator<Item = Vector> {
    sheet.dimensions.iter().filter(|own| own.callout.sign == Sign::Diameter).filter_map(move |own| {
        let Measure::Span([a, b]) = own.measure else { return None };
        let k = (b - a).iamax();
        (((a[k] + b[k]) / 2.0 - figure.center()[k]).abs() < 0.1 * figure.size()[k]).then_some(b - a)
    })
}

/// The view's axis that all its dimensions with a diameter sign lie across.
pub fn axis_by_diameters(view: &View, sheet: &Sheet) -> Option<usize> {
    let across =
        |span: Vector| view.facing.axes().iter().position(|&axis| axis == view.facing.sheet_axes()[1 - span.iamax()].0);
    let mut axes = diameters(view.on_sheet.0, sheet).filter_map(across);
    axes.next().filter(|&first| axes.all(|other| other == first))
}

/// How many of a figure's diameters have no circle in it. Each is a round that is seen from the side, which no plate has.
pub fn rounds_from_the_side(placed: &Placed, sheet: &Sheet) -> usize {
    let has_a_circle = |span: &Vector| {
        placed
            .lines(sheet)
            .filter_map(Shape::arc)
            .any(|arc| (2.0 * arc.radius / span.norm() - 1.0).abs() < OUT_OF_SCALE)
    };
    diameters(placed.bounds, sheet).filter(|span| !has_a_circle(span)).count()
}

/// Whether a figure is slender, has a centre line along its whole length, and has no hole. Few plates are drawn so.
pub fn is_drawn_as_a_shaft(placed: &Placed, sheet: &Sheet) -> bool {
    /// Its length over its width, and the share of its length that the centre line has, at the least.
    const SLENDER: f64 = 2.0;
    const MOST: f64 = 0.6;
    let (size, along) = (placed.bounds.size(), placed.bounds.size().imax());
    let is_its_axis = |own: &Bounds| {
        own.size()[1 - along] < 0.2 * size.min()
            && (own.center() - placed.bounds.center())[1 - along].abs() < 0.1 * size.min()
    };
    let axes = sheet.on(Layer::Center).map(|wire| wire.shape.bounds()).filter(is_its_axis);
    size.max() > SLENDER * size.min()
        && axes.map(|own| (-own.gap_along(&placed.bounds, along)).max(0.0)).sum::<f64>() > MOST * size.max()
        && !placed.lines(sheet).any(Shape::is_circle)
}

/// The side and then the end view of a round part, with what it costs to leave the latter unchecked. Rims about the axis add nothing to
/// the side view, so the cost is in the other lines.
pub fn beside_an_end_view(placed: &[Placed], sheet: &Sheet) -> Option<(Vec<Placed>, f64)> {
    /// In shares of the drawing left wrong, at the most: two views may be drawn too loosely to agree.
    const LEFT_OUT: f64 = 0.12;
    /// A share of the radius by which a hand misses the centre.
    const OFF_CENTRE: f64 = 0.15;
    let is_a_rim = |shape: &Shape, view: &Placed| {
        shape.arc().is_some_and(|arc| (arc.center - view.bounds.center()).norm() < OFF_CENTRE * arc.radius)
    };
    let is_round = |view: &Placed| {
        let rims =
            sheet.on(Layer::Visible).filter(|wire| is_a_rim(&wire.shape, view)).filter_map(|wire| wire.shape.arc());
        let outermost = rims.filter(|arc| same_size(2.0 * arc.radius, view.bounds.size().max(), sheet.outline_width));
        outermost.map(|arc| arc.sweep).sum::<f64>() > 0.7 * std::f64::consts::TAU
    };
    let (side, end) = match *placed {
        [side, end] | [end, side] if is_round(&end) && !is_round(&side) => (side, end),
        _ => return None,
    };
    let others: f64 = end.lines(sheet).filter(|shape| !is_a_rim(shape, &end)).map(Shape::length).sum();
    Some((vec![side, end], plates::cost_of_leaving(others, placed, sheet).min(LEFT_OUT)))
}

/// Gives a side view that shows nothing within the part the bore of its end view: the smallest rim, if no corner of the
/// side is as far from the axis.
pub fn bore_by_the_end(side: &mut View, end: &View, tolerance: f64) {
    let (Some(along), bounds) = (side.stated_axis, side.bounds()) else { return };
    let rims = end
        .styled(Style::Visible)
        .filter_map(Shape::arc)
        .filter(|arc| arc.is_circle() && (arc.center - end.bounds().center()).norm() < 2.0 * tolerance);
    let Some(radius) = rims.map(|arc| arc.radius).reduce(f64::min) else { return };
    let radii = || side.styled(Style::Visible).flat_map(Shape::ends).map(|p| (p - bounds.center())[1 - along].abs());
    if !side.hatching.is_empty()
        || side.styled(Style::Hidden).next().is_some()
        || radii().any(|own| own < radius + 2.0 * tolerance)
    {
        return;
    }
    for level in [-radius, radius].map(|own| bounds.center()[1 - along] + own) {
        let [from, to] = [bounds.low, bounds.high].map(|p| p + Vector::ith(1 - along, level - p[1 - along]));
        side.lines.push(Line { shape: Shape::Bar(from, to), drawn: Shape::Bar(from, to), style: Style::Hidden });
    }
}

/// Gives those lines their styles, and says whether any was taken for a bore. `threads` are the diameters that
/// the sheet calls out as such.
pub fn settle(view: &mut View, threads: &[f64], tolerance: f64) -> bool {
    let Some(along) = view.turning_axis(tolerance) else { return false };
    let (own, cut) = (Spindle { view, along, bounds: view.bounds(), tolerance }, view.sectioned(tolerance));
    let is_whole = |shape: &Shape| cut.is_none_or(|cut| !cut.contains(shape.middle()));
    let style = |shape: &Shape, style: Style| {
        let depth = own.radius(shape.middle()).abs() / own.reach(shape.middle());
        let has_a_thread =
            threads.iter().any(|size| (2.0 * own.reach(shape.middle()) / size - 1.0).abs() < OUT_OF_SCALE);
        match style {
            _ if !is_whole(shape) || !own.is_inner(shape) => style,
            _ if has_a_thread
                && THREAD_DEPTHS.contains(&depth)
                && (style != Style::Hidden || !own.runs_through(shape)) =>
            {
                Style::Symbolic
            }
            Style::Visible if own.runs_through(shape) && cut.is_none() => Style::Hidden,
            Style::Visible if THREAD_DEPTHS.contains(&depth) && cut.is_none() => Style::Symbolic,
            _ => style,
        }
    };
    let mut styles: Vec<Style> = view.lines.iter().map(|line| style(&line.shape, line.style)).collect();
    let symbols =
        view.lines.iter().zip(&styles).filter(|own| *own.1 == Style::Symbolic && own.0.style != Style::Symbolic);
    let threads: Vec<&Shape> = symbols.map(|own| &own.0.shape).collect();
    for (line, style) in view.lines.iter().zip(&mut styles).filter(|own| own.0.is_sure() && is_whole(&own.0.shape)) {
        *style = if own.ends_a_thread(&line.shape, &threads) { Style::Symbolic } else { *style };
    }
    let changes = view.lines.iter_mut().zip(styles).map(|(line, new)| [std::mem::replace(&mut line.style, new), new]);
    changes.filter(|&change| change == [Style::Visible, Style::Hidden]).count() > 0
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Pixels, Vector3};
    use crate::views::Facing;

    fn settled(inner: &[[f64; 4]], threads: &[f64]) -> (Vec<Style>, bool) {
        let outline = [[0., -5., 30., -5.], [0., 5., 30., 5.], [0., -5., 0., 5.], [30., -5., 30., 5.]];
        let mut view = View::new(Facing::FRONT, Pixels(Bounds::EMPTY), Vector3::zeros());
        let shapes = outline.iter().chain(inner).map(|&[a, b, c, d]| Shape::Bar(Point::new(a, b), Point::new(c, d)));
        view.lines = shapes.map(|shape| Line::new(shape, Style::Visible)).collect();
        let is_bored = settle(&mut view, threads, 0.2);
        assert!(view.lines[..4].iter().all(|line| line.style == Style::Visible));
        (view.lines[4..].iter().map(|line| line.style).collect(), is_bored)
    }

    #[test]
    fn a_rim_that_no_corner_of_the_side_reaches_in_to_is_a_bore() {
        let view = |facing, shapes: Vec<Shape>| {
            let mut own = View::new(facing, Pixels(Bounds::EMPTY), Vector3::zeros());
            own.lines = shapes.into_iter().map(|shape| Line::new(shape, Style::Visible)).collect();
            own.stated_axis = Some(0);
            own
        };
        let levels = |radii: [f64; 2]| {
            let mut side =
                view(Facing::FRONT, [-5., 5.].map(|y| Shape::Bar(Point::new(0., y), Point::new(30., y))).into());
            let rims = radii.map(|radius| Shape::Arc(crate::geometry::Arc::circle(Point::origin(), radius)));
            bore_by_the_end(&mut side, &view(Facing::RIGHT, rims.into()), 0.2);
            side.styled(Style::Hidden).map(|bar| bar.middle().y).collect::<Vec<_>>()
        };
        assert_eq!([levels([5., 2.]), levels([5., 4.9])], [vec![-2., 2.], vec![]]);
    }

    #[test]
    fn lines_along_the_axis_are_a_thread_or_a_bore() {
        let thread = [[12., -4., 30., -4.], [12., 4., 30., 4.], [12., -5., 12., 5.]];
        assert_eq!(settled(&thread, &[10.0]), (vec![Style::Symbolic; 3], false));
        assert_eq!(settled(&[[0., -4., 30., -4.], [0., 4., 30., 4.]], &[]), (vec![Style::Hidden; 2], true));
    }
}
