//! Reads a picture of darkness between its pixels.

use super::INKED;
use super::blots::{STRETCH, darkest};
use crate::cores;
use crate::geometry::{Bounds, Point, Vector};
use image::GrayImage;
use nalgebra::Similarity2;

/// From 0 to 255, and 0 off the picture.
#[inline(always)]
pub fn interpolated(picture: &GrayImage, p: Point) -> f64 {
    let (width, height) = picture.dimensions();
    if !(p.x >= 0.0 && p.y >= 0.0 && p.x < f64::from(width) - 1.0 && p.y < f64::from(height) - 1.0) {
        return 0.0;
    }
    let (x, y) = (p.x as i32, p.y as i32);
    let square = &picture.as_raw()[y as usize * width as usize + x as usize..][..width as usize + 2];
    let [a, b, c, d] = [square[0], square[1], square[width as usize], square[width as usize + 1]];
    if a == b && b == c && c == d {
        return a.into();
    }
    let (right, down) = (p.x - f64::from(x), p.y - f64::from(y));
    let row = |near: u8, far: u8| f64::from(near) * (1.0 - right) + f64::from(far) * right;
    row(a, b) * (1.0 - down) + row(c, d) * down
}

/// Pixels a side of the tiles that are worked out, or left blank, together.
const TILE: u32 = 8;

/// For each tile of the new picture, row by row, whether any ink lands in it.
fn inked_tiles(source: &GrayImage, [columns, rows]: [u32; 2], to_source: Similarity2<f64>) -> Vec<bool> {
    let (to_level, reach) = (to_source.inverse().to_homogeneous(), 2.0 / to_source.scaling());
    let level = |x: usize, y: usize| Point::from((to_level * Vector::new(x as f64, y as f64).push(1.0)).xy());
    let mut inked = vec![false; columns as usize * rows as usize];
    for (y, row) in source.chunks(source.width() as usize).enumerate() {
        for (i, stretch) in row.chunks(STRETCH).enumerate().filter(|own| darkest(own.1) >= INKED / 2) {
            for (k, piece) in stretch.chunks(TILE as usize).enumerate().filter(|own| darkest(own.1) >= INKED / 2) {
                let x = i * STRETCH + k * TILE as usize;
                let Bounds { low, high } = Bounds::of([level(x, y), level(x + piece.len() - 1, y)]).grown(reach);
                for v in low.y as u32 / TILE..=(high.y as u32 / TILE).min(rows - 1) {
                    for u in low.x as u32 / TILE..=(high.x as u32 / TILE).min(columns - 1) {
                        inked[(v * columns + u) as usize] = true;
                    }
                }
            }
        }
    }
    inked
}

/// The source on a larger picture, with its corner at some pixel.
fn shifted(source: &GrayImage, width: u32, height: u32, left: usize, top: usize) -> GrayImage {
    let mut level = GrayImage::new(width, height);
    cores::by_bands(&mut (*level)[top * width as usize..], width as usize, |first, band| {
        for (row, values) in band.chunks_mut(width as usize).zip(source.chunks(source.width() as usize).skip(first)) {
            for (place, stretch) in row[left..].chunks_mut(STRETCH).zip(values.chunks(STRETCH)) {
                if darkest(stretch) > 0 {
                    place[..stretch.len()].copy_from_slice(stretch);
                }
            }
        }
    });
    level
}

/// The source as `to_source` finds it from a picture of some size, whose outermost pixels are left blank.
pub fn resampled(source: &GrayImage, size: Vector, to_source: Similarity2<f64>) -> GrayImage {
    let (width, height, back) = (size.x as u32, size.y as u32, -to_source.isometry.translation.vector);
    if to_source.scaling() == 1.0 && to_source.isometry.rotation.angle() == 0.0 && back == back.map(f64::round) {
        return shifted(source, width, height, back.x as usize, back.y as usize);
    }
    let (columns, forward) = (width.div_ceil(TILE), to_source.to_homogeneous());
    let inked = inked_tiles(source, [columns, height.div_ceil(TILE)], to_source);
    let (mut level, along) = (GrayImage::new(width, height), Vector::new(forward.m11, forward.m21));
    cores::by_bands(&mut level, width as usize, |top, band| {
        for (y, row) in
            (top as u32..).zip(band.chunks_mut(width as usize)).filter(|own| (1..height - 1).contains(&own.0))
        {
            let start = Point::new(forward.m12 * f64::from(y) + forward.m13, forward.m22 * f64::from(y) + forward.m23);
            let tiles = (0..columns).filter(|column| inked[(y / TILE * columns + column) as usize]);
            for x in tiles.flat_map(|column| (column * TILE).max(1)..((column + 1) * TILE).min(width - 1)) {
                row[x as usize] = (interpolated(source, start + along * f64::from(x)) + 0.5) as u8;
            }
        }
    });
    level
}

/// The picture shrunk a whole number of times.
pub fn shrunk(dark: &GrayImage, times: u32) -> GrayImage {
    let (width, times) = (dark.width() as usize, times as usize);
    let mut small = GrayImage::new(dark.width() / times as u32, dark.height() / times as u32);
    let across = (small.width() as usize).max(1);
    let shrink = |(row, band): (&mut [u8], &[u8])| {
        for (i, stretch) in row.chunks_mut(STRETCH).enumerate() {
            let length = stretch.len() * times;
            let rows = || band.chunks(width).map(|row| &row[i * STRETCH * times..][..length]);
            if rows().any(|row| darkest(row) > 0) {
                let mut sums = [0u32; STRETCH];
                for (sum, block) in rows().flat_map(|row| row.chunks(times).enumerate()) {
                    sums[sum] += block.iter().map(|&value| u32::from(value)).sum::<u32>();
                }
                stretch.iter_mut().zip(sums).for_each(|(value, sum)| *value = (sum / (times * times) as u32) as u8);
            }
        }
    };
    cores::by_bands(&mut small, across, |top, rows| {
        rows.chunks_mut(across).zip(dark.chunks(width * times).skip(top)).for_each(shrink);
    });
    small
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shrinking_takes_the_mean_of_each_block() {
        let small = shrunk(&GrayImage::from_fn(301, 7, |x, y| [if x > 199 && y == 4 { 90 } else { 0 }].into()), 3);
        assert_eq!(small.dimensions(), (100, 2));
        assert_eq!([(65, 1), (66, 1), (99, 1), (99, 0)].map(|(x, y)| small.get_pixel(x, y)[0]), [0, 10, 30, 0]);
    }
}
