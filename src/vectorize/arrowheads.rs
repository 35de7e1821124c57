//! Finds arrowheads. A drafter makes all of a sheet's one size, so the clear ones teach what to look for
//! at every place where a stroke ends or meets another.

use super::strokes::Stroke;
use super::{Pattern, Wire, ticks, wedges};
use crate::geometry::{BoxIndex, Measure, Point, Shape, Vector, across, least, median, unit};
use crate::raster::{Ink, Mask};

/// The ratios to the usual size within which a wedge is an arrowhead, not a corner or a letter.
const ALIKE: std::ops::Range<f64> = 0.58..1.7;
/// Arrowheads that it takes to know the usual size.
const FAIR_SAMPLE: usize = 4;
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
#[derive(Clone, Debug)]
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
        measure.tips().iter().any(|tip| (tip - self.tip).norm() < 0.5 * self.length)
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
            return Wire { shape, width, pattern: Pattern::Solid, unsure: [0.0; 2] }.paint(mask);
        }
        let spine = Shape::Bar(self.tip, self.tail() - self.way * 1.5 * pen);
        mask.paint(&spine, |s| self.half_width * (s / self.length).min(1.0) + 0.6 * pen + 1.0);
    }
}

/// The places on a stroke where an arrow could point: at a line across it, and failing that at its own ends.
fn stops(stroke: &Wire, strokes: &[Stroke], index: &BoxIndex) -> Vec<Point> {
    let (shape, mut found) = (&stroke.shape, Vec::new());
    for other in index.meeting(shape.bounds().grown(3.0 * stroke.width)).map(|i| &strokes[i].wire) {
        let way = |shape: &Shape, p: Point| shape.tangent(shape.along(p));
        let meets = |&p: &Point| other.shape.distance(p) < 1.5 * other.width && shape.distance(p) < 3.0 * stroke.width;
        found.extend(
            shape
                .crossings(&other.shape)
                .into_iter()
                .filter(meets)
                .filter(|&p| way(shape, p).perp(&way(&other.shape, p)).abs() > STEEP),
        );
    }
    let is_open = |end: &Point| !shape.is_circle() && found.iter().all(|stop| (stop - end).norm() > 4.0 * stroke.width);
    let ends: Vec<Point> = shape.ends().into_iter().filter(is_open).collect();
    [found, ends].concat()
}

/// A wedge's point is vague, and blur shortens it, but it stands on the line that it points at.
fn settled(arrow: Arrowhead, stops: &[Point]) -> Arrowhead {
    let ahead = |stop: &&Point| (*stop - arrow.tip).dot(&arrow.way) / arrow.length;
    let near =
        stops.iter().filter(|stop| (-0.5..0.9).contains(&ahead(stop)) && (*stop - arrow.tip).norm() < arrow.length);
    let tip = least(near, |stop| ahead(stop).abs()).copied().unwrap_or(arrow.tip);
    Arrowhead { tip, length: arrow.length + (tip - arrow.tip).dot(&arrow.way), ..arrow }
}

/// The length and half width of the sheet's arrowheads, by those that have a partner.
fn usual_size(found: &[(usize, Arrowhead)]) -> Option<(f64, f64)> {
    let all = || found.iter().map(|(_, arrow)| arrow);
    let paired: Vec<&Arrowhead> = all()
        .filter(|arrow| all().any(|other| arrow.opposes(other) && (other.tip - arrow.tip).norm() > 3.0 * arrow.length))
        .collect();
    median(paired.iter().map(|arrow| arrow.length))
        .zip(median(paired.iter().map(|arrow| arrow.half_width)))
        .filter(|_| paired.len() >= FAIR_SAMPLE)
}

/// If one side of an arrowhead is there, a barb at about its angle with paper outside it and behind it:
/// whether it is filled right from the shaft.
fn barb(ink: &Ink, arrow: &Arrowhead, side: f64, shaft: f64) -> Option<bool> {
    let at = |back: f64, out: f64| ink.at(arrow.tip - arrow.way * back * arrow.length + across(arrow.way) * side * out);
    let mean = |value: &dyn Fn(f64) -> f64| [0.6, 0.7, 0.8, 0.88].into_iter().map(value).sum::<f64>() / 4.0;
    let mut spreads = (0..10)
        .rev()
        .map(|step| (0.55 + 0.12 * f64::from(step)) * arrow.half_width)
        .filter(|spread| 0.7 * spread > shaft + 1.0);
    let spread = spreads.find(|&spread| {
        let (barb, outside) =
            (mean(&|back| at(back, back * spread)), mean(&|back| at(back, back * spread + 1.3 * ink.pen)));
        // A line across the shaft darkens part of the way, but a barb is unbroken.
        let is_unbroken = [0.55, 0.7, 0.85].iter().all(|&back| at(back, back * spread) > 0.3);
        is_unbroken
            && barb > 0.5
            && outside < 0.3
            && mean(&|back| at(back + 0.7, (back + 0.7) * spread).max(at(back + 0.7, 0.8 * spread))) < 0.3
    })?;
    // A wedge narrows to its tip, which a letter or a second line beside the shaft does not.
    let narrows = at(0.3, 0.9 * spread) < 0.4 && spread > 0.9 * arrow.half_width;
    Some(narrows && mean(&|back| at(back, (back * spread + shaft) / 2.0)) > 0.7)
}

/// The arrowheads of the usual size that point at a stroke's stops.
fn matched(ink: &Ink, stroke: &Wire, stops: &[Point], (length, half_width): (f64, f64)) -> Vec<Arrowhead> {
    let tails = stops.iter().flat_map(|&tip| [-length, length].map(|back| (tip, stroke.shape.along(tip) + back)));
    let on_stroke = tails.filter(|(_, tail)| (0.0..stroke.shape.length()).contains(tail));
    let arrows = on_stroke.map(|(tip, tail)| Arrowhead {
        tip,
        way: unit(tip - stroke.shape.at(tail)),
        length,
        half_width,
        form: Terminator::Arrow,
    });
    // By hand, a filled head may lie all to one side of its shaft; but so does a dash's bend or a letter's stroke.
    let is_long = stroke.shape.is_bar() && stroke.shape.length() > 2.5 * length;
    let is_there = |arrow: &Arrowhead| match [-1.0, 1.0].map(|side| barb(ink, arrow, side, stroke.width / 2.0)) {
        [Some(_), Some(_)] => true,
        [Some(true), _] | [_, Some(true)] => is_long && ink.is_inked(arrow.tip + across(arrow.way) * stroke.width),
        _ => false,
    };
    arrows.filter(is_there).collect()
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
    let stops: Vec<Vec<Point>> = strokes.iter().map(|stroke| stops(&stroke.wire, &strokes, &index)).collect();
    let wedges = shafts()
        .flat_map(|(i, wire)| wedges::along_stroke(ink, wire, text_height).into_iter().map(move |arrow| (i, arrow)));
    let mut found: Vec<(usize, Arrowhead)> = wedges.map(|(i, arrow)| (i, settled(arrow, &stops[i]))).collect();
    if let Some(size) = usual_size(&found) {
        found.retain(|(_, arrow)| {
            ALIKE.contains(&(arrow.length / size.0)) && ALIKE.contains(&(arrow.half_width / size.1))
        });
        found.extend(
            shafts().flat_map(|(i, wire)| matched(ink, wire, &stops[i], size).into_iter().map(move |arrow| (i, arrow))),
        );
    }
    let (mut arrowheads, mut carries): (Vec<Arrowhead>, _) = (Vec::new(), vec![false; strokes.len()]);
    for (i, arrow) in found {
        let middle = |arrow: &Arrowhead| arrow.tip - arrow.way * 0.6 * arrow.length;
        let same = arrowheads.iter().find(|other| {
            (middle(other) - middle(&arrow)).norm() < 0.6 * arrow.length && other.way.dot(&arrow.way).abs() > 0.9
        });
        carries[i] |= same.is_none_or(|other| other.way.dot(&arrow.way) > 0.0);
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
    for (stroke, carries) in strokes.into_iter().zip(carries) {
        if carries {
            shafts.push(stroke.wire);
        } else if stroke.wire.share_in(&heads) < 0.75 {
            rest.push(stroke);
        }
    }
    (arrowheads, shafts, rest)
}
