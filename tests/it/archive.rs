//! Runs over many sheets that are repeated, shared out or cut short.

use crate::support::*;
use std::collections::BTreeMap;
use std::fs;
use std::io::BufRead;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

const SHEETS: usize = 24;

fn archive() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("in")).unwrap();
    (0..SHEETS).for_each(|i| fs::write(folder.path().join(format!("in/{i}.dxf")), plate().file()).unwrap());
    folder
}

fn start(folder: &Path, call: &str) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_scan2solid"));
    command
        .current_dir(folder)
        .args(["convert", "in", "-o"])
        .args(call.split(' '))
        .stdout(Stdio::piped())
        .spawn()
        .unwrap()
}

/// How many sheets a run converted.
fn converted(run: Child) -> usize {
    let output = run.wait_with_output().unwrap();
    assert!(output.status.success());
    String::from_utf8(output.stdout).unwrap().lines().filter(|line| line.starts_with("verified")).count()
}

/// The files in the sheets' folders. Only the summary and the record of what is finished hold times.
fn results(out: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let files = walkdir::WalkDir::new(out).min_depth(2).into_iter().map(|entry| entry.unwrap().into_path());
    let files = files.filter(|path| path.is_file() && !path.starts_with(out.join(".finished")));
    files.map(|path| (path.strip_prefix(out).unwrap().into(), fs::read(&path).unwrap())).collect()
}

#[test]
fn a_rerun_converts_only_what_has_changed() {
    let folder = archive();
    let run = |call: &str| converted(start(folder.path(), call));
    assert_eq!([run("out"), run("out")], [SHEETS, 0]);
    fs::write(folder.path().join("in/3.dxf"), plate().file().replace("60", "61")).unwrap();
    fs::remove_dir_all(folder.path().join("out/5")).unwrap();
    assert_eq!([run("out"), run("out --force"), run("out --budget 40")], [2, SHEETS, SHEETS]);
}

#[test]
fn shards_at_once_and_a_run_that_was_killed_give_the_same_files_as_one_run() {
    let archive = archive();
    let folder = archive.path();
    converted(start(folder, "whole"));
    let shards = [1, 2, 3].map(|k| start(folder, &format!("shared --shard {k}/3")));
    assert_eq!(shards.map(converted), [SHEETS / 3; 3]);
    assert!(!folder.join("shared/summary.csv").exists());
    assert_eq!(converted(start(folder, "shared")), 0);
    assert_eq!(fs::read_to_string(folder.join("shared/summary.csv")).unwrap().lines().count(), SHEETS + 1);

    let mut doomed = start(folder, "resumed --jobs 2");
    std::io::BufReader::new(doomed.stdout.take().unwrap()).lines().nth(4).unwrap().unwrap();
    doomed.kill().unwrap();
    doomed.wait().unwrap();
    assert!(converted(start(folder, "resumed")) <= SHEETS - 5);
    let whole = results(&folder.join("whole"));
    assert_eq!(whole.len(), 10 * SHEETS);
    assert!(results(&folder.join("shared")) == whole && results(&folder.join("resumed")) == whole);
}

#[test]
fn a_scan_that_three_threads_share_gives_the_files_that_one_does() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("in")).unwrap();
    fs::copy("scans/bracket.png", folder.path().join("in/bracket.png")).unwrap();
    assert_eq!(["one --jobs 1", "three --jobs 3"].map(|call| converted(start(folder.path(), call))), [1, 1]);
    assert!(results(&folder.path().join("one")) == results(&folder.path().join("three")));
}

#[test]
fn a_doubtful_scan_gives_the_same_files_whether_its_tracings_are_made_in_turn_or_at_once() {
    let (folder, mut paper) = (tempfile::tempdir().unwrap(), crate::paper::Paper::new());
    paper.plate().visible(&[(40., 0.), (40., 25.)]);
    fs::create_dir(folder.path().join("in")).unwrap();
    paper.picture.save(folder.path().join("in/stray.png")).unwrap();
    assert_eq!(["one --jobs 1", "three --jobs 3"].map(|call| converted(start(folder.path(), call))), [0, 0]);
    let [one, three] = ["one", "three"].map(|out| results(&folder.path().join(out)));
    assert!(one.contains_key(Path::new("stray/model.step")) && one == three);
}

#[test]
fn a_lost_or_shortened_file_is_made_again_and_a_moved_archive_is_not() {
    let (archive, elsewhere) = (archive(), tempfile::tempdir().unwrap());
    converted(start(archive.path(), "out"));
    let whole = results(&archive.path().join("out"));
    for name in ["in", "out"] {
        fs::rename(archive.path().join(name), elsewhere.path().join(name)).unwrap();
    }
    let out = elsewhere.path().join("out");
    fs::remove_file(out.join("1/model.step")).unwrap();
    fs::write(out.join("2/drawing.dxf"), "").unwrap();
    let record = fs::read_to_string(out.join(".finished/3")).unwrap();
    fs::write(out.join(".finished/3"), record.replacen('+', "+another", 1)).unwrap();
    assert_eq!(converted(start(elsewhere.path(), "out")), 3);
    assert!(results(&out) == whole);
}

#[test]
fn a_second_run_adds_to_the_summary_and_leaves_a_namesakes_results() {
    let folder = tempfile::tempdir().unwrap();
    let run = |drawer: &str, dxf: String| {
        fs::create_dir_all(folder.path().join(drawer)).unwrap();
        fs::write(folder.path().join(drawer).join("a.dxf"), dxf).unwrap();
        fs::write(folder.path().join(drawer).join("report.json"), "{}").unwrap();
        let batch = scan2solid::Batch::new(&[folder.path().join(drawer)], folder.path().join("out"));
        batch.run(&Default::default(), |_| ()).unwrap().remove(0).folder
    };
    let folders = [("x", "60"), ("y", "61"), ("x", "62")]
        .map(|(drawer, length)| run(drawer, plate().file().replace("60", length)));
    assert_eq!(folders, ["a", "a.dxf", "a"].map(PathBuf::from));
    assert_eq!(fs::read_to_string(folder.path().join("out/summary.csv")).unwrap().lines().count(), 3);
}
