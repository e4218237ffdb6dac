//! Refuses options that do not go with each other, or with the kind of search.

use super::choices::{Method, Origin, RankBy, StartProfile, Strands};
use super::kind::Kind;
use super::settings::Options;
use crate::align::Mode;
use crate::error::{Error, Result};
use crate::sequence::Alphabet;

/// The checks that need no sequence. A search makes them once, before it reads a file.
pub(crate) fn check(options: &Options) -> Result<()> {
    options.check_ranges()?;
    if options.iterations > 1 && options.shard.is_some() {
        return Err(Error::usage("a shard cannot iterate, as each round needs the hits of all")
            .help("iterate on one machine with `keep_profile`, then search the shards with that profile"));
    }
    let has_blast_options =
        options.word_threshold.or(options.x_drop).is_some() || options.hit_window.is_some();
    let has_classic_options =
        options.band_width.or(options.join_penalty).or(options.min_initn).is_some();
    let rules = [
        (
            options.shard.is_some_and(|shard| !(1..=shard.of).contains(&shard.number)),
            "the number of a `shard` is from 1 to the number of shards",
        ),
        (
            has_blast_options && options.method != Method::Blast,
            "the options for words and extensions need `method` blast",
        ),
        (
            has_classic_options && options.method != Method::Classic,
            "the options for the band and the join need `method` classic",
        ),
        (
            options.fast && (options.method != Method::Fasta || options.ktup.is_some()),
            "`fast` has its own way of choosing pairs, and goes with no other `method` or `ktup`",
        ),
        (
            options.method.set_kind().is_some() && has_options_of_whole_sequences(options),
            "a set of peptides is placed without profiles, and has no list or histogram of scores",
        ),
        (
            options.predictor().is_some() && options.method.mode() != Mode::Local,
            "`predict` and `predict_model` are for local searches",
        ),
        (
            options.predictor().is_some()
                && matches!(options.start_profile, Some(StartProfile(Origin::Profiles(..)))),
            "the queries come with their profiles, so `predict` and `predict_model` cannot be used",
        ),
        (
            options.trim == Some(true) && !options.can_trim(),
            "`trim` is for local searches with whole sequences",
        ),
        (
            options.max_differences.is_some()
                && (options.method != Method::Glocal
                    || !options.statistics
                    || options.gap_extend == Some(0)),
            "`max_differences` needs `method` glocal, with E-values and a cost for each residue of a gap",
        ),
        (
            options.rank_by != RankBy::Score
                && !matches!(options.method, Method::Fasta | Method::Classic),
            "`rank_by` needs a method that has stage scores: fasta or classic",
        ),
        (
            (options.ungapped || options.iterations > 1) && !options.is_local(),
            "`ungapped` and `iterations` are for local searches",
        ),
    ];
    first_broken(&rules).map_or(Ok(()), |rule| Err(Error::usage(rule)))
}

fn has_options_of_whole_sequences(options: &Options) -> bool {
    options.has_own_profile()
        || options.keep_profile
        || options.predictor().is_some()
        || options.histogram
        || options.all_scores
}

fn first_broken(rules: &[(bool, &'static str)]) -> Option<&'static str> {
    rules.iter().find(|(is_broken, _)| *is_broken).map(|(_, rule)| *rule)
}

/// The checks that depend on what the query and the library are made of.
pub(crate) fn check_for_kind(options: &Options, kind: Kind) -> Result<()> {
    if options.require_dna {
        kind.check_for_sam()?;
    }
    let is_translated = kind.translates().contains(&true);
    let has_protein_words =
        options.word_threshold.is_some() || options.hit_window.is_some_and(|window| window > 0);
    let has_profile =
        options.start_profile.is_some() || options.keep_profile || options.predictor().is_some();
    let rules = [
        (
            is_translated && (!options.is_local() || options.method == Method::Classic),
            "this method does not translate",
        ),
        (
            options.translate_both && kind != Kind::TranslatedBoth,
            "`translate_both` needs DNA on both sides",
        ),
        (
            options.iterations > 1 && kind != Kind::Protein,
            "`iterations` is for proteins against proteins",
        ),
        (
            options.method.set_kind().is_some() && kind.translates()[0],
            "the pieces of a set are not translated",
        ),
        (options.method == Method::Fastf && kind == Kind::Dna, "a mixture is of peptides"),
        (has_profile && kind.query() != Alphabet::Protein, "a profile is of a protein query"),
        (
            kind == Kind::Dna && has_protein_words,
            "`word_threshold` and `hit_window` are for proteins",
        ),
        (options.wobble && kind != Kind::Dna, "`wobble` scores RNA against DNA or RNA"),
        (
            options.strands == Strands::Reverse && kind == Kind::Protein,
            "`strands` needs a strand to turn",
        ),
    ];
    first_broken(&rules).map_or(Ok(()), |rule| Err(kind.unsupported(rule)))
}

/// The options that were given and have no effect on `kind`. They are not refused, since a script
/// may give them to every search, and a file may have queries of several kinds.
pub(crate) fn ignored_options(options: &Options, kind: Kind) -> impl Iterator<Item = &'static str> {
    let is_translated = kind.translates().contains(&true);
    let is_set = options.method.set_kind().is_some();
    let ignored = [
        (is_set && options.gap_open.or(options.gap_extend).is_some(), "a gap cost"),
        (options.fast && options.predictor().is_some(), "`fast`, beside a predicted profile,"),
        (options.strands == Strands::Forward && kind == Kind::Protein, "`strands`"),
        (options.genetic_code != 1 && !is_translated, "`genetic_code`, the genetic code,"),
        (options.frameshift_cost.is_some() && !kind.has_frameshifts(), "`frameshift_cost`"),
        (
            options.frameshifts_within_codons && !kind.has_frameshifts(),
            "`frameshifts_within_codons`",
        ),
        (
            options.inclusion_evalue.is_some() && options.iterations <= 1,
            "`inclusion_evalue`, without `iterations`,",
        ),
    ];
    ignored.into_iter().filter(|(is_ignored, _)| *is_ignored).map(|(_, name)| name)
}
