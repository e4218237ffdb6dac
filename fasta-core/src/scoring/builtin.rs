//! The matrices that can be asked for by name, and the gap costs that go with them.
//!
//! BLOSUM: Henikoff and Henikoff 1992. PAM: Dayhoff, Schwartz and Orcutt 1978, as NCBI scales
//! them; P120 and P250 as the FASTA package does. MD: Jones, Taylor and Thornton 1992. VT: Müller,
//! Spang and Vingron 2002. OPT5: Kann, Qian and Goldstein 2000.
//! Gap costs are fasta36's where it has the matrix, else BLAST's.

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
    ["P120"], "p120", 14, 3;
    ["P250"], "p250", 10, 2;
    ["MD10", "M10", "MDM10"], "md10", 23, 4;
    ["MD20", "M20", "MDM20"], "md20", 22, 4;
    ["MD40", "M40", "MDM40"], "md40", 21, 4;
    ["VT10", "VTML10"], "vtml10", 16, 2;
    ["VT20", "VTML20"], "vtml20", 15, 2;
    ["VT40", "VTML40"], "vtml40", 13, 1;
    ["VT80", "VTML80"], "vtml80", 11, 1;
    ["VT120", "VTML120"], "vtml120", 11, 1;
    ["VT160", "VTML160"], "vtml160", 12, 2;
    ["VT200", "VTML200"], "vtml200", 10, 2;
    ["OPT5", "OPTIMA5"], "optima5", 18, 2;
}
