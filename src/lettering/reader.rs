//! Runs the embedded recogniser. `models/lettering` holds its weights and their recipe.

use image::GrayImage;
use rten::{Model, RunOptions, ThreadPool};
use rten_tensor::NdTensor;
use rten_tensor::prelude::*;
use std::sync::{Arc, LazyLock};

static WEIGHTS: &[u8] = include_bytes!("../../models/lettering/reader.onnx");
const ALPHABET: &str = include_str!("../../models/lettering/alphabet.txt");

static MODEL: LazyLock<Model> =
    LazyLock::new(|| Model::load_static_slice(WEIGHTS).expect("the embedded weights are valid"));

thread_local! {
    /// A crop is too small to share among threads, and sheets already run side by side.
    static ONE_THREAD: Arc<ThreadPool> = Arc::new(ThreadPool::with_num_threads(1));
}

/// The likeliest texts of a framed crop, with their probabilities.
pub fn read(crop: &GrayImage) -> Vec<(String, f64)> {
    let pixels: Vec<f32> = crop.iter().map(|&value| f32::from(value) / 255.0).collect();
    let input = NdTensor::from_data([1, 1, crop.height() as usize, crop.width() as usize], pixels);
    let options = RunOptions::default().with_thread_pool(Some(ONE_THREAD.with(Arc::clone)));
    let output = MODEL.run_one(input.into(), Some(options)).expect("a framed crop suits the model");
    let scores: NdTensor<f32, 3> = output.try_into().expect("the model gives scores by step and symbol");
    let symbols: Vec<char> = ALPHABET.trim_end_matches(['\r', '\n']).chars().collect();
    super::beam::search(&scores.to_vec(), &symbols)
}
