//! Sizes an auxiliary view on its own axes, and sets those square to the slanted face that it looks at.

use super::{Sizing, Style, View, levels, loops, partial, sections, sizing};
use crate::annotation::{Sheet, details};
use crate::finding::Code;
use crate::geometry::{Pixels, Point, Vector, Vector3, least, median, unit};
use nalgebra::Rotation3;

/// The sine of the angle by which sizing may have turned the slanted face.
const TURNED: f64 = 0.05;
/// Tolerances within which one of its levels is one of the other views'.
const SAME_LEVEL: f64 = 2.0;

/// Its dimensions size it, and take their standings from that.
pub fn size(view: &mut View, whole: &mut Sizing, sheet: &Sheet, tolerance: f64) {
    let is_own = |&i: &usize| details::is_of(&sheet.dimensions[i], &view.on_sheet.0, sheet.outlines());
    let numbers: Vec<usize> = (0..sheet.dimensions.len()).filter(is_own).collect();
    let alone = Sheet { dimensions: numbers.iter().map(|&i| sheet.dimensions[i].clone()).collect(), ..sheet.clone() };
    let own = sizing::size(std::slice::from_mut(view), &alone, tolerance, super::manner::Hand::Careful);
    for (&i, standing) in numbers.iter().zip(own.standings) {
        whole.standings[i] = standing.renumbered(&numbers);
        whole.doubts.retain(|doubt| doubt.at != Some(Pixels(sheet.dimensions[i].note.bounds.center())));
    }
    let message = "This hole's callout stands in an auxiliary view, and only its diameter was used.";
    let deep = own.holes.iter().filter(|holes| holes.words.blind_depth().is_some() || holes.words.mouth.is_some());
    whole.doubts.extend(deep.map(|holes| Code::NoteNotModelled.at(view.pixel(holes.centers[0]), message)));
    whole.doubts.extend(own.doubts);
}

/// The way that a view's axis `k` runs in its parent, along the slanted face there as that was solved.
fn way_in(parent: &View, view: &View, k: usize) -> Vector {
    let (start, origin) = (view.bounds().center(), parent.on_sheet.center());
    let on_sheet = view.pixel(start + Vector::ith(k, 1.0)).0 - view.pixel(start).0;
    let drawn = unit(parent.place(Pixels(origin.0 + on_sheet)) - parent.place(origin));
    let bars = parent.styled(Style::Visible).filter(|own| own.is_bar() && own.tangent(0.0).perp(&drawn).abs() < TURNED);
    least(bars, |bar| -bar.length()).map_or(drawn, |bar| bar.tangent(0.0) * bar.tangent(0.0).dot(&drawn).signum())
}

/// How far to shift a view along its axis `k`, which starts at the part's low end, for its levels to be the other views'.
fn shift_along(view: &View, k: usize, views: &[View], tolerance: f64) -> f64 {
    let axis = view.raise(Vector::ith(k, 1.0).into(), 0.0);
    let (mut outlines, mut all) = (Vec::new(), Vec::new());
    for other in views.iter().filter(|other| other.is_whole() && axis[other.facing.depth()].abs() < f64::EPSILON) {
        let way = other.facing.flatten(axis).coords;
        for line in &other.lines {
            let laid = line.shape.mapped(|p| Point::new(way.dot(&p.coords), way.perp(&p.coords)));
            outlines.extend((line.style == Style::Visible).then(|| laid.bounds().low.x));
            all.extend(levels::of([&laid], 0));
        }
    }
    let low = outlines.into_iter().reduce(f64::min).unwrap_or(0.0);
    let miss = |level: f64| least(all.iter().map(|own| own - level - low), |miss| miss.abs());
    let misses = levels::of(view.styled(Style::Visible), k).filter_map(miss);
    low + median(misses.filter(|miss| miss.abs() < SAME_LEVEL * tolerance)).unwrap_or(0.0)
}

/// Tilts it about its parent's line of sight, puts it in its place, and finds its loops.
pub fn set_square(view: &mut View, parent: &View, views: &[View], tolerance: f64) {
    partial::mark_breaks(view, &[], tolerance);
    let (depth, k) = (parent.facing.depth(), usize::from(view.facing.axes()[0] == parent.facing.depth()));
    let (own, way) =
        (parent.facing.flatten(view.raise(Vector::ith(k, 1.0).into(), 0.0)).coords, way_in(parent, view, k));
    view.scope.tilt = Rotation3::new(Vector3::ith(depth, own.perp(&way).atan2(own.dot(&way))));
    let shift = [0, 1].map(|k| shift_along(view, k, views, tolerance));
    view.shift(view.facing.raise(shift.into(), 0.0).coords);
    (view.loops, view.shows_hidden) = (loops::find(view, tolerance), sections::shows_hidden(view, &[], tolerance));
}
