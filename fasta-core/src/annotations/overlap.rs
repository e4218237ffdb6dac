//! What one alignment says about each feature that it overlaps.

use std::f64::consts::{LN_2, LN_10};

use crate::options::{Kind, Method};
use crate::results::{Alignment, Feature, FeatureKind, QueryResult, Scorer, Side, mark, pair_mark};
use crate::sequence::translate::reverse_complement;
use crate::sequence::{Label, code};

/// A feature in an alignment. Each pair of values has the query's, then the subject's.
pub(crate) struct Overlap<'a> {
    pub feature: &'a Feature,
    /// The sequence that has the feature: 0 for the query, and 1 for the subject.
    pub side: usize,
    /// Its first and last column, in the alignment with its query turned.
    pub columns: [usize; 2],
    pub detail: Detail,
}

pub(crate) enum Detail {
    Region(Region),
    Site(Site),
}

/// The part of an alignment that a domain spans.
pub(crate) struct Region {
    /// The first and last position in each sequence.
    pub ends: [[i64; 2]; 2],
    pub score: i64,
    /// The share of its pairs that are identical.
    pub identity: f64,
    /// Its share of the alignment's bit score.
    pub bits: Option<f64>,
    /// -10 log10 of the chance of this many bits between two unrelated sequences of these lengths.
    pub q_value: Option<f64>,
}

/// The column of a site, or that of a variant with its residue put in.
pub(crate) struct Site {
    pub symbol: char,
    pub positions: [i64; 2],
    pub residues: [u8; 2],
    /// A [`mark`].
    pub mark: u8,
    /// For a variant, the residue that it replaces, and what that would add to the score.
    pub replaced: Option<(char, i32)>,
}

/// The features that `alignment` overlaps, in the order in which they end. It is one of `result`'s
/// alignments with `subject`, as a report shows it.
pub(crate) fn overlaps<'a>(
    result: &'a QueryResult,
    subject: &Label,
    alignment: &Alignment,
) -> Vec<Overlap<'a>> {
    let (Some(features), Some(scorer)) = (&result.features, &result.scorer) else {
        return Vec::new();
    };
    let of_subject = features.subjects.get(&subject.number).map_or(&[][..], |own| own);
    if features.query.is_empty() && of_subject.is_empty() {
        return Vec::new();
    }
    // Every format must give the same scores, on whichever strand it shows the query.
    let turned = alignment.with_query_turned();
    let columns = ScoredColumns::new(result, scorer, subject, &turned);
    let mut overlaps: Vec<_> = (features.query.iter().map(|feature| (0, feature)))
        .chain(of_subject.iter().map(|feature| (1, feature)))
        .filter_map(|(side, feature)| columns.overlap(side, feature))
        .collect();
    overlaps.sort_by_key(|one| (one.columns[1], one.feature.kind == FeatureKind::Domain));
    if turned.query.is_reverse != alignment.query.is_reverse {
        for overlap in &mut overlaps {
            match &mut overlap.detail {
                Detail::Region(region) => region.ends.iter_mut().for_each(|ends| ends.reverse()),
                Detail::Site(site) => site.residues = site.residues.map(complement),
            }
        }
    }
    overlaps
}

fn complement(base: u8) -> u8 {
    reverse_complement(&[base])[0]
}

/// Where one sequence's residues stand in an alignment.
struct Residues {
    /// The column of each, and its position. A codon's is that of its middle base.
    places: Vec<(usize, i64)>,
    /// 1, or -1 on the reverse strand.
    direction: i64,
    /// The bases on each side of a position that belong to its residue: 1 for a codon.
    reach: i64,
}

impl Residues {
    fn new(side: &Side, label: &Label) -> Self {
        let direction = if side.is_reverse { -1 } else { 1 };
        let reach = i64::from(side.frame.is_some());
        let positions = side.positions(label).skip(side.flanks[0].len()).take(side.row.len());
        let places = positions
            .enumerate()
            .filter_map(|(column, position)| Some((column, position? + direction * reach)));
        Self { places: places.collect(), direction, reach }
    }

    /// Those at the positions from `low` to `high`.
    fn within(&self, low: i64, high: i64) -> &[(usize, i64)] {
        let (first, last) = if self.direction > 0 { (low, high) } else { (-high, -low) };
        let before = |limit| self.places.partition_point(|place| self.direction * place.1 < limit);
        &self.places[before(first)..before(last + 1)]
    }

    fn count_before(&self, column: usize) -> usize {
        self.places.partition_point(|place| place.0 < column)
    }

    /// The first and last position of the residue in `column`. A gap has the next residue's.
    fn at(&self, column: usize) -> [i64; 2] {
        let place = self.places.get(self.count_before(column)).or(self.places.last());
        let reach = self.direction * self.reach;
        place.map_or([0, 0], |&(_, middle)| [middle - reach, middle + reach])
    }
}

/// An alignment, column by column.
struct ScoredColumns<'a> {
    result: &'a QueryResult,
    scorer: &'a Scorer,
    subject: &'a Label,
    alignment: &'a Alignment,
    residues: [Residues; 2],
    scores: Vec<i32>,
}

impl<'a> ScoredColumns<'a> {
    fn new(
        result: &'a QueryResult,
        scorer: &'a Scorer,
        subject: &'a Label,
        alignment: &'a Alignment,
    ) -> Self {
        let residues = [
            Residues::new(&alignment.query, &result.query),
            Residues::new(&alignment.subject, subject),
        ];
        Self { result, scorer, subject, alignment, residues, scores: scorer.columns(alignment) }
    }

    fn overlap<'f>(&self, side: usize, feature: &'f Feature) -> Option<Overlap<'f>> {
        let residues = &self.residues[side];
        // A codon is in the domain that has its middle base, and has a site at any of its bases.
        let reach = if feature.kind == FeatureKind::Domain { 0 } else { residues.reach };
        let places = residues.within(feature.start - reach, feature.end + reach);
        let (first, last) = (places.first()?.0, places.last()?.0);
        let detail = match feature.kind {
            FeatureKind::Domain => Detail::Region(self.region(first, last)),
            FeatureKind::Site(symbol) => Detail::Site(self.site(first, symbol)),
            // The row has only the translation of the base that would change.
            FeatureKind::Variant(_) if reach > 0 => Detail::Site(self.site(first, 'V')),
            FeatureKind::Variant(letter) => Detail::Site(self.variant(first, side, letter as u8)),
        };
        Some(Overlap { feature, side, columns: [first, last], detail })
    }

    fn region(&self, first: usize, last: usize) -> Region {
        let all_marks = self.alignment.marks.as_bytes();
        let marks = &all_marks[first..=last];
        let mut score: i64 = self.scores[first..=last].iter().copied().map(i64::from).sum();
        if marks[0] == mark::GAP {
            // fasta36 charges a region that starts in a gap for opening it twice, and one residue
            // more. This first column's own cost is replaced by that.
            score -= i64::from(self.scores[first]) + 2 * i64::from(self.scorer.gaps.first());
        }
        let pairs = marks.iter().filter(|&&own| own != mark::GAP && own != mark::BETWEEN).count();
        let identities = marks.iter().filter(|&&own| own == mark::IDENTICAL).count();
        let bits = self.bits(score);
        Region {
            ends: self.residues.each_ref().map(|own| [own.at(first)[0], own.at(last)[1]]),
            score,
            identity: identities as f64 / pairs.max(1) as f64,
            bits,
            q_value: bits.map(|bits| self.q_value(bits)),
        }
    }

    /// Only a local alignment's bits grow in step with its score.
    fn bits(&self, score: i64) -> Option<f64> {
        let method = self.result.parameters.method;
        let is_local =
            !matches!(method, Method::Global | Method::Glocal) && method.set_kind().is_none();
        let bits = self.alignment.bits().filter(|_| is_local && self.alignment.score > 0)?;
        let share = bits * score as f64 / f64::from(self.alignment.score);
        Some(if share > 0.0 { share } else { 0.0 })
    }

    fn q_value(&self, bits: f64) -> f64 {
        let lengths = [self.result.query.len, self.subject.len].into_iter().zip(&self.residues);
        let cells: f64 =
            lengths.map(|(len, own)| len as f64 / (1 + 2 * own.reach) as f64).product();
        let q_value = -10.0 * crate::stats::ln_p(libm::log(cells) - bits * LN_2) / LN_10;
        if q_value > 0.0 { q_value } else { 0.0 }
    }

    fn site(&self, column: usize, symbol: char) -> Site {
        let Alignment { query, subject, marks, .. } = self.alignment;
        Site {
            symbol,
            positions: self.residues.each_ref().map(|own| own.at(column)[0]),
            residues: [query, subject].map(|side| side.row.as_bytes()[column].to_ascii_uppercase()),
            mark: marks.as_bytes()[column],
            replaced: None,
        }
    }

    fn variant(&self, column: usize, side: usize, letter: u8) -> Site {
        let kind = self.result.parameters.kind;
        let is_turned = kind == Kind::Dna && self.residues[side].direction < 0;
        let on_other_strand = |letter| if is_turned { complement(letter) } else { letter };
        let mut site = self.site(column, 'V');
        let usual = std::mem::replace(&mut site.residues[side], on_other_strand(letter));
        let mut gain = 0;
        if !matches!(site.mark, mark::GAP | mark::BETWEEN) {
            let [query, subject] = site.residues;
            let position = self.alignment.query.range.start + self.residues[0].count_before(column);
            let score = self.scorer.pair(position, code(query), code(subject));
            site.mark = pair_mark(kind.compared(), query, subject, score);
            gain = score - self.scores[column];
        }
        Site { replaced: Some((on_other_strand(usual).into(), gain)), ..site }
    }
}
