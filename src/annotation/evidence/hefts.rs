//! Tells each traced wire how much it looks like an outline, and parts it where that plainly changes.

use crate::geometry::{BoxIndex, Shape, least, median};
use crate::raster::Ink;
use crate::segment::{Look, Looks, Odds};
use crate::vectorize::{Pattern, Wire, width_along};

/// The most log odds that the network is given. It has never seen a real sheet.
const SUREST: f64 = 4.0;
/// What a change of role along one wire costs, in log odds for a text height of it.
const CHANGE: f64 = 1.5;
/// The ratio of widths that no accident of scanning gives.
const ANOTHER_PEN: f64 = 1.6;

fn heft(odds: Odds) -> f64 {
    let outline = odds.of(Look::Outline);
    let other =
        [Look::Thin, Look::Center, Look::Hatch, Look::Symbol, Look::Hidden, Look::Letter].map(|own| odds.of(own));
    // An edge may lie under a thin line, so other looks say only as much as it does not look like one.
    let against = (1.0 - outline) * (other.iter().sum::<f64>().min(1.0) + 1.0) / 2.0;
    (outline.max(1e-3) / against.max(1e-3)).ln().clamp(-SUREST, SUREST)
}

/// The lengths at which a wire's role changes: the cheapest run of yes and no along it.
fn changes(shape: &Shape, looks: &Looks) -> Vec<f64> {
    let mut best: [(f64, Vec<f64>); 2] = Default::default();
    for s in shape.stations(looks.cell) {
        let evidence = heft(looks.at(shape.at(s))) * looks.cell / looks.text_height;
        let behind = usize::from(best[1].0 > best[0].0);
        if best[behind].0 > best[1 - behind].0 + CHANGE {
            best[behind] = (best[1 - behind].0 + CHANGE, [&best[1 - behind].1[..], &[s - looks.cell / 2.0]].concat());
        }
        (best[0].0, best[1].0) = (best[0].0 + evidence.max(0.0), best[1].0 - evidence.min(0.0));
    }
    least(best, |own| own.0).map_or(Vec::new(), |own| own.1)
}

/// The lengths of the inked stretches along a shape.
pub fn dashes(shape: &Shape, ink: &Ink) -> Vec<f64> {
    ink.runs(shape).iter().map(|[from, to]| to - from).collect()
}

/// A dashed wire's solid end and the rest of it, where an edge comes out of hiding as at the middle of a half section.
fn emerging(wire: &Wire, ink: &Ink, looks: &Looks) -> Option<Vec<Wire>> {
    /// Dashes: more than crossing lines ever weld together.
    const UNBROKEN: f64 = 4.5;
    let (shape, length) = (&wire.shape, wire.shape.length());
    if !matches!(wire.pattern, Pattern::Dashed { .. }) || shape.is_circle() {
        return None;
    }
    let dashes = dashes(shape, ink);
    let (&head, &tail) = (dashes.first()?, dashes.last()?);
    let usual = median(dashes.iter().copied()).filter(|_| dashes.len() > 3)?;
    let run = Some(head.max(tail)).filter(|&run| run > UNBROKEN * usual)?;
    let [seen, hidden] =
        if head > tail { [[0.0, run], [run, length]] } else { [[length - run, length], [0.0, length - run]] };
    let piece = |[from, to]: [f64; 2], pattern| Wire { shape: shape.part(from, to), pattern, ..wire.clone() };
    let pieces = told(vec![piece(seen, Pattern::Solid), piece(hidden, wire.pattern)], ink, looks);
    (pieces[0].heft > 0.0).then_some(pieces)
}

pub fn told(wires: Vec<Wire>, ink: &Ink, looks: &Looks) -> Vec<Wire> {
    let told = |wire: Wire| Wire { heft: heft(looks.along(&wire.shape, ink)), ..wire };
    wires.into_iter().map(told).collect()
}

/// A piece of a wire, with its own width and looks.
pub fn remeasured(piece: Wire, ink: &Ink, looks: &Looks) -> Wire {
    let width = width_along(ink, &piece.shape).unwrap_or(piece.width);
    Wire { width, heft: heft(looks.along(&piece.shape, ink)), ..piece }
}

/// A role changes only where an outline meets the wire, as where an edge runs on as an extension line.
pub fn parted(wires: Vec<Wire>, ink: &Ink, looks: &Looks) -> Vec<Wire> {
    let (wires, reach) = (told(wires, ink, looks), looks.text_height);
    let index = BoxIndex::new(wires.iter().map(|wire| wire.shape.bounds()));
    let pieces = |(i, wire): (usize, &Wire)| {
        let (shape, may_change) = (&wire.shape, wire.pattern == Pattern::Solid && !wire.shape.is_circle());
        let junction = |s: f64| {
            let near = index.near(shape.at(s), reach).filter(|&j| j != i && wires[j].heft > -1.0).map(|j| &wires[j]);
            let met = near.flat_map(|other| {
                let places = shape.crossings(&other.shape).into_iter().chain(other.shape.ends());
                places.filter(|&p| shape.distance(p).max(other.shape.distance(p)) < wire.width + other.width)
            });
            least(met.map(|p| shape.along(p)), |own| (own - s).abs()).filter(|own| (own - s).abs() < reach)
        };
        // The side that it turns into may start further off, behind a chamfer.
        let changes_pen = |&s: &f64| {
            let [before, after] = [-reach, 0.0].map(|from| width_along(ink, &shape.part(s + from, s + from + reach)));
            before.zip(after).is_some_and(|(one, two)| one.max(two) > ANOTHER_PEN * one.min(two))
        };
        let mut cuts = vec![0.0];
        for s in if may_change { changes(shape, looks) } else { Vec::new() }
            .into_iter()
            .filter_map(|s| junction(s).or(Some(s).filter(changes_pen)))
        {
            cuts.extend(((s - cuts[cuts.len() - 1]).min(shape.length() - s) > 3.0 * wire.width).then_some(s));
        }
        if cuts.len() == 1 {
            return emerging(wire, ink, looks).unwrap_or_else(|| vec![wire.clone()]);
        }
        cuts.push(shape.length());
        let piece = |pair: &[f64]| remeasured(Wire { shape: shape.part(pair[0], pair[1]), ..wire.clone() }, ink, looks);
        cuts.windows(2).map(piece).collect()
    };
    wires.iter().enumerate().flat_map(pieces).collect()
}
