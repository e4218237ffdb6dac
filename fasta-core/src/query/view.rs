//! A query in one of its readings, as the kernels take it.

use std::sync::OnceLock;

use crate::align::Aligner;
use crate::align::frameshift::{Codon, ShiftAligner};
use crate::method::ktup::{QueryWords, WordCode};
use crate::options::Kind;
use crate::plan::Plan;
use crate::scoring::pssm::Pssm;
use crate::scoring::{Matrix, Profile};
use crate::sequence::mask::encode_masked;
use crate::sequence::translate::Reading;
use crate::sequence::{Alphabet, Code, Record, code, encode};

/// The query on one strand, or in one frame.
pub(crate) struct View {
    pub reading: Reading,
    /// In lower case only where it is masked.
    pub text: Vec<u8>,
    /// With the unknown residue where it is masked.
    pub codes: Vec<Code>,
    /// What scores are judged by.
    pub masked: Form,
    /// If there are masks, the same without them.
    pub unmasked: Option<Box<Form>>,
    alphabet: Alphabet,
    ktup: usize,
    words: OnceLock<QueryWords>,
    matrix_profile: OnceLock<Profile>,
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

impl View {
    /// The scores of its positions, with the masks applied.
    pub fn profile(&self) -> &Profile {
        &self.masked.aligner.profile
    }

    /// The scores that the plan's `matrix` gives its positions, whether it has a profile or not.
    pub fn matrix_profile(&self, matrix: &Matrix) -> &Profile {
        self.matrix_profile.get_or_init(|| Profile::new(matrix, &self.codes))
    }

    pub fn word_code(&self) -> WordCode {
        WordCode::new(self.alphabet, self.ktup)
    }

    /// Its words of length ktup.
    pub fn words(&self) -> &QueryWords {
        self.words.get_or_init(|| QueryWords::new(self.word_code(), &self.codes))
    }

    /// Whether every position is scored as `matrix` would score it.
    pub(super) fn has_scores_of(&self, matrix: &Matrix) -> bool {
        let mut positions = self.codes.iter().enumerate();
        positions.all(|(i, &code)| *self.profile().row(i) == matrix.rows[usize::from(code)])
    }
}

/// Makes the views of one query.
pub(super) struct ViewMaker<'a> {
    pub plan: &'a Plan,
    pub record: &'a Record,
    pub pssm: Option<&'a Pssm>,
    pub ktup: usize,
}

impl ViewMaker<'_> {
    /// `texts` are the query in each of the plan's readings.
    pub fn views(&self, texts: Vec<Vec<u8>>) -> Vec<View> {
        let alphabet = self.plan.kind.compared();
        let has_masks = self.plan.masks.low_complexity || self.plan.masks.lower_case;
        let masked: Vec<_> = texts.iter().map(|text| encode_masked(text, alphabet)).collect();
        let unmasked: Option<Vec<_>> =
            has_masks.then(|| texts.iter().map(|text| encode(text)).collect());
        let view = |(number, text): (usize, Vec<u8>)| {
            let reading = self.plan.readings[0][number];
            View {
                reading,
                text,
                codes: masked[number].clone(),
                masked: self.form(reading, &masked[number..]),
                unmasked: unmasked
                    .as_ref()
                    .map(|codes| Box::new(self.form(reading, &codes[number..]))),
                alphabet,
                ktup: self.ktup,
                words: OnceLock::new(),
                matrix_profile: OnceLock::new(),
            }
        };
        texts.into_iter().enumerate().map(view).collect()
    }

    /// Masked residues keep the matrix's scores.
    fn profile(&self, codes: &[Code]) -> Profile {
        let matrix = &self.plan.matrix;
        let Some(pssm) = self.pssm else { return Profile::new(matrix, codes) };
        let rows = codes.iter().enumerate().map(|(i, &residue)| {
            let plain = &matrix.rows[usize::from(residue)];
            if residue == code(pssm.residues[i]) { pssm.row(i, plain) } else { *plain }
        });
        Profile::of_rows(rows.collect())
    }

    /// `codes` are those of this frame of the query and of the later ones.
    fn form(&self, reading: Reading, codes: &[Vec<Code>]) -> Form {
        let Plan { kind, matrix, gaps, codons, backend, genetic_code, .. } = self.plan;
        let profile = self.profile(&codes[0]);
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
