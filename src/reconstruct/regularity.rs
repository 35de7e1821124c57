//! What a sheet without hidden lines leaves to the reader: that a round part is turned, a plate is of one
//! thickness, and neither is a shell. Such a sheet's lines can be explained in too many other ways, so these count
//! with the evidence rather than after it, though far less than any line.

use super::blocks::Blocks;
use super::complex::area_vector;
use super::logic::{Lit, Logic, Wishes};
use crate::geometry::{Point3, Shape, Vector3, across};
use crate::views::{Arrangement, Style, View};

/// What it costs to break the rule, as a share of the size of each face that does.
const IRREGULAR: f64 = 0.2;
/// The share of a view's lines that must bear a rule out.
const MOSTLY: f64 = 0.9;

fn share(view: &View, is: impl Fn(&Shape) -> bool) -> f64 {
    let length =
        |wanted: bool| view.styled(Style::Visible).filter(|shape| is(shape) || !wanted).map(Shape::length).sum::<f64>();
    length(true) / length(false)
}

/// Wishes each block to be as its image is.
pub fn alike(
    blocks: &Blocks,
    filled: &[Lit],
    image: impl Fn(Point3) -> Point3,
    tolerance: f64,
    logic: &mut Logic,
) -> Vec<(Lit, f64)> {
    let wish = |wall: &super::blocks::Wall| {
        let p = wall.center + wall.normal * tolerance;
        let [own, twin] = [p, image(p)].map(|p| filled[blocks.at(p)]);
        (!logic.differ(own, twin), (blocks.complex.points[wall.ring[0]] - wall.center).norm())
    };
    blocks.walls.iter().flatten().map(wish).collect()
}

fn no_shells(blocks: &Blocks, arrangement: &Arrangement, filled: &[Lit], logic: &mut Logic, evidence: &mut Wishes) {
    /// A share of the part's diagonal.
    const THINNEST: f64 = 0.012;
    let size = arrangement.high - arrangement.low;
    let thinnest = (THINNEST * size.norm()).min(0.3 * size.min());
    for wall in blocks.walls.iter().flatten() {
        let area =
            area_vector(&wall.ring.iter().map(|&point| blocks.complex.points[point]).collect::<Vec<_>>()).norm() / 2.0;
        let [behind, before] = wall.blocks.map(|block| filled[block]);
        for (own, other, side) in [(behind, before, -1.0), (before, behind, 1.0)] {
            let beyond = filled[blocks.at(wall.center + wall.normal * side * thinnest)];
            evidence.add(!logic.all([own, !other, !beyond]), area / (8.0 * thinnest));
        }
    }
}

pub fn testify(blocks: &Blocks, arrangement: &Arrangement, filled: &[Lit], logic: &mut Logic, evidence: &mut Wishes) {
    let (views, tolerance) = (&arrangement.views, arrangement.tolerance);
    if views.len() == 1 || arrangement.is_exact || views.iter().any(|view| view.shows_hidden) {
        return;
    }
    no_shells(blocks, arrangement, filled, logic, evidence);
    let mut wishes = Vec::new();
    for view in views {
        let (bounds, facing, axis) = (view.bounds(), view.facing, view.facing.depth());
        let is_concentric = |shape: &Shape| {
            shape.arc().is_some_and(|arc| (arc.center - bounds.center()).norm() < 0.04 * bounds.size().max())
        };
        let ends = [arrangement.low[axis], arrangement.high[axis]];
        let is_edge_on = |other: &View| {
            let Some(k) = other.facing.axes().iter().position(|&own| own == axis) else { return true };
            let is_at_a_face = |shape: &Shape| {
                shape.ends().iter().all(|end| ends.iter().any(|face| (end[k] - face).abs() < 2.0 * tolerance))
            };
            other.cuts.is_empty()
                && share(other, |shape| shape.level_axis(tolerance).is_some() && is_at_a_face(shape)) > 0.99
        };
        if share(view, is_concentric) > MOSTLY && view.cuts.is_empty() {
            let turned =
                |p: Point3| facing.raise(bounds.center() + across(facing.flatten(p) - bounds.center()), p[axis]);
            wishes.extend(alike(blocks, filled, turned, tolerance, logic));
        } else if ends[1] - ends[0] < bounds.size().min() && views.iter().all(is_edge_on) {
            wishes.extend(alike(
                blocks,
                filled,
                |p| p + Vector3::ith(axis, ends[0] + ends[1] - 2.0 * p[axis]),
                tolerance,
                logic,
            ));
        }
    }
    wishes.into_iter().for_each(|(lit, size)| evidence.add(lit, IRREGULAR * size));
}
