//! The HTML pages. Each is one file that needs no network. Whatever comes from a sheet or a file's name reaches a
//! page only as JSON, and its script sets it as text.

pub mod review;

use serde::Serialize;

fn page(body: &str, script: &str, data: &impl Serialize) -> String {
    let data = serde_json::to_string(data).expect("a page's data holds only strings, numbers and lists");
    let (style, shared, data) = (include_str!("style.css"), include_str!("shared.js"), data.replace('<', "\\u003c"));
    format!(
        "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width\">\n\
         <title>scan2solid</title>\n<link rel=\"icon\" href=\"data:,\">\n<style>\n{style}</style>\n{body}\
         <script id=\"data\" type=\"application/json\">{data}</script>\n<script>\n{shared}{script}</script>\n</html>\n"
    )
}

pub fn index(rows: &impl Serialize) -> String {
    page(include_str!("index.html"), include_str!("index.js"), rows)
}
