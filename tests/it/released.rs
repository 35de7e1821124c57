//! `tests/released` is a sheet and its results as version 0.1.0 left them, with a reviewer's corrections.

use crate::support::*;
use scan2solid::{Batch, Options, Review};
use serde_json::Value;
use std::fs;
use std::io::{Read, Write};
use std::path::Path;

fn json(path: impl AsRef<Path>) -> Value {
    serde_json::from_slice(&fs::read(path).unwrap()).unwrap()
}

/// A copy. Its record names a place on another machine.
fn stored() -> tempfile::TempDir {
    let (from, to) = (Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released"), tempfile::tempdir().unwrap());
    for path in walkdir::WalkDir::new(&from).min_depth(1).into_iter().map(|entry| entry.unwrap().into_path()) {
        let copy = to.path().join(path.strip_prefix(&from).unwrap());
        if path.is_dir() { fs::create_dir(copy).unwrap() } else { fs::write(copy, fs::read(path).unwrap()).unwrap() }
    }
    to
}

/// The stored corrections delete a circle that is no hole, and accept the result.
#[track_caller]
fn assert_is_corrected(old: &Value, new: &Value) {
    for field in ["schema", "status", "width", "height", "decision", "units", "projection"] {
        assert_eq!(old[field], new[field], "{field}");
    }
    assert!(old.as_object().unwrap().keys().all(|field| new.get(field).is_some()));
    assert!((new["solid"]["volume"].as_f64().unwrap() / PLATE_VOLUME - 1.).abs() < 0.002);
    let corner = |report: &Value| report["views"][0]["corners"][0][0].as_f64().unwrap();
    assert!((corner(old) - corner(new)).abs() < 0.5);
}

#[test]
fn a_rerun_converts_the_sheet_again_with_its_stored_corrections() {
    let folder = stored();
    let sheet = folder.path().join("out/plate");
    let (report, corrections) = (json(sheet.join("report.json")), fs::read(sheet.join("corrections.json")).unwrap());
    let batch = Batch::new(&[folder.path().join("plate.pdf")], folder.path().join("out"));
    assert!(!batch.run(&Options::default(), |_| ()).unwrap()[0].is_unchanged);
    assert_is_corrected(&report, &json(sheet.join("report.json")));
    assert_eq!(fs::read(sheet.join("corrections.json")).unwrap(), corrections);
}

#[test]
fn the_review_opens_it_and_rebuilds_the_sheet_from_its_record() {
    let folder = stored();
    let sheet = folder.path().join("out/plate");
    let review = Review::open(folder.path().join("out"), 0).unwrap();
    let host = review.url().replace("http://", "").replace('/', "");
    std::thread::spawn(|| review.serve());
    let ask = |request: &str, body: &str| {
        let (mut stream, mut answer) = (std::net::TcpStream::connect(&host).unwrap(), String::new());
        let headers = format!("Host: {host}\r\nOrigin: http://{host}\r\nContent-Length: {}", body.len());
        write!(stream, "{request} HTTP/1.0\r\n{headers}\r\n\r\n{body}").unwrap();
        stream.read_to_string(&mut answer).unwrap();
        answer
    };
    assert!(ask("GET /plate/review.html", "").contains("The small circle is a stamp."));
    let report = json(sheet.join("report.json"));
    fs::remove_file(sheet.join("report.json")).unwrap();
    let answer = ask("POST /plate/corrections.json", &fs::read_to_string(sheet.join("corrections.json")).unwrap());
    assert!(answer.contains(" 204 "), "{answer}");
    assert_is_corrected(&report, &json(sheet.join("report.json")));
}
