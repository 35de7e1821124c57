//! Chamfers and fillets that run along an outline.

use crate::paper::{Paper, Spot, bow, polar};
use crate::support::*;
use std::f64::consts::PI;

/// The side of a plate 12 thick, from `left` to `right`, with its upper edges rounded or chamfered by 3.
fn side(dxf: &mut Dxf, left: f64, right: f64, is_round: bool) {
    dxf.path(&[(left, 9.), (left, 0.), (right, 0.), (right, 9.)]).path(&[(left + 3., 12.), (right - 3., 12.)]);
    if is_round {
        dxf.arc((left + 3., 9.), 3., 90., 180.).arc((right - 3., 9.), 3., 0., 90.);
    } else {
        dxf.path(&[(left + 3., 12.), (left, 9.), (right, 9.), (right - 3., 12.)]);
    }
}

/// A triangle whose corners are rounded about the centres of a circle of 20.
fn rounded_triangle(dxf: &mut Dxf, radius: f64) {
    let center = |degrees: f64| polar((0., 0.), 20., degrees);
    for degrees in [90., 210., 330.] {
        let ends: [Spot; 2] = [degrees, degrees + 120.].map(|own| polar(center(own), radius, degrees + 60.));
        dxf.arc(center(degrees), radius, degrees - 60., degrees + 60.).path(&ends);
    }
}

#[test]
fn a_chamfer_and_a_fillet_run_round_a_rounded_triangle() {
    let half = 20. * 30_f64.to_radians().cos();
    let (area, perimeter) = (30. * half + 6. * half * 8. + 64. * PI, 6. * half + 16. * PI);
    // Each has the area that it takes from the corner, and how far that area's middle is from the wall.
    let fillet = (9. * (1. - PI / 4.), 3. * (10. - 3. * PI) / (12. - 3. * PI));
    for (is_round, (lost, inward)) in [(false, (4.5, 1.)), (true, fillet)] {
        let mut dxf = Dxf::default();
        side(dxf.text((0., -30.), "THIRD ANGLE PROJECTION"), -half - 8., half + 8., is_round);
        side(dxf.view(70., 0.), -18., 28., is_round);
        rounded_triangle(dxf.view(0., 50.), 8.);
        if !is_round {
            rounded_triangle(&mut dxf, 5.);
        }
        let solid = &report(&dxf.convert())["solid"];
        let wanted = 12. * area - lost * (perimeter - 2. * PI * inward);
        assert!(
            (solid["volume"].as_f64().unwrap() - wanted).abs() < 3. && solid["faces"] == 14,
            "{solid} for {wanted}"
        );
    }
}

#[test]
fn fillets_meet_in_mitres_on_a_hexagon() {
    let (mut dxf, flat) = (Dxf::default(), 30. * 30_f64.to_radians().cos());
    let corner = |i: i32, inset: f64| polar((0., 0.), 30. * (1. - inset / flat), f64::from(60 * i));
    dxf.text((0., -30.), "THIRD ANGLE PROJECTION").view(0., 60.);
    (0..6).for_each(|i| _ = dxf.path(&[corner(i, 3.), corner(i, 0.), corner(i + 1, 0.)]));
    side(dxf.view(80., 0.), -flat, flat, true);
    dxf.path(&[(0., 0.), (0., 12.)]).view(0., 0.).path(&[(-30., 0.), (30., 0.)]);
    dxf.path(&[(corner(0, 3.).0, 12.), (corner(3, 3.).0, 12.)]);
    for i in 0..4 {
        let turns = (0..=24).map(|step| f64::from(step) * PI / 48.);
        let mitre: Vec<Spot> = turns.map(|turn| (corner(i, 3. - 3. * turn.cos()).0, 9. + 3. * turn.sin())).collect();
        dxf.path(&[(mitre[0].0, 0.), mitre[0]]).path(&mitre);
    }
    let (lost, inward) = (9. * (1. - PI / 4.), 3. * (10. - 3. * PI) / (12. - 3. * PI));
    let wanted = 12. * 90. * flat - lost * 180. * (1. - inward / flat);
    let solid = &report(&dxf.convert())["solid"];
    assert!((solid["volume"].as_f64().unwrap() - wanted).abs() < 3. && solid["faces"] == 14, "{solid} for {wanted}");
}

/// An angle of 50 by 40 by 10 thick and 30 long, drawn with a sharp inside corner or with a fillet of 4.
fn angle(is_filleted: bool) -> Dxf {
    let (mut dxf, cut) = (Dxf::default(), if is_filleted { 4. } else { 0. });
    dxf.text((20., -20.), "THIRD ANGLE PROJECTION").text((20., -30.), "ALL FILLETS R4");
    dxf.path(&[(10. + cut, 10.), (50., 10.), (50., 0.), (0., 0.), (0., 40.), (10., 40.), (10., 10. + cut)]);
    if is_filleted {
        dxf.arc((14., 14.), 4., 180., 270.);
    }
    dxf.view(0., 60.).rectangle(0., 0., 50., 30.).path(&[(10., 0.), (10., 30.)]);
    dxf
}

#[test]
fn a_note_gives_sharp_inside_corners_their_fillet_and_accounts_for_drawn_ones() {
    for (is_filleted, findings) in [(false, &["shape-assumed"][..]), (true, &[])] {
        let result = angle(is_filleted).convert();
        let volume = report(&result)["solid"]["volume"].as_f64().unwrap();
        assert!((volume - 30. * (800. + 16. - 4. * PI)).abs() < 1., "{volume}");
        assert_eq!(codes(&result), findings);
    }
}

#[test]
fn a_note_sizes_a_fillet_that_is_drawn_a_little_off() {
    let mut paper = Paper::new();
    let rest = vec![(50., 10.), (50., 0.), (0., 0.), (0., 40.), (10., 40.), (10., 16.2)];
    paper.text((140., 20.), 0., "THK 30").text((140., 30.), 0., "ALL FILLETS R6").view(50., 60.);
    paper.visible(&[bow((16.2, 16.2), 6.2, 180., 270.), rest].concat());
    paper.dimension((0., 0.), (50., 0.), -10., "50").dimension((0., 0.), (0., 40.), 10., "40");
    paper.dimension((0., 40.), (10., 40.), 10., "10").dimension((50., 0.), (50., 10.), -10., "10");
    let volume = report(&paper.convert())["solid"]["volume"].as_f64().unwrap();
    assert!((volume - 30. * (800. + 36. - 9. * PI)).abs() < 2., "{volume}");
}

#[test]
fn a_slight_break_is_no_shape_but_a_large_one_is_doubted() {
    let notes =
        [("2. BREAK ALL EDGES 0.2 MAX", false), ("BREAK EDGES 0.3x45°", false), ("BREAK SHARP EDGES 2x45°", true)];
    for (note, is_doubted) in notes {
        let result = plate().text((30., -70.), note).text((30., -80.), "THIRD ANGLE PROJECTION").convert();
        assert_solid(&result, PLATE_SIZE, PLATE_VOLUME);
        assert_eq!(codes(&result) == ["note-not-modelled"], is_doubted, "{note}: {:?}", result.findings());
    }
}
