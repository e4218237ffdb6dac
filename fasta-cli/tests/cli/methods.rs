//! BLAST's method, and profiles.

use crate::Lab;
use crate::dna::gene;

const COLUMNS: &str = "--columns sseqid,score,evalue,qstart,qend,sstart,send";

#[test]
fn blast_reports_rows_of_the_exact_search_with_blosum62() {
    let lab = Lab::new();
    let genes: String = lab
        .sequences("library.fa")
        .iter()
        .enumerate()
        .map(|(k, protein)| format!(">g{k}\n{}\n", gene(protein)))
        .collect();
    lab.write("genes.fa", genes);
    lab.write("gene.fa", format!(">gene\n{}\n", gene(&lab.sequences("query.fa")[0])));
    for (files, scoring) in [
        ("query.fa library.fa", "-s BL62"),
        ("gene.fa library.fa", "-s BL62"),
        ("query.fa genes.fa", "-s BL62"),
        ("gene.fa genes.fa", ""),
    ] {
        let exact = lab.rows(&format!("search {files} --method sw {scoring} {COLUMNS}"));
        for options in ["", "--one-hit --x-drop 30", "--word-size 4"] {
            let found =
                lab.rows(&format!("search {files} --method blast --no-trim {options} {COLUMNS}"));
            assert!(
                found.len() >= 20
                    && found[0] == exact[0]
                    && found.iter().all(|row| exact.contains(row)),
                "{files} {options}"
            );
        }
    }
    assert_eq!(lab.rows("search query.fa library.fa --method blast --columns init1")[0], ["NA"]);
    lab.says("search query.fa library.fa --x-drop 5", 2, "need --method blast");
}

#[test]
fn an_ungapped_search_splits_a_pair_at_its_gap() {
    let lab = Lab::new();
    lab.write("a.fa", ">a\nWCHYFWCHYFMKDPNMKDPN\n");
    lab.write("b.fa", ">b\nWCHYFWCHYFGGGGGGGGMKDPNMKDPN\n");
    // In BLOSUM62, WCHYF scores 11 + 9 + 8 + 7 + 6 and MKDPN 5 + 5 + 6 + 7 + 6.
    assert_eq!(
        lab.rows("search a.fa b.fa --method blast --ungapped --columns score,cigar"),
        [["82", "10M"], ["58", "10M"]]
    );
}

#[test]
fn compare_and_explain_agree_on_what_blast_misses() {
    let (lab, search) =
        (Lab::new(), "query.fa library.fa --method blast --word-threshold 15 -m json");
    let json = |line: String| serde_json::from_str::<serde_json::Value>(&lab.run(&line)).unwrap();
    let missed = json(format!("compare {search}"))["missed"].as_array().unwrap().clone();
    assert!(missed.len() >= 3);
    for pair in missed {
        assert_eq!(
            json(format!("explain {search} --id {}", pair["subject"].as_str().unwrap()))["stage"],
            pair["stage"]
        );
    }
}

#[test]
fn the_profile_of_the_plain_matrix_gives_the_plain_search() {
    let lab = Lab::new();
    for scoring in ["", "-s BL62", "-s MD20", "-s BL80"] {
        let plain = lab.run(&format!(
            "search query.fa library.fa --sensitive {scoring} --save-profile plain.pssm {COLUMNS}"
        ));
        assert_eq!(lab.run(&format!("search plain.pssm library.fa {COLUMNS}")), plain);
        assert_eq!(lab.run(&format!("search query.fa library.fa -P plain.pssm {COLUMNS}")), plain);
    }
    lab.says("search library.fa library.fa -P plain.pssm", 1, "no profile has the residues");
    lab.write("short.pssm", &lab.read("plain.pssm")[..9000]);
    lab.says("search short.pssm library.fa", 1, "short.pssm, line");
}

#[test]
fn rounds_find_more_and_the_saved_profile_repeats_the_last() {
    let lab = Lab::new();
    let significant = |options: &str| lab.run(&format!("search {options} -E 1e-12 {COLUMNS}"));
    let last = significant("query.fa library.fa --iterations 3 --save-profile last.pssm");
    assert!(last.lines().count() > 2 * significant("query.fa library.fa").lines().count());
    assert_eq!(significant("last.pssm library.fa"), last);
    let piped = lab.pipe(
        &format!("search query.fa - --iterations 3 -T 1 -E 1e-12 -b 3 {COLUMNS}"),
        lab.read("library.fa").as_bytes(),
    );
    assert!(!piped.stdout.is_empty() && last.as_bytes().starts_with(&piped.stdout));
    let report = lab.run("search query.fa library.fa --iterations 30");
    assert!(
        report.contains("new in round 2")
            && report.contains("has converged")
            && !report.contains("Round 30")
    );
    lab.says("search query.fa library.fa --iterations 2 --shard 1/2 -O part", 2, "--save-profile");
}

#[test]
fn a_search_can_start_from_a_multiple_alignment_in_any_layout() {
    let lab = Lab::new();
    let rows =
        [("q", "WCH-AAMKDPN"), ("a", "WCHGEEMKD-N"), ("b", "WCH-EEMRDPN"), ("c", "FCH-EEMKDPN")];
    let block = |range: std::ops::Range<usize>| {
        rows.map(|(name, row)| format!("{name}   {}\n", &row[range.clone()])).concat()
    };
    lab.write("fasta", rows.map(|(name, row)| format!(">{name}\n{row}\n")).concat());
    lab.write("clustal", format!("CLUSTAL W\n\n{}    **\n\n{}", block(0..6), block(6..11)));
    lab.write("stockholm", format!("# STOCKHOLM 1.0\n#=GF ID x\n{}//\n", block(0..11)));
    lab.write("s.fa", ">s\nWCHEEMKDPN\n");
    lab.write("q.fa", ">q\nWCHAAMKDPN\n");
    let score = |query: &str| {
        lab.rows(&format!("search {query} s.fa --columns score"))[0][0].parse::<i32>().unwrap()
    };
    assert!(score("fasta --msa") > score("q.fa"));
    assert_eq!([score("clustal --msa"), score("stockholm --msa")], [score("fasta --msa"); 2]);
    lab.write("two", lab.read("stockholm").repeat(2));
    lab.says("search two s.fa --msa", 1, "two, line 8: a second alignment");
    lab.says("search library.fa s.fa --msa", 1, "must be aligned");
}
