//! What a file holds but does not show: all that is outside a block's clip, or under a wipeout.

use super::shapes::Placing;
use super::sketch::{Sketch, Stroke, Wipeout};
use super::tables::Tables;
use super::tags::Record;
use crate::geometry::{Bounds, BoxIndex, Point, Shape};
use crate::input::Label;
use crate::input::area::Area;

/// Two corners stand for a rectangle.
pub fn area(mut corners: Vec<Point>, placing: &Placing) -> Area {
    /// A share of its size: rounding in the file.
    const EDGE: f64 = 1e-7;
    if let [a, b] = corners[..] {
        corners = vec![a, Point::new(b.x, a.y), b, Point::new(a.x, b.y)];
    }
    corners.extend(corners.first().copied());
    corners.dedup();
    corners.iter_mut().for_each(|corner| *corner = placing.transform_point(corner));
    let size = Bounds::of(corners.iter().copied()).size().norm();
    Area::new(vec![corners], EDGE * size)
}

/// The area of its block that an INSERT shows, if XCLIP has set one.
pub fn clip(insert: &Record, tables: &Tables) -> Option<Area> {
    let extension = &tables.handled(insert.text(360))?[0];
    let filter = tables.entry(tables.entry(extension, "ACAD_FILTER")?, "SPATIAL")?;
    // Two matrices of three rows end the record. They lead from the clip's own plane to the block.
    let numbers: Vec<f64> = filter.all(40).map(|value| value.number()).collect();
    let flat = |m: &[f64]| Placing::new(m[0], m[1], m[3], m[4], m[5], m[7], 0.0, 0.0, 1.0);
    let to_block = numbers
        .last_chunk::<24>()
        .map_or(Some(Placing::identity()), |own| Some(flat(&own[..12]) * flat(&own[12..]).try_inverse()?))?;
    let corners = filter.points(10);
    (filter.get(71) != Some(0.0) && corners.len() > 1).then(|| area(corners, &to_block))
}

/// A WIPEOUT's corners are those of a picture's pixels, with y down.
pub fn wiped_area(entity: &Record, placing: &Placing) -> Area {
    let ([along, up], rows) = ([11, 12].map(|code| entity.point(code).coords), entity.get(23).unwrap_or(1.0));
    let start = entity.point(10) + along / 2.0 + up * (rows - 0.5);
    area(entity.points(14), &(placing * Placing::new(along.x, -up.x, start.x, along.y, -up.y, start.y, 0.0, 0.0, 1.0)))
}

/// A value's backing keeps it legible among lines. An edge that passes under it is still there.
fn is_a_backing(wipeout: &Wipeout, labels: &[Label]) -> bool {
    /// Text heights that a callout of a few lines is deep, at the most.
    const DEEPEST: f64 = 7.0;
    let depth = wipeout.area.bounds.size().min();
    labels[wipeout.labels..].iter().any(|label| wipeout.area.contains(label.center) && depth < DEEPEST * label.size.y)
}

/// The sketch without what its wipeouts were painted over.
pub fn wiped(Sketch { strokes, labels, triangles, unread, wipeouts }: Sketch) -> Sketch {
    let index = BoxIndex::new(wipeouts.iter().map(|own| own.area.bounds));
    let are_backings: Vec<bool> = wipeouts.iter().map(|own| is_a_backing(own, &labels)).collect();
    let shown = |(number, stroke): (usize, &Stroke)| -> Vec<Stroke> {
        let cut = |pieces: Vec<Shape>, i: usize| {
            let left: Vec<Shape> = pieces.iter().flat_map(|own| wipeouts[i].area.cut_shape(own, false)).collect();
            if are_backings[i] && !left.is_empty() { pieces } else { left }
        };
        let over = index.meeting(stroke.line.shape.bounds()).filter(|&i| number < wipeouts[i].strokes);
        over.fold(vec![stroke.line.shape.clone()], cut).into_iter().map(|own| stroke.along(own)).collect()
    };
    let is_shown = |(number, label): &(usize, Label)| {
        !index.near(label.center, 0.0).any(|i| *number < wipeouts[i].labels && wipeouts[i].area.contains(label.center))
    };
    Sketch {
        strokes: strokes.iter().enumerate().flat_map(shown).collect(),
        labels: labels.into_iter().enumerate().filter(is_shown).map(|own| own.1).collect(),
        triangles,
        unread,
        wipeouts: Vec::new(),
    }
}
