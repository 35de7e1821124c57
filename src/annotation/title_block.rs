//! What the title block and the general notes say about the whole sheet.

use super::Note;
use crate::geometry::{Arc, Point};
use crate::options::{Projection, Units};
use crate::vectorize::Wire;

#[derive(Clone, Debug, Default)]
pub struct TitleBlock {
    pub units: Option<Units>,
    pub projection: Option<Projection>,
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
        _ if word == "MM" || word.ends_with("INMM") || word.contains("MILLIMET") => Some(Units::Mm),
        _ if word == "INCH" || word.ends_with("INCHES") => Some(Units::Inch),
        _ => None,
    }
}

fn stated_projection(pair: &[String]) -> Option<Projection> {
    match (pair[0].as_str(), pair[1].as_str()) {
        ("FIRST" | "1ST", "ANGLE") => Some(Projection::First),
        ("THIRD" | "3RD", "ANGLE") => Some(Projection::Third),
        _ => None,
    }
}

/// ISO 5456-2: a cone beside its two circles. Its narrow end is away from them in first angle.
fn symbol(rings: &Arc, framing: &[Wire]) -> Option<Projection> {
    let beside = |p: &Point| {
        (p.y - rings.center.y).abs() < 1.3 * rings.radius
            && (1.0..7.0).contains(&((p.x - rings.center.x).abs() / rings.radius))
    };
    let flanks = framing.iter().filter(|wire| {
        wire.shape.is_bar() && wire.shape.length() > rings.radius && wire.shape.ends().iter().all(beside)
    });
    let tapers: Vec<Projection> = flanks
        .filter(|wire| (0.1..0.5).contains(&wire.shape.tangent(0.0).y.abs()))
        .map(|wire| {
            let [a, b] = wire.shape.ends().map(|end| (end - rings.center).abs());
            if (a.x - b.x) * (a.y - b.y) < 0.0 { Projection::First } else { Projection::Third }
        })
        .collect();
    unanimous(tapers.iter().copied()).filter(|_| tapers.len() == 2)
}

pub fn read(notes: &[Note], framing: &[Wire]) -> TitleBlock {
    let lines: Vec<Vec<String>> = notes.iter().map(words).collect();
    let circles = || framing.iter().filter_map(|wire| wire.shape.arc()).filter(|arc| arc.is_circle());
    let has_inner = |outer: &&Arc| {
        circles()
            .any(|inner| inner.radius < 0.8 * outer.radius && (inner.center - outer.center).norm() < 0.2 * outer.radius)
    };
    let symbols = circles().filter(has_inner).filter_map(|rings| symbol(rings, framing));
    let captions = lines.iter().flat_map(|line| line.windows(2)).filter_map(stated_projection);
    TitleBlock {
        units: unanimous(lines.iter().flatten().filter_map(|word| stated_units(word))),
        projection: unanimous(symbols.chain(captions)),
    }
}
