//! What a sheet demands, as data.

use crate::paper::Paper;
use crate::pdf::Plot;
use crate::plots::{TWO_PENS, blank};
use crate::support::*;
use serde_json::{Value, json};

#[test]
fn limits_come_from_a_tolerance_a_fit_or_the_sheets_class() {
    let mut plot = blank(TWO_PENS);
    plot.rectangle(80., 120., 20., 12.).text((190., 40.), "GENERAL TOLERANCES ISO 2768-m");
    plot.dimension((80., 132.), (100., 132.), 8., "20 H7").dimension((100., 132.), (100., 120.), 28., "12\\2610.05");
    let (result, work) = (plot.convert(), tempfile::tempdir().unwrap());
    let report = report(&result);
    let limits = |nominal: f64| -> Value {
        let own = report["characteristics"].as_array().unwrap().iter().find(|own| own["nominal"] == nominal).unwrap();
        json!([own["lower"], own["upper"], own["limits_from"]])
    };
    assert_eq!(limits(20.), json!([20.0, 20.021, "fit"]));
    assert_eq!(limits(12.), json!([11.95, 12.05, "own"]));
    assert_eq!(limits(60.), json!([59.7, 60.3, "general"]));
    result.write(work.path()).unwrap();
    let table = std::fs::read_to_string(work.path().join("characteristics.csv")).unwrap();
    assert!(table.lines().count() == 6 && table.contains(",20,20,20.021,mm,fit,H7,"), "{table}");
}

/// A plate with a frame of three cells beside it.
fn framed() -> Plot {
    let mut plot = blank(TWO_PENS);
    plot.add("q 0.18 w").rectangle(140., 126., 29., 7.).path(&[(147., 126.), (147., 133.)]);
    plot.path(&[(162., 126.), (162., 133.)]).path(&[(140., 129.5), (120., 129.5)]).add("Q");
    plot.add("120 129.5 m 123 130 l 123 129 l f").text((150., 128.), "0.05").text((164., 128.), "A");
    plot.add("141.5 127.5 m 145.5 127.5 l 145.5 127.9 l 143.7 127.9 l 143.7 131.4 l 143.3 131.4 l 143.3 127.9 l 141.5 127.9 l f");
    plot
}

#[test]
fn cells_with_arrowheads_along_a_rail_are_chained_values_and_no_frame() {
    let mut plot = framed();
    plot.add("147 126 m 150 126.5 l 150 125.5 l f 162 126 m 159 126.5 l 159 125.5 l f");
    assert!(
        report(&plot.convert())["characteristics"].as_array().unwrap().iter().all(|own| own["kind"] != "tolerance")
    );
}

#[test]
fn a_frames_sign_may_be_a_filled_outline() {
    let report = report(&framed().convert());
    let frame = report["characteristics"].as_array().unwrap().iter().find(|own| own["kind"] == "tolerance").unwrap();
    assert_eq!(frame["text"], "perpendicularity 0.05 | A");
}

#[test]
fn stacked_frames_share_a_rail_on_a_scan_whose_notes_are_larger_than_its_values() {
    let mut paper = Paper::new();
    paper.text_height = 6.;
    paper.text((100., 135.), 0., "MOUNTING BRACKET OF THE LOWER ROLLER");
    paper.text_height = 2.5;
    paper.view(30., 40.).rectangle(0., 0., 60., 40.);
    for (from, to, value) in [(0., 60., "60"), (0., 35., "35"), (0., 18., "18")] {
        paper.dimension((from, 0.), (to, 0.), -to / 2., value);
    }
    for (y, rules) in [(20., &[75., 80., 90.][..]), (15., &[75., 80., 90., 95.])] {
        rules.iter().for_each(|&x| _ = paper.thin(&[(x, y), (x, y + 5.)]));
        [y, y + 5.].into_iter().for_each(|y| _ = paper.thin(&[(75., y), (rules[rules.len() - 1], y)]));
    }
    paper.thin(&[(75., 22.5), (60., 22.5)]).thin(&[(76., 22.5), (79., 22.5)]).text((85., 22.5), 0., "0.02");
    paper.thin(&[(76., 16.2), (79., 16.2)]).thin(&[(77.5, 16.2), (77.5, 19.)]);
    paper.text((85., 17.5), 0., "0.05").text((92.5, 17.5), 0., "A");
    let report = report(&paper.convert());
    let all = report["characteristics"].as_array().unwrap().iter().filter(|own| own["kind"] == "tolerance");
    let mut frames: Vec<&str> = all.map(|own| own["text"].as_str().unwrap()).collect();
    frames.sort_unstable();
    assert_eq!(frames, ["perpendicularity 0.05 | A", "straightness 0.02"]);
}

#[test]
fn a_note_does_not_run_on_into_the_title_block() {
    let report = report(&blank(TWO_PENS).text((133., 23.), "BREAK ALL SHARP EDGES").convert());
    assert_eq!(report["notes"][0]["text"], "BREAK ALL SHARP EDGES");
}
