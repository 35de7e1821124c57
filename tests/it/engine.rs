//! One small drawing for each kind of shape and view that the engine reads.

use crate::support::*;
use scan2solid::{Document, Options, Projection, Status, convert};
use std::f64::consts::PI;

#[test]
fn a_blind_hole_has_a_cylinder_and_a_drill_point() {
    let mut dxf = Dxf::default();
    dxf.view(0., 0.).rectangle(0., 0., 40., 30.).dashes("HIDDEN");
    dxf.path(&[(15., 30.), (15., 12.), (20., 9.), (25., 12.), (25., 30.)]).path(&[(15., 12.), (25., 12.)]);
    dxf.view(0., 60.).rectangle(0., 0., 40., 20.).circle((20., 10.), 5.);
    let result = dxf.convert();
    assert_solid(&result, [40., 20., 30.], 24000. - 25. * PI * 19.);
    let step = result.step("block").unwrap();
    assert!(step.contains("CONICAL_SURFACE") && step.contains("CYLINDRICAL_SURFACE"));
}

#[test]
fn a_face_that_is_edge_on_in_no_view_is_found() {
    let mut dxf = Dxf::default();
    dxf.view(0., 0.).path(&[(0., 0.), (40., 0.), (40., 30.), (0., 30.), (0., 0.)]).path(&[(25., 30.), (40., 18.)]);
    dxf.view(0., 50.).rectangle(0., 0., 40., 20.).path(&[(25., 0.), (40., 10.)]);
    dxf.view(60., 0.).rectangle(0., 0., 20., 30.).path(&[(0., 18.), (10., 30.)]);
    let result = dxf.convert();
    assert_eq!(codes(&result), [""; 0]);
    assert_solid(&result, [40., 20., 30.], 24000. - 15. * 12. * 10. / 6.);
    assert_eq!(report(&result)["solid"]["faces"], 7);
}

#[test]
fn one_turned_view_gives_a_ball_end_and_a_groove() {
    let mut dxf = Dxf::default();
    dxf.view(0., 0.)
        .path(&[(18., 10.), (0., 10.), (0., -10.), (18., -10.), (18., 10.)])
        .arc((20., 10.), 2., 180., 360.)
        .arc((20., -10.), 2., 0., 180.);
    dxf.path(&[(40., 10.), (22., 10.), (22., -10.), (40., -10.)])
        .arc((40., 0.), 10., -90., 90.)
        .dashes("CENTER")
        .path(&[(-3., 0.), (53., 0.)]);
    let result = dxf.convert();
    let groove = 2. * PI * 2. * PI * (10. - 8. / (3. * PI));
    assert_solid(&result, [50., 20., 20.], 4000. * PI + 2000. / 3. * PI - groove);
    assert_eq!(codes(&result), ["shape-assumed"], "no diameter sign says that it is round");
    let step = result.step("pin").unwrap();
    assert!(step.contains("SPHERICAL_SURFACE") && step.contains("TOROIDAL_SURFACE"));
}

#[test]
fn hatching_is_material_in_a_half_section() {
    let mut dxf = Dxf::default();
    dxf.view(0., 0.).rectangle(-20., 0., 40., 15.).path(&[(0., 0.), (0., 5.), (12., 5.), (12., 15.)]);
    dxf.hatch(&[(0., 0.), (20., 0.), (20., 15.), (12., 15.), (12., 5.), (0., 5.)]);
    assert_solid(&dxf.convert(), [40., 40., 15.], PI * (400. * 15. - 144. * 10.));
}

/// A block with a step along X and a smaller one along Y, which differs from its mirror image.
fn handed_block(hidden_lines: bool) -> Dxf {
    let mut dxf = Dxf::default();
    dxf.view(0., 0.).rectangle(0., 0., 50., 30.).path(&[(35., 30.), (35., 20.), (50., 20.)]);
    dxf.view(0., 60.).rectangle(0., 0., 50., 24.).path(&[(35., 0.), (35., 8.), (50., 8.)]);
    if hidden_lines {
        dxf.circle((15., 14.), 4.)
            .view(0., 0.)
            .dashes("HIDDEN")
            .path(&[(11., 0.), (11., 30.)])
            .path(&[(19., 0.), (19., 30.)]);
    }
    dxf
}

#[test]
fn the_projection_is_the_one_that_explains_the_lines_unless_it_is_given() {
    let result = handed_block(true).convert();
    assert_eq!((result.status(), report(&result)["projection"].as_str()), (Status::Verified, Some("third")));
    assert_solid(&result, [50., 24., 30.], 36000. - 1200. - 480. * PI);

    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, handed_block(true).file()).unwrap();
    let mut options = Options::default();
    options.projection = Some(Projection::First);
    assert_eq!(report(&convert(&Document::open(&file).unwrap().page(0).unwrap(), &options))["projection"], "first");
}

#[test]
fn a_caption_tells_the_projection() {
    let mut dxf = plate();
    dxf.view(0., 0.).text((30., -6.), "TOP VIEW");
    let report = report(&dxf.convert());
    assert_eq!((report["projection"].as_str(), &report["solid"]["size"][1]), (Some("first"), &10.0.into()));
}

#[test]
fn six_views_give_one_solid() {
    let mut dxf = Dxf::default();
    for (x, y, width, height) in [
        (0., 0., 50., 30.),
        (0., 50., 50., 20.),
        (0., -40., 50., 20.),
        (70., 0., 20., 30.),
        (-40., 0., 20., 30.),
        (110., 0., 50., 30.),
    ] {
        dxf.view(x, y).rectangle(0., 0., width, height);
    }
    let result = dxf.convert();
    assert_eq!((codes(&result).len(), report(&result)["views"].as_array().unwrap().len()), (0, 6));
    assert_solid(&result, [50., 20., 30.], 30000.);
}

#[test]
fn solids_that_fit_equally_are_written_as_alternatives() {
    // Two holes in line: the front view's dashes could belong to both or to either.
    let mut dxf = Dxf::default();
    dxf.view(0., 0.)
        .rectangle(0., 0., 40., 20.)
        .dashes("HIDDEN")
        .rectangle(15., 10., 10., 10.)
        .rectangle(15., 0., 10., 10.);
    dxf.view(0., 40.).rectangle(0., 0., 40., 50.).circle((20., 12.), 5.).circle((20., 38.), 5.);
    let result = dxf.convert();
    assert!(codes(&result).contains(&"ambiguous"), "{:?}", result.findings());
    let out = tempfile::tempdir().unwrap();
    result.write(&out).unwrap();
    let [best, other] = ["model.step", "alternatives/1.step"].map(|name| std::fs::read(out.path().join(name)).unwrap());
    assert_ne!(best, other);
    plate().convert().write(&out).unwrap();
    assert!(!out.path().join("alternatives/1.step").exists(), "an earlier run's alternative stayed");
}

#[test]
fn a_line_that_fits_no_solid_is_pointed_to() {
    let mut dxf = handed_block(false);
    dxf.view(0., 60.).path(&[(8., 4.), (20., 18.)]);
    let result = dxf.convert();
    assert_solid(&result, [50., 24., 30.], 36000. - 1200.);
    let [finding] = result.findings() else { panic!("{:?}", result.findings()) };
    let [x, y] = finding.at.unwrap();
    assert!(finding.code == "line-unexplained" && (x - 14.).hypot(y - 71.) < 1., "{finding:?}");
}

#[test]
fn a_spent_budget_is_a_finding() {
    let mut options = Options::default();
    options.budget = std::time::Duration::ZERO;
    let result = convert(&Document::open(sample("bearing.dxf")).unwrap().page(0).unwrap(), &options);
    assert!(result.status() == Status::Review && codes(&result).contains(&"out-of-time") && result.dxf().is_some());
}

#[test]
fn a_floor_whose_line_was_lost_is_taken_from_its_neighbour() {
    let mut dxf = Dxf::default();
    dxf.view(0., 0.).rectangle(0., 0., 60., 20.).dashes("HIDDEN").path(&[
        (10., 20.),
        (10., 15.),
        (18., 15.),
        (18., 20.),
    ]);
    dxf.path(&[(40., 20.), (40., 15.)]).path(&[(48., 20.), (48., 15.)]);
    dxf.view(0., 50.).rectangle(0., 0., 60., 40.).rectangle(10., 10., 8., 20.).rectangle(40., 10., 8., 20.);
    let result = dxf.convert();
    assert_solid(&result, [60., 40., 20.], 48000. - 2. * 800.);
    assert!(codes(&result).contains(&"edge-undrawn"));
}

#[test]
fn a_turned_part_in_one_view_has_its_cross_holes() {
    let mut dxf = Dxf::default();
    dxf.rectangle(0., -10., 60., 20.).rectangle(60., -15., 10., 30.).circle((15., 0.), 2.);
    // A hole of 4 mm breaks out of a round of 20 mm this far from the axis.
    let side = 96_f64.sqrt();
    dxf.dashes("HIDDEN").path(&[(13., -side), (13., side)]).path(&[(17., -side), (17., side)]);
    dxf.dashes("CENTER").path(&[(-5., 0.), (75., 0.)]).path(&[(15., -14.), (15., 14.)]);
    let result = dxf.convert();
    // Each hole takes 250.1 mm³, and the two share a Steinmetz solid.
    let (turned, drilled) = (PI * (100. * 60. + 225. * 10.), 2. * 250.1 - 16. / 3. * 8.);
    assert_solid(&result, [70., 30., 30.], turned - drilled);
}

#[test]
fn a_lone_outline_with_holes_off_its_axis_is_a_plate() {
    let mut dxf = Dxf::default();
    dxf.rectangle(0., 0., 300., 200.).circle((20., 20.), 2.).circle((20., 180.), 2.);
    let result = dxf.dashes("CENTER").path(&[(-5., 100.), (305., 100.)]).convert();
    assert_solid(&result, [300., 20., 200.], 20. * (60000. - 8. * PI));
    assert!(codes(&result).contains(&"shape-assumed"));
}

#[test]
fn a_section_shows_a_leaning_hole_with_its_drill_point() {
    // Ø6 and 10 deep, square to a chamfer of 45 degrees, from the middle of that.
    let at = |aside: f64, deep: f64| (30. + (aside - deep) / 2_f64.sqrt(), 30. - (aside + deep) / 2_f64.sqrt());
    let hole = [at(-3., 0.), at(-3., 10.), at(0., 12.), at(3., 10.), at(3., 0.)];
    let outline = [(0., 0.), (0., 40.), (20., 40.), (40., 20.), (40., 0.), (0., 0.)];
    let mut dxf = Dxf::default();
    dxf.path(&outline).path(&hole).path(&[hole[1], hole[3]]).hatch(&[&outline[..3], &hole, &outline[3..5]].concat());
    dxf.view(0., 60.).rectangle(0., 0., 40., 20.).path(&[(20., 0.), (20., 20.)]);
    dxf.add(&format!("0 ELLIPSE, 10 30, 20 70, 11 0, 21 3, 40 {}, 41 0, 42 {}", 0.5_f64.sqrt(), 2. * PI));
    let result = dxf.convert();
    assert_solid(&result, [40., 20., 40.], 1400. * 20. - 9. * PI * (10. + 2. / 3.));
    assert!(result.step("block").unwrap().contains("CONICAL_SURFACE"));
}

#[test]
fn slanted_edges_at_an_even_pitch_are_no_hatching() {
    let mut dxf = Dxf::default();
    dxf.rectangle(0., 0., 100., 40.).text((50., -20.), "THK 5");
    for x in [10., 18., 26., 34., 42.] {
        dxf.path(&[(x, 5.), (x + 4., 5.), (x + 34., 35.), (x + 30., 35.), (x, 5.)]);
    }
    assert_solid(&dxf.convert(), [100., 5., 40.], 5. * (4000. - 5. * 120.));
}

#[test]
fn rounds_that_cannot_be_joined_exactly_are_left_as_facets_and_reported() {
    // The two holes miss each other by a thousandth, which CAD takes for touching.
    let mut dxf = Dxf::default();
    dxf.rectangle(0., 0., 6., 4.).circle((2., 2.), 1.).circle((4.001, 2.), 1.).text((3., -6.), "THK 1");
    let result = dxf.convert();
    assert_solid(&result, [6., 1., 4.], 24. - 2. * PI);
    assert!(result.findings().iter().any(|own| own.code == "inexact-solid" && own.message.contains("facets")));
    assert!(report(&result)["solid"]["faces"].as_u64().unwrap() > 6 + 4);
}

#[test]
fn chords_that_repeat_a_circle_get_no_faces() {
    let mut dxf = plate();
    let rim = |degrees: f64| (20. + 6. * degrees.to_radians().cos(), 20. + 6. * degrees.to_radians().sin());
    for start in [10., 17., 95., 200.] {
        dxf.view(0., 40.).dashes("DASHED").path(&[rim(start), rim(start + 5.)]);
    }
    let result = dxf.convert();
    assert_solid(&result, PLATE_SIZE, PLATE_VOLUME);
    assert_eq!(codes(&result), [""; 0]);
}

#[test]
fn a_chamfered_disc_with_two_flats_keeps_its_cone() {
    let (mut dxf, half) = (Dxf::default(), 6f64.atan2(8.).to_degrees());
    dxf.circle((0., 0.), 7.).arc((0., 0.), 10., half, 180. - half).arc((0., 0.), 10., 180. + half, 360. - half);
    dxf.path(&[(8., -6.), (8., 6.)]).path(&[(-8., -6.), (-8., 6.)]);
    // The cone falls 1 in 1 from the top face's rim, and meets each flat in a hyperbola.
    let meeting: Vec<(f64, f64)> = (-24..=24).map(|i| f64::from(i) / 4.).map(|y| (y.hypot(8.) - 7., y)).collect();
    dxf.view(30., 0.).path(&[(10., -10.), (3., -10.), (0., -7.), (0., 7.), (3., 10.), (10., 10.), (10., -10.)]);
    for side in [-1., 1.] {
        dxf.path(&[(3., 10. * side), (3., 6. * side)]).path(&[(10., 6. * side), (3., 6. * side)]);
    }
    dxf.path(&meeting).view(0., 30.).path(&[
        (-8., 10.),
        (-8., 1.),
        (-7., 0.),
        (7., 0.),
        (8., 1.),
        (8., 10.),
        (-8., 10.),
    ]);
    dxf.path(&[(-8., 3.), (8., 3.)]).view(0., 0.).circle((0., 0.), 2.);
    for side in [-2., 2.] {
        dxf.view(0., 30.).dashes("HIDDEN").path(&[(side, 0.), (side, 10.)]);
        dxf.view(30., 0.).dashes("HIDDEN").path(&[(0., side), (10., side)]);
    }
    let result = dxf.convert();
    let area =
        |r: f64| PI * r * r - if r > 8. { 2. * (r * r * (8. / r).acos() - 8. * (r * r - 64.).sqrt()) } else { 0. };
    let cone: f64 = (0..300).map(|i| area(7.005 + f64::from(i) / 100.) / 100.).sum();
    let volume = report(&result)["solid"]["volume"].as_f64().unwrap();
    assert!((volume / (7. * area(10.) + cone - 40. * PI) - 1.).abs() < 1e-3, "{volume} {:?}", result.findings());
}

/// A block of 40 x 20 x 30 with a corner cut off at 45 degrees, and a hole of 5 x 12 square to that face.
#[test]
fn a_leaning_tapped_hole_is_built_to_its_bore_and_not_its_thread() {
    let (mut dxf, half) = (Dxf::default(), 0.5_f64.sqrt());
    let at = |aside: f64, depth: f64| (32. + (aside - depth) * half, 22. - (aside + depth) * half);
    dxf.view(0., 0.).path(&[(0., 0.), (40., 0.), (40., 14.), (24., 30.), (0., 30.), (0., 0.)]).dashes("HIDDEN");
    for (radius, depth) in [(2.5, 12.), (3., 9.)] {
        dxf.path(&[at(-radius, 0.), at(-radius, depth), at(radius, depth), at(radius, 0.)]);
    }
    let ellipse = |x: f64| format!("0 ELLIPSE, 10 {x}, 20 70, 11 0, 21 2.5, 40 {half}, 41 0, 42 {}", 2. * PI);
    dxf.view(0., 60.).rectangle(0., 0., 40., 20.).path(&[(24., 0.), (24., 20.)]).add(&ellipse(32.));
    let floor = at(0., 12.).0;
    dxf.dashes("HIDDEN").add(&ellipse(floor)).path(&[(floor, 7.5), (32., 7.5)]).path(&[(floor, 12.5), (32., 12.5)]);
    dxf.text((20., -20.), "THIRD ANGLE PROJECTION");
    let result = dxf.convert();
    let volume = report(&result)["solid"]["volume"].as_f64().unwrap();
    assert!((volume - (20. * (1200. - 128.) - PI * 6.25 * 12.)).abs() < 3., "{volume} {:?}", result.findings());
}

#[test]
fn a_rear_view_that_was_moved_out_of_line_still_shows_its_boss() {
    let (mut dxf, outline) = (Dxf::default(), [(0., 0.), (60., 0.), (60., 20.), (30., 40.), (0., 40.), (0., 0.)]);
    dxf.view(0., 0.).path(&outline);
    dxf.view(0., 70.).rectangle(0., 0., 60., 6.).rectangle(10., 6., 20., 5.).path(&[(30., 0.), (30., 6.)]);
    dxf.view(190., -65.).path(&outline.map(|(x, y)| (60. - x, y))).circle((40., 18.), 10.);
    dxf.text((20., -30.), "THIRD ANGLE PROJECTION");
    assert_solid(&dxf.convert(), [60., 11., 40.], 2100. * 6. + PI * 500.);
}

#[test]
fn counted_holes_of_which_one_has_a_floor_are_doubted() {
    let drawn = |floor: f64| {
        let mut dxf = Dxf::default();
        dxf.view(0., 0.).rectangle(0., 0., 60., 10.).dashes("HIDDEN");
        dxf.path(&[(10., 0.), (10., 10.)]).path(&[(20., 0.), (20., 10.)]);
        dxf.path(&[(40., 10.), (40., floor), (50., floor), (50., 10.)]);
        dxf.view(0., 50.).rectangle(0., 0., 60., 40.).circle((15., 20.), 5.).circle((45., 20.), 5.);
        dxf.add("0 DIMENSION, 70 3, 10 10, 20 70, 15 20, 25 70, 11 15, 21 100, 1 2X %%c10");
        dxf.text((20., -70.), "THIRD ANGLE PROJECTION").convert()
    };
    assert_eq!([0., 4.].map(|floor| codes(&drawn(floor)).contains(&"dimension-conflict")), [false, true]);
}

#[test]
fn a_hole_in_line_with_a_rounded_corner_of_its_size_is_no_ball() {
    let mut dxf = Dxf::default();
    dxf.text((30., -15.), "THIRD ANGLE").rectangle(0., 0., 70., 3.).circle((49., 29.), 4.);
    dxf.path(&[(0., 3.), (0., 40.), (49., 40.)]).arc((49., 29.), 11., 0., 90.).path(&[(60., 29.), (60., 3.)]);
    dxf.view(0., 60.).rectangle(0., 0., 70., 50.).path(&[(0., 47.), (60., 47.), (60., 50.)]).circle((49., 22.), 11.);
    dxf.view(90., 0.).rectangle(0., 0., 50., 3.).path(&[(50., 3.), (50., 40.), (47., 40.), (47., 3.)]);
    let areas = 70. * 50. + 60. * 37. - 121. * (1. - PI / 4.) - 137. * PI;
    assert_solid(&dxf.convert(), [70., 50., 40.], 3. * areas);
}

#[test]
fn a_pictorial_tells_which_of_two_openings_has_the_floor() {
    let openings = [(5., 15.), (25., 45.)];
    for (blind, taken) in [(0, 100. * 4. + 200. * 20.), (1, 100. * 20. + 200. * 4.)] {
        let mut dxf = Dxf::default();
        dxf.text((20., -15.), "THIRD ANGLE").rectangle(0., 0., 40., 20.).dashes("HIDDEN");
        dxf.path(&[(15., 0.), (15., 20.)]).path(&[(25., 0.), (25., 20.)]).path(&[(15., 16.), (25., 16.)]);
        dxf.view(0., 40.).rectangle(0., 0., 40., 50.).rectangle(15., 5., 10., 10.).rectangle(15., 25., 10., 20.);
        let mut isometric = |points: &[[f64; 3]]| {
            let flat = points.iter().map(|[x, y, z]| ((x + y) * 0.75f64.sqrt(), z + (y - x) / 2.));
            dxf.view(90., 130.).path(&flat.collect::<Vec<_>>());
        };
        let rim = |[x, right]: [f64; 2], (y, far)| {
            [(x, y), (right, y), (right, far), (x, far), (x, y)].map(|p| [p.0, p.1, 20.])
        };
        isometric(&rim([0., 40.], (0., 50.)));
        isometric(&[[0., 0., 20.], [0., 0., 0.], [40., 0., 0.], [40., 50., 0.], [40., 50., 20.]]);
        isometric(&[[40., 0., 0.], [40., 0., 20.]]);
        for (i, (near, far)) in openings.into_iter().enumerate() {
            isometric(&rim([15., 25.], (near, far)));
            isometric(&[[15., far, 20.], [15., far, if i == blind { 16. } else { 10. }]]);
            if i == blind {
                isometric(&[[15., near + 4., 16.], [15., far, 16.], [21., far, 16.]]);
            }
        }
        let result = dxf.convert();
        assert_solid(&result, [40., 50., 20.], 40000. - taken);
        assert!(codes(&result).contains(&"ambiguous"), "what chose the solid cannot also vouch for it");
    }
}

#[test]
fn a_circle_that_alone_lacks_hidden_lines_is_not_verified() {
    let mut dxf = Dxf::default();
    dxf.text((30., -15.), "THIRD ANGLE").rectangle(0., 0., 80., 8.).dashes("HIDDEN");
    dxf.path(&[(14., 0.), (14., 8.)]).path(&[(26., 0.), (26., 8.)]);
    dxf.view(0., 30.).rectangle(0., 0., 80., 50.).circle((20., 20.), 6.);
    assert_eq!(dxf.convert().status(), Status::Verified);
    assert_eq!(codes(&dxf.circle((55., 30.), 7.).convert()), ["shape-assumed"]);
}

#[test]
fn a_massive_drum_without_hidden_lines_may_be_hollow() {
    for (radius, findings) in [(75., &["shape-assumed"][..]), (15., &[])] {
        let mut dxf = Dxf::default();
        dxf.text((0., -40.), "THIRD ANGLE PROJECTION").rectangle(0., 0., 500., 2. * radius);
        dxf.circle((600. + radius, radius), radius);
        assert_eq!(codes(&dxf.convert()), findings);
    }
}

#[test]
fn a_turned_part_whose_inner_lines_fit_nothing_is_its_outline_turned() {
    let mut dxf = Dxf::default();
    dxf.rectangle(0., -15., 20., 30.).path(&[(20., 10.), (60., 10.), (60., -10.), (20., -10.)]);
    for x in [24., 31., 38., 45.] {
        dxf.path(&[(x, -9.), (x + 9., 7.)]).path(&[(x + 2., 8.), (x + 12., -6.)]).path(&[(x, 3.), (x + 6., 4.)]);
    }
    dxf.dashes("CENTER").path(&[(-4., 0.), (64., 0.)]);
    assert_solid(&dxf.convert(), [60., 30., 30.], PI * (225. * 20. + 100. * 40.));
}
