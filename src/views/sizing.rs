//! Fixes the numbers: merges the views' constraints into one system, solves it, and redraws the lines.

use super::dimensioning::{self, Check, Standing};
use super::manner::Hand;
use super::solver::{self, Place, Relation};
use super::system::{Handles, System};
use super::ties::{self, Holes, Ties};
use super::unknowns::Kind;
use super::warp::{self, Warp};
use super::{View, conventions, fillets, strain};
use crate::annotation::Sheet;
use crate::finding::{Code, Doubt};
use crate::geometry::{Arc, Pixels, Point, Shape};

/// Tolerances. When the dimensions move lines further than this, what they leave free moves along with them.
const OUT_OF_SCALE: f64 = 3.0;

/// A size that no dimension fixes, so that it is as drawn.
#[derive(Clone)]
pub struct Measured {
    /// The model axis of a position; `None` for a radius.
    pub axis: Option<usize>,
    /// Millimetres: from the part's low end, or the radius.
    pub value: f64,
    /// A place on a line that has it.
    pub at: Pixels<Point>,
}

#[derive(Clone, Default)]
pub struct Sizing {
    /// By dimension.
    pub standings: Vec<Standing>,
    pub measured: Vec<Measured>,
    pub holes: Vec<Holes>,
    pub doubts: Vec<Doubt>,
}

fn redrawn(shape: &Shape, handles: &Handles, values: &[f64]) -> Shape {
    let at = |place: Place| Point::new(values[place[0]], values[place[1]]);
    let [from, to] = handles.ends.map(at);
    match (shape, handles.round) {
        (Shape::Arc(arc), Some((center, radius))) => {
            let circle = Arc::circle(at(center), values[radius].abs());
            let moved = if arc.is_circle() { circle } else { circle.between(from, to) };
            // The ends of a very short or nearly closed arc can swap over.
            let is_sane = (moved.sweep - arc.sweep).abs() < 2.0;
            Shape::Arc(if is_sane { moved } else { Arc { start: arc.start, sweep: arc.sweep, ..circle } })
        }
        (Shape::Curve(points), _) => {
            let (first, last) = (from - shape.ends()[0], to - shape.ends()[1]);
            let shift = |i: usize| first.lerp(&last, i as f64 / (points.len() - 1) as f64);
            Shape::Curve(points.iter().enumerate().map(|(i, p)| p + shift(i)).collect())
        }
        _ => Shape::Bar(from, to),
    }
}

/// The composite system of all the views, before any dimension.
fn constrained(views: &[View], sheet: &Sheet, tolerance: f64) -> System {
    let mut system = System::new(views, tolerance, sheet.precision.is_drawn_by_cad());
    let turned_along =
        if views.len() == 1 && !sheet.precision.is_drawn_by_cad() { views[0].turning_axis(tolerance) } else { None };
    fillets::size(&mut system, sheet);
    for (v, view) in views.iter().enumerate() {
        conventions::patterns(&mut system, view, v);
        conventions::symmetry(&mut system, view, v, turned_along);
        conventions::directions(&mut system, view, v);
        conventions::repeats(&mut system, view, v);
    }
    system
}

struct Solved {
    ties: Ties,
    check: Check,
    values: Vec<f64>,
    /// From the drawn levels that the dimensions fix to their solved ones.
    warp: Warp,
}

/// A scan's lines need move no further than its values ask. What drags one further is a likeness that was not meant.
fn checked(System { unknowns, constraints, tolerance, has_sure_joins, .. }: &System, sheet: &Sheet) -> Check {
    /// Tolerances by which a printed line may have been traced out of place, and by which a hand may have ruled one so.
    const ASTRAY: [f64; 2] = [1.2, 4.0];
    let stated = constraints.iter().filter(|own| own.dimension.is_some());
    let asked = stated.map(|own| own.relation.error(&unknowns.measured).abs()).fold(0.0, f64::max);
    let furthest = asked + ASTRAY[usize::from(!sheet.is_by_machine)] * tolerance;
    // A hand often draws out of scale, and a print only where its values were misread.
    let may_let_go = !sheet.is_by_machine || sheet.is_a_print() && asked < OUT_OF_SCALE * tolerance;
    let (mut constraints, mut rounds) = (constraints.clone(), 0..strain::MOST_ROUNDS);
    loop {
        let check =
            dimensioning::check(unknowns, constraints.clone(), sheet.dimensions.len(), *tolerance, *has_sure_joins);
        if !may_let_go || rounds.next().is_none() {
            return check;
        }
        let kept = Vec::from_iter(&check.kept);
        let culprits = strain::culprits(unknowns, &kept, |own| own.dimension.is_none(), [*tolerance, furthest]);
        if culprits.is_empty() {
            return check;
        }
        constraints.retain(|own| !culprits.contains(own));
    }
}

fn solved(mut system: System, views: &[View], sheet: &Sheet, is_trusting: bool) -> Solved {
    let ties = ties::tie(&mut system, views, sheet, is_trusting);
    let check = checked(&system, sheet);
    let System { unknowns, tolerance, .. } = system;
    let values = solver::solve(&unknowns.measured, &unknowns.trust, &check.kept, tolerance);
    let warp = Warp([0, 1, 2].map(|axis| {
        let fixed = unknowns.of_kind(Kind::Level(axis)).filter(|&i| check.is_fixed[i]);
        let mut pairs: Vec<[f64; 2]> = fixed.map(|i| [unknowns.measured[i], values[i]]).collect();
        pairs.sort_by(|a, b| a[0].total_cmp(&b[0]));
        pairs.dedup_by(|later, earlier| later[0] - earlier[0] < 0.5 * tolerance);
        let levels: Vec<f64> = unknowns.of_kind(Kind::Level(axis)).map(|i| unknowns.measured[i]).collect();
        warp::with_shortened_stretches(pairs, levels)
    }));
    Solved { ties, check, values, warp }
}

/// The levels and radii of sure lines that nothing fixes, each once.
fn measured(system: &System, views: &[View], is_fixed: &[bool], values: &[f64]) -> Vec<Measured> {
    let lowest =
        [0, 1, 2].map(|axis| system.unknowns.of_kind(Kind::Level(axis)).map(|i| values[i]).fold(f64::MAX, f64::min));
    let (mut is_named, mut found) = (is_fixed.to_vec(), Vec::new());
    for (view, handles) in views.iter().zip(&system.handles) {
        for (line, handles) in view.lines.iter().zip(handles).filter(|(line, _)| line.is_sure()) {
            let round = handles.round.into_iter().flat_map(|(center, radius)| [center[0], center[1], radius]);
            let ends = handles.ends.into_iter().flatten().filter(|_| handles.round.is_none());
            for i in handles
                .level
                .map(|level| level.1)
                .into_iter()
                .chain(round)
                .chain(ends.filter(|_| handles.level.is_none()))
            {
                let (axis, value) = match system.unknowns.kinds[i] {
                    Kind::Level(axis) => (Some(axis), values[i] - lowest[axis]),
                    Kind::Radius { .. } => (None, values[i]),
                    Kind::Derived(_) | Kind::Bend => continue,
                };
                if !std::mem::replace(&mut is_named[i], true) {
                    found.push(Measured { axis, value, at: view.pixel(line.drawn.middle()) });
                }
            }
        }
    }
    found
}

/// Where the lines lie if no value moves them. A print is true to scale, and where its lines crowd, a value may have
/// been tied to the wrong one.
fn as_measured(system: &System, sheet: &Sheet) -> Vec<f64> {
    solver::solve(&system.unknowns.measured, &system.unknowns.trust, &checked(system, sheet).kept, system.tolerance)
}

pub fn size(views: &mut [View], sheet: &Sheet, tolerance: f64, hand: Hand) -> Sizing {
    let mut system = constrained(views, sheet, tolerance);
    system.has_sure_joins = hand == Hand::Loose;
    // A value that would turn the part inside out is a misreading, however clear.
    let Solved { ties, check, mut values, warp } = Some(solved(system.clone(), views, sheet, true))
        .filter(|own| {
            own.warp.keeps_order(tolerance) || sheet.dimensions.iter().all(|dimension| !dimension.overrides_its_lines)
        })
        .unwrap_or_else(|| solved(system.clone(), views, sheet, false));
    let (mut standings, mut doubts) = (check.standings, ties.doubts);
    let is_used = |own: &(Relation, Doubt)| check.kept.iter().any(|kept| kept.relation == own.0);
    doubts.extend(ties.guesses.into_iter().filter(is_used).map(|own| own.1));
    let is_warped =
        hand != Hand::Measured && warp.greatest_shift() > OUT_OF_SCALE * tolerance && warp.keeps_order(tolerance);
    if is_warped {
        let carried =
            |(&position, kind): (&f64, &Kind)| kind.axis().map_or(position, |axis| warp.true_position(axis, position));
        let anchors: Vec<f64> = system.unknowns.measured.iter().zip(&system.unknowns.kinds).map(carried).collect();
        values = solver::solve(&anchors, &system.unknowns.trust, &check.kept, tolerance);
    }
    for (dimension, standing) in check.kept.iter().filter_map(|constraint| ties::unmet(constraint, &values)) {
        standings[dimension] = standing;
    }
    standings.iter_mut().zip(ties.is_overruled).filter(|pair| pair.1).for_each(|pair| *pair.0 = Standing::Overruled);
    doubts.extend(ties::doubts(&standings, sheet));
    let is_broken = sheet.dimensions.iter().any(|dimension| dimension.spans_a_break);
    if is_warped && !is_broken && doubts.iter().all(|doubt| doubt.code != Code::OutOfScale) {
        doubts.push(Code::OutOfScale.says("The views are not drawn to their dimensions, which the solid follows."));
    }
    if hand == Hand::Measured {
        values = as_measured(&system, sheet);
        let message = "The written values fit no solid well, so this one has the sizes that are drawn.";
        doubts.push(Code::Ambiguous.says(message));
    }
    let measured = measured(&system, views, &check.is_fixed, &values);
    for (view, handles) in views.iter_mut().zip(&system.handles) {
        if is_warped {
            view.apply(warp.clone());
        }
        view.lines
            .iter_mut()
            .zip(handles)
            .for_each(|(line, handles)| line.shape = redrawn(&line.drawn, handles, &values));
        view.lines.retain(|line| line.shape.length() > 0.1 * tolerance);
    }
    let sized = |holes: Holes<Place, usize>| Holes {
        centers: holes.centers.iter().map(|center| Point::from(center.map(|i| values[i]))).collect(),
        radius: values[holes.radius],
        facing: holes.facing,
        is_counted: holes.is_counted,
        is_slot: holes.is_slot,
        is_corrected: holes.is_corrected,
        words: holes.words,
    };
    Sizing { standings, measured, holes: ties.holes.into_iter().map(sized).collect(), doubts }
}
