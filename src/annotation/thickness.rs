//! A flat part's thickness, given in words.

use super::{Note, Role};
use crate::lettering::Cursor;

const WORDS: &[&str] = &["THICKNESS", "THICK", "THK", "DICKE", "ÉP."];

fn stated(text: &str) -> Option<f64> {
    let before = |cursor: &mut Cursor| {
        cursor.word(WORDS).or_else(|| cursor.word(&["t=", "t ="]))?;
        cursor.word(&[".", ":", "="]);
        cursor.value()
    };
    let after = |cursor: &mut Cursor| {
        let value = cursor.value()?;
        cursor.word(&["mm"]);
        cursor.word(WORDS).map(|()| value)
    };
    let starts = text.char_indices().filter(|&(i, _)| i == 0 || text[..i].ends_with([' ', ',', '(']));
    starts
        .map(|(i, _)| Cursor(&text[i..]))
        .find_map(|mut cursor| cursor.attempt(before).or_else(|| cursor.attempt(after)))
        .filter(|&value| value > 0.0)
}

/// The thickness in the sheet's unit, with the number of the note that gives it.
pub fn find(notes: &[Note]) -> Option<(f64, usize)> {
    let plain = notes.iter().enumerate().filter(|(_, note)| matches!(note.role, Role::Plain | Role::Framed));
    plain.into_iter().find_map(|(i, note)| Some((stated(&note.text)?, i)))
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_value_stands_before_or_after_the_word() {
        let found = ["THK 25", "PLATE 3/8 THICK", "t=1,5", "STEEL, THICKNESS: 6", "THICK WALL"].map(super::stated);
        assert_eq!(found, [Some(25.0), Some(0.375), Some(1.5), Some(6.0), None]);
    }
}
