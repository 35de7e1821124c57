//! Sets of a stencil's cells, as pictures that are white where they are set.

use image::{GrayImage, Luma};

pub fn chosen(like: &GrayImage, is_chosen: impl Fn(u32, u32) -> bool) -> GrayImage {
    GrayImage::from_fn(like.width(), like.height(), |x, y| Luma([255 * u8::from(is_chosen(x, y))]))
}

/// The cells within some reach of those that are set. Each run of a row is widened into the rows near it, which for so
/// short a reach is far quicker than a distance transform.
pub fn spread(set: &GrayImage, reach: f64) -> GrayImage {
    let (width, height, mut wider) = (set.width() as usize, set.height() as usize, set.clone());
    let sideways: Vec<usize> =
        (0..=reach as usize).map(|dy| (reach * reach - (dy * dy) as f64).sqrt() as usize).collect();
    for (y, row) in set.chunks(width.max(1)).enumerate() {
        let mut start = 0usize;
        for run in row.chunk_by(|a, b| a == b) {
            let near = y.saturating_sub(reach as usize)..(y + sideways.len()).min(height);
            for other in near.filter(|_| run[0] > 0) {
                let more = sideways[other.abs_diff(y)];
                (*wider)[other * width..][start.saturating_sub(more)..(start + run.len() + more).min(width)].fill(255);
            }
            start += run.len();
        }
    }
    wider
}

#[cfg(test)]
mod tests {
    use super::*;
    use imageproc::distance_transform::euclidean_squared_distance_transform;

    #[test]
    fn spreading_agrees_with_a_distance_transform() {
        let mut rng = fastrand::Rng::with_seed(2);
        let set = GrayImage::from_fn(60, 40, |_, _| Luma([255 * u8::from(rng.u8(..50) == 0)]));
        let apart = euclidean_squared_distance_transform(&set);
        for reach in [0.5, 1.4, 2.0, 4.3] {
            assert_eq!(spread(&set, reach), chosen(&set, |x, y| apart.get_pixel(x, y)[0] <= reach * reach));
        }
    }
}
