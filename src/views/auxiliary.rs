//! Sizes an auxiliary view on its own axes, and sets those square to the slanted face that it looks at.

use super::levels;
use super::{Sizing, Style, View, sizing};
use crate::annotation::{Sheet, details};
use crate::finding::Code;
use crate::geometry::{Pixels, Point3, Shape, Vector, Vector3, least, median};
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
    let own = sizing::size(std::slice::from_mut(view), &alone, tolerance);
    for (&i, standing) in numbers.iter().zip(own.standings) {
        whole.standings[i] = standing.renumbered(&numbers);
        whole.doubts.retain(|doubt| doubt.at != Some(Pixels(sheet.dimensions[i].note.bounds.center())));
    }
    let message = "This hole's callout stands in an auxiliary view, and only its diameter was used.";
    let deep = own.holes.iter().filter(|holes| holes.words.blind_depth().is_some() || holes.words.mouth.is_some());
    whole.doubts.extend(deep.map(|holes| Code::NoteNotModelled.at(view.pixel(holes.centers[0]), message)));
    whole.doubts.extend(own.doubts);
}

/// Tilts it about its parent's line of sight, and shifts it so that its levels are those of the other views.
pub fn set_square(view: &mut View, parent: &View, views: &[View], tolerance: f64) {
    let (depth, start) = (parent.facing.depth(), view.bounds().center());
    let k = usize::from(view.facing.axes()[0] == depth);
    let on_sheet = view.pixel(start + Vector::ith(k, 1.0)).0 - view.pixel(start).0;
    let origin = parent.on_sheet.center();
    let drawn = (parent.place(Pixels(origin.0 + on_sheet)) - parent.place(origin)).normalize();
    let bars = parent.styled(Style::Visible).filter(|own| own.is_bar() && own.tangent(0.0).perp(&drawn).abs() < TURNED);
    let way =
        least(bars, |bar| -bar.length()).map_or(drawn, |bar| bar.tangent(0.0) * bar.tangent(0.0).dot(&drawn).signum());
    let own = parent.facing.flatten(Vector3::ith(view.facing.axes()[k], 1.0).into()).coords;
    view.scope.tilt = Rotation3::new(Vector3::ith(depth, own.perp(&way).atan2(own.dot(&way))));

    let seen = |other: &View, shapes: &mut dyn Iterator<Item = &Shape>, j: usize| -> Vec<f64> {
        // A round of the other view keeps its shape only if that is laid in a plane.
        let laid = |p: Point3| {
            if j == k {
                Vector::new(way.dot(&parent.facing.flatten(p).coords), way.perp(&parent.facing.flatten(p).coords))
            } else {
                Vector::new(p[depth], p.coords.sum() - p[depth])
            }
        };
        let shapes: Vec<Shape> =
            shapes.map(|shape| shape.mapped(|p| laid(other.facing.raise(p, 0.0)).into())).collect();
        levels::of(&shapes, 0).collect()
    };
    let shift = |j: usize| {
        let showing = views.iter().filter(|other| other.is_whole() && (other.facing.depth() == depth) == (j == k));
        let low = showing.clone().flat_map(|other| seen(other, &mut other.styled(Style::Visible), j)).reduce(f64::min);
        let known: Vec<f64> =
            showing.flat_map(|other| seen(other, &mut other.lines.iter().map(|line| &line.shape), j)).collect();
        let low = low.unwrap_or(0.0);
        let misses = levels::of(view.styled(Style::Visible), j).filter_map(|level| {
            least(known.iter().map(|own| own - level - low), |miss| miss.abs())
                .filter(|miss| miss.abs() < SAME_LEVEL * tolerance)
        });
        low + median(misses).unwrap_or(0.0)
    };
    let shift = Vector::new(shift(0), shift(1));
    view.shift(view.facing.raise(shift.into(), 0.0).coords);
}
