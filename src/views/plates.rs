//! A flat part is drawn as its face and one thin view of its edge, which gives only the thickness. A hand takes
//! little care over the lines in that.

use super::placed::Placed;
use super::{Style, View};
use crate::annotation::{Dimension, Note, Role, Sheet};
use crate::geometry::{Bounds, Measure, Pixels, Shape, least};
use crate::layer::Layer;
use crate::lettering::{Callout, Sign};

/// What it costs to leave the edge's lines unchecked, in shares of the drawing left wrong.
pub const UNCHECKED: f64 = 0.02;
/// How many times the lines count that speak against an even thickness, since they shape the whole face: by
/// hand, and in a print.
const AGAINST: [f64; 2] = [1.0, 2.5];
/// The share that dashes in the face count for. A faint pitch circle is traced as dashes too.
const DASHES: f64 = 0.1;
/// A share of the edge's length. A thicker part is a block, which is seldom one outline throughout.
const THICKEST: f64 = 0.5;

/// What it costs to leave a view unchecked in which some length of line speaks against the plain shape.
pub fn cost_of_leaving(against: f64, placed: &[Placed], sheet: &Sheet) -> f64 {
    let all: f64 = placed.iter().flat_map(|view| view.lines(sheet)).map(Shape::length).sum();
    UNCHECKED + AGAINST[usize::from(sheet.is_by_machine)] * against / all
}

/// The face and then the edge, with what it costs to take two views so.
pub fn of(placed: &[Placed], sheet: &Sheet) -> Option<(Vec<Placed>, f64)> {
    let &[one, two] = placed else { return None };
    let [face, edge] = if one.bounds.size().product() > two.bounds.size().product() { [one, two] } else { [two, one] };
    let through = edge.facing.sheet_axes().iter().position(|own| own.0 == face.facing.depth())?;
    let (size, slack) = (edge.bounds.size(), 1.5 * sheet.outline_width);
    let [near, far] = sides(edge.lines(sheet), &edge.bounds, through)?;
    let is_even = |shape: &&Shape| {
        let own = shape.bounds();
        let is_a_face = [near, far]
            .iter()
            .any(|side| (own.low[through] - side).abs().max((own.high[through] - side).abs()) < slack);
        is_a_face || own.size()[1 - through] < slack && own.size()[through] > 0.7 * (far - near)
    };
    let dashes = sheet.on(Layer::Hidden).map(|wire| &wire.shape).filter(|own| face.bounds.contains(own.middle()));
    let uneven: f64 = edge.lines(sheet).filter(|own| !is_even(own)).map(Shape::length).sum();
    let against = uneven + DASHES * dashes.map(Shape::length).sum::<f64>();
    (size[through] < THICKEST * size[1 - through]).then(|| (vec![face, edge], cost_of_leaving(against, placed, sheet)))
}

/// Where the edge's two long sides lie along one of its axes. A burr may be drawn beyond them.
fn sides<'a>(lines: impl Iterator<Item = &'a Shape>, edge: &Bounds, through: usize) -> Option<[f64; 2]> {
    let long = lines.filter(|own| own.bounds().size()[1 - through] > 0.3 * edge.size()[1 - through]);
    let own = Bounds::of(long.map(Shape::middle));
    (own.size()[through] > 0.3 * edge.size()[through]).then(|| [own.low[through], own.high[through]])
}

/// The same along a model axis.
pub fn faces(edge: &View, axis: usize) -> Option<[f64; 2]> {
    sides(edge.styled(Style::Visible), &edge.bounds(), edge.facing.axes().iter().position(|&own| own == axis)?)
}

/// An edge too thin to draw is one heavy line, and so no figure. Its dimension then lies clear of the face.
pub fn thickness_beside(face: &Bounds, sheet: &Sheet) -> Option<f64> {
    /// The face's lengths: the edge is traced as one with its extension lines.
    const WITH_EXTENSION: f64 = 1.3;
    let is_across_an_edge = |own: &&Dimension| {
        let Measure::Span([a, b]) = own.measure else { return false };
        let (span, through) = (Bounds::of([a, b]), (b - a).iamax());
        let is_the_edge = |shape: &Shape| {
            let line = shape.bounds();
            line.gap_along(&span, through) < sheet.outline_width
                && (0.95..WITH_EXTENSION).contains(&(line.size()[1 - through] / face.size()[1 - through]))
                && -line.gap_along(face, 1 - through) > 0.8 * face.size()[1 - through]
        };
        span.gap_along(face, through) > sheet.text_height
            && own.callout.sign != Sign::Diameter
            && span.size()[through] < THICKEST * face.size()[1 - through]
            && sheet
                .wires
                .iter()
                .any(|(layer, wire)| (*layer != Layer::Dimension || wire.heft > 0.0) && is_the_edge(&wire.shape))
    };
    let believed = sheet.dimensions.iter().filter(|own| own.agrees || own.confidence > 0.5);
    least(believed.filter(is_across_an_edge), |own| -own.drawn)
        .map(|own| own.size)
        .or_else(|| value_by_an_edge(face, sheet))
}

/// The arrowheads across a very thin edge meet tip to tip and measure nothing. Their value stands by an end of the edge,
/// and is too small to have been drawn.
fn value_by_an_edge(face: &Bounds, sheet: &Sheet) -> Option<f64> {
    /// Outline widths: how nearly the edge's ends are in line with the face's, and the thickest that prints as one line.
    const IN_LINE: f64 = 3.0;
    const THICKEST_LINE: f64 = 3.0;
    /// Text heights from the edge to its value.
    const FURTHEST: f64 = 6.0;
    let is_an_edge = |line: &Bounds| {
        let along = line.size().imax();
        line.size().min() < sheet.outline_width
            && line.gap(face) > sheet.text_height
            && [line.low - face.low, line.high - face.high]
                .iter()
                .all(|off| off[along].abs() < IN_LINE * sheet.outline_width)
    };
    let lines = sheet.wires.iter().filter(|own| matches!(own.0, Layer::Visible | Layer::Other));
    let edges: Vec<Bounds> = lines.map(|own| own.1.shape.bounds()).filter(is_an_edge).collect();
    let most = sheet.size.scale?.of(Pixels(THICKEST_LINE * sheet.outline_width)).0 / sheet.size.units.millimetres();
    let is_near = |note: &&Note| edges.iter().any(|edge| edge.gap(&note.bounds) < FURTHEST * sheet.text_height);
    let unmet = sheet.dimensions.iter().filter(|own| !own.agrees).map(|own| &own.note);
    let values = sheet.notes.iter().filter(|note| note.role == Role::Plain).chain(unmet).filter(is_near);
    let mut sizes = values.filter_map(|note| Callout::parse(&note.text)).filter(|own| own.sign == Sign::Plain);
    sizes.find(|own| own.nominal.value < most).map(|own| own.nominal.value)
}
