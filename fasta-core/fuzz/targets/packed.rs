//! Packed libraries. Their checksums are all zero in a build for fuzzing.
#![no_main]

use fasta_core::{IndexAction, Source};
use fasta_fuzz::{file, proteins, records};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    // The input changes a sound library: each three bytes are a place and what is put there.
    let mut packed = Vec::new();
    IndexAction::Pack.run(&proteins(), &mut packed, "packed", &|_| ()).unwrap();
    let len = packed.len();
    for &[low, high, byte] in data.as_chunks().0 {
        packed[usize::from(u16::from_le_bytes([low, high])) % len] = byte;
    }
    for content in [&packed, &[&packed[..12], data].concat()] {
        let library = Source::file(file("packed", content));
        _ = records(&library);
        _ = IndexAction::Describe.run(&library, &mut Vec::new(), "text", &|_| ());
    }
});
