//! The samples, and the same sheet as scanners and careless hands would change it.

use crate::paper::Paper;
use crate::support::*;
use image::{GrayImage, imageops};
use scan2solid::{Conversion, Options, Page, Status, convert};

/// From `models/bracket.step`, by Open CASCADE.
const BRACKET: ([f64; 3], f64) = ([78.0, 60.0, 66.0], 81137.1);

fn bracket() -> GrayImage {
    image::open(sample("bracket.png")).unwrap().into_luma8()
}

fn convert_picture(picture: GrayImage) -> Conversion {
    convert(&Page::from_grey(picture.width(), picture.height(), picture.into_raw()).unwrap(), &Options::default())
}

/// The corners of the front view, in the sample's pixels.
fn front_view() -> [[f64; 2]; 2] {
    serde_json::from_value(report(&convert_picture(bracket()))["views"][0]["corners"].clone()).unwrap()
}

#[test]
fn the_samples_give_their_true_solids() {
    for (name, (size, volume)) in [
        ("bracket.png", BRACKET),
        ("bearing.dxf", ([96.0, 32.0, 50.0], 57109.1)),
        ("flange.tif", ([98.0, 98.0, 40.0], 113738.2)),
        ("lever.jpg", ([90.0, 40.0, 20.0], 25621.6)),
        ("shaft.png", ([100.0, 40.0, 40.0], 62928.3)),
    ] {
        assert_solid(&convert_file(&sample(name)), size, volume);
    }
}

#[test]
fn a_skewed_speckled_blueprint_gives_the_same_solid() {
    let (sheet, mut rng, (sin, cos)) = (bracket(), fastrand::Rng::with_seed(1), 2f32.to_radians().sin_cos());
    let result = convert_picture(GrayImage::from_fn(sheet.width() + 200, sheet.height() + 200, |x, y| {
        let (x, y) = (x as f32 - 150.0, y as f32 - 20.0);
        let paper =
            imageops::interpolate_bilinear(&sheet, x * cos + y * sin, y * cos - x * sin).map_or(255, |pixel| pixel[0]);
        [if rng.u32(..20_000) == 0 { 220 } else { 210 - paper / 5 * 3 + rng.u8(..12) }].into()
    }));
    assert_solid(&result, BRACKET.0, BRACKET.1);
}

#[test]
fn a_sideways_sheet_is_stood_up_and_reported_in_its_own_pixels() {
    let sheet = bracket();
    let (upright, sideways) = (report(&convert_picture(sheet.clone())), convert_picture(imageops::rotate90(&sheet)));
    assert_solid(&sideways, BRACKET.0, BRACKET.1);
    let [[x, y], turned]: [[f64; 2]; 2] = [upright, report(&sideways)]
        .map(|report| serde_json::from_value(report["views"][0]["corners"][0].clone()).unwrap());
    assert!((turned[0] - (f64::from(sheet.height() - 1) - y)).hypot(turned[1] - x) < 0.5, "{x} {y} {turned:?}");
}

#[test]
fn ink_that_is_no_edge_keeps_a_sheet_from_being_verified() {
    assert_eq!(convert_picture(bracket()).status(), Status::Verified);
    let ([[left, _], [right, bottom]], mut sheet) = (front_view(), bracket());
    let (x, y) = (((left + right) / 2.0) as u32, bottom as u32 - 70);
    // A filled patch has no middle line to trace.
    imageops::replace(&mut sheet, &GrayImage::new(40, 34), x.into(), y.into());
    let result = convert_picture(sheet);
    assert_solid(&result, BRACKET.0, BRACKET.1);
    let is_there = |at: [f64; 2]| (at[0] - f64::from(x + 20)).hypot(at[1] - f64::from(y + 17)) < 30.0;
    assert!(result.findings().iter().any(|finding| finding.at.is_some_and(is_there)), "{:?}", result.findings());
}

#[test]
fn pages_with_no_drawing_fail_or_say_so() {
    for shade in [0, 255] {
        assert_eq!(codes(&convert_picture(GrayImage::from_pixel(300, 200, [shade].into()))), ["blank"]);
    }
    assert_eq!(codes(&convert_picture(GrayImage::new(1, 1))), ["blank"]);
    let mut rng = fastrand::Rng::with_seed(2);
    let noise = convert_picture(GrayImage::from_fn(300, 200, |_, _| [rng.u8(..)].into()));
    assert!(noise.status() != Status::Verified && !codes(&noise).contains(&"internal-error"), "{:?}", noise.findings());
}

#[test]
fn a_small_chamfer_is_a_bar_and_a_small_fillet_an_arc() {
    // Traced as arcs, its chamfers gave hundreds of facets.
    assert!(report(&convert_file(&sample("shaft.png")))["solid"]["faces"].as_u64().unwrap() <= 20);
    let rounded = GrayImage::from_fn(900, 700, |x, y| {
        let (x, y) = ((f64::from(x) - 450.).abs() - 270., (f64::from(y) - 350.).abs() - 170.);
        let outside = x.max(0.).hypot(y.max(0.)) - 30.;
        [(255. * (outside.abs() - 2.).clamp(0., 1.)) as u8].into()
    });
    let report = report(&convert_picture(rounded));
    let count = |kind| report["wires"].as_array().unwrap().iter().filter(|wire| wire["kind"] == kind).count();
    assert_eq!(["arc", "bar"].map(count), [4, 4]);
}

#[test]
fn hatching_that_is_in_line_across_a_hole_does_not_fill_it() {
    let mut paper = Paper::new();
    paper.view(60., 25.).rectangle(0., 0., 50., 12.).dimension((0., 0.), (0., 12.), 10., "12");
    for i in -3..13 {
        for (from, to) in [(0., 4.), (6.5, 10.5), (13., 17.), (19.5, 50.)] {
            let start = 4. * f64::from(i);
            let [low, high] = [start.max(from), (start + 12.).min(to)];
            if high > low + 0.5 {
                paper.thin(&[(low, low - start), (high, high - start)]);
            }
        }
    }
    for x in [5.25, 11.75, 18.25] {
        paper.view(60., 25.).rectangle(x - 1.25, 0., 2.5, 12.).view(60., 70.).circle((x, 15.), 1.25);
    }
    paper.rectangle(0., 0., 50., 30.).dimension((0., 0.), (0., 30.), 10., "30").dimension(
        (0., 30.),
        (50., 30.),
        10.,
        "50",
    );
    let result = paper.convert();
    assert_solid(&result, [50., 30., 12.], 18000. - 36. * std::f64::consts::PI * 1.5625);
    assert_eq!(codes(&result), [""; 0]);
}
