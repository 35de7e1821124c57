//! Writes PDF files, and draws on their pages as a CAD system's plotter does.

use crate::support::convert_bytes;
use scan2solid::Conversion;

pub fn stream(entries: &str, data: &[u8]) -> Vec<u8> {
    [format!("<<{entries}/Length {}>>\nstream\n", data.len()).as_bytes(), data, b"\nendstream"].concat()
}

/// The objects are numbered from 1, and the first is the catalogue.
pub fn file(objects: &[Vec<u8>], trailer: &str) -> Vec<u8> {
    let (mut bytes, mut table) =
        (b"%PDF-1.6\n".to_vec(), format!("xref\n0 {}\n0000000000 65535 f \n", objects.len() + 1));
    for (i, object) in objects.iter().enumerate() {
        table += &format!("{:010} 00000 n \n", bytes.len());
        bytes.extend([format!("{} 0 obj\n", i + 1).as_bytes(), object, b"\nendobj\n"].concat());
    }
    table +=
        &format!("trailer\n<</Size {}/Root 1 0 R{trailer}>>\nstartxref\n{}\n%%EOF\n", objects.len() + 1, bytes.len());
    [bytes, table.into()].concat()
}

type Point = (f64, f64);

/// An A4 page in millimetres, with y up. Its layer `/Off` is switched off.
#[derive(Clone)]
pub struct Plot {
    content: String,
    /// More entries for the page's dictionary.
    pub entries: &'static str,
    /// The pens of the outlines and of the annotation.
    widths: [f64; 2],
}

impl Plot {
    pub fn new(widths: [f64; 2]) -> Self {
        Self { content: format!("{0} 0 0 {0} 0 0 cm {1} w\n", 72. / 25.4, widths[0]), entries: "", widths }
    }

    pub fn add(&mut self, operators: &str) -> &mut Self {
        self.content += &format!("{operators}\n");
        self
    }

    fn through(&mut self, points: &[Point], paint: &str) -> &mut Self {
        let steps = points.iter().enumerate().map(|(i, (x, y))| format!("{x} {y} {} ", if i == 0 { 'm' } else { 'l' }));
        self.add(&(steps.collect::<String>() + paint))
    }

    pub fn path(&mut self, points: &[Point]) -> &mut Self {
        self.through(points, "S")
    }

    pub fn rectangle(&mut self, x: f64, y: f64, width: f64, height: f64) -> &mut Self {
        self.add(&format!("{x} {y} {width} {height} re S"))
    }

    pub fn thin(&mut self, points: &[Point]) -> &mut Self {
        self.add(&format!("q {} w", self.widths[1])).path(points).add("Q")
    }

    pub fn hidden(&mut self, from: Point, to: Point) -> &mut Self {
        self.add("q [1.5 0.75] 0 d").thin(&[from, to]).add("Q")
    }

    /// As four Béziers.
    pub fn circle(&mut self, (x, y): Point, r: f64) -> &mut Self {
        let k = 0.552285 * r;
        self.add(&format!("{} {y} m", x + r));
        for (c, s) in [(1., 0.), (0., 1.), (-1., 0.), (0., -1.)] {
            let turned = [(r, k), (k, r), (0., r)].map(|(u, v)| format!("{} {}", x + c * u - s * v, y + s * u + c * v));
            self.add(&format!("{} c", turned.join(" ")));
        }
        self.add("S")
    }

    /// `start` is the left end of its baseline.
    pub fn text(&mut self, (x, y): Point, text: &str) -> &mut Self {
        self.add(&format!("BT /F 4 Tf {x} {y} Td ({text}) Tj ET"))
    }

    /// A dimension between two points that are level or plumb, `aside` from them.
    pub fn dimension(&mut self, from: Point, to: Point, aside: f64, text: &str) -> &mut Self {
        let length = (to.0 - from.0).hypot(to.1 - from.1);
        let (c, s) = ((to.0 - from.0) / length, (to.1 - from.1) / length);
        self.add(&format!("q {c} {s} {} {c} {} {} cm", -s, from.0, from.1));
        for (end, inward) in [(0., 3.), (length, -3.)] {
            self.thin(&[(end, aside.signum()), (end, aside + 2. * aside.signum())]);
            self.through(&[(end, aside), (end + inward, aside + 0.5), (end + inward, aside - 0.5)], "f");
        }
        self.thin(&[(0., aside), (length, aside)]);
        self.text((length / 2. - 1.1 * text.len() as f64, aside + 1.), text).add("Q")
    }

    pub fn bytes(&self) -> Vec<u8> {
        let resources = "/Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica/Encoding/WinAnsiEncoding>>>>\
            /Properties<</Off 5 0 R>>";
        let page = "/Type/Page/Parent 2 0 R/MediaBox[0 0 841.89 595.28]/Contents 4 0 R";
        let objects = [
            "<</Type/Catalog/Pages 2 0 R/OCProperties<</OCGs[5 0 R]/D<</OFF[5 0 R]>>>>>>".into(),
            "<</Type/Pages/Count 1/Kids[3 0 R]>>".into(),
            format!("<<{page}/Resources<<{resources}>>{}>>", self.entries).into(),
            stream("", self.content.as_bytes()),
            "<</Type/OCG/Name(sketches)>>".into(),
        ];
        file(&objects, "")
    }

    pub fn convert(&self) -> Conversion {
        convert_bytes(self.bytes())
    }
}
