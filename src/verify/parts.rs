//! One verdict for a sheet of several parts.

use super::{Verdict, flat_patterns};
use crate::finding::{Code, Doubt};
use crate::views::Standing;

/// The first part's verdict, with the others' solids and doubts added.
pub fn merged(mut verdicts: Vec<Verdict>) -> Verdict {
    flat_patterns::leave_out(&mut verdicts);
    let is_same = |a: &Doubt, b: &Doubt| (a.code, a.at, &a.message) == (b.code, b.at, &b.message);
    let message = format!("The sheet seems to show {} parts. The model is the largest; see parts/.", verdicts.len());
    let mut doubts = Vec::from_iter((verdicts.len() > 1).then(|| Code::SeveralParts.says(message)));
    for doubt in verdicts.iter().flat_map(|verdict| &verdict.doubts) {
        // A dimension of one part is tied to none of the others.
        let stands = doubt.code != Code::DimensionUntied
            || verdicts.iter().all(|verdict| verdict.doubts.iter().any(|other| is_same(doubt, other)));
        if stands && !doubts.iter().any(|known| is_same(doubt, known)) {
            doubts.push(doubt.clone());
        }
    }
    let mut verdicts = verdicts.into_iter();
    let mut whole = Verdict { doubts, ..verdicts.next().unwrap_or_default() };
    for Verdict { arrangement, solid, redrawn, .. } in verdicts {
        whole.redrawn.extend(redrawn);
        let Some(arrangement) = arrangement else { continue };
        let standings = whole.arrangement.iter_mut().flat_map(|first| &mut first.sizing.standings);
        for (standing, own) in standings.zip(&arrangement.sizing.standings).filter(|pair| *pair.0 == Standing::Untied) {
            *standing = own.clone();
        }
        whole.other_parts.extend(solid);
    }
    whole
}
