//! Makes the part as a machinist would: from a blank, one cut at a time, always the one that explains the most.
//! It proves nothing, but has a fair solid whenever it is stopped, and one hard corner does not spoil the rest.

use super::circuit::Circuit;
use super::cuts::Cut;
use super::effort::{A_GATE, Effort};
use super::logic::Lit;

/// Rounds over all the cuts. A part whose features each depend on the last has seldom more than a few in a row.
const MOST_ROUNDS: usize = 12;

pub struct Carver<'a> {
    pub circuit: Circuit,
    filled: &'a [Lit],
    effort: &'a Effort,
    /// The least gain that is worth a cut.
    trifle: f64,
}

/// A cut, and whether it puts material back.
type Move<'a> = (&'a Cut, bool);

impl<'a> Carver<'a> {
    pub fn new(circuit: Circuit, filled: &'a [Lit], effort: &'a Effort, trifle: f64) -> Self {
        Self { circuit, filled, effort, trifle }
    }

    pub fn selection(&self) -> Vec<bool> {
        self.filled.iter().map(|&lit| self.circuit.holds(lit)).collect()
    }

    pub fn set(&mut self, selection: &[bool]) {
        let changed = self.filled.iter().zip(selection).filter(|(lit, state)| self.circuit.holds(**lit) != **state);
        self.circuit.flip(changed.map(|own| *own.0).collect::<Vec<_>>());
    }

    /// What the best stretch of a move would gain, with the blocks that it would change. A stretch starts at either
    /// end of a run of layers that have something to change.
    fn weigh(&mut self, (cut, fills): Move) -> (f64, Vec<Lit>) {
        let changes = |layer: &Vec<usize>| -> Vec<Lit> {
            layer.iter().map(|&block| self.filled[block]).filter(|&lit| self.circuit.holds(lit) != fills).collect()
        };
        let layers: Vec<Vec<Lit>> = cut.iter().map(changes).collect();
        let runs: Vec<&[Vec<Lit>]> = layers.split(Vec::is_empty).filter(|run| !run.is_empty()).collect();
        let (start, mut best) = (self.circuit.cost, (0.0, Vec::new()));
        let mut consider = |cost: f64, changed: &[Vec<Lit>]| {
            if start - cost > best.0 {
                best = (start - cost, changed.concat());
            }
        };
        // Undoing the layers in the order that they were done passes through the stretches from the other end.
        for run in runs.iter().copied().chain((runs.len() > 1).then_some(&layers[..])) {
            for (i, layer) in run.iter().enumerate() {
                self.circuit.flip(layer.iter().copied());
                consider(self.circuit.cost, &run[..=i]);
            }
            for (i, layer) in run.iter().enumerate() {
                self.circuit.flip(layer.iter().copied());
                consider(self.circuit.cost, &run[i + 1..]);
            }
        }
        self.circuit.cost = start;
        let looked_at: usize = cut.iter().map(Vec::len).sum();
        self.effort.spend(std::mem::take(&mut self.circuit.work) + looked_at, A_GATE);
        best
    }

    /// Weighs every move, and makes the gainful ones, best first. Says whether there were any.
    fn round(&mut self, cuts: &[Cut]) -> bool {
        let (effort, trifle) = (self.effort, self.trifle);
        let moves = cuts.iter().flat_map(|cut| [(cut, false), (cut, true)]).take_while(|_| !effort.is_spent());
        let mut offers: Vec<(f64, Move)> =
            moves.map(|own| (self.weigh(own).0, own)).filter(|own| own.0 > trifle).collect();
        offers.sort_by(|a, b| a.0.total_cmp(&b.0));
        let has_any = !offers.is_empty();
        while let Some((_, own)) = offers.pop() {
            // Earlier moves may have taken its gain.
            let (gain, changed) = self.weigh(own);
            match offers.last() {
                _ if gain <= trifle => {}
                Some(next) if next.0 > 1.2 * gain => {
                    offers.insert(offers.partition_point(|other| other.0 < gain), (gain, own))
                }
                _ => self.circuit.flip(changed),
            }
        }
        has_any
    }

    /// Cuts until none gains. The lesser cuts are many, and are only tried when the greater have nothing to offer.
    pub fn carve(&mut self, [greater, lesser]: &[Vec<Cut>; 2]) {
        for _ in 0..MOST_ROUNDS {
            if !self.round(greater) && !self.round(lesser) {
                break;
            }
        }
    }
}
