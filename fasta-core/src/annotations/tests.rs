use super::read::store_of;
use crate::input::Source;
use crate::results::FeatureKind;

/// The features of `id`, each as its symbol or new residue, its ends and its name.
fn features(file: &str, id: &str) -> Vec<String> {
    let features = store_of(&Source::memory("f", file), 0)
        .unwrap()
        .listed(id)
        .unwrap()
        .into_iter()
        .flat_map(|entry| entry.features)
        .collect::<Vec<_>>();
    let shown = features.iter().map(|feature| {
        let kind = match feature.kind {
            FeatureKind::Domain => "-".into(),
            FeatureKind::Site(symbol) => symbol.to_string(),
            FeatureKind::Variant(letter) => format!(">{letter}"),
        };
        format!("{kind} {}..{} {}", feature.start, feature.end, feature.name)
    });
    shown.collect()
}

#[test]
fn fasta36s_layout_has_two_notations_for_a_domain() {
    let file = "==:Active site\r\n>a words\r\n1\t-\t40\tSH3 domain :2\r\n12\t=\t-\r\n\
                50 [ - Outer\n52\t[\t-\tIn\tner\n55\t]\n60\tV\tn\tallele B\n90\t]\t-\t-\n\
                # a comment\n7 * phosphoserine\n>b\n3\t#\n";
    let expected = [
        "- 1..40 SH3 domain",
        "= 12..12 Active site",
        "- 52..55 In ner",
        ">N 60..60 allele B",
        "- 50..90 Outer",
        "* 7..7 phosphoserine",
    ];
    assert_eq!(features(file, "a"), expected);
    assert_eq!(features(file, "b"), ["# 3..3 "]);
}

#[test]
fn gff3_may_list_a_sequence_in_several_places() {
    let file = "##gff-version 3\nP09488\tu\tChain\t1\t218\t.\t.\t.\tNote=All\n\
                P09488\tu\tDomain\t2\t88\t.\t.\t.\tID=d1;Note=GST%3B N%09end 5%\n\
                other\tu\tgene\t5\t9\t.\t-\t.\tID=g;Name=abc\n\
                P09488\tu\tActive site\t7\t7\t.\t.\t.\t.\n\
                P09488\tu\tNatural variant\t173\t173\t.\t.\t.\tNote=K->N\n##FASTA\n>x\nMK\n";
    let expected = ["- 2..88 GST; N end 5%", "= 7..7 Active site", ">N 173..173 K->N"];
    assert_eq!(features(file, "sp|P09488.3|GSTM1_HUMAN"), expected);
    assert_eq!(features(file, "other"), ["- 5..9 abc"]);
}

#[test]
fn both_layouts_of_swiss_prot_give_the_same_features() {
    let head = "ID   TEST_HUMAN   Reviewed;   99 AA.\nAC   P12345; Q99999;\n";
    let old = "FT   CHAIN         1     99       All.\n\
               FT   DOMAIN       <2     88       Long\n\
               FT                                name. {ECO:0000255}.\n\
               FT   REPEAT        ?     20       Lost.\n\
               FT   DISULFID      5     50\n\
               FT   VARIANT      73     73       K -> N (in B).\n\
               FT                                /FTId=VAR_1.\n//\n";
    let new = "FT   CHAIN           1..99\nFT   DOMAIN          <2..88\n\
               FT                   /note=\"Long\nFT                   name\"\n\
               FT   REPEAT          ?..20\nFT   DOMAIN          P12345-2:4..9\n\
               FT   DISULFID        5..50\nFT   VARIANT         73\n\
               FT                   /note=\"K -> N (in B)\"\n//\n";
    let expected =
        ["- 2..88 Long name", "@ 5..5 DISULFID", "@ 50..50 DISULFID", ">N 73..73 K -> N (in B)"];
    for table in [old, new] {
        for id in ["P12345", "sp|P12345|TEST_HUMAN", "TEST_HUMAN"] {
            assert_eq!(features(&format!("{head}{table}"), id), expected);
        }
    }
}

#[test]
fn each_part_of_a_joined_genbank_feature_is_a_domain() {
    let file = "LOCUS       NAME  90 bp\nACCESSION   AB000001\nVERSION     AB000001.2
FEATURES             Location/Qualifiers
     source          1..90
     CDS             complement(join(<1..20,
                     41..>60))
                     /note=\"a
                     /gene=b\"
                     /product=\"kinase\"
     variation       33
                     /replace=\"t\"
ORIGIN
        1 acgt
//\n";
    let expected = ["- 1..20 kinase", "- 41..60 kinase", ">T 33..33 variation"];
    assert_eq!(features(file, "AB000001.2"), expected);
    assert_eq!(features(file, "gb|AB000001|"), expected);
    assert!(features(file, "AB000001.1").is_empty());
}

#[test]
fn an_exact_id_comes_before_its_accession() {
    let file = ">P09488\n1\t*\n>sp|P09488|A\n2\t*\n>AT1G01010.1\n3\t*\n";
    assert_eq!(features(file, "sp|P09488|A"), ["* 2..2 "]);
    assert!(features(file, "AT1G01010.2").is_empty());
}

#[test]
fn a_file_that_outgrows_memory_is_still_found_by_id() {
    let name = "x".repeat(5000);
    let file: String = (1..=2000).map(|n| format!(">s{n}\n{n}\t*\t-\t{name}\n")).collect();
    assert_eq!(features(&file, "s1999"), [format!("* 1999..1999 {name}")]);
}

#[test]
fn a_bad_file_names_its_line_and_the_cause() {
    let cases = [
        ("\nhello\n", 2, "no annotation file"),
        (">a\nMKVLA\n", 2, "\"MKVLA\" is not a position"),
        (">a\n0\t*\n", 2, "not a position"),
        (">a\n1\t-\t99999999999999999999\n", 2, "not a position"),
        (">a\n1\t*\n9\t-\t3\tD\n", 3, "ends at 3, before its start at 9"),
        (">a\n4\t[\t-\tD\n5\t*\n>b\n", 2, "no ] closes"),
        (">a\n4\t]\n", 2, "no [ has opened"),
        (">a\n4\tV\tAla\n", 2, "one letter"),
        (">a\n4\t40\tD\n", 2, "one symbol"),
        ("=*:x\n4\t*\n", 2, "before the first >ID"),
        ("=é\n", 1, "a symbol's meaning"),
        ("##gff-version 3\na b c 1 2 . . . .\n", 2, "nine columns"),
        ("a\t.\tgene\t1\tx\t.\t.\t.\t.\n", 1, "\"x\" is not a position"),
        ("ID   A\nFT   DOMAIN          9..x\nSQ\n//\n", 2, "location of DOMAIN"),
        ("ID   A\nFT   CDS             join(1..2,\n//\n", 2, "brackets"),
        ("ID   A\nFT   DOMAIN          1..9\n", 2, "cut short"),
    ];
    for (file, line, cause) in cases {
        let error = store_of(&Source::memory("f", file), 0).err().expect(file);
        assert_eq!((error.file(), error.line()), (Some("f"), Some(line)), "{file}");
        assert!(error.message().contains(cause), "{error}");
    }
}
