//! One small drawing for each kind of view that shows only some of the part, or shows it from an angle.

use crate::paper::{Spot, polar};
use crate::support::*;
use std::f64::consts::PI;

const THIRD: &str = "THIRD ANGLE PROJECTION";

#[track_caller]
fn assert_volume(dxf: &Dxf, wanted: f64) -> scan2solid::Conversion {
    let result = dxf.convert();
    let found = report(&result)["solid"]["volume"].as_f64().unwrap_or(0.);
    assert!((found / wanted - 1.).abs() < 3e-4, "{found} for {wanted}, with {:?}", result.findings());
    result
}

fn closed(corners: &[Spot]) -> Vec<Spot> {
    [corners, &corners[..1]].concat()
}

/// A strip of 40 x 5 with an arm that rises at 30 degrees, and a place by its distances along and above that arm.
fn bent_strip() -> (Dxf, impl Fn(f64, f64) -> Spot) {
    let at = |along: f64, above: f64| polar(polar((50., 0.), along, 30.), above, 120.);
    let (mut dxf, knee) = (Dxf::default(), (50. - 5. * 15_f64.to_radians().tan(), 5.));
    dxf.text((20., -90.), THIRD).path(&closed(&[(0., 0.), (50., 0.), at(60., 0.), at(60., 5.), knee, (0., 5.)]));
    (dxf, at)
}

const STRIP: f64 = 40. * (5. * 110. - 25. * 0.267949);

#[test]
fn an_auxiliary_view_places_the_holes_and_the_slot_of_a_slanted_arm() {
    let (mut dxf, at) = bent_strip();
    dxf.dashes("HIDDEN");
    for along in [16., 24., 35., 50.] {
        dxf.path(&[at(along, 0.), at(along, 5.)]);
    }
    dxf.view(0., 0.).path(&closed(&[at(1.3397, 50.), at(60., 50.), at(60., 90.), at(1.3397, 90.)]));
    dxf.circle(at(20., 60.), 4.).path(&closed(&[at(35., 70.), at(50., 70.), at(50., 82.), at(35., 82.)]));
    let result = assert_volume(&dxf, STRIP - 5. * (16. * PI + 15. * 12.));
    assert!(!codes(&result).contains(&"figure-ignored"), "{:?}", result.findings());
}

#[test]
fn a_figure_that_shares_no_levels_is_no_auxiliary_view() {
    let (mut dxf, at) = bent_strip();
    dxf.view(0., -60.).rectangle(0., 0., at(60., 0.).0, 40.).path(&[(50., 0.), (50., 40.)]);
    dxf.view(0., 0.).path(&closed(&[at(7., 50.), at(48., 50.), at(48., 81.), at(7., 81.)])).circle(at(20., 60.), 4.);
    assert_volume(&dxf, STRIP);
}

#[test]
fn a_partial_view_gives_the_end_of_a_bar_its_hole() {
    let mut dxf = Dxf::default();
    dxf.text((20., -30.), THIRD).rectangle(0., 0., 100., 10.).dashes("HIDDEN");
    dxf.path(&[(10., 0.), (10., 10.)]).path(&[(22., 0.), (22., 10.)]);
    let ragged = [(40., 0.), (42., 8.), (38., 15.), (42., 23.), (39., 30.)];
    dxf.view(0., 40.).path(&[ragged[4], (0., 30.), (0., 0.), ragged[0]]).path(&ragged).circle((16., 11.), 6.);
    let result = assert_volume(&dxf, 30000. - 360. * PI);
    assert!(result.findings().iter().any(|own| own.message.contains("only some of the part")));
}

#[test]
fn a_revolved_section_gives_a_lone_view_its_shape() {
    let mut dxf = Dxf::default();
    let half = [(-10., 0.), (-10., 5.), (-3., 5.), (-3., 25.), (-10., 25.), (-10., 30.)];
    let beam: Vec<Spot> =
        half.into_iter().chain(half.iter().rev().map(|&(x, y)| (-x, y))).map(|(x, y)| (60. + x, y)).collect();
    dxf.rectangle(0., 0., 120., 30.).path(&beam[..6]).path(&beam[6..]).hatch(&beam);
    for y in [5., 25.] {
        dxf.path(&[(0., y), (50., y)]).path(&[(70., y), (120., y)]);
    }
    dxf.dashes("CENTER").path(&[(60., -4.), (60., 34.)]);
    assert_volume(&dxf, 120. * (200. + 120.));
}

/// A disc of 80 x 10 with a bore of 20, and its section with a hole of 8 above the bore and another below.
fn flange(lower: f64) -> Dxf {
    let mut dxf = Dxf::default();
    dxf.text((20., -70.), THIRD).circle((0., 0.), 40.).circle((0., 0.), 10.);
    dxf.view(70., 0.).rectangle(0., -40., 10., 80.);
    for (from, to) in [(-40., -lower - 4.), (4. - lower, -10.), (10., 24.), (32., 40.)] {
        dxf.hatch(&[(0., from), (10., from), (10., to), (0., to)]);
        [from, to].into_iter().filter(|y| y.abs() < 40.).for_each(|y| _ = dxf.path(&[(0., y), (10., y)]));
    }
    dxf.view(0., 0.).clone()
}

#[test]
fn a_hole_on_a_pitch_circle_is_swung_into_the_section() {
    let mut dxf = flange(28.);
    for degrees in [90., 210., 330.] {
        dxf.circle(polar((0., 0.), 28., degrees), 4.);
    }
    let result = assert_volume(&dxf, 10. * PI * (1600. - 100. - 3. * 16.));
    assert!(!codes(&result).contains(&"line-unexplained"), "{:?}", result.findings());
}

#[test]
fn an_aligned_section_follows_its_cutting_line_along_a_bent_arm() {
    // A hub with a long arm at 45 degrees, which the section draws swung down, and so longer than the part is high.
    let at = |along: f64, aside: f64| polar(polar((0., 0.), along, -45.), aside, 45.);
    let (mut dxf, root, flank) = (Dxf::default(), 336_f64.sqrt(), 0.4_f64.asin().to_degrees());
    dxf.text((20., -100.), THIRD).arc((0., 0.), 20., flank - 45., 315. - flank).circle((0., 0.), 8.);
    dxf.path(&[at(root, 8.), at(70., 8.), at(70., -8.), at(root, -8.)]).circle(at(58., 0.), 3.);
    dxf.dashes("CENTER").path(&[(0., 30.), (0., 0.), at(80., 0.)]).view(0., 0.);
    for (tip, way) in [((0., 30.), 180.), (at(80., 0.), 225.)] {
        let [foot, a, b] = [(8., 180.), (3., 170.), (3., 190.)].map(|(back, turn)| polar(tip, back, way + turn));
        let corners = format!(
            "10 {}, 20 {}, 11 {}, 21 {}, 12 {}, 22 {}, 13 {}, 23 {}",
            tip.0, tip.1, a.0, a.1, b.0, b.1, b.0, b.1
        );
        dxf.path(&[foot, tip]).add(&format!("0 SOLID, {corners}")).text(polar(foot, 3., way + 270.), "A");
    }
    dxf.view(90., 0.).rectangle(0., -70., 12., 90.).text((6., 28.), "A-A");
    // The arm's hole is blind, which nothing else shows.
    dxf.path(&[(0., 8.), (12., 8.)]).path(&[(0., -8.), (12., -8.)]).path(&[
        (0., -55.),
        (7., -55.),
        (7., -61.),
        (0., -61.),
    ]);
    dxf.hatch(&[(0., 8.), (12., 8.), (12., 20.), (0., 20.)]);
    dxf.hatch(&[(0., -8.), (12., -8.), (12., -70.), (0., -70.), (0., -61.), (7., -61.), (7., -55.), (0., -55.)]);
    let arm = 16. * 70. - 8. * root - 400. * flank.to_radians();
    assert_volume(&dxf, 12. * (PI * 336. + arm) - 63. * PI);
}

#[test]
fn a_groove_that_only_a_detail_shows_is_cut() {
    let mut dxf = Dxf::default();
    dxf.rectangle(0., -15., 20., 30.).path(&[(20., 10.), (60., 10.), (60., -10.), (20., -10.)]);
    dxf.dashes("CENTER").path(&[(-4., 0.), (64., 0.)]).view(0., 0.).dashes("PHANTOM").circle((20., 10.), 4.);
    dxf.text((25., 16.), "A").view(120., 0.).text((0., -30.), "DETAIL A (5:1)");
    dxf.path(&[(0., 20.), (0., -5.), (10., -5.), (10., 0.), (20., 0.)]).dashes("PHANTOM").circle((0., 0.), 20.);
    let result = assert_volume(&dxf, PI * (225. * 20. + 100. * 40. - 2. * 19.));
    assert!(result.findings().iter().any(|own| own.message.contains("Only a detail")));
}
