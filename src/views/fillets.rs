//! A note such as ALL FILLETS R2 sizes the fillets that are drawn. If none is, it rounds the outlines' inside corners.

use super::solver::{Relation, Strength};
use super::system::System;
use super::unknowns::Kind;
use super::{Line, Style, View, loops};
use crate::annotation::Sheet;
use crate::finding::{Code, Doubt};
use crate::geometry::{Arc, Point, Shape, Vector, unit};

/// The share of its radius by which a hand's fillet may be too large or too small.
const BY_EYE: f64 = 0.3;
/// The cosine of the sharpest and of the bluntest corner that is rounded.
const CORNER: f64 = 0.87;

/// Millimetres.
fn noted(sheet: &Sheet) -> Option<f64> {
    sheet.general_radius.map(|own| own.0 * sheet.size.units.millimetres())
}

/// Gives the note's radius to the fillets that look so large. A dimension of their own outweighs it.
pub(super) fn size(system: &mut System, sheet: &Sheet) {
    let Some(radius) = noted(sheet) else { return };
    let slack = system.tolerance + if sheet.is_by_machine { 0.0 } else { BY_EYE * radius };
    let fillets = system.unknowns.of_kind(Kind::Radius { of_fillet: true });
    let meant: Vec<usize> = fillets.filter(|&i| (system.unknowns.measured[i] - radius).abs() < slack).collect();
    meant.into_iter().for_each(|i| system.require(Strength::Convention, Relation::Sum(vec![(i, 1.0)], radius)));
}

/// Whether some view has a fillet of the note's radius.
pub fn are_drawn(views: &[View], sheet: &Sheet, tolerance: f64) -> bool {
    let mut arcs = views.iter().flat_map(|view| &view.lines).filter_map(|line| line.shape.arc());
    noted(sheet).is_some_and(|radius| arcs.any(|arc| !arc.is_circle() && (arc.radius - radius).abs() < 0.1 * tolerance))
}

/// A visible bar, as it leaves a corner.
#[derive(Clone, Copy)]
struct Leg {
    line: usize,
    way: Vector,
    length: f64,
}

fn legs(view: &View, corner: Point, tolerance: f64) -> Vec<Leg> {
    let is_there =
        |own: &Line| own.style == Style::Visible && own.shape.is_bar() && own.shape.distance(corner) < tolerance;
    let bars = view.lines.iter().enumerate().filter(|own| is_there(own.1));
    let steps = bars.flat_map(|(line, own)| own.shape.ends().map(|end| (line, end - corner)));
    steps
        .map(|(line, step)| Leg { line, way: unit(step), length: step.norm() })
        .filter(|own| own.length > tolerance)
        .collect()
}

/// The two legs of a corner that has nothing of the part between them, and how far along them a fillet would reach.
fn inside_corner(view: &View, corner: Point, radius: f64, tolerance: f64) -> Option<([Leg; 2], f64)> {
    let legs = legs(view, corner, tolerance);
    let mut pairs = legs.iter().enumerate().flat_map(|(i, &a)| legs[..i].iter().map(move |&b| [a, b]));
    pairs.find_map(|[a, b]| {
        let reach = radius / (a.way.angle(&b.way) / 2.0).tan();
        let is_open = || !view.is_within_outline(corner + (a.way + b.way) * reach / 4.0);
        (a.way.dot(&b.way).abs() < CORNER && reach + tolerance < a.length.min(b.length) && is_open())
            .then_some(([a, b], reach))
    })
}

/// Rounds each inside corner of a view's outline, and gives their places. A bar that runs on past one is left whole.
fn round_corners(view: &mut View, radius: f64, tolerance: f64) -> Vec<Point> {
    let mut corners: Vec<Point> = Vec::new();
    for corner in view.outline().flat_map(Shape::ends).collect::<Vec<_>>() {
        let is_new = corners.iter().all(|known| (known - corner).norm() > tolerance);
        let Some(([a, b], reach)) = inside_corner(view, corner, radius, tolerance).filter(|_| is_new) else { continue };
        for leg in [a, b] {
            let line = &mut view.lines[leg.line];
            let cut_back = |end: Point| if (end - corner).norm() < tolerance { corner + leg.way * reach } else { end };
            let [from, to] = line.shape.ends().map(cut_back);
            (line.shape, line.drawn) = (Shape::Bar(from, to), Shape::Bar(from, to));
        }
        let circle = Arc::circle(corner + unit(a.way + b.way) * reach.hypot(radius), radius);
        let [from, to] = if a.way.perp(&b.way) < 0.0 { [a, b] } else { [b, a] }.map(|leg| corner + leg.way * reach);
        let shape = Shape::Arc(circle.between(from, to));
        view.lines.push(Line::new(shape, Style::Visible));
        corners.push(corner);
    }
    view.loops = loops::find(view, tolerance);
    corners
}

/// Draws the fillets that only the note states. The views' loops must have been found.
pub(super) fn draw(views: &mut [View], sheet: &Sheet, tolerance: f64) -> Vec<Doubt> {
    let Some(radius) = noted(sheet).filter(|_| !are_drawn(views, sheet, tolerance)) else { return Vec::new() };
    let message =
        "This corner is drawn sharp, and was given the fillet that a note states. Corners within a view were not.";
    let rounded = |view: &mut View| -> Vec<Doubt> {
        round_corners(view, radius, tolerance)
            .into_iter()
            .map(|p| Code::ShapeAssumed.at(view.pixel(p), message))
            .collect()
    };
    views.iter_mut().flat_map(rounded).collect()
}
