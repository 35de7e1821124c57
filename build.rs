//! Names the build by its sources, so that a batch can tell results of another build from its own on any machine.

use std::hash::{DefaultHasher, Hasher};
use std::io;
use std::path::Path;

const SOURCES: [&str; 6] = [
    "src",
    "fonts",
    "models/lettering/reader.onnx",
    "models/lettering/strips.onnx",
    "models/lettering/segmenter.onnx",
    "Cargo.lock",
];

fn add(path: &Path, hasher: &mut DefaultHasher) -> io::Result<()> {
    if path.is_file() {
        hasher.write(&std::fs::read(path)?);
    } else if path.is_dir() {
        let mut within: Vec<_> = path.read_dir()?.map(|entry| Ok(entry?.path())).collect::<io::Result<_>>()?;
        within.sort();
        within.iter().try_for_each(|own| add(own, hasher))?;
    }
    Ok(())
}

fn main() -> io::Result<()> {
    let mut hasher = DefaultHasher::new();
    for source in SOURCES.map(Path::new).into_iter().filter(|source| source.exists()) {
        println!("cargo::rerun-if-changed={}", source.display());
        add(source, &mut hasher)?;
    }
    println!("cargo::rustc-env=SCAN2SOLID_BUILD={:016x}", hasher.finish());
    Ok(())
}
