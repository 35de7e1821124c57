//! The layered drawing as a product of its own.

use crate::paper::*;
use crate::support::*;
use scan2solid::{Conversion, Status};
use std::f64::consts::PI;

fn count(conversion: &Conversion, entity: &str) -> usize {
    let dxf = conversion.dxf().unwrap();
    dxf.split("ENTITIES").nth(1).unwrap().matches(&format!("  0\n{entity}\n")).count()
}

#[test]
fn ticks_and_dots_end_dimensions_as_arrowheads_do() {
    for end in [End::Arrow, End::Tick, End::Dot] {
        let mut paper = Paper::new();
        paper.end = end;
        let result = paper.plate().convert();
        assert_eq!(values(&result), [10., 40., 60.]);
        assert_eq!(report(&result)["arrowheads"].as_array().unwrap().len(), 6);
        assert_eq!(codes(&result), [""; 0]);
    }
}

#[test]
fn lettering_is_read_at_any_angle() {
    let mut paper = Paper::new();
    let notes = [(25., "BREAK SHARP EDGES"), (-50., "STEEL 42"), (70., "4 HOLES"), (-90., "COVER")];
    for (i, (degrees, text)) in notes.into_iter().enumerate() {
        paper.text((35. + 45. * i as f64, 80.), degrees, text);
    }
    let report = report(&paper.convert());
    for (_, text) in notes {
        assert!(report["texts"].as_array().unwrap().iter().any(|found| found["text"] == text), "{}", report["texts"]);
    }
}

#[test]
fn our_own_dxf_has_real_hatches_and_dimensions_and_gives_the_solid_again() {
    let mut paper = Paper::new();
    paper.view(60., 25.).rectangle(0., 0., 50., 20.).rectangle(15., 0., 20., 20.);
    paper.hatch(0., 0., 15., 20.).hatch(35., 0., 15., 20.).dimension((0., 0.), (0., 20.), 10., "20");
    paper.view(85., 90.).circle((0., 0.), 25.).circle((0., 0.), 10.);
    let result = paper.leader((0., 0.), 25., 40., 10., &["Ø50"]).leader((0., 0.), 10., 140., 25., &["Ø20"]).convert();
    // Six lines are the part's, and four the leaders'.
    assert_eq!(["HATCH", "DIMENSION", "CIRCLE", "LINE"].map(|entity| count(&result, entity)), [2, 3, 2, 10]);
    let again = convert_bytes(result.dxf().unwrap());
    assert_eq!(values(&again), [20., 20., 50.]);
    let volume = report(&again)["solid"]["volume"].as_f64().unwrap();
    assert!((volume / (PI * 525. * 20.) - 1.).abs() < 0.01, "{volume} {:?}", again.findings());
}

#[test]
fn an_ellipse_and_a_free_curve_are_one_entity_each() {
    let mut paper = Paper::new();
    let oval: Vec<Spot> = bow((0., 0.), 1., 0., 360.).into_iter().map(|(x, y)| (30. + 16. * x, 18. + 8. * y)).collect();
    let wave: Vec<Spot> = (0..=120).map(|i| f64::from(i) / 2.).map(|x| (x, 40. + 4. * (x * PI / 30.).sin())).collect();
    paper.view(50., 70.).visible(&oval).visible(&wave).visible(&[(0., 40.), (0., 0.), (60., 0.), (60., 40.)]);
    paper.dimension((0., 0.), (60., 0.), -10., "60").view(50., 25.).rectangle(0., 0., 60., 10.);
    paper.hidden(&[(14., 0.), (14., 10.)]).hidden(&[(46., 0.), (46., 10.)]).dimension((0., 0.), (0., 10.), 10., "10");
    let result = paper.convert();
    assert_eq!(["ELLIPSE", "SPLINE", "ARC"].map(|entity| count(&result, entity)), [1, 1, 0]);
    let volume = report(&result)["solid"]["volume"].as_f64().unwrap();
    assert!((volume / (24000. - PI * 1280.) - 1.).abs() < 0.01, "{volume} {:?}", result.findings());
}

#[test]
fn a_free_curve_keeps_to_the_middle_of_its_ink() {
    let height = |x: f64| 50. + 9. * (x / 11.).sin() + 4. * (x / 6.).cos();
    let wave: Vec<Spot> = (0..=480).map(|i| f64::from(i) / 4.).map(|x| (x, height(x))).collect();
    let mut paper = Paper::new();
    paper.view(40., 40.).line(&wave, 0.7, &[]).line(&[wave[0], (0., 0.), (120., 0.), wave[480]], 0.7, &[]);
    let report = report(&paper.dimension((0., 0.), (120., 0.), -10., "120").convert());
    let curves = report["wires"].as_array().unwrap().iter().filter(|wire| wire["kind"] == "curve");
    let points = curves.flat_map(|wire| serde_json::from_value::<Vec<Spot>>(wire["points"].clone()).unwrap());
    let inner =
        points.map(|(x, y)| (x * 25.4 / 300. - 40., 110. - y * 25.4 / 300.)).filter(|p| (3.0..117.).contains(&p.0));
    let off = |(x, y): Spot| (y - height(x)).abs() / (100. * (height(x + 0.01) - height(x))).hypot(1.);
    let misses: Vec<f64> = inner.map(off).collect();
    assert!(misses.len() > 10 && misses.iter().all(|&own| own < 0.08), "{misses:.2?}");
}

#[test]
fn every_resolution_from_90_to_600_dpi_gives_the_same_solid() {
    for dpi in [90., 600.] {
        let result = Paper::blank(dpi).text((160., 6.), 0., "DIMENSIONS IN MM").plate().convert();
        assert_solid(&result, PLATE_SIZE, PLATE_VOLUME);
        assert_eq!(result.status(), Status::Verified, "{dpi}: {:?}", result.findings());
    }
}

#[test]
fn paper_that_shrank_one_way_is_drawn_at_the_parts_true_size() {
    let mut paper = Paper::new();
    paper.plate().dimension((0., 0.), (20., 0.), -10., "20").dimension((60., 0.), (60., 20.), -10., "20");
    let (width, height) = paper.picture.dimensions();
    paper.picture = image::imageops::resize(&paper.picture, width, height * 985 / 1000, image::imageops::Triangle);
    let size =
        report(&convert_bytes(paper.convert().dxf().unwrap().replace("DIMENSION\n", "POINT\n")))["solid"]["size"]
            .clone();
    assert!((0..3).all(|k| (size[k].as_f64().unwrap() / PLATE_SIZE[k] - 1.).abs() < 0.003), "{size}");
}

#[test]
fn a_flat_part_has_a_profile_that_gives_it_again_and_a_stepped_one_has_none() {
    let mut dxf = Dxf::default();
    dxf.path(&[(50., 40.), (0., 40.), (0., 0.), (60., 0.), (60., 30.)]).arc((50., 30.), 10., 0., 90.);
    let result = dxf.circle((20., 20.), 6.).text((30., -15.), "THK 10").convert();
    let profile = result.profile().unwrap();
    assert_eq!(["\nLWPOLYLINE\n", "\nCIRCLE\n", "\nTEXT\n"].map(|kind| profile.matches(kind).count()), [1, 1, 0]);
    let note = format!("ENTITIES\n{}", tags("0 TEXT, 10 20, 20 -15, 40 2.5, 1 THK 10"));
    let volume = PLATE_VOLUME - 1000. + 250. * PI;
    assert_solid(&convert_bytes(profile.replace("ENTITIES\n", &note)), [60., 10., 40.], volume);
    assert_eq!(convert_file(&sample("bearing.dxf")).profile(), None);
}

#[test]
fn one_finding_has_all_the_places_that_it_holds_at() {
    let mut dxf = plate();
    let result = dxf.path(&[(40., 5.), (50., 5.)]).path(&[(40., 35.), (50., 35.)]).convert();
    assert_eq!(codes(&result), ["line-unexplained"]);
    let mut heights: Vec<f64> = result.findings()[0].places.iter().map(|place| place[1].round()).collect();
    heights.sort_by(f64::total_cmp);
    assert_eq!(heights, [45., 75.]);
}
