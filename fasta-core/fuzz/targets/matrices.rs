//! Matrix files, and searches with them.
#![no_main]

use fasta_core::{Matrix, Options};
use fasta_fuzz::{file, proteins, search};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let Ok(matrix) = Matrix::load(file("matrix", data).to_str().unwrap()) {
        let mut options = Options::default();
        options.scoring = matrix.into();
        // Fitting the statistics of a new matrix takes a thousand times as long as the search.
        options.statistics = crc32fast::hash(data).is_multiple_of(4096);
        search(&proteins(), options);
    }
});
