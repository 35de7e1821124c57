//! What paper, age and scanners do to a sheet.

use super::canvas::{Point, SIDE, heading};
use super::drafter::Drafter;
use super::outlines::{arc, wavy};
use crate::{between, by_ratio, chance};
use fastrand::Rng;
use std::f32::consts::TAU;

pub fn anywhere(rng: &mut Rng) -> Point {
    Point::from_fn(|_, _| rng.f32() * SIDE as f32)
}

/// Specks, creases, punched holes and the scanner's own edge.
pub fn soil(drafter: &mut Drafter) {
    let digit = drafter.digit;
    for _ in 0..*crate::pick(drafter.rng, &[0, 0, 0, 3, 10, 60, 300]) {
        let (p, size) = (anywhere(drafter.rng), 0.5 + 0.2 * digit * drafter.rng.f32().powi(6));
        let smear = heading(TAU * drafter.rng.f32()) * size * drafter.rng.f32();
        drafter.canvas.dab(None, [p, p + smear], size, between(drafter.rng, 0.2, 1.0));
    }
    let (p, way) = (anywhere(drafter.rng), heading(TAU * drafter.rng.f32()));
    let (points, width, strength) = match drafter.rng.u32(..40) {
        0..=2 => (wavy(p - way * 9.0 * digit, p + way * 9.0 * digit, 0.2 * digit, drafter.rng), 0.2 * digit, 0.2),
        3 => (arc(p, drafter.digits(0.8, 1.5), way.x * TAU, between(drafter.rng, 2.0, 5.0)), 0.15 * digit, 0.7),
        4 => (arc(p, drafter.digits(1.0, 1.8), 0.0, TAU), digit, 0.5),
        5 => (vec![p, p + way], 1.5 * digit, 0.3),
        6 => (vec![Point::zeros(), if way.x > 0.0 { Point::x() } else { Point::y() } * SIDE as f32], 2.0 * digit, 1.0),
        _ => return,
    };
    let (width, strength) = (width * between(drafter.rng, 0.4, 1.4), strength * between(drafter.rng, 0.5, 1.2));
    drafter.trace(None, &points, width, strength, &[]);
}

/// Values from 0 to 1 that change over some pixels.
fn clouds(size: f32, rng: &mut Rng) -> Vec<f32> {
    let side = (SIDE as f32 / size) as usize + 2;
    let knots: Vec<f32> = (0..side * side).map(|_| rng.f32()).collect();
    let at = |pixel: usize| {
        let [x, y] = [pixel % SIDE, pixel / SIDE].map(|own| own as f32 / size);
        let row = |first: usize| knots[first] + (knots[first + 1] - knots[first]) * x.fract();
        let first = y as usize * side + x as usize;
        row(first) + (row(first + side) - row(first)) * y.fract()
    };
    (0..SIDE * SIDE).map(at).collect()
}

pub fn scan(dark: &mut [f32], rng: &mut Rng) {
    if chance(rng, 0.4) {
        // Thin lines break up first, as they do under a threshold.
        let (depth, size) = (between(rng, 0.2, 0.9), by_ratio(rng, 1.5, 40.0));
        let fading = clouds(size, rng);
        dark.iter_mut().zip(fading).for_each(|(own, fade)| *own *= 1.0 - depth * fade * fade * (1.2 - 0.7 * *own));
    }
    let spread = between(rng, 0.0, 0.26);
    for step in [1, SIDE] {
        let sharp = dark.to_vec();
        (step..sharp.len() - step)
            .for_each(|i| dark[i] += spread * (sharp[i - step] + sharp[i + step] - 2.0 * sharp[i]));
    }
    let (gain, grain) = (between(rng, 0.85, 1.45), if rng.bool() { 0.0 } else { by_ratio(rng, 0.03, 0.3) });
    let (fine, coarse) = (clouds(by_ratio(rng, 1.0, 3.0), rng), clouds(by_ratio(rng, 8.0, 60.0), rng));
    for (own, (fine, coarse)) in dark.iter_mut().zip(fine.into_iter().zip(coarse)) {
        *own = (*own * gain + grain * (2.0 * fine - 1.3 + 0.6 * coarse) * (0.3 + coarse)).clamp(0.0, 1.0);
    }
}
