//! An area that a file clips its drawing to, or paints over.

use crate::geometry::{Bounds, Point, Shape};

/// The inside of some rings, by the even-odd rule.
pub struct Area {
    rings: Vec<Vec<Point>>,
    pub bounds: Bounds,
    /// A line this near the edge is on either side of it.
    margin: f64,
    is_rectangle: bool,
}

impl Area {
    pub fn new(rings: Vec<Vec<Point>>, margin: f64) -> Self {
        let bounds = Bounds::of(rings.iter().flatten().copied());
        let is_level = |pair: &[Point]| (pair[1] - pair[0]).abs().min() < 1e-5 * margin;
        let is_rectangle = matches!(&rings[..], [ring] if ring.len() == 5 && ring.windows(2).all(is_level));
        Self { rings, bounds, margin, is_rectangle }
    }

    fn edges(&self) -> impl Iterator<Item = Shape> + '_ {
        self.rings.iter().flat_map(|ring| ring.windows(2)).map(|pair| Shape::Bar(pair[0], pair[1]))
    }

    pub fn contains(&self, p: Point) -> bool {
        let is_to_the_right = |edge: &Shape| {
            let [a, b] = edge.ends();
            (a.y > p.y) != (b.y > p.y) && p.x < a.x + (b.x - a.x) * (p.y - a.y) / (b.y - a.y)
        };
        self.bounds.contains(p) && (self.is_rectangle || self.edges().filter(is_to_the_right).count() % 2 == 1)
    }

    /// The stretches of a path that lie inside the area, or else those outside it.
    pub fn cut(&self, path: Vec<Point>, keep_inside: bool) -> Vec<Vec<Point>> {
        let own = Bounds::of(path.iter().copied());
        if self.bounds.gap(&own) > self.margin {
            return if keep_inside { Vec::new() } else { vec![path] };
        } else if keep_inside && self.is_rectangle && self.bounds.grown(self.margin).encloses(&own) {
            return vec![path];
        }
        let edges: Vec<Shape> = self.edges().filter(|edge| edge.bounds().gap(&own) <= self.margin).collect();
        let is_kept =
            |p: Point| self.contains(p) == keep_inside || edges.iter().any(|edge| edge.distance(p) < self.margin);
        let mut kept: Vec<Vec<Point>> = Vec::new();
        for piece in path.windows(2).map(|pair| Shape::Bar(pair[0], pair[1])) {
            let crossings =
                edges.iter().flat_map(|edge| piece.crossings(edge).into_iter().filter(|&p| edge.distance(p) < 1e-6));
            let mut stops: Vec<Point> = crossings.filter(|&p| piece.distance(p) < 1e-6).collect();
            stops.sort_by(|&a, &b| piece.along(a).total_cmp(&piece.along(b)));
            stops.insert(0, piece.ends()[0]);
            stops.push(piece.ends()[1]);
            for pair in stops.windows(2).filter(|pair| is_kept(nalgebra::center(&pair[0], &pair[1]))) {
                match kept.last_mut().filter(|run| run.last() == Some(&pair[0])) {
                    Some(run) => run.push(pair[1]),
                    None => kept.push(pair.to_vec()),
                }
            }
        }
        kept
    }

    /// The same for a shape, whose pieces keep its form.
    pub fn cut_shape(&self, shape: &Shape, keep_inside: bool) -> Vec<Shape> {
        let (own, length) = (shape.bounds(), shape.length());
        let edges: Vec<Shape> = self.edges().filter(|edge| edge.bounds().gap(&own) <= self.margin).collect();
        let crossings =
            edges.iter().flat_map(|edge| shape.crossings(edge).into_iter().filter(|&p| edge.distance(p) < self.margin));
        let inner = crossings.map(|p| shape.along(p)).filter(|s| (self.margin..length - self.margin).contains(s));
        let mut stops: Vec<f64> = inner.chain([0.0, length]).collect();
        stops.sort_by(f64::total_cmp);
        let is_kept = |pair: &[f64]| {
            let p = shape.at((pair[0] + pair[1]) / 2.0);
            self.contains(p) == keep_inside || edges.iter().any(|edge| edge.distance(p) < self.margin)
        };
        let stretches: Vec<(bool, &[f64])> =
            stops.windows(2).filter(|pair| pair[1] > pair[0]).map(|pair| (is_kept(pair), pair)).collect();
        if stretches.iter().all(|stretch| stretch.0) {
            return vec![shape.clone()];
        }
        let runs = stretches.chunk_by(|a, b| a.0 == b.0).filter(|run| run[0].0);
        runs.map(|run| shape.part(run[0].1[0], run[run.len() - 1].1[1])).collect()
    }
}
