//! Gathers blots of ink into words, and words into lines of text.

use super::slants;
use crate::geometry::{Bounds, BoxIndex, Point, Shape, Vector, connected_sets, least};
use crate::raster::{Blot, Mask};

/// Text heights between the letters of a word, and between the words of a line.
const LETTER_GAP: f64 = 0.55;
const WORD_GAP: f64 = 1.15;
/// Text heights. A smaller scrap is a point or a speck: it joins a word but makes none.
const SMALLEST_LETTER: f64 = 0.3;

pub fn bounds_of(group: &[Blot]) -> Bounds {
    Bounds::around(group.iter().map(|blot| blot.bounds))
}

/// Enough of a group's pixels to show its shape.
pub fn points_of(group: &[Blot], grid: &Mask) -> Vec<Point> {
    group.iter().flat_map(|blot| blot.pixels.iter().step_by(5)).map(|&pixel| grid.point(pixel)).collect()
}

/// Merges the groups of blots that are `together`, which is asked of them by number and bounds.
fn merged(
    groups: Vec<Vec<Blot>>,
    reach: f64,
    together: impl Fn([usize; 2], &Bounds, &Bounds) -> bool,
) -> Vec<Vec<Blot>> {
    let bounds: Vec<Bounds> = groups.iter().map(|group| bounds_of(group)).collect();
    let index = BoxIndex::new(bounds.iter().copied());
    let pairs = (0..bounds.len()).flat_map(|a| index.meeting(bounds[a].grown(reach)).map(move |b| (a, b)));
    let sets = connected_sets(bounds.len(), pairs.filter(|&(a, b)| a < b && together([a, b], &bounds[a], &bounds[b])));
    let mut groups: Vec<Option<Vec<Blot>>> = groups.into_iter().map(Some).collect();
    sets.into_iter().map(|set| set.into_iter().filter_map(|i| groups[i].take()).flatten().collect()).collect()
}

/// Merges the words of slanted lines of text.
fn slanted_lines(groups: Vec<Vec<Blot>>, grid: &Mask, text_height: f64) -> Vec<Vec<Blot>> {
    let points: Vec<Vec<Point>> = groups.iter().map(|group| points_of(group, grid)).collect();
    let ways: Vec<Option<Vector>> = points.iter().map(|points| slants::of_ink(points, text_height)).collect();
    merged(groups, WORD_GAP * text_height, |pair, _, _| {
        pair.iter().filter_map(|&i| ways[i]).any(|way| {
            let [a, b] = pair.map(|i| slants::bounds_along(&points[i], way));
            Bounds::around([a, b]).size().y < 1.6 * text_height && a.gap_along(&b, 0) < WORD_GAP * text_height
        })
    })
}

/// Whether two boxes follow each other in a line of text along one axis, with no rule between.
fn in_line(a: &Bounds, b: &Bounds, along: usize, lines: &Mask, text_height: f64) -> bool {
    let [low, high] = [a.size()[1 - along].min(b.size()[1 - along]), a.size()[1 - along].max(b.size()[1 - along])];
    let level = -a.gap_along(b, 1 - along) > 0.6 * low && high < 2.4 * low && high < 2.6 * text_height;
    let upright = |bounds: &Bounds| {
        bounds.size()[1 - along] > 1.7 * text_height && bounds.size()[1 - along] > 1.3 * bounds.size()[along]
    };
    let close = a.gap_along(b, along) < WORD_GAP * low.max(0.8 * text_height).min(2.0 * text_height);
    let ruled =
        || Shape::Bar(a.center(), b.center()).points(1.0).any(|p| !a.contains(p) && !b.contains(p) && lines.covers(p));
    level && close && !(upright(a) && upright(b)) && !ruled()
}

/// `lines` is the ink of the linework, which no word runs across.
pub fn gather(scraps: Vec<Blot>, lines: &Mask, text_height: f64) -> Vec<Vec<Blot>> {
    let (letters, points): (Vec<Blot>, Vec<Blot>) =
        scraps.into_iter().partition(|blot| blot.bounds.size().max() >= SMALLEST_LETTER * text_height);
    let reach = 2.0 * WORD_GAP * text_height;
    let mut groups = merged(letters.into_iter().map(|blot| vec![blot]).collect(), reach, |_, a, b| {
        a.gap(b) < LETTER_GAP * text_height
    });
    let bounds: Vec<Bounds> = groups.iter().map(|group| bounds_of(group)).collect();
    let index = BoxIndex::new(bounds.iter().copied());
    for point in points {
        // A point stands within the line's height, which a speck above or below it does not.
        let beside = |&i: &usize| {
            (0..2).any(|k| bounds[i].gap_along(&point.bounds, k) <= 0.0 && bounds[i].size()[k] < 2.6 * text_height)
        };
        let near = index.meeting(point.bounds.grown(LETTER_GAP * text_height)).filter(beside);
        if let Some(i) = least(near, |&i| bounds[i].gap(&point.bounds)) {
            groups[i].push(point);
        }
    }
    let groups = slanted_lines(groups, lines, text_height);
    // Across first: the short words of two lines, one over the other, would pass for a line running up.
    (0..2).fold(groups, |groups, along| merged(groups, reach, |_, a, b| in_line(a, b, along, lines, text_height)))
}
