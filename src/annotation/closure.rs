//! An outline closes, and annotation ends in the open.

use crate::geometry::{BoxIndex, Point, Shape};

/// Rounds of trimming. Annotation hangs together in chains of only a few lines.
const MOST_ROUNDS: usize = 6;

/// The stretch of a shape between the first and the last place at which another of `shapes` holds it.
fn held(own: usize, shapes: &[Option<Shape>], index: &BoxIndex, reach: f64) -> Option<[f64; 2]> {
    let shape = shapes[own].as_ref()?;
    let others =
        |bounds| index.meeting(bounds).filter(move |&other| other != own).filter_map(|other| shapes[other].as_ref());
    let ([start, end], length) = (shape.ends(), shape.length());
    let is_held =
        |p: Point| others(crate::geometry::Bounds::of([p]).grown(reach)).any(|other| other.distance(p) < reach);
    if length > 4.0 * reach && (start - end).norm() < reach || is_held(start) && is_held(end) {
        return Some([0.0, length]);
    }
    let ending = others(shape.bounds().grown(reach)).filter(|other| !other.is_circle()).flat_map(Shape::ends);
    let stops = ending.filter(|&p| shape.distance(p) < reach).chain([start, end].into_iter().filter(|&p| is_held(p)));
    let (from, to) =
        stops.map(|p| shape.along(p)).fold((length, 0.0), |(from, to): (f64, f64), s| (from.min(s), to.max(s)));
    (to - from > reach).then(|| [from.max(0.0), to.min(length)])
}

/// For each shape, the stretch that is left when loose ends are trimmed until none remain. `anchors` are not
/// trimmed, but a shape may end on one.
pub fn closed_stretches(shapes: &[&Shape], anchors: &[&Shape], reach: f64) -> Vec<Option<[f64; 2]>> {
    let index = BoxIndex::new(shapes.iter().chain(anchors).map(|shape| shape.bounds()));
    let mut left: Vec<Option<Shape>> = shapes.iter().chain(anchors).map(|&shape| Some(shape.clone())).collect();
    let mut stretches: Vec<Option<[f64; 2]>> = shapes.iter().map(|shape| Some([0.0, shape.length()])).collect();
    for _ in 0..MOST_ROUNDS {
        let mut is_settled = true;
        for own in 0..shapes.len() {
            let Some([from, to]) = stretches[own] else { continue };
            let kept = held(own, &left, &index, reach);
            if kept.is_none_or(|[start, end]| end - start < to - from - reach) {
                stretches[own] = kept.map(|kept| kept.map(|s| from + s));
                left[own] = stretches[own].map(|[from, to]| shapes[own].part(from, to));
                is_settled = false;
            }
        }
        if is_settled {
            break;
        }
    }
    stretches
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_dimension_set_falls_away_from_the_triangle_that_it_continues() {
        let bar = |a: [f64; 2], b: [f64; 2]| Shape::Bar(a.into(), b.into());
        let triangle = [bar([0., 0.], [60., 0.]), bar([0., 0.], [0., 30.]), bar([0., 30.], [40., 0.])];
        let dimension = [bar([2., 30.], [60., 30.]), bar([55., 0.], [55., 20.]), bar([55., 24.], [55., 30.])];
        let shapes: Vec<&Shape> = triangle.iter().chain(&dimension).collect();
        let wanted = [Some([0., 40.]), Some([0., 30.]), Some([0., 50.]), None, None, None];
        assert_eq!(closed_stretches(&shapes, &[], 0.5), wanted);
    }
}
