//! `scan2solid convert`, run as a user would.

use crate::support::*;
use std::fs;
use std::path::Path;
use std::process::{Command, Output};

fn run(folder: &Path, arguments: &[&str]) -> Output {
    Command::new(env!("CARGO_BIN_EXE_scan2solid")).current_dir(folder).args(arguments).output().unwrap()
}

fn json(path: impl AsRef<Path>) -> serde_json::Value {
    serde_json::from_slice(&fs::read(path).unwrap()).unwrap()
}

#[test]
fn a_bad_file_fails_alone_and_says_why() {
    let work = tempfile::tempdir().unwrap();
    let (scans, out, picture) =
        (work.path().join("scans"), work.path().join("out"), fs::read(sample("bracket.png")).unwrap());
    fs::create_dir_all(scans.join("drawer")).unwrap();
    let mut jpeg = std::io::Cursor::new(Vec::new());
    image::load_from_memory(&picture).unwrap().write_to(&mut jpeg, image::ImageFormat::Jpeg).unwrap();
    let jpeg = jpeg.into_inner();
    let bad: [(&str, &[u8], &str); 5] = [
        ("cut.png", &picture[..9000], "truncated"),
        ("short.jpg", &jpeg[..jpeg.len() / 2], "truncated"),
        ("empty.tif", b"", "empty"),
        ("words.png", b"not a picture", "not a PNG"),
        ("broken.pdf", b"%PDF-1.4 and no more", "damaged"),
    ];
    bad.iter().for_each(|(name, bytes, _)| fs::write(scans.join(name), bytes).unwrap());
    fs::write(scans.join("drawer/good.jpg"), &jpeg).unwrap();
    let output = run(work.path(), &["convert", "scans", "-o", "out", "--debug"]);
    assert_eq!(output.status.code(), Some(1));
    for (name, _, cause) in bad {
        let report = json(out.join(name).with_extension("").join("report.json"));
        let message = report["findings"][0]["message"].as_str().unwrap();
        assert!(report["status"] == "failed" && message.contains(name) && message.contains(cause), "{message}");
        assert!(String::from_utf8_lossy(&output.stderr).contains(message));
    }
    assert_eq!(json(out.join("drawer/good/report.json"))["status"], "verified");
    for file in ["model.step", "model.stl", "drawing.dxf", "drawing.svg", "debug/1-ink.png", "debug/6-check.png"] {
        assert!(out.join("drawer/good").join(file).metadata().unwrap().len() > 1000, "{file}");
    }
    assert_eq!(fs::read_to_string(out.join("summary.csv")).unwrap().lines().count(), 7);
}

#[test]
fn each_page_of_a_tiff_gets_a_folder() {
    let work = tempfile::tempdir().unwrap();
    let sheet = image::open(sample("shaft.png")).unwrap().into_luma8();
    let mut tiff = tiff::encoder::TiffEncoder::new(fs::File::create(work.path().join("two.tif")).unwrap()).unwrap();
    tiff.write_image::<tiff::encoder::colortype::Gray8>(8, 8, &[255; 64]).unwrap();
    tiff.write_image::<tiff::encoder::colortype::Gray8>(sheet.width(), sheet.height(), &sheet).unwrap();
    run(work.path(), &["convert", "two.tif", "-o", "out"]);
    assert_eq!(json(work.path().join("out/two-p1/report.json"))["findings"][0]["code"], "blank");
    assert!(work.path().join("out/two-p2/model.step").exists());
}

#[test]
#[cfg(unix)]
fn file_names_stay_text_and_results_are_not_taken_for_inputs() {
    let work = tempfile::tempdir().unwrap();
    fs::write(work.path().join("=<b>'x.dxf"), plate().file()).unwrap();
    for _ in 0..2 {
        assert_eq!(run(work.path(), &["convert", ".", "-o", "out"]).status.code(), Some(0));
    }
    let read = |name: &str| fs::read_to_string(work.path().join("out").join(name)).unwrap();
    let summary = read("summary.csv");
    let rows: Vec<String> =
        summary.lines().skip(1).map(|row| row.split(',').take(8).collect::<Vec<_>>().join(",")).collect();
    assert_eq!(rows, ["./=<b>'x.dxf,'=<b>'x,verified,,,,,"]);
    assert!(!read("index.html").contains("<b>") && read("index.html").contains("%3D%3Cb%3E%27x/"));
    assert!(!read("=<b>'x/review.html").contains("<b>"));
    assert!(read("=<b>'x/model.step").contains("PRODUCT('=<b>''x'"));
}

#[test]
fn vectorize_stops_at_the_drawing_and_its_title_block() {
    let work = tempfile::tempdir().unwrap();
    assert!(run(work.path(), &["vectorize", sample("bracket.png").to_str().unwrap(), "-o", "."]).status.success());
    let (folder, report) = (work.path().join("bracket"), json(work.path().join("bracket/report.json")));
    assert!(folder.join("drawing.dxf").exists() && !folder.join("model.step").exists());
    assert_eq!([&report["findings"][0]["code"], &report["title_block"]["title"]], ["not-reconstructed", "BRACKET"]);
}

#[test]
fn a_wrong_call_exits_with_2() {
    let work = tempfile::tempdir().unwrap();
    for arguments in [
        &["convert", "."][..],
        &["convert", "absent.png", "-o", "out"],
        &["convert", ".", "-o", "out"],
        &["convert", ".", "-o", "out", "--budget", "nan"],
    ] {
        assert_eq!(run(work.path(), arguments).status.code(), Some(2), "{arguments:?}");
    }
    assert!(!work.path().join("out").exists());
}

#[test]
fn a_form_that_we_do_not_read_and_an_option_without_effect_are_named() {
    let work = tempfile::tempdir().unwrap();
    fs::write(work.path().join("plot"), "IN;SP1;PU0,0;PD800,0;").unwrap();
    fs::write(work.path().join("plate"), plate().file()).unwrap();
    let output = run(work.path(), &["convert", ".", "-o", "out", "--dpi", "300"]);
    let said = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    for words in ["its form is HP-GL", "--dpi does not apply", "1 verified, 0 to review, 1 failed"] {
        assert!(said.contains(words), "{said}");
    }
}

#[test]
fn completions_and_the_manual_know_the_options() {
    for (arguments, option) in [(&["completions", "bash"][..], "--underlay"), (&["manual"], r"\-\-underlay")] {
        let output = run(Path::new("."), arguments);
        assert!(output.status.success() && String::from_utf8_lossy(&output.stdout).contains(option), "{arguments:?}");
    }
}
