//! The parts of a DXF file that its entities refer to.

use super::style::{PLAIN_TEXT, Style, TEXT_WITH_SIGNS};
use super::underlay::{Image, SCAN_LAYER};
use super::writer::{GROUPS, MODEL_SPACE, NORMAL_PLOT_STYLE, PAPER_SPACE, PLOT_STYLES, ROOT_DICTIONARY, Writer};
use crate::geometry::Point;
use crate::layer::Layer;

/// Each line type's name, and a layer that has its dashes.
const LINE_TYPES: [(&str, Layer); 5] = [
    ("ByBlock", Layer::Visible),
    ("ByLayer", Layer::Visible),
    ("Continuous", Layer::Visible),
    ("HIDDEN", Layer::Hidden),
    ("CENTER", Layer::Center),
];
pub const SPACES: [(usize, &str); 2] = [(MODEL_SPACE, "*Model_Space"), (PAPER_SPACE, "*Paper_Space")];
pub const TEXT_LAYER: &str = "text";
pub const UNREAD_LAYER: &str = "unread";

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

impl Writer {
    /// Opens a table and gives its handle.
    fn table(&mut self, name: &str, count: usize) -> usize {
        let handle = self.fresh_handle();
        self.tag(0, "TABLE").tag(2, name).handle(5, handle).handle(330, 0).tag(100, "AcDbSymbolTable").tag(70, count);
        handle
    }

    fn record(&mut self, kind: &str, table: usize, class: &str, name: &str) -> &mut Self {
        self.object(kind, table).tag(100, "AcDbSymbolTableRecord").tag(100, class).tag(2, name).tag(70, 0)
    }

    /// `blocks` are the handles and names of those beside model and paper space.
    pub fn tables(&mut self, text_height: f64, dimensions: &Style, corner: Point, blocks: &[(usize, String)]) {
        let table = self.tag(0, "SECTION").tag(2, "TABLES").table("VPORT", 1);
        self.record("VPORT", table, "AcDbViewportTableRecord", "*Active")
            .point(10, Point::origin())
            .point(11, Point::new(1.0, 1.0));
        self.point(12, corner / 2.0).number(40, 1.05 * corner.y).number(41, corner.x / corner.y);
        let table = self.tag(0, "ENDTAB").table("LTYPE", LINE_TYPES.len());
        for (name, dashes) in LINE_TYPES.map(|(name, layer)| (name, layer.dashes())) {
            self.record("LTYPE", table, "AcDbLinetypeTableRecord", name).tag(3, "").tag(72, 65).tag(73, dashes.len());
            self.number(40, dashes.iter().sum::<f64>() * text_height);
            for (dash, sign) in dashes.iter().zip([1.0, -1.0].iter().cycle()) {
                self.number(49, sign * dash * text_height).tag(74, 0);
            }
        }
        let table = self.tag(0, "ENDTAB").table("LAYER", Layer::ALL.len() + 4);
        let plain = ["0", TEXT_LAYER, UNREAD_LAYER, SCAN_LAYER].map(|name| (name, (7, "Continuous", 25)));
        for (name, (color, line_type, weight)) in
            plain.into_iter().chain(Layer::ALL.map(|layer| (layer.name(), pen(layer))))
        {
            self.record("LAYER", table, "AcDbLayerTableRecord", name)
                .tag(62, color)
                .tag(6, line_type)
                .tag(370, weight)
                .handle(390, NORMAL_PLOT_STYLE);
        }
        let table = self.tag(0, "ENDTAB").table("STYLE", 3);
        for (name, font) in [("Standard", "simplex"), (PLAIN_TEXT, "romand"), (TEXT_WITH_SIGNS, "simplex")] {
            self.record("STYLE", table, "AcDbTextStyleTableRecord", name).number(40, 0.0).number(41, 1.0).tag(3, font);
        }
        self.tag(0, "ENDTAB").table("VIEW", 0);
        self.tag(0, "ENDTAB").table("UCS", 0);
        let table = self.tag(0, "ENDTAB").table("APPID", 1);
        self.record("APPID", table, "AcDbRegAppTableRecord", "ACAD");
        let table = self.tag(0, "ENDTAB").table("DIMSTYLE", 1);
        let style = self.fresh_handle();
        self.tag(100, "AcDbDimStyleTable").tag(0, "DIMSTYLE").handle(105, style).handle(330, table);
        self.tag(100, "AcDbSymbolTableRecord").tag(100, "AcDbDimStyleTableRecord").tag(2, "Standard").tag(70, 0);
        for (_, code, size) in dimensions.sizes {
            self.number(code, size);
        }
        for (_, code, is_on) in dimensions.switches {
            self.tag(code, u8::from(is_on));
        }
        let table = self.tag(0, "ENDTAB").table("BLOCK_RECORD", 2 + blocks.len());
        for (handle, name) in SPACES.into_iter().chain(blocks.iter().map(|(handle, name)| (*handle, name.as_str()))) {
            self.tag(0, "BLOCK_RECORD").handle(5, handle).handle(330, table).tag(100, "AcDbSymbolTableRecord");
            self.tag(100, "AcDbBlockTableRecord").tag(2, name);
        }
        self.tag(0, "ENDTAB").tag(0, "ENDSEC");
    }

    /// Writes a block with the entities that `fill` adds.
    pub fn block(&mut self, handle: usize, name: &str, fill: impl FnOnce(&mut Self)) {
        let is_anonymous = name.starts_with("*D");
        self.object("BLOCK", handle).tag(100, "AcDbEntity").tag(8, 0).tag(100, "AcDbBlockBegin").tag(2, name);
        self.tag(70, u8::from(is_anonymous)).point(10, Point::origin()).tag(3, name).tag(1, "");
        self.space = handle;
        fill(self);
        self.space = MODEL_SPACE;
        self.object("ENDBLK", handle).tag(100, "AcDbEntity").tag(8, 0).tag(100, "AcDbBlockEnd");
    }

    pub fn objects(&mut self, image: Option<&Image>) {
        self.tag(0, "SECTION").tag(2, "OBJECTS");
        self.tag(0, "DICTIONARY").handle(5, ROOT_DICTIONARY).handle(330, 0).tag(100, "AcDbDictionary");
        self.tag(3, "ACAD_GROUP").handle(350, GROUPS).tag(3, "ACAD_PLOTSTYLENAME").handle(350, PLOT_STYLES);
        image.iter().fold(&mut *self, |writer, own| writer.tag(3, "ACAD_IMAGE_DICT").handle(350, own.dictionary));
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
        image.into_iter().for_each(|own| self.image_objects(own));
        self.tag(0, "ENDSEC").tag(0, "EOF");
    }
}
