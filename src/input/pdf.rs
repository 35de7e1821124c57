//! The pages of a PDF file, rendered: a scanned page is often many tiles.

use super::scan::Scan;
use hayro::hayro_interpret::InterpreterSettings;
use hayro::hayro_syntax::{LoadPdfError, Pdf};
use hayro::vello_cpu::color::palette::css::WHITE;
use hayro::{PixmapSettings, RenderCache, RenderSettings};
use image::RgbImage;

/// 300 dpi: thin lines come out three pixels wide.
const PIXELS_PER_POINT: f32 = 300.0 / 72.0;
/// Pixels. Page sizes lie, so the long side is held between that of A5 and A0 at 300 dpi.
const LONG_SIDE: (f32, f32) = (2480.0, 14043.0);

pub struct Pages(Pdf);

impl Pages {
    pub fn open(bytes: Vec<u8>) -> Result<Self, String> {
        match Pdf::new(bytes) {
            Ok(pdf) if pdf.pages().is_empty() => Err("the PDF has no pages".into()),
            Ok(pdf) => Ok(Self(pdf)),
            Err(LoadPdfError::Decryption(_)) => Err("the PDF is encrypted".into()),
            Err(_) => Err("the PDF is damaged or truncated".into()),
        }
    }

    pub fn count(&self) -> usize {
        self.0.pages().len()
    }

    pub fn render(&self, index: usize) -> Result<Scan, String> {
        let page = &self.0.pages()[index];
        let (width, height) = page.render_dimensions();
        let long = width.max(height);
        let scale = (long * PIXELS_PER_POINT).clamp(LONG_SIDE.0, LONG_SIDE.1) / long;
        super::check_size((width * scale) as u32, (height * scale) as u32)?;
        let size = PixmapSettings { x_scale: scale, y_scale: scale, bg_color: WHITE };
        let pixmap = hayro::render(
            page,
            &RenderCache::new(),
            &InterpreterSettings::default(),
            &RenderSettings::default(),
            &size,
        );
        let colours = pixmap.data().iter().flat_map(|p| [p.r, p.g, p.b]).collect();
        let picture = RgbImage::from_raw(pixmap.width().into(), pixmap.height().into(), colours);
        let grey = super::colour::to_grey(&picture.ok_or("the page did not render")?);
        Ok(Scan { dpi: Some(72.0 * f64::from(scale)), ..Scan::new(grey) })
    }
}
