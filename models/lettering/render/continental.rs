//! Dimensions as continental drafters wrote them by hand: signs after the value, fits after a dash, and small
//! raised tolerances, often in thousandths.

use crate::piece::Piece;
use crate::{between, chance, pick};
use fastrand::Rng;

fn number(rng: &mut Rng) -> String {
    let most = *pick(rng, &[1, 4, 10, 10, 30, 100, 300]);
    let (whole, point) = (rng.u32(..most), if chance(rng, 0.85) { ',' } else { '.' });
    match rng.u32(..10) {
        0..=2 if whole > 0 => whole.to_string(),
        0..=7 => format!("{whole}{point}{}", rng.u32(1..10)),
        _ => format!("{whole}{point}{:02}", rng.u32(1..100)),
    }
}

fn deviation(rng: &mut Rng) -> String {
    match rng.u32(..6) {
        0 => format!("0,{}", rng.u32(1..6)),
        1 => format!("0,{:02}", rng.u32(1..20)),
        2 => rng.u32(1..100).to_string(),
        _ => pick(rng, &["5", "10", "15", "20", "25", "30", "40", "50", "100", "200", "300", "500"]).to_string(),
    }
}

fn small_or_plain(text: String, rng: &mut Rng) -> Piece {
    if chance(rng, 0.7) { Piece::Small(text, between(rng, 0.1, 0.65)) } else { Piece::Plain(text) }
}

fn fit(rng: &mut Rng) -> String {
    let letter =
        pick(rng, &["h", "h", "H", "H", "f", "F", "g", "G", "e", "E", "d", "D", "j", "J", "k", "m", "N", "R", "S"]);
    format!("{}{letter}{}", pick(rng, &["-", "-", "-", " ", ""]), rng.u32(5..13))
}

pub fn dimension(rng: &mut Rng) -> Vec<Piece> {
    let plain = |text: &str| Piece::Plain(text.into());
    let (value, mut pieces) = (Piece::Plain(number(rng)), Vec::new());
    pieces.extend(chance(rng, 0.05).then(|| plain(pick::<&str>(rng, &["*", "* ", "max.", "ca. "]))));
    match rng.u32(..22) {
        0..=7 => pieces.push(value),
        8..=10 => pieces.extend([value, small_or_plain("Ø".into(), rng)]),
        11..=13 => pieces.extend([plain(pick::<&str>(rng, &["Ø", "Ø", "Ø "])), value]),
        14..=15 => pieces.extend([value, small_or_plain("r".into(), rng)]),
        16 => pieces.extend([plain(pick::<&str>(rng, &["r", "r ", "r="])), value]),
        17 => return vec![plain(pick::<&str>(rng, &["M", "M "])), value],
        18 => return vec![value, plain(pick::<&str>(rng, &["/45°", "/45°", "/30°", "x45°", " x 45°"]))],
        19 => return vec![plain("("), value, plain(pick::<&str>(rng, &[")", ")", "r)", "Ø)"]))],
        _ => {
            let minutes = if chance(rng, 0.4) { format!("{}'", rng.u32(1..12) * 5) } else { String::new() };
            pieces.push(Piece::Plain(format!("{}°{minutes}", rng.u32(1..150))));
            let limit = format!("±{}'", rng.u32(1..7) * 5);
            pieces.extend(chance(rng, 0.3).then(|| small_or_plain(limit, rng)));
            return pieces;
        }
    }
    match rng.u32(..12) {
        0..=2 => pieces.push(small_or_plain(format!("±{}", deviation(rng)), rng)),
        3..=4 => pieces.push(Piece::Plain(fit(rng))),
        5 => pieces.push(Piece::Deviations(format!("+{}", deviation(rng)), "0".into())),
        6 => pieces.push(Piece::Deviations("0".into(), format!("-{}", deviation(rng)))),
        7 => {
            let sign = *pick(rng, &['+', '-']);
            let [upper, lower] = [(); 2].map(|()| format!("{sign}{}", deviation(rng)));
            pieces.push(if rng.bool() { Piece::Deviations(upper, lower) } else { small_or_plain(upper, rng) });
        }
        _ => {}
    }
    pieces
}

/// Groups of figures, parted by a point that may be raised, with the revision after them.
pub fn drawing_number(rng: &mut Rng) -> Vec<Piece> {
    let point = match rng.u32(..5) {
        0..=1 => Piece::Small(".".into(), between(rng, 0.4, 0.9)),
        _ => Piece::Plain(pick(rng, &[".", ".", "-", "/", " ", ""]).to_string()),
    };
    let most = *pick(rng, &[30, 100, 1000]);
    let mut pieces =
        vec![Piece::Plain(rng.u32(1..most).to_string()), point, Piece::Plain(format!("{:03}", rng.u32(..1000)))];
    let revision = format!("-{}{}", rng.u32(1..12), pick(rng, &["", "", "", "a", "b"]));
    match rng.u32(..4) {
        0 => {}
        1 => pieces.push(Piece::Plain(revision)),
        _ => pieces.push(Piece::Small(revision, between(rng, -0.15, 0.45))),
    }
    pieces
}
