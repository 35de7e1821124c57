//! Finds arrowheads. A drafter makes all of a sheet's one size, so the clear ones teach what to look for
//! at every place where a stroke ends or meets another.

use super::strokes::Stroke;
use super::template::Template;
use super::{Pattern, Wire, ticks, wedges};
use crate::geometry::{BoxIndex, Measure, Point, Shape, Vector, across, least, median, unit};
use crate::raster::{Ink, Mask};

/// The ratios to the usual size within which a wedge is an arrowhead, not a corner or a letter.
const ALIKE: std::ops::Range<f64> = 0.58..1.7;
/// The likeness to the sheet's other arrowheads that makes one of any ink, and that which a wedge must have.
const LIKE: (f64, f64) = (0.6, 0.42);
/// Text heights.
const SMALLEST_BLOT: f64 = 2.0;
/// The sine of the least angle at which an arrow meets the line that it points at.
const STEEP: f64 = 0.5;

/// What ends a dimension line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Terminator {
    Arrow,
    Dot,
    /// An oblique stroke, in this unit direction.
    Tick(Vector),
}

/// A dot or a tick is centred on the tip, and reaches `half_width` from it.
#[derive(Clone, Copy, Debug)]
pub struct Arrowhead {
    pub form: Terminator,
    pub tip: Point,
    /// The unit direction in which it points.
    pub way: Vector,
    pub length: f64,
    pub half_width: f64,
}

impl Arrowhead {
    pub fn tail(&self) -> Point {
        self.tip - self.way * self.length
    }

    pub fn corners(&self) -> [Point; 3] {
        let barb = across(self.way) * self.half_width;
        [self.tip, self.tail() + barb, self.tail() - barb]
    }

    /// The end of a shaft that lies furthest behind the tip.
    pub fn far_end(&self, shaft: &Wire) -> Point {
        least(shaft.shape.ends(), |end| (end - self.tip).dot(&self.way)).unwrap_or(self.tip)
    }

    /// Whether the two lie on one line and point opposite ways.
    pub fn opposes(&self, other: &Self) -> bool {
        other.way.dot(&self.way) < -0.97 && self.way.perp(&(other.tip - self.tip)).abs() < self.half_width
    }

    pub fn is_at_a_tip_of(&self, measure: &Measure) -> bool {
        // A diameter may have an arrow on each side of its circle.
        let far_side =
            if let Measure::Round { arc, tip } = measure { Some(arc.center + (arc.center - tip)) } else { None };
        measure.tips().iter().chain(&far_side).any(|tip| (tip - self.tip).norm() < 0.5 * self.length)
    }

    /// The middle line of a dot or a tick, and its width.
    pub fn stroke(&self, pen: f64) -> Option<(Shape, f64)> {
        let through = |half: Vector| Shape::Bar(self.tip - half, self.tip + half);
        match self.form {
            Terminator::Arrow => None,
            Terminator::Dot => Some((through(self.way * 0.01), 2.0 * self.half_width)),
            Terminator::Tick(way) => Some((through(way * self.half_width), 2.0 * pen)),
        }
    }

    pub fn paint(&self, mask: &mut Mask, pen: f64) {
        if let Some((shape, width)) = self.stroke(pen) {
            return Wire { shape, width, pattern: Pattern::Solid, unsure: [0.0; 2], pen: None }.paint(mask);
        }
        let (fringe, behind) = (0.6 * pen + 1.0, self.tail() - self.way * 1.5 * pen);
        let side = |sign: f64| {
            let [thin, wide] = [fringe, fringe + self.half_width].map(|out| across(self.way) * sign * out);
            [self.tip + thin, self.tail() + wide, behind + wide]
        };
        let ([a, b, c], [f, e, d]) = (side(1.0), side(-1.0));
        mask.paint_polygon(&[a, b, c, d, e, f]);
    }
}

/// The places on a stroke where an arrow could point: at a line across it.
/// The stroke may have been lost for `reach` before such a line.
fn stops(stroke: &Wire, strokes: &[Stroke], index: &BoxIndex, reach: f64) -> Vec<Point> {
    let (shape, mut found) = (&stroke.shape, Vec::new());
    for other in index.meeting(shape.bounds().grown(reach)).map(|i| &strokes[i].wire) {
        let way = |shape: &Shape, p: Point| shape.tangent(shape.along(p));
        let meets = |&p: &Point| other.shape.distance(p) < 1.5 * other.width + reach / 4.0 && shape.distance(p) < reach;
        found.extend(
            shape
                .crossings(&other.shape)
                .into_iter()
                .filter(meets)
                .filter(|&p| way(shape, p).perp(&way(&other.shape, p)).abs() > STEEP),
        );
    }
    found
}

/// A wedge's point is vague, and blur shortens it, but it stands on the line that it points at.
fn settled(arrow: Arrowhead, stops: &[Point]) -> Arrowhead {
    let ahead = |stop: &&Point| (*stop - arrow.tip).dot(&arrow.way) / arrow.length;
    let near =
        stops.iter().filter(|stop| (-0.5..0.9).contains(&ahead(stop)) && (*stop - arrow.tip).norm() < arrow.length);
    let tip = least(near, |stop| ahead(stop).abs()).copied().unwrap_or(arrow.tip);
    Arrowhead { tip, length: arrow.length + (tip - arrow.tip).dot(&arrow.way), ..arrow }
}

/// Arrowheads of the usual size, as they would point at a stroke's stops.
fn trials<'a>(stroke: &'a Wire, stops: Vec<Point>, template: &'a Template) -> impl Iterator<Item = Arrowhead> + 'a {
    let (length, half_width) = (template.length, template.half_width);
    let tails =
        stops.into_iter().flat_map(move |tip| [-length, length].map(|back| (tip, stroke.shape.along(tip) + back)));
    let on_stroke = tails.filter(move |(_, tail)| (-0.4 * length..stroke.shape.length() + 0.4 * length).contains(tail));
    on_stroke.map(move |(tip, tail)| Arrowhead {
        tip,
        way: unit(tip - stroke.shape.at(tail)),
        length,
        half_width,
        form: Terminator::Arrow,
    })
}

/// The arrowheads, the strokes that carry them, and the other strokes less those that were only barbs.
pub fn find(ink: &Ink, strokes: Vec<Stroke>, text_height: f64) -> (Vec<Arrowhead>, Vec<Wire>, Vec<Stroke>) {
    let index = BoxIndex::new(strokes.iter().map(|stroke| stroke.wire.shape.bounds()));
    // An arrowhead touches the line that it points at, so it is never in a blot as small as a letter.
    let may_be_shaft = |stroke: &Stroke| {
        !stroke.wire.shape.is_circle() && ink.blots[stroke.blot].bounds.size().max() > SMALLEST_BLOT * text_height
    };
    let shafts =
        || strokes.iter().enumerate().filter(|(_, stroke)| may_be_shaft(stroke)).map(|(i, stroke)| (i, &stroke.wire));
    let wedges = shafts().flat_map(|(i, wire)| {
        let wedges = wedges::along_stroke(ink, wire, text_height);
        let stops = if wedges.is_empty() { Vec::new() } else { stops(wire, &strokes, &index, 3.0 * wire.width) };
        let is_open = |end: &Point| stops.iter().all(|stop| (stop - end).norm() > 4.0 * wire.width);
        let stops: Vec<Point> = wire.shape.ends().into_iter().filter(is_open).chain(stops.iter().copied()).collect();
        wedges.into_iter().map(move |arrow| (i, settled(arrow, &stops), 0.0))
    });
    let mut found: Vec<(usize, Arrowhead, f64)> = wedges.collect();
    // Hatching makes a wedge wherever it meets an outline.
    let is_in_hatching = |arrow: &Arrowhead| {
        let near = index.near(arrow.tip, text_height).map(|i| &strokes[i].wire.shape);
        let slanted: Vec<Vector> = near
            .filter(|shape| shape.is_bar() && shape.length() > 0.6 * text_height)
            .map(|bar| bar.tangent(0.0))
            .filter(|way| way.abs().min() > 0.45)
            .collect();
        slanted.iter().any(|way| slanted.iter().filter(|other| way.perp(other).abs() < 0.12).count() >= 4)
    };
    if let Some(template) =
        Template::learn(ink, &found.iter().map(|own| &own.1).filter(|arrow| !is_in_hatching(arrow)).collect::<Vec<_>>())
    {
        let likeness = |i: usize, arrow: &Arrowhead| template.likeness(ink, arrow, strokes[i].wire.width);
        found.retain(|(_, arrow, _)| {
            ALIKE.contains(&(arrow.length / template.length))
                && ALIKE.contains(&(arrow.half_width / template.half_width))
        });
        found.iter_mut().for_each(|(i, arrow, own)| *own = likeness(*i, arrow));
        // A hand makes no two alike, so where the wedges differ among themselves, each stands as it is.
        let is_regular = median(found.iter().map(|own| own.2)).is_some_and(|usual| usual > 0.68);
        found.retain(|own| own.2 > LIKE.1 || !is_regular);
        for (i, wire) in shafts() {
            let arrows = trials(wire, stops(wire, &strokes, &index, 1.3 * template.length), &template);
            found.extend(
                arrows
                    .map(|arrow| (i, arrow, likeness(i, &arrow)))
                    .filter(|own| own.2 > if is_regular { LIKE.0 } else { 0.8 }),
            );
        }
        found.sort_by(|a, b| b.2.total_cmp(&a.2));
    }
    let (mut arrowheads, mut carried): (Vec<Arrowhead>, _) = (Vec::new(), vec![Vec::new(); strokes.len()]);
    for (i, arrow, _) in found {
        let middle = |arrow: &Arrowhead| arrow.tip - arrow.way * 0.6 * arrow.length;
        let same = arrowheads.iter().find(|other| {
            (middle(other) - middle(&arrow)).norm() < 0.6 * arrow.length && other.way.dot(&arrow.way).abs() > 0.9
        });
        carried[i]
            .extend(Some(*same.unwrap_or(&arrow)).filter(|other| other.way.dot(&arrow.way) > 0.0).map(|own| own.tip));
        arrowheads.extend(same.is_none().then_some(arrow));
    }
    let marks = ticks::find(ink, shafts().map(|(_, wire)| wire), &arrowheads, text_height);
    let is_a_mark = |arrow: &Arrowhead| {
        marks
            .iter()
            .any(|mark| mark.form == Terminator::Dot && (mark.tip - arrow.tail()).norm() < 1.5 * mark.half_width)
    };
    arrowheads.retain(|arrow| !is_a_mark(arrow));
    arrowheads.extend(marks);
    let mut heads = ink.mask([]);
    arrowheads.iter().for_each(|arrow| arrow.paint(&mut heads, ink.pen));
    let (mut shafts, mut rest) = (Vec::new(), Vec::new());
    for (stroke, tips) in strokes.into_iter().zip(carried) {
        let shape = &stroke.wire.shape;
        if !tips.is_empty() {
            let stations = || tips.iter().map(|&tip| shape.along(tip));
            let shape = shape.part(stations().fold(0.0, f64::min), stations().fold(shape.length(), f64::max));
            shafts.push(Wire { shape, ..stroke.wire });
        } else if stroke.wire.share_in(&heads) < 0.75 {
            rest.push(stroke);
        }
    }
    (arrowheads, shafts, rest)
}
