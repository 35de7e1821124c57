//! Applies a reviewer's changes: to the marks before they are sorted, and to the wires and the values after.

mod line_edits;
pub mod marks;
pub mod values;
pub mod wires;

/// Text heights from a reviewer's place to the text or wire that is meant.
const REACH: f64 = 0.5;
