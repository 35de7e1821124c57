//! A drafter who is short of room drags a view out of line. The view from behind is then known by its outline, which
//! mirrors that of the view from the front.

use super::placed::{Placed, is_section, same_size};
use crate::annotation::Sheet;
use crate::geometry::{Bounds, Point, Shape, Vector, least};

/// Lines across a figure, each way, on which its outline is compared.
const CUTS: usize = 25;
/// The share of them on which two outlines must agree. A section may have lost a lug.
const AGREEING: f64 = 0.9;

/// Where each cut enters and leaves a figure, from its middle.
fn outline(figure: &Bounds, lines: &[&Shape], width: f64) -> Vec<Vector> {
    let crossing = |(k, i): (usize, usize)| {
        let start = figure.center() + Vector::ith(k, figure.size()[k] * ((i as f64 + 0.5) / CUTS as f64 - 0.5));
        let cut = Shape::Bar(start, start + Vector::ith(1 - k, 1.0));
        let hits = lines.iter().flat_map(|own| cut.crossings(own).into_iter().filter(|&p| own.distance(p) < width));
        let Bounds { low, high } = Bounds::of(hits);
        [low, high].map(|end| end - figure.center())
    };
    (0..2).flat_map(|k| (0..CUTS).map(move |i| (k, i))).flat_map(crossing).collect()
}

/// The figure as the view from behind one of the others, if it is that and they lack it.
pub fn from_behind(figure: Bounds, views: &[Placed], sheet: &Sheet) -> Option<Placed> {
    let width = sheet.outline_width;
    let is_taken = |front: &Placed| {
        let mut behind = views.iter().filter(|view| view.facing.toward_viewer() == -front.facing.toward_viewer());
        behind.any(|view| !is_section(&view.bounds, sheet))
    };
    let fronts = views.iter().filter(|front| {
        (0..2).all(|k| same_size(front.bounds.size()[k], figure.size()[k], width))
            && views.iter().any(|other| other.facing.depth() != front.facing.depth())
            && !is_taken(front)
    });
    let offer = |(front, k): (&Placed, usize)| {
        let [own, known] = [&figure, &front.bounds].map(|bounds| sheet.visible_in(bounds).collect::<Vec<_>>());
        let share = |places: &[Vector], image: &dyn Fn(Vector) -> Vector| {
            let is_drawn = |p: Point| known.iter().any(|line| line.distance(p) < 2.0 * width);
            places.iter().filter(|&&p| is_drawn(front.bounds.center() + image(p))).count() as f64 / places.len() as f64
        };
        let mirrored = |p: Vector| p - Vector::ith(k, 2.0 * p[k]);
        let middles: Vec<Vector> = own.iter().map(|line| line.middle() - figure.center()).collect();
        let is_a_copy = own.len() == known.len() && share(&middles, &|p| p) > AGREEING;
        let placed = Placed::new(front.facing.turned_over(k), figure);
        let agreeing = share(&outline(&figure, &own, width), &mirrored);
        // Through holes choose the way up where the outline does not.
        (agreeing > AGREEING && !is_a_copy).then(|| (placed, agreeing + share(&middles, &mirrored)))
    };
    least(fronts.flat_map(|front| [(front, 0), (front, 1)]).filter_map(offer), |own| -own.1).map(|own| own.0)
}
