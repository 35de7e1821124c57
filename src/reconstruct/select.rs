//! Chooses which blocks are material: exactly where that is quick, and otherwise by carving.

use super::blocks::{Blocks, numbers};
use super::carving::Carver;
use super::effort::{A_SEAM, Effort};
use super::evidence::Witness;
use super::extents::{self, Extent, Lie};
use super::joints::Joints;
use super::logic::{Lit, Logic, Mark, Minimum, Model, Search, Wishes};
use super::wholeness::Bodies;
use super::{assembly, callouts, cuts, hull, plainness, regularity, seams};
use crate::views::Arrangement;

/// Other solids sought beside the best. One is enough to doubt it; a reviewer wants few more.
const MOST_ALTERNATIVES: usize = 2;
/// Tolerances. Solids that differ only in blocks thinner than this are the same solid.
const THINNEST_DIFFERENCE: f64 = 0.8;
/// Tolerances of line: the smallest cost that counts.
const GRAIN: f64 = 0.25;
/// Tolerances of line: less than tracing can vouch for.
const TRIFLE: f64 = 1.0;
/// What plainness counts against the lines when the two are weighed at once, as they are in carving.
const PLAINNESS: f64 = 0.01;
/// The part's diagonals of line that it costs for blocks to meet along an edge alone, which no solid can.
const NO_SOLID: f64 = 2.0;

/// The share of a quick try that the exact search may take, so that there is time to carve if it fails.
const BEFORE_CARVING: f64 = 0.4;

/// What one try is for.
#[derive(Clone, Copy)]
pub struct Brief {
    pub is_assembly: bool,
    /// The millimetres of line gone wrong beyond which the exact search need not look.
    pub ceiling: f64,
    /// Whether a solid beyond that is better than none.
    pub wants_a_poor_fit: bool,
    /// Whether carving has been tried, so that only the exact search has more to give.
    pub is_patient: bool,
    /// Whether nothing else is in doubt, so that to prove the solid would verify the sheet.
    pub wants_proof: bool,
}

#[derive(Default)]
pub struct Choice {
    /// The length of line that it and the drawing disagree about.
    pub cost: f64,
    /// For a carved one, that with what the drawing leaves to the reader.
    with_habits: f64,
    /// The best selection, then others of equal cost, as the blocks of each part. Empty if none was cheap enough.
    pub selections: Vec<assembly::Parts>,
    /// Whether the search was exact, so that no better or equal selection was missed.
    pub is_proven: bool,
    pub is_late: bool,
}

/// The choice of blocks as a formula with wishes.
struct Problem<'a> {
    blocks: &'a Blocks,
    arrangement: &'a Arrangement,
    effort: &'a Effort,
    logic: Logic,
    /// Where the formula ends, and what the exact search has added begins.
    stated: Mark,
    filled: Vec<Lit>,
    joints: Joints,
    /// What the drawing says; that with what it leaves to the reader; and what decides between equals.
    drawn: Wishes,
    evidence: Wishes,
    plainness: Wishes,
    extents: Vec<Extent>,
    lies: Vec<Lie>,
    bodies: Bodies,
    /// Whether each block is thick enough to make another solid.
    thick: Vec<bool>,
}

impl<'a> Problem<'a> {
    fn new(blocks: &'a Blocks, arrangement: &'a Arrangement, brief: Brief, effort: &'a Effort) -> Self {
        let is_assembly = brief.is_assembly;
        let (mut logic, extents, tolerance) = (Logic::new(effort), extents::of(blocks), arrangement.tolerance);
        effort.spend(blocks.complex.edges.len() * arrangement.views.len(), A_SEAM);
        let lies = extents::lies(&extents, arrangement);
        let filled: Vec<Lit> =
            lies.iter().map(|&lie| if lie == Lie::Outside { !logic.truth } else { logic.variable() }).collect();
        let joints = if is_assembly { Joints::new(blocks, &filled, &mut logic) } else { Joints::default() };
        let seams = seams::find(blocks, &mut logic, &filled, &joints);
        let mut drawn = Wishes::default();
        for view in arrangement.all_views() {
            Witness::new(view, arrangement, blocks, &filled, &joints, &mut logic, &mut drawn).testify(&seams);
        }
        callouts::Witness { arrangement, blocks, filled: &filled, logic: &mut logic, wishes: &mut drawn }.testify();
        let sizes = blocks.sizes();
        let volumes: Vec<f64> = sizes.iter().map(|size| size.0).collect();
        let mut plainness = plainness::wishes(blocks, &volumes, &seams, arrangement, &filled, &mut logic);
        if is_assembly {
            plainness::no_plugs(blocks, arrangement, &filled, &mut plainness);
        }
        let mut evidence = drawn.clone();
        regularity::testify(blocks, arrangement, brief.wants_proof, &filled, &mut logic, &mut evidence);
        // A hair's worth of line must not buy a sliver of a face, so trifles are weighed with plainness.
        evidence.trifles(TRIFLE * tolerance).into_iter().for_each(|(lit, cost)| plainness.add(lit, 4.0 * cost));
        drawn.trifles(TRIFLE * tolerance);
        let thick = sizes.iter().map(|(volume, area)| 2.0 * volume > THINNEST_DIFFERENCE * tolerance * area).collect();
        let (stated, bodies) = (logic.mark(), Bodies::new(blocks, volumes, &lies));
        Self {
            blocks,
            arrangement,
            effort,
            logic,
            stated,
            filled,
            joints,
            drawn,
            evidence,
            plainness,
            extents,
            lies,
            bodies,
            thick,
        }
    }

    fn grain(&self) -> f64 {
        GRAIN * self.arrangement.tolerance
    }

    fn selection(&self, model: &Model) -> Vec<bool> {
        self.filled.iter().map(|&lit| model.holds(lit)).collect()
    }

    fn whole(&self, selection: Vec<bool>) -> Vec<bool> {
        let whole = self.bodies.made_whole(selection).into_iter().zip(&self.lies);
        whole.map(|(state, &lie)| state && lie != Lie::Outside).collect()
    }

    /// The cheapest selection in one piece, by the evidence or else by its plainness.
    fn minimise(&mut self, by_evidence: bool, ceiling: f64) -> Search {
        let (wishes, grain) =
            if by_evidence { (&self.evidence, self.grain()) } else { (&self.plainness, 4.0 * self.grain()) };
        self.logic.minimise(wishes, grain, ceiling, |model| {
            let state: Vec<bool> = self.filled.iter().map(|&lit| model.holds(lit)).collect();
            let change = |&block: &usize| self.filled[block] ^ state[block];
            self.bodies.remedies(&state).iter().map(|remedy| remedy.iter().map(change).collect()).collect()
        })
    }

    /// The best that carving makes of some blanks.
    fn carved(&mut self, blanks: &[Vec<bool>]) -> Choice {
        let tolerance = self.arrangement.tolerance;
        let wishes = self.evidence.scaled(1.0).chain(self.plainness.scaled(PLAINNESS));
        // Wishes that the habits happen to cancel must still be kept up to date.
        let wishes = wishes.chain(self.drawn.scaled(1e-9));
        let circuit =
            self.logic.circuit(self.stated, wishes, NO_SOLID * (self.arrangement.high - self.arrangement.low).norm());
        let mut carver = Carver::new(circuit, &self.filled, self.effort, 1e-3 * PLAINNESS * tolerance);
        let cuts = cuts::all(self.blocks, &self.extents, &self.lies, self.arrangement);
        let mut best = (f64::MAX, Choice::default());
        for blank in blanks {
            carver.set(blank);
            for _ in 0..2 {
                carver.carve(&cuts);
                let (carved, whole) = (carver.selection(), self.whole(carver.selection()));
                carver.set(&whole);
                if carver.circuit.cost < best.0 {
                    let [cost, with_habits] =
                        [&self.drawn, &self.evidence].map(|own| own.cost(|lit| carver.circuit.holds(lit)));
                    best = (
                        carver.circuit.cost,
                        Choice { cost, with_habits, selections: vec![vec![numbers(&whole)]], ..Choice::default() },
                    );
                }
                if carved == whole {
                    break;
                }
            }
        }
        Choice { is_late: self.effort.is_spent(), ..best.1 }
    }

    fn hull(&self) -> Vec<bool> {
        hull::within_outlines(&self.extents, &self.lies, self.arrangement)
    }

    /// The parts of the plainest assembly that is as good as `best`.
    fn assembled(mut self, best: &Minimum, mut is_proven: bool) -> Choice {
        best.witness.iter().for_each(|&lit| self.logic.require([lit]));
        let (plainest, grain) = (self.minimise(false, f64::MAX), 4.0 * self.grain());
        let selections = if let Search::Found(plainest) = plainest {
            let chosen = self.selection(&plainest.model);
            self.filled.iter().zip(&chosen).for_each(|(&lit, &state)| self.logic.require([lit ^ !state]));
            let pieces = assembly::finest(&chosen, &self.thick, &self.joints, (self.plainness, grain), &mut self.logic);
            pieces.map_or(Vec::new(), |own| {
                assembly::parts(self.blocks, self.arrangement, &own, &self.joints, &mut self.logic)
            })
        } else {
            is_proven = false;
            vec![vec![numbers(&self.whole(self.selection(&best.model)))]]
        };
        Choice { cost: best.cost, selections, is_proven, is_late: self.logic.is_late(), ..Choice::default() }
    }

    /// The plainest selections that are as good as `best`, which is proven.
    fn plainest(&mut self, best: &Minimum) -> Choice {
        best.witness.iter().for_each(|&lit| self.logic.require([lit]));
        let (mut selections, mut is_proven) = (Vec::new(), true);
        while is_proven && selections.len() <= MOST_ALTERNATIVES {
            match self.minimise(false, f64::MAX) {
                Search::Found(plainest) => {
                    let chosen = self.selection(&plainest.model);
                    self.logic
                        .require(numbers(&self.thick).into_iter().map(|block| self.filled[block] ^ chosen[block]));
                    selections.push(chosen);
                }
                Search::Nothing => break,
                Search::TooHard => is_proven = false,
            }
        }
        if selections.is_empty() && !is_proven {
            return self.carved(&[self.selection(&best.model), self.hull()]);
        }
        selections.extend(selections.is_empty().then(|| self.selection(&best.model)));
        let mut selections: Vec<assembly::Parts> =
            selections.into_iter().map(|own| vec![numbers(&self.whole(own))]).collect();
        selections.dedup();
        Choice {
            cost: self.drawn.cost(|lit| best.model.holds(lit)),
            selections,
            is_proven,
            is_late: self.logic.is_late(),
            ..Choice::default()
        }
    }

    /// A carved solid, or a better one if the exact search soon finds that.
    fn bettered(&mut self, Brief { ceiling, wants_proof, .. }: Brief) -> Choice {
        /// Seconds of budget. More would be taken from the other readings, and a patient try comes after those.
        const FOR_PROOF: f64 = 3.0;
        let (carved, is_to_prove) = (self.carved(&[self.hull()]), wants_proof || self.logic.is_small());
        let fits_well = carved.cost <= ceiling / 10.0;
        if fits_well && !is_to_prove || self.effort.is_spent() {
            return carved;
        }
        self.logic.renew(&self.effort.at_most(FOR_PROOF));
        // To prove it, the search must be allowed its equal.
        let margin = TRIFLE * self.arrangement.tolerance * if is_to_prove { 1.0 } else { -1.0 };
        match self.minimise(true, carved.with_habits + margin) {
            Search::Found(best) => Choice { is_late: false, ..self.plainest(&best) },
            Search::Nothing | Search::TooHard => carved,
        }
    }
}

pub fn choose(blocks: &Blocks, arrangement: &Arrangement, brief: Brief, effort: &Effort) -> Choice {
    let mut problem = Problem::new(blocks, arrangement, brief, effort);
    // Without hidden lines too many solids fit for an exact search to end, unless carving has set it a bound.
    if arrangement.follows_cad_habits()
        && arrangement.views.len() > 1
        && !arrangement.shows_insides()
        && !brief.is_patient
    {
        return problem.bettered(brief);
    }
    if arrangement.has_sure_outlines() && !(brief.is_patient || brief.is_assembly || brief.wants_proof) {
        problem.logic.renew(&effort.share(BEFORE_CARVING));
    }
    let exact = problem.minimise(true, brief.ceiling);
    let (grain, is_late) = (problem.grain(), problem.logic.is_late());
    let settled = |problem: &mut Problem| problem.logic.settle(&problem.evidence, grain, brief.ceiling);
    let nothing = Choice { is_late, ..Choice::default() };
    match exact {
        Search::Found(best) if brief.is_assembly => problem.assembled(&best, true),
        Search::Found(best) => problem.plainest(&best),
        Search::TooHard if brief.is_assembly => {
            settled(&mut problem).map_or(nothing, |fair| problem.assembled(&fair, false))
        }
        Search::TooHard if brief.is_patient => settled(&mut problem)
            .map_or(nothing, |fair| Choice { is_late, ..problem.carved(&[problem.selection(&fair.model)]) }),
        Search::Nothing if brief.is_assembly || brief.is_patient || !brief.wants_a_poor_fit => Choice::default(),
        Search::Nothing if arrangement.has_sure_outlines() => problem.bettered(brief),
        Search::Nothing | Search::TooHard => problem.carved(&[problem.hull()]),
    }
}
