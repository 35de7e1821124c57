//! The limits of ISO 286's fits, for sizes up to 500 mm. Its tables are in micrometres.

/// The largest size in each step, in millimetres. The outer letters have finer steps.
const STEPS: [u16; 13] = [3, 6, 10, 18, 30, 50, 80, 120, 180, 250, 315, 400, 500];
const FINE_STEPS: [u16; 25] =
    [3, 6, 10, 14, 18, 24, 30, 40, 50, 65, 80, 100, 120, 140, 160, 180, 200, 225, 250, 280, 315, 355, 400, 450, 500];

/// The widths of the grades from 3 to 11. Each later one is ten times the fifth before it.
#[rustfmt::skip]
const GRADES: [[f64; 13]; 9] = [
    [2., 2.5, 2.5, 3., 4., 4., 5., 6., 8., 10., 12., 13., 15.],
    [3., 4., 4., 5., 6., 7., 8., 10., 12., 14., 16., 18., 20.],
    [4., 5., 6., 8., 9., 11., 13., 15., 18., 20., 23., 25., 27.],
    [6., 8., 9., 11., 13., 16., 19., 22., 25., 29., 32., 36., 40.],
    [10., 12., 15., 18., 21., 25., 30., 35., 40., 46., 52., 57., 63.],
    [14., 18., 22., 27., 33., 39., 46., 54., 63., 72., 81., 89., 97.],
    [25., 30., 36., 43., 52., 62., 74., 87., 100., 115., 130., 140., 155.],
    [40., 48., 58., 70., 84., 100., 120., 140., 160., 185., 210., 230., 250.],
    [60., 75., 90., 110., 130., 160., 190., 220., 250., 290., 320., 360., 400.],
];

/// How far from the nominal each letter's nearer limit lies, by step. J has a row for each grade.
#[rustfmt::skip]
const DEVIATIONS: [(&str, &[u16]); 22] = [
    ("a", &[270, 270, 280, 290, 290, 300, 300, 310, 320, 340, 360, 380, 410, 460, 520, 580, 660, 740, 820, 920, 1050, 1200, 1350, 1500, 1650]),
    ("b", &[140, 140, 150, 150, 150, 160, 160, 170, 180, 190, 200, 220, 240, 260, 280, 310, 340, 380, 420, 480, 540, 600, 680, 760, 840]),
    ("c", &[60, 70, 80, 95, 95, 110, 110, 120, 130, 140, 150, 170, 180, 200, 210, 230, 240, 260, 280, 300, 330, 360, 400, 440, 480]),
    ("d", &[20, 30, 40, 50, 65, 80, 100, 120, 145, 170, 190, 210, 230]),
    ("e", &[14, 20, 25, 32, 40, 50, 60, 72, 85, 100, 110, 125, 135]),
    ("f", &[6, 10, 13, 16, 20, 25, 30, 36, 43, 50, 56, 62, 68]),
    ("g", &[2, 4, 5, 6, 7, 9, 10, 12, 14, 15, 17, 18, 20]),
    ("h", &[0; 13]),
    ("j5", &[2, 2, 2, 3, 4, 5, 7, 9, 11, 13, 16, 18, 20]),
    ("j6", &[2, 2, 2, 3, 4, 5, 7, 9, 11, 13, 16, 18, 20]),
    ("j7", &[4, 4, 5, 6, 8, 10, 12, 15, 18, 21, 26, 28, 32]),
    ("J6", &[2, 5, 5, 6, 8, 10, 13, 16, 18, 22, 25, 29, 33]),
    ("J7", &[4, 6, 8, 10, 12, 14, 18, 22, 26, 30, 36, 39, 43]),
    ("J8", &[6, 10, 12, 15, 20, 24, 28, 34, 41, 47, 55, 60, 66]),
    ("k", &[0, 1, 1, 1, 2, 2, 2, 3, 3, 4, 4, 4, 5]),
    ("m", &[2, 4, 6, 7, 8, 9, 11, 13, 15, 17, 20, 21, 23]),
    ("n", &[4, 8, 10, 12, 15, 17, 20, 23, 27, 31, 34, 37, 40]),
    ("p", &[6, 12, 15, 18, 22, 26, 32, 37, 43, 50, 56, 62, 68]),
    ("r", &[10, 15, 19, 23, 23, 28, 28, 34, 34, 41, 43, 51, 54, 63, 65, 68, 77, 80, 84, 94, 98, 108, 114, 126, 132]),
    ("s", &[14, 19, 23, 28, 28, 35, 35, 43, 43, 53, 59, 71, 79, 92, 100, 108, 122, 130, 140, 158, 170, 190, 208, 232, 252]),
    ("t", &[0, 0, 0, 0, 0, 0, 41, 48, 54, 66, 75, 91, 104, 122, 134, 146, 166, 180, 196, 218, 240, 268, 294, 330, 360]),
    ("u", &[18, 23, 28, 33, 33, 41, 48, 60, 70, 87, 102, 124, 144, 170, 190, 210, 236, 258, 284, 315, 350, 390, 435, 490, 540]),
];

fn step(size: f64, steps: &[u16]) -> Option<usize> {
    steps.iter().position(|&largest| size <= f64::from(largest))
}

fn width(grade: usize, size: f64) -> Option<f64> {
    match grade {
        12..=18 => width(grade - 5, size).map(|own| 10.0 * own),
        _ => Some(GRADES.get(grade.checked_sub(3)?)?[step(size, &STEPS)?]),
    }
}

fn deviation(letter: &str, size: f64) -> Option<f64> {
    let row = DEVIATIONS.iter().find(|row| row.0 == letter)?.1;
    let found = row[step(size, if row.len() == STEPS.len() { &STEPS } else { &FINE_STEPS })?];
    (found > 0 || letter != "t").then_some(found.into())
}

/// The upper limit of a hole from K on. The finer grades are raised, so that P7 fits h6 as H7 fits p6.
fn top_of_a_tight_hole(letter: &str, grade: usize, size: f64) -> Option<f64> {
    let (shaft, is_smallest) = (deviation(letter, size)?, size <= f64::from(STEPS[0]));
    Some(match letter {
        _ if is_smallest => -shaft,
        "m" if grade == 6 && 250.0 < size && size <= 315.0 => -9.0,
        "k" | "n" if grade > 8 => 0.0,
        _ if grade <= if letter < "p" { 8 } else { 7 } => width(grade, size)? - width(grade - 1, size)? - shaft,
        _ => -shaft,
    })
}

/// The lower and the upper deviation of a class such as `H7`, in millimetres. `None` beyond the tables.
pub fn deviations(class: &str, size: f64) -> Option<[f64; 2]> {
    let (letters, grade) = class.split_at(class.find(|c: char| c.is_ascii_digit())?);
    let (grade, letter): (usize, String) = (grade.parse().ok()?, letters.to_lowercase());
    let (width, is_hole) = (width(grade, size)?, letters.starts_with(char::is_uppercase));
    let lowest = match (letter.as_str(), is_hole) {
        ("js", _) => -width / 2.0,
        ("j", false) => -deviation(class, size)?,
        ("j", true) => deviation(class, size)? - width,
        ("k", false) if !(4..=7).contains(&grade) => 0.0,
        (own, false) if own <= "h" => -deviation(own, size)? - width,
        (own, true) if own > "h" => top_of_a_tight_hole(own, grade, size)? - width,
        (own, _) => deviation(own, size)?,
    };
    Some([lowest, lowest + width].map(|own| own / 1000.0))
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_usual_fits_have_their_tables_limits() {
        for (class, size, wanted) in [
            ("H7", 20.0, [0., 21.]),
            ("H7", 18.0, [0., 18.]),
            ("g6", 40.0, [-25., -9.]),
            ("k6", 47.0, [2., 18.]),
            ("js6", 10.0, [-4.5, 4.5]),
            ("K7", 25.0, [-15., 6.]),
            ("N9", 8.0, [-36., 0.]),
            ("P7", 12.0, [-29., -11.]),
            ("s6", 70.0, [59., 78.]),
            ("C11", 45.0, [130., 290.]),
            ("h13", 5.0, [-180., 0.]),
            ("J7", 52.0, [-12., 18.]),
        ] {
            assert_eq!(
                super::deviations(class, size).unwrap().map(|own| (own * 1e4).round() / 10.0),
                wanted,
                "{class}"
            );
        }
        assert_eq!(
            [("H7", 600.0), ("t6", 10.0), ("H7/g6", 20.0)].map(|own| super::deviations(own.0, own.1)),
            [None; 3]
        );
    }
}
