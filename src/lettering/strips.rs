//! Reads values straight from the page, among the lines that touch and cross them. Boxing fails where a hand has
//! run its figures into the dimension line; this reader was trained on strips of drawing with all their clutter.

use super::{Reading, Text, beam, reader};
use crate::geometry::{Bounds, Point, Vector, across};
use crate::raster::Ink;
use image::GrayImage;

/// What the reader writes between two values (`models/lettering/render/scene.rs`).
const SEPARATOR: char = '#';
const HEIGHT: u32 = 32;
/// Text heights from the middle of a value's first or last figure to its end, and from its middle to its top.
const HALF_FIGURE: f64 = 0.45;
const HALF_HEIGHT: f64 = 0.7;

/// A band of the page that reads along `way`.
pub struct Strip {
    pub center: Point,
    pub way: Vector,
    /// Its length and its height.
    pub size: Vector,
}

impl Strip {
    fn pixel(&self) -> f64 {
        self.size.y / f64::from(HEIGHT)
    }

    fn place(&self, x: f64, y: f64) -> Point {
        self.center
            + self.way * (x * self.pixel() - self.size.x / 2.0)
            + across(self.way) * (y * self.pixel() - self.size.y / 2.0)
    }

    fn picture(&self, ink: &Ink) -> GrayImage {
        let samples = self.pixel().ceil().min(4.0) as u32;
        let offsets = || (0..samples).map(|i| (f64::from(i) + 0.5) / f64::from(samples));
        GrayImage::from_fn(((self.size.x / self.pixel()) as u32).next_multiple_of(8), HEIGHT, |x, y| {
            let spots = offsets().flat_map(|u| offsets().map(move |v| self.place(f64::from(x) + u, f64::from(y) + v)));
            [(255.0 * spots.map(|p| ink.at(p)).sum::<f64>() / f64::from(samples * samples)) as u8].into()
        })
    }

    /// The values in the strip, but for any that its ends may have cut.
    pub fn read(&self, ink: &Ink, text_height: f64) -> Vec<Text> {
        let (scores, symbols) = reader::STRIPS.scores(&self.picture(ink));
        let steps: Vec<&[f32]> = scores.chunks(symbols.len() + 1).collect();
        let likeliest = |step: usize| {
            let best = (0..=symbols.len()).max_by(|&a, &b| steps[step][a].total_cmp(&steps[step][b]))?;
            Some(symbols[best.checked_sub(1)?])
        };
        let numbers: Vec<usize> = (0..steps.len()).collect();
        let value = |run: &[usize]| {
            let mut marked = run
                .iter()
                .filter(|&&step| likeliest(step).is_some_and(|symbol| symbol != '"'))
                .map(|&step| f64::from(reader::STEP) * (step as f64 + 0.5));
            let (first, reach) = (marked.next()?, HALF_FIGURE * text_height / self.pixel());
            // The reader writes a stacked fraction out after passing it, so the last figure marks the value's end.
            let (last, is_fraction) =
                (marked.next_back().unwrap_or(first), run.iter().any(|&step| likeliest(step) == Some('/')));
            let [from, to] = [first - reach, last + if is_fraction { 0.0 } else { reach }];
            let (middle, half) = (f64::from(HEIGHT) / 2.0, HALF_HEIGHT * text_height / self.pixel());
            let size = Vector::new(to - from, 2.0 * half) * self.pixel();
            let found = beam::search(&run.iter().flat_map(|&step| steps[step]).copied().collect::<Vec<f32>>(), symbols);
            let readings = found.into_iter().filter(|(text, _)| !text.is_empty() && !text.contains(SEPARATOR));
            (from > reach && to + reach < self.size.x / self.pixel()).then(|| Text {
                bounds: Bounds::of([self.place(from, middle - half), self.place(to, middle + half)]),
                readings: readings
                    .map(|(text, confidence)| Reading { text, confidence, way: self.way, size })
                    .collect(),
                is_clear: false,
                is_corrected: false,
            })
        };
        numbers.split(|&step| likeliest(step) == Some(SEPARATOR)).filter_map(value).collect()
    }
}
