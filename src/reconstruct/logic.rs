//! Boolean formulas with weighted wishes, minimised on a SAT solver by core-guided search (MaxRes).

use super::circuit::{Circuit, Gate};
use super::effort::{A_CLAUSE, A_PROPAGATION, Effort};
use batsat::{Callbacks, ClauseKind, Solver, SolverInterface, SolverOpts, Var, lbool};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::collections::BTreeMap;

pub use batsat::Lit;

/// Past this many contradictions the drawing is far from any solid, and the exact search is given up.
const MOST_CORES: usize = 600;
/// Relaxing a larger core exactly makes every later search slower than it is worth.
const LARGEST_RELAXED_CORE: usize = 40;
/// A drawing that fixes its solid is solved almost by propagation. A search that has learnt this many clauses
/// is lost among wishes that contradict each other.
const MOST_CONFLICTS: usize = 30_000;
/// Models turned down before one is taken, faults and all.
const MOST_OBJECTIONS: usize = 30;

/// The shares of a try's effort by which the exact search must have ended, and settling for less.
const SHARES: [f64; 2] = [0.4, 0.7];

/// Stops a search that is getting nowhere.
struct Patience {
    conflicts: usize,
    effort: Effort,
}

impl Callbacks for Patience {
    fn on_new_clause(&mut self, _: &[Lit], kind: ClauseKind) {
        self.conflicts += usize::from(kind == ClauseKind::Learnt);
    }

    fn stop(&self) -> bool {
        self.conflicts > MOST_CONFLICTS || self.conflicts > 0 && self.effort.is_spent()
    }
}

/// What it costs for each literal to be false.
#[derive(Default, Clone)]
pub struct Wishes(BTreeMap<Lit, f64>);

pub struct Logic {
    solver: Solver<Patience>,
    /// By variable. The solver is given them, and the rules, only when it is asked something.
    gates: Vec<Gate>,
    rules: Vec<Box<[Lit]>>,
    loaded: Mark,
    pub truth: Lit,
    /// The exact search stops when the first is spent, and settling for less when the second is. Carving has the rest.
    efforts: [Effort; 2],
    ands: FxHashMap<SmallVec<[Lit; 4]>, Lit>,
    xors: FxHashMap<[Lit; 2], Lit>,
}

/// How many gates and rules a formula had at some time.
#[derive(Clone, Copy, Debug, Default)]
pub struct Mark(usize, usize);

/// A value for every variable.
pub struct Model(Vec<lbool>);

pub struct Minimum {
    pub model: Model,
    pub cost: f64,
    /// Literals that hold in this model, and only in models that cost no more.
    pub witness: Vec<Lit>,
}

pub enum Search {
    Found(Minimum),
    /// There is no model, or none under the ceiling.
    Nothing,
    TooHard,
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

    /// Takes out the wishes that cost less than `least`.
    pub fn trifles(&mut self, least: f64) -> Vec<(Lit, f64)> {
        self.0.extract_if(.., |_, cost| *cost < least).collect()
    }

    pub fn scaled(&self, factor: f64) -> impl Iterator<Item = (Lit, f64)> {
        self.0.iter().map(move |(&lit, cost)| (lit, cost * factor))
    }

    pub fn cost(&self, holds: impl Fn(Lit) -> bool) -> f64 {
        self.0.iter().filter(|(lit, _)| !holds(**lit)).map(|(_, cost)| cost).sum()
    }
}

impl Logic {
    pub fn new(effort: &Effort) -> Self {
        let solver = Solver::new(SolverOpts::default(), Patience { conflicts: 0, effort: effort.clone() });
        let (truth, efforts) = (Lit::new(Var::unsafe_from_idx(0), true), SHARES.map(|share| effort.share(share)));
        let (rules, loaded, ands, xors) = Default::default();
        Self { solver, gates: vec![Gate::All(Box::default())], rules, loaded, truth, efforts, ands, xors }
    }

    /// Takes its shares afresh, of what is left of an effort.
    pub fn renew(&mut self, effort: &Effort) {
        self.efforts = SHARES.map(|share| effort.share(share));
    }

    fn gate(&mut self, gate: Gate) -> Lit {
        self.efforts[1].spend(1, A_CLAUSE);
        self.gates.push(gate);
        Lit::new(Var::unsafe_from_idx(self.gates.len() as u32 - 1), true)
    }

    pub fn variable(&mut self) -> Lit {
        self.gate(Gate::Free)
    }

    /// At least one of the literals must hold.
    pub fn require(&mut self, clause: impl IntoIterator<Item = Lit>) {
        let clause: Box<[Lit]> = clause.into_iter().collect();
        self.rules.extend((!clause.contains(&self.truth)).then_some(clause));
    }

    /// Whether the exact search would take no longer than carving does.
    pub fn is_small(&self) -> bool {
        const FEW_GATES: usize = 2000;
        self.gates.len() < FEW_GATES
    }

    pub fn mark(&self) -> Mark {
        Mark(self.gates.len(), self.rules.len())
    }

    /// The formula up to a mark, in which breaking a rule has a price.
    pub fn circuit(&self, Mark(gates, rules): Mark, wishes: impl Iterator<Item = (Lit, f64)>, price: f64) -> Circuit {
        let broken: Vec<Gate> =
            self.rules[..rules].iter().map(|rule| Gate::All(rule.iter().map(|&lit| !lit).collect())).collect();
        let kept = (gates..gates + rules).map(|i| (Lit::new(Var::unsafe_from_idx(i as u32), false), price));
        Circuit::new(&self.gates[..gates].iter().chain(&broken).collect::<Vec<_>>(), wishes.chain(kept))
    }

    fn load(&mut self) {
        let (Mark(gates, rules), before, mut clause) = (self.loaded, self.solver.num_clauses(), Vec::new());
        let mut add = |solver: &mut Solver<Patience>, lits: &mut dyn Iterator<Item = Lit>| {
            clause.clear();
            clause.extend(lits);
            solver.add_clause_reuse(&mut clause);
        };
        for gate in &self.gates[gates..] {
            // A gate follows from its inputs, so the solver need never guess it.
            let own = Lit::new(self.solver.new_var(lbool::UNDEF, matches!(gate, Gate::Free)), true);
            match gate {
                Gate::Free => {}
                Gate::All(lits) => {
                    lits.iter().for_each(|&lit| add(&mut self.solver, &mut [!own, lit].into_iter()));
                    add(&mut self.solver, &mut lits.iter().map(|&lit| !lit).chain([own]));
                }
                &Gate::Differ([a, b]) => {
                    for lits in [[!own, a, b], [!own, !a, !b], [own, !a, b], [own, a, !b]] {
                        add(&mut self.solver, &mut lits.into_iter());
                    }
                }
            }
        }
        self.rules[rules..].iter().for_each(|rule| add(&mut self.solver, &mut rule.iter().copied()));
        self.efforts[1].spend(self.solver.num_clauses().saturating_sub(before) as usize, A_CLAUSE);
        self.loaded = self.mark();
    }

    pub fn all(&mut self, lits: impl IntoIterator<Item = Lit>) -> Lit {
        let mut lits: SmallVec<[Lit; 32]> = lits.into_iter().filter(|&lit| lit != self.truth).collect();
        lits.sort_unstable();
        lits.dedup();
        match lits[..] {
            [] => return self.truth,
            [only] => return only,
            _ if lits.contains(&!self.truth) || lits.windows(2).any(|pair| pair[0] == !pair[1]) => return !self.truth,
            _ => {}
        }
        if let Some(&known) = self.ands.get(&lits[..]) {
            return known;
        }
        let all = self.gate(Gate::All(lits[..].into()));
        self.ands.insert(lits[..].into(), all);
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
        let differ = self.gate(Gate::Differ([a, b]));
        self.xors.insert([a, b], differ);
        differ
    }

    /// Assumed literals that the last search found cannot all hold.
    fn core(&self) -> Vec<Lit> {
        self.solver.unsat_core().iter().map(|&lit| !lit).collect()
    }

    /// The last search's core, which trying its members alone and in another order often shrinks a great deal.
    fn small_core(&mut self, weights: &BTreeMap<Lit, u64>) -> Vec<Lit> {
        /// Smaller cores than this gain too little.
        const WORTH_SHRINKING: usize = 12;
        let mut core = self.core();
        for sign in [1, -1] {
            core.sort_by_key(|lit| sign * weights[lit] as i64);
            if core.len() > WORTH_SHRINKING && self.solve(&core) == lbool::FALSE {
                core = self.core();
            }
        }
        core
    }

    /// One of a core must fail and is paid for; new wishes make each further failure cost as much again.
    fn relax(&mut self, core: &[Lit], weight: u64, weights: &mut BTreeMap<Lit, u64>) {
        let mut before = core[0];
        for &lit in &core[1..] {
            *weights.entry(self.any([lit, before])).or_default() += weight;
            before = self.all([lit, before]);
        }
    }

    fn solve(&mut self, assumed: &[Lit]) -> lbool {
        self.load();
        self.solver.cb_mut().conflicts = 0;
        let before = self.solver.num_propagations();
        let answer = self.solver.solve_limited(assumed);
        self.efforts[1].spend((self.solver.num_propagations() - before) as usize, A_PROPAGATION);
        answer
    }

    /// Whether some model has all the literals.
    pub fn allows(&mut self, assumed: &[Lit]) -> bool {
        self.solve(assumed) == lbool::TRUE
    }

    /// Requires each literal that no model has to be false, which later searches then need not find out.
    pub fn rule_out_the_impossible(&mut self, lits: impl Iterator<Item = Lit>) {
        let mut models: Vec<Model> = Vec::new();
        for lit in lits {
            self.load();
            if self.solver.value_lvl_0(lit) == lbool::UNDEF
                && !models.iter().any(|model| model.holds(lit))
                && !self.is_late()
            {
                match self.solve(&[lit]) {
                    answer if answer == lbool::TRUE => models.push(self.model()),
                    answer if answer == lbool::FALSE => self.require([!lit]),
                    _ => {}
                }
            }
        }
    }

    fn model(&self) -> Model {
        Model(self.solver.get_model().to_vec())
    }

    /// The wishes that are still open, with their costs in whole grains, and the cost of those that cannot hold.
    fn open(&mut self, wishes: &Wishes, grain: f64) -> (BTreeMap<Lit, u64>, f64) {
        self.load();
        let solver = &self.solver;
        let with = |value: lbool| wishes.0.iter().filter(move |(lit, _)| solver.value_lvl_0(**lit) == value);
        let weights = with(lbool::UNDEF).map(|(&lit, cost)| (lit, (cost / grain).round().max(1.0) as u64)).collect();
        (weights, with(lbool::FALSE).map(|(_, cost)| cost).sum())
    }

    /// Seeks the cheapest model, with costs rounded to `grain`. `objections` sees each model and gives clauses
    /// that it breaks, for rules too large to state beforehand.
    pub fn minimise(
        &mut self,
        wishes: &Wishes,
        grain: f64,
        ceiling: f64,
        mut objections: impl FnMut(&Model) -> Vec<Vec<Lit>>,
    ) -> Search {
        let (mut weights, mut paid) = self.open(wishes, grain);
        let (mut cores, mut objected) = (0, 0);
        while paid <= ceiling {
            let assumed = heaviest_first(&weights);
            let answer = if cores > MOST_CORES || self.is_late() { lbool::UNDEF } else { self.solve(&assumed) };
            if answer == lbool::UNDEF {
                return Search::TooHard;
            } else if answer == lbool::TRUE {
                let model = self.model();
                let broken = objections(&model);
                if broken.is_empty() || objected == MOST_OBJECTIONS {
                    return Search::Found(Minimum {
                        cost: wishes.cost(|lit| model.holds(lit)),
                        model,
                        witness: assumed,
                    });
                }
                broken.into_iter().for_each(|clause| self.require(clause));
                objected += 1;
                continue;
            }
            let core = self.small_core(&weights);

            let Some(least) = core.iter().map(|lit| weights[lit]).min() else { break };
            core.iter().for_each(|lit| *weights.entry(*lit).or_default() -= least);
            // What was learnt on the way may have ruled out many more, which would each cost a search to find.
            let lost =
                weights.extract_if(.., |&lit, weight| *weight == 0 || self.solver.value_lvl_0(lit) == lbool::FALSE);
            let units = least + lost.map(|(_, weight)| weight).sum::<u64>();
            (cores, paid) = (cores + usize::from(core.len() > 1), paid + units as f64 * grain);
            if core.len() <= LARGEST_RELAXED_CORE {
                self.relax(&core, least, &mut weights);
            }
        }
        Search::Nothing
    }

    /// A fair model, quickly: grants the wishes for good, a few at a time from the heaviest down,
    /// and of any that contradict each other gives up the lightest.
    pub fn settle(&mut self, wishes: &Wishes, grain: f64, ceiling: f64) -> Option<Minimum> {
        /// Wishes granted at once.
        const BATCH: usize = 128;
        let mut model = (self.solve(&[]) == lbool::TRUE).then(|| self.model())?;
        for batch in heaviest_first(&self.open(wishes, grain).0).chunks(BATCH) {
            if self.efforts[1].is_spent() {
                break;
            } else if ceiling < f64::MAX && self.open(wishes, grain).1 > ceiling {
                return None;
            }
            let mut batch = batch.to_vec();
            self.load();
            while !batch.iter().all(|&lit| model.holds(lit)) {
                batch.retain(|&lit| self.solver.value_lvl_0(lit) != lbool::FALSE);
                match self.solve(&batch) {
                    answer if answer == lbool::TRUE => model = self.model(),
                    answer if answer == lbool::FALSE => {
                        let core = self.core();
                        batch.remove(batch.iter().rposition(|lit| core.contains(lit))?);
                    }
                    _ => batch.truncate(batch.len() / 2),
                }
            }
            batch.into_iter().for_each(|lit| self.require([lit]));
        }
        Some(Minimum { cost: wishes.cost(|lit| model.holds(lit)), model, witness: Vec::new() })
    }

    pub fn is_late(&self) -> bool {
        self.efforts[0].is_spent()
    }
}

/// So that the first contradictions found are among the wishes that matter most.
fn heaviest_first(weights: &BTreeMap<Lit, u64>) -> Vec<Lit> {
    let mut lits: Vec<(Lit, u64)> = weights.iter().map(|(&lit, &weight)| (lit, weight)).collect();
    lits.sort_by_key(|&(_, weight)| std::cmp::Reverse(weight));
    lits.into_iter().map(|(lit, _)| lit).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_the_same_minimum_as_trying_every_model() {
        let mut rng = fastrand::Rng::with_seed(3);
        for _ in 0..40 {
            let mut logic = Logic::new(&Effort::new(std::time::Duration::MAX));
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
            let Search::Found(found) = logic.minimise(&wishes, 1.0, f64::MAX, |_| Vec::new()) else {
                panic!("no minimum")
            };
            assert_eq!(found.cost, (0..128).map(cost).fold(f64::MAX, f64::min));
        }
    }
}
