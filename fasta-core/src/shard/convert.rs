//! Conversions between results and the stored types of [`v1`].

#![allow(clippy::needless_update, reason = "it lets a new filter go unstored")]

use std::ops::Range;

use super::v1;
use crate::library::Size;
use crate::method::StageScores;
use crate::options::{Kind, Method, RankBy};
use crate::results::{
    Alignment, Bar, Counts, Cutoffs, Discount, Excerpt, Filters, Hit, Parameters, QueryResult,
    Side, Significance,
};
use crate::scoring::Gaps;
use crate::sequence::Label;

/// A value that a part file keeps as an `S`.
pub(super) trait StoredAs<S> {
    fn stored(&self) -> S;
    fn restored(stored: S) -> Self;
}

/// Implements [`StoredAs`] with two expressions.
macro_rules! stored_as {
    ($type:ty => $stored:ty, |$value:ident| $there:expr, |$kept:pat_param| $back:expr) => {
        impl StoredAs<$stored> for $type {
            fn stored(&self) -> $stored {
                let $value = self;
                $there
            }
            fn restored($kept: $stored) -> Self {
                $back
            }
        }
    };
}

macro_rules! unchanged {
    ($($type:ty),*) => { $(stored_as!($type => $type, |value| value.to_owned(), |value| value);)* };
}

/// For a struct whose stored twin has these fields. After `..`, any others get their defaults.
macro_rules! fields {
    ($type:ident: $($field:ident)* $(.. $others:expr)?) => {
        stored_as!(
            $type => v1::$type,
            |value| v1::$type { $($field: value.$field.stored()),* },
            |stored| $type { $($field: StoredAs::restored(stored.$field),)* $(..$others)? }
        );
    };
}

/// For an enum whose stored twin has the same variants.
macro_rules! variants {
    ($type:ident: $($variant:ident)*) => {
        stored_as!(
            $type => v1::$type,
            |value| match value { $($type::$variant => v1::$type::$variant),* },
            |stored| match stored { $(v1::$type::$variant => $type::$variant),* }
        );
    };
}

impl<S, T: StoredAs<S>> StoredAs<Vec<S>> for Vec<T> {
    fn stored(&self) -> Vec<S> {
        self.iter().map(T::stored).collect()
    }

    fn restored(stored: Vec<S>) -> Self {
        stored.into_iter().map(T::restored).collect()
    }
}

impl<S, T: StoredAs<S>> StoredAs<Option<S>> for Option<T> {
    fn stored(&self) -> Option<S> {
        self.as_ref().map(T::stored)
    }

    fn restored(stored: Option<S>) -> Self {
        stored.map(T::restored)
    }
}

unchanged!(bool, i8, i32, i64, u32, u64, usize, f64, String);
unchanged!((i32, i32), [u32; 2], [String; 2], Range<usize>);

fields!(QueryResult: query bases qualities digests query_file library_file library parameters counts
    histogram rounds discounted hits runner_up ..Default::default());
fields!(Parameters: method kind is_windowed shifts_within_codons matrix extremes gaps ktup is_gated
    has_spaced_words is_trimmed cutoffs is_separate library_size remarks statistics ..Default::default());
fields!(Cutoffs: max_evalue min_evalue max_repeat_evalue min_hits max_hits rank_by filters);
fields!(Label: title number len offset title_separators taxids);
fields!(Hit: subject alignments round allowance);
fields!(Alignment: score significance stages query subject marks);
fields!(Side: range row is_reverse frame flanks excerpt ..Default::default());
fields!(Significance: bits ln_evalue);
fields!(StageScores: init1 initn opt);
fields!(Size: sequences residues);
fields!(Gaps: open extend);
fields!(Bar: from observed expected);
fields!(Discount: subject before after);
// A shard has applied any further filter that looks at one alignment, so that need not be stored.
fields!(Filters: min_identity min_query_cover min_subject_cover no_self_hits top_percent
    best_per_region ..Default::default());

variants!(Method: Fasta Sw Global Glocal Blast Classic Fasts Fastm Fastf);
variants!(Kind: Protein Dna TranslatedQuery TranslatedLibrary TranslatedBoth);
variants!(RankBy: Score Init1 Initn Opt Raw);

stored_as!(Counts => [u64; 4], |counts| counts.0, |counts| Counts(counts));
stored_as!(f64 => Option<f64>, |limit| Some(*limit), |limit| limit.unwrap_or(f64::INFINITY));
stored_as!(
    RankBy => Option<v1::RankBy>,
    |order| (*order != RankBy::Score).then(|| order.stored()),
    |order| order.map(Self::restored).unwrap_or_default()
);
stored_as!(
    Filters => Option<v1::Filters>,
    |filters| (*filters != Filters::default()).then(|| filters.stored()),
    |filters| filters.map(Self::restored).unwrap_or_default()
);
stored_as!(
    Box<Excerpt> => (Range<usize>, String),
    |excerpt| (excerpt.range.clone(), excerpt.residues.clone()),
    |(range, residues)| Box::new(Excerpt { range, residues })
);
