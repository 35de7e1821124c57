//! A figure's outline as ink. Where small features crowd, traced lines run on through each other, but the edge of the
//! paper that they enclose is still true.

use super::mending::wires::Mended;
use crate::corrections::Change;
use crate::geometry::{Bounds, Point};
use crate::layer::Layer;
use crate::raster::{Ink, Mask};
use crate::segment::{Look, Looks};
use crate::vectorize::Wire;
use image::{GrayImage, Luma};
use imageproc::contours::{BorderType, find_contours};
use imageproc::distance_transform::euclidean_squared_distance_transform;
use imageproc::region_labelling::{Connectivity, connected_components};
use std::sync::OnceLock;

/// Cells in an outline's width, and along the longer side at the most.
const FINENESS: (f64, f64) = (3.5, 1100.0);
/// Outline widths: the cracks that are closed, and the thickest line that is shed if it only hangs on.
const CRACK: f64 = 0.8;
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
}

fn chosen(like: &GrayImage, is_chosen: impl Fn(u32, u32) -> bool) -> GrayImage {
    GrayImage::from_fn(like.width(), like.height(), |x, y| Luma([255 * u8::from(is_chosen(x, y))]))
}

/// The cells within some reach of those that are set.
fn spread(set: &GrayImage, reach: f64) -> GrayImage {
    let apart = euclidean_squared_distance_transform(set);
    chosen(set, |x, y| apart.get_pixel(x, y)[0] <= reach * reach)
}

/// Which of a scan's ink is the part's outline, with a reviewer's changes.
pub struct Outline<'a> {
    ink: &'a Ink,
    looks: &'a Looks,
    width: f64,
    traced: Mask,
    drawn: Mask,
    taken: Mask,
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
        let [mut traced, mut drawn, mut taken] = [(); 3].map(|()| ink.mask([]));
        wires.iter().filter(|own| own.0 == Layer::Visible).for_each(|own| traced.paint(&own.1.shape, 0.6 * width));
        // An extension line that meets a slope encloses paper with its dimension line.
        wires.iter().filter(|own| own.0 == Layer::Dimension).for_each(|own| own.1.paint(&mut taken));
        mended.given.iter().for_each(|shape| drawn.paint(shape, 0.5 * width));
        mended.taken.iter().for_each(|shape| taken.paint(shape, width));
        for Bounds { low, high } in changes.iter().filter_map(Change::ignored) {
            taken.paint_polygon(&[low, Point::new(high.x, low.y), high, Point::new(low.x, high.y)]);
        }
        Self { ink, looks, width, traced, drawn, taken }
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
        let inked = GrayImage::from_fn(size.x as u32, size.y as u32, |x, y| {
            let p = within.low + Point::new(x.into(), y.into()).coords * cell;
            Luma([255 * u8::from(inner.contains(p) && outline.covers(p))])
        });
        Self { corner: within.low, cell, width: width / cell, inked, contours: OnceLock::new() }
    }

    /// The rings along the middles of the outermost lines, and the ink that hangs on none of those.
    fn peeled(&self, inked: &GrayImage) -> (Vec<Vec<Point>>, GrayImage) {
        let closed = spread(inked, CRACK * self.width / 2.0);
        let (papers, blots) = (
            connected_components(&closed, Connectivity::Four, Luma([255])),
            connected_components(&closed, Connectivity::Eight, Luma([0])),
        );
        let outside = chosen(inked, |x, y| papers.get_pixel(x, y) == papers.get_pixel(0, 0));
        let fringe = spread(&outside, (CRACK + WHISKER) * self.width / 2.0);
        let middle =
            spread(&chosen(inked, |x, y| fringe.get_pixel(x, y)[0] == 0), (WHISKER - 1.0) * self.width / 2.0 + 1.0);
        let rings = find_contours::<i32>(&middle).into_iter().filter(|own| own.border_type == BorderType::Outer);
        let place =
            |p: &imageproc::point::Point<i32>| self.corner + Point::new(p.x.into(), p.y.into()).coords * self.cell;
        let mut is_outer = vec![false; blots.iter().max().map_or(0, |&last| last as usize + 1)];
        blots.iter().zip(fringe.iter()).for_each(|(&blot, &near)| is_outer[blot as usize] |= near > 0);
        let left = chosen(inked, |x, y| inked.get_pixel(x, y)[0] > 0 && !is_outer[blots.get_pixel(x, y)[0] as usize]);
        (rings.map(|ring| ring.points.iter().map(place).collect()).collect(), left)
    }

    /// The silhouette, and then the openings that lie loose within it, in the ink's pixels. None if it does not close.
    pub fn contours(&self) -> &[Vec<Point>] {
        self.contours.get_or_init(|| {
            let (outer, left) = self.peeled(&self.inked);
            let Some(silhouette) = outer.into_iter().max_by_key(Vec::len) else { return Vec::new() };
            let is_an_opening =
                |ring: &Vec<Point>| Bounds::of(ring.iter().copied()).size().min() > 3.0 * self.width * self.cell;
            [silhouette].into_iter().chain(self.peeled(&left).0.into_iter().filter(is_an_opening)).collect()
        })
    }
}
