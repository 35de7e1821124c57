//! What a reviewer drew, deleted and edited.

use super::{REACH, line_edits};
use crate::corrections::{Change, Spacing};
use crate::finding::{Code, Doubt};
use crate::geometry::{Arc, Bounds, Pixels, Point, Shape, fit, least};
use crate::layer::Layer;
use crate::lettering::Callout;
use crate::vectorize::{Pattern, Wire};
use nalgebra::Rotation2;

/// More holes than this are a mesh, and would take the engine too long.
const MOST_HOLES: u16 = 360;
/// Text heights: far longer than any sheet.
const LONGEST_LINE: f64 = 1e4;

#[derive(Default)]
pub struct Mended {
    /// The wires that were deleted or replaced, whose ink is thereby accounted for.
    pub erased: Vec<Wire>,
    /// The lines that have become outlines of the part, and those that have ceased to be.
    pub given: Vec<Shape>,
    pub taken: Vec<Shape>,
    /// For the changes that found nothing to change.
    pub doubts: Vec<Doubt>,
}

struct Board<'a> {
    wires: &'a mut Vec<(Layer, Wire)>,
    width: f64,
    text_height: f64,
    mended: Mended,
}

/// Why a change could not be made.
type Outcome<T = ()> = Result<T, &'static str>;

impl Board<'_> {
    fn at(&self, place: [f64; 2]) -> Outcome<usize> {
        let distance = |i: &usize| self.wires[*i].1.shape.distance(place.into());
        let nearest = least(0..self.wires.len(), distance).filter(|i| distance(i) < REACH * self.text_height);
        nearest.ok_or("A correction is for a line here, but there is none.")
    }

    fn within(&self, corners: [[f64; 2]; 2]) -> Outcome<Vec<usize>> {
        let region = Bounds::of(corners.map(Point::from));
        let found: Vec<usize> =
            (0..self.wires.len()).filter(|&i| region.encloses(&self.wires[i].1.shape.bounds())).collect();
        Some(found)
            .filter(|own| !own.is_empty())
            .ok_or("A correction is for the lines in a box here, but there are none.")
    }

    fn pattern(&self, layer: Layer) -> Pattern {
        match layer {
            Layer::Hidden => Pattern::Dashed { pitch: self.text_height },
            Layer::Center => Pattern::Chain,
            _ => Pattern::Solid,
        }
    }

    fn draw(&mut self, layer: Layer, shape: Option<Shape>) -> Outcome {
        let (width, pattern) = (self.width, self.pattern(layer));
        let shape = shape.filter(|shape| (width..LONGEST_LINE * self.text_height).contains(&shape.length()));
        let shape = shape.ok_or("A drawn line is too short, or an arc too flat, to be used.")?;
        self.mended.given.extend((layer == Layer::Visible).then(|| shape.clone()));
        self.wires.push((layer, Wire { shape, width, pattern, unsure: [width; 2], pen: None, heft: 0.0 }));
        Ok(())
    }

    fn erase(&mut self, i: usize) {
        let (_, wire) = self.wires.remove(i);
        self.mended.taken.push(wire.shape.clone());
        self.mended.erased.push(wire);
    }

    fn relayer(&mut self, i: usize, layer: Layer) {
        let list = if layer == Layer::Visible { &mut self.mended.given } else { &mut self.mended.taken };
        list.push(self.wires[i].1.shape.clone());
        (self.wires[i].0, self.wires[i].1.pattern) = (layer, self.pattern(layer));
    }

    /// Puts other lines on the layer of the wire at a place, in its stead. `edit` is given the part's other lines.
    fn edit(&mut self, at: [f64; 2], edit: impl Fn(&Shape, &[&Shape]) -> Option<Vec<Shape>>) -> Outcome {
        let i = self.at(at)?;
        let (layer, wire) = &self.wires[i];
        let is_a_bound = |(j, own): &(usize, &(Layer, Wire))| {
            *j != i && (own.0 == *layer || matches!(own.0, Layer::Visible | Layer::Hidden))
        };
        let others: Vec<&Shape> = self.wires.iter().enumerate().filter(is_a_bound).map(|own| &own.1.1.shape).collect();
        let (layer, shapes) = (*layer, edit(&wire.shape, &others).ok_or("This line cannot be changed so.")?);
        self.erase(i);
        shapes.into_iter().try_for_each(|shape| self.draw(layer, Some(shape)))
    }

    fn join(&mut self, places: [[f64; 2]; 2]) -> Outcome {
        let [i, j] = [self.at(places[0])?, self.at(places[1])?];
        let pair = [(&self.wires[i].1.shape, places[0].into()), (&self.wires[j].1.shape, places[1].into())];
        let shapes = line_edits::joined(pair, self.width).filter(|_| i != j).ok_or("These lines cannot be joined.")?;
        let layers = [self.wires[i].0, self.wires[j].0];
        [i.max(j), i.min(j)].into_iter().for_each(|own| self.erase(own));
        layers.into_iter().zip(shapes).try_for_each(|(layer, shape)| self.draw(layer, Some(shape)))
    }

    /// Draws a circle in place of whatever was traced along it, unless that is the same.
    fn ring(&mut self, layer: Layer, circle: Arc) -> Outcome {
        let (rim, reach) = (Shape::Arc(circle), self.width.max(0.03 * circle.radius));
        let is_along = |shape: &Shape| shape.points(shape.length() / 5.0).all(|p| rim.offset(p) < reach);
        let along: Vec<usize> = (0..self.wires.len()).filter(|&i| is_along(&self.wires[i].1.shape)).collect();
        if along.iter().any(|&i| self.wires[i].0 == layer && self.wires[i].1.shape.is_circle()) {
            return Ok(());
        }
        along.into_iter().rev().for_each(|i| self.erase(i));
        self.draw(layer, Some(rim))
    }

    fn hole(&mut self, [center, rim]: [Point; 2], text: &str) -> Outcome {
        let callout = Callout::parse(text).ok_or("This hole's callout cannot be understood.")?;
        let (radius, bore) = ((rim - center).norm(), callout.hole.tap_drill.unwrap_or(callout.nominal.value));
        self.ring(Layer::Visible, Arc::circle(center, radius))?;
        let mouth = callout.hole.mouth.map(|mouth| Arc::circle(center, radius * mouth.diameter() / bore));
        mouth.map_or(Ok(()), |circle| self.ring(Layer::Visible, circle))
    }

    fn repeat(&mut self, [first, other]: [Point; 2], count: u16, spacing: Spacing) -> Outcome {
        let rims =
            self.wires.iter().filter(|own| matches!(own.0, Layer::Visible | Layer::Hidden) && own.1.shape.is_circle());
        let rims = rims.filter_map(|(layer, wire)| Some((*layer, *wire.shape.arc()?)));
        let is_the_hole = |(_, arc): &(Layer, Arc)| {
            (arc.center - first).norm() < REACH * self.text_height && arc.radius < (other - first).norm()
        };
        let rims: Vec<(Layer, Arc)> = rims.filter(is_the_hole).collect();
        let first = rims.first().ok_or("A pattern starts from a hole here, but there is none.")?.1.center;
        (count <= MOST_HOLES).then_some(()).ok_or("A pattern may have 360 holes at the most.")?;
        for step in (1..count).map(f64::from) {
            let center = match spacing {
                Spacing::Row => first + (other - first) * step,
                Spacing::Circle => {
                    other + Rotation2::new(std::f64::consts::TAU * step / f64::from(count)) * (first - other)
                }
            };
            rims.iter().try_for_each(|&(layer, arc)| self.ring(layer, Arc { center, ..arc }))?;
        }
        Ok(())
    }

    /// `None` for a change that is not about wires. Otherwise its place, and what came of it.
    fn apply(&mut self, change: &Change) -> Option<([f64; 2], Outcome)> {
        let reach = self.width;
        Some(match *change {
            Change::Layer { at, layer } => (at, self.at(at).map(|i| self.relayer(i, layer))),
            Change::Delete { at } => (at, self.at(at).map(|i| self.erase(i))),
            Change::Relayer { points, layer } => {
                (points[0], self.within(points).map(|all| all.into_iter().for_each(|i| self.relayer(i, layer))))
            }
            Change::Erase { points } => {
                (points[0], self.within(points).map(|all| all.into_iter().rev().for_each(|i| self.erase(i))))
            }
            Change::Bar { points: [a, b], layer } => (a, self.draw(layer, Some(Shape::Bar(a.into(), b.into())))),
            Change::Arc { points, layer } => (points[1], self.draw(layer, fit::arc(&points.map(Point::from)))),
            Change::Circle { points: [center, rim], layer } => {
                let circle = Arc::circle(center.into(), (Point::from(rim) - Point::from(center)).norm());
                (center, self.draw(layer, Some(Shape::Arc(circle))))
            }
            Change::Move { points: [at, to] } => {
                let moved =
                    |shape: &Shape| line_edits::moved(shape, line_edits::nearer_end(shape, at.into()), to.into());
                (at, self.edit(at, |shape, _| Some(vec![moved(shape)?])))
            }
            Change::Trim { at } => {
                (at, self.edit(at, |shape, others| Some(line_edits::trimmed(shape, at.into(), others, reach))))
            }
            Change::Extend { at } => {
                let end = |shape: &Shape| line_edits::nearer_end(shape, at.into());
                (at, self.edit(at, |shape, others| Some(vec![line_edits::extended(shape, end(shape), others, reach)?])))
            }
            Change::Join { points } => (points[0], self.join(points)),
            Change::Hole { points, ref text } => (points[0], self.hole(points.map(Point::from), text)),
            Change::Pattern { points, count, spacing } => {
                (points[0], self.repeat(points.map(Point::from), count, spacing))
            }
            _ => return None,
        })
    }
}

/// `None` if no change is about wires. `width` is an outline's. `strays` closed no figure, but may after the changes.
pub fn mend(
    wires: &mut Vec<(Layer, Wire)>,
    strays: &[usize],
    changes: &[Change],
    width: f64,
    text_height: f64,
) -> Option<Mended> {
    strays.iter().for_each(|&i| wires[i].0 = Layer::of_pattern(wires[i].1.pattern));
    let mut board = Board { wires, width, text_height, mended: Mended::default() };
    let outcomes: Vec<([f64; 2], Outcome)> = changes.iter().filter_map(|change| board.apply(change)).collect();
    if outcomes.is_empty() {
        strays.iter().for_each(|&i| board.wires[i].0 = Layer::Other);
    }
    let doubts =
        outcomes.iter().filter_map(|&(at, outcome)| Some(Code::CorrectionUnused.at(Pixels(at.into()), outcome.err()?)));
    (!outcomes.is_empty()).then(|| Mended { doubts: doubts.collect(), ..board.mended })
}
