//! What a scanner makes of a plotter's print, one habit to a sheet.

use crate::paper::{Paper, bow};
use crate::support::*;
use std::f64::consts::PI;

/// The face of a plate of 60 by 40 by 5.
fn face() -> Paper {
    let mut paper = Paper::new();
    paper.text((150., 20.), 0., "THK 5").view(50., 50.).rectangle(0., 0., 60., 40.);
    paper.dimension((0., 40.), (60., 40.), 10., "60").dimension((0., 0.), (0., 40.), 10., "40");
    paper
}

const SIZE: [f64; 3] = [60., 5., 40.];

fn count(paper: &Paper, kind: &str, layer: &str) -> usize {
    let report = report(&paper.convert());
    report["wires"].as_array().unwrap().iter().filter(|own| own["kind"] == kind && own["layer"] == layer).count()
}

#[test]
fn tiny_holes_and_slots_are_whole_among_their_centre_lines() {
    let mut paper = face();
    for x in [10., 20., 30.] {
        paper.circle((x, 10.), 1.).thin(&[(x, 7.), (x, 13.)]).thin(&[(x - 3., 10.), (x + 3., 10.)]);
    }
    paper.visible(&[bow((45., 25.), 1., 90., 270.), bow((47., 25.), 1., -90., 90.), vec![(45., 26.)]].concat());
    paper.thin(&[(41., 25.), (51., 25.)]);
    assert_eq!(["circle", "arc"].map(|kind| count(&paper, kind, "visible")), [3, 2]);
}

#[test]
fn a_heavy_line_across_a_whole_circle_is_no_edge() {
    let mut paper = face();
    paper.circle((30., 20.), 10.).visible(&[(30., 0.), (30., 40.)]);
    assert_solid(&paper.convert(), SIZE, 5. * (2400. - 100. * PI));
    assert_eq!(count(&paper, "bar", "visible"), 4);
}

#[test]
fn the_two_sides_of_a_thin_wall_are_told_apart() {
    let mut paper = Paper::new();
    paper.view(30., 60.).rectangle(0., 0., 80., 30.).dimension((0., 30.), (80., 30.), 10., "80");
    paper.dimension((0., 0.), (0., 30.), 10., "30").view(140., 60.);
    paper.rectangle(0., 0., 30., 30.).rectangle(0.5, 0.5, 29., 29.);
    assert_eq!(count(&paper, "bar", "visible"), 12);
}

#[test]
fn the_tips_of_fins_are_no_hidden_line() {
    let mut paper = Paper::new();
    let fin = |i: u8| [(0., 8.), (0., 30.), (3., 30.), (3., 8.)].map(|(x, y)| (x + 4.5 * f64::from(i), y));
    let outline: Vec<_> = (0..8).flat_map(fin).chain([(34.5, 0.), (0., 0.), (0., 8.)]).collect();
    paper.text((150., 20.), 0., "THK 5").view(60., 50.).visible(&outline);
    paper.dimension((0., 0.), (34.5, 0.), -10., "34.5").dimension((0., 0.), (0., 30.), 10., "30");
    assert_solid(&paper.convert(), [34.5, 5., 30.], 5. * (34.5 * 8. + 8. * 66.));
}

#[test]
fn ordinates_are_read_though_their_zero_is_lost() {
    let mut paper = face();
    for (x, text) in [(12., "12"), (27., "27"), (38., "38"), (52., "52")] {
        paper.circle((x, 20.), 3.).thin(&[(x, 15.), (x, -10.)]).text((x, -14.), 0., text);
    }
    assert_eq!(values(&paper.convert()), [12., 27., 38., 40., 52., 60.]);
}
