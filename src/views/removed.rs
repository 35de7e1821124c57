//! A section may stand anywhere on the sheet and at any scale: its letters lead to its cutting line, whose arrows say
//! which way it looks.

use super::Facing;
use super::placed::{Placed, same_size};
use crate::annotation::{CuttingLine, Figure, Sheet};
use crate::geometry::{Bounds, least};

/// The line that a view's caption names.
pub fn cutting_line<'a>(view: &Bounds, sheet: &'a Sheet) -> Option<&'a CuttingLine> {
    let letter = least(&sheet.figures, |figure| figure.bounds.distance(view.center()))?.caption.section.as_ref()?;
    sheet.cutting_lines.iter().find(|line| line.letter == *letter)
}

/// The view that a line cuts, and the way that its arrows look.
pub fn facing<'a>(line: &CuttingLine, views: &'a [Placed]) -> Option<(&'a Placed, Facing)> {
    let (path, sight) = (Bounds::of(line.corners.iter().copied()), line.sight?);
    let cut = views.iter().find(|view| view.bounds.contains(path.center()))?;
    let (depth, is_reversed) = cut.facing.sheet_axes()[sight.iamax()];
    let nearer = if (sight[sight.iamax()] > 0.0) == is_reversed { 1.0 } else { -1.0 };
    let facings = [Facing::FRONT, Facing::TOP, Facing::BOTTOM, Facing::LEFT, Facing::RIGHT, Facing::REAR];
    Some((cut, facings.into_iter().find(|facing| (facing.depth(), facing.nearer()) == (depth, nearer))?))
}

fn placed(figure: &Figure, views: &[Placed], sheet: &Sheet) -> Option<Placed> {
    let (_, facing) = facing(cutting_line(&figure.bounds, sheet)?, views)?;
    let fits = |k: usize| {
        let sizes = views.iter().flat_map(Placed::sizes);
        let mut known = sizes.filter(|size| size.0 == facing.sheet_axes()[k].0);
        known.all(|size| same_size(size.1, figure.bounds.size()[k] / figure.enlargement, sheet.outline_width))
    };
    (0..2).all(fits).then_some(Placed { enlargement: figure.enlargement, ..Placed::new(facing, figure.bounds) })
}

/// The views, with each lettered section as its arrows have it, whether or not it is in line.
pub fn added(mut views: Vec<Placed>, sheet: &Sheet) -> Vec<Placed> {
    for figure in &sheet.figures {
        let Some(section) = placed(figure, &views, sheet) else { continue };
        match views.iter().position(|view| view.bounds == figure.bounds) {
            Some(0) => {}
            Some(known) => views[known] = section,
            None => views.push(section),
        }
    }
    views
}
