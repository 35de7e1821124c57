//! A picture of each stage, drawn over a pale copy of the ink.

use super::color;
use crate::annotation::{Role, Sheet};
use crate::geometry::{Arc, Bounds, Pixels, Point, Shape, Vector};
use crate::layer::Layer;
use crate::raster::Ink;
use crate::segment::{Look, Looks};
use crate::vectorize::{Arrowhead, Marks, Origin};
use crate::verify::Verdict;
use crate::views::Style;
use image::{DynamicImage, RgbImage};

/// The files' names, in the order of the stages. The last lists the tries with their costs.
pub const NAMES: [&str; 8] =
    ["1-ink.png", "1-looks.png", "2-marks.png", "3-layers.png", "4-views.png", "5-solid.png", "6-check.png", READINGS];
pub const READINGS: &str = "readings.txt";
const ORANGE: [u8; 3] = [255, 140, 0];

/// Pixels along the longer side of a CAD drawing's pictures.
const CAD_PICTURE: f64 = 3000.0;

/// What the pictures are drawn on: the ink, or blank paper of some size in the stages' pixels.
#[derive(Clone, Copy)]
pub enum Backdrop<'a> {
    Ink(&'a Ink),
    Blank(Vector),
}

struct Canvas {
    picture: RgbImage,
    /// The picture's pixels in one of the stages'.
    zoom: f64,
    /// In the stages' pixels.
    pen: f64,
}

impl Canvas {
    fn new(backdrop: Backdrop) -> Self {
        match backdrop {
            Backdrop::Ink(ink) => {
                let pale = |x: u32, y: u32| [255 - ink.dark.get_pixel(x, y)[0] / 5; 3].into();
                Self { picture: RgbImage::from_fn(ink.dark.width(), ink.dark.height(), pale), zoom: 1.0, pen: ink.pen }
            }
            Backdrop::Blank(size) => {
                let zoom = CAD_PICTURE / size.max();
                Self {
                    picture: RgbImage::from_pixel(
                        (size.x * zoom) as u32 + 1,
                        (size.y * zoom) as u32 + 1,
                        [255; 3].into(),
                    ),
                    zoom,
                    pen: 2.5 / zoom,
                }
            }
        }
    }

    fn dab(&mut self, p: Point, radius: f64, color: [u8; 3]) {
        let Bounds { low, high } = Bounds::of([p * self.zoom]).grown((radius * self.zoom).max(0.6));
        for y in low.y.ceil() as u32..(high.y as u32 + 1).min(self.picture.height()) {
            for x in low.x.ceil() as u32..(high.x as u32 + 1).min(self.picture.width()) {
                self.picture.put_pixel(x, y, color.into());
            }
        }
    }

    fn line(&mut self, shape: &Shape, color: [u8; 3]) {
        // A construction line may be far longer than the picture.
        let step = (0.7 / self.zoom).max(shape.length() / 1e5);
        shape.points(step).for_each(|p| self.dab(p, 0.35 * self.pen, color));
    }

    fn wire(&mut self, shape: &Shape, color: [u8; 3]) {
        self.line(shape, color);
        shape.ends().into_iter().for_each(|end| self.dab(end, self.pen, color));
    }

    fn polygon(&mut self, corners: &[Point], color: [u8; 3]) {
        corners.iter().zip(corners.iter().cycle().skip(1)).for_each(|(a, b)| self.line(&Shape::Bar(*a, *b), color));
    }

    fn frame(&mut self, bounds: &Bounds, color: [u8; 3]) {
        let Bounds { low, high } = bounds.grown(self.pen);
        self.polygon(&[low, Point::new(high.x, low.y), high, Point::new(low.x, high.y)], color);
    }

    fn arrowheads(&mut self, arrowheads: &[Arrowhead]) {
        arrowheads.iter().for_each(|arrow| self.polygon(&arrow.corners(), ORANGE));
    }
}

fn png(picture: impl Into<DynamicImage>) -> Vec<u8> {
    super::png::encoded(&picture.into())
}

/// The ink in the colour of what it looks most like, with the middle of each line of text.
fn looks(ink: &Ink, looks: &Looks) -> RgbImage {
    let mut canvas = Canvas::new(Backdrop::Ink(ink));
    for p in ink.pixels().map(|pixel| ink.point(pixel)) {
        let own = match looks.at(p).likeliest() {
            Look::Letter => [120, 60, 0],
            Look::Symbol => ORANGE,
            Look::Outline => color(Layer::Visible),
            Look::Hidden => color(Layer::Hidden),
            Look::Thin => color(Layer::Dimension),
            Look::Center => color(Layer::Center),
            Look::Hatch => color(Layer::Hatch),
            Look::Form => color(Layer::Frame),
        };
        canvas.picture.put_pixel(p.x as u32, p.y as u32, own.into());
    }
    looks.bands.iter().for_each(|band| canvas.line(&band.middle, ORANGE));
    canvas.picture
}

/// The level ink, and the marks found in it.
pub fn tracing(backdrop: Backdrop, marks: &Marks) -> Vec<(&'static str, Vec<u8>)> {
    let mut canvas = Canvas::new(backdrop);
    marks.wires.iter().for_each(|wire| canvas.wire(&wire.shape, color(Layer::of_pattern(wire.pattern))));
    canvas.arrowheads(&marks.arrowheads);
    marks.text_boxes.iter().for_each(|text| canvas.frame(&text.bounds, color(Layer::Other)));
    let mut pictures = vec![(NAMES[2], png(canvas.picture))];
    if let Backdrop::Ink(ink) = backdrop {
        let mut paper = ink.dark.clone();
        image::imageops::invert(&mut paper);
        pictures.push((NAMES[0], png(paper)));
        pictures.extend(if let Origin::Traced(own) = &marks.origin {
            Some((NAMES[1], png(looks(ink, own))))
        } else {
            None
        });
    }
    pictures
}

fn layers(backdrop: Backdrop, sheet: &Sheet) -> RgbImage {
    let mut canvas = Canvas::new(backdrop);
    sheet.wires.iter().for_each(|(layer, wire)| canvas.wire(&wire.shape, color(*layer)));
    canvas.arrowheads(&sheet.arrowheads);
    sheet.notes.iter().for_each(|note| {
        canvas.frame(
            &note.bounds,
            color(if matches!(note.role, Role::Value | Role::Sequel) { Layer::Dimension } else { Layer::Frame }),
        )
    });
    canvas.picture
}

fn views(backdrop: Backdrop, verdict: &Verdict) -> RgbImage {
    let mut canvas = Canvas::new(backdrop);
    for view in verdict.arrangement.iter().flat_map(|arrangement| &arrangement.views) {
        canvas.frame(&view.on_sheet.0.grown(4.0 * canvas.pen), ORANGE);
        for (style, layer) in
            [(Style::Doubtful, Layer::Other), (Style::Hidden, Layer::Hidden), (Style::Visible, Layer::Visible)]
        {
            view.styled(style).for_each(|shape| canvas.wire(&view.drawn(shape).0, color(layer)));
        }
        for region in view.matter() {
            canvas.polygon(
                &region.border.outline.iter().map(|&p| view.pixel(p).0).collect::<Vec<_>>(),
                color(Layer::Hatch),
            );
        }
    }
    canvas.picture
}

fn check(backdrop: Backdrop, sheet: &Sheet, verdict: &Verdict) -> RgbImage {
    let mut canvas = Canvas::new(backdrop);
    for (hidden, layer) in [(true, Layer::Hidden), (false, Layer::Visible)] {
        verdict
            .redrawn
            .iter()
            .filter(|stroke| stroke.1 == hidden)
            .for_each(|(Pixels(shape), _)| canvas.line(shape, color(layer)));
    }
    for Pixels(place) in verdict.doubts.iter().filter_map(|doubt| doubt.at) {
        canvas.line(&Shape::Arc(Arc::circle(place, sheet.text_height)), color(Layer::Center));
    }
    canvas.picture
}

/// The layers, the sized views, the solid, and the solid's projection with the findings ringed.
pub fn reconstruction(backdrop: Backdrop, sheet: &Sheet, verdict: &Verdict) -> Vec<(&'static str, Vec<u8>)> {
    let solid = verdict.solid.as_ref().map(|solid| super::render::shaded(&solid.mesh, 1200));
    let pictures =
        [Some(layers(backdrop, sheet)), Some(views(backdrop, verdict)), solid, Some(check(backdrop, sheet, verdict))];
    NAMES[3..].iter().zip(pictures).filter_map(|(&name, picture)| Some((name, png(picture?)))).collect()
}
