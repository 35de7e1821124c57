//! Gives each wire its layer, by its pattern, by what it touches, and by its weight where the sheet has two.

use super::measures::is_shaft;
use super::weights::Weights;
use super::{Dimension, Layer, center_lines, extensions, hatching, weights};
use crate::geometry::{Measure, Point, Shape, Vector, median, quantile, unit};
use crate::raster::Ink;
use crate::vectorize::{Arrowhead, Pattern, Terminator, Wire};

/// The share of its length that is inked, from which a heavy line is a worn outline and no centre line.
const UNBROKEN: f64 = 0.88;

pub struct Sorted {
    pub wires: Vec<(Layer, Wire)>,
    pub arrowheads: Vec<Arrowhead>,
    pub outline_width: f64,
}

/// Lines converge at a sharp corner as at an arrowhead. A true one has a value, a partner, or a loose tail.
fn is_true_arrow(arrow: &Arrowhead, arrowheads: &[Arrowhead], wires: &[Wire]) -> bool {
    let has_loose_tail = |shaft: &Wire| {
        let tail = arrow.far_end(shaft);
        let is_shelf = |other: &Wire| {
            other.shape.ends().iter().any(|&end| {
                !wires.iter().any(|third| third.shape != other.shape && third.shape.distance(end) < 2.0 * third.width)
            })
        };
        wires
            .iter()
            .filter(|other| other.shape != shaft.shape && other.shape.distance(tail) < 2.0 * other.width)
            .all(is_shelf)
    };
    arrowheads.iter().any(|other| arrow.opposes(other))
        || wires.iter().any(|wire| is_shaft(wire, arrow) && has_loose_tail(wire))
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

/// A thin piece in line with a dimension, extension or centre line, and all but touching it, is more of the same.
fn adopt_scraps(wires: &mut [(Layer, Wire)], text_height: f64) {
    let carries_on = |scrap: &Wire, line: &Wire| {
        let in_line = scrap
            .shape
            .ends()
            .iter()
            .all(|&end| line.shape.offset(end) < line.width + 0.003 * line.shape.distance(end));
        in_line && line.shape.is_bar() && scrap.shape.bounds().gap(&line.shape.bounds()) < text_height
    };
    let is_dash = |wire: &Wire| wire.shape.is_bar() && wire.shape.length() < 1.5 * text_height;
    let ends_a_hidden_line = |scrap: &Wire| {
        let square = wires.iter().filter(|(layer, wire)| {
            *layer == Layer::Hidden
                && wire.shape.is_bar()
                && wire.shape.tangent(0.0).dot(&scrap.shape.tangent(0.0)).abs() < 0.1
        });
        is_dash(scrap)
            && scrap.shape.length() > 3.0 * scrap.width
            && square.flat_map(|own| own.1.shape.ends()).any(|end| scrap.shape.distance(end) < 1.5 * scrap.width)
    };
    let (dashes, mut scraps): (Vec<usize>, Vec<usize>) =
        (0..wires.len()).filter(|&i| wires[i].0 == Layer::Other).partition(|&i| ends_a_hidden_line(&wires[i].1));
    let mut parents: Vec<usize> =
        (0..wires.len()).filter(|&i| matches!(wires[i].0, Layer::Dimension | Layer::Center)).collect();
    // A hidden line ends only on an edge, so such a scrap and the dashes in line with it are a hidden line too.
    dashes
        .iter()
        .for_each(|&i| (wires[i].0, wires[i].1.pattern) = (Layer::Hidden, Pattern::Dashed { pitch: text_height }));
    parents.extend(dashes);
    while let Some(parent) = parents.pop() {
        let (layer, line) = wires[parent].clone();
        let is_more = |scrap: &Wire| carries_on(scrap, &line) && (layer != Layer::Hidden || is_dash(scrap));
        for scrap in scraps.extract_if(.., |&mut scrap| is_more(&wires[scrap].1)).collect::<Vec<_>>() {
            wires[scrap].0 = layer;
            if layer == Layer::Hidden {
                wires[scrap].1.pattern = line.pattern;
            }
            parents.push(scrap);
        }
    }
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

fn weigh(wires: &[Wire], measures: impl Fn(&Wire) -> bool, pixel: f64, text_height: f64) -> Weights {
    let solid = wires
        .iter()
        .zip(hatching::find(wires, text_height))
        .filter(|(wire, hatch)| wire.pattern == Pattern::Solid && !hatch);
    let (measuring, plain): (Vec<&Wire>, Vec<&Wire>) = solid.map(|(wire, _)| wire).partition(|wire| measures(wire));
    let thin_lines = measuring.into_iter().chain(wires.iter().filter(|wire| wire.pattern == Pattern::Chain));
    let thin = median(thin_lines.filter(|wire| wire.shape.length() > text_height).map(|wire| wire.width));
    let dashed =
        median(wires.iter().filter(|wire| matches!(wire.pattern, Pattern::Dashed { .. })).map(|wire| wire.width));
    weights::measure(&plain, thin, dashed, pixel, text_height)
}

pub fn sort(
    wires: Vec<Wire>,
    mut arrowheads: Vec<Arrowhead>,
    dimensions: &[Dimension],
    ink: Option<&Ink>,
    text_height: f64,
) -> Sorted {
    let hatch = hatching::find(&wires, text_height);
    let is_needed = |arrow: &Arrowhead| dimensions.iter().any(|dimension| arrow.is_at_a_tip_of(&dimension.measure));
    let in_hatching = |arrow: &Arrowhead| {
        wires.iter().zip(&hatch).any(|(wire, &hatch)| {
            hatch
                && (is_shaft(wire, arrow)
                    || wire.shape.distance(arrow.tip - arrow.way * 0.6 * arrow.length) < 0.5 * arrow.length)
        })
    };
    let found = arrowheads.clone();
    arrowheads.retain(|arrow| match arrow.form {
        Terminator::Arrow => {
            is_needed(arrow) || !dimensions.is_empty() && !in_hatching(arrow) && is_true_arrow(arrow, &found, &wires)
        }
        // A dot or tick was offered along both of its lines.
        _ => dimensions.iter().any(|dimension| match dimension.measure {
            Measure::Span([a, b]) => {
                arrow.is_at_a_tip_of(&dimension.measure) && arrow.way.perp(&unit(b - a)).abs() < 0.3
            }
            _ => false,
        }),
    });
    arrowheads.dedup_by(|a, b| a.form != Terminator::Arrow && a.tip == b.tip);
    let spans: Vec<Shape> = dimensions
        .iter()
        .filter_map(|d| if let Measure::Span([a, b]) = d.measure { Some(Shape::Bar(a, b)) } else { None })
        .collect();
    let lines: Vec<Shape> = dimension_lines(dimensions).collect();
    let measures = |wire: &Wire, arrowheads: &[Arrowhead]| {
        arrowheads.iter().any(|arrow| is_shaft(wire, arrow))
            || lines.iter().any(|line| lies_along(wire, line, text_height))
    };
    let Weights { outline: outline_width, divide, medium } =
        weigh(&wires, |wire| measures(wire, &arrowheads), ink.map_or(0.0, Ink::page_pixel), text_height);
    let wires = ink.zip(divide).map_or(wires.clone(), |(ink, divide)| weights::part_at_junctions(ink, &wires, divide));
    let hatch = hatching::find(&wires, text_height);
    let is_plain =
        |(wire, hatch): &(&Wire, &bool)| wire.pattern == Pattern::Solid && !**hatch && !measures(wire, &arrowheads);
    let plain: Vec<&Wire> = wires.iter().zip(&hatch).filter(is_plain).map(|(wire, _)| wire).collect();
    let is_heavy = |wire: &Wire| divide.is_some_and(|divide| wire.width >= divide);
    arrowheads.retain(|arrow| is_needed(arrow) || !wires.iter().any(|wire| is_heavy(wire) && is_shaft(wire, arrow)));
    let shafts: Vec<(&Wire, &Arrowhead)> = arrowheads
        .iter()
        .flat_map(|arrow| wires.iter().filter(|wire| is_shaft(wire, arrow)).map(move |wire| (wire, arrow)))
        .collect();
    let span_tips = spans.iter().flat_map(|span| span.ends().map(|tip| (tip, unit(tip - span.middle()))));
    let tips: Vec<(Point, Vector)> = arrowheads.iter().map(|arrow| (arrow.tip, arrow.way)).chain(span_tips).collect();
    let usual_width = median(plain.iter().flat_map(|wire| wire.shape.stations(text_height).map(|_| wire.width)))
        .unwrap_or(outline_width);
    let mut sorted = Vec::new();
    for (wire, &hatch) in wires.iter().zip(&hatch) {
        let (heavy, thin, tips) =
            (is_heavy(wire), divide.is_some() && !is_heavy(wire), extensions::tips_on(wire, &tips));
        // An outline between its extension lines can fall into a chain's rhythm, but not into its weight.
        let is_worn = || {
            let inked: Vec<bool> = wire.shape.points(1.0).map(|p| ink.is_some_and(|ink| ink.at(p) > 0.2)).collect();
            (!thin && wire.width > 0.9 * usual_width || wire.shape.is_circle() && wire.pattern == Pattern::Chain)
                && inked.iter().filter(|&&inked| inked).count() as f64 > UNBROKEN * inked.len() as f64
        };
        let wire = &Wire {
            pattern: if wire.pattern == Pattern::Chain && heavy && !tips.is_empty()
                || (wire.pattern == Pattern::Chain || heavy) && is_worn()
            {
                Pattern::Solid
            } else {
                wire.pattern
            },
            ..wire.clone()
        };
        let layer = match wire.pattern {
            Pattern::Chain => Layer::Center,
            _ if measures(wire, &arrowheads) && !(heavy && wire.shape.length() > 4.0 * text_height) => Layer::Dimension,
            _ if hatch => Layer::Hatch,
            _ if !heavy && dimensions.iter().any(|own| own.lines.contains(&wire.shape)) => Layer::Dimension,
            _ if !heavy && is_shelf(wire, &shafts, text_height) => Layer::Dimension,
            Pattern::Solid if thin && !tips.is_empty() => Layer::Dimension,
            _ if (!heavy || wire.pattern != Pattern::Solid)
                && (center_lines::marks_an_axis(wire, &wires, thin, text_height)
                    || center_lines::is_center_mark(wire, &wires, text_height)
                    || center_lines::is_between_twins(wire, &wires, thin, text_height)) =>
            {
                Layer::Center
            }
            Pattern::Dashed { .. } => Layer::Hidden,
            // The dashes of hidden lines that lie over each other fill each other's gaps.
            Pattern::Solid
                if thin && medium.is_some_and(|medium| wire.width > medium) && wire.shape.length() > text_height =>
            {
                sorted.push((Layer::Hidden, Wire { pattern: Pattern::Dashed { pitch: text_height }, ..wire.clone() }));
                continue;
            }
            Pattern::Solid if thin => Layer::Other,
            Pattern::Solid if tips.is_empty() => Layer::Visible,
            Pattern::Solid => {
                let (extensions, rest) = extensions::cut(wire, &tips, &plain, text_height);
                sorted.extend(
                    extensions
                        .into_iter()
                        .map(|wire| (Layer::Dimension, wire))
                        .chain(rest.map(|wire| (Layer::Visible, wire))),
                );
                continue;
            }
        };
        sorted.push((layer, wire.clone()));
    }
    // The barbs and tail of an arrowhead that was not recognised.
    let is_at_a_tip = |wire: &Wire| {
        spans
            .iter()
            .flat_map(Shape::ends)
            .any(|tip| wire.shape.ends().iter().all(|end| (end - tip).norm() < 1.8 * text_height))
    };
    sorted
        .iter_mut()
        .filter(|(layer, wire)| *layer == Layer::Other && is_at_a_tip(wire))
        .for_each(|own| own.0 = Layer::Dimension);
    // A small cut face has too few lines to be known for hatching by itself.
    let hatch_lines: Vec<&Wire> = wires.iter().zip(&hatch).filter(|own| *own.1).map(|own| own.0).collect();
    let is_like_hatching = |wire: &Wire| {
        wire.shape.is_bar()
            && wire.shape.length() > 4.0 * outline_width
            && wire.shape.level_axis(0.2 * wire.shape.length()).is_none()
            && hatch_lines.iter().any(|line| {
                line.shape.tangent(0.0).perp(&wire.shape.tangent(0.0)).abs() < 0.04
                    && line.shape.distance(wire.shape.middle()) < 15.0 * text_height
            })
    };
    sorted
        .iter_mut()
        .filter(|(layer, wire)| *layer == Layer::Other && is_like_hatching(wire))
        .for_each(|own| own.0 = Layer::Hatch);
    // A blot where hatching crowds into a corner is no edge.
    let is_blot = |wire: &Wire| {
        let is_crowded = wires
            .iter()
            .zip(&hatch)
            .any(|(line, &hatch)| hatch && line.shape.distance(wire.shape.middle()) < 0.7 * text_height);
        // A chamfer would leave no corner beyond it.
        let is_passed = |end: Point| {
            plain.iter().any(|other| {
                other.shape != wire.shape
                    && other.shape.distance(end) < 1.5 * other.width
                    && other.shape.ends().iter().all(|own| (own - end).norm() > 2.0 * other.width)
            })
        };
        let longest = if wire.shape.ends().into_iter().all(is_passed) {
            9.0
        } else if divide.is_none() {
            4.0
        } else {
            0.0
        };
        wire.shape.length() < longest * outline_width
            && wire.shape.level_axis(0.3 * wire.shape.length()).is_none()
            && is_crowded
    };
    sorted
        .iter_mut()
        .filter(|(layer, wire)| *layer == Layer::Visible && is_blot(wire))
        .for_each(|own| own.0 = Layer::Hatch);
    let is_barb = |wire: &Wire| {
        let is_by = |span: &Shape| {
            wire.shape.ends().iter().all(|&end| {
                span.distance(end) < 0.45 * text_height
                    && span.ends().iter().any(|tip| (end - tip).norm() < 1.1 * text_height)
            })
        };
        wire.shape.level_axis(0.5 * wire.width).is_none() && spans.iter().any(is_by)
    };
    sorted
        .iter_mut()
        .filter(|(layer, wire)| *layer == Layer::Visible && divide.is_none() && is_barb(wire))
        .for_each(|own| own.0 = Layer::Dimension);
    adopt_scraps(&mut sorted, text_height);
    Sorted { wires: sorted, arrowheads, outline_width }
}
