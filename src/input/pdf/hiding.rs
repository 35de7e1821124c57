//! What a page paints but does not show: all that is outside a clip, or under a white fill.

use super::plot::{Plot, Stroke, bounds_of};
use crate::geometry::{Bounds, BoxIndex, Point, Shape};

/// Millimetres. A line this near an area's edge shows half its width, and so is on either side of it.
const EDGE: f64 = 0.1;

/// The inside of some rings, by the even-odd rule.
pub struct Area {
    rings: Vec<Vec<Point>>,
    bounds: Bounds,
    is_rectangle: bool,
}

impl Area {
    pub fn new(rings: Vec<Vec<Point>>) -> Self {
        let bounds = Bounds::of(rings.iter().flatten().copied());
        let is_level = |pair: &[Point]| (pair[1] - pair[0]).abs().min() < 1e-6;
        let is_rectangle = matches!(&rings[..], [ring] if ring.len() == 5 && ring.windows(2).all(is_level));
        Self { rings, bounds, is_rectangle }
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
        let own = bounds_of(&path);
        if self.bounds.gap(&own) > EDGE {
            return if keep_inside { Vec::new() } else { vec![path] };
        } else if keep_inside && self.is_rectangle && self.bounds.grown(EDGE).encloses(&own) {
            return vec![path];
        }
        let edges: Vec<Shape> = self.edges().filter(|edge| edge.bounds().gap(&own) <= EDGE).collect();
        let is_kept = |p: Point| self.contains(p) == keep_inside || edges.iter().any(|edge| edge.distance(p) < EDGE);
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
}

/// A value's backing keeps it legible among lines. The edges under it are still there.
fn is_a_backing(order: usize, area: &Area, plot: &Plot, glyphs: &BoxIndex) -> bool {
    /// The font's sizes that a backing is deep, at the most: a callout of a few lines.
    const DEEPEST: f64 = 5.0;
    let mut over = glyphs.meeting(area.bounds).map(|i| &plot.glyphs[i]);
    over.any(|glyph| glyph.order > order && area.bounds.size().min() < DEEPEST * glyph.em)
}

/// The plot without what each white fill, given with its place in the order of painting, was painted over.
pub fn whited_out(mut plot: Plot, white_outs: &[(usize, Area)]) -> Plot {
    let index = BoxIndex::new(white_outs.iter().map(|own| own.1.bounds));
    let over = |bounds: Bounds, order: usize| index.meeting(bounds).filter(move |&i| white_outs[i].0 > order);
    let is_hidden = |bounds: Bounds, order: usize| {
        over(bounds, order).any(|i| [bounds.low, bounds.high].iter().all(|&corner| white_outs[i].1.contains(corner)))
    };
    plot.fills.retain(|fill| !is_hidden(fill.bounds(), fill.order));
    plot.glyphs.retain(|glyph| {
        glyph.rings.is_empty() || !is_hidden(Bounds::of(glyph.rings.iter().flatten().copied()), glyph.order)
    });
    let glyphs = BoxIndex::new(plot.glyphs.iter().map(|glyph| Bounds::of([glyph.origin]).grown(0.2 * glyph.em)));
    let is_backing: Vec<bool> = white_outs.iter().map(|own| is_a_backing(own.0, &own.1, &plot, &glyphs)).collect();
    let shown = |stroke: Stroke| {
        let mut covers: Vec<usize> = over(stroke.bounds(), stroke.order).filter(|&i| !is_backing[i]).collect();
        covers.sort_unstable();
        let cut = |pieces: Vec<Vec<Point>>, i: usize| {
            pieces.into_iter().flat_map(|own| white_outs[i].1.cut(own, false)).collect()
        };
        let pieces: Vec<Vec<Point>> = covers.into_iter().fold(vec![stroke.points.clone()], cut);
        pieces.into_iter().map(move |points| Stroke {
            is_curved: stroke.is_curved && points == stroke.points,
            points,
            ..stroke
        })
    };
    plot.strokes = std::mem::take(&mut plot.strokes).into_iter().flat_map(shown).collect();
    plot
}
