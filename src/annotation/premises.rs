//! The early decisions that can ruin a sheet: what is its frame, which pens draw the part, who wins the close calls
//! on its wires, and which values agree on its scale. Each way to make them is a premise for one reading.

use super::claim::Leaning;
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

/// What it costs to decide a close call the other way, and for every value to be against a scale.
const CLOSE_CALL: f64 = 0.02;
const ALL_VALUES_AGAINST: f64 = 0.2;
/// A share of the part's lines that is too small to be worth another reading.
const TRIFLE: f64 = 0.005;
/// A share of the part's lines. So many thin ones that are no annotation may be a view.
const MANY_THIN: f64 = 0.15;

#[derive(Clone)]
pub struct Premise {
    /// Tells apart those that differ in their frame or their pens. A rival has the number of the one that it rivals.
    pub family: usize,
    pub frame: Option<Frame>,
    /// The boxes that a reviewer drew round views, which no frame holds.
    pub views: Vec<Bounds>,
    pub pens: Option<Pens>,
    /// Whether a scan's widths are set aside, since what looks like a second pen may be lines that run together.
    pub has_one_pen: bool,
    pub leaning: Leaning,
    /// The sheet's units in a pixel, if they are not those that the most values agree on.
    pub ratio: Option<f64>,
    /// Against the likeliest premise's, in shares of the drawing left wrong.
    pub cost: f64,
}

impl Premise {
    /// The premises that differ from this in one close call of its reading. `close_calls` have the share of the part's
    /// lines that each changes, and `other_scale` the share of the values' support that it lacks. `thin` is the length of the lines
    /// that only their weight keeps from the part, for each of the part's own.
    pub(super) fn rivals(
        &self,
        close_calls: &[(Leaning, f64)],
        other_scale: Option<(f64, f64)>,
        thin: f64,
    ) -> Vec<Self> {
        if self.is_a_rival() {
            return Vec::new();
        }
        // Fewer lines always fit better, so the lines that are taken from the part count as left wrong.
        let leaned = close_calls.iter().filter(|own| own.1 > TRIFLE).map(|&(leaning, share)| {
            let taken = if leaning == Leaning::ToAnnotation { share } else { 0.0 };
            Self { leaning, cost: self.cost + CLOSE_CALL + taken, ..self.clone() }
        });
        let scaled = other_scale.map(|(ratio, lack)| Self {
            ratio: Some(ratio),
            cost: self.cost + CLOSE_CALL + ALL_VALUES_AGAINST * lack,
            ..self.clone()
        });
        let unweighed =
            (thin > MANY_THIN).then(|| Self { has_one_pen: true, cost: self.cost + CLOSE_CALL, ..self.clone() });
        leaned.chain(scaled).chain(unweighed).collect()
    }

    /// Whether it is the runner-up of another reading.
    pub fn is_a_rival(&self) -> bool {
        self.leaning != Leaning::Even || self.ratio.is_some() || self.has_one_pen
    }

    pub fn is_framed(&self, bounds: &Bounds) -> bool {
        self.frame.as_ref().is_some_and(|frame| frame.holds(bounds))
            && !self.views.iter().any(|view| view.encloses(bounds))
    }
}

impl std::fmt::Display for Premise {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let pens = match &self.pens {
            Some(pens) if pens.shared.is_empty() => "outlines have their own pen",
            Some(_) => "outlines share the dimensions' pen",
            None if self.has_one_pen => "one pen draws all",
            None => "lines are weighed",
        };
        let leaning = ["", ", close calls to the part", ", close calls to the annotation"][self.leaning as usize];
        let scale = if self.ratio.is_some() { ", at the second likeliest scale" } else { "" };
        write!(f, "{}, {pens}{leaning}{scale}", if self.frame.is_some() { "framed" } else { "no frame" })
    }
}

/// Nobody dimensions a frame, so it pays for the pairs of arrows that it would hold.
fn frames(marks: &Marks, texts: &[Text]) -> Vec<(Option<Frame>, f64)> {
    let is_declared =
        matches!(&marks.origin, Origin::Cad { declared, .. } if declared.iter().any(|own| own.0 == Purpose::Frame));
    let lettering: Vec<Bounds> =
        texts.iter().filter(|text| !text.readings.is_empty() && !text.is_corrected).map(|text| text.bounds).collect();
    let frames = if is_declared { Vec::new() } else { Frame::all(marks, &lettering) };
    let paired: Vec<&Arrowhead> =
        marks.arrowheads.iter().filter(|own| marks.arrowheads.iter().any(|other| own.opposes(other))).collect();
    let held = |frame: &Frame| paired.iter().filter(|arrow| frame.holds(&Bounds::of([arrow.tail()]))).count();
    // Tracing finds a few false arrows in any title block.
    let arrows = (paired.len() + if matches!(marks.origin, Origin::Traced(_)) { 4 } else { 0 }).max(1);
    let unframed =
        frames.iter().all(|frame| held(frame) > 0 || paired.is_empty()).then_some((None, BORDER_IS_THE_PART));
    let costed =
        frames.into_iter().zip([0.0, INNER_BORDER_IS_THE_PART, INNER_BORDER_IS_THE_PART]).map(|(frame, cost)| {
            let astray = held(&frame) as f64 / arrows as f64;
            (Some(frame), cost + ALL_ARROWS_ASTRAY * astray)
        });
    costed.chain(unframed).collect()
}

/// The likeliest first.
pub fn all(marks: &Marks, texts: &[Text], views: &[Bounds], most_wires: usize) -> Vec<Premise> {
    let mut found = Vec::new();
    for (frame, cost) in frames(marks, texts) {
        let framed = Premise {
            family: 0,
            frame,
            views: views.to_vec(),
            pens: None,
            has_one_pen: false,
            leaning: Leaning::Even,
            ratio: None,
            cost,
        };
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
    found
        .into_iter()
        .enumerate()
        .map(|(family, premise)| Premise { family, cost: premise.cost - lowest, ..premise })
        .collect()
}
