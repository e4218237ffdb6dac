//! The matrices that can be asked for by name, and the gap costs that go with them.
//!
//! BLOSUM: Henikoff and Henikoff 1992. PAM: Dayhoff, Schwartz and Orcutt 1978, as NCBI scales
//! them. Gap costs are fasta36's where it has the matrix, else BLAST's.

use super::Gaps;

pub(super) struct Builtin {
    /// The name printed in reports, then other spellings.
    pub names: &'static [&'static str],
    pub table: &'static str,
    pub gaps: Gaps,
}

macro_rules! builtins {
    ($($names:expr, $file:literal, $open:literal, $extend:literal;)*) => {
        pub(super) const BUILTINS: &[Builtin] = &[$(Builtin {
            names: &$names,
            table: include_str!(concat!("matrices/", $file, ".txt")),
            gaps: Gaps { open: $open, extend: $extend },
        }),*];
    };
}

builtins! {
    ["BLOSUM45", "BL45"], "blosum45", 15, 2;
    ["BLOSUM50", "BL50"], "blosum50", 10, 2;
    ["BLOSUM62", "BL62", "BP62"], "blosum62", 11, 1;
    ["BLOSUM80", "BL80"], "blosum80", 10, 2;
    ["BLOSUM90", "BL90"], "blosum90", 10, 1;
    ["PAM30", "P30"], "pam30", 9, 1;
    ["PAM70", "P70"], "pam70", 10, 1;
    ["PAM120"], "pam120", 14, 3;
    ["PAM250"], "pam250", 10, 2;
}
