//! Where a row starts and ends, on the small cases of the fixtures.

use crate::Lab;
use crate::matches::cases;

/// Checks that the rows of a search have these query and subject coordinates, in any order and to
/// within `slack`, and at least this identity.
fn has_rows(lab: &Lab, line: &str, wanted: &[[usize; 4]], slack: usize, identity: f64) {
    let rows = lab.rows(&format!("search {line} --columns qstart,qend,sstart,send,pident"));
    assert_eq!(rows.len(), wanted.len(), "{line}: {rows:?}");
    for place in wanted {
        let is_it = |row: &Vec<String>| {
            let near =
                |(own, &wanted): (&String, &usize)| wanted.abs_diff(own.parse().unwrap()) <= slack;
            row.iter().zip(place).all(near) && row[4].parse::<f64>().unwrap() >= identity
        };
        assert!(rows.iter().any(is_it), "{line}: {place:?} is not in {rows:?}");
    }
}

#[test]
fn dna_is_cut_at_unrelated_stretches_insertions_unknown_bases_and_moved_blocks() {
    let lab = cases();
    let planted: [(&str, &[[usize; 4]]); 5] = [
        ("between-q.fa between-s.fa", &[[1, 900, 1, 900], [1501, 2400, 1501, 2400]]),
        ("insertion-q.fa insertion-s.fa", &[[501, 1200, 1, 700], [1969, 2668, 701, 1400]]),
        ("n-run-q.fa n-run-s.fa", &[[1, 2500, 1, 2500], [3001, 6000, 3001, 6000]]),
        (
            "moved-q.fa moved-s.fa",
            &[
                [1, 600, 1, 600],
                [601, 900, 1201, 1500],
                [901, 1500, 601, 1200],
                [1501, 2100, 1501, 2100],
            ],
        ),
        ("circle.fa circle.fa", &[[1, 6000, 1, 6000], [1, 500, 5501, 6000], [5501, 6000, 1, 500]]),
    ];
    for (files, rows) in planted {
        for options in ["", "--fast", "-r +2/-3 -f 5 -g 2", "--method sw --min-identity 95"] {
            has_rows(&lab, &format!("{files} -E 1e-10 {options}"), rows, 8, 99.0);
        }
    }
}

#[test]
fn the_references_give_the_optimum_and_reports_say_when_rows_are_trimmed() {
    let lab = cases();
    let files = "between-q.fa between-s.fa -E 1e-10";
    for options in ["--no-trim", "--method sw"] {
        has_rows(&lab, &format!("{files} {options}"), &[[1, 2400, 1, 2400]], 0, 80.0);
        assert!(!lab.run(&format!("search {files} {options}")).contains("trimmed"));
    }
    lab.run("link .");
    assert_eq!(lab.rows(&format!("./fasta36 -m 8 {files}")).len(), 1);
    assert!(lab.run(&format!("search {files}")).contains("trimmed to the matches"));
    assert_eq!(lab.rows(&format!("search {files} --columns qcovs")), [["75"], ["75"]]);
}

#[test]
fn shards_and_compare_have_the_trimmed_rows() {
    let lab = cases();
    let line = "moved-q.fa moved-s.fa -E 1e-10";
    lab.run(&format!("search {line} --shard 1/1 -O 1.part"));
    assert_eq!(lab.run("merge 1.part -m json"), lab.run(&format!("search {line} -m json")));
    let comparison: serde_json::Value =
        serde_json::from_str(&lab.run(&format!("compare {line} --min-recall 1 -m json"))).unwrap();
    assert_eq!(comparison["exact_hits"], 4);
}

#[test]
fn a_gene_in_the_gap_of_a_better_subject_is_the_best_of_its_region() {
    let line = "search cassette-q.fa cassette-s.fa --best-per-region 1 -E 1e-10 --columns sseqid,qstart,qend";
    for options in ["", "--no-trim"] {
        let rows = cases().rows(&format!("{line} {options}"));
        assert!(rows.contains(&["gene", "1001", "1860"].map(String::from).to_vec()), "{rows:?}");
    }
}

#[test]
fn a_filter_on_identity_sees_the_domain_and_not_its_flanks() {
    let lab = cases();
    for options in
        ["--min-identity 50", "--trim", "--trim --predict", "--method sw --min-identity 50"]
    {
        let line = format!("overrun-q.fa overrun-s.fa -E 1e-6 {options}");
        has_rows(&lab, &line, &[[201, 300, 201, 300]], 8, 65.0);
    }
    assert_eq!(
        lab.rows("search overrun-q.fa overrun-s.fa -E 1e-6 --columns qstart,qend"),
        [["19", "326"]]
    );
}

#[test]
fn a_domain_is_not_sunk_by_the_biased_sequence_beside_it() {
    let lab = cases();
    for (name, options) in [("bhlh", ""), ("formin", "--predict"), ("metallothionein", "--predict")]
    {
        for trim in ["", "--trim"] {
            let line =
                format!("search {name}-q.fa {name}-s.fa -Z 20000 -E 1e-6,0 {options} {trim} -m 8");
            assert_eq!(
                lab.rows(&line).len(),
                lab.sequences(&format!("{name}-s.fa")).len(),
                "{line}"
            );
        }
    }
}

#[test]
fn a_batch_gets_one_note_on_composition_and_none_if_a_filter_is_the_cause() {
    let lab = cases();
    lab.write("three.fa", lab.read("linker.fa").repeat(3));
    let notes = |line: &str| {
        String::from_utf8(lab.pipe(line, b"").stderr)
            .unwrap()
            .matches("--no-bias-correction")
            .count()
    };
    assert_eq!(notes("search -p three.fa linker.fa -Z 20000"), 1);
    assert_eq!(notes("search bhlh-q.fa bhlh-s.fa -Z 20000 --min-identity 99"), 0);
}
