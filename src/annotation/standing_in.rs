//! Texts that stand where a value belongs, while the value is written elsewhere: a letter that a table or a note
//! gives sizes for, and a value that was struck out for the one beside it.

use crate::geometry::{Bounds, Shape, Vector, least};
use crate::lettering::{Callout, Reading, Text};
use crate::raster::Ink;

/// The confidence from which a reading is taken to be a letter or a value.
const LIKELY: f64 = 0.2;

fn likeliest(text: &Text) -> Option<&Reading> {
    text.readings.first().filter(|best| best.confidence > LIKELY)
}

fn is_a_number(text: &str) -> bool {
    text.replace(',', ".").parse::<f64>().is_ok_and(|value| value > 0.0 && value.is_finite())
}

/// A text that is one letter, in three parts: any diameter sign, the letter, and any tolerance.
fn lettered(text: &str) -> Option<(&str, char, &str)> {
    let rest = text.trim_start_matches(['Ø', ' ']);
    let letter = rest.chars().next().filter(char::is_ascii_alphabetic)?;
    let tail = rest[1..].trim_start();
    (tail.is_empty() || tail.starts_with(['±', '+', 'Ø'])).then(|| (&text[..text.len() - rest.len()], letter, tail))
}

/// The numbers that stand one under the other beneath a table's heading.
fn column<'a>(heading: &Text, texts: &'a [Text], text_height: f64) -> Vec<&'a str> {
    /// Text heights: from one row to the next but one, since a row may be illegible; and aside from the heading.
    const NEXT_ROW: f64 = 3.5;
    const ASIDE: f64 = 1.2;
    let (mut found, mut above) = (Vec::new(), heading.bounds);
    let number = |text: &'a Text| Some((text.bounds, likeliest(text).filter(|own| is_a_number(&own.text))?));
    loop {
        let is_next = |own: &(Bounds, &Reading)| {
            own.0.low.y > above.high.y
                && own.0.gap(&above) < NEXT_ROW * text_height
                && (own.0.center() - heading.bounds.center()).x.abs() < ASIDE * text_height
        };
        let Some(next) = least(texts.iter().filter_map(number).filter(is_next), |own| own.0.low.y) else {
            return found;
        };
        above = next.0;
        found.push(next.1.text.as_str());
    }
}

/// The sizes that a text gives for a letter, as `L = 40` or as the heading of a column.
fn sizes_for<'a>(letter: char, text: &'a Text, texts: &'a [Text], text_height: f64) -> Vec<&'a str> {
    /// One number under a letter is a datum's or a zone's neighbour.
    const FEWEST_ROWS: usize = 2;
    let Some(rest) = likeliest(text).and_then(|best| best.text.strip_prefix(letter)) else { return Vec::new() };
    match rest.trim().strip_prefix('=').map(str::trim) {
        Some(size) if is_a_number(size) => vec![size],
        None if rest.is_empty() => {
            Some(column(text, texts, text_height)).filter(|own| own.len() >= FEWEST_ROWS).unwrap_or_default()
        }
        _ => Vec::new(),
    }
}

/// Lets each letter among `values` read as its sizes, the first likeliest, for the drawn length to choose among.
/// Gives the numbers of those texts. `texts` are all the sheet's, with those of its tables.
pub fn fill_in_letters(values: &mut [Text], texts: &[Text], text_height: f64) -> Vec<usize> {
    /// The confidence in the first row, and the share of that which is left for each next one.
    const FIRST: f64 = 0.6;
    const NEXT: f64 = 0.8;
    let sized = |i: usize, value: &Text| {
        let best = likeliest(value)?;
        let (sign, letter, tail) = lettered(&best.text)?;
        let others = texts.iter().enumerate().filter(|own| own.0 != i);
        let sizes = others.map(|own| sizes_for(letter, own.1, texts, text_height)).find(|own| !own.is_empty())?;
        let reading = |(row, size): (i32, &str)| Reading {
            text: format!("{sign}{size}{tail}"),
            confidence: FIRST * NEXT.powi(row),
            ..best.clone()
        };
        Some((0..).zip(sizes).map(reading).collect::<Vec<_>>())
    };
    let mut filled = Vec::new();
    for (i, value) in values.iter_mut().enumerate().filter(|own| !own.1.is_corrected) {
        if let Some(readings) = sized(i, value) {
            value.readings = readings;
            filled.push(i);
        }
    }
    filled
}

/// Whether a straight stroke runs through a text from end to end, and no further.
fn is_struck(text: &Bounds, ink: &Ink, text_height: f64) -> bool {
    /// Text heights from the middle at which it may start and end, and past the text at which it must have stopped.
    const LEVELS: [f64; 9] = [-0.32, -0.24, -0.16, -0.08, 0.0, 0.08, 0.16, 0.24, 0.32];
    const OVERRUN: f64 = 1.2;
    /// Text heights. One figure may be a straight stroke itself.
    const SHORTEST: f64 = 1.8;
    let along = text.size().imax();
    let end = |side: f64, level: f64| {
        let out = side * (text.size()[along] / 2.0 - ink.pen);
        text.center() + Vector::ith(along, out) + Vector::ith(1 - along, level * text_height)
    };
    let strikes = |stroke: Shape| {
        let beyond = [-OVERRUN * text_height, stroke.length() + OVERRUN * text_height];
        stroke.points(1.0).all(|p| ink.is_inked(p)) && !beyond.into_iter().any(|s| ink.is_inked(stroke.at(s)))
    };
    text.size()[along] > SHORTEST * text_height
        && LEVELS
            .into_iter()
            .any(|from| LEVELS.into_iter().any(|to| strikes(Shape::Bar(end(-1.0, from), end(1.0, to)))))
}

/// Takes each struck-out text from `values`, and lets the value that is written beside it reach to its place.
/// Gives the places of those texts.
pub fn replace_the_struck(values: &mut [Text], ink: &Ink, text_height: f64) -> Vec<Bounds> {
    /// Text heights between the two.
    const BESIDE: f64 = 1.3;
    let is_open = |text: &Text| !text.is_corrected && !text.readings.is_empty();
    let struck: Vec<usize> =
        (0..values.len()).filter(|&i| is_open(&values[i]) && is_struck(&values[i].bounds, ink, text_height)).collect();
    let is_a_value = |text: &Text| likeliest(text).is_some_and(|best| Callout::parse(&best.text).is_some());
    let mut places = Vec::new();
    for &old in &struck {
        let place = values[old].bounds;
        let apart = |i: usize| values[i].bounds.gap(&place);
        let near = (0..values.len()).filter(|&i| apart(i) < BESIDE * text_height && is_a_value(&values[i]));
        if let Some(new) = least(near.filter(|i| !struck.contains(i)), |&i| apart(i)) {
            values[new].bounds = Bounds::around([values[new].bounds, place]);
            values[old].readings.clear();
            places.push(place);
        }
    }
    places
}
