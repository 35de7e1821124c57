use super::blots::{Blot, Mask, positions};
use crate::geometry::{Bounds, Point, Vector};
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

fn interpolated(picture: &GrayImage, p: Point) -> f64 {
    let (width, height) = (picture.width() as usize, picture.height() as usize);
    let (x, y) = (p.x as usize, p.y as usize);
    if p.x < 0.0 || p.y < 0.0 || x + 1 >= width || y + 1 >= height {
        return 0.0;
    }
    let row = |i: usize| {
        f64::from(picture.as_raw()[i]) * (x as f64 + 1.0 - p.x) + f64::from(picture.as_raw()[i + 1]) * (p.x - x as f64)
    };
    row(y * width + x) * (y as f64 + 1.0 - p.y) + row((y + 1) * width + x) * (p.y - y as f64)
}

impl Ink {
    fn new(dark: GrayImage, to_source: Similarity2<f64>, pen: f64) -> Self {
        let blots = Mask::blots(dark.width() as usize, dark.height() as usize, &positions(&dark, INKED));
        Self { dark, blots, pen, to_source }
    }

    pub(super) fn resampled(source: &GrayImage, size: Vector, to_source: Similarity2<f64>, pen: f64) -> Self {
        /// Pixels a side. Only tiles that ink lands in are worked out.
        const TILE: u32 = 16;
        let (width, height) = (size.x as u32, size.y as u32);
        let (columns, reach) = (width.div_ceil(TILE), 2.0 / to_source.scaling());
        let (to_level, forward) = (to_source.inverse().to_homogeneous(), to_source.to_homogeneous());
        let mut wanted = vec![0; (columns * height.div_ceil(TILE)) as usize];
        for pixel in positions(source, INKED / 2) {
            let p = Point::new((pixel % source.width()).into(), (pixel / source.width()).into());
            let Bounds { low, high } = Bounds::of([to_level.transform_point(&p)]).grown(reach);
            for (x, y) in [(low.x, low.y), (low.x, high.y), (high.x, low.y), (high.x, high.y)] {
                wanted[((y as u32).min(height - 1) / TILE * columns + (x as u32).min(width - 1) / TILE) as usize] = 1;
            }
        }
        let mut dark = GrayImage::new(width, height);
        for tile in positions(&wanted, 1) {
            let (left, top) = (tile % columns * TILE, tile / columns * TILE);
            for y in top.max(1)..(top + TILE).min(height - 1) {
                for x in left.max(1)..(left + TILE).min(width - 1) {
                    let value = interpolated(source, forward.transform_point(&Point::new(x.into(), y.into())));
                    dark.put_pixel(x, y, [(value + 0.5) as u8].into());
                }
            }
        }
        Self::new(dark, to_source, pen)
    }

    pub(super) fn erase_specks(&mut self, largest: usize) {
        let values: &mut [u8] = &mut self.dark;
        for speck in self.blots.extract_if(.., |blot| blot.pixels.len() <= largest) {
            speck.pixels.iter().for_each(|&pixel| values[pixel as usize] = 0);
        }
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

    /// How much of the place is covered by ink, from 0 to 1.
    pub fn at(&self, p: Point) -> f64 {
        interpolated(&self.dark, p) / 255.0
    }

    pub fn is_inked(&self, p: Point) -> bool {
        interpolated(&self.dark, p) >= f64::from(INKED)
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
        let left: Vec<u32> = self.pixels().filter(|&pixel| !cover.has(pixel)).collect();
        Mask::blots(self.dark.width() as usize, self.dark.height() as usize, &left)
    }
}
