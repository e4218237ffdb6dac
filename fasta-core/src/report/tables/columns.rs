//! The columns of a table, with BLAST's names and meanings.

use crate::error::{Error, Result};
use crate::report::encoding;
use crate::report::number::{self, or_na, percent};
use crate::results::mark::{GAP, GAP_IN_QUERY, IDENTICAL, NEGATIVE, POSITIVE, ZERO};
use crate::results::{Alignment, Hit};
use crate::sequence::{Accession, Label};

/// What one row is about.
pub(in crate::report) struct Row<'a> {
    pub query: &'a Label,
    pub hit: &'a Hit,
    pub alignment: &'a Alignment,
}

#[derive(Debug)]
pub(in crate::report) struct Column {
    pub name: &'static str,
    /// Its name in a `# Fields:` line.
    pub heading: &'static str,
    pub value: fn(&Row) -> String,
}

const STANDARD: &str =
    "qseqid sseqid pident length mismatch gapopen qstart qend sstart send evalue bitscore";

macro_rules! columns {
    ($($name:literal, $heading:literal, |$row:ident| $value:expr;)*) => {
        &[$(Column { name: $name, heading: $heading, value: |$row| $value.to_string() }),*]
    };
}

const COLUMNS: &[Column] = columns! {
    "qseqid", "query id", |row| row.query.id();
    "qacc", "query acc.", |row| Accession::of(row.query.id()).name;
    "qaccver", "query acc.ver", |row| Accession::of(row.query.id());
    "qtitle", "query title", |row| row.query.title();
    "qlen", "query length", |row| row.query.len;
    "sseqid", "subject id", |row| row.hit.subject.id();
    "sacc", "subject acc.", |row| Accession::of(row.hit.subject.id()).name;
    "saccver", "subject acc.ver", |row| Accession::of(row.hit.subject.id());
    "stitle", "subject title", |row| row.hit.subject.first_title();
    "salltitles", "subject titles", |row| row.hit.subject.titles().collect::<Vec<_>>().join("<>");
    "sallseqid", "subject ids", |row| row.hit.subject.titles().filter_map(|title| title.split_whitespace().next()).collect::<Vec<_>>().join(";");
    "staxid", "subject tax id", |row| row.hit.subject.taxids.first().filter(|&&taxid| taxid > 0).map_or("N/A".into(), u32::to_string);
    "staxids", "subject tax ids", |row| row.hit.subject.taxid_list();
    "slen", "subject length", |row| row.hit.subject.len;
    "qstart", "q. start", |row| row.alignment.query.ends(row.query).0;
    "qend", "q. end", |row| row.alignment.query.ends(row.query).1;
    "sstart", "s. start", |row| row.alignment.subject.ends(&row.hit.subject).0;
    "send", "s. end", |row| row.alignment.subject.ends(&row.hit.subject).1;
    "sstrand", "subject strand", |row| if row.alignment.subject.is_reverse { "minus" } else { "plus" };
    "qstrand", "query strand", |row| if row.alignment.query.is_reverse { "minus" } else { "plus" };
    "qframe", "query frame", |row| frames(row.alignment)[0];
    "sframe", "sbjct frame", |row| frames(row.alignment)[1];
    "frames", "query/sbjct frames", |row| frames(row.alignment).map(|frame| frame.to_string()).join("/");
    "frameshifts", "frameshifts", |row| row.alignment.operations().filter(|step| matches!(step, 'F' | 'R')).count();
    "qseq", "query seq", |row| row.alignment.query.row;
    "sseq", "subject seq", |row| row.alignment.subject.row;
    "evalue", "evalue", |row| number::evalue(row.alignment);
    "log10evalue", "log10 evalue", |row| or_na(row.alignment.log10_evalue().map(|log| format!("{log:.3}")));
    "bitscore", "bit score", |row| number::bits(row.alignment);
    "score", "score", |row| row.alignment.score;
    "init1", "init1", |row| or_na(row.alignment.stages.map(|stages| stages.init1));
    "initn", "initn", |row| or_na(row.alignment.stages.map(|stages| stages.initn));
    "opt", "opt", |row| or_na(row.alignment.stages.map(|stages| stages.opt));
    "length", "alignment length", |row| row.alignment.length();
    "pident", "% identity", |row| percent(row.alignment.share(&[IDENTICAL]), 2);
    "nident", "identical", |row| row.alignment.identities();
    "mismatch", "mismatches", |row| row.alignment.count(&[POSITIVE, ZERO, NEGATIVE]);
    "positive", "positives", |row| row.alignment.count(&[IDENTICAL, POSITIVE]);
    "ppos", "% positives", |row| percent(row.alignment.share(&[IDENTICAL, POSITIVE]), 2);
    "psim", "% similar", |row| percent(row.alignment.share(&[IDENTICAL, POSITIVE, ZERO]), 2);
    "gapopen", "gap opens", |row| row.alignment.gap_openings();
    "gaps", "gaps", |row| row.alignment.count(&[GAP, GAP_IN_QUERY]);
    "edits", "edits", |row| row.alignment.length() - row.alignment.identities();
    "qcovhsp", "% query coverage per hsp", |row| coverage([row.alignment.query.range()], row.query);
    "qcovs", "% query coverage per subject", |row| coverage(row.hit.alignments.iter().flat_map(Alignment::covered_in_query), row.query);
    "scovhsp", "% subject coverage per hsp", |row| coverage([row.alignment.subject.range()], &row.hit.subject);
    "round", "round", |row| or_na(row.hit.round);
    "btop", "BTOP", |row| encoding::btop(row.alignment);
    "cigar", "CIGAR", |row| row.alignment.cigar();
};

/// fasta36's own encodings, as a last column of its tables.
pub(in crate::report) const CODED: &[Column] = columns! {
    "c", "aln_code", |row| encoding::Code::Short.of(row.alignment);
    "C", "aln_code", |row| encoding::Code::Cigar.of(row.alignment);
    "d", "aln_code", |row| encoding::Code::ShortWithMismatches.of(row.alignment);
    "D", "aln_code", |row| encoding::Code::CigarWithMismatches.of(row.alignment);
    "B", "BTOP", |row| encoding::btop(row.alignment);
};

pub(in crate::report) fn names() -> impl Iterator<Item = &'static str> {
    COLUMNS.iter().map(|column| column.name)
}

/// The columns of a list of names, parted by commas or spaces. `std` is BLAST's twelve.
pub(in crate::report) fn parse(names: &str) -> Result<Vec<&'static Column>> {
    let names = names.split([',', ' ']).filter(|name| !name.is_empty());
    let names = names.flat_map(|name| if name == "std" { STANDARD } else { name }.split(' '));
    let unknown = |name: &str| {
        let known: Vec<_> = self::names().collect();
        Error::usage(format_args!("there is no column \"{name}\""))
            .help(format_args!("the columns are std, {}", known.join(", ")))
    };
    let find =
        |name| COLUMNS.iter().find(|column| column.name == name).ok_or_else(|| unknown(name));
    let columns = names.map(find).collect::<Result<Vec<_>>>()?;
    if columns.is_empty() { Err(unknown("")) } else { Ok(columns) }
}

/// As BLAST has them: 0 for a protein against DNA, and else the strand if there is no translation.
pub(super) fn frames(alignment: &Alignment) -> [i8; 2] {
    let sides = [&alignment.query, &alignment.subject];
    let is_translated = sides.iter().any(|side| side.frame.is_some());
    sides.map(|side| {
        side.frame.unwrap_or(if is_translated {
            0
        } else if side.is_reverse {
            -1
        } else {
            1
        })
    })
}

/// The percentage of a sequence that lies in any of `ranges`, as a whole number. It is 100 only if
/// the whole sequence does.
pub(in crate::report) fn coverage(
    ranges: impl IntoIterator<Item = std::ops::Range<usize>>,
    of: &Label,
) -> usize {
    let mut ranges: Vec<_> = ranges.into_iter().collect();
    ranges.sort_by_key(|range| range.start);
    let mut covered = 0;
    let mut reach = 0;
    for range in ranges {
        covered += range.end.saturating_sub(range.start.max(reach));
        reach = reach.max(range.end);
    }
    let rounded = (200 * covered + of.len) / (2 * of.len.max(1));
    if covered < of.len { rounded.min(99) } else { rounded }
}
