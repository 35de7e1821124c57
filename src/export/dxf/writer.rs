//! DXF's tags and handles.

use crate::geometry::Point;
use std::fmt::Display;

/// Handles of the objects that others refer to; the rest count up from above them.
pub const MODEL_SPACE: usize = 1;
pub const PAPER_SPACE: usize = 2;
pub const ROOT_DICTIONARY: usize = 3;
pub const GROUPS: usize = 4;
pub const PLOT_STYLES: usize = 5;
pub const NORMAL_PLOT_STYLE: usize = 6;

/// Keeps text from being taken for DXF's own codes, and within ASCII.
pub fn escaped(text: &str) -> String {
    let escape = |c: char| match c {
        '%' if text.contains("%%") => "%%%".into(),
        ' '..='~' if !"\\^".contains(c) => c.into(),
        _ => format!("\\U+{:04X}", u32::from(c).min(0xFFFD)),
    };
    text.chars().map(escape).collect()
}

pub struct Writer {
    pub text: String,
    pub last_handle: usize,
    /// The block record that entities are written into.
    pub space: usize,
    /// How many times longer the next entity's dashes are than its layer's.
    pub dash_scale: Option<f64>,
}

impl Writer {
    pub fn new() -> Self {
        Self { text: String::new(), last_handle: NORMAL_PLOT_STYLE, space: MODEL_SPACE, dash_scale: None }
    }

    pub fn fresh_handle(&mut self) -> usize {
        self.last_handle += 1;
        self.last_handle
    }

    pub fn tag(&mut self, code: u16, value: impl Display) -> &mut Self {
        self.text += &format!("{code:3}\n{value}\n");
        self
    }

    pub fn number(&mut self, code: u16, value: f64) -> &mut Self {
        self.tag(code, format_args!("{value:.6}"))
    }

    pub fn handle(&mut self, code: u16, handle: usize) -> &mut Self {
        self.tag(code, format_args!("{handle:X}"))
    }

    pub fn point(&mut self, code: u16, p: Point) -> &mut Self {
        self.number(code, p.x).number(code + 10, p.y)
    }

    pub fn object(&mut self, kind: &str, owner: usize) -> &mut Self {
        let handle = self.fresh_handle();
        self.tag(0, kind).handle(5, handle).handle(330, owner)
    }

    pub fn entity(&mut self, kind: &str, layer: &str, class: &str) -> &mut Self {
        self.object(kind, self.space).tag(100, "AcDbEntity").tag(8, layer);
        self.dash_scale.take().into_iter().fold(self, |writer, scale| writer.number(48, scale)).tag(100, class)
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn text_cannot_start_a_code_or_a_new_tag() {
        assert_eq!(super::escaped("Ø5 %%c\n0\\P"), r"\U+00D85 %%%%%%c\U+000A0\U+005CP");
    }
}
