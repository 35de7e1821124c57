//! Scans on which annotation lies over the part, or one of its lines over another.

use crate::paper::{Paper, bow};
use crate::support::*;
use scan2solid::Conversion;

/// One of the exam's own sheets, whose wear a clean drawing does not imitate.
fn worn(name: &str) -> Conversion {
    convert_file(&std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/sheets").join(name))
}

#[track_caller]
fn assert_verified(name: &str, volume: f64) {
    let result = worn(name);
    let found = report(&result)["solid"]["volume"].as_f64().unwrap();
    assert!(codes(&result).is_empty() && (found / volume - 1.).abs() < 1e-4, "{found} with {:?}", result.findings());
}

#[test]
fn every_corner_of_a_coarse_scan_has_the_one_radius_that_is_stated() {
    let result = worn("coarse_fillets.png");
    assert_eq!((codes(&result), &report(&result)["measured"]), (vec![], &serde_json::json!([])));
}

#[test]
fn extension_lines_that_cross_beyond_a_fillet_make_no_corner() {
    let mut paper = Paper::new();
    let corner = bow((8., 8.), 8., 180., 270.);
    paper.text((150., 20.), 0., "THK 5").view(60., 60.);
    paper.visible(&[corner, vec![(60., 0.), (60., 40.), (0., 40.), (0., 8.)]].concat());
    paper.visible(&[(8., 0.), (-12., 0.)]).visible(&[(0., 8.), (0., -12.)]);
    paper.dimension((0., 0.), (60., 0.), -10., "60").dimension((0., 0.), (0., 40.), 10., "40");
    let result = paper.convert();
    let wires = report(&result)["wires"].as_array().unwrap().clone();
    let ends = wires.iter().filter(|own| own["layer"] == "visible").flat_map(|own| own["points"].as_array().unwrap());
    let (x, y) = paper.pixel((0., 0.));
    let nearest = ends.map(|p| (p[0].as_f64().unwrap() - x).hypot(p[1].as_f64().unwrap() - y)).fold(f64::MAX, f64::min);
    assert!((nearest * 25.4 / 300. - 8. * (2f64.sqrt() - 1.)).abs() < 0.2, "{nearest}");
}

#[test]
fn an_extension_line_through_the_outline_to_a_hole_is_no_edge() {
    assert_verified("heavy_extension_line.jpg", 108_419.5);
}

#[test]
fn lines_that_all_but_coincide_stay_apart_where_their_values_differ() {
    assert_verified("levels_a_hair_apart.jpg", 56_058.6);
}

#[test]
fn a_fractions_lower_figure_is_no_value_of_its_own() {
    assert_verified("stacked_fraction.jpg", 476_705.8);
}

#[test]
fn two_circles_that_print_as_one_meet_both_their_diameters() {
    let mut paper = Paper::new();
    paper.view(25., 70.).rectangle(0., -15., 20., 30.).rectangle(20., -10.5, 20., 21.).rectangle(-15., -10., 15., 20.);
    paper.center(&[(-20., 0.), (45., 0.)]).dimension((-15., -10.), (40., -10.), -16., "55").view(120., 70.);
    paper.circle((0., 0.), 15.).line(&bow((0., 0.), 10.3, 0., 360.), 0.75, &[]).leader(
        (0., 0.),
        15.,
        60.,
        10.,
        &["Ø30"],
    );
    paper.leader((0., 0.), 10.5, 20., 14., &["Ø21"]).leader((0., 0.), 10., -40., 16., &["Ø20"]);
    let result = paper.convert();
    assert!(!codes(&result).contains(&"dimension-conflict"), "{:?}", result.findings());
}

#[test]
fn a_second_diameter_on_the_outline_is_a_conflict_and_no_second_circle() {
    let mut paper = Paper::new();
    paper.view(30., 70.).rectangle(0., -20., 40., 40.).center(&[(-5., 0.), (45., 0.)]);
    paper.dimension((0., -20.), (40., -20.), -12., "40").view(125., 70.).circle((0., 0.), 20.);
    paper.leader((0., 0.), 20., 60., 12., &["Ø40"]).leader((0., 0.), 20., -35., 12., &["Ø41"]);
    let result = paper.convert();
    assert!(codes(&result).contains(&"dimension-conflict"), "{:?}", result.findings());
}
