//! E-values, masks and short queries.

use crate::Lab;

fn log_evalues(lab: &Lab, line: &str) -> Vec<f64> {
    lab.rows(&format!("search {line} --columns log10evalue"))
        .iter()
        .map(|row| row[0].parse().unwrap())
        .collect()
}

#[test]
fn evalues_grow_in_step_with_the_library_size() {
    let lab = Lab::new();
    let [own, larger] =
        ["", "-Z 3e6"].map(|size| log_evalues(&lab, &format!("query.fa library.fa {size}"))[0]);
    assert!((larger - own - 4.0).abs() < 0.002, "{own} {larger}");
}

#[test]
fn evalues_below_any_float_keep_their_order() {
    let lab = Lab::new();
    let long = lab.sequences("library.fa")[..20].concat();
    lab.write("q.fa", format!(">q\n{long}\n"));
    lab.write("l.fa", format!(">part\n{}\n>whole\n{long}\n", &long[..2000]));
    let rows = lab.rows("search q.fa l.fa -E 1e-200 --columns sseqid,evalue,log10evalue");
    assert_eq!([&rows[0][..2], &rows[1][..2]], [["whole", "0"], ["part", "0"]]);
    assert!(rows[0][2].parse::<f64>().unwrap() < rows[1][2].parse::<f64>().unwrap());
}

#[test]
fn scoring_without_statistics_still_aligns_and_says_why() {
    let lab = Lab::new();
    lab.write("gene.fa", crate::dna::gene(&lab.sequences("query.fa")[0]));
    for (scoring, why) in [
        ("gene.fa library.fa -f 1 -g 0", "gaps are so cheap"),
        ("query.fa library.fa -r -1/-2 -p -f 0 -g 0 --method global -z -1", "turned off"),
    ] {
        let line = format!("search {scoring} --columns evalue,bitscore");
        lab.says(&line, 0, why);
        assert_eq!(lab.rows(&line)[0], ["NA", "NA"]);
    }
}

#[test]
fn scoring_whose_chance_scores_grow_with_length_is_judged_by_decoys() {
    let lab = Lab::new();
    for scoring in ["-f 1 -g 0", "-r +5/+1 -p"] {
        let rows =
            lab.rows(&format!("search query.fa library.fa {scoring} -E 1e-6 --columns stitle"));
        assert!((10..100).contains(&rows.len()), "{scoring}: {}", rows.len());
    }
}

#[test]
fn a_global_score_below_zero_is_reported_without_statistics() {
    let lab = Lab::new();
    lab.write("w.fa", ">w\nWW\n");
    lab.write("p.fa", ">p\nPP\n");
    assert_eq!(lab.rows("search w.fa p.fa --method global -z -1 --columns score"), [["-8"]]);
}

#[test]
fn global_evalues_hold_for_subjects_a_little_shorter_or_longer_than_the_query() {
    let lab = Lab::new();
    lab.write("q.fa", crate::dna::random_bases(0, 600));
    for len in [520, 560, 600, 650] {
        lab.write(
            "l.fa",
            (1..=200)
                .map(|seed| format!(">s\n{}\n", crate::dna::random_bases(seed, len)))
                .collect::<String>(),
        );
        let found = lab.rows("search q.fa l.fa --method global -3 -E 20 -m 8").len();
        assert!((10..=45).contains(&found), "{len}: {found}");
    }
}

#[test]
fn a_shared_bias_raises_the_evalue_and_leaves_the_score() {
    let lab = Lab::new();
    lab.write("q.fa", ">q\nMWCHYFQQQQPQQQQQQPQQQQQQQQPQQQQQQQDKRLVI\n");
    lab.write("l.fa", ">s\nGGTSAEQQPQQQQQQQQQQPQQQPQQQQQQQQQNGGTAS\n");
    let run = |flags: &str| {
        let row = &lab.rows(&format!("search q.fa l.fa {flags} --columns score,log10evalue"))[0];
        (row[0].clone(), row[1].parse::<f64>().unwrap())
    };
    let [plain, corrected, masked] =
        ["--no-bias-correction", "", "--no-bias-correction --mask"].map(run);
    assert!(plain.0 == corrected.0 && plain.0 != masked.0);
    assert!(
        plain.1 < -8.0 && corrected.1 > -3.0 && masked.1 > -2.0,
        "{plain:?} {corrected:?} {masked:?}"
    );
}

#[test]
fn lower_case_adds_nothing_to_the_evalue_but_is_aligned() {
    let lab = Lab::new();
    let query = &lab.sequences("query.fa")[0];
    let (start, rest) = query.split_at(100);
    lab.write("lower.fa", format!(">s\n{start}{}\n", rest.to_lowercase()));
    lab.write("unknown.fa", format!(">s\n{start}{}\n", "X".repeat(rest.len())));
    let row = |line: &str| {
        lab.rows(&format!("search query.fa {line} --columns evalue,score,sseq")).remove(0)
    };
    let (masked, plain) = (row("lower.fa -S"), row("lower.fa"));
    assert_eq!((&masked[0], &masked[1]), (&row("unknown.fa")[0], &plain[1]));
    assert_eq!((&masked[2], &plain[2]), (&lab.sequences("lower.fa")[0], query));
}

#[test]
fn auto_picks_the_matrix_by_each_query_s_length() {
    let lab = Lab::new();
    let query = &lab.sequences("query.fa")[0];
    lab.write(
        "q.fa",
        [34, 35, 50, 51, 85, 86].map(|len| format!(">q\n{}\n", &query[..len])).concat(),
    );
    let report = lab.run("search q.fa library.fa -s auto");
    let names: Vec<_> = report
        .lines()
        .filter_map(|line| line.strip_prefix("Parameters: ")?.split(' ').next())
        .collect();
    assert_eq!(names, ["PAM30", "PAM70", "PAM70", "BLOSUM80", "BLOSUM80", "BLOSUM62"]);
}

#[test]
fn the_histogram_accounts_for_every_pair() {
    let report = Lab::new().run("search query.fa library.fa -H");
    let bars = report
        .lines()
        .skip_while(|line| !line.ends_with("expected"))
        .skip(1)
        .take_while(|line| !line.is_empty());
    let sum = |column| {
        bars.clone()
            .map(|bar| {
                bar.split([' ', ':'])
                    .filter(|word| !word.is_empty())
                    .nth(column)
                    .unwrap()
                    .parse::<f64>()
                    .unwrap()
            })
            .sum::<f64>()
    };
    assert_eq!(sum(1), 300.0);
    assert!((sum(2) - 300.0).abs() < 2.0);
}
