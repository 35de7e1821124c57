//! Boolean formulas with weighted wishes, minimised on a SAT solver by core-guided search (MaxRes).

use batsat::{BasicSolver, SolverInterface, lbool};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::time::Instant;

pub use batsat::Lit;

/// Past this many contradictions the drawing is far from any solid, and the rest are settled greedily.
const MOST_EXACT_CORES: usize = 150;
/// Relaxing a larger core exactly makes every later search slower than it is worth.
const LARGEST_EXACT_CORE: usize = 60;

/// What it costs for each literal to be false.
#[derive(Default, Clone)]
pub struct Wishes(BTreeMap<Lit, f64>);

pub struct Logic {
    solver: BasicSolver,
    pub truth: Lit,
    /// After the first instant contradictions are settled greedily, so that some model is found before the second.
    deadlines: [Instant; 2],
    ands: FxHashMap<Vec<Lit>, Lit>,
    xors: FxHashMap<[Lit; 2], Lit>,
}

/// A value for every variable.
pub struct Model(Vec<lbool>);

pub struct Minimum {
    pub model: Model,
    pub cost: f64,
    /// Literals that hold in this model, and only in models that cost no more.
    pub witness: Vec<Lit>,
}

impl Model {
    pub fn holds(&self, lit: Lit) -> bool {
        (self.0[lit.var().idx() as usize] == lbool::TRUE) == lit.sign()
    }
}

impl Wishes {
    pub fn add(&mut self, lit: Lit, cost: f64) {
        *self.0.entry(lit).or_default() += cost;
    }

    fn cost(&self, model: &Model) -> f64 {
        self.0.iter().filter(|(lit, _)| !model.holds(**lit)).map(|(_, cost)| cost).sum()
    }
}

impl Logic {
    pub fn new(deadline: Instant) -> Self {
        let mut solver = BasicSolver::default();
        solver.cb_mut().set_stop(move || Instant::now() >= deadline);
        let truth = Lit::new(solver.new_var_default(), true);
        solver.add_clause_reuse(&mut vec![truth]);
        let deadlines = [Instant::now() + deadline.saturating_duration_since(Instant::now()) / 3, deadline];
        Self { solver, truth, deadlines, ands: FxHashMap::default(), xors: FxHashMap::default() }
    }

    pub fn variable(&mut self) -> Lit {
        Lit::new(self.solver.new_var_default(), true)
    }

    /// At least one of the literals must hold.
    pub fn require(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.solver.add_clause_reuse(&mut clause.into_iter().collect());
    }

    pub fn all(&mut self, lits: impl IntoIterator<Item = Lit>) -> Lit {
        let mut lits: Vec<Lit> = lits.into_iter().filter(|&lit| lit != self.truth).collect();
        lits.sort_unstable();
        lits.dedup();
        match lits[..] {
            [] => return self.truth,
            [only] => return only,
            _ if lits.contains(&!self.truth) || lits.windows(2).any(|pair| pair[0] == !pair[1]) => return !self.truth,
            _ => {}
        }
        if let Some(&known) = self.ands.get(&lits) {
            return known;
        }
        let all = self.variable();
        lits.iter().for_each(|&lit| self.require([!all, lit]));
        self.require(lits.iter().map(|&lit| !lit).chain([all]));
        self.ands.insert(lits, all);
        all
    }

    pub fn any(&mut self, lits: impl IntoIterator<Item = Lit>) -> Lit {
        !self.all(lits.into_iter().map(|lit| !lit))
    }

    pub fn differ(&mut self, a: Lit, b: Lit) -> Lit {
        let [a, b] = [a.min(b), a.max(b)];
        if a == b {
            return !self.truth;
        } else if a == !self.truth {
            return b;
        } else if let Some(&known) = self.xors.get(&[a, b]) {
            return known;
        }
        let differ = self.variable();
        [[!differ, a, b], [!differ, !a, !b], [differ, !a, b], [differ, a, !b]]
            .into_iter()
            .for_each(|clause| self.require(clause));
        self.xors.insert([a, b], differ);
        differ
    }

    /// Assumed literals that the last search found cannot all hold.
    fn core(&self) -> Vec<Lit> {
        self.solver.unsat_core().iter().map(|&lit| !lit).collect()
    }

    /// One of a core must fail and is paid for; new wishes make each further failure cost as much again.
    fn relax(&mut self, core: &[Lit], weight: u64, weights: &mut BTreeMap<Lit, u64>) {
        let mut before = core[0];
        for &lit in &core[1..] {
            *weights.entry(self.any([lit, before])).or_default() += weight;
            before = self.all([lit, before]);
        }
    }

    /// The cheapest model, with costs rounded to `grain`; `None` if there is none, or none as cheap as `ceiling`.
    /// `objections` sees each model and gives clauses that it breaks, for rules too large to state beforehand.
    pub fn minimise(
        &mut self,
        wishes: &Wishes,
        grain: f64,
        ceiling: f64,
        mut objections: impl FnMut(&Model) -> Vec<Vec<Lit>>,
    ) -> Option<Minimum> {
        let settled = |value: lbool| {
            wishes.0.iter().filter(|(lit, _)| self.solver.value_lvl_0(**lit) == value).collect::<Vec<_>>()
        };
        let mut paid: f64 = settled(lbool::FALSE).iter().map(|(_, cost)| **cost).sum();
        let mut weights: BTreeMap<Lit, u64> = settled(lbool::UNDEF)
            .into_iter()
            .map(|(&lit, cost)| (lit, (cost / grain).round().max(1.0) as u64))
            .collect();
        let mut cores = 0;
        while paid <= ceiling && Instant::now() < self.deadlines[1] {
            // The heaviest wishes go first, so that the first contradictions found are among them.
            let mut assumed: Vec<(Lit, u64)> = weights.iter().map(|(&lit, &weight)| (lit, weight)).collect();
            assumed.sort_by_key(|&(_, weight)| std::cmp::Reverse(weight));
            let assumed: Vec<Lit> = assumed.into_iter().map(|(lit, _)| lit).collect();
            let answer = self.solver.solve_limited(&assumed);
            if answer == lbool::TRUE {
                let model = Model(self.solver.get_model().to_vec());
                let broken = objections(&model);
                if broken.is_empty() {
                    return Some(Minimum { cost: wishes.cost(&model), model, witness: assumed });
                }
                broken.into_iter().for_each(|clause| self.require(clause));
                continue;
            }
            let core = if answer == lbool::FALSE { self.core() } else { Vec::new() };
            let least = core.iter().map(|lit| weights[lit]).min()?;
            core.iter().for_each(|lit| *weights.entry(*lit).or_default() -= least);
            weights.retain(|_, weight| *weight > 0);
            (cores, paid) = (cores + 1, paid + least as f64 * grain);
            if cores <= MOST_EXACT_CORES && core.len() <= LARGEST_EXACT_CORE && Instant::now() < self.deadlines[0] {
                self.relax(&core, least, &mut weights);
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_the_same_minimum_as_trying_every_model() {
        let mut rng = fastrand::Rng::with_seed(3);
        for _ in 0..40 {
            let mut logic = Logic::new(Instant::now() + std::time::Duration::from_secs(3600));
            let variables: Vec<Lit> = (0..7).map(|_| logic.variable()).collect();
            let clauses: Vec<([(usize, bool); 2], f64)> =
                (0..30).map(|_| ([(); 2].map(|()| (rng.usize(..7), rng.bool())), f64::from(rng.u8(1..20)))).collect();
            let mut wishes = Wishes::default();
            for (clause, cost) in &clauses {
                wishes.add(logic.any(clause.map(|(i, sign)| if sign { variables[i] } else { !variables[i] })), *cost);
            }
            let cost = |bits: u32| {
                clauses
                    .iter()
                    .filter(|(clause, _)| clause.iter().all(|&(i, sign)| (bits >> i & 1 == 1) != sign))
                    .map(|c| c.1)
                    .sum::<f64>()
            };
            assert_eq!(
                logic.minimise(&wishes, 1.0, f64::MAX, |_| Vec::new()).unwrap().cost,
                (0..128).map(cost).fold(f64::MAX, f64::min)
            );
        }
    }
}
