//! Sheets with more on them than views and dimensions, and views that are not in line.

use crate::paper::*;
use crate::support::*;
use std::f64::consts::PI;

fn assert_is_the_verified_plate(paper: &Paper) {
    let result = paper.convert();
    let volume = report(&result)["solid"]["volume"].as_f64().unwrap();
    assert!((volume / PLATE_VOLUME - 1.).abs() < 0.005, "{volume}");
    assert_eq!((codes(&result), values(&result)), (vec![], vec![10., 40., 60.]));
}

/// ISO 1302's mark, standing on a face that looks along a bearing.
fn finish_mark(paper: &mut Paper, tip: Spot, degrees: f64, has_shelf: bool) {
    let [shoulder, elbow, head] =
        [(5.7, 30.), (5.7, -30.), (12., -30.)].map(|(leg, lean)| polar(tip, leg, degrees + lean));
    paper.thin(&[elbow, shoulder, tip, head]);
    if has_shelf {
        paper.thin(&[head, polar(head, 17., degrees - 90.)]);
        paper.text(polar(polar(head, 9., degrees - 90.), -3., degrees), degrees - 90., "Ra 1.6");
    } else {
        paper.text(polar(polar(tip, 8., degrees), 1.5, degrees + 90.), degrees - 90., "3.2");
    }
}

#[test]
fn finish_marks_are_neither_edges_nor_values() {
    let mut paper = Paper::new();
    paper.plate();
    finish_mark(&mut paper, (35., 0.), 90., true);
    finish_mark(&mut paper, (60., 25.), 180., false);
    paper.view(50., 30.);
    finish_mark(&mut paper, (38., 10.), 90., false);
    for x in [45., 48.5] {
        paper.thin(&[(x, 0.), polar((x, 0.), 3.5, -60.), polar((x, 0.), 3.5, -120.), (x, 0.)]);
    }
    assert_is_the_verified_plate(&paper);
}

#[test]
fn tolerance_frames_and_datums_are_neither_views_nor_values() {
    let mut paper = Paper::new();
    let cell = |paper: &mut Paper, (x, y): Spot, width: f64, text: &str| {
        paper.thin(&[(x, y), (x + width, y), (x + width, y + 7.), (x, y + 7.), (x, y)]);
        paper.text((x + width / 2., y + 3.5), 0., text);
    };
    paper.plate().view(50., 30.);
    for (x, width, text) in [(70., 7., "//"), (77., 16., "0.05"), (93., 7., "A")] {
        cell(&mut paper, (x, 18.), width, text);
    }
    paper.thin(&[(70., 21.5), (50., 21.5), (50., 10.)]).tip((50., 10.), -90.);
    cell(&mut paper, (36.5, -16.), 7., "A");
    paper.thin(&[(40., -9.), (40., -3.)]);
    for i in -8..=8 {
        paper.thin(&[(40., -3.), (40. + 0.22 * f64::from(i), 0.)]);
    }
    assert_is_the_verified_plate(&paper);
}

#[test]
fn punched_holes_a_logo_a_signature_and_body_text_are_set_aside() {
    let mut paper = Paper::new();
    paper.circle((9., 35.), 3.).circle((9., 115.), 3.).line(&[(9., 75.), (9., 75.1)], 6., &[]);
    paper.visible(&[(160., 122.), (180., 122.), (170., 140.), (160., 122.)]).line(
        &[(166., 126.), (174., 126.), (170., 132.)],
        6.,
        &[],
    );
    let flourish = |t: f64| {
        (140. + 1.1 * t + 2.5 * (t + 0.4 * (0.3 * t).sin()).cos(), 25. + (3. + 2. * (0.45 * t).sin()) * t.sin())
    };
    paper.visible(&(0..400).map(|i| flourish(0.1 * f64::from(i))).collect::<Vec<_>>());
    for (row, line) in ["1. REMOVE ALL BURRS", "2. PAINT GREY TO 381", "3. SEE SHEET 2 OF 14"].iter().enumerate() {
        paper.text((160., 80. - 6. * row as f64), 0., line);
    }
    let result = paper.plate().convert();
    assert_solid(&result, PLATE_SIZE, PLATE_VOLUME);
    // Only the punched holes can be told for what they are.
    assert!(
        !codes(&result).is_empty() && codes(&result).iter().all(|&code| code == "figure-ignored"),
        "{:?}",
        result.findings()
    );
    assert!(result.findings().iter().all(|finding| finding.at.unwrap()[0] > 500.));
}

/// A shaft with a groove 3 wide and 2 deep, whose sizes stand only in a detail. The view draws it 3.2 wide.
fn grooved_shaft() -> Paper {
    let mut paper = Paper::new();
    paper.view(25., 70.).center(&[(-4., 0.), (64., 0.)]);
    paper.rectangle(0., -10., 40., 20.).rectangle(40., -8., 3.2, 16.).rectangle(43.2, -10., 16.8, 20.);
    paper.dimension((0., -10.), (0., 10.), 10., "Ø20").dimension((0., -10.), (40., -10.), -10., "40");
    paper.dimension((0., -10.), (60., -10.), -20., "60").thin(&bow((41.5, 9.), 5., 0., 360.)).text((49., 16.), 0., "A");
    paper.view(150., 85.).thin(&bow((0., 0.), 25., 0., 360.)).text((0., -34.), 0., "DETAIL A (5:1)");
    for side in [1., -1.] {
        paper.visible(&[(24.5 * side, 5.), (7.5 * side, 5.), (7.5 * side, -23.8)]);
    }
    paper.visible(&[(-7.5, -5.), (7.5, -5.)]).dimension((-7.5, 5.), (7.5, 5.), 26., "3");
    paper.dimension((7.5, -5.), (7.5, 5.), -26., "2");
    paper
}

#[test]
fn an_enlarged_detail_sizes_the_place_that_it_shows() {
    let result = grooved_shaft().convert();
    assert_solid(&result, [60., 20., 20.], PI * (100. * 57. + 64. * 3.));
    assert_eq!(codes(&result), [""; 0]);
}

#[test]
fn a_line_that_only_a_detail_shows_is_a_finding() {
    assert!(codes(&grooved_shaft().visible(&[(-7.5, -13.), (7.5, -13.)]).convert()).contains(&"line-unexplained"));
}

#[test]
fn a_section_out_of_line_and_at_another_scale_is_a_view() {
    let mut paper = Paper::new();
    paper.view(30., 85.).rectangle(0., 0., 50., 40.).circle((20., 12.), 6.).center(&[(-3., 12.), (53., 12.)]);
    paper.dimension((0., 40.), (50., 40.), 8., "50").dimension((50., 0.), (50., 40.), -28., "40");
    paper.leader((20., 12.), 6., 60., 12., &["Ø12"]);
    for (end, side) in [(-9., 1.), (59., -1.)] {
        paper.line(&[(end, 12.), (end + 5. * side, 12.)], 0.8, &[]).thin(&[(end, 4.), (end, 12.)]);
        paper.tip((end, 12.), 90.).text((end - 4. * side, 6.), 0., "A");
    }
    paper.view(80., 30.).rectangle(0., 0., 100., 20.).visible(&[(28., 20.), (28., 12.), (52., 12.), (52., 20.)]);
    paper.hatch(0., 0., 28., 20.).hatch(28., 0., 24., 12.).hatch(52., 0., 48., 20.);
    paper.dimension((0., 0.), (0., 20.), 10., "10").dimension((52., 12.), (52., 20.), -58., "4");
    assert_solid(&paper.text((50., -10.), 0., "A-A (2:1)").convert(), [50., 10., 40.], 20000. - PI * 36. * 4.);
}

#[test]
fn broken_edges_that_fit_no_solid_are_built_sharp() {
    let mut paper = Paper::new();
    for (y, height, text) in [(30., 10., "10"), (70., 40., "40")] {
        let corners = [
            (0., 1.),
            (1., 0.),
            (59., 0.),
            (60., 1.),
            (60., height - 1.),
            (59., height),
            (1., height),
            (0., height - 1.),
            (0., 1.),
        ];
        paper.view(50., y).visible(&corners).rectangle(1., 1., 58., height - 2.).dimension(
            (0., 0.),
            (0., height),
            10.,
            text,
        );
    }
    let result =
        paper.circle((20., 20.), 6.).circle((20., 20.), 7.).dimension((0., 40.), (60., 40.), 10., "60").convert();
    let volume = report(&result)["solid"]["volume"].as_f64().unwrap();
    assert!(
        (volume / PLATE_VOLUME - 1.).abs() < 0.005 && codes(&result).contains(&"shape-assumed"),
        "{volume} {:?}",
        result.findings()
    );
}

#[test]
fn a_projection_note_that_the_views_contradict_is_overruled() {
    let mut paper = plan_over_a_step();
    assert_eq!(report(&paper.convert())["projection"], "third");
    let result = paper.text((115., 60.), 0., "FIRST ANGLE").convert();
    assert_solid(&result, [60., 40., 20.], 60. * (800. - 150.));
    assert!(codes(&result).contains(&"projection-unknown"));
}

/// A block with a step along its front, in third angle.
fn plan_over_a_step() -> Paper {
    let mut paper = Paper::new();
    paper.view(30., 80.).rectangle(0., 0., 60., 40.).visible(&[(0., 15.), (60., 15.)]).dimension(
        (0., 0.),
        (0., 40.),
        10.,
        "40",
    );
    paper.view(110., 30.).visible(&[(0., 0.), (40., 0.), (40., 20.), (15., 20.), (15., 10.), (0., 10.), (0., 0.)]);
    paper.dimension((0., 0.), (15., 0.), -10., "15").dimension((0., 0.), (0., 10.), 8., "10");
    paper.view(30., 30.).rectangle(0., 0., 60., 20.).visible(&[(0., 10.), (60., 10.)]);
    paper.dimension((0., 0.), (0., 20.), 10., "20").dimension((0., 0.), (60., 0.), -10., "60");
    paper
}

#[test]
fn a_title_of_tall_straight_letters_is_read_whole() {
    let mut paper = Paper::new();
    for (row, line) in ["MATERIAL: BRASS", "SCALE 1:1", "DWG NO. 4086"].iter().enumerate() {
        paper.text((160., 14. + 7. * row as f64), 0., line);
    }
    paper.text_height = 7.5;
    paper.text((160., 40.), 0., "HALF SHAFT").text_height = 3.5;
    assert_eq!(report(&paper.plate().convert())["title_block"]["title"], "HALF SHAFT");
}
