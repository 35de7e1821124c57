//! TEXT, ATTRIB and MTEXT as plain lines of text.

use super::tags::Record;
use crate::geometry::{Point, Vector, across, heading, unit};
use crate::input::Label;

/// Text heights: the usual width of a character, and the usual step from one line to the next.
const CHARACTER_WIDTH: f64 = 0.8;
const LINE_PITCH: f64 = 5.0 / 3.0;

/// Replaces `%%c`, `\U+00D8` and their like by the characters that they stand for.
fn decoded(text: &str) -> String {
    let mut plain = String::new();
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let unicode =
            rest.strip_prefix("\\U+").and_then(|hex| char::from_u32(u32::from_str_radix(hex.get(..4)?, 16).ok()?));
        let (sign, length) = match (
            unicode,
            rest.strip_prefix("%%").and_then(|code| code.chars().next()).map(|c| c.to_ascii_lowercase()),
        ) {
            (Some(sign), _) => (Some(sign), 7),
            (_, Some('c')) => (Some('Ø'), 3),
            (_, Some('d')) => (Some('°'), 3),
            (_, Some('p')) => (Some('±'), 3),
            (_, Some('%')) => (Some('%'), 3),
            (_, Some('u' | 'o')) => (None, 3),
            _ => (Some(first), first.len_utf8()),
        };
        plain.extend(
            sign.map(|sign| if "⌀∅ø".contains(sign) && !plain.ends_with(char::is_lowercase) { 'Ø' } else { sign }),
        );
        rest = &rest[length..];
    }
    plain
}

/// MTEXT without its formatting, as lines. A stack is written as the reader would read it.
pub fn unformatted(text: &str) -> Vec<String> {
    let (text, mut plain) = (decoded(text), String::new());
    let mut letters = text.chars();
    while let Some(letter) = letters.next() {
        match (letter, if letter == '\\' { letters.next() } else { None }) {
            (_, Some('P' | 'X' | 'N')) => plain.push('\n'),
            (_, Some('~')) => plain.push(' '),
            (_, Some(own @ ('\\' | '{' | '}'))) => plain.push(own),
            (_, Some('S')) => {
                plain.extend(plain.ends_with(|c: char| c.is_ascii_digit()).then_some(' '));
                plain.extend(
                    letters
                        .by_ref()
                        .take_while(|&c| c != ';')
                        .filter(|&c| c != ' ')
                        .map(|c| if "^#".contains(c) { '/' } else { c }),
                );
            }
            (_, Some('L' | 'l' | 'O' | 'o' | 'K' | 'k')) | ('{' | '}' | '\\', None) => {}
            (_, Some(_)) => drop(letters.find(|&c| c == ';')),
            (_, None) => plain.push(letter),
        }
    }
    plain.lines().map(String::from).collect()
}

/// A line placed so that `anchor` is at the given shares of its length and height.
pub fn label(text: &str, anchor: Point, shares: [f64; 2], height: f64, way: Vector) -> Option<Label> {
    let text = text.replace(|c: char| c.is_control() || "\u{FFFE}\u{FFFF}".contains(c), " ").trim().to_string();
    let size = Vector::new(CHARACTER_WIDTH * text.chars().count() as f64, 1.0) * height;
    let center = anchor + way * (0.5 - shares[0]) * size.x + across(way) * (0.5 - shares[1]) * size.y;
    (!text.is_empty() && height > 0.0).then_some(Label { text, center, size, way, measure: None })
}

pub fn single_line(entity: &Record) -> Option<Label> {
    let (along, up) = (entity.flags(72), entity.flags(if entity.kind == "TEXT" { 73 } else { 74 }));
    let aligned = entity.get(11).map_or(entity.point(10), |_| entity.point(11));
    let (anchor, shares) = match (along, up) {
        (0, 0) => (entity.point(10), [0.0, 0.0]),
        (3 | 5, _) => (nalgebra::center(&entity.point(10), &aligned), [0.5, 0.0]),
        (4, _) => (aligned, [0.5, 0.5]),
        _ => (aligned, [along as f64 / 2.0, (up - 1).max(0) as f64 / 2.0]),
    };
    label(&decoded(entity.text(1)), anchor, shares, entity.number(40), heading(entity.number(50).to_radians()))
}

pub fn paragraph(entity: &Record) -> Vec<Label> {
    let lines = unformatted(&entity.all(3).chain(entity.all(1)).map(|value| value.text()).collect::<String>());
    let way = entity.get(11).map_or_else(|| heading(entity.number(50).to_radians()), |_| unit(entity.point(11).coords));
    let (corner, height) = ((entity.flags(71) - 1).clamp(0, 8), entity.number(40));
    let (along, down) = ((corner % 3) as f64 / 2.0, (corner / 3) as f64 / 2.0);
    let top = entity.point(10) + across(way) * down * height * (1.0 + LINE_PITCH * (lines.len() as f64 - 1.0));
    let place = |(i, line): (usize, &String)| {
        label(line, top - across(way) * LINE_PITCH * height * i as f64, [along, 1.0], height, way)
    };
    lines.iter().enumerate().filter_map(place).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn formatting_goes_and_signs_stay() {
        assert_eq!(
            super::unformatted(r"\A1;{\fArial|b0;%%c1\S5#8;}\P\U+2300 8%%p0.1 45%%D"),
            ["Ø1 5/8", "Ø 8±0.1 45°"]
        );
    }
}
