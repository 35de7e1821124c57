//! From a page's marks and a reviewer's changes to the best reading and the verdict on its solids.

use super::marking::{Marked, Traced};
use super::shaping;
use crate::Options;
use crate::annotation::{self, Rereader, Sheet};
use crate::cores;
use crate::corrections::Change;
use crate::finding::Code;
use crate::raster::Lens;
use crate::search::{self, Found, Log, Part};
use crate::timing::Stopwatch;
use crate::verify::{self, Verdict};

/// The shares of the budget that a search's work may use up, so that the clock seldom decides. A second tracing gets
/// little: where it helps, it does so soon.
const SEARCHING: f64 = 0.7;
const SEARCHING_AGAIN: f64 = 0.1;

pub struct Solved {
    pub sheet: Sheet,
    pub verdict: Verdict,
    pub log: Log,
    /// That of the first part's answer, in shares of the drawing left wrong.
    pub cost: f64,
    /// The share of the budget that the search took.
    pub spent: f64,
    /// Whether it has dimensions for a view that is only a picture, so that the page must be traced.
    pub has_a_pictured_view: bool,
}

/// The checked solid of one part. `shapes` are the reviewer's cuts and fills.
fn judged(Part { sheet, views, mut outcome, .. }: Part, page: &annotation::Page, shapes: &[&Change]) -> Verdict {
    let is_lost = page.picked().is_some_and(|likeness| !outcome.prefer(likeness));
    let mut unshaped = shaping::add_details(&mut outcome, &sheet, page.options.budget);
    unshaped.extend(shaping::add_flats(&mut outcome, &sheet, page.options.budget));
    unshaped.extend(shaping::apply(shapes, &mut outcome, &sheet, page.options.budget));
    let mut verdict = verify::judge(page.ink, &sheet, views, outcome);
    let message = "The solid that was picked is no longer among those that fit.";
    verdict.doubts.extend(is_lost.then(|| Code::CorrectionUnused.says(message)).into_iter().chain(unshaped));
    verdict
}

/// `changes` are in the marks' pixels. `None` if there was no time for any reading.
pub fn solved(marked: &Marked, changes: Vec<Change>, options: &Options, watch: &mut Stopwatch) -> Option<Solved> {
    let Marked { traced: Traced { marks, ink, source, .. }, texts, sightings, lens, .. } = marked;
    let (shapes, changes): (Vec<Change>, _) = changes.into_iter().partition(|own| own.swept().is_some());
    let rereader = ink.as_ref().map(|ink| Rereader { ink, known: sightings });
    let page = &annotation::Page::new(marks.clone(), texts.clone(), rereader, source.paper, options, changes);
    if !options.reconstruct {
        let sheet = watch.lap("annotation", page.read(&page.premises()[0]).0);
        let (verdict, has_a_pictured_view) = (verify::drawing_only(&sheet), page.has_a_pictured_view(&sheet));
        return Some(Solved { sheet, verdict, log: Log::default(), cost: 0.0, spent: 0.0, has_a_pictured_view });
    }
    let share = if *lens != Lens::Plain && page.changes.is_empty() { SEARCHING_AGAIN } else { SEARCHING };
    let Found { sheet, parts, log, spent } =
        marked.searched(&page.changes, options, || search::run(page, share, watch))?;
    let (is_alone, cost) = (parts.len() == 1, parts[0].cost);
    let verdict = |part: Part| {
        let own = shaping::share_of(if is_alone { &sheet } else { &part.sheet }, &sheet, &shapes);
        judged(part, page, &own)
    };
    let mut verdicts: Vec<Verdict> = cores::map(parts, verdict);
    let verdict = if is_alone { verdicts.remove(0) } else { verify::parts::merged(verdicts) };
    let has_a_pictured_view = page.has_a_pictured_view(&sheet);
    Some(watch.lap("verify", Solved { sheet, verdict, log, cost, spent, has_a_pictured_view }))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::reconstruct::{Effort, hull};

    #[test]
    fn the_hull_has_the_blind_hole_that_a_callout_states() {
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases/mleader_blind_hole.dxf");
        let (page, options) = (crate::Document::open(path).unwrap().page(0).unwrap(), Options::default());
        let watch = &mut Stopwatch::start();
        let marked = Marked::of(&page, Lens::Plain, &options, watch).ok().unwrap();
        let verdict = solved(&marked, Vec::new(), &options, watch).unwrap().verdict;
        let volume = hull(&verdict.arrangement.unwrap(), &Effort::new(options.budget)).unwrap().solid.volume();
        assert!((volume - verdict.solid.unwrap().volume()).abs() < 0.1 && volume < 15_900.0, "{volume}");
    }
}
