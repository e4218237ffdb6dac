//! The heuristics that can choose pairs, each with its settings.

use crate::error::{Error, Result};
use crate::options::{Kind, Method, Options};
use crate::sequence::Alphabet;
use crate::stats::Statistics;

/// A query shorter than this has too few words to rely on, and is searched at ktup 1. So is a
/// profile, whose relatives share few words with it.
const SHORT_QUERY: usize = 40;

/// A shorter protein has too few spaced words to rely on.
const SHORTEST_WITH_SPACED_WORDS: usize = 30;

/// Shorter DNA has too few of the heavy words that a long query takes.
const SHORTEST_WITH_HEAVY_WORDS: usize = 100;

/// Classes of length, whose sequences need prefilters of their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tier {
    /// Peptides and primers, which have too few words.
    Tiny,
    /// Spacers, adapters and short reads.
    Short,
    Usual,
}

impl Tier {
    pub const ALL: [Self; 3] = [Self::Tiny, Self::Short, Self::Usual];

    /// That of a sequence of which `len` residues are compared.
    pub(super) fn of(len: usize, kind: Kind, heuristic: Option<Heuristic>) -> Self {
        let has_spaced_words = kind != Kind::Dna && matches!(heuristic, Some(Heuristic::Fast));
        match len {
            _ if len < if has_spaced_words { SHORTEST_WITH_SPACED_WORDS } else { SHORT_QUERY } => {
                Self::Tiny
            }
            ..SHORTEST_WITH_HEAVY_WORDS if kind == Kind::Dna => Self::Short,
            _ => Self::Usual,
        }
    }
}

pub(crate) const USUAL_DNA_KTUP: usize = 6;

/// BLOSUM62's ungapped lambda, the scale that BLAST's usual settings are for.
const LAMBDA_OF_BLOSUM62: f64 = 0.32;

#[derive(Clone, Copy)]
pub(crate) enum Heuristic {
    Fasta,
    /// Spaced words. A query that cannot use them is searched as in [`Self::Fasta`].
    Fast,
    Classic {
        /// Takes the place of every pair's threshold for `initn`.
        min_initn: Option<i32>,
    },
    Blast(BlastSettings),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct BlastSettings {
    /// What a word must score against the query. None if only the query's own words count.
    pub word_threshold: Option<i32>,
    /// The most that two word hits may be apart. None if one is enough.
    pub hit_window: Option<usize>,
    pub x_drop: i32,
}

impl Heuristic {
    /// None for an exact method.
    pub fn new(options: &Options, kind: Kind, statistics: Option<&Statistics>) -> Option<Self> {
        match options.method {
            Method::Fasta if options.fast => Some(Self::Fast),
            Method::Fasta => Some(Self::Fasta),
            Method::Classic => Some(Self::Classic { min_initn: options.min_initn.map(i32::from) }),
            Method::Blast => Some(Self::Blast(BlastSettings::new(options, kind, statistics))),
            _ => None,
        }
    }
}

impl BlastSettings {
    /// The defaults grow with the scale of the matrix.
    fn new(options: &Options, kind: Kind, statistics: Option<&Statistics>) -> Self {
        let is_dna = kind == Kind::Dna;
        let scale = statistics.map_or(1.0, |known| LAMBDA_OF_BLOSUM62 / known.ungapped.lambda);
        let scale = if (0.85..1.15).contains(&scale) { 1.0 } else { scale.clamp(0.5, 3.0) };
        let threshold = (scale * (2.0 + 3.0 * options.ktup.unwrap_or(3) as f64)).round() as i32;
        let window = options.hit_window.unwrap_or(40);
        Self {
            word_threshold: (!is_dna).then_some(options.word_threshold.unwrap_or(threshold)),
            hit_window: (window > 0 && !is_dna).then_some(window),
            x_drop: options.x_drop.unwrap_or((scale * if is_dna { 44.0 } else { 16.0 }) as i32),
        }
    }

    pub fn describe(&self) -> String {
        let words = self.word_threshold.map(|threshold| format!("words that score {threshold}"));
        let hits = self.hit_window.map(|window| format!("two hits within {window}"));
        format!(
            "{}, {}, X-drop {}",
            words.as_deref().unwrap_or("exact words"),
            hits.as_deref().unwrap_or("one hit"),
            self.x_drop
        )
    }
}

/// The length of the words that make hot spots.
#[derive(Clone, Copy)]
pub(crate) struct Ktup {
    usual: usize,
    of_short_queries: usize,
}

impl Ktup {
    pub fn new(options: &Options, alphabet: Alphabet) -> Result<Self> {
        let (least, usual, most) = match (options.method, alphabet) {
            (Method::Blast, Alphabet::Dna) => (4, 11, 16),
            (Method::Blast, _) => (2, 3, 4),
            (_, Alphabet::Dna) => (1, USUAL_DNA_KTUP, 16),
            _ => (1, 2, 3),
        };
        match options.ktup {
            None => Ok(Self { usual, of_short_queries: if least == 1 { 1 } else { usual } }),
            Some(ktup) if (least..=most).contains(&ktup) => {
                Ok(Self { usual: ktup, of_short_queries: ktup })
            }
            Some(ktup) => Err(Error::usage(format_args!(
                "ktup is {ktup}, but for {alphabet} it is {least} to {most}"
            ))),
        }
    }

    /// Whether it was left to follow the sequences' lengths.
    pub fn is_usual(self) -> bool {
        self.usual != self.of_short_queries
    }

    pub fn of_query(self, len: usize, has_profile: bool) -> usize {
        if len < SHORT_QUERY || has_profile { self.of_short_queries } else { self.usual }
    }
}
