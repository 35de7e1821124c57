//! A shaded picture of a solid.

use crate::geometry::{Bounds, Point, Point3, Vector, Vector3};
use crate::solid::Mesh;
use image::RgbImage;

const STEEL: [f64; 3] = [150.0, 178.0, 212.0];

/// Seen from the front, the right and above, with a dark line wherever one face gives way to another.
pub fn shaded(mesh: &Mesh, side: u32) -> RgbImage {
    let toward = Vector3::new(0.62, -0.9, 0.62).normalize();
    let right = Vector3::z().cross(&toward).normalize();
    let (down, light) = (right.cross(&toward), Vector3::new(0.2, -0.55, 0.8).normalize());
    let flat = |p: &Point3| Point::new(right.dot(&p.coords), down.dot(&p.coords));
    let bounds = Bounds::of(mesh.points.iter().map(flat));
    let zoom = 0.92 * f64::from(side) / bounds.size().max();
    let pixel = |p: &Point3| Point::from((flat(p) - bounds.center()) * zoom + Vector::repeat(f64::from(side) / 2.0));
    // Each pixel's nearness, surface and brightness.
    let mut seen = vec![(f64::MIN, usize::MAX, 0.0); (side * side) as usize];
    for polygon in mesh.polygons.iter().filter(|polygon| polygon.normal.dot(&toward) > 0.0) {
        for corners in mesh.triangles_of(polygon) {
            let [a, b, c] = corners.each_ref().map(pixel);
            let Bounds { low, high } = Bounds::of([a, b, c]);
            for (x, y) in
                (low.y as u32..=high.y as u32).flat_map(|y| (low.x as u32..=high.x as u32).map(move |x| (x, y)))
            {
                let p = Point::new(x.into(), y.into());
                let shares =
                    [(b, c), (c, a), (a, b)].map(|(from, to)| (to - from).perp(&(p - from)) / (b - a).perp(&(c - a)));
                let spot = Point3::from(
                    corners.iter().zip(shares).map(|(corner, share)| corner.coords * share).sum::<Vector3>(),
                );
                let slot = &mut seen[(y * side + x) as usize];
                if shares.iter().all(|&share| share >= -1e-9) && toward.dot(&spot.coords) > slot.0 {
                    let normal = mesh.surfaces[polygon.surface].normal(spot);
                    *slot = (
                        toward.dot(&spot.coords),
                        polygon.surface,
                        0.7 + 0.45 * normal.dot(&light) * normal.dot(&polygon.normal).signum(),
                    );
                }
            }
        }
    }
    let stroke = side.div_ceil(600);
    RgbImage::from_fn(side, side, |x, y| {
        let at = |x: u32, y: u32| seen[(y.min(side - 1) * side + x.min(side - 1)) as usize];
        match at(x, y) {
            (_, surface, _) if [at(x + stroke, y), at(x, y + stroke)].iter().any(|other| other.1 != surface) => {
                [25, 35, 50].into()
            }
            (_, usize::MAX, _) => [255; 3].into(),
            (_, _, brightness) => STEEL.map(|channel| (channel * brightness) as u8).into(),
        }
    })
}

/// A small picture for the list of sheets, as a PNG file.
pub fn thumbnail(mesh: &Mesh) -> Vec<u8> {
    /// Pixels a side.
    const SIDE: u32 = 144;
    super::png::encoded(&shaded(mesh, SIDE).into())
}
