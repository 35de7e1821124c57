//! Finds the sites that a dimension measures, through its extension lines, centre lines or leader.

use super::View;
use super::solver::{Arm, Place, Relation};
use super::system::{System, WELL_ROUNDED};
use super::unknowns::Kind;
use crate::annotation::Dimension;
use crate::geometry::{Arc, Bounds, Measure, Pixels, Point, Shape, Vector, across, least, unit};
use crate::lettering::Sign;
use std::f64::consts::FRAC_PI_2;

/// Tolerances within which an extension line or a leader meets its site.
const REACH: f64 = 2.0;

/// The share of a dome's length from its middle within which its highest point lies, as a hand draws it.
const CROWN: f64 = 0.2;

/// A sum of weighted unknowns.
type Terms = Vec<(usize, f64)>;

/// One view's lines with their unknowns.
pub struct Sites<'a> {
    pub system: &'a System,
    pub view: &'a View,
    pub v: usize,
}

impl Sites<'_> {
    fn reach(&self) -> f64 {
        REACH * self.system.tolerance
    }

    /// Each arc with the unknowns of its centre and radius.
    pub fn rounds(&self) -> impl Iterator<Item = (&Arc, Place, usize)> {
        let lines = self.view.lines.iter().zip(&self.system.handles[self.v]);
        lines.filter_map(|(line, handles)| Some((line.drawn.arc()?, handles.round?.0, handles.round?.1)))
    }

    fn bars(&self) -> impl Iterator<Item = (&Shape, [Place; 2])> {
        let lines = self.view.lines.iter().zip(&self.system.handles[self.v]);
        lines
            .filter(|(line, _)| line.drawn.is_bar() && line.is_sure())
            .map(|(line, handles)| (&line.drawn, handles.ends))
    }

    /// Corners and centres.
    fn points(&self) -> impl Iterator<Item = Place> {
        let lines = self.view.lines.iter().zip(&self.system.handles[self.v]);
        let ends =
            lines.filter(|(line, _)| !line.drawn.is_circle() && line.is_sure()).flat_map(|(_, handles)| handles.ends);
        ends.chain(self.rounds().filter(|round| round.0.sweep > WELL_ROUNDED).map(|round| round.1))
    }

    /// The centre and radius of the arc or pitch circle that passes through `rim` about `center`.
    pub fn round(&self, rim: Point, center: Point) -> Option<(Place, usize)> {
        let drawn = self.rounds().map(|(arc, center, radius)| (*arc, center, radius));
        let pitch_circles = self.system.pitch_circles.iter().filter(|circle| circle.0 == self.v);
        let pitch_circles = pitch_circles.map(|&(_, center, radius)| {
            (Arc::circle(self.system.at(center), self.system.unknowns.measured[radius]), center, radius)
        });
        let concentric = drawn
            .chain(pitch_circles)
            .filter(|(arc, ..)| (arc.center - center).norm() < 0.3 * arc.radius + self.system.tolerance);
        let apart = |(arc, ..): &(Arc, Place, usize)| Shape::Arc(*arc).distance(rim);
        least(concentric, apart).filter(|round| apart(round) < self.reach()).map(|round| (round.1, round.2))
    }

    /// The round that a leader points at. Of two that it touches, its value tells which.
    pub fn pointed_at(&self, dimension: &Dimension, unit_length: f64) -> Option<(Place, usize)> {
        let Measure::Round { arc, tip } = dimension.measure else { return None };
        let [tip, center] = [tip, arc.center].map(|p| self.view.place(Pixels(p)));
        let stated = dimension.size * unit_length / if dimension.callout.sign == Sign::Radius { 1.0 } else { 2.0 };
        let is_so_large = |round: &(&Arc, Place, usize)| {
            round.0.is_circle()
                && (round.0.radius - stated).abs() < 1e-9
                && (round.0.center - center).norm() < 2.0 * self.reach()
                && Shape::Arc(*round.0).distance(tip) < 2.0 * self.reach()
        };
        self.rounds().find(is_so_large).map(|round| (round.1, round.2)).or_else(|| self.round(tip, center))
    }

    /// What an extension line square to the view's axis `k` could stand on, each with a cost in millimetres.
    fn levels(&self, k: usize, foot: Point) -> Vec<(Terms, f64)> {
        let (unknowns, tolerance) = (&self.system.unknowns, self.system.tolerance);
        // A site at the line's own foot is likelier than one further along it, and that than one in another view.
        let further = |p: Point| 0.3 * tolerance * ((p - foot).norm() / (15.0 * tolerance)).min(1.0);
        let shared = unknowns
            .of_kind(Kind::Level(self.view.facing.axes()[k]))
            .map(|level| (vec![(level, 1.0)], 0.7 * tolerance));
        let own = self.points().map(|point| (vec![(point[k], 1.0)], further(self.system.at(point))));
        // A shallow arc has a rim only as a dome does, at its middle.
        let is_a_rim = |arc: &Arc, angle: f64| {
            let whole = Shape::Arc(*arc);
            arc.sweep > WELL_ROUNDED || (arc.at_angle(angle) - whole.middle()).norm() < CROWN * whole.length()
        };
        let rims = self.rounds().flat_map(|(arc, center, radius)| {
            let sides = [(1.0, k as f64 * FRAC_PI_2), (-1.0, (k + 2) as f64 * FRAC_PI_2)]
                .into_iter()
                .filter(move |side| arc.covers(side.1) && is_a_rim(arc, side.1));
            sides.map(move |(sign, angle)| {
                (vec![(center[k], 1.0), (radius, sign)], 0.2 * tolerance + further(arc.at_angle(angle)))
            })
        });
        let apart = |terms: &Terms| (Relation::Sum(terms.clone(), foot[k]).error(&unknowns.measured)).abs();
        let near = shared.chain(own).chain(rims).filter(|(terms, _)| apart(terms) < self.reach());
        // A foot on the side of a level bar means that bar, though some scrap's end be nearer to its level.
        let is_under_foot = |&(bar, [from, to]): &(&Shape, [Place; 2])| {
            from[k] == to[k]
                && bar.distance(foot) < tolerance
                && bar.ends().iter().all(|end| (end - foot).norm() > self.reach())
        };
        let under_foot = self.bars().filter(is_under_foot).map(|(_, [end, _])| (vec![(end[k], 1.0)], 0.0));
        near.map(|(terms, cost)| (terms.clone(), cost + apart(&terms))).chain(under_foot).collect()
    }

    pub fn level_span(&self, k: usize, mut feet: [Point; 2], size: f64, agrees: bool, sign: Sign) -> Option<Relation> {
        feet.sort_by(|a, b| a[k].total_cmp(&b[k]));
        // A diameter is a cylinder's, and not that of the corner at which its chamfer ends.
        let has_a_bar = |level: usize| self.bars().any(|(_, [from, to])| from[k] == level && to[k] == level);
        let is_a_corner = |terms: &Terms| matches!(terms[..], [(level, _)] if !has_a_bar(level));
        let [lows, highs] = feet.map(|foot| {
            let mut own = self.levels(k, foot);
            let corners = own.iter_mut().filter(|own| sign == Sign::Diameter && is_a_corner(&own.0));
            corners.for_each(|own| own.1 += self.system.tolerance);
            own
        });
        let pairs =
            lows.iter().flat_map(|low| highs.iter().filter(move |high| high.0 != low.0).map(move |high| (low, high)));
        let offers = pairs.map(|(low, high)| {
            let terms = low.0.iter().map(|&(i, factor)| (i, -factor)).chain(high.0.iter().copied());
            let relation = Relation::Sum(terms.collect(), size);
            let misfit = if agrees { 0.5 * relation.error(&self.system.unknowns.measured).abs() } else { 0.0 };
            (relation, low.1 + high.1 + misfit)
        });
        least(offers, |offer| offer.1).map(|offer| offer.0)
    }

    fn slanted_span(&self, way: Vector, feet: [Point; 2], size: f64) -> Option<Vec<Relation>> {
        let bar_at = |foot: Point| {
            let in_line = self
                .bars()
                .filter(|(shape, _)| shape.ends().iter().all(|end| (end - foot).dot(&way).abs() < self.reach()));
            least(in_line.filter(|(shape, _)| shape.length() > 3.0 * self.reach()), |(shape, _)| shape.distance(foot))
                .map(|bar| bar.1)
        };
        let point_at = |foot: Point| {
            let in_line = self.points().filter(|&point| (self.system.at(point) - foot).dot(&way).abs() < self.reach());
            least(in_line, |&point| (self.system.at(point) - foot).norm())
        };
        let off_bar = |point: Place, bar: [Place; 2]| {
            let side = Relation::OnBar { point, bar, offset: 0.0 }.error(&self.system.unknowns.measured).signum();
            Relation::OnBar { point, bar, offset: side * size }
        };
        let ends = point_at(feet[0]).zip(point_at(feet[1]));
        let is_direct =
            |&(a, b): &(Place, Place)| (self.system.at(b) - self.system.at(a)).dot(&across(way)).abs() < self.reach();
        Some(match (feet.map(bar_at), ends) {
            ([Some(bar), Some(other)], _) => other.map(|point| off_bar(point, bar)).to_vec(),
            (_, Some((a, b))) if is_direct(&(a, b)) => vec![Relation::Apart { points: [a, b], distance: size }],
            ([Some(bar), None], _) => vec![off_bar(point_at(feet[1])?, bar)],
            ([None, Some(bar)], _) => vec![off_bar(point_at(feet[0])?, bar)],
            ([None, None], ends) => {
                let (a, b) = ends?;
                vec![Relation::Sum((0..2).flat_map(|k| [(b[k], way[k]), (a[k], -way[k])]).collect(), size)]
            }
        })
    }

    /// One side of an angle: a bar, a spoke from one centre to another, or failing those a level or upright line.
    fn arm(&self, vertex: Point, tip: Point) -> Option<Arm> {
        /// The sine of the angle by which a short dimension arc may misplace its own centre.
        const ASTRAY: f64 = 0.25;
        let way = unit(tip - vertex);
        let hub = least(self.rounds(), |round| (round.0.center - vertex).norm())
            .filter(|hub| (hub.0.center - vertex).norm() < 4.0 * self.reach());
        let spokes = hub.into_iter().flat_map(|hub| {
            self.rounds()
                .filter(move |round| round.1 != hub.1)
                .map(move |round| (Shape::Bar(hub.0.center, round.0.center), [hub.1, round.1]))
        });
        let lines = self.bars().map(|(shape, ends)| (shape.clone(), ends)).chain(spokes);
        // A bar's direction is good to a tolerance over its length, and its line strays by as much further out.
        let miss = |shape: &Shape| shape.offset(tip) / (1.0 + shape.distance(tip) / shape.length());
        let along =
            lines.filter(|(shape, _)| shape.tangent(0.0).perp(&way).abs() < ASTRAY && miss(shape) < self.reach());
        match least(along, |(shape, _)| miss(shape) + 0.02 * shape.distance(tip)) {
            Some((_, ends)) => Some(Arm::Through(ends)),
            None => (way.abs().min() < ASTRAY).then(|| Arm::Fixed(Vector::ith(way.iamax(), 1.0))),
        }
    }

    fn angle(&self, vertex: Point, tips: [Point; 2], degrees: f64) -> Option<Relation> {
        let arms = [self.arm(vertex, tips[0])?, self.arm(vertex, tips[1])?];
        let length = |arm: &Arm| match arm {
            Arm::Through([a, b]) if a[0] != b[0] && a[1] != b[1] => {
                Some((self.system.at(*b) - self.system.at(*a)).norm())
            }
            _ => None,
        };
        let reach = arms.iter().filter_map(length).reduce(f64::min).unwrap_or((tips[0] - vertex).norm());
        let turn = (tips[0] - vertex).perp(&(tips[1] - vertex)).signum() * if degrees > 180.0 { -1.0 } else { 1.0 };
        Some(Relation::Angle { arms, radians: turn * degrees.to_radians(), reach })
    }

    /// The two legs of the chamfer that a leader touches.
    fn chamfer(&self, tip: Point, size: f64) -> Option<Vec<Relation>> {
        let diagonal = self
            .bars()
            .filter(|(shape, _)| shape.tangent(0.0).abs().min() > 0.5 && shape.distance(tip) < 2.0 * self.reach());
        let (shape, [a, b]) = least(diagonal, |(shape, _)| shape.distance(tip))?;
        let leg = |k: usize| Relation::Sum(vec![(b[k], 1.0), (a[k], -1.0)], size * shape.tangent(0.0)[k].signum());
        Some(vec![leg(0), leg(1)])
    }

    /// The leg across the view's axis `k` of the chamfer whose other leg a span measures.
    fn other_leg(&self, k: usize, [a, b]: [Point; 2], size: f64) -> Option<Relation> {
        /// The sine of the least slant at which a hand draws 45 degrees.
        const SLANTED: f64 = 0.3;
        let is_spanned = |shape: &Shape| {
            let (own, span) = (shape.bounds(), Bounds::of([a, b]));
            (own.low[k] - span.low[k]).abs().max((own.high[k] - span.high[k]).abs()) < self.reach()
        };
        let diagonal = self.bars().filter(|(shape, _)| shape.tangent(0.0).abs().min() > SLANTED && is_spanned(shape));
        let (shape, [from, to]) = least(diagonal, |(shape, _)| shape.distance(a))?;
        Some(Relation::Sum(vec![(to[1 - k], 1.0), (from[1 - k], -1.0)], size * shape.tangent(0.0)[1 - k].signum()))
    }

    /// The legs of a chamfer that was drawn afresh at its size, since the span that states it is out of scale.
    fn redrawn_chamfer(&self, tip: Point, size: f64) -> Option<Vec<Relation>> {
        let stated = self.bars().filter(|(shape, _)| shape.bounds().size().add_scalar(-size).amax() < 1e-6 * size);
        self.chamfer(least(stated, |(shape, _)| shape.distance(tip))?.0.middle(), size)
    }

    /// What a dimension says of the unknowns. `unit` is the millimetres in one of the sheet's units.
    pub fn relations(&self, dimension: &Dimension, unit_length: f64) -> Option<Vec<Relation>> {
        let (size, place) = (dimension.size * unit_length, |p: Point| self.view.place(Pixels(p)));
        let across_round = |radius: usize| {
            vec![Relation::Sum(vec![(radius, if dimension.callout.sign == Sign::Radius { 1.0 } else { 2.0 })], size)]
        };
        match &dimension.measure {
            Measure::Round { .. } => Some(across_round(self.pointed_at(dimension, unit_length)?.1)),
            // Only a file gives an arc's length, and its own lines have that.
            Measure::Angle { .. } if dimension.is_length() => None,
            Measure::Angle { arc, tips } => {
                Some(vec![self.angle(place(arc.center), tips.map(place), dimension.size)?])
            }
            Measure::Spot(tip) => self.chamfer(place(*tip), size),
            Measure::Span(tips) => {
                let ([a, b], feet) = (tips.map(place), [0, 1].map(|i| place(dimension.members.feet[i])));
                let middle = nalgebra::center(&a, &b);
                let is_across = |&(center, _): &(Place, usize)| (self.system.at(center) - middle).norm() < self.reach();
                if let Some((_, radius)) = self.round(a, middle).filter(is_across) {
                    return Some(across_round(radius));
                }
                match Shape::Bar(a, b).level_axis(self.reach() + 0.02 * (b - a).norm()) {
                    // A foot is measured less well than the tip that its line leads to.
                    Some(k) => {
                        let feet =
                            [(a, feet[0]), (b, feet[1])].map(|(tip, foot)| foot + Vector::ith(k, (tip - foot)[k]));
                        let is_even = dimension.callout.is_even;
                        let other = is_even.then(|| self.other_leg(k, [a, b], size)).flatten();
                        let is_lone = self.system.handles.len() == 1;
                        if let Some(legs) = (is_even && is_lone).then(|| self.redrawn_chamfer(a, size)).flatten() {
                            return Some(legs);
                        }
                        Some(
                            [self.level_span(k, feet, size, dimension.agrees, dimension.callout.sign)?]
                                .into_iter()
                                .chain(other)
                                .collect(),
                        )
                    }
                    None => self.slanted_span(unit(b - a), feet, size),
                }
            }
        }
    }
}
