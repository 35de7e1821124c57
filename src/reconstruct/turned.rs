//! Lines that mirror each other about an axis may be the outline of a turned face.

use super::proposals::{OVERSHOOT, Proposals, Reach, Spindle, is_drawn};
use super::revolving::revolve;
use super::stated_rounds;
use crate::geometry::{Arc, Bounds, Point, Point3, Shape, Vector, least};
use crate::views::{Arrangement, Style, View};
use std::f64::consts::TAU;

/// A view that shows a spindle side-on.
struct Side<'a> {
    view: &'a View,
    /// The view's axis along the spindle, and the spindle's place on the other.
    along: usize,
    middle: f64,
    /// Whether the spindle's rounds reach out to the low and to the high side. A rounded corner's reach only one.
    reaches: [bool; 2],
}

impl<'a> Side<'a> {
    fn of(view: &'a View, spindle: &Spindle) -> Option<Self> {
        let along = view.facing.axes().iter().position(|&axis| axis == spindle.axis)?;
        let across = |p: Point| view.facing.flatten(spindle.at(p, 0.0))[1 - along];
        let middle = across(spindle.center);
        let is_reached = |sign: f64, arc: &Arc| {
            let bounds = Shape::Arc(*arc).bounds();
            [bounds.low, bounds.high].into_iter().any(|corner| sign * (across(corner) - middle) > 0.99 * arc.radius)
        };
        let reaches =
            [-1.0, 1.0].map(|sign| spindle.arcs.is_empty() || spindle.arcs.iter().any(|arc| is_reached(sign, arc)));
        Some(Self { view, along, middle, reaches })
    }

    /// A point as (distance to one side of the spindle, distance along it).
    fn fold(&self, p: Point, sign: f64) -> Point {
        Point::new(sign * (p[1 - self.along] - self.middle), p[self.along])
    }

    /// Whether the profile is drawn on one side, if the rounds reach that side at all.
    fn shows(&self, profile: &Shape, sign: f64, tolerance: f64) -> bool {
        !self.reaches[usize::from(sign > 0.0)]
            || [0.2, 0.5, 0.8].iter().all(|share| {
                let folded = profile.at(share * profile.length());
                let mut p = Point::new(folded.y, folded.y);
                p[1 - self.along] = self.middle + sign * folded.x;
                is_drawn(self.view, p, 1.5 * tolerance)
            })
    }

    /// Whether flats have cut away so much of a round that the profile would stand out of this view.
    fn is_too_narrow_for(&self, profile: &Shape, tolerance: f64) -> bool {
        let (bounds, k) = (self.view.bounds(), 1 - self.along);
        profile.bounds().high.x > (bounds.high[k] - self.middle).max(self.middle - bounds.low[k]) + tolerance
    }

    /// Whether a line arches over the spindle from one side to the other.
    fn is_a_dome(&self, shape: &Shape) -> bool {
        let [a, b] = shape.ends().map(|end| self.fold(end, 1.0));
        (Point::new(-a.x, a.y) - b).norm() < 0.15 * (a.x - b.x).abs()
    }

    /// The pieces of the view's lines that lie to one side of the spindle.
    fn profiles(&self, sign: f64, reach: Reach, arrangement: &Arrangement) -> Vec<Shape> {
        let tolerance = arrangement.tolerance;
        let axis = Shape::Bar(Point::origin(), Point::new(0.0, 1.0));
        let mut found = Vec::new();
        for line in self.view.lines.iter().filter(|line| line.is_sure() && self.reaches[usize::from(sign > 0.0)]) {
            if reach == Reach::Plain
                && self.view.cuts.is_empty()
                && !(arrangement.is_turned() && self.is_a_dome(&line.shape))
                && super::extruded::may_be_a_meeting(self.view, line, arrangement)
            {
                continue;
            }
            let pieces = line.shape.mapped(|p| self.fold(p, sign)).parted_by(&axis).into_iter();
            found.extend(pieces.filter(|piece| piece.middle().x > tolerance && piece.length() > 0.5 * tolerance));
        }
        found
    }
}

/// Where the lines about a view's centre lines put the axes that run along one model axis, with their spans.
fn marked_axes(view: &View, axis: usize, tolerance: f64) -> Vec<(Point3, Bounds)> {
    let Some(along) = view.facing.axes().iter().position(|&own| own == axis) else { return Vec::new() };
    let levels: Vec<f64> = view
        .lines
        .iter()
        .filter(|line| line.shape.level_axis(0.0) == Some(along))
        .map(|line| line.shape.middle()[1 - along])
        .collect();
    let exact = |line: &Shape| {
        let mut p = line.middle();
        let middles = levels.iter().flat_map(|a| levels.iter().filter(move |b| *b > a).map(move |b| (a + b) / 2.0));
        p[1 - along] = least(middles, |middle| (middle - p[1 - along]).abs())
            .filter(|middle| (middle - p[1 - along]).abs() < 2.0 * tolerance)?;
        p[along] = 0.0;
        Some((view.facing.raise(p, 0.0), Bounds::of(line.ends().map(|end| Point::new(end[along], 0.0)))))
    };
    view.center_lines.iter().filter(|line| line.level_axis(2.0 * tolerance) == Some(along)).filter_map(exact).collect()
}

/// The spindles that no view shows end-on.
fn unseen_spindles(arrangement: &Arrangement) -> Vec<Spindle> {
    let through = |axis: usize, p: Point3| Spindle::new(axis, Point::new(p[(axis + 1) % 3], p[(axis + 2) % 3]));
    match &arrangement.views[..] {
        [only] => {
            let middle = only.facing.raise(only.bounds().center(), 0.0);
            only.turning_axis(arrangement.tolerance)
                .map(|along| through(only.facing.axes()[along], middle))
                .into_iter()
                .collect()
        }
        [one, two] if one.facing.depth() != two.facing.depth() => {
            let axis = 3 - one.facing.depth() - two.facing.depth();
            let [first, second] = [one, two].map(|view| marked_axes(view, axis, arrangement.tolerance));
            let pairs = first
                .iter()
                .flat_map(|a| second.iter().map(move |b| (a, b)))
                .filter(|(a, b)| a.1.gap_along(&b.1, 0) < 0.0);
            pairs.map(|(a, b)| through(axis, a.0 + b.0.coords)).collect()
        }
        _ => Vec::new(),
    }
}

/// A chamfer that a flat cuts short in the side view goes on to the next rim.
fn run_out(profile: Shape, spindle: &Spindle, tolerance: f64) -> Shape {
    let Shape::Bar(a, b) = profile else { return profile };
    let (inner, outer) = if a.x < b.x { (a, b) } else { (b, a) };
    let rims = spindle.arcs.iter().map(|arc| arc.radius).filter(|&radius| radius > outer.x - tolerance);
    match rims
        .reduce(f64::min)
        .filter(|&rim| rim > outer.x + tolerance && outer.x > inner.x + tolerance && rim < 1.5 * outer.x)
    {
        Some(rim) => Shape::Bar(inner, inner + (outer - inner) * (rim - inner.x) / (outer.x - inner.x)),
        None => profile,
    }
}

/// A hand's arc stops a little short of its neighbours, and its centre lies a little off the axis.
fn faired(profile: Shape, tolerance: f64) -> Shape {
    let (Shape::Arc(arc), [a, b]) = (&profile, profile.ends()) else { return profile };
    let (pole, rim) = if a.x < b.x { (a, b) } else { (b, a) };
    if pole.x > tolerance || arc.center.x.abs() > 0.3 * arc.radius || (rim.y - pole.y).abs() < 0.3 * tolerance {
        return profile;
    }
    let (pole, rise) = (Point::new(0.0, pole.y), rim.y - pole.y);
    let bend = (rim.x * rim.x + rise * rise) / (2.0 * rise);
    let circle = Arc::circle(Point::new(0.0, pole.y + bend), bend.abs());
    // Short of the widest place, it can run on without touching a side that it is tangent to.
    let turn = (rim.x / bend.abs()).min(1.0).asin();
    let more = if rise.abs() < 0.7 * bend.abs() { turn + OVERSHOOT * tolerance / bend.abs() } else { return profile };
    let end = circle.center + Vector::new(more.sin(), -more.cos() * bend.signum()) * bend.abs();
    Shape::Arc(if bend > 0.0 { circle.between(pole, end) } else { circle.between(end, pole) })
}

/// Whether a profile is of a whole circle that the end view has no match for. A ball would have one, so this is a
/// hole that happens to lie on the axis.
fn is_a_hole(profile: &Shape, view: &View, spindle: &Spindle, tolerance: f64) -> bool {
    let Some(own) = profile.arc().filter(|_| !spindle.arcs.is_empty()) else { return false };
    let is_as_large = |arc: &&Arc| (arc.radius - own.radius).abs() < 1.5 * tolerance;
    own.center.x.abs() < tolerance
        && view.lines.iter().filter_map(|line| line.shape.arc()).filter(is_as_large).any(Arc::is_circle)
        && spindle.arcs.iter().filter(is_as_large).map(|arc| arc.sweep).sum::<f64>() < TAU / 2.0
}

/// Whether an end view draws a radius. The axis itself needs no circle.
fn has_a_circle(spindle: &Spindle, radius: f64, tolerance: f64) -> bool {
    radius < tolerance || spindle.arcs.iter().any(|known| (known.radius - radius).abs() < 1.5 * tolerance)
}

/// Without hidden lines, the end view of a round part shows none of the necks behind its widest rim.
fn is_hidden_from_the_ends(profile: &Shape, spindle: &Spindle, arrangement: &Arrangement) -> bool {
    let tolerance = arrangement.tolerance;
    let mut ends = arrangement.views.iter().filter(|view| view.facing.depth() == spindle.axis);
    let widest = spindle.arcs.iter().map(|arc| arc.radius).fold(0.0, f64::max);
    let is_round = |view: &View| {
        (view.bounds().center() - spindle.center).norm() < tolerance && 2.2 * widest > view.bounds().size().min()
    };
    // A flat that is as far from the axis is the likelier cause of the lines.
    let is_a_flat =
        |bar: &Shape| bar.is_bar() && (bar.offset(spindle.center) - profile.bounds().high.x).abs() < tolerance;
    let is_hiding = |view: &View| !view.shows_hidden && is_round(view) && !view.styled(Style::Visible).any(is_a_flat);
    profile.bounds().high.x < widest + tolerance && ends.all(is_hiding)
}

/// A countersink may break out of a face on one side, so that only its throat is drawn on both.
fn on_both_sides(profile: &Shape, spindle: &Spindle, arrangement: &Arrangement) -> Shape {
    let tolerance = arrangement.tolerance;
    let ([a, b], throat) = (profile.ends().map(|end| end.x), 0.3 * profile.length());
    match profile.is_bar()
        && arrangement.follows_cad_habits()
        && (a - b).abs() > tolerance
        && a.min(b) > tolerance
        && has_a_circle(spindle, a.min(b), tolerance)
    {
        true if a < b => profile.part(0.0, throat),
        true => profile.part(profile.length() - throat, profile.length()),
        false => profile.clone(),
    }
}

/// The profiles that the views bear out for one spindle.
fn outline(spindle: &Spindle, arrangement: &Arrangement, reach: Reach) -> Vec<Shape> {
    let tolerance = arrangement.tolerance;
    let sides: Vec<Side> = arrangement.views.iter().filter_map(|view| Side::of(view, spindle)).collect();
    let is_known = |radius: f64| has_a_circle(spindle, radius, tolerance);
    // A chamfer may run out on flats, as a nut's does, and a taper's far end may be left out; either has only one circle.
    let is_bounded = |profile: &Shape| {
        let [a, b] = profile.ends().map(|end| end.x);
        is_known(a) && is_known(b)
            || profile.is_bar()
                && a.min(b) > tolerance
                && (is_known(a.min(b)) || is_known(a.max(b)) && !arrangement.is_exact)
    };
    let is_blind_to = |profile: &Shape| is_hidden_from_the_ends(profile, spindle, arrangement);
    let mut outline: Vec<Shape> = Vec::new();
    for side in &sides {
        let cut = side.view.sectioned(tolerance);
        // A section shows rounds that no end view does, where it passes through the spindle.
        let depth = spindle.at(spindle.center, 0.0)[side.view.facing.depth()];
        let is_cut =
            side.reaches == [true; 2] && side.view.cuts.iter().any(|(_, cut)| (cut - depth).abs() < 2.0 * tolerance);
        // A lone view was found to mirror as a whole, and the halves of a half section differ.
        let parts_halves = |cut: Bounds| {
            [cut.low, cut.high].iter().any(|corner| (corner[1 - side.along] - side.middle).abs() < 2.0 * tolerance)
        };
        let is_lopsided = arrangement.views.len() == 1 || is_cut && cut.is_some_and(parts_halves);
        let hatched_first =
            if cut.is_some_and(|cut| cut.center()[1 - side.along] < side.middle - tolerance) { -1.0 } else { 1.0 };
        for (sign, profile) in [hatched_first, -hatched_first]
            .into_iter()
            .flat_map(|sign| side.profiles(sign, reach, arrangement).into_iter().map(move |profile| (sign, profile)))
        {
            let wanted = match profile.level_axis(0.0) {
                // With an end view, flat faces and drawn cylinders are walls already.
                Some(0) => arrangement.views.len() == 1,
                Some(_) => {
                    spindle.arcs.is_empty() || (is_cut || is_blind_to(&profile)) && !is_known(profile.middle().x)
                }
                None => spindle.arcs.is_empty() || is_cut || is_bounded(&profile) || is_blind_to(&profile),
            };
            let mut others = sides.iter().filter(|other| {
                !std::ptr::eq(*other, side)
                    && profile.ends().iter().all(|end| is_known(end.x))
                    && cut.is_none()
                    && other.view.hatching.is_empty()
                    && !other.is_too_narrow_for(&profile, tolerance)
            });
            let is_new =
                || !profile.points(tolerance).all(|p| outline.iter().any(|known| known.distance(p) < 1.5 * tolerance));
            if wanted
                && (is_cut || !is_a_hole(&profile, side.view, spindle, tolerance))
                && (is_lopsided || side.shows(&on_both_sides(&profile, spindle, arrangement), -sign, tolerance))
                && others.all(|other| {
                    other.shows(&profile, 1.0, tolerance) && other.shows(&profile, -1.0, tolerance)
                        || other.reaches == [true; 2]
                            && [1.0, -1.0].iter().any(|&sign| other.shows(&profile, sign, tolerance))
                })
                && is_new()
            {
                outline.push(if arrangement.follows_cad_habits() && !is_cut {
                    run_out(profile, spindle, tolerance)
                } else if arrangement.is_turned() && !arrangement.is_exact {
                    faired(profile, tolerance)
                } else {
                    profile
                });
            }
        }
    }
    outline
}

/// A broken edge is not followed round a corner, and round a whole rim it is a plain chamfer.
fn unbroken(profile: Shape, spindle: &Spindle, leg: f64) -> Option<Shape> {
    /// Legs: a quarter round of that size, and a little more.
    const LONGEST: f64 = 1.8;
    let [from, to] = profile.ends();
    match profile.length() < LONGEST * leg && profile.level_axis(0.0).is_none() {
        true => (spindle.arcs.is_empty() || spindle.widest_sweep() > TAU / 2.0).then_some(Shape::Bar(from, to)),
        false => Some(profile),
    }
}

pub fn propose(proposals: &mut Proposals, arrangement: &Arrangement, reach: Reach) {
    proposals.spindles.sort_by(|a, b| b.widest_sweep().total_cmp(&a.widest_sweep()));
    let spindles = proposals.spindles.clone().into_iter().chain(unseen_spindles(arrangement));
    // A ball is turned about any line through its centre, and once is enough.
    let mut balls: Vec<(Point3, f64)> = Vec::new();
    for spindle in spindles {
        let mut outline = outline(&spindle, arrangement, reach);
        if let Some(leg) = arrangement.edge_break.filter(|_| arrangement.is_exact) {
            outline = outline.into_iter().filter_map(|profile| unbroken(profile, &spindle, leg)).collect();
        }
        let ball = |profile: &Shape| {
            profile
                .arc()
                .filter(|arc| arc.center.x.abs() < arrangement.tolerance)
                .map(|arc| (spindle.at(spindle.center, arc.center.y), arc.radius))
        };
        let is_known = |(center, radius): (Point3, f64)| {
            balls.iter().any(|known| (known.0 - center).norm().max((known.1 - radius).abs()) < arrangement.tolerance)
        };
        outline.retain(|profile| !ball(profile).is_some_and(is_known));
        balls.extend(outline.iter().filter_map(ball));
        // Flat faces first and wide before narrow, as for walls.
        let is_flat = |profile: &Shape| profile.level_axis(0.0) == Some(0);
        outline.sort_by(|a, b| is_flat(b).cmp(&is_flat(a)).then(b.middle().x.total_cmp(&a.middle().x)));
        let widest = outline.iter().map(|profile| profile.bounds().high.x).fold(0.0, f64::max);
        let angles = spindle.angles(widest, arrangement.tolerance);
        outline.iter().for_each(|profile| revolve(proposals, &spindle, &angles, profile, arrangement.tolerance));
    }
    if arrangement.views.len() > 1 && arrangement.views.iter().all(|view| !view.shows_hidden) {
        stated_rounds::propose(proposals, arrangement);
    }
}
