//! Alias files, which list the volumes of a database, or other aliases.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::name::{ALIAS, INDEX, Name};
use crate::error::{Error, Result, printable};
use crate::text::read_small_file;

/// Aliases of aliases go no deeper.
const MAX_DEPTH: usize = 64;

/// Any other key but `DBLIST` changes no sequence and is ignored, as by NCBI's programs.
const SUBSET_KEYS: &str =
    "GILIST TILIST SEQIDLIST TAXIDLIST OIDLIST MEMB_BIT FIRST_OID LAST_OID OID_MASK_TYPE";

/// The volumes and the alias files of a database. Each is there once, however often it is listed.
#[derive(Default)]
pub(super) struct Members {
    pub volumes: Vec<Name>,
    pub aliases: Vec<Name>,
    /// The canonical paths of their index and alias files.
    seen: BTreeSet<PathBuf>,
    /// Those of the aliases that are being read, from the outermost.
    open_aliases: Vec<PathBuf>,
}

impl Members {
    pub fn of(name: &Name, is_alias: bool) -> Result<Self> {
        let mut members = Self::default();
        if is_alias {
            members.add_alias(name)?;
        } else if name.file(INDEX).exists() {
            members.volumes.push(name.clone());
        } else {
            return Err(Error::input(
                name.base.display(),
                format_args!("the BLAST database is incomplete: {}", neither_file(name)),
            ));
        }
        Ok(members)
    }

    fn add_alias(&mut self, alias: &Name) -> Result<()> {
        let path = alias.file(ALIAS);
        let own_path = canonical(&path);
        if self.open_aliases.contains(&own_path) || self.open_aliases.len() > MAX_DEPTH {
            return Err(Error::input(
                path.display(),
                "the alias files list each other in a circle",
            ));
        }
        if !self.seen.insert(own_path.clone()) {
            return Ok(());
        }
        self.aliases.push(alias.clone());
        self.open_aliases.push(own_path.clone());
        let (line, entries) = read_list(&path)?;
        for entry in entries {
            let base = path.parent().unwrap_or(Path::new("")).join(&entry);
            let member = Name { base, alphabet: alias.alphabet };
            // An alias that lists its own name means the volume of that name.
            if member.file(ALIAS).is_file() && canonical(&member.file(ALIAS)) != own_path {
                self.add_alias(&member)?;
            } else if !member.file(INDEX).exists() {
                let cause = format!(
                    "the volume {} is missing: there is no {}",
                    printable(&entry),
                    printable(&member.file(INDEX).to_string_lossy())
                );
                return Err(Error::input(path.display(), cause)
                    .at_line(line)
                    .help("download or copy every volume of the database"));
            } else if self.seen.insert(canonical(&member.file(INDEX))) {
                self.volumes.push(member);
            }
        }
        self.open_aliases.pop();
        Ok(())
    }
}

fn neither_file(name: &Name) -> String {
    let [index, alias] = [INDEX, ALIAS].map(|ending| name.file(ending));
    format!("there is neither {} nor {}", index.display(), alias.display())
}

fn canonical(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.into())
}

/// The number of the `DBLIST` line of an alias file, and the names on it.
fn read_list(path: &Path) -> Result<(u64, Vec<String>)> {
    let mut list = None;
    for (number, line) in (1..).zip(read_small_file(path)?.lines().map(str::trim)) {
        let (key, value) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let refusal = |cause: String| Error::input(path.display(), cause).at_line(number);
        if key == "DBLIST" {
            let names = split_names(value);
            list = Some((number, names.ok_or_else(|| refusal("a quote is not closed".into()))?));
        } else if SUBSET_KEYS.split(' ').any(|known| known == key) && !value.is_empty() {
            let cause = format!("{key} selects a subset of a database, which is not supported");
            return Err(refusal(cause)
                .help("write the subset as FASTA with blastdbcmd -entry all, and search that"));
        }
    }
    list.filter(|(_, names)| !names.is_empty())
        .ok_or_else(|| Error::input(path.display(), "the alias file lists no volume under DBLIST"))
}

/// Names that are parted by spaces, unless they are in double quotes. None if a quote stays open.
fn split_names(text: &str) -> Option<Vec<String>> {
    let pieces: Vec<_> = text.split('"').collect();
    let names = pieces.chunks(2).flat_map(|pair| {
        pair[0].split_whitespace().chain(pair.get(1).copied().filter(|name| !name.is_empty()))
    });
    (pieces.len() % 2 == 1).then(|| names.map(String::from).collect())
}
