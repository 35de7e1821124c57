//! Parts a run of ink where its weight changes, as where an outline goes on as an extension line.

use super::{Pattern, Wire};
use crate::geometry::{Shape, quantile};
use crate::raster::Ink;

/// One pen's width varies by this ratio along a short stretch. An arrowhead widens faster.
const STEADY: f64 = 1.2;
/// ISO 128's line groups differ by 2 and neighbouring pens by 1.4.
const ANOTHER_PEN: f64 = 1.38;
/// Line widths. A shorter stretch of even width is a junction or the back of an arrowhead.
const SHORTEST_PLATEAU: f64 = 2.5;

/// A stretch of even width, by lengths along the carrier.
struct Plateau {
    from: f64,
    to: f64,
    widths: Vec<f64>,
}

impl Plateau {
    fn width(&self) -> f64 {
        self.widths.iter().sum::<f64>() / self.widths.len() as f64
    }
}

/// The step in which a page's widths come. Coarse grey pixels measure them finely all the same.
pub fn grain(ink: &Ink) -> f64 {
    if ink.resolves_thin_lines() { ink.page_pixel() } else { 0.0 }
}

/// Whether two widths could be one pen's, when thresholding has rounded them to whole steps of `grain`.
pub fn same_pen(a: f64, b: f64, grain: f64) -> bool {
    a.max(b) < (ANOTHER_PEN * a.min(b)).max(a.min(b) + 1.2 * grain)
}

fn plateaus(profile: &[(f64, f64)], grain: f64) -> Vec<Plateau> {
    let mut found: Vec<Plateau> = Vec::new();
    let mut rest = profile;
    while let Some(&(from, first)) = rest.first() {
        let (mut low, mut high) = (first, first);
        let steady = |&&(_, width): &&(f64, f64)| {
            (low, high) = (low.min(width), high.max(width));
            high <= (low * STEADY).max(low + 1.05)
        };
        let widths: Vec<f64> = rest.iter().take_while(steady).map(|&(_, width)| width).collect();
        let next = Plateau { from, to: rest[widths.len() - 1].0, widths };
        let (count, width) = (next.widths.len(), next.width());
        if (count as f64) < SHORTEST_PLATEAU * width + 2.0 {
            rest = &rest[1..];
            continue;
        }
        rest = &rest[count..];
        match found.last_mut() {
            Some(last) if same_pen(width, last.width(), grain) => {
                last.to = next.to;
                last.widths.extend(next.widths);
            }
            _ => found.push(next),
        }
    }
    found
}

/// The wires on `carrier`, given its (length, width) profile and the lengths at which its ink ends.
pub fn split(carrier: &Shape, profile: &[(f64, f64)], inked: [f64; 2], grain: f64) -> Vec<Wire> {
    let mut plateaus = plateaus(profile, grain);
    if plateaus.is_empty() {
        let widths = quantile(profile.iter().map(|&(_, width)| width), 0.35).into_iter().collect();
        plateaus.push(Plateau { from: 0.0, to: carrier.length(), widths });
    }
    let wire = |(i, plateau): (usize, &Plateau)| {
        let width = plateau.width();
        // Where two weights meet, the heavier line owns the ink between them.
        let meeting = |other: &Plateau, own: f64, theirs: f64| if other.width() < width { theirs } else { own };
        let start = plateaus[..i].last().map_or(inked[0], |before| meeting(before, plateau.from, before.to));
        let end = plateaus.get(i + 1).map_or(inked[1], |after| meeting(after, plateau.to, after.from));
        let cap = (width / 2.0 - 0.5).min((end - start) / 3.0);
        let unsure = [plateau.from - start - cap, end - cap - plateau.to].map(|length| length.max(0.0));
        Wire {
            shape: carrier.part(start + cap, end - cap),
            width,
            pattern: Pattern::Solid,
            unsure,
            pen: None,
            heft: 0.0,
        }
    };
    plateaus.iter().enumerate().map(wire).filter(|wire| wire.shape.length() > 0.5).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Point;

    fn widths_of(width: impl Fn(f64) -> f64) -> Vec<f64> {
        let carrier = Shape::Bar(Point::origin(), Point::new(200.0, 0.0));
        let profile: Vec<_> = carrier.stations(1.0).map(|s| (s, width(s))).collect();
        split(&carrier, &profile, [0.0, 200.0], 1.0).iter().map(|wire| wire.width.round()).collect()
    }

    #[test]
    fn a_change_of_pen_splits_a_bar_but_an_arrowhead_does_not() {
        assert_eq!(widths_of(|s| if s < 120.0 { 6.0 } else { 3.0 }), [6.0, 3.0]);
        assert_eq!(widths_of(|s| if s < 36.0 { (s * 0.37).max(3.0) } else { 3.0 }), [3.0]);
    }
}
