//! BLAST's XML, as its `-outfmt 5` has it.

use std::fmt::Display;
use std::io::{self, Write};

use ahash::AHashSet;

use super::columns::frames;
use crate::options::Kind;
use crate::report::pictures::plot::escaped;
use crate::report::stand_in::{BlastStyle, SubjectIds};
use crate::report::style::VERSION;
use crate::results::mark::{GAP, IDENTICAL, POSITIVE};
use crate::results::{Alignment, Hit, QueryResult, Side};
use crate::sequence::{Accession, Label};

/// Writes elements whose names all start with `prefix`, a line each.
fn elements(
    out: &mut impl Write,
    depth: usize,
    prefix: &str,
    elements: &[(&str, &dyn Display)],
) -> io::Result<()> {
    elements.iter().try_for_each(|(name, value)| {
        writeln!(
            out,
            "{:1$}<{prefix}_{name}>{2}</{prefix}_{name}>",
            "",
            2 * depth,
            escaped(&value.to_string())
        )
    })
}

/// What stands for a sequence's length, so that the positions of a range lie within it.
fn last_position(of: &Label) -> i64 {
    of.len as i64 + of.offset
}

/// The first title without its id, unless that is all of it, and then any further ones whole.
fn definition(subject: &Label) -> String {
    let mut titles: Vec<_> = subject.titles().collect();
    titles[0] =
        titles[0].split_once(char::is_whitespace).map_or(titles[0], |(_, rest)| rest.trim_start());
    titles.join(" >")
}

fn start(out: &mut impl Write, result: &QueryResult, blast: Option<&BlastStyle>) -> io::Result<()> {
    let parameters = &result.parameters;
    let program = match parameters.kind {
        Kind::Protein => "blastp",
        Kind::Dna => "blastn",
        Kind::TranslatedQuery => "blastx",
        Kind::TranslatedLibrary => "tblastn",
        Kind::TranslatedBoth => "tblastx",
    };
    let reference = match blast {
        Some(_) => format!("fasta {VERSION}, standing in for BLAST+"),
        None => parameters.algorithm().into(),
    };
    // Biopython knows the format by its document type.
    let document = r#"BlastOutput PUBLIC "-//NCBI//NCBI BlastOutput/EN" "NCBI_BlastOutput.dtd""#;
    writeln!(out, "<?xml version=\"1.0\"?>\n<!DOCTYPE {document}>\n<BlastOutput>")?;
    elements(
        out,
        1,
        "BlastOutput",
        &[
            ("program", &program),
            ("version", &blast.map_or(format!("fasta {VERSION}"), BlastStyle::banner)),
            ("reference", &reference),
            ("db", blast.map_or(&result.library_file, |blast| &blast.database)),
            ("query-ID", &format!("Query_{}", result.query.number + 1)),
            ("query-def", &result.query.title),
            ("query-len", &last_position(&result.query)),
        ],
    )?;
    writeln!(out, "  <BlastOutput_param>\n    <Parameters>")?;
    elements(
        out,
        3,
        "Parameters",
        &[
            ("matrix", &parameters.matrix),
            ("expect", &format!("{:e}", parameters.cutoffs.max_evalue)),
            ("gap-open", &parameters.gaps.allowed().map_or(0, |gaps| gaps.open)),
            ("gap-extend", &parameters.gaps.extend),
            ("filter", &"F"),
        ],
    )?;
    writeln!(out, "    </Parameters>\n  </BlastOutput_param>\n<BlastOutput_iterations>")
}

/// Its alignments must have E-values.
pub(in crate::report) fn query(
    out: &mut impl Write,
    result: &QueryResult,
    blast: Option<&BlastStyle>,
    is_first: bool,
) -> io::Result<()> {
    if is_first {
        start(out, result, blast)?;
    }
    let number = result.query.number + 1;
    writeln!(out, "<Iteration>")?;
    elements(
        out,
        1,
        "Iteration",
        &[
            ("iter-num", &number),
            ("query-ID", &format!("Query_{number}")),
            ("query-def", &result.query.title),
            ("query-len", &last_position(&result.query)),
        ],
    )?;
    writeln!(out, "<Iteration_hits>")?;
    let mut ids = AHashSet::new();
    for (number, one) in (1..).zip(&result.hits) {
        // Biopython refuses a repeated id, so a later one gets its place in the library too.
        let mut id = match blast.map(|blast| blast.ids) {
            Some(SubjectIds::Unparsed) => format!("gnl|BL_ORD_ID|{}", one.subject.number),
            _ => one.subject.id().to_owned(),
        };
        while !ids.insert(id.clone()) {
            id += &format!("_{}", one.subject.number + 1);
        }
        hit(out, result, blast, number, &id, one)?;
    }
    writeln!(out, "</Iteration_hits>\n  <Iteration_stat>\n    <Statistics>")?;
    // E-values here come from no single search space, so -1 stands for what BLAST has of it.
    elements(
        out,
        3,
        "Statistics",
        &[
            ("db-num", &result.library.sequences),
            ("db-len", &result.library.residues),
            ("hsp-len", &0),
            ("eff-space", &0),
            ("kappa", &-1),
            ("lambda", &-1),
            ("entropy", &-1),
        ],
    )?;
    writeln!(out, "    </Statistics>\n  </Iteration_stat>")?;
    if result.hits.is_empty() {
        elements(out, 1, "Iteration", &[("message", &"No hits found")])?;
    }
    writeln!(out, "</Iteration>")
}

fn hit(
    out: &mut impl Write,
    result: &QueryResult,
    blast: Option<&BlastStyle>,
    number: usize,
    id: &str,
    Hit { subject, alignments, .. }: &Hit,
) -> io::Result<()> {
    let (definition, accession) = match blast.map(|blast| blast.ids) {
        Some(SubjectIds::Unparsed) => (subject.title.clone(), subject.number.to_string()),
        Some(SubjectIds::File) => {
            (subject.title.clone(), format!("Subject_{}", subject.number + 1))
        }
        _ => (definition(subject), Accession::of(subject.id()).name),
    };
    writeln!(out, "<Hit>")?;
    elements(
        out,
        1,
        "Hit",
        &[
            ("num", &number),
            ("id", &id),
            ("def", &definition),
            ("accession", &accession),
            ("len", &last_position(subject)),
        ],
    )?;
    writeln!(out, "  <Hit_hsps>")?;
    let pieces = alignments.iter().flat_map(Alignment::between_frameshifts);
    (1..)
        .zip(pieces)
        .try_for_each(|(number, one)| hsp(out, result, blast, subject, number, &one))?;
    writeln!(out, "  </Hit_hsps>\n</Hit>")
}

fn hsp(
    out: &mut impl Write,
    result: &QueryResult,
    blast: Option<&BlastStyle>,
    subject: &Label,
    number: usize,
    alignment: &Alignment,
) -> io::Result<()> {
    // A translation's frame tells its strand, and its positions always rise.
    let ends = |side: &Side, of| match side.ends(of) {
        (first, last) if side.frame.is_some() => (first.min(last), first.max(last)),
        ends => ends,
    };
    let (query_ends, subject_ends) =
        (ends(&alignment.query, &result.query), ends(&alignment.subject, subject));
    let kind = result.parameters.kind;
    let [query_frame, subject_frame] =
        if kind == Kind::Protein { [0, 0] } else { frames(alignment) };
    // Frames count from the ends of the sequence as it is numbered here.
    let in_frame = |side: &Side, (first, last): (i64, i64), of, frame| match side.frame {
        None => i64::from(frame),
        Some(_) if side.is_reverse => -1 - (last_position(of) - last) % 3,
        Some(_) => 1 + (first - 1) % 3,
    };
    let query_frame = in_frame(&alignment.query, query_ends, &result.query, query_frame);
    let subject_frame = in_frame(&alignment.subject, subject_ends, subject, subject_frame);
    let midline = alignment.columns().map(|(letter, _, mark)| match (mark, kind) {
        (IDENTICAL, Kind::Dna) => '|',
        (IDENTICAL, _) => letter.into(),
        (POSITIVE, _) if kind != Kind::Dna => '+',
        _ => ' ',
    });
    let bits = blast.map(|blast| blast.bits(alignment)).or(alignment.bits()).unwrap_or_default();
    writeln!(out, "    <Hsp>")?;
    elements(
        out,
        3,
        "Hsp",
        &[
            ("num", &number),
            ("bit-score", &format!("{:.3}", bits)),
            ("score", &blast.map_or(alignment.score, |blast| blast.score(alignment))),
            ("evalue", &format!("{:.5e}", alignment.evalue().unwrap_or_default())),
            ("query-from", &query_ends.0),
            ("query-to", &query_ends.1),
            ("hit-from", &subject_ends.0),
            ("hit-to", &subject_ends.1),
            ("query-frame", &query_frame),
            ("hit-frame", &subject_frame),
            ("identity", &alignment.identities()),
            ("positive", &alignment.count(&[IDENTICAL, POSITIVE])),
            ("gaps", &alignment.count(&[GAP])),
            ("align-len", &alignment.marks.len()),
            ("qseq", &alignment.query.row),
            ("hseq", &alignment.subject.row),
            ("midline", &midline.collect::<String>()),
        ],
    )?;
    writeln!(out, "    </Hsp>")
}

pub(in crate::report) fn end(out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "</BlastOutput_iterations>\n</BlastOutput>")
}
