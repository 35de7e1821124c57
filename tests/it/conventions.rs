//! One sheet for each drafting convention.

use crate::paper::*;
use crate::support::*;
use std::f64::consts::PI;

/// The view from above of a 60 x 40 plate.
fn plan() -> Paper {
    let mut paper = Paper::new();
    paper.view(50., 65.).rectangle(0., 0., 60., 40.);
    paper.dimension((0., 0.), (0., 40.), 10., "40").dimension((0., 0.), (60., 0.), -12., "60");
    paper
}

fn elevation(paper: &mut Paper) -> &mut Paper {
    paper.view(50., 25.).rectangle(0., 0., 60., 10.).dimension((0., 0.), (0., 10.), 10., "10")
}

#[test]
fn a_note_gives_a_single_view_its_thickness() {
    let result = plan().circle((20., 20.), 6.).text((30., -25.), 0., "THK 10").convert();
    let volume = report(&result)["solid"]["volume"].as_f64().unwrap();
    assert!((volume / PLATE_VOLUME - 1.).abs() < 0.005, "{volume}");
    // Its two values could have been misread alike, and nothing else gives the size.
    assert_eq!(codes(&result), ["size-unknown"]);
}

#[test]
fn a_callout_gives_a_hole_its_depth() {
    let mut paper = plan();
    paper.circle((20., 20.), 6.).leader((20., 20.), 6., 60., 25., &["Ø12 x 4 DEEP"]);
    assert_solid(&elevation(&mut paper).convert(), PLATE_SIZE, 24000. - PI * 36. * 4.);
}

#[test]
fn a_callout_gives_a_counterbore_its_depth() {
    let mut paper = plan();
    paper.circle((20., 20.), 5.).circle((20., 20.), 9.);
    paper.leader((20., 20.), 9., 60., 28., &["Ø10 THRU", "CBORE Ø18 x 4 DEEP"]);
    assert_solid(&elevation(&mut paper).convert(), PLATE_SIZE, 24000. - PI * (25. * 6. + 81. * 4.));
}

#[test]
fn a_thread_becomes_a_hole_at_tap_drill_size() {
    let mut paper = plan();
    paper.circle((20., 20.), 5.1).thin(&bow((20., 20.), 6., 100., 370.)).leader((20., 20.), 6., 130., 25., &["M12"]);
    elevation(&mut paper).hidden(&[(14.9, 0.), (14.9, 10.)]).hidden(&[(25.1, 0.), (25.1, 10.)]);
    let result = paper.convert();
    assert_solid(&result, PLATE_SIZE, 24000. - PI * 5.1 * 5.1 * 10.);
    assert!(result.report_json().contains("\"M12\""));
}

#[test]
fn one_hole_stands_for_all_on_its_pitch_circle() {
    let mut paper = Paper::new();
    paper.view(70., 85.).circle((0., 0.), 35.).center(&bow((0., 0.), 25., 0., 360.)).circle((0., 25.), 5.);
    paper.leader((0., 25.), 5., 50., 18., &["4 HOLES Ø10", "ON 50 PCD"]);
    paper.view(35., 25.).rectangle(0., 0., 70., 10.).dimension((0., 0.), (0., 10.), 10., "10");
    let result = paper.dimension((0., 0.), (70., 0.), -10., "Ø70").convert();
    assert_solid(&result, [70., 70., 10.], PI * (1225. - 4. * 25.) * 10.);
}

#[test]
fn a_half_view_is_mirrored_about_its_symmetry_line() {
    let mut paper = Paper::new();
    paper.view(50., 85.).visible(&[(0., 0.), (0., 20.), (60., 20.), (60., 0.)]).visible(&bow((20., 0.), 6., 0., 180.));
    paper.center(&[(-6., 0.), (66., 0.)]).dimension((0., 20.), (60., 20.), 10., "60");
    elevation(&mut paper).hidden(&[(14., 0.), (14., 10.)]).hidden(&[(26., 0.), (26., 10.)]);
    let volume = report(&paper.convert())["solid"]["volume"].as_f64().unwrap();
    assert!((volume / PLATE_VOLUME - 1.).abs() < 0.01, "{volume}");
}

#[test]
fn a_part_drawn_broken_gets_its_written_length() {
    let mut paper = Paper::new();
    paper.view(40., 60.).center(&[(-4., 0.), (104., 0.)]);
    paper.visible(&[(48., 10.), (0., 10.), (0., -10.), (48., -10.)]).visible(&[(52., 10.), (80., 10.)]);
    paper.visible(&[(52., -10.), (80., -10.)]).rectangle(80., -15., 20., 30.);
    for x in [48., 52.] {
        let wave: Vec<Spot> = (-20..=20).map(f64::from).map(|i| (x + (i * PI / 20.).sin(), i / 2.)).collect();
        paper.thin(&wave);
    }
    paper.dimension((0., -10.), (0., 10.), 12., "Ø20").dimension((100., -15.), (100., 15.), -12., "Ø30");
    paper.dimension((80., 15.), (100., 15.), 8., "20").dimension((0., -15.), (100., -15.), -12., "400");
    assert_solid(&paper.convert(), [400., 30., 30.], PI * (100. * 380. + 225. * 20.));
}

#[test]
fn an_offset_section_shows_the_holes_that_its_cutting_line_passes_through() {
    let mut paper = plan();
    paper
        .circle((15., 10.), 5.)
        .circle((45., 30.), 5.)
        .center(&[(-5., 10.), (30., 10.)])
        .center(&[(30., 10.), (30., 30.)]);
    paper.center(&[(30., 30.), (65., 30.)]);
    for (from, to) in [((-7., 10.), (-2., 10.)), ((62., 30.), (67., 30.))] {
        paper.line(&[from, to], 0.8, &[]);
    }
    paper.thin(&[(67., 22.), (67., 30.)]).tip((67., 30.), 90.).text((71., 25.), 0., "A");
    paper.thin(&[(-7., 2.), (-7., 10.)]).tip((-7., 10.), 90.).text((-3.5, 4.), 0., "A");
    elevation(&mut paper).rectangle(10., 0., 10., 10.).visible(&[(40., 10.), (40., 4.), (50., 4.), (50., 10.)]);
    paper.hatch(0., 0., 10., 10.).hatch(20., 0., 20., 10.).hatch(40., 0., 10., 4.).hatch(50., 0., 10., 10.);
    assert_solid(&paper.convert(), PLATE_SIZE, 24000. - PI * 25. * 16.);
}

#[test]
fn a_frame_a_stamp_and_a_pictorial_view_leave_the_views_alone() {
    let mut paper = Paper::new();
    paper.rectangle(3., 2., 194., 145.).rectangle(125., 2., 72., 8.).rectangle(125., 10., 72., 8.);
    paper.text((160., 14.), 0., "BASE PLATE").rectangle(140., 120., 40., 12.).text((160., 126.), 0., "APPROVED");
    let corner = |k: f64| polar((160., 65.), 18., 30. + 60. * k);
    paper.visible(&(0..=6).map(|k| corner(k.into())).collect::<Vec<_>>());
    for k in [0., 2., 4.] {
        paper.visible(&[(160., 65.), corner(k)]);
    }
    let result = paper.plate().convert();
    assert_eq!(report(&result)["views"].as_array().unwrap().len(), 2);
    assert_eq!(codes(&result), [""; 0]);
}

/// A shaft of 20 by 15 diameter, drawn at twice the size of the plate beside it.
fn plate_and_pin(caption: &str) -> scan2solid::Conversion {
    let mut paper = Paper::new();
    paper.plate().view(135., 62.).rectangle(0., -15., 40., 30.).center(&[(-4., 0.), (44., 0.)]);
    paper.dimension((0., 15.), (40., 15.), 8., "20").dimension((40., -15.), (40., 15.), -12., "Ø15");
    paper.text((20., -24.), 0., caption).convert()
}

#[test]
fn each_of_several_parts_gets_its_solid_at_its_own_scale() {
    let (result, folder) = (plate_and_pin("PIN"), tempfile::tempdir().unwrap());
    assert_eq!(codes(&result), ["several-parts"]);
    assert_eq!(report(&result)["parts"][1]["size"], serde_json::json!([20., 15., 15.]));
    result.write(&folder).unwrap();
    assert_eq!([1, 2, 3].map(|i| folder.path().join(format!("parts/{i}.step")).exists()), [true, true, false]);
}

#[test]
fn three_parts_share_the_search() {
    let mut paper = Paper::new();
    paper.plate();
    for (x, y, length, width, texts) in [(135., 22., 30., 16., ["30", "Ø16"]), (145., 126., 24., 10., ["24", "Ø10"])]
    {
        let side = width / 2.;
        paper.view(x, y).rectangle(0., -side, length, width).center(&[(-4., 0.), (length + 4., 0.)]);
        paper.dimension((0., side), (length, side), 8., texts[0]);
        paper.dimension((length, -side), (length, side), -12., texts[1]);
    }
    let report = report(&paper.convert());
    let sizes: Vec<_> = report["parts"].as_array().unwrap().iter().map(|own| &own["size"]).collect();
    assert_eq!(serde_json::json!(sizes), serde_json::json!([[60., 40., 10.], [30., 16., 16.], [24., 10., 10.]]));
}

#[test]
fn an_enlarged_detail_is_no_part_and_conflicts_with_nothing() {
    let result = plate_and_pin("DETAIL A");
    assert_eq!(codes(&result), ["figure-ignored", "dimension-untied"]);
    assert_eq!(result.findings()[1].places.len(), 2);
    assert_eq!(values(&result), [10., 15., 20., 40., 60.]);
}

#[test]
fn a_broken_out_section_shows_a_blind_hole() {
    let mut paper = plan();
    paper.circle((15., 20.), 5.).leader((15., 20.), 5., 60., 25., &["Ø10"]);
    let edge = |y: f64| 30. + 1.2 * (y * PI / 5.).sin();
    elevation(&mut paper).visible(&[(10., 10.), (10., 4.), (20., 4.), (20., 10.)]).dimension(
        (20., 4.),
        (20., 10.),
        -50.,
        "6",
    );
    paper.thin(&(0..=40).map(|i| f64::from(i) / 4.).map(|y| (edge(y), y)).collect::<Vec<_>>());
    for start in (-9..32).step_by(2).map(f64::from) {
        let line: Vec<Spot> = (0..=200).map(|i| (start + f64::from(i) / 20., f64::from(i) / 20.)).collect();
        for run in line
            .split(|&(x, y)| x < 0. || x > edge(y) || (10.0..20.).contains(&x) && y > 4.)
            .filter(|run| run.len() > 1)
        {
            paper.thin(&[run[0], run[run.len() - 1]]);
        }
    }
    assert_solid(&paper.convert(), PLATE_SIZE, 24000. - PI * 25. * 6.);
}

#[test]
fn a_rib_that_a_section_leaves_unhatched_is_material() {
    let mut paper = Paper::new();
    paper.view(50., 80.).rectangle(0., 0., 60., 40.).visible(&[(10., 0.), (10., 40.)]);
    paper.visible(&[(10., 16.), (50., 16.), (50., 24.), (10., 24.)]).dimension((0., 0.), (0., 40.), 10., "40");
    paper.dimension((0., 40.), (60., 40.), 16., "60").dimension((10., 40.), (60., 40.), 7., "50");
    paper.dimension((50., 16.), (50., 24.), -20., "8").dimension((60., 0.), (60., 16.), -22., "16");
    paper.view(50., 25.).visible(&[(0., 0.), (60., 0.), (60., 10.), (10., 10.), (10., 40.), (0., 40.), (0., 0.)]);
    paper.visible(&[(10., 40.), (50., 10.)]).hatch(0., 0., 60., 10.).hatch(0., 10., 10., 30.);
    paper.dimension((0., 0.), (0., 40.), 10., "40").dimension((60., 0.), (60., 10.), -10., "10");
    assert_solid(&paper.dimension((0., 0.), (50., 0.), -10., "50").convert(), [60., 40., 40.], 36000. + 600. * 8.);
}

#[test]
fn two_holes_stand_for_a_row_of_equal_steps() {
    let mut paper = Paper::new();
    paper.view(30., 60.).rectangle(0., 0., 140., 30.).circle((20., 15.), 5.).circle((120., 15.), 5.);
    paper.dimension((20., 15.), (120., 15.), -27., "4x25=100").dimension((0., 0.), (140., 0.), -23., "140");
    paper.dimension((0., 0.), (0., 30.), 10., "30").leader((20., 15.), 5., 60., 20., &["5 x   Ø10"]);
    let result = paper.text((110., 45.), 0., "THK 6").convert();
    assert_solid(&result, [140., 6., 30.], 6. * (4200. - 5. * PI * 25.));
    assert_eq!(codes(&result), [""; 0]);
}

#[test]
fn the_holes_of_a_perforated_plate_are_not_taken_for_lettering() {
    let mut paper = plan();
    for i in 0..54 {
        paper.circle((6. + 6. * f64::from(i % 9), 5. + 6. * f64::from(i / 9)), 2.);
    }
    let volume = report(&paper.text((30., -25.), 0., "THK 3").convert())["solid"]["volume"].as_f64().unwrap();
    assert!((volume / 3. - (2400. - 54. * PI * 4.)).abs() < 10., "{volume}");
}

#[test]
fn a_break_may_be_a_zigzag_or_the_loop_of_a_round_bar() {
    let wave = |x: f64, side: f64, reach: i32| -> Vec<Spot> {
        (-20..=reach).map(f64::from).map(|i| (x + 2. * side * (i * PI / 20.).sin(), i / 2.)).collect()
    };
    for is_zigzag in [true, false] {
        let mut paper = Paper::new();
        paper.view(40., 60.).center(&[(-4., 0.), (104., 0.)]);
        paper.visible(&[(46., 10.), (0., 10.), (0., -10.), (46., -10.)]);
        paper.visible(&[(52., 10.), (100., 10.), (100., -10.), (52., -10.)]);
        for x in [46., 52.] {
            if is_zigzag {
                paper.thin(&[(x, -13.), (x, 2.), (x - 2., 3.), (x + 2., 5.), (x, 6.), (x, 13.)]);
            } else {
                paper.visible(&wave(x, 1., 20)).visible(&wave(x, -1., 0));
            }
        }
        paper.dimension((0., -10.), (0., 10.), 12., "Ø20").dimension((0., -10.), (100., -10.), -14., "400");
        assert_solid(&paper.convert(), [400., 20., 20.], PI * 100. * 400.);
    }
}
