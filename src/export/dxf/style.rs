//! The styles of text, and the dimension style that is most like the sheet's own for when CAD redraws one.

use super::Placement;
use crate::annotation::{Dimension, Sheet};
use crate::fair::type_setting::Setting;
use crate::geometry::{Measure, median, unit};

/// Text styles, named for LibreCAD's fonts since it goes by the name. The first has doubled strokes, as heavy as
/// printed letters. Only the second has the drafting signs.
pub const PLAIN_TEXT: &str = "romand";
pub const TEXT_WITH_SIGNS: &str = "unicode";

/// The heavier style, if it has all the characters.
pub fn text_style(mut characters: impl Iterator<Item = char>) -> &'static str {
    if characters.all(|own| own.is_ascii() || "Ø°×µÄÖÜäéè".contains(own)) {
        PLAIN_TEXT
    } else {
        TEXT_WITH_SIGNS
    }
}

/// A variable's name in the header, its code in a style, and its value.
type Variable<T> = (&'static str, u16, T);

pub struct Style {
    pub sizes: [Variable<f64>; 5],
    pub switches: [Variable<bool>; 3],
    /// The name of its text style.
    pub text: &'static str,
}

/// Whether most of the characters stand level, in the dimensions whose lines do not.
fn is_lettered_level(dimensions: &[Dimension]) -> bool {
    /// The sine of the angle within which a text or a line is level.
    const LEVEL: f64 = 0.1;
    let vote = |own: &Dimension| {
        let line = match own.measure {
            Measure::Span([a, b]) if !own.is_ordinate => unit(b - a),
            Measure::Round { arc, tip } => unit(tip - arc.center),
            _ => return 0,
        };
        let count = if line.y.abs() < LEVEL { 0 } else { own.note.text.chars().count() as isize };
        if own.note.way.y.abs() < LEVEL { count } else { -count }
    };
    dimensions.iter().map(vote).sum::<isize>() > 0
}

impl Style {
    /// For texts and arrowheads of these sizes.
    pub fn new(text: f64, arrow: f64, is_level: bool) -> Self {
        /// Text heights: an extension line's overshoot, and the gap round a text.
        const OVERSHOOT: f64 = 0.6;
        const GAP: f64 = 0.3;
        Self {
            sizes: [
                ("$DIMASZ", 41, arrow),
                ("$DIMEXO", 42, 0.0),
                ("$DIMEXE", 44, OVERSHOOT * text),
                ("$DIMTXT", 140, text),
                ("$DIMGAP", 147, GAP * text),
            ],
            switches: [("$DIMTIH", 73, is_level), ("$DIMTOH", 74, is_level), ("$DIMTAD", 77, !is_level)],
            text: "Standard",
        }
    }

    pub fn of(sheet: &Sheet, place: &Placement) -> Self {
        let heights = sheet.dimensions.iter().map(|own| Setting::of(&own.note, sheet).height);
        let text = median(heights).unwrap_or(sheet.text_height);
        let arrow = median(sheet.arrowheads.iter().map(|own| own.length)).unwrap_or(text);
        let own = Self::new(place.length(text), place.length(arrow), is_lettered_level(&sheet.dimensions));
        Self { text: text_style(sheet.dimensions.iter().flat_map(|own| own.note.text.chars())), ..own }
    }
}
