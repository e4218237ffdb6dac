//! Fits a [`Tail`] to the scores of decoys, by maximum likelihood.

use libm::{exp, log};

use super::Tail;
use super::bias::Ungapped;
use super::decoys::Sample;

/// Only the upper tail of each sample is fitted score by score; the rest is just counted.
const FITTED_SHARE: f64 = 0.2;

/// A sample as counts of scores from each edge up to the next. The first edge is below all.
struct Histogram {
    m: f64,
    n: f64,
    bins: Vec<(f64, f64)>,
}

impl Histogram {
    fn new(sample: &Sample, step: i32, width: i32) -> Self {
        let scores = &sample.scores;
        let first = scores[((1.0 - FITTED_SHARE) * scores.len() as f64) as usize] + step;
        let edges = (0..40)
            .map(|bin| first + bin * width)
            .take_while(|edge| edge - width <= scores[scores.len() - 1]);
        let mut bins = vec![(f64::NEG_INFINITY, scores.len() as f64)];
        for edge in edges {
            let above = (scores.len() - scores.partition_point(|&score| score < edge)) as f64;
            bins.last_mut().expect("the first bin").1 -= above;
            bins.push((edge.into(), above));
        }
        Self { m: sample.m as f64, n: sample.n as f64, bins }
    }

    fn ln_likelihood(&self, tail: &Tail) -> f64 {
        let mut sum = 0.0;
        let mut above = 0.0;
        for &(edge, count) in self.bins.iter().rev() {
            let reaching = match edge.is_finite() {
                true => -libm::expm1(-exp(tail.ln_expected(edge, self.m, self.n))),
                false => 1.0,
            };
            sum += count * log((reaching - above).max(1e-300));
            above = reaching;
        }
        sum
    }
}

pub(super) fn tail(samples: &[Sample], ungapped: &Ungapped) -> Tail {
    // Scores may all be multiples of some step, as under +10/-10.
    let step = samples.iter().flat_map(|sample| &sample.scores).fold(0, |a, &b| gcd(a, b)).max(1);
    let width = step * (0.4 / ungapped.lambda / f64::from(step)).ceil() as i32;
    let histograms: Vec<_> =
        samples.iter().map(|sample| Histogram::new(sample, step, width)).collect();
    let lambda = ungapped.lambda;
    let length = 1.0 / ungapped.score_per_pair;
    let tail = |x: &[f64; 5]| Tail {
        // Gaps can only make high scores more common.
        lambda: lambda * exp(-x[0].abs()),
        ln_k: 3.0 * x[1] - 3.0,
        length_per_score: length * exp(x[2]),
        length_offset: 20.0 * x[3],
        variance_per_score: length * length / lambda * exp(2.0 * x[4]),
    };
    // The weak pull towards the ungapped values settles what the data leave open.
    let cost = |x: &[f64; 5]| {
        let pull: f64 = x.iter().map(|x| x * x).sum();
        pull - histograms.iter().map(|histogram| histogram.ln_likelihood(&tail(x))).sum::<f64>()
    };
    tail(&minimise(minimise([0.2, 0.0, 0.4, 0.0, 0.8], cost), cost))
}

fn gcd(a: i32, b: i32) -> i32 {
    if b == 0 { a } else { gcd(b, a % b) }
}

/// The downhill simplex method (Nelder and Mead 1965), for a fixed number of steps.
fn minimise<const N: usize>(start: [f64; N], cost: impl Fn(&[f64; N]) -> f64) -> [f64; N] {
    let corner = |point: [f64; N]| (cost(&point), point);
    let nudged = |axis| std::array::from_fn(|k| start[k] + if k == axis { 0.2 } else { 0.0 });
    let mut simplex: Vec<_> = (0..=N).map(|axis| corner(nudged(axis))).collect();
    for _ in 0..200 {
        simplex.sort_by(|a, b| a.0.total_cmp(&b.0));
        let best = simplex[0];
        let worst = simplex[N];
        let centre: [f64; N] =
            std::array::from_fn(|k| simplex[..N].iter().map(|c| c.1[k]).sum::<f64>() / N as f64);
        let beyond =
            |by: f64| corner(std::array::from_fn(|k| centre[k] + by * (centre[k] - worst.1[k])));
        let reflected = beyond(1.0);
        if reflected.0 < best.0 {
            let expanded = beyond(2.0);
            simplex[N] = if expanded.0 < reflected.0 { expanded } else { reflected };
        } else if reflected.0 < simplex[N - 1].0 {
            simplex[N] = reflected;
        } else {
            simplex[N] = beyond(-0.5);
            if simplex[N].0 >= worst.0 {
                simplex[N] = worst;
                for other in &mut simplex[1..] {
                    *other = corner(std::array::from_fn(|k| (other.1[k] + best.1[k]) / 2.0));
                }
            }
        }
    }
    simplex.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).map_or(start, |best| best.1)
}
