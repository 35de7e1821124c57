//! A traced line is most often what it looks like. These claims' costs are the network's odds against.

use crate::annotation::claim::{Claim, OWN_LINE};
use crate::annotation::evidence::Evidence;
use crate::layer::Layer;
use crate::segment::Look;
use crate::vectorize::{Pattern, Wire};

/// The layer for each look, and the log odds that it must have to tie with the wire's being the part's own line.
/// Thin lines are left to the conventions, since within a view they may yet be edges.
const LAYERS: [(Look, Layer, f64); 6] = [
    (Look::Hatch, Layer::Hatch, 0.0),
    (Look::Symbol, Layer::Dimension, 0.0),
    (Look::Letter, Layer::Other, 0.5),
    (Look::Form, Layer::Frame, 1.0),
    (Look::Center, Layer::Center, 0.7),
    (Look::Hidden, Layer::Hidden, 1.0),
];
/// A faint thin line breaks up into dashes. They are taken for that if it is so many times as likely as a hidden line.
const WORN: f64 = 7.0;
/// Text heights. The network takes a centre line's dot for a hidden line's dash, and such a dash for a centre line.
const LONGEST_DOT: f64 = 0.6;
const LONGEST_DASH: f64 = 2.0;
/// The least that a claim costs, so that a pattern or an arrowhead that was measured says more.
const CHEAPEST: f64 = 2.2;

/// A view of boxes looks like a table, but a table's rules end only on each other.
fn ends_on_the_part(i: usize, evidence: &Evidence) -> bool {
    let (wire, all) = (&evidence.wires[i], || evidence.wires.iter().zip(&evidence.looks));
    let outlines = || all().filter(|own| own.1.likeliest() == Look::Outline).map(|own| own.0);
    wire.shape.ends().iter().any(|&end| outlines().any(|other| other.shape.distance(end) < wire.width + other.width))
}

/// A long, bare stretch of an extension line looks like a rule too, but no rule goes on as a thin line.
fn goes_on_thin(i: usize, evidence: &Evidence) -> bool {
    let (own, all) = (&evidence.wires[i], || evidence.wires.iter().zip(&evidence.looks));
    let is_in_line = |other: &Wire| own.shape.ends().iter().all(|&end| other.shape.offset(end) < 2.0 * own.width);
    let thin = all().filter(|other| other.1.likeliest() == Look::Thin && other.0.shape.is_bar());
    thin.map(|other| other.0)
        .any(|other| is_in_line(other) && other.shape.bounds().gap(&own.shape.bounds()) < 3.0 * own.width)
}

/// Any thin line at 45 degrees looks like hatching, but that has others beside it.
fn has_fellows(i: usize, evidence: &Evidence) -> bool {
    const FEWEST: usize = 2;
    /// Text heights: across the bore of a section.
    const FURTHEST: f64 = 15.0;
    let (own, mut seen) = (&evidence.wires[i], Vec::new());
    let way = own.shape.tangent(0.0);
    let alike = evidence.wires.iter().zip(&evidence.looks).filter(|other| other.1.likeliest() == Look::Hatch);
    for (other, _) in alike.filter(|other| {
        other.0.shape.tangent(0.0).perp(&way).abs() < 0.1
            && other.0.shape.distance(own.shape.middle()) < FURTHEST * evidence.text_height
    }) {
        let aside = way.perp(&(other.shape.middle() - own.shape.middle()));
        if seen.iter().chain([&0.0]).all(|known: &f64| (known - aside).abs() > 2.0 * own.width) {
            seen.push(aside);
        }
        if seen.len() >= FEWEST {
            return true;
        }
    }
    false
}

pub fn claims(evidence: &Evidence) -> Vec<Claim> {
    let mut found = Vec::new();
    for (i, (wire, odds)) in evidence.wires.iter().zip(&evidence.looks).enumerate() {
        let weight = if wire.pattern == Pattern::Solid && evidence.weights.is_heavy(wire) { 1.5 } else { 0.0 };
        let is_worn =
            odds.of(Look::Thin) + odds.of(Look::Center) > WORN * odds.of(Look::Hidden).max(odds.of(Look::Outline));
        if evidence.is_ragged[i] && is_worn {
            found.push(Claim::whole(i, Layer::Other, OWN_LINE - 0.5));
        }
        let is_a_dot = wire.shape.length() < LONGEST_DOT * evidence.text_height;
        let may_be_hidden = matches!(wire.pattern, Pattern::Dashed { .. }) && !evidence.is_ragged[i]
            || wire.shape.length() < LONGEST_DASH * evidence.text_height;
        match odds.likeliest() {
            Look::Form if ends_on_the_part(i, evidence) || goes_on_thin(i, evidence) => continue,
            Look::Hatch if wire.shape.length() > LONGEST_DOT * evidence.text_height && !has_fellows(i, evidence) => {
                continue;
            }
            Look::Hidden if is_a_dot => continue,
            Look::Center if may_be_hidden => continue,
            _ => {}
        }
        for (look, layer, needed) in LAYERS.into_iter().filter(|own| own.0 == odds.likeliest()) {
            let lead = (odds.of(look) / (1.0 - odds.of(look))).ln() - needed - weight;
            found.push(Claim::whole(i, layer, (OWN_LINE - lead).max(CHEAPEST)));
        }
    }
    found
}
