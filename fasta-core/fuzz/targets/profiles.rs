//! Profiles in PSI-BLAST's layout, and searches with them.
#![no_main]

use fasta_core::{Options, StartProfile};
use fasta_fuzz::{file, search};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let mut options = Options::default();
    if let Ok(queries) = StartProfile::with_profiles(&file("profile", data), &mut options) {
        // A search takes far longer than the parser, so only some inputs get one.
        if crc32fast::hash(data).is_multiple_of(16) {
            search(&queries, options);
        }
    }
});
