//! Looks for words and figures that may shape the part but were not used.

use crate::annotation::{Note, Role, Sheet};
use crate::finding::{Code, Doubt};
use crate::geometry::Pixels;
use crate::lettering::{Callout, Cursor, Hole, Sign};
use crate::views::{Arrangement, fillets};

/// Words by which a note gives geometry that the views need not draw.
const SHAPING_WORDS: &str =
    "KNURL KNURLED TEETH BEND MIRROR MIRRORED OPPOSITE TAPER DRAFT UNDERCUT ENGRAVE RÄNDEL CSK CBORE";
/// Words that do so with a size. Without one they are advice, as in "clean all holes".
const SIZING_WORDS: &str = "THK THICK DEEP DP DRILL TAP THREAD HOLE HOLES CHAMFER FILLET FILLETS RADII TIEF BOHRUNG \
    BOHRUNGEN GEWINDE FASE FASEN PROF CHANFREIN TARAUDAGE CHAFLÁN ROSCA SMUSSO";
/// Words that tell a note to be about something other than the nominal shape.
const HARMLESS_TOPICS: &str = "MATERIAL MATL WERKSTOFF MATIÈRE STEEL STAINLESS ALUMINIUM ALUMINUM BRASS FINISH PAINT ANODIZE \
    ANODISE ANODIZED COAT COATING PLATING HARDEN HARDNESS HRC RA RZ ROUGHNESS BURR BURRS DEBURR SHARP CLEAN TOLERANCE \
    TOLERANCES TOLERANCING ISO DIN ASME ANSI JIS GB SCALE MASSSTAB ÉCHELLE UNITS DIMENSIONS DIMS PROJECTION SECTION VIEW \
    DETAIL SCHNITT COUPE SHEET DWG DRG DRAWING NO REV REVISION DATE DRAWN CHECKED APPROVED QTY QUANTITY OFF WEIGHT MASS \
    COPYRIGHT LICENCE LICENSE PROPERTY RIGHTS CONFIDENTIAL PERMISSION PUBLISHED REDISTRIBUTE REPRODUCED NOTES UNLESS DEBRIS";
/// A note with a word of each kind leaves some of the shape to a model.
const DEFERRING_WORDS: [&str; 2] =
    ["STP STEP IGES MODEL MODELL CAD", "REFER SEE PER ADDITIONAL UNDIMENSIONED MISSING MASTER SIEHE VOIR"];
/// Words: a name or a heading has no more.
const LONGEST_NAME: usize = 4;
/// Text heights from a view within which a number is one of its dimensions.
const DIMENSION_ZONE: f64 = 12.0;

fn mentions(note: &Note, words: &str) -> bool {
    note.has_any(&words.split_whitespace().collect::<Vec<_>>())
}

/// Whether a note that shapes nothing by its words is known to be harmless: it is an entry of the title block, is on
/// some other topic, or is a name. Any other may say what we do not understand.
fn is_harmless(note: &Note, sheet: &Sheet) -> bool {
    let fields = &sheet.title_block.fields;
    let is_entry = [&fields.number, &fields.title, &fields.material, &fields.revision]
        .into_iter()
        .flatten()
        .any(|own| *own == note.text);
    let is_name = note.text.split_whitespace().count() <= LONGEST_NAME && !has_a_size(note);
    let is_caption =
        note.text.starts_with(|c: char| c.is_ascii_uppercase()) && note.text.contains(':') && note.text.ends_with(')');
    note.role == Role::Framed || is_entry || mentions(note, HARMLESS_TOPICS) || is_name || is_caption
}

/// For a note that asks for broken edges, whether the break is slight. ISO 13715 gives such an edge no defined shape, so
/// the solid keeps it sharp.
fn is_a_slight_break(note: &Note, sheet: &Sheet) -> Option<bool> {
    /// Millimetres: what a file or a deburring tool takes off.
    const SLIGHT: f64 = 0.5;
    if !(mentions(note, "BREAK BROKEN BRECHEN GEBROCHEN CASSER CASSÉES")
        && mentions(note, "EDGES CORNERS KANTEN ARÊTES"))
    {
        return None;
    }
    let words = note.text.split([' ', 'x', 'X', '×', '/', '-']).filter(|word| !word.ends_with(['.', ')', '°']));
    let mut sizes = words.filter_map(|word| Cursor(word.trim_start_matches(['R', 'C'])).size());
    Some(sizes.all(|size| size * sheet.size.units.millimetres() < SLIGHT + 0.01))
}

/// A part's number has its figures among letters, and a size has them at the start of a word.
fn has_a_size(note: &Note) -> bool {
    let is_size = |word: &str| {
        word.trim_start_matches(['Ø', 'R', 'M', '(', '↧', '⌴', '⌵']).starts_with(|c: char| c.is_ascii_digit())
    };
    note.text.split_whitespace().any(|word| is_size(word) && !word.contains([':', '-']) && !word.ends_with(['.', ')']))
}

/// Whether a text is a bare radius or diameter that some round in the views has. It needs no leader to be met.
fn repeats_a_round(text: &str, sheet: &Sheet, arrangement: &Arrangement) -> bool {
    /// Tolerances by which a round that no other dimension sizes may have been traced too large or too small.
    const SAME: f64 = 0.3;
    let is_bare = |own: &Callout| own.hole == Hole::default() && own.count.is_none() && own.remark.is_empty();
    let radius = match Callout::parse(text).filter(is_bare) {
        Some(Callout { sign: Sign::Radius, nominal, .. }) => nominal.value,
        Some(Callout { sign: Sign::Diameter, nominal, .. }) => nominal.value / 2.0,
        _ => return false,
    };
    let lines = arrangement.views.iter().flat_map(|view| &view.lines).filter(|line| line.is_sure());
    let mut rounds = lines.filter_map(|line| line.shape.arc());
    rounds.any(|arc| (arc.radius - radius * sheet.size.units.millimetres()).abs() < SAME * arrangement.tolerance)
}

pub fn unmodelled(sheet: &Sheet, arrangement: &Arrangement) -> Vec<Doubt> {
    let doubt = |note: &Note| {
        let (text, place) = (&note.text, Pixels(note.bounds.center()));
        let apart = arrangement.views.iter().map(|view| view.on_sheet.distance(place).0).fold(f64::MAX, f64::min);

        let is_numbered = text.split_once('.').is_some_and(|(number, rest)| {
            number.parse::<u8>().is_ok() && !rest.starts_with(|own: char| own.is_ascii_digit())
        });
        let is_value = Callout::parse(text).is_some() && !note.has_any(&["OFF"]) && !is_numbered;
        if note.role == Role::Plain && apart < DIMENSION_ZONE * sheet.text_height && is_value {
            let message = format!("No dimension line was found for {text}.");
            (!repeats_a_round(text, sheet, arrangement)).then(|| Code::DimensionUnread.at(place, message))
        } else {
            let is_shaping = mentions(note, SHAPING_WORDS)
                || DEFERRING_WORDS.iter().all(|words| mentions(note, words))
                || mentions(note, SIZING_WORDS) && has_a_size(note);
            let is_unknown = || apart == 0.0 && !mentions(note, "RA RZ") || !is_harmless(note, sheet);
            (is_shaping || is_a_slight_break(note, sheet).map_or_else(is_unknown, |is_slight| !is_slight))
                .then(|| Code::NoteNotModelled.at(place, format!("The note \"{text}\" was not used for the solid.")))
        }
    };
    let size = arrangement.high - arrangement.low;
    let is_met = |thickness: f64| {
        size.iter().any(|side| (side - thickness * sheet.size.units.millimetres()).abs() < arrangement.tolerance)
    };
    let has_fillets = fillets::are_drawn(&arrangement.views, sheet, arrangement.tolerance);
    let used = [sheet.thickness.filter(|own| is_met(own.0)), sheet.general_radius.filter(|_| has_fillets)];
    let unused = sheet.notes.iter().enumerate().filter(|(i, note)| {
        used.iter().flatten().all(|own| own.1 != *i) && matches!(note.role, Role::Plain | Role::Framed)
    });
    unused.filter_map(|(_, note)| doubt(note)).collect()
}
