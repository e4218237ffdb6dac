//! `fasta explain`, and the pictures.

use serde_json::Value;

use crate::Lab;
use crate::dna::gene;

fn json(lab: &Lab, line: &str) -> Value {
    serde_json::from_str(&lab.run(&format!("{line} -m json"))).unwrap()
}

#[test]
fn explain_has_the_scores_and_evalue_of_every_hit() {
    let lab = Lab::new();
    lab.write("gene.fa", format!(">gene\n{}\n", gene(&lab.sequences("query.fa")[0])));
    for query in ["query.fa", "gene.fa"] {
        let search = json(&lab, &format!("search {query} library.fa"));
        assert!(search["hits"].as_array().unwrap().len() > 30);
        for hit in search["hits"].as_array().unwrap() {
            let explained = json(
                &lab,
                &format!(
                    "explain {query} library.fa --id {}",
                    hit["subject"]["id"].as_str().unwrap()
                ),
            );
            assert_eq!(
                (&explained["alignment"], &explained["reported"]),
                (&hit["alignments"][0], &Value::Bool(true))
            );
            assert!(
                ["init1", "initn", "opt", "score"]
                    .iter()
                    .all(|&name| explained[name] == hit["alignments"][0][name])
            );
        }
    }
}

#[test]
fn explain_names_the_stage_that_compare_does_and_its_remedy_works() {
    let lab = Lab::new();
    let missed = json(&lab, "compare query.fa library.fa 3")["missed"].clone();
    assert!(missed.as_array().unwrap().len() >= 3);
    for pair in missed.as_array().unwrap() {
        let subject = pair["subject"].as_str().unwrap();
        let explained = json(&lab, &format!("explain query.fa library.fa 3 --id {subject}"));
        assert_eq!(explained["stage"], pair["stage"]);
        assert!(
            lab.run(&format!(
                "search query.fa library.fa -m 8 {}",
                explained["remedy"][0].as_str().unwrap()
            ))
            .contains(subject)
        );
    }
}

#[test]
fn the_stages_of_a_pair_worked_on_paper_are_spelt_out() {
    let lab = Lab::new();
    lab.write("a.fa", ">a\nWCHYFMKDPN\n");
    lab.write("b.fa", ">b<script>&\"\nWCHYFGGGMKDPN\n");
    let text = lab.run("explain a.fa b.fa 2 --svg pair.svg");
    for expected in [
        "8 shared words",
        "init1 = 54",
        "54 (run 1) - 14 + 38 (run 2)",
        "opt = 76",
        "Verdict: reported",
    ] {
        assert!(text.contains(expected), "{expected}:\n{text}");
    }
    assert!(
        lab.read("pair.svg").contains("b&lt;script&gt;&amp;&quot;")
            && !lab.read("pair.svg").contains("<script")
    );
    assert!(lab.run("explain a.fa b.fa -E 1e-30").contains("dropped at score"));
    lab.write("b.fa", ">b\nLLLL\n");
    lab.write("a.fa", ">a\nDDDD\n");
    assert_eq!(json(&lab, "explain a.fa b.fa --svg pair.svg")["score"], 0);
    lab.says("explain a.fa b.fa --id c", 1, "b.fa: no sequence has the id \"c\"");
}
