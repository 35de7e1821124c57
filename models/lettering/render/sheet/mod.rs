//! Windows on made-up sheets in many house styles, with the role of all their ink, for `segment.py`.

mod canvas;
mod dimensions;
mod drafter;
mod form;
mod outlines;
mod symbols;
mod views;
mod wear;

use crate::fonts::Font;
use crate::{between, by_ratio, pick};
use canvas::{Point, Role, SIDE, heading};
use drafter::Drafter;
use fastrand::Rng;
use views::View;

/// The share of a window that must be inked for it to be worth learning from. A sheet is mostly paper, though, so
/// some of the emptier windows are kept too.
const LEAST_INK: f32 = 0.025;
const EMPTIER: (f32, f32) = (0.002, 0.35);

fn draw_view(drafter: &mut Drafter, view: &View) {
    let slant = if drafter.chance(0.85) { 45.0 } else { between(drafter.rng, 25.0, 65.0) } * drafter.side();
    let pitch = (drafter.digit * by_ratio(drafter.rng, 0.18, 1.3)).max(2.0 * drafter.thin + 0.8);
    for cut in &view.cuts {
        let lines = outlines::hatching(cut, heading(slant.to_radians()), pitch);
        lines.iter().for_each(|line| drafter.line(Role::Hatch, line));
    }
    view.lines.iter().for_each(|(role, points)| drafter.line(*role, points));
    dimensions::add(drafter, view);
    symbols::add(drafter, view);
}

/// A view whose edge is near the window, and sometimes its neighbour.
fn draw_views(drafter: &mut Drafter) {
    let view = views::any(drafter.digit, drafter.rng);
    let [low, high] = view.bounds();
    let (line, middle) = (&pick(drafter.rng, &view.lines).1, Point::repeat(SIDE as f32 / 2.0));
    let seen = line.get(drafter.rng.usize(..=line.len())).unwrap_or(&low);
    let shift = middle - seen * between(drafter.rng, 0.7, 1.3) + Point::from_fn(|_, _| drafter.digits(-3.0, 3.0));
    draw_view(drafter, &view.mapped(|p| p + shift));
    if drafter.chance(0.4) {
        let (other, axis) = (views::any(drafter.digit, drafter.rng), drafter.rng.usize(..2));
        let apart = ((high - low) + (other.bounds()[1] - other.bounds()[0]))[axis] / 2.0 + drafter.digits(4.0, 12.0);
        let shift = shift + Point::ith(axis, apart * drafter.side());
        draw_view(drafter, &other.mapped(|p| p + shift));
    }
}

/// The pixels and then the labels of one window.
pub fn draw(font: &Font, rng: &mut Rng) -> Option<Vec<u8>> {
    let mut drafter = Drafter::new(font, rng);
    let is_form = drafter.chance(0.15);
    let corner = wear::anywhere(drafter.rng) - Point::repeat(0.8 * SIDE as f32);
    if is_form {
        form::table(&mut drafter, corner)
    } else {
        draw_views(&mut drafter)
    }
    for (add, share) in [
        (form::note as fn(&mut Drafter, Point), 0.16),
        (form::signature, 0.03),
        (form::border, if is_form { 0.3 } else { 0.03 }),
    ] {
        let place = wear::anywhere(drafter.rng) - Point::x() * 0.2 * SIDE as f32;
        if drafter.chance(share) {
            add(&mut drafter, place);
        }
    }
    let least = if drafter.chance(EMPTIER.1) { EMPTIER.0 } else { LEAST_INK };
    let is_worth_it = drafter.canvas.dark.iter().sum::<f32>() > least * (SIDE * SIDE) as f32;
    is_worth_it.then(|| {
        wear::soil(&mut drafter);
        wear::scan(&mut drafter.canvas.dark, drafter.rng);
        drafter.canvas.into_bytes()
    })
}
