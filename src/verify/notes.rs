//! Looks for words and figures that may shape the part but were not used.

use crate::annotation::{Note, Role, Sheet};
use crate::finding::{Code, Doubt};
use crate::geometry::Pixels;
use crate::lettering::Callout;
use crate::views::Arrangement;

/// Words by which a note gives geometry that the views need not draw.
const SHAPING_WORDS: &[&str] = &[
    "THK", "THICK", "DEEP", "DRILL", "TAP", "THREAD", "HOLE", "HOLES", "CHAMFER", "FILLET", "FILLETS", "RADII",
    "KNURL", "CSK", "CBORE", "TEETH",
];
/// Text heights from a view within which a number is one of its dimensions.
const DIMENSION_ZONE: f64 = 12.0;

pub fn unmodelled(sheet: &Sheet, arrangement: &Arrangement) -> Vec<Doubt> {
    let doubt = |note: &Note| {
        let (text, place) = (&note.text, Pixels(note.bounds.center()));
        let apart = arrangement.views.iter().map(|view| view.on_sheet.distance(place).0).fold(f64::MAX, f64::min);

        if note.role == Role::Plain && apart < DIMENSION_ZONE * sheet.text_height && Callout::parse(text).is_some() {
            Some(Code::DimensionUnread.at(place, format!("No dimension line was found for {text}.")))
        } else {
            (note.has_any(SHAPING_WORDS) || apart == 0.0)
                .then(|| Code::NoteNotModelled.at(place, format!("The note \"{text}\" was not used for the solid.")))
        }
    };
    let size = arrangement.high - arrangement.low;
    let is_met = |thickness: f64| {
        size.iter().any(|side| (side - thickness * sheet.size.units.millimetres()).abs() < arrangement.tolerance)
    };
    let used = sheet.thickness.filter(|own| is_met(own.0)).map(|own| own.1);
    let unused = sheet
        .notes
        .iter()
        .enumerate()
        .filter(|(i, note)| Some(*i) != used && matches!(note.role, Role::Plain | Role::Framed));
    unused.filter_map(|(_, note)| doubt(note)).collect()
}
