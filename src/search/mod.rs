//! The one loop above the stages. It asks each for its next candidates, best first and under one budget, and stops at
//! an answer that nothing left can beat.
//!
//! premise → reading → layout → arrangement → solid

mod agenda;
mod choosing;
mod costs;
mod log;
mod parts;
mod pictorial;
mod runners_up;
mod tries;

pub use log::Log;
pub use parts::run;

use crate::allowance::{self, Mark};
use crate::annotation::{Page, Premise, Sheet};
use crate::options::Options;
use crate::reconstruct::{self, Effort, Miss, Outcome, Solution};
use crate::timing::Stopwatch;
use crate::views::{self, Arrangement, Layout};
use agenda::Agenda;
use costs::Charges;
use runners_up::RunnersUp;
use std::rc::Rc;
use tries::Try;

/// A premise's sheet, once for each part that it shows.
struct Reading {
    name: String,
    whole: Sheet,
    parts: Vec<Sheet>,
}

/// A reading's figures as views of its first part, and what has been paid on the way there.
struct Arranged {
    reading: Rc<Reading>,
    layout: Layout,
    arrangement: Arrangement,
    charges: Charges,
}

enum Step {
    Read(Premise),
    Arrange(Rc<Reading>, Layout, Charges),
    Solve(Rc<Arranged>, Try),
    /// The outlines' hull, which is always a candidate.
    Floor(Rc<Arranged>),
}

#[derive(Clone)]
struct Answer {
    source: Rc<Arranged>,
    solution: Solution,
    cost: f64,
}

/// What the search made of one part.
#[derive(Clone)]
pub struct Part {
    pub sheet: Sheet,
    /// The likeliest views, for when there is no solid.
    pub views: Option<Arrangement>,
    pub outcome: Outcome,
    /// Its answer's, in shares of the drawing left wrong.
    pub cost: f64,
}

#[derive(Clone)]
pub struct Found {
    /// The winning reading.
    pub sheet: Sheet,
    pub parts: Vec<Part>,
    pub log: Log,
    /// The share of the budget that it took.
    pub spent: f64,
}

struct Search<'a> {
    page: &'a Page<'a>,
    options: &'a Options,
    watch: &'a mut Stopwatch,
    effort: Effort,
    agenda: Agenda<Step>,
    /// The likeliest reading, and the cheapest views.
    first: Option<Rc<Reading>>,
    likeliest: Option<Rc<Arranged>>,
    /// Those that have been offered at the likeliest scale.
    layouts: Vec<Layout>,
    /// Those whose tries are on the agenda.
    arranged: Vec<Rc<Arranged>>,
    /// The best for each arrangement.
    answers: Vec<Answer>,
    /// The cheapest of all that were found, whether or not they could win.
    runners_up: RunnersUp,
    /// The arrangements that have been tried with so many patches, and in which way.
    tried: Vec<(Rc<Arranged>, usize, Try)>,
    /// The least that each try might have cost which ran out of time.
    unfinished: Vec<f64>,
    /// The effort that had been spent when the best answer was found.
    best_at: Option<f64>,
    log: Log,
}

impl Reading {
    fn first_part(&self) -> &Sheet {
        self.parts.first().unwrap_or(&self.whole)
    }
}

impl Arranged {
    fn name(&self) -> String {
        format!("{}; {}", self.reading.name, self.layout)
    }

    /// Whether it would give the same solids as another, and for less.
    fn outdoes(&self, other: &Self) -> bool {
        self.charges.sum() < other.charges.sum() && self.arrangement.asks_the_same_as(&other.arrangement)
    }

    /// Whether the two differ only in their projection, so that a tie between them is a doubt.
    fn rivals(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.reading, &other.reading) && self.layout.mirrors(&other.layout)
    }
}

impl<'a> Search<'a> {
    fn new(page: &'a Page<'a>, effort: Effort, watch: &'a mut Stopwatch) -> Self {
        let (agenda, layouts, arranged, answers, tried, unfinished) = Default::default();
        Self {
            page,
            options: page.options,
            watch,
            effort,
            agenda,
            first: None,
            likeliest: None,
            layouts,
            arranged,
            answers,
            runners_up: RunnersUp::default(),
            tried,
            unfinished,
            best_at: None,
            log: Log::default(),
        }
    }

    fn best(&self) -> Option<&Answer> {
        crate::geometry::least(&self.answers, |answer| answer.cost)
    }

    /// The most that an answer may cost and still matter. `source` is the views that it would be for.
    fn bar(&self, source: Option<&Arranged>) -> f64 {
        let Some(best) = self.best() else { return f64::MAX };
        let is_own = |answer: &&Answer| source.is_some_and(|own| std::ptr::eq(own, &*answer.source));
        let margin = |answer: &Answer| answer.cost - costs::near_enough(&answer.source.arrangement);
        match source.filter(|own| own.rivals(&best.source)) {
            Some(own) => (best.cost + costs::tie(&own.arrangement))
                .min(self.answers.iter().find(is_own).map_or(f64::MAX, margin)),
            None => margin(best),
        }
    }

    fn offer_layouts(&mut self, reading: Reading, premise: f64, is_rescaled: bool) {
        let reading = Rc::new(reading);
        self.first.get_or_insert(Rc::clone(&reading));
        for layout in self.watch.lap("views", views::layouts(reading.first_part(), self.options)) {
            // Another scale must earn its place by the solid, and not by leaving the same figures out more cheaply.
            let twins = self.layouts.iter().filter(|known| is_rescaled && known.has_the_figures_of(&layout));
            let paid = twins.map(|known| known.cost).reduce(f64::min).unwrap_or(0.0);
            self.layouts.extend((!is_rescaled).then(|| layout.clone()));
            let charges = Charges { premise, layout: layout.cost.max(paid), ..Charges::default() };
            let (least, turn) = (charges.sum() + layout.reluctance, charges.sum() + tries::turn_of(&layout));
            self.agenda.add(Step::Arrange(Rc::clone(&reading), layout, charges), least, turn);
        }
    }

    fn offer_premise(&mut self, premise: Premise) {
        let (cost, turn) = (premise.cost, premise.cost + if self.first.is_some() { tries::A_RIVAL } else { 0.0 });
        self.agenda.add(Step::Read(premise), cost, turn);
    }

    fn read(&mut self, premise: &Premise) {
        let (whole, rivals) = self.watch.lap("annotation", self.page.read(premise));
        rivals.into_iter().for_each(|rival| self.offer_premise(rival));
        let is_rescaled = premise.ratio.is_some();
        let reading = Reading { name: premise.to_string(), parts: views::parts::split(&whole), whole };
        self.offer_layouts(reading, premise.cost, is_rescaled);
    }

    fn arrange(&mut self, reading: Rc<Reading>, layout: Layout, charges: Charges) {
        let Some(arrangement) = self.watch.lap("views", layout.arrange(reading.first_part())) else { return };
        let charges = Charges {
            layout: charges.layout + costs::turned_against_its_holes(&arrangement),
            values: costs::values_unmet(&arrangement, reading.parts.len()),
            ..charges
        };
        let (source, paid) = (Rc::new(Arranged { reading, layout, arrangement, charges }), charges.sum());
        if self.arranged.iter().any(|known| known.outdoes(&source)) {
            return self.log.passed(source.name(), charges);
        }
        self.arranged.push(Rc::clone(&source));
        for own in tries::all(&source.arrangement, self.options.assembly) {
            let (least, turn) = (
                paid + own.least() + source.layout.reluctance,
                paid + own.turn(&source.arrangement) + tries::turn_of(&source.layout),
            );
            self.agenda.add(Step::Solve(Rc::clone(&source), own), least, turn);
        }
        if !source.layout.is_loose() {
            self.agenda.add(Step::Floor(Rc::clone(&source)), paid + costs::FLOOR, paid + costs::FLOOR);
        }
        if self.likeliest.as_ref().is_none_or(|known| paid < known.charges.sum()) {
            self.likeliest = Some(source);
        }
    }

    fn keep(&mut self, source: Rc<Arranged>, solution: Solution, how: String, charges: Charges) {
        let cost = charges.sum();
        self.log.found(source.name(), how, charges, solution.solid.brep.faces.len());
        let answer = Answer { source, solution, cost };
        self.runners_up.offer(&answer);
        let added = self.best().map_or(0.0, |best| costs::faces_added(&best.solution, &answer.solution));
        if cost + added < self.bar(Some(&answer.source)) {
            if self.best().is_none_or(|best| cost < best.cost) {
                self.best_at = Some(self.effort.spent());
            }
            self.answers.retain(|known| !Rc::ptr_eq(&known.source, &answer.source));
            self.answers.push(answer);
        }
    }

    fn solve(&mut self, source: Rc<Arranged>, own: Try) {
        let (arrangement, paid) = (&source.arrangement, source.charges.sum());
        let proposals = reconstruct::propose(arrangement, own.reach, own.is_blended);
        let is_repeat = |(views, patches, known): &(Rc<Arranged>, usize, Try)| {
            Rc::ptr_eq(views, &source) && *patches == proposals.patches.len() && known.covers(&own)
        };
        if self.tried.iter().any(is_repeat) {
            return;
        }
        let mut brief = own.brief(arrangement, self.bar(Some(&source)) - paid);
        brief.wants_proof &= source.reading.whole.doubts.is_empty();
        self.tried.push((Rc::clone(&source), proposals.patches.len(), own));
        let result = reconstruct::solve(arrangement, proposals, brief, &own.allowance(&self.effort));
        let result = self.watch.lap("reconstruct", result);
        let is_late = result.as_ref().map_or_else(|miss| *miss == Miss::OutOfTime, |solution| solution.is_late);
        self.unfinished.extend((is_late && own.is_needed()).then_some(paid + own.least()));
        match result {
            Ok(solution) if !own.is_met_by(&solution) => {}
            Ok(solution) => {
                let solid = own.charge(&solution) + costs::unasked_ball(&solution, source.reading.first_part());
                let charges = Charges { solid, ..source.charges };
                self.keep(source, solution, own.to_string(), charges);
            }
            Err(miss) => self.log.missed(
                source.name(),
                own.to_string(),
                source.charges,
                miss,
                brief.ceiling / arrangement.drawn_length(),
            ),
        }
    }

    fn floor(&mut self, source: Rc<Arranged>) {
        /// The share of the budget that is kept for this last resort, since the other tries may have overrun.
        const RESERVE: u32 = 10;
        let hull = reconstruct::hull(&source.arrangement, &Effort::new(self.options.budget / RESERVE));
        if let Some(solution) = self.watch.lap("reconstruct", hull) {
            let charges = Charges {
                solid: if solution.is_a_fragment() { costs::FRAGMENT } else { costs::FLOOR }
                    + costs::unasked_ball(&solution, source.reading.first_part()),
                ..source.charges
            };
            self.keep(source, solution, "the outlines' hull".into(), charges);
        }
    }

    /// A search that has long found nothing better seldom does.
    fn has_stalled(&self, step: &Step) -> bool {
        /// The shares of the budget that it goes on for after its best answer, or as long again as that took. An
        /// assembly is tried only once single solids have failed, which takes longer.
        const PATIENCE: [f64; 2] = [0.07, 0.2];
        let is_assembly = matches!(step, Step::Solve(_, own) if own.is_assembly);
        let patience = PATIENCE[usize::from(is_assembly)] * self.options.budget.as_secs_f64();
        self.best_at.is_some_and(|then| self.effort.spent() - then > patience.max(then))
    }

    fn run(&mut self) {
        self.run_until(|_| false);
    }

    fn run_until(&mut self, is_done: impl Fn(&Self) -> bool) {
        while !is_done(self)
            && let Some((step, least)) = self.agenda.next()
        {
            let source = if let Step::Solve(source, _) = &step { Some(&**source) } else { None };
            let may_tie = matches!(&step, Step::Arrange(_, layout, _) if self.best().is_some_and(|best| best.source.layout.mirrors(layout) && layout.cost <= best.source.layout.cost));
            if least >= self.bar(source) && !may_tie {
                match step {
                    Step::Read(premise) => {
                        self.log.passed(premise.to_string(), Charges { premise: premise.cost, ..Charges::default() })
                    }
                    Step::Arrange(reading, layout, charges) => {
                        self.log.passed(format!("{}; {layout}", reading.name), charges)
                    }
                    Step::Solve(..) | Step::Floor(_) => {}
                }
                continue;
            }
            // Without any views, even a spent budget must not end the search.
            let is_needed = matches!(step, Step::Floor(_)) || self.likeliest.is_none();
            let mark = if is_needed { Mark::Fallback } else { Mark::Search };
            let is_taken = allowance::until(mark, || {
                let has_time = !self.effort.is_spent() && !self.has_stalled(&step);
                let is_taken = is_needed && !allowance::is_nearly_over() || has_time || self.first.is_none();
                is_taken.then(|| self.take(step))
            });
            self.unfinished.extend(is_taken.flatten().is_none().then_some(least));
        }
    }

    fn take(&mut self, step: Step) {
        match step {
            Step::Floor(source) => self.floor(source),
            Step::Read(premise) => self.read(&premise),
            Step::Arrange(reading, layout, charges) => self.arrange(reading, layout, charges),
            Step::Solve(source, own) => self.solve(source, own),
        }
    }

    /// The likeness of the solid that the sheet's pictorials show, if the views alone put another first.
    fn pictured(&self) -> Option<[f64; 4]> {
        let (sheet, answers) = (&self.answers.first()?.source.reading.whole, self.answers.iter());
        allowance::until(Mark::Fallback, || choosing::by_pictorials(answers.chain(self.runners_up.all()), sheet))?
    }

    /// The winning reading, and what was made of its first part. `None` if there was no time for any.
    fn finish(mut self) -> Option<(Rc<Reading>, Part, Log)> {
        self.answers.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        let is_shown = |likeness: [f64; 4]| self.answers.first().is_some_and(|best| best.solution.has(likeness));
        let pictured = self.pictured();
        let picked = self.page.picked().or(pictured).filter(|&likeness| !is_shown(likeness));
        if let Some(answer) = picked.and_then(|likeness| self.runners_up.like(likeness)) {
            self.answers.insert(0, answer.clone());
        }
        let (winner, cost) =
            self.answers.first().map_or((self.likeliest, f64::MAX), |best| (Some(Rc::clone(&best.source)), best.cost));
        let reading = winner.as_ref().map(|own| Rc::clone(&own.reading)).or(self.first)?;
        let is_kept = |answer: &Answer| {
            winner.as_ref().is_some_and(|own| {
                Rc::ptr_eq(own, &answer.source)
                    || own.rivals(&answer.source) && answer.cost <= cost + costs::tie(&own.arrangement)
            })
        };
        let solutions: Vec<Solution> = self.answers.into_iter().filter(is_kept).map(|answer| answer.solution).collect();
        let runners_up = self.runners_up.other_than(&solutions);
        let mut outcome =
            Outcome { solutions, runners_up, out_of_time: self.unfinished.iter().any(|&least| least <= cost) };
        pictured.map(|likeness| outcome.prefer(likeness));
        self.log.close(cost);
        let part = Part {
            sheet: reading.first_part().clone(),
            views: winner.map(|own| own.arrangement.clone()),
            outcome,
            cost,
        };
        Some((reading, part, self.log))
    }
}
