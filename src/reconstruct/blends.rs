//! Chamfers and fillets that run along an outline. One view shows the outline, and another the blend's section at one
//! place on it, from which it is swept on for as long as the views bear it out.

use super::proposals::{OVERSHOOT, Proposals, arc_corners, facet_angles, is_drawn};
use super::revolving;
use crate::geometry::{Arc, Point, Point3, Profile, Shape, Surface, Vector, Vector3, across, heading, least};
use crate::views::{Arrangement, Facing, View};
use std::f64::consts::FRAC_PI_2;

/// Tolerances. The two lines of a narrower blend cannot be told apart.
const NARROWEST: f64 = 2.5;
/// A share of the outline's shorter side. A wider slope is a face of its own.
const WIDEST: f64 = 0.34;
/// Radians within which two lines join smoothly. The solver has made those that were meant to exact.
const SMOOTH: f64 = 1e-3;
/// The sine of the angle within which the end of a free-form curve is level or upright.
const SQUARE: f64 = 0.15;
/// Widths by which a blend runs on past a sharp corner, at the most, to meet the next.
const LONGEST_MITRE: f64 = 3.0;

/// A blend's section, between a wall and a floor. Heights are along the line of sight of the outline's view.
#[derive(Clone, Copy)]
struct Section {
    is_round: bool,
    width: f64,
    /// The height at which it leaves the wall, and the floor's.
    heights: [f64; 2],
}

/// A section as a view draws it: where its two ends lie along axis `k` of the outline's view.
struct Seed {
    section: Section,
    k: usize,
    ends: [f64; 2],
}

/// A line of the outline, with the blend to its left (1) or its right (-1).
#[derive(Clone, Copy, PartialEq)]
struct Wall<'a> {
    shape: &'a Shape,
    hand: f64,
}

/// A blend along one wall.
pub struct Blend<'a> {
    facing: Facing,
    wall: Wall<'a>,
    section: Section,
    /// The radians by which the outline turns at each end, if it goes on.
    turns: [Option<f64>; 2],
}

impl Seed {
    /// Whether it is the curve in which a fillet runs out on a slanted face.
    fn is_askew(&self) -> bool {
        /// The share of its width within which a fillet is as wide as it is high.
        const ROUND: f64 = 0.02;
        self.section.is_round && ((self.ends[1] - self.ends[0]).abs() / self.section.width - 1.0).abs() > ROUND
    }
}

impl Section {
    fn is_like(&self, other: &Self, tolerance: f64) -> bool {
        let apart =
            (0..2).map(|k| (self.heights[k] - other.heights[k]).abs()).fold((self.width - other.width).abs(), f64::max);
        self.is_round == other.is_round && apart < tolerance
    }

    fn line(&self) -> Shape {
        let [wall, floor] = [Point::new(0.0, self.heights[0]), Point::new(self.width, self.heights[1])];
        let circle = Arc::circle(Point::new(self.width, wall.y), self.width);
        match self.is_round {
            true => {
                Shape::Arc(if floor.y < wall.y { circle.between(wall, floor) } else { circle.between(floor, wall) })
            }
            false => Shape::Bar(wall, floor),
        }
    }

    /// The corners of its facets, as distances from the wall and heights.
    fn corners(&self, tolerance: f64) -> Vec<Point> {
        match self.line() {
            Shape::Arc(arc) => arc_corners(&arc, &facet_angles(arc.radius, tolerance, &[])),
            bar => vec![bar.at(-OVERSHOOT * tolerance), bar.at(bar.length() + OVERSHOOT * tolerance)],
        }
    }
}

impl Wall<'_> {
    fn inward(&self, s: f64) -> Vector {
        across(self.shape.tangent(s)) * self.hand
    }

    fn middle_at(&self, distance: f64) -> Point {
        self.shape.middle() + self.inward(self.shape.length() / 2.0) * distance
    }

    /// The line at a distance from it. `None` beyond an arc's centre.
    fn offset(&self, distance: f64, slack: f64) -> Option<Shape> {
        match self.shape.arc() {
            Some(arc) => Some(arc.radius - self.hand * distance)
                .filter(|&radius| radius > -slack)
                .map(|radius| Shape::Arc(Arc { radius: radius.max(slack), ..*arc })),
            None => Some(self.shape.mapped(|p| p + self.inward(0.0) * distance)),
        }
    }

    /// The places at which it lies square to axis `k`, so that a view shows its section, each with the way inward.
    fn square_to(&self, k: usize) -> Vec<(Point, f64)> {
        let stations = match self.shape.arc() {
            Some(arc) => [k, k + 2].map(|quarter| arc.turn_to(quarter as f64 * FRAC_PI_2) * arc.radius).to_vec(),
            None => vec![self.shape.length() / 2.0],
        };
        let on_it = stations.into_iter().map(|s| s.clamp(0.0, self.shape.length()));
        on_it.filter(|&s| self.inward(s)[1 - k].abs() < SMOOTH).map(|s| (self.shape.at(s), self.inward(s)[k])).collect()
    }
}

/// A view, as the one that shows the outlines of walls.
struct Plan<'a> {
    view: &'a View,
    /// The views from its sides, each with its axis along the plan's line of sight, and the plan's that it shares.
    sides: Vec<(&'a View, usize, usize)>,
    tolerance: f64,
    exact: f64,
}

impl<'a> Plan<'a> {
    fn new(view: &'a View, arrangement: &'a Arrangement, exact: f64) -> Self {
        let side = |other: &'a View| {
            let up = other.facing.axes().iter().position(|&axis| axis == view.facing.depth())?;
            Some((other, up, usize::from(view.facing.axes()[1] == other.facing.axes()[1 - up])))
        };
        Self {
            view,
            sides: arrangement.views.iter().filter_map(side).collect(),
            tolerance: arrangement.tolerance,
            exact,
        }
    }

    fn lines(&self) -> impl Iterator<Item = &'a Shape> + use<'a> {
        let shapes = self.view.lines.iter().filter(|line| line.is_sure()).map(|line| &line.shape);
        shapes.filter(|shape| !shape.is_circle() && !matches!(shape, Shape::Curve(_)))
    }

    fn seeds(&self) -> Vec<Seed> {
        let widths = NARROWEST * self.tolerance..WIDEST * self.view.bounds().size().min();
        let mut found = Vec::new();
        for &(side, up, k) in &self.sides {
            let shapes = || side.lines.iter().filter(|line| line.is_sure()).map(|line| &line.shape);
            let level_through = |p: Point, along: usize| {
                shapes().find(|own| own.level_axis(self.exact) == Some(along) && own.distance(p) < self.tolerance)
            };
            for (piece, end) in shapes().flat_map(quarters).flat_map(|own| [(own.clone(), 0), (own, 1)]) {
                let (wall, floor, is_round) = (piece.ends()[end], piece.ends()[1 - end], !piece.is_bar());
                let is_a_blend = match is_round {
                    true => piece.outward(end)[1 - up].abs().max(piece.outward(1 - end)[up].abs()) < SQUARE,
                    false => level_through(wall, up).is_some(),
                };
                let Some(level) = level_through(floor, 1 - up).filter(|_| is_a_blend) else { continue };
                let (rise, height) = (floor[up] - wall[up], level.middle()[up]);
                let width = if is_round { rise.abs() } else { (floor - wall)[1 - up].abs() };
                let section = Section { is_round, width, heights: [height - rise, height] };
                let is_sized = widths.contains(&width) && rise.abs() > widths.start;
                found.extend(is_sized.then(|| Seed { section, k, ends: [wall[1 - up], floor[1 - up]] }));
            }
        }
        // A fillet's run-out is measured less well than its section.
        found.sort_by_key(Seed::is_askew);
        for i in 0..found.len() {
            let is_alike = |known: &&Seed| known.section.is_like(&found[i].section, self.tolerance);
            found[i].section = found.iter().find(is_alike).map_or(found[i].section, |known| known.section);
        }
        found
    }

    /// The wall that goes on from one end of another, with the turn between them. A mitre lies on the blend's side.
    fn next(&self, wall: Wall<'a>, end: usize) -> Option<(Wall<'a>, f64)> {
        let (corner, way) = (wall.shape.ends()[end], wall.shape.outward(end));
        let hand = if end == 1 { wall.hand } else { -wall.hand };
        let others = self.lines().filter(|other| !std::ptr::eq(*other, wall.shape));
        let meeting = others.flat_map(|shape| [(shape, 0), (shape, 1)]);
        let onward = meeting.filter(|(shape, own)| (shape.ends()[*own] - corner).norm() < 0.5 * self.tolerance).map(
            |(shape, own)| {
                let ahead = -shape.outward(own);
                (
                    Wall { shape, hand: if own == 0 { hand } else { -hand } },
                    hand * way.perp(&ahead).atan2(way.dot(&ahead)),
                )
            },
        );
        least(onward, |(_, turn)| if turn.abs() < SMOOTH { f64::MIN } else { *turn })
    }

    /// Where the blend's inner edge crosses a line, near one end of its wall.
    fn run_out(&self, wall: Wall, end: usize, width: f64, line: &Shape) -> Option<Point> {
        least(wall.offset(width, self.exact)?.crossings(line), |p| (p - wall.shape.ends()[end]).norm())
    }

    /// Whether a side view's line is this wall's section, or the curve in which a fillet along it runs out.
    fn shows(&self, seed @ Seed { section, k, ends }: &Seed, wall: Wall<'a>) -> bool {
        let is_at = |p: Point, end: usize| (p[*k] - ends[end]).abs() < self.tolerance;
        let is_square =
            |(p, inward): (Point, f64)| is_at(p, 0) && is_at(p + Vector::ith(*k, inward * section.width), 1);
        let runs_out = |end: usize| {
            let Some((next, turn)) = self.next(wall, end).filter(|_| is_at(wall.shape.ends()[end], 0)) else {
                return false;
            };
            turn.abs() > SMOOTH && self.run_out(wall, end, section.width, next.shape).is_some_and(|p| is_at(p, 1))
        };
        wall.square_to(*k).into_iter().any(is_square) || seed.is_askew() && (0..2).any(runs_out)
    }

    /// Whether a side view draws the wall's edge sharp where it would show the blend's section, or has no room for it.
    fn gainsays(&self, wall: Wall, section: &Section) -> bool {
        let middle = section.line().middle();
        let place = self.view.facing.raise(wall.middle_at(middle.x), middle.y);
        self.sides.iter().any(|&(side, _, k)| {
            let seen = side.facing.flatten(place);
            let is_outside = side.is_whole() && !side.loops.iter().any(|own| own.region.border.contains(seen));
            let has = |p: Point, height: f64| {
                is_drawn(side, side.facing.flatten(self.view.facing.raise(p, height)), 0.5 * self.tolerance)
            };
            let is_sharp = |(p, inward): (Point, f64)| {
                has(p, section.heights[1]) && !has(p + Vector::ith(k, inward * middle.x), middle.y)
            };
            is_outside && !is_drawn(side, seen, self.tolerance) || wall.square_to(k).into_iter().any(is_sharp)
        })
    }

    /// The plan's lines that are a blend's inner edge, or its mitres.
    fn traces(&self, wall: Wall<'a>, width: f64) -> Vec<&'a Shape> {
        let Some(inner) = wall.offset(width, self.exact) else { return Vec::new() };
        let mitres: Vec<Shape> = (0..2)
            .filter_map(|end| {
                let (next, _) = self.next(wall, end).filter(|next| next.1.abs() > SMOOTH)?;
                let tip = self.run_out(wall, end, width, &next.offset(width, self.exact)?)?;
                Some(Shape::Bar(wall.shape.ends()[end], tip))
            })
            .collect();
        let is_inner = |shape: &Shape| {
            shape.ends().iter().all(|&end| inner.offset(end) < self.tolerance)
                && inner.distance(shape.middle()) < self.tolerance
                && shape.length() < inner.length() + 2.0 * LONGEST_MITRE * width
        };
        let is_a_mitre = |shape: &Shape| {
            let has_end = |end: &Point| shape.ends().iter().any(|own| (own - end).norm() < self.tolerance);
            mitres.iter().any(|mitre| mitre.ends().iter().all(has_end))
        };
        let shapes = self.view.lines.iter().map(|line| &line.shape);
        shapes.filter(|shape| is_inner(shape) || is_a_mitre(shape)).collect()
    }

    /// A blend goes on over every smooth join, and round each corner beyond which the plan has a trace of it.
    /// `None` if it would have to go where a view says that it does not.
    fn swept(&self, first: Wall<'a>, section: Section) -> Option<Vec<Blend<'a>>> {
        let (mut open, mut found) = (vec![first], Vec::<Blend>::new());
        while let Some(wall) = open.pop() {
            if found.iter().any(|known| known.wall == wall) {
                continue;
            } else if self.gainsays(wall, &section) {
                return None;
            }
            let nexts = [0, 1].map(|end| self.next(wall, end));
            let goes_on = |&(next, turn): &(Wall<'a>, f64)| {
                turn.abs() < SMOOTH || !self.traces(next, section.width).is_empty() && !self.gainsays(next, &section)
            };
            open.extend(nexts.into_iter().flatten().filter(goes_on).map(|next| next.0));
            found.push(Blend { facing: self.view.facing, wall, section, turns: nexts.map(|next| Some(next?.1)) });
        }
        Some(found)
    }
}

/// The centre of a surface that is a sphere.
fn ball(surface: &Surface, tolerance: f64) -> Option<Point3> {
    let Surface::Turned { origin, axis, profile: Profile::Round { center, .. } } = surface else { return None };
    (center.x.abs() < tolerance).then(|| origin + axis * center.y)
}

/// An edge that is rounded on both sides is one half circle.
fn quarters(shape: &Shape) -> Vec<Shape> {
    match shape.arc().map(|arc| (arc.sweep / FRAC_PI_2).round()) {
        Some(2.0) => [0.0, 0.5].map(|from| shape.part(from * shape.length(), (from + 0.5) * shape.length())).to_vec(),
        Some(1.0) | None => vec![shape.clone()],
        Some(_) => Vec::new(),
    }
}

impl Blend<'_> {
    fn middle(&self) -> Point3 {
        let middle = self.section.line().middle();
        self.facing.raise(self.wall.middle_at(middle.x), middle.y)
    }

    fn has_a_smooth_join(&self) -> bool {
        self.turns.iter().flatten().any(|turn| turn.abs() < SMOOTH)
    }

    /// Whether a view looks along it, and so gives it a face as it does any other line.
    fn is_plain(&self, arrangement: &Arrangement, exact: f64) -> bool {
        let is_end_on =
            |along: usize| arrangement.views.iter().any(|view| view.facing.depth() == self.facing.axes()[along]);
        !self.has_a_smooth_join() && self.wall.shape.level_axis(exact).is_some_and(is_end_on)
    }

    /// Its wall, drawn on past the sharp corners.
    fn path(&self, tolerance: f64) -> Shape {
        let [before, after] = self.turns.map(|turn| match turn.unwrap_or(FRAC_PI_2) {
            turn if turn.abs() < SMOOTH => 0.0,
            turn => OVERSHOOT * tolerance + self.section.width * (turn / 2.0).tan().abs().min(LONGEST_MITRE),
        });
        self.wall.shape.part(-before, self.wall.shape.length() + after)
    }

    fn along_a_bar(&self) -> Surface {
        let raised = |v: Vector| self.facing.raise(v.into(), 0.0).coords;
        let (inward, up, line) =
            (raised(self.wall.inward(0.0)), Vector3::ith(self.facing.depth(), 1.0), self.section.line());
        let place = |p: Point| self.facing.raise(self.wall.shape.middle(), p.y) + inward * p.x;
        match line.arc() {
            Some(arc) => {
                let way = raised(self.wall.shape.tangent(0.0));
                let (axis, center) = (way * way[way.iamax()].signum(), place(arc.center));
                let profile = Profile::Straight { normal: Vector::x(), offset: arc.radius };
                Surface::Turned { origin: center - axis * axis.dot(&center.coords), axis, profile }
            }
            None => {
                let square = across(line.tangent(0.0));
                let normal = inward * square.x + up * square.y;
                Surface::Plane { normal, offset: normal.dot(&place(line.middle()).coords) }
            }
        }
    }

    pub fn propose(&self, proposals: &mut Proposals, tolerance: f64) {
        let (path, Wall { shape, hand }) = (self.path(tolerance), self.wall);
        // Each is a place on the wall and the way inward from it, with how far that goes before an arc's centre.
        let (surface, ribs, room): (_, Vec<(Point, Vector)>, _) = match (shape.arc(), path.arc()) {
            (Some(arc), Some(path)) => {
                let Some(spindle) = proposals.spindle(self.facing.depth(), arc.center) else { return };
                let spindle = &proposals.spindles[spindle];
                let profile = match self.section.line().mapped(|p| Point::new(arc.radius - hand * p.x, p.y)) {
                    Shape::Arc(own) if own.center.x < -proposals.exact => return,
                    Shape::Arc(own) => Profile::Round { center: own.center, radius: own.radius },
                    bar => {
                        let normal = revolving::overshot(&bar, tolerance).0;
                        Profile::Straight { normal, offset: normal.dot(&bar.middle().coords) }
                    }
                };
                let corners = arc_corners(path, &spindle.angles(arc.radius, tolerance));
                let ribs = corners.into_iter().map(|p| (p, heading(arc.angle_of(p)) * -hand));
                (spindle.surface(profile), ribs.collect(), if hand > 0.0 { arc.radius } else { f64::MAX })
            }
            _ => (self.along_a_bar(), path.ends().map(|p| (p, self.wall.inward(0.0))).to_vec(), f64::MAX),
        };
        let is_known = proposals.surfaces.iter().any(|known| known.coincides(&surface, tolerance));
        // A ball is turned about any line through its centre, and once is enough.
        let is_on_a_ball = ball(&surface, tolerance).is_some_and(|own| {
            proposals
                .surfaces
                .iter()
                .filter_map(|known| ball(known, tolerance))
                .any(|known| (known - own).norm() < tolerance)
        });
        if is_on_a_ball || is_known && shape.arc().is_some() && !self.has_a_smooth_join() {
            return;
        }
        if self.has_a_smooth_join() {
            let (middle, normal) = (self.middle(), surface.normal(self.middle()));
            proposals.expected.push(([middle - normal * tolerance, middle + normal * tolerance], shape.length()));
        }
        let at =
            |(p, inward): (Point, Vector), corner: Point| self.facing.raise(p + inward * corner.x.min(room), corner.y);
        let facet = |rib: &[(Point, Vector)], pair: &[Point]| {
            vec![at(rib[0], pair[0]), at(rib[1], pair[0]), at(rib[1], pair[1]), at(rib[0], pair[1])]
        };
        for pair in self.section.corners(tolerance).windows(2) {
            proposals.add(surface.clone(), ribs.windows(2).map(|rib| facet(rib, pair)).collect());
        }
    }
}

/// The blends that no view looks along. Their traces in the views are noted as outlines, which need no walls.
pub fn find<'a>(proposals: &mut Proposals, arrangement: &'a Arrangement) -> Vec<Blend<'a>> {
    /// Legs of an edge break. Tracing may round one into an arc so much wider.
    const BREAK: f64 = 3.0;
    let (mut found, tolerance) = (Vec::<Blend>::new(), arrangement.tolerance);
    for plan in arrangement.views.iter().map(|view| Plan::new(view, arrangement, proposals.exact)) {
        let mut seeds = plan.seeds();
        seeds.retain(|seed| arrangement.edge_break.is_none_or(|leg| seed.section.width > BREAK * leg));
        let walls: Vec<Wall> = plan.lines().flat_map(|shape| [1.0, -1.0].map(|hand| Wall { shape, hand })).collect();
        for (seed, &wall) in seeds.iter().flat_map(|seed| walls.iter().map(move |wall| (seed, wall))) {
            let is_new = |found: &[Blend], own: &Blend| {
                found.iter().all(|known| (known.middle() - own.middle()).norm() > tolerance)
            };
            let alone = Blend { facing: plan.view.facing, wall, section: seed.section, turns: [None; 2] };
            let swept = (plan.shows(seed, wall) && is_new(&found, &alone)).then(|| plan.swept(wall, seed.section));
            for blend in swept.flatten().into_iter().flatten() {
                if !blend.is_plain(arrangement, proposals.exact) && is_new(&found, &blend) {
                    let traces = plan.traces(blend.wall, blend.section.width).into_iter();
                    let slanted = traces.filter(|shape| shape.level_axis(proposals.exact).is_none());
                    proposals.outlines.extend(slanted.map(|shape| (plan.view.facing, shape.clone())));
                    found.push(blend);
                }
            }
        }
    }
    found
}
