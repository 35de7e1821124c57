//! What a DXF file shows, as against what it holds: layouts, clips, layers and leaders.

use crate::support::*;

#[track_caller]
fn assert_plate(dxf: &Dxf, wanted: &[&str]) {
    let result = dxf.convert();
    assert_eq!(codes(&result), wanted);
    assert_solid(&result, PLATE_SIZE, PLATE_VOLUME);
}

#[test]
fn viewports_bring_views_into_line_and_hide_the_rest() {
    let mut dxf = Dxf::default();
    dxf.rectangle(0., 0., 60., 10.).dashes("HIDDEN").path(&[(14., 0.), (14., 10.)]).path(&[(26., 0.), (26., 10.)]);
    dxf.view(300., 0.).rectangle(0., 0., 60., 40.).circle((20., 20.), 6.);
    dxf.add("0 VIEWPORT, 67 1, 69 2, 10 100, 20 50, 40 160, 41 40, 12 30, 22 5, 45 20");
    dxf.add("0 VIEWPORT, 67 1, 69 3, 10 100, 20 150, 40 160, 41 100, 12 330, 22 20, 45 50");
    dxf.add("0 DIMENSION, 67 1, 70 0, 1 60, 10 40, 20 20, 11 100, 21 24, 13 40, 23 40, 14 160, 24 40");
    assert_plate(&dxf, &[]);
    assert_plate(dxf.view(0., 0.).circle((150., 0.), 5.), &["entity-unread"]);
}

#[test]
fn a_layout_that_was_never_set_up_gives_only_its_words() {
    let mut dxf = plate();
    dxf.add("0 VIEWPORT, 67 1, 69 2, 10 100, 20 50, 40 160, 41 100, 12 900, 22 900, 45 100");
    dxf.add("0 TEXT, 67 1, 10 0, 20 0, 40 3, 1 DWG NO. 7-A").add("0 LINE, 67 1, 10 0, 20 9, 11 290, 21 9");
    assert_plate(&dxf, &[]);
    assert_eq!(report(&dxf.convert())["title_block"]["number"], "7-A");
}

#[test]
fn a_wipeout_hides_only_what_was_drawn_before_it() {
    let wipeout = "0 WIPEOUT, 10 5, 20 45, 11 50, 21 0, 12 0, 22 30, 13 1, 23 1, 14 -0.5, 24 -0.5, 14 0.5, 24 0.5";
    let mut dxf = plate();
    assert_plate(dxf.circle((45., 20.), 4.).add(wipeout).circle((20., 20.), 6.), &[]);
}

#[test]
fn a_hole_is_a_hole_on_any_layer_and_as_chords_in_any_order() {
    let hole = "6 CONTINUOUS, 10 20, 20 60, 40 6";
    for layer in ["CENTER", "FRAME", "DIMPLES", "HATCH"] {
        let moved = plate().entities.replace(&tags(hole), &tags(&format!("8 {layer}, {hole}")));
        assert!(moved.contains(layer));
        let mut dxf = Dxf::default();
        dxf.entities = moved;
        assert_plate(&dxf, &[]);
    }
    let mut dxf = plate();
    dxf.entities = dxf.entities.replace(&tags(&format!("0 CIRCLE, {hole}")), "");
    let corner = |i: u32| (f64::from(i) * 10.).to_radians().sin_cos();
    for i in (0..36).map(|i| i * 7 % 36) {
        dxf.path(&[i + i % 2, i + 1 - i % 2].map(corner).map(|(y, x)| (20. + 6. * x, 20. + 6. * y)));
    }
    assert_plate(&dxf, &[]);
}

#[test]
fn a_leader_ties_its_text_to_the_round_that_it_touches() {
    let mut dxf = plate();
    dxf.add("0 LEADER, 10 20, 20 66, 10 30, 20 90").add("0 MTEXT, 10 31, 20 90, 40 2.5, 71 4, 1 %%c12 THRU");
    assert_plate(&dxf, &[]);
    assert_eq!(values(&dxf.convert()), [12.]);
}

#[test]
fn what_is_not_understood_is_doubted() {
    assert_plate(plate().text((100., 0.), "SENKUNG 3 MM"), &["note-not-modelled"]);
    assert_plate(plate().text((100., 0.), "MATERIAL: 1.4301"), &[]);
    assert_plate(plate().add("0 LINE, 10 0, 20 0, 30 0, 11 60, 21 0, 31 25"), &["entity-unread"]);
    assert_plate(plate().add("0 LINE, 10 9000, 20 0, 11 9001, 21 0"), &["entity-unread"]);
}
