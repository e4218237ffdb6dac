//! Turns the flags of BLAST or DIAMOND into those of `fasta search`.

use std::collections::BTreeMap;

use fasta_core::{Error, Result, printable};

use super::flags::{self, Flag, Meaning, Setting};
use super::scoring::{PROGRAMS, Scoring, Task};

/// With words of this many bases or more, blastn finds less than `--fast` does.
const LONG_WORD: usize = 16;

/// Up to this E-value, `--fast` finds as much as blastn does.
const STRICT_EVALUE: f64 = 1e-10;

/// A frameshift of this cost never pays.
const NO_FRAMESHIFTS: &str = "-j 10000";

#[derive(Default)]
pub struct Translation {
    /// Our flags so far.
    pub words: Vec<String>,
    pub settings: BTreeMap<Setting, String>,
    /// The words that are neither a flag nor its value.
    pub others: Vec<String>,
    /// The flags that have no counterpart here, each with its value.
    pub left_out: Vec<String>,
}

impl Translation {
    /// Reads the `arguments` that are among `flags` and that `is_taken`.
    pub fn read(
        flags: &'static [Flag],
        is_taken: impl Fn(&Flag) -> bool,
        arguments: &[String],
    ) -> Self {
        let mut this = Self::default();
        let mut words = arguments.iter().map(String::as_str).peekable();
        let is_value =
            |word: &&str| !word.starts_with('-') || *word == "-" || word.parse::<f64>().is_ok();
        while let Some(word) = words.next() {
            if !word.starts_with('-') {
                this.others.push(word.into());
                continue;
            }
            let (name, joined) =
                word.split_once('=').map_or((word, None), |(name, value)| (name, Some(value)));
            let meaning = flags::find(flags, name).filter(|flag| is_taken(flag)).map(|flag| flag.2);
            if let Some(Meaning::Switch(own)) = meaning {
                this.add(own);
                continue;
            }
            let value = joined.or_else(|| words.next_if(is_value));
            match (meaning, value) {
                (Some(Meaning::Tuning), Some(_)) => {}
                // To both programs, zero means no limit.
                (Some(Meaning::Valued("--max-hsps")), Some("0")) => {}
                (Some(Meaning::Valued(flag)), Some(value)) => {
                    this.words.extend([flag.into(), value.into()])
                }
                (Some(Meaning::Converted(convert)), Some(value)) if convert(value).is_some() => {
                    this.add(convert(value).unwrap_or_default())
                }
                (Some(Meaning::Kept(setting)), Some(value)) => {
                    // DIAMOND has a table's columns as further words, and BLAST in the same one.
                    let has_more = setting == Setting::Format && name != "-outfmt";
                    let more =
                        std::iter::from_fn(|| words.next_if(|word| has_more && is_value(word)));
                    let all: Vec<_> = [value].into_iter().chain(more).collect();
                    this.settings.insert(setting, all.join(" "));
                }
                _ => this
                    .left_out
                    .push([name].into_iter().chain(value).collect::<Vec<_>>().join(" ")),
            }
        }
        this
    }

    pub fn add(&mut self, words: &str) {
        self.words.extend(words.split_whitespace().map(String::from));
    }

    pub fn has(&self, flag: &str) -> bool {
        self.words.iter().any(|word| word == flag)
    }

    /// The last value of one of our flags.
    pub fn value_of(&self, flag: &str) -> Option<&str> {
        self.words.windows(2).rfind(|pair| pair[0] == flag).map(|pair| pair[1].as_str())
    }

    pub fn setting(&self, setting: Setting) -> Option<&str> {
        self.settings.get(&setting).map(String::as_str)
    }

    /// A setting that counts something.
    pub fn count(&self, setting: Setting) -> Result<Option<usize>> {
        let count = |value: &str| {
            value
                .parse()
                .map_err(|_| Error::usage(format_args!("\"{}\" is not a count", printable(value))))
        };
        self.setting(setting).map(count).transpose()
    }

    /// The number or the name of the format.
    pub fn format(&self) -> Option<&str> {
        self.setting(Setting::Format)?.split_whitespace().next()
    }

    /// Adds the flags for the format, which is `usual` unless one is given. A table has the columns
    /// `standard` in the place of `std`.
    pub fn add_format(&mut self, usual: &str, standard: &str) {
        let columns = self.setting(Setting::Format).unwrap_or_default().split_whitespace().skip(1);
        let columns: Vec<_> =
            columns.map(|name| if name == "std" { standard } else { name }).collect();
        let columns = if columns.is_empty() { standard.into() } else { columns.join(",") };
        match self.format().unwrap_or(usual) {
            _ if self.has("-m") => {}
            "0" => self.add("-m BB"),
            "5" | "xml" => self.add("-m xml"),
            "6" | "10" | "tab" => self.add(&format!("--columns {columns}")),
            "7" => self.add(&format!("-m 8C --columns {columns}")),
            "17" | "101" | "sam" => self.add("-m sam"),
            other => self.left_out.push(format!("format {other}")),
        }
    }

    /// The most subjects in the list of BLAST's pairwise report, and the most with alignments.
    pub fn limits_of_blast(&self) -> Result<[usize; 2]> {
        let (targets, alignments) =
            (self.count(Setting::MaxTargets)?, self.count(Setting::MaxAlignments)?);
        Ok(match self.format().unwrap_or("0") {
            "0" => [
                self.count(Setting::MaxDescriptions)?.or(targets).unwrap_or(500),
                alignments.or(targets).unwrap_or(250),
            ],
            _ => [targets.or(alignments).unwrap_or(500); 2],
        })
    }

    /// Adds BLAST's limits, and the scoring of `program` if that is known.
    pub fn add_habits_of_blast(&mut self, program: Option<&str>) -> Result<Option<Scoring>> {
        let [listed, aligned] = self.limits_of_blast()?;
        self.add(&format!("-b {}", listed.max(aligned)));
        if aligned < listed {
            self.add(&format!("-d {aligned}"));
        }
        if let Some(limit @ 1..) = self.count(Setting::Culling)? {
            self.add(&format!("--best-per-region {limit}"));
        }
        self.add("--trim");
        let Some((program, task)) = self.task(program)? else { return Ok(None) };
        if !self.has("-E") {
            self.add(&format!("-E {}", task.evalue));
        }
        let word_size = self.count(Setting::WordSize)?.filter(|_| program == "blastn");
        let evalue = self.value_of("-E").and_then(|evalue| evalue.parse::<f64>().ok());
        let is_strict = program == "blastn" && evalue.is_some_and(|evalue| evalue <= STRICT_EVALUE);
        if word_size.map_or(task.is_fast || is_strict, |size| size >= LONG_WORD) {
            self.add("--fast");
        }
        match program {
            "blastx" | "tblastn" => self.add(NO_FRAMESHIFTS),
            "tblastx" => self.add("--translate"),
            _ => {}
        }
        self.add_scoring(task).map(Some)
    }

    /// The task of `program`. Without one, the other flags may tell.
    fn task(&self, program: Option<&str>) -> Result<Option<(&'static str, &'static Task)>> {
        let name = self.setting(Setting::Task);
        let has = |settings: &[Setting]| {
            settings.iter().any(|setting| self.settings.contains_key(setting))
        };
        let implied = has(&[Setting::Reward, Setting::Penalty]).then_some("blastn");
        let implied = implied
            .or(has(&[Setting::Matrix, Setting::GapOpen, Setting::GapExtend]).then_some("blastp"));
        let Some(program) = program.or(implied.filter(|_| name.is_none())).or(name.map(|_| ""))
        else {
            return Ok(None);
        };
        let programs = PROGRAMS.iter().filter(|(own, _)| program.is_empty() || *own == program);
        let mut tasks =
            programs.flat_map(|&(own, tasks)| tasks.iter().map(move |task| (own, task)));
        let found = tasks.find(|(_, task)| name.is_none_or(|name| name == task.name));
        let unknown = || {
            Error::usage(format_args!(
                "there is no -task {} here",
                printable(name.unwrap_or_default())
            ))
        };
        found.map(Some).ok_or_else(unknown)
    }

    fn add_scoring(&mut self, task: &Task) -> Result<Scoring> {
        let scoring = Scoring::new(task, &self.settings, self.has("--ungapped"))?;
        self.words.extend(scoring.words.clone());
        Ok(scoring)
    }

    /// Adds DIAMOND's scoring, limits and defaults. `has` tells whether a flag was given to it.
    pub fn add_habits_of_diamond(&mut self, has: impl Fn(&str) -> bool) -> Result<()> {
        let limit = self.count(Setting::MaxTargets)?.unwrap_or(25);
        let limit = Some(limit).filter(|&limit| limit > 0 && !self.has("--top"));
        match limit {
            // Its limit then holds for each region of the query.
            _ if has("--range-culling") => {
                self.add(&format!("--best-per-region {}", limit.unwrap_or(1_000_000)))
            }
            Some(limit) => self.add(&format!("-b {limit}")),
            None => {}
        }
        let defaults = [
            (self.has("-E"), "-E 1e-3"),
            (has("--max-hsps") || has("--range-culling"), "--max-hsps 1"),
            (has("--ultra-sensitive"), "--fast"),
            (!has("blastx") || self.has("-j"), NO_FRAMESHIFTS),
        ];
        defaults.into_iter().filter(|(is_set, _)| !is_set).for_each(|(_, words)| self.add(words));
        self.add("--trim");
        self.add_scoring(&PROGRAMS[0].1[0]).map(drop)
    }
}
