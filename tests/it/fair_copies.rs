//! The drawing as it is written: to size, with nothing lost, and in register with its scan.

use crate::plots::{TWO_PENS, drilled};
use crate::support::*;
use scan2solid::{Conversion, Document, Options, convert};

/// The numbers under `code`, for each entity of a kind on a layer.
fn numbers(conversion: &Conversion, kind: &str, layer: &str, code: &str) -> Vec<Vec<f64>> {
    let dxf = conversion.dxf().unwrap();
    let lines: Vec<&str> = dxf.lines().map(str::trim).collect();
    let tags: Vec<&[&str]> = lines.chunks(2).collect();
    let entities = tags.chunk_by(|_, next| next[0] != "0");
    let wanted = entities.filter(|own| own[0][1] == kind && own.iter().any(|tag| **tag == ["8", layer]));
    wanted.map(|own| own.iter().filter(|tag| tag[0] == code).map(|tag| tag[1].parse().unwrap()).collect()).collect()
}

#[test]
fn a_scans_lines_are_level_and_measure_their_dimensions() {
    let result = convert_file(&sample("bracket.png"));
    let [x0, x1, y0, y1] = ["10", "11", "20", "21"].map(|code| numbers(&result, "LINE", "visible", code).concat());
    let steps: Vec<(f64, f64)> = (0..x0.len()).map(|i| ((x1[i] - x0[i]).abs(), (y1[i] - y0[i]).abs())).collect();
    assert!(steps.iter().any(|&(across, up)| (across - 78.).abs() < 1e-5 && up == 0.), "{steps:?}");
    assert!(steps.iter().all(|&(across, up)| across.min(up) < 1e-6 || across.min(up) > 0.5), "{steps:?}");
    let report = report(&result);
    assert_eq!(report["drawn_to_size"], true);
    for share in ["ink_covered", "drawn_on_ink"] {
        assert!((0.97..=1.0).contains(&report["fidelity"][share].as_f64().unwrap()), "{}", report["fidelity"]);
    }
}

#[test]
fn a_plots_logo_is_kept_as_an_outline() {
    let mut plot = drilled(TWO_PENS);
    assert_eq!(numbers(&plot.convert(), "LWPOLYLINE", "unread", "10"), Vec::<Vec<f64>>::new());
    let result = plot.add("230 150 m 260 150 l 260 180 l 245 165 l 230 180 l f").convert();
    let [xs] = &numbers(&result, "LWPOLYLINE", "unread", "10")[..] else { panic!("one outline") };
    assert!(xs.iter().all(|x| [230., 245., 260.].iter().any(|own| (own - x).abs() < 0.01)), "{xs:?}");
    assert_solid(&result, PLATE_SIZE, PLATE_VOLUME);
}

#[test]
fn our_pdf_has_paths_and_typed_text_that_give_the_solid_again() {
    let again = convert_bytes(drilled(TWO_PENS).convert().pdf().unwrap());
    assert_solid(&again, PLATE_SIZE, PLATE_VOLUME);
    let texts = report(&again)["texts"].to_string();
    assert!(texts.contains("THIRD ANGLE PROJECTION") && report(&again)["fidelity"].is_null(), "{texts}");
}

#[test]
fn the_scan_lies_under_the_drawing_only_when_asked() {
    let (page, work) = (Document::open(sample("bracket.png")).unwrap().page(0).unwrap(), tempfile::tempdir().unwrap());
    let mut options = Options::default();
    (options.reconstruct, options.underlay) = (false, true);
    let result = convert(&page, &options);
    result.write(work.path()).unwrap();
    let (width, _) = image::image_dimensions(work.path().join("scan.png")).unwrap();
    assert_eq!(numbers(&result, "IMAGE", "scan", "13"), [[f64::from(width)]]);
    options.underlay = false;
    convert(&page, &options).write(work.path()).unwrap();
    assert!(!work.path().join("scan.png").exists());
}

#[test]
fn a_broad_logo_is_filled() {
    let result = drilled(TWO_PENS).add("230 150 m 260 150 l 260 180 l 245 165 l 230 180 l f").convert();
    assert_eq!(numbers(&result, "HATCH", "unread", "70"), [[1.]]);
}
