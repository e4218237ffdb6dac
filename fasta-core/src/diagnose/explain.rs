//! One pair, stage by stage: it is aligned with no gate in the way, and then taken through them.

use super::details::Details;
use super::focus::{Focus, is_wanted, not_found};
use super::matched::Matched;
use crate::error::{Error, Result};
use crate::input::{Reader, Source};
use crate::library::LibraryReader;
use crate::options::{FurtherAlignments, Method, Options};
use crate::prefilter::Audit;
use crate::results::{Alignment, Gate, Hit, QueryResult, Significance};
use crate::scoring::{Matrix, Scoring};
use crate::search::{Library, Search};
use crate::sequence::{Label, Record};

/// What a search does with one pair.
pub struct Explanation {
    /// It has one hit.
    pub(crate) result: QueryResult,
    pub(crate) details: Details,
    /// The optimal alignment, if the hit was trimmed and so differs from it.
    pub(crate) optimum: Option<Alignment>,
    /// What the gates make of the pair, if the search can have any.
    pub(crate) audit: Option<Audit>,
    /// The gate that drops the pair in a large search, if one does.
    pub(crate) lost_at: Option<Gate>,
    /// The flags that would have it reported.
    pub(crate) remedy: Vec<String>,
}

impl Explanation {
    pub(crate) fn subject(&self) -> &Label {
        &self.result.hits[0].subject
    }

    pub(crate) fn alignment(&self) -> &Alignment {
        self.result.hits[0].best()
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
    let query = find_query(queries, &focus, &search)?;
    let subject = find_subject(library, &focus, &search)?;
    if focus.subject.is_none() && subject.sequences() > 1 {
        let name = library.name();
        (search.hooks.on_note)(&format!(
            "{name} has several sequences; using the first. `subject` picks another"
        ));
    }
    search.options.iterations = 1;
    search.options.min_hits = 1;
    search.options.max_hits = Some(1);
    search.options.further_alignments = FurtherAlignments::UpTo(0.0);
    let explain_with = |search: &Search, focus: &Focus| {
        explain_pair(search, &query, queries.name(), &subject, focus)
    };
    let mut explanation = explain_with(&search, &focus)?;

    search.hooks.on_note = Box::new(|_| ());
    if explanation.result.parameters.is_trimmed {
        let optimum = optimum(&search.options, &query, queries.name(), &subject)?;
        let ranges = |one: &Alignment| [one.query.range(), one.subject.range()];
        explanation.optimum = optimum.filter(|one| ranges(one) != ranges(explanation.alignment()));
    }

    let parameters = &explanation.result.parameters;
    let focus = Focus { dots: None, ..focus };
    let was_fast = std::mem::take(&mut search.options.fast);
    if explanation.lost_at.is_some() && was_fast && explain_with(&search, &focus)?.lost_at.is_none()
    {
        explanation.remedy.push("leaving out --fast".into());
    } else if explanation.lost_at.is_some() {
        let matrix_flag = make_sensitive(&mut search, &parameters.matrix)?;
        let is_found = explain_with(&search, &focus)?.lost_at.is_none();
        let flags = match (is_found, parameters.method) {
            (false, _) => "--method sw",
            (true, Method::Fasta) => "--sensitive",
            (true, _) => "--method fasta --sensitive",
        };
        let in_place = was_fast.then_some("in place of --fast");
        explanation
            .remedy
            .extend([flags].into_iter().chain(matrix_flag).chain(in_place).map(String::from));
    }
    let evalue = explanation.alignment().evalue();
    if let Some(evalue) = evalue.filter(|&evalue| evalue > parameters.cutoffs.max_evalue) {
        let power = libm::exp10(libm::log10(evalue).floor());
        explanation.remedy.push(format!("-E {:.0e}", (evalue / power).ceil() * power));
        explanation.lost_at.get_or_insert(Gate::Passed);
    }
    Ok(explanation)
}

/// The alignment with the best raw score, as it is before trimming.
fn optimum(
    options: &Options,
    query: &Record,
    query_file: &str,
    subject: &Library,
) -> Result<Option<Alignment>> {
    let options =
        Options { trim: Some(false), bias_correction: false, ..options.without_filters() };
    let mut optimum = None;
    Search::new(options).run_with_record(
        query.clone(),
        query_file,
        subject,
        &mut |_, result| {
            optimum = result.hits.first().map(|hit| hit.best().clone());
            Ok(())
        },
    )?;
    Ok(optimum)
}

fn find_query(queries: &Source, focus: &Focus, search: &Search) -> Result<Record> {
    let mut reader = Reader::new(queries);
    while let Some(record) = reader.query()? {
        if is_wanted(focus.query.as_ref(), &record.label) {
            reader.notes().iter().for_each(|note| (search.hooks.on_note)(note));
            return Ok(record);
        }
    }
    Err(not_found(queries, focus.query.as_ref(), false))
}

/// A library of the one subject, which has the size of the whole.
fn find_subject(library: &Source, focus: &Focus, search: &Search) -> Result<Library> {
    let lengths = search.options.subject_lengths.clone();
    let is_limited = lengths.is_some();
    let blocks = LibraryReader::open(library, lengths, 1)?
        .load_one(|label| is_wanted(focus.subject.as_ref(), label))?
        .ok_or_else(|| not_found(library, focus.subject.as_ref(), is_limited))?;
    blocks.notes.iter().for_each(|note| (search.hooks.on_note)(note));
    Ok(Library::of_blocks(blocks))
}

/// The cut-off and the remedy are left out.
fn explain_pair(
    search: &Search,
    query: &Record,
    query_file: &str,
    subject: &Library,
    focus: &Focus,
) -> Result<Explanation> {
    let mut explanation = None;
    search.run_with_record(query.clone(), query_file, subject, &mut |query, mut result| {
        if result.hits.is_empty() {
            // No pair of residues scores above zero, so the best alignment is the empty one.
            let label = subject.blocks.first_label();
            let mut empty = Alignment::of_sides(0, Default::default(), String::new());
            empty.significance = query.significance(0.0, label.len).map(|significance| {
                let ln_evalue = significance.ln_evalue + libm::log(result.effective_size() as f64);
                Significance { ln_evalue, ..significance }
            });
            result.hits.push(Hit::new(label, vec![empty]));
        }
        let hit = &result.hits[0];
        let matched = Matched::new(query, &search.options, subject, &hit.subject, hit.best());
        let staged = matched.staged();
        let details = matched.details(&staged, focus.dots);
        let audit = matched.audit();
        let gate = audit.map(|audit| audit.stage);
        let lost_at = gate.filter(|&gate| !search.options.no_gate && gate != Gate::Passed);
        result.hits[0].alignments[0].stages = staged.scores();
        explanation = Some(Explanation {
            result,
            details,
            optimum: None,
            audit,
            lost_at,
            remedy: Vec::new(),
        });
        Ok(())
    })?;
    Ok(explanation.expect("a query has a result"))
}

/// Turns `search` into the default method at ktup 1, with the `matrix` that it had. Gives the flag
/// for that matrix, if it is then not the default.
fn make_sensitive(search: &mut Search, matrix: &str) -> Result<Option<&'static str>> {
    let options = &mut search.options;
    let had_blasts_matrix = options.method == Method::Blast
        && options.scoring == Scoring::Default
        && matrix == "BLOSUM62";
    if had_blasts_matrix {
        options.scoring = Matrix::load("BLOSUM62")?.into();
    }
    options.method = Method::Fasta;
    options.ktup = Some(1);
    options.word_threshold = None;
    options.hit_window = None;
    options.x_drop = None;
    options.band_width = None;
    options.join_penalty = None;
    options.min_initn = None;
    Ok(had_blasts_matrix.then_some("-s BLOSUM62"))
}
