use std::io::Write;

use super::*;

fn read(content: impl Into<Vec<u8>>) -> Result<Vec<(String, String)>> {
    let mut reader = Reader::open(&Source::memory("f", content), Limits::Query)?;
    let mut records = Vec::new();
    while let Some(Record { label, text }) = reader.record()? {
        records.push((label.title, String::from_utf8(text).unwrap().to_uppercase()));
    }
    Ok(records)
}

fn fault(content: impl Into<Vec<u8>>) -> String {
    read(content).unwrap_err().to_string()
}

fn gzip(text: &str) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

const CLEAN: &str = ">one é\nMKVLAAGIVG\nLLLAQ\n>two\nWWHHPE\n";

fn clean() -> Vec<(String, String)> {
    vec![("one é".into(), "MKVLAAGIVGLLLAQ".into()), ("two".into(), "WWHHPE".into())]
}

#[test]
fn gzip_is_read_to_its_last_member() {
    assert_eq!(read([gzip(&CLEAN[..14]), gzip(&CLEAN[14..])].concat()).unwrap(), clean());
}

#[test]
fn a_line_longer_than_the_buffer_is_read_whole() {
    let residues = "ACDEFGHIK".repeat(50_000);
    let spaced = residues.replace('K', "K\u{a0}");
    assert_eq!(
        read(format!(">a\n{spaced}\n>b\nW")).unwrap(),
        [("a".into(), residues), ("b".into(), "W".into())]
    );
}

#[test]
fn faults_name_the_file_the_line_and_the_cause() {
    assert_eq!(fault(""), "f, line 1: the file is empty");
    assert_eq!(fault(">a\n>b\n"), "f, line 1: the file has headers but no residues");
    assert!(fault("\n<html>\n").starts_with("f, line 2: this is not a sequence file"));
    assert_eq!(
        fault(">a b\r\nMK\r\nM%K"),
        "f, line 3, record \"a\": '%' is not an amino acid or a nucleotide"
    );
    let packed = gzip(CLEAN);
    for len in 3..packed.len() {
        assert!(fault(&packed[..len]).contains("the gzip data are truncated or damaged"), "{len}");
    }
}
