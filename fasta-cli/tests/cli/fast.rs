//! `--fast`.

use crate::{Lab, back_ends};

const SEARCH: &str = "search library.fa library.fa -E 1e-3,0 -m 8";

#[test]
fn it_reports_nearly_all_of_the_defaults_rows_and_no_other_numbers() {
    let lab = Lab::new();
    let exact = lab.run(&format!("{SEARCH} --method sw"));
    let exact: std::collections::HashSet<_> = exact.lines().collect();
    let fast = lab.run(&format!("{SEARCH} --fast"));
    assert!(fast.lines().all(|row| exact.contains(row)));
    assert!(fast.lines().count() * 10 > exact.len() * 8);
}

#[test]
fn the_output_is_the_same_for_any_threads_back_end_batch_and_shards() {
    let lab = Lab::new();
    lab.write("large.fa", lab.read("library.fa").repeat(4));
    let search = "search library.fa large.fa --fast -E 1e-3 -b 6";
    let expected = lab.run(&format!("{search} -m 8 -T 1"));
    for simd in back_ends(&lab) {
        assert_eq!(lab.run(&format!("{search} -m 8 -T 3 --simd {simd}")), expected);
    }
    lab.run(&format!("{search} --shard 1/2 -O 1.part"));
    lab.run(&format!("{search} --shard 2/2 -O 2.part"));
    assert_eq!(lab.run("merge 1.part 2.part -m 8"), expected);

    let first = lab.read("library.fa").split("\n>").next().unwrap().to_string();
    lab.write("first.fa", first);
    let alone = lab.run("search first.fa large.fa --fast -E 1e-3 -b 6 -m 8");
    assert!(!alone.is_empty() && expected.starts_with(&alone));
}

#[test]
fn each_of_600_copies_of_a_query_and_a_repeat_get_their_own_hits() {
    let lab = Lab::new();
    let search = "library.fa --fast -E 1e-20 -b 2 -m 8";
    let once = lab.run(&format!("search query.fa {search}"));
    lab.write("copies.fa", lab.read("query.fa").repeat(600));
    assert_eq!(lab.run(&format!("search copies.fa {search}")), once.repeat(600));

    let repeat = format!(">repeat\n{}\n", "GPKWDE".repeat(1000));
    lab.write("repeat.fa", &repeat);
    lab.write("with.fa", lab.read("library.fa") + &repeat);
    let rows = lab
        .rows("search repeat.fa with.fa --fast --no-bias-correction -b 1 --columns sseqid,length");
    assert_eq!(rows, [["repeat", "6000"]]);
}

#[test]
fn a_query_too_short_for_its_words_is_searched_as_by_default() {
    let lab = Lab::new();
    lab.write("peptide.fa", format!(">peptide\n{}\n", &lab.sequences("query.fa")[0][20..38]));
    let default = lab.run("search peptide.fa library.fa -m 8");
    assert!(!default.is_empty());
    assert_eq!(lab.run("search peptide.fa library.fa -m 8 --fast"), default);
}

#[test]
fn compare_lists_what_it_misses_and_explain_says_why() {
    let lab = Lab::new();
    let report = lab.run("compare query.fa library.fa --fast -m json");
    let report: serde_json::Value = serde_json::from_str(&report).unwrap();
    let missed = &report["missed"][0];
    let (query, subject) = (missed["query"].as_str().unwrap(), missed["subject"].as_str().unwrap());
    let explained =
        lab.run(&format!("explain query.fa library.fa --fast --query-id {query} --id {subject}"));
    assert!(
        explained.contains(&format!("dropped at {}", missed["stage"].as_str().unwrap())),
        "{explained}"
    );
    assert!(explained.contains("--fast"), "{explained}");
    lab.says("search query.fa library.fa --fast --method sw", 2, "--fast has its own way");
}

#[test]
fn a_query_has_the_same_rows_in_a_second_batch_and_each_gate_has_its_own_count() {
    let lab = Lab::new();
    let (query, filler) = (lab.read("query.fa"), format!(">filler\n{}\n", "WC".repeat(16)));
    lab.write("many.fa", format!("{query}{}{query}", filler.repeat(16_400)));
    lab.write(
        "few.fa",
        lab.read("library.fa")
            .split_inclusive("\n>")
            .take(40)
            .collect::<String>()
            .trim_end_matches('>'),
    );
    let alone = lab.run("search query.fa few.fa --fast -E 1e-5 -m 8");
    assert!(!alone.is_empty());
    assert_eq!(lab.run("search many.fa few.fa --fast -E 1e-5 -m 8"), alone.repeat(2));
    let json: serde_json::Value =
        serde_json::from_str(&lab.run("search query.fa library.fa --fast -m json")).unwrap();
    let [compared, seeded, aligned] =
        ["runs", "init1", "score"].map(|gate| json["entered"][gate].as_u64().unwrap());
    assert!(compared > seeded && seeded > aligned, "{}", json["entered"]);
}

#[test]
fn rescoring_only_the_top_keeps_the_best_and_gives_one_answer() {
    let lab = Lab::new();
    lab.write("large.fa", lab.read("library.fa").repeat(4));
    let all = lab.rows("search library.fa library.fa --fast -E 1e-3 --max-hsps 1 -m 8");
    let rows = lab.rows("search library.fa library.fa --fast -E 1e-3 --max-hsps 1 -b 3 -m 8");
    assert!(rows.iter().all(|row| all.contains(row)));
    let of_queries = || all.chunk_by(|a, b| a[0] == b[0]);
    assert!(of_queries().all(|own| rows.contains(&own[0])));
    let best: Vec<_> = of_queries().flat_map(|own| own.iter().take(3)).collect();
    assert_eq!(rows.len(), best.len());
    assert!(best.iter().filter(|row| rows.contains(row)).count() * 100 >= 99 * best.len());

    let search = "search library.fa large.fa --fast -E 1e-3 --top 60";
    let expected = lab.run(&format!("{search} -m json -T 1"));
    assert_eq!(lab.run(&format!("{search} -m json -T 5")), expected);
    lab.run(&format!("{search} --shard 1/2 -O 1.part"));
    lab.run(&format!("{search} --shard 2/2 -O 2.part"));
    assert_eq!(lab.run("merge 1.part 2.part -m 8"), lab.run(&format!("{search} -m 8")));
}

/// The first subject has a seed only in its short exact piece, and far from that a long relative of
/// the query in which every residue is changed for a similar one.
#[test]
fn a_pair_competes_with_its_allowance_wherever_it_is_in_the_library() {
    let lab = Lab::new();
    let query = &lab.sequences("query.fa")[0];
    let similar = |residue| {
        let pairs = ["IV", "LM", "KR", "DE", "FY", "ST", "NH", "QE", "AS", "GA", "PA", "CA", "WY"];
        let pair = pairs.into_iter().find(|pair| pair.contains(residue)).unwrap();
        pair.chars().find(|&other| other != residue).unwrap()
    };
    let changed: String = query.chars().map(similar).collect();
    let hidden = format!(">hidden\n{}{}{changed}\n", &query[..24], "P".repeat(300));
    let plain = format!(">plain\n{}\n", &query[100..146]);
    for library in [format!("{hidden}{plain}"), format!("{plain}{hidden}")] {
        lab.write("two.fa", library);
        let search =
            "search query.fa two.fa --fast --no-bias-correction --max-hsps 1 --columns sseqid";
        assert_eq!(lab.run(search), "hidden\nplain\n");
        assert_eq!(lab.run(&format!("{search} -b 1")), "plain\n");
    }
}
