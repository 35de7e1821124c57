//! What a reviewer ignored and typed.

use super::REACH;
use crate::corrections::Change;
use crate::geometry::{Arc, Bounds, Measure, Point, Vector, least};
use crate::lettering::{Reading, Text};
use crate::vectorize::{Lettering, Marks, TextBox};

/// What a reviewer measured. Two clicks that are nearly level are meant to be.
fn measure(change: &Change) -> Option<Measure> {
    /// The slope within which they are.
    const LEVEL: f64 = 0.03;
    match change {
        Change::Measure { points, .. } => {
            let [from, to] = points.map(Point::from);
            let step = (to - from).map(|own| if own.abs() < LEVEL * (to - from).amax() { 0.0 } else { own });
            Some(Measure::Span([from, from + step]))
        }
        Change::Hole { points, .. } => {
            let [center, tip] = points.map(Point::from);
            Some(Measure::Round { arc: Arc::circle(center, (tip - center).norm()), tip })
        }
        _ => None,
    }
}

/// Drops what is ignored, and reads each retyped text as it was typed. Where no text was found, there now is one.
pub fn mend(marks: &mut Marks, texts: &mut Vec<Text>, changes: &[Change]) {
    for region in changes.iter().filter_map(Change::ignored) {
        marks.wires.retain(|wire| !region.encloses(&wire.shape.bounds()));
        marks.arrowheads.retain(|arrow| !region.contains(arrow.tip));
        let pairs = std::mem::take(&mut marks.text_boxes).into_iter().zip(std::mem::take(texts));
        (marks.text_boxes, *texts) = pairs.filter(|pair| !region.contains(pair.0.bounds.center())).unzip();
    }
    for change in changes {
        let (Some((at, text)), height) = (change.typed(), marks.text_height) else { continue };
        let measure = measure(change);
        let is_meant = |&i: &usize| match measure {
            None => texts[i].bounds.distance(at) < REACH * height,
            // The same was measured before.
            Some(_) => texts[i].is_corrected && (texts[i].bounds.center() - at).norm() < 0.1 * height,
        };
        let nearest = least(0..texts.len(), |&i| texts[i].bounds.distance(at)).filter(is_meant);
        let old = nearest.map(|i| (marks.text_boxes.remove(i), texts.remove(i)));
        let bounds = old.as_ref().map_or(Bounds::of([at]).grown(height / 2.0), |old| old.1.bounds);
        let first = old.as_ref().and_then(|old| old.1.readings.first());
        let usual = Vector::new(0.7 * text.chars().count() as f64, 1.0) * height;
        let (way, size) = first.map_or((Vector::x(), usual), |reading| (reading.way, reading.size));
        let (lettering, measure) =
            (Lettering::Typed { text: text.into(), way, size }, measure.or(old.and_then(|old| old.0.measure)));
        marks.text_boxes.push(TextBox { bounds, lettering, measure, strokes: Vec::new(), isolated: true });
        let readings = vec![Reading { text: text.into(), confidence: 1.0, way, size }];
        texts.push(Text { bounds, readings, is_clear: true, is_corrected: true });
    }
}
