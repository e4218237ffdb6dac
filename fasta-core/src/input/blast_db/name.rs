//! Which paths name a database, and what its files are called.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::sequence::Alphabet;

// A file's extension is `p` for protein or `n` for DNA, and then one of these.
pub(super) const ALIAS: &str = "al";
pub(super) const INDEX: &str = "in";
pub(super) const HEADERS: &str = "hr";
pub(super) const SEQUENCES: &str = "sq";

/// The same for the files that only BLAST reads: look-up tables, masks and metadata.
const UNREAD: &str = "db os ot tf to og nd ni sd si hd hi pd pi td ti aa ab ac js";

/// A base name, and the type of the database or volume that has it.
#[derive(Clone)]
pub(super) struct Name {
    pub base: PathBuf,
    pub alphabet: Alphabet,
}

impl Name {
    pub fn file(&self, ending: &str) -> PathBuf {
        let letter = if self.alphabet == Alphabet::Dna { 'n' } else { 'p' };
        let mut path = self.base.clone().into_os_string();
        path.push(format!(".{letter}{ending}"));
        path.into()
    }

    /// Every file that exists of this name and type.
    pub fn files(&self) -> impl Iterator<Item = PathBuf> {
        let endings = [ALIAS, INDEX, HEADERS, SEQUENCES].into_iter().chain(UNREAD.split(' '));
        endings.map(|ending| self.file(ending)).filter(|path| path.exists())
    }

    /// Whether there is a database, or what is left of one.
    fn has_files(&self) -> bool {
        let mut first_volume = self.clone();
        first_volume.base.as_mut_os_string().push(".00");
        [ALIAS, INDEX, HEADERS, SEQUENCES].iter().any(|ending| self.file(ending).is_file())
            || first_volume.file(INDEX).is_file()
    }

    /// The database that `path` names, if it does, and whether its alias file is to be read.
    /// A name that is not here is looked for in the folders of `BLASTDB`.
    pub fn find(path: &Path) -> Result<Option<(Self, bool)>> {
        if path.exists() && !path.is_dir() {
            return Ok(Self::of_file(path));
        }
        let folders = std::env::var_os("BLASTDB").unwrap_or_default();
        let elsewhere = std::env::split_paths(&folders).map(|folder| folder.join(path));
        let mut places = std::iter::once(path.into()).chain(elsewhere);
        places
            .find_map(|path: PathBuf| {
                Self::of_file(&path).map(Ok).or_else(|| Self::of_base(&path).transpose())
            })
            .transpose()
    }

    fn of_base(path: &Path) -> Result<Option<(Self, bool)>> {
        let [protein, dna] =
            [Alphabet::Protein, Alphabet::Dna].map(|alphabet| Self { base: path.into(), alphabet });
        let name = match (protein.has_files(), dna.has_files()) {
            (false, false) => return Ok(None),
            (true, false) => protein,
            (false, true) => dna,
            (true, true) => {
                let [protein, dna] = [protein, dna]
                    .map(|name| name.file(if name.file(ALIAS).is_file() { ALIAS } else { INDEX }));
                let cause = "there is both a protein and a DNA BLAST database of this name";
                return Err(Error::input(path.display(), cause).help(format_args!(
                    "name {} for the proteins, or {} for the DNA",
                    protein.display(),
                    dna.display()
                )));
            }
        };
        let is_alias = name.file(ALIAS).is_file();
        Ok(Some((name, is_alias)))
    }

    /// The database whose index or alias file is at `path`. The content counts too, since other
    /// programs give FASTA files these extensions.
    fn of_file(path: &Path) -> Option<(Self, bool)> {
        let (alphabet, is_alias) = match path.extension()?.to_str()? {
            "pin" => (Alphabet::Protein, false),
            "pal" => (Alphabet::Protein, true),
            "nin" => (Alphabet::Dna, false),
            "nal" => (Alphabet::Dna, true),
            _ => return None,
        };
        // A pipe is not opened, as its first bytes could not be put back.
        let file = path.is_file().then(|| File::open(path))?.ok()?;
        let mut start = Vec::new();
        file.take(1 << 16).read_to_end(&mut start).ok()?;
        let is_database = match is_alias {
            true => start.split(|&byte| byte == b'\n').any(|line| line.starts_with(b"DBLIST")),
            false => start.starts_with(&[0; 3]),
        };
        is_database.then(|| (Self { base: path.with_extension(""), alphabet }, is_alias))
    }
}

/// Whether `path` names a database, sound or not.
pub fn is_database(path: &Path) -> bool {
    !matches!(Name::find(path), Ok(None))
}
