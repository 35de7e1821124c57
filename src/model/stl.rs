//! Reads binary or text STL, taken to be in millimetres.

use super::Facets;
use crate::geometry::Point3;
use rustc_hash::FxHashMap;

const HEADER: usize = 84;
const RECORD: usize = 50;

/// Whether its length is what its count of triangles says. A binary file may start with "solid" too.
pub fn is_binary(bytes: &[u8]) -> bool {
    let count = bytes.get(HEADER - 4..).and_then(|rest| rest.first_chunk()).map(|&count| u32::from_le_bytes(count));
    count.is_some_and(|count| bytes.len() as u64 == HEADER as u64 + RECORD as u64 * u64::from(count))
}

fn numbers(bytes: &[u8]) -> Option<Vec<f32>> {
    if is_binary(bytes) {
        let corners = bytes[HEADER..].chunks(RECORD).flat_map(|record| record[12..48].as_chunks().0);
        return Some(corners.map(|&number| f32::from_le_bytes(number)).collect());
    }
    let text = String::from_utf8_lossy(bytes).to_lowercase();
    let corners = text.lines().filter_map(|line| line.trim_start().strip_prefix("vertex"));
    corners.flat_map(str::split_whitespace).map(|word| word.parse().ok()).collect()
}

pub fn read(bytes: &[u8]) -> Result<Facets, String> {
    let is_sound =
        |numbers: &Vec<f32>| numbers.len().is_multiple_of(9) && numbers.iter().all(|number| number.is_finite());
    let numbers = numbers(bytes).filter(is_sound).ok_or("the STL file is damaged or cut short")?;
    let (mut facets, mut known) = (Facets::default(), FxHashMap::default());
    for triangle in numbers.as_chunks::<3>().0.as_chunks::<3>().0 {
        let [a, b, c] = triangle.map(|corner| {
            // Some writers give one corner as 0 and as 1e-15.
            *known.entry(corner.map(|own| (f64::from(own) * 1e6).round() as i64)).or_insert_with(|| {
                facets.points.push(Point3::from(corner.map(f64::from)));
                facets.points.len() - 1
            })
        });
        facets.triangles.extend((a != b && b != c && c != a).then_some(([a, b, c], 0)));
    }
    Ok(Facets { is_flat: vec![false], ..facets })
}
