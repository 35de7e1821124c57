//! From the unpacked bytes of a page to its colours.

use super::chunks::{Chunks, DAMAGED};
use super::directory::{self as tag, Directory};
use crate::input::colour;
use image::GrayImage;

/// What the samples of a pixel mean.
const WHITE_IS_ZERO: u32 = 0;
const BLACK_IS_ZERO: u32 = 1;
const RGB: u32 = 2;
const PALETTE: u32 = 3;
const CMYK: u32 = 5;
const YCBCR: u32 = 6;
const LAB: std::ops::RangeInclusive<u32> = 8..=10;

const SIGNED: u32 = 2;
const FLOATING: u32 = 3;
/// Kinds of opacity: the colours have been multiplied by it, or have not.
const PREMULTIPLIED: u32 = 1;
const UNASSOCIATED: u32 = 2;
const SEPARATE_PLANES: u32 = 2;
/// More than any colour space has, with its opacity.
const MOST_SAMPLES: usize = 8;

pub struct Format {
    bits: usize,
    samples: usize,
    kind: u32,
    meaning: u32,
    predictor: u32,
    is_little_endian: bool,
    extra: Option<u32>,
    palette: Vec<[u8; 3]>,
}

/// Its entries are of 16 bits, though some programs write 8.
fn palette(directory: Directory) -> Vec<[u8; 3]> {
    let levels = directory.numbers(tag::PALETTE);
    let (count, shift) = (levels.len() / 3, if levels.iter().all(|&level| level < 256) { 0 } else { 8 });
    (0..count).map(|i| [0, 1, 2].map(|k| (levels[k * count + i] >> shift) as u8)).collect()
}

impl Format {
    /// A missing tag has the value that TIFF 6 gives it, or failing one, the value that scanners mean.
    pub fn of(directory: Directory) -> Result<Self, String> {
        let number = |tag: u16, usual: u32| directory.number(tag).unwrap_or(usual);
        let (bits, palette) = (number(tag::BITS, 1) as usize, palette(directory));
        let samples = number(tag::SAMPLES, directory.numbers(tag::BITS).len().max(1) as u32) as usize;
        let usual = match (samples, bits) {
            (3.., _) => RGB,
            _ if !palette.is_empty() => PALETTE,
            (_, 1) => WHITE_IS_ZERO,
            _ => BLACK_IS_ZERO,
        };
        let own = Self {
            bits,
            samples,
            kind: number(tag::SAMPLE_FORMAT, 1),
            meaning: number(tag::PHOTOMETRIC, usual),
            predictor: number(tag::PREDICTOR, 1),
            is_little_endian: directory.is_little_endian(),
            extra: directory.number(tag::EXTRA_SAMPLES),
            palette,
        };
        let is_known = matches!(own.meaning, WHITE_IS_ZERO..=PALETTE | CMYK | YCBCR) || LAB.contains(&own.meaning);
        let is_even = directory.numbers(tag::BITS).iter().all(|&own| own == bits as u64);
        let is_sized = if own.kind == FLOATING { bits == 32 } else { matches!(bits, 1..=16 | 32) };
        if !(is_known && is_even && is_sized && (own.colours()..=MOST_SAMPLES).contains(&samples)) {
            return Err(format!(
                "it is a TIFF of {samples} samples of {bits} bits in colour space {}, which we do not read",
                own.meaning
            ));
        }
        Ok(own)
    }

    /// The samples that make the colour. Any after them are extra.
    fn colours(&self) -> usize {
        match self.meaning {
            WHITE_IS_ZERO | BLACK_IS_ZERO | PALETTE => 1,
            CMYK => 4,
            _ => 3,
        }
    }

    pub fn is_negative(&self) -> bool {
        self.meaning == WHITE_IS_ZERO
    }

    /// The greys of a bit that is 0 and of one that is 1.
    pub fn levels(&self) -> [u8; 2] {
        [0, 1].map(|bit| colour::brightness(self.colour(&[bit; MOST_SAMPLES])) as u8)
    }

    /// A row's samples as whole numbers. `stride` is how many there are to a pixel.
    fn read_row(&self, bytes: &[u8], stride: usize, samples: &mut [u32]) {
        let (size, count) = (self.bits / 8, samples.len());
        if self.predictor == FLOATING {
            // The bytes are differenced, with all the highest first.
            let mut sums = bytes.to_vec();
            (stride..sums.len()).for_each(|i| sums[i] = sums[i].wrapping_add(sums[i - stride]));
            (0..count).for_each(|i| samples[i] = (0..size).fold(0, |own, k| own << 8 | u32::from(sums[k * count + i])));
        } else if self.bits == 8 {
            samples.iter_mut().zip(bytes).for_each(|(sample, &byte)| *sample = byte.into());
        } else if self.bits.is_multiple_of(8) {
            for (sample, own) in samples.iter_mut().zip(bytes.chunks(size)) {
                let byte = |k: usize| own[if self.is_little_endian { size - 1 - k } else { k }];
                *sample = (0..size).fold(0, |value, k| value << 8 | u32::from(byte(k)));
            }
        } else {
            let bit = |i: usize| u32::from(bytes[i / 8] >> (7 - i % 8) & 1);
            (0..count).for_each(|i| samples[i] = (0..self.bits).fold(0, |own, k| own << 1 | bit(i * self.bits + k)));
        }
        if self.predictor == 2 {
            (stride..count).for_each(|i| samples[i] = samples[i].wrapping_add(samples[i - stride]) & self.highest());
        }
    }

    fn highest(&self) -> u32 {
        u32::MAX >> (32 - self.bits)
    }

    /// A sample from 0 to 255.
    fn level(&self, sample: u32) -> u8 {
        let unsigned = if self.kind == SIGNED { sample ^ 1 << (self.bits - 1) } else { sample };
        match self.bits {
            _ if self.kind == FLOATING => (f32::from_bits(sample) * 255.0).round() as u8,
            8.. => (unsigned >> (self.bits - 8)) as u8,
            _ => (unsigned * 255 / self.highest()) as u8,
        }
    }

    /// As it would show on white paper.
    fn colour(&self, pixel: &[u32]) -> [u8; 3] {
        let level = |k: usize| self.level(pixel[k]);
        let rgb = match self.meaning {
            WHITE_IS_ZERO => [!level(0); 3],
            PALETTE => self.palette.get(pixel[0] as usize).copied().unwrap_or_default(),
            RGB => [0, 1, 2].map(level),
            CMYK => [0, 1, 2].map(|k| (u32::from(!level(k)) * u32::from(!level(3)) / 255) as u8),
            // The first sample of the others is the lightness.
            _ => [level(0); 3],
        };
        match self.extra.filter(|_| self.samples > self.colours()) {
            Some(PREMULTIPLIED) => rgb.map(|own| own.saturating_add(!level(self.colours()))),
            Some(UNASSOCIATED) => colour::on_white([rgb[0], rgb[1], rgb[2], level(self.colours())]),
            _ => rgb,
        }
    }

    /// Pixels across and down that share one pair of hues, and follow each other in the file.
    fn unit(&self, directory: Directory) -> Result<[usize; 2], String> {
        match directory.numbers(tag::SUBSAMPLING)[..] {
            _ if self.meaning != YCBCR => Ok([1, 1]),
            [across @ (1 | 2 | 4), down @ (1 | 2 | 4)] => Ok([across as usize, down as usize]),
            [] => Ok([2, 2]),
            _ => Err(DAMAGED.into()),
        }
    }

    /// Calls `put` with the place and the colour of each pixel.
    fn each_pixel(
        &self,
        directory: Directory,
        page: (u32, u32),
        mut put: impl FnMut(usize, [u8; 3]),
    ) -> Result<(), String> {
        let (chunks, [across, down]) = (Chunks::new(directory, page)?, self.unit(directory)?);
        let is_planar = directory.number(tag::PLANAR) == Some(SEPARATE_PLANES);
        let ([across, down], planes) = match (is_planar, self.meaning) {
            (false, _) => ([across, down], 1),
            (true, YCBCR) => ([1, 1], 1),
            (true, _) => ([1, 1], self.samples),
        };
        let stride = if is_planar { 1 } else { across * down + self.samples - 1 };
        let (width, height, count) = (page.0 as usize, page.1 as usize, chunks.corners(page).count());
        let mut samples = vec![vec![0; (chunks.size[0] as usize).div_ceil(across) * stride]; planes];
        let row_length = (samples[0].len() * self.bits).div_ceil(8);
        for (number, [left, top]) in chunks.corners(page).map(|own| own.map(|k| k as usize)).enumerate() {
            let (right, bottom) =
                (width.min(left + chunks.size[0] as usize), height.min(top + chunks.size[1] as usize));
            let unpacked = |plane| chunks.unpacked(plane * count + number, (bottom - top).div_ceil(down) * row_length);
            let bytes = (0..planes).map(unpacked).collect::<Result<Vec<_>, _>>()?;
            for (y, row) in (top..bottom).zip(0..) {
                for (samples, bytes) in samples.iter_mut().zip(&bytes) {
                    self.read_row(&bytes[row / down * row_length..][..row_length], stride, samples);
                }
                for (x, column) in (left..right).zip(0..) {
                    let colour = match &samples[..] {
                        [only] if across == 1 && down == 1 => self.colour(&only[column * stride..]),
                        [only] => {
                            self.colour(&only[column / across * stride + row % down * across + column % across..])
                        }
                        all => self.colour(&std::array::from_fn::<_, MOST_SAMPLES, _>(|k| all[k % planes][column])),
                    };
                    put(y * width + x, colour);
                }
            }
        }
        Ok(())
    }

    pub fn page(&self, directory: Directory, (width, height): (u32, u32)) -> Result<GrayImage, String> {
        if matches!(self.meaning, RGB | PALETTE | CMYK) {
            let mut colours = vec![[0; 3]; width as usize * height as usize];
            self.each_pixel(directory, (width, height), |i, colour| colours[i] = colour)?;
            return Ok(colour::to_grey(width, height, &colours, |rgb| rgb));
        }
        let mut page = GrayImage::new(width, height);
        let levels: &mut [u8] = &mut page;
        self.each_pixel(directory, (width, height), |i, colour| levels[i] = colour[0])?;
        Ok(page)
    }
}
