//! Sheet of one thickness: bends, reliefs, and the flat pattern beside the bent part.

use crate::paper::{Paper, bow};
use crate::support::*;
use std::f64::consts::PI;

/// The length of a quarter bend's middle, in a sheet of 3 with an inside radius of 3.
const BEND: f64 = 4.5 * PI / 2.;
const BLANK: f64 = 40. + BEND + 24.;
const ANGLE: f64 = 3. * (30. * BLANK - 25. * PI);

/// Gives a view that is 30 high its overall sizes.
fn dimensioned(dxf: &mut Dxf, (x, y): (f64, f64), length: f64) -> &mut Dxf {
    for ((u, v), turn, (p, q)) in [((length, 0.), 0, (x + length / 2., y - 8.)), ((0., 30.), 90, (x - 8., y + 15.))] {
        let feet = format!("13 {x}, 23 {y}, 14 {}, 24 {}", x + u, y + v);
        dxf.add(&format!("0 DIMENSION, 70 0, 10 {p}, 20 {q}, 11 {p}, 21 {q}, {feet}, 50 {turn}"));
    }
    dxf
}

/// An angle with a foot of 40, a leg of 24 and a hole in the foot, 30 wide.
fn angle() -> Dxf {
    let mut dxf = Dxf::default();
    dxf.text((20., -40.), "THIRD ANGLE PROJECTION").path(&[(40., 0.), (0., 0.), (0., 3.), (40., 3.)]);
    dxf.arc((40., 6.), 3., 270., 360.).arc((40., 6.), 6., 270., 360.);
    dxf.path(&[(43., 6.), (43., 30.), (46., 30.), (46., 6.)]).dashes("HIDDEN");
    dxf.path(&[(10., 0.), (10., 3.)]).path(&[(20., 0.), (20., 3.)]);
    dxf.view(0., 60.).rectangle(0., 0., 46., 30.).path(&[(43., 0.), (43., 30.)]).circle((15., 15.), 5.);
    dimensioned(&mut dxf, (0., 60.), 46.).clone()
}

/// A blank with its hole, its bend line and both its dimensions.
fn blank(dxf: &mut Dxf, (x, y): (f64, f64), length: f64) -> &mut Dxf {
    dxf.view(x, y).rectangle(0., 0., length, 30.).circle((15., 15.), 5.);
    dxf.dashes("CENTER").path(&[(40. + BEND / 2., 0.), (40. + BEND / 2., 30.)]).view(x, y);
    dimensioned(dxf, (x, y), length)
}

fn messages(result: &scan2solid::Conversion) -> String {
    result.findings().iter().map(|own| own.message.as_str()).collect()
}

#[test]
fn a_flat_pattern_is_neither_a_view_nor_another_part() {
    // In line with the plan and as high, it would pass for a side view.
    let captioned = blank(&mut angle(), (90., 60.), BLANK).text((35., -16.), "FLAT PATTERN").clone();
    let noted = blank(&mut angle(), (90., 60.), BLANK).text((56., 15.), "UP 90° R3").clone();
    let bare = blank(&mut angle(), (100., 130.), BLANK).clone();
    for dxf in [captioned, noted, bare] {
        let result = dxf.convert();
        assert_solid(&result, [46., 30., 30.], ANGLE);
        assert!(messages(&result).contains("flat pattern of the bent part"), "{:?}", result.findings());
        assert!(!codes(&result).contains(&"several-parts"), "{:?}", result.findings());
    }
}

#[test]
fn a_plate_that_would_not_fold_into_the_part_is_another_part() {
    assert!(codes(&blank(&mut angle(), (100., 130.), BLANK + 6.).convert()).contains(&"several-parts"));
}

#[test]
fn a_flat_pattern_alone_gives_the_blank_and_says_so() {
    let mut dxf = Dxf::default();
    let result =
        blank(&mut dxf, (0., 0.), BLANK).text((35., -16.), "FLAT PATTERN").text((35., -60.), "THK 3").convert();
    assert_solid(&result, [BLANK, 3., 30.], ANGLE);
    assert!(messages(&result).contains("before it is bent"), "{:?}", result.findings());
}

#[test]
fn a_tab_is_bent_up_between_two_reliefs() {
    let mut paper = Paper::new();
    paper.text((60., 6.), 0., "THIRD ANGLE PROJECTION").view(50., 25.).rectangle(0., 0., 60., 3.);
    paper.visible(
        &[bow((44., 6.), 3., 270., 360.), vec![(47., 26.), (50., 26.)], bow((44., 6.), 6., 0., -30.)].concat(),
    );
    // The base hides most of the bend's outside, and the end of each relief.
    paper.line(&bow((44., 6.), 6., 270., 330.), 0.3, &[1.6, 0.7]).line(&[(40., 0.), (40., 3.)], 0.3, &[1.2, 0.6]);
    paper.dimension((0., 0.), (60., 0.), -10., "60").dimension((0., 0.), (0., 3.), 10., "3");
    let side = [(0., 0.), (60., 0.), (60., 10.), (40., 10.), (40., 14.), (50., 14.)];
    let outline: Vec<_> = side.into_iter().chain(side.iter().rev().map(|&(x, y)| (x, 50. - y))).collect();
    paper.view(50., 70.).visible(&outline).visible(&[(0., 0.), (0., 50.)]).visible(&[(47., 14.), (47., 36.)]);
    paper.dimension((0., 0.), (0., 50.), 10., "50").dimension((0., 50.), (40., 50.), 10., "40");
    let volume = report(&paper.convert())["solid"]["volume"].as_f64().unwrap();
    let wanted = 3. * (60. * 50. - 20. * 30. + 22. * (4. + BEND + 20.));
    assert!((volume / wanted - 1.).abs() < 0.004, "{volume} for {wanted}");
}
