//! Reads the profiles that a user gives queries to start with.

use std::path::Path;

use super::choices::{Origin, StartProfile};
use super::settings::Options;
use crate::error::{Error, Result};
use crate::input::{Source, msa};
use crate::scoring::pssm::Pssm;
use crate::scoring::{Matrix, Scoring};
use crate::sequence::Alphabet;
use crate::stats::Translated;
use crate::stats::bias::Ungapped;

/// Between the scale of half bits, which psiblast writes, and BLOSUM50's third bits.
const LAMBDA_OF_HALF_BITS: f64 = 0.275;

impl StartProfile {
    /// Whether the file at `path` holds profiles in PSI-BLAST's ASCII layout.
    pub fn is_in(path: &Path) -> bool {
        Pssm::is_in(path)
    }

    /// Has `options` start from the profiles in a file. Gives their sequences, as queries.
    pub fn with_profiles(path: &Path, options: &mut Options) -> Result<Source> {
        let (profiles, name) = (Pssm::read_all(path)?, path.display().to_string());
        if options.scoring == Scoring::Default {
            let lambda = profiles[0].lambda;
            // A profile that was saved here has the very scale of the matrix that it was made with.
            let is_its_own = |matrix: &Matrix| {
                Ungapped::new(matrix, Translated(0))
                    .is_ok_and(|own| (own.lambda - lambda).abs() < 1e-6)
            };
            let own = Matrix::builtin_names().filter_map(Matrix::builtin).find(is_its_own);
            // The default has gap costs of its own in a translated search.
            let is_default =
                profiles[0].is_predicted && own.as_ref().is_some_and(|own| own.name == "BLOSUM50");
            let named = own.map_or_else(
                || Matrix::load(if lambda > LAMBDA_OF_HALF_BITS { "BLOSUM62" } else { "BLOSUM50" }),
                Ok,
            )?;
            options.scoring = if is_default { Scoring::Default } else { named.into() };
        }
        let stem = crate::error::printable(&path.file_stem().unwrap_or_default().to_string_lossy())
            .replace(' ', "_");
        let records = (1..).zip(&profiles).map(|(number, profile)| {
            let id = if profiles.len() == 1 { stem.clone() } else { format!("{stem}_{number}") };
            format!(">{id}\n{}*\n", String::from_utf8_lossy(&profile.residues))
        });
        let queries = Source::memory(&name, records.collect::<String>());
        (options.query_alphabet, options.start_profile) =
            (Some(Alphabet::Protein), Some(Self(Origin::Profiles(name, profiles))));
        Ok(queries)
    }

    /// Has `options` start from the multiple alignment in a file. Gives its first sequence.
    pub fn with_alignment(path: &Path, options: &mut Options) -> Result<Source> {
        let msa::Msa { title, query, others } = msa::read(path)?;
        if query.len() >= 30
            && Alphabet::guess(&query) == Alphabet::Dna
            && options.query_alphabet != Some(Alphabet::Protein)
        {
            return Err(Error::input(
                path.display(),
                "the alignment is of DNA, and profiles are of proteins",
            ));
        }
        (options.query_alphabet, options.start_profile) =
            (Some(Alphabet::Protein), Some(Self(Origin::Aligned(others))));
        Ok(Source::memory(
            &path.to_string_lossy(),
            [b">", title.as_bytes(), b"\n", &query].concat(),
        ))
    }
}
