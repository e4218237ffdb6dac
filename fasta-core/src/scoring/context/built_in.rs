//! The built-in model. `just train` makes its file.
//!
//! The file is three bytes (the window's width, the mixtures, and the states in each), the background
//! as twenty 16-bit counts, and then signed bytes: the weights as [`Predictor::weights`] has them, and the
//! logarithms of the emissions for each middle residue. It has no biases, since the weights of the
//! middle residue hold them.

use std::sync::LazyLock;

use super::predictor::{Predictor, UNITS_IN_A_NAT, normalised};

const FILE: &[u8] = include_bytes!("built_in.bin");

/// The file's bytes are in these units.
const STEPS_IN_A_NAT: f64 = 32.0;

static BUILT_IN: LazyLock<Predictor> = LazyLock::new(|| {
    let (sizes, rest) = FILE.split_first_chunk().expect("the sizes");
    let [width, mixtures, states_in_a_mixture] = sizes.map(usize::from);
    let states = mixtures * states_in_a_mixture;
    let (counts, rest) = rest.split_at(40);
    let (weights, emissions) = bytemuck::cast_slice::<u8, i8>(rest).split_at(width * 20 * states);
    let count =
        |rank: usize| f32::from(u16::from_le_bytes([counts[2 * rank], counts[2 * rank + 1]]));
    let shares: [f32; 256] =
        std::array::from_fn(|byte| libm::exp(f64::from(byte as i8) / STEPS_IN_A_NAT) as f32);
    let of_middle = |table: &[[i8; 20]]| {
        table.iter().map(|state| state.map(|steps| shares[usize::from(steps as u8)])).collect()
    };
    let units_in_a_step = (UNITS_IN_A_NAT / STEPS_IN_A_NAT) as i16;
    Predictor {
        name: "the built-in model".into(),
        checksum: crc32fast::hash(FILE),
        width,
        states_in_a_mixture,
        biases: vec![0; states],
        weights: weights.iter().map(|&steps| i16::from(steps) * units_in_a_step).collect(),
        emissions: emissions.as_chunks().0.chunks(states).map(of_middle).collect(),
        background: normalised(std::array::from_fn(count)),
    }
});

impl Predictor {
    pub fn built_in() -> &'static Self {
        &BUILT_IN
    }
}
