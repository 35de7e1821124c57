//! Ties each dimension set to the unknowns that it measures, and checks afterwards that it is met.

use super::View;
use super::sizing::System;
use super::solver::{Relation, Strength};
use super::unknowns::Kind;
use crate::annotation::{Dimension, Sheet};
use crate::finding::{Code, Doubt};
use crate::geometry::{Measure, Point, Shape, least};
use crate::lettering::Sign;

/// A clear value that is within this share of its drawn length is a drawing out of scale, and wins.
/// Further off, a misreading is as likely, and the drawn length stays.
const OUT_OF_SCALE: f64 = 0.15;
const CLEARLY_READ: f64 = 0.9;
/// Millimetres by which the solved value may miss a dimension, beyond the rounding of the two.
const MET: f64 = 0.02;
/// Degrees by which an edge may miss its angular dimension, which drives nothing.
const ANGLE_MET: f64 = 0.5;

/// The radius of the arc that passes through a pixel about a centre.
fn radius_at(system: &System, views: &[View], rim: Point, center: Point) -> Option<usize> {
    let rounds = views.iter().zip(&system.handles).flat_map(|(view, handles)| {
        view.lines.iter().zip(handles).filter_map(move |(line, handles)| {
            let arc = line.drawn.arc()?;
            let concentric = (arc.center - view.place(center)).norm() < 0.3 * arc.radius + system.tolerance;
            Some((line.drawn.distance(view.place(rim)), handles.round.filter(|_| concentric)?.1))
        })
    });
    least(rounds, |round| round.0).filter(|round| round.0 < 2.0 * system.tolerance).map(|round| round.1)
}

/// The weighted unknowns whose sum a level or upright span measures.
fn span_terms(system: &System, views: &[View], tips: [Point; 2], slack: f64) -> Option<Vec<(usize, f64)>> {
    let span = Shape::Bar(tips[0], tips[1]);
    let k = span.level_axis(slack + 0.02 * span.length())?;
    let covers = |view: &&View| {
        tips.iter().all(|tip| (view.on_sheet.low[k] - slack..view.on_sheet.high[k] + slack).contains(&tip[k]))
    };
    let view = least(views.iter().filter(covers), |view| view.on_sheet.distance(span.middle()))?;
    let axis = view.facing.sheet_axes()[k].0;
    let [a, b] = tips.map(|tip| {
        system.unknowns.near(Kind::Level(axis), view.facing.raise(view.place(tip), 0.0)[axis], 2.0 * system.tolerance)
    });
    let (a, b) = a.zip(b).filter(|(a, b)| a != b)?;
    let sign = (system.unknowns.measured[b] - system.unknowns.measured[a]).signum();
    Some(vec![(b, sign), (a, -sign)])
}

fn relation(system: &System, views: &[View], dimension: &Dimension, sheet: &Sheet) -> Option<Relation> {
    let radii = if dimension.callout.sign == Sign::Radius { 1.0 } else { 2.0 };
    let terms = match &dimension.measure {
        Measure::Round { arc, tip } => vec![(radius_at(system, views, *tip, arc.center)?, radii)],
        Measure::Span(tips) => match radius_at(system, views, tips[0], nalgebra::center(&tips[0], &tips[1])) {
            Some(radius) => vec![(radius, 2.0)],
            None => span_terms(system, views, *tips, 2.0 * sheet.outline_width)?,
        },
        Measure::Angle { .. } => return None,
    };
    Some(Relation::Sum(terms, dimension.callout.value * sheet.units.millimetres()))
}

/// Adds the dimensions to the system, and gives the relation that each of the sheet's dimensions states.
pub fn tie(system: &mut System, views: &[View], sheet: &Sheet) -> Vec<Option<Relation>> {
    let tied: Vec<Option<Relation>> =
        sheet.dimensions.iter().map(|dimension| relation(system, views, dimension, sheet)).collect();
    for (dimension, relation) in sheet.dimensions.iter().zip(&tied) {
        let Some(relation) = relation else { continue };
        let error =
            relation.error(&system.unknowns.measured).abs() / (dimension.callout.value * sheet.units.millimetres());
        // A CAD file's own numbers are better than their rounded text.
        let is_rounded = sheet.is_exact && error * dimension.callout.value <= 1.01 * dimension.callout.rounding;
        if dimension.agrees && !is_rounded
            || !dimension.agrees && error < OUT_OF_SCALE && dimension.confidence > CLEARLY_READ
        {
            system.require(Strength::Dimension, relation.clone());
        }
    }
    tied
}

/// Whether two bars whose lines pass near the vertex, or one and an axis, stand at the angle.
fn has_angle(views: &[View], vertex: Point, reach: f64, degrees: f64) -> bool {
    let Some(view) = least(views, |view| view.on_sheet.distance(vertex)) else { return false };
    let bars = view
        .lines
        .iter()
        .map(|line| &line.shape)
        .filter(|shape| shape.is_bar() && shape.offset(view.place(vertex)) < reach);
    let bearings: Vec<f64> =
        bars.map(|bar| bar.tangent(0.0).y.atan2(bar.tangent(0.0).x).to_degrees()).chain([0.0, 90.0]).collect();
    bearings.iter().any(|a| bearings.iter().any(|b| ((a - b).rem_euclid(180.0) - degrees % 180.0).abs() < ANGLE_MET))
}

pub fn doubts(tied: &[Option<Relation>], values: &[f64], views: &[View], sheet: &Sheet) -> Vec<Doubt> {
    let doubt = |(dimension, relation): (&Dimension, &Option<Relation>)| {
        let (text, place) = (&dimension.note.text, dimension.note.bounds.center());
        let slack = MET + 2.0 * dimension.callout.rounding * sheet.units.millimetres();
        match (relation, &dimension.measure) {
            (_, Measure::Angle { arc, .. })
                if has_angle(views, arc.center, 0.2 * arc.radius * sheet.millimetres(), dimension.callout.value) =>
            {
                None
            }
            // A CAD dimension that matches its own points is met, though they be on a pitch circle or a centre line.
            (None, _) if sheet.is_exact && dimension.agrees => None,
            (None, _) => Some(
                Code::DimensionUntied.at(place, format!("The lines that {text} measures were not found in a view.")),
            ),
            (Some(relation), _) if dimension.agrees && relation.error(values).abs() > slack => {
                let message = format!(
                    "The other dimensions and lines leave {text} off by {:.2} mm.",
                    relation.error(values).abs()
                );
                Some(Code::DimensionConflict.at(place, message))
            }
            _ => None,
        }
    };
    sheet.dimensions.iter().zip(tied).filter_map(doubt).collect()
}
