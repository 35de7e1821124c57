//! What a CAD system types: whole hole callouts, the entries of forms and tables, sentences, and other scripts.

use crate::fonts::FOREIGN;
use crate::phrases::{deviation, number};
use crate::piece::Piece;
use crate::words::word;
use crate::{chance, pick};
use fastrand::Rng;

fn any(rng: &mut Rng, choices: &[&'static str]) -> &'static str {
    pick::<&str>(rng, choices)
}

/// A hole's size or depth, which is seldom over 40.
fn size(rng: &mut Rng) -> String {
    let (most, point) = (*pick(rng, &[10, 10, 40]), any(rng, &[".", ".", ","]));
    let whole = rng.u32(1..most);
    match rng.u32(..6) {
        0..=1 => whole.to_string(),
        2..=3 => format!("{whole}{point}{}", rng.u32(..10)),
        4 => format!("{whole}{point}{}0", rng.u32(..10)),
        _ => number(rng),
    }
}

fn thread(rng: &mut Rng) -> String {
    let class = format!("{}{}", any(rng, &["-", " - ", "  -  "]), any(rng, &["6H", "6H", "6g", "7H", "2B"]));
    let class = if rng.bool() { class } else { String::new() };
    if chance(rng, 0.15) {
        let size = any(rng, &["1/4-20", "#10-32", "#4-40", "8-32", "3/8-16", "#6-32", "5/16-18", "2-56"]);
        return format!("{size} {}{class}", any(rng, &["UNC", "UNF"]));
    }
    let pitch = format!(
        "{}{}",
        any(rng, &["x", "x", "X", "×", " x ", "*"]),
        any(rng, &["0.5", "0.7", "0,8", "1", "1.0", "1.25", "1,5", "0.45"])
    );
    let nominal = any(rng, &["2", "2.5", "3", "3", "4", "4", "5", "6", "6", "8", "10", "12", "16", "20", "30"]);
    format!("M{nominal}{}{class}", if rng.bool() { &pitch } else { "" })
}

fn foreign(rng: &mut Rng) -> String {
    std::iter::repeat_n(FOREIGN, rng.usize(1..6)).collect()
}

fn hole(rng: &mut Rng) -> String {
    let gap = any(rng, &["", " ", " ", "  "]);
    let count = format!("{}{}", rng.u32(2..13), any(rng, &["x ", "X ", " x ", " X ", "x", "-", "*", "× "]));
    let count = if chance(rng, 0.4) { count } else { String::new() };
    let head = match rng.u32(..12) {
        0..=3 => format!("{count}Ø{gap}{}{}", size(rng), any(rng, &["", "", "", "", " H7"])),
        4..=7 => format!("{count}{}", thread(rng)),
        8..=9 => format!("⌴{}Ø{gap}{}", any(rng, &["", " "]), size(rng)),
        10 => {
            return format!(
                "⌵{gap}Ø{gap}{}{}{}°",
                size(rng),
                any(rng, &[" X ", " x ", "x"]),
                any(rng, &["90", "90.0", "82", "100"])
            );
        }
        _ => format!("{count}R{}", size(rng)),
    };
    match rng.u32(..12) {
        0..=5 => format!("{head} ↧{gap}{}", size(rng)),
        6..=7 => format!("{head} {}", any(rng, &["THRU", "THRU ALL", "DURCH", "TYP."])),
        8 => format!("{head} {}{} DEEP", any(rng, &["-", "x ", ""]), size(rng)),
        9 => format!("{head} {}", foreign(rng)),
        _ => head,
    }
}

/// Letters and figures as they stand in a part's number or a material's.
fn code(rng: &mut Rng) -> String {
    let group = |rng: &mut Rng| -> String {
        let kind = rng.u32(..5);
        let is_a_letter = |rng: &mut Rng, i: u32| kind < 2 || kind == 2 && i < rng.u32(1..3);
        (0..rng.u32(1..6)).map(|i| if is_a_letter(rng, i) { rng.uppercase() } else { rng.digit(10) }).collect()
    };
    let mark = any(rng, &["-", "-", "-", "_", ".", "/", " "]);
    (0..rng.u32(1..4)).map(|_| group(rng)).collect::<Vec<_>>().join(mark)
}

fn entry(rng: &mut Rng) -> String {
    let (one, other) = (word(rng), word(rng));
    match rng.u32(..20) {
        0..=3 => code(rng),
        4..=5 => format!("{one}{}{other}", any(rng, &[" / ", " / ", "/", " - ", "-", " & ", "_", "_", " = "])),
        6..=7 => {
            format!("{one}{} {}", any(rng, &[":", ":", " :", "."]), if rng.bool() { code(rng) } else { size(rng) })
        }
        8 => format!(
            "{}{}.{}",
            any(rng, &["www.", "www.", "info@", "", ""]),
            one.to_lowercase(),
            any(rng, &["com", "de", "org", "dwg", "step", "ipt"])
        ),
        9..=10 => {
            let body = any(rng, &["ISO", "ISO", "DIN", "EN", "DIN ISO", "GB/T", "ASME", "AISI", "UNI"]);
            format!("{body} {}{}", rng.u32(100..10000), any(rng, &["", "", "-m", "-mK", "-T6", "-1", ":2009"]))
        }
        11..=12 => {
            let (from, to) = (number(rng), number(rng));
            format!(
                "{}{from}{}{to}",
                any(rng, &["", ">", ">", "> ", "<", "≥"]),
                any(rng, &["-", "-", " - ", "...", " ≤ "])
            )
        }
        13..=14 => {
            format!("{}{}", any(rng, &["±", "±", "± ", "+", "-", "X.XX ±", "+/-", "Ra ", "Rz "]), deviation(rng))
        }
        15 => format!("{}-{:02}-{:02}", rng.u32(1990..2030), rng.u32(1..13), rng.u32(1..32)),
        16 => format!("{}.{}{one}", rng.uppercase(), any(rng, &["", " "])),
        17 => format!("{}{}{one}", rng.u32(1..10), any(rng, &[". ", ".", ") "])),
        18 => format!("{} {} {}", rng.u32(1..10), any(rng, &["/", "OF", "of"]), rng.u32(1..10)),
        _ => format!("{}{}{}", size(rng), any(rng, &["", " "]), any(rng, &["mm", "g", "kg", "%", "in", "µm"])),
    }
}

/// A stretch of a sentence, all in capitals or as it would be printed.
fn prose(rng: &mut Rng) -> String {
    const SMALL_WORDS: &str = "the of to and is are in for with all be not by as on or at from this any und der de la";
    let small: Vec<&str> = SMALL_WORDS.split(' ').collect();
    let mut next = |_| {
        let own = if chance(rng, 0.35) { any(rng, &small).to_string() } else { word(rng) };
        match rng.u32(..20) {
            0 => format!("({own})"),
            1 => format!("({own}"),
            2..=7 => own + any(rng, &[",", ",", ".", ".", ":", ";", ")", "!"]),
            _ => own,
        }
    };
    let text = (0..3).map(&mut next).collect::<Vec<_>>().join(" ");
    if chance(rng, 0.4) { text.to_uppercase() } else { text }
}

pub fn phrase(rng: &mut Rng) -> Vec<Piece> {
    vec![Piece::Plain(match rng.u32(..20) {
        0..=5 => hole(rng),
        6..=13 => entry(rng),
        14..=16 => prose(rng),
        17 => foreign(rng),
        18 => format!("{}{}", foreign(rng), if rng.bool() { size(rng) } else { code(rng) }),
        _ => format!("{}{}{}", size(rng), any(rng, &["", ".", " "]), foreign(rng)),
    })]
}
