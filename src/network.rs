//! Runs the embedded networks. `models/lettering` holds their weights and their recipes.

use image::GrayImage;
use rten::{Model, RunOptions};
use rten_tensor::{NdTensor, Tensor};
use std::sync::OnceLock;

pub struct Network {
    weights: &'static [u8],
    model: OnceLock<Model>,
}

impl Network {
    pub const fn new(weights: &'static [u8]) -> Self {
        Self { weights, model: OnceLock::new() }
    }

    /// Loading waits on rayon, and a thread that waits takes up other jobs that need the model. So no lock is held
    /// meanwhile, and it may be loaded twice.
    fn model(&self) -> &Model {
        self.model.get().unwrap_or_else(|| {
            let loaded = Model::load_static_slice(self.weights).expect("the embedded weights are valid");
            self.model.get_or_init(|| loaded)
        })
    }

    /// Its answer for a picture of light ink on black, with the last index running fastest.
    pub fn scores(&self, picture: &GrayImage) -> Vec<f32> {
        crate::allowance::check();
        let pixels: Vec<f32> = picture.iter().map(|&value| f32::from(value) / 255.0).collect();
        let input = NdTensor::from_data([1, 1, picture.height() as usize, picture.width() as usize], pixels);
        let options = RunOptions::default().with_thread_pool(Some(crate::cores::pool()));
        let output =
            self.model().run_one(input.into(), Some(options)).expect("the picture was framed to suit the model");
        let scores: Tensor<f32> = output.try_into().expect("the model gives scores");
        scores.into_data()
    }
}
