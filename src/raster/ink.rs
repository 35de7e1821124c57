use super::blots::{self, Blot, positions};
use super::{Mask, resample};
use crate::geometry::{Point, Shape, Vector};
use image::{GrayImage, imageops};
use nalgebra::Similarity2;

/// The darkness from which a pixel is ink. Under half, since blur leaves thin lines paler than thick ones.
pub const INKED: u8 = 100;
/// Blank pixels around the page.
pub const MARGIN: f64 = 4.0;

/// A level page. Every stage up to the views works in its pixels, with y pointing down.
pub struct Ink {
    /// 0 for paper, 255 for full ink.
    pub dark: GrayImage,
    pub blots: Vec<Blot>,
    /// The width of the sheet's thin lines, in pixels.
    pub pen: f64,
    pub to_source: Similarity2<f64>,
}

impl Ink {
    /// The picture's outermost pixels must be blank.
    pub fn new(dark: GrayImage, to_source: Similarity2<f64>, pen: f64) -> Self {
        let inked: Vec<u32> = positions(&dark, INKED).collect();
        Self { blots: blots::connected(dark.width() as usize, dark.height() as usize, &inked), dark, pen, to_source }
    }

    pub(super) fn erase_specks(&mut self) {
        /// Square pen widths: a decimal point is at least half a pen across.
        const LARGEST: f64 = 0.2;
        let largest = (LARGEST * self.pen * self.pen) as usize;
        let values: &mut [u8] = &mut self.dark;
        for speck in self.blots.extract_if(.., |blot| blot.pixels.len() <= largest) {
            speck.pixels.iter().for_each(|&pixel| values[pixel as usize] = 0);
        }
    }

    /// Gives some pixels another darkness. Those on the picture's edge stay blank.
    pub fn retouch(&mut self, changes: impl IntoIterator<Item = (u32, u8)>) {
        for (pixel, dark) in changes {
            if self.is_inner(pixel) {
                (*self.dark)[pixel as usize] = dark;
            }
        }
        *self = Self::new(std::mem::take(&mut self.dark), self.to_source, self.pen);
        self.erase_specks();
    }

    /// Does some work with some pixels lifted off, and their pale fringe with them. A copy would double the memory.
    pub fn without<T>(&mut self, pixels: Vec<u32>, work: impl FnOnce(&Self) -> T) -> T {
        let (values, grid) = (self.dark.as_raw(), self.mask([]));
        let around = pixels.iter().flat_map(|&pixel| (0..8).map(move |side| (pixel, side)));
        let fringe =
            around.map(|(pixel, side)| grid.neighbour(pixel, side)).filter(|&own| values[own as usize] < INKED);
        let lifted: Vec<(u32, u8)> =
            fringe.chain(pixels.iter().copied()).map(|own| (own, values[own as usize])).collect();
        let whole = std::mem::take(&mut self.blots);
        lifted.iter().for_each(|&(pixel, _)| (*self.dark)[pixel as usize] = 0);
        *self = Self::new(std::mem::take(&mut self.dark), self.to_source, self.pen);
        let result = work(self);
        lifted.iter().for_each(|&(pixel, dark)| (*self.dark)[pixel as usize] = dark);
        self.blots = whole;
        result
    }

    /// A picture with a blank edge, as a page by itself that was drawn with the same pen.
    pub fn alike(&self, picture: GrayImage) -> Self {
        Self::new(picture, self.to_source, self.pen)
    }

    /// The pixels that are at least so dark.
    pub fn reaching(&self, darkness: u8) -> impl Iterator<Item = u32> + '_ {
        positions(&self.dark, darkness)
    }

    /// The ink turned clockwise by quarter turns.
    pub fn turned(self, quarters: u8) -> Self {
        let (right, bottom) = (f64::from(self.dark.width() - 1), f64::from(self.dark.height() - 1));
        let (dark, corner) = match quarters % 4 {
            0 => return self,
            1 => (imageops::rotate90(&self.dark), Vector::new(0.0, bottom)),
            2 => (imageops::rotate180(&self.dark), Vector::new(right, bottom)),
            _ => (imageops::rotate270(&self.dark), Vector::new(right, 0.0)),
        };
        let back = Similarity2::new(corner, -f64::from(quarters) * std::f64::consts::FRAC_PI_2, 1.0);
        Self::new(dark, self.to_source * back, self.pen)
    }

    /// Whether the page's own pixels were fine enough for thin lines to reach full darkness.
    pub fn resolves_thin_lines(&self) -> bool {
        /// The page's pixels across a thin line.
        const RESOLVED: f64 = 1.6;
        self.pen >= RESOLVED * self.page_pixel()
    }

    /// The size of one of the page's own pixels.
    pub fn page_pixel(&self) -> f64 {
        1.0 / self.to_source.scaling()
    }

    /// The page's sides, without the corners that levelling it has added.
    pub fn page_size(&self) -> Vector {
        let spread = self.to_source.isometry.rotation.to_rotation_matrix().matrix().abs();
        spread.try_inverse().unwrap_or_default() * self.size().add_scalar(-2.0 * MARGIN)
    }

    /// How much of the place is covered by ink, from 0 to 1.
    #[inline(always)]
    pub fn at(&self, p: Point) -> f64 {
        resample::interpolated(&self.dark, p) / 255.0
    }

    #[inline(always)]
    pub fn is_inked(&self, p: Point) -> bool {
        resample::interpolated(&self.dark, p) >= f64::from(INKED)
    }

    /// The inked stretches of a shape, each as two lengths along it.
    pub fn runs(&self, shape: &Shape) -> Vec<[f64; 2]> {
        let stations: Vec<f64> = shape.stations(1.0).collect();
        let runs = stations.split(|&s| !self.is_inked(shape.at(s)));
        runs.filter_map(|run| Some([run.first()? - 0.5, run.last()? + 0.5])).collect()
    }

    /// Whether all of a blot is about as far from its middle, as a hole's rim is.
    pub fn is_a_ring(&self, blot: &Blot) -> bool {
        /// The share of the radius that the rim takes up, at the most. Letters are narrower than they are tall.
        const RIM: f64 = 0.3;
        let (center, size) = (blot.bounds.center(), blot.bounds.size());
        let is_on_rim = |pixel: &u32| {
            ((self.point(*pixel) - center).norm() / (size.max() / 2.0) - 1.0 + RIM / 2.0).abs() < 0.6 * RIM
        };
        size.min() > 0.94 * size.max() && blot.pixels.iter().all(is_on_rim)
    }

    pub fn point(&self, pixel: u32) -> Point {
        Point::new((pixel % self.dark.width()).into(), (pixel / self.dark.width()).into())
    }

    pub fn size(&self) -> Vector {
        Vector::new(self.dark.width().into(), self.dark.height().into())
    }

    pub fn pixels(&self) -> impl Iterator<Item = u32> + '_ {
        self.blots.iter().flat_map(|blot| blot.pixels.iter().copied())
    }

    pub fn mask(&self, pixels: impl IntoIterator<Item = u32>) -> Mask {
        Mask::new(self.dark.width() as usize, self.dark.height() as usize, pixels)
    }

    /// The blots of ink that `cover` leaves.
    pub fn uncovered(&self, cover: &Mask) -> Vec<Blot> {
        self.blots_where(|pixel| !cover.has(pixel))
    }

    /// The blots that some of the inked pixels form.
    pub fn blots_where(&self, is_chosen: impl Fn(u32) -> bool) -> Vec<Blot> {
        self.blots_of(self.pixels().filter(|&pixel| is_chosen(pixel)))
    }

    /// The blots that any pixels form, but for those on the picture's edge.
    pub fn blots_of(&self, pixels: impl Iterator<Item = u32>) -> Vec<Blot> {
        let inner: Vec<u32> = pixels.filter(|&pixel| self.is_inner(pixel)).collect();
        blots::connected(self.dark.width() as usize, self.dark.height() as usize, &inner)
    }

    fn is_inner(&self, pixel: u32) -> bool {
        let (width, height) = self.dark.dimensions();
        (1..width - 1).contains(&(pixel % width)) && (1..height - 1).contains(&(pixel / width))
    }
}
