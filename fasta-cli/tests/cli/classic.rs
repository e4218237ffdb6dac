//! `--method classic`.

use crate::{Lab, back_ends};

/// WCHYF scores 54 and MKDPN 38. A gap of three costs 16, and a join 14.
fn two_runs() -> Lab {
    let lab = Lab::new();
    lab.write("a.fa", ">a\nWCHYFMKDPN\n");
    lab.write("b.fa", ">b\nWCHYFGGGMKDPN\n");
    lab
}

#[test]
fn a_pair_is_found_only_because_two_runs_are_joined() {
    let lab = two_runs();
    let search = "search a.fa b.fa 2 --method classic --columns init1,initn,opt,score";
    assert_eq!(lab.rows(&format!("{search} --min-initn 78")), [["54", "78", "76", "76"]]);
    // A join that costs all that the second run adds leaves `initn` at `init1`.
    assert_eq!(lab.run(&format!("{search} --min-initn 78 --join-penalty 38")), "");
    assert_eq!(lab.run(&format!("{search} --min-initn 79")), "");
}

#[test]
fn the_band_has_to_be_wide_enough_for_the_gap() {
    let lab = two_runs();
    let search = "search a.fa b.fa 2 --method classic --columns opt --band-width";
    assert_eq!(lab.rows(&format!("{search} 7")), [["76"]]);
    assert_eq!(lab.rows(&format!("{search} 1")), [["54"]]);
}

#[test]
fn strong_hits_are_those_of_smith_waterman_on_every_back_end() {
    let lab = Lab::new();
    let search = "search query.fa library.fa -m 8 -E 1e-10 --method";
    let exact = lab.run(&format!("{search} sw"));
    assert!(!exact.is_empty());
    for simd in back_ends(&lab) {
        assert_eq!(lab.run(&format!("{search} classic --simd {simd}")), exact);
    }
}

#[test]
fn dna_is_searched_and_translations_are_refused() {
    let lab = Lab::new();
    lab.write("gene.fa", ">gene\nACGTTGCATGCCGATAGCTAGGCTTACGGGATCCTCTGAGTCAC\n");
    let rows = lab.rows("search gene.fa gene.fa --method classic --columns init1,score");
    assert_eq!(rows[0], ["220", "220"]);
    lab.says("search gene.fa library.fa --method classic", 2, "does not translate");
    lab.says("search query.fa library.fa --band-width 8", 2, "need --method classic");
}

#[test]
fn a_stage_can_put_the_hits_in_order_and_choose_the_best_few() {
    let lab = Lab::new();
    for stage in ["init1", "initn", "opt"] {
        let search =
            format!("search query.fa library.fa --method classic -E 10,0 --columns {stage}");
        let scores = |more: &str| -> Vec<i32> {
            lab.run(&format!("{search} {more}")).lines().map(|row| row.parse().unwrap()).collect()
        };
        let mut expected = scores("");
        assert!(!expected.is_sorted_by(|a, b| a >= b));
        expected.sort_by(|a, b| b.cmp(a));
        assert_eq!(scores(&format!("--rank-by {stage}")), expected);
        assert_eq!(scores(&format!("--rank-by {stage} -b 7")), expected[..7]);
    }
    lab.says("search query.fa library.fa --method sw --rank-by opt", 2, "--rank-by needs");
}

#[test]
fn the_list_of_all_scores_has_the_three_stages() {
    let lab = two_runs();
    lab.run("search a.fa b.fa 2 --method classic -R all.txt");
    let list = lab.read("all.txt");
    let fields: Vec<_> = list.lines().nth(1).unwrap().split_whitespace().collect();
    assert_eq!(fields, ["b", "13", "-1", "-1", "-1", "76", "54", "78", "76"]);
}

#[test]
fn compare_counts_what_ranking_by_each_stage_finds() {
    let lab = Lab::new();
    let report = lab.run("compare query.fa library.fa --method classic -E 1e-3 -m json");
    let report: serde_json::Value = serde_json::from_str(&report).unwrap();
    let found = |stage: &str| report["found_by_ranking"][stage].as_u64().unwrap();
    assert!(0 < found("init1") && found("init1") <= found("opt"));
    assert!(found("opt") <= report["exact_hits"].as_u64().unwrap());
}
