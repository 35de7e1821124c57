//! A sheet's `corrections.json` shapes every later run, and no run changes it.

use crate::support::*;
use scan2solid::{Batch, Options};
use serde_json::{Value, json};
use std::fs;

/// The report and the review page's data, after a run with a corrections file.
fn with_file(dxf: &Dxf, corrections: &str) -> (Value, Value) {
    let folder = tempfile::tempdir().unwrap();
    let (input, sheet) = (folder.path().join("a.dxf"), folder.path().join("out/a"));
    fs::write(&input, dxf.file()).unwrap();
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
    assert!((report["solid"]["volume"].as_f64().unwrap() / PLATE_VOLUME - 1.).abs() < 0.002);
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
