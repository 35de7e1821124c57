//! The title block's entries, found by their labels.

use super::{Note, Role};
use crate::geometry::{Bounds, least, median};
use serde::Serialize;

const NUMBER: &[&str] = &[
    "DWG NO",
    "DWG. NO",
    "DRG NO",
    "DRG. NO",
    "DRAWING NO",
    "DRAWING NUMBER",
    "PART NO",
    "PART NUMBER",
    "ZEICHNUNGSNUMMER",
    "ZEICHNUNG NR",
    "ZEICHN. NR",
    "SACHNUMMER",
    "PLAN N°",
    "DESSIN N°",
    "N° DE PLAN",
    "PLANO N°",
    "N° DE PLANO",
    "DISEGNO N°",
    "DISEGNO N",
    "DIS. N",
];
const TITLE: &[&str] =
    &["TITLE", "BENENNUNG", "BEZEICHNUNG", "TITRE", "DÉSIGNATION", "TÍTULO", "DENOMINACIÓN", "TITOLO", "DENOMINAZIONE"];
const MATERIAL: &[&str] = &["MATERIAL", "WERKSTOFF", "MATIÈRE", "MATÉRIAU", "MATERIALE"];
const REVISION: &[&str] = &["REVISION", "REV", "INDICE", "REVISIONE"];
const SCALE: &[&str] = &["SCALE", "MASSSTAB", "ÉCHELLE", "ESCALA", "SCALA"];
/// Labels of entries that we do not keep, which are no other label's value either.
const OTHERS: &[&str] = &[
    "SHEET",
    "SIZE",
    "DATE",
    "DRAWN",
    "CHECKED",
    "APPROVED",
    "WEIGHT",
    "FINISH",
    "UNITS",
    "DIMENSIONS",
    "DO NOT",
    "DATUM",
    "GEZEICHNET",
    "GEPRÜFT",
    "FECHA",
    "DATA",
];
/// The label's own heights within which its value stands, when not on the same line.
const FURTHEST_VALUE: f64 = 5.0;
/// The label's own heights within which the title stands, when it has no label.
const FURTHEST_TITLE: f64 = 25.0;

#[derive(Clone, Debug, Default, Serialize)]
pub struct Fields {
    pub number: Option<String>,
    pub title: Option<String>,
    pub material: Option<String>,
    pub revision: Option<String>,
    /// Drawn size over true size, as stated.
    pub scale: Option<f64>,
}

/// Small print is often read with one letter wrong, or without its accent.
fn is_label(text: &str, label: &str) -> bool {
    /// Letters. A shorter word with a slip in it is another word.
    const SHORTEST_MISREAD: usize = 7;
    let length = label.chars().count();
    text.chars().count() == length
        && text.chars().zip(label.chars()).filter(|own| own.0 != own.1).count()
            <= usize::from(length >= SHORTEST_MISREAD)
}

/// What follows one of the labels at the start of a note.
fn after(note: &Note, labels: &[&str]) -> Option<String> {
    let ends = note.text.char_indices().map(|(i, _)| i).chain([note.text.len()]);
    let mut splits = ends.map(|end| note.text.split_at(end));
    let (_, rest) = splits.find(|(head, rest)| {
        !rest.starts_with(char::is_alphabetic) && labels.iter().any(|label| is_label(&head.to_uppercase(), label))
    })?;
    Some(rest.trim_start_matches(['.', ':', ' ']).into())
}

fn is_labelled(note: &Note) -> bool {
    [NUMBER, TITLE, MATERIAL, REVISION, SCALE, OTHERS].iter().any(|labels| after(note, labels).is_some())
}

/// A label's value: the rest of its line, or the nearest text to its right or below it.
fn entry(notes: &[&Note], labels: &[&str]) -> Option<String> {
    notes.iter().find_map(|label| {
        let rest = after(label, labels)?;
        let follows = |note: &&&Note| {
            let (is_below, is_beside) = (
                label.bounds.gap_along(&note.bounds, 0) < label.bounds.size().y,
                label.bounds.gap_along(&note.bounds, 1) < 0.0,
            );
            let step = note.bounds.center() - label.bounds.center();
            (is_below && step.y > 0.0 || is_beside && step.x > 0.0)
                && label.bounds.gap(&note.bounds) < FURTHEST_VALUE * label.bounds.size().y
        };
        let nearest = || {
            least(notes.iter().filter(follows), |note| label.bounds.gap(&note.bounds)).filter(|note| !is_labelled(note))
        };
        if rest.is_empty() { nearest().map(|note| note.text.clone()) } else { Some(rest) }
    })
}

fn ratio(text: String) -> Option<f64> {
    let text = text.replace(',', ".");
    let (drawn, real) = text.split_once(':')?;
    Some(drawn.trim().parse::<f64>().ok()? / real.split_whitespace().next()?.parse::<f64>().ok()?)
        .filter(|scale| scale.is_normal())
}

/// With no label, the title is the tallest word among the other entries.
fn tallest(notes: &[&Note]) -> Option<String> {
    let labels: Vec<&&Note> = notes
        .iter()
        .filter(|note| [NUMBER, MATERIAL, SCALE].iter().any(|labels| after(note, labels).is_some()))
        .collect();
    let is_near = |note: &Note| {
        labels.iter().any(|label| {
            label.bounds.gap(&note.bounds) < FURTHEST_TITLE * label.bounds.size().y
                && note.bounds.size().y > 1.15 * label.bounds.size().y
        })
    };
    let words = notes.iter().filter(|note| {
        !is_labelled(note) && note.text.chars().filter(|c| c.is_alphabetic()).count() >= 3 && is_near(note)
    });
    least(words, |note| -note.bounds.size().y).map(|note| note.text.clone())
}

/// With no label, the number is the tallest row of figures in the corner that ISO 7200 keeps for it.
fn number_in_the_corner(notes: &[&Note], all: Bounds) -> Option<String> {
    /// The shares of the lettering's width and height that the corner takes up.
    const CORNER: (f64, f64) = (0.5, 0.2);
    const FEWEST_FIGURES: usize = 4;
    let usual = median(notes.iter().map(|note| note.size.y))?;
    let is_number = |note: &&&Note| {
        let (figures, place) =
            (note.text.chars().filter(char::is_ascii_digit).count(), all.high - note.bounds.center());
        let groups: Vec<usize> =
            note.text.split(|c: char| !c.is_ascii_digit()).map(str::len).filter(|&own| own > 0).collect();
        let is_a_date = matches!(groups[..], [1 | 2, 1 | 2, 2 | 4] | [4, 2, 2]);
        figures >= FEWEST_FIGURES.max(note.text.chars().count() / 2)
            && !is_a_date
            && !note.text.contains([':', '±'])
            && place.x < CORNER.0 * all.size().x
            && place.y < CORNER.1 * all.size().y
    };
    let tallest =
        least(notes.iter().filter(is_number), |note| -note.size.y).filter(|note| note.size.y > 1.2 * usual)?;
    Some(tallest.text.replace(' ', ""))
}

pub fn read(notes: &[Note]) -> Fields {
    let all = Bounds::around(notes.iter().map(|note| note.bounds));
    let mut notes: Vec<&Note> =
        notes.iter().filter(|note| matches!(note.role, Role::Plain | Role::Framed) && note.way.x > 0.99).collect();
    // The title block is at the bottom right; a scale under a detail view is not the sheet's.
    notes.sort_by(|a, b| b.bounds.high.coords.sum().total_cmp(&a.bounds.high.coords.sum()));
    let [number, title, material, revision, scale] =
        [NUMBER, TITLE, MATERIAL, REVISION, SCALE].map(|labels| entry(&notes, labels));
    // Under a label in a script that we cannot read, a cell that holds only a ratio is still the scale.
    let unlabelled = || {
        notes
            .iter()
            .filter(|note| note.role == Role::Framed && note.text.len() < 5)
            .find_map(|note| ratio(note.text.clone()))
    };
    let scale = scale.and_then(ratio).or_else(unlabelled);
    Fields {
        number: number.or_else(|| number_in_the_corner(&notes, all)),
        title: title.or_else(|| tallest(&notes)),
        material,
        revision,
        scale,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Point, Vector};

    #[test]
    fn values_stand_after_beside_or_below_their_labels() {
        let note = |text: &str, x: f64, y: f64, height: f64| {
            let bounds = Bounds::of([Point::new(x, y), Point::new(x + 0.8 * height * text.len() as f64, y + height)]);
            Note {
                text: text.into(),
                runners_up: Vec::new(),
                confidence: 1.0,
                bounds,
                way: Vector::x(),
                size: bounds.size(),
                role: Role::Plain,
            }
        };
        let notes = [
            note("Material: Brass", 0., 0., 3.),
            note("DWG NO.", 0., 20., 2.),
            note("A-17", 1., 24., 4.),
            note("REV", 60., 20., 2.),
            note("C", 68., 20., 2.),
            note("SCALE 1:2", 90., 20., 3.),
            note("LEVER", 60., 0., 5.),
        ];
        let Fields { number, title, material, revision, scale } = read(&notes);
        assert_eq!([number, title, material, revision].map(Option::unwrap), ["A-17", "LEVER", "Brass", "C"]);
        assert_eq!(scale, Some(0.5));
        let continental = [
            note("Werkstoff Messing", 0., 0., 2.),
            note("Maßstah", 60., 0., 2.),
            note("5:1", 60., 4., 2.),
            note("Escala", 0., -90., 2.),
            note("12.3.1951", 70., 10., 5.),
            note("23.117-2", 75., 20., 4.),
        ];
        let Fields { number, material, scale, .. } = read(&continental);
        assert_eq!((number.unwrap(), material.unwrap(), scale), ("23.117-2".into(), "Messing".into(), Some(5.0)));
    }
}
