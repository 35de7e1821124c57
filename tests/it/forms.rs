//! A folder's `form.json` speaks for all its sheets that have not been decided on.

use crate::paper::Paper;
use scan2solid::{Batch, Options};
use serde_json::{Value, json};
use std::fs;
use std::num::NonZeroUsize;

#[test]
fn a_cell_that_is_boxed_once_is_read_on_each_sheet_of_the_form() {
    let folder = tempfile::tempdir().unwrap();
    let (scans, out) = (folder.path().join("scans"), folder.path().join("out"));
    fs::create_dir_all(&scans).unwrap();
    for (name, dpi, metal) in [("a", 300., "BRASS"), ("b", 200., "STEEL"), ("c", 200., "IRON")] {
        Paper::blank(dpi).text((30., 10.), 0., metal).plate().picture.save(scans.join(format!("{name}.png"))).unwrap();
    }
    let mut options = Options::default();
    options.reconstruct = false;
    let run = |batch: Batch| -> Vec<bool> {
        batch.run(&options, |_| ()).unwrap().iter().map(|sheet| sheet.is_unchanged).collect()
    };
    let report = |name: &str| -> Value {
        serde_json::from_slice(&fs::read(out.join(name).join("report.json")).unwrap()).unwrap()
    };
    let materials = || json!(["a", "b", "c"].map(|name| report(name)["title_block"]["material"].clone()));
    fs::create_dir_all(out.join("c")).unwrap();
    fs::write(out.join("c/corrections.json"), r#"{"schema": 1, "decision": {"ruling": "accepted"}}"#).unwrap();
    run(Batch::new(&[&scans], &out));
    assert_eq!(materials(), json!([null, null, null]));

    let cell = json!({"kind": "cell", "name": "material", "points": [[10, 133], [50, 147]], "page": [200, 150]});
    fs::write(out.join("form.json"), json!({"schema": 1, "changes": [cell]}).to_string()).unwrap();
    assert_eq!(run(Batch::new(&[&scans], &out).shard(1, NonZeroUsize::new(3).unwrap())), [false]);
    assert_eq!(run(Batch::new(&[&scans], &out)), [false, true, true]);
    assert_eq!(materials(), json!(["BRASS", "STEEL", null]));

    fs::write(out.join("form.json"), "{").unwrap();
    run(Batch::new(&[scans.join("b.png")], &out));
    assert!(report("b")["findings"].to_string().contains("form.json was not used"));
}
