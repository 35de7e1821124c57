//! Areas seen from above: the shadow of the part over a level, and its offsets.

use crate::geometry::{Bounds, Point, Point3, Shape, across, polyline::breadth, unit};
use crate::solid::Mesh;
use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::float::simplify::SimplifyShape;
use i_overlay::float::single::SingleFloatOverlay;
use i_overlay::mesh::float::outline::offset::OutlineOffset;
use i_overlay::mesh::float::style::{LineJoin, OutlineStyle};
use nalgebra::Rotation2;

/// Millimetres by which the chords of a rounded offset may cut its corner.
pub const ROUNDING: f64 = 0.004;

/// Pieces, each an anticlockwise border and then its holes.
#[derive(Clone, Default)]
pub struct Area(Vec<Vec<Vec<[f64; 2]>>>);

fn facet_angle(radius: f64) -> f64 {
    (8.0 * ROUNDING / radius.abs()).sqrt().min(0.3)
}

impl Area {
    /// With the shadow of the part between two levels added.
    pub fn with_layer(&self, mesh: &Mesh, [low, high]: [f64; 2]) -> Self {
        let above = |corners: [Point3; 3]| {
            let sides = (0..3).map(|i| (corners[i], corners[(i + 1) % 3]));
            let cut =
                |(a, b): (Point3, Point3)| ((a.z > low) != (b.z > low)).then(|| a.lerp(&b, (low - a.z) / (b.z - a.z)));
            sides
                .flat_map(|(a, b)| [(a.z > low).then_some(a), cut((a, b))])
                .flatten()
                .map(|p| [p.x, p.y])
                .collect::<Vec<_>>()
        };
        let tops = mesh
            .polygons
            .iter()
            .filter(|polygon| polygon.normal.z > 1e-9)
            .flat_map(|polygon| mesh.triangles_of(polygon));
        let rings =
            tops.filter(|corners| corners.iter().any(|p| p.z > low) && corners.iter().any(|p| p.z <= high)).map(above);
        let rings: Vec<Vec<[f64; 2]>> = rings.chain(self.0.iter().flatten().cloned()).collect();
        Self::union(&rings)
    }

    fn union(rings: &[Vec<[f64; 2]>]) -> Self {
        let mut whole = Self(rings.simplify_shape(FillRule::NonZero));
        // Rounding leaves hairline cracks between facets.
        whole.0.iter_mut().for_each(|piece| {
            let holes = piece.split_off(1);
            piece.extend(holes.into_iter().filter(|ring| breadth(std::slice::from_ref(ring)) > 0.1 * ROUNDING));
        });
        whole
    }

    /// With all that lies within a distance of it. It is a plain union, so that a cutter can rely on it.
    pub fn grown(&self, distance: f64) -> Self {
        let mut rings: Vec<Vec<[f64; 2]>> = self.0.iter().flatten().cloned().collect();
        for ring in self.rings() {
            let outward = |i: usize| -across(unit(ring[i + 1] - ring[i])) * distance;
            for i in 0..ring.len() - 1 {
                let (a, b, out, next) = (ring[i], ring[i + 1], outward(i), outward((i + 1) % (ring.len() - 1)));
                let turn = out.perp(&next).atan2(out.dot(&next)).max(0.0);
                let steps = (turn / facet_angle(distance)).ceil();
                let fan = (1..steps as usize).map(|k| b + Rotation2::new(turn * k as f64 / steps) * out);
                let corners =
                    [a, a + out, b + out].into_iter().chain(fan).chain((turn > 0.0).then(|| b + next)).chain([b]);
                rings.push(corners.map(Into::into).collect());
            }
        }
        Self::union(&rings)
    }

    /// Grown, or shrunk by a negative distance, with fewer corners and far sooner than `grown`.
    pub fn offset(&self, distance: f64) -> Self {
        let mut pieces = self.0.outline(&OutlineStyle::new(distance).line_join(LineJoin::Round(facet_angle(distance))));
        // A round hole that should close can come out again, inside out.
        let own: Vec<Vec<Point>> = self.rings().collect();
        let is_clear = |ring: &Vec<[f64; 2]>| {
            own.iter()
                .flat_map(|own| own.windows(2))
                .all(|side| Shape::Bar(side[0], side[1]).distance(ring[0].into()) > 0.9 * distance.abs())
        };
        pieces.retain(|piece| distance > 0.0 || is_clear(&piece[0]));
        pieces.iter_mut().for_each(|piece| {
            let holes = piece.split_off(1);
            piece.extend(holes.into_iter().filter(is_clear));
        });
        Self(pieces)
    }

    pub fn with(&self, other: &Self) -> Self {
        Self(self.0.overlay(&other.0, OverlayRule::Union, FillRule::NonZero))
    }

    pub fn without(&self, other: &Self) -> Self {
        Self(self.0.overlay(&other.0, OverlayRule::Difference, FillRule::NonZero))
    }

    /// Each ring, ending where it starts, with the area on its left.
    pub fn rings(&self) -> impl Iterator<Item = Vec<Point>> {
        self.0.iter().flatten().map(|ring| ring.iter().chain(ring.first()).map(|&p| Point::from(p)).collect())
    }

    /// The middle of each piece that is broader than some length.
    pub fn pieces(&self, least_breadth: f64) -> impl Iterator<Item = Point> {
        let borders = self.0.iter().filter(move |piece| breadth(piece) > least_breadth).map(|piece| &piece[0]);
        borders.map(|ring| Bounds::of(ring.iter().map(|&p| Point::from(p))).center())
    }
}
