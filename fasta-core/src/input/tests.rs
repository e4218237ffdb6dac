use std::io::Write;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::*;
use crate::error::Result;
use crate::sequence::Record;
use crate::testing::check;

fn read(content: impl Into<Vec<u8>>) -> Result<Vec<(String, String)>> {
    let mut reader = Reader::new(&Source::memory("f", content));
    let mut records = Vec::new();
    while let Some(Record { label, text, .. }) = reader.record()? {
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
}

fn bzip2(text: &str) -> Vec<u8> {
    let mut encoder = bzip2::write::BzEncoder::new(Vec::new(), Default::default());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

fn xz(text: &str) -> Vec<u8> {
    let mut encoder =
        lzma_rust2::XzWriter::new(Vec::new(), lzma_rust2::XzOptions::with_preset(0)).unwrap();
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

fn zstd(text: &str) -> Vec<u8> {
    let mut encoder = zstd::Encoder::new(Vec::new(), 1).unwrap();
    encoder.include_checksum(true).unwrap();
    std::io::Write::write_all(&mut encoder, text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn every_compression_is_read_to_its_last_member_and_known_when_cut_short() {
    for (name, pack) in
        [("gzip", gzip as fn(&str) -> _), ("bzip2", bzip2), ("xz", xz), ("zstd", zstd)]
    {
        assert_eq!(read([pack(&CLEAN[..14]), pack(&CLEAN[14..])].concat()).unwrap(), clean());
        let packed = pack(CLEAN);
        for len in 6..packed.len() {
            assert!(
                fault(&packed[..len])
                    .contains(&format!("the {name} data are truncated or damaged")),
                "{name} {len}"
            );
        }
    }
}

const FASTQ: &str = "@one é\nMKVLAAGIVG\nLLLAQ\n+\n@IIIIIIIII\n>IIII\n@two\nWWHHPE\n+two\nIIIIII\n";
const GENBANK: &str = "LOCUS       NAME  8 bp\nDEFINITION  A short\n            one.\nACCESSION   X01 X02\nVERSION     X01.3  GI:1\nFEATURES\n     source 1..8\nORIGIN\n        1 acgta cgt\n//\n";
const EMBL: &str = "ID   X01; SV 3; linear; 8 BP.\nAC   X01; X02;\nDE   A short\nDE   one.\nSQ   Sequence 8 BP;\n     acgta cgt   8\n//\n";

#[test]
fn untidy_files_read_as_the_clean_one() {
    let utf16 = |bytes: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{CLEAN}").encode_utf16().flat_map(bytes).collect::<Vec<_>>()
    };
    let changed = [
        ("\n", "\r\n"),
        ("\n", "\r"),
        (">one", "\u{feff}>one"),
        (">two", "\u{feff}>two"),
        ("MKVLAAG", "mkvlaag"),
        ("\n", "\n\n \n"),
        ("\n", "\n; a comment\n# another\n"),
        (">one", "My favourite proteins, 2nd try\n\n>one"),
        (">", "> "),
        ("MKVLAAGIVG", "  1 MKVLA\u{a0}AGI\tVG 10"),
        ("LLLAQ", "L--LL..AQ"),
        ("LLLAQ", "L/L(L,A)Q"),
        ("AQ\n", "AQ*\n"),
        ("PE\n", "PE"),
        ("VG\n", "VG"),
        (">two", ">empty\n>two"),
    ];
    let others = [
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        CLEAN.chars().map(|c| c as u8).collect(),
        FASTQ.into(),
    ];
    for content in
        changed.map(|(from, to)| CLEAN.replace(from, to).into_bytes()).into_iter().chain(others)
    {
        assert_eq!(
            read(content.clone()).unwrap(),
            clean(),
            "{}",
            String::from_utf8_lossy(&content)
        );
    }
}

#[test]
fn flat_files_and_pasted_residues_give_their_sequences() {
    let one = |title: &str| (title.to_owned(), "ACGTACGT".to_owned());
    for flat in [GENBANK, EMBL] {
        assert_eq!(
            read(format!("Release 1\n\n{flat}\n{flat}")).unwrap(),
            [one("X01.3 A short one."), one("X01.3 A short one.")]
        );
        assert!(
            fault(flat.replace("//", "")).contains("record \"X01.3\": the record is cut short")
        );
    }
    assert_eq!(read(">DL;X01\nA short one.\nACGTACGT*\n").unwrap(), [one("X01 A short one.")]);
    for bare in ["ACGTACGT", " 1 acg tac\n 7 gt\n"] {
        assert_eq!(read(bare).unwrap(), [one("unnamed_1")]);
    }
}

#[test]
fn what_cannot_be_read_rightly_is_named() {
    for (content, cause) in [
        ("{\\rtf1\\ansi\n>a\\\nMKV}", "an RTF document"),
        ("PK\x03\x04word/", "a Word document"),
        (">a\nMKV>b\nMKV\n", "files joined by cat"),
        ("MKVLAAGIVGLLLAQWWHHPE\n>b\nMKV\n", "residues before the first header"),
        ("\x1b[31m>a\x1b[0m\nMKV\n>b\nMKV\n", "colour codes"),
        ("Dear all\nthese are the results\n", "not a sequence file"),
        ("name\tsequence\np1\tMKV\n", "not a sequence file"),
        ("@a\nACGT\n+\nII\n", "4 residues, but 2 qualities"),
        (&format!(">a\n{}", "MKV".repeat(400_000)), "limit of 1000000 residues"),
        (&format!(">{}\nMKV", "a".repeat(4_100_000)), "limit of 4000000 bytes"),
    ] {
        assert!(fault(content).contains(cause), "{cause}");
    }
}

#[test]
fn mangled_files_give_residues_or_an_error() {
    let samples = [
        CLEAN.into(),
        FASTQ.into(),
        GENBANK.into(),
        EMBL.into(),
        gzip(CLEAN),
        bzip2(CLEAN),
        xz(CLEAN),
        zstd(CLEAN),
        b"1 acg t\xc3\xa9".to_vec(),
    ];
    let damage = prop_oneof![
        Just(Damage::Truncate),
        any::<u8>().prop_map(Damage::Replace),
        select(&b"\n\r>@+/ "[..]).prop_map(Damage::Insert),
        any::<Index>().prop_map(Damage::SwapWith),
    ];
    check(9000, (0..samples.len(), vec((any::<Index>(), damage), 1..=3)), |(sample, damages)| {
        let mut bytes = samples[sample].clone();
        for (position, damage) in damages {
            let len = bytes.len();
            let position = position.index(len);
            match damage {
                Damage::Truncate => bytes.truncate(position + 1),
                Damage::Replace(byte) => bytes[position] = byte,
                Damage::Insert(byte) => bytes.insert(position, byte),
                Damage::SwapWith(other) => bytes.swap(position, other.index(len)),
            }
        }
        for (title, residues) in read(bytes).unwrap_or_default() {
            assert!(
                !title.contains(char::is_control)
                    && residues.bytes().all(|byte| byte.is_ascii_uppercase() || byte == b'*')
            );
        }
    });
}

/// A change at one position of a file.
#[derive(Clone, Debug)]
enum Damage {
    Truncate,
    Replace(u8),
    Insert(u8),
    SwapWith(Index),
}

fn residues(content: impl Into<Vec<u8>>) -> Vec<String> {
    read(content).unwrap().into_iter().map(|(_, residues)| residues).collect()
}

#[test]
fn zero_padding_after_a_gzip_member_is_skipped() {
    for zeros in [1, 512, 200_000].map(|len| vec![0; len]) {
        let padded = [gzip(&CLEAN[..14]), zeros.clone(), gzip(&CLEAN[14..]), zeros].concat();
        assert_eq!(read(padded.clone()).unwrap(), clean());
        assert!(fault([&padded[..], b">three\nMKV\n"].concat()).contains("truncated or damaged"));
    }
}

#[test]
fn bgzf_without_its_end_block_is_cut_short() {
    let block = |text: &str| {
        let builder = flate2::GzBuilder::new().extra(&b"BC\x02\0\0\0"[..]);
        let mut encoder = builder.write(Vec::new(), Default::default());
        encoder.write_all(text.as_bytes()).unwrap();
        encoder.finish().unwrap()
    };
    let blocks = [block(&CLEAN[..14]), block(""), block(&CLEAN[14..]), block("")];
    assert_eq!(read(blocks.concat()).unwrap(), clean());
    for kept in [1, 3] {
        assert!(fault(blocks[..kept].concat()).contains("cut short: it lacks BGZF's end-of-file"));
    }
}

#[test]
fn zstd_with_a_window_of_two_gigabytes_is_read() {
    let mut frame = zstd(CLEAN);
    // The window descriptor holds the window's logarithm, less ten, in its upper five bits.
    frame[5] = (31 - 10) << 3;
    assert_eq!(read(frame).unwrap(), clean());
}

#[test]
fn genbank_release_files_can_be_joined() {
    let header = "GBBCT1.SEQ          Genetic Sequence Data Bank\n    June 15 2024\n\n  NCBI-GenBank Flat File Release 261.0\n\n  Bacterial Sequences (Part 1)\n\n  1 loci, 8 bases, from 1 reported sequences\n\n\n";
    assert_eq!(residues(format!("{header}{GENBANK}").repeat(3)), ["ACGTACGT"; 3]);
    assert!(fault(format!("{GENBANK}stray\n{GENBANK}")).contains("line 11: expected a record"));
}

#[test]
fn gff3_gives_its_sequences_however_many_features_come_first() {
    let features = "one\tProdigal\tCDS\t1\t15\t.\t+\t0\tID=cds1;product=a protein\n".repeat(5000);
    let gff = format!("##gff-version 3\n{features}###\n##FASTA\n{CLEAN}");
    assert_eq!(read(gff.clone()).unwrap(), clean());
    assert_eq!(read(gff.repeat(2)).unwrap(), [clean(), clean()].concat());
    assert!(fault(features).contains("has features but no sequences"));
}

#[test]
fn a_pir_title_of_any_shape_is_told_from_residues() {
    for title in
        ["", "kinase", "CCHU", "HBA_HUMAN", "Hemoglobin alpha", "CYTOCHROME C", "sequence:::1"]
    {
        assert_eq!(residues(format!(">P1;a\n{title}\nMKVLE*\n")), ["MKVLE"], "{title}");
    }
    assert_eq!(residues(">P1;a\nMKVLE*\n>P1;size=2\nMKVLE\nWW*\n"), ["MKVLE", "MKVLEWW"]);
}

#[test]
fn dots_are_stops_only_in_proteins_that_are_not_aligned() {
    assert_eq!(residues(">a\nMKL.EF..P.\n>b\nMEL.\n"), ["MKL*EF**P", "MEL"]);
    assert_eq!(residues(">a\nMKL.EF\n>b\nMELPEF\n"), ["MKLEF", "MELPEF"]);
    for (gapped, expected) in [
        ("MKL.E\nF-P", "MKLEFP"),
        ("MKL...EF", "MKLEF"),
        ("ACGT.ACGT", "ACGTACGT"),
        ("1. MKLEF", "MKLEF"),
    ] {
        assert_eq!(residues(format!(">a\n{gapped}\n")), [expected]);
    }
}

#[test]
fn lines_of_words_are_refused_among_proteins_and_dna() {
    for line in [
        "Segmentation fault (core dumped)",
        "Permission denied",
        "Broken pipe",
        "Killed",
        "No such file or directory",
        "write failed",
        "END OF FILE",
        "Homo sapiens",
        "Met Lys Val Leu",
    ] {
        for sequence in ["MKVLAAGIVGLLLAQ", "acgtacgtacgtacgt"] {
            let fault = fault(format!(">a\n{sequence}\n{line}\n{sequence}\n"));
            assert!(fault.contains("line 3, record \"a\": this line is text"), "{line}");
        }
    }
    assert_eq!(residues(">a\nSequence unavailable\n>b\nMKV\n"), ["MKV"]);
}

#[test]
fn residues_in_blocks_are_not_taken_for_words() {
    for line in [
        "   61 mkvlaagivg lolaqwwhhp mkv",
        "Mkvlaagivg lllaq",
        "mkvlaagivg lllaq   75",
        "MKV LAAGIV GLOLAQ",
        "m k v l e",
        "Atg gccaag taa",
        "Mkvle",
    ] {
        let letters = line.replace(|c: char| !c.is_ascii_alphabetic(), "").to_uppercase();
        assert_eq!(residues(format!(">a\nMKVLE\n{line}\n")), [format!("MKVLE{letters}")]);
    }
    // The buffer ends inside some of these lines, and inside the one long line.
    for separator in ["\n", " "] {
        let blocks = format!("mkvlaagivg lolaqwwhhp mkvlaagivg{separator}").repeat(30_000);
        assert_eq!(residues(format!(">a\n{blocks}"))[0].len(), 900_000);
    }
}

#[test]
fn threads_that_parse_ahead_change_no_block_note_or_error() {
    let tidy = select(
        &[
            ">id and title\nMKVLAAGIVGLLLAQW\nHPEMCYDD\n",
            ">b\r\nacgtacgt\r\n",
            ">c\nMKV*\n",
            ">\nW\n\n",
        ][..],
    );
    let untidy = select(
        &[
            ">empty\n",
            "MK*V\n",
            "*\n",
            ";note\n",
            " >indented\nMK\n",
            "MK-V 12\n",
            ">P1;pir\ntitle\nMKV*\n",
            ">a\rMKV\r",
            "MK.VLLE\n",
            "Killed\n",
            "MK%V\n",
            "##gff-version 3\n",
            "MKV",
        ][..],
    );
    let parts = vec(prop_oneof![12 => tidy, 1 => untidy], 0..90);
    check(150, (parts, 1..200usize, 1..4usize), |(parts, residues, threads)| {
        let mut file = tempfile::NamedTempFile::new().unwrap();
        write!(file, ">first\nMKV\n{}", parts.concat()).unwrap();
        let read = |threads| {
            let mut reader = Reader::new(&Source::file(file.path())).with_threads(threads);
            let mut blocks = Vec::new();
            loop {
                match reader.block(residues) {
                    Ok(Some(block)) => {
                        blocks.push((block.first, block.text, block.titles, block.ends))
                    }
                    Ok(None) => return (blocks, reader.notes()),
                    Err(error) => return (blocks, vec![error.to_string()]),
                }
            }
        };
        assert_eq!(read(threads), read(0));

        let records = |threads| {
            let mut reader = Reader::new(&Source::file(file.path())).with_threads(threads);
            reader.allow_uneven_blocks();
            let mut records = Vec::new();
            while let Some(block) = reader.block(residues).map_err(|error| error.to_string())? {
                let record = |number| (block.label(number), block.residues(number).to_vec());
                records.extend((0..block.len()).map(record));
            }
            Ok::<_, String>((records, reader.notes()))
        };
        assert_eq!(records(threads), records(0));
    });
}

#[test]
fn tidy_pieces_come_ready_parsed() {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    write!(file, "{}", ">a\nMKVLAA\n".repeat(40)).unwrap();
    let mut ahead = ahead::Ahead::new(file.path(), 400, 2);
    assert!(ahead.piece_at(60).is_none());
    let piece = ahead.piece_at(70).unwrap();
    assert_eq!((piece.bytes, piece.lines, piece.block.len()), (70..130, 12, 6));
}

#[test]
fn zstd_frames_with_usual_and_long_windows_may_be_joined() {
    let usual = zstd(">one é\nMKVLAAGIVG\n");
    let mut long = zstd("LLLAQ\n>two\n");
    // The window's size is the byte after the frame's flags.
    long[5] = 21 << 3;
    let skippable = b"\x50\x2a\x4d\x18\x02\0\0\0ab".to_vec();
    assert_eq!(read([usual, skippable, long, zstd("WWHHPE\n")].concat()).unwrap(), clean());
}
