//! The names of the files that `--output-dir` makes, one for each query.

use std::collections::HashMap;

/// An id is cut to this many characters, which leaves room in any file system.
const LONGEST: usize = 120;

/// Names that Windows keeps for devices, whatever their extension and apart from a final digit.
const DEVICES: [&str; 6] = ["con", "prn", "aux", "nul", "com", "lpt"];

/// For each name so far, in lower case since some file systems know no case, how often it was asked for.
#[derive(Default)]
pub struct FileNames(HashMap<String, usize>);

impl FileNames {
    /// A name with no extension that is like `id`, is new, and has no meaning to a path or a shell.
    pub fn next(&mut self, id: &str) -> String {
        let plain = |(at, character): (usize, char)| {
            let is_plain =
                character.is_ascii_alphanumeric() || (at > 0 && ".-+".contains(character));
            if is_plain { character } else { '_' }
        };
        let mut stem: String = id.chars().take(LONGEST).enumerate().map(plain).collect();
        let word = stem.split('.').next().unwrap_or_default().to_ascii_lowercase();
        if stem.is_empty()
            || DEVICES.contains(&word.strip_suffix(|c: char| c.is_ascii_digit()).unwrap_or(&word))
        {
            stem.insert(0, '_');
        }
        let count = self.0.entry(stem.to_ascii_lowercase()).or_default();
        *count += 1;
        // No stem has a tilde, so a numbered name is never that of another id.
        if *count == 1 { stem } else { format!("{stem}~{count}") }
    }
}
