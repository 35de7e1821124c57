//! Numbers as drafters write them.

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Number {
    pub value: f64,
    /// Half a unit of the last decimal written: how much rounding may have changed the value.
    pub rounding: f64,
    /// Written with an inch mark, a fraction or a leading point, as only inches are.
    pub in_inches: bool,
    /// Written with a decimal comma, as inches never are.
    pub has_comma: bool,
}

pub fn digits(text: &str) -> (&str, &str) {
    text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()))
}

/// A proper fraction of an inch, whose denominator is a power of two.
fn fraction(text: &str) -> Option<(f64, &str)> {
    let (above, rest) = digits(text);
    let (below, rest) = digits(rest.strip_prefix('/')?);
    let (above, below): (u32, u32) = (above.parse().ok()?, below.parse().ok()?);
    (below.is_power_of_two() && above < below && below <= 128).then(|| (f64::from(above) / f64::from(below), rest))
}

fn unmarked(text: &str) -> Option<(Number, &str)> {
    let exact = |value: f64, in_inches: bool| Number { value, rounding: 0.0, in_inches, has_comma: false };
    if let Some((value, rest)) = fraction(text) {
        return Some((exact(value, true), rest));
    }
    let (whole, rest) = digits(text);
    if whole.len() > 1 && whole.starts_with('0') {
        return None;
    }
    if let Some((decimals, after)) = rest.strip_prefix(['.', ',']).map(digits).filter(|split| !split.0.is_empty()) {
        let value = format!("0{whole}.{decimals}").parse().ok()?;
        let rounding = 0.5 / 10f64.powi(decimals.len().min(9) as i32);
        return Some((
            Number { value, rounding, in_inches: whole.is_empty(), has_comma: rest.starts_with(',') },
            after,
        ));
    }
    let whole: f64 = whole.parse().ok()?;
    Some(match rest.strip_prefix([' ', '-']).and_then(fraction) {
        Some((part, rest)) => (exact(whole + part, true), rest),
        None => (exact(whole, false), rest),
    })
}

/// The scale that a text gives, as in "DETAIL A (2,5 : 1)": the size drawn over the true one.
pub fn scale_in(text: &str) -> Option<f64> {
    let is_apart = |c: char| !c.is_ascii_digit() && !".,".contains(c);
    let value = |part: &str| part.replace(',', ".").parse::<f64>().ok();
    let ratio = |(colon, _): (usize, _)| {
        let drawn = value(text[..colon].trim_end().rsplit(is_apart).next()?)?;
        Some(drawn / value(text[colon + 1..].trim_start().split(is_apart).next()?)?).filter(|scale| scale.is_normal())
    };
    text.match_indices(':').find_map(ratio)
}

/// The number that a text starts with, and the text after it. Feet are turned into inches.
pub fn number(text: &str) -> Option<(Number, &str)> {
    let (mut found, mut rest) = unmarked(text)?;
    if let Some(after_feet) = rest.strip_prefix("'-") {
        let (inches, after) = unmarked(after_feet)?;
        (found, rest) = (Number { value: 12.0 * found.value + inches.value, in_inches: true, ..inches }, after);
    }
    let after_mark = rest.strip_prefix('"');
    found.in_inches |= after_mark.is_some();
    found.value.is_finite().then_some((found, after_mark.unwrap_or(rest)))
}

/// A place in a text. Each method moves past what it finds, and stays put when it finds nothing.
#[derive(Clone, Copy)]
pub struct Cursor<'a>(pub &'a str);

impl Cursor<'_> {
    /// Runs a parser, and goes back if it fails.
    pub fn attempt<T>(&mut self, parse: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut trial = Self(self.0.trim_start());
        parse(&mut trial).inspect(|_| *self = trial)
    }

    /// One of the words or signs, in either case. Put a longer one before its own beginning.
    pub fn word(&mut self, words: &[&str]) -> Option<()> {
        self.attempt(|cursor| {
            let starts = |word: &&&str| cursor.0.get(..word.len()).is_some_and(|own| own.eq_ignore_ascii_case(word));
            cursor.0 = &cursor.0[words.iter().find(starts)?.len()..];
            Some(())
        })
    }

    pub fn number(&mut self) -> Option<Number> {
        self.attempt(|cursor| number(cursor.0).inspect(|found| cursor.0 = found.1).map(|found| found.0))
    }

    pub fn value(&mut self) -> Option<f64> {
        self.number().map(|number| number.value)
    }

    /// A value that something could measure.
    pub fn size(&mut self) -> Option<f64> {
        self.attempt(|cursor| cursor.value().filter(|&value| value > 0.0))
    }

    /// A whole number of things.
    pub fn count(&mut self) -> Option<u32> {
        self.attempt(|cursor| {
            let (count, rest) = digits(cursor.0);
            cursor.0 = rest;
            count.parse().ok().filter(|count| (1..1000).contains(count))
        })
    }

    pub fn times(&mut self) -> Option<()> {
        self.word(&["x", "×", "*"])
    }
}
