//! Applies a reviewer's changes: to the marks before they are sorted, and to the wires after.

use crate::corrections::Change;
use crate::finding::{Code, Doubt};
use crate::geometry::{Arc, Bounds, Measure, Pixels, Point, Shape, Vector, fit, least};
use crate::layer::Layer;
use crate::lettering::{Reading, Text};
use crate::vectorize::{Lettering, Marks, Pattern, TextBox, Wire};

/// Text heights from a reviewer's place to the text or wire that is meant.
const REACH: f64 = 0.5;

pub fn ignored(changes: &[Change]) -> Vec<Bounds> {
    let region = |change: &Change| {
        if let Change::Ignore { points } = change { Some(Bounds::of(points.map(Point::from))) } else { None }
    };
    changes.iter().filter_map(region).collect()
}

/// What a reviewer measured. Two clicks that are nearly level are meant to be.
fn span(change: &Change) -> Option<Measure> {
    /// The slope within which they are.
    const LEVEL: f64 = 0.03;
    let Change::Measure { points, .. } = change else { return None };
    let [from, to] = points.map(Point::from);
    let step = (to - from).map(|own| if own.abs() < LEVEL * (to - from).amax() { 0.0 } else { own });
    Some(Measure::Span([from, from + step]))
}

/// Drops what is ignored, and reads each retyped text as it was typed. Where no text was found, there now is one.
pub fn marks(marks: &mut Marks, texts: &mut Vec<Text>, changes: &[Change]) {
    for region in ignored(changes) {
        marks.wires.retain(|wire| !region.encloses(&wire.shape.bounds()));
        marks.arrowheads.retain(|arrow| !region.contains(arrow.tip));
        let pairs = std::mem::take(&mut marks.text_boxes).into_iter().zip(std::mem::take(texts));
        (marks.text_boxes, *texts) = pairs.filter(|pair| !region.contains(pair.0.bounds.center())).unzip();
    }
    for change in changes {
        let (Some((at, text)), height) = (change.typed(), marks.text_height) else { continue };
        let span = span(change);
        let nearest = least(0..texts.len(), |&i| texts[i].bounds.distance(at))
            .filter(|&i| span.is_none() && texts[i].bounds.distance(at) < REACH * height);
        let old = nearest.map(|i| (marks.text_boxes.remove(i), texts.remove(i)));
        let bounds = old.as_ref().map_or(Bounds::of([at]).grown(height / 2.0), |old| old.1.bounds);
        let first = old.as_ref().and_then(|old| old.1.readings.first());
        let (way, size) = first.map_or((Vector::x(), bounds.size()), |reading| (reading.way, reading.size));
        let (lettering, measure) =
            (Lettering::Typed { text: text.into(), way, size }, span.or(old.and_then(|old| old.0.measure)));
        marks.text_boxes.push(TextBox { bounds, lettering, measure, strokes: Vec::new(), isolated: true });
        texts.push(Text {
            bounds,
            readings: vec![Reading { text: text.into(), confidence: 1.0, way, size }],
            is_clear: true,
        });
    }
}

fn drawn(change: &Change) -> Option<(Layer, Option<Shape>)> {
    match *change {
        Change::Bar { points: [a, b], layer } => Some((layer, Some(Shape::Bar(a.into(), b.into())))),
        Change::Arc { points, layer } => Some((layer, fit::arc(&points.map(Point::from)))),
        Change::Circle { points: [center, rim], layer } => {
            Some((layer, Some(Shape::Arc(Arc::circle(center.into(), (Point::from(rim) - Point::from(center)).norm())))))
        }
        _ => None,
    }
}

/// The wires that were deleted, whose ink is thereby accounted for, and the changes that found nothing to change.
/// `None` if no change is about wires.
pub fn wires(
    wires: &mut Vec<(Layer, Wire)>,
    changes: &[Change],
    width: f64,
    text_height: f64,
) -> Option<(Vec<Wire>, Vec<Doubt>)> {
    let pattern = |layer: Layer| match layer {
        Layer::Hidden => Pattern::Dashed { pitch: text_height },
        Layer::Center => Pattern::Chain,
        _ => Pattern::Solid,
    };
    let (mut erased, mut doubts, mut is_changed) = (Vec::new(), Vec::new(), false);
    let longest = 1e4 * text_height;
    for change in changes {
        if let Change::Layer { at, .. } | Change::Delete { at } = *change {
            let distance = |i: &usize| wires[*i].1.shape.distance(at.into());
            match (least(0..wires.len(), distance).filter(|i| distance(i) < REACH * text_height), change) {
                (Some(i), &Change::Layer { layer, .. }) => (wires[i].0, wires[i].1.pattern) = (layer, pattern(layer)),
                (Some(i), _) => erased.push(wires.remove(i).1),
                (None, _) => doubts.push(
                    Code::CorrectionUnused.at(Pixels(at.into()), "A correction is for a line here, but there is none."),
                ),
            }
        } else if let Some((layer, shape)) = drawn(change) {
            match shape.filter(|shape| (width..longest).contains(&shape.length())) {
                Some(shape) => wires.push((
                    layer,
                    Wire { shape, width, pattern: pattern(layer), unsure: [width; 2], pen: None, heft: 0.0 },
                )),
                None => doubts
                    .push(Code::CorrectionUnused.says("A drawn line is too short, or an arc too flat, to be used.")),
            }
        } else {
            continue;
        }
        is_changed = true;
    }
    is_changed.then_some((erased, doubts))
}
