//! The segmenter's layers, as `models/lettering/segment.py` joins them.

use super::convolution::{Convolution, Planes};
use super::nearness::Nearness;
use image::GrayImage;
use rten_onnx::onnx::{ModelProto, TensorProto};
use std::sync::LazyLock;

const WEIGHTS: &[u8] = include_bytes!("../../models/lettering/segmenter.onnx");
/// The times that the picture is halved after the first.
const DEPTH: usize = 4;

/// In the order in which they are used.
static LAYERS: LazyLock<Vec<Convolution>> = LazyLock::new(|| layers().expect("the embedded weights are valid"));

fn layers() -> Option<Vec<Convolution>> {
    let graph = ModelProto::parse_buf(WEIGHTS).ok()?.graph?;
    let named = |name: &String| graph.initializer.iter().find(|own| own.name.as_ref() == Some(name));
    let numbers = |tensor: &TensorProto| -> Option<Vec<f32>> {
        Some(tensor.raw_data.as_ref()?.borrow().as_chunks().0.iter().map(|&own| f32::from_le_bytes(own)).collect())
    };
    let layer = |inputs: &[String]| {
        let (weights, biases) = (named(inputs.get(1)?)?, named(inputs.get(2)?)?);
        Some(Convolution::new(&numbers(weights)?, &numbers(biases)?, *weights.dims.last()? as usize))
    };
    graph.node.iter().filter(|node| node.op_type.as_deref() == Some("Conv")).map(|node| layer(&node.input)).collect()
}

/// The log odds and vectors for each two by two pixels of a picture whose sides are multiples of 32.
pub fn scores(picture: &GrayImage) -> Planes {
    let mut input = Planes::zeros(picture.width() as usize, picture.height() as usize, 1);
    for (y, row) in picture.chunks(picture.width() as usize).enumerate() {
        input.row(y).iter_mut().zip(row).for_each(|(own, &dark)| *own = f32::from(dark) / 255.0);
    }
    let (mut layers, near) = (LAYERS.iter(), Nearness::of(picture));
    let mut next = |planes: &Planes, stride: usize| {
        crate::allowance::check();
        layers.next().expect("the weights are this network's").of(planes, stride, &near)
    };
    let mut down = vec![next(&input, 2)];
    for level in 0..DEPTH {
        let halved = next(&down[level], 2);
        down.push(next(&halved, 1));
    }
    let mut up = down.split_off(DEPTH);
    for (coarser, planes) in down.into_iter().rev().enumerate() {
        let narrowed = next(&up[coarser], 1);
        up.push(next(&planes.plus_doubled(&narrowed), 1));
    }
    let [fine, middle, coarse] = [0, 1, 2].map(|level| next(&up[DEPTH - level], 1));
    fine.plus_doubled(&middle.plus_doubled(&coarse))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::network::Network;

    #[test]
    fn passing_over_blank_paper_hardly_changes_the_odds_on_the_ink() {
        let is_inked = |x: u32, y: u32| x == 260 && (200..320).contains(&y) || y == 240 && (190..300).contains(&x);
        let picture =
            GrayImage::from_fn(512, 512, |x, y| [if y == 240 { 25 } else { 220 } * u8::from(is_inked(x, y))].into());
        let (ours, theirs) = (scores(&picture), Network::new(WEIGHTS).scores(&picture));
        let odds = |score: f32| 1.0 / (1.0 + (-score).exp());
        let cells = (100..160).map(|y| (130, y)).chain((95..150).map(|x| (x, 120)));
        let off =
            |(x, y): (usize, usize), k: usize| (odds(ours.at(x, y)[k]) - odds(theirs[(k * 256 + y) * 256 + x])).abs();
        let worst = cells.flat_map(|cell| (0..8).map(move |k| off(cell, k))).fold(0.0, f32::max);
        assert!(worst < 0.02, "{worst}");
    }

    #[test]
    fn it_gives_what_a_general_runtime_does() {
        let mut rng = fastrand::Rng::with_seed(1);
        let picture =
            GrayImage::from_fn(96, 64, |x, y| [if x % 13 < 2 || y == 30 { 220 } else { rng.u8(..30) }].into());
        let (ours, theirs) = (scores(&picture), Network::new(WEIGHTS).scores(&picture));
        assert_eq!(theirs.len(), 14 * 48 * 32);
        for (i, score) in theirs.iter().enumerate() {
            assert!((ours.at(i % 48, i / 48 % 32)[i / (48 * 32)] - score).abs() < 1e-3, "{i}");
        }
    }
}
