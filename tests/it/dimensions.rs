//! Written dimensions drive the solid, and the report says how each stands.

use crate::paper::*;
use crate::support::*;
use scan2solid::{Conversion, Options, Status, Units};
use serde_json::{Value, json};
use std::f64::consts::PI;

fn dimension(conversion: &Conversion, value: f64) -> Value {
    let report = report(conversion);
    let found = report["dimensions"].as_array().unwrap().iter().find(|own| own["value"] == value);
    found.unwrap_or_else(|| panic!("no {value} among {:?}", values(conversion))).clone()
}

/// The different radii of the STEP file's cylinders, to a micrometre.
fn radii(conversion: &Conversion) -> Vec<f64> {
    let step = conversion.step("part").unwrap();
    let cylinders = step.lines().filter(|line| line.contains("CYLINDRICAL_SURFACE"));
    let last = cylinders.map(|line| line.trim_end_matches(");").rsplit(',').next().unwrap().parse::<f64>().unwrap());
    let mut found: Vec<f64> = last.map(|radius| (radius * 1e3).round() / 1e3).collect();
    found.dedup();
    found
}

/// A 60 x 40 x 10 plate with holes of one size in a row along its middle.
fn drilled(places: &[f64], radius: f64) -> Paper {
    let mut paper = Paper::new();
    paper.view(50., 25.).rectangle(0., 0., 60., 10.).dimension((0., 0.), (0., 10.), 10., "10");
    for x in places.iter().flat_map(|x| [x - radius, x + radius]) {
        paper.hidden(&[(x, 0.), (x, 10.)]);
    }
    paper.view(50., 65.).rectangle(0., 0., 60., 40.).dimension((0., 0.), (0., 40.), 10., "40");
    for &x in places {
        paper.circle((x, 20.), radius);
    }
    paper
}

/// A bar 20 deep whose profile is given, with its depth dimensioned in the view from above.
fn profile(corners: &[Spot], seen_from_above: &[f64]) -> Paper {
    let mut paper = Paper::new();
    paper.view(60., 110.).rectangle(0., 0., 60., 20.).dimension((0., 0.), (0., 20.), 10., "20");
    for &x in seen_from_above {
        paper.visible(&[(x, 0.), (x, 20.)]);
    }
    paper.view(60., 45.).visible(&[corners, &corners[..1]].concat());
    paper
}

fn stepped(step: f64) -> Paper {
    let mut paper = profile(&[(0., 0.), (60., 0.), (60., 15.), (step, 15.), (step, 30.), (0., 30.)], &[step]);
    paper.dimension((0., 0.), (0., 30.), 10., "30").dimension((60., 0.), (60., 15.), -10., "15");
    paper
}

#[test]
fn holes_dimensioned_once_all_take_the_written_size() {
    let mut paper = drilled(&[15., 45.], 5.9);
    let result =
        paper.dimension((0., 0.), (60., 0.), -10., "60").leader((45., 20.), 5.9, 60., 25., &["2x Ø12"]).convert();
    assert_eq!(radii(&result), [6.]);
    assert_eq!(dimension(&result, 12.)["count"], 2);
    assert_eq!(codes(&result), [""; 0]);
    // Nothing places the holes, so they stay where they are drawn and the report says so.
    assert!(report(&result)["measured"].as_array().unwrap().iter().any(|own| own["what"] == "x"));
}

#[test]
fn a_count_that_the_view_does_not_show_is_a_finding() {
    let mut paper = drilled(&[15., 45.], 6.);
    let result =
        paper.dimension((0., 0.), (60., 0.), -10., "60").leader((45., 20.), 6., 60., 25., &["3x Ø12"]).convert();
    assert_eq!(codes(&result), ["count-differs"]);
}

#[test]
fn tolerances_and_fits_are_kept() {
    let mut paper = drilled(&[30.], 6.);
    paper.dimension((0., 0.), (60., 0.), -10., "60±0.1").leader((30., 20.), 6., 60., 25., &["Ø12 H7"]);
    let result = paper.convert();
    assert_eq!(dimension(&result, 60.)["tolerance"], json!([-0.1, 0.1]));
    assert_eq!(dimension(&result, 12.)["fit"], "H7");
    assert_solid(&result, PLATE_SIZE, PLATE_VOLUME);
}

#[test]
fn a_closed_chain_is_redundant_when_it_adds_up_and_conflicts_when_it_does_not() {
    let chained = |second: &str| {
        let mut paper = stepped(25.);
        paper.dimension((0., 30.), (25., 30.), 8., "25").dimension((25., 15.), (60., 15.), 23., second);
        paper.dimension((0., 0.), (60., 0.), -10., "60").convert()
    };
    let standings = |result: &Conversion| [25., 60.].map(|value| dimension(result, value)["standing"].clone());
    let sound = chained("35");
    assert_eq!(sound.status(), Status::Verified, "{:?}", sound.findings());
    assert!(standings(&sound).contains(&json!("redundant")) || dimension(&sound, 35.)["standing"] == "redundant");
    assert!(codes(&chained("35.4")).contains(&"dimension-conflict"));
}

#[test]
fn a_written_value_wins_over_lines_that_are_out_of_scale() {
    let mut paper = stepped(25.);
    let result = paper.dimension((0., 30.), (25., 30.), 8., "32").dimension((0., 0.), (60., 0.), -10., "60").convert();
    assert_solid(&result, [60., 20., 30.], (60. + 32.) * 15. * 20.);
    let (finding, place) = (&result.findings()[0], paper.pixel((12.5, 41.)));
    assert!(["out-of-scale", "dimension-conflict"].contains(&finding.code.as_str()));
    assert!((finding.at.unwrap()[0] - place.0).hypot(finding.at.unwrap()[1] - place.1) < 30.);
}

#[test]
fn an_angle_drives_its_face() {
    let rise = 30. * 31_f64.to_radians().tan();
    let mut paper = profile(&[(0., 0.), (60., 0.), (60., 10.), (30., 10. + rise), (0., 10. + rise)], &[30.]);
    paper.dimension((0., 0.), (60., 0.), -10., "60").dimension((0., 10. + rise), (30., 10. + rise), 8., "30");
    paper.dimension((60., 0.), (60., 10.), -10., "10").angle((60., 10.), [90., 149.], 1., 20., "60°");
    let rise = 30. * 30_f64.to_radians().tan();
    assert_solid(&paper.convert(), [60., 20., 10. + rise], (600. + 45. * rise) * 20.);
}

#[test]
fn an_aligned_dimension_drives_its_edge() {
    let mut paper = profile(&[(0., 0.), (60., 0.), (60., 10.), (28., 33.7), (0., 33.7)], &[28.]);
    paper.dimension((0., 0.), (60., 0.), -10., "60").dimension((0., 33.7), (28., 33.7), 8., "28");
    paper.dimension((60., 0.), (60., 10.), -14., "10").dimension((28., 33.7), (60., 10.), 6., "40");
    assert_solid(&paper.convert(), [60., 20., 34.], (600. + 44. * 24.) * 20.);
}

#[test]
fn ordinates_measure_from_their_zero() {
    let mut paper = stepped(25.2);
    for (x, text) in [(0., "0"), (25.2, "25"), (60., "60")] {
        paper.thin(&[(x, if x < 60. { 31. } else { 16. }), (x, 42.)]).text((x, 47.), 90., text);
    }
    let result = paper.convert();
    assert_eq!(dimension(&result, 25.)["standing"], "driving");
    assert_solid(&result, [60., 20., 30.], (60. + 25.) * 15. * 20.);
}

#[test]
fn the_user_can_set_the_units_and_the_scale() {
    let mut options = Options::default();
    options.units = Some(Units::Cm);
    let result = Paper::new().plate().convert_with(&options);
    assert_solid(&result, PLATE_SIZE.map(|side| 10. * side), 1000. * PLATE_VOLUME);
    assert_eq!(report(&result)["units_from"], "option");

    let mut paper = Paper::new();
    paper.view(70., 80.).circle((0., 0.), 20.).view(50., 25.).rectangle(0., 0., 40., 10.);
    assert!(codes(&paper.convert()).contains(&"size-unknown"));
    (options.units, options.scale, options.dpi) = (None, Some(0.5), Some(300.));
    let volume = report(&paper.convert_with(&options))["solid"]["volume"].as_f64().unwrap();
    assert!((volume / (PI * 1600. * 20.) - 1.).abs() < 0.02, "{volume}");
}

#[test]
fn two_bare_strokes_between_arrowheads_are_eleven() {
    let mut paper = drilled(&[11.], 4.);
    paper.dimension((0., 40.), (60., 40.), 16., "60");
    paper.thin(&[(11., 21.), (11., 49.)]).thin(&[(0., 47.), (11., 47.)]).tip((0., 47.), 180.).tip((11., 47.), 0.);
    paper.thin(&[(4.8, 48.), (4.8, 51.5)]).thin(&[(6.2, 48.), (6.2, 51.5)]);
    assert_eq!(values(&paper.convert()), [10., 11., 40., 60.]);
}

#[test]
fn a_value_over_a_callout_is_not_its_count() {
    let mut paper = drilled(&[13., 42.], 8.);
    paper.dimension((0., 40.), (42., 40.), 14.5, "42").dimension((0., 0.), (60., 0.), -8., "60");
    assert_eq!(values(&paper.leader((13., 20.), 8., 85., 21., &["Ø16"]).convert()), [10., 16., 40., 42., 60.]);
}

#[test]
fn values_half_as_high_as_the_notes_are_read() {
    let mut paper = Paper::blank(150.);
    paper.text_height = 4.6;
    paper.text((130., 6.), 0., "DIMENSIONS IN MM").text((130., 14.), 0., "BREAK ALL SHARP EDGES");
    paper.text_height = 2.3;
    assert_eq!(values(&paper.plate().convert()), values(&Paper::new().plate().convert()));
}
