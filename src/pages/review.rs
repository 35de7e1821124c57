//! One sheet's review page.

use crate::annotation::Sheet;
use crate::corrections::Corrections;
use crate::export::report::{Report, Source};
use crate::geometry::{Pixels, Point3, Vector};
use crate::input::Original;
use crate::raster::{Ink, shrunk};
use crate::solid::Solid;
use crate::verify::Verdict;
use crate::views::View;
use base64::Engine;
use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{GrayImage, ImageEncoder, imageops};
use serde::Serialize;
use serde_json::{Value, json};

/// Pixels along the scan's longer side, at the most: an A3 sheet at 240 dpi.
const LARGEST_PICTURE: u32 = 4000;
/// The same for a page that was read from its paths, which are drawn over it sharp at any zoom.
const PLOT_PICTURE: f32 = 2000.0;

/// What the page shows beneath and over the report's own vectors.
#[derive(Serialize, Default)]
pub struct Scene {
    /// The scan, level and upright, as a data URL.
    picture: Option<String>,
    /// Its size in the stages' pixels, and the matrix of four by four that leads to those from the report's places.
    size: [f64; 2],
    matrix: [f64; 16],
    /// The solid's own lines as SVG paths, visible and hidden.
    redrawn: [String; 2],
    views: Vec<[Ruler; 2]>,
    /// The corners of every figure, view or not, in the stages' pixels.
    figures: Vec<[[f64; 2]; 2]>,
    text_height: f64,
}

/// Where the places along one of the model's axes lie along one of a view's. A drawing out of scale is not even.
#[derive(Serialize)]
struct Ruler {
    axis: usize,
    /// The first and the last place, and the stages' pixels at even steps between them.
    span: [f64; 2],
    pixels: Vec<f32>,
}

fn rulers(view: &View, [low, high]: [Point3; 2]) -> [Ruler; 2] {
    const STEPS: u32 = 48;
    let at = |step: u32| view.pixel(view.facing.flatten(low.lerp(&high, f64::from(step) / f64::from(STEPS)))).0;
    [0, 1].map(|k| {
        let axis = view.facing.sheet_axes()[k].0;
        Ruler { axis, span: [low[axis], high[axis]], pixels: (0..=STEPS).map(|step| at(step)[k] as f32).collect() }
    })
}

fn of_ink(ink: &Ink) -> GrayImage {
    let mut small = shrunk(&ink.dark, ink.dark.width().max(ink.dark.height()).div_ceil(LARGEST_PICTURE));
    imageops::invert(&mut small);
    small
}

/// `right` is the direction on the page as it was given that has been turned to the right.
fn of_plot(original: &Original, right: Vector) -> Option<GrayImage> {
    let page = original.picture(PLOT_PICTURE)?;
    Some(match (right.iamax(), right[right.iamax()] > 0.0) {
        (0, true) => page,
        (0, false) => imageops::rotate180(&page),
        (_, true) => imageops::rotate270(&page),
        (_, false) => imageops::rotate90(&page),
    })
}

fn encoded(mut small: GrayImage) -> Option<String> {
    /// Shades are rounded up to multiples of this, which leaves blank paper blank and the file small.
    const SHADE: u8 = 51;
    small.iter_mut().for_each(|value| *value = 255 - (255 - *value) / SHADE * SHADE);
    let mut bytes = Vec::new();
    let encoder = PngEncoder::new_with_quality(&mut bytes, CompressionType::Fast, FilterType::Up);
    encoder.write_image(&small, small.width(), small.height(), image::ExtendedColorType::L8).ok()?;
    Some(format!("data:image/png;base64,{}", base64::engine::general_purpose::STANDARD.encode(bytes)))
}

/// The page as a data URL.
pub fn picture(ink: Option<&Ink>, original: Option<&Original>, source: &Source) -> Option<String> {
    encoded(ink.map(of_ink).or_else(|| of_plot(original?, source.from_pixels.column(0).xy()))?)
}

impl Scene {
    pub fn new(picture: Option<String>, size: Vector, source: &Source, sheet: &Sheet, verdict: &Verdict) -> Self {
        let to_pixels = source.from_pixels.try_inverse().unwrap_or_default();
        let path = |hidden: bool| {
            let ends = verdict.redrawn.iter().filter(|own| own.1 == hidden).map(|(Pixels(shape), _)| shape.ends());
            ends.map(|[a, b]| format!("M{:.1} {:.1} {:.1} {:.1}", a.x, a.y, b.x, b.y)).collect()
        };
        let mut matrix = [0.0; 16];
        matrix.copy_from_slice(to_pixels.insert_row(2, 0.0).insert_column(2, 0.0).as_slice());
        matrix[10] = 1.0;
        let views =
            verdict.arrangement.iter().flat_map(|own| own.views.iter().map(|view| rulers(view, [own.low, own.high])));
        Self {
            picture,
            size: size.into(),
            matrix,
            redrawn: [false, true].map(path),
            views: views.collect(),
            figures: sheet.outlines().map(|own| [own.low.into(), own.high.into()]).collect(),
            text_height: sheet.text_height,
        }
    }
}

fn model(solid: &Solid, reading: Option<&str>) -> Value {
    let part = |part: &Solid| {
        let points: Vec<[f32; 3]> =
            part.mesh.points.iter().map(|p| p.map(|own| (own * 1e3).round() as f32 / 1e3).into()).collect();
        let facets: Vec<_> = part.mesh.polygons.iter().map(|polygon| (polygon.surface, &polygon.ring)).collect();
        json!({"points": points, "facets": facets})
    };
    let parts: Vec<Value> = solid.bodies().map(part).collect();
    json!({"parts": parts, "likeness": solid.likeness(), "reading": reading})
}

pub fn write(
    name: &str,
    report: &Report,
    scene: &Scene,
    solids: &[Solid],
    runners_up: &[(String, Solid)],
    corrections: &Corrections,
) -> String {
    let others =
        runners_up.iter().filter(|_| !report.findings.is_empty()).map(|(reading, solid)| model(solid, Some(reading)));
    let solids: Vec<Value> = solids.iter().map(|solid| model(solid, None)).chain(others).collect();
    let data = json!({"name": name, "report": report, "scene": scene, "solids": solids, "corrections": corrections});
    let script = concat!(
        include_str!("state.js"),
        include_str!("sheet.js"),
        include_str!("snapping.js"),
        include_str!("shading.js"),
        include_str!("solid.js"),
        include_str!("asking.js"),
        include_str!("tools.js"),
        include_str!("panels.js"),
        include_str!("review.js"),
    );
    super::page(include_str!("review.html"), script, &data)
}
