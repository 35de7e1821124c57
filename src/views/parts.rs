//! Shares out the figures of a sheet that shows several parts.

use super::layout::Group;
use crate::annotation::{Sheet, Size, details};
use crate::corrections::Change;
use crate::geometry::Bounds;
use crate::options::Projection;

/// More parts than this are a catalogue's page, and each would get too little of the time.
const MOST_PARTS: usize = 12;

/// The sheet once for each part, with that part's figures and scale; none if it shows only one.
/// A further part has dimensions of its own, and is no detail of another.
pub fn split(sheet: &Sheet) -> Vec<Sheet> {
    let (figures, mut parts) = (&sheet.figures, Vec::<Vec<usize>>::new());
    let (mut left, mut strays) = (figures.clone(), Vec::<Bounds>::new());
    while let Some(group) = Group::find(&left, sheet.outline_width).filter(|_| parts.len() < MOST_PARTS) {
        let views: Vec<Bounds> = group.named(Projection::Third).iter().map(|view| view.bounds).collect();
        let own: Vec<usize> = (0..figures.len()).filter(|&i| views.contains(&figures[i])).collect();
        let sizes = sheet.dimensions.iter().filter(|dimension| {
            dimension.agrees && own.iter().any(|&figure| details::is_of(dimension, figure, figures))
        });
        let is_detail = own.len() == 1 && details::is_detail(own[0], figures, &sheet.notes, sheet.text_height);
        left.retain(|figure| !views.contains(figure));
        if parts.is_empty() || sizes.count() > 1 && !is_detail {
            parts.push(own);
        } else {
            strays.extend(views);
        }
    }
    strays.extend(left);
    let sheet_of = |own: &Vec<usize>| {
        let enlargement = own.iter().map(|&i| sheet.enlargements[i]).find(|&factor| factor != 1.0).unwrap_or(1.0);
        let size = Size { scale: sheet.size.scale.map(|scale| scale / enlargement), ..sheet.size };
        // The first part answers for the figures that belong to none.
        let figures = own.iter().map(|&i| figures[i]).chain(std::mem::take(&mut strays)).collect();
        Sheet { figures, size, enlargements: Vec::new(), ..sheet.clone() }
    };
    let is_named = sheet.changes.iter().any(|change| matches!(change, Change::View { .. }));
    if parts.len() > 1 && !is_named { parts.iter().map(sheet_of).collect() } else { Vec::new() }
}
