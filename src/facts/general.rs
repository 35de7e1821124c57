//! The tolerance of the dimensions that have none of their own: a class of ISO 2768-1, or the sheet's own notes.

use crate::lettering::Cursor;
use serde::Serialize;

/// Each row is the largest size in millimetres, and its tolerance in the classes f, m, c and v. Zero is none.
type Table = &'static [(f64, [f64; 4])];
const LENGTHS: Table = &[
    (3.0, [0.05, 0.1, 0.2, 0.0]),
    (6.0, [0.05, 0.1, 0.3, 0.5]),
    (30.0, [0.1, 0.2, 0.5, 1.0]),
    (120.0, [0.15, 0.3, 0.8, 1.5]),
    (400.0, [0.2, 0.5, 1.2, 2.5]),
    (1000.0, [0.3, 0.8, 2.0, 4.0]),
    (2000.0, [0.5, 1.2, 3.0, 6.0]),
    (4000.0, [0.0, 2.0, 4.0, 8.0]),
];
const EDGES: Table = &[(3.0, [0.2, 0.2, 0.4, 0.4]), (6.0, [0.5, 0.5, 1.0, 1.0]), (f64::MAX, [1.0, 1.0, 2.0, 2.0])];
/// In minutes, by the length of the shorter arm.
const ANGLES: Table = &[
    (10.0, [60.0, 60.0, 90.0, 180.0]),
    (50.0, [30.0, 30.0, 60.0, 120.0]),
    (120.0, [20.0, 20.0, 30.0, 60.0]),
    (400.0, [10.0, 10.0, 15.0, 30.0]),
    (f64::MAX, [5.0, 5.0, 10.0, 20.0]),
];
/// Millimetres. The standard leaves smaller sizes to be toleranced one by one.
const SMALLEST: f64 = 0.5;
const CLASSES: &str = "fmcv";

/// What a size is, for its tolerance. Lengths are in millimetres.
#[derive(Clone, Copy)]
pub enum Subject {
    Length(f64),
    /// A radius or a chamfer.
    Edge(f64),
    /// With the length of its shorter arm, if that is known.
    Angle(Option<f64>),
}

/// Tolerances are in the sheet's unit, or in degrees.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct General {
    /// Of ISO 2768-1.
    pub class: Option<char>,
    /// For values with no decimals, with one, and so on.
    by_decimals: [Option<f64>; 5],
    fractions: Option<f64>,
    lengths: Option<f64>,
    angles: Option<f64>,
}

/// GB/T 1804 and JIS B 0405 have the same classes.
fn class(line: &str) -> Option<char> {
    let packed = line.to_lowercase().replace(' ', "");
    let rest = ["2768", "t1804", "b0405"].iter().find_map(|name| Some(packed.split_once(name)?.1))?;
    let rest = rest.trim_start_matches(|c: char| !c.is_alphabetic()).trim_start_matches("class");
    let is_whole = rest.chars().take_while(|c| c.is_alphabetic()).count() <= 2;
    let is_a_word = ["fine", "medium", "coarse", "mittel", "fein"].iter().any(|word| rest.starts_with(word));
    rest.chars()
        .next()
        .filter(|&own| CLASSES.contains(own) && (is_whole || is_a_word || rest[1..].starts_with(['h', 'k', 'l'])))
}

/// The number of decimals that a label stands for, such as `X.XX`, `.000` or `TWO PLACE`.
fn decimals(label: &str) -> Option<usize> {
    const COUNTS: [&str; 5] = ["ZERO", "ONE", "TWO", "THREE", "FOUR"];
    let is_a_blank = |c: char| "X0#".contains(c);
    let words: Vec<&str> = label.split([' ', ':', '=', '-']).filter(|word| !word.is_empty()).collect();
    let spelled = words
        .windows(2)
        .filter(|pair| pair[1].starts_with("PL"))
        .find_map(|pair| COUNTS.iter().position(|&count| count == pair[0]).or(pair[0].parse().ok()));
    let pattern = words
        .last()
        .filter(|word| word.chars().any(is_a_blank) && word.chars().all(|c| is_a_blank(c) || ".,".contains(c)));
    spelled.or(pattern.map(|word| word.split_once(['.', ',']).map_or(0, |own| own.1.len())))
}

impl General {
    /// `lines` are the sheet's lettering that is no dimension's, row by row.
    pub fn read<'a>(lines: impl Iterator<Item = &'a str>) -> Self {
        let mut own = Self::default();
        for line in lines {
            own.class = own.class.or(class(line));
            let line = line.to_uppercase().replace("+/-", "±").replace('×', "X");
            let mut rest = line.as_str();
            while let Some((label, after)) = rest.split_once('±') {
                let mut cursor = Cursor(after);
                let (size, is_an_angle) = (cursor.value(), cursor.word(&["°", "DEG"]).is_some());
                let minutes = cursor.attempt(|own| own.value().filter(|_| own.word(&["'"]).is_some())).unwrap_or(0.0);
                let has = |words: &[&str]| words.iter().any(|word| label.contains(word));
                let slot = match decimals(label) {
                    _ if is_an_angle || has(&["ANG", "WINKEL"]) => Some(&mut own.angles),
                    Some(count) => own.by_decimals.get_mut(count),
                    None if has(&["FRAC"]) => Some(&mut own.fractions),
                    None => has(&["LINEAR", "TOL", "UNLESS"]).then_some(&mut own.lengths),
                };
                let share = if cursor.word(&["'"]).is_some() { 1.0 / 60.0 } else { 1.0 };
                slot.into_iter().for_each(|slot| {
                    *slot = slot.or(size.map(|size| share * size + minutes / 60.0).filter(|&own| own > 0.0))
                });
                rest = cursor.0;
            }
        }
        own
    }

    /// Half the width of a size's tolerance. `decimals` is `None` for a fraction, and `unit` is in millimetres.
    pub fn of(&self, subject: Subject, decimals: Option<usize>, unit: f64) -> Option<f64> {
        let by_class = |table: Table, size: f64| {
            let column = CLASSES.find(self.class?).filter(|_| size >= SMALLEST)?;
            Some(table.iter().find(|row| size <= row.0)?.1[column]).filter(|&own| own > 0.0)
        };
        let noted =
            decimals.map_or(self.fractions, |count| self.by_decimals.get(count).copied().flatten()).or(self.lengths);
        match subject {
            Subject::Length(size) => noted.or(by_class(LENGTHS, size).map(|own| own / unit)),
            Subject::Edge(size) => noted.or(by_class(EDGES, size).map(|own| own / unit)),
            Subject::Angle(arm) => self.angles.or_else(|| Some(by_class(ANGLES, arm?)? / 60.0)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_class_gives_a_tolerance_by_size() {
        let general = General::read(["General tolerances DIN ISO 2768-1 mK"].into_iter());
        let sizes = [
            Subject::Length(30.0),
            Subject::Length(31.0),
            Subject::Edge(5.0),
            Subject::Angle(Some(20.0)),
            Subject::Length(0.3),
        ];
        assert_eq!(sizes.map(|own| general.of(own, Some(0), 1.0)), [Some(0.2), Some(0.3), Some(0.5), Some(0.5), None]);
        assert_eq!(["ISO 2768 - f", "GB/T 1804-c", "ISO 2768 for all"].map(class), [Some('f'), Some('c'), None]);
    }

    #[test]
    fn a_note_gives_a_tolerance_by_decimals() {
        let lines = ["X.X ±.1 .XX = ± .01", "THREE PLACE DECIMAL +/- .005", "FRACTIONAL ±1/64", "ANGULAR: ±0°30'"];
        let general = General::read(lines.into_iter());
        let found =
            [Some(0), Some(1), Some(2), Some(3), None].map(|decimals| general.of(Subject::Length(9.0), decimals, 25.4));
        assert_eq!(found, [None, Some(0.1), Some(0.01), Some(0.005), Some(1.0 / 64.0)]);
        assert_eq!(general.of(Subject::Angle(None), None, 25.4), Some(0.5));
    }
}
