//! The composite graph of the views: each line's unknowns, and the constraints that make the lines meet.

use super::solver::{Constraint, Place, Relation, Strength};
use super::unknowns::{Kind, Unknowns, VAGUE};
use super::{Style, View, strain};
use crate::geometry::{Arc, Bounds, BoxIndex, Point, Shape, connected_sets, least, median};
use std::f64::consts::FRAC_PI_2;

/// The sine of the widest angle at which a bar and an arc that meet were meant to be tangent.
const TANGENT: f64 = 0.12;
/// A share of the view's size. A shorter bar is a chord of some curve, and to turn it would drag the round about.
const SHORTEST_TANGENT: f64 = 0.008;
/// The shares of a bar's length between which it may graze a circle. Nearer an end, the two have a junction.
const MIDWAY: std::ops::Range<f64> = 0.2..0.8;
/// How many times further than a scan's a file's lines may be moved to make them join.
const EXACT_LEEWAY: f64 = 6.0;
/// Tolerances within which a corner of slanted lines takes the level of some other line, on a scan and in a file.
/// A file's corners are sure, and to move one further would leave a leaning hole's sides out of parallel.
const CORNER_REACH: [f64; 2] = [1.3, 0.4];
/// The same for the centre of a file's circle. Holes that are a hair out of line were meant to be.
const CENTER_REACH: f64 = 0.4;
/// Radians. A shallower arc places its centre too poorly for other lines to share it.
pub const WELL_ROUNDED: f64 = 1.0;
/// How well such an arc's centre and radius are traced, as a share of its ends. Given its radius, it keeps those.
const SHALLOW: f64 = 0.01;
/// The sine of the steepest lean at which a bar places its ends well.
const STEEPEST_TAPER: f64 = 0.1;
/// Radians: the most that even a hand-drawn level line leans.
const STEEPEST_LEAN: f64 = 0.035;

/// The unknowns of one line.
#[derive(Clone, Copy, Default)]
pub struct Handles {
    /// For a level or upright bar: the view's axis across it, and its position there.
    pub level: Option<(usize, usize)>,
    pub round: Option<(Place, usize)>,
    pub ends: [Place; 2],
}

#[derive(Clone)]
pub struct System {
    pub unknowns: Unknowns,
    pub constraints: Vec<Constraint>,
    /// By view, then by line.
    pub handles: Vec<Vec<Handles>>,
    /// The circles on which holes stand, each with its view, centre and radius.
    pub pitch_circles: Vec<(usize, Place, usize)>,
    pub tolerance: f64,
    /// Radians: a bar that leans by no more is level.
    pub lean: f64,
    /// Whether a value that a join contradicts gives way. A wide tolerance runs near levels together, and then the value
    /// has likelier been tied to the wrong one.
    pub has_sure_joins: bool,
    /// Millimetres.
    corner_reach: f64,
}

/// Whether a bar is one side of a taper. A hand's level lines lean any way, but do not mirror each other's lean.
fn is_a_taper(bar: &Shape, view: &View, tolerance: f64) -> bool {
    /// Tolerances by which each side closes in, at the least.
    const NARROWING: f64 = 2.0;
    /// The shares of its length by which the two sides may differ at their ends, and of the narrowing in that.
    const ALIKE: (f64, f64) = (0.1, 0.5);
    let along = bar.tangent(0.0).iamax();
    let rise = |own: &Shape| own.length() * own.tangent(0.0)[1 - along] * own.tangent(0.0)[along].signum();
    let is_its_twin = |other: &Shape| {
        let ends = [other.bounds().low - bar.bounds().low, other.bounds().high - bar.bounds().high];
        other.is_bar()
            && ends.iter().all(|step| step[along].abs() < ALIKE.0 * bar.length())
            && (rise(other) + rise(bar)).abs() < ALIKE.1 * rise(bar).abs()
    };
    bar.is_bar() && rise(bar).abs() > NARROWING * tolerance && view.styled(Style::Visible).any(is_its_twin)
}

/// How far this sheet's level lines lean, in radians: next to nothing from a plotter.
fn usual_lean(views: &[View], tolerance: f64) -> f64 {
    let long = views
        .iter()
        .flat_map(|view| view.styled(Style::Visible).filter(move |shape| !is_a_taper(shape, view, tolerance)))
        .filter(|shape| shape.is_bar() && shape.length() > 15.0 * tolerance);
    median(long.map(|bar| bar.tangent(0.0).abs().min()).filter(|&lean| lean < STEEPEST_LEAN)).unwrap_or(0.0)
}

/// The known round that a shallow arc is a piece of, as when the rest of that is hidden or cut away.
fn carrier(arc: &Arc, known: &[Handles], unknowns: &Unknowns, tolerance: f64) -> Option<(Place, usize)> {
    /// The share by which the radii may differ. A short arc of any radius lies on whatever it touches.
    const SAME_BEND: f64 = 0.1;
    known.iter().filter_map(|own| own.round).find(|&(center, radius)| {
        let circle = Arc::circle(center.map(|i| unknowns.measured[i]).into(), unknowns.measured[radius]);
        let is_on_it = |share: f64| Shape::Arc(circle).offset(arc.at_angle(arc.start + share * arc.sweep)) < tolerance;
        (arc.radius / circle.radius - 1.0).abs() < SAME_BEND && [0.0, 0.5, 1.0].into_iter().all(is_on_it)
    })
}

/// The known centre that a traced shallow arc runs round, with its distance from that. Such an arc is the rest of a round
/// that is partly hidden, or the other side of a bend in a sheet of one thickness.
fn bend_about(arc: &Arc, known: &[Handles], unknowns: &Unknowns, tolerance: f64) -> Option<(Place, f64)> {
    /// Radians round the centre. A shorter piece runs round any.
    const SHORTEST: f64 = 0.4;
    /// Tolerances by which its distance from the centre may vary.
    const EVEN: f64 = 0.4;
    /// The ratio by which its own radius, which is poorly traced, may differ from that distance.
    const LIKE: f64 = 1.5;
    let centers = known.iter().filter_map(|own| own.round).map(|round| round.0);
    let fits = centers.filter(|center| matches!(unknowns.kinds[center[0]], Kind::Level(_))).filter_map(|center| {
        let middle = Point::from(center.map(|i| unknowns.measured[i]));
        let [from, radius, to] =
            [0.0, 0.5, 1.0].map(|share| (arc.at_angle(arc.start + share * arc.sweep) - middle).norm());
        let unevenness = (from - radius).abs().max((to - radius).abs());
        let is_like = (radius / arc.radius).ln().abs() < LIKE.ln() && (arc.center - middle).norm() < radius;
        (is_like && arc.radius * arc.sweep > SHORTEST * radius && unevenness < EVEN * tolerance)
            .then_some((center, radius, unevenness))
    });
    least(fits, |fit| fit.2).map(|(center, radius, _)| (center, radius))
}

/// The radius of a round about a known centre: that of another piece of its circle, or of rounds like it elsewhere.
fn radius_about(
    center: Place,
    arc: &Arc,
    known: &[Handles],
    unknowns: &mut Unknowns,
    [trust, tolerance]: [f64; 2],
) -> usize {
    let of_fillet = arc.sweep < 3.0;
    let concentric = known.iter().filter_map(|other| other.round).filter(|round| round.0 == center);
    let same_circle =
        concentric.map(|round| round.1).find(|&radius| (unknowns.measured[radius] - arc.radius).abs() < tolerance);
    let reach = if of_fillet { tolerance } else { 0.5 * tolerance };
    same_circle.unwrap_or_else(|| unknowns.share(Kind::Radius { of_fillet }, arc.radius, trust, reach))
}

impl System {
    pub fn require(&mut self, strength: Strength, relation: Relation) {
        self.constraints.push(Constraint { relation, strength, dimension: None });
    }

    /// Where a place was measured to be.
    pub fn at(&self, place: Place) -> Point {
        place.map(|i| self.unknowns.measured[i]).into()
    }

    pub fn new(views: &[View], tolerance: f64, is_exact: bool) -> Self {
        let lean = if is_exact { 0.0 } else { (4.0 * usual_lean(views, tolerance)).min(STEEPEST_LEAN) };
        let mut system = Self::of_lines(views, tolerance, lean, is_exact);
        views.iter().enumerate().for_each(|(v, view)| system.connect(view, v));
        views.iter().enumerate().for_each(|(v, view)| system.match_outlines(view, v));
        if !is_exact {
            views.iter().enumerate().for_each(|(v, view)| system.graze(view, v));
        }
        strain::drop_false(Strength::Junction, &system.unknowns, &mut system.constraints, tolerance);
        // A file's joins are nearly always meant, and one that is let go leaves a sliver.
        let leeway = if is_exact { EXACT_LEEWAY * tolerance } else { tolerance };
        strain::drop_false(Strength::Join, &system.unknowns, &mut system.constraints, leeway);
        system
    }

    /// Gives bars their levels and arcs their centres and radii, the best measured first.
    fn of_lines(views: &[View], tolerance: f64, lean: f64, is_exact: bool) -> Self {
        let mut lines: Vec<(usize, usize)> =
            views.iter().enumerate().flat_map(|(v, view)| (0..view.lines.len()).map(move |l| (v, l))).collect();
        let trust = |&(v, l): &(usize, usize)| {
            let line = &views[v].lines[l];
            let roundness = line.shape.arc().map_or(1.0, |arc| (arc.sweep / 6.0).powi(2));
            (line.shape.length() / (100.0 * tolerance)).clamp(0.1, 1.0)
                * roundness
                * if line.is_sure() { 1.0 } else { 0.1 }
        };
        lines.sort_by(|a, b| trust(b).total_cmp(&trust(a)));
        let mut handles: Vec<Vec<Handles>> =
            views.iter().map(|view| vec![Handles::default(); view.lines.len()]).collect();
        let mut unknowns = Unknowns::default();
        for (v, l) in lines {
            let (shape, axes, trust) = (&views[v].lines[l].shape, views[v].facing.axes(), trust(&(v, l)));
            let along = shape.level_axis((0.8 * tolerance + lean * shape.length()).min(0.2 * shape.length()));
            if let Some(along) = along.filter(|_| !is_a_taper(shape, &views[v], tolerance)) {
                let level = unknowns.share(Kind::Level(axes[1 - along]), shape.middle()[1 - along], trust, tolerance);
                handles[v][l].level = Some((1 - along, level));
            }
            let Some(arc) = shape.arc() else { continue };
            let known = &handles[v];
            handles[v][l].round = Some(if arc.sweep > WELL_ROUNDED {
                let near = if is_exact && arc.is_circle() { CENTER_REACH * tolerance } else { tolerance };
                let center = [0, 1].map(|k| unknowns.share(Kind::Level(axes[k]), arc.center[k], trust, near));
                (center, radius_about(center, arc, known, &mut unknowns, [trust, tolerance]))
            } else if is_exact && let Some(round) = carrier(arc, known, &unknowns, tolerance) {
                round
            } else if !is_exact && let Some((center, radius)) = bend_about(arc, known, &unknowns, tolerance) {
                (center, radius_about(center, &Arc { radius, ..*arc }, known, &mut unknowns, [trust, tolerance]))
            } else {
                let trust = if is_exact { VAGUE } else { SHALLOW * VAGUE };
                let center = [0, 1].map(|k| unknowns.add(Kind::Derived(axes[k]), arc.center[k], trust));
                (center, unknowns.add(Kind::Bend, arc.radius, trust))
            });
        }
        let corner_reach = tolerance * CORNER_REACH[usize::from(is_exact)];
        Self {
            unknowns,
            constraints: Vec::new(),
            handles,
            pitch_circles: Vec::new(),
            tolerance,
            lean,
            has_sure_joins: false,
            corner_reach,
        }
    }

    /// Gives a junction its unknowns. `through` is the lines that end at it or pass it.
    fn junction(&mut self, view: &View, v: usize, p: Point, through: &[usize]) -> Place {
        let on_arc = through.iter().any(|&l| self.handles[v][l].round.is_some());
        let is_a_symbol = through.iter().all(|&l| view.lines[l].style == Style::Symbolic);
        [0, 1].map(|k| {
            let levels = through
                .iter()
                .filter_map(|&l| self.handles[v][l].level)
                .filter(|level| level.0 == k)
                .map(|level| level.1);
            // The side of a taper places its own ends across it, as a level bar does.
            let is_placed = |&l: &usize| {
                view.lines[l].shape.tangent(0.0)[k].abs() < STEEPEST_TAPER
                    && is_a_taper(&view.lines[l].shape, view, self.tolerance)
            };
            let trust = if through.iter().any(is_placed) { 1.0 } else { VAGUE };
            // A corner part way along it must not share the level of its end, which would make it level.
            let is_passing =
                |l: &usize| view.lines[*l].shape.ends().iter().all(|end| (end - p).norm() > self.tolerance);
            let is_on_a_taper = through.iter().any(|l| is_placed(l) && is_passing(l));
            match least(levels, |&level| (self.unknowns.measured[level] - p[k]).abs()) {
                Some(level) => level,
                None if on_arc || is_a_symbol || is_on_a_taper => {
                    self.unknowns.add(Kind::Derived(view.facing.axes()[k]), p[k], trust)
                }
                None => self.unknowns.share(Kind::Level(view.facing.axes()[k]), p[k], trust, self.corner_reach),
            }
        })
    }

    /// Makes the lines of one view meet, and be tangent where they nearly are.
    fn connect(&mut self, view: &View, v: usize) {
        let shape = |l: usize| &view.lines[l].shape;
        let open = |l: &usize| !shape(*l).is_circle();
        let ends: Vec<(usize, usize)> = (0..view.lines.len()).filter(open).flat_map(|l| [(l, 0), (l, 1)]).collect();
        let place = |e: usize| shape(ends[e].0).ends()[ends[e].1];
        let (end_index, line_index) = (
            BoxIndex::new((0..ends.len()).map(|e| Bounds::of([place(e)]))),
            BoxIndex::new(view.lines.iter().map(|line| line.shape.bounds())),
        );
        let is_sure = |l: usize| view.lines[l].is_sure();
        let close = (0..ends.len()).flat_map(|a| end_index.near(place(a), self.tolerance).map(move |b| (a, b)));
        let sets = connected_sets(
            ends.len(),
            close.filter(|&(a, b)| ends[a].0 != ends[b].0 && is_sure(ends[a].0) && is_sure(ends[b].0)),
        );
        let mut junctions = Vec::new();
        for set in sets {
            let p = Bounds::of(set.iter().map(|&e| place(e))).center();
            let mut through: Vec<usize> = set.iter().map(|&e| ends[e].0).collect();
            let passes =
                |&l: &usize| is_sure(l) && !through.contains(&l) && shape(l).distance(p) < 0.7 * self.tolerance;
            // A doubtful scrap may lean on a level, but must not bend an arc or a slanted bar.
            let passing: Vec<usize> = line_index
                .near(p, self.tolerance)
                .filter(passes)
                .filter(|&l| is_sure(through[0]) || self.handles[v][l].level.is_some())
                .collect();
            through.extend(passing);
            through.sort_unstable();
            let point = self.junction(view, v, p, &through);
            set.iter().for_each(|&e| self.handles[v][ends[e].0].ends[ends[e].1] = point);
            junctions.push((p, point, through));
        }
        for handles in &mut self.handles[v] {
            handles.level.into_iter().for_each(|(k, level)| handles.ends.iter_mut().for_each(|end| end[k] = level));
        }
        let shortest = SHORTEST_TANGENT * view.bounds().size().max();
        for (p, point, through) in junctions {
            let way = |l: usize| shape(l).tangent(shape(l).along(p));
            for &l in &through {
                let Handles { level, round, ends: bar } = self.handles[v][l];
                if shape(l).is_bar() && level.is_none() && !bar.contains(&point) {
                    self.require(Strength::Junction, Relation::OnBar { point, bar, offset: 0.0 });
                }
                let Some((center, radius)) = round else { continue };
                self.require(Strength::Junction, Relation::OnCircle { point, center, radius });
                // Turning an arc's end through an angle moves its middle by a quarter of its length times that angle.
                let tolerance = self.tolerance;
                let slack = |other: usize| {
                    TANGENT.min(
                        4.0 * tolerance
                            / shape(l)
                                .length()
                                .min(shape(other).length())
                                .min(2.0 * shape(l).arc().map_or(0.0, |arc| arc.radius)),
                    )
                };
                for &other in
                    through.iter().filter(|&&other| other != l && way(l).perp(&way(other)).abs() < slack(other))
                {
                    match self.handles[v][other] {
                        // Two pieces of one round have no line of centres to lie on.
                        Handles { round: Some((second, _)), .. }
                            if other > l && (self.at(second) - self.at(center)).norm() > tolerance =>
                        {
                            self.require(Strength::Join, Relation::OnBar { point, bar: [center, second], offset: 0.0 });
                        }
                        Handles { ends: bar, .. } if shape(other).is_bar() && shape(other).length() > shortest => {
                            self.require(Strength::Join, Relation::Tangent { point, center, bar })
                        }
                        _ => {}
                    }
                }
            }
        }
    }

    /// A slanted side that seems to touch a circle in passing does so, as a hexagon's touch the rim of its chamfer.
    fn graze(&mut self, view: &View, v: usize) {
        let lines = || view.lines.iter().zip(self.handles[v].clone()).filter(|own| own.0.style == Style::Visible);
        let sides: Vec<_> = lines().filter(|(line, handles)| line.shape.is_bar() && handles.level.is_none()).collect();
        let circles: Vec<_> = lines().filter(|own| own.0.shape.is_circle()).filter_map(|own| own.1.round).collect();
        for ((side, handles), &(center, radius)) in sides.iter().flat_map(|a| circles.iter().map(move |b| (a, b))) {
            let relation = Relation::Grazes { bar: handles.ends, center, radius };
            let is_abreast = MIDWAY.contains(&(side.shape.along(self.at(center)) / side.shape.length()));
            if is_abreast && relation.error(&self.unknowns.measured).abs() < self.tolerance {
                self.require(Strength::Join, relation);
            }
        }
    }

    /// A round's outline in another view lies a radius from its centre.
    fn match_outlines(&mut self, view: &View, v: usize) {
        for (line, handles) in view.lines.iter().zip(self.handles[v].clone()) {
            let (Some(arc), Some((center, radius))) =
                (line.shape.arc().filter(|arc| arc.sweep > WELL_ROUNDED), handles.round)
            else {
                continue;
            };
            for (quarter, k, sign) in [(0.0, 0, 1.0), (1.0, 1, 1.0), (2.0, 0, -1.0), (3.0, 1, -1.0)] {
                let rim = self.unknowns.measured[center[k]] + sign * self.unknowns.measured[radius];
                let level = self.unknowns.near(Kind::Level(view.facing.axes()[k]), rim, self.tolerance);
                if let Some(level) = level.filter(|_| arc.covers(quarter * FRAC_PI_2)) {
                    self.require(
                        Strength::Join,
                        Relation::Sum(vec![(center[k], 1.0), (radius, sign), (level, -1.0)], 0.0),
                    );
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Pixels, Vector3};
    use crate::views::{Facing, Line, solver};

    #[test]
    fn a_slanted_side_that_nearly_grazes_a_circle_does_so() {
        let mut view = View::new(Facing::TOP, Pixels(Bounds::EMPTY), Vector3::zeros());
        let side = Shape::Bar(Point::new(0., 11.7), Point::new(10.13, 5.85));
        let shapes = [side, Shape::Arc(Arc::circle(Point::origin(), 10.))];
        view.lines = shapes.map(|shape| Line::new(shape, Style::Visible)).into();
        let System { unknowns, constraints, handles, .. } = System::new(&[view], 0.2, false);
        let values = solver::solve(&unknowns.measured, &unknowns.trust, &constraints, 0.2);
        let (at, (center, radius)) = (|place: Place| place.map(|i| values[i]).into(), handles[0][1].round.unwrap());
        let [from, to] = handles[0][0].ends.map(at);
        assert!((Shape::Bar(from, to).offset(at(center)) - values[radius]).abs() < 1e-9);
    }
}
