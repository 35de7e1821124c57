//! Finds the place in a view that an enlarged detail shows, so that the detail's dimensions can size it.

use super::details::{self, Figure};
use super::{Dimension, Note, Role};
use crate::geometry::{Arc, Bounds, BoxIndex, Point, Shape, Vector, least};
use crate::layer::Layer;
use crate::vectorize::Wire;
use nalgebra::Similarity2;

/// The share of a detail's lines that the view must have too.
const MOSTLY: f64 = 0.75;
/// The share within which a circle in the view is as wide as the detail's rim. Two lines in common are then enough.
const SAME_RING: f64 = 0.15;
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
    /// The circles that are no outlines, each with its wire's number.
    fn circles(&self) -> impl Iterator<Item = (usize, Arc)> {
        let wires = self.wires.iter().enumerate().filter(|(_, own)| !matches!(own.0, Layer::Hidden | Layer::Frame));
        let thin = wires.filter(|(_, own)| own.0 != Layer::Visible || own.1.width < 0.8 * self.outline_width);
        thin.filter_map(|(i, own)| Some((i, *own.1.shape.arc().filter(|arc| arc.sweep > 4.5)?)))
    }

    /// The circle about a place, no larger than the detail shows, that marks it in the view.
    fn marker(&self, place: Point, shown: f64) -> Option<(usize, Arc)> {
        self.circles().find(|(_, arc)| {
            (arc.center - place).norm() < arc.radius && (0.3 * shown..2.5 * shown).contains(&arc.radius)
        })
    }

    /// The way from the detail to its place, and its lines that the view lacks, in that place. `None` unless just one
    /// place fits, or a circle marks one of those that do.
    fn place(&self, detail: &Figure) -> Option<(Similarity2<f64>, Vec<Shape>)> {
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
        let rim =
            self.circles().find(|own| is_rim(&own.1) && detail.bounds.grown(self.text_height).contains(own.1.center));
        let ringed = rim.iter().flat_map(|(_, rim)| {
            let rings =
                self.circles().filter(move |own| (own.1.radius / (shrink * rim.radius) - 1.0).abs() < SAME_RING);
            rings.map(move |own| own.1.center - rim.center * shrink)
        });
        let offers = pairs.map(|shift| (shift, MOSTLY)).chain(ringed.map(|shift| (shift, 0.0)));
        let fit = |(shift, share): (Vector, f64)| {
            let map = Similarity2::new(shift, 0.0, shrink);
            let shared = own.len() - lacking(map).count();
            (shared > 1 && shared as f64 >= share * own.len() as f64).then_some((map, own.len() - shared))
        };
        let mut fits: Vec<(Similarity2<f64>, usize)> = offers.filter_map(fit).collect();
        let middle = |fit: &(Similarity2<f64>, usize)| fit.0 * detail.bounds.center();
        let is_marked = |fit: &(Similarity2<f64>, usize)| {
            self.marker(middle(fit), detail.bounds.size().max() * shrink / 2.0).is_some()
        };
        if fits.iter().any(is_marked) {
            fits.retain(is_marked);
        }
        let best = least(&fits, |fit| fit.1 as f64)?;
        let is_alone = fits.iter().all(|fit| fit.1 > best.1 || (middle(fit) - middle(best)).norm() < 3.0 * reach);
        is_alone.then(|| (best.0, lacking(best.0).map(|shape| shape.mapped(|p| best.0 * p)).collect()))
    }

    /// Takes the details that have a place out of the figures. Gives the lines that only each of them has.
    pub fn absorb(&mut self, figures: &mut Vec<Figure>) -> Vec<Vec<Shape>> {
        let (outlines, mut found): (Vec<Bounds>, _) = (figures.iter().map(|own| own.bounds).collect(), Vec::new());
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
            found.extend((!lacking.is_empty()).then_some(lacking));
            false
        });
        found
    }
}
