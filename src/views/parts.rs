//! Shares out the figures of a sheet that shows several parts.

use super::groups::Group;
use super::{is_pictorial, partial};
use crate::annotation::{Figure, Sheet, Size, details};
use crate::corrections::Change;
use crate::geometry::{Bounds, Shape};
use crate::options::Projection;

/// More parts than this are a catalogue's page, and each would get too little of the time.
const MOST_PARTS: usize = 12;

/// The figures without any flat pattern, if two views of the bent part are left. With fewer, the pattern says more.
pub fn formed(sheet: &Sheet) -> impl Iterator<Item = &Figure> {
    let views = sheet.figures.iter().filter(|own| !own.caption.is_flat_pattern);
    let has_a_pattern = sheet.figures.iter().any(|own| own.caption.is_flat_pattern);
    let is_shown_bent = has_a_pattern && views.filter(|own| !is_pictorial(&own.bounds, sheet)).count() > 1;
    sheet.figures.iter().filter(move |own| !(own.caption.is_flat_pattern && is_shown_bent))
}

/// The figures that may be views in line: all but the supplements at another scale, however large those are drawn.
pub fn at_scale(sheet: &Sheet) -> Vec<Bounds> {
    let kept = formed(sheet).filter(|own| !own.caption.is_supplement || own.enlargement == 1.0);
    let kept: Vec<Bounds> = kept.map(|figure| figure.bounds).collect();
    if kept.is_empty() { sheet.outlines().collect() } else { kept }
}

/// The sheet once for each part, with that part's figures and scale; none if it shows only one.
/// A further part has dimensions of its own, and is no detail of another.
pub fn split(sheet: &Sheet) -> Vec<Sheet> {
    let (mut left, mut parts, mut supplements) = (at_scale(sheet), Vec::<Vec<Figure>>::new(), Vec::new());
    while let Some((group, _)) = Group::all(&left, sheet).into_iter().next().filter(|_| parts.len() < MOST_PARTS) {
        let placed = group.unfolded(Projection::Third, &left, sheet);
        let views: Vec<Bounds> = placed.iter().map(|view| view.bounds).collect();
        if parts.is_empty() {
            supplements = partial::find(&placed, Projection::Third, sheet);
            supplements.retain(|own| own.1 > partial::SURE);
        }
        let is_a_supplement =
            |only: &Figure| only.caption.is_supplement || supplements.iter().any(|own| own.0.bounds == only.bounds);
        let own: Vec<Figure> = sheet.figures.iter().filter(|figure| views.contains(&figure.bounds)).cloned().collect();
        let sizes = sheet.dimensions.iter().filter(|dimension| {
            dimension.agrees
                && dimension.is_length()
                && views.iter().any(|view| details::is_of(&dimension.in_view(), view, sheet.outlines()))
        });
        left.retain(|figure| !views.contains(figure));
        if parts.is_empty() || sizes.count() > 1 && !matches!(&own[..], [only] if is_a_supplement(only)) {
            parts.push(own);
        }
    }
    if parts.len() < 2 || sheet.changes.iter().any(Change::chooses_views) {
        return Vec::new();
    }
    let is_stray = |figure: &&Figure| parts.iter().flatten().all(|own| own.bounds != figure.bounds);
    let mut strays: Vec<Figure> = sheet.figures.iter().filter(is_stray).cloned().collect();
    let sheet_of = |own: &Vec<Figure>| {
        let enlargement = own.iter().map(|figure| figure.enlargement).find(|&factor| factor != 1.0).unwrap_or(1.0);
        let size = Size { scale: sheet.size.scale.map(|scale| scale.enlarged(enlargement)), ..sheet.size };
        let is_own =
            |lines: &&Vec<Shape>| own.iter().any(|figure| figure.bounds.gap(&lines[0].bounds()) < sheet.text_height);
        let only_in_details = sheet.only_in_details.iter().filter(is_own).cloned().collect();
        let views = own.iter().map(|figure| Figure { enlargement: 1.0, ..figure.clone() });
        // The first part answers for the figures that belong to none.
        let others = std::mem::take(&mut strays)
            .into_iter()
            .map(|own| Figure { enlargement: own.enlargement / enlargement, ..own });
        Sheet { figures: views.chain(others).collect(), size, only_in_details, ..sheet.clone() }
    };
    parts.iter().map(sheet_of).collect()
}
