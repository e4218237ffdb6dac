//! Multiple alignments, and the profiles that are made of them.
#![no_main]

use fasta_core::{Options, StartProfile};
use fasta_fuzz::{file, search};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let mut options = Options::default();
    if let Ok(query) = StartProfile::with_alignment(&file("alignment", data), &mut options) {
        // A search takes far longer than the parser, so only some inputs get one.
        if data.len().is_multiple_of(32) {
            search(&query, options);
        }
    }
});
