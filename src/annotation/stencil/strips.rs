//! Tells the strips of paper between lines of hatching from the paper that is left blank.

use super::cells::{chosen, spread};
use crate::geometry::median;
use image::{GrayImage, Luma};
use imageproc::distance_transform::euclidean_squared_distance_transform;
use imageproc::region_labelling::{Connectivity, connected_components};
use std::collections::BinaryHeap;

/// Cells from ink within which paper is its shore.
const SHORE: f64 = 1.5;
/// The share of a strip's shore that is hatching, at the least. In a corner it is one side of three.
const HATCHED: f64 = 0.3;
/// The hatching's pitch over the median distance of its strips' cells from it.
const PITCH: f64 = 4.0;

/// Spreads the kinds through the paper, the widest places first, so that two kinds meet where it is narrowest.
fn flood(kinds: &mut [Option<bool>], inked: &GrayImage) {
    let (row, room) = (inked.width() as usize, euclidean_squared_distance_transform(inked).into_raw());
    let seeds = (0..kinds.len()).filter(|&i| kinds[i].is_some());
    let mut front: BinaryHeap<(u32, usize)> = seeds.map(|i| (room[i] as u32, i)).collect();
    while let Some((_, i)) = front.pop() {
        for next in [i.wrapping_sub(1), i + 1, i.wrapping_sub(row), i + row] {
            if room.get(next).is_some_and(|&own| own > 0.0) && kinds[next].is_none() {
                kinds[next] = kinds[i];
                front.push((room[next] as u32, next));
            }
        }
    }
}

/// Whether each cell is in a strip. Where a crack joins a strip to blank paper, the two meet at the crack.
fn strips(inked: &GrayImage, hatching: &GrayImage, width: f64) -> Vec<Option<bool>> {
    let papers = connected_components(inked, Connectivity::Four, Luma([255])).into_raw();
    let apart: Vec<f64> = euclidean_squared_distance_transform(hatching).iter().map(|own| own.sqrt()).collect();
    let mut lead = vec![0.0; papers.iter().max().map_or(0, |&last| last as usize + 1)];
    for (i, _) in spread(inked, SHORE).iter().enumerate().filter(|&(i, &near)| near > 0 && papers[i] > 0) {
        lead[papers[i] as usize] += f64::from(apart[i] <= SHORE + 1.0) - HATCHED;
    }
    let is_hatched = |i: usize| lead[papers[i] as usize] > 0.0;
    let usual = median((0..papers.len()).filter(|&i| is_hatched(i) && papers[i] != papers[0]).map(|i| apart[i]));
    let furthest = PITCH * usual.unwrap_or(0.0) + width;
    let kind = |i: usize| match apart[i] {
        _ if papers[i] == 0 => None,
        own if !is_hatched(i) || own > furthest => Some(false),
        own => (own <= SHORE + 1.0).then_some(true),
    };
    let mut kinds: Vec<Option<bool>> = (0..papers.len()).map(kind).collect();
    flood(&mut kinds, inked);
    kinds
}

/// All but the hatched faces and their outlines, which are `width` cells wide.
pub fn blank(inked: &GrayImage, hatching: &GrayImage, width: f64) -> GrayImage {
    /// Outline widths: the radius of the disc that closes the strips into a face.
    const NOTCH: f64 = 2.0;
    let kinds = strips(inked, hatching, width);
    let is_a_strip = |x: u32, y: u32| kinds[(y * inked.width() + x) as usize] == Some(true);
    let near = spread(&chosen(inked, |x, y| is_a_strip(x, y) || hatching.get_pixel(x, y)[0] > 0), NOTCH * width);
    let open = spread(&chosen(inked, |x, y| near.get_pixel(x, y)[0] == 0), NOTCH * width);
    chosen(inked, |x, y| near.get_pixel(x, y)[0] == 0 || inked.get_pixel(x, y)[0] == 0 && open.get_pixel(x, y)[0] > 0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_crack_does_not_let_the_hatching_into_the_next_field() {
        let like = GrayImage::new(140, 80);
        let is_within = |x: u32, y: u32| (10..=130).contains(&x) && (10..=70).contains(&y);
        let is_a_side =
            |x: u32, y: u32| !(13..=127).contains(&x) || !(13..=67).contains(&y) || (99..102).contains(&x) && y != 40;
        let hatching = chosen(&like, |x, y| is_within(x, y) && (15..97).contains(&x) && (x + y) % 8 < 2);
        let inked = chosen(&like, |x, y| is_within(x, y) && is_a_side(x, y) || hatching.get_pixel(x, y)[0] > 0);
        let blank = blank(&inked, &hatching, 3.0);
        assert_eq!([(50, 40), (97, 25), (104, 25), (115, 40)].map(|(x, y)| blank.get_pixel(x, y)[0]), [0, 0, 255, 255]);
    }
}
