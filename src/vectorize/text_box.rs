//! A box that may hold a line of text.

use super::Wire;
use crate::geometry::{Bounds, Measure, Point, Vector, least};
use crate::raster::INKED;
use image::GrayImage;

#[derive(Clone)]
pub enum Lettering {
    /// The box's own ink, light on black, without the lines that pass by.
    Picture {
        picture: GrayImage,
        /// The directions in which it may read.
        ways: Vec<Vector>,
        /// Whether it is ink, rather than drawn from a file's outlines.
        is_scanned: bool,
    },
    Typed {
        text: String,
        way: Vector,
        /// Its length and its height.
        size: Vector,
    },
}

#[derive(Clone)]
pub struct TextBox {
    pub bounds: Bounds,
    pub lettering: Lettering,
    /// What a CAD file says that this text measures.
    pub measure: Option<Measure>,
    /// What the ink is if it is not text.
    pub strokes: Vec<Wire>,
    /// Whether it is lettering for certain, and stands clear of the linework.
    pub isolated: bool,
}

impl TextBox {
    /// Whether it is nothing but several true circles: small holes that stand as close as letters do.
    pub fn is_holes(&self) -> bool {
        // The loops of an 8 are circles too, but they touch.
        let are_apart = |pair: &[Wire]| pair[0].shape.bounds().gap(&pair[1].shape.bounds()) > 2.0 * pair[0].width;
        self.strokes.len() > 1
            && self.strokes.iter().all(|wire| wire.shape.is_circle())
            && self.strokes.windows(2).all(are_apart)
    }

    /// The part of a pictured box between two places along an axis, cropped to its ink.
    fn slice(&self, axis: usize, within: std::ops::Range<u32>) -> Option<Self> {
        let &Lettering::Picture { ref picture, is_scanned, .. } = &self.lettering else { return None };
        let inked =
            picture.enumerate_pixels().filter(|(x, y, pixel)| pixel[0] >= INKED && within.contains(&[*x, *y][axis]));
        let own = Some(Bounds::of(inked.map(|(x, y, _)| Point::new(x.into(), y.into()))))
            .filter(|own| own.size().min() >= 0.0)?;
        let [left, top, width, height] =
            [own.low.x, own.low.y, own.size().x + 1.0, own.size().y + 1.0].map(|own| own as u32);
        let picture = image::imageops::crop_imm(picture, left, top, width, height).to_image();
        let bounds = Bounds::of([own.low, own.high].map(|corner| corner + self.bounds.low.coords));
        let strokes = self
            .strokes
            .iter()
            .filter(|wire| bounds.grown(wire.width).contains(wire.shape.middle()))
            .cloned()
            .collect();
        Some(Self {
            bounds,
            lettering: Lettering::Picture { picture, ways: super::slants::SQUARE.to_vec(), is_scanned },
            measure: None,
            strokes,
            isolated: self.isolated,
        })
    }

    /// Its columns that hold ink, and its rows.
    fn inked_lines(&self) -> [Vec<u32>; 2] {
        let Lettering::Picture { picture, .. } = &self.lettering else { return Default::default() };
        let mut is_inked = [picture.width(), picture.height()].map(|side| vec![false; side as usize]);
        for (x, y, _) in picture.enumerate_pixels().filter(|pixel| pixel.2[0] >= INKED) {
            (is_inked[0][x as usize], is_inked[1][y as usize]) = (true, true);
        }
        is_inked.map(|own| (0..).zip(own).filter(|line| line.1).map(|line| line.0).collect())
    }

    fn cut_at(&self, axis: usize, at: u32) -> Option<[Self; 2]> {
        Some([self.slice(axis, 0..at)?, self.slice(axis, at..u32::MAX)?])
    }

    /// The box cut between the two characters that are nearest to a `share` of the `way` along it.
    pub fn parted_near(&self, share: f64, way: Vector) -> Option<[Self; 2]> {
        let axis = way.iamax();
        let wanted = self.bounds.size()[axis] * if way[axis] > 0.0 { share } else { 1.0 - share };
        let inked = &self.inked_lines()[axis];
        let gaps = inked.windows(2).filter(|pair| pair[1] > pair[0] + 1);
        self.cut_at(axis, least(gaps, |pair| (f64::from(pair[0] + pair[1]) / 2.0 - wanted).abs())?[1])
    }

    /// The box cut at its widest clear band across and its widest down, the wider first.
    pub fn halves(&self, text_height: f64) -> Vec<[Self; 2]> {
        /// Text heights: the letters of one word stand closer.
        const NARROWEST_BAND: [f64; 2] = [0.42, 0.15];
        let inked = self.inked_lines();
        let band = |axis: usize| {
            let widest = least(inked[axis].windows(2), |pair| f64::from(pair[0]) - f64::from(pair[1]))?;
            let is_upright = self.bounds.size().y > self.bounds.size().x;
            let narrowest = NARROWEST_BAND[axis ^ usize::from(is_upright)] * text_height;
            Some((axis, widest[1], widest[1] - widest[0])).filter(|band| f64::from(band.2) > narrowest)
        };
        let mut bands: Vec<(usize, u32, u32)> = (0..2).filter_map(band).collect();
        bands.sort_by_key(|band| std::cmp::Reverse(band.2));
        let halves = bands.into_iter().filter_map(|(axis, at, _)| self.cut_at(axis, at));
        halves.filter(|halves| halves.iter().all(|half| half.bounds.size().max() > 0.6 * text_height)).collect()
    }
}
