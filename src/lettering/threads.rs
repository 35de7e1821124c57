//! Screw threads: metric to ISO 261, and unified to ASME B1.1.

use super::numbers::{Cursor, Number};

/// ISO 261's coarse pitches, each with the largest diameter that has it.
const COARSE_PITCHES: [(f64, f64); 23] = [
    (1.2, 0.25),
    (1.4, 0.3),
    (1.8, 0.35),
    (2.0, 0.4),
    (2.5, 0.45),
    (3.0, 0.5),
    (3.5, 0.6),
    (4.0, 0.7),
    (4.5, 0.75),
    (5.0, 0.8),
    (7.0, 1.0),
    (9.0, 1.25),
    (11.0, 1.5),
    (12.0, 1.75),
    (16.0, 2.0),
    (22.0, 2.5),
    (27.0, 3.0),
    (33.0, 3.5),
    (39.0, 4.0),
    (45.0, 4.5),
    (52.0, 5.0),
    (60.0, 5.5),
    (f64::MAX, 6.0),
];
/// The numbered unified sizes, each with its coarse and its fine threads to the inch.
const GAUGES: [(f64, [f64; 2]); 10] = [
    (0.0, [80.0, 80.0]),
    (1.0, [64.0, 72.0]),
    (2.0, [56.0, 64.0]),
    (3.0, [48.0, 56.0]),
    (4.0, [40.0, 48.0]),
    (5.0, [40.0, 44.0]),
    (6.0, [32.0, 40.0]),
    (8.0, [32.0, 36.0]),
    (10.0, [24.0, 32.0]),
    (12.0, [24.0, 28.0]),
];
const SERIES: &[&str] =
    &["UNJC", "UNJF", "UNRC", "UNRF", "UNEF", "UNC", "UNF", "UNS", "UNJ", "UNR", "UN", "NC", "NF", "BSW", "BSF"];

/// Lengths are in the sheet's unit.
pub struct Thread {
    pub nominal: Number,
    pub pitch: f64,
}

fn coarse_pitch(diameter: f64) -> f64 {
    COARSE_PITCHES.iter().find(|row| diameter <= row.0).map_or(0.0, |row| row.1)
}

/// Such as `M8` or `M8x1`. A larger number after the x is a length.
fn metric(cursor: &mut Cursor) -> Option<Thread> {
    cursor.0 = cursor.0.strip_prefix("MJ").or(cursor.0.strip_prefix('M'))?;
    let nominal = cursor.number()?;
    let is_pitch = |&pitch: &f64| pitch > 0.0 && pitch < nominal.value / 3.0;
    let pitch = cursor.attempt(|cursor| cursor.times().and_then(|()| cursor.value()).filter(is_pitch));
    Some(Thread { nominal, pitch: pitch.unwrap_or(coarse_pitch(nominal.value)) })
}

/// Such as `1/4-20 UNC`, `#4-40`, `.250-20` or `2-4.5 UNC`.
fn unified(cursor: &mut Cursor) -> Option<Thread> {
    /// Threads in a diameter's length: no standard series is coarser.
    const FEWEST_THREADS: f64 = 3.5;
    let (is_numbered, size) = (cursor.word(&["#", "No.", "No"]).is_some(), cursor.number()?);
    let threads = cursor.word(&["-"]).and_then(|()| cursor.size())?;
    let has_series = cursor.word(SERIES).is_some();
    let is_listed = GAUGES.iter().any(|(gauge, series)| *gauge == size.value && series.contains(&threads));
    let is_gauge = is_numbered || is_listed && !size.in_inches && size.rounding == 0.0;
    let value = if is_gauge { 0.06 + 0.013 * size.value } else { size.value };
    // Without its series, it must not pass for a range or a part's number.
    let is_thread = has_series || (is_gauge || size.in_inches) && value * threads > FEWEST_THREADS && threads <= 80.0;
    is_thread.then_some(Thread {
        nominal: Number { value, rounding: 0.0, in_inches: true, has_comma: false },
        pitch: 1.0 / threads,
    })
}

pub fn thread(cursor: &mut Cursor) -> Option<Thread> {
    cursor.attempt(unified).or_else(|| cursor.attempt(metric))
}

/// A tolerance class: ISO 965's `6H`, `5g6g` or `6H/6g`, or a unified `2B`.
pub fn class(cursor: &mut Cursor) -> Option<String> {
    let start = cursor.0.trim_start_matches(['-', ' ']);
    let mut rest = start;
    while let [b'1'..=b'9', letter, ..] = rest.trim_start_matches('/').as_bytes()
        && b"EFGHefghAB".contains(letter)
    {
        rest = &rest.trim_start_matches('/')[2..];
    }
    cursor.0 = rest;
    Some(start[..start.len() - rest.len()].to_string()).filter(|class| !class.is_empty())
}

/// The hand makes no difference to a plain hole.
pub fn hand(cursor: &mut Cursor) -> Option<()> {
    cursor.word(&["-", ","]);
    cursor.word(&["LH", "L.H.", "RH", "R.H.", "LEFT HAND", "LEFT-HAND", "LINKS"])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn threads_have_their_standard_diameters_and_pitches() {
        let read = |text: &str| {
            thread(&mut Cursor(text)).map(|own| [own.nominal.value, own.pitch].map(|size| (size * 1e4).round() / 1e4))
        };
        for (text, wanted) in [
            ("M1.2", [1.2, 0.25]),
            ("M1.4", [1.4, 0.3]),
            ("M2.2", [2.2, 0.45]),
            ("M3.5", [3.5, 0.6]),
            ("M4.5", [4.5, 0.75]),
            ("M48", [48.0, 5.0]),
            ("M56", [56.0, 5.5]),
            ("M64", [64.0, 6.0]),
            ("M8x1", [8.0, 1.0]),
            ("M8x20", [8.0, 1.25]),
            ("1-32 UN", [1.0, 0.0313]),
            ("1-64 UNC", [0.073, 0.0156]),
            ("#10-56 UNS", [0.19, 0.0179]),
            ("0-80", [0.06, 0.0125]),
            ("2-4.5 UNC", [2.0, 0.2222]),
            ("2-4 1/2 UNC", [2.0, 0.2222]),
            ("1/2-13", [0.5, 0.0769]),
            ("1 1/4-7", [1.25, 0.1429]),
        ] {
            assert_eq!(read(text), Some(wanted), "{text}");
        }
        assert_eq!(["2-6", "10-12", ".250-.252"].map(read), [None; 3]);
    }
}
