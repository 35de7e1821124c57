//! Makes the part as a machinist would: from a blank, one cut at a time, always the one that explains the most.
//! It proves nothing, but has a fair solid whenever it is stopped, and one hard corner does not spoil the rest.

use super::circuit::{Circuit, LANES};
use super::cuts::Cut;
use super::effort::{A_GATE, Effort};
use super::logic::Lit;
use std::ops::Range;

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

/// Stretches of a move's changes that share their start or their end. The other end ascends.
type Fan = Vec<Range<usize>>;

/// What a move can change, and the stretch of that which gains the most.
struct Offer {
    gain: f64,
    changes: Vec<Lit>,
    best: Range<usize>,
}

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

    /// What a move would change, and its stretches. One starts at either end of a run of layers that have something
    /// to change, or of all the layers.
    fn stretches(&mut self, (cut, fills): Move) -> (Vec<Lit>, Vec<Fan>) {
        let (mut changes, mut runs) = (Vec::new(), vec![vec![0]]);
        for layer in cut {
            let before = changes.len();
            changes
                .extend(layer.iter().map(|&block| self.filled[block]).filter(|&lit| self.circuit.holds(lit) != fills));
            match runs.last_mut() {
                Some(run) if changes.len() > before => run.push(changes.len()),
                Some(run) if run.len() > 1 => runs.push(vec![before]),
                _ => {}
            }
            self.circuit.work += layer.len() / 4;
        }
        runs.retain(|run| run.len() > 1);
        if runs.len() > 1 {
            let mut all = runs.concat();
            all.dedup();
            runs.push(all);
        }
        let fans = |run: &Vec<usize>| {
            let (first, last) = (run[0], run[run.len() - 1]);
            [
                run[1..].iter().map(|&end| first..end).collect(),
                run[1..run.len() - 1].iter().map(|&start| start..last).collect(),
            ]
        };
        (changes, runs.iter().flat_map(fans).collect())
    }

    /// The best stretch of each move.
    fn weigh<'m>(&mut self, moves: impl Iterator<Item = Move<'m>>) -> Vec<Offer> {
        let (mut offers, mut lanes) = (Vec::new(), Vec::new());
        for own in moves {
            let (changes, fans) = self.stretches(own);
            offers.push(Offer { gain: 0.0, changes, best: 0..0 });
            for fan in fans.iter().flat_map(|fan| fan.chunks(LANES)) {
                if lanes.len() + fan.len() > LANES {
                    self.settle(&mut lanes, &mut offers);
                }
                let (number, first) = (offers.len() - 1, lanes.len());
                for i in fan[0].start..fan[fan.len() - 1].end {
                    let [from, to] =
                        [fan.partition_point(|own| own.end <= i), fan.partition_point(|own| own.start <= i)];
                    self.circuit.propose(offers[number].changes[i], first + from..first + to);
                }
                lanes.extend(fan.iter().map(|stretch| (number, stretch.clone())));
            }
        }
        self.settle(&mut lanes, &mut offers);
        offers
    }

    /// Weighs the stretches that are in the circuit's lanes, each with the number of its offer, and empties the lanes.
    fn settle(&mut self, lanes: &mut Vec<(usize, Range<usize>)>, offers: &mut [Offer]) {
        for ((number, stretch), cost) in lanes.drain(..).zip(self.circuit.weigh()) {
            // Of equals the first stands, whatever the rounding.
            if -cost > offers[number].gain + 0.01 * self.trifle {
                (offers[number].gain, offers[number].best) = (-cost, stretch);
            }
        }
        self.effort.spend(std::mem::take(&mut self.circuit.work), A_GATE);
    }

    /// Weighs every move, and makes the gainful ones, best first. Says whether there were any.
    fn round(&mut self, cuts: &[Cut]) -> bool {
        let (moves, effort) = (cuts.iter().flat_map(|cut| [(cut, false), (cut, true)]), self.effort);
        let gains = self.weigh(moves.clone().take_while(|_| !effort.is_spent())).into_iter().map(|offer| offer.gain);
        let mut offers: Vec<(f64, Move)> = gains.zip(moves).filter(|own| own.0 > self.trifle).collect();
        offers.sort_by(|a, b| a.0.total_cmp(&b.0));
        let has_any = !offers.is_empty();
        while let Some((_, own)) = offers.pop() {
            // Earlier moves may have taken its gain.
            let Offer { gain, changes, best } = self.weigh([own].into_iter()).remove(0);
            match offers.last() {
                _ if gain <= self.trifle => {}
                Some(next) if next.0 > 1.2 * gain => {
                    offers.insert(offers.partition_point(|other| other.0 < gain), (gain, own))
                }
                _ => self.circuit.flip(changes[best].iter().copied()),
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
