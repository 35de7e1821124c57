//! What drawings say: dimensions, callouts, notes and title-block entries.

use crate::piece::Piece;
use crate::{between, chance, continental, pick, words};
use fastrand::Rng;

pub fn number(rng: &mut Rng) -> String {
    let whole = match rng.u32(..10) {
        0..=2 => rng.u32(..10),
        3..=7 => rng.u32(10..100),
        8 => rng.u32(100..400),
        _ => rng.u32(100..3000),
    };
    let point = if chance(rng, 0.25) { ',' } else { '.' };
    match rng.u32(..20) {
        0..=9 => whole.to_string(),
        10..=11 => format!("{whole}{point}{}", rng.u32(..10)),
        12 => format!("{whole}{point}5"),
        13..=14 => format!("{whole}{point}{:02}", rng.u32(..100) * rng.u32(..2)),
        15 => format!("{}.{:03}", whole % 12, rng.u32(..1000)),
        16 => format!("{}.{:03}", whole % 7, rng.u32(..40) * 25),
        17 => format!(".{:03}", rng.u32(..200) * 5),
        18 => format!(".{:02}", rng.u32(..100)),
        _ => format!("{}.{:04}", whole % 4, rng.u32(..10000)),
    }
}

fn inches(rng: &mut Rng) -> Vec<Piece> {
    let mut pieces = Vec::new();
    if chance(rng, 0.05) {
        pieces.push(Piece::Plain(format!("{}'-", rng.u32(1..20))));
    }
    let fraction = chance(rng, 0.75);
    if !fraction || chance(rng, 0.6) {
        let most = *pick(rng, &[2, 10, 10, 10, 30]);
        pieces.push(Piece::Plain(rng.u32(1..most).to_string()));
    }
    if fraction {
        let below = *pick(rng, &[2, 2, 4, 4, 4, 8, 8, 8, 16, 16, 32, 64]);
        pieces.push(Piece::Fraction((rng.u32(..below) | 1).to_string(), below.to_string()));
    }
    if chance(rng, 0.85) {
        pieces.push(if chance(rng, 0.25) { Piece::MarkAbove } else { Piece::Plain("\"".into()) });
    }
    pieces
}

pub fn deviation(rng: &mut Rng) -> String {
    match rng.u32(..4) {
        0 => format!("0,{}", rng.u32(1..10)),
        1 => format!("0.{}", rng.u32(1..10)),
        2 => format!("0.{:02}", rng.u32(1..30)),
        _ => format!(".{:03}", rng.u32(1..30)),
    }
}

pub fn dimension(rng: &mut Rng) -> Vec<Piece> {
    let mut prefix = String::new();
    if chance(rng, 0.12) {
        let most = *pick(rng, &[9, 9, 25]);
        prefix = format!("{}{}", rng.u32(2..most), pick(rng, &["x ", "X ", "-", "×", "x", " x ", "× "]));
    }
    let signs: &[&str] = if prefix.is_empty() {
        &["", "", "", "", "", "", "Ø", "Ø", "R"]
    } else {
        &["Ø", "Ø", "Ø", "Ø", "R", "M"]
    };
    prefix +=
        if chance(rng, 0.04) { *pick(rng, &["□", "⌴Ø", "⌵Ø", "↧", "SR", "M"]) } else { *pick(rng, signs) };
    let mut pieces = vec![Piece::Plain(prefix)];
    if chance(rng, 0.38) {
        pieces.extend(inches(rng));
    } else {
        pieces.push(Piece::Plain(number(rng)));
        match rng.u32(..40) {
            0..=2 => pieces.push(Piece::Plain(format!("±{}", deviation(rng)))),
            3 | 6..=7 => {
                let [upper, lower] =
                    *pick(rng, &[["+", "-"], ["+", "-"], ["+", "0"], ["0", "-"], ["+", "+"], ["-", "-"]]);
                let mut signed =
                    |sign: &str| if sign == "0" { sign.into() } else { format!("{sign}{}", deviation(rng)) };
                pieces.push(Piece::Deviations(signed(upper), signed(lower)))
            }
            8 => pieces.push(Piece::Small(format!("±{}", deviation(rng)), between(rng, 0.0, 0.5))),
            9 => pieces.push(Piece::Plain(format!(" [{}]", number(rng)))),
            4 => {
                pieces.push(Piece::Plain(format!("{}{}", pick(rng, &["H", "h", "g", "k", " H", " f"]), rng.u32(5..12))))
            }
            5 => pieces.push(Piece::Plain(format!("{}{}", pick(rng, &["x", " ↧", " X ", "×"]), number(rng)))),
            _ => {}
        }
    }
    if chance(rng, 0.05) {
        pieces.push(Piece::Plain(
            pick(rng, &[" THRU", " DIA", " DEEP", " TYP", " R", " mm", " HOLES", " PCD"]).to_string(),
        ));
    }
    pieces
}

/// The cells of a tolerance frame, one or several.
pub fn tolerance_frame(rng: &mut Rng) -> String {
    let sign = pick(rng, &["⌖", "⌖", "⟂", "∥", "⏥", "⌭", "◎", "⌯", "∠", "⌒", "⌓", "↗", "⌰"]).to_string();
    let zone = format!("{}{}{}", pick(rng, &["", "", "Ø"]), deviation(rng), pick(rng, &["", "", "Ⓜ"]));
    match rng.u32(..4) {
        0..=1 => sign,
        2 => zone,
        _ => format!("{sign} {zone} {}", rng.char('A'..='D')),
    }
}

/// A dimension's bare value.
pub fn value(rng: &mut Rng) -> Vec<Piece> {
    match rng.u32(..28) {
        20.. => continental::dimension(rng),
        0..=10 => inches(rng),
        13 => vec![Piece::Plain(format!("{}°", rng.u32(1..30) * 5))],
        14 => vec![Piece::Plain(format!("{}{}", pick(rng, &["Ø", "Ø", "R"]), number(rng)))],
        _ => vec![Piece::Plain(number(rng))],
    }
}

/// A letter or a short word, as names the parts of a figure.
pub fn label(rng: &mut Rng) -> Vec<Piece> {
    vec![Piece::Plain(
        pick(rng, &["A", "B", "C", "D", "E", "F", "H", "K", "a", "dia", "bore", "rad", "thick", "mm"]).to_string(),
    )]
}

pub fn phrase(rng: &mut Rng) -> Vec<Piece> {
    let text = match rng.u32(..112) {
        0..=37 => return dimension(rng),
        38..=67 => return continental::dimension(rng),
        68..=71 => return continental::drawing_number(rng),
        108.. => tolerance_frame(rng),
        72..=75 => format!("{}°", rng.u32(1..150)),
        76 => format!("{}{}45°", rng.u32(1..6), pick(rng, &["x", " x ", "×", " X "])),
        77 => format!("({})", number(rng)),
        78..=79 | 81..=82 => {
            let terms = [1, 1, 1, 2, 4, 5, 10, 20, 50];
            format!(
                "{}{}:{}",
                pick(rng, &["SCALE ", "Scale ", "SCALE: ", "M", "M ", "M.", "", "", ""]),
                pick(rng, &terms),
                pick(rng, &terms)
            )
        }
        80 => {
            let mut pieces = inches(rng);
            pieces.push(Piece::Plain("=1\"".into()));
            return pieces;
        }
        _ => (0..*pick(rng, &[1, 1, 1, 2, 2, 3])).map(|_| words::word(rng)).collect::<Vec<_>>().join(" "),
    };
    vec![Piece::Plain(text)]
}
