//! HATCH entities: their boundaries, and lines that fill them.

use super::curves;
use super::tags::{Record, Tag};
use crate::geometry::{Bounds, Point, Shape, Vector, across, heading};

/// Lines across a hatched area. The pattern's own pitch may be far too fine or coarse to show where it is.
const LINES_ACROSS: f64 = 48.0;

/// Reads tags in order, since a hatch uses each code for many things.
struct Cursor<'a>(&'a [Tag]);

impl Cursor<'_> {
    /// The next tag's value, if it has this code.
    fn optional(&mut self, code: i32) -> Option<f64> {
        self.0.first().filter(|tag| tag.0 == code)?;
        Some(self.0.split_off_first()?.1.number())
    }

    fn seek(&mut self, code: i32) -> Option<f64> {
        self.0 = &self.0[self.0.iter().position(|tag| tag.0 == code)?..];
        self.optional(code)
    }

    fn point(&mut self, code: i32) -> Option<Point> {
        Some(Point::new(self.seek(code)?, self.seek(code + 10)?))
    }

    fn repeat<T>(&mut self, count: f64, mut read: impl FnMut(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        (0..count as usize).map(|_| read(self)).collect()
    }

    /// A clockwise edge's angles are stored negated.
    fn angles(&mut self) -> Option<(f64, f64)> {
        let (start, end) = (self.seek(50)?, self.seek(51)?);
        Some(if self.optional(73) == Some(0.0) { (-end, -start) } else { (start, end) })
    }

    fn edge(&mut self) -> Option<Vec<Shape>> {
        match self.seek(72)? as i64 {
            1 => Some(vec![Shape::Bar(self.point(10)?, self.point(11)?)]),
            2 => {
                let (center, radius, (start, end)) = (self.point(10)?, self.seek(40)?, self.angles()?);
                Some(vec![curves::arc(center, radius, start, end)])
            }
            3 => {
                let (center, major, ratio, (start, end)) =
                    (self.point(10)?, self.point(11)?.coords, self.seek(40)?, self.angles()?);
                let parameter = |degrees: f64| (degrees.to_radians().sin() / ratio).atan2(degrees.to_radians().cos());
                Some(curves::ellipse(center, major, across(major) * ratio, parameter(start), parameter(end)))
            }
            _ => {
                let (degree, knots, controls) = (self.seek(94)?, self.seek(95)?, self.seek(96)?);
                let knots = self.repeat(knots, |own| own.seek(40))?;
                let (controls, weights): (Vec<Point>, Vec<f64>) = self
                    .repeat(controls, |own| Some((own.point(10)?, own.optional(42).unwrap_or(1.0))))?
                    .into_iter()
                    .unzip();
                curves::nurbs(degree as usize, &controls, &weights, &knots)
            }
        }
    }

    fn path(&mut self) -> Option<Vec<Shape>> {
        let (is_polyline, count) = (self.seek(92)? as i64 & 2 != 0, self.seek(93)?);
        if is_polyline {
            return Some(curves::polyline(
                &self.repeat(count, |own| Some((own.point(10)?, own.optional(42).unwrap_or(0.0))))?,
                true,
            ));
        }
        Some(self.repeat(count, Self::edge)?.concat())
    }
}

/// All the edges of a hatch, islands included. `None` if the entity is malformed.
pub fn boundary(entity: &Record) -> Option<Vec<Shape>> {
    let mut cursor = Cursor(&entity.tags);
    let paths = cursor.seek(91)?;
    let mut edges = cursor.repeat(paths, Cursor::path)?.concat();
    edges.retain(|edge| edge.length() > 0.0);
    Some(edges)
}

/// Lines at 45 degrees over what lies inside an odd number of the edges.
pub fn fill(edges: &[Shape]) -> Vec<Shape> {
    let bounds = Bounds::around(edges.iter().map(Shape::bounds));
    let (way, reach): (Vector, f64) = (heading(std::f64::consts::FRAC_PI_4), bounds.size().norm());
    // An irrational start keeps the lines off the corners of shapes drawn to round numbers.
    let lines = (0..LINES_ACROSS as usize).map(|i| {
        bounds.center() + across(way) * reach * ((i as f64 + std::f64::consts::FRAC_1_PI) / LINES_ACROSS - 0.5)
    });
    let mut fill = Vec::new();
    for line in lines.map(|start| Shape::Bar(start, start + way)) {
        let hits = edges
            .iter()
            .flat_map(|edge| line.crossings(edge).into_iter().filter(|&hit| edge.distance(hit) < 1e-9 * reach));
        let mut stops: Vec<f64> = hits.map(|hit| line.along(hit)).collect();
        stops.sort_by(f64::total_cmp);
        fill.extend(
            stops.chunks_exact(2).filter(|_| stops.len().is_multiple_of(2)).map(|pair| line.part(pair[0], pair[1])),
        );
    }
    fill
}
