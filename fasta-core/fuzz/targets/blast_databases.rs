//! BLAST databases. The input is `p` or `n`, and then the index, the headers, the residues and
//! an alias file, parted by `@@@@`.
#![no_main]

use fasta_core::Source;
use fasta_fuzz::{file, records};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&kind, mut rest)) = data.split_first() else { return };
    let kind = if kind == b'n' { 'n' } else { 'p' };
    let paths = ["volume.?in", "volume.?hr", "volume.?sq", "alias.?al"].map(|name| {
        let end = rest.windows(4).position(|bytes| bytes == b"@@@@").unwrap_or(rest.len());
        let path = file(&name.replace('?', &kind.to_string()), &rest[..end]);
        rest = rest.get(end + 4..).unwrap_or_default();
        path
    });
    _ = records(&Source::file(&paths[0]));
    _ = records(&Source::file(&paths[3]));
});
