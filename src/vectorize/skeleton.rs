//! Thins ink to paths one pixel wide, cut at every junction.

use crate::geometry::Point;
use crate::raster::Mask;
use std::sync::LazyLock;

/// Rounds of thinning. Ink thicker than twice this is a filled area, not a line.
const MOST_ROUNDS: usize = 24;

/// For each ring of neighbours, whether its pixel is peeled on an even pass, on an odd one, and at the last.
static PEELED: LazyLock<[[bool; 256]; 3]> = LazyLock::new(|| {
    let table = |rule: fn(&[bool; 8]) -> bool| {
        std::array::from_fn(|ring| rule(&std::array::from_fn(|number| ring >> number & 1 == 1)))
    };
    // The corners of staircases would pass for junctions.
    let is_spare = |r: &[bool; 8]| r.iter().filter(|&&inked| inked).count() >= 2 && is_simple(r);
    [table(|r| peels(r, false)), table(|r| peels(r, true)), table(is_spare)]
});

/// Whether the pixel's inked neighbours stay connected without it.
fn is_simple(r: &[bool; 8]) -> bool {
    (0..4).filter(|k| !r[2 * k] && (r[2 * k + 1] || r[(2 * k + 2) % 8])).count() == 1
}

/// Guo and Hall's test, which peels opposite sides on odd and even passes.
fn peels(r: &[bool; 8], odd: bool) -> bool {
    let pairs = |shift: usize| (0..4).filter(|k| r[(2 * k + shift) % 8] || r[(2 * k + shift + 1) % 8]).count();
    let sheltered = if odd { (r[0] || r[1] || !r[3]) && r[2] } else { (r[4] || r[5] || !r[7]) && r[6] };
    is_simple(r) && (2..=3).contains(&pairs(0).min(pairs(7))) && !sheltered
}

fn degree(mask: &Mask, pixel: u32) -> u32 {
    mask.ring(pixel).count_ones()
}

fn thin(mask: &mut Mask, mut pixels: Vec<u32>) -> Vec<u32> {
    let ([passes @ .., spare], mut peeled) = (&*PEELED, Vec::new());
    for _ in 0..MOST_ROUNDS {
        let before = pixels.len();
        for pass in passes {
            pixels.retain(|&pixel| {
                let is_peeled = pass[usize::from(mask.ring(pixel))];
                if is_peeled {
                    peeled.push(pixel);
                }
                !is_peeled
            });
            peeled.drain(..).for_each(|pixel| mask.remove(pixel));
        }
        if pixels.len() == before {
            break;
        }
    }
    pixels.retain(|&pixel| {
        let is_spare = spare[usize::from(mask.ring(pixel))];
        if is_spare {
            mask.remove(pixel);
        }
        !is_spare
    });
    pixels
}

/// The paths of one blot, which is used up in `mask`.
pub fn paths(mask: &mut Mask, pixels: Vec<u32>) -> Vec<Vec<Point>> {
    let (junctions, plain): (Vec<u32>, Vec<u32>) =
        thin(mask, pixels).into_iter().partition(|&pixel| degree(mask, pixel) > 2);
    junctions.into_iter().for_each(|pixel| mask.remove(pixel));
    let ends: Vec<u32> = plain.iter().copied().filter(|&pixel| degree(mask, pixel) < 2).collect();
    let mut paths = Vec::new();
    // What is left after the open paths is closed rings.
    for start in ends.into_iter().chain(plain) {
        let (mut path, mut next) = (Vec::new(), Some(start).filter(|&start| mask.has(start)));
        while let Some(pixel) = next {
            mask.remove(pixel);
            path.push(mask.point(pixel));
            next = Some(mask.ring(pixel))
                .filter(|&ring| ring != 0)
                .map(|ring| mask.neighbour(pixel, ring.trailing_zeros()));
        }
        if path.len() > 2 {
            paths.push(path);
        }
    }
    paths
}
