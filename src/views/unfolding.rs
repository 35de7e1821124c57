//! Any view may have further ones projected from it. Each shows the part rolled over once more.

use super::moved;
use super::placed::{Placed, is_section, same_size};
use crate::annotation::Sheet;
use crate::geometry::{Bounds, least};
use crate::options::Projection;

/// The figure as the next view from `parent`, if it is in line with that and of the part's size.
fn projected(
    figure: Bounds,
    parent: &Placed,
    views: &[Placed],
    projection: Projection,
    sheet: &Sheet,
) -> Option<Placed> {
    let step = figure.center() - parent.bounds.center();
    let (k, width) = (step.iamax(), sheet.outline_width);
    // Beside the only view that a reviewer boxed, nothing has given the depth yet.
    let may_give_the_depth = sheet.changes.iter().any(|change| change.boxed().is_some_and(|own| own.1.is_some()));
    let facing = parent.facing.rolled(k, step[k] > 0.0, projection);
    let fits = |own: usize| {
        let mut sizes = views.iter().flat_map(Placed::sizes);
        sizes
            .find(|size| size.0 == facing.sheet_axes()[own].0)
            .map_or(may_give_the_depth, |size| same_size(size.1, figure.size()[own], width))
    };
    let is_in_line = step[1 - k].abs() < 0.15 * figure.size()[1 - k] + 2.0 * width;
    (is_in_line && parent.enlargement == 1.0 && fits(0) && fits(1)).then_some(Placed::new(facing, figure))
}

/// The views, with the other figures that can be reached from them. The nearest view is the parent, but a section
/// often stands between the two.
pub fn extended(mut views: Vec<Placed>, figures: &[Bounds], projection: Projection, sheet: &Sheet) -> Vec<Placed> {
    loop {
        let left = figures.iter().filter(|figure| views.iter().all(|view| view.bounds != **figure));
        let offers = left.clone().flat_map(|&figure| views.iter().map(move |parent| (figure, parent)));
        let offers =
            offers.filter_map(|(figure, parent)| Some((projected(figure, parent, &views, projection, sheet)?, parent)));
        let apart = |(own, parent): &(Placed, &Placed)| {
            own.bounds.gap(&parent.bounds) * if is_section(&parent.bounds, sheet) { 100.0 } else { 1.0 }
        };
        let moved = || {
            let mut left = left.filter(|figure| sheet.is_by_machine && !is_section(figure, sheet));
            left.find_map(|&figure| moved::from_behind(figure, &views, sheet))
        };
        let Some(next) = least(offers, apart).map(|offer| offer.0).or_else(moved) else { return views };
        views.push(next);
    }
}
