//! TEXT, ATTRIB and MTEXT as plain lines of text.

use super::formatting;
use super::tables::Tables;
use super::tags::Record;
use crate::geometry::{Point, Vector, across, heading, unit};
use crate::input::Label;

/// Text heights: the usual width of a character, and the usual step from one line to the next.
const CHARACTER_WIDTH: f64 = 0.8;
const LINE_PITCH: f64 = 5.0 / 3.0;

/// Text of several lines, with its formatting.
pub struct Paragraph<'a> {
    pub text: &'a str,
    pub font: &'a str,
    pub anchor: Point,
    /// Where the anchor is: 1 to 9, by rows from the top left.
    pub corner: i64,
    pub height: f64,
    pub way: Vector,
}

/// The font of an entity's style: a file's name, or a typeface's.
fn font<'a>(entity: &Record, tables: &Tables<'a>) -> &'a str {
    let style = tables.text_styles.get(&entity.name(7));
    style.map_or("", |style| if style.text(3).is_empty() { style.text(1000) } else { style.text(3) })
}

/// A line placed so that `anchor` is at the given shares of its length and height.
pub fn label(text: &str, anchor: Point, shares: [f64; 2], height: f64, way: Vector) -> Option<Label> {
    let text = text.replace(|c: char| c.is_control() || "\u{FFFE}\u{FFFF}".contains(c), " ").trim().to_string();
    let size = Vector::new(CHARACTER_WIDTH * text.chars().count() as f64, 1.0) * height;
    let center = anchor + way * (0.5 - shares[0]) * size.x + across(way) * (0.5 - shares[1]) * size.y;
    (!text.is_empty() && height > 0.0).then_some(Label { text, center, size, way, measure: None })
}

pub fn single_line(entity: &Record, tables: &Tables) -> Option<Label> {
    let (along, up) = (entity.flags(72), entity.flags(if entity.kind == "TEXT" { 73 } else { 74 }));
    let aligned = entity.get(11).map_or(entity.point(10), |_| entity.point(11));
    let (anchor, shares) = match (along, up) {
        (0, 0) => (entity.point(10), [0.0, 0.0]),
        (3 | 5, _) => (nalgebra::center(&entity.point(10), &aligned), [0.5, 0.0]),
        (4, _) => (aligned, [0.5, 0.5]),
        _ => (aligned, [along as f64 / 2.0, (up - 1).max(0) as f64 / 2.0]),
    };
    label(
        &formatting::plain_line(entity.text(1), font(entity, tables)),
        anchor,
        shares,
        entity.number(40),
        heading(entity.number(50).to_radians()),
    )
}

pub fn lines(&Paragraph { text, font, anchor, corner, height, way }: &Paragraph) -> Vec<Label> {
    let (lines, corner) = (formatting::plain_lines(text, font), (corner - 1).clamp(0, 8));
    let (along, down) = ((corner % 3) as f64 / 2.0, (corner / 3) as f64 / 2.0);
    let top = anchor + across(way) * down * height * (1.0 + LINE_PITCH * (lines.len() as f64 - 1.0));
    let place = |(i, line): (usize, &String)| {
        label(line, top - across(way) * LINE_PITCH * height * i as f64, [along, 1.0], height, way)
    };
    lines.iter().enumerate().filter_map(place).collect()
}

pub fn paragraph(entity: &Record, tables: &Tables) -> Vec<Label> {
    lines(&Paragraph {
        text: &entity.all(3).chain(entity.all(1)).map(|value| value.text()).collect::<String>(),
        font: font(entity, tables),
        anchor: entity.point(10),
        corner: entity.flags(71),
        height: entity.number(40),
        way: entity.get(11).map_or_else(|| heading(entity.number(50).to_radians()), |_| unit(entity.point(11).coords)),
    })
}
