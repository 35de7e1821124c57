//! Lets a sheet's pictorials choose among the solids that its views allow.

use super::Answer;
use super::pictorial::Pictorial;
use crate::annotation::Sheet;
use crate::solid::Solid;

/// What it costs to miss all of a pictorial's lines. It has about as many as a view, but they are measured less surely.
const A_PICTORIAL: f64 = 0.15;
/// A figure that no solid fits better than this shows something else, or was badly traced.
const WORST_FIT: f64 = 0.3;
/// The share of a pictorial's lines that must speak for another solid: more than tracing alone makes two differ by.
const TELLING: f64 = 0.01;

/// The likeness of the solid that views and pictorials together speak for, if that is not the first answer's.
pub fn by_pictorials<'a>(mut answers: impl Iterator<Item = &'a Answer>, sheet: &Sheet) -> Option<[f64; 4]> {
    let (best, pictorials) = (answers.next()?, Pictorial::all_on(sheet));
    if pictorials.is_empty() {
        return None;
    }
    let mut solids: Vec<(f64, &Solid)> = Vec::new();
    for Answer { cost, solution, .. } in [best].into_iter().chain(answers) {
        for solid in [&solution.solid].into_iter().chain(&solution.alternatives) {
            let likeness = solid.likeness();
            let is_new = solids.iter().all(|known| !known.1.is_like(likeness));
            // A runner-up may be cheaper, and have lost by its faces. Only a pictorial can put it first.
            solids.extend((is_new && *cost < best.cost + A_PICTORIAL).then_some((cost.max(best.cost), solid)));
        }
    }
    if solids.len() < 2 {
        return None;
    }
    for pictorial in pictorials {
        let misfits: Vec<f64> = solids.iter().map(|own| pictorial.misfit(&own.1.mesh)).collect();
        if misfits.iter().any(|&misfit| misfit < WORST_FIT) {
            solids.iter_mut().zip(misfits).for_each(|(own, misfit)| own.0 += A_PICTORIAL * misfit);
        }
    }
    let bar = solids[0].0 - A_PICTORIAL * TELLING;
    crate::geometry::least(solids, |own| own.0).filter(|own| own.0 < bar).map(|own| own.1.likeness())
}
