//! Cuts and fills the solid that the search found: as the details and crosses show, and as a reviewer says.

use crate::allowance::{self, Mark};
use crate::annotation::Sheet;
use crate::corrections::Change;
use crate::finding::{Code, Doubt};
use crate::geometry::{Bounds, Pixels, Point};
use crate::reconstruct::{self, Effort, Outcome};
use crate::views::{Arrangement, Operation, flats};
use std::time::Duration;

/// The middle of the area that a change sweeps.
fn middle(change: &Change) -> Option<Pixels<Point>> {
    let (sweep, _) = change.swept().filter(|own| !own.0.points.is_empty())?;
    Some(Pixels(Bounds::of(sweep.points.iter().map(|&p| p.into())).center()))
}

/// Those of the changes that lie nearer to one part's figures than to any other's.
pub fn share_of<'a>(part: &Sheet, whole: &Sheet, changes: &'a [Change]) -> Vec<&'a Change> {
    let apart = |sheet: &Sheet, p| sheet.outlines().map(|own| own.distance(p)).fold(f64::MAX, f64::min);
    changes.iter().filter(|own| middle(own).is_none_or(|Pixels(p)| apart(part, p) <= apart(whole, p))).collect()
}

/// Whether the best solid could be given all the operations that its views call for.
fn machine(outcome: &mut Outcome, effort: &Effort, wanted: impl Fn(&Arrangement) -> Vec<Operation>) -> bool {
    let shape = || {
        let best = outcome.solutions.first_mut()?;
        let operations = Some(wanted(&best.arrangement)).filter(|own| !own.is_empty())?;
        let machined = |solid, own| reconstruct::machined(&solid, own, &best.arrangement, effort).ok();
        best.solid = operations.iter().try_fold(best.solid.clone(), machined)?;
        Some(())
    };
    allowance::until(Mark::Check, shape).flatten().is_some()
}

/// Builds what only a detail shows. Gives a doubt for each such detail, whether or not that could be done.
pub fn add_details(outcome: &mut Outcome, sheet: &Sheet, budget: Duration) -> Vec<Doubt> {
    let (effort, mut doubts) = (Effort::new(budget), Vec::new());
    for lines in &sheet.only_in_details {
        let (code, message) = match machine(outcome, &effort, |views| Operation::of_detail(lines, views)) {
            true => (Code::ShapeAssumed, "Only a detail shows this line, and the solid was cut or filled to it."),
            false => (Code::LineUnexplained, "A detail has a line here that its view lacks, and so does the solid."),
        };
        doubts.extend(lines.iter().map(|line| code.at(Pixels(line.middle()), message)));
    }
    doubts
}

/// The same for the faces of a turned part that are crossed.
pub fn add_flats(outcome: &mut Outcome, sheet: &Sheet, budget: Duration) -> Vec<Doubt> {
    let Some(view) = outcome.solutions.first().map(|best| &best.arrangement.views[0]) else { return Vec::new() };
    let (effort, faces) =
        (Effort::new(budget), Vec::from_iter(view.flats.iter().map(|own| (*own, view.pixel(own.center())))));
    let add = |(face, at)| match machine(outcome, &effort, |views| flats::operations(&face, views, sheet)) {
        true => {
            Code::ShapeAssumed.at(at, "This cross was taken for a flat, with another opposite. Check their distance.")
        }
        false => Code::LineUnexplained.at(at, "This cross marks a flat, which the solid lacks."),
    };
    faces.into_iter().map(add).collect()
}

/// Gives a doubt for each change that could not be made.
pub fn apply(changes: &[&Change], outcome: &mut Outcome, sheet: &Sheet, budget: Duration) -> Vec<Doubt> {
    let (effort, unit, mut doubts) = (Effort::new(budget), sheet.size.units.millimetres(), Vec::new());
    let mut is_shaped = false;
    for (change, (sweep, is_fill)) in changes.iter().filter_map(|own| Some((own, own.swept()?))) {
        let mut shape = || {
            let best = outcome.solutions.first_mut().ok_or("There is no solid to cut or fill.")?;
            let operation = Operation::of(sweep, is_fill, &best.arrangement, unit)?;
            best.solid = reconstruct::machined(&best.solid, &operation, &best.arrangement, &effort)?;
            Ok(())
        };
        match allowance::until(Mark::Check, &mut shape)
            .unwrap_or(Err("There was no time to cut or fill the solid here."))
        {
            Ok(()) => is_shaped = true,
            Err(message) => doubts.push(Doubt { at: middle(change), ..Code::CorrectionUnused.says(message) }),
        }
    }
    if is_shaped {
        // The reviewer has chosen, but no search has shown that nothing else fits as well.
        outcome.solutions.truncate(1);
        (outcome.solutions[0].alternatives, outcome.solutions[0].is_proven) = (Vec::new(), true);
        doubts.push(Code::ShapeAssumed.says("The solid was cut or filled by a reviewer, and rests on that word."));
    }
    doubts
}
