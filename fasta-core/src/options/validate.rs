//! Options that do not go with each other, or with the kind of search.

use super::kind::Kind;
use super::settings::{Method, Options, Strands};
use crate::error::{Error, Result};
use crate::sequence::Alphabet;

/// Refuses options that `kind` has no use for.
pub(crate) fn refuse_misfits(options: &Options, kind: Kind) -> Result<()> {
    if options.method != Method::Blast
        && (options.word_threshold.is_some()
            || options.hit_window.is_some()
            || options.x_drop.is_some())
    {
        return Err(Error::usage("the options for words and extensions need --method blast"));
    }
    if options.method != Method::Classic
        && options.band_width.or(options.join_penalty).or(options.min_initn).is_some()
    {
        return Err(Error::usage("the options for the band and the join need the classic method"));
    }
    if options.band_width == Some(0) {
        return Err(Error::usage("`band_width` must be at least 1"));
    }
    if (options.ungapped || options.iterations > 1) && !options.is_local() {
        return Err(Error::usage("--ungapped and --iterations are for local searches"));
    }
    if options.require_dna {
        kind.check_for_sam()?;
    }
    let is_translated = kind.translates().contains(&true);
    let misfits = [
        (
            is_translated && (!options.is_local() || options.method == Method::Classic),
            "this method does not translate",
        ),
        (
            options.translate_both && kind != Kind::TranslatedBoth,
            "--translate needs DNA on both sides",
        ),
        (
            options.iterations > 1 && kind != Kind::Protein,
            "--iterations is for proteins against proteins",
        ),
        (
            (options.start_profile.is_some() || options.keep_profile)
                && kind.query() != Alphabet::Protein,
            "a profile is of a protein query",
        ),
        (
            kind == Kind::Dna
                && (options.word_threshold.is_some()
                    || options.hit_window.is_some_and(|window| window > 0)),
            "--word-threshold and --hit-window are for proteins",
        ),
        (options.wobble && kind != Kind::Dna, "-U scores RNA against DNA or RNA"),
        (options.strands == Strands::Reverse && kind == Kind::Protein, "-i needs a strand to turn"),
    ];
    misfits.iter().find(|misfit| misfit.0).map_or(Ok(()), |(_, rule)| Err(kind.misfit(rule)))
}

/// The options that were given and have no effect on `kind`. They are not refused, since a script
/// may give them to every search, and a file may have queries of several kinds.
pub(crate) fn idle_options(options: &Options, kind: Kind) -> impl Iterator<Item = &'static str> {
    let idle = [
        (options.strands == Strands::Forward && kind == Kind::Protein, "-3"),
        (options.genetic_code != 1 && !kind.translates().contains(&true), "-t, the genetic code,"),
        (options.frameshift_cost.is_some() && !kind.has_frameshifts(), "-j"),
        (options.frameshifts_within_codons && !kind.has_frameshifts(), "--within-codons"),
        (
            options.inclusion_evalue.is_some() && options.iterations <= 1,
            "--inclusion, without --iterations,",
        ),
    ];
    idle.into_iter().filter(|option| option.0).map(|option| option.1)
}
