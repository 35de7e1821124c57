//! Figures that are drawn at another scale than the sheet's: enlarged details, and further parts.

use super::{Dimension, Note};
use crate::geometry::{Bounds, least, median};

/// The share by which the dimensions of one figure may differ on its scale.
const SAME_SCALE: f64 = 0.04;
/// The nearest that two standard scales come, as 2:1 and 2.5:1 do.
const ANOTHER_SCALE: f64 = 1.22;
/// Text heights between a figure and its caption, with room for dimensions.
const FURTHEST_CAPTION: f64 = 10.0;

fn nearest(figures: &[Bounds], bounds: &Bounds) -> Option<usize> {
    least(0..figures.len(), |&i| figures[i].gap(bounds))
}

/// Whether a dimension is nearer this figure than any other.
pub fn is_of(dimension: &Dimension, figure: usize, figures: &[Bounds]) -> bool {
    dimension.is_length() && nearest(figures, &Bounds::of(dimension.measure.tips().iter().copied())) == Some(figure)
}

/// Whether a figure's caption says that it shows more of a part that is drawn elsewhere.
pub fn is_detail(figure: usize, figures: &[Bounds], notes: &[Note], text_height: f64) -> bool {
    const WORDS: &[&str] = &["DETAIL", "SECTION", "SECT", "VIEW", "ENLARGED"];
    notes.iter().any(|note| {
        note.has_any(WORDS)
            && nearest(figures, &note.bounds) == Some(figure)
            && figures[figure].gap(&note.bounds) < FURTHEST_CAPTION * text_height
    })
}

/// How many times larger than the sheet's scale each figure is drawn, where all its dimensions agree on that.
/// Those dimensions are then measured at their own scale. `ratio` is the sheet's units in a pixel.
pub fn enlargements(figures: &[Bounds], dimensions: &mut [Dimension], ratio: f64) -> Vec<f64> {
    let enlargement = |figure: usize| {
        let mut own: Vec<&mut Dimension> = dimensions.iter_mut().filter(|own| is_of(own, figure, figures)).collect();
        let factors = || own.iter().map(|dimension| dimension.drawn * ratio / dimension.size);
        let factor = median(factors()).filter(|&factor| {
            own.len() > 1
                && factor.max(1.0 / factor) > ANOTHER_SCALE
                && factors().all(|other| (other / factor - 1.0).abs() < SAME_SCALE)
        });
        for (dimension, factor) in own.iter_mut().zip(factor.iter().cycle()) {
            (dimension.drawn, dimension.agrees, dimension.overrides_its_lines) =
                (dimension.drawn / factor, true, false);
        }
        factor.unwrap_or(1.0)
    };
    (0..figures.len()).map(enlargement).collect()
}
