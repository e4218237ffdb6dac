//! The command lines and the files of release 0.1.0 keep working.
//!
//! The transcripts in `fixtures/released/` hold what that release printed. Each starts with an
//! account of its notation.

use std::fs;
use std::io::Read;
use std::path::Path;

use serde_json::Value;

use crate::Lab;

const RELEASED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../fixtures/released");

/// In a transcript, a number that may change.
const ANY_NUMBER: &str = "{n}";
/// In a transcript's JSON, a value that may change.
const ANY_VALUE: &str = "{any}";

/// The only corrections of the record: for commands that start so, the released text and today's.
///
/// Under the linked names, the release differed here from the FASTA package. That leaves gaps out of
/// the length and the identity of `-m 8`, counts no frameshift in the overlap, calls fasta36's
/// alignments of DNA banded, and ends the DNA of fasty36 and tfasty36 before the last codon.
/// In SAM, the release had 255 for every mapping quality.
const CORRECTIONS: &[(&str, &str, &str)] = &[
    ("./", "\t91.67\t48\t3\t1\t", "\t93.62\t47\t3\t1\t"),
    ("./fasta36 -m 8 gene.fa", "\t95.83\t144\t5\t1\t", "\t96.50\t143\t5\t1\t"),
    ("./ggsearch36 -m 8", "\t84.62\t52\t3\t3\t", "\t93.62\t47\t3\t5\t"),
    ("./tfast", "\t91.84\t49\t3\t0\t", "\t91.84\t49\t3\t1\t"),
    ("./tfast", "91.8% identity (95.9% similar) in 49", "93.8% identity (97.9% similar) in 48"),
    ("./fasta36 -q -b 1 gene.fa", "~ Smith-Waterman", "~ banded Smith-Waterman"),
    ("./fasty36", "(1-144:", "(1-141:"),
    ("./fasty36", "\t1\t144\t", "\t1\t141\t"),
    ("fasta", "\t255\t", "\t{n}\t"),
    ("./tfasty36", ":5-147)", ":5-144)"),
    ("./tfasty36", "\t5\t147\t", "\t5\t144\t"),
];

/// An entry of a transcript with the [`CORRECTIONS`] for its command.
fn corrected(entry: &str) -> String {
    let corrections = CORRECTIONS.iter().filter(|(command, ..)| entry.starts_with(command));
    corrections.fold(entry.into(), |entry, (_, released, today)| entry.replace(released, today))
}

/// A folder with the released files, uncompressed, and the linked names.
fn released_files() -> Lab {
    let lab = Lab::new();
    for entry in fs::read_dir(RELEASED).unwrap() {
        let entry = entry.unwrap();
        let name = entry.file_name().into_string().unwrap();
        let bytes = fs::read(entry.path()).unwrap();
        match name.strip_suffix(".gz") {
            Some(name) => {
                let mut plain = Vec::new();
                flate2::read::GzDecoder::new(&bytes[..]).read_to_end(&mut plain).unwrap();
                lab.write(name, plain);
            }
            None => lab.write(&name, bytes),
        }
    }
    lab.run("link .");
    lab
}

/// `line` with single spaces, as the padding of a column depends on the numbers in it.
fn squeezed(line: &str) -> String {
    line.split(' ').filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

fn line_matches(line: &str, pattern: &str) -> bool {
    let Some((literal, pattern)) = pattern.split_once(ANY_NUMBER) else {
        return line == pattern;
    };
    line.strip_prefix(literal).is_some_and(|number| {
        let rest = number.trim_start_matches(|c: char| c.is_ascii_digit() || ".e+-".contains(c));
        rest.len() < number.len() && line_matches(rest, pattern)
    })
}

/// Whether `value` has all that `pattern` has. Objects may have more keys, and lists more items.
fn json_matches(value: &Value, pattern: &Value) -> bool {
    match (value, pattern) {
        (_, Value::String(text)) if text == ANY_VALUE => true,
        (Value::Number(_), Value::String(text)) if text == ANY_NUMBER => true,
        (Value::Object(fields), Value::Object(patterns)) => {
            patterns.iter().all(|(key, pattern)| {
                fields.get(key).is_some_and(|field| json_matches(field, pattern))
            })
        }
        (Value::Array(items), Value::Array(patterns)) => {
            items.len() >= patterns.len()
                && items.iter().zip(patterns).all(|(item, pattern)| json_matches(item, pattern))
        }
        _ => value == pattern,
    }
}

/// Runs a command line of a transcript, and gives its standard output if it succeeds.
fn run(lab: &Lab, command: &str) -> Result<String, String> {
    let (command, input) = match command.split_once(" < ") {
        Some((command, file)) => (command, lab.read(file)),
        None => (command, String::new()),
    };
    // `Lab` takes a no-break space for a quoted one.
    let pieces = command.strip_prefix("fasta ").unwrap_or(command).split('"').enumerate();
    let line: String = pieces
        .map(|(k, piece)| if k % 2 == 1 { piece.replace(' ', "\u{a0}") } else { piece.into() })
        .collect();
    let output = lab.pipe(&line, input.as_bytes());
    match output.status.success() {
        true => Ok(String::from_utf8_lossy(&output.stdout).into()),
        false => Err(format!("{}: {}", output.status, String::from_utf8_lossy(&output.stderr))),
    }
}

/// Checks one command of a transcript, which is the first line of `entry`, against the other lines.
fn check(lab: &Lab, entry: &str) -> Result<(), String> {
    let mut expectations = entry.lines();
    let command = expectations.next().unwrap();
    let mut output = run(lab, command).map_err(|error| format!("{command}\n{error}"))?;
    let mut lines_read = 0;
    for expectation in expectations.filter(|line| !line.is_empty() && !line.starts_with('#')) {
        let (kind, expected) = expectation.split_once(' ').unwrap_or((expectation, ""));
        let mut unread = output.lines().skip(lines_read);
        let is_met = match kind {
            "file" => {
                output = fs::read_to_string(lab.path().join(expected)).unwrap_or_default();
                lines_read = 0;
                continue;
            }
            "=" => unread.next().is_some_and(|line| line_matches(&squeezed(line), expected)),
            "~" => unread.any(|line| line_matches(&squeezed(line), expected)),
            "has" => output.contains(expected),
            "end" => unread.next().is_none(),
            "json" => unread
                .next()
                .and_then(|line| serde_json::from_str(line).ok())
                .is_some_and(|value| json_matches(&value, &expected.parse().unwrap())),
            _ => panic!("a transcript has no such line: {expectation}"),
        };
        if !is_met {
            return Err(format!("{command}\nexpected: {expectation}\nin:\n{output:.3000}"));
        }
        lines_read = output.lines().count() - unread.count();
    }
    Ok(())
}

fn check_transcript(name: &str) {
    let lab = released_files();
    let transcript = fs::read_to_string(Path::new(RELEASED).join(name)).unwrap();
    let entries: Vec<_> = transcript.split("\n$ ").skip(1).collect();
    let failures: Vec<_> =
        entries.iter().filter_map(|entry| check(&lab, &corrected(entry)).err()).collect();
    assert!(!entries.is_empty() && failures.is_empty(), "{}", failures.join("\n\n"));
}

#[test]
fn released_command_lines_keep_their_layout_best_subject_and_score() {
    check_transcript("commands.txt");
}

#[test]
fn released_parts_packed_libraries_and_profiles_give_the_released_rows() {
    check_transcript("files.txt");
}

#[test]
fn the_command_lines_and_stored_files_of_the_second_release_give_its_rows() {
    check_transcript("second.txt");
}

#[test]
fn released_packed_libraries_unpack_to_every_title_and_residue() {
    let lab = released_files();
    for name in ["proteins", "genes", "blocks"] {
        lab.run(&format!("index {name}.fpk --unpack -o back.fa"));
        let original = format!("{name}.fa");
        let titles = |file: &str| -> Vec<String> {
            lab.read(file).lines().filter(|line| line.starts_with('>')).map(Into::into).collect()
        };
        assert_eq!(titles("back.fa"), titles(&original));
        assert_eq!(lab.sequences("back.fa"), lab.sequences(&original));
    }
}
