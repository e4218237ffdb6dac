//! Part files, and every report of what they hold. The input is the lines of the results.
#![no_main]

use fasta_fuzz::{file, report};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let header = br#"{"format":"fasta part","version":1,"shard":{"number":1,"of":1},"options":0}"#;
    let body = [header, &b"\n"[..], data].concat();
    let trailer = format!(r#"{{"queries":0,"library":0,"checksum":{}}}"#, crc32fast::hash(&body));
    for content in [data, &[body, trailer.into_bytes()].concat()] {
        _ = fasta_core::merge(
            &[file("part", content)],
            |_| (),
            |result| {
                report(&result);
                Ok(())
            },
        );
    }
});
