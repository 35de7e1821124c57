//! Two parallel slanted bars, side by side: what a round that leans in a view looks like.

use crate::geometry::{Point, Shape, Vector, across};

#[derive(Clone, Copy)]
pub struct Lane {
    /// The numbers of its two bars.
    pub sides: [usize; 2],
    /// A point of its axis, and that's direction.
    pub start: Point,
    pub way: Vector,
    pub radius: f64,
    /// How far along the axis its sides begin and end.
    pub span: [f64; 2],
}

impl Lane {
    fn between((i, one): (usize, &Shape), (j, two): (usize, &Shape), tolerance: f64) -> Option<Self> {
        let way = one.tangent(0.0);
        let [near, far] = two.ends().map(|end| across(way).dot(&(end - one.ends()[0])));
        let (radius, stations) = ((near + far).abs() / 4.0, two.ends().map(|end| one.along(end)));
        let (from, to) = (stations[0].min(stations[1]), stations[0].max(stations[1]));
        let is_abreast = (near - far).abs() <= tolerance && to >= 0.0 && from <= one.length();
        let (start, span) = (one.ends()[0] + across(way) * (near + far) / 4.0, [from.min(0.0), to.max(one.length())]);
        (is_abreast && radius >= 2.0 * tolerance).then_some(Self { sides: [i, j], start, way, radius, span })
    }

    /// Those among some numbered shapes.
    pub fn all<'a>(shapes: impl Iterator<Item = (usize, &'a Shape)>, tolerance: f64) -> Vec<Self> {
        let slanted: Vec<_> = shapes.filter(|(_, shape)| shape.is_bar() && shape.level_axis(0.0).is_none()).collect();
        let pairs = slanted.iter().enumerate().flat_map(|(i, one)| slanted[..i].iter().map(move |two| (one, two)));
        pairs.filter_map(|(one, two)| Self::between(*one, *two, tolerance)).collect()
    }

    /// From (distance to one side of the axis, distance along it).
    pub fn place(&self, p: Point) -> Point {
        self.start + across(self.way) * p.x + self.way * p.y
    }

    /// The reverse.
    pub fn fold(&self, p: Point) -> Point {
        Point::new(across(self.way).dot(&(p - self.start)), self.way.dot(&(p - self.start)))
    }

    pub fn at_middle(&self, aside: f64) -> Point {
        self.place(Point::new(aside, (self.span[0] + self.span[1]) / 2.0))
    }
}
