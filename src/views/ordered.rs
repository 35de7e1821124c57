//! What a reviewer said of the views: their names, or that one of them is all there is to the part.

use super::manner::Body;
use super::placed::{Placed, same_size};
use super::{Facing, Line, Style, View, unfolding};
use crate::annotation::Sheet;
use crate::corrections::{Change, ViewName};
use crate::finding::{Code, Doubt};
use crate::geometry::{Bounds, Pixels, Point, Shape, Vector, least, reflected};
use crate::lettering::Callout;
use crate::options::Projection;

fn facing(name: ViewName) -> Facing {
    match name {
        ViewName::Front => Facing::FRONT,
        ViewName::Top => Facing::TOP,
        ViewName::Bottom => Facing::BOTTOM,
        ViewName::Left => Facing::LEFT,
        ViewName::Right => Facing::RIGHT,
        ViewName::Rear => Facing::REAR,
    }
}

fn figure_at(place: Point, sheet: &Sheet) -> Option<Bounds> {
    least(sheet.outlines(), |figure| figure.distance(place))
}

fn named(mut views: Vec<Placed>, sheet: &Sheet) -> Vec<Placed> {
    for change in &sheet.changes {
        let (at, name) = match (change, change.boxed()) {
            (&Change::View { at, name }, _) => (at.into(), name),
            (_, Some((region, Some(name)))) => (region.center(), name),
            _ => continue,
        };
        let (Some(bounds), facing) = (figure_at(at, sheet), facing(name)) else { continue };
        views.retain(|view| view.facing != facing && view.bounds != bounds);
        let place = if facing == Facing::FRONT { 0 } else { views.len() };
        views.insert(place, Placed::new(facing, bounds));
    }
    views
}

/// The views, with the figures that a reviewer named in place of any others of those names. Once a view has been
/// boxed, the rest take their names from the reviewer's, by where they stand.
pub fn renamed(views: Vec<Placed>, projection: Projection, sheet: &Sheet) -> Vec<Placed> {
    let is_boxed = sheet.changes.iter().filter_map(Change::boxed).any(|own| own.1.is_some());
    match named(Vec::new(), sheet) {
        own if is_boxed && !own.is_empty() => {
            unfolding::extended(own, &sheet.outlines().collect::<Vec<_>>(), projection, sheet)
        }
        _ => named(views, sheet),
    }
}

/// Two named views that could not be of one part.
pub fn clashes(sheet: &Sheet) -> Vec<Doubt> {
    let views = named(Vec::new(), sheet);
    let sides = |view: &Placed| [0, 1].map(|k| (view.facing.sheet_axes()[k].0, view.bounds.size()[k]));
    let differ = |(one, other): &(&Placed, &Placed)| {
        let others = sides(other);
        sides(one).iter().any(|a| others.iter().any(|b| a.0 == b.0 && !same_size(a.1, b.1, sheet.outline_width)))
    };
    let pairs = views.iter().enumerate().flat_map(|(i, one)| views[..i].iter().map(move |other| (one, other)));
    let doubt = |(one, other): (&Placed, &Placed)| {
        let (a, b) = (one.facing.name(), other.facing.name());
        Code::CorrectionClash
            .at(Pixels(one.bounds.center()), format!("The figures named {a} and {b} differ in a size that both show."))
    };
    pairs.filter(differ).map(doubt).collect()
}

/// The last word on the part's kind.
fn kind(sheet: &Sheet) -> Option<&Change> {
    sheet.changes.iter().rfind(|change| matches!(change, Change::Turned { .. } | Change::Flat { .. }))
}

/// The thickness that a reviewer gave, in the sheet's unit.
pub fn thickness(sheet: &Sheet) -> Option<f64> {
    let Change::Flat { text, .. } = kind(sheet)? else { return None };
    Callout::parse(text).map(|own| own.nominal.value)
}

/// The sheet's axis along which a reviewer's line runs, and its level on the other.
fn spindle(sheet: &Sheet) -> Option<(usize, f64)> {
    let Change::Turned { points } = kind(sheet)? else { return None };
    let line = Bounds::of(points.map(Point::from));
    let along = line.size().imax();
    Some((along, line.center()[1 - along]))
}

/// Whether a line is not the figure's middle, as a click and a hand would give it.
fn is_aside(figure: &Bounds, (along, level): (usize, f64), sheet: &Sheet) -> bool {
    /// A share of the figure's width.
    const BY_EYE: f64 = 0.06;
    (figure.center()[1 - along] - level).abs() > BY_EYE * figure.size()[1 - along] + sheet.outline_width
}

/// The one view of a part that was said to be turned or flat.
pub fn lone(sheet: &Sheet) -> Option<(Placed, Body)> {
    let (at, body) = match *kind(sheet)? {
        Change::Turned { points } => (Bounds::of(points.map(Point::from)).center(), Body::Turned),
        Change::Flat { at, .. } => (at.into(), Body::Flat),
        _ => return None,
    };
    Some((Placed::new(Facing::FRONT, figure_at(at, sheet)?), body))
}

/// Gives a view the reviewer's axis. If that is not its middle, the wider side is the profile, and is mirrored.
pub fn turn(view: &mut View, sheet: &Sheet) {
    let Some((k, level)) = spindle(sheet) else { return };
    let along = usize::from(view.facing.axes()[1] == view.facing.sheet_axes()[k].0);
    view.stated_axis = Some(along);
    let figure = view.on_sheet.0;
    if !is_aside(&figure, (k, level), sheet) {
        return;
    }
    let foot = view.place(Pixels(figure.center() + Vector::ith(1 - k, level - figure.center()[1 - k])));
    let (axis, side) =
        (Shape::Bar(foot, foot + Vector::ith(along, 1.0)), (view.bounds().center() - foot)[1 - along].signum());
    let image = |p: Point| reflected(p, along, foot[1 - along]);
    let both_sides = |shape: &Shape| {
        let pieces = shape.parted_by(&axis).into_iter();
        let kept = pieces.filter(|piece| side * (piece.middle() - foot)[1 - along] > 0.02 * piece.length());
        kept.flat_map(|piece| [piece.mapped(image), piece]).collect::<Vec<Shape>>()
    };
    let redrawn =
        |own: &Line| both_sides(&own.drawn).into_iter().map(|shape| Line::new(shape, own.style)).collect::<Vec<_>>();
    let lines: Vec<Line> = view.lines.iter().flat_map(redrawn).collect();
    if lines.iter().any(|line| line.style == Style::Visible) {
        (view.hatching, view.lines) = (view.hatching.iter().flat_map(both_sides).collect(), lines);
        if view.hatching.is_empty() {
            seen_from_outside(view, &axis, sheet.to_model().of(Pixels(sheet.outline_width)).0);
        }
    }
}

/// Makes a view of two mirrored profiles: what lies within the outline is hidden, and each corner is a circle.
fn seen_from_outside(view: &mut View, axis: &Shape, width: f64) {
    let outline: Vec<Shape> = view.styled(Style::Visible).cloned().collect();
    let foot = |p: Point| axis.at(axis.along(p));
    let is_within = |shape: &Shape| {
        let (middle, reach) =
            (shape.middle(), shape.ends().map(|end| axis.offset(end)).into_iter().fold(0.0, f64::max));
        let (out, is_radial) = (
            Shape::Bar(foot(middle), middle),
            (axis.along(shape.ends()[0]) - axis.along(shape.ends()[1])).abs() < width,
        );
        let beyond = if is_radial { reach } else { axis.offset(middle) } + width;
        outline
            .iter()
            .any(|other| out.crossings(other).into_iter().any(|p| other.distance(p) < width && out.along(p) > beyond))
    };
    view.lines
        .iter_mut()
        .filter(|own| own.style == Style::Visible && is_within(&own.shape))
        .for_each(|own| own.style = Style::Hidden);
    let mut corners: Vec<Point> = outline.iter().flat_map(Shape::ends).collect();
    corners.retain(|&p| axis.tangent(0.0).perp(&(p - foot(p))) > width);
    corners.sort_by(|&a, &b| axis.along(a).total_cmp(&axis.along(b)));
    let faces: Vec<&[Point]> = corners.chunk_by(|&a, &b| axis.along(b) - axis.along(a) < width).collect();
    for (i, face) in faces.iter().enumerate() {
        let style = if i == 0 || i + 1 == faces.len() { Style::Visible } else { Style::Symbolic };
        let nearest = least(face.iter().copied(), |&p| axis.offset(p));
        view.lines.extend(nearest.map(|p| Line::new(Shape::Bar(p, foot(p) + (foot(p) - p)), style)));
    }
}
