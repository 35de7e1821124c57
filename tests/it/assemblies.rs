//! Assembly drawings come apart into their parts.

use crate::paper::Paper;
use crate::support::*;
use scan2solid::{Conversion, Document, Options, Status, convert};
use std::f64::consts::PI;

/// Checks each distinct part's count and volume, the largest first.
#[track_caller]
fn assert_parts(conversion: &Conversion, wanted: &[(u64, f64)]) {
    let parts = report(conversion)["parts"].as_array().unwrap().clone();
    let is_right = |(part, (count, volume)): (&serde_json::Value, &(u64, f64))| {
        part["count"] == *count && (part["volume"].as_f64().unwrap() / volume - 1.).abs() < 0.012
    };
    assert!(
        parts.len() == wanted.len() && parts.iter().zip(wanted).all(is_right),
        "{parts:?} {:?}",
        conversion.findings()
    );
}

/// A round from the side, along x.
fn rod(dxf: &mut Dxf, [from, to]: [f64; 2], y: f64, diameter: f64) -> &mut Dxf {
    dxf.dashes("CONTINUOUS").rectangle(from, y - diameter / 2., to - from, diameter)
}

fn bore(dxf: &mut Dxf, [from, to]: [f64; 2], y: f64, diameter: f64) -> &mut Dxf {
    let [low, high] = [y - diameter / 2., y + diameter / 2.];
    dxf.dashes("HIDDEN").path(&[(from, low), (to, low)]).path(&[(from, high), (to, high)])
}

/// A pin with a head, through a block of 20 x 40 x 50.
pub fn pinned() -> Dxf {
    let mut dxf = Dxf::default();
    dxf.view(0., 0.).rectangle(0., -25., 20., 50.);
    bore(rod(rod(&mut dxf, [-10., 0.], 0., 14.), [20., 28.], 0., 26.), [0., 20.], 0., 14.);
    dxf.view(80., 0.).rectangle(-20., -25., 40., 50.).circle((0., 0.), 13.).dashes("HIDDEN").circle((0., 0.), 7.);
    dxf
}

const PINNED: [(u64, f64); 2] = [(1, 40000. - PI * 49. * 20.), (1, PI * (49. * 30. + 169. * 8.))];

#[test]
fn a_pin_could_belong_to_either_of_its_ends_so_the_other_ways_are_written_too() {
    let (result, folder) = (pinned().convert(), tempfile::tempdir().unwrap());
    assert_parts(&result, &PINNED);
    assert_eq!((result.status(), codes(&result)), (Status::Review, vec!["ambiguous"]));
    result.write(&folder).unwrap();
    for file in ["model.step", "alternatives/1.step"] {
        let step = std::fs::read_to_string(folder.path().join(file)).unwrap();
        assert_eq!(step.matches("NEXT_ASSEMBLY_USAGE_OCCURRENCE").count(), 2);
    }
    assert!(folder.path().join("parts/2.stl").exists());
    plate().convert().write(&folder).unwrap();
    assert!(!folder.path().join("parts/1.step").exists() && !folder.path().join("alternatives/1.stl").exists());
}

#[test]
fn the_choice_can_be_forced_either_way() {
    let parts = |dxf: Dxf, assembly: bool| {
        let (file, mut options) = (tempfile::NamedTempFile::new().unwrap(), Options::default());
        std::fs::write(&file, dxf.file()).unwrap();
        options.assembly = Some(assembly);
        report(&convert(&Document::open(file.path()).unwrap().page(0).unwrap(), &options))["parts"]
            .as_array()
            .unwrap()
            .len()
    };
    // Two plates on each other: with no hidden lines, they are not looked for unasked.
    let mut stacked = Dxf::default();
    stacked
        .view(0., 0.)
        .rectangle(0., 0., 60., 10.)
        .path(&[(0., 4.), (60., 4.)])
        .view(0., 40.)
        .rectangle(0., 0., 60., 40.);
    assert_eq!([parts(pinned(), false), parts(pinned(), true), parts(stacked, true)], [0, 2, 2]);
}

#[test]
fn the_cotter_joint_has_three_parts() {
    let mut dxf = Dxf::default();
    let [outer, inner] = [20_f64, 12.].map(|radius| (radius * radius - 9.).sqrt());
    for y in [0., 80.] {
        rod(rod(dxf.view(0., y), [-26., 0.], 0., 30.), [60., 90.], 0., 24.);
        // In the front view the slot breaks the socket's outline.
        for (end, stop) in [(0., 24.), (60., if y == 0. { 38. } else { 24. })] {
            dxf.path(&[(stop, -20.), (end, -20.), (end, 20.), (stop, 20.)]);
        }
        dxf.dashes("HIDDEN").path(&[(12., -12.), (12., 12.)]);
    }
    bore(dxf.view(0., 80.).rectangle(24., -3., 14., 6.), [12., 60.], 0., 24.);
    bore(bore(bore(dxf.view(0., 0.), [12., 24.], 0., 24.), [38., 60.], 0., 24.), [24., 38.], 0., 2. * inner);
    for x in [24., 38.] {
        dxf.path(&[(x, -outer), (x, outer)]);
    }
    dxf.view(0., 0.).rectangle(24., outer, 14., 29. - outer).rectangle(24., -29., 14., 29. - outer);
    dxf.view(140., 0.).circle((0., 0.), 20.).circle((0., 0.), 12.);
    for side in [1., -1.] {
        dxf.path(&[(-3., side * outer), (-3., side * 29.), (3., side * 29.), (3., side * outer)]);
    }
    dxf.dashes("HIDDEN").circle((0., 0.), 15.).path(&[(-3., -outer), (-3., outer)]).path(&[(3., -outer), (3., outer)]);
    let socket = PI * (225. * 26. + 400. * 60. - 144. * 48.) - 84. * 16.;
    assert_parts(&dxf.convert(), &[(1, socket), (1, PI * 144. * 78. - 84. * 23.75), (1, 84. * 58.)]);
}

#[test]
fn the_flange_coupling_has_twelve_parts_of_four_kinds() {
    let mut dxf = Dxf::default();
    for y in [0., 130.] {
        for (span, diameter) in [([-52., -30.], 22.), ([-30., -10.], 42.), ([-10., 0.], 100.)] {
            rod(rod(dxf.view(0., y), span, 0., diameter), span.map(|x| -x), 0., diameter);
        }
        bore(&mut dxf, [-30., 30.], 0., 22.);
        for level in [-35., 0., 35.] {
            rod(rod(rod(&mut dxf, [-16., -10.], level, 14.), [10., 17.], level, 16.), [17., 21.], level, 8.);
            bore(&mut dxf, [-10., 17.], level, 8.);
        }
    }
    dxf.view(140., 0.).circle((0., 0.), 50.).circle((0., 0.), 21.).circle((0., 0.), 11.);
    for place in [(35., 0.), (-35., 0.), (0., 35.), (0., -35.)] {
        dxf.dashes("CONTINUOUS").circle(place, 8.).circle(place, 4.).dashes("HIDDEN").circle(place, 7.);
    }
    let flange = 2500. * 10. + 441. * 20. - 121. * 30. - 4. * 16. * 10.;
    let wanted = [(2, flange), (2, 121. * 52.), (4, 16. * 31. + 49. * 6.), (4, 48. * 7.)];
    let result = dxf.convert();
    assert_parts(&result, &wanted.map(|(count, volume)| (count, PI * volume)));
    let (step, file) = (result.step("coupling").unwrap(), tempfile::NamedTempFile::new().unwrap());
    assert_eq!(["MANIFOLD_SOLID_BREP", "NEXT_ASSEMBLY_USAGE"].map(|kind| step.matches(kind).count()), [4, 12]);
    std::fs::write(&file, step).unwrap();
    let cut = scan2solid::Model::open(&file).unwrap().section([1., 0., 0., 20.]).unwrap().area();
    assert!((cut / (PI * 121.) - 1.).abs() < 0.005, "{cut}");
}

#[test]
fn hatching_parts_a_section_and_balloons_name_what_they_point_at() {
    let mut paper = Paper::new();
    paper.view(60., 45.).rectangle(-8., -10., 16., 30.).rectangle(-13., 20., 26., 8.).center(&[(0., -14.), (0., 32.)]);
    for x in [-30., 8.] {
        paper
            .rectangle(x, 0., 22., 10.)
            .rectangle(x, 10., 22., 10.)
            .hatch(x, 0., 22., 10.)
            .back_hatch(x, 10., 22., 10.);
    }
    paper.dimension((-30., 0.), (-30., 20.), 10., "20").thin(&[(3., 25.), (45., 35.)]).circle((49.9, 36.2), 5.);
    paper.text((49.9, 36.2), 0., "2").text((80., -20.), 0., "2").text((98., -20.), 0., "DOWEL");
    paper.view(60., 110.).rectangle(-30., -20., 60., 40.).circle((0., 0.), 13.).hidden(&crate::paper::bow(
        (0., 0.),
        8.,
        0.,
        360.,
    ));
    let result =
        paper.dimension((-30., 20.), (30., 20.), 8., "60").dimension((-30., -20.), (-30., 20.), 10., "40").convert();
    assert_parts(&result, &[(2, 24000. - PI * 640.), (1, PI * (64. * 30. + 169. * 8.))]);
    assert_eq!(report(&result)["parts"][1]["name"], "DOWEL");
    assert!(result.step("joint").unwrap().contains("PRODUCT('DOWEL'"));
}

/// A roller of 40 x 20 between cheeks 10 thick, and its axle, which stands out by `proud` at each end.
fn roller(proud: f64) -> Dxf {
    let (mut dxf, rim) = (Dxf::default(), 12_f64.atan2(16.).to_degrees());
    for (y, low, high) in [(0., -36., 12.), (90., -16., 16.)] {
        dxf.view(0., y).rectangle(10., -20., 20., 40.);
        dxf.path(&[(10., high), (0., high), (0., low), (10., low)]).path(&[
            (30., high),
            (40., high),
            (40., low),
            (30., low),
        ]);
        bore(&mut dxf, [0., 40.], 0., 12.);
        for ends in [[-proud, 0.], [40., 40. + proud]].into_iter().filter(|_| proud > 0.) {
            rod(&mut dxf, ends, 0., 12.);
        }
    }
    bore(dxf.view(0., 90.), [10., 30.], 0., 32.);
    dxf.view(0., 0.).path(&[(10., -36.), (30., -36.)]).path(&[(10., -20.), (10., -26.), (30., -26.), (30., -20.)]);
    dxf.view(110., 0.).rectangle(-16., -36., 32., 48.).circle((0., 0.), 6.).arc((0., 0.), 20., -rim, 180. + rim);
    dxf.dashes("HIDDEN").arc((0., 0.), 20., 180. + rim, 360. - rim).path(&[(-16., -26.), (16., -26.)]);
    dxf
}

#[test]
fn a_fork_is_not_joined_to_the_roller_that_it_holds() {
    let fork = 32. * (48. * 40. - 38. * 20.) - PI * 36. * 20.;
    assert_parts(&roller(6.).convert(), &[(1, fork), (1, PI * 364. * 20.), (1, PI * 36. * 52.)]);
}

#[test]
fn a_roller_whose_axle_is_flush_fits_one_piece_and_is_doubted() {
    assert_eq!(codes(&roller(0.).convert()), ["shape-assumed"]);
}

#[test]
fn a_plain_pin_through_two_discs_is_one_piece() {
    let mut dxf = Dxf::default();
    rod(rod(dxf.view(0., 0.), [0., 10.], 0., 60.), [10., 22.], 0., 60.);
    bore(rod(rod(&mut dxf, [-8., 0.], 0., 12.), [22., 30.], 0., 12.), [0., 22.], 0., 12.);
    dxf.view(90., 0.).circle((0., 0.), 30.).circle((0., 0.), 6.);
    assert_parts(&dxf.convert(), &[(1, PI * 864. * 12.), (1, PI * 864. * 10.), (1, PI * 36. * 38.)]);
}

#[test]
fn the_play_under_a_bolts_head_is_air_and_its_nut_is_apart() {
    let mut dxf = Dxf::default();
    for y in [0., 90.] {
        rod(rod(dxf.view(0., y), [0., 20.], 0., 50.), [-7., 0.], 0., 22.);
        rod(rod(&mut dxf, [20., 29.], 0., 24.), [29., 35.], 0., 10.);
        bore(bore(&mut dxf, [0., 20.], 0., 14.), [0., 29.], 0., 10.);
    }
    dxf.view(100., 0.).rectangle(-25., -25., 50., 50.).circle((0., 0.), 12.).circle((0., 0.), 5.);
    dxf.dashes("HIDDEN").circle((0., 0.), 7.).circle((0., 0.), 11.);
    let bolt = PI * (121. * 7. + 25. * 35.);
    assert_parts(&dxf.convert(), &[(1, 50000. - PI * 49. * 20.), (1, bolt), (1, PI * 119. * 9.)]);
}
