//! A set of pixels, one bit each.

use crate::geometry::{Point, Shape, across};

/// A set of pixels of the ink's size, each given as `y * width + x`.
#[derive(Clone)]
pub struct Mask {
    width: usize,
    height: usize,
    bits: Vec<u64>,
}

impl Mask {
    pub fn new(width: usize, height: usize, pixels: impl IntoIterator<Item = u32>) -> Self {
        // The spare word lets any three pixels be read at once.
        let mut mask = Self { width, height, bits: vec![0; (width * height).div_ceil(64) + 1] };
        pixels.into_iter().for_each(|pixel| mask.bits[pixel as usize / 64] |= 1 << (pixel % 64));
        mask
    }

    #[inline]
    pub fn has(&self, pixel: u32) -> bool {
        self.bits.get(pixel as usize / 64).is_some_and(|word| word >> (pixel % 64) & 1 == 1)
    }

    #[inline]
    pub fn remove(&mut self, pixel: u32) {
        self.bits[pixel as usize / 64] &= !(1 << (pixel % 64));
    }

    #[inline]
    pub fn point(&self, pixel: u32) -> Point {
        Point::new((pixel % self.width as u32).into(), (pixel / self.width as u32).into())
    }

    #[inline]
    pub fn covers(&self, p: Point) -> bool {
        let (x, y) = ((p.x + 0.5) as u32 as usize, (p.y + 0.5) as u32 as usize);
        p.x > -0.5 && p.y > -0.5 && x < self.width && y < self.height && self.has((y * self.width + x) as u32)
    }

    /// One of the eight pixels around another, counted clockwise from the one above.
    #[inline]
    pub fn neighbour(&self, pixel: u32, number: u32) -> u32 {
        let row = self.width as i32;
        pixel.wrapping_add_signed([-row, 1 - row, 1, row + 1, row, row - 1, -1, -row - 1][number as usize])
    }

    /// A bit for each of the neighbours that is in the set. The pixel must not lie on the picture's edge.
    #[inline(always)]
    pub fn ring(&self, pixel: u32) -> u8 {
        let three = |middle: usize| {
            let (word, shift) = ((middle - 1) / 64, (middle - 1) % 64);
            ((u128::from(self.bits[word + 1]) << 64 | u128::from(self.bits[word])) >> shift) as u8 & 7
        };
        let pixel = pixel as usize;
        let (above, beside, below) = (three(pixel - self.width), three(pixel), three(pixel + self.width));
        let sides = beside & 4 | (beside & 1) << 6;
        above.rotate_right(1) | sides | (below & 4) << 1 | (below & 2) << 3 | (below & 1) << 5
    }

    /// Adds the pixels from `first` to `last`.
    fn fill(&mut self, first: usize, last: usize) {
        for word in first / 64..=last / 64 {
            let (from, to) = (first.saturating_sub(64 * word), (last - 64 * word).min(63));
            self.bits[word] |= u64::MAX << from & u64::MAX >> (63 - to);
        }
    }

    /// Adds every pixel that a convex polygon touches.
    pub fn paint_polygon(&mut self, corners: &[Point]) {
        let (top, bottom) = corners.iter().fold((f64::MAX, f64::MIN), |(low, high), p| (low.min(p.y), high.max(p.y)));
        for y in ((top + 0.5) as i64).max(0)..((bottom + 1.5) as i64).min(self.height as i64) {
            let (above, below, mut left, mut right) = (y as f64 - 0.5, y as f64 + 0.5, f64::MAX, f64::MIN);
            for (a, b) in corners.iter().zip(corners[1..].iter().chain(corners)) {
                let (a, b) = if a.y < b.y { (a, b) } else { (b, a) };
                if a.y < below && b.y >= above {
                    let at = |y: f64| a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y);
                    let (from, to) =
                        (if a.y < above { at(above) } else { a.x }, if b.y > below { at(below) } else { b.x });
                    (left, right) = (left.min(from).min(to), right.max(from).max(to));
                }
            }
            let (first, last) = ((left + 0.5) as usize, ((right + 0.5) as usize).min(self.width - 1));
            if right > -0.5 && first <= last {
                self.fill(y as usize * self.width + first, y as usize * self.width + last);
            }
        }
    }

    /// Adds a band along a shape.
    pub fn paint(&mut self, shape: &Shape, half_width: f64) {
        /// Pixels by which a straight piece of the band may cut across a bend.
        const SAG: f64 = 0.1;
        let step = match shape {
            Shape::Bar(..) => f64::MAX,
            Shape::Arc(arc) => (8.0 * SAG * arc.radius * arc.radius / (arc.radius + half_width)).sqrt().max(0.5),
            Shape::Curve(_) => 2.0 * half_width.max(1.0),
        };
        let sides = |s: f64| {
            let (middle, aside) = (shape.at(s), across(shape.tangent(s)) * half_width);
            [middle + aside, middle - aside]
        };
        let mut behind = sides(0.0);
        for ahead in shape.stations(step).skip(1).map(sides) {
            self.paint_polygon(&[behind[0], ahead[0], ahead[1], behind[1]]);
            behind = ahead;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Arc;

    #[test]
    fn a_band_holds_the_pixels_near_its_shape_and_no_others() {
        let arc = Shape::Arc(Arc::circle(Point::new(20.0, 30.0), 25.0));
        for shape in [Shape::Bar(Point::new(-30.0, -9.0), Point::new(140.0, 77.0)), arc] {
            let mut mask = Mask::new(101, 60, []);
            mask.paint(&shape, 3.0);
            for pixel in 0..101 * 60 {
                let apart = shape.distance(mask.point(pixel));
                assert!(if mask.has(pixel) { apart < 3.75 } else { apart > 3.35 }, "{pixel} is {apart} away");
            }
        }
    }

    #[test]
    fn the_ring_agrees_with_the_neighbours() {
        for (pixel, number) in (120..135).flat_map(|pixel| (0..8).map(move |number| (pixel, number))) {
            let next = Mask::new(59, 9, []).neighbour(pixel, number);
            assert_eq!(Mask::new(59, 9, [pixel, next]).ring(pixel), 1 << number);
        }
    }
}
