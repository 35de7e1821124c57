//! The early decisions that can ruin a sheet: what is its frame, and which pens draw the part.
//! Each way to make them is a premise for one reading.

use super::evidence::pens::{self, Pens};
use super::frame::Frame;
use crate::geometry::Bounds;
use crate::input::Purpose;
use crate::lettering::Text;
use crate::vectorize::{Arrowhead, Marks, Origin, Wire};

/// What it costs for something that looks like a border to be the part, in shares of the drawing left wrong.
const BORDER_IS_THE_PART: f64 = 0.15;
const INNER_BORDER_IS_THE_PART: f64 = 0.01;
/// What it costs for every dimension to lie in the frame, or to point at nothing.
const ALL_ARROWS_ASTRAY: f64 = 0.5;

#[derive(Clone)]
pub struct Premise {
    pub frame: Option<Frame>,
    pub pens: Option<Pens>,
    /// Against the likeliest premise's, in shares of the drawing left wrong.
    pub cost: f64,
}

impl Premise {
    pub fn is_framed(&self, bounds: &Bounds) -> bool {
        self.frame.as_ref().is_some_and(|frame| frame.holds(bounds))
    }
}

impl std::fmt::Display for Premise {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let pens = match &self.pens {
            Some(pens) if pens.shared.is_empty() => "outlines have their own pen",
            Some(_) => "outlines share the dimensions' pen",
            None => "lines are weighed",
        };
        write!(f, "{}, {pens}", if self.frame.is_some() { "framed" } else { "no frame" })
    }
}

/// Nobody dimensions a frame, so it pays for the pairs of arrows that it would hold.
fn frames(marks: &Marks, texts: &[Text]) -> Vec<(Option<Frame>, f64)> {
    let is_declared =
        matches!(&marks.origin, Origin::Cad { declared, .. } if declared.iter().any(|own| own.0 == Purpose::Frame));
    let lettering: Vec<Bounds> =
        texts.iter().filter(|text| !text.readings.is_empty()).map(|text| text.bounds).collect();
    let frames = if is_declared { Vec::new() } else { Frame::all(marks, &lettering) };
    let paired: Vec<&Arrowhead> =
        marks.arrowheads.iter().filter(|own| marks.arrowheads.iter().any(|other| own.opposes(other))).collect();
    let held = |frame: &Frame| paired.iter().filter(|arrow| frame.holds(&Bounds::of([arrow.tail()]))).count();
    // Tracing finds a few false arrows in any title block.
    let arrows = (paired.len() + if matches!(marks.origin, Origin::Traced) { 4 } else { 0 }).max(1);
    let unframed =
        frames.iter().all(|frame| held(frame) > 0 || paired.is_empty()).then_some((None, BORDER_IS_THE_PART));
    let costed = frames.into_iter().zip([0.0, INNER_BORDER_IS_THE_PART]).map(|(frame, cost)| {
        let astray = held(&frame) as f64 / arrows as f64;
        (Some(frame), cost + ALL_ARROWS_ASTRAY * astray)
    });
    costed.chain(unframed).collect()
}

/// The likeliest first.
pub fn all(marks: &Marks, texts: &[Text], most_wires: usize) -> Vec<Premise> {
    let mut found = Vec::new();
    for (frame, cost) in frames(marks, texts) {
        let framed = Premise { frame, pens: None, cost };
        let wires: Vec<&Wire> = marks.wires.iter().filter(|wire| !framed.is_framed(&wire.shape.bounds())).collect();
        let arrows: Vec<Arrowhead> =
            marks.arrowheads.iter().filter(|own| !framed.is_framed(&Bounds::of([own.tip]))).copied().collect();
        let opinions = if wires.len() > most_wires { Vec::new() } else { pens::opinions(&wires, &arrows) };
        found.extend(opinions.is_empty().then(|| framed.clone()));
        let held = |(pens, astray): (Pens, f64)| Premise {
            pens: Some(pens),
            cost: cost + ALL_ARROWS_ASTRAY * astray,
            ..framed.clone()
        };
        found.extend(opinions.into_iter().map(held));
    }
    found.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    let lowest = found[0].cost;
    found.into_iter().map(|premise| Premise { cost: premise.cost - lowest, ..premise }).collect()
}
