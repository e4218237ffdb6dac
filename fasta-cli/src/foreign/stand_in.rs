//! The command under the names of BLAST+'s programs.

use std::ffi::OsString;
use std::io::{BufRead, Read, Write};
use std::path::Path;

use clap::{Args, FromArgMatches};
use fasta_core::internal::{BLAST_VERSION, BlastStyle, SubjectIds, is_database};
use fasta_core::{Error, Result, Source, printable};

use super::flags::{BLAST, Flag, Meaning, Setting};
use super::translation::Translation;
use crate::link::STAND_INS;
use crate::output::Output;
use crate::{progress, search};

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// The columns of BLAST's `std`.
const STANDARD: &str =
    "qaccver,saccver,pident,length,mismatch,gapopen,qstart,qend,sstart,send,evalue,bitscore";

/// One of [`STAND_INS`].
#[derive(Clone, Copy)]
struct Program(&'static str);

/// Runs the command line `words`, if it starts with the name of one of BLAST's programs.
pub fn stand_in(words: &[OsString]) -> Option<Result<()>> {
    let name = Path::new(words.first()?).file_stem()?;
    let program = Program(STAND_INS.into_iter().find(|&own| name == own)?);
    let as_text = |word: &OsString| {
        let cause = || {
            Error::usage(format_args!(
                "{} is not valid Unicode",
                printable(&word.to_string_lossy())
            ))
        };
        word.to_str().map(String::from).ok_or_else(cause)
    };
    Some(
        words[1..]
            .iter()
            .map(as_text)
            .collect::<Result<Vec<_>>>()
            .and_then(|words| program.run(&words)),
    )
}

impl Program {
    fn takes(self, (_, programs, _): &Flag) -> bool {
        programs.contains(self.0.strip_prefix("blast").unwrap_or("t"))
    }

    fn has_dna_library(self) -> bool {
        self.0.ends_with('n')
    }

    /// Scripts look for the version after the colon, and at the end of the description's first line.
    fn answer_to(self, word: &str) -> Option<String> {
        let Self(name) = self;
        let flags = BLAST.iter().filter(|flag| self.takes(flag)).flat_map(|(names, _, meaning)| {
            let value = if matches!(meaning, Meaning::Switch(_)) { "" } else { " value" };
            names.split(' ').map(move |name| format!("\n    [{name}{value}]"))
        });
        match word {
            "-version" | "--version" => Some(format!(
                "{name}: {BLAST_VERSION}\n Package: fasta {VERSION}, standing in for blast {BLAST_VERSION}"
            )),
            "-h" | "-help" | "--help" => Some(format!(
                "USAGE\n  {name} [-h] [-help] [-version]{}\n\nDESCRIPTION\n   \
                 fasta {VERSION}, standing in for {name} of BLAST {BLAST_VERSION}\n\n\
                 The flags mean what they mean in BLAST+, and any other is refused. The formats are \
                 0, 5, 6, 7 and 10.",
                flags.collect::<String>()
            )),
            _ => None,
        }
    }

    fn run(self, words: &[String]) -> Result<()> {
        if let Some(answer) = words.iter().find_map(|word| self.answer_to(word)) {
            return Output::open(None, &[])?.write_all_with(|out| writeln!(out, "{answer}"));
        }
        progress::silence();
        let mut translation = Translation::read(BLAST, |flag| self.takes(flag), words);
        let format = translation.format().unwrap_or("0").to_owned();
        let unknown =
            (!["0", "5", "6", "7", "10"].contains(&&*format)).then(|| format!("-outfmt {format}"));
        if let Some(refused) =
            translation.left_out.iter().chain(&translation.others).chain(&unknown).next()
        {
            let cause =
                format!("fasta stands in for {}, and cannot honour {}", self.0, printable(refused));
            return Err(Error::usage(cause)
                .help(format_args!("{} -help lists the flags that it takes", self.0)));
        }
        translation.add_format("0", STANDARD);
        let scoring = translation.add_habits_of_blast(Some(self.0))?.expect("the program is known");
        let (libraries, database, ids) = self.libraries(&translation)?;
        let style = BlastStyle {
            program: self.0,
            database,
            ids,
            scale: scoring.scale,
            factor: scoring.factor,
            max_descriptions: translation.limits_of_blast()?[0],
            has_commas: format == "10",
        };
        let query = translation.setting(Setting::Query).unwrap_or("-");
        if is_empty(query) {
            return Output::open(translation.value_of("-O").map(Path::new), &[])?.commit();
        }
        let args = self.arguments(&translation.words, query, &libraries)?;
        let mut job = search::prepare(&args, None)?;
        let size = translation.count(Setting::DatabaseSize)?;
        job.options.habits.library_residues = size.filter(|&size| size > 0).map(|size| size as u64);
        job.options.habits.x_drop_bits = Some(self.x_drop_bits(&translation)?);
        job.style.blast = Some(style);
        job.run()
    }

    /// How far the score may fall within a row.
    fn x_drop_bits(self, translation: &Translation) -> Result<f64> {
        let usual = if self.0 == "blastn" { "100" } else { "25" };
        let given = translation.setting(Setting::XDrop).unwrap_or(usual);
        let cause = || {
            Error::usage(format_args!(
                "-xdrop_gap_final {} is not a positive number",
                printable(given)
            ))
        };
        given.parse().ok().filter(|&bits| bits > 0.0).ok_or_else(cause)
    }

    /// Those of `fasta search`. As in BLAST, there is one thread unless `flags` ask for more.
    fn arguments(
        self,
        flags: &[String],
        query: &str,
        libraries: &[String],
    ) -> Result<search::Args> {
        let query_type = if matches!(self.0, "blastn" | "blastx") { "-n" } else { "-p" };
        let library_type = if self.has_dna_library() { "dna" } else { "protein" };
        let words = [self.0, "-T", "1", query_type, "--library-type", library_type].into_iter();
        let words = words.chain(flags.iter().map(String::as_str)).chain(["--", query]);
        let command =
            search::Args::augment_args(clap::Command::new(self.0)).args_override_self(true);
        let matches =
            command.try_get_matches_from(words.chain(libraries.iter().map(String::as_str)));
        matches.and_then(|matches| search::Args::from_arg_matches(&matches)).map_err(|error| {
            let message = error.to_string();
            Error::usage(message.lines().next().unwrap_or_default().trim_start_matches("error: "))
        })
    }

    /// The libraries by names that can mean nothing else, their name in reports, and their kind of ids.
    fn libraries(self, translation: &Translation) -> Result<(Vec<String>, String, SubjectIds)> {
        match (translation.setting(Setting::Database), translation.setting(Setting::Subject)) {
            (None, Some(file)) => Ok((vec![file.into()], file.into(), SubjectIds::File)),
            (Some(names), None) if !names.trim().is_empty() => {
                let indices = database_names(names)
                    .map(|name| self.index_of(name))
                    .collect::<Result<Vec<_>>>()?;
                let ids = if has_parsed_ids(&indices[0]) {
                    SubjectIds::Parsed
                } else {
                    SubjectIds::Unparsed
                };
                Ok((indices, names.into(), ids))
            }
            _ => Err(Error::usage("give either -db or -subject")),
        }
    }

    /// The alias or index file of a database, since a FASTA file often has its base name.
    fn index_of(self, name: &str) -> Result<String> {
        let (letter, kind) = if self.has_dna_library() { ('n', "DNA") } else { ('p', "protein") };
        let files = ["al", "in"].map(|ending| format!("{name}.{letter}{ending}"));
        files.into_iter().find(|file| is_database(Path::new(file))).ok_or_else(|| {
            Error::input(name, format_args!("there is no {kind} BLAST database of this name"))
                .help("NCBI's makeblastdb makes one, and -subject takes a FASTA file")
        })
    }
}

/// The names in the value of `-db`. Spaces part them, except between double quotes.
fn database_names(names: &str) -> impl Iterator<Item = &str> {
    names.split('"').enumerate().flat_map(|(number, text)| match number % 2 {
        0 => text.split_whitespace().collect(),
        _ => vec![text],
    })
}

/// Without `-parse_seqids`, makeblastdb numbers the sequences under this name.
fn has_parsed_ids(index: &str) -> bool {
    const NUMBERED: &[u8] = b"BL_ORD_ID";
    let is_headers = |path: &&std::path::PathBuf| {
        path.extension().is_some_and(|end| end == "phr" || end == "nhr")
    };
    let mut start = Vec::new();
    if let Some(Ok(file)) =
        Source::file(index).paths().iter().find(is_headers).map(std::fs::File::open)
    {
        _ = file.take(1 << 20).read_to_end(&mut start);
    }
    !start.windows(NUMBERED.len()).any(|window| window == NUMBERED)
}

/// To BLAST, a file with no query is no error.
fn is_empty(query: &str) -> bool {
    match query {
        "-" => std::io::stdin().lock().fill_buf().is_ok_and(<[u8]>::is_empty),
        _ => std::fs::metadata(query).is_ok_and(|file| file.is_file() && file.len() == 0),
    }
}
