//! A flat part's thickness, given in words.

use super::{Note, Role};
use crate::geometry::least;
use crate::lettering::Cursor;

const WORDS: &[&str] = &[
    "THICKNESS",
    "THICK",
    "THK",
    "BLECHDICKE",
    "DICKE",
    "STÄRKE",
    "ÉPAISSEUR",
    "EPAISSEUR",
    "ÉP.",
    "ESPESOR",
    "SPESSORE",
    "TL.",
    "板厚",
    "厚度",
];
/// Words by which a note is about a coat on the part.
const COATS: &[&str] = &["LAYER", "COATING", "PLATING", "PAINT", "FILM", "WALL"];

/// Takes one of the words, though two of its letters be swapped or one be lost.
fn word(cursor: &mut Cursor) -> Option<()> {
    /// Letters. A shorter word with a slip in it is another word.
    const SHORTEST_MISSPELT: usize = 8;
    let text = cursor.0.trim_start();
    let (own, rest) = text.split_at(text.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(text.len()));
    let own = own.to_uppercase();
    let is_slip = |word: &&str| {
        let missing = word.chars().filter(|&c| !own.contains(c)).count();
        own.len() >= SHORTEST_MISSPELT && word.len().abs_diff(own.len()) + missing <= 2 && word.starts_with(&own[..2])
    };
    if WORDS.iter().any(is_slip) {
        cursor.0 = rest;
        return Some(());
    }
    cursor.word(WORDS)
}

fn stated(text: &str) -> Option<f64> {
    let before = |cursor: &mut Cursor| {
        word(cursor).or_else(|| cursor.word(&["t=", "t ="]))?;
        cursor.word(&[".", ":", "="]);
        cursor.value()
    };
    let after = |cursor: &mut Cursor| {
        let value = cursor.value()?;
        cursor.word(&["mm"]);
        cursor.word(&["MAX", "MIN", "NOM"]);
        word(cursor).map(|()| value)
    };
    let starts = text.char_indices().filter(|&(i, _)| i == 0 || text[..i].ends_with([' ', ',', '(']));
    starts
        .map(|(i, _)| Cursor(&text[i..]))
        .find_map(|mut cursor| cursor.attempt(before).or_else(|| cursor.attempt(after)))
        .filter(|&value| value > 0.0)
}

/// A title block has the word in one cell, and the value in the next or below it.
fn labelled(label: &Note, notes: &[Note]) -> Option<f64> {
    /// The label's own heights.
    const FURTHEST: f64 = 10.0;
    let is_next = |other: &&Note| {
        let (step, height) = (other.bounds.center() - label.bounds.center(), label.size.y);
        step.x > 0.0 && step.y.abs() < 0.7 * height && label.bounds.gap(&other.bounds) < FURTHEST * height
            || step.y > height
                && label.bounds.gap(&other.bounds) < 2.0 * height
                && label.bounds.gap_along(&other.bounds, 0) < 0.0
    };
    let mut cursor = Cursor(&label.text);
    word(&mut cursor).filter(|()| !cursor.0.contains(|c: char| c.is_ascii_digit()))?;
    let values = notes.iter().filter(is_next).filter_map(|next| Some((next, Cursor(&next.text).size()?)));
    least(values, |own| own.0.bounds.gap(&label.bounds)).map(|own| own.1)
}

/// The thickness in the sheet's unit, with the number of the note that gives it.
pub fn find(notes: &[Note]) -> Option<(f64, usize)> {
    let plain = notes
        .iter()
        .enumerate()
        .filter(|(_, note)| matches!(note.role, Role::Plain | Role::Framed) && !note.has_any(COATS));
    plain.into_iter().find_map(|(i, note)| Some((stated(&note.text).or_else(|| labelled(note, notes))?, i)))
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_value_stands_before_or_after_the_word() {
        let found = ["THK 25", "PLATE 3/8 THICK", "t=1,5", "STEEL, THICKNESS: 6", "THICK WALL"].map(super::stated);
        assert_eq!(found, [Some(25.0), Some(0.375), Some(1.5), Some(6.0), None]);
        assert_eq!(["THICKNES 4", "2 MAX THICKNESS", "THEREFORE 3"].map(super::stated), [Some(4.0), Some(2.0), None]);
    }
}
