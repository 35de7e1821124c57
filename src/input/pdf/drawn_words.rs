//! Gathers lettering that is drawn, as filled outlines or with a stroke font, for our reader.
//! Its letters are small, stand side by side, and follow each other in the file.

use super::plot::{Fill, Stroke, bounds_of};
use super::strokes;
use crate::geometry::{Bounds, BoxIndex, Point, Shape, Vector, connected_sets, fit, least, median, polyline, unit};
use crate::input::drawing::{Dashes, DrawnWord, Line};

/// Millimetres: ISO 3098's lettering for the titles of large sheets, with its descenders.
const LARGEST_LETTER: f64 = 11.0;
/// Letters' sizes: a space between words.
const WIDEST_GAP: f64 = 1.3;

/// Runs of boxes that follow each other as a line's letters do. `None` stands for what is no letter.
fn runs(letters: &[Option<Bounds>]) -> Vec<std::ops::Range<usize>> {
    /// A letter may be drawn in this many pieces, in any order.
    const LOOK_BACK: usize = 6;
    let mut found: Vec<std::ops::Range<usize>> = Vec::new();
    for (i, own) in letters.iter().enumerate().filter_map(|(i, own)| Some((i, (*own)?))) {
        let goes_on = |run: &&mut std::ops::Range<usize>| {
            let last = || letters[run.start.max(i.saturating_sub(LOOK_BACK))..i].iter().flatten();
            let size = last().chain([&own]).map(|letter| letter.size().max()).fold(0.0, f64::max);
            run.end == i && last().any(|letter| letter.gap(&own) < WIDEST_GAP * size)
        };
        match found.last_mut().filter(goes_on) {
            Some(run) => run.end += 1,
            None => found.push(i..i + 1),
        }
    }
    found
}

/// The direction from a word's first letters to its last, if it is long enough to tell.
fn direction(letters: &[Option<Bounds>]) -> Option<Vector> {
    let size = median(letters.iter().flatten().map(|letter| letter.size().max()))?;
    let mut tall = letters.iter().flatten().filter(|letter| letter.size().max() > 0.7 * size);
    let step = tall.clone().next_back()?.center() - tall.next()?.center();
    (step.norm() > 0.4 * size).then(|| unit(step))
}

fn small(bounds: Bounds) -> Option<Bounds> {
    Some(bounds).filter(|own| own.size().max() < LARGEST_LETTER)
}

/// Takes the words out of the fills. Plain bars in a row are dashes, and a lone round is a dot.
pub fn take_filled(fills: &mut Vec<Fill>, grain: f64) -> Vec<DrawnWord> {
    let rings: Vec<(usize, &Vec<Point>)> =
        fills.iter().enumerate().flat_map(|(i, fill)| fill.rings.iter().map(move |ring| (i, ring))).collect();
    let letters: Vec<Option<Bounds>> = rings.iter().map(|own| small(bounds_of(own.1))).collect();
    let (mut words, mut is_taken) = (Vec::new(), vec![false; rings.len()]);
    for run in runs(&letters) {
        let is_plain = |ring: &Vec<Point>| ring.len() == 5 || polyline::whole(ring, grain).is_some();
        if !rings[run.clone()].iter().all(|own| is_plain(own.1)) {
            let by_fill = rings[run.clone()].chunk_by(|a, b| a.0 == b.0);
            let areas = by_fill.map(|same| same.iter().map(|own| own.1.clone()).collect()).collect();
            words.push(DrawnWord { areas, way: direction(&letters[run.clone()]), ..DrawnWord::default() });
            is_taken[run].fill(true);
        }
    }
    let mut is_taken = is_taken.into_iter();
    fills.iter_mut().for_each(|fill| fill.rings.retain(|_| is_taken.next() == Some(false)));
    fills.retain(|fill| !fill.rings.is_empty());
    words
}

/// Whether strokes that hang together could only be a letter: they bend, and have a loose end.
/// A part's small features are closed loops, straight lines and single arcs.
fn is_letter(strokes: &[&Stroke], grain: f64) -> bool {
    let ends: Vec<Point> = strokes.iter().flat_map(|stroke| stroke.ends()).collect();
    let is_open = ends.iter().any(|end| ends.iter().filter(|other| (*other - end).norm() < 2.0 * grain).count() == 1);
    let points: Vec<Point> = strokes.iter().flat_map(|stroke| stroke.points.iter().copied()).collect();
    let far = least(&points, |p| -(*p - points[0]).norm()).map(|&far| Shape::Bar(points[0], far));
    let is_simple = far.into_iter().chain(fit::arc(&points)).any(|shape| fit::misfit(&shape, &points) < 2.0 * grain);
    is_open && !is_simple
}

/// Whether some strokes stand next to a letter of their own size and pen, in the file and on the paper.
pub fn is_beside_a_letter(all: &[Stroke], own: std::ops::Range<usize>, grain: f64) -> bool {
    /// Strokes that are looked at on either side, since an l or a bar is no letter by itself.
    const NEIGHBOURS: usize = 3;
    /// The ratio within which the sizes of one word's letters lie.
    const ALIKE: f64 = 2.0;
    let (bounds, pen) = (Bounds::around(all[own.clone()].iter().map(Stroke::bounds)), all[own.start].pen);
    let size = bounds.size().max();
    let is_one = |other: &Stroke| {
        other.pen == pen
            && (size / ALIKE..size * ALIKE).contains(&other.bounds().size().max())
            && other.bounds().gap(&bounds) < WIDEST_GAP * size
            && is_letter(&[other], grain)
    };
    let (before, after) = (all[..own.start].iter().rev(), all[own.end..].iter());
    size < LARGEST_LETTER && before.take(NEIGHBOURS).chain(after.take(NEIGHBOURS)).any(is_one)
}

/// Takes the words out of the strokes. Each keeps its lines, which are linework after all if it cannot be read.
pub fn take_stroked(all: &mut Vec<Stroke>, arrowheads: &[[Point; 3]], grain: f64) -> Vec<DrawnWord> {
    let heads = BoxIndex::new(arrowheads.iter().map(|&corners| Bounds::of(corners)));
    let ends = BoxIndex::new(all.iter().flat_map(Stroke::ends).map(|end| Bounds::of([end])));
    let meeting =
        |i: usize| all[i].ends().into_iter().flat_map(|end| ends.near(end, grain)).map(move |end| (i, end / 2));
    let links = (0..all.len()).flat_map(meeting).filter(|&(a, b)| all[a].pen == all[b].pen);
    let (mut letters, mut is_lettered) = (vec![None; all.len()], vec![false; all.len()]);
    for set in connected_sets(all.len(), links) {
        let members: Vec<&Stroke> = set.iter().map(|&i| &all[i]).collect();
        let is_shaft = |stroke: &Stroke| stroke.ends().iter().any(|&end| heads.near(end, grain).next().is_some());
        let is_solid = members.iter().all(|stroke| stroke.dashes == Dashes::Solid && !is_shaft(stroke));
        if let Some(bounds) = small(Bounds::around(members.iter().map(|stroke| stroke.bounds()))).filter(|_| is_solid) {
            let is_letter = is_letter(&members, grain);
            set.iter().for_each(|&i| (letters[i], is_lettered[i]) = (Some(bounds), is_letter));
        }
    }
    let (mut words, mut is_taken) = (Vec::new(), vec![false; all.len()]);
    let of_one_pen = |run: std::ops::Range<usize>| {
        let numbers: Vec<usize> = run.collect();
        numbers
            .chunk_by(|&a, &b| all[a].pen == all[b].pen)
            .map(|same| same[0]..same[0] + same.len())
            .collect::<Vec<_>>()
    };
    for run in runs(&letters).into_iter().flat_map(of_one_pen).filter(|run| is_lettered[run.clone()].contains(&true)) {
        let line = |stroke: &Stroke| -> Vec<Line> {
            let plotted = |shape: Shape| Line::plotted(shape, Dashes::Solid, stroke.pen);
            strokes::shapes(stroke, grain).into_iter().map(plotted).collect()
        };
        let lines = all[run.clone()].iter().flat_map(line).collect();
        words.push(DrawnWord { lines, way: direction(&letters[run.clone()]), ..DrawnWord::default() });
        is_taken[run].fill(true);
    }
    let mut is_taken = is_taken.into_iter();
    all.retain(|_| is_taken.next() == Some(false));
    words.retain(|word| !word.lines.is_empty());
    words
}
