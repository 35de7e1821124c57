//! Draws a mesh from one side, with hidden lines, whole or in section.

use super::curves::snapped;
use super::{Fold, Mesh, Polygon, Wing};
use crate::geometry::{Bounds, BoxIndex, Point, Point3, Shape, Vector3, across};

/// A way to look at a solid. The three directions are unit and square to each other.
pub struct Camera {
    pub right: Vector3,
    pub up: Vector3,
    pub toward_viewer: Vector3,
    /// The parts of the picture in which everything nearer than some distance towards the viewer is cut away.
    pub cuts: Vec<(Bounds, f64)>,
}

/// A short piece of a drawn edge.
pub struct Stroke {
    pub shape: Shape,
    pub hidden: bool,
    /// A smooth join between two faces, which a drawing may leave out.
    pub optional: bool,
}

impl Camera {
    /// From the side that a unit direction points to, with Z up, or Y up from above.
    pub fn looking_from(toward_viewer: Vector3) -> Self {
        let right = Vector3::z().cross(&toward_viewer).try_normalize(1e-9).unwrap_or(Vector3::x());
        Self { right, up: toward_viewer.cross(&right), toward_viewer, cuts: Vec::new() }
    }

    pub fn flatten(&self, p: Point3) -> Point {
        Point::new(self.right.dot(&p.coords), self.up.dot(&p.coords))
    }

    pub fn nearness(&self, p: Point3) -> f64 {
        self.toward_viewer.dot(&p.coords)
    }

    fn cut_at(&self, p: Point) -> Option<f64> {
        self.cuts.iter().find(|(region, _)| region.contains(p)).map(|(_, nearness)| *nearness)
    }
}

/// The polygons that are not edge-on, for finding what lies along a line of sight.
pub struct Screen<'a> {
    camera: &'a Camera,
    mesh: &'a Mesh,
    polygons: Vec<&'a Polygon>,
    index: BoxIndex,
}

impl<'a> Screen<'a> {
    pub fn new(mesh: &'a Mesh, camera: &'a Camera) -> Self {
        let polygons: Vec<&Polygon> =
            mesh.polygons.iter().filter(|polygon| polygon.normal.dot(&camera.toward_viewer).abs() > 1e-9).collect();
        let bounds =
            |polygon: &&Polygon| Bounds::of(polygon.ring.iter().map(|&point| camera.flatten(mesh.points[point])));
        Self { camera, mesh, index: BoxIndex::new(polygons.iter().map(bounds)), polygons }
    }

    /// How near the viewer the solid comes over a place, if it is there at all.
    pub fn height(&self, p: Point) -> Option<f64> {
        self.depths(p).reduce(f64::max)
    }

    /// The same, with what is cut away left out.
    pub fn seen_at(&self, p: Point) -> Option<f64> {
        let cut = self.camera.cut_at(p).unwrap_or(f64::MAX);
        if self.is_cut(p) { Some(cut) } else { self.depths(p).filter(|&depth| depth < cut).reduce(f64::max) }
    }

    /// How near the viewer each polygon over a place is.
    fn depths(&self, p: Point) -> impl Iterator<Item = f64> {
        let flat = |point: usize| self.camera.flatten(self.mesh.points[point]);
        self.index.near(p, 0.0).map(|i| self.polygons[i]).filter_map(move |polygon| {
            let turns = || polygon.sides().map(|[a, b]| (flat(b) - flat(a)).perp(&(p - flat(a))));
            let inside = turns().all(|turn| turn >= 0.0) || turns().all(|turn| turn <= 0.0);
            let foot = Point3::from(self.camera.right * p.x + self.camera.up * p.y);
            inside.then(|| {
                polygon.normal.dot(&(self.mesh.points[polygon.ring[0]] - foot))
                    / polygon.normal.dot(&self.camera.toward_viewer)
            })
        })
    }

    fn is_cut(&self, p: Point) -> bool {
        self.camera.cut_at(p).is_some_and(|cut| self.depths(p).filter(|&depth| depth > cut).count() % 2 == 1)
    }

    pub fn is_covered(&self, p: Point, nearness: f64) -> bool {
        let limit = self.camera.cut_at(p).unwrap_or(f64::MAX);
        self.is_cut(p) || self.depths(p).any(|depth| nearness < depth && depth < limit)
    }
}

/// Where a polygon crosses the cutting plane.
fn cut_outline(mesh: &Mesh, polygon: &Polygon, camera: &Camera, cut: f64) -> Option<Shape> {
    let mut crossings = polygon.sides().filter_map(|side| {
        let [a, b] = side.map(|point| mesh.points[point]);
        let [from, to] = [a, b].map(|p| camera.nearness(p) - cut);
        ((from > 0.0) != (to > 0.0)).then(|| camera.flatten(a.lerp(&b, from / (from - to))))
    });
    Some(Shape::Bar(crossings.next()?, crossings.next()?))
}

/// The solid's edges in pieces no longer than `step`, which is also the finest depth that hides.
pub fn project(mesh: &Mesh, camera: &Camera, step: f64) -> Vec<Stroke> {
    let Some(owners) = mesh.owners() else { return Vec::new() };
    let screen = Screen::new(mesh, camera);
    let pieces = |shape: &Shape| {
        shape
            .stations(step)
            .collect::<Vec<f64>>()
            .windows(2)
            .map(|pair| shape.part(pair[0], pair[1]))
            .collect::<Vec<_>>()
    };
    let mut strokes = Vec::new();
    for (left, [a, b]) in
        mesh.polygons.iter().flat_map(|polygon| polygon.sides().filter(|[a, b]| a < b).map(move |side| (polygon, side)))
    {
        let (ends, right) = ([mesh.points[a], mesh.points[b]], &mesh.polygons[owners[&[b, a]]]);
        let flat = Shape::Bar(camera.flatten(ends[0]), camera.flatten(ends[1]));
        if flat.length() < 1e-3 * step
            || left.surface == right.surface && left.normal.cross(&right.normal).norm() < 1e-9
        {
            continue;
        }
        let [one, two] = [left, right]
            .map(|polygon| Wing::new(ends, mesh.center_of(polygon), polygon.normal, polygon.surface, &mesh.surfaces));
        let fold = Fold::new(ends, &one, &two);
        let optional = !fold.is_drawn(&camera.toward_viewer);
        for shape in if optional && !fold.is_tangent_join() { Vec::new() } else { pieces(&flat) } {
            let (middle, side) = (shape.middle(), across(flat.tangent(0.0)) * 0.01 * step);
            let in_space = |p: Point| ends[0].lerp(&ends[1], flat.along(p) / flat.length());
            let nearness = camera.nearness(in_space(middle));
            if camera.cut_at(middle).is_none_or(|cut| nearness <= cut) {
                let hidden = [side, -side].iter().all(|side| screen.is_covered(middle + side, nearness + step / 2.0));
                // The facets say what hides what, but the line goes where the true surfaces meet.
                let surfaces = [left, right].map(|polygon| &mesh.surfaces[polygon.surface]);
                let shape = if surfaces.iter().all(|surface| surface.is_plane()) {
                    shape
                } else {
                    shape.mapped(|p| camera.flatten(snapped(in_space(p), &surfaces)))
                };
                strokes.push(Stroke { shape, hidden, optional });
            }
        }
    }
    for &(region, cut) in &camera.cuts {
        let outlines = mesh
            .polygons
            .iter()
            .filter_map(|polygon| cut_outline(mesh, polygon, camera, cut))
            .filter(|shape| shape.length() > 1e-3 * step);
        let shapes = outlines.flat_map(|shape| pieces(&shape)).filter(|piece| region.contains(piece.middle()));
        strokes.extend(shapes.map(|shape| Stroke { shape, hidden: false, optional: false }));
        // A half section's cut face also ends at the axis, which may be drawn solid or left to the centre line.
        let corners =
            [region.low, Point::new(region.low.x, region.high.y), region.high, Point::new(region.high.x, region.low.y)];
        for piece in (0..4).flat_map(|i| pieces(&Shape::Bar(corners[i], corners[(i + 1) % 4]))) {
            if screen.is_cut(piece.middle() - across(piece.tangent(0.0)) * 0.01 * step) {
                strokes.push(Stroke { shape: piece, hidden: false, optional: true });
            }
        }
    }
    strokes
}
