//! The words of notes and title blocks: a drafter's own, and any from the dictionaries of five languages.

use crate::pick;
use fastrand::Rng;
use std::sync::LazyLock;

const ALPHABET: &str = include_str!("../alphabet.txt");
/// From Debian's `wamerican`, `wngerman`, `wfrench`, `wspanish` and `witalian`.
const DICTIONARIES: [&str; 5] = ["american-english", "ngerman", "french", "spanish", "italian"];
/// Letters. Longer words only slow training down.
const LONGEST: usize = 11;

const DRAFTING: &str = "SCALE SCALE SCALE DIMENSIONS IN MM MM INCHES INCH UNITS: MILLIMETERS MILLIMETRES ALL ARE MATERIAL: \
    STEEL CAST IRON BRASS BRONZE ALUMINIUM DWG NO. DRAWING TITLE REV SHEET OF DATE DRAWN CHECKED APPROVED BY FINISH \
    OVER BREAK SHARP EDGES DO NOT UNLESS OTHERWISE SPECIFIED TOLERANCES ANGULAR THIRD FIRST ANGLE PROJECTION SECTION \
    A-A B-B DETAIL VIEW FRONT TOP SIDE END PLAN ELEVATION HOLES EQUALLY SPACED ON PCD THRU DEEP DRILL TAP REAM BORE \
    DIA RAD THK TYP REF CSK CBORE CHAMFER PLATE BRACKET SHAFT FLANGE BEARING LEVER BLOCK COVER PIN BOLT NUT KEY PART \
    QTY ITEM WEIGHT SIZE NOTE FULL HALF Maßstab Massstab Werkstoff Zeichnung Schnitt Benennung Nr. Maße Pos. Stück \
    geprüft Échelle Matière Coupe pièce Diseño Escala Scala Materiale Sezione max. min. µ µm";

static LISTS: LazyLock<Vec<Vec<String>>> = LazyLock::new(|| {
    let list = |name: &str| {
        let text =
            std::fs::read_to_string(format!("/usr/share/dict/{name}")).expect("train.sh installs the word lists");
        let is_usable = |word: &&str| word.chars().count() <= LONGEST && word.chars().all(|c| ALPHABET.contains(c));
        text.lines().filter(is_usable).map(String::from).collect()
    };
    DICTIONARIES.map(list).into()
});

pub fn word(rng: &mut Rng) -> String {
    let word: String = match rng.u32(..16) {
        0..=3 => pick(rng, &DRAFTING.split_whitespace().collect::<Vec<_>>()).to_string(),
        4..=10 => {
            let list = pick(rng, &LISTS);
            pick(rng, list).clone()
        }
        11 => (0..rng.u32(1..7)).map(|_| rng.uppercase()).collect(),
        12 => {
            let alphabet: Vec<char> = ALPHABET.trim().chars().filter(|&own| own != crate::fonts::FOREIGN).collect();
            return (0..rng.u32(2..6)).map(|_| *pick(rng, &alphabet)).collect();
        }
        13 => {
            let mark = *pick(rng, &['.', '.', '/', '-']);
            return format!(
                "{}{mark}{}{mark}{}",
                rng.u32(1..32),
                rng.u32(1..13),
                rng.u32(20..100) + 1900 * rng.u32(..2)
            );
        }
        _ => {
            let letters: String = (0..rng.u32(1..4)).map(|_| rng.uppercase()).collect();
            return format!("{letters}{}{:03}", pick(rng, &["-", "-", "_", ""]), rng.u32(..3000));
        }
    };
    let lower = word.to_lowercase();
    match rng.u32(..8) {
        0 => lower,
        1..=2 => lower.chars().take(1).flat_map(char::to_uppercase).chain(lower.chars().skip(1)).collect(),
        3..=4 => word.to_uppercase(),
        _ => word,
    }
}
