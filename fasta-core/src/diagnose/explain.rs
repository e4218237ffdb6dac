//! One pair, stage by stage: a search in which only that pair is let in, and nothing drops it.

use crate::error::{Error, Result};
use crate::input::{Rereadable, Source};
use crate::options::{Focus, FurtherAlignments, Method, not_found};
use crate::results::{Alignment, Audit, FoundBefore, Gate, Insight, QueryResult};
use crate::scoring::{Matrix, Scoring};
use crate::search::Search;
use crate::sequence::Label;

/// What a search does with one pair.
pub struct Explanation {
    /// It has one hit.
    pub(crate) result: QueryResult,
    /// The stage that drops the pair in a large search, if one does.
    pub(crate) lost_at: Option<Gate>,
    /// The options that would have it reported.
    pub(crate) remedy: Vec<String>,
}

impl Explanation {
    pub(crate) fn subject(&self) -> &Label {
        &self.result.hits[0].subject
    }

    pub(crate) fn alignment(&self) -> &Alignment {
        self.result.hits[0].best()
    }

    pub(crate) fn insight(&self) -> &Insight {
        self.alignment().insight.as_deref().expect("it was asked for")
    }

    pub(crate) fn audit(&self) -> Option<Audit> {
        self.alignment().audit
    }
}

/// Takes one pair of `queries` and `library` through `search`.
pub fn explain(
    mut search: Search,
    queries: &Source,
    library: &Source,
    focus: Focus,
) -> Result<Explanation> {
    if !search.options.method.is_heuristic() {
        return Err(Error::usage("an exact method has no stages to explain")
            .help("fasta align shows its alignment"));
    }
    let (queries, library) = (Rereadable::new(queries)?.0, Rereadable::new(library)?.0);
    (search.options.min_hits, search.options.max_hits, search.options.further_alignments) =
        (1, Some(1), FurtherAlignments::UpTo(0.0));
    (search.options.focus, search.found_before) = (Some(focus.clone()), Some(FoundBefore::new()));
    let is_gated = !search.options.no_gate;
    let pair = |search: &Search| {
        let mut found = None;
        search.run(&queries, &library, |result| {
            found = Some(result).filter(|result| !result.hits.is_empty());
            Ok(())
        })?;
        let result = found.ok_or_else(|| {
            not_found(&library, focus.subject.as_ref(), search.options.subject_lengths.is_some())
        })?;
        let gate = result.hits[0]
            .best()
            .audit
            .map(|audit| audit.stage)
            .filter(|&stage| is_gated && stage != Gate::Exact);
        Ok((result, gate))
    };
    let (result, gate) = pair(&search)?;
    if focus.subject.is_none() && result.library.sequences > 1 {
        (search.on_note)(&format!(
            "{} has several sequences; using the first. --id picks another",
            library.name()
        ));
    }
    let mut remedy = Vec::new();
    if gate.is_some() {
        (search.options.method, search.options.ktup, search.on_note) =
            (Method::Fasta, Some(1), Box::new(|_: &str| ()));
        (search.options.word_threshold, search.options.hit_window, search.options.x_drop) =
            (None, None, None);
        search.options.band_width = None;
        search.options.join_penalty = None;
        search.options.min_initn = None;
        let is_blast = result.parameters.method == Method::Blast;
        if is_blast
            && search.options.scoring == Scoring::Default
            && result.parameters.matrix == "BLOSUM62"
        {
            search.options.scoring = Matrix::load("BLOSUM62")?.into();
            remedy.push("-s BLOSUM62".into());
        }
        search.options.focus = Some(Focus { dots: None, ..focus.clone() });
        let sensitive = if is_blast || result.parameters.method == Method::Classic {
            "--method fasta --sensitive"
        } else {
            "--sensitive"
        };
        remedy.insert(0, if pair(&search)?.1.is_none() { sensitive } else { "--method sw" }.into());
    }
    let evalue = result.hits[0]
        .best()
        .evalue()
        .filter(|&evalue| evalue > result.parameters.cutoffs.max_evalue);
    if let Some(evalue) = evalue {
        let power = libm::exp10(libm::log10(evalue).floor());
        remedy.push(format!("-E {:.0e}", (evalue / power).ceil() * power));
    }
    Ok(Explanation { result, lost_at: gate.or(evalue.map(|_| Gate::Exact)), remedy })
}
