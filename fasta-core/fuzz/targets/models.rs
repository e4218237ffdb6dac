//! Context models in HH-suite's layout, and searches with them.
#![no_main]

use fasta_core::{ContextModel, Options, Source};
use fasta_fuzz::{file, search};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let model = ContextModel::load(file("model", data)).ok();
    // A search takes far longer than the parser, so only some inputs get one.
    if model.is_some() && crc32fast::hash(data).is_multiple_of(8) {
        let mut options = Options::default();
        options.predict_model = model;
        search(&Source::memory("query", ">q\nMHEQCMICMAKXCKTDFPW\n"), options);
    }
});
