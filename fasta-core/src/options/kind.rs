//! The kind of search that two types of sequence make.

use serde::{Deserialize, Serialize};

use super::settings::Options;
use crate::error::{Error, Result};
use crate::sequence::translate::Reading;
use crate::sequence::{Alphabet, Record};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Kind {
    #[default]
    Protein,
    Dna,
    /// A DNA query, translated, against proteins.
    TranslatedQuery,
    /// A protein against DNA, translated.
    TranslatedLibrary,
    TranslatedBoth,
}

impl Kind {
    /// The kind of search for `record`, a query in `file`.
    pub(crate) fn of(
        record: &Record,
        file: &str,
        library: Alphabet,
        options: &Options,
        doubt: &mut dyn FnMut(String),
    ) -> Result<Self> {
        let implied = options.scoring.alphabet().filter(|&alphabet| alphabet == Alphabet::Dna);
        let query = options.query_alphabet.or(implied).unwrap_or_else(|| {
            let (alphabet, is_in_doubt) = Alphabet::of_query(&record.text, library);
            if is_in_doubt {
                doubt(format!("query {} could be protein or DNA, and is taken as {alphabet}; `query_alphabet` says which", record.label.id()));
            }
            alphabet
        });
        query.check(file, &record.text, || record.label.clone())?;
        Ok(match (query, library) {
            (Alphabet::Protein, Alphabet::Protein) => Self::Protein,
            (Alphabet::Dna, Alphabet::Protein) => Self::TranslatedQuery,
            (Alphabet::Protein, Alphabet::Dna) => Self::TranslatedLibrary,
            (Alphabet::Dna, Alphabet::Dna) if options.translate_both => Self::TranslatedBoth,
            (Alphabet::Dna, Alphabet::Dna) => Self::Dna,
        })
    }

    /// The kind that compares two sequences of `alphabet` as they are.
    pub fn plain(alphabet: Alphabet) -> Self {
        if alphabet == Alphabet::Dna { Self::Dna } else { Self::Protein }
    }

    pub fn query(self) -> Alphabet {
        if matches!(self, Self::Protein | Self::TranslatedLibrary) {
            Alphabet::Protein
        } else {
            Alphabet::Dna
        }
    }

    pub fn library(self) -> Alphabet {
        if matches!(self, Self::Protein | Self::TranslatedQuery) {
            Alphabet::Protein
        } else {
            Alphabet::Dna
        }
    }

    /// What the rows of an alignment are made of.
    pub fn compared(self) -> Alphabet {
        if self == Self::Dna { Alphabet::Dna } else { Alphabet::Protein }
    }

    /// Whether the query, and whether the library, is translated.
    pub fn translates(self) -> [bool; 2] {
        [self.query(), self.library()].map(|alphabet| alphabet != self.compared())
    }

    pub fn has_frameshifts(self) -> bool {
        matches!(self, Self::TranslatedQuery | Self::TranslatedLibrary)
    }

    /// The ways in which the query is read, and those in which each subject is.
    pub(crate) fn readings(self, options: &Options) -> [Vec<Reading>; 2] {
        let frames = |strands: &[bool]| {
            strands.iter().flat_map(|&is_reverse| Reading::frames(is_reverse)).collect()
        };
        let (strands, plain) = (options.strands.reversals(), vec![Reading::default()]);
        match self {
            Self::Protein => [plain.clone(), plain],
            Self::Dna => [
                strands.iter().map(|&is_reverse| Reading { is_reverse, frame: None }).collect(),
                plain,
            ],
            Self::TranslatedQuery => [frames(strands), plain],
            Self::TranslatedLibrary => [plain, frames(strands)],
            Self::TranslatedBoth => [frames(strands), frames(&[false, true])],
        }
    }

    pub(crate) fn usual_evalue(self) -> f64 {
        match self {
            Self::Protein => 10.0,
            Self::Dna => 2.0,
            _ => 5.0,
        }
    }

    /// Refuses a search that SAM cannot hold.
    pub fn check_for_sam(self) -> Result<()> {
        match self {
            Self::Dna => Ok(()),
            _ => Err(self.unsupported("SAM is for DNA against DNA")),
        }
    }

    /// The error for a request that breaks `rule`, because of the kind of search.
    pub fn unsupported(self, rule: &str) -> Error {
        Error::usage(format_args!("{rule}, but this search is {}", self.describe()))
    }

    pub fn describe(self) -> &'static str {
        match self {
            Self::Protein => "protein against protein",
            Self::Dna => "DNA against DNA",
            Self::TranslatedQuery => "translated DNA against protein",
            Self::TranslatedLibrary => "protein against translated DNA",
            Self::TranslatedBoth => "translated DNA against translated DNA",
        }
    }
}
