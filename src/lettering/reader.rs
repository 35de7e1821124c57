//! Runs the embedded recognisers. `models/lettering` holds their weights and their recipe.

use image::GrayImage;
use rten::{Model, RunOptions, ThreadPool};
use rten_tensor::NdTensor;
use rten_tensor::prelude::*;
use std::sync::{Arc, LazyLock};

pub static SYMBOLS: LazyLock<Vec<char>> = LazyLock::new(|| {
    include_str!("../../models/lettering/alphabet.txt").trim_end_matches(['\r', '\n']).chars().collect()
});
/// Reads one text that has been cut out and scaled to its height.
pub static BOXES: LazyLock<Reader> =
    LazyLock::new(|| Reader::new(include_bytes!("../../models/lettering/reader.onnx")));
/// Reads the values in a strip of the page as it is.
pub static STRIPS: LazyLock<Reader> =
    LazyLock::new(|| Reader::new(include_bytes!("../../models/lettering/strips.onnx")));

thread_local! {
    /// A crop is too small to share among threads, and sheets already run side by side.
    static ONE_THREAD: Arc<ThreadPool> = Arc::new(ThreadPool::with_num_threads(1));
}

pub struct Reader(Model);

impl Reader {
    fn new(weights: &'static [u8]) -> Self {
        Self(Model::load_static_slice(weights).expect("the embedded weights are valid"))
    }

    /// For each step along a picture 32 pixels high, the log probability of the blank and then of each symbol.
    pub fn scores(&self, crop: &GrayImage) -> Vec<f32> {
        crate::allowance::check();
        let pixels: Vec<f32> = crop.iter().map(|&value| f32::from(value) / 255.0).collect();
        let input = NdTensor::from_data([1, 1, crop.height() as usize, crop.width() as usize], pixels);
        let options = RunOptions::default().with_thread_pool(Some(ONE_THREAD.with(Arc::clone)));
        let output = self.0.run_one(input.into(), Some(options)).expect("a framed crop suits the model");
        let scores: NdTensor<f32, 3> = output.try_into().expect("the model gives scores by step and symbol");
        scores.to_vec()
    }
}
