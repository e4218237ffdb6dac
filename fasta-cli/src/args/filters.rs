//! Options that say which hits are reported, beyond `-E`.

use fasta_core::Options;

use crate::progress::note;

#[derive(clap::Args)]
#[command(next_help_heading = "Filters, applied before -b")]
pub struct FilterArgs {
    /// Least percentage of identical columns in an alignment
    #[arg(long, value_name = "PERCENT", value_parser = percent)]
    min_identity: Option<f64>,
    /// Least percentage of the query that an alignment spans
    #[arg(long, value_name = "PERCENT", value_parser = percent)]
    min_query_cover: Option<f64>,
    /// Least percentage of the subject that an alignment spans
    #[arg(long, value_name = "PERCENT", value_parser = percent)]
    min_subject_cover: Option<f64>,
    /// With --method glocal: every site with at most N mismatches and gap positions, whatever its E-value
    ///
    /// A compatible IUPAC code is no difference.
    #[arg(long, value_name = "N")]
    max_differences: Option<usize>,
    /// Leave out subjects that have the query's id
    #[arg(long)]
    no_self_hits: bool,
    /// Report only subjects within so many percent of the query's best bit score
    #[arg(long, value_name = "PERCENT", value_parser = percent)]
    top: Option<f64>,
    /// For long queries: report the best N alignments of each region of the query
    ///
    /// An alignment is left out if N better ones cover more than half of it in the query.
    /// --top then also holds for each region.
    #[arg(long, value_name = "N")]
    best_per_region: Option<usize>,
}

fn percent(text: &str) -> Result<f64, &'static str> {
    let number = text.trim_end_matches('%').parse().ok();
    number
        .filter(|number| (0.0..=100.0).contains(number))
        .ok_or("expected a percentage from 0 to 100")
}

impl FilterArgs {
    pub fn apply(&self, options: &mut Options) {
        let least = [self.min_identity, self.min_query_cover, self.min_subject_cover];
        if let Some(share) = least.into_iter().flatten().find(|&least| least > 0.0 && least < 1.0) {
            note(&format!(
                "the filters take percentages, so {share} means {share}% and not {:.0}%",
                100.0 * share
            ));
        }
        [options.min_identity, options.min_query_cover, options.min_subject_cover] =
            least.map(Option::unwrap_or_default);
        options.no_self_hits = self.no_self_hits;
        options.max_differences = self.max_differences;
        options.top_percent = self.top;
        options.best_per_region = self.best_per_region;
    }
}
