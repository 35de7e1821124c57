//! A callout may go on in other boxes: a count before it, a second line, a second limit, or deviations beside it.

use crate::geometry::{Bounds, Point, Vector, least};
use crate::lettering::{Callout, Cursor, Reading, Sign, Text};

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

/// The box and the text of a count such as "4 x" that wide spacing has parted from its callout.
fn count_before<'a>(texts: &'a [Text], callout: &Bounds, way: Vector, text_height: f64) -> Option<(usize, &'a str)> {
    texts.iter().enumerate().find_map(|(i, text)| {
        let best = text.readings.first().filter(|best| best.way == way && best.text.len() < 6)?;
        let (place, mut cursor) = (framed(text, best, way), Cursor(&best.text));
        let is_before = (0.0..SIDE_GAP * text_height).contains(&(callout.low.x - place.high.x))
            && callout.gap_along(&place, 1) < -0.5 * place.size().y;
        (is_before && cursor.count().and_then(|_| cursor.times()).is_some() && cursor.0.is_empty())
            .then_some((i, best.text.as_str()))
    })
}

/// The callout that a reading starts, and the other boxes that it takes in.
pub fn parse(texts: &[Text], own: usize, reading: &Reading, text_height: f64) -> Option<(Callout, String, Vec<usize>)> {
    let (mut callout, mut words, mut sequels) = (Callout::parse(&reading.text)?, reading.text.clone(), Vec::new());
    let mut block = framed(&texts[own], reading, reading.way);
    if let Some((i, count)) = count_before(texts, &block, reading.way, text_height)
        .filter(|_| callout.count.is_none() && callout.sign != Sign::Plain)
        && let Some(counted) = Callout::parse(&format!("{count} {words}"))
    {
        (callout, words, sequels) = (counted, format!("{count} {words}"), vec![i]);
    }
    while sequels.len() < MOST_SEQUELS {
        let near = texts.iter().enumerate().filter(|(i, text)| {
            // Part of a box may have been read a second time.
            let is_within = *i == own || !text.is_clear && texts[own].bounds.contains(text.bounds.center());
            !is_within && !sequels.contains(i) && text.bounds.gap(&texts[own].bounds) < 3.0 * SIDE_GAP * text_height
        });
        let offers = near.filter_map(|(i, text)| {
            // Cluttered ink can read as any figures, but seldom as words.
            let is_believed = |next: &&Reading| text.is_clear || !next.text.starts_with(|c: char| c.is_ascii_digit());
            let next = text.readings.iter().find(|next| next.way.dot(&reading.way) > 0.98).filter(is_believed)?;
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
            let longer = Callout::parse(&joined).filter(|longer| longer.remark.is_empty() && *longer != callout)?;
            // The size in the other unit may stand on any side.
            let is_dual = longer.units != callout.units && along.max(down) < LINE_GAP * text_height;
            (is_below || is_beside || is_dual).then_some(())?;
            Some((i, place, joined, longer))
        });
        let Some((i, place, joined, longer)) = least(offers, |offer| offer.1.center().y) else { break };
        (callout, words, block) = (longer, joined, Bounds::around([block, place]));
        sequels.push(i);
    }
    Some((callout, words, sequels))
}
