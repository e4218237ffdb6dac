//! Every threshold that a prefilter holds a pair against.
//!
//! A threshold on a score is a level of chance, turned into a score for the pair's two lengths. So
//! it drops for short sequences, fits any matrix, and depends on nothing but the pair and the plan.
//!
//! Each constant trades time for weak hits. `just threshold NAME VALUE...` builds the program with
//! each value in turn and prints both, on queries that no benchmark uses. The comment of each
//! constant has the command that shows its trade-off.

use libm::log;

use crate::align::across::SegmentEnds;
use crate::options::Kind;
use crate::query::{FilterKind, LONGEST_WITH_LIGHT_WORDS, LengthCache, Query};
use crate::scoring::Gaps;
use crate::sequence::Alphabet;
use crate::stats::Statistics;

/// A protein seed needs this many identities in 32 pairs, as `planes/slots.rs` counts them.
/// The scan cannot count higher, and each
/// one fewer makes about four times as many seeds. `just threshold IDENTITIES 7 8`
const IDENTITIES: usize = 8;

/// A query needs one identity fewer for each of these lengths that it is under. A short query has
/// few chances of a seed, and costs little. `just threshold SHORT_QUERIES '[0, 0, 0]' '[40, 70, 250]'`
const SHORT_QUERIES: [usize; 3] = [40, 70, 250];

/// The level that a run of DNA hot spots must reach. A word adds about 5.5 for each base, so this
/// asks for two hot spots close together up to ktup 7, and for one from ktup 8 up.
/// `just threshold --on dna --options=5 DNA_RUN_LEVEL 30 40 60`
pub(super) const DNA_RUN_LEVEL: u16 = 40;

/// Nats above the level at which chance gives one ungapped segment in the pair, where a band
/// follows. It is lenient, because the band is cheap. `just threshold SEGMENT_NATS -1.2 -0.7 -0.2`
const SEGMENT_NATS: f64 = -0.7;

/// The same where Smith-Waterman follows at once.
/// `just threshold --options=--sensitive LAST_SEGMENT_NATS 0.5 1.0 1.5`
const LAST_SEGMENT_NATS: f64 = 1.0;

/// The same for a predicted profile. On SCOP40 the higher floor drops as many false hits as true.
/// `just threshold --options=--predict PREDICTED_SEGMENT_NATS 1.0 2.0 3.0`
const PREDICTED_SEGMENT_NATS: f64 = 2.3;

/// The band must reach the score that chance gives this often in the pair's whole table. A band
/// holds only part of a weak alignment. `just threshold BAND_CHANCE 0.01 0.025 0.06`
const BAND_CHANCE: f64 = 0.025;

/// Nats by which DNA's thresholds are lowered, since its weak alignments have many gaps, which the
/// gates do not see. `just threshold --on dna DNA_SLACK 1.5 2.5 3.5`
const DNA_SLACK: f64 = 2.5;

/// Frameshift alignment is slow, so its thresholds are raised by 0.3 nats.
/// `just threshold --on translated FRAMESHIFT_SLACK -0.8 -0.3 0.2`
const FRAMESHIFT_SLACK: f64 = -0.3;

/// In BLAST's method, a seed is extended if its surroundings reach this many eighths of what the
/// extension must. `just threshold --options='--method blast' EIGHTHS_BEFORE_EXTENSION 6 7 8`
const EIGHTHS_BEFORE_EXTENSION: i32 = 7;

/// DNA's E-values are for each base, and so are its thresholds: the longer sequence of a pair counts
/// as at least this long. A library then costs no more for being cut into contigs.
/// `just threshold --on dna LEAST_DNA_LEN 1e4 1e5`
const LEAST_DNA_LEN: f64 = 1e5;

/// Beyond that, each doubling of its length raises the thresholds by half a bit.
const HALF_WEIGHT_LEN: f64 = 4288.0;

/// The cut-off that the constants were chosen for. A higher one lowers every threshold to match.
const USUAL_EVALUE: f64 = 10.0;

/// The identities that a seed of a protein query needs.
pub(super) fn identities(query_len: usize) -> usize {
    IDENTITIES - SHORT_QUERIES.iter().filter(|&&len| query_len < len).count()
}

/// At ktup 1, a protein this long is scored a fifth faster by looking only at the segments that end
/// at every second residue. That costs a segment about 0.2 nats, which a peptide could not spare.
const SHORTEST_WITH_FEWER_ENDS: usize = 96;

pub(super) fn segment_ends(alphabet: Alphabet, query_len: usize) -> SegmentEnds {
    let has_fewer = alphabet == Alphabet::Protein && query_len >= SHORTEST_WITH_FEWER_ENDS;
    if has_fewer { SegmentEnds::EverySecond } else { SegmentEnds::Anywhere }
}

/// Gap costs for the band's byte lanes. Costs that are cut down only let more pairs through.
pub(super) fn band_gaps(gaps: Gaps) -> Gaps {
    Gaps { open: gaps.open.min(100), extend: gaps.extend.min(27) }
}

/// Which spaced words a query uses, and what a word hit needs.
#[derive(Clone, Copy, PartialEq, Debug)]
pub(super) struct WordRules {
    pub alphabet: Alphabet,
    /// `just shapes` chooses them for a number of shapes and a weight.
    pub shapes: &'static [u16],
    /// Only the words at every this many positions of the query are used.
    pub stride: usize,
    /// A word of fewer classes than this is of low complexity, and is not used.
    pub least_classes: u32,
    /// A view uses one word at no more than this many places.
    pub most_copies: u8,
    /// Among the 64 pairs around the word, or else among the 32 in their middle.
    pub least_identities: [u32; 2],
    pub next: Next,
}

/// Four shapes of weight 7 find 97% of the default's strong hits; each further one costs a quarter
/// more and finds under 1%. `just shapes protein 3x7 4x7 6x7`
const PROTEIN_SHAPES: &[u16] = &[0b110111011, 0b11101110001, 0b11110001101, 0b1011000000110011];

/// Chance gives a protein word about 6 identities in 64 pairs. Each one more that is asked for
/// halves the segments to score, and loses 1% of the hits.
/// `just threshold --options=--fast PROTEIN_IDENTITIES 11 13 15`
const PROTEIN_IDENTITIES: u32 = 13;

/// The shapes and the stride for DNA queries of up to each length. Chance hits grow with the length,
/// so a longer query takes heavier words. `just shapes dna 4x9 4x10 3x11 2x12 1x14`
const DNA_WORDS: [(usize, &[u16], usize); 5] = [
    (
        LONGEST_WITH_LIGHT_WORDS,
        &[0b1111111011, 0b111011010111, 0b11011010001111, 0b111000100110111],
        1,
    ),
    (200_000, &[0b1101110101111, 0b1110110110001101, 0b1110111001010011, 0b1111000010111011], 1),
    (2_000_000, &[0b11101101011111, 0b1101011101010111, 0b1111110011001011], 1),
    (20_000_000, &[0b1011101111100111, 0b1111010010111111], 2),
    (usize::MAX, &[0b1111101111011111], 4),
];

/// The same for `--fast`. `just shapes dna 2x11 1x11 1x12 1x14`
const FAST_DNA_WORDS: [(usize, &[u16], usize); 5] = [
    (LONGEST_WITH_LIGHT_WORDS, &[0b11011010111111, 0b1111100110010111], 1),
    (200_000, &[0b11101101011111], 1),
    (2_000_000, &[0b1111011010111011], 2),
    (20_000_000, &[0b1111011010111011], 8),
    (usize::MAX, &[0b1111101111011111], 16),
];

/// Chance gives a DNA word about 23 identities in 64 pairs and 15 in 32, and passes each of these
/// once in 50 times. `just threshold --on dna DNA_IDENTITIES '[28, 19]' '[30, 20]' '[32, 21]'`
const DNA_IDENTITIES: [u32; 2] = [30, 20];

/// In `--fast`, nats above the level at which chance gives one ungapped segment in the pair. A large
/// batch has millions of pairs, and each that passes costs a whole alignment.
/// `just threshold --options=--fast FAST_SEGMENT_NATS 2.5 3.5 5.0`
const FAST_SEGMENT_NATS: f64 = 3.5;

/// The same for DNA, where the alignment around the seed is a further gate.
/// `just threshold --on dna --options=--fast FAST_DNA_SEGMENT_NATS 0.5 1.5 2.5`
const FAST_DNA_SEGMENT_NATS: f64 = 1.5;

/// In place of a band, a DNA seed gets Smith-Waterman within this many bases of it.
/// `just threshold --on dna AROUND_A_SEED 64 96 128`
pub(super) const AROUND_A_SEED: usize = 96;

impl WordRules {
    /// Those of the query's own route, if that has spaced words.
    pub fn of(query: &Query) -> Option<Self> {
        let FilterKind::Words { is_fast, len } = query.route.filter? else { return None };
        Some(Self::new(query, is_fast, len))
    }

    pub fn new(query: &Query, is_fast: bool, len: usize) -> Self {
        let alphabet = query.plan.kind.compared();
        let by_length = if is_fast { FAST_DNA_WORDS } else { DNA_WORDS };
        let (_, shapes, stride) = by_length
            .into_iter()
            .find(|&(longest, _, _)| len <= longest)
            .expect("one for any length");
        match alphabet {
            Alphabet::Protein => Self {
                alphabet,
                shapes: PROTEIN_SHAPES,
                stride: 1,
                least_classes: 3,
                most_copies: 8,
                least_identities: [PROTEIN_IDENTITIES; 2],
                next: Next::Fast,
            },
            Alphabet::Dna => Self {
                alphabet,
                shapes,
                stride,
                least_classes: if is_fast { 3 } else { 1 },
                most_copies: 32,
                least_identities: DNA_IDENTITIES,
                next: if is_fast { Next::FastDna } else { Next::Band },
            },
        }
    }
}

/// What comes after the gate for ungapped segments.
#[derive(Clone, Copy, PartialEq, Debug)]
pub(super) enum Next {
    Band,
    SmithWaterman,
    /// Smith-Waterman, in `--fast`.
    Fast,
    /// The alignment around the seed, in `--fast`.
    FastDna,
}

/// One query's thresholds, by the subject's length. None is above 255, which byte lanes can reach.
pub(super) struct Thresholds {
    statistics: Statistics,
    query_len: f64,
    is_dna: bool,
    highest: i32,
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
            statistics: query.local_statistics().expect("gates need statistics").clone(),
            query_len: query.len() as f64,
            is_dna: plan.kind == Kind::Dna,
            highest: plan.highest,
            segment_nats: match next {
                Next::Band => SEGMENT_NATS,
                Next::SmithWaterman if plan.has_predictions => PREDICTED_SEGMENT_NATS,
                Next::SmithWaterman => LAST_SEGMENT_NATS,
                Next::Fast => FAST_SEGMENT_NATS,
                Next::FastDna => FAST_DNA_SEGMENT_NATS,
            },
            slack: log(plan.cutoffs.max_evalue / USUAL_EVALUE).max(0.0) - log(plan.tables())
                + of_kind,
            of_segments: LengthCache::default(),
            of_bands: LengthCache::default(),
        }
    }

    /// For the best ungapped segment.
    #[inline]
    pub fn ungapped(&self, len: usize) -> i32 {
        self.of_segments.at(len, |n| self.of_segment(self.lengths(n)))
    }

    /// For the surroundings of a seed that is then extended beyond them.
    pub fn before_extension(&self, len: usize) -> i32 {
        (self.ungapped(len) * EIGHTHS_BEFORE_EXTENSION / 8).max(1)
    }

    /// The lengths that the query and a subject of `len` count as. For DNA they are the same for
    /// the swapped pair.
    fn lengths(&self, len: usize) -> [f64; 2] {
        let (m, n) = (self.query_len, len as f64);
        if self.is_dna {
            [m.min(n), libm::sqrt(m.max(n) * HALF_WEIGHT_LEN).max(LEAST_DNA_LEN)]
        } else {
            [m, n]
        }
    }

    fn of_segment(&self, [m, n]: [f64; 2]) -> i32 {
        let ungapped = &self.statistics.ungapped;
        // A segment cannot start within its own length of either end.
        let len = log(0.1 * m * n).max(0.0) / ungapped.lambda / ungapped.score_per_pair;
        let starts = (m - len).max(m / 8.0) * (n - len).max(n / 8.0);
        let score = ((log(starts) + self.segment_nats - self.slack) / ungapped.lambda) as i32;
        // An exact match of a whole primer always passes.
        score.min(if self.is_dna { m as i32 * self.highest } else { 255 }).clamp(1, 255)
    }

    /// For the band.
    pub fn banded(&self, len: usize) -> i32 {
        self.of_bands.at(len, |len| {
            let [m, n] = self.lengths(len);
            let ln_expected = log(BAND_CHANCE) + self.slack;
            self.statistics.tail.least_score(ln_expected, m, n).min(255)
        })
    }
}
