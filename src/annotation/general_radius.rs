//! The radius that one note gives to all the fillets which have none of their own.

use super::{Note, Role};
use crate::lettering::Cursor;

const FILLETS: &[&str] = &["FILLET", "FILLETS", "RADII", "ROUNDS", "RADIEN", "RAYONS", "CONGÉS", "RADIOS", "RAGGI"];
/// Words by which the radius is a limit, or that of a sheet's bends, and so no fillet's size.
const OTHER_RADII: &[&str] = &["MAX", "MAXIMUM", "MIN", "MINIMUM", "BEND", "BREAK"];

/// The size that follows an R, or else the last one.
fn stated(text: &str) -> Option<f64> {
    let words = || text.split([' ', '=', ':']).map(|word| word.trim_end_matches(['.', ',']));
    let size = |word: &str| {
        let mut cursor = Cursor(word);
        cursor.size().filter(|_| ["", "R", "mm", "MM"].contains(&cursor.0))
    };
    words().find_map(|word| size(word.strip_prefix(['R', 'r'])?)).or_else(|| words().skip(1).filter_map(size).last())
}

/// The radius in the sheet's unit, with the number of the note that gives it.
pub fn find(notes: &[Note]) -> Option<(f64, usize)> {
    let is_about_fillets = |note: &Note| {
        matches!(note.role, Role::Plain | Role::Framed) && note.has_any(FILLETS) && !note.has_any(OTHER_RADII)
    };
    notes.iter().enumerate().filter(|own| is_about_fillets(own.1)).find_map(|(i, note)| Some((stated(&note.text)?, i)))
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_size_is_told_from_the_notes_number() {
        let notes = ["ALL FILLETS R2", "3. FILLETS AND ROUNDS .125R", "Unbemaßte Radien R 1,5", "2. FILLETS AS CAST"];
        assert_eq!(notes.map(super::stated), [Some(2.0), Some(0.125), Some(1.5), None]);
    }
}
