//! Moves each dimension set onto the solved lines that have its value.

use super::to_size::Solved;
use crate::annotation::{Dimension, Sheet};
use crate::geometry::{Arc, Measure, Point, Shape, Vector, across, least, unit};
use crate::layer::Layer;
use crate::lettering::Sign;

/// The sine of the angle by which a traced dimension may be askew.
const ASKEW: f64 = 0.05;

struct Sites<'a> {
    solved: &'a Solved,
    /// Pixels from a traced tip to the site that it is for.
    reach: f64,
    /// Pixels in one of the sheet's units.
    unit: f64,
    pitch_circles: Vec<Arc>,
}

impl Sites<'_> {
    fn rounds(&self) -> impl Iterator<Item = &Arc> + Clone {
        self.solved.shapes().filter_map(Shape::arc).chain(&self.pitch_circles)
    }

    fn points(&self) -> impl Iterator<Item = Point> + Clone {
        let ends = self.solved.shapes().filter(|own| !own.is_circle()).flat_map(Shape::ends);
        ends.chain(self.rounds().map(|arc| arc.center)).chain(self.solved.middles.iter().copied())
    }

    /// The true directions that a traced one may stand for: the sheet's own, and those along and across its bars.
    fn ways(&self, traced: Vector, astray: f64) -> Vec<Vector> {
        let bars = self
            .solved
            .shapes()
            .filter(|own| own.is_bar() && own.level_axis(1e-6).is_none())
            .map(|bar| bar.tangent(0.0));
        let all = [Vector::x()].into_iter().chain(bars).flat_map(|way| [way, across(way)]);
        all.filter(|way| way.perp(&traced).abs() < astray).map(|way| way * way.dot(&traced).signum()).collect()
    }

    /// Pixels by which sites may miss a value: what its text may have rounded away.
    fn slack(&self, dimension: &Dimension) -> f64 {
        (dimension.callout.nominal.rounding + 2e-3 * dimension.size) * self.unit
    }

    fn span(&self, [a, b]: [Point; 2], dimension: &Dimension) -> Option<Measure> {
        let (size, traced, middle) = (dimension.size * self.unit, unit(b - a), nalgebra::center(&a, &b));
        let abreast = |tip: Point| self.points().filter(move |p| (p - tip).dot(&traced).abs() < self.reach);
        let is_slanted = traced.abs().min() > ASKEW;
        let direct = abreast(a).filter(|_| is_slanted).flat_map(|p| abreast(b).map(move |q| unit(q - p)));
        let direct: Vec<Vector> = direct.filter(|way| way.perp(&traced).abs() < ASKEW).chain([traced]).collect();
        let offers = self.ways(traced, ASKEW).into_iter().chain(direct).filter_map(|way| {
            let levels = |tip: Point| {
                let rims = self.rounds().flat_map(|arc| [1.0, -1.0].map(|side| arc.center + way * side * arc.radius));
                let along = self.points().chain(rims).map(|p| way.dot(&(p - middle)));
                along.filter(|level| (level - way.dot(&(tip - middle))).abs() < self.reach).collect::<Vec<f64>>()
            };
            let (lows, highs) = (levels(a), levels(b));
            let pairs = lows.iter().flat_map(|&low| highs.iter().map(move |&high| [low, high]));
            // Meeting the value counts for far more than staying put.
            let cost = |&[low, high]: &[f64; 2]| 1e4 * (high - low - size).abs() + (low + high).abs();
            let best = least(pairs.filter(|own| (own[1] - own[0] - size).abs() < self.slack(dimension)), cost)?;
            Some((best.map(|level| middle + way * level), cost(&best) + if way == traced { self.reach } else { 0.0 }))
        });
        least(offers, |own| own.1).map(|own| Measure::Span(own.0))
    }

    fn round(&self, traced: &Arc, tip: Point, dimension: &Dimension) -> Option<Measure> {
        let radius = dimension.size * self.unit / if dimension.callout.sign == Sign::Radius { 1.0 } else { 2.0 };
        let is_it = |arc: &&Arc| {
            (arc.radius - radius).abs() < self.slack(dimension)
                && (arc.center - traced.center).norm() < self.reach + 0.3 * radius
        };
        let arc = *least(self.rounds().filter(is_it), |arc| {
            (arc.radius - radius).abs() + 1e-3 * Shape::Arc(**arc).distance(tip)
        })?;
        Some(Measure::Round { arc, tip: arc.at_angle(arc.angle_of(tip)) })
    }

    fn angle(&self, traced: &Arc, tips: [Point; 2], dimension: &Dimension) -> Option<Measure> {
        /// The sine of the angle by which a short arc may misplace its arms, and the degrees by which the two may miss.
        const ASTRAY: f64 = 0.25;
        const MISS: f64 = 0.5;
        let [froms, tos] = tips.map(|tip| {
            let (way, hubs) = (
                unit(tip - traced.center),
                self.rounds().filter(|arc| (arc.center - traced.center).norm() < 3.0 * self.reach),
            );
            let spokes = hubs.take(1).flat_map(|hub| {
                self.rounds().filter(|arc| arc.center != hub.center).map(|arc| unit(arc.center - hub.center))
            });
            self.ways(way, ASTRAY)
                .into_iter()
                .chain(spokes.filter(|own| own.dot(&way) > 1.0 - ASTRAY))
                .collect::<Vec<_>>()
        });
        let degrees = |[from, to]: &[Vector; 2]| from.perp(to).atan2(from.dot(to)).to_degrees().rem_euclid(360.0);
        let pairs = froms.iter().flat_map(|&from| tos.iter().map(move |&to| [from, to]));
        let arms = least(pairs, |own| (degrees(own) - dimension.size).abs())
            .filter(|own| (degrees(own) - dimension.size).abs() < MISS)?;
        // Each arm keeps to the solved line that its tip is on.
        let [one, other] = [0, 1].map(|i| {
            let aside = self.points().map(|p| arms[i].perp(&(p - tips[i])));
            let foot = tips[i]
                + across(arms[i]) * least(aside, |own| own.abs()).filter(|own| own.abs() < self.reach).unwrap_or(0.0);
            Shape::Bar(foot, foot + arms[i])
        });
        let vertex = one.crossings(&other).pop().filter(|own| (own - traced.center).norm() < traced.radius)?;
        let circle = Arc::circle(vertex, (Shape::Arc(*traced).middle() - vertex).norm());
        let tips = arms.map(|arm| vertex + arm * circle.radius);
        Some(Measure::Angle { arc: circle.between(tips[0], tips[1]), tips })
    }
}

/// A set's dimension line and extension lines, with their ends at its tips, through the new tips.
fn carried(shape: &Shape, old: &[Point], new: &Measure, reach: f64) -> Option<Shape> {
    let (tips, ends) = (new.tips(), shape.ends());
    let onto = |line: Shape| {
        let place = |p: Point| {
            old.iter().position(|tip| (tip - p).norm() < reach / 2.0).map_or(line.at(line.along(p)), |i| tips[i])
        };
        ends.iter().all(|&end| line.offset(end) < reach).then(|| Shape::Bar(place(ends[0]), place(ends[1])))
    };
    match (new, shape) {
        (&Measure::Span([a, b]), Shape::Bar(..)) if shape.tangent(0.0).perp(&unit(b - a)).abs() < 2.0 * ASKEW => {
            onto(Shape::Bar(a, b))
        }
        (&Measure::Span([a, b]), Shape::Bar(..)) if shape.tangent(0.0).dot(&unit(b - a)).abs() < 2.0 * ASKEW => {
            let tip = least([a, b], |&tip| shape.offset(tip))?;
            onto(Shape::Bar(tip, tip + across(unit(b - a))))
        }
        _ => None,
    }
}

pub fn redraw(sheet: &mut Sheet, solved: &Solved) {
    let reach = (2.5 * sheet.outline_width).max(0.4 * sheet.text_height);
    let pitch_circles = sheet.on(Layer::Center).filter_map(|wire| wire.shape.arc().copied()).collect();
    let sites =
        Sites { solved, reach, unit: sheet.size.units.millimetres() / sheet.to_model().unit().0, pitch_circles };
    for dimension in sheet.dimensions.iter_mut().filter(|own| own.to_view.is_none()) {
        let measure = match dimension.measure {
            Measure::Span(tips) => sites.span(tips, dimension),
            Measure::Round { arc, tip } => sites.round(&arc, tip, dimension),
            Measure::Angle { arc, tips } if !dimension.is_length() => sites.angle(&arc, tips, dimension),
            _ => None,
        };
        let Some(measure) = measure else { continue };
        let old = std::mem::replace(&mut dimension.measure, measure.clone());
        for &i in &dimension.members.wires {
            let shape = &mut sheet.wires[i].1.shape;
            *shape = carried(shape, old.tips(), &measure, reach).unwrap_or(shape.clone());
        }
        for ((foot, &from), &to) in dimension.members.feet.iter_mut().zip(old.tips()).zip(measure.tips()) {
            let way = match measure {
                Measure::Span([a, b]) => across(unit(b - a)),
                _ => Vector::zeros(),
            };
            *foot = to + way * way.dot(&(*foot - to));
            for arrow in sheet.arrowheads.iter_mut().filter(|arrow| (arrow.tip - from).norm() < 0.2 * arrow.length) {
                let along = across(way) * across(way).dot(&arrow.way);
                (arrow.tip, arrow.way) = (to, if along.norm() > 0.99 { unit(along) } else { arrow.way });
            }
        }
    }
}
