//! Gives each wire its layer, by its pattern, by what it touches, and by its weight where the sheet has two.

mod arrows;
mod center_lines;
mod extensions;
mod scraps;
mod weights;

use super::dimensions::measures::is_shaft;
use super::{Dimension, Layer, hatching};
use crate::geometry::{Measure, Point, Shape, Vector, median, quantile, unit};
use crate::raster::Ink;
use crate::vectorize::{Arrowhead, Pattern, Wire};
use weights::Weights;

pub struct Sorted {
    pub wires: Vec<(Layer, Wire)>,
    pub arrowheads: Vec<Arrowhead>,
    pub outline_width: f64,
}

/// What the whole sheet tells of any one wire.
struct Clues<'a> {
    wires: &'a [Wire],
    hatching: Vec<&'a Wire>,
    /// The solid wires that are neither hatching nor dimension lines, and their usual width.
    plain: Vec<&'a Wire>,
    usual_width: f64,
    weights: Weights,
    dimensions: &'a [Dimension],
    /// The lines between the tips of linear dimensions.
    spans: Vec<Shape>,
    shafts: Vec<(&'a Wire, &'a Arrowhead)>,
    /// Where arrows and spans end, and which way they point.
    tips: Vec<(Point, Vector)>,
    ink: Option<&'a Ink>,
    text_height: f64,
}

/// A leader's shelf starts at the far end of its shaft.
fn is_shelf(wire: &Wire, shafts: &[(&Wire, &Arrowhead)], text_height: f64) -> bool {
    let at_knee = |(shaft, arrow): &(&Wire, &Arrowhead)| {
        let knee = arrow.far_end(shaft);
        shaft.shape.level_axis(text_height / 4.0).is_none()
            && wire.shape.ends().iter().any(|end| (end - knee).norm() < 4.0 * shaft.width)
    };
    wire.shape.level_axis(wire.width) == Some(0) && shafts.iter().any(at_knee)
}

/// Whether a wire is a piece of the line between a span's tips, or a scrap of its arrowheads.
fn lies_along(wire: &Wire, span: &Shape, text_height: f64) -> bool {
    let is_scrap = wire.shape.length() < text_height && wire.shape.tangent(0.0).perp(&span.tangent(0.0)).abs() < 0.7;
    let reach = if is_scrap { 0.3 * text_height } else { wire.width + 1.0 };
    wire.shape.ends().iter().all(|&end| span.offset(end) < reach) && span.distance(wire.shape.middle()) < reach
}

/// Layers from the dashes alone.
pub fn by_pattern(wires: Vec<Wire>, arrowheads: Vec<Arrowhead>) -> Sorted {
    let outline_width = quantile(wires.iter().map(|wire| wire.width), 0.75).unwrap_or(1.0);
    Sorted {
        wires: wires.into_iter().map(|wire| (Layer::of_pattern(wire.pattern), wire)).collect(),
        arrowheads,
        outline_width,
    }
}

/// The lines between the tips of dimensions, and those from their texts to their leaders' tips.
fn dimension_lines(dimensions: &[Dimension]) -> impl Iterator<Item = Shape> {
    dimensions.iter().flat_map(|dimension| match dimension.measure {
        Measure::Span([a, b]) => vec![Shape::Bar(a, b)],
        _ => dimension
            .lines
            .iter()
            .filter(|line| line.is_bar() && line.distance(dimension.measure.tips()[0]) < 1.0)
            .cloned()
            .collect(),
    })
}

fn weigh(wires: &[Wire], hatch: &[bool], measures: impl Fn(&Wire) -> bool, pixel: f64, text_height: f64) -> Weights {
    let solid = wires.iter().zip(hatch).filter(|(wire, hatch)| wire.pattern == Pattern::Solid && !**hatch);
    let (measuring, plain): (Vec<&Wire>, Vec<&Wire>) = solid.map(|(wire, _)| wire).partition(|wire| measures(wire));
    let thin_lines = measuring.into_iter().chain(wires.iter().filter(|wire| wire.pattern == Pattern::Chain));
    let thin = median(thin_lines.filter(|wire| wire.shape.length() > text_height).map(|wire| wire.width));
    let dashed =
        median(wires.iter().filter(|wire| matches!(wire.pattern, Pattern::Dashed { .. })).map(|wire| wire.width));
    weights::measure(&plain, thin, dashed, pixel, text_height)
}

impl Clues<'_> {
    /// An outline between its extension lines, or a worn one, can fall into a chain's rhythm, but not into its weight.
    fn true_pattern(&self, wire: &Wire, carries_a_tip: bool) -> Pattern {
        /// The share of its length that is inked, from which a heavy line is a worn outline and no centre line.
        const UNBROKEN: f64 = 0.88;
        let (is_heavy, is_chain) = (self.weights.is_heavy(wire), wire.pattern == Pattern::Chain);
        let is_unbroken = || {
            let inked: Vec<bool> =
                wire.shape.points(1.0).map(|p| self.ink.is_some_and(|ink| ink.at(p) > 0.2)).collect();
            inked.iter().filter(|&&inked| inked).count() as f64 > UNBROKEN * inked.len() as f64
        };
        let is_full_width = !self.weights.is_thin(wire) && wire.width > 0.9 * self.usual_width;
        let may_be_worn = (is_chain || is_heavy) && is_full_width || is_chain && wire.shape.is_circle();
        let is_outline = || is_chain && is_heavy && carries_a_tip || may_be_worn && is_unbroken();
        if wire.pattern != Pattern::Solid && is_outline() { Pattern::Solid } else { wire.pattern }
    }

    fn is_center_line(&self, wire: &Wire) -> bool {
        let (is_thin, height) = (self.weights.is_thin(wire), self.text_height);
        center_lines::marks_an_axis(wire, self.wires, is_thin, height)
            || center_lines::is_center_mark(wire, self.wires, height)
            || center_lines::is_between_twins(wire, self.wires, is_thin, height)
    }

    /// The first rule that holds decides. `carries_a_tip` says that some dimension line stands square on the wire.
    fn layer(&self, wire: &Wire, is_hatch: bool, measures: bool, carries_a_tip: bool) -> Layer {
        let (is_heavy, is_thin) = (self.weights.is_heavy(wire), self.weights.is_thin(wire));
        let is_leader = || {
            self.dimensions.iter().any(|own| own.lines.contains(&wire.shape))
                || is_shelf(wire, &self.shafts, self.text_height)
        };
        let is_medium = self.weights.medium.is_some_and(|medium| wire.width > medium);
        match wire.pattern {
            Pattern::Chain => Layer::Center,
            _ if measures && !(is_heavy && wire.shape.length() > 4.0 * self.text_height) => Layer::Dimension,
            _ if is_hatch => Layer::Hatch,
            _ if !is_heavy && is_leader() => Layer::Dimension,
            Pattern::Solid if is_thin && carries_a_tip => Layer::Dimension,
            _ if (!is_heavy || wire.pattern != Pattern::Solid) && self.is_center_line(wire) => Layer::Center,
            Pattern::Dashed { .. } => Layer::Hidden,
            Pattern::Solid if !is_thin => Layer::Visible,
            // The dashes of hidden lines that lie over each other fill each other's gaps.
            Pattern::Solid if is_medium && wire.shape.length() > self.text_height => Layer::Hidden,
            Pattern::Solid if self.is_at_a_tip(wire) => Layer::Dimension,
            Pattern::Solid if self.is_like_hatching(wire) => Layer::Hatch,
            Pattern::Solid => Layer::Other,
        }
    }

    /// The wire on its layer, or its pieces on theirs where it is an outline that goes on as an extension line.
    fn pieces(&self, wire: &Wire, is_hatch: bool, measures: impl Fn(&Wire) -> bool) -> Vec<(Layer, Wire)> {
        let tips = extensions::tips_on(wire, &self.tips);
        let wire = Wire { pattern: self.true_pattern(wire, !tips.is_empty()), ..wire.clone() };
        let outline = |wire: Wire| match wire {
            wire if self.is_blot(&wire) => (Layer::Hatch, wire),
            wire if self.is_barb(&wire) => (Layer::Dimension, wire),
            wire => (Layer::Visible, wire),
        };
        match self.layer(&wire, is_hatch, measures(&wire), !tips.is_empty()) {
            Layer::Visible if tips.is_empty() => vec![outline(wire)],
            Layer::Visible => {
                let (extensions, rest) = extensions::cut(&wire, &tips, &self.plain, self.text_height);
                extensions.into_iter().map(|wire| (Layer::Dimension, wire)).chain(rest.map(outline)).collect()
            }
            Layer::Hidden if wire.pattern == Pattern::Solid => {
                vec![(Layer::Hidden, Wire { pattern: Pattern::Dashed { pitch: self.text_height }, ..wire })]
            }
            layer => vec![(layer, wire)],
        }
    }
}

fn chosen<'a>(wires: &'a [Wire], flags: &[bool]) -> Vec<&'a Wire> {
    wires.iter().zip(flags).filter(|own| *own.1).map(|own| own.0).collect()
}

pub fn sort(
    wires: Vec<Wire>,
    arrowheads: Vec<Arrowhead>,
    dimensions: &[Dimension],
    ink: Option<&Ink>,
    text_height: f64,
) -> Sorted {
    let lines: Vec<Shape> = dimension_lines(dimensions).collect();
    let measures = |wire: &Wire, arrowheads: &[Arrowhead]| {
        arrowheads.iter().any(|arrow| is_shaft(wire, arrow))
            || lines.iter().any(|line| lies_along(wire, line, text_height))
    };
    // The dimension lines show how thin a thin line is, and with that known the wires are cut afresh.
    let hatch = hatching::find(&wires, text_height);
    let mut arrowheads = arrows::true_ones(&arrowheads, &wires, &chosen(&wires, &hatch), dimensions);
    let weights =
        weigh(&wires, &hatch, |wire| measures(wire, &arrowheads), ink.map_or(0.0, Ink::page_pixel), text_height);
    let wires =
        ink.zip(weights.divide).map(|(ink, divide)| weights::part_at_junctions(ink, &wires, divide)).unwrap_or(wires);
    let hatch = hatching::find(&wires, text_height);
    let is_plain =
        |(wire, hatch): &(&Wire, &bool)| wire.pattern == Pattern::Solid && !**hatch && !measures(wire, &arrowheads);
    let plain: Vec<&Wire> = wires.iter().zip(&hatch).filter(is_plain).map(|(wire, _)| wire).collect();
    arrowheads.retain(|arrow| {
        arrows::is_needed(arrow, dimensions)
            || !wires.iter().any(|wire| weights.is_heavy(wire) && is_shaft(wire, arrow))
    });

    let span = |own: &Dimension| if let Measure::Span([a, b]) = own.measure { Some(Shape::Bar(a, b)) } else { None };
    let spans: Vec<Shape> = dimensions.iter().filter_map(span).collect();
    let span_tips = spans.iter().flat_map(|span| span.ends().map(|tip| (tip, unit(tip - span.middle()))));
    let shafts = arrowheads
        .iter()
        .flat_map(|arrow| wires.iter().filter(|wire| is_shaft(wire, arrow)).map(move |wire| (wire, arrow)));
    let (widths, outline_width) =
        (plain.iter().flat_map(|wire| wire.shape.stations(text_height).map(|_| wire.width)), weights.outline);
    let clues = Clues {
        wires: &wires,
        hatching: chosen(&wires, &hatch),
        usual_width: median(widths).unwrap_or(outline_width),
        shafts: shafts.collect(),
        tips: arrowheads.iter().map(|arrow| (arrow.tip, arrow.way)).chain(span_tips).collect(),
        plain,
        weights,
        dimensions,
        spans,
        ink,
        text_height,
    };
    let pieces = wires
        .iter()
        .zip(hatch)
        .flat_map(|(wire, is_hatch)| clues.pieces(wire, is_hatch, |wire| measures(wire, &arrowheads)));
    let mut sorted: Vec<(Layer, Wire)> = pieces.collect();
    scraps::adopt(&mut sorted, text_height);
    Sorted { wires: sorted, arrowheads, outline_width }
}
