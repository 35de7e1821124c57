//! Geometric tolerances and datum letters: a row of cells round one line of text, with a leader (ISO 1101).

use super::cells::Reader;
use super::{Bars, Symbol};
use crate::geometry::{Bounds, Point, Shape, Vector, least};
use crate::vectorize::Arrowhead;

/// Text heights. The standard's frame is 2 tall.
const HEIGHTS: std::ops::Range<f64> = 1.2..3.4;
/// Frame heights: the cell of the sign or of a datum's letter is about square.
const SQUARE: std::ops::Range<f64> = 0.75..1.7;
/// Frame heights: a sign, a tolerance and three datums.
const LONGEST: f64 = 12.0;
/// Frame heights from the middle of a rule to where its ink has ended.
const CLEAR: f64 = 0.085;
const MOST_LEGS: usize = 3;

/// The frame that fills some bounds, if they hold one, with the places of its upright rules.
fn frame(bars: &Bars, whole: Bounds, reader: &Reader) -> Option<(Bounds, Vec<f64>)> {
    let (Bounds { low, high }, size) = (whole, whole.size());
    (SQUARE.start..LONGEST).contains(&(size.x / size.y)).then_some(())?;
    let spans = |bar: &&Shape| {
        let own = bar.bounds();
        bar.level_axis(bars.reach()) == Some(1)
            && own.low.y < low.y + bars.reach()
            && own.high.y > high.y - bars.reach()
    };
    // Most pairs of level lines are no frame, which one end shows.
    let has_a_side = |x: f64| {
        reader.rules(&Bounds::of([Point::new(x, low.y), Point::new(x, high.y)])).is_none_or(|own| !own.is_empty())
    };
    (has_a_side(low.x) && has_a_side(high.x)).then_some(())?;
    let near = bars.index.meeting(whole.grown(bars.reach())).map(|i| bars.all[i]);
    let mut rules: Vec<f64> =
        reader.rules(&whole).unwrap_or_else(|| near.filter(spans).map(|bar| bar.middle().x).collect());
    rules.sort_by(f64::total_cmp);
    rules.dedup_by(|next, last| *next - *last < 2.0 * bars.reach());
    let (first, last) = (*rules.first()?, *rules.last()?);
    let is_closed = (first - low.x).abs().max((last - high.x).abs()) < bars.reach();
    (is_closed && SQUARE.contains(&((rules.get(1)? - first) / size.y))).then_some((whole, rules))
}

/// The frame that hangs from a level bar. Tracing may cut a rail short, and stacked frames share one.
fn frame_under(bars: &Bars, top: &Shape, reader: &Reader) -> Option<(Bounds, Vec<f64>)> {
    let (upper, level) = (top.bounds(), top.middle().y);
    let [nearest, furthest] = [HEIGHTS.start, HEIGHTS.end].map(|own| level + own * bars.text_height);
    let below = Bounds::of([Point::new(upper.low.x, nearest), Point::new(upper.high.x, furthest)]);
    let mut rails: Vec<&Shape> =
        bars.index.meeting(below).map(|i| bars.all[i]).filter(|bar| is_a_rail(bars, bar)).collect();
    rails.sort_by(|a, b| a.middle().y.total_cmp(&b.middle().y));
    let between = |rail: &Shape| {
        let lower = rail.bounds();
        let spans = [
            (upper.low.x.min(lower.low.x), upper.high.x.max(lower.high.x)),
            (upper.low.x.max(lower.low.x), upper.high.x.min(lower.high.x)),
        ];
        // A table's rules run on at both ends.
        let is_flush = (upper.low.x - lower.low.x).abs().min((upper.high.x - lower.high.x).abs()) < bars.reach();
        let bounds =
            spans.map(|(left, right)| Bounds { low: [left, level].into(), high: [right, rail.middle().y].into() });
        bounds.into_iter().filter(|_| is_flush).find_map(|whole| frame(bars, whole, reader))
    };
    rails.into_iter().find_map(between)
}

fn is_a_rail(bars: &Bars, bar: &Shape) -> bool {
    let lengths = SQUARE.start * HEIGHTS.start..LONGEST * HEIGHTS.end;
    bar.level_axis(bars.reach()) == Some(0) && lengths.contains(&(bar.length() / bars.text_height))
}

/// A chain of values between its extension lines makes cells too, but their rail has arrowheads along it.
fn has_a_dimension_line(frame: &Bounds, bars: &Bars, reader: &Reader) -> bool {
    let is_on_a_rail = |arrow: &&Arrowhead| {
        let is_level_with = |y: f64| [arrow.tip, arrow.tail()].iter().all(|p| (p.y - y).abs() < bars.reach());
        frame.grown(bars.reach()).contains(arrow.tip) && (is_level_with(frame.low.y) || is_level_with(frame.high.y))
    };
    reader.marks.arrowheads.iter().filter(is_on_a_rail).count() > 1
}

/// The legs of the leader that leaves a frame.
fn leader(bars: &Bars, frame: &Bounds) -> Vec<Shape> {
    let (middle, half) = (frame.center(), frame.size() / 2.0);
    let mut sides = (0..4).map(|i| middle + Vector::ith(i / 2, if i % 2 == 0 { half[i / 2] } else { -half[i / 2] }));
    // Tracing may run the leader on into a letter.
    let outward = |side: Point| {
        let mut ends =
            bars.through(side).flat_map(|bar| bar.ends().map(|far| Shape::Bar(bar.at(bar.along(side)), far)));
        ends.find(|leg| {
            frame.distance(leg.ends()[1]) > 2.0 * bars.reach() && frame.distance(leg.middle()) > bars.reach()
        })
    };
    let first = sides
        .clone()
        .find_map(|side| bars.leaving(side).find(|leg| frame.distance(leg.ends()[1]) > 2.0 * bars.reach()));
    let first = first.or_else(|| sides.find_map(outward));
    let next = |leg: &Shape| {
        let knee = leg.ends()[1];
        // At its tip the leader stands on a line that runs on; at a knee, only its next leg starts.
        let mut onward = bars.leaving(knee).filter(|other| other.tangent(0.0).dot(&leg.tangent(0.0)) > -0.8);
        onward.next().filter(|_| bars.through(knee).count() == 2)
    };
    std::iter::successors(first, next).take(MOST_LEGS).collect()
}

/// Where a leader meets its line. Tracing may stop at the back of its arrowhead or its triangle.
fn face_ahead(bars: &Bars, leg: &Shape) -> Point {
    let (end, reach) = (leg.ends()[1], 1.3 * bars.text_height);
    let faces = bars
        .index
        .near(end, reach)
        .map(|i| bars.all[i])
        .filter(|bar| bar.length() > reach && bar.tangent(0.0).dot(&leg.tangent(0.0)).abs() < 0.2);
    let hits = faces.flat_map(|face| leg.crossings(face).into_iter().filter(move |&p| face.distance(p) < bars.reach()));
    least(hits.filter(|p| (p - end).norm() < reach), |p| (p - end).norm()).unwrap_or(end)
}

pub fn find(bars: &Bars, reader: &Reader, is_framed: impl Fn(&Bounds) -> bool) -> Vec<Symbol> {
    let symbol = |(field, rules): (Bounds, Vec<f64>)| {
        let mut strokes = leader(bars, &field);
        (rules.len() > 2 || !strokes.is_empty()).then_some(())?;
        let cell = |sides: &[f64]| {
            Bounds::of([Point::new(sides[0], field.low.y), Point::new(sides[1], field.high.y)])
                .grown(-CLEAR * field.size().y)
        };
        let demand = reader.demand(&field, &rules.windows(2).map(cell).collect::<Vec<_>>())?;
        // A datum's stem is straight, and ends in a triangle that stands on its face.
        strokes.truncate(if rules.len() > 2 { MOST_LEGS } else { 1 });
        let tip = strokes.last().map(|leg| face_ahead(bars, leg));
        strokes.extend(rules.iter().map(|&x| Shape::Bar([x, field.low.y].into(), [x, field.high.y].into())));
        strokes
            .extend([field.low.y, field.high.y].map(|y| Shape::Bar([field.low.x, y].into(), [field.high.x, y].into())));
        Some(Symbol { strokes, field, tip, demand })
    };
    let frames = bars.all.iter().filter(|bar| is_a_rail(bars, bar)).filter_map(|top| frame_under(bars, top, reader));
    frames.filter(|own| !is_framed(&own.0) && !has_a_dimension_line(&own.0, bars, reader)).filter_map(symbol).collect()
}
