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

pub fn is_a_caption(note: &Note) -> bool {
    let packed: String = note.text.to_uppercase().split_whitespace().collect();
    note.text.split_whitespace().count() <= LONGEST_CAPTION && CAPTIONS.iter().any(|own| packed.contains(own))
}

pub fn is_on_a_bend_line(note: &Note) -> bool {
    note.has_any(WAYS) && note.text.contains('°') || note.has_any(&["BEND"]) && note.has_any(&["LINE"])
}
