//! Convolutions over planes whose channels lie side by side. The segmenter has so few channels that a general
//! runtime spends most of its time rearranging them.

use super::nearness::Nearness;
use fearless_simd::{Level, Simd, dispatch, f32x8, prelude::*};

/// The numbers in a vector register, and the most pixels that are worked on at once.
const LANES: usize = 8;
const MOST_ABREAST: usize = 6;
/// Pixels of zeros all round, which the widest kernel reaches into.
const BORDER: usize = 2;

pub struct Planes {
    width: usize,
    height: usize,
    channels: usize,
    values: Vec<f32>,
    /// What each channel holds over blank paper.
    blank: Vec<f32>,
}

impl Planes {
    pub fn zeros(width: usize, height: usize, channels: usize) -> Self {
        let own = Self { width, height, channels, values: Vec::new(), blank: vec![0.0; channels] };
        Self { values: vec![0.0; own.row_length() * (height + 2 * BORDER)], ..own }
    }

    /// With room for the last pixels' neighbours abreast, at a stride of two.
    fn row_length(&self) -> usize {
        (self.width + 2 * (BORDER + MOST_ABREAST)) * self.channels
    }

    fn start(&self, x: usize, y: usize) -> usize {
        (y + BORDER) * self.row_length() + (x + BORDER) * self.channels
    }

    pub fn at(&self, x: usize, y: usize) -> &[f32] {
        &self.values[self.start(x, y)..][..self.channels]
    }

    pub fn row(&mut self, y: usize) -> &mut [f32] {
        let start = self.start(0, y);
        &mut self.values[start..][..self.width * self.channels]
    }

    /// With planes of half the size added, each of whose pixels stands for four.
    pub fn plus_doubled(mut self, coarse: &Self) -> Self {
        for y in 0..self.height {
            for (x, pixel) in self.row(y).chunks_exact_mut(coarse.channels).enumerate() {
                pixel.iter_mut().zip(coarse.at(x / 2, y / 2)).for_each(|(own, other)| *own += other);
            }
        }
        self.blank.iter_mut().zip(&coarse.blank).for_each(|(own, other)| *own += other);
        self
    }
}

pub struct Convolution {
    side: usize,
    /// The outputs that are worked out at once, in vector registers.
    group: usize,
    /// By group, then row, column and input, and then the group's outputs.
    weights: Vec<f32>,
    biases: Vec<f32>,
}

impl Convolution {
    /// `weights` are by output, input, row and column, as ONNX has them. Outputs of zero are added to fill a group.
    pub fn new(weights: &[f32], biases: &[f32], side: usize) -> Self {
        let group = if biases.len() == 3 * LANES { 3 * LANES } else { 2 * LANES };
        let (outputs, taps) = (biases.len().next_multiple_of(group), weights.len() / biases.len());
        let (places, inputs) = (side * side, taps / (side * side));
        let weight = |i: usize| {
            let (output, tap) = (i / (taps * group) * group + i % group, i / group % taps);
            weights.get(output * taps + tap % inputs * places + tap / inputs).copied().unwrap_or(0.0)
        };
        let biases = (0..outputs).map(|i| biases.get(i).copied().unwrap_or(0.0)).collect();
        Self { side, group: group / LANES, weights: (0..outputs * taps).map(weight).collect(), biases }
    }

    /// A kernel wider than one pixel is followed by a rectifier.
    fn least(&self) -> f32 {
        if self.side > 1 { 0.0 } else { f32::MIN }
    }

    /// The outputs where all pixels have the same inputs.
    fn of_even(&self, inputs: &[f32]) -> Vec<f32> {
        let (mut sums, group) = (self.biases.clone(), self.group * LANES);
        let kernels = self.weights.chunks(self.side * self.side * inputs.len() * group);
        for (sums, kernel) in sums.chunks_mut(group).zip(kernels) {
            for (weights, input) in kernel.chunks(group).zip(inputs.iter().cycle()) {
                sums.iter_mut().zip(weights).for_each(|(sum, weight)| *sum += weight * input);
            }
        }
        sums.into_iter().map(|sum| sum.max(self.least())).collect()
    }

    /// Only the pixels near ink are worked out. The rest are given what blank paper would have.
    pub fn of(&self, input: &Planes, stride: usize, near: &Nearness) -> Planes {
        let mut output = Planes::zeros(input.width / stride, input.height / stride, self.biases.len());
        output.blank = self.of_even(&input.blank);
        // More sums at once would not fit the sixteen registers of AVX2.
        match self.group {
            3 => dispatch!(Level::new(), simd => self.fill::<_, 3, 3>(simd, input, stride, near, &mut output)),
            _ => {
                dispatch!(Level::new(), simd => self.fill::<_, 2, MOST_ABREAST>(simd, input, stride, near, &mut output))
            }
        }
        output
    }

    /// Its loops are plain, since a closure would not be compiled for the processor's own instructions.
    #[inline(always)]
    #[expect(clippy::needless_range_loop, reason = "the indices must unroll into registers")]
    fn fill<S: Simd, const GROUP: usize, const ABREAST: usize>(
        &self,
        simd: S,
        input: &Planes,
        stride: usize,
        near: &Nearness,
        output: &mut Planes,
    ) {
        let (run, channels) = (self.side * input.channels, output.channels);
        let (vectors, _) = self.weights.as_chunks::<LANES>();
        let (weights, _) = vectors.as_chunks::<GROUP>();
        let reach = (self.side - 1) / 2 * (input.row_length() + input.channels);
        let least = f32x8::splat(simd, self.least());
        let (is_near, blank) = (near.by_cell(output.width), output.blank.repeat(ABREAST));
        let width = output.width;
        for y in 0..output.height {
            for (number, kernel) in weights.chunks_exact(self.side * run).enumerate() {
                let first = number * GROUP * LANES;
                let mut biases = [least; GROUP];
                for k in 0..GROUP {
                    biases[k] = f32x8::from_slice(simd, &self.biases[first + k * LANES..][..LANES]);
                }
                for (block, pixels) in output.row(y).chunks_mut(ABREAST * channels).enumerate() {
                    if !is_near[y * width + block * ABREAST..][..pixels.len() / channels].contains(&true) {
                        if number == 0 {
                            pixels.copy_from_slice(&blank[..pixels.len()]);
                        }
                        continue;
                    }
                    let (mut sums, corner) =
                        ([biases; ABREAST], input.start(block * ABREAST * stride, y * stride) - reach);
                    for (down, taps) in kernel.chunks_exact(run).enumerate() {
                        let mut seen = [&input.values[..0]; ABREAST];
                        for p in 0..ABREAST {
                            let start = corner + down * input.row_length() + p * stride * input.channels;
                            seen[p] = &input.values[start..][..taps.len()];
                        }
                        for i in 0..taps.len() {
                            for p in 0..ABREAST {
                                let value = f32x8::splat(simd, seen[p][i]);
                                for k in 0..GROUP {
                                    sums[p][k] = value.mul_add(f32x8::from_slice(simd, &taps[i][k]), sums[p][k]);
                                }
                            }
                        }
                    }
                    for p in 0..ABREAST {
                        let Some(pixel) = pixels.get_mut(p * channels + first..) else { break };
                        for k in 0..GROUP {
                            if let Some(lanes) = pixel.get_mut(k * LANES..(k + 1) * LANES) {
                                sums[p][k].max(least).store_slice(lanes);
                            }
                        }
                    }
                }
            }
        }
    }
}
