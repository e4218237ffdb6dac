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
