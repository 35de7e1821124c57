//! Finds the place in a view that an enlarged detail shows, so that the detail's dimensions can size it.

use super::details::{self, Figure};
use super::{Dimension, Note, Role};
use crate::finding::{Code, Doubt};
use crate::geometry::{Arc, Bounds, BoxIndex, Pixels, Point, Shape, Vector, least};
use crate::layer::Layer;
use crate::vectorize::Wire;
use nalgebra::Similarity2;

/// The share of a detail's lines that the view must have too.
const MOSTLY: f64 = 0.75;
/// The sine of the angle within which a detail's line runs with the view's.
const PARALLEL: f64 = 0.3;
/// Corners of a detail that are tried at each of the view's.
const TRIAL_CORNERS: usize = 6;

/// A sheet's lines, and what a detail may change of it.
pub struct Page<'a> {
    pub wires: &'a mut [(Layer, Wire)],
    pub notes: &'a mut [Note],
    pub dimensions: &'a mut [Dimension],
    pub outline_width: f64,
    pub text_height: f64,
}

impl Page<'_> {
    /// The thin circle about a place, no larger than the detail shows, that marks it in the view.
    fn marker(&self, place: Point, shown: f64) -> Option<(usize, Arc)> {
        let circles = self.wires.iter().enumerate().filter(|(_, own)| !matches!(own.0, Layer::Hidden | Layer::Frame));
        circles.filter(|(_, own)| own.0 != Layer::Visible || own.1.width < 0.8 * self.outline_width).find_map(
            |(i, own)| {
                let arc = own.1.shape.arc().filter(|arc| arc.sweep > 4.5)?;
                ((arc.center - place).norm() < arc.radius && (0.3 * shown..2.5 * shown).contains(&arc.radius))
                    .then_some((i, *arc))
            },
        )
    }

    /// The way from the detail to its place, and the middles of its lines that the view lacks. `None` unless just one
    /// place fits, or a circle marks one of those that do.
    fn place(&self, detail: &Figure) -> Option<(Similarity2<f64>, Vec<Point>)> {
        let is_within = |shape: &Shape| detail.bounds.grown(self.outline_width).contains(shape.middle());
        let part =
            self.wires.iter().filter(|own| matches!(own.0, Layer::Visible | Layer::Hidden)).map(|own| &own.1.shape);
        let (mut own, others): (Vec<&Shape>, Vec<&Shape>) = part.partition(|shape| is_within(shape));
        let is_rim = |arc: &Arc| arc.radius > 0.4 * detail.bounds.size().max();
        own.retain(|shape| !matches!(shape, Shape::Curve(_)) && !shape.arc().is_some_and(is_rim));
        let (index, reach) = (BoxIndex::new(others.iter().map(|shape| shape.bounds())), 0.7 * self.outline_width);
        let runs_with = |p: Point, way: Vector| {
            let mut near = index.near(p, reach).map(|i| others[i]);
            near.any(|other| other.runs_with(p, way, reach, PARALLEL))
        };
        let lacking = |map: Similarity2<f64>| {
            own.iter().filter(move |shape| {
                ![0.2, 0.5, 0.8]
                    .map(|share| share * shape.length())
                    .iter()
                    .all(|&s| runs_with(map * shape.at(s), shape.tangent(s)))
            })
        };
        let mut corners: Vec<Point> = own.iter().flat_map(|shape| shape.ends()).collect();
        corners.sort_by(|a, b| (a - detail.bounds.center()).norm().total_cmp(&(b - detail.bounds.center()).norm()));
        let shrink = 1.0 / detail.enlargement;
        let pairs = corners
            .iter()
            .take(TRIAL_CORNERS)
            .flat_map(|from| others.iter().flat_map(|to| to.ends()).map(move |to| to - from * shrink));
        let maps = pairs.map(|shift| Similarity2::new(shift, 0.0, shrink));
        let mut fits: Vec<(Similarity2<f64>, usize)> = maps.map(|map| (map, lacking(map).count())).collect();
        fits.retain(|fit| own.len() > 1 && fit.1 as f64 <= (1.0 - MOSTLY) * own.len() as f64);
        let middle = |fit: &(Similarity2<f64>, usize)| fit.0 * detail.bounds.center();
        let is_marked = |fit: &(Similarity2<f64>, usize)| {
            self.marker(middle(fit), detail.bounds.size().max() * shrink / 2.0).is_some()
        };
        if fits.iter().any(is_marked) {
            fits.retain(is_marked);
        }
        let best = least(&fits, |fit| fit.1 as f64)?;
        let is_alone = fits.iter().all(|fit| fit.1 > best.1 || (middle(fit) - middle(best)).norm() < 3.0 * reach);
        is_alone.then(|| (best.0, lacking(best.0).map(|shape| shape.middle()).collect()))
    }

    /// Takes the details that have a place out of the figures. Gives a doubt for each line that only a detail has.
    pub fn absorb(&mut self, figures: &mut Vec<Figure>) -> Vec<Doubt> {
        let (outlines, mut doubts): (Vec<Bounds>, _) = (figures.iter().map(|own| own.bounds).collect(), Vec::new());
        figures.retain(|detail| {
            let is_detail =
                detail.caption.is_supplement && detail.caption.section.is_none() && detail.enlargement > 1.0;
            let Some((map, lacking)) = is_detail.then(|| self.place(detail)).flatten() else { return true };
            for dimension in
                self.dimensions.iter_mut().filter(|own| details::is_of(own, &detail.bounds, outlines.iter().copied()))
            {
                dimension.to_view = Some(map);
            }
            if let Some((wire, ring)) =
                self.marker(map * detail.bounds.center(), detail.bounds.size().max() * map.scaling() / 2.0)
            {
                self.wires[wire].0 = Layer::Construction;
                let is_letter = |note: &&mut Note| {
                    note.text.len() == 1 && note.bounds.distance(ring.center) < ring.radius + 3.0 * self.text_height
                };
                self.notes
                    .iter_mut()
                    .filter(|note| note.role == Role::Plain)
                    .filter(is_letter)
                    .for_each(|note| note.role = Role::Sequel);
            }
            let message = "This line of a detail is not in the view that it enlarges, and so not in the solid.";
            doubts.extend(lacking.into_iter().map(|place| Code::LineUnexplained.at(Pixels(place), message)));
            false
        });
        doubts
    }
}
