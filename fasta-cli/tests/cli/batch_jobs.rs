//! Reciprocal best hits, a file for each query, and pasted queries.

use std::collections::BTreeSet;

use crate::Lab;

fn files_in(lab: &Lab, folder: &str) -> BTreeSet<String> {
    let entries = std::fs::read_dir(lab.path().join(folder)).unwrap();
    entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect()
}

#[test]
fn reciprocal_hits_are_best_both_ways_with_ties_and_after_the_filters() {
    let lab = Lab::new();
    let all = lab.sequences("library.fa");
    let (gene, other) = (&lab.sequences("query.fa")[0], &all[0]);
    let paralogue = gene.replace('K', "R").replace('I', "V");
    lab.write("a.fa", format!(">a1\n{gene}\n>a2\n{paralogue}\n>a3\n{other}\n"));
    lab.write("b.fa", format!(">b1\n{gene}\n>b2\n{}\n>b3\n{gene}\n", &other[..other.len() / 2]));
    let pairs = |options: &str| {
        lab.run(&format!(
            "search a.fa b.fa --reciprocal -E 1e-10 --columns qseqid,sseqid {options}"
        ))
    };
    assert_eq!(pairs("--no-hits none.fa"), "a1\tb1\na1\tb3\na3\tb2\n");
    assert!(lab.read("none.fa").starts_with(">a2\n"));
    assert_eq!(pairs("--fast --min-subject-cover 90"), "a1\tb1\na1\tb3\na3\tb2\n");
    assert_eq!(pairs("--min-query-cover 90"), "a1\tb1\na1\tb3\n");
    let piped = lab.pipe(
        "search - b.fa --reciprocal -E 1e-10 --columns qseqid,sseqid",
        lab.read("a.fa").as_bytes(),
    );
    assert_eq!(String::from_utf8(piped.stdout).unwrap(), pairs(""));
    lab.says("search a.fa b.fa --reciprocal -b 1", 2, "cannot be used with");
}

#[test]
fn each_query_gets_the_file_that_it_would_get_alone_inside_the_folder() {
    let lab = Lab::new();
    let gene = &lab.sequences("query.fa")[0];
    let long = "x".repeat(300);
    let ids =
        ["../up", "/etc/x", "same", "SAME", "same", "same~2", "..", "-rf", "nul", "é$(a)", &long];
    lab.write("many.fa", ids.map(|id| format!(">{id}\n{gene}\n")).concat());
    let before = files_in(&lab, ".").len();
    lab.run("search many.fa library.fa -E 1e-10 -m a3m --output-dir out");
    let names = [
        "_._up",
        "_etc_x",
        "same",
        "SAME~2",
        "same~3",
        "same_2",
        "_.",
        "_rf",
        "_nul",
        "___a_",
        &long[..120],
    ];
    assert_eq!(files_in(&lab, "out"), names.map(|name| format!("{name}.a3m")).into());
    assert_eq!(files_in(&lab, ".").len(), before + 1);
    lab.write("one.fa", format!(">same\n{gene}\n"));
    assert_eq!(lab.read("out/same~3.a3m"), lab.run("search one.fa library.fa -E 1e-10 -m a3m"));

    lab.run("search many.fa library.fa -E 1e-10 --shard 1/1 -O 1.part");
    lab.run("merge 1.part -m xml --output-dir pages");
    assert!(lab.read("pages/same~3.xml").ends_with("</BlastOutput>\n"));
    for command in ["search many.fa library.fa -m a3m", "merge 1.part -m afa"] {
        lab.says(command, 2, "--output-dir");
        assert!(lab.pipe(command, b"").stdout.is_empty());
    }
    lab.write("named.fa", format!(">library\n{gene}\n"));
    lab.says("search named.fa library.fa -m fasta --output-dir .", 2, "would be overwritten");
}

#[test]
fn a_pasted_query_is_read_as_its_file_would_be() {
    let lab = Lab::new();
    let search = |query: &str| {
        let mut command = lab.command("search --columns sseqid,score,evalue --text");
        String::from_utf8(command.args([query, "library.fa"]).output().unwrap().stdout).unwrap()
    };
    let expected = lab.run("search query.fa library.fa --columns sseqid,score,evalue");
    let gene = &lab.sequences("query.fa")[0];
    assert_eq!(search(gene), expected);
    assert_eq!(search(&format!("  1 {}\n 61 {}", &gene[..60], &gene[60..])), expected);
    assert_eq!(search(&lab.read("query.fa")), expected);
    lab.says("search --text MKV@L library.fa", 1, "--text");
}
