//! A hand's arrowheads and extension lines fade before its figures do. A value that has lost them still stands by its
//! view, reads along what it measures, and is about as large as that is drawn.

use super::sites::Sites;
use super::solver::Relation;
use super::{Style, View};
use crate::annotation::{Note, Role, Sheet};
use crate::geometry::{Pixels, Point, Shape, Vector, least};
use crate::lettering::{Callout, Sign};

/// Tolerances by which a size may be drawn off its value, and the most that it may be as a ratio.
const ASTRAY: (f64, f64) = (4.5, 1.6);
/// Text heights from a view to its values: beside it, and past the ends of what they measure.
const FURTHEST: (f64, f64) = (12.0, 4.0);
/// The share of a view's length that its outer sides have. A burr or a pip is shorter.
const A_SIDE: f64 = 0.3;
/// The reader's probability for a text that nothing else vouches for.
const LEGIBLE: f64 = 0.4;

/// The places of a view's two outer sides, across its axis `k`.
fn outer_sides(view: &View, k: usize, tolerance: f64) -> Option<[Point; 2]> {
    let is_a_side = |own: &&Shape| {
        own.level_axis(2.0 * tolerance) == Some(1 - k) && own.length() > A_SIDE * view.bounds().size()[1 - k]
    };
    let middles = || view.styled(Style::Visible).filter(is_a_side).map(|own| own.middle());
    let [low, high] = [least(middles(), |p| p[k])?, least(middles(), |p| -p[k])?];
    let short = view.bounds().size()[k] - (high - low)[k];
    (short < ASTRAY.0 * tolerance && (high - low)[k] > tolerance).then_some([low, high])
}

/// Whether a text is placed as the value of the distance between two places on the sheet would be.
fn stands_by(note: &Note, view: &View, [from, to]: [Point; 2], way: Vector, text_height: f64) -> bool {
    let (middle, half) = (nalgebra::center(&from, &to), (to - from).dot(&way).abs() / 2.0);
    note.way.perp(&way).abs() < 0.3
        && (note.bounds.center() - middle).dot(&way).abs() < half + FURTHEST.1 * text_height
        && view.on_sheet.0.gap(&note.bounds) < FURTHEST.0 * text_height
}

/// What the texts that size nothing say of a view's overall sizes, each with its text. `untied` are the dimensions' own.
pub fn overall<'a>(sites: &Sites, untied: &[&'a Note], sheet: &'a Sheet) -> Vec<(Relation, &'a Note)> {
    let (view, tolerance) = (sites.view, sites.system.tolerance);
    let plain = sheet.notes.iter().filter(|note| note.role == Role::Plain);
    let value = |note: &'a Note| {
        let callout = Callout::parse(&note.text).filter(|own| matches!(own.sign, Sign::Plain | Sign::Diameter))?;
        let is_a_value = note.confidence > LEGIBLE && note.text.len() > 1 && callout.remark.is_empty();
        is_a_value.then(|| (callout.nominal.value * sheet.size.units.millimetres(), note))
    };
    let values: Vec<(f64, &Note)> = plain.chain(untied.iter().copied()).filter_map(value).collect();
    let along = |k: usize| {
        let sides = outer_sides(view, k, tolerance)?;
        let (drawn, on_sheet) = ((sides[1] - sides[0])[k], |p: Point| view.pixel(p).0);
        let way = (on_sheet(sides[0] + Vector::ith(k, 1.0)) - on_sheet(sides[0])).normalize();
        // A value that suits two inner lines better is a bore's or a step's.
        let inner = view.styled(Style::Visible).filter(|own| own.level_axis(tolerance) == Some(1 - k));
        let widths = inner.map(|own| 2.0 * (own.middle() - nalgebra::center(&sides[0], &sides[1]))[k].abs());
        let next = widths.filter(|own| *own < drawn - 2.0 * tolerance).fold(0.0, f64::max);
        let fits = |(size, note): &&(f64, &Note)| {
            (size - drawn).abs() < (ASTRAY.0 * tolerance).min((size - next).abs())
                && (size / drawn).max(drawn / size) < ASTRAY.1
                && stands_by(note, view, sides.map(on_sheet), way, sheet.text_height)
        };
        let &(size, note) =
            least(values.iter().filter(fits), |own| view.on_sheet.distance(Pixels(own.1.bounds.center())).0)?;
        Some((sites.level_span(k, sides, size, false, Sign::Plain)?, note))
    };
    (0..2).filter_map(along).collect()
}
