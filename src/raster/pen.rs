//! Measures the page's thin lines, from the darkness summed across runs of ink.

use super::INKED;
use super::blots::{STRETCH, darkest};
use crate::geometry::quantile;
use image::GrayImage;

/// Rows, and columns, from one that is measured to the next.
const STRIDES: (usize, usize) = (7, 21);
/// Darkness at which a run of ink has ended.
const FAINT: u8 = 50;
/// The share of runs that are narrower than the thin lines. Most others cross heavy or slanted ones.
const NARROWER: f64 = 0.2;

#[derive(Clone, Default)]
struct Run {
    mass: u32,
    peak: u8,
}

impl Run {
    /// Goes on over a pixel, and adds the run to `widths` if it ends there.
    #[inline]
    fn take(&mut self, value: u8, widths: &mut Vec<f64>) {
        if value > FAINT {
            (self.mass, self.peak) = (self.mass.saturating_add(value.into()), self.peak.max(value));
        } else if self.mass > 0 {
            widths.extend((self.peak >= INKED).then_some(f64::from(self.mass) / 255.0));
            *self = Self::default();
        }
    }
}

/// In pixels. `None` if there is no ink.
pub fn width(dark: &GrayImage) -> Option<f64> {
    let (width, mut widths) = (dark.width() as usize, Vec::new());
    let mut columns = vec![Run::default(); width.div_ceil(STRIDES.1)];
    for (y, row) in dark.chunks(width).enumerate() {
        columns.iter_mut().zip(row.chunks(STRIDES.1)).for_each(|(run, values)| run.take(values[0], &mut widths));
        let mut run = Run::default();
        for stretch in row.chunks(STRETCH).take_while(|_| y % STRIDES.0 == 0) {
            let looked_at = if darkest(stretch) > FAINT { stretch } else { &[0] };
            looked_at.iter().for_each(|&value| run.take(value, &mut widths));
        }
        run.take(0, &mut widths);
    }
    columns.iter_mut().for_each(|run| run.take(0, &mut widths));
    quantile(widths, NARROWER)
}
