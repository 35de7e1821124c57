//! Reads text boxes, keeping runner-up readings for the drawn lengths to choose among.

mod beam;
mod callout;
mod crop;
mod reader;

pub use callout::{Callout, Sign};

use crate::geometry::{Bounds, least};
use crate::vectorize::{Lettering, TextBox};

/// A box this many times longer than it is deep can only be read along its length.
const CLEARLY_OBLONG: f64 = 3.0;

#[derive(Clone, Debug)]
pub struct Reading {
    pub text: String,
    /// The reader's probability for exactly this text.
    pub confidence: f64,
    /// Whether the text runs up the sheet.
    pub vertical: bool,
}

#[derive(Clone, Debug)]
pub struct Text {
    pub bounds: Bounds,
    /// Likeliest first; empty when the box holds no text.
    pub readings: Vec<Reading>,
}

fn readings(text_box: &TextBox, quarters: u8) -> Vec<Reading> {
    let Lettering::Picture(picture) = &text_box.lettering else { return Vec::new() };
    let found = crop::framed(picture, quarters).map(|crop| reader::read(&crop)).unwrap_or_default();
    let reading = |(text, confidence): (String, f64)| Reading { text, confidence, vertical: quarters % 2 == 1 };
    found.into_iter().filter(|(text, _)| !text.is_empty()).map(reading).collect()
}

/// Reads each box from the bottom of the sheet and from its right, as ISO 129 places text.
pub fn read(boxes: &[TextBox]) -> Vec<Text> {
    let text = |text_box: &TextBox| {
        if let Lettering::Typed { text, vertical } = &text_box.lettering {
            return Text {
                bounds: text_box.bounds,
                readings: vec![Reading { text: text.clone(), confidence: 1.0, vertical: *vertical }],
            };
        }
        let size = text_box.bounds.size();
        let ways = [
            (0, size.y < CLEARLY_OBLONG * size.x || size.x < 8.0),
            (1, size.x < CLEARLY_OBLONG * size.y || size.y < 8.0),
        ];
        let mut readings: Vec<Reading> =
            ways.into_iter().filter(|way| way.1).flat_map(|(quarters, _)| readings(text_box, quarters)).collect();
        readings.sort_by(|a, b| b.confidence.total_cmp(&a.confidence));
        Text { bounds: text_box.bounds, readings }
    };
    boxes.iter().map(text).collect()
}

/// The clockwise quarter turns that stand the sheet upright, by which way its longest texts read.
pub fn quarter_turns(boxes: &[TextBox]) -> u8 {
    /// Notes and titles are the longest texts and are always upright; dimensions may not be.
    const VOTERS: usize = 6;
    /// Confident characters by which another way up must beat the way that the sheet came.
    const MARGIN: f64 = 6.0;
    let slenderness = |text: &TextBox| (text.bounds.size().max() + 1.0) / (text.bounds.size().min() + 1.0);
    let mut longest: Vec<&TextBox> = boxes.iter().filter(|text| text.isolated && text.strokes.len() >= 6).collect();
    longest.sort_by(|a, b| slenderness(b).total_cmp(&slenderness(a)));
    let mut votes = [MARGIN, 0.0, 0.0, 0.0];
    for text in longest.into_iter().take(VOTERS) {
        let first = u8::from(text.bounds.size().y > text.bounds.size().x);
        for quarters in [first, first + 2] {
            let legible = readings(text, quarters).into_iter().map(|r| r.confidence * r.text.chars().count() as f64);
            votes[usize::from(quarters)] += legible.sum::<f64>();
        }
    }
    least(0..4, |&quarters| -votes[usize::from(quarters)]).unwrap_or(0)
}
