//! Lines and letters that a print has run together, one kind to a sheet.

use crate::paper::{Paper, bow};
use crate::prints::{count, face};
use crate::support::*;
use scan2solid::Conversion;
use std::f64::consts::PI;

/// The radii of the visible circles in millimetres, ascending, to a tenth.
fn radii(result: &Conversion) -> Vec<f64> {
    let report = report(result);
    let circles = report["wires"].as_array().unwrap().iter().filter(|own| own["layer"] == "visible");
    let mut found: Vec<f64> =
        circles.filter_map(|own| own["radius"].as_f64()).map(|own| (own / 30. * 25.4).round() / 10.).collect();
    found.sort_by(f64::total_cmp);
    found
}

fn has_text(result: &Conversion, text: &str) -> bool {
    report(result)["texts"].as_array().unwrap().iter().any(|own| own["text"] == text)
}

#[test]
fn a_hole_that_prints_as_a_dot_is_found_where_its_centre_lines_cross() {
    let mut paper = face();
    for x in [15., 30., 45.] {
        paper.thin(&[(x, 16.), (x, 24.)]).thin(&[(x - 4., 20.), (x + 4., 20.)]);
    }
    paper.line(&[(15., 20.), (15., 20.)], 1.9, &[]).line(&[(45., 20.), (45., 20.)], 1.9, &[]);
    assert_eq!(radii(&paper.convert()), [0.7, 0.7]);
}

#[test]
fn two_circles_are_told_apart_by_the_pale_seam_between_them() {
    let mut paper = face();
    paper.circle((30., 20.), 8.).circle((30., 20.), 8.65);
    // The seam is dark enough to be ink.
    let (x, y) = paper.pixel((30., 20.));
    for (u, v, shade) in paper.picture.enumerate_pixels_mut() {
        if (8.0..8.65).contains(&((f64::from(u) - x).hypot(f64::from(v) - y) * 25.4 / 300.)) {
            shade[0] = shade[0].min(120);
        }
    }
    let found = radii(&paper.convert());
    assert!(found.len() == 2 && (found[0] - 8.).abs() < 0.11 && (found[1] - 8.65).abs() < 0.11, "{found:?}");
}

#[test]
fn a_small_window_keeps_its_round_corners_and_straight_sides() {
    let mut paper = face();
    let corners = [((31.7, 20.7), 0.), ((28.3, 20.7), 90.), ((28.3, 19.3), 180.), ((31.7, 19.3), 270.)];
    let rim: Vec<_> = corners.iter().flat_map(|&(center, from)| bow(center, 1.2, from, from + 90.)).collect();
    let result = paper.visible(&[rim, vec![(32.9, 20.7)]].concat()).thin(&[(30., 15.), (30., 25.)]).convert();
    assert_eq!(count(&result, "arc", "visible"), 4);
    assert_solid(&result, [60., 5., 40.], 5. * (2400. - 5.8 * 3.8 + (4. - PI) * 1.44));
}

#[test]
fn a_slot_with_centre_marks_has_two_ends_and_no_more() {
    let mut paper = face();
    paper.visible(&[bow((30., 24.), 1.25, 0., 180.), bow((30., 18.), 1.25, 180., 360.), vec![(31.25, 24.)]].concat());
    for y in [18., 24.] {
        paper.thin(&[(28., y), (32., y)]).thin(&[(30., y - 1.2), (30., y + 1.2)]);
    }
    assert_eq!(count(&paper.convert(), "arc", "visible"), 2);
}

#[test]
fn a_cracked_small_circle_is_whole() {
    let mut paper = face();
    assert_eq!(radii(&paper.visible(&bow((30., 20.), 5., 19., 360.)).convert()), [5.]);
}

#[test]
fn crowded_ordinates_are_followed_through_their_jogs() {
    let mut paper = face();
    paper.thin(&[(61., 0.), (98., 0.)]).text((103., 0.), 0., "0");
    for (x, y, row, text) in [(15., 9., 11., "9"), (30., 13., 17., "13"), (45., 17., 23., "17")] {
        paper.circle((x, y), 1.5).thin(&[(x + 2.5, y), (63., y), (92., row), (98., row)]).text((103., row), 0., text);
    }
    let report = report(&paper.convert());
    let drawn = |own: &serde_json::Value| own["drawn"].as_f64().unwrap().round();
    let mut found: Vec<f64> = report["dimensions"].as_array().unwrap().iter().map(drawn).collect();
    found.sort_by(f64::total_cmp);
    assert_eq!(found, [9., 13., 17., 40., 60.]);
}

#[test]
fn a_hole_is_no_letter_of_its_label() {
    let result = face().circle((40., 20.), 3.).text((49.1, 20.), 0., "C4").convert();
    assert!(has_text(&result, "C4"), "{}", report(&result)["texts"]);
    assert_eq!(radii(&result), [3.]);
}

#[test]
fn a_label_is_read_though_it_stands_on_the_outline() {
    let result = face().text((30., 1.9), 0., "C3").text((45., 1.9), 0., "A7").convert();
    assert!(["C3", "A7"].iter().all(|own| has_text(&result, own)), "{}", report(&result)["texts"]);
}

#[test]
fn a_blind_hole_keeps_its_drills_point_beside_a_flat_floor_as_deep() {
    let mut paper = Paper::new();
    paper.view(40., 25.).rectangle(0., 0., 60., 20.).dimension((0., 0.), (0., 20.), 10., "20");
    paper.view(40., 70.).rectangle(0., 0., 60., 40.).dimension((0., 0.), (0., 40.), 10., "40");
    paper.dimension((0., 0.), (60., 0.), -10., "60").circle((22., 29.), 5.).leader(
        (22., 29.),
        5.,
        70.,
        22.,
        &["Ø10 x 8 DEEP"],
    );
    paper.visible(&[bow((14., 14.), 3., 90., 270.), bow((48., 14.), 3., -90., 90.), vec![(14., 17.)]].concat());
    paper.leader((48., 14.), 3., 40., 30., &["2X R3 x 8 DEEP"]);
    let removed = 48000. - report(&paper.convert())["solid"]["volume"].as_f64().unwrap();
    assert!((removed / (PI * 25. * (8. + 1.) + 8. * (9. * PI + 6. * 34.)) - 1.).abs() < 0.015, "{removed}");
}

#[test]
fn a_zones_label_is_read_though_it_stands_on_the_border() {
    let mut paper = face();
    paper.view(0., 0.).rectangle(8., 8., 184., 134.).rectangle(122., 8., 70., 16.);
    paper.text((150., 16.), 0., "MATERIAL STEEL").visible(&[(100., 8.), (100., 4.)]);
    let above = 142.2 + paper.text_height / 2.;
    paper.line(&[(49., 144.9), (50., 145.7), (50., 142.)], 0.4, &[]);
    let result = paper.text((150., above), 0., "7").convert();
    let report = report(&result);
    let ones = report["texts"].as_array().unwrap().iter().filter(|own| own["text"] == "1").count();
    assert!(ones == 1 && has_text(&result, "7"), "{}", report["texts"]);
}

#[test]
fn a_bore_whose_dashes_stop_at_a_chamfers_circle_has_no_skin() {
    let mut paper = Paper::new();
    paper.view(50., 80.).center(&[(-6., 0.), (66., 0.)]).visible(&[(1., -20.), (1., 20.)]);
    paper.visible(&[(0., -19.), (0., 19.), (1., 20.), (60., 20.), (60., -20.), (1., -20.), (0., -19.)]);
    paper.hidden(&[(1., 10.), (60., 10.)]).hidden(&[(1., -10.), (60., -10.)]);
    paper.dimension((60., -20.), (60., 20.), -14., "40").dimension((0., -20.), (60., -20.), -14., "60");
    let volume = report(&paper.convert())["solid"]["volume"].as_f64().unwrap();
    assert!((volume - PI * (18_000. - 19.7)).abs() < 120., "{volume}");
}

#[test]
fn two_diameters_that_stand_end_to_end_are_two_values() {
    let mut paper = face();
    let result = paper.text((30., 20.), 0., "Ø15.5Ø12.4").convert();
    assert!(has_text(&result, "Ø15.5") && has_text(&result, "Ø12.4"), "{}", report(&result)["texts"]);
}
