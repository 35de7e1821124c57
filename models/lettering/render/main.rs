//! Streams labelled pictures of lettering to standard output, for `train.py`.
//!
//! Usage: `lettering-samples boxes|strips train|held-out SEED`. Each record is the picture's width and the
//! label's length in bytes (two little-endian `u16`), the UTF-8 label, then the rows of pixels.

mod fonts;
mod layout;
mod pen;
mod phrases;
mod scanner;
mod scene;

use fastrand::Rng;
use std::io::{self, Write};
use std::process::ExitCode;

/// A number drawn evenly from `low..high`.
fn between(rng: &mut Rng, low: f32, high: f32) -> f32 {
    low + rng.f32() * (high - low)
}

fn chance(rng: &mut Rng, probability: f32) -> bool {
    rng.f32() < probability
}

fn pick<'a, T>(rng: &mut Rng, items: &'a [T]) -> &'a T {
    &items[rng.usize(..items.len())]
}

type Sampler = fn(&fonts::Font, &mut Rng) -> Option<(String, image::GrayImage)>;

/// A text by itself, as the product boxes it.
fn boxed(font: &fonts::Font, rng: &mut Rng) -> Option<(String, image::GrayImage)> {
    let by_hand = chance(rng, if font.stroked { 0.8 } else { 0.35 });
    let line =
        if chance(rng, 0.03) { layout::clutter(rng) } else { layout::set(&phrases::phrase(rng), font, by_hand, rng) };
    scanner::scan(&line, rng)
}

fn stream(sampler: Sampler, fonts: &[std::rc::Rc<fonts::Font>], rng: &mut Rng) -> io::Result<()> {
    let mut out = io::BufWriter::with_capacity(1 << 16, io::stdout().lock());
    loop {
        let Some((label, crop)) = sampler(pick::<std::rc::Rc<fonts::Font>>(rng, fonts), rng) else {
            continue;
        };
        out.write_all(&(crop.width() as u16).to_le_bytes())?;
        out.write_all(&(label.len() as u16).to_le_bytes())?;
        out.write_all(label.as_bytes())?;
        out.write_all(crop.as_raw())?;
    }
}

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().collect();
    let sampler = [("boxes", boxed as Sampler), ("strips", scene::draw)]
        .into_iter()
        .find(|kind| arguments.get(1).is_some_and(|name| name == kind.0));
    let (Some((_, sampler)), Some(purpose), Some(Ok(seed))) =
        (sampler, arguments.get(2), arguments.get(3).map(|s| s.parse()))
    else {
        eprintln!("usage: lettering-samples boxes|strips train|held-out SEED");
        return ExitCode::from(2);
    };
    let outcome = fonts::load(purpose).and_then(|fonts| stream(sampler, &fonts, &mut Rng::with_seed(seed)));
    match outcome {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            eprintln!("lettering-samples: {error}");
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}
