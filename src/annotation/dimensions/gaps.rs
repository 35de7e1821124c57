//! Dimension lines found from their text, by following the ink: they may be dashed, with dashed extension lines and
//! arrowheads like flyspecks. Only a value that is near its length makes one of them a dimension.

use super::candidate::{Candidate, Terminators};
use crate::geometry::{Bounds, Measure, Point, Shape, Vector, least};
use crate::vectorize::Wire;

/// Text heights between the places at which the ink is looked at.
const STEP: f64 = 0.04;
/// Text heights of clear paper between a value and its line, and between two of the line's dashes.
const WIDEST_GAP: f64 = 2.2;
const DASH_GAP: f64 = 0.9;
/// Text heights out from the dimension line over which a line across it shows, clear of the arrowhead.
const ACROSS: std::ops::Range<f64> = 0.35..1.35;
/// The share of that stretch which even a dashed line inks.
const CROSSED: f64 = 0.55;
/// Text heights: longer than any dimension line.
const LONGEST: f64 = 400.0;

pub struct Search<'a> {
    pub is_inked: &'a (dyn Fn(Point) -> bool + Sync),
    pub wires: &'a [&'a Wire],
    pub text_height: f64,
}

/// A place where a dimension line could end, with how doubtful that is.
type Stop = (Point, f64);

impl Search<'_> {
    fn step(&self) -> f64 {
        STEP * self.text_height
    }

    /// The share of a bar that is inked, or nearly.
    fn inked_share(&self, from: Point, to: Point) -> f64 {
        let (bar, aside) = (Shape::Bar(from, to), Vector::ith((to - from).iamin(), self.step()));
        let inked: Vec<bool> =
            bar.points(2.0 * self.step()).map(|p| [p, p + aside, p - aside].into_iter().any(self.is_inked)).collect();
        inked.iter().filter(|&&inked| inked).count() as f64 / inked.len() as f64
    }

    /// The places along the line that leaves `start`, as far as it goes on.
    fn follow(&self, start: Point, way: Vector) -> Vec<Point> {
        let (aside, mut path, mut last_inked) = (Vector::ith(way.iamin(), self.step()), vec![start], 0);
        for i in 1..(LONGEST / STEP) as usize {
            let p = path[i - 1] + way * self.step();
            let [here, left, right] = [p, p + aside, p - aside].map(self.is_inked);
            // A hand's line wanders, but slowly.
            path.push(p + aside * 0.15 * (f64::from(u8::from(left)) - f64::from(u8::from(right))));
            last_inked = if here || left || right { i } else { last_inked };
            if (i - last_inked) as f64 * STEP > if last_inked as f64 * STEP < 0.6 { WIDEST_GAP } else { DASH_GAP } {
                break;
            }
        }
        path.truncate(last_inked + (0.3 / STEP) as usize);
        path
    }

    /// Where a traced wire crosses, if one does so near a stop.
    fn sharpened(&self, stop: Point, way: Vector) -> Point {
        let (line, reach) = (Shape::Bar(stop, stop + way), 0.2 * self.text_height);
        let across = self.wires.iter().filter(|wire| {
            wire.shape.distance(stop) < 0.6 * self.text_height && wire.shape.length() > 0.8 * self.text_height
        });
        let crossings = across.flat_map(|wire| {
            let is_square = |p: &Point| wire.shape.tangent(wire.shape.along(*p)).dot(&way).abs() < 0.4;
            line.crossings(&wire.shape).into_iter().filter(is_square).collect::<Vec<_>>()
        });
        least(crossings, |p| (p - stop).norm()).filter(|p| (p - stop).norm() < reach).unwrap_or(stop)
    }

    /// The first few lines across a path, and its end.
    fn stops(&self, path: &[Point], way: Vector) -> Vec<Stop> {
        const NEAREST: usize = 5;
        let side = Vector::ith(way.iamin(), self.text_height);
        let crossed = |p: &Point| {
            let is_near = |sign: f64| [0.5, 0.85, 1.2].iter().any(|out| (self.is_inked)(p + side * sign * *out));
            [1.0, -1.0].map(|sign| {
                if is_near(sign) {
                    self.inked_share(p + side * sign * ACROSS.start, p + side * sign * ACROSS.end)
                } else {
                    0.0
                }
            })
        };
        let shares: Vec<(Point, [f64; 2])> = path.iter().map(|p| (*p, crossed(p))).collect();
        let is_crossed = |own: &(Point, [f64; 2])| own.1[0].max(own.1[1]) > CROSSED;
        let runs = shares
            .chunk_by(|a, b| is_crossed(a) == is_crossed(b))
            .filter(|run| is_crossed(&run[0]) && run.len() as f64 * STEP < 0.7);
        let mut found: Vec<Stop> = runs
            .map(|run| {
                let weight = |own: &(Point, [f64; 2])| (own.1[0] + own.1[1]).powi(4);
                let middle = run.iter().map(|own| own.0.coords * weight(own)).sum::<Vector>()
                    / run.iter().map(weight).sum::<f64>();
                (self.sharpened(middle.into(), way), 0.0)
            })
            .collect();
        let end = path[path.len().saturating_sub((0.3 / STEP) as usize).min(path.len() - 1)];
        if found.last().is_none_or(|last| (last.0 - end).norm() > 0.8 * self.text_height)
            && path.len() as f64 * STEP > 2.0
        {
            found.push((end, 0.3));
        }
        let count = found.len();
        let ranked = found.into_iter().enumerate().filter(|(i, _)| *i < NEAREST || i + 1 == count);
        ranked
            .map(|(i, (p, doubt))| (p, doubt + if i + 1 == count { 0.2 * i.min(1) as f64 } else { 0.2 * i as f64 }))
            .collect()
    }

    /// An outline turns a corner at its ends, where a dimension line meets an extension line that runs on.
    fn is_corner(&self, p: Point, way: Vector) -> bool {
        let ends_here = |is_parallel: bool| {
            let wires =
                self.wires.iter().filter(|wire| wire.shape.is_bar() && wire.shape.length() > 1.5 * self.text_height);
            wires.into_iter().any(|wire| {
                (wire.shape.tangent(0.0).dot(&way).abs() > 0.7) == is_parallel
                    && wire.shape.ends().iter().any(|end| (end - p).norm() < 1.3 * wire.width)
            })
        };
        let side = Vector::ith(way.iamin(), self.text_height);
        ends_here(true)
            && ends_here(false)
            && [1.0, -1.0].iter().any(|&sign| self.inked_share(p + side * sign * 0.25, p + side * sign * 0.6) < 0.2)
    }

    /// The levels at which a line may run through a text or under it, each with how doubtful it is.
    fn levels(&self, text: &Bounds, axis: usize) -> Vec<(f64, f64)> {
        let (center, half, height) = (text.center(), text.size() / 2.0, self.text_height);
        let share = |aside: f64| {
            let at = |along: f64| center + Vector::ith(1 - axis, aside) + Vector::ith(axis, along);
            [1.0, -1.0]
                .map(|sign| self.inked_share(at(sign * half[axis]), at(sign * (half[axis] + 2.0 * height))))
                .iter()
                .sum::<f64>()
        };
        let best = |from: f64, to: f64| {
            let trials: Vec<(f64, f64)> = Shape::Bar([from, 0.0].into(), [to, 0.0].into())
                .points(self.step())
                .map(|p| (p.x, share(p.x)))
                .collect();
            let most = trials.iter().map(|trial| trial.1).fold(0.0, f64::max);
            let near: Vec<f64> = trials
                .iter()
                .skip_while(|trial| trial.1 < 0.95 * most)
                .take_while(|trial| trial.1 >= 0.9 * most)
                .map(|trial| trial.0)
                .collect();
            (near[near.len() / 2], most)
        };
        let within = (0.7 * half[1 - axis]).max(0.45 * height);
        let (through, under) = (best(-within, within), best(within, half[1 - axis] + 0.9 * height));
        let through = if through.1 > 0.5 { (through.0, 0.6) } else { (0.0, 1.4) };
        [through].into_iter().chain((under.1 > 0.9).then_some((under.0, 0.8))).collect()
    }

    /// The spans, across and up the sheet, that a text may stand on or in the gap of.
    pub fn spans(&self, text: &Bounds) -> Vec<Candidate> {
        let mut found = Vec::new();
        for (axis, (aside, doubt)) in
            (0..2).flat_map(|axis| self.levels(text, axis).into_iter().map(move |level| (axis, level)))
        {
            let [lows, highs] = [-1.0, 1.0].map(|sign| {
                let way = Vector::ith(axis, sign);
                let start = text.center()
                    + Vector::ith(1 - axis, aside)
                    + way * (text.size()[axis] / 2.0 - 0.35 * self.text_height).max(0.0);
                let mut stops = self.stops(&self.follow(start, way), way);
                stops.retain(|stop| !self.is_corner(stop.0, way));
                stops
            });
            // The text's own strokes pass for two lines across a very short span.
            let is_lettering = |stop: &Stop| text.grown(0.1 * self.text_height).contains(stop.0);
            let pairs = lows.iter().flat_map(|low| highs.iter().map(move |high| (low, high)));
            for (low, high) in pairs.filter(|(low, high)| !(is_lettering(low) && is_lettering(high))) {
                let terminators = Terminators::Unseen { doubt: doubt + low.1 + high.1 };
                found.push(Candidate {
                    measure: Measure::Span([low.0, high.0]),
                    lines: Vec::new(),
                    text_box: None,
                    terminators,
                });
            }
        }
        found
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tops_and_feet_of_letters_are_no_extension_lines() {
        let text = Bounds::of([Point::new(0.0, 0.0), Point::new(200.0, 30.0)]);
        let is_inked = |p: Point| text.contains(p) && ((p.y - 15.0).abs() > 10.0 || p.x.rem_euclid(20.0) < 4.0);
        let spans = Search { is_inked: &is_inked, wires: &[], text_height: 30.0 }.spans(&text);
        assert_eq!(spans.iter().filter(|own| own.measure.tips().iter().all(|&tip| text.contains(tip))).count(), 0);
    }
}
