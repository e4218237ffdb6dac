//! The names of the FASTA package's programs, and `fasta link`, which makes them.

use std::ffi::OsString;
use std::io::Write;
use std::path::{Path, PathBuf};

use fasta_core::Alphabet::{self, Dna, Protein};
use fasta_core::{Error, FurtherAlignments, Method, Options, Result, printable};

use crate::progress::note;

/// One of the FASTA package's programs, and how it differs from fasta36.
pub struct Program {
    pub name: &'static str,
    habits: fn(&mut Options),
}

const PROGRAMS: &[Program] = &[
    Program { name: "fasta36", habits: |_| () },
    Program { name: "ssearch36", habits: |options| options.method = Method::Sw },
    Program { name: "ggsearch36", habits: |options| end_to_end(options, Method::Global) },
    Program { name: "glsearch36", habits: |options| end_to_end(options, Method::Glocal) },
    Program {
        name: "lalign36",
        habits: |options| {
            options.method = Method::Sw;
            options.max_evalue = Some(1.0);
            options.habits.lalign_max_alignments = Some(1000);
            options.further_alignments = FurtherAlignments::Same;
        },
    },
    Program { name: "fastx36", habits: |options| translated(options, [Dna, Protein], false) },
    Program { name: "fasty36", habits: |options| translated(options, [Dna, Protein], true) },
    Program { name: "tfastx36", habits: |options| translated(options, [Protein, Dna], false) },
    Program { name: "tfasty36", habits: |options| translated(options, [Protein, Dna], true) },
    Program { name: "fasts36", habits: |options| options.method = Method::Fasts },
    Program { name: "fastm36", habits: |options| options.method = Method::Fastm },
    Program { name: "fastf36", habits: |options| options.method = Method::Fastf },
    Program { name: "tfasts36", habits: |options| translated_set(options, Method::Fasts) },
    Program { name: "tfastm36", habits: |options| translated_set(options, Method::Fastm) },
    Program { name: "tfastf36", habits: |options| translated_set(options, Method::Fastf) },
];

/// The programs of BLAST+ that this one stands in for.
pub const STAND_INS: [&str; 4] = ["blastp", "blastn", "blastx", "tblastn"];

const VERSIONS: [&str; 6] = ["", "3", "33", "34", "35", "36"];

/// The programs of the FASTA package that have no counterpart here.
const MISSING: [&str; 8] =
    ["tfasta", "lfasta", "plfasta", "plalign", "prss", "prfx", "prdf", "osearch"];

fn translated_set(options: &mut Options, method: Method) {
    options.method = method;
    translated(options, [Protein, Dna], false);
}

fn end_to_end(options: &mut Options, method: Method) {
    options.method = method;
    options.habits.similar_lengths = true;
}

fn translated(options: &mut Options, [query, library]: [Alphabet; 2], within_codons: bool) {
    options.query_alphabet = Some(query);
    options.library_alphabet = Some(library);
    options.frameshifts_within_codons = within_codons;
}

impl Program {
    /// Its name without the version.
    fn family(&self) -> &'static str {
        self.name.trim_end_matches("36")
    }

    /// Its names in older and threaded versions, and its own. `fasta` alone is this command.
    fn names(&self) -> impl Iterator<Item = String> {
        let family = self.family();
        let names = VERSIONS
            .into_iter()
            .flat_map(move |version| ["", "_t"].map(|end| format!("{family}{version}{end}")));
        names.filter(|name| name != "fasta")
    }

    /// The program that a command of this name stands for. A name that only looks like one of the
    /// FASTA package's is an error, since a script would get another search than it asked for.
    pub fn called(command: &Path) -> Result<Option<&'static Self>> {
        let name = command.file_stem().unwrap_or_default().to_string_lossy();
        let known = PROGRAMS.iter().find(|program| program.names().any(|own| own == name));
        let family = name.split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or_default();
        let looks_like_one = match family {
            "fasta" => name[family.len()..].bytes().take_while(u8::is_ascii_digit).count() >= 2,
            _ => PROGRAMS.iter().map(Self::family).chain(MISSING).any(|known| known == family),
        };
        if known.is_none() && looks_like_one {
            return Err(Error::usage(format_args!(
                "fasta cannot stand in for {}",
                printable(&name)
            ))
            .help("fasta link --all makes every name that it can stand in for"));
        }
        Ok(known)
    }

    /// Prints what a call without arguments gives. Scripts look in it for the version.
    pub fn print_usage(&self) -> Result<()> {
        let Self { name, .. } = self;
        let version = env!("CARGO_PKG_VERSION");
        let usage = format!(
            "USAGE\n {name} [-options] QUERY LIBRARY\n {name} -help lists the options\n\n\
             DESCRIPTION\n {} compares a query with a library\n version: {version} (fasta)",
            self.family().to_uppercase()
        );
        writeln!(std::io::stdout(), "{usage}")
            .map_err(|cause| Error::output("standard output", &cause))
    }

    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.further_alignments = FurtherAlignments::Divided(10.0);
        options.habits.no_query_copies = true;
        options.habits.reports_optimum = true;
        options.habits.spares_lower_case_dna = true;
        options.habits.histogram_bars = Some(51);
        (self.habits)(&mut options);
        options
    }
}

/// `word` as clap must see it, where fasta36 would read it otherwise.
pub fn respelt(word: OsString) -> Vec<OsString> {
    match word.to_str() {
        Some("-help") => vec!["--help".into()],
        Some("-version") => vec!["--version".into()],
        Some(text) if text.starts_with("-b=") => vec!["-b".into(), text[2..].into()],
        _ => vec![word],
    }
}

/// Cuts the decimals off gap costs, as the originals do.
pub fn cut_fractions(words: &mut [OsString]) {
    for at in 1..words.len() {
        let word = words[at].to_string_lossy().into_owned();
        let flag =
            ["-f", "-g"].into_iter().find(|&flag| words[at - 1] == flag || word.starts_with(flag));
        let cost = flag.and_then(|flag| word.trim_start_matches(flag).parse::<f64>().ok());
        if let Some((flag, cost)) = flag.zip(cost).filter(|(_, cost)| cost.fract().abs() > 0.0) {
            note(&format!("{flag} {cost} is read as {}, as in the original", cost as i32));
            words[at] =
                format!("{}{}", if word.starts_with(flag) { flag } else { "" }, cost as i32).into();
        }
    }
}

/// Make fasta36, ssearch36 and the other names of the FASTA package, as links to this program
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  fasta link ~/fasta-links && export PATH=~/fasta-links:$PATH")]
pub struct Args {
    /// The folder for the links. It is made if it is missing
    dir: PathBuf,
    /// Make the older and threaded names too, such as ssearch, fasta35 and glsearch36_t
    #[arg(long)]
    all: bool,
    /// Make blastp, blastn, blastx and tblastn too, which take the flags of NCBI's BLAST+
    #[arg(long)]
    blast: bool,
    /// Replace other files of those names
    #[arg(long)]
    force: bool,
}

pub fn run(args: &Args) -> Result<()> {
    let failed = |path: &Path, cause| Error::output(path.display(), &cause);
    let this = crate::invocation::program().map_err(|cause| failed(&args.dir, cause))?;
    let mut names: Vec<_> = match args.all {
        true => PROGRAMS.iter().flat_map(Program::names).collect(),
        false => PROGRAMS.iter().map(|program| program.name.into()).collect(),
    };
    names.extend(STAND_INS.iter().filter(|_| args.blast).map(|&name| name.into()));
    let links: Vec<_> = names
        .iter()
        .map(|name| args.dir.join(name).with_extension(std::env::consts::EXE_EXTENSION))
        .collect();
    let is_ours =
        |link: &Path| link.read_link().is_ok_and(|target| target.file_name() == this.file_name());
    if let Some(taken) =
        links.iter().find(|link| link.symlink_metadata().is_ok() && !is_ours(link) && !args.force)
    {
        return Err(Error::input(taken.display(), "there is already a file of this name")
            .help("choose another folder, or replace it with --force"));
    }
    std::fs::create_dir_all(&args.dir).map_err(|cause| failed(&args.dir, cause))?;
    for link in &links {
        if link.symlink_metadata().is_ok() {
            std::fs::remove_file(link).map_err(|cause| failed(link, cause))?;
        }
        #[cfg(unix)]
        let made = std::os::unix::fs::symlink(&this, link);
        #[cfg(not(unix))]
        let made = std::fs::copy(&this, link).map(drop);
        made.map_err(|cause| failed(link, cause))?;
    }
    note(&format!("made {} in {}", names.join(", "), args.dir.display()));
    Ok(())
}
