//! Sequence files of any format and compression. A file, which is parsed ahead, must read as
//! the same bytes do in memory.
#![no_main]

use fasta_core::Source;
use fasta_fuzz::{file, records};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let path = file("sequences", data);
    let from_memory = records(&Source::memory(&path.to_string_lossy(), data));
    if !data.starts_with(b"\x89FPK") {
        assert_eq!(records(&Source::file(path)), from_memory);
    }
});
