//! Parts a box in which two texts stood close enough to be taken for one.

use super::{Callout, Reading, read_box};
use crate::vectorize::TextBox;

/// The confidence from which a reading is believed.
const LEGIBLE: f64 = 0.5;
/// That under which a character or two are noise.
const NOTHING: f64 = 0.2;
/// Text heights. Only a stacked fraction or stacked deviations are taller than this in one line.
const TALLEST_LINE: f64 = 1.9;

type Read = (TextBox, Vec<Reading>);

fn with_readings(text_box: TextBox) -> Read {
    let readings = read_box(&text_box);
    (text_box, readings)
}

fn is_one_line(reading: &Reading, text_height: f64) -> bool {
    reading.size.y < TALLEST_LINE * text_height || reading.text.contains('/')
}

fn is_callout((_, readings): &Read, text_height: f64) -> bool {
    readings.first().is_some_and(|best| {
        best.confidence > LEGIBLE
            && is_one_line(best, text_height)
            && Callout::parse(&best.text).is_some_and(|callout| callout.remark.is_empty())
    })
}

fn is_legible((_, readings): &Read) -> bool {
    /// A long line is seldom sure as a whole, so it is judged by the character.
    const BY_THE_CHARACTER: f64 = 0.85;
    readings.first().is_some_and(|best| best.confidence.powf(1.0 / best.text.chars().count() as f64) > BY_THE_CHARACTER)
}

/// Two diameters that stand end to end, with no more space than their own figures have.
fn at_a_second_sign((text_box, readings): &Read, text_height: f64) -> Option<Vec<Read>> {
    let best = readings.first().filter(|best| best.text.starts_with('Ø'))?;
    let signs: Vec<char> = best.text.chars().collect();
    let before = signs.windows(2).position(|pair| pair[0].is_ascii_digit() && pair[1] == 'Ø')? + 1;
    let halves = text_box.parted_near(before as f64 / signs.len() as f64, best.way)?;
    let parts: Vec<Read> = halves.into_iter().map(with_readings).collect();
    parts.iter().all(|part| is_callout(part, text_height) && part.1[0].text.starts_with('Ø')).then_some(parts)
}

/// The box with its readings, or its parts with theirs.
pub fn read(text_box: TextBox, text_height: f64) -> Vec<Read> {
    if text_box.is_holes() { vec![(text_box, Vec::new())] } else { parted(text_box, text_height, 0) }
}

fn parted(text_box: TextBox, text_height: f64, depth: usize) -> Vec<Read> {
    /// Below this depth only the widest band is tried, or the tries would double with each halving.
    const BOTH_WAYS: usize = 2;
    let whole = with_readings(text_box);
    if let Some(parts) = at_a_second_sign(&whole, text_height) {
        return parts;
    }
    let best = whole.1.first();
    let is_stacked = whole.0.bounds.size().min() > TALLEST_LINE * text_height
        || best.is_some_and(|best| !is_one_line(best, text_height));
    let is_numbers = best.is_none_or(|best| {
        2 * best.text.chars().filter(|c| c.is_alphabetic() && *c != 'Ø').count() < best.text.chars().count()
    });
    // Values that stand one over the other make a box that looks like one upright text, and reads as nothing.
    let is_nothing = best.is_none_or(|best| best.confidence < NOTHING && best.text.chars().count() < 3);
    let is_stacked = is_stacked || is_nothing;
    if is_callout(&whole, text_height) || !is_numbers && (!is_stacked || is_legible(&whole)) {
        return vec![whole];
    }
    let may_be_words = is_stacked && !is_legible(&whole);
    let are_better = |parts: &[Read]| {
        parts.iter().all(|part| is_callout(part, text_height) && (is_stacked || part.1[0].text != "1"))
            || may_be_words && parts.iter().all(is_legible)
    };
    for halves in whole.0.halves(text_height).into_iter().take(if depth < BOTH_WAYS { 2 } else { 1 }) {
        // Reading is slow, so the second half waits for the first to be worth it.
        let parts = halves.into_iter().try_fold(Vec::new(), |mut parts, half| {
            parts.extend(parted(half, text_height, depth + 1));
            are_better(&parts).then_some(parts)
        });
        if let Some(parts) = parts {
            return parts;
        }
    }
    vec![whole]
}
