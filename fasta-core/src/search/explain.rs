//! One pair, stage by stage: a search in which only that pair is let in, and nothing drops it.

use super::audit::Audit;
use super::compare::Found;
use super::dots::DotRule;
use super::insight::Insight;
use super::result::Stage;
use super::{Alignment, QueryResult, Search};
use crate::error::{Error, Result};
use crate::input::{Rereadable, Source};
use crate::sequence::Label;

/// Which pair is explained.
#[derive(Clone, Debug, Default)]
pub struct Focus {
    /// The query's id, or a part of it between bars. By default it is the first.
    pub query: Option<String>,
    /// Likewise the subject's.
    pub subject: Option<String>,
    /// What to plot, if anything.
    pub dots: Option<DotRule>,
}

/// Whether `label` is the one that `wanted` names.
pub(super) fn is_wanted(wanted: Option<&String>, label: &Label) -> bool {
    wanted.is_none_or(|wanted| {
        label.id() == wanted || label.id().split('|').skip(1).any(|part| part == wanted)
    })
}

pub(super) fn not_found(source: &Source, wanted: Option<&String>) -> Error {
    let cause = wanted.map_or("no sequence has the length that -M asks for".into(), |id| {
        format!("no sequence has the id \"{id}\"")
    });
    Error::input(source.name(), cause)
}

/// What a search does with one pair.
pub struct Explanation {
    /// It has one hit.
    pub(crate) result: QueryResult,
    /// The stage that drops the pair in a large search, if one does.
    pub(crate) lost_at: Option<Stage>,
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

impl Search<'_> {
    /// Takes one pair of `queries` and `library` through this search.
    #[doc(hidden)]
    pub fn explain(
        mut self,
        queries: &Source,
        library: &Source,
        focus: Focus,
    ) -> Result<Explanation> {
        if !self.options.method.is_heuristic() {
            return Err(Error::usage("an exact method has no stages to explain")
                .help("fasta align shows its alignment"));
        }
        let (queries, library) = (Rereadable::new(queries)?.0, Rereadable::new(library)?.0);
        (self.options.extras.min_hits, self.options.max_hits, self.options.extras.repeats) =
            (1, Some(1), super::Repeats::UpTo(0.0));
        (self.options.extras.focus, self.found_before) = (Some(focus.clone()), Some(Found::new()));
        let is_gated = !self.options.no_gate;
        let pair = |search: &Self| {
            let mut found = None;
            search.run(&queries, &library, |result| {
                found = Some(result).filter(|result| !result.hits.is_empty());
                Ok(())
            })?;
            let result = found.ok_or_else(|| not_found(&library, focus.subject.as_ref()))?;
            let gate = result.hits[0]
                .best()
                .audit
                .map(|audit| audit.stage)
                .filter(|&stage| is_gated && stage != Stage::Score);
            Ok((result, gate))
        };
        let (result, gate) = pair(&self)?;
        if focus.subject.is_none() && result.library.sequences > 1 {
            (self.on_note)(&format!(
                "{} has several sequences; using the first. --id picks another",
                library.name()
            ));
        }
        let mut remedy = Vec::new();
        if gate.is_some() {
            (self.options.method, self.options.ktup, self.on_note) =
                (super::Method::Fasta, Some(1), Box::new(|_: &str| ()));
            let extras = &mut self.options.extras;
            (extras.word_threshold, extras.hit_window, extras.x_drop) = (None, None, None);
            let is_blast = result.parameters.method == super::Method::Blast;
            if is_blast
                && self.options.scoring == crate::Scoring::Default
                && result.parameters.matrix == "BLOSUM62"
            {
                self.options.scoring = crate::Matrix::load("BLOSUM62")?.into();
                remedy.push("-s BLOSUM62".into());
            }
            self.options.extras.focus = Some(Focus { dots: None, ..focus.clone() });
            let sensitive = if is_blast { "--method fasta --sensitive" } else { "--sensitive" };
            remedy
                .insert(0, if pair(&self)?.1.is_none() { sensitive } else { "--method sw" }.into());
        }
        let evalue = result.hits[0]
            .best()
            .evalue()
            .filter(|&evalue| evalue > result.parameters.cutoffs.max_evalue);
        if let Some(evalue) = evalue {
            let power = libm::exp10(libm::log10(evalue).floor());
            remedy.push(format!("-E {:.0e}", (evalue / power).ceil() * power));
        }
        Ok(Explanation { result, lost_at: gate.or(evalue.map(|_| Stage::Score)), remedy })
    }
}
