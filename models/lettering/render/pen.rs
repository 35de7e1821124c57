//! Pen-drawn forms: the ways that drafters write digits, and the signs that most fonts lack.

use crate::fonts::{Glyph, Stroke};
use std::collections::HashMap;
use std::rc::Rc;

/// Each form is strokes parted by `|`, in tenths of the digit height. `~` rounds a stroke's corners.
const FORMS: &[(char, f32, &str)] = &[
    ('0', 8.5, "~4,10 1,9 0.5,5 1,1 4,0 7,1 7.5,5 7,9 4,10"),
    ('1', 4.0, "2,10 2,0"),
    ('1', 3.5, "2,10 1.6,0"),
    ('1', 6.0, "0.5,7 4,10 4,0"),
    ('2', 9.0, "~1,7.5 2,10 7,10 7.5,6 2,4 0.5,0|0.5,0 8,0"),
    ('2', 9.5, "~2.5,6.5 1,8 3,10 7.5,10 7.5,6 2,3 0.5,0|~0.5,0 2.5,2 5.5,-0.6 8.5,1.2"),
    ('2', 9.0, "~1,8 3,10.4 7,10 7,6.5 0.5,0|0.5,0 8,0.3"),
    ('3', 8.5, "1,10 7,10 3,6|~3,6 7.5,6 7.8,0.5 3,-0.3 0.5,1.5"),
    ('3', 8.5, "~1,8.5 3,10.3 7.3,10 7,5.8 3,5.4|~3,5.4 7.6,5 7.6,0.3 2.5,-0.3 0.5,2"),
    ('4', 9.5, "2.5,10 0.5,3.5 8.5,3.5|6.2,7.5 6.2,0"),
    ('4', 10.5, "7,0 7,10 0,3 10,3"),
    ('4', 10.0, "6.5,0 6.5,10 0.3,2.5 9,2.5"),
    ('5', 8.5, "7.5,10 2,10 1.2,5.5|~1.2,5.5 4,7 7.8,5.5 7.5,0.3 2.5,-0.3 0.3,1.8"),
    ('5', 9.0, "9,10 2.5,9.6 1.8,6|~1.8,6 7,6.5 7.4,0.5 2,-0.4 0.3,2.5"),
    ('6', 8.5, "~6,10 2,8 0.3,3 1.5,0 6.5,0 7.8,4 5.5,6.4 2,6 0.8,3.5"),
    ('7', 8.5, "0.5,10 7.5,10 2.5,0|2.5,5 7.5,5"),
    ('7', 8.5, "0.5,8.5 0.8,10 7.8,10|~7.8,10 4,5.5 3,0"),
    ('8', 9.0, "~4.3,5.6 1.2,6.5 1.5,10 7,10 7.3,6.5 4.3,5.6 0.4,4.5 0.6,0 8,0 8.2,4.5 4.3,5.6"),
    ('8', 8.5, "~4,5.4 1,7 2,10.2 6.5,10.2 7.3,7.3 4,5.4 0.2,3 1.2,-0.2 6.5,-0.2 7.6,3 4,5.4"),
    ('9', 8.5, "~7.3,6.5 6,4 2,3.8 0.3,6.5 2,10 6.8,10 7.8,6 6,1.5 2,0"),
    ('9', 8.5, "~7,7 5,4.5 1,4.5 0.5,8.5 3.5,10.3 7,9.5|7.2,10 6.2,0"),
    ('"', 6.0, "2.2,12 1,8.5|5,12 3.8,8.5"),
    ('"', 7.0, "3,14 1,10|6,14 4,10"),
    ('"', 5.0, "1.4,13 1.2,9.8|3.8,13 3.6,9.8"),
    ('\'', 3.5, "2.4,12 1.2,8.5"),
    ('°', 6.0, "~3,10.5 1,10.3 1,6.8 5,6.8 5,10.3 3,10.5"),
    ('Ø', 11.0, "~5.5,9 1.7,8.6 1.7,1.4 9.3,1.4 9.3,8.6 5.5,9|2,-0.5 9,10.5"),
    ('Ø', 9.0, "~4.5,8 1.3,7.8 1.3,2.2 7.7,2.2 7.7,7.8 4.5,8|2.8,0 6.2,10"),
    ('Ø', 12.5, "~6,10 1.3,9.5 1.3,0.5 10.7,0.5 10.7,9.5 6,10|0.5,-0.5 11.5,10.5"),
    ('Ø', 9.5, "~4.7,8 1,7.8 1,2.2 8.4,2.2 8.4,7.8 4.7,8|4.7,-0.8 4.7,10.8"),
    ('±', 9.0, "1,6 8,6|4.5,2.7 4.5,9.3|1,0.3 8,0.3"),
    ('×', 8.0, "1.2,1.5 6.8,7|1.2,7 6.8,1.5"),
    ('□', 10.0, "1,1 8.5,1 8.5,8.5 1,8.5 1,1"),
    ('⌴', 14.0, "1,9 1,0 12.5,0 12.5,9"),
    ('⌵', 14.0, "1,8 7,0 13,8"),
    ('↧', 10.0, "1,10 9,10|5,10 5,0|2,4.5 5,0 8,4.5"),
];

/// Chaikin's corner cutting, keeping both ends.
fn rounded(stroke: &Stroke) -> Stroke {
    let mix = |a: [f32; 2], b: [f32; 2], t: f32| [0, 1].map(|k| a[k] + (b[k] - a[k]) * t);
    let cuts = stroke.windows(2).flat_map(|s| [mix(s[0], s[1], 0.25), mix(s[0], s[1], 0.75)]);
    stroke.first().copied().into_iter().chain(cuts).chain(stroke.last().copied()).collect()
}

fn stroke(text: &str) -> Stroke {
    let tenths = |number: &str| number.parse::<f32>().expect("forms hold numbers") / 10.0;
    let pairs = text.trim_start_matches('~').split(' ').filter_map(|pair| pair.split_once(','));
    let points: Stroke = pairs.map(|(x, y)| [tenths(x), tenths(y)]).collect();
    if text.starts_with('~') { rounded(&rounded(&points)) } else { points }
}

fn draw_forms() -> HashMap<char, Vec<Rc<Glyph>>> {
    let mut forms: HashMap<char, Vec<Rc<Glyph>>> = HashMap::new();
    for &(c, advance, text) in FORMS {
        let strokes: Vec<Stroke> = text.split('|').map(stroke).collect();
        forms.entry(c).or_default().push(Rc::new(Glyph::from_strokes(advance / 10.0, &strokes)));
    }
    forms
}

/// One of the pen's ways to write `c`, if it has any.
pub fn form(c: char, rng: &mut fastrand::Rng) -> Option<Rc<Glyph>> {
    thread_local!(static DRAWN: HashMap<char, Vec<Rc<Glyph>>> = draw_forms());
    DRAWN.with(|forms| forms.get(&c).map(|ways| crate::pick(rng, ways).clone()))
}
