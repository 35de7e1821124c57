//! The files in `tests/cases`, each made after a fault that users of such tools report.

use crate::support::*;
use scan2solid::{Document, Model, Options, Status, convert};
use std::f64::consts::PI;
use std::path::{Path, PathBuf};

fn case(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases").join(name)
}

/// A file must give its solid with its status, or else be unverified and say why. An empty cell asks for nothing.
fn miss(row: &str) -> Option<String> {
    let cells: Vec<&str> = row.split('\t').chain([""; 6]).collect();
    let [file, size, volume, within, status, says, ..] = cells[..] else { unreachable!() };
    let document = Document::open(case(file)).unwrap();
    let result = convert(&document.page(0).unwrap(), &Options::default());
    let (solid, said) = (&report(&result)["solid"], format!("{:?}", result.findings()).to_lowercase());
    let sorted = |mut sides: Vec<f64>| {
        sides.sort_by(f64::total_cmp);
        sides
    };
    let is_right = !size.is_empty() && !solid.is_null() && {
        let wanted = sorted(size.split('x').map(|side| side.parse().unwrap()).collect());
        let found = sorted((0..3).map(|k| solid["size"][k].as_f64().unwrap()).collect());
        let off = solid["volume"].as_f64().unwrap() / volume.parse::<f64>().unwrap() - 1.;
        wanted.iter().zip(found).all(|(a, b)| (a - b).abs() < 0.1) && off.abs() < within.parse().unwrap_or(0.002)
    };
    let is_said = !says.is_empty() && says.to_lowercase().split('|').any(|word| said.contains(word));
    let passes = is_right && ["", &result.status().to_string()].contains(&status)
        || is_said && result.status() != Status::Verified;
    (!passes || document.page_count() > 1).then(|| format!("{file}: {solid} {said}"))
}

#[test]
fn each_gives_its_solid_or_says_why_not() {
    let table = std::fs::read_to_string(case("expected.tsv")).unwrap();
    assert_eq!(table.lines().skip(1).filter_map(miss).collect::<Vec<_>>(), [""; 0]);
}

#[track_caller]
fn assert_volume(name: &str, wanted: f64) {
    let found = report(&convert_file(&case(name)))["solid"]["volume"].as_f64().unwrap();
    assert!((found / wanted - 1.).abs() < 3e-5, "{found} for {wanted}");
}

#[test]
fn an_angle_has_minutes_and_an_inch_countersink_has_82_degrees() {
    assert_volume("more/angle_dms.dxf", 10. * (6000. - 800. / 30.5f64.to_radians().tan()));
    let depth = 0.125 / 41f64.to_radians().tan();
    let hole = PI * 0.125f64.powi(2) * (0.8 - depth + 7. * depth / 3.);
    assert_volume("more/inch_csk_no_angle.dxf", (4. * 2.4 * 0.8 - hole) * 25.4f64.powi(3));
}

#[test]
fn an_arc_whose_circle_crosses_the_axis_is_a_degenerate_torus_with_its_true_volume() {
    let rounded_end = PI * (9. * 7. + 343. * 2. / 3. + 3. * 49. * PI / 2.);
    assert_volume("more/apple.dxf", PI * 4300. + rounded_end);
    let step = convert_file(&case("more/apple.dxf")).step("apple").unwrap();
    assert!(step.contains(",3.,7.,.T.)") && !step.contains("SURFACE_OF_REVOLUTION"));
}

#[test]
fn each_body_of_a_step_file_has_its_own_unit() {
    let volume = Model::open(case("more/mixed_units.step")).unwrap().volume();
    assert!((volume / 32_501_759. - 1.).abs() < 2e-4, "{volume}");
}

#[test]
fn a_sheet_scanned_from_behind_is_turned_over_and_keeps_its_places() {
    let result = convert_file(&case("mirrored.png"));
    assert_eq!((codes(&result), &report(&result)["title_block"]["number"]), (vec!["page-restored"], &"T-100".into()));
    assert_eq!(values(&result), [10., 10., 15., 20., 30., 40., 55., 80.]);
    assert!(report(&result)["views"][0]["corners"][0][0].as_f64().unwrap() > 2700.);
}
