use crate::solid::Mesh;

/// Binary STL, in millimetres.
pub fn write(mesh: &Mesh) -> Vec<u8> {
    let mut bytes = format!("{:80}", "scan2solid, millimetres").into_bytes();
    bytes.extend((mesh.triangles().count() as u32).to_le_bytes());
    for polygon in &mesh.polygons {
        for [a, b, c] in mesh.triangles_of(polygon) {
            let vectors = [polygon.normal, a.coords, b.coords, c.coords];
            bytes.extend(vectors.iter().flatten().flat_map(|&value| (value as f32).to_le_bytes()));
            bytes.extend([0, 0]);
        }
    }
    bytes
}
