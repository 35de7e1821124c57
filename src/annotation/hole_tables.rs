//! A hole table lists each hole by a tag such as `B2`, with its place. The holes of one letter share a description.

use super::dimensions::members::Members;
use super::texts::Lettered;
use super::{Dimension, Note, Role};
use crate::geometry::{Arc, Bounds, Measure, least};
use crate::layer::Layer;
use crate::lettering::{Callout, Sign};
use crate::vectorize::Wire;

/// Text heights from a tag to its hole's rim, and from one cell of a row to the next.
const FURTHEST_TAG: f64 = 3.0;
const WIDEST_CELL: f64 = 10.0;
/// The share by which a hole's drawn size may differ from its description.
const SAME_SIZE: f64 = 0.05;

/// The numbers of a row's notes: its tag and its two coordinates.
type Row = [usize; 3];

fn is_tag(note: &Note) -> bool {
    let mut characters = note.text.chars();
    characters.next().is_some_and(|first| first.is_ascii_uppercase()) && characters.as_str().parse::<u8>().is_ok()
}

fn row(tag: usize, notes: &[Note], text_height: f64) -> Option<Row> {
    let next = |cell: usize| {
        let step = |i: usize| notes[i].bounds.center() - notes[cell].bounds.center();
        let beside = (0..notes.len()).filter(|&i| {
            step(i).y.abs() < 0.5 * text_height && (0.1..WIDEST_CELL).contains(&(step(i).x / text_height))
        });
        least(beside, |&i| step(i).x).filter(|&i| notes[i].text.replace(',', ".").parse::<f64>().is_ok())
    };
    let x = next(tag)?;
    Some([tag, x, next(x)?])
}

/// The notes to the right of some rows, from the top down.
fn description(rows: &[Row], notes: &[Note], text_height: f64) -> Vec<usize> {
    let cells = Bounds::around(rows.iter().map(|row| notes[row[2]].bounds)).grown(0.6 * text_height);
    let is_beside = |&i: &usize| {
        let own = &notes[i].bounds;
        (cells.low.y..cells.high.y).contains(&own.center().y)
            && own.center().x > cells.high.x
            && own.gap(&cells) < WIDEST_CELL * text_height
    };
    let mut lines: Vec<usize> = (0..notes.len()).filter(is_beside).collect();
    lines.sort_by(|&a, &b| notes[a].bounds.low.y.total_cmp(&notes[b].bounds.low.y));
    lines
}

/// The hole by one of a row's tags that has a size of the callout's. Two tables may use one tag, so the nearest counts.
fn hole(row: Row, callout: &Callout, circles: &[Arc], notes: &[Note], ratio: f64) -> Option<(usize, Arc, f64)> {
    let tags = (0..notes.len())
        .filter(|&i| notes[i].text == notes[row[0]].text && self::row(i, notes, notes[i].size.y).is_none());
    let tagged = tags.filter_map(|tag| {
        let apart = |own: &Arc| notes[tag].bounds.distance(own.center) - own.radius;
        let size = |own: &Arc| callout.sizes().find(|size| (2.0 * own.radius * ratio / size - 1.0).abs() < SAME_SIZE);
        let near = circles.iter().filter(|own| apart(own) < FURTHEST_TAG * notes[tag].size.y);
        least(near.filter_map(|own| Some((tag, *own, size(own)?))), |own| apart(&own.1))
    });
    least(tagged, |own| notes[own.0].bounds.gap(&notes[row[0]].bounds))
}

/// Gives each listed hole its description as a callout.
pub fn read(lettered: &mut Lettered, wires: &[(Layer, Wire)]) {
    let Lettered { notes, dimensions, ratio: Some(ratio), text_height, .. } = lettered else { return };
    let visible = wires.iter().filter(|own| own.0 == Layer::Visible).filter_map(|own| own.1.shape.arc());
    let circles: Vec<Arc> = visible.filter(|arc| arc.is_circle()).copied().collect();
    let rows: Vec<Row> =
        (0..notes.len()).filter(|&i| is_tag(&notes[i])).filter_map(|tag| row(tag, notes, *text_height)).collect();
    let mut used = Vec::new();
    for &own in &rows {
        let is_kin = |other: &Row| {
            let [a, b] = [own, *other].map(|row| &notes[row[0]]);
            a.text[..1] == b.text[..1] && a.bounds.gap_along(&b.bounds, 0) < 0.0
        };
        let lines = description(&rows.iter().copied().filter(is_kin).collect::<Vec<_>>(), notes, *text_height);
        let words = lines.iter().map(|&i| notes[i].text.as_str()).collect::<Vec<_>>().join(" ");
        let Some(callout) = Callout::parse(&words).filter(|callout| callout.sign == Sign::Diameter) else { continue };
        let Some((tag, arc, size)) = hole(own, &callout, &circles, notes, *ratio) else { continue };
        let note = Note { text: words, role: Role::Value, ..notes[tag].clone() };
        let measure = Measure::Round { arc, tip: arc.at_angle(arc.angle_of(note.bounds.center())) };
        let callout = Callout { count: Some(1), ..callout };
        dimensions.extend(Dimension::stated(note, measure, Members::default()).map(|own| Dimension {
            callout,
            size,
            drawn: 2.0 * arc.radius,
            ..own
        }));
        used.extend(lines.into_iter().chain(own).chain([tag]));
    }
    used.into_iter().for_each(|i| notes[i].role = Role::Sequel);
}
