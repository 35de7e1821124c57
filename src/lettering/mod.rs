//! Reads text boxes, keeping runner-up readings for the drawn lengths to choose among.

mod beam;
mod callout;
mod crop;
mod holes;
mod numbers;
mod reader;
mod spaces;
mod spelling;
mod splits;
mod stance;
mod strips;
mod threads;

pub use callout::{Callout, Sign};
pub use holes::{Depth, Hole, Mouth};
pub use numbers::{Cursor, scale_in};
pub use reader::FOREIGN;
pub use stance::{Stance, stance};
pub use strips::Strip;

use crate::geometry::{Bounds, Vector, least};
use crate::vectorize::{Lettering, TextBox};

/// A box this many times longer than it is deep can only be read along its length.
const CLEARLY_OBLONG: f64 = 3.0;

#[derive(Clone, Debug)]
pub struct Reading {
    pub text: String,
    /// The reader's probability for exactly this text.
    pub confidence: f64,
    /// The unit direction in which it reads.
    pub way: Vector,
    /// Its length and its height.
    pub size: Vector,
}

#[derive(Clone, Debug)]
pub struct Text {
    pub bounds: Bounds,
    /// Likeliest first; empty when the box holds no text.
    pub readings: Vec<Reading>,
    /// Whether it stands clear of all linework, so that it is text for certain.
    pub is_clear: bool,
    /// Whether a reviewer typed it, so that it holds against anything.
    pub is_corrected: bool,
}

/// The directions in which text reads on a sheet that needs 0 to 3 clockwise quarter turns.
const SQUARE: [Vector; 4] =
    [Vector::new(1.0, 0.0), Vector::new(0.0, -1.0), Vector::new(-1.0, 0.0), Vector::new(0.0, 1.0)];

/// A scan's words that are not sure are read again, narrower each time, since a title block's may be lettered twice as wide.
/// The reading that is surest of the most characters stands.
fn surest_words(first: Vec<(String, f64)>, read: impl Fn(f64) -> Vec<(String, f64)>) -> Vec<(String, f64)> {
    const WIDTHS: [f64; 2] = [0.74, 0.54];
    /// The confidence in each character that needs no second look, and the log odds that one more character is worth.
    const SURE: f64 = 0.975;
    const A_CHARACTER: f64 = 0.25;
    let count = |found: &[(String, f64)]| found.first().map_or(0.0, |own| own.0.chars().count() as f64);
    let surety = |found: &[(String, f64)]| found.first().map_or(0.0, |own| own.1).ln();
    let merit = |found: &[(String, f64)]| surety(found) + A_CHARACTER * count(found);
    let mut best = first;
    for width in WIDTHS {
        match (surety(&best) < SURE.ln() * count(&best)).then(|| read(width)) {
            Some(narrowed) if merit(&narrowed) > merit(&best) => best = narrowed,
            _ => break,
        }
    }
    best
}

/// A value that is not sure is read again, narrowed. A hand letters wide, and a wide figure may be counted twice.
/// Condensed type is widened instead.
fn readings(text_box: &TextBox, way: Vector) -> Vec<Reading> {
    const SURE: f64 = 0.9;
    const LONGEST_VALUE: usize = 14;
    const NARROWED: f64 = 0.72;
    const WIDENED: f64 = 1.4;
    /// Its heights from one character to the next.
    const CONDENSED: f64 = 0.45;
    let Lettering::Picture { picture, is_scanned, .. } = &text_box.lettering else { return Vec::new() };
    let level = crop::levelled(picture, way);
    let size = Vector::new(level.width().into(), level.height().into());
    let read = |width: f64| {
        crop::framed(&level, width)
            .map(|crop| reader::BOXES.scores(&crop))
            .map(|(scores, symbols)| spelling::weighed(beam::search(&scores, symbols)))
            .unwrap_or_default()
    };
    let mut found = read(1.0);
    if found.first().is_some_and(|(text, confidence)| {
        *confidence < SURE && text.chars().count() < LONGEST_VALUE && text.contains(|c: char| c.is_ascii_digit())
    }) {
        let count = found[0].0.chars().count() as f64;
        let is_condensed = count > 2.0 && size.x < CONDENSED * count * size.y && !found[0].0.contains('/');
        found = beam::mean(found, read(if is_condensed { WIDENED } else { NARROWED }));
    } else if size.x > CLEARLY_OBLONG * size.y && *is_scanned {
        found = surest_words(found, read);
    }
    spaces::weigh(&mut found, &level);
    let reading = |(text, confidence): (String, f64)| Reading { text, confidence, way, size };
    found.into_iter().filter(|(text, _)| !text.is_empty()).map(reading).collect()
}

/// Reads a box that is known to be level.
pub fn read_level(text_box: &TextBox) -> Vec<Reading> {
    readings(text_box, Vector::x())
}

/// Reads a box from the bottom of the sheet and from its right, as ISO 129 places text, and along its slants.
/// Only a text that is illegible those ways is tried from the other side.
pub fn read_box(text_box: &TextBox) -> Vec<Reading> {
    /// The confidence from which a reading is looked no further for.
    const LEGIBLE: f64 = 0.5;
    /// Slanted text is rarer than square, and upside-down text rarer still: these shares as likely.
    const SLANTED: f64 = 0.9;
    const INVERTED: f64 = 0.45;
    /// Any figures look like a foreign script from the side, so such a reading counts for this share.
    const FOREIGN_SIDEWAYS: f64 = 0.2;
    /// A lone 1, of a stem and a flag, is up to so many times as tall as it is wide.
    const A_ONE: f64 = 7.0;
    const BEYOND_DOUBT: f64 = 0.95;
    let ways = match &text_box.lettering {
        Lettering::Typed { text, way, size } => {
            return vec![Reading { text: text.clone(), confidence: 1.0, way: *way, size: *size }];
        }
        Lettering::Picture { ways, .. } => ways,
    };
    let size = text_box.bounds.size();
    let is_slanted = |way: &Vector| way.x * way.y != 0.0;
    let tallest = if text_box.isolated && (1..=2).contains(&text_box.strokes.len()) { A_ONE } else { CLEARLY_OBLONG };
    let is_possible = |way: &&Vector| {
        let along = way.iamax();
        is_slanted(way) || size[1 - along] < tallest * size[along] || size[along] < 8.0
    };
    let ways: Vec<(Vector, f64)> =
        ways.iter().filter(is_possible).map(|way| (*way, if is_slanted(way) { SLANTED } else { 1.0 })).collect();
    let weighed = |(way, prior): (Vector, f64)| {
        readings(text_box, way).into_iter().map(move |reading| {
            let script =
                if way.x < 0.5 && reading.text.chars().all(|own| own == FOREIGN) { FOREIGN_SIDEWAYS } else { 1.0 };
            Reading { confidence: prior * script * reading.confidence, ..reading }
        })
    };
    let mut found: Vec<Reading> = ways.iter().copied().flat_map(weighed).collect();
    let is_word = text_box.isolated && (size.y > size.x || ways.iter().any(|own| is_slanted(&own.0)));
    if is_word && found.iter().all(|reading| reading.confidence < LEGIBLE) {
        found.extend(ways.iter().filter(|(way, _)| way.y != 0.0).flat_map(|&(way, _)| weighed((-way, INVERTED))));
    }
    found.sort_by(|a, b| b.confidence.total_cmp(&a.confidence));
    // Figures that are sure one way round look like some one figure from the side.
    if let Some(way) =
        found.first().filter(|best| best.confidence > BEYOND_DOUBT && best.text.len() > 1).map(|best| best.way)
    {
        found.retain(|own| own.way.dot(&way) > 0.5 || own.confidence > LEGIBLE);
    }
    found
}

/// The boxes, some of them parted, and the text of each.
pub fn read(boxes: Vec<TextBox>, text_height: f64) -> (Vec<TextBox>, Vec<Text>) {
    let read = crate::cores::map(boxes, |text_box| splits::read(text_box, text_height)).into_iter().flatten();
    read.map(|(text_box, readings)| {
        (Text { bounds: text_box.bounds, readings, is_clear: text_box.isolated, is_corrected: false }, text_box)
    })
    .map(|(text, text_box)| (text_box, text))
    .unzip()
}

impl Text {
    /// The likeliest reading as a note, with its probability. Those that differ only in spaces and stops are one.
    pub fn as_words(&self) -> Option<(&Reading, f64)> {
        let signs = |reading: &Reading| reading.text.replace([' ', '.', ','], "");
        let pooled = |reading: &Reading| {
            self.readings
                .iter()
                .filter(|own| own.way == reading.way && signs(own) == signs(reading))
                .map(|own| own.confidence)
                .sum()
        };
        least(self.readings.iter().map(|own| (own, pooled(own))), |own: &(_, f64)| -own.1)
    }

    /// The other texts that the box may well hold, beside the one chosen.
    pub fn runners_up(&self, chosen: &str) -> Vec<String> {
        /// A reading less likely than this is noise.
        const WORTH_KEEPING: f64 = 0.01;
        const MOST: usize = 3;
        let others =
            self.readings.iter().filter(|reading| reading.text != chosen && reading.confidence > WORTH_KEEPING);
        others.take(MOST).map(|reading| reading.text.clone()).collect()
    }
}
