//! A decoded page, and the way back to the pixels that its file stores.

use super::drawing::{Label, Unread};
use crate::geometry::Vector;
use image::metadata::Orientation;
use image::{DynamicImage, GrayImage, imageops};
use imageproc::geometric_transformations::{Border, Interpolation, Projection, warp_into};
use nalgebra::Matrix3;

#[derive(Clone)]
pub struct Scan {
    /// Square pixels, the way up that the file says.
    pub grey: GrayImage,
    pub stored_size: (u32, u32),
    pub to_stored: Matrix3<f64>,
    /// Dots an inch, as the file states them.
    pub dpi: Option<f64>,
    /// What the file holds that is not in the picture, in the stored pixels.
    pub unread: Vec<Unread>,
    /// The text that a PDF sets on the page, in the stored pixels.
    pub labels: Vec<Label>,
}

impl Scan {
    pub fn new(grey: GrayImage) -> Self {
        Self {
            stored_size: grey.dimensions(),
            grey,
            to_stored: Matrix3::identity(),
            dpi: None,
            unread: Vec::new(),
            labels: Vec::new(),
        }
    }

    /// With square pixels, given how many times denser they lie across than down.
    pub fn squared(self, oblongness: f64) -> Result<Self, String> {
        /// A fax's pixels are twice as tall as wide. Tags that say more than this are simply wrong.
        const MOST_OBLONG: f64 = 2.5;
        if !(1.005..MOST_OBLONG).contains(&oblongness.max(1.0 / oblongness)) {
            return Ok(self);
        }
        let [width, height] = [(self.grey.width(), 1.0 / oblongness), (self.grey.height(), oblongness)]
            .map(|(side, stretch)| (f64::from(side) * stretch.max(1.0)).round() as u32);
        super::limits::check_page(width, height)?;
        Ok(self.resized(width, height))
    }

    fn resized(self, width: u32, height: u32) -> Self {
        let size = Vector::new(self.grey.width().into(), self.grey.height().into());
        let squeeze = size.component_div(&Vector::new(width.into(), height.into()));
        let back = Matrix3::new_nonuniform_scaling(&squeeze).append_translation(&(squeeze.add_scalar(-1.0) / 2.0));
        let grey = imageops::resize(&self.grey, width, height, imageops::FilterType::Triangle);
        Self { grey, to_stored: self.to_stored * back, dpi: self.dpi.map(|dpi| dpi / squeeze.x), ..self }
    }

    /// As a camera would have seen it from straight above. `to_page` leads from that picture, of some size, to this.
    pub fn rectified(self, to_page: Matrix3<f64>, size: Vector) -> Self {
        let rows: [f32; 9] = std::array::from_fn(|i| to_page[(i / 3, i % 3)] as f32);
        let Some(projection) = Projection::from_matrix(rows) else { return self };
        let mut grey = GrayImage::new(size.x as u32, size.y as u32);
        warp_into(&self.grey, projection.invert(), Interpolation::Bilinear, Border::Replicate, &mut grey);
        Self { grey, to_stored: self.to_stored * to_page, ..self }
    }

    /// Turned or mirrored as an EXIF tag asks.
    pub fn oriented(self, orientation: Orientation) -> Self {
        let (is_transposed, flips) = match orientation {
            Orientation::NoTransforms => return self,
            Orientation::FlipHorizontal => (false, [true, false]),
            Orientation::Rotate180 => (false, [true, true]),
            Orientation::FlipVertical => (false, [false, true]),
            Orientation::Rotate90FlipH => (true, [false, false]),
            Orientation::Rotate90 => (true, [false, true]),
            Orientation::Rotate270FlipH => (true, [true, true]),
            Orientation::Rotate270 => (true, [true, false]),
        };
        let mut back = Matrix3::from_diagonal(&[0.0, 0.0, 1.0].into());
        for (k, side) in [self.grey.width(), self.grey.height()].into_iter().enumerate() {
            let from = k ^ usize::from(is_transposed);
            (back[(k, from)], back[(k, 2)]) = if flips[k] { (-1.0, f64::from(side - 1)) } else { (1.0, 0.0) };
        }
        let mut picture = DynamicImage::from(self.grey);
        picture.apply_orientation(orientation);
        Self { grey: picture.into_luma8(), to_stored: self.to_stored * back, ..self }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Point;

    #[test]
    fn every_orientation_leads_back_to_the_stored_pixel() {
        let stored = GrayImage::from_fn(3, 2, |x, y| [(3 * y + x) as u8].into());
        for orientation in (1..=8).filter_map(Orientation::from_exif) {
            let scan = Scan::new(stored.clone()).oriented(orientation);
            for (x, y, value) in scan.grey.enumerate_pixels() {
                let p = scan.to_stored.transform_point(&Point::new(x.into(), y.into()));
                assert_eq!(stored.get_pixel(p.x as u32, p.y as u32), value, "{orientation:?}");
            }
        }
    }
}
