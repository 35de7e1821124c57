//! Chamfers and fillets that run along an outline.

use crate::paper::{Spot, polar};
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
