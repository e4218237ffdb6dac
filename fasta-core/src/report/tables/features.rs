//! Matches as features, in BED or GFF3. They lie on the subject, unless only the query is DNA.

use std::fmt::Write as _;
use std::io::{self, Write};

use crate::options::Kind;
use crate::report::number::{bits, evalue, percent};
use crate::results::{Alignment, QueryResult, Side, mark};
use crate::sequence::Label;

/// The highest score that BED allows.
const MAX_BED_SCORE: f64 = 1000.0;

struct Feature<'a> {
    /// The sequence that it lies on, and its first and last position there, from 1.
    on: (&'a Label, i64, i64),
    /// The same for the other sequence.
    target: (&'a Label, i64, i64),
    strand: char,
    alignment: &'a Alignment,
}

fn features(result: &QueryResult) -> impl Iterator<Item = Feature<'_>> {
    let kind = result.parameters.kind;
    let aligned = result.alignments().filter(|(_, one)| !one.subject.range.is_empty());
    aligned.map(move |(subject, alignment)| {
        let placed = |label, side: &Side| {
            let (first, last) = side.ends(label);
            (label, first.min(last), first.max(last))
        };
        let mut sides =
            [placed(subject, &alignment.subject), placed(&result.query, &alignment.query)];
        if kind == Kind::TranslatedQuery {
            sides.reverse();
        }
        let strand = match (kind, alignment.is_reverse()) {
            (Kind::Protein, _) => '.',
            (_, true) => '-',
            (_, false) => '+',
        };
        Feature { on: sides[0], target: sides[1], strand, alignment }
    })
}

/// Whether all positions are from 1 up, as both formats need.
pub(in crate::report) fn are_numbered_from_one(result: &QueryResult) -> bool {
    features(result).all(|feature| feature.on.1 >= 1 && feature.target.1 >= 1)
}

pub(in crate::report) fn bed(out: &mut impl Write, result: &QueryResult) -> io::Result<()> {
    for Feature { on: (on, first, last), target, strand, alignment } in features(result) {
        // Readers would take such a line for a header, and skip it.
        let is_like_header =
            on.id().starts_with(['#', '!']) || ["track", "browser", "chrom"].contains(&on.id());
        let score = alignment.bits().unwrap_or(alignment.score.into()).clamp(0.0, MAX_BED_SCORE);
        let prefix = if is_like_header { "_" } else { "" };
        writeln!(
            out,
            "{prefix}{}\t{}\t{last}\t{}\t{score:.0}\t{strand}",
            on.id(),
            first - 1,
            target.0.id()
        )?;
    }
    Ok(())
}

/// `text` with `%` and two hexadecimal digits for each byte that is not `allowed`.
fn escaped(text: &str, allowed: impl Fn(char) -> bool) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        match allowed(character) {
            true => escaped.push(character),
            false => {
                character.to_string().bytes().for_each(|byte| _ = write!(escaped, "%{byte:02X}"))
            }
        }
    }
    escaped
}

pub(in crate::report) fn gff(
    out: &mut impl Write,
    result: &QueryResult,
    is_first: bool,
) -> io::Result<()> {
    if is_first {
        writeln!(out, "##gff-version 3")?;
    }
    let kind = match result.parameters.kind {
        Kind::Dna => "nucleotide_match",
        Kind::TranslatedBoth => "translated_nucleotide_match",
        _ => "protein_match",
    };
    let value = |text: &str| escaped(text, |character| !"%;=&,".contains(character));
    for (number, Feature { on, target, strand, alignment }) in (1..).zip(features(result)) {
        let seqid = escaped(on.0.id(), |character| {
            character.is_ascii_alphanumeric() || ".:^*$@!+_?-|".contains(character)
        });
        let score = if alignment.significance.is_some() { evalue(alignment) } else { ".".into() };
        write!(out, "{seqid}\tfasta\t{kind}\t{}\t{}\t{score}\t{strand}\t.\t", on.1, on.2)?;
        let name = value(target.0.id());
        write!(
            out,
            "ID=match{}.{number};Name={name};Target={name} {} {}",
            result.query.number + 1,
            target.1,
            target.2
        )?;
        write!(
            out,
            ";identity={};raw_score={}",
            percent(alignment.share(&[mark::IDENTICAL]), 2),
            alignment.score
        )?;
        if alignment.significance.is_some() {
            write!(out, ";bit_score={}", bits(alignment))?;
        }
        if !target.0.description().is_empty() {
            write!(out, ";Note={}", value(target.0.description()))?;
        }
        writeln!(out)?;
    }
    Ok(())
}
