//! Which way up a sheet lies, by the way in which its longest texts read.

use super::{SQUARE, readings};
use crate::geometry::least;
use crate::vectorize::{Lettering, TextBox};

/// Notes and titles are the longest texts and are always upright; dimensions may not be.
const VOTERS: usize = 6;
/// Confident characters by which another way up must beat the way that the sheet came.
const MARGIN: f64 = 6.0;
/// Confident characters: a lead that needs no more votes.
const BEYOND_DOUBT: f64 = 12.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Stance {
    /// The clockwise quarter turns that stand it upright.
    Turned(u8),
    /// As film is when it is scanned from the back.
    Mirrored,
}

/// Adds the confident characters that a box gives in each direction.
fn vote(text: &TextBox, votes: &mut [f64; 4]) {
    let first = usize::from(text.bounds.size().y > text.bounds.size().x);
    for quarters in [first, first + 2] {
        let legible =
            readings(text, SQUARE[quarters]).into_iter().map(|r| r.confidence * r.text.chars().count() as f64);
        votes[quarters] += legible.sum::<f64>();
    }
}

fn mirrored(mut text: TextBox) -> TextBox {
    if let Lettering::Picture { picture, .. } = &mut text.lettering {
        image::imageops::flip_horizontal_in_place(picture);
    }
    text
}

pub fn stance(boxes: &[TextBox]) -> Stance {
    let slenderness = |text: &TextBox| (text.bounds.size().max() + 1.0) / (text.bounds.size().min() + 1.0);
    let mut longest: Vec<&TextBox> = boxes.iter().filter(|text| text.isolated && text.strokes.len() >= 6).collect();
    longest.sort_by(|a, b| slenderness(b).total_cmp(&slenderness(a)));
    let (mut plain, mut from_behind) = ([MARGIN, 0.0, 0.0, 0.0], [-MARGIN; 4]);
    for text in longest.into_iter().take(VOTERS) {
        vote(text, &mut plain);
        vote(&mirrored(text.clone()), &mut from_behind);
        if plain[1..].iter().chain(&from_behind).all(|other| plain[0] > other + MARGIN + BEYOND_DOUBT) {
            break;
        }
    }
    let quarters = least(0..4, |&quarters| -plain[usize::from(quarters)]).unwrap_or(0);
    if from_behind.iter().any(|&own| own > plain[usize::from(quarters)]) {
        Stance::Mirrored
    } else {
        Stance::Turned(quarters)
    }
}
