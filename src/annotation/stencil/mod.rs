//! A figure's outline as ink. Where small features crowd, traced lines run on through each other, but the edge of the
//! paper that they enclose is still true.

mod cells;
mod strips;

use super::mending::wires::Mended;
use crate::corrections::Change;
use crate::geometry::{Bounds, Point, Vector};
use crate::layer::Layer;
use crate::raster::{Ink, Mask};
use crate::segment::{Look, Looks};
use crate::vectorize::Wire;
use cells::{chosen, spread};
use image::{GrayImage, Luma};
use imageproc::contours::{BorderType, find_contours};
use imageproc::region_labelling::{Connectivity, connected_components};
use std::sync::OnceLock;

/// Cells in an outline's width, and along the longer side at the most.
const FINENESS: (f64, f64) = (3.5, 1100.0);
/// Outline widths: the cracks that are closed, in the order tried. The wider also fill small notches.
const CRACKS: [f64; 3] = [0.8, 2.2, 4.5];
/// Outline widths: the thickest line that is shed if it only hangs on.
const WHISKER: f64 = 1.5;
/// Outline widths of paper round the figure.
const MARGIN: f64 = 4.0;

pub struct Stencil {
    corner: Point,
    cell: f64,
    /// An outline's width, in cells.
    width: f64,
    inked: GrayImage,
    contours: OnceLock<Vec<Vec<Point>>>,
    /// If it is hatched: all of its ink, and that of the hatching.
    section: Option<[GrayImage; 2]>,
    cut_faces: OnceLock<Vec<Vec<Point>>>,
}

/// Which of a scan's ink is the part's outline, with a reviewer's changes.
pub struct Outline<'a> {
    ink: &'a Ink,
    looks: &'a Looks,
    width: f64,
    traced: Mask,
    drawn: Mask,
    taken: Mask,
    hatching: Mask,
    /// The very middles of the traced lines, which run on through cracks.
    cores: Mask,
}

impl<'a> Outline<'a> {
    pub fn new(
        wires: &[(Layer, Wire)],
        mended: &Mended,
        changes: &[Change],
        width: f64,
        ink: &'a Ink,
        looks: &'a Looks,
    ) -> Self {
        let [mut traced, mut drawn, mut taken, mut hatching, mut cores] = [(); 5].map(|()| ink.mask([]));
        for (_, wire) in wires.iter().filter(|own| own.0 == Layer::Visible) {
            traced.paint(&wire.shape, 0.6 * width);
            cores.paint(&wire.shape, 0.1 * width);
        }
        // An extension line that meets a slope encloses paper with its dimension line.
        wires
            .iter()
            .filter(|own| matches!(own.0, Layer::Dimension | Layer::Construction))
            .for_each(|own| own.1.paint(&mut taken));
        let is_a_rule = |wire: &Wire| wire.shape.is_bar() && wire.shape.length() > 3.0 * width;
        for (_, wire) in wires.iter().filter(|own| own.0 == Layer::Hatch && is_a_rule(&own.1)) {
            hatching.paint(&wire.shape.part(width, wire.shape.length() - width), 0.5 * wire.width);
        }
        mended.given.iter().for_each(|shape| drawn.paint(shape, 0.5 * width));
        mended.taken.iter().for_each(|shape| taken.paint(shape, width));
        for Bounds { low, high } in changes.iter().filter_map(Change::ignored) {
            taken.paint_polygon(&[low, Point::new(high.x, low.y), high, Point::new(low.x, high.y)]);
        }
        Self { ink, looks, width, traced, drawn, taken, hatching, cores }
    }

    fn covers(&self, p: Point) -> bool {
        match self.traced.covers(p) {
            true => self.drawn.covers(p) || self.ink.at(p) > 0.5,
            false => self.ink.at(p) > 0.5 && !self.taken.covers(p) && self.looks.at(p).of(Look::Outline) > 0.5,
        }
    }
}

impl Stencil {
    pub fn of(figure: &Bounds, outline: &Outline) -> Self {
        let width = outline.width;
        let (within, cell) = (figure.grown(MARGIN * width), (width / FINENESS.0).max(figure.size().max() / FINENESS.1));
        let (size, inner) = (within.size() / cell, figure.grown(2.0 * width));
        let sampled = |is_set: &dyn Fn(Point) -> bool| {
            GrayImage::from_fn(size.x as u32, size.y as u32, |x, y| {
                let p = within.low + Point::new(x.into(), y.into()).coords * cell;
                Luma([255 * u8::from(inner.contains(p) && is_set(p))])
            })
        };
        let hatching = Some(sampled(&|p| outline.hatching.covers(p))).filter(|own| own.contains(&255));
        let section = hatching.map(|own| [sampled(&|p| outline.ink.at(p) > 0.5 || outline.cores.covers(p)), own]);
        let (inked, (contours, cut_faces)) = (sampled(&|p| outline.covers(p)), Default::default());
        Self { corner: within.low, cell, width: width / cell, inked, contours, section, cut_faces }
    }

    /// The outer borders of a set of cells, in the ink's pixels.
    fn rings(&self, set: &GrayImage) -> Vec<Vec<Point>> {
        let rings = find_contours::<i32>(set).into_iter().filter(|own| own.border_type == BorderType::Outer);
        let place =
            |p: &imageproc::point::Point<i32>| self.corner + Point::new(p.x.into(), p.y.into()).coords * self.cell;
        rings.map(|ring| ring.points.iter().map(place).collect()).collect()
    }

    /// The cells near some paper, and those inside the middles of the lines that border on it, less their whiskers.
    /// `thickened` is the outline widths that have been added to those lines.
    fn within(&self, paper: &GrayImage, thickened: f64) -> (GrayImage, GrayImage) {
        let fringe = spread(paper, (thickened + WHISKER) * self.width / 2.0);
        let core = chosen(paper, |x, y| fringe.get_pixel(x, y)[0] == 0);
        (fringe, spread(&core, (WHISKER - 1.0) * self.width / 2.0 + 1.0))
    }

    /// The rings along the middles of the outermost lines, and the ink that hangs on none of those.
    fn peeled(&self, inked: &GrayImage, crack: f64) -> (Vec<Vec<Point>>, GrayImage) {
        let closed = spread(inked, crack * self.width / 2.0);
        let (papers, blots) = (
            connected_components(&closed, Connectivity::Four, Luma([255])),
            connected_components(&closed, Connectivity::Eight, Luma([0])),
        );
        let outside = chosen(inked, |x, y| papers.get_pixel(x, y) == papers.get_pixel(0, 0));
        let (fringe, middle) = self.within(&outside, crack);
        let mut is_outer = vec![false; blots.iter().max().map_or(0, |&last| last as usize + 1)];
        blots.iter().zip(fringe.iter()).for_each(|(&blot, &near)| is_outer[blot as usize] |= near > 0);
        let left = chosen(inked, |x, y| inked.get_pixel(x, y)[0] > 0 && !is_outer[blots.get_pixel(x, y)[0] as usize]);
        (self.rings(&middle), left)
    }

    /// The silhouette, and then the openings that lie loose within it, in the ink's pixels. None if it does not close.
    pub fn contours(&self) -> &[Vec<Point>] {
        /// The share of the figure that a silhouette spans each way, unless the paper has leaked into it.
        const SPANNED: f64 = 0.85;
        self.contours.get_or_init(|| {
            let figure = Vector::new(self.inked.width().into(), self.inked.height().into())
                .add_scalar(-2.0 * MARGIN * self.width);
            let is_whole = |ring: &Vec<Point>| {
                Bounds::of(ring.iter().copied()).size().component_div(&figure).min() > SPANNED * self.cell
            };
            let closed = CRACKS.into_iter().map(|crack| self.peeled(&self.inked, crack));
            let mut all = closed.filter_map(|(outer, left)| Some((outer.into_iter().max_by_key(Vec::len)?, left)));
            let Some(first) = all.next() else { return Vec::new() };
            let (silhouette, left) =
                if is_whole(&first.0) { first } else { all.find(|own| is_whole(&own.0)).unwrap_or(first) };
            let is_an_opening =
                |ring: &Vec<Point>| Bounds::of(ring.iter().copied()).size().min() > 3.0 * self.width * self.cell;
            [silhouette].into_iter().chain(self.peeled(&left, CRACKS[0]).0.into_iter().filter(is_an_opening)).collect()
        })
    }

    /// The rings round the hatched faces, along the middles of their outlines. Hatching runs into those and spoils
    /// their tracing, but the blank paper on their other side has a clean edge.
    pub fn cut_faces(&self) -> &[Vec<Point>] {
        self.cut_faces.get_or_init(|| {
            let Some([inked, hatching]) = &self.section else { return Vec::new() };
            self.rings(&self.within(&strips::blank(inked, hatching, self.width), 0.0).1)
        })
    }
}
