//! A query in each of its readings, as the gates and the kernels take it.

use super::{Seeding, Setup};
use crate::align::Aligner;
use crate::align::frameshift::{Codon, ShiftAligner};
use crate::method::ktup::{QueryWords, WordCode};
use crate::options::Kind;
use crate::prefilter::planes::Pattern;
use crate::prefilter::word_lists::MAX_ROWS;
use crate::scoring::Profile;
use crate::scoring::pssm::Pssm;
use crate::sequence::mask::encode_masked;
use crate::sequence::translate::Reading;
use crate::sequence::{Code, Record, code, encode, windows};

/// Residues that consecutive probes of a long query share.
const PROBE_OVERLAP: usize = 256;

/// The query in one reading.
pub(crate) struct View {
    pub reading: Reading,
    /// In lower case only where it is masked.
    pub text: Vec<u8>,
    pub words: QueryWords,
    pub probes: Vec<Probe>,
    /// What scores are judged by; then, if there are masks, the same without them.
    pub forms: Vec<Form>,
}

/// A view as the kernels take it.
pub(crate) struct Form {
    pub aligner: Aligner,
    /// Against translated subjects.
    pub shifting: Option<ShiftAligner>,
    /// For the first frame of a translated query, its whole strand.
    pub codons: Vec<Codon>,
    /// With frameshifts between codons, the same as a profile: a row for each base.
    pub by_base: Option<Profile>,
}

/// A view, or a stretch of a very long one, as the gates take it.
pub(crate) struct Probe {
    pub codes: Vec<Code>,
    pub pattern: Pattern,
    pub profile: Profile,
    pub words: QueryWords,
    pub seeding: Seeding,
}

impl View {
    /// Calls `work` with the words that make its hot spots: its own, or their neighbours too.
    pub fn with_words<T>(&self, setup: &Setup, work: impl FnOnce(&QueryWords) -> T) -> T {
        match &setup.blast {
            Some(blast) => work(&blast.rule.words(&self.words, &self.forms[0].aligner.profile)),
            None => work(&self.words),
        }
    }

    /// The share of its positions that are scored otherwise than the matrix would.
    pub(super) fn share_unlike(&self, setup: &Setup) -> f64 {
        let (profile, codes) =
            (&self.forms[0].aligner.profile, encode_masked(&self.text, setup.kind.compared()));
        let unlike = codes
            .iter()
            .enumerate()
            .filter(|&(i, &code)| *profile.row(i) != setup.matrix.rows[usize::from(code)]);
        unlike.count() as f64 / codes.len().max(1) as f64
    }
}

/// Makes the views of one query.
pub(super) struct Maker<'a> {
    pub setup: &'a Setup,
    pub record: &'a Record,
    pub pssm: Option<&'a Pssm>,
    pub ktup: usize,
}

impl Maker<'_> {
    /// `texts` are the query in each of the setup's readings.
    pub fn views(&self, texts: Vec<Vec<u8>>, has_masks: bool) -> Vec<View> {
        let masked: Vec<_> =
            texts.iter().map(|text| encode_masked(text, self.setup.kind.compared())).collect();
        let unmasked: Option<Vec<_>> =
            has_masks.then(|| texts.iter().map(|text| encode(text)).collect());
        let view = |(number, text): (usize, Vec<u8>)| {
            let (reading, codes) = (self.setup.readings[0][number], &masked[number]);
            let stretches = windows(codes.len(), MAX_ROWS - PROBE_OVERLAP, PROBE_OVERLAP);
            let forms = [&masked].into_iter().chain(&unmasked);
            View {
                reading,
                text,
                words: self.words(codes),
                probes: stretches.map(|range| self.probe(range.start, &codes[range])).collect(),
                forms: forms.map(|codes| self.form(reading, &codes[number..])).collect(),
            }
        };
        texts.into_iter().enumerate().map(view).collect()
    }

    fn words(&self, codes: &[Code]) -> QueryWords {
        QueryWords::new(WordCode::new(self.setup.kind.compared(), self.ktup), codes)
    }

    /// Of `codes`, which are the query's from `start` on. Masked ones keep the matrix's scores.
    fn profile(&self, start: usize, codes: &[Code]) -> Profile {
        let matrix = &self.setup.matrix;
        let Some(pssm) = self.pssm else { return Profile::new(matrix, codes) };
        let rows = (start..).zip(codes).map(|(i, &residue)| {
            let plain = &matrix.rows[usize::from(residue)];
            if residue == code(pssm.residues[i]) { pssm.row(i, plain) } else { *plain }
        });
        Profile::of_rows(rows.collect())
    }

    fn probe(&self, start: usize, codes: &[Code]) -> Probe {
        let words = self.words(codes);
        Probe {
            codes: codes.to_vec(),
            pattern: Pattern::new(codes),
            profile: self.profile(start, codes),
            seeding: Seeding::new(&words.code, codes.len(), self.setup.blast.as_ref()),
            words,
        }
    }

    /// `codes` are those of `reading`, and of the readings after it.
    fn form(&self, reading: Reading, codes: &[Vec<Code>]) -> Form {
        let Setup { kind, matrix, gaps, codons, backend, genetic_code, .. } = self.setup;
        let profile = self.profile(0, &codes[0]);
        let shifting = (*kind == Kind::TranslatedLibrary)
            .then(|| ShiftAligner::new(profile.clone(), *gaps, codons.clone(), *backend));
        let strand = (*kind == Kind::TranslatedQuery && reading.frame == Some(0)).then(|| {
            let bases = reading.strand().of(&self.record.text, genetic_code);
            codons.of(&bases, |start| codes[start % 3][start / 3])
        });
        let by_base = strand.as_ref().and_then(|strand| codons.amino_acids(strand));
        Form {
            aligner: Aligner::new(profile, *gaps, *backend),
            shifting,
            codons: strand.unwrap_or_default(),
            by_base: by_base.map(|codes| Profile::new(matrix, &codes)),
        }
    }
}
