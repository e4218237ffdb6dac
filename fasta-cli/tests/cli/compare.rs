use serde_json::Value;

use crate::Lab;

#[test]
fn compare_counts_and_lists_what_the_two_searches_report() {
    let lab = Lab::new();
    let pairs = |options: &str| {
        let mut rows =
            lab.rows(&format!("search library.fa library.fa {options} --columns qseqid,sseqid"));
        rows.dedup();
        rows.len()
    };
    let (exact, found) = (pairs("--method sw"), pairs(""));
    let json: Value =
        serde_json::from_str(&lab.run("compare library.fa library.fa -m json")).unwrap();
    assert_eq!(
        json["recall"][4],
        serde_json::json!({ "evalue": 10.0, "reference": exact, "found": found })
    );
    let missed = json["missed"].as_array().unwrap();
    assert!(exact > found && missed.len() == exact - found);
    // The stage is named by the scalar gates. "score" would mean that they pass what the lanes drop.
    assert!(
        missed
            .iter()
            .all(|pair| ["runs", "init1", "opt"].contains(&pair["stage"].as_str().unwrap()))
    );
}

#[test]
fn low_recall_exits_3() {
    let lab = Lab::new();
    lab.says("compare query.fa library.fa --min-recall 1", 3, "below the 1");
    lab.says("compare query.fa library.fa --min-recall 1 -E 1e-10", 0, "");
}

#[test]
fn exact_searches_give_the_scores_of_align() {
    let lab = Lab::new();
    for (method, mode) in [("sw", "local"), ("global", "global"), ("glocal", "glocal")] {
        let rows = lab.rows(&format!("search query.fa library.fa --method {method} -f 10 -M 190-200 --columns score,opt,sseqid,slen"));
        assert!(
            rows.len() > 10
                && rows.iter().all(|row| row[1] == "NA" && ("190"..="200").contains(&&*row[3]))
        );
        let library = lab.read("library.fa");
        lab.write("best.fa", &library[library.find(&format!(">{}", rows[0][2])).unwrap()..]);
        assert_eq!(
            lab.rows(&format!("align query.fa best.fa --mode {mode} --columns score"))[0][0],
            rows[0][0]
        );
    }
}

#[test]
fn compare_leads_with_its_recall_of_significant_hits() {
    let lab = Lab::new();
    let count = |options: &str| {
        let search = format!("search query.fa library.fa {options} --columns sseqid");
        lab.rows(&search).into_iter().collect::<std::collections::BTreeSet<_>>().len()
    };
    let report = lab.run("compare query.fa library.fa 3");
    let mut lines = report.lines();
    for (evalue, adjective) in [("0.001", "significant"), ("10", "exact")] {
        let found = count(&format!("3 -E {evalue}"));
        let exact = count(&format!("--method sw -E {evalue}"));
        let expected = format!("Found {found} of {exact} {adjective} hits (E <= {evalue}): ");
        assert!(lines.next().unwrap().starts_with(&expected), "{expected}\n{report}");
    }
}

#[test]
fn compare_words_one_hit_and_none_and_keeps_to_a_stricter_cut_off() {
    let lab = Lab::new();
    let one = lab.run("compare query.fa query.fa -E 1e-20");
    assert!(one.starts_with("Found 1 of 1 significant hit (E <= 1e-20): a recall of 100.0%.\n\n"));
    assert!(one.contains("Of the 1 exact hit at"));
    lab.write("other.fa", ">other\nWCHYFMWDPN\n");
    let none = lab.run("compare query.fa other.fa");
    assert!(none.starts_with("There are no significant hits (E <= 0.001) to find.\n"), "{none}");
}

#[test]
fn the_scatter_plot_names_the_score_of_its_method() {
    let lab = Lab::new();
    let opt = "opt, the score in the band";
    for (method, name) in [("fasta", opt), ("classic", opt), ("blast", "best high-scoring pair")] {
        let page = lab.run(&format!("compare query.fa library.fa --method {method} -m html"));
        assert!(page.contains(name), "{method}");
    }
}
