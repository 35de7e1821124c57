//! Joins the pieces of each line of text, and keeps the lines apart.

use super::slants::{self, bounds_along};
use super::word::{SMALLEST_LETTER, TALLEST_FIGURE, Word};
use crate::geometry::{Bounds, BoxIndex, Point, Shape, Vector, across, least, quantile};
use crate::raster::Ink;
use crate::segment::{Look, Looks};

/// A text's heights between two pieces of one line of it.
const WORD_GAP: f64 = 0.75;

/// A piece's bounds along a way and across it, less the scraps of rules and neighbours that it has picked up.
fn core(points: &[Point], way: Vector) -> Bounds {
    /// The share of the ink that is left off above and below.
    const STRAY: f64 = 0.04;
    let mut own = bounds_along(points, way);
    let level = |share: f64| quantile(points.iter().map(|p| way.perp(&p.coords)), share).unwrap_or(0.0);
    (own.low.y, own.high.y) = (level(STRAY), level(1.0 - STRAY));
    own
}

/// Whether a piece lies too far above or below a row of letters to be part of it. Both are measured along the row.
fn is_off_the_row(row: Bounds, piece: Bounds) -> bool {
    /// Lengths in their own heights: a word, a row that shows its direction, and one too long to be a stacked deviation.
    const LENGTHS: [f64; 3] = [1.8, 2.5, 5.5];
    /// The row's heights to the furthest of its raised or lowered marks.
    const FURTHEST_MARK: f64 = 0.8;
    /// The share of the lower one's height that two words of one line have in common.
    const ABREAST: f64 = 0.25;
    let (is_longer, gap) = (|own: Bounds, k: usize| own.size().x > LENGTHS[k] * own.size().y, row.gap_along(&piece, 1));
    is_longer(row, 1) && gap > FURTHEST_MARK * row.size().y
        || is_longer(row, 2) && is_longer(piece, 0) && -gap < ABREAST * row.size().y.min(piece.size().y)
}

/// Whether a table's rule runs between two places. A worn one is only dots, so it is looked for abreast of them too.
pub fn is_ruled_between(from: Point, to: Point, ink: &Ink, looks: &Looks) -> bool {
    /// Text heights to each side.
    const ASIDE: [f64; 3] = [0.0, -0.3, 0.3];
    let is_a_rule = |p: Point| ink.is_inked(p) && looks.at(p).of(Look::Form) > looks.at(p).of(Look::Letter).max(0.5);
    let Some(way) = (to - from).try_normalize(1.0) else { return false };
    let steps = ASIDE.map(|own| across(way) * own * looks.text_height);
    steps.iter().any(|step| Shape::Bar(from + step, to + step).points(1.0).any(is_a_rule))
}

/// The sets that some links make, taken in order. A link is passed over if it would put two that clash into one set.
fn linked(count: usize, links: Vec<(usize, usize)>, clashes: impl Fn(usize, usize) -> bool) -> Vec<Vec<usize>> {
    let (mut sets, mut set_of): (Vec<Vec<usize>>, Vec<usize>) = (0..count).map(|i| (vec![i], i)).unzip();
    for (i, j) in links {
        crate::allowance::check();
        let (kept, gone) = (set_of[i].min(set_of[j]), set_of[i].max(set_of[j]));
        if kept != gone && !sets[kept].iter().any(|&a| sets[gone].iter().any(|&b| clashes(a, b) || clashes(b, a))) {
            let moved = std::mem::take(&mut sets[gone]);
            moved.iter().for_each(|&own| set_of[own] = kept);
            sets[kept].extend(moved);
        }
    }
    sets.retain(|set| !set.is_empty());
    sets.iter_mut().for_each(|set| set.sort_unstable());
    sets
}

/// Joins the words that follow each other in one line with no rule between. A band may break at a comma or a space.
pub fn joined(words: Vec<Word>, ink: &Ink, looks: &Looks) -> Vec<Word> {
    let points: Vec<Vec<Point>> = words.iter().map(|word| word.points(ink)).collect();
    let bounds: Vec<Bounds> = points.iter().map(|own| Bounds::of(own.iter().copied())).collect();
    let index = BoxIndex::new(bounds.iter().copied());
    let follows = |&(i, j): &(usize, usize)| {
        let way = words[i].way.or(words[j].way).unwrap_or(Vector::x());
        let [a, b] = [i, j].map(|own| bounds_along(&points[own], way));
        let (low, high) = (a.size().y.min(b.size().y), a.size().y.max(b.size().y));
        let is_short = b.size().x < 1.2 * a.size().y;
        let (gap, abreast) = (a.gap_along(&b, 0), -a.gap_along(&b, 1));
        let is_in_line = abreast > 0.6 * low
            && (high < 2.0 * low || is_short && b.size().y == low)
            && gap < WORD_GAP * high.min(1.5 * low);
        // A stacked fraction or tolerance stands higher and lower than its value.
        let is_a_mark =
            b.size().x < 1.6 * high && abreast > 0.1 * low && (0.0..0.65 * low).contains(&gap) && high < 3.0 * low;
        words[j].way.is_none_or(|other| other.perp(&way).abs() < 0.3 || is_short)
            && (is_in_line || is_a_mark)
            && !is_ruled_between(bounds[i].center(), bounds[j].center(), ink, looks)
    };
    // The network is least sure of slanted lines, so their ink has a say too.
    let leanings: Vec<Option<Vector>> = points.iter().map(|own| slants::of_ink(own, looks.text_height)).collect();
    let slants_on = |&(i, j): &(usize, usize)| {
        leanings[i].or(leanings[j]).is_some_and(|way| {
            let [a, b] = [i, j].map(|own| bounds_along(&points[own], way));
            Bounds::around([a, b]).size().y < 1.35 * a.size().y && a.gap_along(&b, 0) < WORD_GAP * a.size().y
        })
    };
    // It cannot tell which way a lone figure lies, but a figure is taller than it is wide.
    let are_abreast = |&(i, j): &(usize, usize)| {
        let is_a_figure = |own: &Bounds, along: usize| {
            let tall = own.size()[1 - along];
            (SMALLEST_LETTER..TALLEST_FIGURE).contains(&(tall / looks.text_height)) && own.size()[along] < 0.9 * tall
        };
        (0..2).any(|along| {
            let (a, b, tall) = (&bounds[i], &bounds[j], bounds[i].size()[1 - along]);
            is_a_figure(a, along)
                && is_a_figure(b, along)
                && -a.gap_along(b, 1 - along) > 0.85 * tall
                && a.gap_along(b, along) < 0.45 * tall
        })
    };
    let pairs =
        (0..words.len()).flat_map(|i| index.meeting(bounds[i].grown(bounds[i].size().min())).map(move |j| (i, j)));
    let is_led = |&(i, j): &(usize, usize)| (words[i].pixels.len(), i) > (words[j].pixels.len(), j);
    let whole = |set: Vec<usize>| {
        let lead = least(set.iter().map(|&i| &words[i]), |word| -(word.pixels.len() as f64))?;
        Some(Word {
            pixels: set.iter().flat_map(|&i| &words[i].pixels).copied().collect(),
            own: Vec::new(),
            way: lead.way,
            likelihood: set.iter().map(|&i| words[i].likelihood).fold(0.0, f64::max),
        })
    };
    let mut links: Vec<(usize, usize)> =
        pairs.filter(is_led).filter(|pair| follows(pair) || slants_on(pair) || are_abreast(pair)).collect();
    let apart = |&(i, j): &(usize, usize)| (bounds[i].center() - bounds[j].center()).abs().min();
    links.sort_by(|a, b| apart(a).total_cmp(&apart(b)).then(a.cmp(b)));
    let is_off_the_row = |i: usize, j: usize| {
        words[i].way.is_some_and(|way| is_off_the_row(core(&points[i], way), core(&points[j], way)))
    };
    linked(words.len(), links, is_off_the_row).into_iter().filter_map(whole).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_scrap_between_two_lines_of_text_does_not_make_them_one() {
        let text =
            |x: f64, y: f64, size: [f64; 2]| Bounds::of([Point::new(x, y), Point::new(x + size[0], y + size[1])]);
        let pieces = [
            text(0., 0., [80., 10.]),
            text(82., 6., [4., 10.]),
            text(20., 14., [60., 10.]),
            // A value with its two deviations.
            text(0., 50., [30., 10.]),
            text(32., 46., [20., 7.]),
            text(32., 56., [20., 7.]),
        ];
        let sets = linked(6, vec![(0, 1), (2, 1), (3, 4), (3, 5)], |i, j| is_off_the_row(pieces[i], pieces[j]));
        assert_eq!(sets, [vec![0, 1], vec![2], vec![3, 4, 5]]);
    }
}
