//! A CAD sheet may leave out its hidden lines. Its solid is then right only if something else says where each face is.

use super::lines::camera;
use crate::finding::{Code, Doubt};
use crate::geometry::{Point, Point3, Region, Shape, Surface, Vector};
use crate::solid::projection::Screen;
use crate::solid::{Face, Solid};
use crate::views::{Arrangement, Holes, Measured, Style, View};

/// Tolerances within which a face's edge lies on a line.
const MATCH: f64 = 1.5;
/// Places on a face's facets that are looked at.
const PLACES: usize = 24;

/// The cosine of the angle between a face and the line of sight that facets alone can make.
const EDGE_ON: f64 = 0.12;

struct Sight<'a> {
    view: &'a View,
    screen: Screen<'a>,
    tolerance: f64,
}

impl Sight<'_> {
    fn is_drawn(&self, p: Point) -> bool {
        self.view.lines.iter().any(|line| line.is_sure() && line.shape.distance(p) < MATCH * self.tolerance)
    }

    /// Whether the view shows a face as a line, at a place on it.
    fn shows(&self, face: &Face, p: Point3) -> bool {
        let (facing, normal) = (self.view.facing, face.surface.normal(p));
        let (flat, aside) = (facing.flatten(p), facing.flatten(normal.into()).coords * self.tolerance);
        let is_clear = |side: Vector| {
            self.screen
                .height(flat + side)
                .is_none_or(|near| near < p[facing.depth()] * facing.nearer() + self.tolerance)
        };
        normal[facing.depth()].abs() < EDGE_ON
            && self.is_drawn(flat)
            && (is_clear(aside) || is_clear(-aside) || self.view.shows_hidden || !self.view.cuts.is_empty())
    }
}

/// Whether a callout gives a face: a side, a mouth, or a slot's floor. A blind hole's depth leaves open whether it ends
/// in a drill's point, and how far the drill went past any thread.
fn is_stated(face: &Face, holes: &Holes, solid: &Solid, tolerance: f64) -> bool {
    let from_axis = |p: Point3| {
        let apart = holes.centers.iter().map(|center| (holes.facing.flatten(p) - center).norm());
        apart.fold(f64::MAX, f64::min)
    };
    let mut corners = face.polygons.iter().flat_map(|&i| &solid.mesh.polygons[i].ring).map(|&i| solid.mesh.points[i]);
    let is_level = face.surface.normal(face.middle)[holes.facing.depth()].abs() > EDGE_ON;
    let is_the_end = is_level && corners.clone().all(|p| from_axis(p) < holes.radius + tolerance);
    let is_between = |ends: &[Point]| Shape::Bar(ends[0], ends[1]).distance(holes.facing.flatten(face.middle));
    match holes.is_slot {
        true => holes.centers.windows(2).any(|ends| is_between(ends) < holes.radius + tolerance),
        false => {
            let is_given = holes.words.mouth.is_some() || holes.words.blind_depth().is_some();
            is_given && !is_the_end && corners.all(|p| from_axis(p) < holes.mouth_radius() + tolerance)
        }
    }
}

/// A round that is shown at one place is known all the way round.
fn places(face: &Face, solid: &Solid) -> Vec<Point3> {
    let corners = face.polygons.iter().flat_map(|&i| &solid.mesh.polygons[i].ring).map(|&i| solid.mesh.points[i]);
    let mut found: Vec<Point3> = corners.clone().step_by(corners.count() / PLACES + 1).collect();
    let centers = face.polygons.iter().map(|&i| solid.mesh.center_of(&solid.mesh.polygons[i]));
    found.extend(centers.step_by(face.polygons.len() / PLACES + 1));
    if let Surface::Turned { origin, axis, .. } = face.surface {
        let on_it = solid.mesh.center_of(&solid.mesh.polygons[face.polygons[0]]);
        let middle = origin + axis * axis.dot(&(on_it - origin));
        let sides = (0..3).flat_map(|k| [1.0, -1.0].map(|side| axis.cross(&nalgebra::Vector3::ith(k, side))));
        found.extend(
            sides.filter_map(|side| side.try_normalize(0.5)).map(|side| middle + side * (on_it - middle).norm()),
        );
    }
    found
}

/// A hole with no depth goes through, by ASME Y14.5 and ISO 129. Makers often forget a depth, so that is believed
/// only of one that is called THRU, is seen from both ends or within, or is in a wall too thin for anything else.
fn open_depth(sight: &Sight, solid: &Solid, arrangement: &Arrangement) -> Option<Point> {
    /// The depth of a wall, in widths of an opening that is dimensioned, and in shares of the view's shorter side.
    const THIN: (f64, f64) = (1.0, 0.2);
    let (view, axis) = (sight.view, sight.view.facing.depth());
    let behind = arrangement.views.iter().find(|other| other.facing == view.facing.opposite());
    let is_settled = |opening: &&Region| {
        let (p, size) = (opening.inner_point(), opening.border.bounds().size());
        let called_out = arrangement
            .sizing
            .holes
            .iter()
            .find(|own| own.facing.depth() == axis && own.centers.iter().any(|&center| opening.contains(center)));
        let is_laid_open = |other: &View| {
            let Some(k) = view.facing.axes().iter().position(|&own| own == other.facing.depth()) else { return false };
            let span = opening.border.bounds().low[k]..opening.border.bounds().high[k];
            other.shows_hidden || other.cuts.iter().any(|cut| span.contains(&cut.1))
        };
        let is_on_the_rim =
            |q: &&Point3| opening.border.bounds().grown(sight.tolerance).contains(view.facing.flatten(**q));
        let depths = solid.mesh.points.iter().filter(is_on_the_rim).map(|q| q[axis]);
        let wall = depths.clone().fold(f64::MIN, f64::max) - depths.fold(f64::MAX, f64::min);
        // A floor is a face, and is checked as one.
        sight.screen.height(p).is_some()
            || called_out.is_some_and(|own| own.words.is_through() || wall < THIN.0 * size.min())
            || behind.is_some()
            || arrangement.views.iter().any(is_laid_open)
            || wall < THIN.1 * view.bounds().size().min()
    };
    arrangement.openings(view).into_iter().find(|own| !is_settled(own)).map(|own| own.inner_point())
}

/// Where a view dashes some hidden edges and is taken to leave others out, a circle with no size may be a stray line.
fn unsized_circles(arrangement: &Arrangement) -> impl Iterator<Item = Doubt> {
    let is_sparing = |view: &View| !view.shows_hidden && view.styled(Style::Hidden).next().is_some();
    let is_a_circle = |own: &&Measured| {
        let has_it = |view: &View| {
            let mut circles = view.lines.iter().filter(|line| line.style == Style::Visible && line.drawn.is_circle());
            circles.any(|line| view.pixel(line.drawn.middle()) == own.at)
        };
        own.axis.is_none() && arrangement.views.iter().any(has_it)
    };
    let is_in_doubt = arrangement.views.iter().any(is_sparing);
    let message = "This circle has no size, and the views dash only some holes. Is it a hole?";
    let circles = arrangement.sizing.measured.iter().filter(move |_| is_in_doubt).filter(is_a_circle);
    circles.map(move |own| Code::ShapeAssumed.at(own.at, message))
}

/// A drum or a beam looks the same hollow as solid, and one so massive is seldom solid.
pub fn may_be_hollow(solid: &Solid, arrangement: &Arrangement) -> Option<Doubt> {
    /// Cubic millimetres, which are 40 kg of steel; and millimetres of volume for each of area, which no plate has.
    const MASSIVE: f64 = 5e6;
    const STOUT: f64 = 20.0;

    let is_shown =
        arrangement.views.iter().any(|view| view.styled(Style::Hidden).next().is_some() || !view.cuts.is_empty());
    let message = "No hidden line or section shows that so massive a part is solid throughout.";
    (!is_shown && solid.mesh.volume() > MASSIVE.max(STOUT * solid.mesh.area()))
        .then(|| Code::ShapeAssumed.at(arrangement.views[0].on_sheet.center(), message))
}

pub fn doubts(solid: &Solid, arrangement: &Arrangement) -> Vec<Doubt> {
    let (cameras, tolerance): (Vec<_>, _) =
        (arrangement.views.iter().map(|view| camera(view, arrangement)).collect(), arrangement.tolerance);
    let sights: Vec<Sight> = arrangement
        .views
        .iter()
        .zip(&cameras)
        .map(|(view, camera)| Sight { view, screen: Screen::new(&solid.mesh, camera), tolerance })
        .collect();
    // A face that is edge-on in no view is placed by its corners.
    let is_cornered = |face: &Face| {
        let mut corners = face.loops.iter().flatten().flat_map(|own| solid.brep.edges[own.0].corners);
        let is_drawn = |p: Point3| sights.iter().all(|sight| sight.is_drawn(sight.view.facing.flatten(p)));
        let is_oblique =
            face.surface.is_plane() && face.surface.normal(face.middle).amax() < 1.0 - EDGE_ON.powi(2) / 2.0;
        is_oblique && corners.all(|corner| is_drawn(solid.brep.corners[corner]))
    };
    let is_placed = |face: &&Face| {
        is_cornered(face)
            || arrangement.sizing.holes.iter().any(|holes| is_stated(face, holes, solid, tolerance))
            || places(face, solid).into_iter().any(|p| sights.iter().any(|sight| sight.shows(face, p)))
    };
    // The two halves of one round are one face to a drafter, and so are the floors of a pattern of counterbores.
    let placed: Vec<&Face> = solid.brep.faces.iter().filter(is_placed).collect();
    let is_open = |face: &&Face| {
        let is_alike = |own: &Face| !face.surface.is_plane() || (own.breadth - face.breadth).abs() < 0.1 * tolerance;
        !placed.iter().any(|own| own.surface == face.surface && is_alike(own))
    };
    let (front, message) =
        (&arrangement.views[0], "No view or callout says where this face lies, so the plainest part was taken.");
    let faces = solid
        .brep
        .faces
        .iter()
        .filter(is_open)
        .map(|face| Code::ShapeAssumed.at(front.pixel(front.facing.flatten(face.middle)), message));
    let openings = sights.iter().filter_map(|sight| Some(sight.view.pixel(open_depth(sight, solid, arrangement)?)));
    faces
        .chain(
            openings
                .map(|at| Code::ShapeAssumed.at(at, "Nothing says how deep this goes, so it was taken to go through.")),
        )
        .chain(unsized_circles(arrangement))
        .collect()
}
