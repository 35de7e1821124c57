//! A scan that leaves doubts is traced again through other lenses, and the tracing that a solid fits best is kept.
//! A reviewer's changes have no say in this, so they always meet the lines that they were made on.

use super::marking::{Failure, Marked, TOO_SLOW};
use super::solving::{Solved, solved};
use crate::finding::Code;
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

    fn has_only_faults_of_tracing(&self) -> bool {
        self.verdict.doubts.iter().all(|doubt| FROM_TRACING.contains(&doubt.code))
    }

    fn may_be_cleared(&self) -> bool {
        (1..=FEW_DOUBTS).contains(&self.verdict.doubts.len()) && self.has_only_faults_of_tracing()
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
    /// Whether the last two tracings that were compared gave one solid.
    is_confirmed: bool,
}

impl Leader {
    fn wants_a_rival(&self) -> bool {
        let is_poor = self.best.cost > FAIR_FIT && !self.best.verdict.doubts.is_empty() && !self.is_confirmed;
        is_poor || self.best.may_be_cleared()
    }

    fn meet(&mut self, rival: Option<(Marked, Solved)>) {
        let Some((mut marked, rival)) = rival else { return };
        self.is_confirmed = rival.has_the_solid_of(&self.best);
        if rival.price() + MARGIN < self.best.price() {
            // To look until no fault shows would verify a wrong solid in the end.
            let is_proven = self.is_confirmed && self.best.has_only_faults_of_tracing();
            let message = "The sheet was traced more than once, and only the last tracing fits this solid.";
            marked
                .traced
                .doubts
                .extend((rival.verdict.doubts.is_empty() && !is_proven).then(|| Code::Ambiguous.says(message)));
            (self.marked, self.best) = (marked, rival);
        }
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
    let mut leader = Leader { marked, best, is_confirmed: false };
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
    Ok((leader.marked, Some(leader.best)))
}
