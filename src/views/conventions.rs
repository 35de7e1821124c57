//! What a drawing says by its look alone. These settle what no dimension does, and yield to any that do.

use super::solver::{Arm, Place, Relation, Strength};
use super::system::System;
use super::unknowns::{Kind, VAGUE};
use super::{Line, View};
use crate::geometry::{Bounds, BoxIndex, Point, Shape, Vector, least, reflected};
use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI, TAU};

/// Tolerances within which two things were meant to be alike.
const ALIKE: f64 = 0.8;
/// The share of a view's lines that must have twins for it to mirror, when no centre line says so.
const MIRRORED: f64 = 0.85;

/// The pairs of places that mirror each other about a line along one of the view's axes, and the share of the lines
/// within `span` that have a twin.
fn twins(
    system: &System,
    view: &View,
    v: usize,
    (along, level): (usize, f64),
    span: [f64; 2],
    slack: f64,
) -> (Vec<[Place; 2]>, f64) {
    let image = |p: Point| reflected(p, along, level);
    let is_within = |line: &Line| span[0] < line.shape.bounds().low[along] && line.shape.bounds().high[along] < span[1];
    let lines = view.lines.iter().zip(&system.handles[v]).filter(|(line, _)| line.is_sure() && is_within(line));
    // Each line both ways round, by its two ends or twice by its centre, and its radius.
    let ways: Vec<([Point; 2], [Place; 2], f64)> = lines
        .flat_map(|(line, handles)| match (line.shape.arc(), handles.round) {
            (Some(arc), Some((center, _))) if arc.is_circle() => [([arc.center; 2], [center; 2], arc.radius); 2],
            _ => {
                [[0, 1], [1, 0]].map(|order| (order.map(|i| line.shape.ends()[i]), order.map(|i| handles.ends[i]), 0.0))
            }
        })
        .collect();
    let index = BoxIndex::new(ways.iter().map(|way| Bounds::of([way.0[0]])));
    let mut pairs = Vec::new();
    for (ends, places, radius) in ways.iter().step_by(2) {
        let apart = |&i: &usize| {
            (0..2).map(|end| (image(ends[end]) - ways[i].0[end]).norm()).fold((radius - ways[i].2).abs(), f64::max)
        };
        if let Some(twin) = least(index.near(image(ends[0]), slack), apart).filter(|twin| apart(twin) < slack) {
            pairs.extend([0, 1].map(|end| [places[end], ways[twin].1[end]]));
        }
    }
    let share = pairs.len() as f64 / ways.len().max(1) as f64;
    pairs.iter_mut().for_each(|pair| pair.sort_unstable());
    pairs.sort_unstable();
    pairs.dedup();
    (pairs, share)
}

/// Lines mirror about a centre line that runs their length, and all of a view may mirror about its middle.
/// The two sides of a turned part are one outline, however loosely they were drawn.
pub fn symmetry(system: &mut System, view: &View, v: usize, turned_along: Option<usize>) {
    let (tolerance, middle) = (system.tolerance, view.bounds().center());
    let whole = (0..2).map(|along| ((along, middle[1 - along]), [f64::MIN, f64::MAX], MIRRORED));
    let marked = view.center_lines.iter().filter_map(|line| {
        let (along, bounds) = (line.level_axis(2.0 * tolerance)?, line.bounds().grown(tolerance));
        Some(((along, line.middle()[1 - along]), [bounds.low[along], bounds.high[along]], 0.0))
    });
    for (number, ((along, level), span, least_share)) in whole.chain(marked).enumerate() {
        let is_turned = turned_along == Some(number);
        let slack = if is_turned { view.lopsidedness_allowed(tolerance) } else { 1.5 * ALIKE * tolerance };
        let (pairs, share) = twins(system, view, v, (along, level), span, slack);
        if share < least_share && !is_turned {
            continue;
        }
        let (across, kind) = (1 - along, Kind::Level(view.facing.axes()[1 - along]));
        let known = system.unknowns.near(kind, level, ALIKE * tolerance);
        // No dimension ends on an axis that is not drawn.
        let own_kind = if least_share > 0.0 { Kind::Derived(view.facing.axes()[across]) } else { kind };
        let axis = known.unwrap_or_else(|| system.unknowns.add(own_kind, level, VAGUE));
        for [own, twin] in pairs.into_iter().filter(|[own, twin]| own[across] != twin[across]) {
            system.require(
                Strength::Convention,
                Relation::Sum(vec![(own[across], 1.0), (twin[across], 1.0), (axis, -2.0)], 0.0),
            );
            if own[along] != twin[along] {
                system.require(Strength::Convention, Relation::Sum(vec![(own[along], 1.0), (twin[along], -1.0)], 0.0));
            }
        }
    }
}

/// Slanted bars that look parallel, square, in line or at 45 degrees are so. Level bars are by their unknowns.
pub fn directions(system: &mut System, view: &View, v: usize) {
    /// Tolerances: a shorter bar has too vague a direction to share.
    const SHORTEST: f64 = 12.0;
    let (tolerance, lines) = (system.tolerance, view.lines.iter().zip(system.handles[v].clone()));
    let slanted = lines.filter(|(line, handles)| line.is_sure() && line.shape.is_bar() && handles.level.is_none());
    let mut bars: Vec<(&Shape, [Place; 2])> = slanted.map(|(line, handles)| (&line.shape, handles.ends)).collect();
    bars.sort_by(|a, b| b.0.length().total_cmp(&a.0.length()));
    for (i, &(shape, bar)) in bars.iter().enumerate() {
        let reach = shape.length();
        let turned = |from: Arm, radians: f64| Relation::Angle { arms: [from, Arm::Through(bar)], radians, reach };
        let others = bars[..i].iter().filter(|_| reach > SHORTEST * tolerance);
        let square =
            others.clone().flat_map(|other| [0.0, FRAC_PI_2].map(|radians| turned(Arm::Through(other.1), radians)));
        let diagonal = [FRAC_PI_4, -FRAC_PI_4].map(|radians| turned(Arm::Fixed(Vector::x()), radians));
        let holds = |relation: &Relation| relation.error(&system.unknowns.measured).abs() < ALIKE * tolerance;
        let direction = diagonal.into_iter().chain(square).find(holds);
        let in_line = others
            .map(|other| bar.map(|point| Relation::OnBar { point, bar: other.1, offset: 0.0 }))
            .find(|both| both.iter().all(holds));
        direction
            .into_iter()
            .chain(in_line.into_iter().flatten())
            .for_each(|relation| system.require(Strength::Convention, relation));
    }
}

/// A row of teeth, grooves or slots has one width, though only one of them is dimensioned.
pub fn repeats(system: &mut System, view: &View, v: usize) {
    let level_bars = view.lines.iter().zip(&system.handles[v]).filter(|(line, _)| line.is_sure());
    let mut bars: Vec<(usize, f64, [usize; 2])> = level_bars
        .filter_map(|(_, handles)| {
            let (across, level) = handles.level?;
            let mut ends = handles.ends.map(|end| end[1 - across]);
            ends.sort_by(|&a, &b| system.unknowns.measured[a].total_cmp(&system.unknowns.measured[b]));
            Some((level, system.unknowns.measured[ends[0]], ends))
        })
        .collect();
    bars.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let slack = ALIKE * system.tolerance + 0.25 * system.lean * view.bounds().size().max();
    for row in bars.chunk_by(|a, b| a.0 == b.0) {
        let widths: Vec<[usize; 2]> = row.iter().map(|bar| bar.2).collect();
        let gaps: Vec<[usize; 2]> = row.windows(2).map(|pair| [pair[0].2[1], pair[1].2[0]]).collect();
        equate(system, &widths, slack);
        equate(system, &gaps, slack);
    }
}

/// Makes each span equal to the last before it that looks the same.
fn equate(system: &mut System, spans: &[[usize; 2]], slack: f64) {
    for (i, [a, b]) in spans.iter().copied().enumerate() {
        let equal =
            spans[..i].iter().rev().map(|&[c, d]| Relation::Sum(vec![(b, 1.0), (a, -1.0), (d, -1.0), (c, 1.0)], 0.0));
        let found = equal.into_iter().find(|relation| relation.error(&system.unknowns.measured).abs() < slack);
        found.into_iter().for_each(|relation| system.require(Strength::Convention, relation));
    }
}

/// Equal holes in a row have one pitch.
fn rows(system: &mut System, centers: &[Place]) {
    for k in 0..2 {
        let mut sorted = centers.to_vec();
        sorted.sort_by(|a, b| {
            a[1 - k].cmp(&b[1 - k]).then(system.unknowns.measured[a[k]].total_cmp(&system.unknowns.measured[b[k]]))
        });
        for row in sorted.chunk_by(|a, b| a[1 - k] == b[1 - k]) {
            let pitches: Vec<[usize; 2]> = row.windows(2).map(|pair| [pair[0][k], pair[1][k]]).collect();
            equate(system, &pitches, ALIKE * system.tolerance);
        }
    }
}

/// Equal holes that stand evenly round a centre lie on one circle, at equal angles.
fn ring(system: &mut System, v: usize, center: Place, holes: &[Place]) {
    let spoke = |hole: &Place| system.at(*hole) - system.at(center);
    let others = || holes.iter().copied().filter(|&hole| hole != center);
    let first = others().next().map_or(0.0, |hole| spoke(&hole).norm());
    if others().any(|hole| (spoke(&hole).norm() - first).abs() > 2.0 * ALIKE * system.tolerance) {
        return;
    }
    let mut holes: Vec<Place> = others().collect();
    holes.sort_by(|a, b| spoke(a).y.atan2(spoke(a).x).total_cmp(&spoke(b).y.atan2(spoke(b).x)));
    let size = holes.iter().map(|hole| spoke(hole).norm()).sum::<f64>() / holes.len() as f64;
    if holes.len() < 2 || holes.iter().any(|hole| (spoke(hole).norm() - size).abs() > ALIKE * system.tolerance) {
        return;
    }
    let arms = |pair: &[Place]| [0, 1].map(|i| Arm::Through([center, pair[i]]));
    let steps = holes.windows(2).map(|pair| Relation::Angle {
        arms: arms(pair),
        radians: TAU / holes.len() as f64 % PI,
        reach: size,
    });
    let steps: Vec<Relation> = steps.collect();
    let is_even = steps.iter().all(|step| step.error(&system.unknowns.measured).abs() < 2.0 * ALIKE * system.tolerance);
    let radius = system.unknowns.add(Kind::Bend, size, VAGUE);
    system.pitch_circles.push((v, center, radius));
    let on_circle = holes.iter().map(|&point| Relation::OnCircle { point, center, radius });
    on_circle.for_each(|relation| system.require(Strength::Join, relation));
    steps.into_iter().filter(|_| is_even).for_each(|step| system.require(Strength::Convention, step));
}

pub fn patterns(system: &mut System, view: &View, v: usize) {
    let circles =
        view.lines.iter().zip(&system.handles[v]).filter(|(line, _)| line.is_sure() && line.shape.is_circle());
    let mut rounds: Vec<(usize, Place)> =
        circles.filter_map(|(_, handles)| handles.round).map(|(center, radius)| (radius, center)).collect();
    rounds.sort_unstable();
    rounds.dedup();
    let mut hubs: Vec<Place> = rounds.iter().map(|round| round.1).collect();
    for arc in view.center_lines.iter().filter_map(Shape::arc).filter(|arc| arc.sweep > PI) {
        let kinds = view.facing.axes().map(Kind::Level);
        hubs.push([0, 1].map(|k| system.unknowns.share(kinds[k], arc.center[k], VAGUE, system.tolerance)));
    }
    hubs.sort_unstable();
    hubs.dedup();
    for equal in rounds.chunk_by(|a, b| a.0 == b.0).filter(|equal| equal.len() > 1) {
        let centers: Vec<Place> = equal.iter().map(|round| round.1).collect();
        rows(system, &centers);
        hubs.iter().for_each(|&hub| ring(system, v, hub, &centers));
    }
}
