//! Areas seen from above: the shadow of the part over a level, and its offsets.

use crate::geometry::{Point, Point3};
use crate::solid::Mesh;
use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::float::simplify::SimplifyShape;
use i_overlay::float::single::SingleFloatOverlay;
use i_overlay::mesh::float::outline::offset::OutlineOffset;
use i_overlay::mesh::float::style::{LineJoin, OutlineStyle};

/// Millimetres by which the chords of a rounded offset may cut its corner.
pub const ROUNDING: f64 = 0.004;

/// Pieces, each an anticlockwise border and then its holes.
#[derive(Clone, Default)]
pub struct Area(Vec<Vec<Vec<[f64; 2]>>>);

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
        let mut whole = Self(rings.simplify_shape(FillRule::NonZero));
        // Rounding leaves hairline cracks between facets.
        whole.0.iter_mut().for_each(|piece| piece.retain(|ring| breadth(ring) > 0.1 * ROUNDING));
        whole.0.retain(|piece| !piece.is_empty());
        whole
    }

    /// Grown all round, or shrunk by a negative distance.
    pub fn offset(&self, distance: f64) -> Self {
        let step = (8.0 * ROUNDING / distance.abs()).sqrt().min(0.3);
        Self(self.0.outline(&OutlineStyle::new(distance).line_join(LineJoin::Round(step))))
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
        let borders = self.0.iter().map(|piece| &piece[0]).filter(move |ring| breadth(ring) > least_breadth);
        borders.map(|ring| crate::geometry::Bounds::of(ring.iter().map(|&p| Point::from(p))).center())
    }
}

/// Twice a ring's area over its length.
fn breadth(ring: &[[f64; 2]]) -> f64 {
    let sides = || ring.iter().zip(ring.iter().cycle().skip(1)).map(|(&a, &b)| (Point::from(a), Point::from(b)));
    sides().map(|(a, b)| a.coords.perp(&b.coords)).sum::<f64>().abs()
        / sides().map(|(a, b)| (b - a).norm()).sum::<f64>()
}
