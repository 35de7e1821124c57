//! The sheet as an AutoCAD 2000 DXF on layers, at the part's size and in the sheet's unit.

use crate::annotation::{Layer, Note, Sheet};
use crate::geometry::{Point, Shape, Vector};
use crate::options::Units;
use std::fmt::Display;

/// Each line type's name, and its dashes (positive) and gaps in text heights.
const LINE_TYPES: [(&str, &[f64]); 5] = [
    ("ByBlock", &[]),
    ("ByLayer", &[]),
    ("Continuous", &[]),
    ("HIDDEN", &[1.0, -0.35]),
    ("CENTER", &[3.0, -0.35, 0.5, -0.35]),
];
const TEXT_LAYER: &str = "text";
/// Handles of the objects that others refer to; the rest count up from above them.
const MODEL_SPACE: usize = 1;
const PAPER_SPACE: usize = 2;
const ROOT_DICTIONARY: usize = 3;
const GROUPS: usize = 4;
const PLOT_STYLES: usize = 5;
const NORMAL_PLOT_STYLE: usize = 6;

/// A layer's colour index, line type and weight in hundredths of a millimetre.
fn pen(layer: Layer) -> (u8, &'static str, u8) {
    match layer {
        Layer::Visible => (7, "Continuous", 50),
        Layer::Hidden => (5, "HIDDEN", 35),
        Layer::Center => (1, "CENTER", 25),
        Layer::Dimension => (3, "Continuous", 25),
        Layer::Hatch => (4, "Continuous", 25),
        Layer::Frame => (8, "Continuous", 50),
        Layer::Construction => (9, "Continuous", 13),
        Layer::Other => (6, "Continuous", 25),
    }
}

/// Keeps text from being taken for DXF's own codes, and within ASCII.
fn escaped(text: &str) -> String {
    let escape = |c: char| match c {
        '%' if text.contains("%%") => "%%%".into(),
        ' '..='~' if !"\\^".contains(c) => c.into(),
        _ => format!("\\U+{:04X}", u32::from(c).min(0xFFFD)),
    };
    text.chars().map(escape).collect()
}

struct Writer {
    text: String,
    last_handle: usize,
}

impl Writer {
    fn tag(&mut self, code: u16, value: impl Display) -> &mut Self {
        self.text += &format!("{code:3}\n{value}\n");
        self
    }

    fn number(&mut self, code: u16, value: f64) -> &mut Self {
        self.tag(code, format_args!("{value:.6}"))
    }

    fn handle(&mut self, code: u16, handle: usize) -> &mut Self {
        self.tag(code, format_args!("{handle:X}"))
    }

    fn point(&mut self, code: u16, p: Point) -> &mut Self {
        self.number(code, p.x).number(code + 10, p.y)
    }

    fn object(&mut self, kind: &str, owner: usize) -> &mut Self {
        self.last_handle += 1;
        let handle = self.last_handle;
        self.tag(0, kind).handle(5, handle).handle(330, owner)
    }

    fn entity(&mut self, kind: &str, layer: &str, class: &str) -> &mut Self {
        self.object(kind, MODEL_SPACE).tag(100, "AcDbEntity").tag(8, layer).tag(100, class)
    }

    /// Opens a table and gives its handle.
    fn table(&mut self, name: &str, count: usize) -> usize {
        self.last_handle += 1;
        let handle = self.last_handle;
        self.tag(0, "TABLE").tag(2, name).handle(5, handle).handle(330, 0).tag(100, "AcDbSymbolTable").tag(70, count);
        handle
    }

    fn record(&mut self, kind: &str, table: usize, class: &str, name: &str) -> &mut Self {
        self.object(kind, table).tag(100, "AcDbSymbolTableRecord").tag(100, class).tag(2, name).tag(70, 0)
    }

    fn tables(&mut self, text_height: f64, corner: Point) {
        let table = self.tag(0, "SECTION").tag(2, "TABLES").table("VPORT", 1);
        self.record("VPORT", table, "AcDbViewportTableRecord", "*Active")
            .point(10, Point::origin())
            .point(11, Point::new(1.0, 1.0));
        self.point(12, corner / 2.0).number(40, 1.05 * corner.y).number(41, corner.x / corner.y);
        let table = self.tag(0, "ENDTAB").table("LTYPE", LINE_TYPES.len());
        for (name, dashes) in LINE_TYPES {
            self.record("LTYPE", table, "AcDbLinetypeTableRecord", name).tag(3, "").tag(72, 65).tag(73, dashes.len());
            self.number(40, dashes.iter().map(|dash| dash.abs()).sum::<f64>() * text_height);
            for dash in dashes {
                self.number(49, dash * text_height).tag(74, 0);
            }
        }
        let table = self.tag(0, "ENDTAB").table("LAYER", Layer::ALL.len() + 2);
        let plain = ["0", TEXT_LAYER].map(|name| (name, (7, "Continuous", 25)));
        for (name, (color, line_type, weight)) in
            plain.into_iter().chain(Layer::ALL.map(|layer| (layer.name(), pen(layer))))
        {
            self.record("LAYER", table, "AcDbLayerTableRecord", name)
                .tag(62, color)
                .tag(6, line_type)
                .tag(370, weight)
                .handle(390, NORMAL_PLOT_STYLE);
        }
        let table = self.tag(0, "ENDTAB").table("STYLE", 1);
        self.record("STYLE", table, "AcDbTextStyleTableRecord", "Standard")
            .number(40, 0.0)
            .number(41, 1.0)
            .tag(3, "txt");
        self.tag(0, "ENDTAB").table("VIEW", 0);
        self.tag(0, "ENDTAB").table("UCS", 0);
        let table = self.tag(0, "ENDTAB").table("APPID", 1);
        self.record("APPID", table, "AcDbRegAppTableRecord", "ACAD");
        self.tag(0, "ENDTAB").table("DIMSTYLE", 0);
        let table = self.tag(100, "AcDbDimStyleTable").tag(0, "ENDTAB").table("BLOCK_RECORD", 2);
        let spaces = [(MODEL_SPACE, "*Model_Space"), (PAPER_SPACE, "*Paper_Space")];
        for (handle, name) in spaces {
            self.tag(0, "BLOCK_RECORD")
                .handle(5, handle)
                .handle(330, table)
                .tag(100, "AcDbSymbolTableRecord")
                .tag(100, "AcDbBlockTableRecord")
                .tag(2, name);
        }
        self.tag(0, "ENDTAB").tag(0, "ENDSEC").tag(0, "SECTION").tag(2, "BLOCKS");
        for (handle, name) in spaces {
            self.object("BLOCK", handle)
                .tag(100, "AcDbEntity")
                .tag(8, 0)
                .tag(100, "AcDbBlockBegin")
                .tag(2, name)
                .tag(70, 0);
            self.point(10, Point::origin()).tag(3, name).tag(1, "");
            self.object("ENDBLK", handle).tag(100, "AcDbEntity").tag(8, 0).tag(100, "AcDbBlockEnd");
        }
        self.tag(0, "ENDSEC");
    }

    fn objects(&mut self) {
        self.tag(0, "SECTION").tag(2, "OBJECTS");
        self.tag(0, "DICTIONARY").handle(5, ROOT_DICTIONARY).handle(330, 0).tag(100, "AcDbDictionary");
        self.tag(3, "ACAD_GROUP").handle(350, GROUPS).tag(3, "ACAD_PLOTSTYLENAME").handle(350, PLOT_STYLES);
        self.tag(0, "DICTIONARY").handle(5, GROUPS).handle(330, ROOT_DICTIONARY).tag(100, "AcDbDictionary");
        self.tag(0, "ACDBDICTIONARYWDFLT")
            .handle(5, PLOT_STYLES)
            .handle(330, ROOT_DICTIONARY)
            .tag(100, "AcDbDictionary");
        self.tag(3, "Normal")
            .handle(350, NORMAL_PLOT_STYLE)
            .tag(100, "AcDbDictionaryWithDefault")
            .handle(340, NORMAL_PLOT_STYLE);
        self.tag(0, "ACDBPLACEHOLDER").handle(5, NORMAL_PLOT_STYLE).handle(330, PLOT_STYLES);
        self.tag(0, "ENDSEC").tag(0, "EOF");
    }

    fn shape(&mut self, layer: &str, shape: &Shape) {
        match shape {
            Shape::Bar(a, b) => self.entity("LINE", layer, "AcDbLine").point(10, *a).point(11, *b),
            Shape::Arc(arc) if arc.is_circle() => {
                self.entity("CIRCLE", layer, "AcDbCircle").point(10, arc.center).number(40, arc.radius)
            }
            Shape::Arc(arc) => {
                let [start, end] = [arc.start, arc.start + arc.sweep].map(|angle| angle.to_degrees().rem_euclid(360.0));
                self.entity("ARC", layer, "AcDbCircle")
                    .point(10, arc.center)
                    .number(40, arc.radius)
                    .tag(100, "AcDbArc")
                    .number(50, start)
                    .number(51, end)
            }
            Shape::Curve(points) => {
                self.entity("LWPOLYLINE", layer, "AcDbPolyline").tag(90, points.len()).tag(70, 0);
                points.iter().fold(self, |writer, &p| writer.point(10, p))
            }
        };
    }

    fn note(&mut self, note: &Note, center: Point, height: f64) {
        let layer = if note.in_dimension { Layer::Dimension.name() } else { TEXT_LAYER };
        self.entity("TEXT", layer, "AcDbText").point(10, center).number(40, height).tag(1, escaped(&note.text));
        self.number(50, if note.vertical { 90.0 } else { 0.0 })
            .tag(72, 1)
            .point(11, center)
            .tag(100, "AcDbText")
            .tag(73, 2);
    }
}

/// `size` is the page's, in the ink's pixels.
pub fn write(sheet: &Sheet, size: Vector) -> String {
    let unit = sheet.millimetres() / sheet.units.millimetres();
    let place = |p: Point| Point::new(p.x, size.y - p.y) * unit;
    let mut body = Writer { text: String::new(), last_handle: NORMAL_PLOT_STYLE };
    body.tables(sheet.text_height * unit, Point::from(size * unit));
    body.tag(0, "SECTION").tag(2, "ENTITIES");
    sheet.wires.iter().for_each(|(layer, wire)| body.shape(layer.name(), &wire.shape.mapped(place)));
    for [a, b, c] in sheet.arrowheads.iter().map(|arrow| arrow.corners().map(place)) {
        body.entity("SOLID", Layer::Dimension.name(), "AcDbTrace").point(10, a).point(11, b).point(12, c).point(13, c);
    }
    sheet
        .notes
        .iter()
        .for_each(|note| body.note(note, place(note.bounds.center()), super::note_size(note, sheet).0 * unit));
    body.tag(0, "ENDSEC").objects();
    let (code, metric) = match sheet.units {
        Units::Inch => (1, false),
        Units::Foot => (2, false),
        Units::Mm => (4, true),
        Units::Cm => (5, true),
        Units::Metre => (6, true),
    };
    let mut header = Writer { text: String::new(), last_handle: 0 };
    header
        .tag(0, "SECTION")
        .tag(2, "HEADER")
        .tag(9, "$ACADVER")
        .tag(1, "AC1015")
        .tag(9, "$DWGCODEPAGE")
        .tag(3, "ANSI_1252");
    header.tag(9, "$INSUNITS").tag(70, code).tag(9, "$MEASUREMENT").tag(70, u8::from(metric));
    header.tag(9, "$HANDSEED").handle(5, body.last_handle + 1).tag(0, "ENDSEC");
    header.text + &body.text
}

#[cfg(test)]
mod tests {
    #[test]
    fn text_cannot_start_a_code_or_a_new_tag() {
        assert_eq!(super::escaped("Ø5 %%c\n0\\P"), r"\U+00D85 %%%%%%c\U+000A0\U+005CP");
    }
}
