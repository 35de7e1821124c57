//! Tells the projection from captions such as "TOP VIEW".

use super::Facing;
use super::groups::Group;
use crate::annotation::Note;
use crate::geometry::least;
use crate::options::Projection;

/// Text heights between a view and its caption, with room for dimensions.
const FURTHEST_CAPTION: f64 = 12.0;

fn facing(note: &Note) -> Option<Facing> {
    let text = note.text.to_uppercase();
    let mut words = text
        .split(|c: char| !c.is_alphabetic())
        .filter(|word| !["", "VIEW", "SIDE", "HAND", "ELEVATION"].contains(word));
    match (words.next()?, words.next()) {
        ("TOP" | "PLAN" | "DRAUFSICHT", None) => Some(Facing::TOP),
        ("BOTTOM", None) => Some(Facing::BOTTOM),
        ("LEFT", None) => Some(Facing::LEFT),
        ("RIGHT", None) => Some(Facing::RIGHT),
        _ => None,
    }
}

/// The projection under which the captions name the views beside them, if only one does.
pub fn projection(group: &Group, notes: &[Note]) -> Option<Projection> {
    let borne_out = |projection: Projection| {
        let views = group.named(projection);
        notes.iter().any(|note| {
            let nearest = least(&views, |view| view.bounds.gap(&note.bounds));
            nearest.is_some_and(|view| {
                Some(view.facing) == facing(note)
                    && view.bounds.gap(&note.bounds) < FURTHEST_CAPTION * note.bounds.size().min()
            })
        })
    };
    match [Projection::First, Projection::Third].map(borne_out) {
        [true, false] => Some(Projection::First),
        [false, true] => Some(Projection::Third),
        _ => None,
    }
}
