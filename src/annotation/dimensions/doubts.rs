//! What there is to doubt of a sheet's dimensions before any solid is made.

use super::{Dimension, SURE_READING};
use crate::finding::{Code, Doubt};
use crate::geometry::{Bounds, Pixels};
use crate::vectorize::Arrowhead;

/// `leftovers` are the bounds of the text and scraps that nothing accounts for.
pub fn doubts(
    dimensions: &[Dimension],
    arrowheads: &[Arrowhead],
    leftovers: &[Bounds],
    units_per_pixel: Option<f64>,
) -> Vec<Doubt> {
    let mut doubts = Vec::new();
    for dimension in dimensions {
        let (text, place) = (&dimension.text, dimension.note.bounds.center());
        if !dimension.agrees && !dimension.spans_a_break {
            let drawn = dimension.drawn * units_per_pixel.filter(|_| dimension.is_length()).unwrap_or(1.0);
            doubts.push(
                Code::DimensionConflict
                    .at(Pixels(place), format!("This dimension reads {text}, but its lines measure {drawn:.2}.")),
            );
        }
        if let Some((other, _)) = dimension.passed_over.as_ref().filter(|other| other.1 > SURE_READING) {
            doubts.push(
                Code::DimensionReread
                    .at(Pixels(place), format!("This looks like {other}, but {text} fits its lines and was used.")),
            );
        }
        if !dimension.callout.remark.is_empty() {
            doubts.push(
                Code::NoteNotModelled
                    .at(Pixels(place), format!("\"{}\" in \"{text}\" was not understood.", dimension.callout.remark)),
            );
        }
    }
    let used = |arrow: &&Arrowhead| dimensions.iter().any(|dimension| arrow.is_at_a_tip_of(&dimension.measure));
    // A lone wedge with no lettering anywhere behind it is only where two lines meet.
    let has_company = |arrow: &&Arrowhead| {
        let behind = Bounds::of([arrow.tip, arrow.tip - arrow.way * 12.0 * arrow.length]).grown(3.0 * arrow.length);
        arrowheads.iter().any(|other| arrow.opposes(other) && !used(&other))
            || leftovers.iter().any(|own| own.gap(&behind) == 0.0)
    };
    let unused = arrowheads.iter().filter(|arrow| !used(arrow)).filter(has_company);
    doubts.extend(
        unused.map(|arrow| Code::DimensionUnread.at(Pixels(arrow.tip), "No value was read for this arrowhead.")),
    );
    doubts
}
