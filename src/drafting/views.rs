//! Lays out a model's three views, with their centre lines and dimensions.

use super::board::Board;
use super::edges::{self, Lines};
use crate::geometry::{Arc, Bounds, Point3, Shape, Vector, Vector3, heading};
use crate::layer::Layer;
use crate::model::{CHORD_ERROR, Model};
use crate::options::Projection;
use crate::solid::projection::Camera;

/// Text heights between two views, and between the shelves of two leaders.
const GAP: f64 = 11.0;
const ROW: f64 = 2.2;
/// Radians: the first leader's angle, and how much steeper each next one is.
const FAN: (f64, f64) = (0.9, 0.15);
/// More sizes of hole than this in one view would bury it in leaders.
const MOST_LEADERS: usize = 8;

/// The axis of rounds that go more than a quarter turn.
struct Axis {
    ends: [Point3; 2],
    radius: f64,
    view: usize,
}

fn axes(lines: &Lines, camera: &Camera, view: usize) -> Vec<Axis> {
    let mut found: Vec<(Arc, [f64; 2])> = Vec::new();
    for &(arc, nearness) in lines.rounds.iter().filter(|round| round.0.sweep > 2.0) {
        match found.iter_mut().find(|own| (own.0.center - arc.center).norm() < 4.0 * CHORD_ERROR) {
            Some((widest, span)) => {
                (widest.radius, *span) = (widest.radius.max(arc.radius), [span[0].min(nearness), span[1].max(nearness)])
            }
            None => found.push((arc, [nearness; 2])),
        }
    }
    let raised = |arc: &Arc, nearness: f64| {
        Point3::from(camera.right * arc.center.x + camera.up * arc.center.y + camera.toward_viewer * nearness)
    };
    found
        .iter()
        .map(|(arc, span)| Axis { ends: span.map(|nearness| raised(arc, nearness)), radius: arc.radius, view })
        .collect()
}

fn center_lines(axes: &[Axis], camera: &Camera, view: usize, overhang: f64) -> Vec<Shape> {
    let lines = axes.iter().flat_map(|axis| {
        let [a, b] = axis.ends.map(|end| camera.flatten(end));
        let cross = [Vector::x(), Vector::y()].map(|way| Shape::Bar(a - way * axis.radius, a + way * axis.radius));
        if axis.view == view { cross.to_vec() } else { vec![Shape::Bar(a, b)] }
    });
    edges::whole(
        lines
            .filter(|bar| bar.length() > CHORD_ERROR)
            .map(|bar| bar.part(-overhang, bar.length() + overhang))
            .collect(),
    )
}

/// One circle of each size, the furthest up and to the right, with how many there are. Hidden ones come last.
fn holes(shapes: &[(Layer, Shape)]) -> Vec<(Arc, usize)> {
    let mut found: Vec<(Arc, usize)> = Vec::new();
    for &arc in shapes.iter().filter_map(|own| own.1.arc()).filter(|arc| arc.is_circle()) {
        match found.iter_mut().find(|own| (own.0.radius - arc.radius).abs() < CHORD_ERROR) {
            Some(own) => {
                *own = (if arc.center.coords.sum() > own.0.center.coords.sum() { arc } else { own.0 }, own.1 + 1)
            }
            None => found.push((arc, 1)),
        }
    }
    found.truncate(MOST_LEADERS);
    // The leaders lean right and the first is lowest, so that none crosses another's shelf.
    found.sort_by(|a, b| heading(FAN.0).perp(&a.0.center.coords).total_cmp(&heading(FAN.0).perp(&b.0.center.coords)));
    found
}

pub fn three_views(model: &Model, projection: Projection, board: &mut Board) {
    let (h, is_third) = (board.text_height, projection == Projection::Third);
    let side = if is_third { Vector3::x() } else { -Vector3::x() };
    let cameras = [-Vector3::y(), Vector3::z(), side].map(Camera::looking_from);
    let lines = cameras.each_ref().map(|camera| edges::lines(model, camera));
    let extents = cameras.each_ref().map(|camera| Bounds::of(model.mesh.points.iter().map(|&p| camera.flatten(p))));
    let holes = lines.each_ref().map(|lines| holes(&lines.shapes));
    let axes: Vec<Axis> = (0..3).flat_map(|view| axes(&lines[view], &cameras[view], view)).collect();
    let rows = |view: usize| (GAP + ROW * holes[view].len() as f64) * h;
    let above = if is_third { extents[0].size().y + rows(0) } else { -extents[1].size().y - rows(1) };
    let corners = [Vector::zeros(), Vector::new(0.0, above), Vector::new(extents[0].size().x + 4.0 * h + rows(0), 0.0)];
    for view in 0..3 {
        let shift = corners[view] - extents[view].low.coords;
        let placed = Bounds::of([extents[view].low + shift, extents[view].high + shift]);
        let centers = center_lines(&axes, &cameras[view], view, 0.7 * h).into_iter().map(|line| (Layer::Center, line));
        for (layer, shape) in lines[view].shapes.iter().cloned().chain(centers) {
            board.add(layer, shape.mapped(|p| p + shift));
        }
        [&[0, 1][..], &[1], &[]][view].iter().for_each(|&axis| board.overall(&placed, axis));
        for (row, &(arc, count)) in holes[view].iter().enumerate() {
            board.diameter(
                Arc { center: arc.center + shift, ..arc },
                count,
                FAN.0 + FAN.1 * row as f64,
                placed.high.y + (1.0 + row as f64) * ROW * h,
            );
        }
    }
}
