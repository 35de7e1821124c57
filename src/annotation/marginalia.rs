//! What stands on a sheet beside the views: stamps, tables, logos, signatures, punched holes and body text.

use super::texts::Lettered;
use super::{Dimension, Note, Role, details};
use crate::finding::{Code, Doubt};
use crate::geometry::{Bounds, Pixels, Point, Vector};
use crate::layer::Layer;
use crate::vectorize::{Arrowhead, Wire};

/// A stamp, a balloon or a free-standing table is mostly lettering, which a view never is.
fn is_label(figure: &Bounds, wires: &[(Layer, Wire)], lettering: &[Bounds]) -> bool {
    /// The share of its box that a label's lettering covers, at the least.
    const LETTERED: f64 = 0.22;
    let is_drafted = wires.iter().any(|(layer, wire)| {
        matches!(layer, Layer::Hatch | Layer::Dimension)
            && figure.encloses(&wire.shape.bounds())
            && wire.shape.length() > 0.3 * figure.size().min()
    });
    let covered: f64 = lettering.iter().filter(|text| figure.encloses(text)).map(|text| text.size().product()).sum();
    let is_boxed_word = lettering.iter().any(|text| {
        figure.encloses(text)
            && text.size().x > 0.5 * figure.size().x
            && text.size().x > 4.0 * text.size().y
            && 4.0 * text.size().y > figure.size().y
    });
    let lines_of_text = lettering
        .iter()
        .filter(|text| figure.grown(text.size().y).contains(text.center()) && text.size().x > 5.0 * text.size().y);
    let is_rounded = wires.iter().any(|(_, wire)| {
        figure.contains(wire.shape.middle())
            && wire.shape.arc().is_some_and(|arc| arc.radius * arc.sweep > 0.5 * figure.size().min())
            && !wire.shape.is_circle()
    });
    !is_drafted
        && (is_boxed_word || lines_of_text.count() > 2 && !is_rounded || covered > LETTERED * figure.size().product())
}

/// Logos, signatures and punched holes take every shape. What they share is to be small, near the paper's edge, in
/// line with no view, and without any of the lines that a drafter adds to one.
fn is_in_the_margin(figure: &Bounds, outlines: &[Bounds], wires: &[(Layer, Wire)], page: Vector, width: f64) -> bool {
    /// A share of the largest figure's size. A larger one is worth a reviewer's look.
    const SMALL: f64 = 0.5;
    /// The share of the page, from each edge, that holds the margins and the title block.
    const MARGIN: f64 = 0.2;
    let is_small = |own: &Bounds| own.size().sum() < SMALL * outlines[0].size().sum();
    let place = figure.center().coords.component_div(&page);
    let is_in_line = |other: &Bounds| !is_small(other) && super::outlines::is_in_line(figure, other, 4.0 * width);
    let is_drafted = |(layer, wire): &(Layer, Wire)| {
        matches!(layer, Layer::Dimension | Layer::Center | Layer::Hatch | Layer::Hidden)
            && wire.shape.bounds().gap(figure) < 4.0 * width
    };
    is_small(figure)
        && place.min().min(1.0 - place.max()) < MARGIN
        && !outlines.iter().any(is_in_line)
        && !wires.iter().any(is_drafted)
}

/// ISO 838 punches round holes 12 mm from the edge, which is this share of the shortest sheet with room to spare.
fn is_punched(figure: &Bounds, wires: &[(Layer, Wire)], page: Vector, width: f64) -> bool {
    const FROM_THE_EDGE: f64 = 0.1;
    let (place, radius) = (figure.center().coords, figure.size().mean() / 2.0);
    let mut own = wires.iter().filter(|own| figure.grown(2.0 * width).encloses(&own.1.shape.bounds()));
    place.min().min((page - place).min()) < FROM_THE_EDGE * page.min()
        && own.all(|own| {
            ((own.1.shape.middle().coords - place).norm() - radius).abs() < 2.0 * width && !own.1.shape.is_bar()
        })
}

/// Drops the outlines that are no views, and takes their lines off the part's layers. Gives a doubt for each that it
/// cannot name.
/// `lettering` is the bounds of whatever was read as text, and `page` the size of a scan.
pub fn set_aside(
    outlines: &mut Vec<Bounds>,
    wires: &mut [(Layer, Wire)],
    lettering: &[Bounds],
    dimensions: &[Dimension],
    page: Option<Vector>,
    width: f64,
) -> Vec<Doubt> {
    // A run of dots reads as some text too, but is as thin as a line.
    let lettering: Vec<Bounds> = lettering.iter().copied().filter(|text| text.size().min() > 2.0 * width).collect();
    let all = outlines.clone();
    let is_dimensioned = |outline: &Bounds| {
        let is_abreast = |own: &&Dimension| {
            (0..2).any(|k| {
                own.measure.tips().iter().all(|tip| (outline.low[k] - width..outline.high[k] + width).contains(&tip[k]))
            })
        };
        let own = dimensions.iter().filter(is_abreast).filter(|own| own.agrees && own.is_sure());
        own.filter(|own| details::is_of(own, outline, all.iter().copied())).count() > 2
    };
    outlines.retain(|outline| is_dimensioned(outline) || !is_label(outline, wires, &lettering));
    let is_foreign =
        |outline: &&Bounds| page.is_some_and(|page| is_in_the_margin(outline, outlines, wires, page, width));
    let foreign: Vec<Bounds> = outlines.iter().filter(is_foreign).copied().collect();
    outlines.retain(|outline| !foreign.contains(outline));
    let unknown = foreign.iter().filter(|outline| !page.is_some_and(|page| is_punched(outline, wires, page, width)));
    let message = "This figure in the margin was taken for a logo or a signature, and left out.";
    let doubts = unknown.map(|outline| Code::FigureIgnored.at(Pixels(outline.center()), message)).collect();
    for (layer, wire) in wires.iter_mut().filter(|own| own.0 == Layer::Visible) {
        if foreign.iter().any(|outline| outline.grown(2.0 * width).encloses(&wire.shape.bounds())) {
            *layer = Layer::Other;
        }
    }
    doubts
}

/// Among body text, some scrap reads as a number and some two strokes are that far apart. A true dimension has an
/// arrowhead, or stands by a figure. A number that is legible all the same stays as a note.
pub fn drop_stray_values(lettered: &mut Lettered, arrowheads: &[Arrowhead], outlines: &[Bounds]) {
    /// Text heights from a figure to the outermost of a stack of dimensions.
    const FURTHEST: f64 = 14.0;
    /// A reading that is likelier than all others together.
    const LEGIBLE: f64 = 0.5;
    let reach = FURTHEST * lettered.text_height;
    let is_by_a_figure =
        |tip: &Point| outlines.is_empty() || outlines.iter().any(|outline| outline.distance(*tip) < reach);
    let is_stray = |own: &mut Dimension| {
        !own.is_typed()
            && !own.is_ordinate
            && !own.measure.tips().iter().any(is_by_a_figure)
            && !arrowheads.iter().any(|arrow| arrow.is_at_a_tip_of(&own.measure))
    };
    for stray in lettered.dimensions.extract_if(.., is_stray) {
        lettered.notes.retain(|note| note.role != Role::Value || note.bounds != stray.note.bounds);
        let is_legible = stray.confidence > LEGIBLE && stray.note.text.len() > 1;
        lettered.notes.extend(is_legible.then_some(Note { role: Role::Plain, ..stray.note }));
    }
}
