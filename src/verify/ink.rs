//! Looks for ink in the views that neither the solid nor the annotation accounts for,
//! so that a line that was never traced cannot pass.

use crate::annotation::Sheet;
use crate::corrections::Change;
use crate::finding::{Code, Doubt};
use crate::geometry::{Bounds, Model, Pixels, Shape};
use crate::layer::Layer;
use crate::raster::{Blot, Ink};
use crate::views::Arrangement;

/// Outline widths: a stray mark shorter than this is dirt, not a dash.
const SHORTEST_MARK: f64 = 2.5;

pub fn unexplained(
    ink: &Ink,
    sheet: &Sheet,
    arrangement: &Arrangement,
    redrawn: &[(Pixels<Shape>, bool)],
) -> Vec<Doubt> {
    let mut explained = ink.mask([]);
    let reach = sheet.outline_width / 2.0 + sheet.to_model().inverse().of(Model(1.5 * arrangement.tolerance)).0;
    redrawn.iter().for_each(|(Pixels(shape), _)| explained.paint(&shape.part(-1.0, shape.length() + 1.0), reach));
    // A traced line that the solid lacks has a finding of its own.
    sheet.wires.iter().map(|own| &own.1).chain(&sheet.erased).for_each(|wire| wire.paint(&mut explained));
    let ignored: Vec<Bounds> = sheet.changes.iter().filter_map(Change::ignored).collect();
    // Tracing loses an extension line where it closes in on the round that it is tangent to.
    for wire in sheet.on(Layer::Dimension).filter(|wire| wire.shape.is_bar()) {
        explained.paint(&wire.shape.part(-sheet.text_height, wire.shape.length() + sheet.text_height), wire.width);
    }
    sheet.arrowheads.iter().for_each(|arrow| arrow.paint(&mut explained, ink.pen));
    let is_stray = |bounds: &Bounds| {
        let in_view =
            arrangement.views.iter().any(|view| view.on_sheet.0.grown(sheet.outline_width).gap(bounds) == 0.0);
        in_view
            && !ignored.iter().any(|region| region.contains(bounds.center()))
            && bounds.size().norm() > SHORTEST_MARK * sheet.outline_width
            && !sheet.notes.iter().any(|note| note.bounds.grown(ink.pen).encloses(bounds))
    };
    let is_line = |blot: &Blot| blot.pixels.len() as f64 > 0.6 * ink.pen * blot.bounds.size().norm();
    // An open arrowhead's barbs spread wider than its measured ink.
    let is_a_barb = |blot: &Blot| {
        let mut places = blot.pixels.iter().map(|&pixel| ink.point(pixel)).map(|p| Shape::Bar(p, p));
        places.all(|place| sheet.arrowheads.iter().any(|arrow| arrow.may_have_for_a_barb(&place)))
    };
    let strays = ink.uncovered(&explained).into_iter().filter(|blot| is_stray(&blot.bounds) && is_line(blot));
    strays
        .filter(|blot| !is_a_barb(blot))
        .map(|blot| {
            Code::InkUnexplained.at(
                Pixels(blot.bounds.center()),
                "This ink is no edge of the solid, and was not recognised as annotation.",
            )
        })
        .collect()
}
