//! Balloons: a number in a circle, with a leader to a part and a row in the parts list.

use super::Lettered;
use crate::annotation::claim::Claim;
use crate::annotation::evidence::Evidence;
use crate::annotation::{Note, Role};
use crate::geometry::{Point, least};
use crate::layer::Layer;

/// The cost of a circle that has a number within it and a leader from it.
const BALLOON: f64 = 0.1;
/// Text heights.
const RADII: std::ops::Range<f64> = 0.7..2.6;

#[derive(Clone)]
pub struct Balloon {
    /// The parts list's words for it, or else "item" and its number.
    pub name: String,
    /// The end of its leader.
    pub tip: Point,
}

fn is_words(text: &str) -> bool {
    text.chars().filter(|c| c.is_alphabetic()).count() > 2
}

/// The words that follow a number in its row.
fn listed(number: &str, notes: &[Note], balloon: usize, text_height: f64) -> Option<String> {
    /// Text heights from a row's number to its name, which may have the count between them.
    const WIDEST_CELLS: f64 = 12.0;
    let names = notes.iter().enumerate().filter(|own| own.0 != balloon).filter_map(|(_, cell)| {
        let (first, rest) = cell.text.split_once(' ').unwrap_or((&cell.text, ""));
        let is_next = |other: &&Note| {
            let step = other.bounds.center() - cell.bounds.center();
            step.x > 0.0
                && step.y.abs() < 0.5 * text_height
                && cell.bounds.gap(&other.bounds) < WIDEST_CELLS * text_height
        };
        let next =
            least(notes.iter().filter(is_next).filter(|other| is_words(&other.text)), |other| other.bounds.low.x);
        let name = Some(rest).filter(|rest| is_words(rest)).or(next.map(|next| next.text.as_str()))?;
        (first == number && cell.role != Role::Value).then_some((cell.bounds.low.x, name))
    });
    // A count may be the same number, but stands further right.
    least(names, |own| own.0).map(|own| own.1.into())
}

pub fn find(evidence: &Evidence) -> Vec<Lettered<Balloon>> {
    let Evidence { wires, notes, text_height, .. } = evidence;
    let balloon = |(i, note): (usize, &Note)| {
        let center = note.bounds.center();
        let (circle, ring) = wires.iter().enumerate().find_map(|(w, wire)| {
            let arc = wire.shape.arc().filter(|arc| arc.is_circle() && RADII.contains(&(arc.radius / text_height)))?;
            ((arc.center - center).norm() < 0.4 * arc.radius).then_some((w, *arc))
        })?;
        let (leader, tip) = wires.iter().enumerate().filter(|own| own.1.shape.is_bar()).find_map(|(w, wire)| {
            let [near, far] = [1.0, -1.0].map(|side| least(wire.shape.ends(), |end| side * (end - center).norm()));
            (((near? - ring.center).norm() - ring.radius).abs() < 0.3 * text_height).then_some((w, far?))
        })?;
        let name = listed(&note.text, notes, i, *text_height).unwrap_or(format!("item {}", note.text));
        let claims = [circle, leader].map(|wire| Claim::whole(wire, Layer::Dimension, BALLOON)).to_vec();
        Some(Lettered { thing: Balloon { name, tip }, claims, notes: vec![i] })
    };
    let is_number = |note: &Note| note.role == Role::Plain && note.text.len() < 4 && note.text.parse::<u32>().is_ok();
    notes.iter().enumerate().filter(|own| is_number(own.1)).filter_map(balloon).collect()
}
