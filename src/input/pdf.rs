//! The pages of a PDF file, rendered: a scanned page is often many tiles.

use super::scan::Scan;
use hayro::hayro_interpret::InterpreterSettings;
use hayro::hayro_syntax::{LoadPdfError, Pdf};
use hayro::vello_cpu::color::palette::css::WHITE;
use hayro::{PixmapSettings, RenderCache, RenderSettings};

/// 300 dpi: thin lines come out three pixels wide.
const PIXELS_PER_POINT: f32 = 300.0 / 72.0;
/// Pixels. Page sizes lie, so the long side is held between that of A5 and A0 at 300 dpi.
const LONG_SIDE: (f32, f32) = (2480.0, 14043.0);

pub struct Pages(Pdf);

impl Pages {
    pub fn open(bytes: Vec<u8>) -> Result<Self, String> {
        match Pdf::new(bytes) {
            Ok(pdf) if pdf.pages().is_empty() => Err("the PDF has no pages".into()),
            Ok(pdf) => super::limits::check_pages(pdf.pages().len()).map(|()| Self(pdf)),
            Err(LoadPdfError::Decryption(_)) => Err("the PDF is encrypted".into()),
            Err(_) => Err("the PDF is damaged or truncated".into()),
        }
    }

    pub fn count(&self) -> usize {
        self.0.pages().len()
    }

    /// Pixels in a point.
    fn scale(&self, index: usize) -> f32 {
        let (width, height) = self.0.pages()[index].render_dimensions();
        let long = width.max(height);
        (long * PIXELS_PER_POINT).clamp(LONG_SIDE.0, LONG_SIDE.1) / long
    }

    pub fn size(&self, index: usize) -> (u32, u32) {
        let (width, height) = self.0.pages()[index].render_dimensions();
        [width, height].map(|side| (side * self.scale(index)) as u32).into()
    }

    pub fn render(&self, index: usize) -> Result<Scan, String> {
        let (page, scale, (width, height)) = (&self.0.pages()[index], self.scale(index), self.size(index));
        super::limits::check_page(width, height)?;
        let size = PixmapSettings { x_scale: scale, y_scale: scale, bg_color: WHITE };
        let pixmap = hayro::render(
            page,
            &RenderCache::new(),
            &InterpreterSettings::default(),
            &RenderSettings::default(),
            &size,
        );
        let (width, height) = (pixmap.width().into(), pixmap.height().into());
        let grey = super::colour::to_grey(width, height, pixmap.data(), |p| [p.r, p.g, p.b]);
        Ok(Scan { dpi: Some(72.0 * f64::from(scale)), ..Scan::new(grey) })
    }
}
