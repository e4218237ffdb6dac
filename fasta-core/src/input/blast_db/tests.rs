use std::path::{Path, PathBuf};

use super::residues::decode_protein;
use crate::error::Result;
use crate::input::{Reader, Source, names::resolve};
use crate::sequence::{Alphabet, Record};

fn nest(tag: u8, members: &[Vec<u8>]) -> Vec<u8> {
    [vec![tag, 0x80], members.concat(), vec![0, 0]].concat()
}

fn list(members: &[Vec<u8>]) -> Vec<u8> {
    nest(0x30, members)
}

fn field(number: u8, value: Vec<u8>) -> Vec<u8> {
    nest(0xa0 + number, &[value])
}

fn string(text: &str) -> Vec<u8> {
    let len = match u8::try_from(text.len()) {
        Ok(len @ ..0x80) => vec![len],
        _ => [&[0x82], &(text.len() as u16).to_be_bytes()[..]].concat(),
    };
    [&[0x1a], &len[..], text.as_bytes()].concat()
}

fn integer(number: u32) -> Vec<u8> {
    [&[2, 4], &number.to_be_bytes()[..]].concat()
}

fn defline(title: &str, ids: &[Vec<u8>], taxid: u32) -> Vec<u8> {
    list(&[field(0, string(title)), field(1, list(ids)), field(2, integer(taxid))])
}

fn general(database: &str, name: Vec<u8>) -> Vec<u8> {
    field(10, list(&[field(0, string(database)), field(1, name)]))
}

/// The header of a sequence whose ids were not parsed.
fn plain(title: &str) -> Vec<u8> {
    list(&[defline(title, &[general("BL_ORD_ID", field(0, integer(0)))], 0)])
}

/// A sequence as a volume has it.
struct Entry {
    header: Vec<u8>,
    len: u64,
    codes: Vec<u8>,
    ambiguities: Vec<u32>,
}

fn protein(header: Vec<u8>, codes: &[u8]) -> Entry {
    Entry {
        header,
        len: codes.len() as u64,
        codes: [codes, &[0]].concat(),
        ambiguities: Vec::new(),
    }
}

fn dna(len: u64, codes: &[u8], ambiguities: &[u32]) -> Entry {
    Entry { header: plain("d"), len, codes: codes.into(), ambiguities: ambiguities.into() }
}

struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), content).unwrap();
    }

    /// Writes a volume. `letter` is `p` or `n`.
    fn volume(&self, name: &str, letter: char, version: u32, entries: &[Entry]) {
        let words = |words: &[u32]| words.iter().flat_map(|word| word.to_be_bytes()).collect();
        let (mut headers, mut sequences) = (Vec::new(), vec![0]);
        let mut tables = [vec![0], vec![1], vec![]];
        for entry in entries {
            headers.extend(&entry.header);
            sequences.extend(&entry.codes);
            tables[2].push(sequences.len() as u32);
            sequences.extend::<Vec<u8>>(words(&entry.ambiguities));
            tables[0].push(headers.len() as u32);
            tables[1].push(sequences.len() as u32);
        }
        tables[2].push(sequences.len() as u32);
        let index: [Vec<u8>; 6] = [
            words(&[version, u32::from(letter == 'p')]),
            // An empty title and date, and in version 5 a volume's number and an empty name.
            words(&[0; 4][..if version == 5 { 4 } else { 2 }]),
            words(&[entries.len() as u32]),
            entries.iter().map(|entry| entry.len).sum::<u64>().to_le_bytes().into(),
            words(&[entries.iter().map(|entry| entry.len as u32).max().unwrap_or(0)]),
            words(&tables[..if letter == 'p' { 2 } else { 3 }].concat()),
        ];
        self.write(&format!("{name}.{letter}in"), index.concat());
        self.write(&format!("{name}.{letter}hr"), headers);
        self.write(&format!("{name}.{letter}sq"), sequences);
    }

    /// Writes a volume of one protein, whose title is the volume's name.
    fn small_volume(&self, name: &str) {
        self.volume(name, 'p', 5, &[protein(plain(name), &[12, 10, 19])]);
    }

    fn records(&self, name: &str) -> Result<Vec<Record>> {
        let mut reader = Reader::new(&resolve(&self.path(name), None)?);
        std::iter::from_fn(|| reader.record().transpose()).collect()
    }

    fn titles(&self, name: &str) -> Vec<String> {
        self.records(name).unwrap().into_iter().map(|record| record.label.title).collect()
    }

    fn texts(&self, name: &str) -> Vec<String> {
        let text = |record: Record| String::from_utf8(record.text).unwrap();
        self.records(name).unwrap().into_iter().map(text).collect()
    }

    #[track_caller]
    fn refuses(&self, name: &str, file: &str, cause: &str) {
        let error = self.records(name).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
        assert_eq!(Path::new(error.file().unwrap()), self.path(file));
    }
}

#[test]
fn every_code_is_decoded_at_every_place_of_a_protein() {
    let letters = b"-ABCDEFGHIKLMNPQRSTVWXYZU*OJ";
    for len in [1, 15, 16, 17, 40] {
        for (place, code) in (0..len).flat_map(|place| (0..=255).map(move |code| (place, code))) {
            let mut codes = vec![1; len];
            codes[place] = code;
            let expected: Option<Vec<u8>> = (codes.iter().filter(|&&code| code != 0))
                .map(|&code| letters.get(usize::from(code)).copied())
                .collect();
            let mut text = b"M".to_vec();
            assert_eq!(decode_protein(&codes, &mut text).map(|()| text[1..].to_vec()), expected);
        }
    }
}

#[test]
fn proteins_of_both_versions_are_read_as_their_fasta_is() {
    let folder = Folder::new();
    let long_title = format!("b {}", "x".repeat(300));
    for version in [4, 5] {
        let entries = [
            protein(plain("a one\ntwo"), &[12, 0, 10, 25, 24, 25]),
            protein(plain("stop"), &[25]),
            protein(plain(&long_title), &[1, 3, 7, 18]),
        ];
        folder.volume("db", 'p', version, &entries);
        assert_eq!(folder.texts("db"), ["MK*U", "ACGT"]);
        assert_eq!(folder.titles("db"), ["a one two", &long_title]);
        assert_eq!(folder.texts("db:2-3"), ["K*", "CG"]);
    }
    let block = Reader::new(&Source::file(folder.path("db"))).block(1).unwrap().unwrap();
    assert_eq!(block.title(0), b"a one two");
}

#[test]
fn bases_are_unpacked_and_ambiguous_runs_restored_in_both_layouts() {
    let folder = Folder::new();
    let entries = [
        dna(4, &[0x1b, 0], &[]),
        dna(3, &[0xe7], &[]),
        dna(9, &[0x1b, 0x1b, 0xc1], &[2, 0xf200_0001, 0x5000_0008]),
        dna(24, &[0, 0, 0, 0, 0, 0, 0], &[0x8000_0004, 0xf013_0000, 2, 0xa000_0000, 23]),
    ];
    folder.volume("db", 'n', 4, &entries);
    assert_eq!(folder.texts("db"), ["ACGT", "TGC", "ANNNACGTR", "AANNNNNNNNNNNNNNNNNNNNAY"]);
    folder.volume("db", 'n', 4, &[dna(4, &[0x1b, 0], &[1, 0xf100_0003])]);
    folder.refuses("db", "db.nsq", "sequence 1, at byte 1, has a malformed list of ambiguous");
}

#[test]
fn the_type_and_the_totals_come_from_the_index() {
    let folder = Folder::new();
    folder.volume("db", 'p', 5, &[protein(plain("a"), &[1, 3, 7, 18].repeat(9))]);
    let source = Source::file(folder.path("db"));
    assert_eq!(source.known_totals().unwrap(), Some([1, 36]));
    assert_eq!(crate::Library::load(&source).unwrap().alphabet(), Alphabet::Protein);
    assert_eq!(resolve(&folder.path("db:1-5"), None).unwrap().known_totals().unwrap(), None);
}

#[test]
fn ids_are_written_as_in_a_fasta_header() {
    let text = |number, text| field(number, string(text));
    let refseq = field(9, list(&[text(1, "NP_000552"), field(3, integer(2))]));
    let uniprot = |release| field(7, list(&[text(0, "A_B"), text(1, "P09488"), text(2, release)]));
    let pdb = |chain| field(14, list(&[text(0, "1ABC"), chain]));
    let citation = list(&[text(0, "US"), field(1, text(0, "123"))]);
    let cases = [
        (vec![refseq.clone()], "NP_000552.2"),
        (vec![field(11, integer(5)), refseq], "gi|5|ref|NP_000552.2|"),
        (vec![uniprot("reviewed")], "sp|P09488|A_B"),
        (vec![uniprot("unreviewed")], "tr|P09488|A_B"),
        (vec![field(6, list(&[text(0, "S12345")]))], "pir||S12345"),
        (vec![field(0, text(1, "mine"))], "mine"),
        (vec![field(0, field(0, integer(12)))], "12"),
        (vec![general("lab", text(1, "x1"))], "gnl|lab|x1"),
        (vec![pdb(field(1, integer(65)))], "1ABC_A"),
        (vec![pdb(field(1, integer(32)))], "1ABC"),
        (vec![pdb(text(3, "aa")), field(11, integer(5))], "pdb|1ABC|aa|gi|5"),
        (vec![field(8, list(&[field(0, integer(4)), field(1, citation)]))], "pat|US|123|4"),
    ];
    let folder = Folder::new();
    for (ids, expected) in cases {
        folder.volume("db", 'p', 5, &[protein(list(&[defline("a title", &ids, 0)]), &[1])]);
        assert_eq!(folder.titles("db"), [format!("{expected} a title")]);
    }
}

/// A header with two definition lines, of which the second has further species.
fn shared_header() -> Vec<u8> {
    let local = |name| field(0, field(1, string(name)));
    let second = list(&[
        field(1, list(&[local("b")])),
        field(3, list(&[integer(1)])),
        field(4, list(&[integer(9606), integer(562)])),
    ]);
    list(&[defline("one", &[local("a")], 9606), second])
}

#[test]
fn several_definition_lines_give_all_titles_and_each_taxid_once() {
    let folder = Folder::new();
    let dropped = protein(list(&[defline("x", &[field(11, integer(1))], 7)]), &[25]);
    let entries = [dropped, protein(shared_header(), &[1]), protein(plain("c"), &[1])];
    folder.volume("db", 'p', 5, &entries);
    let block = Reader::new(&Source::file(folder.path("db"))).block(100).unwrap().unwrap();
    assert_eq!(block.label(0).titles().collect::<Vec<_>>(), ["a one", "b"]);
    assert_eq!([0, 1].map(|record| block.label(record).taxid_list()), ["562;9606", "0"]);
    assert_eq!(block.of_record(0).label(0), block.label(0));
}

#[test]
fn aliases_give_each_volume_once_in_the_order_of_their_lists() {
    let folder = Folder::new();
    std::fs::create_dir(folder.path("all")).unwrap();
    ["all", "b c", "all/d"].into_iter().for_each(|name| folder.small_volume(name));
    folder.write("all/inner.pal", "DBLIST d \"../b c\"\r\n");
    folder.write("all.pal", "#\nTITLE t\nDBLIST \"b c\" all/inner all all/inner\nNSEQ 3\n");
    folder.write("all.pdb", "");
    for name in ["all", "all.pal", "all 12"] {
        assert_eq!(folder.titles(name), ["b c", "all/d", "all"]);
    }
    assert_eq!(folder.titles("all.pin"), ["all"]);
    let paths = Source::file(folder.path("all")).paths();
    for file in ["all.pal", "all.pdb", "all/inner.pal", "b c.psq", "all/d.phr", "all/d.pin"] {
        assert!(paths.contains(&folder.path(file)), "{file}");
    }
}

#[test]
fn an_alias_that_cannot_be_followed_is_refused_with_its_cause() {
    let folder = Folder::new();
    folder.small_volume("v");
    folder.write("other.pal", "DBLIST db\n");
    for (content, cause) in [
        ("DBLIST v\nGILIST x.gil\n", "line 2: GILIST selects a subset"),
        ("OIDLIST x.msk\nDBLIST v\n", "OIDLIST selects a subset"),
        ("DBLIST v\nFIRST_OID 2\n", "FIRST_OID selects a subset"),
        ("DBLIST v w\n", "the volume w is missing"),
        ("DBLIST \"v\n", "a quote is not closed"),
        ("TITLE t\n", "lists no volume"),
        ("DBLIST other\n", "in a circle"),
    ] {
        folder.write("db.pal", content);
        folder.refuses("db", "db.pal", cause);
    }
}

#[test]
fn a_file_means_itself_and_a_name_of_two_databases_is_refused() {
    let folder = Folder::new();
    folder.small_volume("db");
    folder.volume("db", 'n', 5, &[dna(4, &[0x1b, 0], &[])]);
    folder.refuses("db", "db", "both a protein and a DNA");
    assert_eq!([folder.texts("db.pin"), folder.texts("db.nin")], [["MKV"], ["ACGT"]]);
    let both = ["db.pin", "db.nin"].map(|name| Source::file(folder.path(name)));
    let error = Reader::new(&Source::joined("both", &both)).block(100).err().unwrap();
    assert!(error.message().contains("a DNA database cannot be read as one with a protein"));
    for name in ["db", "codons.pal", "x.pin"] {
        folder.write(name, ">text\nMKL\n");
        assert_eq!(folder.titles(name), ["text"]);
    }
}

#[test]
fn a_missing_file_an_empty_database_and_another_version_are_named() {
    let folder = Folder::new();
    for (file, named, cause) in [
        ("db.psq", "db.psq", "is missing"),
        ("db.phr", "db.phr", "is missing"),
        ("db.pin", "db", "is incomplete"),
    ] {
        folder.small_volume("db");
        std::fs::remove_file(folder.path(file)).unwrap();
        folder.refuses("db", named, cause);
    }
    folder.small_volume("big.00");
    folder.refuses("big", "big", "big.pal");
    folder.volume("db", 'p', 5, &[]);
    folder.refuses("db", "db", "is empty");
    folder.volume("db", 'p', 3, &[]);
    folder.refuses("db", "db.pin", "format version 3");
    folder.volume("db", 'p', 5, &[protein(plain("a"), &vec![1; 1_000_001])]);
    folder.refuses("db", "db", "above the limit of 1000000 residues");
}

/// Calls `test` for each file of a protein database `p` and a DNA database `n`, with the
/// database's name, the file's name and its content.
fn for_each_file(test: impl Fn(&Folder, &str, &str, &[u8])) {
    let folder = Folder::new();
    let proteins = [protein(shared_header(), &[5; 20]), protein(plain("b"), &[12, 22])];
    folder.volume("p", 'p', 5, &proteins);
    let bases = [dna(5, &[0x1b, 1], &[1, 0xf100_0001]), dna(3, &[3], &[0x8000_0002, 5 << 28, 2])];
    folder.volume("n", 'n', 4, &bases);
    for file in ["p.pin", "p.phr", "p.psq", "n.nin", "n.nhr", "n.nsq"] {
        let whole = std::fs::read(folder.path(file)).unwrap();
        assert_eq!(folder.records(&file[..1]).unwrap().len(), 2);
        test(&folder, &file[..1], file, &whole);
        folder.write(file, whole);
    }
}

#[test]
fn a_file_of_any_other_size_is_an_error_that_names_it() {
    for_each_file(|folder, name, file, whole| {
        let longer = [whole, &[0]].concat();
        for len in (0..=longer.len()).filter(|&len| len != whole.len()) {
            folder.write(file, &longer[..len]);
            folder.refuses(name, file, "damaged");
        }
    });
}

/// The format has no checksums, so a letter that becomes another letter cannot be noticed.
#[test]
fn a_flipped_bit_is_an_error_or_leaves_every_sequence_its_length() {
    for_each_file(|folder, name, file, whole| {
        let lengths = |records: Vec<Record>| -> Vec<_> {
            records.iter().map(|record| record.text.len()).collect()
        };
        let expected = lengths(folder.records(name).unwrap());
        let mut errors = 0;
        for (place, bit) in (0..whole.len()).flat_map(|place| (0..8).map(move |bit| (place, bit))) {
            let mut changed = whole.to_vec();
            changed[place] ^= 1 << bit;
            folder.write(file, changed);
            match folder.records(name) {
                Ok(records) => assert_eq!(lengths(records), expected, "{file} {place} {bit}"),
                Err(error) => errors += usize::from(error.message().contains("BLAST database")),
            }
        }
        assert!(errors > 2 * whole.len(), "{file}: {errors} errors");
    });
}
