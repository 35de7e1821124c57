//! PDF pages that are drawn with paths.

use crate::pdf::Plot;
use crate::support::*;
use scan2solid::{Conversion, Document, Options, Status, convert};
use std::f64::consts::{PI, TAU};

pub const TWO_PENS: [f64; 2] = [0.5, 0.18];

/// The outlines and sizes of a 60 x 40 x 10 plate in a frame: its plan from (60, 110), and its front from (60, 70).
pub fn blank(widths: [f64; 2]) -> Plot {
    let mut plot = Plot::new(widths);
    plot.rectangle(10., 10., 277., 190.).rectangle(187., 10., 100., 20.).path(&[(187., 20.), (287., 20.)]);
    plot.text((190., 23.), "DIMENSIONS IN MM").text((190., 13.), "THIRD ANGLE PROJECTION");
    plot.rectangle(60., 110., 60., 40.).rectangle(60., 70., 60., 10.);
    plot.dimension((60., 150.), (120., 150.), 10., "60").dimension((60., 110.), (60., 150.), 10., "40");
    plot.dimension((60., 70.), (60., 80.), 10., "10");
    plot
}

pub fn drilled(widths: [f64; 2]) -> Plot {
    let mut plot = blank(widths);
    plot.circle((80., 130.), 6.).hidden((74., 70.), (74., 80.)).hidden((86., 70.), (86., 80.));
    plot
}

#[track_caller]
fn assert_verified_plate(result: &Conversion) {
    assert_solid(result, PLATE_SIZE, PLATE_VOLUME);
    assert_eq!((result.status(), codes(result)), (Status::Verified, vec![]));
}

fn circles(result: &Conversion) -> Vec<[f64; 3]> {
    let report = report(result);
    let circles = report["wires"].as_array().unwrap().iter().filter(|wire| wire["kind"] == "circle");
    circles.map(|own| [&own["center"][0], &own["center"][1], &own["radius"]].map(|v| v.as_f64().unwrap())).collect()
}

#[test]
fn a_plot_is_read_exactly_and_placed_in_the_pixels_of_300_dpi() {
    let (result, pixels) = (drilled(TWO_PENS).convert(), 300. / 25.4);
    assert_verified_plate(&result);
    assert_eq!(values(&result), [10., 40., 60.]);
    let wanted = [80. * pixels - 0.5, 80. * pixels - 0.5, 6. * pixels];
    assert!((0..3).all(|k| (circles(&result)[0][k] - wanted[k]).abs() < 0.05), "{:?}", circles(&result));
}

#[test]
fn one_pen_for_everything_will_do_and_so_will_hairlines() {
    for width in [0.25, 0.] {
        assert_verified_plate(&drilled([width; 2]).convert());
    }
}

#[test]
fn short_lines_make_a_circle_and_loose_pieces_a_hidden_line() {
    let mut plot = blank(TWO_PENS);
    let rim = |i: i32| (f64::from(i) * TAU / 72.).sin_cos();
    plot.path(&(0..=72).map(rim).map(|(s, c)| (80. + 6. * c, 130. + 6. * s)).collect::<Vec<_>>());
    for (x, y) in [74., 86.].into_iter().flat_map(|x| (0..5).map(move |i| (x, 70. + 2.125 * f64::from(i)))) {
        plot.thin(&[(x, y), (x, y + 1.5)]);
    }
    let result = plot.convert();
    assert_verified_plate(&result);
    assert_eq!(circles(&result).len(), 1);
}

#[test]
fn a_stroke_may_be_a_thin_fill() {
    let mut plot = blank(TWO_PENS);
    plot.add("89.75 110 0.5 40 re f").path(&[(90., 80.), (90., 75.), (120., 75.)]);
    let report = report(&plot.convert());
    let is_the_fill = |wire: &&serde_json::Value| {
        let [x, y] = [0, 1].map(|k| wire["points"][0][k].as_f64().unwrap_or(0.) * 25.4 / 300.);
        (x - 90.).abs() < 0.1 && (59.0..101.).contains(&y)
    };
    let layers: Vec<_> = report["wires"].as_array().unwrap().iter().filter(is_the_fill).map(|w| &w["layer"]).collect();
    assert_eq!(layers, ["visible"]);
}

#[test]
fn what_does_not_show_is_not_read() {
    let unseen =
        [("q 0 0 50 50 re W n", "Q"), ("/OC /Off BDC", "EMC"), ("q", "1 g 95 120 20 20 re f Q"), ("q 1 G", "Q")];
    for (before, after) in unseen {
        let mut plot = drilled(TWO_PENS);
        let result = plot.add(before).circle((105., 130.), 4.).add(after).convert();
        assert_eq!(circles(&result).len(), 1, "{before} {after}");
        assert_verified_plate(&result);
    }
}

#[test]
fn a_turned_page_is_read_upright_and_placed_as_it_is_shown() {
    let mut plot = drilled(TWO_PENS);
    plot.entries = "/Rotate 90";
    let (result, pixels) = (plot.convert(), 300. / 25.4);
    assert_verified_plate(&result);
    let [x, y, _] = circles(&result)[0];
    assert!((x + 0.5 - 130. * pixels).hypot(y + 0.5 - 80. * pixels) < 0.1, "{x} {y}");
}

#[test]
fn a_user_unit_makes_the_paper_larger() {
    let mut plot = Plot::new(TWO_PENS);
    plot.entries = "/UserUnit 2";
    plot.rectangle(60., 110., 60., 40.).rectangle(60., 70., 60., 10.).text((190., 23.), "SCALE 1:1");
    assert_solid(&plot.convert(), [120., 80., 20.], 192000.);
}

#[test]
fn markup_is_not_the_part_and_is_reported() {
    let mut plot = drilled(TWO_PENS);
    plot.entries = "/Annots[<</Type/Annot/Subtype/Circle/Rect[280 350 310 380]/C[1 0 0]>>]";
    let result = plot.convert();
    assert_solid(&result, PLATE_SIZE, PLATE_VOLUME);
    assert_eq!(codes(&result), ["entity-unread"]);
}

#[test]
fn unseen_text_is_believed_over_drawn_lettering_and_nowhere_else() {
    let mut plot = drilled(TWO_PENS);
    plot.add("q 3 Tr").text((200., 100.), "ww").text((200., 80.), "KNURL").add("Q");
    for x in [200.2, 203.1] {
        plot.thin(&[(x, 102.), (x + 0.6, 100.), (x + 1.2, 101.8), (x + 1.8, 100.), (x + 2.4, 102.)]);
    }
    let report = report(&plot.convert());
    let texts: Vec<&str> = report["texts"].as_array().unwrap().iter().filter_map(|own| own["text"].as_str()).collect();
    assert!(texts.contains(&"ww") && !texts.contains(&"KNURL"), "{texts:?}");
}

#[test]
fn the_stem_and_dot_of_a_stroked_i_are_no_hidden_line() {
    let mut plot = blank(TWO_PENS);
    plot.thin(&[(200., 100.), (200., 103.5), (201.4, 101.), (202.8, 103.5), (202.8, 100.)]);
    plot.thin(&[(203.8, 100.), (203.8, 102.3)]).thin(&[(203.8, 103.1), (203.8, 103.5)]);
    plot.thin(&[(204.7, 102.3), (206.3, 100.)]).thin(&[(204.7, 100.), (206.3, 102.3)]);
    let report = report(&plot.convert());
    assert!(report["texts"].as_array().unwrap().iter().any(|own| own["text"] == "Mix"), "{}", report["texts"]);
}

#[test]
fn a_circle_on_a_sheet_without_hidden_lines_is_a_through_hole() {
    let result = blank(TWO_PENS).circle((80., 130.), 6.).convert();
    assert_solid(&result, PLATE_SIZE, PLATE_VOLUME);
    assert_eq!(result.status(), Status::Review);
}

#[test]
fn a_hole_table_gives_each_tagged_hole_its_depth() {
    let mut plot = blank(TWO_PENS);
    for (i, (tag, x, size)) in [("A1", 20., "\\33012 THRU"), ("B1", 45., "\\33012 4 DEEP")].into_iter().enumerate() {
        let y = 150. - 8. * i as f64;
        plot.circle((60. + x, 130.), 6.).text((62. + x, 138.), tag).rectangle(178., y - 2.5, 85., 8.);
        plot.text((180., y), tag).text((195., y), &format!("{x:.2}")).text((212., y), "20.00").text((230., y), size);
    }
    assert_solid(&plot.convert(), PLATE_SIZE, PLATE_VOLUME - 4. * 36. * PI);
}

#[test]
fn debug_lists_the_readings_and_marks_the_cheapest() {
    let (folder, mut options) = (tempfile::tempdir().unwrap(), Options::default());
    std::fs::write(folder.path().join("plate.pdf"), drilled(TWO_PENS).bytes()).unwrap();
    options.debug = true;
    let page = Document::open(folder.path().join("plate.pdf")).unwrap().page(0).unwrap();
    convert(&page, &options).write(folder.path()).unwrap();
    let text = std::fs::read_to_string(folder.path().join("debug/readings.txt")).unwrap();
    let winners: Vec<&str> = text.lines().filter(|row| row.starts_with('*')).collect();
    assert!(winners.len() == 1 && winners[0].starts_with("*  0.0000"), "{text}");
    assert!(winners[0].contains("front + top in third angle") && text.contains("in first angle"), "{text}");
}

#[test]
fn a_stacked_tolerance_is_no_part_of_its_value() {
    let mut plot = drilled(TWO_PENS);
    plot.add("BT /F 2.5 Tf 92.8 162.8 Td (+0.5) Tj 0 -2.2 Td (-0.2) Tj ET");
    let result = plot.convert();
    assert_solid(&result, PLATE_SIZE, PLATE_VOLUME);
    assert_eq!(values(&result), [10., 40., 60.]);
}

#[test]
fn a_thickness_may_stand_only_in_the_title_block() {
    let mut plot = Plot::new(TWO_PENS);
    plot.rectangle(10., 10., 277., 190.).rectangle(187., 10., 100., 20.).path(&[(187., 20.), (287., 20.)]);
    plot.text((190., 23.), "DIMENSIONS IN MM").text((190., 13.), "THICKNESS: 10");
    plot.rectangle(60., 110., 60., 40.).circle((80., 130.), 6.);
    plot.dimension((60., 150.), (120., 150.), 10., "60").dimension((60., 110.), (60., 150.), 10., "40");
    assert_solid(&plot.convert(), [60., 10., 40.], PLATE_VOLUME);
}

#[test]
fn a_section_looks_the_way_that_its_pair_of_arrows_points() {
    for (sight, name) in [(1., "front"), (-1., "rear")] {
        let mut plot = blank(TWO_PENS);
        plot.circle((80., 130.), 6.).path(&[(30., 130.), (42., 130.)]).path(&[(126., 130.), (138., 130.)]);
        for (x, letter) in [(30., 38.), (138., 127.)] {
            let (neck, tip) = (130. + 10. * sight, 130. + 14. * sight);
            plot.path(&[(x, 130.), (x, neck)]).text((letter, 132.), "A");
            plot.add(&format!("{x} {tip} m {} {neck} l {} {neck} l f", x - 0.8, x + 0.8));
        }
        // The section stands far off, and a hole that is left of the middle shows on the right from behind.
        let hole = 210. - 10. * sight - 6.;
        plot.rectangle(180., 170., 60., 10.).path(&[(hole, 170.), (hole, 180.)]);
        plot.path(&[(hole + 12., 170.), (hole + 12., 180.)]).text((206., 186.), "A-A");
        for (from, to) in [(180., hole), (hole + 12., 240.)] {
            for x in (-3..12).map(|i| from + 0.7 + 3. * f64::from(i)).filter(|&x| x < to) {
                let (start, end) = (x.max(from), (x + 10.).min(to));
                plot.thin(&[(start, 170. + start - x), (end, 170. + end - x)]);
            }
        }
        let result = plot.convert();
        assert_solid(&result, PLATE_SIZE, PLATE_VOLUME);
        let report = report(&result);
        let sections = report["views"].as_array().unwrap().iter().filter(|view| view["section"] == true);
        assert_eq!(sections.map(|view| &view["name"]).collect::<Vec<_>>(), [name]);
    }
}

#[test]
fn without_hidden_lines_only_a_hole_whose_whole_shape_is_stated_is_verified() {
    let called = |words: &str| {
        let mut plot = blank(TWO_PENS);
        plot.circle((80., 130.), 6.).thin(&[(84.243, 134.243), (125., 175.), (155., 175.)]).text((127., 176.), words);
        plot.add("84.243 134.243 m 86.01 136.717 l 86.717 136.01 l f").convert()
    };
    assert_verified_plate(&called("\\33012 THRU"));
    // The drill's point is a guess.
    let blind = called("\\33012 4 DEEP");
    assert_solid(&blind, PLATE_SIZE, 24000. - 36. * PI * (4. + 3.6 / 3.));
    assert_eq!(codes(&blind)[0], "shape-assumed");
}

#[test]
fn a_note_that_leaves_the_shape_to_a_model_is_a_finding() {
    let result = drilled(TWO_PENS).text((150., 60.), "SEE STEP FILE FOR ALL OTHER DIMENSIONS").convert();
    assert_eq!(codes(&result), ["note-not-modelled"]);
}

#[test]
fn a_value_far_along_its_line_is_matched_by_its_size() {
    let mut plot = drilled(TWO_PENS);
    plot.dimension((60., 110.), (80., 110.), -10., "").thin(&[(80., 100.), (110., 100.)]).text((100., 101.), "20");
    let result = plot.thin(&[(80., 110.), (80., 130.)]).convert();
    assert_eq!(values(&result), [10., 20., 40., 60.]);
}

#[test]
fn the_drawn_bore_of_a_tapped_hole_stands_against_the_thread_table() {
    let mut plot = blank(TWO_PENS);
    let (radius, rim) = (10.106 / 2., 10.106 / 8_f64.sqrt());
    plot.circle((80., 130.), radius).thin(&[(80. + rim, 130. + rim), (125., 175.), (155., 175.)]);
    let (x, y) = (80. + rim, 130. + rim);
    plot.text((127., 176.), "M12 THRU").add(&format!(
        "{x} {y} m {} {} l {} {} l f",
        x + 1.8,
        y + 2.5,
        x + 2.5,
        y + 1.8
    ));
    let volume = report(&plot.convert())["solid"]["volume"].as_f64().unwrap();
    assert!((volume - (24000. - 10. * PI * radius * radius)).abs() < 3., "{volume}");
}

#[test]
fn holes_that_are_a_hair_out_of_line_keep_their_places() {
    let mut plot = blank(TWO_PENS);
    plot.circle((80., 120.), 3.).circle((80.25, 140.), 3.);
    plot.dimension((60., 110.), (80., 110.), -10., "20").dimension((60., 150.), (80.25, 150.), 20., "20.25");
    plot.thin(&[(80., 110.), (80., 125.)]).thin(&[(80.25, 135.), (80.25, 150.)]);
    let result = plot.convert();
    assert_eq!(values(&result), [10., 20., 20.25, 40., 60.]);
    assert!(!codes(&result).contains(&"dimension-conflict"), "{:?}", result.findings());
}
