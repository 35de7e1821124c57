//! Shares the ink that looks like letters among the lines of text that the network found.

use super::openings::is_a_marked_hole;
use super::slants::{self, bounds_along};
use super::word::{LARGEST_LETTER, SMALLEST_LETTER, TALLEST_FIGURE, Word};
use super::word_joins::{is_ruled_between, joined};
use crate::geometry::{Bounds, BoxIndex, Point, Shape, Vector, connected_sets, heading, least};
use crate::raster::{Blot, Ink};
use crate::segment::{Band, Look, Looks};

/// The probability from which ink is a letter's, and that from which it goes with such ink or lies in a band.
const LETTERED: [f64; 2] = [0.5, 0.2];
/// A text's heights from the middle of its line to the furthest of its marks, such as a raised tolerance.
const FURTHEST_MARK: f64 = 1.1;

/// How far a place is from a band's middle, in its heights.
fn apart(band: &Band, p: Point) -> f64 {
    band.middle.distance(p) / band.height
}

/// The band of each of a blot's pixels. A blot is parted only where it runs through several.
fn owners(blot: &Blot, near: &[usize], bands: &[Band], ink: &Ink, looks: &Looks) -> Option<Vec<usize>> {
    /// Heights within which ink is in a band.
    const WITHIN: f64 = 0.3;
    let sample = || blot.pixels.iter().step_by(3).map(|&pixel| ink.point(pixel));
    let reaches: Vec<(usize, f64)> =
        near.iter().map(|&i| (i, sample().map(|p| apart(&bands[i], p)).fold(f64::MAX, f64::min))).collect();
    let is_its_own = |&&(i, reach): &&(usize, f64)| {
        let (middle, line) = (blot.bounds.center(), &bands[i].middle);
        let foot = line.at(line.along(middle).clamp(0.0, line.length()));
        reach < WITHIN || reach < FURTHEST_MARK && !is_ruled_between(middle, foot, ink, looks)
    };
    let nearest = least(reaches.iter().filter(is_its_own), |own| own.1)?.0;
    let crossed = || reaches.iter().filter(|own| own.1 < WITHIN).map(|own| own.0);
    let owner = |&pixel: &u32| least(crossed(), |&i| apart(&bands[i], ink.point(pixel))).unwrap_or(nearest);
    Some(if crossed().count() > 1 { blot.pixels.iter().map(owner).collect() } else { vec![nearest; blot.pixels.len()] })
}

/// A lone nought looks like a hole to the network, but it is as tall as the other figures and narrower.
fn is_a_nought(blot: &Blot, ink: &Ink, height: f64) -> bool {
    let (size, middle) = (blot.bounds.size(), blot.bounds.center());
    let is_walled = |k: usize, side: f64| {
        Shape::Bar(middle, middle + Vector::ith(k, side * size[k] / 2.0)).points(1.0).any(|p| ink.is_inked(p))
    };
    (0.8..TALLEST_FIGURE).contains(&(size.max() / height))
        && size.min() < 0.85 * size.max()
        && !ink.is_inked(middle)
        && (0..2).all(|k| is_walled(k, 1.0) && is_walled(k, -1.0))
}

/// Whether a line through a blot can meet it twice, as it cannot the corner of a hidden line or the cross of two dashes.
fn is_intricate(blot: &Blot, ink: &Ink) -> bool {
    let Bounds { low, high } = blot.bounds;
    let middle = blot.bounds.center();
    let cuts = [[[low.x, middle.y], [high.x, middle.y]], [[middle.x, low.y], [middle.x, high.y]]];
    cuts.into_iter().any(|[from, to]| ink.runs(&Shape::Bar(from.into(), to.into())).len() > 1)
}

/// Holes, slots and centre marks look the same when turned half round, as most figures do not.
fn is_lopsided(blot: &Blot, ink: &Ink) -> bool {
    let middle = blot.bounds.center();
    let matched = blot.pixels.iter().filter(|&&pixel| ink.is_inked(middle + (middle - ink.point(pixel)))).count();
    5 * matched < 3 * blot.pixels.len()
}

/// Whether a blot is wider than a dash every way, though that be slanted or bent.
fn is_broad(blot: &Blot, ink: &Ink, height: f64) -> bool {
    /// Text heights.
    const NARROWEST: f64 = 0.4;
    let points: Vec<Point> = blot.pixels.iter().step_by(2).map(|&pixel| ink.point(pixel)).collect();
    (0..12).all(|step| bounds_along(&points, heading(f64::from(15 * step).to_radians())).size().y > NARROWEST * height)
}

/// The blots of a letter's size that stand alone and in no word, unless they look like the part's own lines.
fn overlooked(words: &[Word], ink: &Ink, looks: &Looks) -> Vec<Word> {
    /// The mean probability from which a blot is left to be traced.
    const DRAWN: f64 = 0.5;
    let (height, taken) = (looks.text_height, ink.mask(words.iter().flat_map(|word| &word.pixels).copied()));
    let may_be_a_letter = |blot: &&Blot| {
        let looks_drawn = || {
            let (is_tall, is_a_dash) = (blot.bounds.size().max() > TALLEST_FIGURE * height, !is_intricate(blot, ink));
            let is_plain = is_a_dash || blot.bounds.size().min() > TALLEST_FIGURE * height || !is_lopsided(blot, ink);
            let drawn = [
                (Look::Outline, is_plain),
                (Look::Hatch, is_plain),
                (Look::Thin, is_plain && is_tall),
                (Look::Hidden, is_a_dash),
                (Look::Center, is_a_dash),
            ];
            let odds = blot.pixels.iter().map(|&pixel| looks.at(ink.point(pixel)));
            let sum: f64 =
                odds.flat_map(|odds| drawn.into_iter().filter(|own| own.1).map(move |own| odds.of(own.0))).sum();
            sum > DRAWN * blot.pixels.len() as f64
        };
        let size = blot.bounds.size();
        // Values may be lettered smaller than the notes are, and with a finer pen than the lines.
        let is_a_figure = || is_intricate(blot, ink) && is_broad(blot, ink, size.max());
        let is_stout = || blot.pixels.len() as f64 > 1.3 * ink.pen * size.norm() && is_broad(blot, ink, height);
        (SMALLEST_LETTER..LARGEST_LETTER).contains(&(size.max() / height))
            && !blot.pixels.iter().any(|&pixel| taken.has(pixel))
            && (is_stout() || is_a_figure())
            && (is_a_nought(blot, ink, height) || !looks_drawn())
    };
    let word = |blot: &Blot| Word { pixels: blot.pixels.clone(), own: Vec::new(), way: None, likelihood: 0.0 };
    ink.blots.iter().filter(may_be_a_letter).map(word).collect()
}

/// Whether a blot has the shape of the sign for a counterbore or a countersink: two sides, and a floor between them.
fn is_a_cup(blot: &Blot, ink: &Ink) -> bool {
    let (Bounds { low, high }, middle) = (blot.bounds, blot.bounds.center());
    let across = ink.runs(&Shape::Bar(Point::new(low.x, middle.y), Point::new(high.x, middle.y)));
    let down = ink.runs(&Shape::Bar(Point::new(middle.x, low.y), Point::new(middle.x, high.y)));
    across.len() == 2 && matches!(down[..], [[from, _]] if from > 0.5 * blot.bounds.size().y)
}

/// Gives each word the whole of the small blots that stand within it, such as its points, the bar of a fraction, or
/// a letter that looked partly like a line.
fn completed(mut words: Vec<Word>, ink: &Ink, looks: &Looks) -> Vec<Word> {
    /// Text heights by which a blot may stand out of its word.
    const OVERHANG: f64 = 0.35;
    /// A word's heights: the size of a decimal point, and its distance, at the most.
    const POINT: (f64, f64) = (0.28, 0.55);
    /// The share of a sign's height that lies within its line, and of the line's that it reaches, at the least.
    const SIGN: (f64, f64) = (0.75, 0.5);
    let (height, mut whole) = (looks.text_height, Vec::new());
    let bounds: Vec<Bounds> = words.iter().map(|word| Bounds::of(word.points(ink))).collect();
    let (index, taken) =
        (BoxIndex::new(bounds.iter().copied()), ink.mask(words.iter().flat_map(|word| &word.pixels).copied()));
    for blot in ink.blots.iter().filter(|blot| blot.bounds.size().max() < LARGEST_LETTER * height) {
        let holds =
            |word: &Bounds| word.grown(OVERHANG * height).encloses(&blot.bounds) && word.gap(&blot.bounds) == 0.0;
        // A leading point stands within its line's height, which a speck above or below it does not.
        let starts = |word: &Bounds| {
            let (along, tall) = (word.size().imax(), word.size().min());
            blot.bounds.size().max() < POINT.0 * tall
                && word.gap_along(&blot.bounds, along) < POINT.1 * tall
                && word.gap_along(&blot.bounds, 1 - along) < 0.0
                && (blot.bounds.center() - word.center()).dot(&slants::SQUARE[along]) < 0.0
        };
        // The signs for a hole's mouth are so plain that they look like lines, but they stand in a level line of text.
        let is_a_sign_of = |word: &Bounds| {
            let size = blot.bounds.size();
            word.size().x > word.size().y
                && -word.gap_along(&blot.bounds, 1) > SIGN.0 * size.y
                && size.y > SIGN.1 * word.size().y.min(height)
                && word.gap(&blot.bounds) < size.y
                && blot.bounds.low.x < word.low.x
                && is_a_cup(blot, ink)
        };
        let is_its_word = |&i: &usize| holds(&bounds[i]) || starts(&bounds[i]) || is_a_sign_of(&bounds[i]);
        if let Some(i) = index.meeting(blot.bounds.grown(height)).filter(is_its_word).min() {
            words[i].pixels.extend(blot.pixels.iter().filter(|&&pixel| !taken.has(pixel)));
            whole.extend(&blot.pixels);
        }
    }
    let whole = ink.mask(whole);
    for word in &mut words {
        word.own =
            word.pixels.iter().copied().filter(|&own| whole.has(own) || !looks.may_be_a_line(ink.point(own))).collect();
    }
    words
}

/// A hole passes for an O at the start of its label, but is far taller than the rest of that.
fn take_out_holes(words: &mut [Word], ink: &Ink, text_height: f64) {
    /// A capital is up to so many times as tall as small letters are.
    const TALLER: f64 = 1.5;
    for ring in ink.blots.iter().filter(|own| own.bounds.size().y > TALLEST_FIGURE * text_height && ink.is_a_ring(own))
    {
        let Some(word) = words.iter_mut().find(|word| word.pixels.contains(&ring.pixels[0])) else { continue };
        let rest: Vec<u32> = word.pixels.iter().copied().filter(|&own| !ring.bounds.contains(ink.point(own))).collect();
        let tall = Bounds::of(rest.iter().map(|&own| ink.point(own))).size().y;
        if !rest.is_empty() && ring.bounds.size().y > TALLER * tall {
            word.pixels = rest;
        }
    }
}

/// Slanted lines of letters that touch nothing. The network knows those least, and their spacing alone gives them away.
fn slanted_rows(ink: &Ink, height: f64) -> Vec<Word> {
    /// Text heights between two letters' boxes, with a space; the fewest letters; and the thickest row.
    const GAP: f64 = 0.6;
    const FEWEST: usize = 4;
    const THICKEST: f64 = 1.5;
    let is_a_letter = |blot: &&Blot| (0.7..1.5).contains(&(blot.bounds.size().max() / height));
    let letters: Vec<&Blot> = ink.blots.iter().filter(is_a_letter).collect();
    let (index, letters) = (&BoxIndex::new(letters.iter().map(|blot| blot.bounds)), &letters);
    let near = |i: usize| index.meeting(letters[i].bounds.grown(GAP * height)).map(move |j| (i, j));
    let row = |set: Vec<usize>| {
        let pixels = set.iter().flat_map(|&i| &letters[i].pixels).copied().collect();
        let word = Word { pixels, own: Vec::new(), way: None, likelihood: 1.0 };
        let points = word.points(ink);
        let way = slants::of_ink(&points, height)?;
        (0.7..THICKEST)
            .contains(&(bounds_along(&points, way).size().y / height))
            .then_some(Word { way: Some(way), ..word })
    };
    let sets = connected_sets(letters.len(), (0..letters.len()).flat_map(near));
    sets.into_iter()
        .filter(|set| set.iter().filter(|&&i| is_broad(letters[i], ink, height)).count() >= FEWEST)
        .filter_map(row)
        .collect()
}

pub fn gather(ink: &Ink, looks: &Looks) -> Vec<Word> {
    let (bands, mut banded, rows) = (&looks.bands, ink.mask([]), slanted_rows(ink, looks.text_height));
    let in_rows = ink.mask(rows.iter().flat_map(|row| &row.pixels).copied());
    bands.iter().for_each(|band| banded.paint(&band.middle, 0.5 * band.height));
    let likelihood = |pixel: u32| looks.at(ink.point(pixel)).of(Look::Letter);
    let is_a_letter = |blot: &Blot| {
        4 * blot.pixels.iter().filter(|&&own| banded.has(own) || likelihood(own) > LETTERED[0]).count()
            > blot.pixels.len()
    };
    let index = BoxIndex::new(bands.iter().map(|band| band.middle.bounds().grown(FURTHEST_MARK * band.height)));
    let empty =
        |band: &Band| Word { pixels: Vec::new(), own: Vec::new(), way: Some(band.way), likelihood: band.likelihood };
    let mut words: Vec<Word> = bands.iter().map(empty).collect();
    for blot in
        ink.blots_where(|pixel| likelihood(pixel) > LETTERED[1] && !in_rows.has(pixel)).into_iter().filter(is_a_letter)
    {
        crate::allowance::check();
        let mut near: Vec<usize> = index.meeting(blot.bounds).collect();
        near.sort_unstable();
        match owners(&blot, &near, bands, ink, looks) {
            Some(owners) => owners.into_iter().zip(blot.pixels).for_each(|(i, pixel)| words[i].pixels.push(pixel)),
            None if blot.bounds.size().max() > SMALLEST_LETTER * looks.text_height => {
                words.push(Word { pixels: blot.pixels, own: Vec::new(), way: None, likelihood: 0.0 })
            }
            None => {}
        }
    }
    words.retain(|word| !word.pixels.is_empty());
    words.extend(rows);
    words.extend(overlooked(&words, ink, looks));
    let mut words = joined(words, ink, looks);
    take_out_holes(&mut words, ink, looks.text_height);
    words.retain(|word| {
        let bounds = Bounds::of(word.points(ink));
        bounds.size().max() > (2.0 * bounds.size().min()).min(LARGEST_LETTER * looks.text_height)
            || !is_a_marked_hole(&bounds, ink)
    });
    completed(words, ink, looks)
}
