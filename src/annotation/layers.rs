//! Gives each wire its layer, by its pattern, by what it touches, and by its weight where the sheet has two.

use super::measures::is_shaft;
use super::{Dimension, Layer, hatching};
use crate::geometry::{Point, least, median, quantile};
use crate::vectorize::{Arrowhead, Pattern, Wire};

/// Outlines at least this many times as wide as dimension lines were drawn with another pen on purpose.
const TWO_WEIGHTS: f64 = 1.6;
/// Text heights by which an extension line runs past its last dimension line.
const LONGEST_OVERSHOOT: f64 = 2.0;

pub struct Sorted {
    pub wires: Vec<(Layer, Wire)>,
    pub arrowheads: Vec<Arrowhead>,
    pub outline_width: f64,
}

/// The width of the heavier lines, by length.
fn outline_width<'a>(wires: impl Iterator<Item = &'a Wire>, text_height: f64) -> Option<f64> {
    quantile(wires.flat_map(|wire| wire.shape.stations(text_height).skip(2).map(|_| wire.width)), 0.75)
}

/// The lengths along a bar at which arrowheads stand square on it.
fn tips_on(wire: &Wire, arrowheads: &[Arrowhead]) -> Vec<f64> {
    let square = |arrow: &&Arrowhead| {
        wire.shape.distance(arrow.tip) < wire.width + 1.0 && wire.shape.tangent(0.0).dot(&arrow.way).abs() < 0.3
    };
    arrowheads.iter().filter(|_| wire.shape.is_bar()).filter(square).map(|arrow| wire.shape.along(arrow.tip)).collect()
}

/// Where one pen drew both, an extension line is the free end of a bar, back to the first outline that ends on it.
/// Gives the extension lines and what is left of the bar.
fn cut_extensions(wire: &Wire, tips: &[f64], outlines: &[&Wire], text_height: f64) -> (Vec<Wire>, Option<Wire>) {
    let (length, touch) = (wire.shape.length(), |other: &Wire| wire.width + other.width);
    let crossing = |other: &&&Wire| {
        other.shape.tangent(other.shape.along(wire.shape.middle())).perp(&wire.shape.tangent(0.0)).abs() > 0.3
            || !other.shape.is_bar()
    };
    let mut corners: Vec<f64> = Vec::new();
    for other in outlines.iter().filter(|other| other.shape != wire.shape).filter(crossing) {
        let ending = other.shape.ends().into_iter().filter(|&end| wire.shape.distance(end) < touch(other));
        let met = wire.shape.ends().into_iter().filter(|&end| other.shape.distance(end) < touch(other) / 2.0);
        corners.extend(ending.chain(met).map(|p: Point| wire.shape.along(p)));
    }
    let mut kept = [0.0, length];
    for end in [0, 1] {
        let from_end = |s: &f64| if end == 0 { *s } else { length - s };
        let tip = tips.iter().map(from_end).fold(f64::MAX, f64::min);
        let corner = corners.iter().map(from_end).fold(length, f64::min);
        if tip < LONGEST_OVERSHOOT * text_height && tip < corner {
            kept[end] = from_end(&corner);
        }
    }
    let part = |from: f64, to: f64| {
        (to - from > 2.0 * wire.width).then(|| Wire { shape: wire.shape.part(from, to), ..wire.clone() })
    };
    match part(kept[0], kept[1]) {
        Some(rest) => (part(0.0, kept[0]).into_iter().chain(part(kept[1], length)).collect(), Some(rest)),
        None => (vec![wire.clone()], None),
    }
}

/// A leader's shelf starts at the far end of its shaft.
fn is_shelf(wire: &Wire, shafts: &[(&Wire, &Arrowhead)], text_height: f64) -> bool {
    let at_knee = |(shaft, arrow): &(&Wire, &Arrowhead)| {
        let knee = least(shaft.shape.ends(), |end| (end - arrow.tip).dot(&arrow.way)).unwrap_or(arrow.tip);
        shaft.shape.level_axis(text_height / 4.0).is_none()
            && wire.shape.ends().iter().any(|end| (end - knee).norm() < 4.0 * shaft.width)
    };
    wire.shape.level_axis(wire.width) == Some(0) && shafts.iter().any(at_knee)
}

/// A line through a circle's centre that runs just past its rim is a centre line, whatever its dashes.
fn marks_a_center(wire: &Wire, wires: &[Wire], text_height: f64) -> bool {
    let rounds = wires.iter().filter_map(|other| other.shape.arc()).filter(|arc| arc.sweep > 3.0);
    let mut crossed = rounds.filter(|arc| wire.shape.is_bar() && wire.shape.distance(arc.center) < wire.width);
    let is_free = |end: Point| {
        !wires.iter().any(|other| other.shape != wire.shape && other.shape.distance(end) < 2.0 * other.width)
    };
    crossed.any(|arc| {
        wire.shape
            .ends()
            .iter()
            .any(|&end| (0.0..2.0 * text_height).contains(&((end - arc.center).norm() - arc.radius)) && is_free(end))
    })
}

pub fn sort(wires: Vec<Wire>, mut arrowheads: Vec<Arrowhead>, dimensions: &[Dimension], text_height: f64) -> Sorted {
    let hatch = hatching::find(&wires, text_height);
    let carries = |wire: &Wire, arrowheads: &[Arrowhead]| arrowheads.iter().any(|arrow| is_shaft(wire, arrow));
    let plain = |arrowheads: &[Arrowhead]| -> Vec<&Wire> {
        let solid = wires.iter().zip(&hatch).filter(|(wire, hatch)| wire.pattern == Pattern::Solid && !**hatch);
        solid.map(|(wire, _)| wire).filter(|wire| !carries(wire, arrowheads)).collect()
    };
    let outline_width = outline_width(plain(&arrowheads).into_iter(), text_height).unwrap_or(text_height / 5.0);
    let thin = median(
        wires.iter().filter(|wire| wire.pattern == Pattern::Chain || carries(wire, &arrowheads)).map(|wire| wire.width),
    );
    let divide = thin.filter(|thin| outline_width > TWO_WEIGHTS * thin).map(|thin| thin + 0.4 * (outline_width - thin));
    // A wedge on an outline or in hatching, which no value needs, is just where lines converge.
    arrowheads.retain(|arrow| {
        let needed = dimensions.iter().any(|dimension| dimension.measure.tips().contains(&arrow.tip));
        let is_geometry = |(wire, &hatch): (&Wire, &bool)| {
            is_shaft(wire, arrow) && (hatch || divide.is_some_and(|divide| wire.width > divide))
        };
        needed || !wires.iter().zip(&hatch).any(is_geometry)
    });
    let shafts: Vec<(&Wire, &Arrowhead)> = arrowheads
        .iter()
        .flat_map(|arrow| wires.iter().filter(|wire| is_shaft(wire, arrow)).map(move |wire| (wire, arrow)))
        .collect();
    let outlines = plain(&arrowheads);
    let mut sorted = Vec::new();
    for (wire, &hatch) in wires.iter().zip(&hatch) {
        let (is_thin, is_heavy) =
            (divide.is_some_and(|divide| wire.width < divide), divide.is_some_and(|divide| wire.width >= divide));
        let tips = tips_on(wire, &arrowheads);
        let layer = match wire.pattern {
            Pattern::Chain => Layer::Center,
            _ if carries(wire, &arrowheads) => Layer::Dimension,
            _ if hatch => Layer::Hatch,
            _ if !is_heavy && marks_a_center(wire, &wires, text_height) => Layer::Center,
            Pattern::Dashed { .. } => Layer::Hidden,
            Pattern::Solid if !is_heavy && is_shelf(wire, &shafts, text_height) => Layer::Dimension,
            Pattern::Solid if is_thin && tips.is_empty() => Layer::Other,
            Pattern::Solid if is_thin => Layer::Dimension,
            Pattern::Solid if tips.is_empty() => Layer::Visible,
            Pattern::Solid => {
                let (extensions, rest) = cut_extensions(wire, &tips, &outlines, text_height);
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
    Sorted { wires: sorted, arrowheads, outline_width }
}
