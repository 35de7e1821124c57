//! Lays a solid over a pictorial on the sheet, to tell which of several solids the picture shows.

use crate::annotation::Sheet;
use crate::geometry::{Bounds, BoxIndex, Point, Shape, Vector, Vector3, heading};
use crate::solid::Mesh;
use crate::solid::projection::{self, Camera};
use crate::views;
use nalgebra::Matrix3;
use std::f64::consts::PI;

/// The share of a pictorial's diagonal within which an edge lies on a line, and within which two outlines are alike.
const MATCH: f64 = 0.006;
const SAME_OUTLINE: f64 = 0.02;
/// The sine of the widest angle between an edge and its line.
const SAME_DIRECTION: f64 = 0.35;
/// The directions, over a whole turn, in which outlines are compared.
const BEARINGS: usize = 16;

/// How a unit step along each of a part's three axes looks on paper.
type Axes = [Vector; 3];

pub struct Pictorial {
    /// With y up, about the middle of the figure, and in shares of its diagonal.
    lines: Vec<Shape>,
    index: BoxIndex,
    outline: [f64; BEARINGS],
    axes: Vec<Axes>,
}

/// Moves points so that their box is about the origin and has a diagonal of one.
fn fitted(bounds: Bounds) -> impl Fn(Point) -> Point + Copy {
    move |p| ((p - bounds.center()) / bounds.size().norm()).into()
}

/// How far some points reach in each direction.
fn outline(points: &[Point]) -> [f64; BEARINGS] {
    std::array::from_fn(|k| {
        let way = heading(2.0 * PI * k as f64 / BEARINGS as f64);
        points.iter().map(|p| way.dot(&p.coords)).fold(f64::MIN, f64::max)
    })
}

/// Seen square to the paper, the directions of three axes fix how much each is shortened.
fn foreshortened(ways: Axes) -> Option<Axes> {
    let terms = ways.map(|way| Vector3::new(way.x * way.x, way.y * way.y, way.x * way.y));
    let squares = Matrix3::from_columns(&terms).try_inverse()? * Vector3::new(1.0, 1.0, 0.0);
    (squares.min() > 0.0).then(|| [0, 1, 2].map(|k| ways[k] * squares[k].sqrt()))
}

/// The isometric axes, and those that any three of the commonest directions of the bars would be.
fn axes(lines: &[Shape]) -> Vec<Axes> {
    /// The sine of the angle within which bars are parallel.
    const PARALLEL: f64 = 0.02;
    /// Three axes, and one slope of the part's that may be longer than they are.
    const COMMONEST: usize = 4;
    let mut bars: Vec<&Shape> = lines.iter().filter(|line| line.is_bar()).collect();
    bars.sort_by(|a, b| b.length().total_cmp(&a.length()));
    let mut ways: Vec<(Vector, f64)> = Vec::new();
    for bar in bars {
        match ways.iter_mut().find(|own| own.0.perp(&bar.tangent(0.0)).abs() < PARALLEL) {
            Some(own) => own.1 += bar.length(),
            None => ways.push((bar.tangent(0.0), bar.length())),
        }
    }
    ways.sort_by(|a, b| b.1.total_cmp(&a.1));
    let count = ways.len().min(COMMONEST);
    let triples = (0..count).flat_map(|a| (0..a).flat_map(move |b| (0..b).map(move |c| [a, b, c])));
    let isometric = [30.0, 90.0, 150.0].map(|degrees: f64| heading(degrees.to_radians()));
    let is_new = |own: &Axes| own.iter().any(|way| isometric.iter().all(|known| known.perp(way).abs() > PARALLEL));
    let drawn = triples.map(|own| own.map(|i| ways[i].0)).filter(is_new);
    drawn.chain([isometric]).filter_map(foreshortened).collect()
}

/// Every way to hold a part so that its axes lie along those on paper.
fn cameras(axes: &Axes) -> impl Iterator<Item = Camera> {
    const ORDERS: [[usize; 3]; 6] = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];
    ORDERS.into_iter().flat_map(move |order| {
        (0..8).map(move |signs| {
            let step = |k: usize| axes[order[k]] * if signs >> k & 1 == 1 { -1.0 } else { 1.0 };
            let [right, up] = [0, 1].map(|row| Vector3::from_fn(|k, _| step(k)[row]));
            Camera { right, up, toward_viewer: right.cross(&up), cuts: Vec::new() }
        })
    })
}

/// The length of some lines that none of the others runs with.
fn unmatched<'a>(lines: impl Iterator<Item = &'a Shape>, others: &[Shape], index: &BoxIndex) -> f64 {
    let is_alone = |piece: &&Shape| {
        let (p, way) = (piece.middle(), piece.tangent(0.0));
        !index.near(p, MATCH).any(|i| others[i].runs_with(p, way, MATCH, SAME_DIRECTION))
    };
    lines.filter(is_alone).map(Shape::length).sum()
}

impl Pictorial {
    pub fn all_on(sheet: &Sheet) -> Vec<Self> {
        sheet.outlines().filter(|figure| views::is_pictorial(figure, sheet)).map(|own| Self::of(own, sheet)).collect()
    }

    fn of(figure: Bounds, sheet: &Sheet) -> Self {
        let place = |p: Point| Point::from(fitted(figure)(p).coords.component_mul(&Vector::new(1.0, -1.0)));
        let step = 2.0 * MATCH * figure.size().norm();
        let (mut lines, mut bars) = (Vec::new(), Vec::new());
        for shape in sheet.visible_in(&figure) {
            let points: Vec<Point> = shape.points(step).map(place).collect();
            lines.extend(points.windows(2).map(|pair| Shape::Bar(pair[0], pair[1])));
            bars.extend(shape.is_bar().then(|| shape.mapped(place)));
        }
        let corners: Vec<Point> = lines.iter().flat_map(Shape::ends).collect();
        let index = BoxIndex::new(lines.iter().map(Shape::bounds));
        Self { outline: outline(&corners), index, axes: axes(&bars), lines }
    }

    /// The share of its lines and a solid's edges that the other lacks, with the solid held as fits best.
    /// It is one if the solid has this outline from no side.
    pub fn misfit(&self, mesh: &Mesh) -> f64 {
        let misfits = self.axes.iter().flat_map(cameras).filter_map(|camera| self.misfit_from(&camera, mesh));
        misfits.fold(1.0, f64::min)
    }

    fn misfit_from(&self, camera: &Camera, mesh: &Mesh) -> Option<f64> {
        let mut points: Vec<Point> = mesh.points.iter().map(|&p| camera.flatten(p)).collect();
        let bounds = Bounds::of(points.iter().copied());
        points.iter_mut().for_each(|p| *p = fitted(bounds)(*p));
        if outline(&points).iter().zip(&self.outline).any(|(a, b)| (a - b).abs() > SAME_OUTLINE) {
            return None;
        }
        let mut strokes = projection::project(mesh, camera, 2.0 * MATCH * bounds.size().norm());
        strokes.retain(|stroke| !stroke.hidden);
        let edges: Vec<Shape> = strokes.iter().map(|stroke| stroke.shape.mapped(fitted(bounds))).collect();
        let needed = || edges.iter().zip(&strokes).filter(|own| !own.1.optional).map(|own| own.0);
        let undrawn = unmatched(needed(), &self.lines, &self.index);
        let unexplained = unmatched(self.lines.iter(), &edges, &BoxIndex::new(edges.iter().map(Shape::bounds)));
        Some((undrawn + unexplained) / needed().chain(&self.lines).map(Shape::length).sum::<f64>())
    }
}
