//! Symbols that say how a face is to be made, and nothing of its shape. They are taken out before the dimensions are
//! sought, since their numbers would pass for values and their strokes for edges.

mod finish_marks;
mod tolerance_frames;

use super::frame::Frame;
use super::{Note, Role};
use crate::geometry::{Bounds, BoxIndex, Point, Shape};
use crate::lettering::Text;
use crate::vectorize::{Marks, Pattern, Wire};

/// Text heights within which two of a symbol's strokes meet.
const TOUCH: f64 = 0.25;

struct Symbol {
    strokes: Vec<Shape>,
    /// Where its lettering and its smaller signs stand.
    field: Bounds,
    /// Where it points.
    tip: Option<Point>,
}

/// The sheet's solid bars, whether or not they were taken for parts of letters.
struct Bars<'a> {
    all: Vec<&'a Shape>,
    index: BoxIndex,
    text_height: f64,
}

impl<'a> Bars<'a> {
    fn reach(&self) -> f64 {
        TOUCH * self.text_height
    }

    fn through(&self, p: Point) -> impl Iterator<Item = &'a Shape> + '_ {
        self.index.near(p, self.reach()).map(|i| self.all[i]).filter(move |bar| bar.distance(p) < self.reach())
    }

    /// The bars with an end at a place, each turned to start there. Specks are left out.
    fn leaving(&self, p: Point) -> impl Iterator<Item = Shape> + '_ {
        self.through(p).filter(|bar| bar.length() > 2.0 * self.reach()).filter_map(move |bar| {
            let [a, b] = bar.ends();
            let (near, far) = if (a - p).norm() < (b - p).norm() { (a, b) } else { (b, a) };
            ((near - p).norm() < 1.5 * self.reach()).then_some(Shape::Bar(near, far))
        })
    }
}

impl Symbol {
    fn owns(&self, shape: &Shape, reach: f64) -> bool {
        let [a, b] = shape.ends();
        let is_along = |stroke: &Shape| [a, shape.middle(), b].iter().all(|&p| stroke.distance(p) < reach);
        self.strokes.iter().any(is_along)
    }
}

/// Takes the symbols out of the marks, and gives their strokes and their words.
pub fn take(marks: &mut Marks, texts: &mut Vec<Text>, frame: Option<&Frame>) -> (Vec<Wire>, Vec<Note>) {
    /// The confidence from which a symbol's words are kept as text rather than as strokes.
    const LEGIBLE: f64 = 0.5;
    let traced = marks.wires.iter().chain(marks.text_boxes.iter().flat_map(|text_box| &text_box.strokes));
    let all: Vec<&Shape> =
        traced.filter(|wire| wire.pattern == Pattern::Solid && wire.shape.is_bar()).map(|wire| &wire.shape).collect();
    let bars = Bars { index: BoxIndex::new(all.iter().map(|bar| bar.bounds())), all, text_height: marks.text_height };
    let mut symbols = finish_marks::find(&bars);
    symbols.extend(tolerance_frames::find(&bars, texts));
    symbols.retain(|symbol| !frame.is_some_and(|frame| frame.holds(&symbol.field)));
    let (reach, mut wires, mut notes) = (bars.reach(), Vec::new(), Vec::new());
    for symbol in symbols {
        let is_sign =
            |wire: &Wire| wire.shape.length() < 1.5 * marks.text_height && symbol.field.encloses(&wire.shape.bounds());
        wires.extend(marks.wires.extract_if(.., |wire| symbol.owns(&wire.shape, reach) || is_sign(wire)));
        marks.arrowheads.retain(|arrow| {
            let is_on = |stroke: &Shape| stroke.distance(arrow.tail()) < 2.0 * reach;
            !(symbol.tip.is_some_and(|tip| (tip - arrow.tip).norm() < arrow.length) && symbol.strokes.iter().any(is_on))
        });
        let pairs = std::mem::take(&mut marks.text_boxes).into_iter().zip(std::mem::take(texts));
        for (mut text_box, text) in pairs {
            let before = wires.len();
            wires.extend(text_box.strokes.extract_if(.., |wire| symbol.owns(&wire.shape, reach)));
            let is_whole = wires.len() == before;
            if symbol.field.contains(text.bounds.center()) && text_box.measure.is_none()
                || !is_whole && text_box.strokes.is_empty()
            {
                match text.readings.first().filter(|best| is_whole && best.confidence > LEGIBLE) {
                    Some(best) => notes.push(Note::new(&text, best, Role::Sequel)),
                    None => wires.extend(text_box.strokes),
                }
            } else {
                marks.text_boxes.push(text_box);
                texts.push(text);
            }
        }
    }
    (wires, notes)
}
