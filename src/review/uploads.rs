//! Keeps the files that are dropped on the list of sheets.

use crate::export::files;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

/// Within the output folder. No sheet's folder has a name like it, and `convert` does not look into it.
pub const FOLDER: &str = ".uploads";
/// Characters. With a page's number it still fits any file system.
const LONGEST_STEM: usize = 50;

/// A name's stem and its extension with the dot, of nothing but what any file system takes as a plain name.
fn plain(name: &str) -> (String, String) {
    let safe = |c: char| if c.is_alphanumeric() || " -_+,()".contains(c) { c } else { '_' };
    let name = name.rsplit(['/', '\\']).next().unwrap_or_default();
    let (stem, extension) =
        name.rsplit_once('.').filter(|own| (1..6).contains(&own.1.len())).unwrap_or((name, "upload"));
    let stem: String = stem.chars().map(|c| if c == '.' { c } else { safe(c) }).take(LONGEST_STEM).collect();
    let stem = Some(stem.trim_matches(['.', ' '])).filter(|own| !own.is_empty()).unwrap_or("sheet");
    (stem.into(), format!(".{}", extension.chars().map(safe).collect::<String>().trim_end()))
}

/// Writes a file under a name that no other upload has, and whose result folders no other sheet has.
pub fn keep(out: &Path, name: &str, content: &[u8]) -> Result<PathBuf, crate::Error> {
    let names = |folder: PathBuf| {
        std::fs::read_dir(folder)
            .into_iter()
            .flatten()
            .flatten()
            .map(|own| own.file_name().to_string_lossy().to_lowercase())
    };
    let taken: BTreeSet<String> = names(out.into()).chain(names(out.join(FOLDER))).collect();
    let is_free = |stem: &String| {
        let stem = stem.to_lowercase();
        !taken
            .iter()
            .filter_map(|own| own.strip_prefix(&stem))
            .any(|rest| rest.is_empty() || rest.starts_with('.') || rest.starts_with("-p"))
    };
    let (stem, extension) = plain(name);
    let stem = [stem.clone()]
        .into_iter()
        .chain((2..).map(|number| format!("{stem}-{number}")))
        .find(is_free)
        .unwrap_or_default();
    let path = out.join(FOLDER).join(stem + &extension);
    files::write(&path, content).map(|()| path)
}

#[cfg(test)]
mod tests {
    #[test]
    fn an_upload_stays_inside_and_replaces_nothing() {
        let out = tempfile::tempdir().unwrap();
        std::fs::create_dir(out.path().join("Taken-p1")).unwrap();
        let names = ["a.png", "A.PNG", "../../b.tif", "..\\..", "taken.pdf", "c:<d>.v2.dxf", "none"];
        let kept = names.map(|name| super::keep(out.path(), name, b"x").unwrap());
        let within =
            kept.each_ref().map(|path| path.strip_prefix(out.path().join(".uploads")).unwrap().to_str().unwrap());
        assert_eq!(within, ["a.png", "A-2.PNG", "b.tif", "sheet.upload", "taken-2.pdf", "c__d_.v2.dxf", "none.upload"]);
    }
}
