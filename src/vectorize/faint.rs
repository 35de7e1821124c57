//! Darkens the lines that are too faint to count as ink, and wipes the specks that are no lines.

use super::folds;
use crate::geometry::BoxIndex;
use crate::raster::{INKED, Ink};
use crate::segment::{Look, Looks};

/// The darkness that a faint line's middle is brought to. More would make it measure wider than its fellows.
const RESTORED: u8 = INKED + 35;
/// The darkness under which nothing is left of a line.
const GONE: u8 = 36;
/// The probability from which faint ink is a line or a letter, and that under which a blot is dirt.
const DRAWN: f64 = 0.7;
const DIRT: f64 = 0.25;
/// Text heights. A larger blot is traced, whatever it looks like.
const LARGEST_SPECK: f64 = 0.6;

pub fn restore(ink: &mut Ink, looks: &Looks) {
    let drawn = |pixel: u32| {
        let odds = looks.at(ink.point(pixel));
        odds.of_a_line() + odds.of(Look::Letter)
    };
    let (values, row, reach) = (ink.dark.as_raw(), ink.dark.width() as usize, ink.pen.ceil() as usize);
    let darkened = |pixel: u32| {
        let (at, mut peak) = (pixel as usize, 0);
        for line in (at.checked_sub(reach * row + reach)?..).step_by(row).take(2 * reach + 1) {
            peak = values.get(line..=line + 2 * reach)?.iter().fold(peak, |most, &own| own.max(most));
            (peak < RESTORED).then_some(())?;
        }
        // A fold is as faint, but broad.
        let is_paper = |place: Option<usize>| place.and_then(|own| values.get(own)).is_none_or(|&own| own < peak / 3);
        let steps = [1, row, row + 1, row - 1].map(|step| step * (reach + 1));
        let is_narrow = steps.iter().any(|&step| is_paper(at.checked_sub(step)) && is_paper(Some(at + step)));
        (is_narrow && drawn(pixel) > DRAWN)
            .then(|| (pixel, (u32::from(values[at]) * u32::from(RESTORED) / u32::from(peak.max(INKED / 2))) as u8))
    };
    let mut changes: Vec<(u32, u8)> = ink.reaching(GONE).filter_map(darkened).collect();
    if changes.len() as f64 > ink.pen * looks.text_height {
        let folds = folds::find(ink);
        changes.retain(|own| !folds.iter().any(|fold| fold.covers(ink.point(own.0))));
    }
    let specks = ink.blots.iter().filter(|blot| blot.bounds.size().max() < LARGEST_SPECK * looks.text_height);
    // A decimal point is only a speck too.
    let words = BoxIndex::new(looks.bands.iter().map(|band| band.middle.bounds().grown(1.2 * band.height)));
    let dirt = specks
        .filter(|blot| words.meeting(blot.bounds).next().is_none())
        .filter(|blot| blot.pixels.iter().all(|&pixel| drawn(pixel) < DIRT));
    changes.extend(dirt.flat_map(|blot| &blot.pixels).map(|&pixel| (pixel, 0)));
    ink.retouch(changes);
}
