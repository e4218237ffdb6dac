//! Reads a model in the layout of HH-suite's `context_data.crf`.
//!
//! After `CRF`, `SIZE` (the states) and `LENG` (the window's width), each state has a `BIAS`, a line
//! of weights for each position of the window, and `PC`, the logarithms of its shares. The bias is
//! in nats, and the rest in thousandths of a nat. `*` stands for minus infinity.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use super::predictor::{Predictor, Shares, UNITS_IN_A_NAT, normalised};
use crate::error::{Error, Result};
use crate::sequence::{Alphabet, Composition};

const WIDEST_WINDOW: usize = 101;

/// No amino acid is taken to be more than this many nats rarer than a state's commonest.
const LEAST_NATS: f64 = -30.0;

/// A model that predicts a profile from a protein's sequence, for `Options::predict_model`.
#[derive(Clone)]
pub struct ContextModel(pub(crate) Arc<Predictor>);

impl fmt::Debug for ContextModel {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_tuple("ContextModel").field(&self.0.name).finish()
    }
}

impl ContextModel {
    /// Reads a file in the layout of HH-suite's `context_data.crf`.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let text = crate::text::read_small_file(path)?;
        Ok(Self(Arc::new(parse(path, &text)?)))
    }
}

/// One state as the file has it, in nats.
struct State {
    bias: f64,
    weights: Vec<[f64; 20]>,
    shares: Shares,
}

pub(super) fn parse(path: &Path, text: &str) -> Result<Predictor> {
    let mut lines = Lines { path, rest: text.lines(), number: 0 };
    lines.after("CRF").map_err(|error| {
        error.help("this must be a file like HH-suite's context_data.crf; a .lib file is not read")
    })?;
    let count: usize = lines.number_after("SIZE")?;
    if count == 0 {
        return Err(lines.error("a model needs at least one state"));
    }
    let width: usize = lines.number_after("LENG")?;
    if width.is_multiple_of(2) || width > WIDEST_WINDOW {
        return Err(lines
            .error(format_args!("the window's width must be odd, and at most {WIDEST_WINDOW}")));
    }
    let states = (0..count).map(|_| lines.state(width)).collect::<Result<Vec<_>>>()?;
    if lines.next().is_some() {
        return Err(lines.error(format_args!("the file goes on after its {count} states")));
    }

    let mut weights = Vec::with_capacity(width * 20 * count);
    for place in 0..width {
        for rank in 0..20 {
            weights.extend(in_units(states.iter().map(|state| state.weights[place][rank])));
        }
    }
    let background = Composition::background(Alphabet::Protein).0;
    let letters = Alphabet::Protein.standard();
    Ok(Predictor {
        name: crate::error::printable(&path.file_name().unwrap_or_default().to_string_lossy())
            .to_string(),
        checksum: crc32fast::hash(text.as_bytes()),
        width,
        states_in_a_mixture: count,
        biases: in_units(states.iter().map(|state| state.bias)).collect(),
        weights,
        emissions: vec![states.iter().map(|state| state.shares).collect()],
        background: std::array::from_fn(|rank| {
            background[usize::from(crate::sequence::code(letters[rank]))]
        }),
    })
}

/// Only the differences between states count, so the highest is made zero. Sums then cannot
/// overflow upwards, and one that is clipped downwards belongs to a state of no weight.
fn in_units(nats: impl Iterator<Item = f64> + Clone) -> impl Iterator<Item = i16> {
    let highest = nats.clone().fold(f64::MIN, f64::max);
    nats.map(move |nats| ((nats - highest) * UNITS_IN_A_NAT - 0.5) as i16)
}

struct Lines<'a> {
    path: &'a Path,
    rest: std::str::Lines<'a>,
    /// Of the line that was read last.
    number: u64,
}

impl<'a> Lines<'a> {
    fn error(&self, cause: impl fmt::Display) -> Error {
        Error::input(self.path.display(), cause).at_line(self.number.max(1))
    }

    /// The next line that is not blank.
    fn next(&mut self) -> Option<&'a str> {
        self.rest
            .by_ref()
            .inspect(|_| self.number += 1)
            .map(str::trim_ascii)
            .find(|line| !line.is_empty())
    }

    /// What follows `key` on the next line. A state's `NAME` is passed over.
    fn after(&mut self, key: &str) -> Result<&'a str> {
        let line = std::iter::from_fn(|| self.next()).find(|line| !line.starts_with("NAME"));
        let line = line
            .ok_or_else(|| self.error(format_args!("the file ends where \"{key}\" is expected")))?;
        let (first, rest) = line.split_once([' ', '\t']).unwrap_or((line, ""));
        if first != key {
            return Err(self.error(format_args!("expected a line that starts with \"{key}\"")));
        }
        Ok(rest.trim_ascii())
    }

    fn number_after<T: std::str::FromStr>(&mut self, key: &str) -> Result<T> {
        self.after(key)?
            .parse()
            .map_err(|_| self.error(format_args!("expected a number after \"{key}\"")))
    }

    /// The twenty numbers that follow `key`, in nats.
    fn nats_after(&mut self, key: &str) -> Result<[f64; 20]> {
        let mut words = self.after(key)?.split_ascii_whitespace();
        let mut nats = [0.0; 20];
        let is_whole = nats.iter_mut().all(|nats| {
            let thousandths = words
                .next()
                .and_then(|word| if word == "*" { Some(i32::MIN) } else { word.parse().ok() });
            thousandths.map(|thousandths| *nats = f64::from(thousandths) / 1000.0).is_some()
        });
        if !is_whole || words.next().is_some() {
            return Err(self.error(format_args!("expected twenty whole numbers after \"{key}\"")));
        }
        Ok(nats)
    }

    fn state(&mut self, width: usize) -> Result<State> {
        self.after("CrfState")?;
        let bias: f64 = self.number_after("BIAS")?;
        if !bias.is_finite() {
            return Err(self.error("the bias must be a finite number"));
        }
        for (key, expected) in [("LENG", width), ("ALPH", 20)] {
            if self.number_after::<usize>(key)? != expected {
                return Err(self.error(format_args!("expected \"{key} {expected}\"")));
            }
        }
        let letters = self.after("WEIGHTS")?.bytes().filter(|byte| !byte.is_ascii_whitespace());
        if !letters.eq(Alphabet::Protein.standard().iter().copied()) {
            return Err(self.error("expected the amino acids in the order ARNDCQEGHILKMFPSTWYV"));
        }
        let weights =
            (1..=width).map(|place| self.nats_after(&place.to_string())).collect::<Result<_>>()?;
        let nats = self.nats_after("PC")?;
        let highest = nats.into_iter().fold(f64::MIN, f64::max);
        let shares =
            normalised(nats.map(|nats| libm::exp((nats - highest).max(LEAST_NATS)) as f32));
        self.after("//")?;
        Ok(State { bias, weights, shares })
    }
}
