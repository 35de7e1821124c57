//! An outline with a gap holds no material. A piece of it may have faded, or been taken for an extension line.

use super::{Line, Style, View};
use crate::geometry::{Point, Region, Shape, least, regions};

/// The share of a view's lines that must lie outside all its loops for its outline to be open.
const OPEN: f64 = 0.2;
/// A share of the view's longer side. Across a wider gap, the outline could have run any way.
const WIDEST_GAP: f64 = 0.12;

/// The share of some lines that the outermost regions leave out. There is none if the outline has no gap.
pub fn left_out(lines: &[&Shape], outer: &[&Region], tolerance: f64) -> f64 {
    let is_taken_in = |p: Point| {
        let borders = || outer.iter().map(|own| &own.border);
        borders().any(|own| own.contains(p) || own.sides.iter().any(|side| side.shape.distance(p) < tolerance))
    };
    let strays = lines.iter().filter(|shape| !is_taken_in(shape.middle()));
    strays.map(|shape| shape.length()).sum::<f64>() / lines.iter().map(|shape| shape.length()).sum::<f64>()
}

/// A bar from each loose end to the nearest other that lies ahead of it, and one to the nearest line there.
fn bridges(lines: &[&Shape], widest: f64, tolerance: f64) -> Vec<Shape> {
    let others = |own: usize| lines.iter().enumerate().filter(move |other| other.0 != own).map(|other| *other.1);
    let ends = (0..lines.len()).filter(|&i| !lines[i].is_circle()).flat_map(|i| [(i, 0), (i, 1)]);
    let loose: Vec<(usize, Point, _)> = ends
        .map(|(i, end)| (i, lines[i].ends()[end], lines[i].outward(end)))
        .filter(|&(i, p, _)| others(i).all(|other| other.distance(p) > tolerance))
        .collect();
    let mut found: Vec<Shape> = Vec::new();
    for &(i, from, way) in &loose {
        let is_ahead =
            |to: &Point| (to - from).dot(&way) > -tolerance && (tolerance..widest).contains(&(to - from).norm());
        let nearest = |places: Vec<Point>| least(places.into_iter().filter(is_ahead), |to| (to - from).norm());
        let feet = others(i).map(|other| other.at(other.along(from).clamp(0.0, other.length()))).collect();
        for to in [nearest(loose.iter().map(|own| own.1).collect()), nearest(feet)].into_iter().flatten() {
            let is_known = found.iter().any(|bar| bar.distance(from).max(bar.distance(to)) < tolerance);
            found.extend((!is_known).then_some(Shape::Bar(from, to)));
        }
    }
    found
}

/// Adds the bars that close an open outline, and gives their middles.
pub fn close(view: &mut View, tolerance: f64) -> Vec<Point> {
    let outer = |lines: &[&Shape]| {
        let mut found = regions(lines, tolerance);
        found.retain(|own| !own.is_enclosed);
        found
    };
    let drawn: Vec<&Shape> = view.styled(Style::Visible).chain(&view.breaks).collect();
    let is_open = |outer: &[Region]| left_out(&drawn, &outer.iter().collect::<Vec<_>>(), tolerance) > OPEN;
    if !is_open(&outer(&drawn)) {
        return Vec::new();
    }
    let offered = bridges(&drawn, WIDEST_GAP * view.bounds().size().max(), tolerance);
    let closed = outer(&drawn.iter().copied().chain(&offered).collect::<Vec<_>>());
    let sides = || closed.iter().flat_map(|own| &own.border.sides).filter(|side| side.is_outermost);
    let needed = offered.into_iter().enumerate().filter(|(i, _)| sides().any(|side| side.line == drawn.len() + i));
    let needed: Vec<Shape> = needed.map(|own| own.1).filter(|_| !is_open(&closed)).collect();
    view.lines.extend(needed.iter().map(|bar| Line { shape: bar.clone(), drawn: bar.clone(), style: Style::Visible }));
    needed.iter().map(Shape::middle).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Bounds, Pixels, Vector3};
    use crate::views::Facing;

    #[test]
    fn a_gap_in_the_outline_is_bridged_and_a_stub_within_is_not() {
        let bars = [[0., 0., 18., 0.], [22., 0., 40., 0.], [40., 0., 40., 20.], [40., 20., 0., 20.], [0., 20., 0., 0.]];
        let mut view = View::new(Facing::TOP, Pixels(Bounds::EMPTY), Vector3::zeros());
        let bars = bars.into_iter().chain([[5., 20., 5., 2.]]);
        let shapes = bars.map(|[a, b, c, d]| Shape::Bar(Point::new(a, b), Point::new(c, d)));
        view.lines = shapes.map(|shape| Line::new(shape, Style::Visible)).collect();
        assert_eq!(close(&mut view, 0.2), [Point::new(20.0, 0.0)]);
        assert!(close(&mut view, 0.2).is_empty());
    }
}
