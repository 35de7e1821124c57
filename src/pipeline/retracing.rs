//! A scan that leaves doubts is traced again through other lenses, and the tracing that a solid fits best is kept.
//! A reviewer's changes have no say in this, so they always meet the lines that they were made on.

use super::marking::{Failure, Marked, TOO_SLOW};
use super::solving::{Solved, solved};
use crate::finding::Code;
use crate::input::{LARGEST_RETRACED, Medium};
use crate::raster::Lens;
use crate::timing::Stopwatch;
use crate::{Options, Page};

const OTHER_LENSES: [Lens; 2] = [Lens::Fine, Lens::Sharp];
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

/// The marks to go on with. If it took a search to choose them, this gives that too.
pub fn best(page: &Page, options: &Options, watch: &mut Stopwatch) -> Result<(Marked, Option<Solved>), Failure> {
    let mut marked = Marked::of(page, Lens::Plain, options, watch)?;
    if !options.reconstruct || !matches!(&page.0, Medium::Pixels(scan) if scan.grey.len() as u64 <= LARGEST_RETRACED) {
        return Ok((marked, None));
    }
    let mut best = solved(&marked, Vec::new(), options, watch).ok_or(TOO_SLOW)?;
    let (has_time, mut is_confirmed) = (best.spent < LATE, false);
    for lens in OTHER_LENSES {
        let is_poor = best.cost > FAIR_FIT && !best.verdict.doubts.is_empty() && !is_confirmed;
        if !has_time || !is_poor && !best.may_be_cleared() {
            break;
        }
        let Ok(mut other) = Marked::of(page, lens, options, watch) else { continue };
        let Some(rival) = solved(&other, Vec::new(), options, watch) else { continue };
        is_confirmed = rival.has_the_solid_of(&best);
        if rival.price() + MARGIN < best.price() {
            // To look until no fault shows would verify a wrong solid in the end.
            let is_unproven = rival.verdict.doubts.is_empty() && !(is_confirmed && best.has_only_faults_of_tracing());
            let message = "The sheet was traced more than once, and only the last tracing fits this solid.";
            other.traced.doubts.extend(is_unproven.then(|| Code::Ambiguous.says(message)));
            (marked, best) = (other, rival);
        }
    }
    Ok((marked, Some(best)))
}
