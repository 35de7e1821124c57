//! Sets of pixels, and their connected blots.

use crate::geometry::{Bounds, Point, Shape, across};

/// Touching pixels, each given as `y * width + x`.
pub struct Blot {
    pub pixels: Vec<u32>,
    pub bounds: Bounds,
}

/// A set of pixels of the ink's size.
#[derive(Clone)]
pub struct Mask {
    width: usize,
    height: usize,
    bits: Vec<u64>,
}

/// The places of the values that reach `level`.
pub fn positions(values: &[u8], level: u8) -> Vec<u32> {
    const CHUNK: usize = 64;
    let mut found = Vec::new();
    for (chunk, values) in values.chunks(CHUNK).enumerate() {
        // Most of a sheet is blank, and this test vectorizes.
        if values.iter().fold(0, |most, &value| value.max(most)) >= level {
            found.extend((chunk * CHUNK..).zip(values).filter(|(_, value)| **value >= level).map(|(i, _)| i as u32));
        }
    }
    found
}

impl Mask {
    pub fn new(width: usize, height: usize, pixels: impl IntoIterator<Item = u32>) -> Self {
        let mut mask = Self { width, height, bits: vec![0; (width * height).div_ceil(64)] };
        pixels.into_iter().for_each(|pixel| mask.insert(pixel));
        mask
    }

    pub fn has(&self, pixel: u32) -> bool {
        self.bits.get(pixel as usize / 64).is_some_and(|word| word >> (pixel % 64) & 1 == 1)
    }

    pub fn insert(&mut self, pixel: u32) {
        self.bits[pixel as usize / 64] |= 1 << (pixel % 64);
    }

    pub fn remove(&mut self, pixel: u32) {
        self.bits[pixel as usize / 64] &= !(1 << (pixel % 64));
    }

    pub fn point(&self, pixel: u32) -> Point {
        Point::new((pixel as usize % self.width) as f64, (pixel as usize / self.width) as f64)
    }

    fn pixel(&self, p: Point) -> Option<u32> {
        let (x, y) = ((p.x + 0.5) as usize, (p.y + 0.5) as usize);
        (p.x > -0.5 && p.y > -0.5 && x < self.width && y < self.height).then(|| (y * self.width + x) as u32)
    }

    pub fn covers(&self, p: Point) -> bool {
        self.pixel(p).is_some_and(|pixel| self.has(pixel))
    }

    /// The eight pixels around one, clockwise from the one above.
    pub fn neighbours(&self, pixel: u32) -> [u32; 8] {
        let row = self.width as i32;
        [-row, 1 - row, 1, row + 1, row, row - 1, -1, -row - 1].map(|step| pixel.wrapping_add_signed(step))
    }

    /// Adds a band along a shape, whose half width is given at each length along it.
    pub fn paint(&mut self, shape: &Shape, half_width: impl Fn(f64) -> f64) {
        /// Pixels: close enough that a slanted band has no holes.
        const STEP: f64 = 0.6;
        let [start, way] = [shape.at(0.0).coords, shape.tangent(0.0)];
        for s in shape.stations(STEP) {
            let (middle, way) =
                if shape.is_bar() { (Point::from(start + way * s), way) } else { (shape.at(s), shape.tangent(s)) };
            let steps = (half_width(s) / STEP).ceil().max(1.0);
            let step = across(way) * half_width(s) / steps;
            for i in -(steps as i32)..=steps as i32 {
                if let Some(pixel) = self.pixel(middle + step * f64::from(i)) {
                    self.insert(pixel);
                }
            }
        }
    }

    /// The connected blots that `pixels` form, in order of their first pixel.
    pub fn blots(width: usize, height: usize, pixels: &[u32]) -> Vec<Blot> {
        let mut left = Self::new(width, height, pixels.iter().copied());
        let mut blots = Vec::new();
        for &seed in pixels {
            if !left.has(seed) {
                continue;
            }
            left.remove(seed);
            let (mut pixels, mut visited) = (vec![seed], 0);
            while let Some(&pixel) = pixels.get(visited) {
                for next in left.neighbours(pixel) {
                    if left.has(next) {
                        left.remove(next);
                        pixels.push(next);
                    }
                }
                visited += 1;
            }
            blots.push(Blot { bounds: Bounds::of(pixels.iter().map(|&pixel| left.point(pixel))), pixels });
        }
        blots
    }
}
