//! Finish marks, tolerance frames, datums, balloons and cutting lines.

use super::canvas::{Point, Role, across};
use super::drafter::Drafter;
use super::outlines::{circle, closed, rectangle};
use super::views::View;
use crate::phrases;
use crate::piece::Piece;
use crate::{between, pick};

fn letter(drafter: &mut Drafter, center: Point, height: f32) {
    let text = drafter.rng.char('A'..='F').to_string();
    let words = drafter.set(&[Piece::Plain(text)], height);
    drafter.write(&words, center, Point::x());
}

/// A row of triangles or a tick that stands on a face, whose normal is `up`.
fn finish(drafter: &mut Drafter, foot: Point, up: Point) {
    let (side, along) = (drafter.digits(0.55, 1.3), across(up));
    let width = between(drafter.rng, drafter.thin, (drafter.thin + drafter.heavy) / 2.0);
    let [left, right] = [-0.5, 0.5].map(|own| (along * own + up * 0.87) * side);
    if drafter.chance(if drafter.by_hand { 0.85 } else { 0.25 }) {
        for tip in (0..drafter.rng.u32(1..4)).map(|i| foot + along * side * i as f32) {
            drafter.trace(Some(Role::Symbol), &[tip, tip + left, tip + right, tip], width, drafter.faded.sqrt(), &[]);
        }
        return;
    }
    let value = pick(drafter.rng, &["1.6", "3.2", "Ra 3,2", "6.3", "Rz 16", "63"]).to_string();
    let words = drafter.set(&[Piece::Plain(value)], 0.8 * drafter.digit);
    let (left, head) = (foot + left * 1.3, foot + right * 2.8);
    drafter.line(Role::Symbol, &[foot + right * 1.3, left, foot, head, head + along * words.length]);
    drafter.write(&words, head + along * words.length / 2.0 - up * 0.8 * words.height, along);
}

fn tolerance_frame(drafter: &mut Drafter, foot: Point, up: Point) {
    let (knee, half) = (foot + up * drafter.digits(2.5, 5.0), drafter.digits(0.8, 1.05));
    let mut left = knee + Point::x() * drafter.digit;
    drafter.line(Role::Thin, &[foot, knee, left]);
    drafter.arrowhead(foot, -up);
    for _ in 0..drafter.rng.u32(2..4) {
        let text = phrases::tolerance_frame(drafter.rng);
        let words = drafter.set(&[Piece::Plain(text)], drafter.digit);
        let step = Point::x() * (words.length + 0.9 * drafter.digit);
        drafter.line(Role::Symbol, &closed(rectangle(left - Point::y() * half, left + step + Point::y() * half)));
        drafter.write(&words, left + step / 2.0, Point::x());
        left += step;
    }
}

/// A letter in a box or a ring, on a stalk.
fn flag(drafter: &mut Drafter, foot: Point, up: Point) {
    let (half, stalk) = (drafter.digits(0.8, 1.2), drafter.digits(1.5, 4.0));
    let center = foot + up * (stalk + half);
    drafter.line(Role::Thin, &[foot, foot + up * stalk]);
    if drafter.chance(0.5) {
        drafter.line(Role::Symbol, &circle(center, half));
    } else {
        drafter.line(Role::Symbol, &closed(rectangle(center.add_scalar(-half), center.add_scalar(half))));
        drafter.wedge(Role::Symbol, foot + up * half, up, [half, 0.55 * half]);
    }
    letter(drafter, center, drafter.digit);
}

fn cutting_line(drafter: &mut Drafter, view: &View) {
    let ([low, high], way) = (view.bounds(), if drafter.chance(0.5) { Point::x() } else { Point::y() });
    let (middle, reach) = ((low + high) / 2.0, way.dot(&(high - low)) / 2.0 + drafter.digits(1.2, 3.5));
    let (sight, width) = (across(way) * drafter.side(), drafter.heavy * between(drafter.rng, 0.7, 1.8));
    let (stub, shaft, grown) = (drafter.digits(0.8, 2.0), drafter.digits(1.5, 3.0), between(drafter.rng, 1.0, 1.8));
    let ends = [middle - way * reach, middle + way * reach];
    if drafter.chance(0.4) {
        let [dash, gap] = [drafter.digits(1.5, 4.0), drafter.digits(0.3, 0.6)];
        drafter.trace(Some(Role::Center), &ends, width, 1.0, &[dash, gap, gap, gap]);
    } else {
        drafter.line(Role::Center, &ends);
    }
    let start = if drafter.chance(0.5) { 0.0 } else { -shaft };
    for (end, outward) in ends.into_iter().zip([-way, way]) {
        let (tail, tip) = (end + sight * start, end + sight * (start + shaft));
        drafter.trace(Some(Role::Thin), &[end - outward * stub, end], width, 1.0, &[]);
        drafter.trace(Some(Role::Thin), &[tail, tip - sight * drafter.arrow[0]], width.min(drafter.heavy), 1.0, &[]);
        drafter.wedge(Role::Thin, tip, sight, drafter.arrow.map(|own| own * grown));
        drafter.canvas.mark_arrow(tip, tip - sight * drafter.arrow[0] * grown);
        letter(drafter, tail.lerp(&tip, 0.7) + outward * 1.5 * drafter.digit, grown * drafter.digit);
    }
}

pub fn add(drafter: &mut Drafter, view: &View) {
    let outlines = view.lines.iter().filter(|line| line.0 == Role::Outline).flat_map(|line| line.1.windows(2));
    let faces: Vec<&[Point]> = outlines.filter(|pair| (pair[1] - pair[0]).norm() > 1.5 * drafter.digit).collect();
    let middle = view.bounds().iter().sum::<Point>() / 2.0;
    while !faces.is_empty() && !view.corners.is_empty() && drafter.chance(if drafter.by_hand { 0.72 } else { 0.5 }) {
        let face = *pick(drafter.rng, &faces);
        let (mut foot, along) =
            (face[0].lerp(&face[1], between(drafter.rng, 0.1, 0.9)), (face[1] - face[0]).normalize());
        let up = across(along) * across(along).dot(&(foot - middle)).signum();
        if drafter.chance(0.3) {
            foot = face[1] + along * drafter.digits(2.0, 4.0);
            drafter.line(Role::Thin, &[face[1], foot + along * 2.5 * drafter.digit]);
        }
        match drafter.rng.u32(..if drafter.by_hand { 16 } else { 6 }) {
            0 => tolerance_frame(drafter, foot, up),
            1 => flag(drafter, foot, up),
            2 => cutting_line(drafter, view),
            _ => finish(drafter, foot, up),
        }
    }
}
