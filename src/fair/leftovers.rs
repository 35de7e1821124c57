//! The ink that was not understood, such as a logo, a signature or another script. Its outline shows it better than
//! the strokes that were traced through it.

use crate::annotation::{Note, Sheet};
use crate::geometry::{Bounds, BoxIndex, Point, Vector, across};
use crate::layer::Layer;
use crate::raster::{Blot, Ink};
use crate::vectorize::{Pattern, Wire};
use image::GrayImage;
use imageproc::contours::find_contours;
use imageproc::geometry::approximate_polygon_dp;

/// Text heights: the longest stroke of a letter, and the largest speck of dirt.
const LONGEST_SCRAP: f64 = 1.5;
const LARGEST_SPECK: f64 = 0.3;
/// Pixels by which an outline may cut across its ink.
const ROUGHNESS: f64 = 0.7;

fn corners(note: &Note, margin: f64) -> [Point; 4] {
    let (along, up) = (note.way * (note.size.x / 2.0 + margin), across(note.way) * (note.size.y / 2.0 + margin));
    [along + up, along - up, -along - up, up - along].map(|corner| note.bounds.center() + corner)
}

fn rings(blot: &Blot, ink: &Ink) -> Vec<Vec<Point>> {
    let (corner, size) = (blot.bounds.low - Vector::repeat(1.0), blot.bounds.size().add_scalar(3.0));
    let mut picture = GrayImage::new(size.x as u32, size.y as u32);
    blot.pixels
        .iter()
        .map(|&pixel| ink.point(pixel) - corner)
        .for_each(|p| picture.put_pixel(p.x as u32, p.y as u32, [255].into()));
    let contours = find_contours::<i32>(&picture).into_iter().filter(|own| own.points.len() > 4);
    let simplified = contours.map(|own| {
        // In halves, since a ring's ends are too near each other to measure from.
        let (one, other) = own.points.split_at(own.points.len() / 2);
        let points = [one, other].into_iter().flat_map(|half| approximate_polygon_dp(half, ROUGHNESS, false));
        points.map(|p| corner + Vector::new(p.x.into(), p.y.into())).collect()
    });
    simplified.collect()
}

/// Takes the scraps off the sheet, and gives the outlines of all the ink that the rest does not stand for.
pub fn outlined(sheet: &mut Sheet, ink: &Ink) -> Vec<Vec<Point>> {
    let (height, mut covered) = (sheet.text_height, ink.mask([]));
    let is_a_scrap = |(layer, wire): &(Layer, Wire)| {
        matches!(layer, Layer::Other | Layer::Frame)
            && wire.pattern == Pattern::Solid
            && wire.shape.bounds().size().max() < LONGEST_SCRAP * height
    };
    let kept: Vec<usize> = (0..sheet.wires.len()).filter(|&i| !is_a_scrap(&sheet.wires[i])).collect();
    sheet.wires.retain(|own| !is_a_scrap(own));
    for members in sheet
        .dimensions
        .iter_mut()
        .map(|own| &mut own.members.wires)
        .chain(sheet.hatched_areas.iter_mut().map(|own| &mut own.wires))
    {
        *members = members.iter().filter_map(|old| kept.binary_search(old).ok()).collect();
    }
    sheet.wires.iter().map(|own| &own.1).chain(&sheet.erased).for_each(|wire| wire.paint(&mut covered));
    sheet.arrowheads.iter().for_each(|arrow| arrow.paint(&mut covered, ink.pen));
    sheet.notes.iter().for_each(|note| covered.paint_polygon(&corners(note, ink.pen)));
    let ignored: Vec<_> = sheet.changes.iter().filter_map(|change| change.ignored()).collect();
    let is_a_mark = |blot: &Blot| {
        blot.bounds.size().max() > LARGEST_SPECK * height
            && blot.is_a_stroke(ink.pen)
            && !ignored.iter().any(|region| region.contains(blot.bounds.center()))
    };
    ink.uncovered(&covered).iter().filter(|blot| is_a_mark(blot)).flat_map(|blot| rings(blot, ink)).collect()
}

/// Whether a ring of a plot is part of a text's letters.
pub fn spells(note: &Note, ring: &[Point]) -> bool {
    /// Text heights by which a sign or an accent may stand out of its text's box.
    const MARGIN: f64 = 0.3;
    note.bounds.grown(MARGIN * note.size.y).encloses(&Bounds::of(ring.iter().copied()))
}

/// The filled areas of a plot that no text stands for.
pub fn unspelled(sheet: &Sheet, areas: &[Vec<Point>]) -> Vec<Vec<Point>> {
    let index = BoxIndex::new(sheet.notes.iter().map(|note| note.bounds));
    let is_spelled = |ring: &[Point]| index.near(ring[0], sheet.text_height).any(|i| spells(&sheet.notes[i], ring));
    areas.iter().filter(|ring| ring.len() > 2 && !is_spelled(ring)).cloned().collect()
}
