//! The embedded recognisers. For each step along a picture 32 pixels high, they give the log probability of the blank
//! and then of each symbol.

use crate::network::Network;
use image::GrayImage;
use std::sync::LazyLock;

/// The picture's pixels for each step.
pub const STEP: u32 = 2;
/// What is read for a run of signs in a script that we do not know.
pub const FOREIGN: char = char::REPLACEMENT_CHARACTER;

static ALPHABET: LazyLock<Vec<char>> = LazyLock::new(|| {
    include_str!("../../models/lettering/alphabet.txt").trim_end_matches(['\r', '\n']).chars().collect()
});
/// Reads one text that has been cut out and scaled to its height.
pub static BOXES: Reader = Reader(Network::new(include_bytes!("../../models/lettering/reader.onnx")));
/// Reads the values in a strip of the page as it is.
pub static STRIPS: Reader = Reader(Network::new(include_bytes!("../../models/lettering/strips.onnx")));

pub struct Reader(Network);

impl Reader {
    /// The scores, and the symbols that they are for. A reader may know only the start of the alphabet.
    pub fn scores(&self, picture: &GrayImage) -> (Vec<f32>, &'static [char]) {
        let scores = self.0.scores(picture);
        let known = scores.len() / (picture.width() / STEP) as usize - 1;
        (scores, &ALPHABET[..known])
    }
}
