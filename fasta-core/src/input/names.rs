//! fasta36's ways to name sequences on a command line. A file that exists always means itself.

use std::ops::Range;
use std::path::{Path, PathBuf};

use super::Source;
pub use super::blast_db::is_database;
use crate::error::{Error, Result};
use crate::text::read_small_file;

/// Lists of lists go no deeper, so that one which names itself is an error.
const MAX_DEPTH: usize = 16;

/// The sequences that `name` stands for: a file, a BLAST database, `-` or `@` for standard input, `FILE:BEGIN-END`,
/// `FILE FORMAT`, `@LIST`, or an abbreviation from the file `fastlibs`.
pub fn resolve(name: &Path, fastlibs: Option<&Path>) -> Result<Source> {
    let Some(text) = name.to_str().filter(|&text| text == "-" || !exists(name)) else {
        return Ok(Source::file(name));
    };
    if let Some(source) = fastlibs.map(|menu| abbreviated(text, menu)).transpose()?.flatten() {
        return Ok(source);
    }
    match text.rsplit_once(':').and_then(|(file, range)| Some((file, range, parse_range(range)?))) {
        Some((_, given, range)) if range.is_empty() => Err(Error::usage(format_args!(
            "the range {given} of {text} is empty; positions count from 1"
        ))),
        Some((file, _, range)) => {
            let mut source = entry(file, Path::new(""), 0)?;
            source.range = Some(range);
            Ok(source)
        }
        None => entry(text, Path::new(""), 0),
    }
}

fn exists(name: &Path) -> bool {
    name.exists() || is_database(name)
}

/// `BEGIN-END`, from 1, with either left out.
fn parse_range(text: &str) -> Option<Range<usize>> {
    let (begin, end) = text.split_once('-').unwrap_or((text, ""));
    let bound = |word: &str, default| {
        if word.is_empty() { Some(default) } else { word.parse::<u32>().ok() }
    };
    Some((bound(begin, 1)? as usize).wrapping_sub(1)..bound(end, u32::MAX)? as usize)
        .filter(|_| !text.is_empty())
}

/// One name, as it may also stand in a list, where it is relative to `folder`.
fn entry(text: &str, folder: &Path, depth: usize) -> Result<Source> {
    if exists(&folder.join(text)) && text != "-" {
        return Ok(Source::file(folder.join(text)));
    }
    let numbered = text
        .rsplit_once(' ')
        .and_then(|(file, format)| Some((file.trim_end(), format.parse::<u32>().ok()?)));
    let (file, format) = numbered.unwrap_or((text, 0));
    if !matches!(format, 0 | 1 | 3 | 5 | 7 | 12) || file.starts_with('!') {
        let what = if file.starts_with('!') {
            "a script as a library".into()
        } else {
            format!("library format {format}")
        };
        return Err(Error::usage(format_args!("{file}: {what} is not supported")).help(
            "pipe the sequences in as FASTA; formats 0, 1, 3, 5, 7 and 12 are told from the content",
        ));
    }
    match file.strip_prefix('@') {
        _ if matches!(file, "-" | "@") => Ok(Source::stdin()),
        Some(list_file) => list(&folder.join(list_file), depth),
        None => Ok(Source::file(folder.join(file))),
    }
}

/// A file of names. A line `<FOLDER` gives the folder of those after it.
fn list(path: &Path, depth: usize) -> Result<Source> {
    let name = path.display();
    if depth > MAX_DEPTH {
        return Err(Error::input(name, "the list of libraries names itself"));
    }
    let mut folder = PathBuf::new();
    let mut sources = Vec::new();
    for (number, line) in (1..).zip(read_small_file(path)?.lines().map(str::trim)) {
        if line.is_empty() || line.starts_with([';', '#']) {
            continue;
        }
        let line = expand(line, path, number)?;
        match line.strip_prefix('<') {
            Some(named) => folder = named.trim().into(),
            None => sources.push(entry(&line, &folder, depth + 1)?),
        }
    }
    if sources.is_empty() {
        return Err(Error::input(name, "the list of libraries is empty"));
    }
    Ok(Source::joined(&format!("@{name}"), &sources))
}

/// `line` with the environment's value for each `${NAME}`.
fn expand(line: &str, file: &Path, number: u64) -> Result<String> {
    let Some((before, (name, after))) =
        line.split_once("${").and_then(|(before, rest)| Some((before, rest.split_once('}')?)))
    else {
        return Ok(line.into());
    };
    let value = std::env::var(name).map_err(|_| {
        Error::input(file.display(), format_args!("the variable {name} is not set")).at_line(number)
    })?;
    Ok(format!("{before}{value}{}", expand(after, file, number)?))
}

/// The libraries of `p`, `%pq` or `+name+other+`, if `text` is such and `menu` has them all.
///
/// A line of the menu is a title, `$`, 0 or 1, a letter or `+name+`, and the library.
fn abbreviated(text: &str, menu: &Path) -> Result<Option<Source>> {
    let keys: Vec<String> = match (text.strip_prefix('+'), text.strip_prefix('%')) {
        (Some(names), _) => names
            .split('+')
            .filter(|name| !name.is_empty())
            .map(|name| format!("+{name}+"))
            .collect(),
        (_, Some(letters)) => letters.chars().map(String::from).collect(),
        _ if text.len() == 1 && !matches!(text, "-" | "@") => vec![text.into()],
        _ => Vec::new(),
    };
    if keys.is_empty() {
        return Ok(None);
    }
    let content = read_small_file(menu)?;
    let entries: Vec<_> = (1..)
        .zip(content.lines())
        .filter(|(_, line)| !line.starts_with([';', '#']))
        .filter_map(|(number, line)| Some((number, line.split_once('$')?.1.get(1..)?)))
        .collect();
    let library = |key: &String| {
        let exact = entries.iter().find(|entry| entry.1.starts_with(key));
        let found = exact.or_else(|| {
            entries.iter().find(|entry| {
                entry.1.get(..key.len()).is_some_and(|start| start.eq_ignore_ascii_case(key))
            })
        });
        let (number, line) = found.ok_or_else(|| {
            Error::input(
                menu.display(),
                format_args!("no library has the abbreviation {key}, and there is no file {text}"),
            )
        })?;
        entry(expand(&line[key.len()..], menu, *number)?.trim(), Path::new(""), 0)
    };
    Ok(Some(Source::joined(text, &keys.iter().map(library).collect::<Result<Vec<_>>>()?)))
}
