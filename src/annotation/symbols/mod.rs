//! Symbols that say how a face is to be made, and nothing of its shape. They are claimed before the dimensions are
//! sought, since their numbers would pass for values and their strokes for edges.

mod cells;
mod finish_marks;
mod requirement;
mod tolerance_frames;

pub use requirement::{Demand, Requirement};

use super::premises::Premise;
use super::{Note, Role};
use crate::geometry::{Bounds, BoxIndex, Point, Shape, quantile};
use crate::lettering::Text;
use crate::raster::Ink;
use crate::segment::Look;
use crate::vectorize::{Marks, Origin, Pattern, Wire};

/// Text heights within which two of a symbol's strokes meet.
const TOUCH: f64 = 0.25;

struct Symbol {
    strokes: Vec<Shape>,
    /// Where its lettering and its smaller signs stand.
    field: Bounds,
    /// Where it points.
    tip: Option<Point>,
    demand: Demand,
}

/// The sheet's solid bars, whether or not they were taken for parts of letters.
struct Bars<'a> {
    all: Vec<&'a Shape>,
    index: BoxIndex,
    /// The centres of the circles.
    rings: Vec<Point>,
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

/// The marks, shared between the symbols and the rest of the sheet.
pub struct Parted {
    pub rest: Marks,
    pub texts: Vec<Text>,
    pub strokes: Vec<Wire>,
    pub words: Vec<Note>,
    pub requirements: Vec<Requirement>,
}

impl Parted {
    fn give_to(&mut self, symbol: &Symbol, may_be_drawn: impl Fn(&Wire) -> bool) {
        /// The confidence from which a symbol's words are kept as text rather than as strokes.
        const LEGIBLE: f64 = 0.5;
        let (marks, known) = (&mut self.rest, self.words.len());
        let (reach, longest_sign) = (TOUCH * marks.text_height, 1.5 * marks.text_height);
        let is_sign = |wire: &Wire| wire.shape.length() < longest_sign && symbol.field.encloses(&wire.shape.bounds());
        self.strokes.extend(
            marks.wires.extract_if(.., |wire| may_be_drawn(wire) && (symbol.owns(&wire.shape, reach) || is_sign(wire))),
        );
        marks.arrowheads.retain(|arrow| {
            let is_on = |stroke: &Shape| stroke.distance(arrow.tail()) < 2.0 * reach;
            !(symbol.tip.is_some_and(|tip| (tip - arrow.tip).norm() < arrow.length) && symbol.strokes.iter().any(is_on))
        });
        for (mut text_box, text) in
            std::mem::take(&mut marks.text_boxes).into_iter().zip(std::mem::take(&mut self.texts))
        {
            let before = self.strokes.len();
            self.strokes.extend(text_box.strokes.extract_if(.., |wire| symbol.owns(&wire.shape, reach)));
            let is_whole = self.strokes.len() == before;
            if symbol.field.contains(text.bounds.center()) && text_box.measure.is_none()
                || !is_whole && text_box.strokes.is_empty()
            {
                match text.readings.first().filter(|best| is_whole && best.confidence > LEGIBLE) {
                    Some(best) => self.words.push(Note::new(&text, best, Role::Sequel)),
                    None => self.strokes.extend(text_box.strokes),
                }
            } else {
                marks.text_boxes.push(text_box);
                self.texts.push(text);
            }
        }
        let mut demand = symbol.demand.clone();
        if let Demand::Finish { roughness, .. } = &mut demand
            && roughness.is_empty()
        {
            let mut words: Vec<&Note> =
                self.words[known..].iter().filter(|own| own.text.contains(char::is_alphanumeric)).collect();
            words.sort_by(|a, b| a.way.dot(&a.bounds.center().coords).total_cmp(&b.way.dot(&b.bounds.center().coords)));
            *roughness = words.iter().map(|note| note.text.as_str()).collect::<Vec<_>>().join(" ");
        }
        // The same mark may be found from either of two legs.
        if !self.requirements.iter().any(|own| own.bounds.contains(symbol.field.center())) {
            self.requirements.push(Requirement { demand, bounds: symbol.field, tip: symbol.tip });
        }
    }
}

/// Symbols are sized by the dimensions' lettering, which the title block's larger letters may outnumber.
fn height_of_values(texts: &[Text]) -> Option<f64> {
    const SURE: f64 = 0.8;
    const FEWEST: usize = 3;
    let best = texts.iter().filter_map(|text| text.readings.first());
    let values = best.filter(|own| own.confidence > SURE && own.text.starts_with(|c: char| c.is_ascii_digit()));
    let heights: Vec<f64> = values.map(|own| own.size.y).collect();
    quantile(heights.iter().copied(), 0.5).filter(|_| heights.len() >= FEWEST)
}

pub fn part(marks: &Marks, texts: &[Text], ink: Option<&Ink>, premise: &Premise) -> Parted {
    let is_outline =
        |wire: &Wire| premise.pens.as_ref().zip(wire.pen).is_some_and(|(pens, pen)| pens.outline.contains(&pen));
    let traced = marks.wires.iter().chain(marks.text_boxes.iter().flat_map(|text_box| &text_box.strokes));
    let rings = traced
        .clone()
        .filter_map(|wire| wire.shape.arc())
        .filter(|arc| arc.sweep > 4.0)
        .map(|arc| arc.center)
        .collect();
    let solid = traced.filter(|wire| wire.pattern == Pattern::Solid && wire.shape.is_bar() && !is_outline(wire));
    let all: Vec<&Shape> = solid.map(|wire| &wire.shape).collect();
    let text_height = ink.and_then(|_| height_of_values(texts)).unwrap_or(marks.text_height);
    let bars = Bars { index: BoxIndex::new(all.iter().map(|bar| bar.bounds())), all, rings, text_height };
    let reader = cells::Reader { marks, texts, ink, text_height };
    let frames = tolerance_frames::find(&bars, &reader, |own| premise.is_framed(own));
    let symbols = frames.into_iter().chain(finish_marks::find(&bars, &reader));
    let mut parted = Parted {
        rest: marks.clone(),
        texts: texts.to_vec(),
        strokes: Vec::new(),
        words: Vec::new(),
        requirements: Vec::new(),
    };
    // A boss with its hidden lines is a box with an E in it.
    let looks_like_the_part = |symbol: &Symbol| {
        let (Some(ink), Origin::Traced(looks), Demand::Datum(_)) = (ink, &marks.origin, &symbol.demand) else {
            return false;
        };
        2 * symbol.strokes.iter().filter(|own| looks.along(own, ink).likeliest() == Look::Outline).count()
            > symbol.strokes.len()
    };
    symbols
        .filter(|symbol| !premise.is_framed(&symbol.field) && !looks_like_the_part(symbol))
        .for_each(|symbol| parted.give_to(&symbol, |wire| !is_outline(wire)));
    parted
}
