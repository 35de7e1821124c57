//! The numbered entities of an ISO 10303-21 file, and how their values are spelt.

use std::fmt::Display;

/// An entity's number in the file.
#[derive(Clone, Copy)]
pub struct Id(usize);

impl Display for Id {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "#{}", self.0)
    }
}

/// With the point that STEP requires. Kernels find a cone's apex from its other numbers, so all need many decimals.
pub fn length(value: f64) -> String {
    format!("{:.12}", (value * 1e12).round() / 1e12 + 0.0).trim_end_matches('0').into()
}

pub fn ratio(value: f64) -> String {
    format!("{:.14}", (value * 1e14).round() / 1e14 + 0.0).trim_end_matches('0').into()
}

pub fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(",")
}

pub fn flag(value: bool) -> &'static str {
    if value { ".T." } else { ".F." }
}

/// ISO 10303-21 text: quotes and backslashes doubled, and all but printable ASCII in hexadecimal.
pub fn quoted(text: &str) -> String {
    let escape = |c: char| match c {
        '\'' | '\\' => format!("{c}{c}"),
        ' '..='~' => c.into(),
        '\0'..='\u{FFFF}' => format!("\\X2\\{:04X}\\X0\\", u32::from(c)),
        _ => format!("\\X4\\{:08X}\\X0\\", u32::from(c)),
    };
    format!("'{}'", text.chars().map(escape).collect::<String>())
}

#[derive(Default)]
pub struct Entities(pub Vec<String>);

impl Entities {
    pub fn add(&mut self, entity: String) -> Id {
        self.0.push(format!("#{}={entity};\n", self.0.len() + 1));
        Id(self.0.len())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_stay_text_and_numbers_keep_their_point() {
        assert_eq!(quoted("it's\\ä\n"), r"'it''s\\\X2\00E4\X0\\X2\000A\X0\'");
        assert_eq!([length(24.999_999_999_999_9), length(-1e-14), length(0.125)], ["25.", "0.", "0.125"]);
    }
}
