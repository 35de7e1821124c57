//! What the arrowheads could be measuring, before any text is matched to them.

use super::{gaps, ordinates};
use crate::geometry::{Arc, Bounds, Measure, Point, Shape, least, unit};
use crate::lettering::{Callout, Text};
use crate::vectorize::{Arrowhead, Pattern, Wire};

/// Text heights. Arrows go outside only when the text and both heads do not fit between.
const WIDEST_OUTSIDE_SPAN: f64 = 10.0;
/// The cosine of the angle within which two arrows oppose each other, or a leader aims at a centre.
const ALIGNED: f64 = 0.94;

pub struct Candidate {
    pub measure: Measure,
    /// The dimension line, or a leader and its shelf.
    pub lines: Vec<Shape>,
    pub terminators: Terminators,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Terminators {
    /// Arrowheads that point outward from between the tips, or a leader's.
    Inside,
    Outside,
    /// One was recognised, and the other tip is where its shaft ends.
    One,
    /// None were recognised, but lines lead from a text to the tips; `doubt` counts as misplacement.
    Unseen {
        doubt: f64,
    },
    /// This text box stands at the end of the second tip's line, and a zero at the end of the first's.
    Ordinate {
        text_box: usize,
    },
    /// A CAD file ties the measure to this text box.
    Stated {
        text_box: usize,
    },
}

impl Candidate {
    /// How oddly a text is placed for this measure, in text heights; `None` when it is out of the question.
    pub fn misplacement(&self, number: usize, text: &Bounds, text_height: f64) -> Option<f64> {
        match self.terminators {
            Terminators::Stated { text_box } => return (text_box == number).then_some(0.0),
            Terminators::Ordinate { text_box } => return (text_box == number).then_some(0.5),
            _ => {}
        }
        let center = text.center();
        let clearance =
            |line: &Shape| text.distance(line.at(line.along(center).clamp(0.0, line.length()))) / text_height;
        let cost = match &self.measure {
            Measure::Span([a, b]) => {
                let line = Shape::Bar(*a, *b);
                let (s, length) = (line.along(center), line.length());
                let (aside, beyond) = (
                    text.distance(line.at(s)) / text_height,
                    text.distance(line.at(s.clamp(0.0, length))) / text_height,
                );
                let within = (0.0..length).contains(&s);
                let habit = match (self.terminators, within) {
                    (Terminators::Inside, true) => 0.0,
                    (Terminators::Outside, _) => 0.25,
                    (Terminators::Inside, false) | (Terminators::One, true) => 1.0,
                    (Terminators::Unseen { doubt }, true) => doubt,
                    _ => return None,
                };
                if aside > 1.5 || beyond > 4.0 {
                    return None;
                }
                habit + 1.5 * aside + if within { (s / length - 0.5).abs() } else { 0.2 * beyond }
            }
            Measure::Round { .. } | Measure::Spot(_) => {
                let doubt = if let Terminators::Unseen { doubt } = self.terminators { doubt } else { 0.0 };
                doubt + 1.5 * self.lines.iter().map(clearance).fold(f64::MAX, f64::min)
            }
            Measure::Angle { .. } => clearance(&self.lines[0]),
        };
        (cost < 3.0).then_some(cost)
    }
}

/// The wire that carries an arrowhead.
pub fn is_shaft(wire: &Wire, arrow: &Arrowhead) -> bool {
    let middle = arrow.tip - arrow.way * arrow.length * 0.6;
    let parallel = || wire.shape.tangent(wire.shape.along(middle)).dot(&arrow.way).abs() > ALIGNED;
    wire.pattern == Pattern::Solid && wire.shape.distance(middle) < wire.width + 1.0 && parallel()
}

/// The nearest arrow that opposes `arrow` on its own line, behind it (-1) or ahead of it (+1).
fn opposite<'a>(arrow: &Arrowhead, side: f64, arrowheads: &'a [Arrowhead]) -> Option<&'a Arrowhead> {
    let reach = |other: &Arrowhead| side * (other.tip - arrow.tip).dot(&arrow.way);
    let in_line = |other: &&Arrowhead| {
        let aside = arrow.way.perp(&(other.tip - arrow.tip)).abs();
        other.way.dot(&arrow.way) < -ALIGNED
            && reach(other) > 0.25 * arrow.length
            && aside < 0.5 * arrow.half_width + 0.012 * reach(other)
    };
    least(arrowheads.iter().filter(in_line), |other| reach(other))
}

fn leader(arrow: &Arrowhead, shaft: &Wire, wires: &[&Wire]) -> Candidate {
    let radial = |arc: &Arc| unit(arrow.tip - arc.center).dot(&arrow.way).abs() > ALIGNED;
    let rounds = wires
        .iter()
        .filter(|wire| wire.shape.arc().is_some_and(radial) && wire.shape.distance(arrow.tip) < 0.4 * arrow.length);
    let round = least(rounds, |wire| wire.shape.distance(arrow.tip)).and_then(|wire| wire.shape.arc());
    let knee = arrow.far_end(shaft);
    let shelves = wires.iter().filter(|wire| {
        wire.shape.is_bar() && wire.shape.ends().iter().any(|end| (end - knee).norm() < 4.0 * shaft.width)
    });
    let measure = round.map_or(Measure::Spot(arrow.tip), |&arc| Measure::Round { arc, tip: arrow.tip });
    Candidate { measure, lines: shelves.map(|wire| wire.shape.clone()).collect(), terminators: Terminators::Inside }
}

fn angle(arrow: &Arrowhead, arc: &Arc, arrowheads: &[Arrowhead]) -> Option<Candidate> {
    let turning = |arrow: &Arrowhead| unit(arrow.tip - arc.center).perp(&arrow.way);
    let on_circle =
        |other: &&Arrowhead| Shape::Arc(*arc).offset(other.tip) < other.length / 2.0 && turning(other) > ALIGNED;
    let other = least(arrowheads.iter().filter(on_circle), |other| arc.between(arrow.tip, other.tip).sweep)
        .filter(|_| turning(arrow) < 0.0)?;
    let arc = arc.between(arrow.tip, other.tip);
    Some(Candidate {
        measure: Measure::Angle { arc, tips: [arrow.tip, other.tip] },
        lines: vec![Shape::Arc(arc)],
        terminators: Terminators::Inside,
    })
}

pub fn find(arrowheads: &[Arrowhead], wires: &[&Wire], texts: &[(usize, &Text)], text_height: f64) -> Vec<Candidate> {
    let mut found = Vec::new();
    for arrow in arrowheads {
        let Some(shaft) = least(wires.iter().filter(|wire| is_shaft(wire, arrow)), |wire| -wire.shape.length()) else {
            continue;
        };
        found.extend(shaft.shape.arc().and_then(|arc| angle(arrow, arc, arrowheads)));
        found.push(leader(arrow, shaft, wires));
        let is_alone = shaft.shape.is_bar() && opposite(arrow, -1.0, arrowheads).is_none();
        let far = is_alone.then(|| arrow.far_end(shaft));
        found.extend(far.map(|far| Candidate {
            measure: Measure::Span([arrow.tip, far]),
            lines: Vec::new(),
            terminators: Terminators::One,
        }));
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
                    terminators,
                });
            }
        }
    }
    for (text_box, tips) in ordinates::spans(texts, wires, text_height) {
        found.push(Candidate {
            measure: Measure::Span(tips),
            lines: Vec::new(),
            terminators: Terminators::Ordinate { text_box },
        });
    }
    for (_, text) in
        texts.iter().filter(|(_, text)| text.readings.iter().any(|reading| Callout::parse(&reading.text).is_some()))
    {
        for offer in gaps::spans(&text.bounds, wires, text_height).into_iter().chain(gaps::leaders(
            &text.bounds,
            wires,
            text_height,
        )) {
            let is_known = |known: &Candidate| {
                let is_near =
                    |tip: &Point| known.measure.tips().iter().any(|other| (other - tip).norm() < 0.3 * text_height);
                matches!(known.terminators, Terminators::Inside | Terminators::Outside)
                    && matches!(known.measure, Measure::Span(_))
                    && offer.measure.tips().iter().all(is_near)
            };
            if !found.iter().any(is_known) {
                found.push(offer);
            }
        }
    }
    found
}
