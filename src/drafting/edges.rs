//! The lines of one view of a model: whole bars, arcs and curves, parted where they pass out of sight.

use crate::geometry::{Arc, BoxIndex, Point, Point3, Shape, across, least, piece_count};
use crate::layer::Layer;
use crate::model::{CHORD_ERROR, Model, SHARP, paths};
use crate::solid::Polygon;
use crate::solid::projection::{Camera, Screen};
use crate::vectorize::{self, Wire};
use rustc_hash::FxHashMap;

/// Radians at which two planes, and two faces of which one is curved, meet in an edge. The second is more than the
/// facets of tangent faces do.
const CREASES: (f64, f64) = (0.01, 0.13);
/// Places along the view's diagonal at which a line is looked at.
const SAMPLES: f64 = 600.0;
/// Millimetres within which two lines are one.
const SAME_LINE: f64 = 2.0 * CHORD_ERROR;

pub struct Lines {
    pub shapes: Vec<(Layer, Shape)>,
    /// The rounds that are seen end-on, each with its nearness, whether drawn or covered by another.
    pub rounds: Vec<(Arc, f64)>,
}

/// The paths of the model's edges, and of the outlines of its curved faces.
fn edge_paths(model: &Model, camera: &Camera) -> Vec<Vec<Point3>> {
    let mesh = &model.mesh;
    let sides = || mesh.polygons.iter().flat_map(|polygon| polygon.sides().map(move |side| (side, polygon)));
    let owners: FxHashMap<[usize; 2], &Polygon> = sides().collect();
    let faces_us = |polygon: &Polygon| {
        let facing = polygon.normal.dot(&camera.toward_viewer);
        i8::from(facing > 1e-4) - i8::from(facing < -1e-4)
    };
    let drawn = sides().filter(|([a, b], _)| a < b).filter_map(|([a, b], left)| {
        let right = owners.get(&[b, a])?;
        let faces = [left.surface.min(right.surface), left.surface.max(right.surface)];
        let crease = match faces.map(|face| model.is_flat[face]) {
            _ if faces[0] == faces[1] => SHARP,
            [true, true] => CREASES.0,
            _ => CREASES.1,
        };
        let is_crease = left.normal.angle(&right.normal) > crease;
        let is_sound =
            left.normal.norm() > 0.0 && right.normal.norm() > 0.0 && !(faces[0] == faces[1] && model.is_flat[faces[0]]);
        (is_sound && (is_crease || faces_us(left) != faces_us(right))).then_some(([a, b], faces))
    });
    let chains = paths::chains(&drawn.collect::<Vec<_>>());
    chains.into_iter().map(|path| path.into_iter().map(|point| mesh.points[point]).collect()).collect()
}

/// The stretches of a length over which something holds or does not, found to a small part of `step`.
fn stretches(length: f64, step: f64, holds: impl Fn(f64) -> bool) -> Vec<([f64; 2], bool)> {
    let count = piece_count(length / step, 3.0);
    let samples: Vec<(f64, bool)> =
        (0..count as usize).map(|i| (i as f64 + 0.5) * length / count).map(|s| (s, holds(s))).collect();
    let mut found = vec![([0.0, length], samples[0].1)];
    for pair in samples.windows(2).filter(|pair| pair[0].1 != pair[1].1) {
        let (mut low, mut high) = (pair[0].0, pair[1].0);
        for _ in 0..14 {
            *if holds((low + high) / 2.0) == pair[0].1 { &mut low } else { &mut high } = (low + high) / 2.0;
        }
        found.last_mut().into_iter().for_each(|last| last.0[1] = low);
        found.push(([low, length], pair[1].1));
    }
    found
}

/// The pieces of a path that are in sight or hidden, as points in the picture.
fn by_visibility(path: &[Point3], camera: &Camera, screen: &Screen, step: f64) -> Vec<(bool, Vec<Point>)> {
    let mut found: Vec<(bool, Vec<Point>)> = Vec::new();
    for pair in path.windows(2) {
        let flat = Shape::Bar(camera.flatten(pair[0]), camera.flatten(pair[1]));
        let is_hidden = |s: f64| {
            let (nearness, side) =
                (camera.nearness(pair[0].lerp(&pair[1], s / flat.length())), across(flat.tangent(0.0)));
            [side, -side]
                .iter()
                .all(|side| screen.is_covered(flat.at(s) + side * 0.5 * CHORD_ERROR, nearness + 0.5 * step))
        };
        let seen = (flat.length() > 0.02 * CHORD_ERROR).then(|| stretches(flat.length(), step, is_hidden));
        for ([from, to], is_hidden) in seen.into_iter().flatten() {
            match found.last_mut().filter(|last| last.0 == is_hidden) {
                Some(last) => last.1.push(flat.at(to)),
                None => found.push((is_hidden, vec![flat.at(from), flat.at(to)])),
            }
        }
    }
    found
}

/// What is left of each shape, in order, where no earlier one runs along it.
fn without_repeats(shapes: &[(Layer, Shape)], step: f64) -> Vec<(Layer, Shape)> {
    let index = BoxIndex::new(shapes.iter().map(|own| own.1.bounds()));
    let left = |(i, (layer, shape)): (usize, &(Layer, Shape))| {
        let is_repeat = |s: f64| {
            let (p, way) = (shape.at(s), shape.tangent(s));
            let mut earlier = index.near(p, SAME_LINE).filter(|&j| j < i).map(|j| &shapes[j].1);
            earlier.any(|other| {
                let along = other.along(p);
                (other.is_circle() || (0.0..=other.length()).contains(&along))
                    && other.offset(p) < SAME_LINE
                    && other.tangent(along).perp(&way).abs() < 0.1
                    // A line that only touches a round is no repeat of it.
                    && (other.is_bar() == shape.is_bar() || shape.ends().iter().all(|&end| other.offset(end) < SAME_LINE))
            })
        };
        let own = stretches(shape.length(), step, is_repeat)
            .into_iter()
            .filter(|([from, to], is)| !is && to - from > 2.0 * SAME_LINE);
        own.map(|([from, to], _)| {
            (*layer, if to - from < shape.length() { shape.part(from, to) } else { shape.clone() })
        })
        .collect::<Vec<_>>()
    };
    shapes.iter().enumerate().flat_map(left).collect()
}

/// Makes one shape of those that overlap or go on from each other.
pub fn whole(shapes: Vec<Shape>) -> Vec<Shape> {
    /// The merging of a CAD file's duplicates works to about a pixel.
    const PIXEL: f64 = CHORD_ERROR;
    let wire = |shape: Shape| Wire::solid(shape.mapped(|p| p / PIXEL), 2.0);
    let merged = vectorize::without_duplicates(shapes.into_iter().map(wire).collect());
    merged.into_iter().map(|wire| wire.shape.mapped(|p| p * PIXEL)).collect()
}

pub fn lines(model: &Model, camera: &Camera) -> Lines {
    let ((low, high), screen) = (model.mesh.bounds(), Screen::new(&model.mesh, camera));
    let step = (high - low).norm() / SAMPLES;
    let (mut by_sight, mut rounds) = ([Vec::new(), Vec::new()], Vec::new());
    for path in edge_paths(model, camera) {
        let exact = paths::shapes(path.iter().map(|&p| camera.flatten(p)).collect());
        let nearness = camera.nearness(path[0]);
        let is_level = path.iter().all(|&p| (camera.nearness(p) - nearness).abs() < CHORD_ERROR);
        rounds.extend(exact.iter().filter_map(Shape::arc).filter(|_| is_level).map(|&arc| (arc, nearness)));
        for (is_hidden, points) in by_visibility(&path, camera, &screen, step) {
            // A piece's ends lie on chords, so it takes its circle from the whole edge.
            let on_its_circle = |piece: Shape| {
                let (ends, arcs) = (piece.ends(), exact.iter().filter(|own| own.arc().is_some()));
                let own =
                    least(arcs, |own| own.offset(piece.middle())).filter(|own| own.offset(piece.middle()) < SAME_LINE);
                let arc = own.and_then(Shape::arc).filter(|_| piece.arc().is_some() && !piece.is_circle());
                arc.map_or(piece, |arc| Shape::Arc(arc.between(ends[0], ends[1])))
            };
            by_sight[usize::from(is_hidden)].extend(paths::shapes(points).into_iter().map(on_its_circle));
        }
    }
    let layered = by_sight.into_iter().zip([Layer::Visible, Layer::Hidden]).flat_map(|(shapes, layer)| {
        let mut shapes = whole(shapes);
        shapes.sort_by_key(|shape| matches!(shape, Shape::Curve(_)));
        shapes.into_iter().map(move |shape| (layer, shape))
    });
    Lines { shapes: without_repeats(&layered.collect::<Vec<_>>(), step), rounds }
}
