//! What a scanner makes of a plotter's print, one habit to a sheet.

use crate::paper::{Paper, bow};
use crate::support::*;
use scan2solid::Conversion;
use std::f64::consts::PI;

/// The face of a plate of 60 by 40 by 5.
pub fn face() -> Paper {
    let mut paper = Paper::new();
    paper.text((150., 20.), 0., "THK 5").view(50., 50.).rectangle(0., 0., 60., 40.);
    paper.dimension((0., 40.), (60., 40.), 10., "60").dimension((0., 0.), (0., 40.), 10., "40");
    paper
}

pub fn count(result: &Conversion, kind: &str, layer: &str) -> usize {
    let report = report(result);
    report["wires"].as_array().unwrap().iter().filter(|own| own["kind"] == kind && own["layer"] == layer).count()
}

#[test]
fn tiny_holes_and_slots_are_whole_among_their_centre_lines() {
    let mut paper = face();
    for x in [10., 20., 30.] {
        paper.circle((x, 10.), 1.).thin(&[(x, 7.), (x, 13.)]).thin(&[(x - 3., 10.), (x + 3., 10.)]);
    }
    paper.visible(&[bow((45., 25.), 1., 90., 270.), bow((47., 25.), 1., -90., 90.), vec![(45., 26.)]].concat());
    paper.thin(&[(41., 25.), (51., 25.)]);
    let result = paper.convert();
    assert_eq!(["circle", "arc"].map(|kind| count(&result, kind, "visible")), [3, 2]);
}

#[test]
fn a_heavy_line_across_a_whole_circle_is_no_edge() {
    let mut paper = face();
    paper.circle((30., 20.), 10.).visible(&[(30., 0.), (30., 40.)]);
    let result = paper.convert();
    assert_solid(&result, [60., 5., 40.], 5. * (2400. - 100. * PI));
    assert_eq!(count(&result, "bar", "center"), 1);
}

#[test]
fn the_two_sides_of_a_thin_wall_are_told_apart() {
    let mut paper = Paper::new();
    paper.view(30., 60.).rectangle(0., 0., 80., 30.).dimension((0., 30.), (80., 30.), 10., "80");
    paper.dimension((0., 0.), (0., 30.), 10., "30").view(140., 60.);
    paper.rectangle(0., 0., 30., 30.).rectangle(0.5, 0.5, 29., 29.);
    assert_eq!(count(&paper.convert(), "bar", "visible"), 12);
}

#[test]
fn the_tips_of_fins_are_no_hidden_line() {
    let mut paper = Paper::new();
    let fin = |i: u8| [(0., 8.), (0., 30.), (3., 30.), (3., 8.)].map(|(x, y)| (x + 4.5 * f64::from(i), y));
    let outline: Vec<_> = (0..8).flat_map(fin).chain([(34.5, 0.), (0., 0.), (0., 8.)]).collect();
    paper.text((150., 20.), 0., "THK 5").view(60., 50.).visible(&outline);
    paper.dimension((0., 0.), (34.5, 0.), -10., "34.5").dimension((0., 0.), (0., 30.), 10., "30");
    assert_solid(&paper.convert(), [34.5, 5., 30.], 5. * (34.5 * 8. + 8. * 66.));
}

#[test]
fn ordinates_are_read_though_their_zero_is_lost() {
    let mut paper = face();
    for (x, text) in [(12., "12"), (27., "27"), (38., "38"), (52., "52")] {
        paper.circle((x, 20.), 3.).thin(&[(x, 15.), (x, -10.)]).text((x, -14.), 0., text);
    }
    assert_eq!(values(&paper.convert()), [12., 27., 38., 40., 52., 60.]);
}

#[test]
fn the_zero_of_ordinates_is_text_and_no_hole() {
    let mut paper = face();
    paper.thin(&[(0., -1.), (0., -10.)]).text((0., -14.), 0., "0");
    for (x, text) in [(12., "12"), (38., "38")] {
        paper.circle((x, 20.), 3.).thin(&[(x, 15.), (x, -10.)]).text((x, -14.), 0., text);
    }
    let result = paper.convert();
    assert_eq!(values(&result), [12., 38., 40., 60.]);
    assert!(report(&result)["texts"].as_array().unwrap().iter().any(|own| own["text"] == "0"));
}

#[test]
fn hidden_lines_may_be_as_heavy_as_outlines() {
    let mut paper = Paper::new();
    paper.view(50., 25.).rectangle(0., 0., 60., 30.).dimension((0., 0.), (0., 30.), 10., "30");
    [14., 26.].into_iter().for_each(|x| _ = paper.line(&[(x, 0.), (x, 30.)], 0.5, &[3., 0.9]));
    paper.view(50., 80.).rectangle(0., 0., 60., 40.).circle((20., 20.), 6.).dimension((0., 40.), (60., 40.), 10., "60");
    assert_eq!(count(&paper.convert(), "bar", "hidden"), 2);
}

#[test]
fn a_chamfer_that_runs_with_the_hatching_closes_its_outline() {
    let mut paper = Paper::new();
    paper.view(60., 80.).center(&[(-6., 0.), (46., 0.)]).hatch(0., 10., 40., 10.).hatch(0., -20., 40., 10.);
    for side in [1., -1.] {
        let at = |corners: &[(f64, f64)]| corners.iter().map(|&(x, y)| (x, side * y)).collect::<Vec<_>>();
        paper.visible(&at(&[(0., 0.), (0., 20.)])).visible(&at(&[(0., 10.), (40., 10.)]));
        paper.line(&at(&[(0., 20.), (5., 25.)]), 0.33, &[]).visible(&at(&[(5., 25.), (40., 25.), (40., 0.)]));
    }
    paper.dimension((0., -25.), (40., -25.), -12., "40").dimension((40., -25.), (40., 25.), -14., "Ø50");
    assert_eq!(count(&paper.convert(), "bar", "visible"), 8);
}

#[test]
fn a_word_that_is_lettered_twice_as_wide_is_read() {
    let (mut word, mut paper) = (Paper::blank(300.), face());
    word.text((20., 140.), 0., "MATERIAL");
    let cut = image::imageops::crop_imm(&word.picture, 0, 60, 470, 120).to_image();
    let wide = image::imageops::resize(&cut, 940, 120, image::imageops::FilterType::Triangle);
    image::imageops::replace(&mut paper.picture, &wide, 100, 60);
    assert!(report(&paper.convert())["texts"].as_array().unwrap().iter().any(|own| own["text"] == "MATERIAL"));
}

#[test]
fn a_small_chamfer_with_neither_a_fellow_nor_a_dimension_is_doubted() {
    let is_doubted = |left: f64| {
        let mut paper = Paper::new();
        paper.view(50., 70.).visible(&[
            (0., 0.),
            (60., 0.),
            (60., 38.5),
            (58.5, 40.),
            (left, 40.),
            (0., 40. - left),
            (0., 0.),
        ]);
        paper.dimension((0., 0.), (60., 0.), -10., "60").dimension((0., 0.), (0., 40.), 10., "40");
        let result = paper.text((30., -25.), 0., "THICKNESS 5").convert();
        assert_eq!(report(&result)["solid"]["faces"], if left > 0. { 8 } else { 7 });
        report(&result)["findings"].to_string().contains("is the only one")
    };
    assert!(is_doubted(0.) && !is_doubted(1.5));
}

#[test]
fn a_tube_keeps_its_thin_wall_though_short_centre_lines_cross_its_end() {
    let mut paper = Paper::new();
    paper.view(20., 60.).rectangle(0., 0., 120., 12.).dimension((0., 12.), (120., 12.), 10., "120");
    paper.hidden(&[(0., 0.5), (120., 0.5)]).hidden(&[(0., 11.5), (120., 11.5)]);
    paper.view(165., 60.).rectangle(0., 0., 12., 12.).rectangle(0.5, 0.5, 11., 11.);
    paper.dimension((0., 12.), (12., 12.), 10., "12").dimension((12., 0.), (12., 12.), -10., "12");
    paper.line(&[(-0.6, 6.), (12.6, 6.)], 0.25, &[3., 1.5]).line(&[(6., -0.6), (6., 12.6)], 0.25, &[3., 1.5]);
    let volume = report(&paper.convert())["solid"]["volume"].as_f64().unwrap();
    assert!((volume / (120. * 23.) - 1.).abs() < 0.2, "{volume}");
}

#[test]
fn a_slot_of_a_letters_size_is_no_nought() {
    let mut paper = face();
    paper.visible(&[bow((30., 21.), 1.1, 0., 180.), bow((30., 19.6), 1.1, 180., 360.), vec![(31.1, 21.)]].concat());
    assert_solid(&paper.convert(), [60., 5., 40.], 5. * (2400. - 1.21 * PI - 2.2 * 1.4));
}

#[test]
fn a_screens_faint_dots_are_hidden_lines() {
    let mut paper = Paper::blank(100.);
    paper.text_height = 3.;
    let thin_box = |paper: &mut Paper, width: f64, height: f64| {
        paper.thin(&[(0., 0.), (width, 0.), (width, height), (0., height), (0., 0.)]);
    };
    thin_box(paper.view(50., 20.), 60., 30.);
    paper.line(&[(14., 30.), (14., 12.), (36., 12.), (36., 30.)], 0.085, &[0.4, 0.7]);
    thin_box(paper.dimension((0., 0.), (0., 30.), 8., "30").view(50., 75.), 60., 40.);
    paper.thin(&bow((25., 20.), 11., 0., 360.)).dimension((0., 40.), (60., 40.), 8., "60");
    let result = paper.dimension((0., 0.), (0., 40.), 8., "40").convert();
    assert_eq!(count(&result, "bar", "hidden"), 3);
    assert_solid(&result, [60., 40., 30.], 72000. - 18. * 121. * PI);
}

#[test]
fn a_wide_counterbore_sign_belongs_to_its_callout() {
    let mut paper = face();
    paper.circle((45., 20.), 3.).circle((45., 20.), 5.5).leader((45., 20.), 5.5, 40., 30., &["Ø6 THRU ALL"]);
    paper.thin(&[(73., 41.5), (73., 38.), (80., 38.), (80., 41.5)]).text((93., 39.8), 0., "Ø11 DEEP 2");
    assert_solid(&paper.convert(), [60., 5., 40.], 12000. - PI * (9. * 3. + 30.25 * 2.));
}

#[test]
fn a_shim_whose_edge_is_one_line_is_as_thick_as_the_value_beside_that() {
    let mut paper = Paper::new();
    paper.view(50., 50.).rectangle(0., 0., 60., 40.).circle((20., 20.), 6.).visible(&[(90., 0.), (90., 40.)]);
    paper.dimension((0., 40.), (60., 40.), 10., "60").dimension((0., 0.), (0., 40.), 10., "40");
    paper.thin(&[(90., 41.), (90., 52.)]).thin(&[(80., 50.), (104., 50.)]).text((99., 53.), 0., "0.05");
    paper.tip((90., 50.), 0.).tip((90., 50.), 180.);
    assert_solid(&paper.convert(), [60., 0.05, 40.], 0.05 * (2400. - 36. * PI));
}

#[test]
fn small_print_is_read_cell_by_cell() {
    let (mut paper, values) = (face(), ["0-30", "120", "400", "1000", "0.25", "0.35", "0.55", "1.5"]);
    paper.view(130., 120.).text_height = 1.6;
    (0..3).for_each(|row| _ = paper.thin(&[(0., 2.4 * f64::from(row)), (28., 2.4 * f64::from(row))]));
    (0..5).for_each(|column| _ = paper.thin(&[(7. * f64::from(column), -6.), (7. * f64::from(column), 10.)]));
    for (i, value) in (0..).zip(values) {
        paper.text((3.5 + 7. * f64::from(i % 4), 1.2 + 2.4 * f64::from(i / 4)), 0., value);
    }
    paper.text_height = 3.5;
    paper.view(0., 0.).text((100., 142.), 0., "REMOVE ALL BURRS AND SHARP EDGES BEFORE PAINTING");
    let report = report(&paper.convert());
    let texts: Vec<_> = report["texts"].as_array().unwrap().iter().map(|own| own["text"].as_str().unwrap()).collect();
    assert!(values.iter().all(|value| texts.contains(value)), "{texts:?}");
}

#[test]
fn lines_in_line_with_a_view_are_a_view_though_a_whole_side_is_lost() {
    let mut paper = Paper::new();
    paper.view(50., 50.).rectangle(0., 0., 60., 40.).visible(&[(0., 15.), (60., 15.)]);
    paper.dimension((0., 40.), (60., 40.), 10., "60").dimension((0., 0.), (0., 40.), 10., "40");
    paper.view(140., 50.).visible(&[(0., 40.), (0., 0.), (24., 0.), (24., 15.), (10., 15.), (10., 40.)]);
    paper.dimension((24., 0.), (0., 0.), 10., "24");
    assert_solid(&paper.convert(), [60., 24., 40.], 60. * (24. * 15. + 10. * 25.));
}

#[test]
fn a_boxed_value_is_a_size_and_no_datum() {
    let mut paper = face();
    paper.circle((20., 27.), 4.).thin(&[(25., 27.), (77., 27.)]).thin(&[(61., 0.), (77., 0.)]);
    paper.thin(&[(75., 0.), (75., 10.5)]).thin(&[(75., 16.5), (75., 27.)]).tip((75., 0.), 270.).tip((75., 27.), 90.);
    paper.thin(&[(71., 10.5), (79., 10.5), (79., 16.5), (71., 16.5), (71., 10.5)]).text((75., 13.5), 0., "27");
    assert_eq!(values(&paper.convert()), [27., 40., 60.]);
}

#[test]
fn the_hull_keeps_a_bore_that_dashes_run_into() {
    let mut paper = Paper::new();
    paper.view(70., 105.).circle((0., 0.), 30.).circle((0., 0.), 18.).dimension((-30., 0.), (30., 0.), 36., "60");
    paper.hidden(&[(17.5, 4.), (29.7, 4.)]).hidden(&[(17.5, -4.), (29.7, -4.)]);
    paper.view(70., 25.).rectangle(-30., 0., 60., 40.).dimension((-30., 0.), (-30., 40.), 10., "40");
    // A tangle of rings, which no solid has.
    for (x, y) in (0..18).map(|k| (f64::from(k % 6) * 7.7 - 19., f64::from(k / 6) * 9.3 + 10.5)) {
        paper.circle((x, y), 6.3);
    }
    let volume = report(&paper.convert())["solid"]["volume"].as_f64().unwrap();
    assert!((volume / (40. * PI * (900. - 324.)) - 1.).abs() < 0.02, "{volume}");
}
