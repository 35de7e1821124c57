//! The circle that marks where a detail is taken from. Its letter stands by it, and again in the detail's caption.

use super::Lettered;
use crate::annotation::claim::Claim;
use crate::annotation::evidence::Evidence;
use crate::annotation::outlines::touching_sets;
use crate::annotation::{Note, Role};
use crate::geometry::least;
use crate::layer::Layer;
use crate::vectorize::Wire;

const MARKED: f64 = 0.8;
/// The letter's own heights from its middle to the circle.
const FURTHEST_LETTER: f64 = 2.2;
/// Radians. The circle may be left open for its letter.
const LEAST_SWEEP: f64 = 4.5;

/// Whether a caption such as "DETAIL A" or "A (2:1)" names the letter.
fn names(caption: &Note, letter: &str) -> bool {
    let mut words = caption.text.split(|own: char| !own.is_alphanumeric() && own != '-');
    let has_scale = caption.text.contains(':') && caption.text.starts_with(letter);
    (has_scale || caption.text.to_uppercase().starts_with("DETA")) && words.any(|word| word == letter)
}

/// The part's own circles are concentric with others or tangent to them. A marker cuts across outlines.
fn cuts_across(circle: &Wire, wires: &[&Wire]) -> bool {
    let crosses = |other: &&&Wire| {
        let is_inner = |p| {
            other.shape.distance(p) < 1.0 && other.shape.ends().iter().all(|end| (end - p).norm() > 3.0 * other.width)
        };
        other.shape.tangency(&circle.shape, other.width).is_none()
            && other.shape.crossings(&circle.shape).into_iter().any(is_inner)
    };
    wires.iter().filter(|other| other.shape != circle.shape).any(|other| crosses(&other))
}

/// A detail may be marked with a box instead: four bars that meet only each other, and cut across outlines.
pub fn boxes(evidence: &Evidence) -> Vec<Claim> {
    let mut outlines = evidence.plain();
    outlines.retain(|wire| !evidence.weights.is_thin(wire));
    if !evidence.notes.iter().any(|note| note.text.to_uppercase().starts_with("DETA")) {
        return Vec::new();
    }
    let is_box = |set: &Vec<usize>| {
        let sides = || set.iter().map(|&i| outlines[i]);
        let is_crossed = |side: &&Wire| {
            let is_inner = |wire: &Wire, p| {
                wire.shape.distance(p) < 1.0 && wire.shape.ends().iter().all(|end| (end - p).norm() > 3.0 * wire.width)
            };
            outlines.iter().any(|other| {
                side.shape.crossings(&other.shape).into_iter().any(|p| is_inner(side, p) && is_inner(other, p))
            })
        };
        set.len() == 4
            && sides().all(|side| side.shape.level_axis(side.width).is_some())
            && sides().filter(is_crossed).count() > 1
    };
    let sides = touching_sets(&outlines, 0.5).into_iter().filter(is_box).flatten();
    let numbers = sides.filter_map(|i| evidence.wires.iter().position(|wire| std::ptr::eq(wire, outlines[i])));
    numbers.map(|wire| Claim::whole(wire, Layer::Construction, MARKED)).collect()
}

pub fn find(evidence: &Evidence) -> Vec<Lettered<()>> {
    let (notes, mut outlines) = (evidence.notes, evidence.plain());
    outlines.retain(|wire| !evidence.weights.is_thin(wire));
    let is_caption = |letter: &Note| {
        let is_below = |other: &Note| other.text.contains(':') && other.bounds.gap(&letter.bounds) < letter.size.y;
        notes.iter().any(is_below)
    };
    let is_marker = |note: &Note| {
        let is_named = |other: &Note| names(other, &note.text) || other.text == note.text && is_caption(other);
        note.role == Role::Plain && note.is_letter() && !is_caption(note) && notes.iter().any(is_named)
    };
    let marker = |(number, letter): (usize, &Note)| {
        let apart = |own: &(usize, &Wire)| own.1.shape.offset(letter.bounds.center());
        let circles = evidence
            .wires
            .iter()
            .enumerate()
            .filter(|own| own.1.shape.arc().is_some_and(|arc| arc.sweep > LEAST_SWEEP));
        let near = circles.filter(|own| apart(own) < FURTHEST_LETTER * letter.size.y && cuts_across(own.1, &outlines));
        let claims = vec![Claim::whole(least(near, apart)?.0, Layer::Construction, MARKED)];
        Some(Lettered { thing: (), claims, notes: vec![number] })
    };
    notes.iter().enumerate().filter(|own| is_marker(own.1)).filter_map(marker).collect()
}
