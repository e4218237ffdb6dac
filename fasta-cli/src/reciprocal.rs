//! `--reciprocal`: the pairs in which each sequence is the best hit of the other.

use std::collections::HashSet;

use fasta_core::{Options, QueryResult, Result, Source};

use crate::progress::Progress;

/// The places of each subject and of its best queries.
pub struct BestQueries(HashSet<(u64, u64)>);

impl BestQueries {
    /// Searches the queries with the library, and prepares `options` and `sources` for the search
    /// the other way. The best hits are those of the highest bit score that pass the filters.
    pub fn find(options: &mut Options, sources: &mut [Source; 2]) -> Result<Self> {
        *sources = [sources[0].rereadable()?, sources[1].rereadable()?];
        options.top_percent = Some(0.0);
        options.habits.stores_hits = false;
        let mut reverse = options.clone();
        (reverse.query_alphabet, reverse.library_alphabet) =
            (options.library_alphabet, options.query_alphabet);
        (reverse.min_query_cover, reverse.min_subject_cover) =
            (options.min_subject_cover, options.min_query_cover);
        (reverse.subject_lengths, reverse.flank, reverse.context) = (None, None, 0);
        (reverse.stage_scores, reverse.require_dna) = (false, false);
        (reverse.habits.omits_rows, reverse.habits.takes_one_query) = (true, false);
        let mut pairs = HashSet::new();
        // Its notes would call the library's sequences queries.
        Progress::new().search(reverse).on_note(|_| ()).run(
            &sources[1],
            &sources[0],
            |result| {
                let subject = result.query().index();
                pairs.extend(result.hits().iter().map(|hit| (subject, hit.subject().index())));
                Ok(())
            },
        )?;
        Ok(Self(pairs))
    }

    /// Keeps those of a query's best hits that have it among their own best.
    pub fn keep_reciprocal(&self, result: &mut QueryResult) {
        let query = result.query().index();
        result.retain_hits(|hit| self.0.contains(&(hit.subject().index(), query)));
    }
}
