//! What a title block says of the part's shape by naming what it is made from: a sheet's thickness, a bar's
//! diameter, or a ball.

use super::Fields;
use crate::lettering::Cursor;

/// How the names of flat stock end. German and its neighbours put the metal in front, as one word.
const FLAT: &[&str] = &[
    "BLECH",
    "BAND",
    "BANDSTAHL",
    "BANDST",
    "FLACHSTAHL",
    "SHEET",
    "STRIP",
    "FLAT",
    "PLATE",
    "TÔLE",
    "TOLE",
    "FEUILLARD",
    "CHAPA",
    "PLETINA",
    "FLEJE",
    "LAMIERA",
    "PIATTO",
    "NASTRO",
];
const BALLS: &[&str] = &["KUGEL", "BALL", "BILLE", "ESFERA", "SFERA"];

fn is_one_of(word: &str, names: &[&str]) -> bool {
    let word = word.trim_end_matches(|c: char| !c.is_alphabetic()).to_uppercase();
    names.iter().any(|name| word.ends_with(name))
}

/// The least side of a size such as `20 x 4`. A bare whole number is more often a grade, unless it `leads`.
fn least_side(text: &str, leads: bool) -> Option<f64> {
    /// Of the sheet's units. Anything thicker is a grade or a standard's number.
    const THICKEST: f64 = 25.0;
    let mut cursor = Cursor(text);
    let mut sides = vec![cursor.size()?];
    sides.extend(std::iter::from_fn(|| cursor.attempt(|own| own.times().and_then(|()| own.size()))));
    let has_a_unit = cursor.word(&["mm"]).is_some();
    let is_a_size = leads || has_a_unit || sides.len() > 1 || sides[0].fract() > 0.0;
    // A material's number, such as 1.4301, has more decimals than any thickness.
    let is_round = |side: &f64| ((side * 1e3).round() - side * 1e3).abs() < 1e-6;
    let least = sides.into_iter().reduce(f64::min).filter(is_round);
    least.filter(|&side| is_a_size && side <= THICKEST && !cursor.0.starts_with(char::is_alphabetic))
}

/// The size after an entry's first diameter sign.
fn diameter_in(entry: &str) -> Option<f64> {
    Cursor(entry.split_once('Ø')?.1).size()
}

impl Fields {
    /// The thickness of the sheet, strip or flat bar that the material names, in the sheet's unit.
    pub fn stock_thickness(&self) -> Option<f64> {
        let words: Vec<&str> = self.material.as_ref()?.split_whitespace().collect();
        let rest = &words[words.iter().position(|word| is_one_of(word, FLAT))? + 1..];
        (0..rest.len()).find_map(|i| least_side(&rest[i..].join(" "), i == 0))
    }

    /// The diameter of the bar or wire that the material names, in the sheet's unit.
    pub fn stock_diameter(&self) -> Option<f64> {
        diameter_in(self.material.as_ref()?)
    }

    /// The diameter that the name of a ball gives, in the sheet's unit.
    pub fn ball_diameter(&self) -> Option<f64> {
        let mut entries = self.title.iter().chain(&self.material).filter(|_| self.names_a_ball());
        entries.find_map(|entry| diameter_in(entry))
    }

    /// Whether the part or its stock is called a ball, rather than something for one, such as a ball bearing.
    pub fn names_a_ball(&self) -> bool {
        let last_word = |entry: &String| {
            let name = entry.split(|c: char| c == 'Ø' || c.is_ascii_digit()).next().unwrap_or_default();
            name.split_whitespace().next_back().is_some_and(|word| is_one_of(word, BALLS))
        };
        self.title.iter().chain(&self.material).any(last_word)
    }
}

#[cfg(test)]
mod tests {
    use super::Fields;

    fn made_of(material: &str) -> Fields {
        Fields { material: Some(material.into()), ..Fields::default() }
    }

    #[test]
    fn flat_stock_gives_its_least_side_and_a_grade_gives_nothing() {
        for (material, thickness) in [
            ("Aluminiumblech 0,5", Some(0.5)),
            ("Bandstahl St 37 20 x 0,6", Some(0.6)),
            ("Tôle 2", Some(2.0)),
            ("STEEL FLAT BAR 40x5", Some(5.0)),
            ("Blech 1.4301 3mm", Some(3.0)),
            ("Messingblech Ms 18", None),
            ("SHEET 6061-T6", None),
            ("Ms 58 Ø2,5", None),
        ] {
            assert_eq!(made_of(material).stock_thickness(), thickness, "{material}");
        }
    }

    #[test]
    fn a_ball_bearing_is_no_ball() {
        let found =
            ["Stahlkugel Ø 2,5", "STEEL BALL", "BALL BEARING", "Kugellager"].map(|own| made_of(own).names_a_ball());
        assert_eq!(found, [true, true, false, false]);
    }
}
