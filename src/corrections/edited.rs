//! JSON as people and their editors save it.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use serde::de::DeserializeOwned;
use serde_json::Value;

/// JSON starts with ASCII, which shows UTF-16 even without a byte order mark. What is not UTF-8 is from Windows.
fn decoded(bytes: &[u8]) -> String {
    let encoding: &Encoding = match bytes {
        [0, 1..=127, ..] => UTF_16BE,
        [1..=127, 0, ..] => UTF_16LE,
        _ if std::str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    };
    encoding.decode(bytes).0.into()
}

/// The text as strict JSON, with its lines where they were: without comments, a code fence, a comma before a closing bracket, odd
/// spaces or a DOS end mark, and with plain quotes round its strings.
fn json(bytes: &[u8]) -> String {
    let (text, mut strict) = (decoded(bytes), String::new());
    let mut rest = text.as_str();
    while let Some(first) = rest.chars().next() {
        let mut length = first.len_utf8();
        match first {
            '"' | '“' | '„' | '\'' => {
                let closers: &[char] = if first == '"' || first == '\'' { &[first] } else { &['”', '“'] };
                let mut letters = rest[length..].chars();
                strict.push('"');
                while let Some(letter) = letters.next().filter(|own| !closers.contains(own)) {
                    match letter {
                        '\\' => strict.extend(letters.next().into_iter().flat_map(|own| ['\\', own])),
                        '"' => strict.push_str("\\\""),
                        _ => strict.push(letter),
                    }
                }
                strict.push('"');
                length = rest.len() - letters.as_str().len();
            }
            '/' | '`' if rest.starts_with("//") || rest.starts_with("```") => {
                length = rest.find(['\r', '\n']).unwrap_or(rest.len())
            }
            '/' if rest.starts_with("/*") => {
                length = rest.find("*/").map_or(rest.len(), |end| end + 2);
                strict.extend(rest[..length].matches('\n'));
            }
            ']' | '}' => {
                if let Some(before) = strict.trim_end().strip_suffix(',') {
                    strict.remove(before.len());
                }
                strict.push(first);
            }
            '\0' | '\x1a' | '\u{feff}' | '\u{200b}' => {}
            _ if first.is_whitespace() && !first.is_ascii() => strict.push(' '),
            _ => strict.push(first),
        }
        rest = &rest[length..];
    }
    strict
}

/// A value as it was meant by one who typed a name in capitals or a number in quotes. What is free text stays.
fn as_meant(value: Value) -> Value {
    match value {
        Value::Array(items) => items.into_iter().map(as_meant).collect(),
        Value::Object(fields) => {
            let field = |(name, own): (String, Value)| match name.as_str() {
                "text" | "note" => (name, own),
                _ => (name, as_meant(own)),
            };
            Value::Object(fields.into_iter().filter(|own| !own.1.is_null()).map(field).collect())
        }
        Value::String(text) => match text.trim().parse::<f64>() {
            Ok(number) => as_meant(number.into()),
            Err(_) => text.trim().trim_end_matches('.').to_lowercase().into(),
        },
        Value::Number(number) if number.as_f64().is_some_and(|own| own == f64::from(own as u32)) => {
            number.as_f64().map(|own| own as u32).into()
        }
        other => other,
    }
}

pub fn parse<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, String> {
    let text = json(bytes);
    let as_meant = || serde_json::from_value(as_meant(serde_json::from_str(&text).ok()?)).ok();
    // Only the first error knows its line.
    serde_json::from_str(&text).or_else(|error| as_meant().ok_or(error.to_string()))
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    #[test]
    fn names_and_numbers_are_taken_as_meant_and_texts_as_typed() {
        let typed = json!({"schema": 1.0, "kind": " Retype.", "at": ["2.5", "3"], "text": "M8.", "note": null});
        assert_eq!(super::as_meant(typed), json!({"schema": 1, "kind": "retype", "at": [2.5, 3], "text": "M8."}));
    }

    #[test]
    fn what_an_editor_adds_is_passed_over_and_the_strings_stay() {
        let utf16: Vec<u8> = r#"{"a": ["Ø1 // \",]"]}"#.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let forms: [&[u8]; 3] =
            [&utf16, b"{\"a\": [\"\xd81 // \\\",]\"]}\x1a", "// Mine\n{“a”:\u{a0}['Ø1 // \",]', /* x */],}".as_bytes()];
        for form in forms {
            assert_eq!(serde_json::from_str::<Value>(&super::json(form)).unwrap(), json!({"a": ["Ø1 // \",]"]}));
        }
    }
}
