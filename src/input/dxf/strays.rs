//! A slip of the mouse leaves a scrap far off the sheet, which would shrink the drawing to a speck.

use super::sketch::Sketch;
use crate::geometry::{Bounds, Point, median};
use crate::input::{Label, Purpose};

/// How many times the drawing's own size a scrap lies from it, at the least.
const FAR: f64 = 10.0;
/// The share of the lines and texts that the drawing itself has, at the least.
const MOSTLY: f64 = 0.8;

/// The bounds of the drawing, if anything lies far outside them.
fn body(mut items: Vec<Bounds>) -> Option<Bounds> {
    let [x, y] = [0, 1].map(|k| median(items.iter().map(|own| own.center()[k])));
    let middle = Point::new(x?, y?);
    items.sort_by(|a, b| a.distance(middle).total_cmp(&b.distance(middle)));
    let mut count = (MOSTLY * items.len() as f64).ceil() as usize;
    let mut body = Bounds::around(items[..count].iter().copied());
    while items.get(count)?.distance(middle) < FAR * body.size().max() {
        body = Bounds::around([body, items[count]]);
        count += 1;
    }
    // A cluster of small holes lies far from the edges of a large plate, but within them.
    (!Bounds::around(items[count..].iter().copied()).encloses(&body)).then_some(body)
}

pub fn set_aside(mut sketch: Sketch) -> Sketch {
    // Construction lines may run far off the sheet, and harm nothing.
    let lines = sketch.strokes.iter().filter(|own| own.hint != Some(Purpose::Construction));
    let items = lines.map(|own| own.line.shape.bounds()).chain(sketch.labels.iter().map(Label::bounds));
    let Some(body) = body(items.collect()) else { return sketch };
    let strokes = sketch.strokes.extract_if(.., |own| own.line.shape.bounds().gap(&body) > 0.0);
    let mut places: Vec<Point> = strokes.map(|own| own.line.shape.middle()).collect();
    places.extend(sketch.labels.extract_if(.., |label| !body.contains(label.center)).map(|label| label.center));
    sketch.triangles.retain(|corners| body.grown(body.size().max()).contains(corners[0]));
    if let Some(first) = places.first() {
        let what = format!("something far from the drawing, at ({:.0}, {:.0})", first.x, first.y);
        sketch.note_unread(what, None);
    }
    sketch
}
