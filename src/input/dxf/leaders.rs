//! LEADER and MULTILEADER entities: their lines, and the text that each leads from.

use super::tables::Tables;
use super::tags::Record;
use super::text::{self, Paragraph};
use crate::geometry::{Measure, Point, Shape, Vector, least, unit};
use crate::input::Label;

pub fn bars(corners: &[Point]) -> Vec<Shape> {
    corners.windows(2).map(|pair| Shape::Bar(pair[0], pair[1])).collect()
}

/// Each of a MULTILEADER's paths, from its tip to its text.
pub fn paths(entity: &Record) -> Vec<Vec<Point>> {
    let group = |tags: &[super::tags::Tag]| Record { kind: String::new(), tags: tags.to_vec() };
    let mut found = Vec::new();
    for leader in entity.tags.split(|tag| tag.0 == 302).skip(1) {
        let own = leader.split(|tag| tag.0 == 303).next().unwrap_or_default();
        let mut groups = own.split(|tag| tag.0 == 304).map(group);
        let Some(shelf) = groups.next() else { continue };
        let knee = shelf.point(10);
        let end = knee + shelf.point(11).coords * shelf.number(40);
        found.extend(groups.map(|line| line.points(10).into_iter().chain([knee, end]).collect()));
    }
    found
}

/// The lines of a MULTILEADER's text, the first with where it points. `None` if it leads from a block.
pub fn labels(entity: &Record, tables: &Tables) -> Option<Vec<Label>> {
    let context = entity.after("CONTEXT_DATA{");
    if context.flags(296) == 1 {
        return None;
    } else if context.flags(290) == 0 {
        return Some(Vec::new());
    }
    let paragraph = Paragraph {
        text: context.text(304),
        font: tables.handled(context.text(340)).map_or("", |style| style[0].text(3)),
        anchor: context.point(12),
        corner: context.flags(171).clamp(1, 3),
        height: context.number(41),
        way: context.get(13).map_or(Vector::x(), |_| unit(context.point(13).coords)),
    };
    let mut labels = text::lines(&paragraph);
    if let Some(first) = labels.first_mut() {
        first.measure = paths(entity).first().map(|path| Measure::Spot(path[0]));
    }
    Some(labels)
}

/// Ties a LEADER to the text at its tail: to the first line, if that is part of a paragraph.
pub fn tie([tip, tail]: [Point; 2], labels: &mut [Label]) {
    /// Text heights from a leader's tail to its text, and from one line of that to the next.
    const REACH: f64 = 1.5;
    let apart = |&i: &usize| labels[i].bounds().distance(tail) / labels[i].size.y;
    let Some(nearest) = least(0..labels.len(), apart).filter(|i| apart(i) < REACH) else { return };
    let follows = |&i: &usize| {
        let (above, own) = (&labels[i - 1], &labels[i]);
        above.bounds().gap(&own.bounds()) < REACH * own.size.y
            && own.way.perp(&(above.center - own.center)) > own.size.y
    };
    let first = nearest - (1..=nearest).rev().take_while(follows).count();
    labels[first].measure.get_or_insert(Measure::Spot(tip));
}
