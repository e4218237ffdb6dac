//! The `fasta search` that is printed for a command line of BLAST's or DIAMOND's.

use std::ffi::OsString;

use fasta_core::{Error, Result, printable};

use super::flags::{BLAST, DIAMOND, Setting};
use super::scoring::PROGRAMS;
use super::translation::Translation;
use crate::progress::note;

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
    let mut translation = Translation::read(flags, |_| true, &words);
    let is_program = |word: &mut String| PROGRAMS.iter().any(|(name, _)| name == word);
    let program = translation.others.extract_if(.., is_program).last();
    let mut cause = format!("these are {name}'s flags");
    let mut has_scoring = true;
    if name == "BLAST" {
        translation.add_format("0", "std");
        has_scoring = translation.add_habits_of_blast(program.as_deref())?.is_some();
    } else {
        translation.add_format("6", "std");
        translation.add_habits_of_diamond(|flag| has(&[flag]))?;
    }
    // Only a stand-in can do these.
    let size = translation.setting(Setting::DatabaseSize).map(|size| format!("-dbsize {size}"));
    let commas = (translation.format() == Some("10")).then(|| "format 10".into());
    translation.left_out.extend(size.into_iter().chain(commas));
    if !translation.left_out.is_empty() {
        cause += &format!(
            ", of which {} has no counterpart here",
            printable(&translation.left_out.join(" "))
        );
    }
    if !has_scoring {
        cause += "; start with the program's name, as in fasta blastp, to get its scoring too";
    }
    let command = files(&translation).into_iter().chain(translation.words);
    let quoted: Vec<_> = command.map(|word| quoted(&word)).collect();
    Err(Error::usage(cause).help(format_args!("fasta search {}", quoted.join(" "))))
}

/// The query and the libraries.
fn files(translation: &Translation) -> Vec<String> {
    let mut others = translation.others.iter().map(String::as_str);
    let query = translation.setting(Setting::Query).or_else(|| others.next()).unwrap_or("QUERY");
    let databases =
        translation.setting(Setting::Database).into_iter().flat_map(str::split_whitespace);
    let mut libraries: Vec<_> =
        databases.chain(translation.setting(Setting::Subject)).chain(others).collect();
    libraries.extend(libraries.is_empty().then_some("LIBRARY"));
    // Nothing here reads a .dmnd file, so the sequences that it was made of stand in its place.
    let readable =
        |file: &str| file.strip_suffix(".dmnd").map_or(file.into(), |stem| format!("{stem}.fa"));
    [query].into_iter().chain(libraries).map(readable).collect()
}

/// `word` as a POSIX shell must be given it.
fn quoted(word: &str) -> String {
    let is_plain = !word.is_empty()
        && word.chars().all(|c| c.is_ascii_alphanumeric() || "+,-./:=@_%".contains(c));
    if is_plain { word.into() } else { format!("'{}'", word.replace('\'', r"'\''")) }
}
