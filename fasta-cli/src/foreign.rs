//! Command lines that were written for BLAST or DIAMOND, and the ones that do the same here.

use std::ffi::OsString;

use fasta_core::{Error, Result};

use crate::progress::note;

/// What a foreign flag becomes.
#[derive(Clone, Copy)]
enum Meaning {
    Query,
    Library,
    /// This flag, with the same value.
    Valued(&'static str),
    /// These words, for a flag with no value.
    Switch(&'static str),
    /// The words that this makes of its value. None if there are none.
    Converted(fn(&str) -> Option<&'static str>),
    Format,
    Match,
    Mismatch,
}

use Meaning::{Converted, Format, Library, Match, Mismatch, Query, Switch, Valued};

/// The flags of each that mean the same, parted by spaces.
const BLAST: &[(&str, Meaning)] = &[
    ("-query -in", Query),
    ("-db -subject", Library),
    ("-evalue", Valued("-E")),
    ("-out", Valued("-O")),
    ("-outfmt", Format),
    ("-num_threads", Valued("-T")),
    ("-max_target_seqs -num_descriptions", Valued("-b")),
    ("-num_alignments", Valued("-d")),
    ("-perc_identity", Valued("--min-identity")),
    ("-qcov_hsp_perc", Valued("--min-query-cover")),
    ("-culling_limit", Valued("--best-per-region")),
    ("-matrix", Valued("-s")),
    ("-gapopen", Valued("-f")),
    ("-gapextend", Valued("-g")),
    ("-reward", Match),
    ("-penalty", Mismatch),
    ("-query_gencode -db_gencode", Valued("-t")),
    ("-num_iterations", Valued("--iterations")),
    ("-inclusion_ethresh", Valued("--inclusion")),
    ("-out_ascii_pssm", Valued("--save-profile")),
    ("-lcase_masking", Switch("-S")),
    ("-ungapped", Switch("--ungapped")),
    ("-html", Switch("-m html")),
    ("-strand", Converted(strand)),
    ("-seg -dust", Converted(|value| Some(if value == "no" { "" } else { "--mask" }))),
    ("-comp_based_stats", Converted(composition)),
    (
        "-task",
        Converted(|task| {
            Some(match task {
                "megablast" | "blastp-fast" | "blastx-fast" => "--fast",
                "blastp-short" => "-s auto",
                _ => "",
            })
        }),
    ),
];

const DIAMOND: &[(&str, Meaning)] = &[
    ("--query -q --in", Query),
    ("--db -d", Library),
    ("--evalue -e", Valued("-E")),
    ("--out -o", Valued("-O")),
    ("--outfmt -f", Format),
    ("--threads -p", Valued("-T")),
    ("--max-target-seqs -k", Valued("-b")),
    ("--top", Valued("--top")),
    ("--id", Valued("--min-identity")),
    ("--query-cover", Valued("--min-query-cover")),
    ("--subject-cover", Valued("--min-subject-cover")),
    ("--un", Valued("--no-hits")),
    ("--matrix", Valued("-s")),
    ("--gapopen", Valued("-f")),
    ("--gapextend", Valued("-g")),
    ("--frameshift -F", Valued("-j")),
    ("--query-gencode", Valued("-t")),
    ("--no-self-hits", Switch("--no-self-hits")),
    ("--header", Switch("--header")),
    ("--range-culling", Switch("--best-per-region 1")),
    (
        "--fast --faster --mid-sensitive --sensitive --more-sensitive --very-sensitive --ultra-sensitive --quiet",
        Switch(""),
    ),
    ("--strand", Converted(strand)),
    ("--comp-based-stats", Converted(composition)),
];

/// The names of their programs, and the flags that those stand for here.
const PROGRAMS: [(&str, &str); 6] = [
    ("blastp", ""),
    ("blastn", ""),
    ("blastx", ""),
    ("tblastn", ""),
    ("tblastx", "--translate"),
    ("psiblast", ""),
];

fn strand(value: &str) -> Option<&'static str> {
    [("both", ""), ("plus", "-3"), ("minus", "-i")]
        .into_iter()
        .find(|(name, _)| *name == value)
        .map(|(_, flag)| flag)
}

fn composition(value: &str) -> Option<&'static str> {
    Some(if matches!(value, "0" | "F" | "f") { "--no-bias-correction" } else { "" })
}

fn meaning(flags: &[(&str, Meaning)], word: &str) -> Option<Meaning> {
    flags
        .iter()
        .find(|(names, _)| names.split(' ').any(|name| name == word))
        .map(|(_, meaning)| *meaning)
}

/// Refuses the `arguments` of a search if they are BLAST's or DIAMOND's, and says what to run instead.
pub fn refuse(arguments: &[OsString]) -> Result<()> {
    let words: Vec<_> = arguments.iter().map(|word| word.to_string_lossy().into_owned()).collect();
    let has = |flags: &[&str]| words.iter().any(|word| flags.contains(&word.as_str()));
    // Here -d takes a number.
    let names_database =
        words.windows(2).any(|pair| pair[0] == "-d" && pair[1].parse::<usize>().is_err());
    let (name, flags) = if has(&[
        "-query",
        "-db",
        "-subject",
        "-evalue",
        "-outfmt",
        "-out",
        "-num_threads",
        "-max_target_seqs",
    ]) {
        ("BLAST", BLAST)
    } else if has(&[
        "--query",
        "--db",
        "--outfmt",
        "--out",
        "--max-target-seqs",
        "--very-sensitive",
    ]) || (names_database && has(&["-q"]))
    {
        ("DIAMOND", DIAMOND)
    } else {
        if let Some([_, count]) = words
            .windows(2)
            .find(|pair| pair[0] == "-k" && pair[1].parse().is_ok_and(|count: u8| count < 100))
        {
            note(&format!(
                "-k is fasta36's number of shuffles; for at most {count} hits, as with DIAMOND's -k, use -b {count}"
            ));
        }
        if let Some([_, count]) =
            words.windows(2).find(|pair| pair[0] == "-p" && pair[1].parse::<u16>().is_ok())
        {
            note(&format!(
                "-p takes no value, so {count} is read as KTUP or a file; for threads, as with DIAMOND's -p, use -T {count}"
            ));
        }
        return Ok(());
    };
    let Translation { command, left_out } = Translation::new(name, flags, &words);
    let mut cause = format!("these are {name}'s flags");
    if !left_out.is_empty() {
        cause += &format!(", of which {} has no counterpart here", left_out.join(" "));
    }
    let quoted: Vec<_> = command.iter().map(|word| quoted(word)).collect();
    Err(Error::usage(cause).help(format_args!("fasta search {}", quoted.join(" "))))
}

/// `word` as a POSIX shell must be given it.
fn quoted(word: &str) -> String {
    let is_plain = !word.is_empty()
        && word.chars().all(|c| c.is_ascii_alphanumeric() || "+,-./:=@_%".contains(c));
    if is_plain { word.into() } else { format!("'{}'", word.replace('\'', r"'\''")) }
}

struct Translation {
    command: Vec<String>,
    left_out: Vec<String>,
}

impl Translation {
    fn new(name: &str, flags: &[(&str, Meaning)], words: &[String]) -> Self {
        let mut this = Self { command: Vec::new(), left_out: Vec::new() };
        let mut files = [Vec::new(), Vec::new()];
        let mut scores = [None; 2];
        let mut words = words.iter().map(String::as_str).peekable();
        let is_value =
            |word: &&str| !word.starts_with('-') || *word == "-" || word.parse::<f64>().is_ok();
        while let Some(word) = words.next() {
            let meaning = meaning(flags, word);
            if let Some(Switch(own)) = meaning.or(PROGRAMS
                .iter()
                .find(|program| program.0 == word)
                .map(|program| Switch(program.1)))
            {
                this.add(own);
                continue;
            }
            if !word.starts_with('-') {
                files[usize::from(!files[0].is_empty())].push(word);
                continue;
            }
            let value = words.next_if(is_value);
            match (meaning, value) {
                (Some(Query), Some(file)) => files[0].push(file),
                (Some(Library), Some(names)) if name == "BLAST" => {
                    files[1].extend(names.split(' '))
                }
                (Some(Library), Some(file)) => files[1].push(file),
                // DIAMOND's -k 0 means no limit.
                (Some(Valued("-b")), Some("0")) => this.add("-b >0"),
                (Some(Valued(flag)), Some(value)) => {
                    this.command.extend([flag.into(), value.into()])
                }
                (Some(Match), Some(score)) => scores[0] = Some(score),
                (Some(Mismatch), Some(score)) => scores[1] = Some(score),
                (Some(Converted(convert)), Some(value)) if convert(value).is_some() => {
                    this.add(convert(value).unwrap_or_default())
                }
                (Some(Format), Some(value)) => {
                    // DIAMOND has the columns as further words, and BLAST in the same one.
                    let more = std::iter::from_fn(|| {
                        words.next_if(|word| name == "DIAMOND" && is_value(word))
                    });
                    this.add_format(&value.split_whitespace().chain(more).collect::<Vec<_>>());
                }
                _ => this.left_out.extend([word].into_iter().chain(value).map(String::from)),
            }
        }
        if scores != [None; 2] {
            this.add(&format!("-r +{}/{}", scores[0].unwrap_or("2"), scores[1].unwrap_or("-3")));
        }
        if name == "DIAMOND" {
            this.add_defaults_of_diamond();
        }
        let named = files
            .into_iter()
            .zip(["QUERY", "LIBRARY"])
            .flat_map(|(files, role)| if files.is_empty() { vec![role] } else { files });
        // Nothing here reads a .dmnd file, so the sequences that it was made of stand in its place.
        let named = named.map(|file| {
            file.strip_suffix(".dmnd").map_or(file.into(), |stem| format!("{stem}.fa"))
        });
        this.command.splice(..0, named);
        this
    }

    fn add(&mut self, words: &str) {
        self.command.extend(words.split_whitespace().map(String::from));
    }

    fn add_format(&mut self, words: &[&str]) {
        let columns = words
            .get(1..)
            .filter(|columns| !columns.is_empty())
            .map_or("std".into(), |columns| columns.join(","));
        match words.first().copied().unwrap_or_default() {
            "0" => self.add("-m BB"),
            "5" | "xml" => self.add("-m xml"),
            "6" | "tab" => self.add(&format!("--columns {columns}")),
            "7" => self.add(&format!("-m 8C --columns {columns}")),
            "17" | "101" | "sam" => self.add("-m sam"),
            other => self.left_out.push(format!("format {other}")),
        }
    }

    fn add_defaults_of_diamond(&mut self) {
        let defaults: [(&[&str], &str); 4] = [
            (&["-E"], "-E 1e-3"),
            (&["-b", "--top"], "-b 25"),
            (&["-m", "--columns"], "--columns std"),
            (&[], "--fast"),
        ];
        for (flags, default) in defaults {
            if !self.command.iter().any(|word| flags.contains(&word.as_str())) {
                self.add(default);
            }
        }
    }
}
