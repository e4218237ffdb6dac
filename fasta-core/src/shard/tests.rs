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

/// Merges the result of a released part after one change, under a checksum that is right for it.
fn merge_changed(from: &str, to: &str) -> crate::Result<Vec<crate::QueryResult>> {
    let part = include_str!("../../../fixtures/released/dna-1.part");
    let result = part.lines().nth(1).unwrap();
    assert!(result.contains(from), "{from}");
    let header = r#"{"format":"fasta part","version":1,"shard":{"number":1,"of":1},"options":0}"#;
    let body = format!("{header}\n{}\n", result.replacen(from, to, 1));
    let checksum = crc32fast::hash(body.as_bytes());
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, format!(r#"{body}{{"queries":0,"library":0,"checksum":{checksum}}}"#))
        .unwrap();
    let mut results = Vec::new();
    let keep = |result| {
        results.push(result);
        Ok(())
    };
    super::merge(&[file.path()], |_| (), keep).map(|()| results)
}

#[test]
fn a_result_that_contradicts_itself_is_refused_though_its_checksum_is_right() {
    assert!(!merge_changed("{", "{").unwrap()[0].hits().is_empty());
    for (from, to) in [
        (r#""row":""#, r#""row":"A"#),
        (r#""marks":""#, r#""marks":"é"#),
        (r#""end":"#, r#""end":9999"#),
        (r#""offset":0"#, r#""offset":9223372036854775807"#),
    ] {
        let error = merge_changed(from, to).unwrap_err().to_string();
        assert!(error.contains("line 2: this result contradicts itself"), "{to}: {error}");
    }
    let with_more_bases = &merge_changed(r#""bases":""#, r#""bases":"A"#).unwrap()[0];
    assert!(crate::Format::from_codes(&["sam"]).unwrap().check(with_more_bases).is_err());
}
