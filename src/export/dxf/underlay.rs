//! The scan as an IMAGE beneath the vectors. The picture itself is a file beside the DXF.

use super::writer::{ROOT_DICTIONARY, Writer};
use crate::geometry::{Point, Vector};

pub const FILE: &str = "scan.png";
pub const SCAN_LAYER: &str = "scan";
/// These kinds are not built into the format, and must be declared.
pub const CLASSES: &str = "  0\nSECTION\n  2\nCLASSES\n  \
0\nCLASS\n  1\nIMAGE\n  2\nAcDbRasterImage\n  3\nISM\n 90\n127\n280\n0\n281\n1\n  \
0\nCLASS\n  1\nIMAGEDEF\n  2\nAcDbRasterImageDef\n  3\nISM\n 90\n0\n280\n0\n281\n0\n  \
0\nCLASS\n  1\nIMAGEDEF_REACTOR\n  2\nAcDbRasterImageDefReactor\n  3\nISM\n 90\n1\n280\n0\n281\n0\n  \
0\nENDSEC\n";

/// The scan, level and upright, as a PNG file.
pub struct Underlay {
    pub png: Vec<u8>,
    pub pixels: Vector,
}

/// The handles of an image and of the objects that go with it.
pub struct Image {
    pub dictionary: usize,
    definition: usize,
    reactor: usize,
    entity: usize,
    pixels: Vector,
}

impl Writer {
    /// `corner` is its lower left, and `size` is in the drawing's units.
    pub fn image(&mut self, Underlay { pixels, .. }: &Underlay, corner: Point, size: Vector) -> Image {
        /// It is shown, and shown when turned.
        const SHOWN: u8 = 1 | 2;
        let ([dictionary, definition, reactor], step) =
            ([(); 3].map(|()| self.fresh_handle()), size.component_div(pixels));
        self.entity("IMAGE", SCAN_LAYER, "AcDbRasterImage").tag(90, 0).point(10, corner).number(30, 0.0);
        self.tag(11, step.x).tag(21, 0).tag(31, 0).tag(12, 0).tag(22, step.y).tag(32, 0).point(13, (*pixels).into());
        self.handle(340, definition)
            .tag(70, SHOWN)
            .tag(280, 0)
            .tag(281, 50)
            .tag(282, 50)
            .tag(283, 0)
            .handle(360, reactor);
        self.tag(71, 1).tag(91, 2).point(14, Point::new(-0.5, -0.5)).point(14, pixels.add_scalar(-0.5).into());
        Image { dictionary, definition, reactor, entity: self.last_handle, pixels: *pixels }
    }

    pub fn image_objects(&mut self, &Image { dictionary, definition, reactor, entity, pixels }: &Image) {
        self.tag(0, "DICTIONARY").handle(5, dictionary).handle(330, ROOT_DICTIONARY).tag(100, "AcDbDictionary");
        self.tag(3, "scan").handle(350, definition);
        self.tag(0, "IMAGEDEF").handle(5, definition).tag(102, "{ACAD_REACTORS").handle(330, reactor).tag(102, "}");
        self.handle(330, dictionary).tag(100, "AcDbRasterImageDef").tag(90, 0).tag(1, FILE);
        self.point(10, pixels.into()).point(11, Point::new(1.0, 1.0)).tag(280, 1).tag(281, 0);
        self.tag(0, "IMAGEDEF_REACTOR").handle(5, reactor).handle(330, entity).tag(100, "AcDbRasterImageDefReactor");
        self.tag(90, 2).handle(330, entity);
    }
}
