//! A drafter's edits of single lines. `reach` is how near two lines must come to meet.

use crate::geometry::{Point, Shape, fit, least};

pub fn nearer_end(shape: &Shape, p: Point) -> usize {
    let [start, end] = shape.ends();
    usize::from((end - p).norm() < (start - p).norm())
}

/// An arc keeps its other end and its middle.
pub fn moved(shape: &Shape, end: usize, to: Point) -> Option<Shape> {
    let mut ends = shape.ends();
    ends[end] = to;
    match shape {
        Shape::Bar(..) => Some(Shape::Bar(ends[0], ends[1])),
        Shape::Arc(arc) if arc.is_circle() => None,
        Shape::Arc(_) => fit::arc(&[ends[0], shape.middle(), ends[1]]),
        Shape::Curve(points) => {
            let mut points = points.clone();
            let last = points.len() - 1;
            points[end * last] = to;
            Some(Shape::Curve(points))
        }
    }
}

/// The same bar or arc, run on or cut back to a place on its own line.
fn ending_at(shape: &Shape, end: usize, at: Point) -> Option<Shape> {
    let mut ends = shape.ends();
    ends[end] = at;
    match shape {
        Shape::Arc(arc) if !arc.is_circle() => Some(Shape::Arc(arc.between(ends[0], ends[1]))),
        _ => moved(shape, end, at),
    }
}

/// Where the others cross a shape's own line or circle, or end on it.
fn meetings<'a>(shape: &'a Shape, others: &'a [&Shape], reach: f64) -> impl Iterator<Item = Point> + 'a {
    others.iter().flat_map(move |other| {
        let crossings = shape.crossings(other).into_iter().filter(move |&p| other.distance(p) < reach);
        crossings.chain(other.ends().into_iter().filter(move |&p| !other.is_circle() && shape.offset(p) < reach))
    })
}

/// What is left of a line without the stretch that holds a place.
pub fn trimmed(shape: &Shape, at: Point, others: &[&Shape], reach: f64) -> Vec<Shape> {
    let (s, length) = (shape.along(at), shape.length());
    let on_it = meetings(shape, others, reach).filter(|&p| shape.distance(p) < reach);
    let stations: Vec<f64> = on_it.map(|p| shape.along(p).clamp(0.0, length)).collect();
    if let Some(circle) = shape.arc().filter(|arc| arc.is_circle()) {
        let [next, last] = [1.0, -1.0].map(|way| least(&stations, |&own| (way * (own - s)).rem_euclid(length)));
        let left = next.zip(last).filter(|(next, last)| (*next - *last).abs() > reach);
        return left
            .map(|(&next, &last)| Shape::Arc(circle.between(shape.at(next), shape.at(last))))
            .into_iter()
            .collect();
    }
    let before = stations.iter().copied().filter(|&own| own < s).fold(0.0, f64::max);
    let after = stations.iter().copied().filter(|&own| own > s).fold(length, f64::min);
    [[0.0, before], [after, length]]
        .into_iter()
        .filter(|own| own[1] - own[0] > reach)
        .map(|own| shape.part(own[0], own[1]))
        .collect()
}

/// The line with one end run on to the next that it would meet.
pub fn extended(shape: &Shape, end: usize, others: &[&Shape], reach: f64) -> Option<Shape> {
    let on_its_line = |p: Point| shape.arc().map_or(shape.at(shape.along(p)), |arc| arc.at_angle(arc.angle_of(p)));
    let ahead = meetings(shape, others, reach).filter(|&p| {
        shape.distance(p) > reach && (!shape.is_bar() || (p - shape.ends()[end]).dot(&shape.outward(end)) > 0.0)
    });
    least(ahead.filter_map(|p| ending_at(shape, end, on_its_line(p))), Shape::length)
}

/// One line in place of two that run on from each other, or else both, ending where they cross.
/// Each keeps the side that holds its place.
pub fn joined([one, other]: [(&Shape, Point); 2], reach: f64) -> Option<Vec<Shape>> {
    /// The sine of the angle within which two bars are meant to be one.
    const IN_LINE: f64 = 0.1;
    let pairs = [[0, 0], [0, 1], [1, 0], [1, 1]];
    let [i, j] = least(pairs, |&[i, j]| (one.0.ends()[i] - other.0.ends()[j]).norm())?;
    let (from, to) = (one.0.ends()[1 - i], other.0.ends()[1 - j]);
    match (one.0, other.0) {
        (Shape::Bar(..), Shape::Bar(..)) if one.0.tangent(0.0).perp(&other.0.tangent(0.0)).abs() < IN_LINE => {
            return Some(vec![Shape::Bar(from, to)]);
        }
        (Shape::Arc(arc), Shape::Arc(_)) if other.0.points(reach).all(|p| one.0.offset(p) < 2.0 * reach) => {
            return Some(vec![Shape::Arc(if i == 1 { arc.between(from, to) } else { arc.between(to, from) })]);
        }
        _ => {}
    }
    let gap = nalgebra::center(&one.0.ends()[i], &other.0.ends()[j]);
    let corner = least(one.0.crossings(other.0), |p| (p - gap).norm()).unwrap_or(gap);
    let cut = |(shape, kept): (&Shape, Point)| {
        let is_crossed = shape.distance(corner) < reach && (shape.along(corner) - shape.along(kept)).abs() > reach;
        let end =
            if is_crossed { usize::from(shape.along(corner) > shape.along(kept)) } else { nearer_end(shape, corner) };
        ending_at(shape, end, corner).unwrap_or(shape.clone())
    };
    Some(vec![cut(one), cut(other)])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Arc;

    fn bar(x: f64, y: f64, u: f64, v: f64) -> Shape {
        Shape::Bar(Point::new(x, y), Point::new(u, v))
    }

    fn lengths(shapes: impl IntoIterator<Item = Shape>) -> Vec<f64> {
        shapes.into_iter().map(|shape| (shape.length() * 100.0).round() / 100.0).collect()
    }

    #[test]
    fn a_line_is_trimmed_and_extended_to_those_that_it_meets() {
        let walls = [&bar(3., -9., 3., 9.), &bar(7., -9., 7., 9.)];
        assert_eq!(lengths(trimmed(&bar(0., 0., 12., 0.), Point::new(5., 0.), &walls, 0.1)), [3., 5.]);
        assert_eq!(lengths(trimmed(&bar(0., 0., 12., 0.), Point::new(9., 0.), &walls, 0.1)), [7.]);
        let circle = Shape::Arc(Arc::circle(Point::new(3., 0.), 2.));
        assert_eq!(trimmed(&circle, Point::new(5., 0.), &walls, 0.1)[0].middle().x.round(), 1.);
        assert_eq!(lengths(extended(&bar(0., 0., 1., 0.), 1, &walls, 0.1)), [3.]);
        assert!(extended(&bar(0., 0., 1., 0.), 0, &walls, 0.1).is_none());
    }

    #[test]
    fn two_lines_are_joined_as_one_or_at_their_corner() {
        let level = (&bar(0., 0., 4., 0.), Point::new(1., 0.));
        assert_eq!(lengths(joined([level, (&bar(9., 0., 6., 0.), Point::new(7., 0.))], 0.1).unwrap()), [9.]);
        assert_eq!(lengths(joined([level, (&bar(6., -1., 6., 5.), Point::new(6., 3.))], 0.1).unwrap()), [6., 5.]);
    }
}
