//! The embedded recognisers. For each step along a picture 32 pixels high, they give the log probability of the blank
//! and then of each symbol.

use crate::network::Network;
use std::sync::LazyLock;

pub static SYMBOLS: LazyLock<Vec<char>> = LazyLock::new(|| {
    include_str!("../../models/lettering/alphabet.txt").trim_end_matches(['\r', '\n']).chars().collect()
});
/// Reads one text that has been cut out and scaled to its height.
pub static BOXES: Network = Network::new(include_bytes!("../../models/lettering/reader.onnx"));
/// Reads the values in a strip of the page as it is.
pub static STRIPS: Network = Network::new(include_bytes!("../../models/lettering/strips.onnx"));
