//! Sets a page's glyphs, and the signs that are stroked among them, into lines of text.

use super::plot::{Glyph, Stroke};
use super::signs;
use crate::geometry::{Bounds, BoxIndex, Point, Vector, across, connected_sets, least};
use crate::input::drawing::{DrawnWord, Label};
use crate::input::spelling::spelled;
use rustc_hash::FxHashMap;

/// The height of a capital, as a share of its font's size.
const CAPITAL: f64 = 0.72;
/// Font sizes of clear baseline that are a space between words.
const SPACE: f64 = 0.17;
/// Font sizes of clear baseline within one line: between any two glyphs, across a typed space, and beside a sign.
const WIDEST_GAP: [f64; 3] = [0.42, 0.95, 1.3];
/// Font sizes by which the baselines of one line's glyphs may differ.
const SAME_BASELINE: f64 = 0.2;

/// A glyph or a stroked sign, as a member of a line.
struct Character {
    glyph: Glyph,
    follows_a_space: bool,
    is_sign: bool,
}

/// Paths with x along a glyph's baseline and y up from it, in the heights of its font's capitals.
fn beside<'a>(glyph: &Glyph, paths: impl Iterator<Item = &'a Vec<Point>>) -> Vec<Vec<Point>> {
    let local = |p: &Point| Point::new(glyph.way.dot(&(p - glyph.origin)), glyph.way.perp(&(p - glyph.origin)));
    paths.map(|path| path.iter().map(|p| local(p) / (CAPITAL * glyph.em)).collect()).collect()
}

/// The inked glyphs. In a font that sets no figures and few letters, a glyph with a sign's shape is that sign.
fn characters(glyphs: &[&Glyph]) -> Vec<Character> {
    /// A font of which a sheet uses more glyphs than this is a text font.
    const MOST_SIGNS: usize = 20;
    let mut fonts: FxHashMap<u128, std::collections::BTreeSet<&str>> = FxHashMap::default();
    glyphs.iter().for_each(|glyph| fonts.entry(glyph.font).or_default().extend([glyph.text.as_str()]));
    let is_figure = |text: &&str| text.starts_with(|own: char| own.is_ascii_digit());
    fonts.retain(|_, used| used.len() <= MOST_SIGNS && used.iter().filter(|own| is_figure(own)).count() < 2);
    let (mut found, mut follows_a_space) = (Vec::<Character>::new(), false);
    for &glyph in glyphs {
        let mut text = spelled(&glyph.text);
        if glyph.rings.is_empty() && text.trim().is_empty() || glyph.text == " " {
            follows_a_space = true;
            continue;
        }
        let may_be_sign = text.is_empty() || fonts.contains_key(&glyph.font) && text.is_ascii();
        let sign = may_be_sign.then(|| signs::sign(&beside(glyph, glyph.rings.iter()))).flatten();
        let sign = sign.filter(|&sign| !matches!((sign, text.as_str()), ('⌵', "v" | "V") | ('⌴', "u" | "U")));
        text = sign.map_or(text, String::from);
        // Bold type is faked by printing twice.
        let is_repeat =
            |last: &Character| last.glyph.text == text && (last.glyph.origin - glyph.origin).norm() < 0.1 * glyph.em;
        if !found.last().is_some_and(is_repeat) {
            found.push(Character { glyph: Glyph { text, ..glyph.clone() }, follows_a_space, is_sign: sign.is_some() });
        }
        follows_a_space = false;
    }
    found
}

/// The sign that some strokes are, if they stand in a glyph's line.
fn stroked_sign(strokes: &[Stroke], glyph: &Glyph) -> Option<Character> {
    /// Capitals' heights.
    const HEIGHTS: std::ops::Range<f64> = 0.45..2.1;
    let paths = beside(glyph, strokes.iter().map(|stroke| &stroke.points));
    let (own, capital) = (Bounds::of(paths.iter().flatten().copied()), CAPITAL * glyph.em);
    let gap = (own.low.x * capital - glyph.advance).max(-own.high.x * capital) / glyph.em;
    let is_in_line = (own.center().y - 0.5).abs() < 0.45 && (-0.2..WIDEST_GAP[2]).contains(&gap);
    let sign = (is_in_line && HEIGHTS.contains(&own.size().y)).then(|| signs::sign(&paths))??;
    let glyph = Glyph {
        text: sign.into(),
        rings: strokes.iter().map(|stroke| stroke.points.clone()).collect(),
        origin: glyph.origin + glyph.way * own.low.x * capital,
        advance: own.size().x * capital,
        ..*glyph
    };
    (sign != '°').then_some(Character { glyph, follows_a_space: false, is_sign: true })
}

/// Takes out the strokes of signs, which follow each other in the file.
fn take_signs(strokes: &mut Vec<Stroke>, characters: &mut Vec<Character>) {
    /// A circle in four Béziers and its stroke.
    const MOST_STROKES: usize = 6;
    /// Millimetres.
    const LARGEST: f64 = 14.0;
    // A second sign may stand only by the first, as in a counterbore's callout.
    for _ in 0..2 {
        let index =
            BoxIndex::new(characters.iter().map(|own| Bounds::of([own.glyph.origin]).grown(2.5 * own.glyph.em)));
        let (mut next, mut kept, mut signs) = (0, Vec::new(), Vec::new());
        while next < strokes.len() {
            let small = strokes[next..].iter().take(MOST_STROKES).scan(None::<Bounds>, |all, stroke| {
                let joins = all.is_none_or(|all| all.gap(&stroke.bounds()) < 0.3 * all.size().max());
                *all = Some(Bounds::around(all.iter().copied().chain([stroke.bounds()])));
                all.filter(|all| joins && all.size().max() < LARGEST && stroke.pen == strokes[next].pen)
            });
            let sign = small.collect::<Vec<_>>().into_iter().enumerate().rev().find_map(|(last, bounds)| {
                let mut near: Vec<&Glyph> = index.near(bounds.center(), 0.0).map(|i| &characters[i].glyph).collect();
                near.sort_by(|a, b| bounds.distance(a.origin).total_cmp(&bounds.distance(b.origin)));
                Some((last + 1, near.into_iter().find_map(|glyph| stroked_sign(&strokes[next..=next + last], glyph))?))
            });
            kept.extend(sign.is_none().then(|| strokes[next].clone()));
            next += sign.as_ref().map_or(1, |sign| sign.0);
            signs.extend(sign.map(|sign| sign.1));
        }
        *strokes = kept;
        characters.extend(signs);
    }
}

/// The clear baseline from one character to another that goes on its line, in font sizes.
fn gap(own: &Character, next: &Character, is_next_in_file: bool) -> Option<f64> {
    /// The ratio within which two sizes of type are one. Deviations are set smaller.
    const SAME_SIZE: f64 = 1.2;
    let (a, b, has_sign) = (&own.glyph, &next.glyph, own.is_sign || next.is_sign);
    let (step, em) = (b.origin - a.origin, a.em.max(b.em));
    let (gap, lenience) = ((a.way.dot(&step) - a.advance) / em, if has_sign { 2.0 } else { 1.0 });
    let widest = WIDEST_GAP[if has_sign { 2 } else { usize::from(is_next_in_file && next.follows_a_space) }];
    let is_in_line = a.way.dot(&b.way) > 0.995 && a.way.perp(&step).abs() < lenience * SAME_BASELINE * em;
    let is_alike = em < lenience * SAME_SIZE * a.em.min(b.em)
        || is_next_in_file
            && gap < SPACE
            && !b.text.starts_with(['+', '-'])
            && !b.text.starts_with(|own: char| own.is_ascii_digit());
    (is_in_line && is_alike && a.way.dot(&step) > 0.02 * em && gap < widest).then_some(gap)
}

fn lines(characters: &[Character]) -> Vec<Vec<&Character>> {
    let index = BoxIndex::new(characters.iter().map(|own| Bounds::of([own.glyph.origin])));
    let next = |(i, own): (usize, &Character)| {
        let near = index.near(own.glyph.origin, own.glyph.advance + 2.0 * WIDEST_GAP[2] * own.glyph.em);
        let offers = near.filter_map(|j| Some((j, gap(own, &characters[j], j == i + 1)?)));
        least(offers, |offer| offer.1).map(|offer| (i, offer.0))
    };
    let line = |set: Vec<usize>| {
        let (way, mut line): (Vector, Vec<&Character>) =
            (characters[set[0]].glyph.way, set.iter().map(|&i| &characters[i]).collect());
        line.sort_by(|a, b| way.dot(&a.glyph.origin.coords).total_cmp(&way.dot(&b.glyph.origin.coords)));
        line
    };
    connected_sets(characters.len(), characters.iter().enumerate().filter_map(next)).into_iter().map(line).collect()
}

fn label(line: &[&Character]) -> Label {
    // A tolerance frame starts with a sign from a font of its own, which leaves it unnamed or calls it a small letter.
    let lead = &line[0].glyph;
    let is_foreign = line.get(1).is_some_and(|next| next.is_sign || next.glyph.font != lead.font)
        && lead.text.chars().all(|own| own.is_ascii_lowercase());
    let sign = is_foreign.then(|| signs::characteristic(&beside(lead, lead.rings.iter()))).flatten();
    let mut text = sign.map_or(lead.text.clone(), String::from);
    for pair in line.windows(2) {
        let (a, b) = (&pair[0].glyph, &pair[1].glyph);
        let gap = (a.way.dot(&(b.origin - a.origin)) - a.advance) / a.em;
        let is_spaced = !pair[0].is_sign && (gap > SPACE || pair[1].follows_a_space && gap > 0.3 * SPACE);
        // A letter that the font does not name must not close up its word.
        let lost = (b.text.is_empty() && !is_spaced && a.text.ends_with(char::is_alphabetic))
            .then_some(char::REPLACEMENT_CHARACTER);
        text.extend(is_spaced.then_some(' ').into_iter().chain(lost).chain(b.text.chars()));
    }
    let first = &line.iter().find(|own| !own.is_sign).unwrap_or(&line[0]).glyph;
    let plain =
        line.iter().filter(|own| own.glyph.text.starts_with(|c: char| c.is_ascii_digit() || c.is_ascii_uppercase()));
    let tops = beside(first, plain.flat_map(|own| &own.glyph.rings)).concat().into_iter().map(|p| p.y);
    let height = tops.reduce(f64::max).unwrap_or(1.0).max(0.5) * CAPITAL * first.em;
    let (last, way) = (&line[line.len() - 1].glyph, first.way);
    let [from, to] = [line[0].glyph.origin, last.origin + way * last.advance].map(|end| way.dot(&(end - first.origin)));
    let center = first.origin + way * (from + to) / 2.0 + across(way) * height / 2.0;
    Label { text, center, size: Vector::new(to - from, height), way, measure: None }
}

/// The lines whose font says what they are, and those that are left to our reader. Stroked signs leave `strokes`.
pub fn take(glyphs: &[Glyph], strokes: &mut Vec<Stroke>) -> (Vec<Label>, Vec<DrawnWord>) {
    let mut characters = characters(&glyphs.iter().filter(|glyph| glyph.is_painted).collect::<Vec<_>>());
    take_signs(strokes, &mut characters);
    let is_known =
        |line: &Vec<&Character>| 3 * line.iter().filter(|own| own.glyph.text.is_empty()).count() < line.len();
    let (known, unknown): (Vec<_>, Vec<_>) = lines(&characters).into_iter().partition(is_known);
    let drawn = |line: &Vec<&Character>| DrawnWord {
        areas: line.iter().map(|own| own.glyph.rings.clone()).filter(|rings| !rings.is_empty()).collect(),
        way: Some(line[0].glyph.way),
        ..DrawnWord::default()
    };
    (
        known.iter().map(|line| label(line)).collect(),
        unknown.iter().map(drawn).filter(|word| !word.areas.is_empty()).collect(),
    )
}

/// The lines of text that are not painted.
pub fn unpainted(glyphs: &[Glyph]) -> Vec<Label> {
    let spelled: Vec<&Glyph> = glyphs.iter().filter(|glyph| !glyph.is_painted && !glyph.text.is_empty()).collect();
    lines(&characters(&spelled)).iter().map(|line| label(line)).collect()
}
