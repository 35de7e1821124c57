//! The habits of continental drawing offices before ISO 129, one to a sheet. Each is drawn at ten times its size.

use crate::paper::{Paper, Spot, bow, polar};
use crate::support::*;
use scan2solid::{Conversion, Options};
use std::f64::consts::PI;

/// Checks the solid's sides, smallest first, and its volume, to what a hand's drawing allows.
#[track_caller]
fn assert_near(conversion: &Conversion, sides: [f64; 3], volume: f64) {
    let solid = &report(conversion)["solid"];
    let mut found: Vec<f64> = serde_json::from_value(solid["size"].clone()).unwrap_or_default();
    found.sort_by(f64::total_cmp);
    found.extend(solid["volume"].as_f64());
    let is_near =
        found.iter().zip(sides.into_iter().chain([volume])).all(|(own, wanted)| (own / wanted - 1.0).abs() < 0.02);
    assert!(is_near && found.len() == 4, "wanted {sides:?} and {volume}, got {solid} with {:?}", conversion.findings());
}

/// A turned outline about the level line through the origin, from the corners of its upper side.
fn mirrored<'a>(paper: &'a mut Paper, side: &[Spot]) -> &'a mut Paper {
    paper.visible(side).visible(&side.iter().map(|&(x, y)| (x, -y)).collect::<Vec<_>>())
}

/// A bush of 6 by 4, bored to 3.
fn bush() -> Paper {
    let mut paper = Paper::new();
    paper.view(80., 80.).rectangle(0., -30., 40., 60.).center(&[(-6., 0.), (46., 0.)]);
    mirrored(&mut paper, &[(0., 15.), (40., 15.)]);
    paper.dimension((0., -15.), (0., 15.), 12., "3Ø-H8").dimension((0., -30.), (0., 30.), 24., "6Ø-h11");
    paper.dimension((0., 30.), (40., 30.), 12., "4±100");
    paper
}

const BUSH: ([f64; 3], f64) = ([4., 6., 6.], 27. * PI);

#[test]
fn signs_follow_their_values_and_finish_triangles_touch_the_outline() {
    let mut paper = bush();
    paper.hatch(0., 15., 40., 15.).hatch(0., -30., 40., 15.);
    for x in [14., 18., 22.] {
        paper.thin(&[(x, -30.), (x - 2., -33.5), (x + 2., -33.5), (x, -30.)]);
    }
    let result = paper.convert();
    assert_near(&result, BUSH.0, BUSH.1);
    let report = report(&result);
    let length = report["dimensions"].as_array().unwrap().iter().find(|own| own["value"] == 4.0).unwrap();
    assert_eq!(length["tolerance"], serde_json::json!([-0.1, 0.1]));
}

#[test]
fn a_section_without_hatching_is_bored_with_a_finding() {
    let result = bush().convert();
    assert_near(&result, BUSH.0, BUSH.1);
    assert!(codes(&result).contains(&"shape-assumed"));
}

#[test]
fn a_screw_has_its_slot_and_a_plain_shank() {
    let mut paper = Paper::new();
    paper.view(60., 80.).center(&[(-6., 0.), (76., 0.)]).visible(&[(20., -25.), (20., 25.)]);
    mirrored(&mut paper, &[(10., 0.), (10., 4.), (0., 4.), (0., 25.), (20., 25.)]);
    mirrored(&mut paper, &[(20., 15.), (70., 15.), (70., 0.)]).visible(&[(40., -15.), (40., 15.)]);
    paper.thin(&[(40., 12.), (70., 12.)]).thin(&[(40., -12.), (70., -12.)]);
    paper.dimension((0., -25.), (0., 25.), 14., "5Ø").dimension((70., -15.), (70., 15.), -16., "M3");
    paper.dimension((0., 25.), (20., 25.), 10., "2").dimension((0., -25.), (70., -25.), -14., "7±200");
    assert_near(&paper.convert(), [4.96, 5., 7.], PI * (12.5 + 11.25) - 3.98);
}

#[test]
fn a_flat_part_takes_its_thickness_from_an_edge_whose_lines_do_not_match() {
    let mut paper = Paper::new();
    paper.view(60., 25.).rectangle(0., 0., 80., 50.).circle((25., 25.), 12.).rectangle(50., 15., 16., 20.);
    paper.dimension((0., 0.), (80., 0.), -12., "8").dimension((0., 0.), (0., 50.), 12., "5");
    paper.view(60., 105.).rectangle(0., 0., 80., 12.).dimension((0., 0.), (0., 12.), 12., "1,2");
    for x in [7., 31., 44., 73.] {
        paper.visible(&[(x, 0.), (x, 12.)]);
    }
    let result = paper.convert();
    assert_near(&result, [1.2, 5., 8.], 1.2 * (40. - 1.44 * PI - 3.2));
    assert!(codes(&result).contains(&"shape-assumed"));
}

#[test]
fn a_pin_keeps_its_domed_ends() {
    let mut paper = Paper::new();
    paper.view(60., 80.).rectangle(0., -15., 60., 30.).center(&[(-12., 0.), (72., 0.)]);
    paper.visible(&bow((20., 0.), 25., 143.13, 216.87)).visible(&bow((40., 0.), 25., -36.87, 36.87));
    paper.dimension((0., 15.), (60., 15.), 12., "6").dimension((60., -15.), (60., 15.), -20., "3Ø-h7");
    assert_near(&paper.convert(), [3., 3., 7.], PI * (13.5 + 2. * 0.25 * (7.5 - 0.5) / 3.));
}

#[test]
fn a_dome_may_be_measured_to_its_pole() {
    let mut paper = Paper::new();
    paper.view(60., 80.).rectangle(0., -15., 60., 30.).center(&[(-12., 0.), (72., 0.)]);
    paper.visible(&bow((24., 0.), 39., -22.62, 22.62));
    paper.dimension((0., 0.), (63., 0.), 27., "6,35").dimension((0., -15.), (0., 15.), 20., "3Ø-h7");
    paper.dimension((0., -15.), (60., -15.), -14., "6");
    let length = report(&paper.convert())["solid"]["size"][0].as_f64().unwrap();
    assert!((length - 6.35).abs() < 0.005, "{length}");
}

#[test]
fn a_slight_taper_is_not_taken_for_an_unsteady_hand() {
    let mut paper = Paper::new();
    paper.view(40., 80.).center(&[(-6., 0.), (126., 0.)]);
    mirrored(&mut paper, &[(0., 0.), (0., 10.), (120., 8.5), (120., 0.)]);
    paper.dimension((0., -10.), (0., 10.), 14., "2Ø").dimension((0., 10.), (120., 10.), 12., "12");
    assert_near(&paper.convert(), [2., 2., 12.], 4. * PI * (1. + 0.85 + 0.85 * 0.85));
}

#[test]
fn a_chamfer_is_cut_as_stated_however_it_is_drawn() {
    let mut paper = Paper::new();
    paper.view(60., 80.).center(&[(-6., 0.), (46., 0.)]).visible(&[(36., -15.), (36., 15.)]);
    mirrored(&mut paper, &[(0., 0.), (0., 15.), (36., 15.), (40., 13.), (40., 0.)]);
    paper.dimension((0., -15.), (0., 15.), 14., "3Ø").dimension((0., 15.), (40., 15.), 12., "4");
    paper.thin(&[(36., -16.), (36., -29.)]).thin(&[(40., -14.), (40., -29.)]).thin(&[(29., -27.), (68., -27.)]);
    paper.tip((36., -27.), 0.).tip((40., -27.), 180.).text((56., -24.), 0., "0,4/45°");
    let result = paper.convert();
    let volume = report(&result)["solid"]["volume"].as_f64().unwrap();
    let cut_off = 9. * PI - volume;
    assert!((cut_off / (0.16 * PI * (1.5 - 0.4 / 3.)) - 1.).abs() < 0.2, "{cut_off} with {:?}", result.findings());
}

#[test]
fn a_row_of_finish_triangles_leaves_a_short_end_face_whole() {
    let mut paper = Paper::new();
    paper.view(60., 80.).rectangle(0., -6., 80., 12.).center(&[(-6., 0.), (90., 0.)]);
    paper.dimension((0., -6.), (0., 6.), 14., "1,2Ø").dimension((0., 6.), (80., 6.), 12., "8");
    for y in [-2.5, 2.5] {
        paper.thin(&[(80., y), (84.33, y - 2.5), (84.33, y + 2.5), (80., y)]);
    }
    let result = paper.convert();
    assert_near(&result, [1.2, 1.2, 8.], 2.88 * PI);
    assert!((length_on(&result, "visible") - 184.).abs() < 2., "{}", length_on(&result, "visible"));
}

#[test]
fn the_stated_scale_has_a_say_among_values_that_disagree() {
    let mut paper = Paper::blank(300.);
    paper.rectangle(3., 3., 194., 144.).rectangle(123., 3., 74., 16.).text((160., 11.), 0., "Massstab 10:1");
    paper.view(50., 80.).rectangle(0., -15., 80., 30.).center(&[(-6., 0.), (86., 0.)]);
    paper.dimension((0., -15.), (0., 15.), 14., "3Ø").dimension((0., 15.), (80., 15.), 12., "18");
    let mut options = Options::default();
    options.dpi = Some(300.);
    let scale = report(&paper.convert_with(&options))["scale"].as_f64().unwrap();
    assert!((scale - 10.).abs() < 0.2, "{scale}");
}

#[test]
fn dimension_lines_are_no_edges_though_no_value_can_be_read() {
    let mut paper = Paper::new();
    paper.view(60., 80.).rectangle(0., -8., 30., 16.);
    for (x, y) in [(0., -9.), (30., -9.)] {
        paper.thin(&[(x, y), (x, -42.)]);
    }
    paper.thin(&[(0., -40.), (30., -40.)]).tip((0., -40.), 180.).tip((30., -40.), 0.);
    paper.thin(&[(31., 8.), (72., 8.)]).thin(&[(31., -8.), (72., -8.)]);
    paper.thin(&[(70., -8.), (70., 8.)]).tip((70., -8.), 270.).tip((70., 8.), 90.);
    let result = paper.convert();
    assert!((length_on(&result, "visible") - 92.).abs() < 3., "{}", length_on(&result, "visible"));
    assert_eq!(report(&result)["arrowheads"].as_array().unwrap().len(), 4);
}

#[test]
fn a_shaft_is_round_by_its_diameters_and_keeps_the_notches_on_one_side() {
    let mut paper = Paper::new();
    paper.view(40., 80.).center(&[(-6., 0.), (126., 0.)]);
    paper.visible(&[(0., 0.), (0., -8.), (20., -8.), (20., -12.), (120., -12.), (120., 12.), (100., 12.), (100., 7.)]);
    paper.visible(&[(100., 7.), (80., 7.), (80., 12.), (60., 12.), (52., 5.), (44., 12.), (20., 12.), (20., 8.)]);
    paper.visible(&[(20., -8.), (20., 8.), (0., 8.), (0., 0.)]).dimension((0., -8.), (0., 8.), 14., "1,6Ø");
    paper.dimension((120., -12.), (120., 12.), -14., "2,4Ø").dimension((0., -8.), (120., -8.), -20., "12");
    let result = paper.convert();
    // The flat takes 1.366 away, and the vee 0.724.
    assert_near(&result, [2.4, 2.4, 12.], PI * (1.28 + 14.4) - 2.09);
    assert!(codes(&result).contains(&"shape-assumed"));
}

#[test]
fn faint_dimension_lines_are_kept() {
    let mut paper = bush();
    paper.hatch(0., 15., 40., 15.).hatch(0., -30., 40., 15.);
    let (left, top) = paper.pixel((2., 42.2));
    for (x, y) in (60..360).flat_map(|x| (0..8).map(move |y| (left as u32 + x, top as u32 - 2 + y))) {
        let shade = &mut paper.picture.get_pixel_mut(x, y)[0];
        *shade = 255 - (255 - *shade) / 10 * 3;
    }
    let report = report(&paper.convert());
    let length = |wire: &serde_json::Value| {
        let [from, to] = [0, 1].map(|end| [0, 1].map(|k| wire["points"][end][k].as_f64().unwrap_or_default()));
        if (from[1] - top - 2.).abs() < 4. { (to[0] - from[0]).abs() } else { 0. }
    };
    let kept: f64 = report["wires"].as_array().unwrap().iter().map(length).sum();
    assert!(kept > 450., "{kept} of 472 pixels");
}

#[test]
fn the_number_in_the_corner_of_a_title_block_needs_no_label() {
    let mut paper = bush();
    paper.hatch(0., 15., 40., 15.).hatch(0., -30., 40., 15.).view(0., 0.).rectangle(3., 3., 194., 144.);
    paper.rectangle(123., 10., 74., 26.).thin(&[(123., 26.), (197., 26.)]);
    paper.text_height = 2.5;
    paper.text((142., 31.), 0., "Werkstoff Messing").text((181., 31.), 0., "Massstab 10:1");
    paper.text_height = 7.;
    let report = report(&paper.text((168., 18.), 0., "23.417-2").convert());
    let fields = ["number", "material"].map(|name| report["title_block"][name].as_str());
    assert_eq!(fields, [Some("23.417-2"), Some("Messing")]);
}

/// The length of the wires on a layer, in millimetres of paper.
fn length_on(conversion: &Conversion, layer: &str) -> f64 {
    let report = report(conversion);
    let wires = report["wires"].as_array().unwrap().iter().filter(|wire| wire["layer"] == layer);
    let lengths = wires.map(|wire| {
        let points: Vec<Spot> = serde_json::from_value(wire["points"].clone()).unwrap_or_default();
        points.windows(2).map(|pair| (pair[1].0 - pair[0].0).hypot(pair[1].1 - pair[0].1)).sum::<f64>()
    });
    lengths.sum::<f64>() * 25.4 / 300.
}

#[test]
fn a_hidden_line_may_run_on_as_a_visible_one() {
    let mut paper = Paper::new();
    paper.view(60., 50.).rectangle(0., 0., 60., 40.).dimension((0., 40.), (60., 40.), 10., "60");
    paper.line(&[(0., 20.), (42., 20.)], 0.5, &[3., 2.5]).visible(&[(42., 20.), (60., 20.)]);
    let result = paper.convert();
    let [visible, hidden] = ["visible", "hidden"].map(|layer| length_on(&result, layer));
    assert!((visible - 221.).abs() < 3. && (hidden - 39.).abs() < 4., "{visible} and {hidden}");
}

#[test]
fn the_lit_edges_of_a_shaded_figure_are_outlines_however_thin() {
    let mut paper = Paper::blank(300.);
    for (y, depth) in [(30., 20.), (70., 40.)] {
        paper.view(60., y).line(&[(0., 0.), (60., 0.), (60., depth)], 1.0, &[]);
        paper.line(&[(0., 0.), (0., depth), (60., depth)], 0.2, &[]).center(&[(30., -5.), (30., depth + 5.)]);
    }
    let visible = length_on(&paper.convert(), "visible");
    assert!((visible - 360.).abs() < 5., "{visible}");
}

/// A pin of 3 by 8, whose length is written as `length`.
fn pin(length: &str) -> Paper {
    let mut paper = Paper::new();
    paper.view(40., 80.).rectangle(0., -15., 80., 30.).center(&[(-6., 0.), (86., 0.)]);
    paper.dimension((0., -15.), (0., 15.), 14., "3Ø").dimension((0., 15.), (80., 15.), 12., length);
    paper
}

/// Puts a sheet in a frame, with a title block that names its material.
fn made_of(material: &str, paper: &mut Paper) -> Conversion {
    paper.view(0., 0.).rectangle(3., 3., 194., 144.).rectangle(113., 10., 84., 20.).thin(&[(113., 20.), (197., 20.)]);
    paper.text_height = 2.5;
    paper.text((150., 25.), 0., &format!("Werkstoff {material}")).text((150., 15.), 0., "Massstab 10:1").convert()
}

#[test]
fn a_letter_has_the_size_from_its_table_that_is_drawn() {
    let mut paper = pin("L");
    paper.view(150., 30.).rectangle(0., 0., 40., 32.).thin(&[(20., 0.), (20., 32.)]);
    for (row, cells) in [["Pos.", "L"], ["A1", "6,5"], ["A2", "8,1"], ["A3", "12,5"]].into_iter().enumerate() {
        let y = 28. - 8. * row as f64;
        paper.thin(&[(0., y - 4.), (40., y - 4.)]).text((10., y), 0., cells[0]).text((30., y), 0., cells[1]);
    }
    let result = paper.convert();
    assert_eq!(values(&result), [3., 8.1]);
    assert!(codes(&result).contains(&"dimension-tabled"), "{:?}", result.findings());
}

#[test]
fn a_value_that_is_struck_out_gives_way_to_the_one_beside_it() {
    let mut paper = pin("8,05");
    paper.line(&[(33., 29.4), (47., 30.6)], 0.35, &[]).text((40., 36.), 0., "8,3");
    assert_near(&paper.convert(), [3., 3., 8.3], 2.25 * PI * 8.3);
}

#[test]
fn a_knurl_leaves_its_round_plain() {
    let mut paper = pin("8");
    paper.visible(&[(30., -15.), (30., 15.)]).hatch(0., -15., 30., 30.).back_hatch(0., -15., 30., 30.);
    assert_near(&paper.convert(), [3., 3., 8.], 18. * PI);
}

#[test]
fn a_thin_section_may_be_filled_black() {
    let mut paper = pin("8");
    for y in (0..9).flat_map(|i| [1., -1.].map(|side| side * (15. - 0.25 * f64::from(i)))) {
        paper.visible(&[(0., y), (80., y)]);
    }
    paper.dimension((80., -13.), (80., 13.), -14., "2,6Ø");
    assert_near(&paper.convert(), [3., 3., 8.], 2. * PI * (9. - 6.76));
}

#[test]
fn a_flat_part_in_one_view_is_as_thick_as_its_stock() {
    let mut paper = Paper::new();
    paper.view(40., 60.).visible(&[(0., 0.), (80., 0.), (80., 30.), (50., 50.), (0., 50.), (0., 0.)]);
    paper.circle((20., 30.), 10.).dimension((0., 0.), (80., 0.), -12., "8").dimension((0., 0.), (0., 50.), 12., "5");
    assert_near(&made_of("Messingblech 0,8", &mut paper), [0.8, 5., 8.], 0.8 * (37. - PI));
}

#[test]
fn a_lone_circle_is_a_ball_only_if_it_is_called_one() {
    let mut paper = Paper::new();
    paper.view(70., 90.).circle((0., 0.), 20.).center(&[(-25., 0.), (25., 0.)]).center(&[(0., -25.), (0., 25.)]);
    paper.dimension((-20., 0.), (20., 0.), -32., "4Ø");
    assert_near(&made_of("Stahlkugel", &mut paper.clone()), [4.; 3], 32. / 3. * PI);
    assert!(!made_of("Stahl", &mut paper).step("disc").unwrap().contains("SPHERICAL_SURFACE"));
}

#[test]
fn a_notched_round_is_not_turned_into_a_ball() {
    let mut paper = Paper::new();
    paper.view(90., 80.).visible(&[vec![(18., 0.)], bow((0., 0.), 25., 15., 345.), vec![(18., 0.)]].concat());
    paper.center(&[(-30., 0.), (30., 0.)]).dimension((0., -25.), (0., 25.), 40., "5Ø");
    let size = &report(&paper.convert())["solid"]["size"];
    assert!(size[1].as_f64().unwrap() < 1., "{size}");
}

#[test]
fn a_ball_with_no_legible_value_is_as_large_as_its_stock() {
    let mut paper = Paper::new();
    paper.view(70., 90.).circle((0., 0.), 20.).center(&[(-25., 0.), (25., 0.)]).center(&[(0., -25.), (0., 25.)]);
    assert_near(&made_of("Stahlkugel Ø3", &mut paper), [3.; 3], 4.5 * PI);
}

#[test]
fn a_deep_slot_leaves_the_far_side_of_a_thin_head_its_floor() {
    let mut paper = Paper::new();
    paper.view(60., 80.).center(&[(-6., 0.), (66., 0.)]).visible(&[(8., -35.), (8., 35.)]);
    mirrored(&mut paper, &[(7.3, 0.), (7.3, 5.), (0., 5.), (0., 35.), (8., 35.)]);
    mirrored(&mut paper, &[(8., 15.), (60., 15.), (60., 0.)]).dimension((0., -35.), (0., 35.), 14., "7Ø");
    paper.dimension((60., -15.), (60., 15.), -16., "3Ø").dimension((0., -35.), (60., -35.), -14., "6");
    // Without the floor beyond the shank it would be 0.14 less.
    let volume = report(&paper.convert())["solid"]["volume"].as_f64().unwrap();
    assert!((volume - (21.5 * PI - 5.09)).abs() < 0.1, "{volume}");
}

#[test]
fn the_values_of_an_enlarged_section_do_not_set_the_sheets_scale() {
    let mut paper = Paper::new();
    paper.view(20., 120.).rectangle(0., -6., 70., 12.).center(&[(-6., 0.), (76., 0.)]);
    paper.dimension((70., -6.), (70., 6.), -8., "2,4Ø").view(140., 60.).text((0., -42.), 0., "Schnitt A-A M 20:1");
    paper
        .visible(&[bow((0., 0.), 24., 48.6, 311.4), vec![(15.9, -18.), (15.9, 18.)]].concat())
        .hatch(-15., -15., 28., 30.);
    paper.dimension((0., -24.), (0., 24.), 36., "2,4").dimension((15.9, -18.), (15.9, 18.), -20., "1,8");
    paper.dimension((-24., 0.), (15.9, 0.), 34., "2");
    let size = &report(&paper.convert())["solid"]["size"];
    assert!((size[0].as_f64().unwrap() - 14.).abs() < 0.3, "{size}");
}

#[test]
fn a_slender_shaft_is_whole_beyond_a_broken_out_section_near_its_end() {
    let mut paper = Paper::new();
    paper.view(30., 80.).rectangle(12., -8., 128., 16.).center(&[(-6., 0.), (146., 0.)]).hatch(26., -8., 24., 16.);
    mirrored(&mut paper, &[(0., 0.), (0., 5.), (12., 5.)]);
    paper.visible(&[(25.5, -8.), (26.5, 8.)]).visible(&[(49.5, -8.), (50.5, 8.)]);
    paper.dimension((140., -8.), (140., 8.), -14., "1,6Ø").dimension((0., -5.), (140., -5.), -17., "14");
    assert_near(&paper.convert(), [1.6, 1.6, 14.], PI * (12.8 * 0.64 + 1.2 * 0.25));
}

#[test]
fn compass_arcs_stand_for_the_edges_of_a_nuts_chamfer() {
    let (mut paper, flat) = (Paper::new(), 30. * 30_f64.to_radians().cos());
    paper.view(80., 108.).circle((0., 0.), 13.).circle((0., 0.), 24.);
    paper.visible(&(0..=6).map(|k| polar((0., 0.), 30., 60. * f64::from(k))).collect::<Vec<_>>());
    // The long sides lean a little, as a hand's do.
    paper.view(80., 25.).visible(&[
        (-30., 30.),
        (-29.8, 0.),
        (30.2, 0.3),
        (30., 30.),
        (24., 36.),
        (-24., 35.8),
        (-30., 30.),
    ]);
    paper.visible(&[(-15., 0.1), (-15.2, 29.)]).visible(&[(15.2, 0.2), (15., 29.)]).visible(&bow(
        (0., -6.),
        38.1,
        66.8,
        113.2,
    ));
    [-22.5, 22.5].into_iter().for_each(|x| _ = paper.visible(&bow((x, 24.), 9., 34., 146.)));
    paper.dimension((-30., 0.), (30., 0.), -10., "60");
    let volume = report(&paper.convert())["solid"]["volume"].as_f64().unwrap();
    assert!((volume / (36. * (90. * flat - 169. * PI) - 1750.) - 1.).abs() < 0.03, "{volume}");
}

#[test]
fn a_round_part_has_no_slot_behind_its_end_view_though_a_dash_is_lost() {
    let mut paper = Paper::new();
    paper.view(30., 90.).hidden(&[(0., -5.), (60., -5.)]).hidden(&[(0., 5.), (48., 5.)]);
    mirrored(&mut paper, &[(0., 0.), (0., 20.), (12., 20.), (12., 10.), (48., 10.), (48., 20.), (60., 20.), (60., 0.)]);
    paper.visible(&[(12., -10.), (12., 10.)]).visible(&[(48., -10.), (48., 10.)]).dimension(
        (0., 20.),
        (60., 20.),
        10.,
        "60",
    );
    paper.dimension((0., -20.), (0., 20.), 10., "40Ø").view(140., 90.).circle((0., 0.), 20.).circle((0., 0.), 5.);
    assert_near(&paper.convert(), [40., 40., 60.], PI * (24. * 400. + 36. * 100. - 60. * 25.));
}

#[test]
fn a_slender_view_with_an_axis_and_no_thickness_is_a_shaft() {
    let mut paper = Paper::new();
    paper.view(30., 80.).rectangle(0., -8., 120., 16.).center(&[(-6., 0.), (126., 0.)]);
    // A groove's root, which no turned face explains.
    paper.hidden(&[(0., 4.), (120., 4.)]).thin(&[(10., -5.), (110., -3.)]);
    paper.dimension((0., -8.), (0., 8.), 14., "1,6").dimension((0., -8.), (120., -8.), -14., "12");
    let size = &report(&paper.convert())["solid"]["size"];
    assert!((size[1].as_f64().unwrap() - 1.6).abs() < 0.05, "{size}");
}

#[test]
fn a_figure_captioned_with_a_larger_scale_than_the_sheets_is_a_detail_however_many_values_it_has() {
    let mut paper = Paper::new();
    paper
        .text((150., 16.), 0., "SCALE 5:1")
        .text((100., 16.), 0., "THK 0,5")
        .view(20., 40.)
        .rectangle(0., 0., 20., 80.);
    paper.dimension((0., 0.), (0., 80.), 10., "16").dimension((0., 80.), (20., 80.), 10., "4").view(100., 55.);
    paper.visible(&[(0., 0.), (50., 0.), (50., 60.), (20., 60.), (20., 24.), (0., 24.), (0., 0.)]).text(
        (25., -22.),
        0.,
        "M 20:1",
    );
    paper.dimension((0., 0.), (50., 0.), -12., "2,5").dimension((50., 0.), (50., 60.), -14., "3");
    paper.dimension((0., 0.), (0., 24.), 10., "1,2").dimension((20., 60.), (50., 60.), 10., "1,5");
    let result = paper.convert();
    assert!(!codes(&result).contains(&"several-parts"), "{:?}", result.findings());
    assert_solid(&result, [4., 0.5, 16.], 32.);
}

/// A pin of 8 by 3 in a frame with a title block, whose lines lean as no plotter's do.
fn unsteady_pin() -> Paper {
    let mut paper = Paper::new();
    paper.view(40., 80.).visible(&[(0., -15.), (80., -14.6), (80.3, 15.), (0.2, 15.3), (0., -15.)]);
    paper.center(&[(-6., 0.), (86., 0.4)]).dimension((0., -15.), (0., 15.), 14., "3Ø");
    paper.view(0., 0.).visible(&[(3., 3.), (197., 2.7), (196.7, 147.), (3.4, 147.3), (3., 3.)]);
    paper.visible(&[(197., 10.), (113., 10.2), (113.1, 34.), (197., 34.2)]).thin(&[(113., 26.), (197., 26.2)]);
    paper.text_height = 2.5;
    paper.text((135., 30.), 0., "Werkstoff Messing").text((178., 30.), 0., "Massstab 10:1");
    paper.text_height = 3.5;
    paper
}

#[test]
fn a_value_whose_lines_have_faded_still_gives_the_length() {
    let result = unsteady_pin().text((80., 105.), 0., "8,1").convert();
    let length = report(&result)["solid"]["size"][0].as_f64().unwrap();
    assert!((length - 8.1).abs() < 0.005, "{length}");
    assert!(codes(&result).contains(&"shape-assumed"));
}

#[test]
fn a_cross_marks_a_pair_of_flats_or_a_square() {
    let crossed = |half: f64| {
        let mut paper = pin("8");
        paper.rectangle(50., -half, 20., 2. * half);
        paper.thin(&[(50., -half), (70., half)]).thin(&[(50., half), (70., -half)]).convert()
    };
    // Each flat is 2.4 wide, and takes a segment of 1.006 away.
    assert_near(&crossed(12.), [3., 3., 8.], 18. * PI - 4. * 1.006);
    assert_near(&crossed(15.), [3., 3., 8.], 13.5 * PI + 18.);
}

#[test]
fn dashes_on_one_side_of_the_axis_are_no_bore() {
    let mut paper = pin("8");
    assert_near(&paper.hidden(&[(0., 9.), (80., 9.)]).convert(), [3., 3., 8.], 18. * PI);
}

#[test]
fn a_taper_keeps_its_lean_though_its_sides_run_on_past_a_chamfer() {
    let mut paper = Paper::new();
    paper.view(40., 80.).center(&[(-6., 0.), (126., 0.)]).visible(&[(0., -9.), (0., 9.)]);
    mirrored(&mut paper, &[(0., 9.), (120., 7.), (120., 0.)]).visible(&[(117., -7.05), (117., 7.05)]);
    paper.dimension((120., -7.), (120., 7.), -14., "1,4Ø").dimension((0., -9.), (120., -9.), -14., "12");
    assert_near(&paper.convert(), [1.8, 1.8, 12.], 4. * PI * (0.81 + 0.63 + 0.49));
}

#[test]
fn a_tall_number_is_read_whole_though_it_is_widely_spaced() {
    let mut paper = unsteady_pin();
    paper.text_height = 9.;
    let report = report(&paper.text((138., 18.), 0., "23").text((161., 18.), 0., "417").convert());
    assert_eq!(report["title_block"]["number"], "23417");
}
