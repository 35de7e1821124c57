//! A scan that leaves doubts is traced again through other lenses, and the tracing that a solid fits best is kept.
//! A reviewer's changes have no say in this, so they always meet the lines that they were made on.

use super::marking::{Failure, Marked, TOO_SLOW};
use super::solving::{Solved, solved};
use crate::finding::{Code, Doubt};
use crate::input::{LARGEST_RETRACED, Medium};
use crate::raster::Lens;
use crate::timing::Stopwatch;
use crate::{Options, Page, cores};
use std::sync::atomic::{AtomicBool, Ordering};

/// The share of the budget after which there is no time to start again.
const LATE: f64 = 0.35;

/// Shares of the drawing left wrong: a fit that another tracing spoils as often as it betters, what each doubt counts for, and
/// by how much a tracing must be better than the last.
const FAIR_FIT: f64 = 0.05;
const A_DOUBT: f64 = 0.002;
const MARGIN: f64 = 0.001;
/// More doubts than this are not all cleared by luck.
const FEW_DOUBTS: usize = 6;

/// The doubts that one badly traced line, arrowhead or value can raise.
const FROM_TRACING: [Code; 13] = [
    Code::OutlineOpen,
    Code::FigureIgnored,
    Code::ShapeAssumed,
    Code::Ambiguous,
    Code::LooselyDrawn,
    Code::DimensionReread,
    Code::DimensionUnread,
    Code::DimensionUntied,
    Code::LineUnexplained,
    Code::EdgeUndrawn,
    Code::VisibilityDiffers,
    Code::InkUnexplained,
    Code::InexactSolid,
];

impl Solved {
    fn price(&self) -> f64 {
        self.cost + A_DOUBT * self.verdict.doubts.len() as f64
    }

    fn may_be_cleared(&self) -> bool {
        let doubts = &self.verdict.doubts;
        (1..=FEW_DOUBTS).contains(&doubts.len()) && doubts.iter().all(|doubt| FROM_TRACING.contains(&doubt.code))
    }

    fn has_the_solid_of(&self, other: &Self) -> bool {
        let [Some(own), Some(theirs)] = [self, other].map(|solved| solved.verdict.solid.as_ref()) else { return false };
        self.verdict.arrangement.as_ref().is_some_and(|views| own.mesh.is_congruent(&theirs.mesh, views.tolerance))
    }
}

/// The best tracing so far.
struct Leader {
    marked: Marked,
    best: Solved,
    /// Whether it took the place of the first.
    is_a_later_one: bool,
    beaten: Vec<Solved>,
    /// Whether the last two tracings that were compared gave one solid.
    is_confirmed: bool,
}

impl Leader {
    /// To look until no fault shows would verify a wrong solid in the end. So a later tracing that shows none needs
    /// another that gives the same solid, with no doubt but those of tracing and of time.
    fn lacks_a_witness(&self) -> bool {
        let is_harmless = |doubt: &Doubt| doubt.code == Code::OutOfTime || FROM_TRACING.contains(&doubt.code);
        let is_a_witness =
            |other: &Solved| other.verdict.doubts.iter().all(is_harmless) && self.best.has_the_solid_of(other);
        self.is_a_later_one && self.best.verdict.doubts.is_empty() && !self.beaten.iter().any(is_a_witness)
    }

    fn wants_a_rival(&self) -> bool {
        let is_poor = self.best.cost > FAIR_FIT && !self.best.verdict.doubts.is_empty() && !self.is_confirmed;
        is_poor || self.best.may_be_cleared() || self.lacks_a_witness()
    }

    fn meet(&mut self, rival: Option<(Marked, Solved)>) {
        let Some((marked, mut rival)) = rival else { return };
        self.is_confirmed = rival.has_the_solid_of(&self.best);
        if rival.price() + MARGIN < self.best.price() {
            std::mem::swap(&mut self.best, &mut rival);
            (self.marked, self.is_a_later_one) = (marked, true);
        }
        self.beaten.push(rival);
    }

    fn finish(mut self) -> (Marked, Option<Solved>) {
        let message = "The sheet was traced more than once, and only one tracing fits this solid.";

        let doubt = self.lacks_a_witness().then(|| Code::Ambiguous.says(message));
        self.marked.traced.doubts.extend(doubt);
        (self.marked, Some(self.best))
    }
}

fn rival(page: &Page, lens: Lens, options: &Options, watch: &mut Stopwatch) -> Option<(Marked, Solved)> {
    let marked = Marked::of(page, lens, options, watch).ok()?;
    solved(&marked, Vec::new(), options, watch).map(|own| (marked, own))
}

/// The marks to go on with. If it took a search to choose them, this gives that too.
pub fn best(page: &Page, options: &Options, watch: &mut Stopwatch) -> Result<(Marked, Option<Solved>), Failure> {
    let marked = Marked::of(page, Lens::Plain, options, watch)?;
    if !options.reconstruct || !matches!(&page.0, Medium::Pixels(scan) if scan.grey.len() as u64 <= LARGEST_RETRACED) {
        return Ok((marked, None));
    }
    let best = solved(&marked, Vec::new(), options, watch).ok_or(TOO_SLOW)?;
    let mut leader = Leader { marked, best, is_a_later_one: false, beaten: Vec::new(), is_confirmed: false };
    if leader.best.spent < LATE && leader.wants_a_rival() {
        // An idle thread starts on the third tracing at once. With none, it is made after the second, if it is still wanted.
        let is_wanted = AtomicBool::new(true);
        let second = || {
            leader.meet(rival(page, Lens::Fine, options, watch));
            is_wanted.store(leader.wants_a_rival(), Ordering::Relaxed);
        };
        let third = || {
            let mut watch = Stopwatch::start();
            (is_wanted.load(Ordering::Relaxed).then(|| rival(page, Lens::Sharp, options, &mut watch)).flatten(), watch)
        };
        let ((), (third, laps)) = cores::beside(second, third);
        watch.absorb(laps);
        leader.meet(third.filter(|_| is_wanted.into_inner()));
    }
    Ok(leader.finish())
}
