//! What the callouts of holes say, beyond what the lines do: that holes are alike, and how deep they go.

use super::blocks::Blocks;
use super::logic::{Lit, Logic, Wishes};
use super::proposals::Proposals;
use super::revolving;
use crate::geometry::{Point, Shape, Vector, least};
use crate::lettering::Mouth;
use crate::views::{Arrangement, Holes, Style};

/// Tolerances of line that it costs for counted holes to differ over one stretch of their depth:
/// enough to choose between solids that the lines cannot, and far less than any line.
const UNLIKE: f64 = 1.25;
/// A stated depth counts as much as a line this many times the hole's diameter.
const STATED: f64 = 3.0;
/// What a reviewer says of a hole counts as much as a line this many times the part's size, which no view can outweigh.
const CORRECTED: f64 = 2.0;

/// The depths at which the other views draw a face that a hole could start from, and the part's nearest.
fn faces(holes: &Holes, center: Point, arrangement: &Arrangement) -> Vec<f64> {
    let (axis, tolerance) = (holes.facing.depth(), arrangement.tolerance);
    let mut found = vec![if holes.facing.nearer() > 0.0 { arrangement.high[axis] } else { arrangement.low[axis] }];
    for view in &arrangement.views {
        let Some(k) = view.facing.axes().iter().position(|&own| own == axis) else { continue };
        let place = view.facing.flatten(holes.facing.raise(center, 0.0))[1 - k];
        let bars = view
            .lines
            .iter()
            .filter(|line| line.is_sure() && line.shape.level_axis(0.0) == Some(1 - k))
            .map(|line| line.shape.bounds());
        found.extend(bars.filter(|bar| (bar.low[1 - k]..bar.high[1 - k]).contains(&place)).map(|bar| bar.low[k]));
        // A hole that is drilled into a round starts where its axis meets that.
        let axis =
            Shape::Bar(Vector::ith(1 - k, place).into(), (Vector::ith(1 - k, place) + Vector::ith(k, 1.0)).into());
        for arc in
            view.styled(Style::Visible).filter(|shape| shape.arc().is_some_and(|arc| arc.radius > 2.0 * holes.radius))
        {
            found.extend(arc.crossings(&axis).into_iter().filter(|&p| arc.distance(p) < tolerance).map(|p| p[k]));
        }
    }
    found.sort_by(f64::total_cmp);
    found.dedup_by(|a, b| *a - *b < tolerance);
    found
}

/// For each face that a hole could start from: that face's depth, and that of a floor `depth` below it.
/// A floor that is drawn keeps its drawn place.
fn floors(holes: &Holes, center: Point, depth: f64, arrangement: &Arrangement) -> Vec<(f64, f64)> {
    let (faces, axis, tolerance) = (faces(holes, center, arrangement), holes.facing.depth(), arrangement.tolerance);
    let floor = |&face: &f64| {
        let stated = face - holes.facing.nearer() * depth;
        let drawn = least(faces.iter().copied(), |own| (own - stated).abs())
            .filter(|own| (own - stated).abs() < 1.5 * tolerance);
        let floor = drawn.unwrap_or(stated);
        (arrangement.low[axis] + tolerance..arrangement.high[axis] - tolerance)
            .contains(&floor)
            .then_some((face, floor))
    };
    faces.iter().filter_map(floor).collect()
}

/// Where the floor may lie of a stated counterbore that a hole starts from.
fn counterbore_floors(holes: &Holes, center: Point, arrangement: &Arrangement) -> Option<impl Iterator<Item = f64>> {
    let about = arrangement.sizing.holes.iter().filter(|own| {
        own.facing == holes.facing && own.centers.iter().any(|other| (other - center).norm() < arrangement.tolerance)
    });
    let (_, depth) = about.flat_map(Holes::steps).find(|step| step.0 > holes.mouth_radius())?;
    Some(floors(holes, center, depth, arrangement).into_iter().map(|own| own.1))
}

/// The depth of a drill's point for each millimetre of its radius: that of the usual 118 degrees.
const DRILL_POINT: f64 = 0.6;

/// The outlines of the floors and the countersink of one hole, for each face that it could start from.
fn profiles(holes: &Holes, center: Point, arrangement: &Arrangement) -> Vec<Shape> {
    let (mut found, axis) = (Vec::new(), holes.facing.depth());
    for (radius, depth) in holes.steps() {
        let is_drilled = radius == holes.radius && !holes.is_slot;
        let point = if is_drilled { holes.facing.nearer() * DRILL_POINT * radius } else { 0.0 };
        // A slot's floor reaches from either end to the other.
        let length =
            holes.centers.iter().map(|other| (other - center).norm()).filter(|_| holes.is_slot).fold(0.0, f64::max);
        for (_, floor) in floors(holes, center, depth, arrangement) {
            let tip = Some(floor - point).filter(|tip| (arrangement.low[axis]..arrangement.high[axis]).contains(tip));
            found.push(Shape::Bar(Point::new(0.0, tip.unwrap_or(floor)), Point::new(radius + length / 2.0, floor)));
        }
    }
    if let Some(Mouth::Countersink { diameter, degrees: Some(degrees) }) = holes.words.mouth {
        let depth = (diameter / 2.0 - holes.radius) / (degrees.to_radians() / 2.0).tan();
        let nearer = holes.facing.nearer();
        let sunk =
            counterbore_floors(holes, center, arrangement).map(|all| all.map(|face| (face, face - nearer * depth)));
        let cone = |(face, floor)| Shape::Bar(Point::new(holes.radius, floor), Point::new(diameter / 2.0, face));
        let starts = sunk.map_or_else(|| floors(holes, center, depth, arrangement), Iterator::collect);
        found.extend(starts.into_iter().map(cone));
    }
    found
}

/// Whether some view shows the insides of holes from the side.
fn is_drawn(holes: &Holes, arrangement: &Arrangement) -> bool {
    arrangement.views.iter().any(|view| view.facing.depth() != holes.facing.depth() && view.shows_hidden)
}

/// The floors and countersinks that only words give, or that nothing does.
pub fn propose(proposals: &mut Proposals, arrangement: &Arrangement) {
    for holes in arrangement
        .sizing
        .holes
        .iter()
        .chain(&arrangement.guessed_holes)
        .filter(|holes| holes.is_corrected || !is_drawn(holes, arrangement))
    {
        for &center in &holes.centers {
            let Some(spindle) = proposals.spindle(holes.facing.depth(), center).map(|i| proposals.spindles[i].clone())
            else {
                continue;
            };
            let angles = spindle.angles(holes.radius, arrangement.tolerance);
            for profile in profiles(holes, center, arrangement) {
                revolving::revolve(proposals, &spindle, &angles, &profile, arrangement.tolerance);
            }
        }
    }
}

pub struct Witness<'a> {
    pub arrangement: &'a Arrangement,
    pub blocks: &'a Blocks,
    pub filled: &'a [Lit],
    pub logic: &'a mut Logic,
    pub wishes: &'a mut Wishes,
}

impl Witness<'_> {
    /// Whether there is material at a radius from a hole's centre.
    fn is_filled(&self, holes: &Holes, center: Point, radius: f64, depth: f64) -> Lit {
        self.filled[self.blocks.at(holes.facing.raise(center + holes.aside(center) * radius.max(0.0), depth))]
    }

    /// The middles of the stretches into which the blocks part the insides of some holes.
    fn stretches(&self, holes: &Holes, centers: &[Point], radius: f64) -> Vec<f64> {
        let (axis, tolerance) = (holes.facing.depth(), self.arrangement.tolerance);
        let (low, high) = (self.arrangement.low[axis], self.arrangement.high[axis]);
        let ends = |center: &Point| {
            [low, high]
                .map(|depth| holes.facing.raise(center + holes.aside(*center) * (radius - tolerance).max(0.0), depth))
        };
        let changes = centers.iter().map(ends).flat_map(|[from, to]| self.blocks.along(from, to));
        let mut depths: Vec<f64> = changes.map(|change| low + change.0 * (high - low)).chain([high]).collect();
        depths.sort_by(f64::total_cmp);
        depths.windows(2).filter(|pair| pair[1] - pair[0] > tolerance).map(|pair| (pair[0] + pair[1]) / 2.0).collect()
    }

    /// Holes that one callout counts are alike all the way down, though the views draw them over each other.
    fn alike(&mut self, holes: &Holes) {
        let tolerance = self.arrangement.tolerance;
        for pair in holes.centers.windows(2) {
            for radius in [holes.radius].into_iter().chain(holes.words.mouth.map(|_| holes.mouth_radius())) {
                for depth in self.stretches(holes, pair, radius) {
                    let [one, other] = [0, 1].map(|i| self.is_filled(holes, pair[i], radius - tolerance, depth));
                    // Where one of them passes through a gap in the part, it says nothing of the other.
                    let walls = [0, 1].map(|i| self.is_filled(holes, pair[i], holes.mouth_radius() + tolerance, depth));
                    let differ = self.logic.differ(one, other);
                    self.wishes.add(
                        !self.logic.all([differ, walls[0], walls[1]]),
                        (UNLIKE * tolerance).max(radius - holes.radius),
                    );
                }
            }
        }
    }

    /// Wherever a hole starts, it is empty down to its stated depth and no further.
    fn deep(&mut self, holes: &Holes, center: Point) {
        let (tolerance, nearer) = (self.arrangement.tolerance, holes.facing.nearer());
        let insisted =
            if holes.is_corrected { CORRECTED * (self.arrangement.high - self.arrangement.low).norm() } else { 0.0 };
        // THRU may mean only to the next gap, which the rule for openings allows for.
        let is_left_to_habit =
            self.arrangement.follows_cad_habits() && self.arrangement.views.iter().all(|view| !view.shows_hidden);
        for depth in self
            .stretches(holes, &[center], holes.radius)
            .into_iter()
            .filter(|_| holes.words.is_through() && (holes.is_corrected || !is_left_to_habit))
        {
            self.wishes
                .add(!self.is_filled(holes, center, holes.radius - tolerance, depth), insisted.max(UNLIKE * tolerance));
        }
        for (radius, depth) in holes.steps() {
            for (face, floor) in floors(holes, center, depth, self.arrangement) {
                let either_side = |radius: f64, level: f64| {
                    [0.5, -0.5].map(|side| self.is_filled(holes, center, radius, level + side * nearer * tolerance))
                };
                let ([over, beside], [above, below]) = (
                    either_side(self.arrangement.rim(holes, center) + tolerance, face),
                    either_side(radius - 0.6 * tolerance, floor - 0.2 * nearer * tolerance),
                );
                let (starts, stops) = (self.logic.all([!over, beside]), self.logic.all([!above, below]));
                self.wishes.add(self.logic.any([!starts, stops]), insisted.max(STATED * 2.0 * radius));
                if radius == holes.radius && !holes.is_slot && !is_drawn(holes, self.arrangement) {
                    // A drill leaves its point, though a flat floor at the same depth would save a face.
                    let in_the_point = floor - 0.4 * nearer * DRILL_POINT * radius;
                    let is_flat = self.is_filled(holes, center, 0.2 * radius, in_the_point);
                    self.wishes.add(!self.logic.all([starts, is_flat]), radius);
                }
            }
        }
    }

    /// A chamfer that nothing shows is there all the same, if it costs no line.
    fn chamfered(&mut self, holes: &Holes, center: Point) {
        let Some(Mouth::Countersink { diameter, .. }) = holes.words.mouth else { return };
        let (leg, nearer) = (diameter / 2.0 - holes.radius, holes.facing.nearer());
        let face = faces(holes, center, self.arrangement).into_iter().fold(f64::MIN, |far, own| far.max(own * nearer))
            * nearer;
        let is_open = !self.is_filled(holes, center, holes.radius + 0.3 * leg, face - 0.2 * leg * nearer);
        self.wishes.add(is_open, holes.radius);
    }

    pub fn testify(mut self) {
        for holes in self.arrangement.guessed_holes.iter().filter(|holes| holes.is_counted) {
            self.chamfered(holes, holes.centers[0]);
        }
        for holes in &self.arrangement.sizing.holes {
            if holes.is_counted {
                self.alike(holes);
            }
            holes.centers.iter().for_each(|&center| self.deep(holes, center));
        }
    }
}
