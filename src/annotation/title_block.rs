//! What the title block and the general notes say about the whole sheet.

use super::title_fields::{self, Fields};
use super::{Note, Role};
use crate::geometry::{Arc, Point, Shape};
use crate::layer::Layer;
use crate::options::{Projection, Units};
use crate::vectorize::{TextBox, Wire};

#[derive(Clone, Debug, Default)]
pub struct TitleBlock {
    pub units: Option<Units>,
    pub projection: Option<Projection>,

    pub fields: Fields,
}

/// The one value that all the hints give.
fn unanimous<T: PartialEq>(mut hints: impl Iterator<Item = T>) -> Option<T> {
    hints.next().filter(|first| hints.all(|hint| hint == *first))
}

fn words(note: &Note) -> Vec<String> {
    note.text
        .to_uppercase()
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .map(String::from)
        .collect()
}

fn stated_units(word: &str) -> Option<Units> {
    match word {
        // Narrow lettering loses the space in "IN MM".
        _ if word == "MM" || word.ends_with("INMM") || word.contains("MILLIM") => Some(Units::Mm),
        _ if word.starts_with("INCH") || word.ends_with("INCHES") => Some(Units::Inch),
        _ => None,
    }
}

/// One size in inches, such as a dowel's on a metric sheet, says nothing of the others.
fn is_a_size(note: &Note) -> bool {
    note.text.contains('Ø')
        || note.text.contains('/') && note.text.contains(|c: char| c.is_ascii_digit()) && note.has_any(&["INCH"])
}

fn stated_projection(pair: &[String]) -> Option<Projection> {
    match (pair[0].as_str(), pair[1].as_str()) {
        ("FIRST" | "1ST", "ANGLE") => Some(Projection::First),
        ("THIRD" | "3RD", "ANGLE") => Some(Projection::Third),
        _ => None,
    }
}

/// ISO 5456-2: a cone beside its two circles. Its narrow end is away from them in first angle.
fn symbol(rings: &Arc, framing: &[&Shape]) -> Option<Projection> {
    let beside = |p: &Point| {
        (p.y - rings.center.y).abs() < 1.3 * rings.radius
            && (1.0..7.0).contains(&((p.x - rings.center.x).abs() / rings.radius))
    };
    let bars = framing
        .iter()
        .filter(|shape| shape.is_bar() && shape.length() > rings.radius && shape.ends().iter().all(beside));
    let flanks: Vec<[Point; 2]> =
        bars.filter(|bar| (0.1..0.5).contains(&bar.tangent(0.0).y.abs())).map(|bar| bar.ends()).collect();
    let taper = |ends: &[Point; 2]| {
        let [a, b] = ends.map(|end| (end - rings.center).abs());
        if (a.x - b.x) * (a.y - b.y) < 0.0 { Projection::First } else { Projection::Third }
    };
    unanimous(flanks.iter().map(taper)).filter(|_| flanks.len() == 2)
}

pub fn read(notes: &[Note], wires: &[(Layer, Wire)], text_boxes: &[TextBox]) -> TitleBlock {
    let lines: Vec<Vec<String>> = notes.iter().map(words).collect();
    // A small symbol is gathered like a word, and set aside when it reads as none. In a plot it may read as one.
    let read =
        text_boxes.iter().filter(|own| notes.iter().any(|note| note.role == Role::Framed && note.bounds == own.bounds));
    let read = read.flat_map(|own| &own.strokes).filter(|wire| wire.pen.is_some()).map(|wire| &wire.shape);
    let framing: Vec<&Shape> = wires
        .iter()
        .filter(|(layer, _)| matches!(layer, Layer::Frame | Layer::Other))
        .map(|(_, wire)| &wire.shape)
        .chain(read)
        .collect();
    let circles = || framing.iter().filter_map(|shape| shape.arc()).filter(|arc| arc.sweep > 5.0);
    let has_inner = |outer: &&Arc| {
        circles()
            .any(|inner| inner.radius < 0.8 * outer.radius && (inner.center - outer.center).norm() < 0.2 * outer.radius)
    };
    let symbol = circles().filter(has_inner).find_map(|rings| symbol(rings, &framing));
    let captions = lines.iter().flat_map(|line| line.windows(2)).filter_map(stated_projection);
    TitleBlock {
        units: unanimous(
            notes
                .iter()
                .zip(&lines)
                .filter(|own| !is_a_size(own.0))
                .flat_map(|own| own.1)
                .filter_map(|word| stated_units(word)),
        ),
        projection: unanimous(symbol.into_iter().chain(captions)),

        fields: title_fields::read(notes, wires.iter().filter(|own| own.0 == Layer::Frame).map(|own| &own.1.shape)),
    }
}
