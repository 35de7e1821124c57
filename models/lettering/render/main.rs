//! Streams labelled pictures of lettering to standard output, for `train.py`.
//!
//! Usage: `lettering-samples train|held-out SEED`. Each record is the picture's width and the
//! label's length in bytes (two little-endian `u16`), the UTF-8 label, then the rows of pixels.

mod fonts;
mod layout;
mod pen;
mod phrases;
mod scanner;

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

fn stream(fonts: &[std::rc::Rc<fonts::Font>], rng: &mut Rng) -> io::Result<()> {
    let mut out = io::BufWriter::with_capacity(1 << 16, io::stdout().lock());
    loop {
        let font = pick(rng, fonts);
        let line = if chance(rng, 0.03) { layout::clutter(rng) } else { layout::set(&phrases::phrase(rng), font, rng) };
        let Some((label, crop)) = scanner::scan(&line, rng) else {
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
    let (Some(purpose), Some(Ok(seed))) = (arguments.get(1), arguments.get(2).map(|s| s.parse())) else {
        eprintln!("usage: lettering-samples train|held-out SEED");
        return ExitCode::from(2);
    };
    let outcome = fonts::load(purpose).and_then(|fonts| stream(&fonts, &mut Rng::with_seed(seed)));
    match outcome {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            eprintln!("lettering-samples: {error}");
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}
