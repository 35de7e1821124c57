//! A window on a sheet, with what every spot of its ink is for. Lengths are pixels, with y down.

use crate::fonts::segment_distance;
use image::GrayImage;
use std::ops::Range;

pub type Point = nalgebra::Vector2<f32>;

/// Pixels along the window's side. Its labels have a cell for each two by two.
pub const SIDE: usize = 192;
const CELLS: usize = SIDE / 2;
/// Pixels in a unit of the step from an arrowhead to its tip; `src/segment/network.rs` has the same.
const STEP_UNIT: f32 = 24.0;

/// The planes of the labels, in the order of `src/segment/mod.rs`.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Letter,
    Outline,
    Hidden,
    /// Dimension, extension, leader, cutting, thread and break lines.
    Thin,
    Center,
    Hatch,
    Symbol,
    /// The border and the rules of tables.
    Form,
    /// The band through the middle of a line of text, and the middle of an arrowhead. These lie on paper too.
    Word,
    Arrow,
}

/// After the roles come two vectors: a word's direction at twice its angle, and the step to an arrow's tip.
const WORD_WAY: usize = Role::Arrow as usize + 1;
const TO_TIP: usize = WORD_WAY + 2;
const PLANES: usize = TO_TIP + 2;

pub fn across(way: Point) -> Point {
    Point::new(-way.y, way.x)
}

pub fn heading(angle: f32) -> Point {
    Point::new(angle.cos(), angle.sin())
}

pub struct Canvas {
    pub dark: Vec<f32>,
    labels: Vec<i8>,
}

/// The window's pixels within some reach of the points' box.
fn around(points: &[Point], reach: f32) -> impl Iterator<Item = (usize, Point)> + use<> {
    let span = |k: usize| -> Range<usize> {
        let (low, high) = points.iter().fold((f32::MAX, f32::MIN), |(low, high), p| (low.min(p[k]), high.max(p[k])));
        (low - reach).max(0.0) as usize..((high + reach + 1.0).max(0.0) as usize).min(SIDE)
    };
    let (columns, rows) = (span(0), span(1));
    rows.flat_map(move |y| columns.clone().map(move |x| (y * SIDE + x, Point::new(x as f32, y as f32))))
}

pub fn shows(points: &[Point], reach: f32) -> bool {
    around(points, reach).next().is_some()
}

impl Canvas {
    pub fn blank() -> Self {
        Self { dark: vec![0.0; SIDE * SIDE], labels: vec![0; PLANES * CELLS * CELLS] }
    }

    fn set(&mut self, plane: usize, pixel: usize, value: f32) {
        self.labels[(plane * CELLS + pixel / SIDE / 2) * CELLS + pixel % SIDE / 2] = (value * 127.0) as i8;
    }

    fn ink(&mut self, role: Option<Role>, pixel: usize, cover: f32, strength: f32) {
        /// The share of a pixel from which a line is in it.
        const PRESENT: f32 = 0.12;
        self.dark[pixel] = self.dark[pixel].max(cover * strength);
        if let Some(role) = role.filter(|_| cover > PRESENT) {
            self.set(role as usize, pixel, 1.0);
        }
    }

    /// A short straight stroke. One with no role is dirt.
    pub fn dab(&mut self, role: Option<Role>, [a, b]: [Point; 2], width: f32, strength: f32) {
        for (pixel, p) in around(&[a, b], width / 2.0 + 1.0) {
            let cover = width / 2.0 + 0.5 - segment_distance(p.into(), a.into(), b.into());
            self.ink(role, pixel, cover.clamp(0.0, width.min(1.0)), strength);
        }
    }

    /// Lays a picture down, with its first pixel at `origin` and its rows along `way`.
    pub fn stamp(&mut self, picture: &GrayImage, origin: Point, way: Point, strength: f32) {
        let (along, down) = (way * picture.width() as f32, across(way) * picture.height() as f32);
        for (pixel, p) in around(&[origin, origin + along, origin + down, origin + along + down], 0.0) {
            let shade = image::imageops::interpolate_bilinear(picture, way.dot(&(p - origin)), way.perp(&(p - origin)));
            self.ink(Some(Role::Letter), pixel, shade.map_or(0.0, |own| f32::from(own[0]) / 255.0), strength);
        }
    }

    /// The cells whose middles lie near a bar, each with its first pixel and its middle.
    fn cells([a, b]: [Point; 2], reach: f32) -> impl Iterator<Item = (usize, Point)> {
        let firsts =
            around(&[a, b], reach + 1.0).filter(|(pixel, _)| pixel % 2 == 0 && (pixel / SIDE).is_multiple_of(2));
        let middles = firsts.map(|(pixel, p)| (pixel, p.add_scalar(0.5)));
        middles.filter(move |&(_, p)| segment_distance(p.into(), a.into(), b.into()) < reach)
    }

    pub fn mark_word(&mut self, middle: [Point; 2], way: Point, height: f32) {
        for (pixel, _) in Self::cells(middle, (0.28 * height).max(1.6)) {
            self.set(Role::Word as usize, pixel, 1.0);
            self.set(WORD_WAY, pixel, way.x * way.x - way.y * way.y);
            self.set(WORD_WAY + 1, pixel, 2.0 * way.x * way.y);
        }
    }

    pub fn mark_arrow(&mut self, tip: Point, tail: Point) {
        let reach = (0.13 * (tip - tail).norm()).max(1.7);
        for (pixel, p) in Self::cells([tip.lerp(&tail, 0.55), tip.lerp(&tail, 0.75)], reach) {
            self.set(Role::Arrow as usize, pixel, 1.0);
            (0..2).for_each(|k| self.set(TO_TIP + k, pixel, (tip - p)[k] / STEP_UNIT));
        }
    }

    /// The pixels, then the planes of labels, in which 127 is one.
    pub fn into_bytes(self) -> Vec<u8> {
        let pixels = self.dark.iter().map(|dark| (dark * 255.0) as u8);
        pixels.chain(self.labels.iter().map(|&label| label as u8)).collect()
    }
}
