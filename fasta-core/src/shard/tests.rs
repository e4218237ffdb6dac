use std::path::Path;

use super::reader::Part;
use super::writer::PartWriter;
use super::{fingerprint, v1};
use crate::library::Shard;
use crate::options::{FurtherAlignments, Options};
use crate::scoring::Matrix;

/// The file was made without this crate, and its checksums are zlib's.
#[test]
fn a_part_with_every_field_is_written_back_byte_for_byte() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../fixtures/every-field.part");
    let result = Part::open(&path).unwrap().next_result().unwrap();
    assert_eq!(result.parameters.cutoffs.max_evalue, f64::INFINITY);
    assert_eq!(result.hits()[0].best().subject().row(), "WCAYW");

    let options = Options { gap_open: Some(11), ..Options::default() };
    let checksum = fingerprint::of_options("0.1.0", &options);
    let shard = v1::Shard { number: 1, of: 1 };
    let mut writer = PartWriter::start(Vec::new(), shard, checksum).unwrap();
    writer.write(&result).unwrap();
    let written = String::from_utf8(writer.finish().unwrap()).unwrap();
    assert_eq!(written, std::fs::read_to_string(path).unwrap());
}

#[test]
fn only_options_that_shape_results_change_the_fingerprint() {
    let with = |change: fn(&mut Options)| {
        let mut options = Options::default();
        change(&mut options);
        fingerprint::of_options("0.1.0", &options)
    };
    let plain = with(|_| ());
    assert_eq!(with(|options| options.threads = Some(3)), plain);
    assert_eq!(with(|options| options.shard = Some(Shard { number: 2, of: 3 })), plain);
    let all = [
        plain,
        fingerprint::of_options("0.2.0", &Options::default()),
        with(|options| options.gap_open = Some(3)),
        with(|options| options.gap_extend = Some(3)),
        with(|options| options.max_evalue = Some(f64::INFINITY)),
        with(|options| options.further_alignments = FurtherAlignments::UpTo(2.0)),
        with(|options| options.further_alignments = FurtherAlignments::Divided(2.0)),
        with(|options| options.scoring = Matrix::load("BLOSUM62").unwrap().into()),
        with(|options| options.habits.no_query_copies = true),
    ];
    assert_eq!(std::collections::HashSet::from(all).len(), all.len());
}
