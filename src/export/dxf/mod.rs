//! The sheet as an AutoCAD 2000 DXF on layers, at the part's size and in the sheet's unit.

mod dimension;
mod entities;
mod hatch;
pub mod profile;
mod style;
mod tables;
mod underlay;
mod unread;
mod writer;

use crate::annotation::{Dimension, Role};
use crate::fair::FairCopy;
use crate::geometry::{Point, Vector};
use crate::layer::Layer;
use crate::options::Units;
use crate::vectorize::Arrowhead;
use style::Style;
pub use underlay::{FILE as UNDERLAY, Underlay};
use writer::Writer;

/// From the ink's pixels to the drawing's coordinates.
struct Placement {
    /// The drawing's units in a pixel, across and down.
    unit: Vector,
    page_height: f64,
    /// In pixels.
    text_height: f64,
    is_metric: bool,
}

impl Placement {
    fn point(&self, p: Point) -> Point {
        Point::new(p.x * self.unit.x, (self.page_height - p.y) * self.unit.y)
    }

    fn length(&self, pixels: f64) -> f64 {
        pixels * self.unit.mean()
    }

    /// Degrees anticlockwise.
    fn bearing(&self, way: Vector) -> f64 {
        (-way.y * self.unit.y).atan2(way.x * self.unit.x).to_degrees().rem_euclid(360.0)
    }
}

/// Its number in `$INSUNITS`, and whether it is metric.
fn code_of(units: Units) -> (u8, bool) {
    match units {
        Units::Inch => (1, false),
        Units::Foot => (2, false),
        Units::Mm => (4, true),
        Units::Cm => (5, true),
        Units::Metre => (6, true),
    }
}

fn header(units: Units, style: &Style, handles: usize) -> String {
    let ((code, metric), mut header) = (code_of(units), Writer::new());
    header.tag(0, "SECTION").tag(2, "HEADER").tag(9, "$ACADVER").tag(1, "AC1015");
    header.tag(9, "$DWGCODEPAGE").tag(3, "ANSI_1252");
    header.tag(9, "$INSUNITS").tag(70, code).tag(9, "$MEASUREMENT").tag(70, u8::from(metric));
    // LibreCAD takes the style from here, and not from its table.
    for (name, _, size) in style.sizes {
        header.tag(9, name).number(40, size);
    }
    for (name, _, is_on) in style.switches {
        header.tag(9, name).tag(70, u8::from(is_on));
    }
    header.tag(9, "$DIMTXSTY").tag(7, style.text);
    header.tag(9, "$HANDSEED").handle(5, handles).tag(0, "ENDSEC");
    header.text
}

pub fn write(FairCopy { sheet, size, unread, .. }: &FairCopy, underlay: Option<&Underlay>) -> String {
    let place = Placement {
        unit: sheet.millimetres_along() / sheet.size.units.millimetres(),
        page_height: size.y,
        text_height: sheet.text_height,
        is_metric: code_of(sheet.size.units).1,
    };
    let (mut body, style) = (Writer::new(), Style::of(sheet, &place));
    // CAD has no dimension for a leader that measures nothing, such as a chamfer's.
    let (leaders, dimensions): (Vec<&Dimension>, Vec<&Dimension>) =
        sheet.dimensions.iter().partition(|own| own.measure.is_spot());
    let blocks: Vec<(usize, String)> =
        (1..=dimensions.len()).map(|number| (body.fresh_handle(), format!("*D{number}"))).collect();
    body.tables(place.length(sheet.text_height), &style, size.component_mul(&place.unit).into(), &blocks);

    body.tag(0, "SECTION").tag(2, "BLOCKS");
    tables::SPACES.into_iter().for_each(|(handle, name)| body.block(handle, name, |_| ()));
    for (dimension, (handle, name)) in dimensions.iter().zip(&blocks) {
        body.block(*handle, name, |body| body.dimension_picture(dimension, sheet, &place));
    }

    body.tag(0, "ENDSEC").tag(0, "SECTION").tag(2, "ENTITIES");
    let image = underlay
        .map(|own| body.image(own, place.point(Point::new(-0.5, size.y - 0.5)), size.component_mul(&place.unit)));
    let mut is_loose = vec![true; sheet.wires.len()];
    let in_sets = dimensions.iter().flat_map(|own| dimension::wires_within(own, sheet));
    in_sets.chain(sheet.hatched_areas.iter().flat_map(|area| area.wires.clone())).for_each(|i| is_loose[i] = false);
    for ((layer, wire), _) in sheet.wires.iter().zip(is_loose).filter(|(_, is_loose)| *is_loose) {
        body.wire(*layer, wire, &place);
    }
    sheet.hatched_areas.iter().for_each(|area| body.hatch(area, &place));
    dimensions.iter().zip(&blocks).for_each(|(dimension, block)| body.dimension(dimension, &block.1, &place));
    let is_spare = |arrow: &&Arrowhead| !dimensions.iter().any(|own| arrow.is_at_a_tip_of(&own.measure));
    sheet.arrowheads.iter().filter(is_spare).for_each(|arrow| body.terminator(arrow, &place));
    for note in sheet.notes.iter().filter(|note| note.role != Role::Value) {
        body.note(tables::TEXT_LAYER, note, sheet, &place);
    }
    for own in leaders.iter().chain(dimensions.iter().filter(|own| own.is_ordinate)) {
        body.note(Layer::Dimension.name(), &own.note, sheet, &place);
    }
    body.unread(unread, &place);
    body.tag(0, "ENDSEC").objects(image.as_ref());
    header(sheet.size.units, &style, body.fresh_handle())
        + if image.is_some() { underlay::CLASSES } else { "" }
        + &body.text
}
