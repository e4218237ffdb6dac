//! A query, prepared for every stage.

use std::sync::Arc;

use super::Options;
use super::result::Parameters;
use super::setup::{Model, Setup};
use crate::align::Mode;
use crate::align::striped::Aligner;
use crate::error::{Error, Result};
use crate::heuristic::ktup::{QueryWords, WordCode};
use crate::heuristic::scan::MAX_ROWS;
use crate::scoring::{Profile, Scoring};
use crate::sequence::mask::{encode_masked, mask_low_complexity};
use crate::sequence::{Alphabet, Record, encode};
use crate::stats::global;

/// Queries shorter than this have too few words to rely on, and are searched at ktup 1.
const SHORT: usize = 40;

/// Residues that consecutive probes of a long query share.
const PROBE_OVERLAP: usize = 256;

pub(super) struct Query {
    pub record: Record,
    pub setup: Arc<Setup>,
    pub ktup: usize,
    pub is_gated: bool,
    /// Chance scores for the global methods.
    pub decoys: Option<Box<global::Ladder>>,
    pub view: View,
    pub probes: Vec<Probe>,
}

/// The query as it is aligned.
pub(super) struct View {
    pub aligner: Aligner,
    /// If there are masks, what the alignment that is shown is made with.
    pub unmasked: Option<Aligner>,
    pub words: QueryWords,
}

/// The query, or a stretch of a very long one, as the gates take it.
pub(super) struct Probe {
    pub profile: Profile,
    pub words: QueryWords,
}

impl Query {
    pub fn new(
        mut record: Record,
        setup: Arc<Setup>,
        options: &Options,
        is_small_library: bool,
        note: &dyn Fn(&str),
    ) -> Result<Self> {
        apply_masks(&mut record, Alphabet::Protein, options, note);
        let codes = encode_masked(&record.text, Alphabet::Protein);
        if setup.gaps.cost(codes.len() + 64) >= 1 << 28 {
            return Err(Error::usage(format_args!(
                "the gap cost is too high for {} residues",
                codes.len()
            )));
        }
        let ktup = options.ktup.unwrap_or(if codes.len() < SHORT { 1 } else { 2 });
        if !(1..=3).contains(&ktup) {
            return Err(Error::usage(format_args!(
                "ktup is {ktup}, but for proteins it is 1, 2 or 3"
            )));
        }
        let words = |codes| QueryWords::new(WordCode::new(Alphabet::Protein, ktup), codes);
        let profile = Profile::new(&setup.matrix, &codes);
        let decoys = matches!(setup.statistics, Model::Global(_))
            .then(|| Box::new(global::Ladder::new(setup.mode, setup.matrix.alphabet)));
        let view = View {
            aligner: Aligner::new(profile, setup.gaps, setup.backend),
            words: words(&codes),
            unmasked: (options.mask_low_complexity || options.mask_lower_case).then(|| {
                Aligner::new(
                    Profile::new(&setup.matrix, &encode(&record.text)),
                    setup.gaps,
                    setup.backend,
                )
            }),
        };
        let stretches = super::part::windows(codes.len(), MAX_ROWS - PROBE_OVERLAP, PROBE_OVERLAP);
        let probes = stretches.map(|range| &codes[range]);
        let probes = probes.map(|codes| Probe {
            profile: Profile::new(&setup.matrix, codes),
            words: words(codes),
        });
        let is_gated = !options.scores_all() && !is_small_library && setup.has_evalues();
        Ok(Self { probes: probes.collect(), record, ktup, is_gated, decoys, view, setup })
    }

    pub fn len(&self) -> usize {
        self.record.text.len()
    }

    /// Whether a subject of `n` residues passes ggsearch36's or glsearch36's filter, if that is on.
    pub fn takes_length(&self, n: usize, options: &Options) -> bool {
        let is_too_long = self.setup.mode == Mode::Global && 3 * n > 4 * self.len();
        !options.extras.similar_lengths || (4 * n >= 3 * self.len() && !is_too_long)
    }

    pub fn parameters(&self, options: &Options) -> Parameters {
        let Setup { matrix, gaps, cutoffs, .. } = &*self.setup;
        Parameters {
            ktup: options.method.is_heuristic().then_some(self.ktup),
            is_gated: self.is_gated,
            cutoffs: *cutoffs,
            is_separate: options.extras.separate.is_some(),
            library_size: self.setup.library_size,
            remarks: [
                (options.scoring == Scoring::Auto, "matrix chosen by the query's length"),
                (options.mask_low_complexity, "low complexity masked"),
                (options.mask_lower_case, "lower case masked"),
                (!options.bias_correction, "no correction for composition"),
            ]
            .iter()
            .filter(|remark| remark.0)
            .map(|remark| remark.1.into())
            .collect(),
            ..Parameters::exact(options.method, matrix, *gaps, self.setup.describe_statistics())
        }
    }
}

/// Leaves in lower case only what is masked.
fn apply_masks(record: &mut Record, alphabet: Alphabet, options: &Options, note: &dyn Fn(&str)) {
    let is_all_lower = !record.text.iter().any(u8::is_ascii_uppercase);
    if options.mask_lower_case && is_all_lower {
        note(&format!("query {} is all in lower case, so -S does not mask it", record.label.id()));
    }
    if is_all_lower || !options.mask_lower_case {
        record.text.make_ascii_uppercase();
    }
    if options.mask_low_complexity {
        mask_low_complexity(&mut record.text, alphabet);
    }
}
