//! A CAD system lets a value stand almost anywhere, but draws its lines true. So once the scale is known, a value
//! that custom did not place is matched to whatever near it measures exactly that. A wrong value matches nothing.

use super::candidate::{Candidate, Terminators};
use super::{Dimension, ordinates};
use crate::geometry::{Arc, Measure, Point, Shape, Vector, across, median};
use crate::lettering::{Callout, Sign, Text};
use crate::vectorize::{Arrowhead, Wire};

/// Pixels by which a plotted length may be off, and a share of it for the scale's own error.
const PLOTTING_ERROR: (f64, f64) = (4.0, 0.001);
/// Degrees by which the arrowheads of an angle may miss it. They lie along chords of its arc.
const ANGLE_ERROR: f64 = 1.0;
/// Text heights from a value to its dimension line: beside it, and along it past its ends.
const ASIDE: f64 = 2.5;
const BEYOND: f64 = 12.0;
/// Text heights from a value to the tip of its leader.
const LONGEST_LEADER: f64 = 25.0;
/// The sine of the angle within which two lines are parallel.
const PARALLEL: f64 = 0.02;

/// What is on the sheet, and not yet a dimension's.
struct Search<'a> {
    arrowheads: Vec<&'a Arrowhead>,
    wires: &'a [&'a Wire],
    /// The sheet's units in a pixel.
    ratio: f64,
    text_height: f64,
}

/// A measure, its lines, and the text heights by which it stands from its value.
type Match = (Measure, Vec<Shape>, f64);

fn is_met(callout: &Callout, size: f64, drawn: f64, ratio: f64) -> bool {
    let band = callout.tolerance.map_or(0.0, |[low, high]| high - low);
    (size - drawn * ratio).abs()
        < callout.nominal.rounding + band + (PLOTTING_ERROR.0 + PLOTTING_ERROR.1 * drawn) * ratio
}

impl Search<'_> {
    fn measures(&self, callout: &Callout, drawn: f64) -> bool {
        drawn > PLOTTING_ERROR.0
            && (callout.sizes().any(|size| is_met(callout, size, drawn, self.ratio))
                || callout.clone().accept_bore(drawn * self.ratio).is_some())
    }

    /// The spans between any two places on one line at which an arrow points or another line crosses.
    fn spans_along(&self, line: &Shape, callout: &Callout, text: &Text) -> Vec<Match> {
        let (way, reach) = (line.tangent(0.0), PLOTTING_ERROR.0);
        let pointing = self
            .arrowheads
            .iter()
            .filter(|own| line.offset(own.tip) < reach && own.way.perp(&way).abs() < 5.0 * PARALLEL);
        let crossing =
            self.wires.iter().filter(|wire| wire.shape.is_bar() && wire.shape.tangent(0.0).dot(&way).abs() < PARALLEL);
        let crossings = crossing
            .flat_map(|wire| line.crossings(&wire.shape).into_iter().filter(|&p| wire.shape.distance(p) < reach));
        let stops: Vec<(f64, bool)> =
            pointing.map(|own| (line.along(own.tip), true)).chain(crossings.map(|p| (line.along(p), false))).collect();
        let (middle, aside) =
            (line.along(text.bounds.center()), text.bounds.distance(line.at(line.along(text.bounds.center()))));
        let span = |(from, to): (&(f64, bool), &(f64, bool))| {
            let beyond = text.bounds.distance(line.at(middle.clamp(from.0, to.0))) / self.text_height;
            // Between ticks or dots, the value stands over its own span, or over the next if that is too short.
            let arrows = usize::from(from.1) + usize::from(to.1);
            let is_placed = beyond < [ASIDE, BEYOND / 2.0, BEYOND][arrows];
            let apart = (aside / self.text_height + beyond) + ASIDE * (2 - arrows) as f64;
            is_placed.then(|| (Measure::Span([line.at(from.0), line.at(to.0)]), Vec::new(), apart))
        };
        let pairs = stops.iter().flat_map(|from| stops.iter().map(move |to| (from, to)));
        pairs.filter(|(from, to)| self.measures(callout, to.0 - from.0)).filter_map(span).collect()
    }

    fn spans(&self, callout: &Callout, text: &Text) -> Vec<Match> {
        let is_by = |line: &Shape, along: f64| {
            text.bounds.distance(line.at(line.along(text.bounds.center()))) < ASIDE * self.text_height
                && line.bounds().gap(&text.bounds) < along * self.text_height
        };
        let shafts =
            self.arrowheads.iter().map(|own| Shape::Bar(own.tail(), own.tip)).filter(|own| is_by(own, f64::MAX.sqrt()));
        let bars = self.wires.iter().map(|wire| wire.shape.clone()).filter(|own| own.is_bar() && is_by(own, 1.0));
        shafts.chain(bars).flat_map(|line| self.spans_along(&line, callout, text)).collect()
    }

    /// The place across a round that is seen from the side, from a place on one of its two lines.
    fn opposite(&self, side: &Shape, tip: Point, callout: &Callout) -> Option<Point> {
        let twins = self.wires.iter().map(|wire| &wire.shape).filter(|own| {
            own.is_bar()
                && own.tangent(0.0).perp(&side.tangent(0.0)).abs() < PARALLEL
                && (own.length() - side.length()).abs() < PLOTTING_ERROR.0
        });
        let mut feet = twins.map(|own| (own, own.at(own.along(tip))));
        feet.find(|(own, foot)| own.distance(*foot) < PLOTTING_ERROR.0 && self.measures(callout, (foot - tip).norm()))
            .map(|own| own.1)
    }

    /// The rounds of that size, and the chamfers, at which an arrow points.
    fn pointed_at(&self, callout: &Callout, text: &Text) -> Vec<Match> {
        let mut found = Vec::new();
        for arrow in &self.arrowheads {
            let (tip, apart) = (arrow.tip, text.bounds.distance(arrow.tip) / self.text_height);
            // A leader may point at an arc's circle, a little past its end.
            let is_touched = |shape: &Shape| {
                shape.offset(tip) < 2.0 * PLOTTING_ERROR.0
                    && shape.distance(tip) < shape.arc().map_or(0.0, |arc| arc.radius) + 2.0 * PLOTTING_ERROR.0
            };
            let touched = self.wires.iter().filter(|wire| apart < LONGEST_LEADER && is_touched(&wire.shape));
            found.extend(touched.filter_map(|wire| {
                let measure = match (&wire.shape, callout.sign) {
                    (&Shape::Arc(arc), Sign::Radius) if callout.is_unsized() || self.measures(callout, arc.radius) => {
                        Measure::Round { arc, tip }
                    }
                    (&Shape::Arc(arc), Sign::Diameter) if self.measures(callout, 2.0 * arc.radius) => {
                        Measure::Round { arc, tip }
                    }
                    (Shape::Bar(a, b), Sign::Chamfer)
                        if (b - a).iter().all(|leg| self.measures(callout, leg.abs())) =>
                    {
                        Measure::Spot(tip)
                    }
                    (side @ Shape::Bar(..), Sign::Diameter)
                        if side.tangent(0.0).perp(&arrow.way).abs() > 5.0 * PARALLEL =>
                    {
                        Measure::Span([tip, self.opposite(side, tip, callout)?])
                    }
                    _ => return None,
                };
                Some((measure, Vec::new(), apart / 2.0))
            }));
        }
        found
    }

    /// The line that an arrow points at gives one arm of its angle, more truly than the arrow does.
    fn arms(&self, arrow: &Arrowhead) -> impl Iterator<Item = Shape> {
        /// The sine of the angle between an arrow on a tight arc and the arc's tangent at its tip.
        const ASTRAY: f64 = 0.4;
        let bars = self
            .wires
            .iter()
            .map(|wire| &wire.shape)
            .filter(|own| own.is_bar() && own.distance(arrow.tip) < 2.0 * PLOTTING_ERROR.0);
        bars.filter(|own| own.tangent(0.0).dot(&arrow.way).abs() < ASTRAY).cloned()
    }

    fn angles(&self, callout: &Callout, text: &Text) -> Vec<Match> {
        let near =
            || self.arrowheads.iter().filter(|own| text.bounds.distance(own.tip) < LONGEST_LEADER * self.text_height);
        let armed: Vec<(Point, Shape)> =
            near().flat_map(|arrow| self.arms(arrow).map(|arm| (arrow.tip, arm))).collect();
        let angle = |((from, one), (to, other)): (&(Point, Shape), &(Point, Shape))| {
            let vertex = *one.crossings(other).first()?;
            let arc = Arc::circle(vertex, (from - vertex).norm()).between(*from, *to);
            let apart = Shape::Arc(arc).distance(text.bounds.center()) / self.text_height;
            let is_met = (arc.sweep.to_degrees() - callout.nominal.value).abs() < ANGLE_ERROR;
            (is_met && Shape::Arc(arc).offset(*to) < 0.1 * self.text_height + PLOTTING_ERROR.0 && apart < BEYOND)
                .then(|| (Measure::Angle { arc, tips: [*from, *to] }, vec![Shape::Arc(arc)], apart))
        };
        armed.iter().flat_map(|a| armed.iter().map(move |b| (a, b))).filter_map(angle).collect()
    }

    /// An ordinate's line may be jogged any way between its value and the feature. `zeros` are the datum lines.
    fn ordinates(&self, callout: &Callout, text: &Text, zeros: &[(Point, Vector)]) -> Vec<Match> {
        /// Text heights by which a value may be jogged aside, and stand further out than its zero.
        const JOG: f64 = 6.0;
        let mut found = Vec::new();
        for &(zero, way) in
            zeros.iter().filter(|(zero, way)| (text.bounds.center() - zero).dot(way).abs() < JOG * self.text_height)
        {
            let lines = self
                .wires
                .iter()
                .filter(|wire| wire.shape.is_bar() && wire.shape.tangent(0.0).perp(&way).abs() < PARALLEL);
            for (wire, aside) in
                lines.flat_map(|wire| wire.shape.ends().map(|end| (wire, (end - zero).dot(&across(way)))))
            {
                let tip = zero + across(way) * aside;
                let apart = (text.bounds.center() - tip).dot(&across(way)).abs() / self.text_height;
                let is_by = apart < JOG && wire.shape.distance(tip) < LONGEST_LEADER * self.text_height;
                found.extend(
                    (is_by && self.measures(callout, aside.abs()))
                        .then(|| (Measure::Span([zero, tip]), Vec::new(), apart)),
                );
            }
        }
        found
    }
}

/// The datum lines of ordinates: the foot of each 0 on a level or upright line that is aimed at it, and its direction.
fn zeros(texts: &[Text], wires: &[&Wire], text_height: f64) -> Vec<(Point, Vector)> {
    /// Text heights by which a datum's line may be jogged aside.
    const JOG: f64 = 1.0;
    let mut found: Vec<(Point, Vector)> = Vec::new();
    for center in texts.iter().filter(|text| ordinates::is_zero(text)).map(|text| text.bounds.center()) {
        let level = wires.iter().map(|wire| &wire.shape).filter(|own| own.level_axis(PLOTTING_ERROR.0).is_some());
        for line in
            level.filter(|own| own.offset(center) < JOG * text_height && own.distance(center) < BEYOND * text_height)
        {
            let foot = line.at(line.along(center));
            found.extend(found.iter().all(|known| (known.0 - foot).norm() > 1.0).then(|| (foot, line.tangent(0.0))));
        }
    }
    found
}

/// Candidates for the values that `known` does not meet exactly.
pub fn find(
    known: &[Dimension],
    texts: &[Text],
    arrowheads: &[Arrowhead],
    wires: &[&Wire],
    text_height: f64,
) -> Vec<Candidate> {
    let spans = known.iter().filter(|own| own.agrees && matches!(own.measure, Measure::Span(_)));
    let longest = spans.clone().map(|own| own.drawn).fold(0.0, f64::max);
    let Some(ratio) = median(spans.filter(|own| own.drawn > longest / 3.0).map(|own| own.size / own.drawn)) else {
        return Vec::new();
    };
    let is_sure =
        |own: &&Dimension| own.agrees && (!own.is_length() || is_met(&own.callout, own.size, own.drawn, ratio));
    let sure: Vec<&Dimension> = known.iter().filter(is_sure).collect();
    let free = arrowheads.iter().filter(|arrow| {
        !sure.iter().any(|own| arrow.is_at_a_tip_of(&own.measure) && !matches!(own.measure, Measure::Span(_)))
    });
    let search = Search { arrowheads: free.collect(), wires, ratio, text_height };
    // A section often repeats a view's value, and each has its own lines.
    let is_taken = |measure: &Measure| {
        let &Measure::Span([a, b]) = measure else { return false };
        let is_same = |from: Point, to: Point| (from - a).norm().max((to - b).norm()) < PLOTTING_ERROR.0;
        sure.iter().any(|own| matches!(own.measure, Measure::Span([p, q]) if is_same(p, q) || is_same(q, p)))
    };
    let (zeros, mut found) = (zeros(texts, wires, text_height), Vec::new());
    // A value that was read twice would be matched to the line of its neighbour, since its own is taken.
    let is_settled = |i: usize| {
        let is_the_same = |own: &Dimension| !own.is_typed() && own.note.bounds.contains(texts[i].bounds.center());
        sure.iter().any(|own| own.text_box == i || own.sequels.contains(&i) || is_the_same(own))
    };
    for (i, text) in texts.iter().enumerate().filter(|own| !is_settled(own.0)) {
        let Some(callout) = text.readings.first().and_then(|best| Callout::parse(&best.text)) else { continue };
        let mut add = |matches: Vec<Match>, is_ordinate: bool| {
            found.extend(matches.into_iter().filter(|own| !is_taken(&own.0)).map(|(measure, lines, apart)| {
                Candidate {
                    measure,
                    lines,
                    text_box: Some(i),
                    terminators: Terminators::Matched { apart, is_ordinate },
                }
            }));
        };
        match callout.sign {
            Sign::Degrees => add(search.angles(&callout, text), false),
            Sign::Radius => add(search.pointed_at(&callout, text), false),
            Sign::Diameter | Sign::Chamfer => {
                add([search.pointed_at(&callout, text), search.spans(&callout, text)].concat(), false)
            }
            Sign::Plain => {
                add(search.spans(&callout, text), false);
                add(search.ordinates(&callout, text, &zeros), true);
            }
        }
    }
    found
}
