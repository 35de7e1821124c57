//! Features that repeat round an axis or along a profile.

use crate::paper::{Spot, polar};
use crate::support::*;
use std::f64::consts::PI;

const THIRD: &str = "THIRD ANGLE PROJECTION";

/// A whole cylinder is written as two faces.
#[track_caller]
fn assert_built(dxf: &Dxf, volume: f64, faces: usize) {
    let result = dxf.convert();
    let solid = &report(&result)["solid"];
    let is_right = (solid["volume"].as_f64().unwrap_or(0.) / volume - 1.).abs() < 1e-3 && solid["faces"] == faces;
    assert!(is_right, "{solid} for {volume}, with {:?}", result.findings());
}

#[test]
fn radial_holes_run_through_a_ring() {
    let mut dxf = Dxf::default();
    dxf.text((0., -30.), THIRD).rectangle(-40., -10., 80., 20.).dashes("HIDDEN");
    [-28., 28.].into_iter().for_each(|x| _ = dxf.path(&[(x, -10.), (x, 10.)]));
    dxf.view(0., 80.).circle((0., 0.), 40.).circle((0., 0.), 28.);
    let turns = || (0..=48).map(|step| f64::from(step) * PI / 24.);
    for degrees in [270., 30., 150.] {
        let on_rim = |radius: f64, aside: f64| {
            polar(polar((0., 0.), (radius * radius - aside * aside).sqrt(), degrees), aside, degrees + 90.)
        };
        dxf.view(0., 80.).dashes("HIDDEN");
        [-4., 4.].into_iter().for_each(|aside| _ = dxf.path(&[on_rim(28., aside), on_rim(40., aside)]));
        if degrees == 270. {
            dxf.view(0., 0.).circle((0., 0.), 4.);
            continue;
        }
        dxf.view(0., 0.).dashes("HIDDEN");
        for radius in [28., 40.] {
            dxf.path(&turns().map(|turn| (on_rim(radius, 4. * turn.cos()).0, 4. * turn.sin())).collect::<Vec<Spot>>());
        }
        [-4., 4.].into_iter().for_each(|z| _ = dxf.path(&[(on_rim(28., 0.).0, z), (on_rim(40., 0.).0, z)]));
    }
    // Each hole is a little longer off its middle plane than the wall is thick.
    let hole = 16. * PI * (12. + 2. * (1. / 28. - 1. / 40.));
    assert_built(&dxf, 20. * PI * (1600. - 784.) - 3. * hole, 12);
}

#[test]
fn a_pulley_has_each_of_its_round_grooves() {
    let (mut dxf, [rim, groove]) = (Dxf::default(), [30_f64, 3.]);
    // Half the angles that a groove takes up, seen from the pulley's centre and from its own.
    let [half, own_half] = [2. * (groove / 2. / rim).asin(), (groove / 2. / rim).acos()];
    dxf.text((0., -30.), THIRD).view(0., 70.).circle((0., 0.), 6.);
    let mut edges = Vec::new();
    for degrees in (0..18).map(|k| f64::from(k) * 20. + 10.) {
        let [half, own_half] = [half, own_half].map(f64::to_degrees);
        dxf.arc(polar((0., 0.), rim, degrees), groove, degrees + 180. - own_half, degrees + 180. + own_half);
        dxf.arc((0., 0.), rim, degrees + half, degrees + 20. - half);
        edges.extend([-half, half].map(|off| polar((0., 0.), rim, degrees + off)).into_iter().filter(|own| own.1 < 0.));
    }
    dxf.view(0., 0.).rectangle(-rim, 0., 2. * rim, 12.);
    edges.into_iter().for_each(|(x, _)| _ = dxf.path(&[(x, 0.), (x, 12.)]));
    let segment = |radius: f64, half: f64| radius * radius * (half - half.sin() * half.cos());
    let face = PI * (rim * rim - 36.) - 18. * (segment(rim, half) + segment(groove, own_half));
    assert_built(&dxf, 12. * face, 40);
}

#[test]
fn a_heat_sink_has_each_of_its_fins() {
    let mut dxf = Dxf::default();
    dxf.text((30., -30.), THIRD).path(&[(0., 25.), (0., 0.), (58., 0.), (58., 25.)]);
    for x in (0..8).map(|k| f64::from(k) * 8.) {
        dxf.view(x, 0.).arc((1., 25.), 1., 0., 180.);
        if x > 0. {
            dxf.path(&[(0., 25.), (0., 8.)]).arc((-3., 8.), 3., 180., 360.).path(&[(-6., 8.), (-6., 25.)]);
            dxf.view(x, 60.).path(&[(0., 0.), (0., 40.)]).path(&[(-6., 0.), (-6., 40.)]);
        }
    }
    dxf.view(0., 60.).rectangle(0., 0., 58., 40.);
    assert_built(&dxf, 40. * (58. * 25. + 4. * PI - 7. * (6. * 17. + 4.5 * PI)), 34);
}
