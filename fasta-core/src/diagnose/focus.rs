//! The one pair that `fasta explain` looks at.

use crate::error::Error;
use crate::input::Source;
use crate::sequence::Label;

/// Which pair is explained.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Focus {
    /// The query's id, or a part of it between bars. By default it is the first.
    pub query: Option<String>,
    /// Likewise the subject's.
    pub subject: Option<String>,
    /// What to plot, if anything.
    pub dots: Option<DotRule>,
}

/// Whether `label` is the one that `wanted` names.
pub(crate) fn is_wanted(wanted: Option<&String>, label: &Label) -> bool {
    wanted.is_none_or(|wanted| {
        label.id() == wanted || label.id().split('|').skip(1).any(|part| part == wanted)
    })
}

/// `is_limited` tells whether `subject_lengths` has left sequences out.
pub(crate) fn not_found(source: &Source, wanted: Option<&String>, is_limited: bool) -> Error {
    let id = wanted.map(|id| format!("the id \"{id}\""));
    let needs: Vec<_> = id
        .into_iter()
        .chain(is_limited.then(|| "a length that `subject_lengths` allows".into()))
        .collect();
    Error::input(source.name(), format_args!("no sequence has {}", needs.join(" and ")))
}

/// What makes a dot.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct DotRule {
    /// The most bins along each side.
    pub bins: usize,
    /// This many pairs along a diagonal, and not a hot spot.
    pub window: Option<usize>,
    /// The score that they must reach. By default, one that chance seldom does.
    pub threshold: Option<i32>,
}
