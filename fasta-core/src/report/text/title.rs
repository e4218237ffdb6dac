//! Titles, made safe for parsers of fasta36's report.

/// `text` without the `>` signs that mark the sections of fasta36's report.
pub(super) fn unmarked(text: &str) -> String {
    text.trim_start_matches('>').replace(">>", ">_")
}
