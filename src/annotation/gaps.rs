//! Dimension lines and leaders found from their text, however poorly their arrowheads were drawn.
//! Only a value that agrees with its length makes one of them a dimension.

use super::measures::{Candidate, Terminators};
use crate::geometry::{Bounds, Measure, Point, Shape, Vector, least, unit};
use crate::vectorize::{Pattern, Wire};

/// Text heights of clear paper between a value and the line in whose gap it stands...
const WIDEST_GAP: f64 = 3.0;
/// ...and the line that it stands on.
const HIGHEST_LIFT: f64 = 0.9;
/// Text heights. In a narrower span the text and the arrowheads leave no line to find.
const NO_ROOM_FOR_A_LINE: f64 = 1.6;
/// Text heights: tracing may lose a line under its arrowhead, or between two of its dashes.
const LOST: f64 = 1.3;

struct Search<'a> {
    text: &'a Bounds,
    axis: usize,
    wires: &'a [&'a Wire],
    text_height: f64,
}

impl Search<'_> {
    fn bars(&self) -> impl Iterator<Item = &Wire> {
        self.wires.iter().copied().filter(|wire| wire.shape.is_bar())
    }

    fn parallels(&self) -> impl Iterator<Item = &Wire> {
        self.bars()
            .filter(|wire| wire.shape.tangent(0.0)[1 - self.axis].abs() < 0.08 + wire.width / wire.shape.length())
    }

    /// How far a place is past the text's end in one direction.
    fn ahead(&self, p: Point, sign: f64) -> f64 {
        sign * (p - self.text.center())[self.axis] - self.text.size()[self.axis] / 2.0
    }

    /// How far past the text a line goes on, piece after piece.
    fn extent(&self, line: &Shape, sign: f64) -> f64 {
        let in_line = self
            .parallels()
            .filter(|wire| line.offset(wire.shape.middle()) < wire.width + 0.02 * line.distance(wire.shape.middle()));
        let mut pieces: Vec<[f64; 2]> = in_line
            .map(|wire| wire.shape.ends().map(|end| self.ahead(end, sign)))
            .map(|[a, b]| [a.min(b), a.max(b)])
            .collect();
        pieces.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let own = line.ends().map(|end| self.ahead(end, sign));
        pieces.iter().fold(own[0].max(own[1]), |reach, piece| {
            if piece[0] < reach + LOST * self.text_height { reach.max(piece[1]) } else { reach }
        })
    }

    /// The first few lines across a carrier, and the last, between two distances past the text.
    fn stops(&self, carrier: &Shape, sign: f64, within: std::ops::Range<f64>) -> Vec<Point> {
        const NEAREST: usize = 3;
        let across = self.wires.iter().filter(|wire| wire.shape.length() > 0.8 * self.text_height);
        let meetings = across.flat_map(|wire| {
            let is_met = |&p: &Point| {
                wire.shape.distance(p) < wire.width + 0.3 * self.text_height
                    && wire.shape.tangent(wire.shape.along(p))[self.axis].abs() < 0.4
            };
            carrier.crossings(&wire.shape).into_iter().filter(is_met)
        });
        let mut found: Vec<Point> = meetings.filter(|&p| within.contains(&self.ahead(p, sign))).collect();
        found.sort_by(|&a, &b| self.ahead(a, sign).total_cmp(&self.ahead(b, sign)));
        found.dedup_by(|a, b| (*a - *b).norm() < 0.2 * self.text_height);
        if found.len() > NEAREST + 1 {
            found.drain(NEAREST..found.len() - 1);
        }
        found
    }

    /// Where the line that leaves the text's end in one direction may stop, and whether there was such a line.
    fn from_gap(&self, sign: f64) -> (Vec<Point>, bool) {
        let (center, size, height) = (self.text.center(), self.text.size(), self.text_height);
        let in_line = |wire: &&Wire| {
            let [a, b] = wire.shape.ends().map(|end| self.ahead(end, sign));
            wire.shape.offset(center) < 0.35 * size[1 - self.axis] + wire.width
                && a.max(b) > 0.5 * height
                && (-1.1 * size[self.axis]..WIDEST_GAP * height).contains(&a.min(b))
        };
        let line = least(self.parallels().filter(in_line), |wire| wire.shape.distance(center)).map(|wire| &wire.shape);
        let limit = line.map_or(NO_ROOM_FOR_A_LINE * height, |line| self.extent(line, sign) + LOST * height);
        let bare = Shape::Bar(center, center + Vector::ith(self.axis, 1.0));
        (self.stops(line.unwrap_or(&bare), sign, -0.35 * height..limit), line.is_some())
    }

    fn spans(&self) -> Vec<Candidate> {
        let mut found = Vec::new();
        let mut pair = |lows: &[Point], highs: &[Point], level_by: Option<usize>, doubt: f64| {
            for ((i, &low), (j, &high)) in
                lows.iter().enumerate().flat_map(|low| highs.iter().enumerate().map(move |high| (low, high)))
            {
                let mut tips = [low, high];
                level_by.into_iter().for_each(|end| tips[1 - end][1 - self.axis] = tips[end][1 - self.axis]);
                let terminators = Terminators::Unseen { doubt: doubt + 0.15 * (i + j) as f64 };
                found.push(Candidate { measure: Measure::Span(tips), lines: Vec::new(), terminators });
            }
        };
        let [(lows, has_low), (highs, has_high)] = [-1.0, 1.0].map(|sign| self.from_gap(sign));
        let lines = f64::from(u8::from(has_low) + u8::from(has_high));
        pair(&lows, &highs, (lines < 2.0).then_some(usize::from(has_high)), 1.6 - 0.5 * lines);
        let center = self.text.center();
        let is_under = |wire: &&Wire| {
            let clearance = self.text.distance(wire.shape.at(wire.shape.along(center).clamp(0.0, wire.shape.length())));
            wire.pattern != Pattern::Chain
                && clearance < HIGHEST_LIFT * self.text_height
                && (wire.shape.middle() - center)[1 - self.axis] > 0.3 * self.text.size()[1 - self.axis]
        };
        if let Some(wire) = least(self.parallels().filter(is_under), |wire| wire.shape.distance(center)) {
            let within = |sign: f64| {
                -self.text.size()[self.axis] / 2.0..self.extent(&wire.shape, sign) + LOST * self.text_height
            };
            let [lows, highs] = [-1.0, 1.0].map(|sign| self.stops(&wire.shape, sign, within(sign)));
            pair(&lows, &highs, None, 0.9);
        }
        found
    }
}

/// The spans, across and up the sheet, that a text may stand on or in the gap of.
pub fn spans(text: &Bounds, wires: &[&Wire], text_height: f64) -> Vec<Candidate> {
    (0..2).flat_map(|axis| Search { text, axis, wires, text_height }.spans()).collect()
}

/// The rounds at which a bar aims that starts by a text, or by the shelf of one.
pub fn leaders(text: &Bounds, wires: &[&Wire], text_height: f64) -> Vec<Candidate> {
    /// Text heights from a text to its leader's knee.
    const FURTHEST_KNEE: f64 = 2.6;
    let mut found = Vec::new();
    let slanted = wires.iter().filter(|wire| {
        wire.shape.is_bar() && wire.shape.length() > text_height && wire.shape.level_axis(2.0 * wire.width).is_none()
    });
    for (wire, end) in slanted.flat_map(|wire| [(wire, 0), (wire, 1)]) {
        let (knee, way) = (wire.shape.ends()[end], -wire.shape.outward(end));
        if text.distance(knee) > FURTHEST_KNEE * text_height {
            continue;
        }
        let pieces = wires.iter().filter(|other| {
            other.shape.is_bar() && other.shape.ends().iter().all(|&end| wire.shape.offset(end) < 2.0 * wire.width)
        });
        let reach = pieces
            .filter(|other| other.shape.bounds().gap(&wire.shape.bounds()) < LOST * text_height)
            .flat_map(|other| other.shape.ends())
            .map(|end| (end - knee).dot(&way))
            .fold(0.0, f64::max);
        for round in wires.iter().filter(|round| round.shape.arc().is_some()) {
            let Some(&arc) = round.shape.arc() else { continue };
            let is_tip = |&tip: &Point| {
                ((tip - knee).dot(&way) - reach).abs() < LOST * text_height
                    && round.shape.distance(tip) < 2.0 * round.width
                    && unit(tip - arc.center).dot(&way).abs() > 0.94
            };
            found.extend(wire.shape.crossings(&round.shape).into_iter().filter(is_tip).map(|tip| {
                let shelves = wires.iter().filter(|other| {
                    other.shape.level_axis(other.width) == Some(0)
                        && other.shape.ends().iter().any(|end| (end - knee).norm() < 4.0 * wire.width)
                });
                let lines =
                    [Shape::Bar(knee, tip)].into_iter().chain(shelves.map(|shelf| shelf.shape.clone())).collect();
                Candidate {
                    measure: Measure::Round { arc, tip },
                    lines,
                    terminators: Terminators::Unseen { doubt: 0.6 },
                }
            }));
        }
    }
    found
}
