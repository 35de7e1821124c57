//! What the whole sheet tells of any one wire. The conventions look at it, and none changes it.

mod arrows;
mod hefts;
mod marked_holes;
pub mod pens;
mod teeth;
mod twins;
mod weights;

use super::dimensions::measures::is_shaft;
use super::{Dimension, Note, parallels};
use crate::geometry::{Measure, Point, Shape, Vector, median, unit};
use crate::raster::Ink;
use crate::segment::{Look, Looks, Odds};
use crate::vectorize::{Arrowhead, Pattern, Wire, narrowest, width_along};
use pens::Pens;
use weights::Weights;

pub struct Evidence<'a> {
    pub wires: Vec<Wire>,
    /// By wire: whether it lies among evenly spaced parallels, and whether it carries an arrow or spans a dimension.
    pub is_in_hatching: Vec<bool>,
    pub is_measuring: Vec<bool>,
    /// By wire: what it looks like to the network. A file's wires have none.
    pub looks: Vec<Odds>,
    /// By wire: whether it was traced as dashes that are too uneven to have been drawn so.
    pub is_ragged: Vec<bool>,
    /// The arrowheads that are true ones.
    pub arrowheads: Vec<Arrowhead>,
    pub weights: Weights,
    pub dimensions: &'a [Dimension],
    pub notes: &'a [Note],
    /// The lines between the tips of linear dimensions.
    pub spans: Vec<Shape>,
    /// Where arrows and spans end, and which way they point.
    pub tips: Vec<(Point, Vector)>,
    pub text_height: f64,
    pub is_a_print: bool,
    scan: Option<(&'a Ink, &'a Looks)>,
}

/// A sheet's marks, with its lettering read and its frame set aside.
pub struct Drawn<'a> {
    pub wires: Vec<Wire>,
    pub arrowheads: Vec<Arrowhead>,
    pub dimensions: &'a [Dimension],
    pub notes: &'a [Note],
    pub ink: Option<&'a Ink>,
    pub looks: Option<&'a Looks>,
    pub text_height: f64,
    /// Whether it is the scan of a plotter's print.
    pub is_a_print: bool,
}

/// Whether a wire is a piece of the line between a span's tips, or a scrap of its arrowheads.
fn lies_along(wire: &Wire, span: &Shape, text_height: f64) -> bool {
    let is_scrap = wire.shape.length() < text_height && wire.shape.tangent(0.0).perp(&span.tangent(0.0)).abs() < 0.7;
    let reach = if is_scrap { 0.3 * text_height } else { wire.width + 1.0 };
    let is_on_it =
        wire.shape.ends().iter().all(|&end| span.offset(end) < reach) && span.distance(wire.shape.middle()) < reach;
    // A diameter runs through both ends and the middle of a circle that starts on it.
    is_on_it && (is_scrap || wire.shape.arc().is_none_or(|arc| arc.sweep < std::f64::consts::PI))
}

fn span(dimension: &Dimension) -> Option<Shape> {
    if let Measure::Span([a, b]) = dimension.measure { Some(Shape::Bar(a, b)) } else { None }
}

/// The lines between the tips of dimensions, and those from their texts to their leaders' tips.
fn dimension_lines(dimensions: &[Dimension]) -> Vec<Shape> {
    let leader = |own: &Dimension| -> Vec<Shape> {
        own.lines.iter().filter(|line| line.is_bar() && line.distance(own.measure.tips()[0]) < 1.0).cloned().collect()
    };
    dimensions.iter().flat_map(|own| span(own).map_or_else(|| leader(own), |span| vec![span])).collect()
}

fn chosen<'a>(wires: &'a [Wire], flags: &[bool]) -> Vec<&'a Wire> {
    wires.iter().zip(flags).filter(|own| *own.1).map(|own| own.0).collect()
}

/// Also gives the outlines' pen, if strokes that are far wider can be known for two lines.
fn weigh(
    wires: &[Wire],
    hatch: &[bool],
    measures: impl Fn(&Wire) -> bool,
    pixel: f64,
    text_height: f64,
    is_a_print: bool,
) -> (Weights, Option<f64>) {
    let solid = wires.iter().zip(hatch).filter(|(wire, hatch)| wire.pattern == Pattern::Solid && !**hatch);
    /// Log odds. Lines that look less like outlines may outnumber those that are, and would set their weight.
    const UNLIKE: f64 = -0.5;
    let (measuring, mut plain): (Vec<&Wire>, Vec<&Wire>) = solid.map(|(wire, _)| wire).partition(|wire| measures(wire));
    if plain.iter().any(|wire| wire.heft > 0.0) {
        plain.retain(|wire| wire.heft > UNLIKE);
    }
    let thin_lines = measuring.into_iter().chain(wires.iter().filter(|wire| wire.pattern == Pattern::Chain));
    // A short dimension line is all arrowheads, so a long one counts up to three times.
    let votes = |wire: &Wire| std::iter::repeat_n(wire.width, ((wire.shape.length() / text_height) as usize).min(3));
    let thin = median(thin_lines.flat_map(votes));
    let dashed =
        median(wires.iter().filter(|wire| matches!(wire.pattern, Pattern::Dashed { .. })).map(|wire| wire.width));
    let pen = thin.filter(|_| is_a_print).and_then(|thin| twins::pen(&plain, thin));
    plain.retain(|wire| pen.is_none_or(|pen| !twins::is_two(wire, pen)));
    (weights::measure(&plain, thin, dashed, pixel, text_height, is_a_print), pen)
}

/// Lines of hatching that are in line on either side of a hole pass for dashes, and would hatch the hole.
fn unjoined(wires: &[Wire], hatch: &[bool], ink: &Ink) -> Vec<Wire> {
    let pieces = |(wire, &is_hatching): (&Wire, &bool)| {
        if !is_hatching || wire.pattern == Pattern::Solid {
            return vec![wire.clone()];
        }
        let runs = ink.runs(&wire.shape).into_iter().filter(|[from, to]| to - from > 3.0 * wire.width);
        runs.map(|[from, to]| Wire { shape: wire.shape.part(from, to), pattern: Pattern::Solid, ..wire.clone() })
            .collect()
    };
    wires.iter().zip(hatch).flat_map(pieces).collect()
}

fn is_ragged(wire: &Wire, ink: &Ink) -> bool {
    /// The ratio within which most of a drawn line's dashes are of one length.
    const EVEN: f64 = 1.35;
    if !matches!(wire.pattern, Pattern::Dashed { .. }) {
        return false;
    }
    let dashes = hefts::dashes(&wire.shape, ink);
    let usual = median(dashes.iter().copied()).unwrap_or(1.0);
    5 * dashes.iter().filter(|&dash| (dash / usual).max(usual / dash) < EVEN).count() < 3 * dashes.len()
}

impl<'a> Evidence<'a> {
    /// `pens` is what the file's pens are taken to be for. Without any, the lines are weighed, unless the
    /// sheet `has_one_pen`.
    pub fn gather(drawn: Drawn<'a>, pens: Option<&Pens>, has_one_pen: bool) -> Self {
        let Drawn { wires, arrowheads, dimensions, notes, ink, looks, text_height, is_a_print } = drawn;
        let scan = ink.zip(looks);
        let wires =
            if let Some((ink, looks)) = scan { teeth::parted(hefts::told(wires, ink, looks), ink) } else { wires };
        let looks_of = |wires: &[Wire]| -> Vec<Odds> {
            scan.iter().flat_map(|(ink, looks)| wires.iter().map(|wire| looks.along(&wire.shape, ink))).collect()
        };
        let lines = dimension_lines(dimensions);
        let measures = |wire: &Wire, arrowheads: &[Arrowhead]| {
            arrowheads.iter().any(|arrow| is_shaft(wire, arrow))
                || lines.iter().any(|line| lies_along(wire, line, text_height))
        };
        let hatch = parallels::evenly_spaced(&wires, text_height, ink.is_none());
        let mut arrowheads = match pens {
            Some(_) => arrowheads,
            None => arrows::true_ones(&arrowheads, &wires, &chosen(&wires, &hatch), dimensions),
        };
        // Tables and symbols have pens of their own.
        let is_foreign = |odds: &Odds| [Look::Form, Look::Symbol, Look::Letter].iter().any(|&own| odds.of(own) > 0.5);
        let mut is_unweighed = hatch.clone();
        is_unweighed.iter_mut().zip(looks_of(&wires)).for_each(|(own, odds)| *own |= is_foreign(&odds));
        let pixel = ink.map_or(0.0, Ink::page_pixel);
        let (measured, pen) =
            weigh(&wires, &is_unweighed, |wire| measures(wire, &arrowheads), pixel, text_height, is_a_print);
        // A screen's lines are all one pixel wide.
        let is_a_screens = ink.is_some_and(|ink| !ink.resolves_thin_lines()) && is_a_print;
        let is_bare = |own: &&Wire| {
            own.pattern == Pattern::Solid
                && !measures(own, &arrowheads)
                && arrowheads.iter().all(|arrow| own.shape.distance(arrow.tip) > arrow.length / 2.0)
        };
        let are_thin =
            || weights::are_outlines_thin(&wires.iter().filter(is_bare).collect::<Vec<_>>(), &measured, text_height);
        let has_one_pen = has_one_pen || is_a_screens && are_thin();
        let pen = pen.or(measured.thin.filter(|_| is_a_screens && measured.divide.is_none()));
        let (weights, pen) = match measured.thin.filter(|_| has_one_pen) {
            Some(thin) => (Weights { outline: thin, divide: None, medium: None, has_one_pen, ..measured }, Some(thin)),
            None => (Weights { pens: pens.cloned(), ..measured }, pen),
        };
        // The dimension lines show how thin a thin line is, and with that known a scan's wires are cut afresh.
        let recut = scan.map(|(ink, looks)| {
            let wires = unjoined(&wires, &hatch, ink);
            let recut = weights.divide.map(|divide| weights::part_at_junctions(ink, &wires, divide));
            let wires = hefts::parted(recut.unwrap_or(wires), ink, looks);
            let mut wires = pen.map(|pen| twins::parted(&wires, pen)).unwrap_or(wires);
            let tips: Vec<Point> =
                dimensions.iter().filter(|own| !own.is_ordinate).filter_map(span).flat_map(|own| own.ends()).collect();
            if is_a_print {
                wires.extend(marked_holes::find(&wires, &tips, weights.outline, ink));
            }
            wires
        });
        let is_in_hatching = recut.as_ref().map_or(hatch, |wires| parallels::evenly_spaced(wires, text_height, false));
        let wires = recut.unwrap_or(wires);
        let is_on_an_outline =
            |arrow: &Arrowhead| wires.iter().any(|wire| weights.is_heavy(wire) && is_shaft(wire, arrow));
        arrowheads.retain(|arrow| pens.is_some() || arrows::is_needed(arrow, dimensions) || !is_on_an_outline(arrow));
        let spans: Vec<Shape> = dimensions.iter().filter_map(span).collect();
        let span_tips = spans.iter().flat_map(|span| span.ends().map(|tip| (tip, unit(tip - span.middle()))));
        let tips = arrowheads.iter().map(|arrow| (arrow.tip, arrow.way)).chain(span_tips).collect();
        let is_measuring = wires.iter().map(|wire| measures(wire, &arrowheads)).collect();
        let mut own = Self {
            is_ragged: wires.iter().map(|wire| ink.is_some_and(|ink| is_ragged(wire, ink))).collect(),
            looks: looks_of(&wires),
            wires,
            is_in_hatching,
            is_measuring,
            arrowheads,
            weights,
            dimensions,
            notes,
            spans,
            tips,
            text_height,
            is_a_print,
            scan,
        };
        own.settle_patterns(ink);
        own
    }

    /// The solid wires that are neither hatching nor dimension lines.
    pub fn plain(&self) -> Vec<&Wire> {
        let is_plain =
            |&i: &usize| self.wires[i].pattern == Pattern::Solid && !self.is_in_hatching[i] && !self.is_measuring[i];
        (0..self.wires.len()).filter(is_plain).map(|i| &self.wires[i]).collect()
    }

    /// Whether the middle of a short traced wire is thin, though the lines that it runs between have swollen the rest.
    pub fn has_a_thin_waist(&self, wire: &Wire) -> bool {
        let (Some((ink, _)), Some(divide)) = (self.scan, self.weights.divide) else { return false };
        narrowest(ink, &wire.shape).is_some_and(|width| width < divide)
    }

    /// The log odds that a stretch of a traced wire is an outline.
    pub fn heft_between(&self, wire: &Wire, [from, to]: [f64; 2]) -> f64 {
        let piece = Wire { shape: wire.shape.part(from, to), ..wire.clone() };
        self.scan.map_or(0.0, |(ink, looks)| self.weights.heft(&hefts::remeasured(piece, ink, looks)))
    }

    /// The width of a scan's ink along a shape, if enough of it stands clear.
    pub fn width_along(&self, shape: &Shape) -> Option<f64> {
        width_along(self.scan?.0, shape)
    }

    pub fn hatching(&self) -> Vec<&Wire> {
        chosen(&self.wires, &self.is_in_hatching)
    }

    /// The lengths along a bar at which dimension lines stand square on it.
    pub fn tips_on(&self, wire: &Wire) -> Vec<f64> {
        let square = |(tip, way): &&(Point, Vector)| {
            wire.shape.is_bar()
                && wire.shape.distance(*tip) < wire.width + 1.0
                && wire.shape.tangent(0.0).dot(way).abs() < 0.3
        };
        self.tips.iter().filter(square).map(|&(tip, _)| wire.shape.along(tip)).collect()
    }

    /// An outline between its extension lines, or a worn one, can fall into a chain's rhythm, but not into its weight.
    fn is_worn_outline(&self, wire: &Wire, usual_width: f64, ink: Option<&Ink>) -> bool {
        /// The share of its length that is inked, from which a heavy line is a worn outline and no centre line.
        const UNBROKEN: f64 = 0.88;
        let (is_heavy, is_chain) = (self.weights.is_heavy(wire), wire.pattern == Pattern::Chain);
        let is_unbroken = |ink: &Ink| {
            let inked: Vec<bool> = wire.shape.points(1.0).map(|p| ink.at(p) > 0.2).collect();
            inked.iter().filter(|&&inked| inked).count() as f64 > UNBROKEN * inked.len() as f64
        };
        let is_full_width = !self.weights.is_thin(wire) && wire.width > 0.9 * usual_width;
        // Wear leaves no even dashes. Some plotters draw hidden lines with the outlines' pen, and close together.
        let is_even =
            || !is_chain && ink.is_some_and(|ink| hefts::dashes(&wire.shape, ink).len() > 2 && !is_ragged(wire, ink));
        let may_be_worn = (is_chain || is_heavy) && is_full_width && !is_even() || is_chain && wire.shape.is_circle();
        is_chain && is_heavy && !self.tips_on(wire).is_empty() || may_be_worn && ink.is_some_and(is_unbroken)
    }

    /// A line that is shorter than one dash takes its pen's pattern, and a worn outline is solid.
    fn settle_patterns(&mut self, ink: Option<&Ink>) {
        let plain = self.plain();
        let widths = plain.iter().flat_map(|wire| wire.shape.stations(self.text_height).map(|_| wire.width));
        let usual_width = median(widths).unwrap_or(self.weights.outline);
        let pattern = |wire: &Wire| match (&self.weights.pens, wire.pattern) {
            (Some(pens), Pattern::Solid) => {
                pens.patterned.iter().find(|own| Some(own.0) == wire.pen).map_or(Pattern::Solid, |own| own.1)
            }
            (None, Pattern::Chain | Pattern::Dashed { .. }) if self.is_worn_outline(wire, usual_width, ink) => {
                Pattern::Solid
            }
            (_, pattern) => pattern,
        };
        let patterns: Vec<Pattern> = self.wires.iter().map(pattern).collect();
        self.wires.iter_mut().zip(patterns).for_each(|(wire, pattern)| wire.pattern = pattern);
    }
}
