//! Packed libraries, shards, and hits that outgrow memory.

use crate::dna::gene;
use crate::{Lab, QUERY};

/// Libraries of several blocks: the fixtures many times over, as proteins and as genes.
fn large() -> Lab {
    let lab = Lab::new();
    let proteins = lab.sequences("library.fa");
    let copies = |of: &dyn Fn(&str) -> String| {
        (0..1800)
            .map(|k| format!(">s{k} copy\n{}\n", of(&proteins[k % 300][k / 300..])))
            .collect::<String>()
    };
    lab.write("proteins.fa", copies(&|protein| protein.into()));
    lab.write("genes.fa", copies(&gene));
    lab.write("gene.fa", format!(">gene\n{}\n", gene(&lab.sequences("query.fa")[0])));
    lab
}

/// A report without the lines that name the command and the library.
fn body(report: &str) -> String {
    report
        .lines()
        .filter(|line| !line.starts_with("# ") && !line.starts_with("Library:"))
        .collect::<Vec<_>>()
        .join("\n")
}

#[test]
fn packing_sharding_and_spilling_change_no_byte() {
    let lab = large();
    for (query, library, options) in [
        ("query.fa", "proteins.fa", "-b 70"),
        ("gene.fa", "genes.fa", ""),
        ("gene.fa", "proteins.fa", ""),
        ("query.fa", "genes.fa", "-Z 9999 -b 40"),
    ] {
        let whole = body(&lab.run(&format!("search {query} {library} {options}")));
        assert!(whole.matches("\n>>").count() >= 40);
        lab.run(&format!("index {library} -o packed"));
        assert_eq!(
            body(&lab.run(&format!("search {query} packed {options} --hit-memory 0"))),
            whole
        );
        for format in ["-m 8C", "-m json", "-m gff", "-m 9c --min-identity 30", "-m 8 --top 50"] {
            let search = format!("search {query} {library} {options} {format}");
            assert_eq!(
                body(&lab.run(&format!("{search} --hit-memory 0"))),
                body(&lab.run(&search))
            );
        }
        for shards in [1, 3, 16] {
            for shard in 1..=shards {
                let file = if shard % 2 == 0 { library } else { "packed" };
                lab.run(&format!(
                    "search {query} {file} {options} --shard {shard}/{shards} -O {shard}"
                ));
            }
            let parts: Vec<_> = (1..=shards).rev().map(|shard| shard.to_string()).collect();
            assert_eq!(
                body(&lab.run(&format!("merge {}", parts.join(" ")))),
                whole,
                "{query} {library} {shards}"
            );
        }
    }
}

#[test]
fn merge_names_a_part_that_is_missing_repeated_unfinished_or_foreign() {
    let lab = Lab::new();
    lab.write("other.fa", lab.read("library.fa").replacen("\nM", "\nW", 1));
    lab.write("changed.fa", lab.read("query.fa").replacen("\nM", "\nW", 1));
    lab.run("search query.fa library.fa --shard 1/2 -O a");
    for (search, cause) in [
        ("query.fa library.fa --shard 1/2", "b: shard 1/2 is repeated"),
        ("query.fa library.fa --shard 2/3", "b: the part was made with a different number"),
        ("changed.fa library.fa --shard 2/2", "b: the part was made with different queries"),
        ("query.fa other.fa --shard 2/2", "b: the part was made with a different library"),
        ("query.fa library.fa --shard 2/2 -f 11", "b: the part was made with different options"),
    ] {
        lab.run(&format!("search {search} -O b"));
        lab.says("merge a b", 1, cause);
    }
    lab.says("merge a", 1, "shard 2/2 is missing");
    let whole = lab.read("a");
    for broken in [&whole[..whole.len() / 2], "", &whole.replacen("\"score\":", "\"score\":1", 1)] {
        lab.write("b", broken);
        lab.says("merge b", 1, "b: the part is unfinished or damaged");
    }
    lab.write("b", whole.replacen("\"version\":1", "\"version\":2", 1));
    lab.says("merge b", 1, "format version 2");
}

#[test]
fn a_packed_library_turns_back_into_its_sequences() {
    let lab = large();
    lab.run("index proteins.fa -o packed");
    lab.run("index packed --unpack -o back.fa");
    assert_eq!(lab.sequences("back.fa"), lab.sequences("proteins.fa"));
    assert!(lab.run("index packed --verify").contains("sequences: 1800\n"));
    lab.says("index proteins.fa --info", 1, "not a packed library");
    lab.says("index packed -o packed", 2, "is an input");
}

#[test]
fn any_changed_or_missing_byte_of_a_packed_library_is_an_error() {
    let lab = Lab::new();
    lab.write("two.fa", ">a\nMKVLA\n>b\nWWHP\n");
    lab.run("index two.fa -o packed");
    let whole = std::fs::read(lab.path().join("packed")).unwrap();
    for place in 8..whole.len() {
        let mut changed = whole.clone();
        changed[place] ^= 2;
        for bytes in [&changed, &whole[..place]] {
            lab.write("broken", bytes);
            lab.says(
                "search two.fa broken",
                1,
                if bytes.len() == whole.len() && place < 12 { "format version" } else { "damaged" },
            );
        }
    }
}

#[test]
fn files_of_format_version_1_still_open() {
    let (lab, fixtures) = (Lab::new(), std::path::Path::new(QUERY).with_file_name(""));
    for name in ["version1.fpk", "version1.part"] {
        lab.write(name, std::fs::read(fixtures.join(name)).unwrap());
    }
    lab.run("index version1.fpk --unpack -o back.fa");
    assert_eq!(lab.sequences("back.fa"), lab.sequences("library.fa")[..3]);
    let columns = "--columns sseqid,score,qstart,send,length";
    assert_eq!(lab.rows("merge version1.part --columns init1"), [["40"], ["29"], ["39"]]);
    let merged = lab.rows(&format!("merge version1.part {columns}"));
    assert_eq!(
        (merged.len(), merged),
        (3, lab.rows(&format!("search query.fa version1.fpk -b =3 {columns}")))
    );
}
