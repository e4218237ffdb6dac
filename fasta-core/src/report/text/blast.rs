//! BLAST's pairwise layout: its alignments (`-m B`), or its whole report (`-m BB`).

use std::io::{self, Write};

use super::view::Dialect;
use crate::error::printable;
use crate::report::number::{bits, evalue, percent};
use crate::report::stand_in;
use crate::report::style::{Style, VERSION};
use crate::report::totals::Totals;
use crate::results::mark::{GAP, IDENTICAL, POSITIVE};
use crate::results::{Alignment, Hit, QueryResult};
use crate::sequence::{Alphabet, Label};

pub(in crate::report) fn query(
    out: &mut impl Write,
    result: &QueryResult,
    style: &Style,
    is_first: bool,
) -> io::Result<()> {
    if is_first {
        let (banner, database) = match &style.blast {
            Some(blast) => (
                format!("{}\n\nThis is fasta {VERSION}, standing in for BLAST+.", blast.banner()),
                printable(&blast.database()),
            ),
            None => (
                format!("{} {VERSION} (fasta)", result.parameters.program()),
                result.library_file.clone(),
            ),
        };
        writeln!(out, "{banner}\n\n\nDatabase: {database}")?;
        writeln!(
            out,
            "{:12} sequences; {} total letters\n\n",
            result.library.sequences, result.library.residues
        )?;
    }
    writeln!(out, "\nQuery= {}\nLength={}", result.query.title, result.query.len)?;
    if result.hits.is_empty() {
        return writeln!(out, "\n\n***** No hits found *****\n\n");
    }
    writeln!(
        out,
        "{:70}Score     E\n{:69}(Bits)  Value\n",
        "", "Sequences producing significant alignments:"
    )?;
    let listed = style.blast.as_ref().map_or(usize::MAX, |blast| blast.max_descriptions);
    for hit in result.hits.iter().take(listed) {
        let [bits, _, evalue] = scores(hit.best(), style);
        writeln!(out, "{:<67.67} {bits:>6}    {evalue}", title(&hit.subject, style))?;
    }
    writeln!(out, "\n")?;
    result
        .hits
        .iter()
        .take(style.max_alignments)
        .try_for_each(|found| hit(out, result, found, style))
}

fn title(subject: &Label, style: &Style) -> String {
    style.blast.as_ref().map_or_else(|| subject.title.clone(), |blast| blast.title(subject))
}

/// The bit score, the raw score and the E-value.
fn scores(one: &Alignment, style: &Style) -> [String; 3] {
    match &style.blast {
        Some(blast) => {
            [blast.printed_bits(one), blast.score(one).to_string(), stand_in::evalue(one, 0)]
        }
        None => [bits(one), one.score.to_string(), evalue(one)],
    }
}

pub(in crate::report) fn hit(
    out: &mut impl Write,
    result: &QueryResult,
    hit: &Hit,
    style: &Style,
) -> io::Result<()> {
    writeln!(out, ">{}\nLength={}", title(&hit.subject, style), hit.subject.len)?;
    let is_dna = result.parameters.kind.compared() == Alphabet::Dna;
    for alignment in &hit.alignments {
        let len = alignment.length();
        let share = |marks: &[u8]| {
            format!("{}/{len} ({}%)", alignment.count(marks), percent(alignment.share(marks), 0))
        };
        let [bits, score, evalue] = scores(alignment, style);
        writeln!(out, "\n Score = {bits} bits ({score}),  Expect = {evalue}")?;
        let positives = if is_dna {
            String::new()
        } else {
            format!(" Positives = {},", share(&[IDENTICAL, POSITIVE]))
        };
        writeln!(
            out,
            " Identities = {},{positives} Gaps = {}",
            share(&[IDENTICAL]),
            share(&[GAP])
        )?;
        let frames: Vec<_> = [&alignment.query, &alignment.subject]
            .iter()
            .filter_map(|side| Some(format!("{:+}", side.frame?)))
            .collect();
        if is_dna {
            writeln!(
                out,
                " Strand=Plus/{}",
                if alignment.is_reverse() { "Minus" } else { "Plus" }
            )?;
        } else if !frames.is_empty() {
            writeln!(out, " Frame = {}", frames.join("/"))?;
        }
        rows(out, [&result.query, &hit.subject], alignment, is_dna, style.width, Dialect::Own)?;
        writeln!(out)?;
    }
    writeln!(out)
}

/// One line of an alignment.
pub(super) struct Line<'a> {
    /// The query's and the subject's part.
    pub rows: [&'a str; 2],
    /// The positions of the first and the last residue of each.
    pub ends: [(i64, i64); 2],
    pub middle: String,
    /// The [mark](crate::results::mark) of each column.
    pub marks: &'a [u8],
}

/// The alignment, without its flanks, in lines of `width` columns.
pub(super) fn lines<'a>(
    labels: [&Label; 2],
    alignment: &'a Alignment,
    is_dna: bool,
    width: usize,
) -> Vec<Line<'a>> {
    let sides = [&alignment.query, &alignment.subject];
    let positions = [0, 1]
        .map(|k| sides[k].positions(labels[k]).skip(sides[k].flanks[0].len()).collect::<Vec<_>>());
    let middle: String = alignment
        .columns()
        .map(|(letter, _, mark)| match mark {
            IDENTICAL if is_dna => '|',
            IDENTICAL => letter.into(),
            POSITIVE if !is_dna => '+',
            _ => ' ',
        })
        .collect();
    let mut reached = [0, 1].map(|k| sides[k].ends(labels[k]).0);
    let line = |start: usize| {
        let line = start..middle.len().min(start + width);
        let ends = [0, 1].map(|k| {
            let mut here = positions[k][line.clone()].iter().flatten().copied();
            let first = here.clone().next().unwrap_or(reached[k]);
            // A codon ends two bases after its position.
            reached[k] = here.next_back().map_or(reached[k], |last| {
                last + sides[k].frame.map_or(0, |frame| 2 * i64::from(frame.signum()))
            });
            (first, reached[k])
        });
        Line {
            rows: sides.map(|side| &side.row[line.clone()]),
            ends,
            middle: middle[line.clone()].into(),
            marks: &alignment.marks.as_bytes()[line],
        }
    };
    (0..middle.len()).step_by(width).map(line).collect()
}

pub(super) fn rows(
    out: &mut impl Write,
    labels: [&Label; 2],
    alignment: &Alignment,
    is_dna: bool,
    width: usize,
    dialect: Dialect,
) -> io::Result<()> {
    let lines = lines(labels, alignment, is_dna, width);
    let sides = [&alignment.query, &alignment.subject];
    let all =
        (0..2).flat_map(|k| sides[k].positions(labels[k]).skip(sides[k].flanks[0].len()).flatten());
    let firsts = lines.iter().flat_map(|line| line.ends).map(|(first, _)| first);
    let widest = |most: usize, position: i64| most.max(position.to_string().len());
    let (digits, gap) = if dialect == Dialect::Own {
        (all.fold(3, widest), "  ")
    } else {
        (firsts.fold(4, widest), " ")
    };
    for line in lines {
        let [query, subject] = [0, 1].map(|k| {
            let (first, last) = line.ends[k];
            format!("{first:<digits$}{gap}{}{gap}{last}", line.rows[k])
        });
        writeln!(
            out,
            "\nQuery  {query}\n{:digits$}       {gap}{}\nSbjct  {subject}",
            "", line.middle
        )?;
    }
    Ok(())
}

pub(in crate::report) fn end(out: &mut impl Write, totals: &Totals) -> io::Result<()> {
    let library = totals.library;
    let p = &totals.parameters;
    writeln!(
        out,
        "\n  Database: {}\n  Number of letters in database: {}",
        totals.library_file, library.residues
    )?;
    writeln!(
        out,
        "  Number of sequences in database: {}\n\n\n\nMatrix: {}",
        library.sequences, p.matrix
    )?;
    p.gaps.allowed().map_or(Ok(()), |gaps| {
        writeln!(out, "Gap Penalties: Existence: {}, Extension: {}", gaps.open, gaps.extend)
    })
}
