use scan2solid::{Conversion, Document, Options, convert};
use serde_json::Value;
use std::path::{Path, PathBuf};

pub fn sample(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("scans").join(name)
}

/// Where the running test's sheet is to be saved, if `KEEP_TEST_SHEETS` names a folder.
pub fn kept_sheet(extension: &str) -> Option<PathBuf> {
    let name = std::thread::current().name()?.replace("::", "-");
    Some(Path::new(&std::env::var_os("KEEP_TEST_SHEETS")?).join(name).with_extension(extension))
}

pub fn convert_file(path: &Path) -> Conversion {
    convert(&Document::open(path).unwrap().page(0).unwrap(), &Options::default())
}

pub fn convert_bytes(bytes: impl AsRef<[u8]>) -> Conversion {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    convert_file(file.path())
}

pub fn report(conversion: &Conversion) -> Value {
    serde_json::from_str(&conversion.report_json()).unwrap()
}

pub fn codes(conversion: &Conversion) -> Vec<&str> {
    conversion.findings().iter().map(|finding| finding.code.as_str()).collect()
}

/// Checks the solid's box, and its volume to within the facets' error.
#[track_caller]
pub fn assert_solid(conversion: &Conversion, size: [f64; 3], volume: f64) {
    let solid = &report(conversion)["solid"];
    let near = |found: &Value, wanted: f64, share: f64| {
        found.as_f64().is_some_and(|found| (found / wanted - 1.0).abs() < share)
    };
    let is_right = (0..3).all(|k| near(&solid["size"][k], size[k], 5e-4)) && near(&solid["volume"], volume, 0.008);
    assert!(is_right, "wanted {size:?} and {volume}, got {solid} with {:?}", conversion.findings());
}

/// DXF text from tags written as `code value`, parted by commas.
pub fn tags(text: &str) -> String {
    text.split(',')
        .filter_map(|tag| tag.trim().split_once(' '))
        .map(|(code, value)| format!("{code}\n{value}\n"))
        .collect()
}

/// A DXF file in millimetres, built an entity at a time.
#[derive(Default, Clone)]
pub struct Dxf {
    pub blocks: String,
    pub entities: String,
    origin: (f64, f64),
    line_type: &'static str,
}

impl Dxf {
    /// Goes on with the origin of another view, in solid lines.
    pub fn view(&mut self, x: f64, y: f64) -> &mut Self {
        self.origin = (x, y);
        self.dashes("CONTINUOUS")
    }

    pub fn dashes(&mut self, line_type: &'static str) -> &mut Self {
        self.line_type = line_type;
        self
    }

    pub fn add(&mut self, entity: &str) -> &mut Self {
        self.entities += &tags(entity);
        self
    }

    fn point(&self, code: u32, (x, y): (f64, f64)) -> String {
        format!("{code} {}, {} {}", x + self.origin.0, code + 10, y + self.origin.1)
    }

    pub fn path(&mut self, points: &[(f64, f64)]) -> &mut Self {
        for pair in points.windows(2) {
            self.add(&format!(
                "0 LINE, 6 {}, {}, {}",
                self.line_type,
                self.point(10, pair[0]),
                self.point(11, pair[1])
            ));
        }
        self
    }

    pub fn rectangle(&mut self, x: f64, y: f64, width: f64, height: f64) -> &mut Self {
        self.path(&[(x, y), (x + width, y), (x + width, y + height), (x, y + height), (x, y)])
    }

    pub fn arc(&mut self, center: (f64, f64), radius: f64, from: f64, to: f64) -> &mut Self {
        self.add(&format!("0 ARC, 6 {}, {}, 40 {radius}, 50 {from}, 51 {to}", self.line_type, self.point(10, center)))
    }

    pub fn circle(&mut self, center: (f64, f64), radius: f64) -> &mut Self {
        self.add(&format!("0 CIRCLE, 6 {}, {}, 40 {radius}", self.line_type, self.point(10, center)))
    }

    pub fn text(&mut self, center: (f64, f64), text: &str) -> &mut Self {
        self.add(&format!("0 TEXT, {}, {}, 40 2.5, 72 4, 1 {text}", self.point(10, center), self.point(11, center)))
    }

    pub fn hatch(&mut self, corners: &[(f64, f64)]) -> &mut Self {
        let points: Vec<String> = corners.iter().map(|&corner| self.point(10, corner)).collect();
        self.add(&format!(
            "0 HATCH, 2 ANSI31, 70 0, 91 1, 92 2, 72 0, 73 1, 93 {}, {}",
            corners.len(),
            points.join(",")
        ))
    }

    pub fn file(&self) -> String {
        let header =
            tags("0 SECTION, 2 HEADER, 9 $DWGCODEPAGE, 3 ANSI_1252, 9 $INSUNITS, 70 4, 0 ENDSEC, 0 SECTION, 2 BLOCKS");
        header + &self.blocks + &tags("0 ENDSEC, 0 SECTION, 2 ENTITIES") + &self.entities + &tags("0 ENDSEC, 0 EOF")
    }

    pub fn convert(&self) -> Conversion {
        if let Some(path) = kept_sheet("dxf") {
            std::fs::write(path, self.file()).unwrap();
        }
        convert_bytes(self.file())
    }
}

/// A 60 x 40 x 10 plate with a 12 mm hole, in two views of third angle.
pub fn plate() -> Dxf {
    let mut dxf = Dxf::default();
    dxf.view(0., 0.)
        .rectangle(0., 0., 60., 10.)
        .dashes("HIDDEN")
        .path(&[(14., 0.), (14., 10.)])
        .path(&[(26., 0.), (26., 10.)]);
    dxf.view(0., 40.).rectangle(0., 0., 60., 40.).circle((20., 20.), 6.);
    dxf
}

pub const PLATE_SIZE: [f64; 3] = [60.0, 40.0, 10.0];
pub const PLATE_VOLUME: f64 = 24000.0 - 360.0 * std::f64::consts::PI;

/// The values of the dimensions that were read, ascending.
pub fn values(conversion: &Conversion) -> Vec<f64> {
    let report = report(conversion);
    let mut found: Vec<f64> =
        report["dimensions"].as_array().unwrap().iter().map(|d| d["value"].as_f64().unwrap()).collect();
    found.sort_by(f64::total_cmp);
    found
}
