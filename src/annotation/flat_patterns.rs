//! The words by which a figure is known for the flat pattern of a bent part.

use super::Note;

/// Captions, in capitals and without spaces, since a reader may lose or add one.
const CAPTIONS: &[&str] = &[
    "FLATPATTERN",
    "FLATLAYOUT",
    "FLATBLANK",
    "FLATVIEW",
    "FLATTENED",
    "UNFOLDED",
    "DEVELOPMENT",
    "DEVELOPEDVIEW",
    "DEVELOPEDBLANK",
    "BEFOREBENDING",
    "BEFOREFORMING",
    "ABWICKLUNG",
    "DÉVELOPPÉ",
    "DÉPLIÉ",
    "DESARROLLO",
    "SVILUPPO",
];
/// Words. A longer note only speaks of the pattern.
const LONGEST_CAPTION: usize = 5;
/// How a CAD system starts the note on a bend line, as in UP 90° R2.
const WAYS: &[&str] = &["UP", "DOWN", "OBEN", "UNTEN", "HAUT", "BAS", "ARRIBA", "ABAJO", "SU", "GIÙ"];
/// The only other words that such a note has.
const BESIDE_A_WAY: &[&str] = &["BEND", "R", "X", "NACH", "VERS", "LE", "HACIA", "IN"];

pub fn is_a_caption(note: &Note) -> bool {
    let packed: String = note.text.to_uppercase().split_whitespace().collect();
    note.text.split_whitespace().count() <= LONGEST_CAPTION && CAPTIONS.iter().any(|own| packed.contains(own))
}

pub fn is_on_a_bend_line(note: &Note) -> bool {
    is_a_bend_note(&note.text.to_uppercase())
}

fn is_a_bend_note(text: &str) -> bool {
    let words: Vec<&str> = text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).collect();
    let has_a_way = words.iter().any(|word| WAYS.contains(word));
    words == ["BEND", "LINE"]
        || has_a_way
            && text.contains('°')
            && words.iter().all(|word| WAYS.contains(word) || BESIDE_A_WAY.contains(word))
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_note_that_only_mentions_a_way_and_an_angle_is_on_no_bend_line() {
        let notes = ["UP 90° R2", "NACH UNTEN 45° R 1,5", "BEND LINE", "CSK 90° FACE UP", "THIS SIDE UP"];
        assert_eq!(notes.map(super::is_a_bend_note), [true, true, true, false, false]);
    }
}
