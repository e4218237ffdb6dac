//! Names the options of an error or a note as each kind of user knows them.

use super::settings::Options;
use crate::error::{Error, pieces};

/// The fields of `Pairwise` and `Focus`, and their flags.
const OTHER_FLAGS: [(&str, &str); 8] = [
    ("subject", "--id"),
    ("mode", "--mode"),
    ("gap_shape", "--gap-log or --gap-table"),
    ("band", "--band"),
    ("wanted", "--optima or --best"),
    ("significance", "-m"),
    ("table", "--table"),
    ("edit_distance", "--edit-distance"),
];

/// The flag of the option of this name.
pub fn flag_of(name: &str) -> Option<&'static str> {
    let declared = Options::DECLARED.iter().map(|option| (option.name, option.flag));
    declared.chain(OTHER_FLAGS).find(|(own, _)| *own == name).map(|(_, flag)| flag)
}

/// A note with flags for the options that it names.
pub fn with_flags(note: &str) -> String {
    pieces(note).iter().map(|piece| piece.spelt(flag_of)).collect()
}

impl Error {
    /// The error as the command prints it, with flags for its options.
    #[doc(hidden)]
    pub fn with_flags(&self) -> String {
        self.spelt(flag_of)
    }
}
