//! Shares the search's effort among the separate parts that a page shows. The first part decides the reading.

use super::{Found, Log, Part, Reading, Search};
use crate::allowance::{self, Mark};
use crate::annotation::{Page, Sheet};
use crate::cores;
use crate::reconstruct::Effort;
use crate::timing::Stopwatch;
use std::rc::Rc;
use std::time::Duration;

/// From so many parts on, each has its share from the start, or a hard first one would leave the rest nothing. A mere
/// second is more often a stray figure, and gets what the first leaves.
const MANY: usize = 3;

/// A further part, with its tries and the seconds of effort that they took.
type Further = (Part, Log, f64);

fn further_part(page: &Page, number: usize, sheet: &Sheet, budget: Duration) -> Option<Further> {
    let (effort, mut watch) = (Effort::new(budget), Stopwatch::start());
    let mut search = Search::new(page, effort.clone(), &mut watch);
    let reading = Reading { name: format!("part {number}"), whole: sheet.clone(), parts: Vec::new() };
    if allowance::until(Mark::Fallback, || search.offer_layouts(reading, 0.0, false)).is_none() {
        search.unfinished.push(0.0);
    }
    search.run();
    search.finish().map(|(_, part, log)| (part, log, effort.spent()))
}

/// All but the first. Each has an even share of `budget` for its own, so that they can be sought at once.
fn further_parts(page: &Page, parts: &[Sheet], budget: Duration) -> Option<Vec<Further>> {
    let each = budget / parts.len().saturating_sub(1).max(1) as u32;
    let others = parts.iter().enumerate().skip(1).collect();
    cores::map(others, |(i, sheet)| further_part(page, i + 1, sheet, each)).into_iter().collect()
}

/// The best reading of a page, and the solid of each part on it. Its work may use up a `share` of the budget.
/// `None` if there was no time for any reading.
pub fn run(page: &Page, share: f64, watch: &mut Stopwatch) -> Option<Found> {
    let effort = Effort::new(page.options.budget).share(share);
    let mut search = Search::new(page, effort.clone(), watch);
    page.premises().into_iter().for_each(|premise| search.offer_premise(premise));
    search.run_until(|search| search.first.is_some());
    let likeliest = search.first.clone()?;
    let many = if likeliest.parts.len() >= MANY { &likeliest.parts[..] } else { &[] };
    // The first counts twice, since it also has other readings to try.
    search.effort = effort.share((2.0 / (many.len() + 1) as f64).min(1.0));
    let theirs = effort.left().saturating_sub(search.effort.left());
    let ((), early) = cores::beside(|| search.run(), || further_parts(page, many, theirs));
    let (reading, first, mut log) = search.finish()?;
    let holds = !many.is_empty() && Rc::ptr_eq(&reading, &likeliest);
    let others = if holds {
        early
    } else {
        early.iter().flatten().for_each(|(.., took)| effort.spend(1, *took));
        further_parts(page, &reading.parts, effort.left())
    };
    let (mut parts, mut spent) = (vec![first], effort.spent());
    for (part, tries, took) in watch.lap("reconstruct", others)? {
        parts.push(part);
        log.append(tries);
        spent += took;
    }
    Some(Found { sheet: reading.whole.clone(), parts, log, spent: spent / page.options.budget.as_secs_f64() })
}
