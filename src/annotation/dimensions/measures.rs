//! What the arrowheads could be measuring, before any text is matched to them.

use super::candidate::{Candidate, Terminators};
use super::{gaps, leaders, ordinates};
use crate::cores;
use crate::geometry::{Arc, BoxIndex, Measure, Point, Shape, Vector, least, unit};
use crate::lettering::{Callout, Text};
use crate::raster::Ink;
use crate::vectorize::{Arrowhead, Pattern, Wire};

/// Text heights. Arrows go outside only when the text and both heads do not fit between.
const WIDEST_OUTSIDE_SPAN: f64 = 10.0;
/// A sheet with fewer has them only on its leaders.
const FEWEST_ARROWS: usize = 4;
/// The cosine of the angle within which two arrows oppose each other, or a leader aims at a centre.
const ALIGNED: f64 = 0.94;

/// The sine of the angle within which an arrow may be meant to be level or upright.
const NEARLY_SQUARE: f64 = 0.15;

/// The wire that carries an arrowhead.
pub fn is_shaft(wire: &Wire, arrow: &Arrowhead) -> bool {
    let middle = arrow.tip - arrow.way * arrow.length * 0.6;
    let parallel = || wire.shape.tangent(wire.shape.along(middle)).dot(&arrow.way).abs() > ALIGNED;
    wire.pattern == Pattern::Solid
        && !wire.shape.is_circle()
        && wire.shape.distance(middle) < wire.width + 1.0
        && parallel()
}

/// The nearest arrow that opposes `arrow` on its own line, behind it (-1) or ahead of it (+1).
fn opposite<'a>(arrow: &Arrowhead, side: f64, arrowheads: &'a [Arrowhead]) -> Option<&'a Arrowhead> {
    /// Its lengths between two that point at a sheet's edge from either side.
    const THINNEST: f64 = 0.03;
    let reach = |other: &Arrowhead| side * (other.tip - arrow.tip).dot(&arrow.way);
    let in_line = |other: &&Arrowhead| {
        // A short or broken shaft gives its direction poorly, and most dimensions are level or upright.
        let square = Vector::ith(arrow.way.iamax(), 1.0);
        let ways = [arrow.way, if square.perp(&arrow.way).abs() < NEARLY_SQUARE { square } else { arrow.way }];
        let aside = ways.map(|way| way.perp(&(other.tip - arrow.tip)).abs()).into_iter().fold(f64::MAX, f64::min);
        other.way.dot(&arrow.way) < -ALIGNED
            && reach(other) > if side > 0.0 { THINNEST } else { 0.25 } * arrow.length
            && aside < 0.5 * arrow.half_width + 0.012 * reach(other)
    };
    least(arrowheads.iter().filter(in_line), |other| reach(other))
}

/// A wire's arc, or the circle of which it and other dashed arcs are most.
fn whole_round(wire: &Wire, wires: &[&Wire]) -> Option<Arc> {
    /// Radians.
    const MOST_OF_A_CIRCLE: f64 = 4.5;
    let arc = *wire.shape.arc()?;
    let circle = Arc::circle(arc.center, arc.radius);
    let is_on_it = |other: &&&Wire| {
        other.pattern != Pattern::Solid
            && other.shape.points(other.shape.length() / 3.0).all(|p| Shape::Arc(circle).offset(p) < 2.0 * wire.width)
    };
    let drawn = || wires.iter().filter(is_on_it).map(|other| other.shape.length()).sum::<f64>() / arc.radius;
    Some(if wire.pattern != Pattern::Solid && drawn() > MOST_OF_A_CIRCLE { circle } else { arc })
}

fn leader(arrow: &Arrowhead, shaft: &Wire, wires: &[&Wire]) -> Candidate {
    let radial = |arc: &Arc| unit(arrow.tip - arc.center).dot(&arrow.way).abs() > ALIGNED;
    // An arrow may point into a gap between a hidden circle's pieces.
    let is_met = |wire: &Wire| match wire.pattern {
        Pattern::Dashed { pitch } => {
            wire.shape.offset(arrow.tip) < 0.4 * arrow.length && wire.shape.distance(arrow.tip) < 2.0 * pitch
        }
        _ => wire.shape.distance(arrow.tip) < 0.4 * arrow.length,
    };
    let rounds = wires.iter().filter(|wire| wire.shape.arc().is_some_and(radial) && is_met(wire));
    let round = least(rounds, |wire| wire.shape.distance(arrow.tip)).and_then(|wire| whole_round(wire, wires));
    let knee = arrow.far_end(shaft);
    let shelves = wires.iter().filter(|wire| {
        wire.shape.is_bar() && wire.shape.ends().iter().any(|end| (end - knee).norm() < 4.0 * shaft.width)
    });
    let measure = round.map_or(Measure::Spot(arrow.tip), |arc| Measure::Round { arc, tip: arrow.tip });
    Candidate {
        measure,
        lines: shelves.map(|wire| wire.shape.clone()).collect(),
        text_box: None,
        terminators: Terminators::Inside,
    }
}

/// The spans from an arrowhead to the nearest lines across its own, behind it and ahead, should its partner be lost.
fn lone_spans(arrow: &Arrowhead, shaft: &Wire, wires: &[&Wire], text_height: f64) -> Vec<Candidate> {
    const NEAREST: usize = 2;
    /// Its lengths to the far side of a thin wall that it points at.
    const THINNEST_AHEAD: f64 = 0.1;
    let line = Shape::Bar(arrow.tip, arrow.tip + arrow.way);
    let across = wires.iter().filter(|wire| {
        shaft.shape.is_bar() && wire.shape.is_bar() && wire.shape.tangent(0.0).dot(&arrow.way).abs() < 0.2
    });
    let mut stops: Vec<f64> = across
        .flat_map(|wire| {
            line.crossings(&wire.shape).into_iter().filter(|&p| wire.shape.distance(p) < 0.5 * text_height)
        })
        .map(|p| line.along(p))
        .filter(|&s| !(-0.25..THINNEST_AHEAD).contains(&(s / arrow.length)))
        .collect();
    stops.sort_by(|a, b| a.abs().total_cmp(&b.abs()));
    let tail = line.along(arrow.far_end(shaft));
    let ahead =
        stops.iter().copied().filter(|&s| (0.0..WIDEST_OUTSIDE_SPAN / 2.0 * text_height).contains(&s)).take(NEAREST);
    let behind = stops.iter().copied().filter(|&s| s < 0.0 && (s - tail).abs() < 1.5 * text_height).take(NEAREST);
    let span = |s: f64, terminators| Candidate {
        measure: Measure::Span([arrow.tip, line.at(s)]),
        lines: Vec::new(),
        text_box: None,
        terminators,
    };
    ahead
        .map(|s| span(s, Terminators::OneOutside))
        .chain(behind.chain([tail]).map(|s| span(s, Terminators::One)))
        .collect()
}

/// The angle from an arrowhead on a dimension arc to the next that opposes it, with the two inside or outside.
fn angle(arrow: &Arrowhead, arc: &Arc, arrowheads: &[Arrowhead]) -> Option<Candidate> {
    let turning = |arrow: &Arrowhead| unit(arrow.tip - arc.center).perp(&arrow.way);
    let opposes = |other: &&Arrowhead| {
        Shape::Arc(*arc).offset(other.tip) < other.length / 2.0 && turning(other) * turning(arrow).signum() < -ALIGNED
    };
    let other = least(arrowheads.iter().filter(opposes), |other| arc.between(arrow.tip, other.tip).sweep);
    let terminators = if turning(arrow) < 0.0 { Terminators::Inside } else { Terminators::Outside };
    // A straight arrowhead fits a curved shaft badly, so where the arc ends just ahead, that is the truer tip.
    let tip = |arrow: &Arrowhead| {
        let is_ahead =
            |end: &Point| (end - arrow.tip).norm() < arrow.reach_on_an_arc() && (end - arrow.tip).dot(&arrow.way) > 0.0;
        Shape::Arc(*arc).ends().into_iter().find(is_ahead).filter(|_| !arc.is_circle()).unwrap_or(arrow.tip)
    };
    let angle = other.map(|other| (arc.between(tip(arrow), tip(other)), [tip(arrow), tip(other)]));
    let angle = angle.filter(|(own, _)| own.sweep < 1.0 || arc.covers(own.start + own.sweep / 4.0));
    angle.map(|(arc, tips)| Candidate {
        measure: Measure::Angle { arc, tips },
        lines: vec![Shape::Arc(arc)],
        terminators,
        text_box: None,
    })
}

pub fn find(
    arrowheads: &[Arrowhead],
    wires: &[&Wire],
    texts: &[(usize, &Text)],
    ink: Option<&Ink>,
    text_height: f64,
) -> Vec<Candidate> {
    let mut found = Vec::new();
    for arrow in arrowheads {
        let Some(shaft) = least(wires.iter().filter(|wire| is_shaft(wire, arrow)), |wire| -wire.shape.length()) else {
            continue;
        };
        found.extend(shaft.shape.arc().and_then(|arc| angle(arrow, arc, arrowheads)));
        found.push(leader(arrow, shaft, wires));
        found.extend(lone_spans(arrow, shaft, wires, text_height));
        for (side, terminators) in [(-1.0, Terminators::Inside), (1.0, Terminators::Outside)] {
            // Each pair is met from both ends; one of them speaks for it.
            let Some(other) = opposite(arrow, side, arrowheads).filter(|_| arrow.way.x + 0.9 * arrow.way.y > 0.0)
            else {
                continue;
            };
            if terminators == Terminators::Inside || (other.tip - arrow.tip).norm() < WIDEST_OUTSIDE_SPAN * text_height
            {
                found.push(Candidate {
                    measure: Measure::Span([arrow.tip, other.tip]),
                    lines: Vec::new(),
                    text_box: None,
                    terminators,
                });
            }
        }
    }
    found.extend(ordinates::spans(texts, wires, text_height));
    let index = BoxIndex::new(wires.iter().filter(|_| ink.is_none()).map(|wire| wire.shape.bounds()));
    let on_a_wire =
        |p: Point| index.near(p, 0.03 * text_height).any(|i| wires[i].shape.distance(p) < 0.03 * text_height);
    let is_inked = |p: Point| ink.map_or_else(|| on_a_wire(p), |ink| ink.is_inked(p));
    let search = gaps::Search { is_inked: &is_inked, wires, text_height };
    let is_value = |text: &Text| {
        text.readings.iter().any(|reading| reading.confidence > 0.02 && Callout::parse(&reading.text).is_some())
    };
    let is_known = |offer: &Candidate| {
        let spans = found
            .iter()
            .filter(|own| matches!((own.terminators, &own.measure), (Terminators::Inside, Measure::Span(_))));
        spans.map(|known| known.measure.tips()).any(|tips| {
            offer.measure.tips().iter().all(|tip| tips.iter().any(|other| (other - tip).norm() < 0.3 * text_height))
        })
    };
    let from_a_text = |&(text_box, text): &(usize, &Text)| -> Vec<Candidate> {
        // A file's arrowheads are never too faint to find, so only a sheet with ticks or dots has spans without any.
        let spans =
            if ink.is_some() || arrowheads.len() < FEWEST_ARROWS { search.spans(&text.bounds) } else { Vec::new() };
        let offers = spans.into_iter().chain(leaders::find(&text.bounds, wires, text_height));
        offers.filter(|offer| !is_known(offer)).map(|offer| Candidate { text_box: Some(text_box), ..offer }).collect()
    };
    let more = cores::map(texts.iter().filter(|(_, text)| is_value(text)).collect(), from_a_text);
    found.into_iter().chain(more.into_iter().flatten()).collect()
}
