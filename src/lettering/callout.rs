//! The grammar of a dimension's text.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sign {
    Plain,
    Diameter,
    Radius,
    Degrees,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Callout {
    pub sign: Sign,
    /// The nominal, in the sheet's unit or in degrees.
    pub value: f64,
    /// Half a unit of the last decimal written: how much rounding may have changed the value.
    pub rounding: f64,
    /// Written with an inch mark, a fraction or a leading point, as only inches are.
    pub in_inches: bool,
    /// Whatever follows the value and its tolerance, such as `THRU`.
    pub remark: String,
}

fn digits(text: &str) -> (&str, &str) {
    text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()))
}

/// A proper fraction of an inch, whose denominator is a power of two.
fn fraction(text: &str) -> Option<(f64, &str)> {
    let (above, rest) = digits(text);
    let (below, rest) = digits(rest.strip_prefix('/')?);
    let (above, below): (u32, u32) = (above.parse().ok()?, below.parse().ok()?);
    (below.is_power_of_two() && above < below && below <= 128).then(|| (f64::from(above) / f64::from(below), rest))
}

/// A number, with its rounding, whether its form says inches, and the text after it.
fn number(text: &str) -> Option<(f64, f64, bool, &str)> {
    if let Some((value, rest)) = fraction(text) {
        return Some((value, 0.0, true, rest));
    }
    let (whole, rest) = digits(text);
    if whole.len() > 1 && whole.starts_with('0') {
        return None;
    }
    if let Some((decimals, rest)) =
        rest.strip_prefix(['.', ',']).map(digits).filter(|(decimals, _)| !decimals.is_empty())
    {
        let rounding = 0.5 / 10f64.powi(decimals.len().min(9) as i32);
        return Some((format!("0{whole}.{decimals}").parse().ok()?, rounding, whole.is_empty(), rest));
    }
    let whole: f64 = whole.parse().ok()?;
    Some(match rest.strip_prefix([' ', '-']).and_then(fraction) {
        Some((part, rest)) => (whole + part, 0.0, true, rest),
        None => (whole, 0.0, false, rest),
    })
}

/// Skips a count such as `4x` or `4-` that stands before a sign.
fn after_count(text: &str) -> &str {
    let (count, rest) = digits(text);
    let rest = rest.trim_start().strip_prefix(['x', 'X', '×', '-']).map(str::trim_start);
    rest.filter(|rest| !count.is_empty() && rest.starts_with(['Ø', 'R', 'M'])).unwrap_or(text)
}

/// Skips a tolerance, two deviations, or a fit such as `H7`.
fn after_tolerance(text: &str) -> &str {
    let text = text.trim_start();
    if text.starts_with(['±', '+']) {
        return text.trim_start_matches(|c: char| c.is_ascii_digit() || "±+-/.,\"".contains(c));
    }
    let grade = text.strip_prefix(|c: char| "DEFGHJKNPdefghjkmnprs".contains(c)).map(digits);
    grade.filter(|(grade, _)| (1..=2).contains(&grade.len())).map_or(text, |(_, rest)| rest)
}

impl Callout {
    pub fn parse(text: &str) -> Option<Self> {
        let text = after_count(text.trim().trim_start_matches('(').trim_end_matches(')'));
        let (mut sign, text) = match text.chars().next()? {
            first @ ('Ø' | 'M') => (Sign::Diameter, &text[first.len_utf8()..]),
            'R' => (Sign::Radius, &text[1..]),
            _ => (Sign::Plain, text),
        };
        let (mut value, mut rounding, mut in_inches, mut rest) = number(text.trim_start())?;
        if let Some(after_feet) = rest.strip_prefix("'-") {
            let inches = number(after_feet)?;
            (value, rounding, in_inches, rest) = (12.0 * value + inches.0, inches.1, true, inches.3);
        }
        if let Some(after) = rest.strip_prefix('"') {
            (in_inches, rest) = (true, after);
        } else if let Some(after) = rest.strip_prefix('°') {
            (sign, rest) = (Sign::Degrees, after);
        }
        let rest = after_tolerance(rest);
        let (sign, remark) = match rest.trim().trim_end_matches('.') {
            "DIA" | "D" => (Sign::Diameter, ""),
            "RAD" | "R" => (Sign::Radius, ""),
            "mm" | "TYP" | "REF" => (sign, ""),
            "" => (sign, ""),
            remark if remark.len() > 2 && remark.starts_with(|c: char| c.is_alphabetic() || "×↧".contains(c)) => {
                (sign, remark)
            }
            _ => return None,
        };
        (value > 0.0 && value.is_finite()).then(|| Self { sign, value, rounding, in_inches, remark: remark.into() })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_the_usual_notations() {
        for (text, sign, value, in_inches) in [
            ("25", Sign::Plain, 25.0, false),
            ("12,5±0,1", Sign::Plain, 12.5, false),
            ("30+0.5/-0.9", Sign::Plain, 30.0, false),
            (".375", Sign::Plain, 0.375, true),
            ("1 5/8\"", Sign::Plain, 1.625, true),
            ("2'-3 1/2\"", Sign::Plain, 27.5, true),
            ("4x Ø12 THRU", Sign::Diameter, 12.0, false),
            ("2-Ø3/4\"", Sign::Diameter, 0.75, true),
            ("Ø20H7", Sign::Diameter, 20.0, false),
            ("25 DIA", Sign::Diameter, 25.0, false),
            ("R5 TYP", Sign::Radius, 5.0, false),
            ("45°", Sign::Degrees, 45.0, false),
        ] {
            let callout = Callout::parse(text).unwrap_or_else(|| panic!("{text}"));
            assert_eq!((callout.sign, callout.value, callout.in_inches), (sign, value, in_inches), "{text}");
        }
    }

    #[test]
    fn refuses_what_is_no_dimension() {
        for text in ["", "SCALE 1:2", "1:2", "3/4\"=1\"", "A-1234", "0", "012", "5/3", "R", "Ø"] {
            assert_eq!(Callout::parse(text), None, "{text}");
        }
    }
}
