//! The two sides of a thin wall, or of a broken edge, print as one wide stroke. A plotter has one pen for all its
//! outlines, so what is far wider than that is two lines.

use crate::geometry::{Arc, BoxIndex, Point, Shape, across, median, quantile};
use crate::vectorize::{Pattern, Wire};

/// Outline widths from which a stroke is two lines. Lines that lie closer are one to the later stages.
const TWO_LINES: f64 = 1.65;
/// Two lines that lie further apart leave paper between them, so a wider stroke is a filled area.
const WIDEST: f64 = 2.8;
/// The ratio by which outlines are wider than dimension lines, at the least. With one pen for both there is no telling
/// whether the wide strokes are twins or are the outlines.
const OWN_PEN: f64 = 1.2;
/// Log odds, by its looks, from which a wire is an outline.
const OUTLINE: f64 = 1.0;
/// Outline widths across a hole that may be tapped.
const SMALL_HOLE: f64 = 12.0;
/// Line widths. A shorter wire is measured mostly in junctions.
const SHORTEST: f64 = 8.0;
/// The sine within which two bars are square or in line, and the widths of both within which their ends make a corner.
const ALIGNED: f64 = 0.1;
const CORNER: f64 = 1.5;

fn is_measured(wire: &Wire) -> bool {
    wire.pattern == Pattern::Solid && wire.shape.length() > SHORTEST * wire.width
}

/// The width of the outlines' pen. `thin` is that of the dimension lines.
pub fn pen(plain: &[&Wire], thin: f64) -> Option<f64> {
    /// The share of the outlines that stand alone, at the least, and the ratio within which they are as wide.
    const SINGLE: f64 = 0.15;
    const ALIKE: f64 = 1.2;
    let widths = || plain.iter().filter(|wire| is_measured(wire) && wire.heft > OUTLINE).map(|wire| wire.width);
    let lightest = quantile(widths(), SINGLE)?;
    median(widths().filter(|own| (own / lightest).max(lightest / own) < ALIKE)).filter(|&own| own > OWN_PEN * thin)
}

pub fn is_two(wire: &Wire, pen: f64) -> bool {
    wire.pattern == Pattern::Solid
        && wire.width > TWO_LINES * pen
        && wire.heft > 0.0
        && wire.shape.length() > SHORTEST / 2.0 * wire.width
        && wire.width < WIDEST * pen
}

/// One side of a wide bar. Where two such bars turn a corner, the outer sides meet, and so do the inner.
fn side_of_bar(wire: &Wire, side: f64, wide: &[&Wire], pen: f64) -> Shape {
    let aside = across(wire.shape.tangent(0.0)) * side;
    let [from, to] = [0, 1].map(|end| {
        let (p, way) = (wire.shape.ends()[end], wire.shape.outward(end));
        let corner = wide
            .iter()
            .filter(|other| other.shape.is_bar() && other.shape.tangent(0.0).dot(&way).abs() < ALIGNED)
            .find_map(|other| {
                let is_at = |end: Point| {
                    other.shape.ends().iter().any(|own| (own - end).norm() < CORNER * (wire.width + other.width))
                };
                let apex = *wire.shape.crossings(&other.shape).first().filter(|&&apex| is_at(apex) && is_at(p))?;
                Some(apex - way * aside.dot(&(other.shape.middle() - apex)).signum() * (other.width - pen) / 2.0)
            });
        corner.unwrap_or(p) + aside * (wire.width - pen) / 2.0
    });
    Shape::Bar(from, to)
}

/// The wires, with two in the place of each wide one.
pub fn parted(wires: &[Wire], pen: f64) -> Vec<Wire> {
    let (wide, single): (Vec<&Wire>, Vec<&Wire>) = wires.iter().partition(|wire| is_two(wire, pen));
    let side = |wire: &Wire, side: f64| {
        let shape = match wire.shape {
            Shape::Arc(arc) => Shape::Arc(Arc { radius: arc.radius + side * (wire.width - pen) / 2.0, ..arc }),
            _ => side_of_bar(wire, side, &wide, pen),
        };
        Wire { shape, width: pen, unsure: [0.0; 2], ..wire.clone() }
    };
    let index = BoxIndex::new(wires.iter().map(|wire| wire.shape.bounds()));
    // A wall that ends in the open has an end face, which its own ink hides.
    let is_free = |wire: &Wire, end: usize| {
        let (p, way) = (wire.shape.ends()[end], wire.shape.outward(end));
        let mut near =
            index.near(p, wire.width).map(|i| &wires[i]).filter(|other| other.shape != wire.shape && other.heft > 0.0);
        wire.shape.is_bar()
            && near.all(|other| {
                other.shape.distance(p) > wire.width
                    || other.shape.runs_with(p, way, wire.width, ALIGNED) && other.width < wire.width / TWO_LINES
            })
    };
    let lines = |wire: &&Wire| {
        let mut sides = [-1.0, 1.0].map(|own| side(wire, own));
        // The second line round a small hole is a thread or a chamfer, and need be no edge.
        if wire.shape.is_circle() && wire.shape.bounds().size().x < SMALL_HOLE * pen {
            (sides[1].width, sides[1].heft) = (pen / 2.0, -OUTLINE);
        }
        let face = |end: usize| Wire {
            shape: Shape::Bar(sides[0].shape.ends()[end], sides[1].shape.ends()[end]),
            ..sides[0].clone()
        };
        let faces: Vec<Wire> = (0..2).filter(|&end| is_free(wire, end)).map(face).collect();
        sides.into_iter().chain(faces)
    };
    single.into_iter().cloned().chain(wide.iter().flat_map(lines)).collect()
}
