//! Fresh drawings of a model: its views, a picture from any side, and sections.

mod board;
pub(crate) mod edges;
mod views;

use crate::annotation::Sheet;
use crate::export::{dxf, files, png, svg};
use crate::fair::FairCopy;
use crate::geometry::{Bounds, Point, Shape, Vector, Vector3};
use crate::layer::Layer;
use crate::model::Model;
use crate::model::slice::Slice;
use crate::solid::projection::Camera;
use crate::{Error, Projection};
use board::{Board, figure};
use std::path::Path;

/// A drawing that was made from a [`Model`], at full size, in millimetres.
///
/// ```
/// let drawing = scan2solid::Model::open("models/flange.step")?.draw(scan2solid::Projection::Third);
/// assert!(drawing.svg().contains("THIRD ANGLE"));
/// # Ok::<(), scan2solid::Error>(())
/// ```
pub struct Drawing {
    sheet: Sheet,
    size: Vector,
}

/// A [`Model`] cut by a plane.
pub struct Section {
    drawing: Drawing,
    area: f64,
}

impl Drawing {
    /// As DXF on layers.
    pub fn dxf(&self) -> String {
        // Curves are written to within a share of their lines' width, which in a DXF comes from the layer.
        let mut sheet = self.sheet.clone();
        sheet.wires.iter_mut().for_each(|own| own.1.width = 0.0);
        dxf::write(&FairCopy::as_it_is(sheet, self.size), None)
    }

    /// As SVG.
    pub fn svg(&self) -> String {
        svg::write(&FairCopy::as_it_is(self.sheet.clone(), self.size))
    }

    /// As a black and white PNG.
    pub fn png(&self) -> Vec<u8> {
        png::write(&self.sheet, self.size)
    }

    /// Writes the file whole, in the format that its extension names: `.dxf`, `.svg` or `.png`.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        let content = match path.extension().map(|kind| kind.to_string_lossy().to_lowercase()).as_deref() {
            Some("dxf") => self.dxf().into(),
            Some("svg") => self.svg().into(),
            Some("png") => self.png(),
            _ => {
                return Err(Error::Request {
                    path: path.into(),
                    cause: "the name must end in .dxf, .svg or .png".into(),
                });
            }
        };
        files::write(path, &content)
    }
}

impl Section {
    /// The cut face in its true shape, hatched, seen from where the plane's normal points.
    pub fn drawing(&self) -> &Drawing {
        &self.drawing
    }

    /// Square millimetres.
    pub fn area(&self) -> f64 {
        self.area
    }
}

/// Lines at 45 degrees over the inside of a cut.
fn hatching(cut: &Slice, pitch: f64) -> Vec<Shape> {
    /// Pitches by which the lines are shifted, so that none runs through a corner at the origin.
    const OFF_THE_CORNER: f64 = 0.37;
    let (level, along) = (|p: &Point| (p.y - p.x) / (pitch * 2f64.sqrt()) + OFF_THE_CORNER, |p: &Point| p.x + p.y);
    let mut crossings: Vec<(i64, Point, i32)> = Vec::new();
    for [a, b] in &cut.sides {
        let (from, to) = (level(a), level(b));
        let lines = from.min(to).ceil() as i64..from.max(to).ceil() as i64;
        crossings.extend(
            lines.map(|line| (line, a.lerp(b, (line as f64 - from) / (to - from)), if to < from { 1 } else { -1 })),
        );
    }
    crossings.sort_by(|a, b| a.0.cmp(&b.0).then(along(&a.1).total_cmp(&along(&b.1))));
    let mut depth = 0;
    let inside = crossings.windows(2).filter(|pair| {
        depth += pair[0].2;
        depth > 0
    });
    inside.map(|pair| Shape::Bar(pair[0].1, pair[1].1)).filter(|line| line.length() > 0.01 * pitch).collect()
}

impl Model {
    fn board(&self) -> Board {
        let (low, high) = self.mesh.bounds();
        Board::new((high - low).max())
    }

    fn titled(&self, mut board: Board, subject: String) -> Drawing {
        /// Letters: a longer name would make the title block wider than the views.
        const LONGEST_NAME: usize = 40;
        let name = self.path.file_stem().unwrap_or_default().to_string_lossy().replace(char::is_control, " ");
        let title = format!("TITLE: {}", name.chars().take(LONGEST_NAME).collect::<String>());
        board.frame(&[title, subject, "DIMENSIONS IN MM".into()]);
        board.finish()
    }

    /// The front, top and side views, with hidden and centre lines, overall sizes, diameters and a title block.
    pub fn draw(&self, projection: Projection) -> Drawing {
        let mut board = self.board();
        views::three_views(self, projection, &mut board);
        self.titled(
            board,
            format!("{} ANGLE PROJECTION", if projection == Projection::First { "FIRST" } else { "THIRD" }),
        )
    }

    /// One view, from the side that a direction points to, with Z up. `[1, -1, 1]` gives the isometric view.
    pub fn draw_from(&self, direction: [f64; 3], with_hidden_lines: bool) -> Result<Drawing, Error> {
        let (mut board, lines) = (self.board(), edges::lines(self, &Camera::looking_from(self.direction(direction)?)));
        for (layer, shape) in lines.shapes.into_iter().filter(|own| with_hidden_lines || own.0 == Layer::Visible) {
            board.add(layer, shape);
        }
        Ok(self.titled(board, format!("VIEW FROM {}", direction.map(figure).join(", "))))
    }

    /// The cut by the plane Ax + By + Cz = D, given as `[A, B, C, D]`. A face that lies in it counts as cut.
    pub fn section(&self, plane @ [a, b, c, d]: [f64; 4]) -> Result<Section, Error> {
        /// Millimetres to either side of the plane.
        const HAIR: f64 = 1e-5;
        let (camera, nearness) = (Camera::looking_from(self.direction([a, b, c])?), d / Vector3::new(a, b, c).norm());
        let [behind, before] = [-HAIR, HAIR].map(|shift| Slice::new(self, &camera, nearness + shift));
        let cut = if before.area() > behind.area() { before } else { behind };
        let (area, extent) = (cut.area(), Bounds::around(cut.shapes.iter().map(Shape::bounds)));
        if area.is_nan() || area < 1e-4 || cut.shapes.is_empty() {
            let reach =
                Bounds::of(self.mesh.points.iter().map(|p| Point::new(Vector3::new(a, b, c).dot(&p.coords), 0.0)));
            return Err(self.refusal(format!(
                "the plane misses the solid, which lies from D = {:.3} to {:.3}",
                reach.low.x, reach.high.x
            )));
        }
        let mut board = Board::new(extent.size().max());
        let pitch = (0.8 * board.text_height).min((area.sqrt() / 6.0).max(0.1 * board.text_height));
        hatching(&cut, pitch).into_iter().for_each(|line| board.add(Layer::Hatch, line));
        edges::whole(cut.shapes).into_iter().for_each(|shape| board.add(Layer::Visible, shape));
        Ok(Section { drawing: self.titled(board, format!("SECTION {}", plane.map(figure).join(", "))), area })
    }
}
