//! The features in an alignment, in fasta36's notations and as JSON.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::number::{fraction, never_rounding_to_one, or_na};
use crate::annotations::{Detail, Overlap, Region, Site};
use crate::results::{Alignment, FeatureKind, mark};

/// How a site's two residues compare: the symbol between them, and the word for it.
fn state(site: &Site) -> (char, &'static str) {
    match site.mark {
        mark::IDENTICAL => ('=', "identical"),
        mark::POSITIVE => ('>', "similar"),
        mark::ZERO => ('z', "neutral"),
        mark::NEGATIVE => ('<', "different"),
        _ => ('-', "gap"),
    }
}

/// Such as `99I>103V`.
fn column(site: &Site) -> String {
    let [query, subject] = site.residues.map(char::from);
    format!("{}{query}{}{}{subject}", site.positions[0], state(site).0, site.positions[1])
}

/// Such as `R82C`, for a variant.
fn substitution(overlap: &Overlap, site: &Site) -> Option<String> {
    let FeatureKind::Variant(letter) = overlap.feature.kind else { return None };
    Some(format!("{}{}{letter}", site.replaced?.0, overlap.feature.start))
}

/// A region's ends, score, bits, identity and Q-value.
fn numbers(region: &Region) -> [String; 5] {
    let [[query_start, query_end], [start, end]] = region.ends;
    let decimal = |value: Option<f64>| or_na(value.map(|value| format!("{value:.1}")));
    [
        format!("{query_start}-{query_end}:{start}-{end}"),
        region.score.to_string(),
        decimal(region.bits),
        fraction(region.identity),
        decimal(region.q_value),
    ]
}

/// A name that can stand in a code.
fn word(name: &str) -> String {
    name.replace(|c: char| c.is_whitespace() || matches!(c, '|' | ';'), "_")
}

/// A line for each feature, to stand above an alignment's scores.
pub(super) fn lines(out: &mut impl Write, overlaps: &[Overlap]) -> io::Result<()> {
    for overlap in overlaps {
        let prefix = ["q", ""][overlap.side];
        // Parsers of the report take `>>` for the start of a section.
        let name = overlap.feature.name.replace(">>", ">_");
        let site = match &overlap.detail {
            Detail::Site(site) => site,
            Detail::Region(region) => {
                let [ends, score, bits, identity, q] = numbers(region);
                write!(out, " {prefix}Region: {ends} : score={score}; bits={bits}; ")?;
                writeln!(out, "Id={identity}; Q={q} :  {name}")?;
                continue;
            }
        };
        match substitution(overlap, site) {
            Some(change) => write!(out, " {prefix}Variant: {} : {change}", column(site))?,
            None => write!(out, " {prefix}Site:{} : {}", site.symbol, column(site))?,
        }
        writeln!(out, "{}{name}", if name.is_empty() { "" } else { " : " })?;
    }
    Ok(())
}

/// The field that follows an alignment's code in `-m 8` and `-m 9`.
pub(super) fn code(overlaps: &[Overlap]) -> String {
    let item = |overlap: &Overlap| {
        let (symbol, text) = match &overlap.detail {
            Detail::Site(site) => (site.symbol, column(site)),
            Detail::Region(region) => {
                let [ends, score, bits, identity, q] = numbers(region);
                let name = word(&overlap.feature.name);
                ('R', format!("{ends}:s={score};b={bits};I={identity};Q={q};C={name}"))
            }
        };
        if overlap.side == 0 { format!("|{symbol}X:{text}") } else { format!("|X{symbol}:{text}") }
    };
    overlaps.iter().map(item).collect()
}

/// The [`code`] after a tab, or nothing if there are no features.
pub(super) fn optional_code(overlaps: &[Overlap]) -> String {
    if overlaps.is_empty() { String::new() } else { format!("\t{}", code(overlaps)) }
}

/// The end of a row of `-m 9i`: the subject's domains, and its variants that would raise the score.
pub(super) fn names(overlaps: &[Overlap]) -> String {
    let name = |overlap: &Overlap| match &overlap.detail {
        Detail::Region(_) => Some(word(&overlap.feature.name)),
        Detail::Site(site) if site.replaced?.1 > 0 => substitution(overlap, site),
        Detail::Site(_) => None,
    };
    let names: Vec<_> = overlaps.iter().filter(|one| one.side == 1).filter_map(name).collect();
    if names.is_empty() { String::new() } else { format!(" {};", names.join(";")) }
}

/// The symbols that mark features in the two rulers of an alignment, each with its column.
#[derive(Default)]
pub(super) struct RulerMarks([Vec<(usize, char)>; 2]);

impl RulerMarks {
    /// Columns are counted from the start of `alignment`'s longer flank.
    pub fn new(overlaps: &[Overlap], alignment: &Alignment) -> Self {
        let lead = alignment.query.flanks[0].len().max(alignment.subject.flanks[0].len());
        let mut marks = Self::default();
        for Overlap { side, columns: [first, last], detail, .. } in overlaps {
            match detail {
                Detail::Region(_) => {
                    marks.0[*side].extend([(lead + first, '['), (lead + last, ']')])
                }
                Detail::Site(site) => marks.0[*side].push((lead + first, site.symbol)),
            }
        }
        marks
    }

    /// One side's `ruler` of `columns`, with its marks. A number that a mark would hide is left out.
    pub fn onto(
        &self,
        ruler: String,
        side: usize,
        columns: std::ops::Range<usize>,
        margin: usize,
    ) -> String {
        let mut line: Vec<_> = ruler.chars().collect();
        for &(column, symbol) in self.0[side].iter().filter(|mark| columns.contains(&mark.0)) {
            let place = margin + column - columns.start;
            line.resize(line.len().max(place + 1), ' ');
            if line[place].is_ascii_digit() {
                let (before, after) = line.split_at_mut(place);
                let digits = before.iter_mut().rev().take_while(|c| c.is_ascii_digit());
                digits
                    .chain(after.iter_mut().take_while(|c| c.is_ascii_digit()))
                    .for_each(|c| *c = ' ');
            }
            line[place] = symbol;
        }
        line.into_iter().collect()
    }
}

pub(super) fn json(overlap: &Overlap) -> Value {
    let Overlap { feature, side, detail, .. } = overlap;
    let rounded = |value: f64| (value * 1000.0).round() / 1000.0;
    let sequence = ["query", "subject"][*side];
    match detail {
        Detail::Region(Region { ends: [query, subject], score, identity, bits, q_value }) => {
            json!({
                "type": "domain", "sequence": sequence, "name": feature.name,
                "start": feature.start, "end": feature.end,
                "qstart": query[0], "qend": query[1], "sstart": subject[0], "send": subject[1],
                "score": score, "bitscore": bits.map(rounded),
                "pident": rounded(100.0 * never_rounding_to_one(*identity, 5)),
                "qvalue": q_value.map(rounded),
            })
        }
        Detail::Site(site) => json!({
            "type": if site.symbol == 'V' { "variant" } else { "site" },
            "sequence": sequence, "name": feature.name, "position": feature.start,
            "symbol": site.symbol,
            "qpos": site.positions[0], "spos": site.positions[1],
            "qresidue": char::from(site.residues[0]), "sresidue": char::from(site.residues[1]),
            "state": state(site).1, "conserved": site.mark == mark::IDENTICAL,
            "substitution": substitution(overlap, site),
            "score_change": site.replaced.map(|(_, gain)| gain),
        }),
    }
}
