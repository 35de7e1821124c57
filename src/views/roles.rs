//! How much there is to say that a figure is a view of the part.

use super::placed::Placed;
use crate::annotation::{Figure, Sheet, details};
use crate::finding::{Code, Doubt};
use crate::geometry::{Bounds, Pixels, Shape, Vector};
use crate::layer::Layer;

pub const FLAT_PATTERN_LEFT_OUT: &str =
    "This is the flat pattern of the bent part, and was left out. Check for holes that only it shows.";

/// Whether a figure looks like a picture of the part rather than a view: its bars are upright or recede, but are not
/// level, unless they are a box round it. A circle is an ellipse there, and nobody dimensions or cuts it.
pub fn is_pictorial(figure: &Bounds, sheet: &Sheet) -> bool {
    let inner = figure.grown(-2.0 * sheet.outline_width);
    let shapes = || sheet.on(Layer::Visible).map(|wire| &wire.shape).filter(|shape| figure.contains(shape.middle()));
    let is_cut =
        sheet.cutting_lines.iter().any(|line| figure.contains(Bounds::of(line.corners.iter().copied()).center()));
    if is_cut || shapes().any(|shape| shape.is_circle() && shape.length() > figure.size().min()) {
        return false;
    }
    let is_boxed =
        shapes().all(|shape| inner.encloses(&shape.bounds()) || shape.is_bar() && shape.length() > inner.size().min());
    let bars = || shapes().filter(|shape| shape.is_bar() && (!is_boxed || inner.encloses(&shape.bounds())));
    let share = |is: fn(Vector) -> bool| {
        bars().filter(|bar| is(bar.tangent(0.0))).map(Shape::length).sum::<f64>()
            / bars().map(Shape::length).sum::<f64>()
    };
    // CAD draws the edges of a shaded pictorial over its picture. A long part is mostly upright bars.
    let is_shaded = sheet.pictures.iter().any(|picture| picture.grown(sheet.text_height).encloses(figure));
    let receding = if is_boxed || is_shaded { 0.05 } else { 0.3 };
    share(|way| way.y.abs() < 0.05) < 0.05
        && share(|way| way.abs().min() > 0.15) > receding
        && !sheet.dimensions.iter().any(|own| own.agrees && details::is_of(&own.in_view(), figure, sheet.outlines()))
}

/// Each figure's share of the sheet, by its size and by the dimensions that stand on it. They add up to one.
pub fn weights(figures: &[Bounds], sheet: &Sheet) -> Vec<f64> {
    /// Dimensions at which they count as much as size does.
    const TELLING: f64 = 3.0;
    /// The share of its size that counts for a pictorial, and of its dimensions for a captioned detail.
    const UNLIKELY: f64 = 0.02;
    let size = |figure: &Bounds| figure.size().sum() * if is_pictorial(figure, sheet) { UNLIKELY } else { 1.0 };
    let sizes: Vec<f64> = figures.iter().map(size).collect();
    let weight = |(figure, size): (&Bounds, &f64)| {
        let own = sheet
            .dimensions
            .iter()
            .filter(|own| own.agrees && details::is_of(&own.in_view(), figure, sheet.outlines()));
        let is_detail = sheet.figures.iter().any(|own| own.bounds == *figure && own.caption.is_detail);
        (own.count() as f64 + TELLING * size / sizes.iter().sum::<f64>()) * if is_detail { UNLIKELY } else { 1.0 }
    };
    let weights: Vec<f64> = figures.iter().zip(&sizes).map(weight).collect();
    weights.iter().map(|own| own / weights.iter().sum::<f64>()).collect()
}

/// What a reviewer should know of the role that a figure was given, if anything.
pub fn doubt(figure: &Figure, placed: &[Placed], sheet: &Sheet) -> Option<Doubt> {
    let is_a_view = placed.iter().any(|view| view.bounds == figure.bounds);
    let (code, message) = match (is_a_view, figure.caption.is_flat_pattern) {
        (true, true) => (Code::ShapeAssumed, "This is a flat pattern, so the solid is the blank before it is bent."),
        (false, true) => (Code::FigureIgnored, FLAT_PATTERN_LEFT_OUT),
        (false, false) if !is_pictorial(&figure.bounds, sheet) => {
            (Code::FigureIgnored, "This figure is a detail, or is in line with no view, and was left out.")
        }
        _ => return None,
    };
    Some(code.at(Pixels(figure.bounds.center()), message))
}
