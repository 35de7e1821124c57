//! Streams labelled pictures to standard output: lettering for `train.py`, and windows on sheets for `segment.py`.
//!
//! Usage: `lettering-samples boxes|strips|sheets train|held-out SEED`. A record of lettering is the picture's width and
//! the label's length in bytes (two little-endian `u16`), the UTF-8 label, then the rows of pixels.

mod continental;
mod fonts;
mod layout;
mod pen;
mod phrases;
mod piece;
mod scanner;
mod scene;
mod sheet;
mod typed;
mod words;

use fastrand::Rng;
use std::io::{self, Write};
use std::process::ExitCode;

/// A number drawn evenly from `low..high`.
fn between(rng: &mut Rng, low: f32, high: f32) -> f32 {
    low + rng.f32() * (high - low)
}

/// A number from `low..high`, as likely in any one octave as in another.
fn by_ratio(rng: &mut Rng, low: f32, high: f32) -> f32 {
    low * (high / low).powf(rng.f32())
}

fn chance(rng: &mut Rng, probability: f32) -> bool {
    rng.f32() < probability
}

fn pick<'a, T>(rng: &mut Rng, items: &'a [T]) -> &'a T {
    &items[rng.usize(..items.len())]
}

type Sampler = fn(&fonts::Font, &mut Rng) -> Option<Vec<u8>>;

fn record((label, crop): (String, image::GrayImage)) -> Vec<u8> {
    let [width, length] = [crop.width() as u16, label.len() as u16].map(u16::to_le_bytes);
    [&width[..], &length, label.as_bytes(), crop.as_raw()].concat()
}

/// A text by itself, as the product boxes it.
fn boxed(font: &fonts::Font, rng: &mut Rng) -> Option<(String, image::GrayImage)> {
    let by_hand = chance(rng, if font.stroked { 0.8 } else { 0.45 });
    let line = match rng.u32(..100) {
        0..3 => layout::clutter(rng),
        3..40 => layout::set(&typed::phrase(rng), font, by_hand && chance(rng, 0.15), rng),
        _ => layout::set(&phrases::phrase(rng), font, by_hand, rng),
    };
    scanner::scan(&line, rng)
}

fn stream(sampler: Sampler, fonts: &[std::rc::Rc<fonts::Font>], rng: &mut Rng) -> io::Result<()> {
    let mut out = io::BufWriter::with_capacity(1 << 16, io::stdout().lock());
    loop {
        out.write_all(&sampler(pick::<std::rc::Rc<fonts::Font>>(rng, fonts), rng).unwrap_or_default())?;
    }
}

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().collect();
    let kinds: [(&str, Sampler); 3] = [
        ("boxes", |font, rng| boxed(font, rng).map(record)),
        ("strips", |font, rng| scene::draw(font, rng).map(record)),
        ("sheets", sheet::draw),
    ];
    let sampler = kinds.into_iter().find(|kind| arguments.get(1).is_some_and(|name| name == kind.0));
    let (Some((_, sampler)), Some(purpose), Some(Ok(seed))) =
        (sampler, arguments.get(2), arguments.get(3).map(|s| s.parse()))
    else {
        eprintln!("usage: lettering-samples boxes|strips|sheets train|held-out SEED");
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
