//! Every threshold that a prefilter holds a pair against.
//!
//! A threshold on a score is a level of chance, turned into a score for the pair's two lengths. So
//! it drops for short sequences, fits any matrix, and depends on nothing but the pair and the plan.
//!
//! Each constant trades time for weak hits. `just threshold NAME VALUE...` builds the program with
//! each value in turn and prints both, on queries that no benchmark uses. The comment of each
//! constant has the command that shows its trade-off.

use std::sync::Arc;

use libm::log;

use crate::options::Kind;
use crate::plan::Plan;
use crate::query::{LengthCache, Query};
use crate::scoring::Gaps;
use crate::sequence::Alphabet;
use crate::stats::Statistics;

/// A protein seed needs this many identities in 32 pairs. The scan cannot count higher, and each
/// one fewer makes about four times as many seeds. `just threshold IDENTITIES 7 8`
const IDENTITIES: usize = 8;

/// A query needs one identity fewer for each of these lengths that it is under. A short query has
/// few chances of a seed, and costs little. `just threshold SHORT_QUERIES '[0, 0, 0]' '[40, 70, 250]'`
const SHORT_QUERIES: [usize; 3] = [40, 70, 250];

/// The level that a run of DNA hot spots must reach. A word adds about 5.5 for each base, so this
/// asks for two hot spots close together at ktup 6, and for one from ktup 8 up.
/// `just threshold --on dna DNA_RUN_LEVEL 30 40 60`
pub(super) const DNA_RUN_LEVEL: u16 = 40;

/// Nats above the level at which chance gives one ungapped segment in the pair, where a band
/// follows. It is lenient, because the band is cheap. `just threshold SEGMENT_NATS -1.2 -0.7 -0.2`
const SEGMENT_NATS: f64 = -0.7;

/// The same where Smith-Waterman follows at once.
/// `just threshold --options=--sensitive LAST_SEGMENT_NATS 0.5 1.0 1.5`
const LAST_SEGMENT_NATS: f64 = 1.0;

/// The band must reach the score that chance gives this often in the pair's whole table. A band
/// holds only part of a weak alignment. `just threshold BAND_CHANCE 0.01 0.025 0.06`
const BAND_CHANCE: f64 = 0.025;

/// Nats by which DNA's thresholds are lowered, since its weak alignments have many gaps, which the
/// gates do not see. `just threshold --on dna DNA_SLACK 1.5 2.5 3.5`
const DNA_SLACK: f64 = 2.5;

/// Frameshift alignment is slow, so its thresholds are raised by 0.3 nats.
/// `just threshold --on translated FRAMESHIFT_SLACK -0.8 -0.3 0.2`
const FRAMESHIFT_SLACK: f64 = -0.3;

/// In BLAST's method, a seed is extended if its surroundings reach so many eighths of what the
/// extension must. `just threshold --options='--method blast' EIGHTHS_BEFORE_EXTENSION 6 7 8`
const EIGHTHS_BEFORE_EXTENSION: i32 = 7;

/// The cut-off that the constants were chosen for. A higher one lowers every threshold to match.
const USUAL_EVALUE: f64 = 10.0;

/// The identities that a seed of a protein query needs.
pub(super) fn identities(query_len: usize) -> usize {
    IDENTITIES - SHORT_QUERIES.iter().filter(|&&len| query_len < len).count()
}

/// Gap costs for the band's byte lanes. Costs that are cut down only let more pairs through.
pub(super) fn band_gaps(gaps: Gaps) -> Gaps {
    Gaps { open: gaps.open.min(100), extend: gaps.extend.min(27) }
}

pub(crate) fn knob<T: std::str::FromStr>(name: &str, default: T) -> T {
    std::env::var(name).ok().and_then(|v| v.parse().ok()).unwrap_or(default)
}

/// A view uses each of its spaced words at no more than so many places.
pub(super) const MOST_COPIES_OF_A_WORD: u8 = 8;

/// Which spaced words a query uses, and what a word hit needs.
#[derive(Clone, Copy, PartialEq, Debug)]
pub(super) struct WordRules {
    pub alphabet: Alphabet,
    pub shapes: &'static [u16],
    /// A word of fewer classes than this is of low complexity.
    pub least_classes: u32,
    /// Among the 64 pairs around the word.
    pub least_identities: u32,
}

impl WordRules {
    pub fn of(query: &Query) -> Option<Self> {
        static RULES: std::sync::OnceLock<WordRules> = std::sync::OnceLock::new();
        query.has_spaced_words.then(|| {
            *RULES.get_or_init(|| Self {
                alphabet: Alphabet::Protein,
                shapes: knob(
                    "SHAPES",
                    String::from("110111011,11101110001,11110001101,1011000000110011"),
                )
                .split(',')
                .map(|s| u16::from_str_radix(s, 2).unwrap())
                .collect::<Vec<_>>()
                .leak(),
                least_classes: 3,
                least_identities: knob("IDS", 13),
            })
        })
    }
}

/// What comes after the gate for ungapped segments.
#[derive(Clone, Copy)]
pub(super) enum Next {
    Band,
    SmithWaterman,
    /// Smith-Waterman, in `--fast`.
    AfterWords,
}

/// One query's thresholds, by the subject's length. None is above 255, which byte lanes can reach.
pub(super) struct Thresholds {
    plan: Arc<Plan>,
    query_len: f64,
    segment_nats: f64,
    /// Nats by which all are lowered. It is less for a pair with several tables, each of which has
    /// its chance to pass.
    slack: f64,
    of_segments: LengthCache,
    of_bands: LengthCache,
}

impl Thresholds {
    /// The query's plan must have local statistics.
    pub fn new(query: &Query, next: Next) -> Self {
        let plan = &query.plan;
        let of_kind = match plan.kind {
            Kind::Dna => DNA_SLACK,
            kind if kind.has_frameshifts() => FRAMESHIFT_SLACK,
            _ => 0.0,
        };
        Self {
            plan: plan.clone(),
            query_len: query.len() as f64,
            segment_nats: match next {
                Next::Band => SEGMENT_NATS,
                Next::SmithWaterman => LAST_SEGMENT_NATS,
                Next::AfterWords => knob("NATS", 3.5),
            },
            slack: log(plan.cutoffs.max_evalue / USUAL_EVALUE).max(0.0) - log(plan.tables())
                + of_kind,
            of_segments: LengthCache::default(),
            of_bands: LengthCache::default(),
        }
    }

    fn statistics(&self) -> &Statistics {
        self.plan.local_statistics().expect("gates need statistics")
    }

    /// For the best ungapped segment.
    #[inline]
    pub fn ungapped(&self, len: usize) -> i32 {
        self.of_segments.at(len, |n| self.of_segment(n as f64))
    }

    /// For the surroundings of a seed that is then extended beyond them.
    pub fn before_extension(&self, len: usize) -> i32 {
        (self.ungapped(len) * EIGHTHS_BEFORE_EXTENSION / 8).max(1)
    }

    fn of_segment(&self, n: f64) -> i32 {
        let m = self.query_len;
        let ungapped = &self.statistics().ungapped;
        // A segment cannot start within its own length of either end.
        let len = log(0.1 * m * n).max(0.0) / ungapped.lambda / ungapped.score_per_pair;
        let starts = (m - len).max(m / 8.0) * (n - len).max(n / 8.0);
        (((log(starts) + self.segment_nats - self.slack) / ungapped.lambda) as i32).clamp(1, 255)
    }

    /// For the band.
    pub fn banded(&self, len: usize) -> i32 {
        self.of_bands.at(len, |n| {
            let ln_expected = log(BAND_CHANCE) + self.slack;
            self.statistics().tail.least_score(ln_expected, self.query_len, n as f64).min(255)
        })
    }
}
