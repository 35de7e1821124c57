//! A flat pattern without a caption is built as a further part. Its solid then tells what it is.

use super::Verdict;
use crate::finding::{Code, Doubt};
use crate::views::FLAT_PATTERN_LEFT_OUT;

/// The share by which the two surfaces may differ. Makers allow differently for the stretch in a bend.
const SAME_SURFACE: f64 = 0.02;
/// Thicknesses. A part that stands no higher than this is still flat.
const BENT: f64 = 2.0;

/// Whether a lone view's outline, as thick as the other part's volume makes it, has that part's surface too.
fn is_the_blank_of(flat: &Verdict, bent: &Verdict) -> Option<bool> {
    let views = flat.arrangement.as_ref().filter(|own| own.is_flat)?;
    let (blank, part) = (&flat.solid.as_ref()?.mesh, &bent.solid.as_ref()?.mesh);
    let depth = (views.high - views.low)[views.views[0].facing.depth()];
    let face = blank.volume() / depth;
    let (rim, thickness) = ((blank.area() - 2.0 * face) / depth, part.volume() / face);
    let (low, high) = part.bounds();
    let is_formed = bent.arrangement.as_ref().is_some_and(|own| own.views.len() > 1);
    let is_as_large = ((2.0 * face + rim * thickness) / part.area() - 1.0).abs() < SAME_SURFACE;
    Some(is_formed && is_as_large && (high - low).min() > BENT * thickness)
}

/// Takes out the parts that are another one's flat pattern, and says so on the first that is left.
pub fn leave_out(verdicts: &mut Vec<Verdict>) {
    let is_a_blank = |flat: &Verdict| verdicts.iter().any(|bent| is_the_blank_of(flat, bent) == Some(true));
    let mut are_blanks = verdicts.iter().map(is_a_blank).collect::<Vec<_>>().into_iter();
    let blanks = verdicts.extract_if(.., |_| are_blanks.next() == Some(true)).filter_map(|own| own.arrangement);
    let doubts: Vec<Doubt> =
        blanks.map(|own| Code::FigureIgnored.at(own.views[0].on_sheet.center(), FLAT_PATTERN_LEFT_OUT)).collect();
    verdicts.iter_mut().take(1).for_each(|first| first.doubts.extend(doubts.iter().cloned()));
}
