//! From a sheet's geometry layer to named views in the model's millimetres, sized by their dimensions.

mod arrangement;
mod breaks;
mod captions;
mod conventions;
mod dimensioning;
mod edge_breaks;
mod layout;
mod loops;
pub mod parts;
mod rank;
mod reading;
mod removed;
mod sections;
mod sites;
mod sizing;
mod solver;
mod system;
mod threads;
mod ties;
mod unknowns;
mod view;
mod warp;

pub use arrangement::Arrangement;
pub use dimensioning::Standing;
pub use loops::{Content, Continuity, Loop, Topology};
pub use sizing::Sizing;
pub use ties::Holes;
pub use view::{Facing, Line, Style, View};

use crate::annotation::Sheet;
use crate::finding::Code;
use crate::options::{Options, Projection};
use layout::is_pictorial;
use reading::arrangement;

/// How closely a sheet's lines are taken to have been drawn.
#[derive(Clone, Copy, PartialEq)]
pub enum Hand {
    Careful,
    Loose,
}

/// The readings that the sheet allows: both projections, unless it or the user says which.
pub fn arrange(sheet: &Sheet, options: &Options, hand: Hand) -> Vec<Arrangement> {
    let mut figures = parts::at_scale(sheet);
    figures.retain(|figure| sheet.figures.len() == 1 || !is_pictorial(figure, sheet));
    let Some(group) = layout::Group::find(&figures, sheet.outline_width) else { return Vec::new() };
    let placed = |projection: Projection| removed::added(layout::renamed(group.named(projection), sheet), sheet);
    if layout::renamed(group.named(Projection::Third), sheet).len() == 1 {
        return vec![arrangement(sheet, &placed(Projection::Third), None, hand)];
    }
    let stated = sheet.title_block.projection.or_else(|| captions::projection(&group, &sheet.notes));
    // A title block is often a template's, whose symbol nobody changed.
    let known = options.projection.or(stated.filter(|_| hand == Hand::Careful));
    let reading = |projection: Projection| {
        let mut reading = arrangement(sheet, &placed(projection), Some(projection), hand);
        let is_overruled = known.is_none() && stated.is_some_and(|stated| stated != projection);
        let message =
            "The views fit the other angle of projection than the one that the sheet states. Set --projection.";
        reading.doubts.extend(is_overruled.then(|| Code::ProjectionUnknown.says(message)));
        reading
    };
    let first = known.or(stated).unwrap_or(Projection::Third);
    let other = if first == Projection::Third { Projection::First } else { Projection::Third };
    [first, other].into_iter().take(if known.is_some() { 1 } else { 2 }).map(reading).collect()
}
