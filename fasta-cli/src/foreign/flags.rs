//! What each flag of BLAST and of DIAMOND means here.

/// What a foreign flag becomes.
#[derive(Clone, Copy)]
pub enum Meaning {
    /// This flag, with the same value.
    Valued(&'static str),
    /// These words, for a flag with no value.
    Switch(&'static str),
    /// The words that this makes of its value. None if there are none.
    Converted(fn(&str) -> Option<&'static str>),
    /// Its value is kept under this name, since its meaning depends on other flags.
    Kept(Setting),
    /// It has a value, and only tunes a heuristic that is not ours.
    Tuning,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Setting {
    Query,
    Database,
    Subject,
    Format,
    Task,
    MaxTargets,
    MaxDescriptions,
    MaxAlignments,
    Culling,
    WordSize,
    XDrop,
    DatabaseSize,
    Matrix,
    Reward,
    Penalty,
    GapOpen,
    GapExtend,
}

/// Flags that mean the same, parted by spaces; the programs that take them when fasta stands in; and
/// their meaning. A program is `p`, `n`, `x` or `t`, for blastp, blastn, blastx and tblastn.
pub type Flag = (&'static str, &'static str, Meaning);

use Meaning::{Converted, Kept, Switch, Tuning, Valued};

pub const BLAST: &[Flag] = &[
    ("-query", "pnxt", Kept(Setting::Query)),
    ("-in", "", Kept(Setting::Query)),
    ("-db", "pnxt", Kept(Setting::Database)),
    ("-subject", "pnxt", Kept(Setting::Subject)),
    ("-out", "pnxt", Valued("-O")),
    ("-outfmt", "pnxt", Kept(Setting::Format)),
    ("-evalue", "pnxt", Valued("-E")),
    ("-num_threads", "pnxt", Valued("-T")),
    ("-task", "pnxt", Kept(Setting::Task)),
    ("-max_target_seqs", "pnxt", Kept(Setting::MaxTargets)),
    ("-num_descriptions", "pnxt", Kept(Setting::MaxDescriptions)),
    ("-num_alignments", "pnxt", Kept(Setting::MaxAlignments)),
    ("-max_hsps", "pnxt", Valued("--max-hsps")),
    ("-perc_identity", "n", Valued("--min-identity")),
    ("-qcov_hsp_perc", "pnxt", Valued("--min-query-cover")),
    ("-culling_limit", "pnxt", Kept(Setting::Culling)),
    ("-line_length", "pnxt", Valued("-w")),
    ("-dbsize", "pnxt", Kept(Setting::DatabaseSize)),
    ("-ungapped", "pnxt", Switch("--ungapped")),
    ("-strand", "nx", Converted(strand)),
    ("-matrix", "pxt", Kept(Setting::Matrix)),
    ("-reward", "n", Kept(Setting::Reward)),
    ("-penalty", "n", Kept(Setting::Penalty)),
    ("-gapopen", "pnxt", Kept(Setting::GapOpen)),
    ("-gapextend", "pnxt", Kept(Setting::GapExtend)),
    ("-query_gencode", "x", Valued("-t")),
    ("-db_gencode", "t", Valued("-t")),
    ("-lcase_masking", "pnxt", Switch("-S")),
    ("-seg", "pxt", Converted(|value| Some(if value == "no" { "" } else { "--mask" }))),
    // DUST is blastn's only guard against biased stretches, as the correction is ours.
    (
        "-dust",
        "n",
        Converted(|value| Some(if value == "no" { "--no-bias-correction" } else { "" })),
    ),
    ("-comp_based_stats", "pxt", Converted(composition)),
    ("-xdrop_gap_final", "pnxt", Kept(Setting::XDrop)),
    ("-word_size", "pnxt", Kept(Setting::WordSize)),
    ("-xdrop_ungap -xdrop_gap -window_size -soft_masking -mt_mode", "pnxt", Tuning),
    ("-threshold", "pxt", Tuning),
    (
        "-off_diagonal_range -min_raw_gapped_score -template_type -template_length -use_index -index_name",
        "n",
        Tuning,
    ),
    ("-no_greedy", "n", Switch("")),
    ("-use_sw_tback", "pxt", Switch("")),
    ("-num_iterations", "", Valued("--iterations")),
    ("-inclusion_ethresh", "", Valued("--inclusion")),
    ("-out_ascii_pssm", "", Valued("--save-profile")),
    ("-html", "", Switch("-m html")),
];

pub const DIAMOND: &[Flag] = &[
    ("--query -q --in", "", Kept(Setting::Query)),
    ("--db -d", "", Kept(Setting::Subject)),
    ("--evalue -e", "", Valued("-E")),
    ("--out -o", "", Valued("-O")),
    ("--outfmt -f", "", Kept(Setting::Format)),
    ("--threads -p", "", Valued("-T")),
    ("--max-target-seqs -k", "", Kept(Setting::MaxTargets)),
    ("--max-hsps", "", Valued("--max-hsps")),
    ("--top", "", Valued("--top")),
    ("--id", "", Valued("--min-identity")),
    ("--query-cover", "", Valued("--min-query-cover")),
    ("--subject-cover", "", Valued("--min-subject-cover")),
    ("--un", "", Valued("--no-hits")),
    ("--matrix", "", Kept(Setting::Matrix)),
    ("--gapopen", "", Kept(Setting::GapOpen)),
    ("--gapextend", "", Kept(Setting::GapExtend)),
    ("--frameshift -F", "", Valued("-j")),
    ("--query-gencode", "", Valued("-t")),
    ("--no-self-hits", "", Switch("--no-self-hits")),
    ("--header", "", Switch("--header")),
    // The translation looks for the first two itself.
    ("--range-culling --ultra-sensitive --quiet", "", Switch("")),
    (
        "--fast --faster --mid-sensitive --sensitive --more-sensitive --very-sensitive",
        "",
        Switch(""),
    ),
    ("--strand", "", Converted(strand)),
    ("--comp-based-stats", "", Converted(composition)),
];

fn strand(value: &str) -> Option<&'static str> {
    let strands = [("both", ""), ("plus", "-3"), ("minus", "-i")];
    strands.into_iter().find(|(name, _)| *name == value).map(|(_, flag)| flag)
}

fn composition(value: &str) -> Option<&'static str> {
    Some(if matches!(value, "0" | "F" | "f") { "--no-bias-correction" } else { "" })
}

pub fn find(flags: &'static [Flag], word: &str) -> Option<&'static Flag> {
    flags.iter().find(|(names, ..)| names.split(' ').any(|name| name == word))
}
