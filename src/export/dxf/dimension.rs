//! Dimension sets as DIMENSION entities. Each shows the traced lines and the text as read until CAD redraws it.

use super::Placement;
use super::writer::{Writer, escaped};
use crate::annotation::{Dimension, Sheet};
use crate::geometry::{Measure, Point, Shape};
use crate::layer::Layer;
use crate::lettering::Sign;
use crate::vectorize::Wire;

const ROTATED: u8 = 0;
const TWO_LINE_ANGLE: u8 = 2;
const DIAMETER: u8 = 3;
const RADIUS: u8 = 4;
const ORDINATE: u8 = 6;
const ALONG_X: u8 = 64;
/// Flags: the block belongs to this dimension alone, and the text stays where it is.
const OWN_BLOCK_AND_TEXT_PLACE: u8 = 32 | 128;

/// The numbers of the wires in a dimension's block. LibreCAD shows no block but draws the dimension afresh, without its
/// leader or the tails of its line, and an ordinate not at all. Those, and an ordinate's text, therefore stand outside.
pub fn wires_within<'a>(dimension: &'a Dimension, sheet: &'a Sheet) -> impl Iterator<Item = usize> + 'a {
    let is_redrawn = |wire: &Wire| match dimension.measure {
        Measure::Span([a, b]) if !dimension.is_ordinate => {
            let (line, reach) = (Shape::Bar(a, b), 0.5 * sheet.text_height);
            wire.shape.ends().iter().all(|&end| (-reach..line.length() + reach).contains(&line.along(end)))
        }
        Measure::Angle { .. } => true,
        _ => false,
    };
    dimension.members.wires.iter().copied().filter(move |&i| is_redrawn(&sheet.wires[i].1))
}

impl Writer {
    pub fn dimension_picture(&mut self, dimension: &Dimension, sheet: &Sheet, place: &Placement) {
        wires_within(dimension, sheet).for_each(|i| self.wire(Layer::Dimension, &sheet.wires[i].1, place));
        for arrow in sheet.arrowheads.iter().filter(|arrow| arrow.is_at_a_tip_of(&dimension.measure)) {
            self.terminator(arrow, place);
        }
        if dimension.is_ordinate {
            self.entity("POINT", Layer::Dimension.name(), "AcDbPoint")
                .point(10, place.point(dimension.members.feet[1]));
        } else {
            self.note(Layer::Dimension.name(), &dimension.note, sheet, place);
        }
    }

    pub fn dimension(&mut self, dimension: &Dimension, block: &str, place: &Placement) {
        let mut start = |kind: u8, base: Point| {
            self.entity("DIMENSION", Layer::Dimension.name(), "AcDbDimension").tag(2, block);
            self.point(10, place.point(base)).point(11, place.point(dimension.note.bounds.center()));
            self.tag(70, kind | OWN_BLOCK_AND_TEXT_PLACE).tag(1, escaped(&dimension.note.text)).tag(3, "Standard");
        };
        let foot = |i: usize| place.point(dimension.members.feet[i]);
        match &dimension.measure {
            Measure::Spot(_) => {}
            Measure::Span([a, b]) if dimension.is_ordinate => {
                start(ORDINATE | if (b - a).iamax() == 0 { ALONG_X } else { 0 }, *a);
                self.tag(100, "AcDbOrdinateDimension").point(13, foot(1)).point(14, place.point(*b));
            }
            Measure::Span([a, b]) => {
                start(ROTATED, *b);
                self.tag(100, "AcDbAlignedDimension").point(13, foot(0)).point(14, foot(1));
                self.number(50, place.bearing(b - a) % 180.0).tag(100, "AcDbRotatedDimension");
            }
            Measure::Round { arc, tip } => {
                let rim = arc.at_angle(arc.angle_of(*tip));
                let (kind, base, class) = match dimension.callout.sign {
                    Sign::Radius => (RADIUS, arc.center, "AcDbRadialDimension"),
                    _ => (DIAMETER, arc.center - (rim - arc.center), "AcDbDiametricDimension"),
                };
                start(kind, base);
                self.tag(100, class).point(15, place.point(rim)).number(40, 0.0);
            }
            Measure::Angle { arc, tips } => {
                // An extension line may start at the very vertex, which gives its arm no direction.
                let arm = |i: usize| {
                    let is_clear = (dimension.members.feet[i] - arc.center).dot(&(tips[i] - arc.center))
                        > 0.05 * arc.radius.powi(2);
                    if is_clear { dimension.members.feet[i] } else { tips[i] }
                };
                start(TWO_LINE_ANGLE, arm(0));
                self.tag(100, "AcDb2LineAngularDimension")
                    .point(13, place.point(arc.center))
                    .point(14, place.point(arm(1)));
                self.point(15, place.point(arc.center)).point(16, place.point(Shape::Arc(*arc).middle()));
            }
        }
    }
}
