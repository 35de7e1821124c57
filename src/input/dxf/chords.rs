//! Some programs write a circle or a curve as a polyline of many short pieces, or as LINE entities in any order.

use super::curves;
use crate::geometry::{Bounds, BoxIndex, Point, Shape};
use crate::input::Line;

/// A share of a chord's length within which it meets the next.
const MEETING: f64 = 1e-3;

/// The number of a bar's end: twice its own, and one more for its second.
type End = usize;

fn end(lines: &[Line], own: End) -> Point {
    lines[own / 2].shape.ends()[own % 2]
}

/// For each end, the one other that goes on from it as the next chord of a curve would.
fn partners(lines: &[Line]) -> Vec<Option<End>> {
    let index = BoxIndex::new((0..2 * lines.len()).map(|own| Bounds::of([end(lines, own)])));
    let leading_to = |own: End| Shape::Bar(end(lines, own ^ 1), end(lines, own));
    let partner = |own: End| {
        let line = Some(&lines[own / 2]).filter(|line| line.shape.is_bar())?;
        let goes_on = |&other: &End| {
            let next = &lines[other / 2];
            (next.dashes, next.pen, next.purpose) == (line.dashes, line.pen, line.purpose)
                && next.shape.is_bar()
                && curves::flows(&leading_to(own), &leading_to(other ^ 1))
        };
        let mut near = index.near(end(lines, own), MEETING * line.shape.length()).filter(goes_on);
        near.next().filter(|_| near.next().is_none())
    };
    let offers: Vec<Option<End>> = (0..2 * lines.len()).map(partner).collect();
    (0..offers.len()).map(|own| offers[own].filter(|&other| offers[other] == Some(own))).collect()
}

/// The lines, with each run of chords as the shape that it stands for.
pub fn joined(lines: Vec<Line>) -> Vec<Line> {
    let (partners, mut is_taken, mut found) = (partners(&lines), vec![false; lines.len()], Vec::new());
    for (number, line) in lines.iter().enumerate() {
        if is_taken[number] {
            continue;
        }
        // The ends by which one enters each chord, going on from one until the run stops or closes.
        let run = |first: End| {
            std::iter::successors(Some(first), |&own| partners[own ^ 1].filter(|&next| next != first))
                .collect::<Vec<End>>()
        };
        let entries = run(run(2 * number).last().map_or(2 * number, |last| last ^ 1));
        entries.iter().for_each(|&own| is_taken[own / 2] = true);
        if entries.len() < curves::FEWEST_CHORDS {
            found.extend(entries.iter().map(|&own| lines[own / 2].clone()));
        } else {
            let corners =
                entries.iter().copied().chain(entries.last().map(|last| last ^ 1)).map(|own| end(&lines, own));
            found.extend(curves::interpolated(corners.collect()).into_iter().map(|shape| Line { shape, ..*line }));
        }
    }
    found
}
