//! A callout may go on in other boxes: a second line, a second limit, or deviations beside it.

use crate::geometry::{Bounds, Point, Vector, least};
use crate::lettering::{Callout, Reading, Sign, Text};

/// Text heights between a callout's lines, with room for the leader's shelf.
const LINE_GAP: f64 = 1.3;
/// Text heights between a value and its deviations.
const SIDE_GAP: f64 = 2.2;
const MOST_SEQUELS: usize = 3;

/// A reading's box, measured along a direction and down from it.
fn framed(text: &Text, reading: &Reading, way: Vector) -> Bounds {
    let center = text.bounds.center().coords;
    let center = Point::new(way.dot(&center), way.perp(&center));
    Bounds::of([center - reading.size / 2.0, center + reading.size / 2.0])
}

/// The callout that a reading starts, and the other boxes that it takes in.
pub fn parse(texts: &[Text], own: usize, reading: &Reading, text_height: f64) -> Option<(Callout, String, Vec<usize>)> {
    let (mut callout, mut words, mut sequels) = (Callout::parse(&reading.text)?, reading.text.clone(), Vec::new());
    let mut block = framed(&texts[own], reading, reading.way);
    while sequels.len() < MOST_SEQUELS {
        let near = texts.iter().enumerate().filter(|(i, text)| {
            *i != own && !sequels.contains(i) && text.bounds.gap(&texts[own].bounds) < 3.0 * SIDE_GAP * text_height
        });
        let offers = near.filter_map(|(i, text)| {
            let next = text.readings.iter().find(|next| next.way.dot(&reading.way) > 0.98)?;
            let place = framed(text, next, reading.way);
            let (along, down) = (block.gap_along(&place, 0), block.gap_along(&place, 1));
            // A bare number further off is the next dimension in a stack, not a limit.
            let gap = if next.text.chars().all(|c| !c.is_alphabetic() && !"⌴⌵↧".contains(c)) {
                0.4 * LINE_GAP
            } else {
                LINE_GAP
            };
            let is_below = place.center().y > block.high.y
                && down < gap * text_height
                && -along > 0.5 * place.size().x.min(block.size().x);
            let is_beside = (next.text.starts_with(['+', '-', '±']) || callout.sign == Sign::Diameter)
                && place.center().x > block.center().x
                && along < SIDE_GAP * text_height
                && down < 0.3 * text_height;
            let joined = format!("{words} {}", next.text);
            // A sequel must be understood, and so leave no more over than there was.
            let longer = Callout::parse(&joined)
                .filter(|longer| (is_below || is_beside) && longer.remark.is_empty() && *longer != callout)?;
            Some((i, place, joined, longer))
        });
        let Some((i, place, joined, longer)) = least(offers, |offer| offer.1.center().y) else { break };
        (callout, words, block) = (longer, joined, Bounds::around([block, place]));
        sequels.push(i);
    }
    Some((callout, words, sequels))
}
