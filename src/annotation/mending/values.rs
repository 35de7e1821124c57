//! What a reviewer said of the dimensions and the title block.

use crate::annotation::texts::Lettered;
use crate::annotation::{Dimension, Fields, Note, Role, title_fields};
use crate::corrections::{Change, Field};
use crate::geometry::{Bounds, Measure, Point};
use crate::lettering::scale_in;
use crate::vectorize::Arrowhead;

/// Whether an arrowhead is owed no value for that reason.
pub fn is_excused(arrow: &Arrowhead, changes: &[Change]) -> bool {
    changes.iter().any(|change| match change {
        Change::Dismiss { points, .. } => {
            points.iter().any(|&tip| (Point::from(tip) - arrow.tip).norm() < arrow.length)
        }
        _ => change.boxed().is_some_and(|(region, name)| name.is_none() && region.contains(arrow.tip)),
    })
}

/// A hole that a reviewer described has no other callout.
pub fn drop_replaced(lettered: &mut Lettered, changes: &[Change]) {
    let is_replaced = |own: &mut Dimension| {
        let Measure::Round { arc, .. } = own.measure else { return false };
        !own.is_corrected
            && changes.iter().any(|change| {
                let Change::Hole { points, .. } = change else { return false };
                let [center, rim] = points.map(Point::from);
                let radius = (rim - center).norm();
                (arc.center - center).norm().max((arc.radius - radius).abs()) < 0.2 * radius
            })
    };
    for old in lettered.dimensions.extract_if(.., is_replaced) {
        lettered
            .notes
            .iter_mut()
            .filter(|note| note.bounds == old.note.bounds)
            .for_each(|note| note.role = Role::Sequel);
    }
}

pub fn retype_fields(fields: &mut Fields, notes: &[Note], changes: &[Change]) {
    for change in changes {
        let (name, text) = match change {
            Change::Field { name, text } => (name, text.clone()),
            Change::Cell { name, points } => (name, title_fields::within(&Bounds::of(points.map(Point::from)), notes)),
            _ => continue,
        };
        let text = Some(text).filter(|own| !own.is_empty());
        match name {
            Field::Number => fields.number = text,
            Field::Title => fields.title = text,
            Field::Material => fields.material = text,
            Field::Revision => fields.revision = text,
            Field::Scale => fields.scale = text.and_then(|own| scale_in(&own)),
        }
    }
}
