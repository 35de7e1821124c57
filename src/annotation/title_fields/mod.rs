//! The title block's entries, found by their labels and the cells that they stand in.

mod labels;

use super::{Note, Role};
use crate::geometry::{Bounds, Point, Shape, least, median};
use crate::lettering::{FOREIGN, scale_in};
use labels::{MATERIAL, NUMBER, REVISION, SCALE, TITLE};
use serde::Serialize;

/// The label's own heights within which its value stands, when not on the same line.
const FURTHEST_VALUE: f64 = 5.0;
/// The label's own heights within which the title stands, when it has no label.
const FURTHEST_TITLE: f64 = 25.0;

/// The share of the lettering's height that a title block's labels span, at the most.
const TALLEST_BLOCK: f64 = 0.35;

/// No scale is nearer to full size than 4:5, so 10:11 is a misreading.
const NEAREST_SCALE: f64 = 1.2;
/// In a drawing's number that has no label.
pub const FEWEST_FIGURES: usize = 4;

#[derive(Clone, Debug, Default, Serialize)]
pub struct Fields {
    pub number: Option<String>,
    pub title: Option<String>,
    pub material: Option<String>,
    pub revision: Option<String>,
    /// Drawn size over true size, as stated.
    pub scale: Option<f64>,
}

/// A line of text, with the ruled cell that it stands in.
struct Line<'a> {
    note: &'a Note,
    cell: Option<Bounds>,
    is_labelled: bool,
    /// Whether it stands in the frame or among its labels, though the rules round it may be worn away.
    is_in_the_block: bool,
}

fn cell(note: &Note, rules: &[Bounds]) -> Option<Bounds> {
    /// The text's heights. A taller space is the drawing's own.
    const TALLEST: f64 = 14.0;
    let middle = note.bounds.center();
    let side = |k: usize, way: f64| {
        let abreast = rules
            .iter()
            .filter(|rule| rule.size().imax() != k && (rule.low[1 - k]..rule.high[1 - k]).contains(&middle[1 - k]));
        least(abreast.map(|rule| rule.center()[k]).filter(|level| way * (level - middle[k]) > 0.0), |level| way * level)
    };
    let [low, high] = [-1.0, 1.0].map(|way| Some(Point::new(side(0, way)?, side(1, way)?)));
    Some(Bounds { low: low?, high: high? }).filter(|own| own.size().y < TALLEST * note.size.y)
}

impl Line<'_> {
    fn shares_a_cell(&self, other: &Self) -> bool {
        let holds = |one: &Self, other: &Self| one.cell.is_some_and(|cell| cell.contains(other.note.bounds.center()));
        holds(self, other) || holds(other, self)
    }

    /// Whether it is a label's, or is taken to be by its cell.
    fn is_spoken_for(&self, lines: &[Self]) -> bool {
        self.is_labelled || lines.iter().any(|own| own.is_labelled && self.shares_a_cell(own))
    }

    /// A label's value: the nearest text in its own cell, or else to its right or below it in no other label's.
    fn value<'a>(&self, lines: &'a [Self]) -> Option<&'a Self> {
        let label = self.note.bounds;
        let nearest = |all: &mut dyn Iterator<Item = &'a Self>| least(all, |own| label.gap(&own.note.bounds));
        let follows = |own: &&Self| {
            let (bounds, step) = (own.note.bounds, own.note.bounds.center() - label.center());
            let is_below = label.gap_along(&bounds, 0) < label.size().y && step.y > 0.0;
            let is_beside = label.gap_along(&bounds, 1) < 0.0 && step.x > 0.0;
            let apart = self.cell.zip(own.cell).map_or(label.gap(&bounds), |(one, other)| one.gap(&other));
            (is_below || is_beside) && apart < if own.cell.is_some() { 1.0 } else { FURTHEST_VALUE } * label.size().y
        };
        let within = || {
            lines
                .iter()
                .filter(|own| self.shares_a_cell(own) && !own.is_labelled && own.note.bounds.high.y > label.low.y)
        };
        nearest(&mut within().filter(|own| own.note.bounds.center().y < label.high.y))
            .or_else(|| nearest(&mut within()))
            .or_else(|| nearest(&mut lines.iter().filter(follows)).filter(|own| !own.is_spoken_for(lines)))
    }
}

fn entry(lines: &[Line], labels: &[&str]) -> Option<String> {
    let mut pairs =
        lines.iter().filter(|own| own.is_labelled).flat_map(|line| labels.iter().map(move |label| (label, line)));
    pairs.find_map(|(label, line)| match labels::after(&line.note.text, label)? {
        "" => line.value(lines).map(|own| own.note.text.clone()),
        rest => Some(rest.into()),
    })
}

/// A material is written with its grade and its stock size after it, often far enough apart to be texts of their own.
fn with_its_sequels(entry: String, lines: &[Line]) -> String {
    let Some(first) =
        lines.iter().filter(|own| own.note.text.ends_with(&entry)).min_by_key(|own| !own.is_spoken_for(lines))
    else {
        return entry;
    };
    let follows = |own: &&Line| {
        let step = own.note.bounds.center() - first.note.bounds.center();
        first.shares_a_cell(own) && !own.is_labelled && step.x > 0.0 && step.y.abs() < first.note.size.y / 2.0
    };
    let mut sequels: Vec<&Note> = lines.iter().filter(follows).map(|own| own.note).collect();
    sequels.sort_by(|a, b| a.bounds.low.x.total_cmp(&b.bounds.low.x));
    sequels.into_iter().fold(entry, |entry, note| entry + " " + &note.text)
}

/// A scale may be so widely spaced that its numbers are texts of their own, and its colon two specks.
fn spaced_scale(entry: String, lines: &[Line]) -> Option<f64> {
    let whole = with_its_sequels(entry, lines);
    let terms = whole.split([' ', ':']).map(|own| own.trim_matches('.'));
    scale_in(&terms.filter(|own| !own.is_empty()).collect::<Vec<_>>().join(":"))
}

/// A firm's or an archive's address on the web, such as a watermark gives.
fn is_an_address(note: &Note) -> bool {
    let is_a_domain = |end: &str| (2..=3).contains(&end.len()) && end.bytes().all(|c| c.is_ascii_lowercase());
    note.has_any(&["WWW"])
        || !note.text.contains(' ') && note.text.rsplit_once('.').is_some_and(|own| is_a_domain(own.1))
}

/// With no label, the title is the tallest word among the other entries, or stands over the number.
fn unlabelled_title(lines: &[Line], number: Option<&Note>) -> Option<String> {
    let is_known =
        |own: &&Line| [NUMBER, MATERIAL, SCALE].iter().any(|labels| labels::starts_with(&own.note.text, labels));
    let labels: Vec<Bounds> =
        lines.iter().filter(|own| own.is_labelled).filter(is_known).map(|own| own.note.bounds).collect();
    let is_tall = |Note { bounds, .. }: &Note| {
        labels
            .iter()
            .any(|label| label.gap(bounds) < FURTHEST_TITLE * label.size().y && bounds.size().y > 1.15 * label.size().y)
    };
    let is_over_the_number = |own: &Line| {
        own.cell.zip(number).is_some_and(|(cell, Note { bounds, .. })| {
            cell.gap_along(bounds, 0) < 0.0 && (0.0..2.0 * bounds.size().y).contains(&(bounds.low.y - cell.high.y))
        })
    };
    // Where the form has a place for a title, a taller word is the firm's name.
    lines.iter().all(|own| own.cell.is_none() || !labels::starts_with(&own.note.text, TITLE)).then_some(())?;
    let is_ruled = lines.iter().any(|own| own.is_labelled && own.cell.is_some());
    let words = lines.iter().filter(|own| {
        own.note.text.chars().filter(|c| c.is_alphabetic()).count() >= 3
            && !is_an_address(own.note)
            && (!is_ruled || own.is_in_the_block)
            && number.is_none_or(|number| number.bounds != own.note.bounds)
            && (is_tall(own.note) || is_over_the_number(own))
            && !own.is_spoken_for(lines)
    });
    least(words, |own| -own.note.bounds.size().y).map(|own| own.note.text.clone())
}

/// Whether a place is in the corner of `all` the lettering that ISO 7200 keeps for the number.
pub fn is_in_the_corner(p: Point, all: &Bounds) -> bool {
    /// The shares of the lettering's width and height that the corner takes up.
    const CORNER: (f64, f64) = (0.5, 0.2);
    all.high.x - p.x < CORNER.0 * all.size().x && all.high.y - p.y < CORNER.1 * all.size().y
}

/// With no label, the number is in that corner: a tall row of figures, or a code in its own cell.
fn unlabelled_number<'a>(lines: &[Line<'a>], all: Bounds) -> Option<&'a Note> {
    let usual = median(lines.iter().map(|own| own.note.size.y))?;
    let is_number = |own: &&Line| {
        let Note { text, size, bounds, .. } = own.note;
        let groups: Vec<usize> =
            text.split(|c: char| !c.is_ascii_digit()).map(str::len).filter(|&own| own > 0).collect();
        let (figures, is_a_date) =
            (groups.iter().sum::<usize>(), matches!(groups[..], [1 | 2, 1 | 2, 2 | 4] | [4, 2, 2]));
        let is_a_row = figures >= FEWEST_FIGURES.max(text.chars().count() / 2) && size.y > 1.2 * usual;
        let is_a_code = figures + 1 >= FEWEST_FIGURES
            && text.starts_with(char::is_uppercase)
            && text.contains(['-', '_'])
            && !text.contains(' ');
        (is_a_row && !is_a_date || is_a_code && own.cell.is_some() && !own.is_spoken_for(lines))
            && !text.contains([':', '±', FOREIGN])
            && is_in_the_corner(bounds.center(), &all)
    };
    least(lines.iter().filter(is_number), |own| -own.note.size.y).map(|own| own.note)
}

/// The entry in a box: its lines in reading order, without any label.
pub fn within(cell: &Bounds, notes: &[Note]) -> String {
    let mut own: Vec<&Note> = notes.iter().filter(|note| cell.contains(note.bounds.center())).collect();
    own.sort_by(|a, b| a.bounds.center().y.total_cmp(&b.bounds.center().y));
    for line in own.chunk_by_mut(|a, b| b.bounds.center().y < a.bounds.high.y) {
        line.sort_by(|a, b| a.bounds.low.x.total_cmp(&b.bounds.low.x));
    }
    let entries = own.iter().map(|note| labels::without(&note.text)).filter(|text| !text.is_empty());
    entries.collect::<Vec<_>>().join(" ")
}

/// `rules` are the lines of the frame and its tables.
pub fn read<'a>(notes: &[Note], rules: impl Iterator<Item = &'a Shape>) -> Fields {
    let (all, rules): (_, Vec<Bounds>) =
        (Bounds::around(notes.iter().map(|note| note.bounds)), rules.map(Shape::bounds).collect());
    let level = notes.iter().filter(|note| matches!(note.role, Role::Plain | Role::Framed) && note.way.x > 0.99);
    let block = Bounds::around(level.clone().filter(|note| labels::is_known(&note.text)).map(|note| note.bounds));
    let line = |note| Line {
        note,
        cell: cell(note, &rules),
        is_labelled: labels::is_labelled(&note.text),
        is_in_the_block: note.role == Role::Framed
            || block.contains(note.bounds.center()) && block.size().y < TALLEST_BLOCK * all.size().y,
    };
    let mut lines: Vec<Line> = level.map(line).collect();
    // The title block is at the bottom right; a scale under a detail view is not the sheet's.
    lines.sort_by(|a, b| b.note.bounds.high.coords.sum().total_cmp(&a.note.bounds.high.coords.sum()));
    let [number, title, material, revision, scale] =
        [NUMBER, TITLE, MATERIAL, REVISION, SCALE].map(|labels| entry(&lines, labels));
    // Under a label in a script that we cannot read, a cell that holds only a ratio is still the scale.
    let framed = lines.iter().filter(|own| own.is_in_the_block && own.note.text.len() < 5).map(|own| own.note);
    let mut bare =
        framed.into_iter().filter(|note| note.text.chars().all(|c| c.is_ascii_digit() || " :.,".contains(c)));
    let scale = scale
        .and_then(|own| scale_in(&own).or_else(|| spaced_scale(own, &lines)))
        .or_else(|| bare.find_map(|note| scale_in(&note.text)));
    let scale = scale.filter(|&own| own == 1.0 || own.max(1.0 / own) > NEAREST_SCALE);
    let in_the_corner = unlabelled_number(&lines, all).filter(|_| number.is_none());
    Fields {
        number: number.or(in_the_corner.map(|note| note.text.replace(' ', ""))),
        title: title.or_else(|| unlabelled_title(&lines, in_the_corner)),
        material: material.map(|own| with_its_sequels(own, &lines)),
        revision,
        scale,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Vector;

    #[test]
    fn values_stand_after_beside_or_below_their_labels() {
        let note = |text: &str, x: f64, y: f64, height: f64| {
            let bounds = Bounds::of([Point::new(x, y), Point::new(x + 0.8 * height * text.len() as f64, y + height)]);
            Note {
                text: text.into(),
                runners_up: Vec::new(),
                confidence: 1.0,
                bounds,
                way: Vector::x(),
                size: bounds.size(),
                role: Role::Plain,
            }
        };
        let notes = [
            note("Material: Brass", 0., 0., 3.),
            note("DWG NO.", 0., 20., 2.),
            note("A-17", 1., 24., 4.),
            note("REV", 60., 20., 2.),
            note("C", 68., 20., 2.),
            note("SCALE 1:2", 90., 20., 3.),
            note("LEVER", 60., 0., 5.),
        ];
        let Fields { number, title, material, revision, scale } = read(&notes, [].iter());
        assert_eq!([number, title, material, revision].map(Option::unwrap), ["A-17", "LEVER", "Brass", "C"]);
        assert_eq!(scale, Some(0.5));
        let continental = [
            note("Werkstof Messing", 0., 0., 2.),
            note("Maßstah", 60., 0., 2.),
            note("5:1", 60., 4., 2.),
            note("Escala", 0., -90., 2.),
            note("12.3.1951", 70., 10., 5.),
            note("23.117-2", 75., 20., 4.),
        ];
        let Fields { number, material, scale, .. } = read(&continental, [].iter());
        assert_eq!((number.unwrap(), material.unwrap(), scale), ("23.117-2".into(), "Messing".into(), Some(5.0)));
        let foreign = [note("6061\u{fffd}", 70., 14., 5.), note("23.117-2", 75., 20., 4.)];
        assert_eq!(read(&[&continental[..4], &foreign].concat(), [].iter()).number.unwrap(), "23.117-2");
        // Two rows of two cells. A value may stand nearer to the next cell's label than to its own.
        let level = [0., 12., 24.].map(|y| Shape::Bar(Point::new(0., y), Point::new(120., y)));
        let upright = [0., 60., 120.].map(|x| Shape::Bar(Point::new(x, 0.), Point::new(x, 24.)));
        let mut ruled = [
            note("Název / Title:", 1., 1., 2.),
            note("SIDE COVER", 25., 7., 3.),
            note("MATERIAL:", 61., 1., 2.),
            note("Quantity:", 61., 13., 2.),
            note("2", 62., 16., 2.),
            note("Checked", 1., 13., 2.),
        ];
        ruled.iter_mut().for_each(|own| own.role = Role::Framed);
        let Fields { title, material, .. } = read(&ruled, level.iter().chain(&upright));
        assert_eq!((title.as_deref(), material), (Some("SIDE COVER"), None));
        assert_eq!(read(&[note("SCALE 10:11", 1., 5., 2.)], [].iter()).scale, None);
        let spaced = [note("SCALE:", 1., 5., 2.), note("1", 20., 4., 4.), note("2", 34., 4., 4.)];
        assert_eq!(read(&spaced, level.iter().chain(&upright)).scale, Some(0.5));
        let spaced = [note("SCALE:", 1., 5., 2.), note("2.5", 20., 4., 4.), note("1", 40., 4., 4.)];
        assert_eq!(read(&spaced, level.iter().chain(&upright)).scale, Some(2.5));
    }
}
