//! Ties each dimension set to the unknowns that it measures, and says afterwards what became of it.

use super::dimensioning::Standing;
use super::sites::Sites;
use super::solver::{Constraint, Place, Relation, Strength};
use super::system::System;
use super::{Facing, View, spare_values};
use crate::annotation::{Dimension, Sheet};
use crate::finding::{Code, Doubt};
use crate::geometry::{Arc, Measure, Pixels, Point, Shape, Vector, heading, least};
use crate::lettering::{Hole, Mouth, Sign};
use crate::options::Units;
use crate::vectorize::Precision;

/// Millimetres by which a solved size may miss its dimension, beyond the rounding of the text.
const MET: f64 = 0.01;
/// Degrees by which a written angle may have been rounded.
const ANGLE_ROUNDING: f64 = 0.5;
/// Millimetres by which plotting may change a bore. A thread's minor diameter is further than this from its drill's.
const PLOTTED_BORE: f64 = 0.03;

/// The reader's probability under which a value is a guess.
const A_GUESS: f64 = 0.5;

/// The equal circles of one view that a callout speaks for.
#[derive(Clone, Debug, PartialEq)]
pub struct Holes<C = Point, R = f64> {
    pub facing: Facing,
    pub centers: Vec<C>,
    pub radius: R,
    /// Whether the callout counts them, or is the only one for holes so particular, and so says that they are alike.
    pub is_counted: bool,
    /// Whether the circles are the two ends of a slot.
    pub is_slot: bool,
    /// Whether a reviewer described them, so that the words hold against any line.
    pub is_corrected: bool,
    /// In millimetres.
    pub words: Hole,
}

impl Holes {
    /// The radius of each part that has a floor at a stated depth, with that depth.
    pub fn steps(&self) -> impl Iterator<Item = (f64, f64)> {
        let counterbore = match self.words.mouth {
            Some(Mouth::Counterbore { diameter, depth }) => depth.map(|depth| (diameter / 2.0, depth)),
            _ => None,
        };
        self.words.blind_depth().map(|depth| (self.radius, depth)).into_iter().chain(counterbore)
    }

    /// A way out from a centre to the hole's own wall, at an angle that no other wall is likely to lie at.
    pub fn aside(&self, center: Point) -> Vector {
        let others = self.centers.iter().filter(|&&other| self.is_slot && other != center);
        let along = least(others.map(|other| other - center), Vector::norm);
        along.map_or(heading(0.4), |own| heading(own.y.atan2(own.x) + 1.6))
    }

    pub fn mouth_radius(&self) -> f64 {
        self.words.mouth.map_or(self.radius, |mouth| mouth.diameter() / 2.0)
    }
}

#[derive(Default)]
pub struct Ties {
    /// By dimension: whether it has its sites but is too far from them to be believed.
    pub is_overruled: Vec<bool>,
    pub holes: Vec<Holes<Place, usize>>,
    pub doubts: Vec<Doubt>,
    /// What the values that lost their lines may say, each with the doubt that it raises if it is used.
    pub guesses: Vec<(Relation, Doubt)>,
}

/// The views that a dimension could belong to, the likeliest first.
fn hosts<'a>(system: &'a System, views: &'a [View], dimension: &Dimension, margin: f64) -> Vec<Sites<'a>> {
    let is_abreast = |view: &View| match &dimension.measure {
        Measure::Span([a, b]) => Shape::Bar(*a, *b).level_axis(margin).is_none_or(|k| {
            [a, b]
                .iter()
                .all(|tip| (view.on_sheet.0.low[k] - margin..view.on_sheet.0.high[k] + margin).contains(&tip[k]))
        }),
        _ => true,
    };
    let apart = |sites: &Sites| {
        dimension.members.feet.iter().map(|&foot| sites.view.on_sheet.distance(Pixels(foot)).0).sum::<f64>()
    };
    let mut hosts: Vec<Sites> = views
        .iter()
        .enumerate()
        .filter(|(_, view)| is_abreast(view))
        .map(|(v, view)| Sites { system, view, v })
        .collect();
    hosts.sort_by(|a, b| apart(a).total_cmp(&apart(b)));
    hosts
}

/// The centres of the holes that share a callout with the one that its leader touches. `of_size` finds rounds by radius.
fn centers_of(
    dimension: &Dimension,
    all: &[Dimension],
    sites: &Sites,
    (center, touched): (Place, usize),
    unit: f64,
    of_size: impl Fn(f64) -> Vec<(Place, usize)>,
) -> Vec<Place> {
    let (callout, measured, tolerance) = (&dimension.callout, &sites.system.unknowns.measured, sites.system.tolerance);
    let mut centers = vec![center];
    let at = |place: Place| sites.system.at(place);
    // Holes of one size may differ in depth or in their mouths, and then have a callout each.
    let is_rival = |other: &&Dimension| {
        other.callout.hole != callout.hole && other.callout.sizes().any(|size| size == dimension.size)
    };
    let rivals = all
        .iter()
        .filter(is_rival)
        .filter_map(|other| if let Measure::Round { arc, .. } = other.measure { Some(arc.center) } else { None });
    let taken: Vec<Point> = rivals
        .filter(|&center| sites.view.on_sheet.contains(Pixels(center)))
        .map(|center| sites.view.place(Pixels(center)))
        .collect();
    let mouths = callout
        .hole
        .mouth
        .map(|mouth| of_size(mouth.diameter() * unit / 2.0))
        .filter(|all| all.iter().any(|own| own.0 == center));
    let mut others = of_size(measured[touched]);
    others.retain(|other| taken.iter().all(|p| (at(other.0) - p).norm() > 2.0 * tolerance));
    others.retain(|other| mouths.as_ref().is_none_or(|all| all.iter().any(|own| own.0 == other.0)));
    if !taken.is_empty() {
        others.sort_by(|a, b| (at(a.0) - at(center)).abs().min().total_cmp(&(at(b.0) - at(center)).abs().min()));
    }
    for (other, radius) in others {
        let is_counted = callout.count.is_some_and(|count| centers.len() < count as usize);
        let is_wanted = is_counted || radius == touched && taken.is_empty();
        let is_new =
            centers.iter().all(|&known| (sites.system.at(known) - sites.system.at(other)).norm() > 2.0 * tolerance);
        centers.extend((is_wanted && is_new).then_some(other));
    }
    centers
}

/// The circles that a leader's callout is for, and what it says of their radii.
fn holes(
    sites: &Sites,
    dimension: &Dimension,
    all: &[Dimension],
    units: Units,
) -> Option<(Holes<Place, usize>, Vec<Relation>)> {
    let (callout, unit) = (&dimension.callout, units.millimetres());
    let (center, touched) = sites.pointed_at(dimension, unit)?;
    let (measured, tolerance) = (&sites.system.unknowns.measured, sites.system.tolerance);
    let is_half = |arc: &Arc| (arc.sweep - std::f64::consts::PI).abs() < 0.1;
    // The leader's own arc is as it was traced, before its ends were joined.
    let is_an_end = sites.rounds().any(|round| (round.1, round.2) == (center, touched) && is_half(round.0));
    let of_size = |size: f64| {
        let mut found: Vec<(Place, usize)> = sites
            .rounds()
            .filter(|round| round.0.sweep > 1.0 && (round.0.radius - size).abs() < tolerance)
            .filter(|round| callout.hole.depth.is_none() || is_half(round.0) == is_an_end)
            .map(|round| (round.1, round.2))
            .collect();
        found.sort_by(|a, b| (measured[a.1] - size).abs().total_cmp(&(measured[b.1] - size).abs()));
        found
    };
    let centers = centers_of(dimension, all, sites, (center, touched), unit, of_size);
    // The leader touches one circle of a counterbored or tapped hole, but the callout sizes them all.
    let (mut relations, halves) = (Vec::new(), if callout.sign == Sign::Radius { 1.0 } else { 2.0 });
    for size in callout.sizes().map(|size| size * unit).filter(|_| dimension.agrees || dimension.is_corrected) {
        let near = of_size(size / halves);
        let mut radii: Vec<usize> =
            centers.iter().filter_map(|&own| near.iter().find(|round| round.0 == own)).map(|round| round.1).collect();
        radii.sort_unstable();
        radii.dedup();
        relations.extend(
            radii
                .into_iter()
                .filter(|&radius| radius != touched)
                .map(|radius| Relation::Sum(vec![(radius, halves)], size)),
        );
    }
    let pitch_circles = sites.system.pitch_circles.iter().filter(|circle| circle.0 == sites.v);
    for (size, (.., radius)) in
        callout.hole.pitch_circle.iter().flat_map(|size| pitch_circles.clone().map(move |circle| (size * unit, circle)))
    {
        relations.extend(
            ((2.0 * measured[*radius] - size).abs() < 4.0 * tolerance)
                .then(|| Relation::Sum(vec![(*radius, 2.0)], size)),
        );
    }
    let bore = of_size(callout.hole.tap_drill.unwrap_or(callout.nominal.value) * unit / halves)
        .into_iter()
        .find(|round| round.0 == center);
    let (is_counted, words) = (
        callout.count.map_or(callout.hole.mouth.is_some(), |count| count as usize == centers.len()),
        callout.hole.in_millimetres(units),
    );
    Some((
        Holes {
            facing: sites.view.facing,
            centers,
            radius: bore.map_or(touched, |round| round.1),
            is_counted,
            is_slot: callout.sign == Sign::Radius,
            is_corrected: dimension.is_corrected,
            words,
        },
        relations,
    ))
}

/// Whether some sites are as far apart as a span's own tips. Its extension lines may also pass corners that they
/// have nothing to do with.
fn are_its_sites(relations: &[Relation], dimension: &Dimension, system: &System, sheet: &Sheet) -> bool {
    /// Tolerances by which the two may differ: each tip's reach, and as much again for a hand.
    const ASTRAY: f64 = 6.0;
    if !dimension.agrees || dimension.to_view.is_some() || !matches!(dimension.measure, Measure::Span(_)) {
        return true;
    }
    let off = (dimension.size * sheet.size.units.millimetres() - sheet.to_model().of(Pixels(dimension.drawn)).0).abs();
    let is_near = |own: &Relation| own.error(&system.unknowns.measured).abs() < off + ASTRAY * system.tolerance;
    !sheet.is_by_machine || relations.iter().all(is_near)
}

/// Adds the dimensions to the system. Those that disagree with their lines drive it only if `is_trusting`.
pub fn tie(system: &mut System, views: &[View], sheet: &Sheet, is_trusting: bool) -> Ties {
    let (mut ties, mut stated, unit) = (Ties::default(), Vec::new(), sheet.size.units.millimetres());
    let mut untied = Vec::new();
    for (number, dimension) in sheet.dimensions.iter().enumerate() {
        let dimension = &dimension.in_view();
        let hosts = hosts(system, views, dimension, 3.0 * sheet.outline_width);
        let offers = hosts.iter().filter_map(|sites| Some((sites, sites.relations(dimension, unit)?)));
        let tied = { offers }.find(|own| are_its_sites(&own.1, dimension, system, sheet));
        let is_believed = dimension.agrees || dimension.is_corrected || is_trusting && dimension.overrides_its_lines;
        untied.extend(tied.is_none().then_some(&sheet.dimensions[number].note));
        ties.is_overruled.push(tied.is_some() && !is_believed);
        let Some((sites, mut relations)) = tied.filter(|_| is_believed) else { continue };
        if let Some((holes, more)) = holes(sites, dimension, &sheet.dimensions, sheet.size.units) {
            let (count, found) = (dimension.callout.count.unwrap_or(1) as usize, holes.centers.len());
            let message = format!("{} counts {count}, but its view shows {found}.", dimension.note.text);
            // The end of a bar that no view shows is like the end that one does.
            let is_unseen = views.iter().all(|view| view.facing.toward_viewer() != -holes.facing.toward_viewer());
            let has_twins = count == 2 * found && is_unseen && holes.words.blind_depth().is_some();
            ties.holes.extend(has_twins.then(|| Holes { facing: holes.facing.opposite(), ..holes.clone() }));
            ties.doubts.extend(
                (found < count).then(|| Code::CountDiffers.at(Pixels(dimension.note.bounds.center()), message)),
            );
            ties.holes.extend((!holes.is_slot || holes.words.depth.is_some()).then_some(holes));
            relations.extend(more);
        }
        for mut relation in relations {
            let rounding = match relation {
                Relation::Angle { reach, .. } => reach * ANGLE_ROUNDING.to_radians(),
                _ => dimension.callout.nominal.rounding * unit,
            };
            // A CAD file's own numbers are better than their rounded text.
            let error = relation.error(&system.unknowns.measured).abs();
            // So is the bore that it draws better than a thread table's drill.
            let is_drill = |drill: f64| matches!(relation, Relation::Sum(_, size) if size == drill * unit);
            let is_tabled = dimension.callout.hole.tap_drill.is_some_and(is_drill) && !dimension.is_corrected;
            if sheet.precision == Precision::Exact && error <= 1.01 * rounding
                || sheet.precision.is_drawn_by_cad() && is_tabled && error > PLOTTED_BORE
            {
                relation.accept(&system.unknowns.measured);
            }
            // Of two that say the same, the one believed is a size rather than a remark, a length rather than an angle,
            // and one that was read rather than guessed: a guess was chosen because it agrees.
            let rank = (
                !dimension.is_corrected,
                dimension.callout.is_reference,
                dimension.callout.sign == Sign::Degrees,
                dimension.confidence < A_GUESS,
                !dimension.agrees,
            );
            stated.push((
                rank,
                Constraint { relation, strength: Strength::Dimension, dimension: Some((number, MET + rounding)) },
            ));
        }
    }
    stated.sort_by_key(|(rank, _)| *rank);
    system.constraints.extend(stated.into_iter().map(|(_, constraint)| constraint));
    for (v, view) in views.iter().enumerate().filter(|_| !sheet.is_by_machine) {
        for (relation, note) in spare_values::overall(&Sites { system, view, v }, &untied, sheet) {
            let message = format!("The lines of {} were not found, and it was taken for this view's size.", note.text);
            ties.guesses.push((relation.clone(), Code::ShapeAssumed.at(Pixels(note.bounds.center()), message)));
            system.require(Strength::Convention, relation);
        }
    }
    ties
}

/// The standing of a dimension that was to be met, if the solver could not meet it after all.
pub fn unmet(constraint: &Constraint, values: &[f64]) -> Option<(usize, Standing)> {
    let ((dimension, slack), error) = (constraint.dimension?, constraint.relation.error(values).abs());
    (error > slack).then_some((dimension, Standing::Conflicting(Vec::new(), error)))
}

pub fn doubts(standings: &[Standing], sheet: &Sheet) -> Vec<Doubt> {
    let doubt = |(dimension, standing): (&Dimension, &Standing)| {
        let (text, place) = (&dimension.note.text, dimension.note.bounds.center());
        match standing {
            // A CAD dimension that matches its own points is met, though they be on a construction line.
            Standing::Untied if sheet.precision.is_drawn_by_cad() && dimension.agrees && !dimension.is_corrected => {
                None
            }
            Standing::Untied => Some(
                Code::DimensionUntied
                    .at(Pixels(place), format!("The lines that {text} measures were not found in a view.")),
            ),
            Standing::Conflicting(others, error)
                if dimension.agrees || dimension.is_corrected || !others.is_empty() =>
            {
                let names: Vec<&str> = others.iter().map(|&other| sheet.dimensions[other].note.text.as_str()).collect();
                let rivals = if names.is_empty() { "the lines that it must meet".into() } else { names.join(" and ") };
                let code = if dimension.is_corrected { Code::CorrectionClash } else { Code::DimensionConflict };
                Some(
                    code.at(
                        Pixels(place),
                        format!("{text} disagrees with {rivals} by {error:.2} mm, and was not used."),
                    ),
                )
            }
            Standing::Driving if !dimension.agrees && !dimension.spans_a_break => Some(
                Code::OutOfScale
                    .at(Pixels(place), format!("The solid follows the written {text}, not the drawn length.")),
            ),
            _ => None,
        }
    };
    sheet.dimensions.iter().zip(standings).filter_map(doubt).collect()
}
