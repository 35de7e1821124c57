//! A sheet's `corrections.json` shapes every later run, and no run changes it.

use crate::paper::Paper;
use crate::support::*;
use scan2solid::{Batch, Options};
use serde_json::{Value, json};
use std::f64::consts::PI;
use std::fs;
use std::path::Path;

/// The report and the review page's data, after a run with a corrections file.
fn with_file(dxf: &Dxf, corrections: &str) -> (Value, Value) {
    of_input("a.dxf", |input| fs::write(input, dxf.file()).unwrap(), corrections)
}

fn of_input(name: &str, write: impl Fn(&Path), corrections: &str) -> (Value, Value) {
    let folder = tempfile::tempdir().unwrap();
    let (input, sheet) = (folder.path().join(name), folder.path().join("out/a"));
    write(&input);
    let run = || Batch::new(&[&input], folder.path().join("out")).run(&Options::default(), |_| ()).unwrap();
    run();
    fs::write(sheet.join("corrections.json"), corrections).unwrap();
    assert!(!run()[0].is_unchanged && run()[0].is_unchanged);
    let read = |name: &str| fs::read_to_string(sheet.join(name)).unwrap();
    assert_eq!(read("corrections.json"), corrections);
    let page = read("review.html");
    let data = page.split("application/json\">").nth(1).unwrap().split("</script>").next().unwrap();
    (serde_json::from_str(&read("report.json")).unwrap(), serde_json::from_str(data).unwrap())
}

fn corrected(dxf: &Dxf, changes: Value) -> (Value, Value) {
    with_file(dxf, &json!({"schema": 1, "changes": changes}).to_string())
}

#[track_caller]
fn assert_is_the_plate((report, _): (Value, Value)) {
    assert_eq!(report["findings"], json!([]));
    assert_volume((report, Value::Null), PLATE_VOLUME);
}

#[test]
fn lost_lines_can_be_drawn_and_stray_ones_ignored() {
    let mut dxf = Dxf::default();
    dxf.rectangle(0., 0., 60., 10.).dashes("HIDDEN").path(&[(14., 0.), (14., 10.)]);
    dxf.view(0., 40.).rectangle(0., 0., 60., 40.).arc((20., 20.), 6., 0., 180.).rectangle(40., 10., 8., 8.);
    assert_is_the_plate(corrected(
        &dxf,
        json!([
            {"kind": "bar", "points": [[26, 0], [26, 10]], "layer": "hidden"},
            {"kind": "arc", "points": [[14, 60], [20, 54], [26, 60]], "layer": "visible"},
            {"kind": "ignore", "points": [[38, 48], [50, 60]]},
        ]),
    ));
}

#[test]
fn a_view_that_is_out_of_line_can_be_named() {
    let mut dxf = Dxf::default();
    dxf.rectangle(0., 0., 60., 10.).dashes("HIDDEN").path(&[(14., 0.), (14., 10.)]).path(&[(26., 0.), (26., 10.)]);
    dxf.view(100., 40.).rectangle(0., 0., 60., 40.).circle((20., 20.), 6.);
    assert!(codes(&dxf.convert()).contains(&"figure-ignored"));
    assert_is_the_plate(corrected(
        &dxf,
        json!([
            {"kind": "view", "at": [130, 50], "name": "top"},
            {"kind": "view", "at": [40, 5], "name": "front"},
        ]),
    ));
}

#[test]
fn a_picked_alternative_becomes_the_model() {
    let dxf = crate::assemblies::pinned();
    let (before, data) = corrected(&dxf, json!([]));
    let likeness = &data["solids"][1]["likeness"];
    let (after, data) = corrected(&dxf, json!([{"kind": "alternative", "likeness": likeness}]));
    assert_eq!(&data["solids"][0]["likeness"], likeness);
    assert_ne!(before["parts"], after["parts"]);
}

#[test]
fn a_correction_that_cannot_be_used_is_a_finding() {
    let astray = |at: [f64; 2]| json!({"schema": 1, "changes": [{"kind": "delete", "at": at}]}).to_string();
    for file in ["{", "{\"schema\": 2}", &astray([30., 25.]), &astray([1e300, 0.])] {
        assert_eq!(with_file(&plate(), file).0["findings"][0]["code"], "correction-unused", "{file}");
    }
}

#[test]
fn a_measure_sizes_a_sheet_that_has_no_dimension() {
    let (report, _) = corrected(&plate(), json!([{"kind": "measure", "points": [[0, 50], [60, 50.5]], "text": "120"}]));
    assert_eq!(report["solid"]["size"], json!([120.0, 80.0, 20.0]));
}

fn volume(report: &Value) -> f64 {
    report["solid"]["volume"].as_f64().unwrap()
}

#[track_caller]
fn assert_volume((report, _): (Value, Value), wanted: f64) {
    assert!((volume(&report) / wanted - 1.).abs() < 0.002, "{} with {}", report["solid"], report["findings"]);
}

/// The face of the plate, by itself.
fn face() -> Dxf {
    let mut dxf = Dxf::default();
    dxf.rectangle(0., 0., 60., 40.).circle((20., 20.), 6.);
    dxf
}

#[test]
fn one_view_can_be_said_to_be_flat_or_turned() {
    assert_is_the_plate(corrected(&face(), json!([{"kind": "flat", "at": [50, 30], "text": "10"}])));
    let mut profile = Dxf::default();
    profile.path(&[(0., 5.), (30., 5.), (30., 10.), (10., 10.), (10., 15.), (0., 15.), (0., 5.)]);
    let bush = PI * (15f64.powi(2) * 10. + 100. * 20. - 25. * 30.);
    assert_volume(corrected(&profile, json!([{"kind": "turned", "points": [[0, 0], [30, 0]]}])), bush);
}

#[test]
fn a_hole_takes_its_kind_and_depth_and_can_be_repeated() {
    let flat = json!({"kind": "flat", "at": [50, 30], "text": "10"});
    let hole = |text: &str| json!({"kind": "hole", "points": [[20, 20], [26, 20]], "text": text});
    let counterbore = PI * (100. - 36.) * 4.;
    assert_volume(corrected(&face(), json!([flat, hole("Ø12 THRU ⌴Ø20 ↧4")])), PLATE_VOLUME - counterbore);
    let row = json!({"kind": "pattern", "points": [[20, 20], [35, 20]], "count": 3, "spacing": "row"});
    assert_volume(corrected(&face(), json!([flat, row])), 24000. - 3. * PI * 360.);
    let ring = json!({"kind": "pattern", "points": [[20, 20], [30, 20]], "count": 4, "spacing": "circle"});
    let drilled = PI * 36. * (5. + 0.6 * 6. / 3.);
    assert_volume(corrected(&face(), json!([flat, ring, hole("Ø12 ↧5")])), 24000. - 4. * drilled);
}

#[test]
fn a_reviewers_depth_holds_against_the_hidden_lines() {
    let blind = json!([{"kind": "hole", "points": [[20, 60], [26, 60]], "text": "Ø12 ↧5"}]);
    assert_volume(corrected(&plate(), blind), 24000. - PI * 36. * (5. + 0.6 * 6. / 3.));
}

#[test]
fn a_boxed_figure_is_a_view_or_none_and_stays_in_the_drawing() {
    let mut dxf = Dxf::default();
    dxf.rectangle(0., 0., 60., 10.).dashes("HIDDEN").path(&[(14., 0.), (14., 10.)]).path(&[(26., 0.), (26., 10.)]);
    dxf.view(0., 40.).rectangle(0., 0., 60., 40.).circle((20., 20.), 6.).rectangle(100., 0., 90., 70.);
    let (report, _) = corrected(&dxf, json!([{"kind": "figure", "points": [[95, 35], [195, 115]]}]));
    assert!(report["wires"].as_array().unwrap().iter().any(|own| own["points"][0][0].as_f64() > Some(180.)));
    assert_is_the_plate((report, Value::Null));
    let (report, _) = corrected(&dxf, json!([{"kind": "figure", "points": [[-5, 35], [65, 85]], "name": "front"}]));
    assert_eq!(report["solid"]["size"], json!([60.0, 10.0, 40.0]));
}

#[test]
fn lines_can_be_moved_trimmed_extended_joined_and_taken_by_the_box() {
    let mut dxf = Dxf::default();
    dxf.path(&[(0., 0.), (25., 0.)]).path(&[(35., 0.), (60., 0.)]).path(&[(60., 0.), (60., 30.)]);
    dxf.path(&[(75., 40.), (0., 40.), (5., 8.)]).circle((20., 20.), 6.).circle((45., 20.), 3.).circle((45., 30.), 2.);
    assert_is_the_plate(corrected(
        &dxf,
        json!([
            {"kind": "join", "points": [[10, 0], [50, 0]]},
            {"kind": "extend", "at": [60, 28]},
            {"kind": "trim", "at": [70, 40]},
            {"kind": "move", "points": [[5, 8], [0, 0]]},
            {"kind": "erase", "points": [[41, 16], [49, 24]]},
            {"kind": "relayer", "points": [[42, 27], [48, 33]], "layer": "construction"},
            {"kind": "flat", "at": [50, 10], "text": "10"},
        ]),
    ));
}

#[test]
fn typed_values_hold_and_two_that_clash_are_named() {
    let measure =
        |from: f64, to: f64, text: &str| json!({"kind": "measure", "points": [[from, 85], [to, 85]], "text": text});
    let tall = json!({"kind": "measure", "points": [[70, 40], [70, 80]], "text": "40"});
    let (report, _) = corrected(&plate(), json!([measure(0., 60., "60"), tall, measure(0., 20., "45")]));
    assert_eq!(report["dimensions"][2]["standing"], "driving");
    let (report, _) =
        corrected(&plate(), json!([measure(0., 60., "60"), measure(0., 20., "20"), measure(20., 60., "41")]));
    let clash = report["findings"].as_array().unwrap().iter().find(|own| own["code"] == "correction-clash").unwrap();
    assert!(["60", "20", "41"].iter().all(|value| clash["message"].as_str().unwrap().contains(value)), "{clash}");
}

#[test]
fn a_false_dimension_can_be_dismissed_and_a_field_retyped() {
    let changes = json!([
        {"kind": "measure", "points": [[0, 85], [60, 85]], "text": "600"},
        {"kind": "dismiss", "at": [30, 85]},
        {"kind": "field", "name": "number", "text": "A-17"},
    ]);
    let result = corrected(&plate(), changes);
    assert_eq!((&result.0["title_block"]["number"], &result.0["dimensions"]), (&json!("A-17"), &json!([])));
    assert_is_the_plate(result);
}

#[test]
fn an_outline_a_box_a_polygon_or_a_circle_is_cut_from_the_solid_or_added_to_it() {
    let swept = |change: Value, volume: f64| assert_volume(corrected(&plate(), json!([change])), PLATE_VOLUME + volume);
    swept(json!({"kind": "fill", "points": [[20, 60]], "from": 4}), 36. * PI * 6.);
    swept(json!({"kind": "cut", "points": [[40, 50], [70, 70]], "to": 3}), -20. * 20. * 3.);
    swept(json!({"kind": "cut", "points": [[40, 10], [60, 10], [60, 0]]}), -100. * 40.);
    swept(json!({"kind": "cut", "points": [[20, 60], [32, 60]], "circle": true, "to": 5}), -108. * PI * 5.);
    swept(json!({"kind": "cut", "points": [[0, 40], [30, 80]], "outside": true}), -30. * 400.);
}

#[test]
fn a_groove_is_turned_into_a_pin_and_filled_again_without_a_trace() {
    let mut pin = Dxf::default();
    pin.rectangle(0., 0., 40., 20.).circle((70., 10.), 10.);
    let groove = |kind: &str| json!({"kind": kind, "points": [[10, 15], [20, 20]], "about": "level"});
    assert_volume(corrected(&pin, json!([groove("cut")])), (4000. - 750.) * PI);
    let (filled, _) = corrected(&pin, json!([groove("cut"), groove("fill")]));
    assert_eq!(filled["solid"], report(&pin.convert())["solid"]);
    assert_eq!(filled["status"], "review");
}

#[test]
fn a_cut_that_makes_no_sense_is_a_finding_and_leaves_the_solid() {
    for change in [
        json!({"kind": "cut", "points": []}),
        json!({"kind": "cut", "points": [[30, 25]]}),
        json!({"kind": "cut", "points": [[5, 45], [5, 45], [5, 45]], "about": "upright"}),
        json!({"kind": "cut", "points": [[35, 45], [45, 55], [55, 65]]}),
        json!({"kind": "cut", "points": [[40, 50], [50, 70]], "from": 3, "to": 6}),
        json!({"kind": "cut", "points": [[-5, 35], [65, 85]], "to": 1e300}),
    ] {
        let result = corrected(&plate(), json!([change]));
        assert_eq!(result.0["findings"][0]["code"], "correction-unused", "{change}");
        assert_volume(result, PLATE_VOLUME);
    }
}

#[test]
fn on_a_scan_a_small_chamfer_that_goes_only_part_of_the_way_round_is_doubted() {
    let mut paper = Paper::new();
    paper.view(140., 70.).rectangle(0., -10., 20., 20.).dimension((0., -10.), (20., -10.), -12., "20");
    paper.view(40., 70.).rectangle(0., -10., 40., 20.).dimension((0., -10.), (40., -10.), -12., "40");
    let is_doubted = |radius: f64| {
        let points = [(-4., radius - 4.), (6., radius + 6.), (-4., radius + 6.)].map(|own| paper.pixel(own));
        let file = json!({"schema": 1, "changes": [{"kind": "cut", "points": points, "about": "level"}]});
        let (report, _) = of_input("a.png", |input| paper.picture.save(input).unwrap(), &file.to_string());
        report["findings"].to_string().contains("part of the way round")
    };
    assert!(is_doubted(13.) && !is_doubted(9.));
}
