//! The progress bar and notes, on standard error.

use std::io::{IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Once, OnceLock};
use std::time::{Duration, Instant};

use fasta_core::{Method, Options, Search, internal::with_flags};
use indicatif::{ProgressBar, ProgressStyle};

/// Shorter work shows no bar.
const PATIENCE: Duration = Duration::from_millis(700);

/// After so long, the time left can be told. If it is more than `LONG`, a note mentions `--fast`.
const TIME_TO_JUDGE: Duration = Duration::from_secs(10);
const LONG: Duration = Duration::from_secs(180);
const STEPS: u64 = 100_000;

static IS_SILENT: AtomicBool = AtomicBool::new(false);

/// Shows no bar and no note from now on. Scripts for BLAST take any output there for a failure.
pub fn silence() {
    IS_SILENT.store(true, Ordering::Relaxed);
}

pub struct Progress {
    started: Instant,
    is_terminal: bool,
    bar: OnceLock<ProgressBar>,
}

impl Progress {
    pub fn new() -> Self {
        Self {
            started: Instant::now(),
            is_terminal: std::io::stderr().is_terminal() && !IS_SILENT.load(Ordering::Relaxed),
            bar: OnceLock::new(),
        }
    }

    /// A search that reports here.
    pub fn search(&self, options: Options) -> Search<'_> {
        let could_be_fast =
            options.method == Method::Fasta && !options.fast && options.ktup.is_none();
        let hint = Once::new();
        Search::new(options)
            .on_progress(move |share| {
                self.show(share);
                if could_be_fast && self.is_terminal && will_be_long(self.started.elapsed(), share) {
                    let text = "this search will take a while; --fast is many times faster for many queries, and misses some hits of low identity";
                    hint.call_once(|| self.hidden(|| note(text)));
                }
            })
            .on_note(|text| self.hidden(|| note(text)))
    }

    /// Shows the share of the work that is done, or just that it goes on.
    pub fn show(&self, share: Option<f64>) {
        if !self.is_terminal || self.started.elapsed() < PATIENCE {
            return;
        }
        let position = (share.unwrap_or(0.0) * STEPS as f64) as u64;
        let bar = self.bar.get_or_init(|| {
            let template = match share {
                Some(_) => "{wide_bar} {percent:>3}%  {elapsed} gone, about {eta} left",
                None => "{spinner} {elapsed} gone",
            };
            let style = ProgressStyle::with_template(template).expect("a valid template");
            let bar = ProgressBar::new(STEPS).with_style(style).with_position(position);
            bar.reset_eta();
            bar.with_elapsed(self.started.elapsed())
        });
        bar.set_position(position);
        bar.tick();
    }

    /// Runs `write` with the bar out of its way.
    pub fn hidden<T>(&self, write: impl FnOnce() -> T) -> T {
        match self.bar.get().filter(|bar| !bar.is_finished()) {
            Some(bar) => bar.suspend(write),
            None => write(),
        }
    }

    pub fn clear(&self) {
        self.bar.get().inspect(|bar| bar.finish_and_clear());
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.clear();
    }
}

pub fn note(text: &str) {
    if !IS_SILENT.load(Ordering::Relaxed) {
        _ = writeln!(std::io::stderr(), "note: {}", with_flags(text));
    }
}

fn will_be_long(elapsed: Duration, share: Option<f64>) -> bool {
    elapsed >= TIME_TO_JUDGE && elapsed.as_secs_f64() > LONG.as_secs_f64() * share.unwrap_or(1.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_search_is_long_if_its_pace_or_its_time_so_far_says_so() {
        let after = |seconds, share| will_be_long(Duration::from_secs(seconds), share);
        assert!(after(12, Some(0.01)) && after(200, None));
        assert!(!after(2, Some(0.001)) && !after(12, Some(0.2)) && !after(60, None));
    }
}
