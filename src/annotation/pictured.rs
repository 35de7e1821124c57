//! A PDF may paste a view in as a picture, and draw its dimensions round that.

use super::Dimension;
use crate::geometry::{Bounds, least};

/// Whether dimensions stand on a picture that no figure is drawn over. Nobody dimensions a logo or a pictorial.
pub fn has_a_view(pictures: &[Bounds], figures: &[Bounds], dimensions: &[Dimension]) -> bool {
    /// Fewer, or less than a quarter of the sheet's, may be a neighbour's.
    const FEWEST: usize = 2;
    let is_bare = |picture: &&Bounds| {
        figures.iter().all(|figure| figure.gap(picture) > 0.0 || figure.size().sum() < 0.5 * picture.size().sum())
    };
    let bare: Vec<&Bounds> = pictures.iter().filter(is_bare).collect();
    let is_on_a_picture = |dimension: &&Dimension| {
        let tips = Bounds::of(dimension.measure.tips().iter().copied());
        let is_abreast = |own: &&Bounds| (0..2).any(|k| -own.gap_along(&tips, k) >= 0.9 * tips.size()[k]);
        let picture = least(bare.iter().copied().filter(is_abreast), |own| own.gap(&tips));
        picture.is_some_and(|picture| {
            figures.iter().filter(is_abreast).all(|figure| figure.gap(&tips) > 3.0 * picture.gap(&tips))
        })
    };
    !bare.is_empty()
        && (figures.is_empty() || dimensions.iter().filter(is_on_a_picture).count() >= FEWEST.max(dimensions.len() / 4))
}
