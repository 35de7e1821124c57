//! A convention's offer to explain some marks, and the choice among such offers.
//!
//! A cost is roughly the natural logarithm of the odds against. A wire that no claim explains more cheaply than
//! [`OWN_LINE`] is a line of the part itself.

use crate::geometry::{Point, least};
use crate::layer::Layer;
use crate::vectorize::{Pattern, Wire};

/// What it costs for a wire to be the part's own line, and for one that is drawn thin to be.
pub const OWN_LINE: f64 = 4.0;
pub const OWN_THIN_LINE: f64 = 6.0;
/// What it adds to a claim that its wire has the weight of an outline: enough for it to lose on its own.
pub const TOO_HEAVY: f64 = OWN_LINE;

/// "This wire, or this stretch of it, belongs on this layer."
#[derive(Clone, Debug)]
pub struct Claim {
    pub wire: usize,
    /// The lengths along the wire between which it holds; `None` for all of it.
    pub stretch: Option<[f64; 2]>,
    pub layer: Layer,
    pub cost: f64,
}

impl Claim {
    pub fn whole(wire: usize, layer: Layer, cost: f64) -> Self {
        Self { wire, stretch: None, layer, cost }
    }
}

/// A wire, or a stretch of one, on the layer that it was given.
#[derive(Clone)]
pub struct Piece {
    /// The number of the wire that it is part of.
    pub of: usize,
    pub layer: Layer,
    pub wire: Wire,
}

impl Piece {
    /// A claim on the stretch of a bar between two places. `wires` are those that the pieces were cut from.
    pub fn claim(&self, wires: &[Wire], places: [Point; 2], layer: Layer, cost: f64) -> Claim {
        Claim { wire: self.of, stretch: Some(self.stretch(wires, places)), layer, cost }
    }

    /// The lengths along its whole bar between which two places lie.
    pub fn stretch(&self, wires: &[Wire], places: [Point; 2]) -> [f64; 2] {
        let whole = &wires[self.of].shape;
        let [one, other] = places.map(|p| whole.along(p).clamp(0.0, whole.length()));
        [one.min(other), one.max(other)]
    }
}

/// A wire's stretches, each on the layer of the cheapest claim that covers it.
fn shared_out(number: usize, wire: &Wire, claims: &[&Claim], own: &Claim) -> Vec<Piece> {
    let length = wire.shape.length();
    let mut stops: Vec<f64> = claims.iter().filter_map(|claim| claim.stretch).flatten().chain([0.0, length]).collect();
    stops.sort_by(f64::total_cmp);
    let winner = |pair: &[f64]| {
        let covers =
            |claim: &&Claim| claim.stretch.is_none_or(|[from, to]| (from..=to).contains(&((pair[0] + pair[1]) / 2.0)));
        least(claims.iter().copied().filter(covers).chain([own]), |claim| claim.cost).unwrap_or(own).layer
    };
    let stretches: Vec<(Layer, &[f64])> =
        stops.windows(2).filter(|pair| pair[1] > pair[0]).map(|pair| (winner(pair), pair)).collect();
    let piece = |same: &[(Layer, &[f64])]| {
        let (layer, from, to) = (same[0].0, same[0].1[0], same[same.len() - 1].1[1]);
        let shape = if to - from < length { wire.shape.part(from, to) } else { wire.shape.clone() };
        Piece { of: number, layer, wire: Wire { shape, ..wire.clone() } }
    };
    stretches.chunk_by(|a, b| a.0 == b.0).map(piece).collect()
}

/// Which side wins the close calls between the part and its annotation.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Leaning {
    Even,
    ToThePart,
    ToAnnotation,
}

impl Leaning {
    /// What is added to the cost of a wire's being the part's own line: odds of about three to one.
    fn bias(self) -> f64 {
        match self {
            Self::Even => 0.0,
            Self::ToThePart => -1.1,
            Self::ToAnnotation => 1.1,
        }
    }
}

/// The cheapest explanation of every wire. `is_thin` says which are lighter than the outlines.
pub fn select(wires: &[Wire], claims: &[Claim], leaning: Leaning, is_thin: impl Fn(&Wire) -> bool) -> Vec<Piece> {
    let mut by_wire: Vec<Vec<&Claim>> = vec![Vec::new(); wires.len()];
    claims.iter().for_each(|claim| by_wire[claim.wire].push(claim));
    let pieces = wires.iter().zip(by_wire).enumerate().flat_map(|(number, (wire, claims))| {
        let own = match wire.pattern {
            // A thin line that nothing explains may yet be a dash or a tangent edge, which the solid will tell.
            Pattern::Solid if is_thin(wire) => Claim::whole(number, Layer::Other, OWN_THIN_LINE),
            pattern => Claim::whole(number, Layer::of_pattern(pattern), OWN_LINE + leaning.bias()),
        };
        shared_out(number, wire, &claims, &own)
    });
    pieces.collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Shape;

    #[test]
    fn a_wire_is_shared_between_the_outline_and_the_cheapest_claim_on_its_end() {
        let shape = Shape::Bar(Point::origin(), Point::new(100.0, 0.0));
        let wires = [Wire::solid(shape, 2.0)];
        let end = |layer, cost| Claim { wire: 0, stretch: Some([70.0, 100.0]), layer, cost };
        let claims =
            [end(Layer::Center, 3.0), end(Layer::Dimension, 2.0), Claim::whole(0, Layer::Hatch, OWN_LINE + 1.0)];
        let found: Vec<_> = select(&wires, &claims, Leaning::Even, |_| false)
            .iter()
            .map(|own| (own.layer, own.wire.shape.length()))
            .collect();
        assert_eq!(found, [(Layer::Visible, 70.0), (Layer::Dimension, 30.0)]);
        let layers = |leaning| {
            select(&wires, &[claims[0].clone(), claims[2].clone()], leaning, |_| false)
                .iter()
                .map(|own| own.layer)
                .collect::<Vec<_>>()
        };
        assert_eq!(
            [Leaning::ToThePart, Leaning::ToAnnotation].map(layers),
            [vec![Layer::Visible], vec![Layer::Hatch, Layer::Center]]
        );
    }
}
