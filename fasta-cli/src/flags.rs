//! Turns the library's names for options into this command's flags, in errors and notes.

use fasta_core::{Error, printable};

/// Each field of `Options` and `Pairwise`, with the flag that sets it.
const FLAGS: &[(&str, &str)] = &[
    ("method", "--method"),
    ("fast", "--fast"),
    ("scoring", "-s"),
    ("query_alphabet", "-p or -n"),
    ("library_alphabet", "--library-type"),
    ("strands", "-3 or -i"),
    ("genetic_code", "-t"),
    ("translate_both", "--translate"),
    ("frameshift_cost", "-j"),
    ("frameshifts_within_codons", "--within-codons"),
    ("subject_lengths", "-M"),
    ("gap_open", "-f"),
    ("gap_extend", "-g"),
    ("ktup", "KTUP"),
    ("max_evalue", "-E"),
    ("max_hits", "-b"),
    ("min_identity", "--min-identity"),
    ("min_query_cover", "--min-query-cover"),
    ("min_subject_cover", "--min-subject-cover"),
    ("no_self_hits", "--no-self-hits"),
    ("top_percent", "--top"),
    ("best_per_region", "--best-per-region"),
    ("trim", "--trim"),
    ("max_differences", "--max-differences"),
    ("flank", "--flank"),
    ("predict", "--predict"),
    ("predict_model", "--predict-model"),
    ("library_size", "-Z"),
    ("bias_correction", "--no-bias-correction"),
    ("mask_low_complexity", "--mask"),
    ("mask_lower_case", "-S"),
    ("iterations", "--iterations"),
    ("inclusion_evalue", "--inclusion"),
    ("no_gate", "--no-gate"),
    ("stage_scores", "-m"),
    ("threads", "-T"),
    ("simd", "--simd"),
    ("min_evalue", "-F"),
    ("min_hits", "-b"),
    ("further_alignments", "-E"),
    ("statistics", "-z"),
    ("ungapped", "--ungapped"),
    ("wobble", "-U"),
    ("base_change_cost", "-j"),
    ("word_threshold", "--word-threshold"),
    ("hit_window", "--hit-window"),
    ("x_drop", "--x-drop"),
    ("band_width", "--band-width"),
    ("join_penalty", "--join-penalty"),
    ("min_initn", "--min-initn"),
    ("rank_by", "--rank-by"),
    ("subject", "--id"),
    ("start_profile", "-P or --msa"),
    ("keep_profile", "--save-profile"),
    ("histogram", "-H"),
    ("all_scores", "-R"),
    ("context", "-W"),
    ("require_dna", "-m sam"),
    ("shard", "--shard"),
    ("hit_memory", "--hit-memory"),
    ("mode", "--mode"),
    ("gap_shape", "--gap-log or --gap-table"),
    ("band", "--band"),
    ("wanted", "--optima or --best"),
    ("significance", "-m"),
    ("table", "--table"),
    ("edit_distance", "--edit-distance"),
];

/// `text` with a flag in place of each field that it names in backticks.
pub fn in_text(text: &str) -> String {
    FLAGS.iter().fold(text.into(), |text, (field, flag)| text.replace(&format!("`{field}`"), flag))
}

/// `error` as the command prints it. The names of its file and record are left as they are.
pub fn in_error(error: &Error) -> String {
    let text = error.to_string();
    let message_start = text.find(&printable(error.message())).unwrap_or(0);
    let (place, message) = text.split_at(message_start);
    format!("{place}{}", in_text(message))
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;
    use fasta_core::{Options, Pairwise};

    use super::*;

    #[test]
    fn every_field_has_a_flag() {
        let listing = format!("{:#?}\n{:#?}", Options::default(), Pairwise::default());
        let fields: Vec<_> = listing
            .lines()
            .filter_map(|line| Some(line.strip_prefix("    ")?.split_once(':')?.0))
            // Nested fields are indented further. No flag sets the hidden ones.
            .filter(|field| !field.starts_with(' ') && !["habits"].contains(field))
            .collect();
        assert!(fields.contains(&"max_evalue") && fields.contains(&"band"));
        for field in fields {
            assert!(FLAGS.iter().any(|(name, _)| *name == field), "{field} has no flag");
        }
    }

    #[test]
    fn every_flag_in_the_table_exists() {
        let cli = crate::cli::Cli::command();
        let mut known = Vec::new();
        for argument in cli.get_subcommands().flat_map(clap::Command::get_arguments) {
            known.extend(argument.get_short().map(|letter| format!("-{letter}")));
            known.extend(argument.get_long().map(|name| format!("--{name}")));
        }
        let words = FLAGS.iter().flat_map(|(_, flag)| flag.split(' '));
        for flag in words.filter(|word| word.starts_with('-')) {
            assert!(known.iter().any(|name| name == flag), "there is no {flag}");
        }
    }

    #[test]
    fn fields_become_flags_but_file_names_stay() {
        let error =
            Error::input("`band`.fa", "`subject_lengths` allows no `x`").help("drop `band`");
        assert_eq!(in_error(&error), "`band`.fa: -M allows no `x`\n  help: drop --band");
    }
}
