//! The right best hit, and every significant alignment of a pair, on the small cases of the fixtures.

use crate::Lab;
use crate::dna::random_bases;

/// A lab with every file of `fixtures/cases`.
pub fn cases() -> Lab {
    let lab = Lab::new();
    for entry in
        std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../fixtures/cases")).unwrap()
    {
        let entry = entry.unwrap();
        std::fs::copy(entry.path(), lab.path().join(entry.file_name())).unwrap();
    }
    lab
}

fn column(lab: &Lab, line: &str) -> Vec<String> {
    lab.rows(line).into_iter().map(|mut row| row.remove(0)).collect()
}

#[test]
fn a_domain_is_found_behind_a_biased_stretch_that_scores_more() {
    let lab = cases();
    for options in ["", "--method sw", "--mask", "--mask --method sw", "-E 1e-3,0", "-b 1"] {
        let line =
            format!("search biased-q.fa biased-s.fa -E 1e-3 {options} --columns qstart,qend,score");
        assert_eq!(lab.rows(&line), [["1", "60", "321"]], "{options}");
    }
}

#[test]
fn an_exact_match_inside_a_long_subject_outranks_a_changed_copy() {
    let lab = cases();
    let best = |files: &str| column(&lab, &format!("search {files} -b 1 -E 1e-5 --columns sseqid"));
    assert_eq!(best("rank-protein-q.fa rank-protein-s.fa"), ["exact"]);
    assert_eq!(best("rank-q.fa rank-s.fa"), ["plasmid_exact"]);
}

#[test]
fn a_score_has_one_bit_score_and_an_evalue_that_grows_as_the_query_does() {
    let rows = cases()
        .rows("search bits-q.fa bits-s.fa -E 1e-20 --columns score,bitscore,qlen,log10evalue");
    let for_one_base =
        |row: &Vec<String>| row[3].parse::<f64>().unwrap() - row[2].parse::<f64>().unwrap().log10();
    let rows: Vec<_> = rows.into_iter().filter(|row| row[0] == "1000").collect();
    assert!(rows.len() > 5);
    for row in &rows {
        assert_eq!(row[1], rows[0][1]);
        assert!((for_one_base(row) - for_one_base(&rows[0])).abs() < 0.01, "{rows:?}");
    }
}

#[test]
fn each_copy_in_the_query_has_a_row_and_counts_in_its_coverage() {
    let lab = cases();
    for library in ["copies-gene.fa", "copies-protein.fa"] {
        let mut rows =
            lab.rows(&format!("search copies-q.fa {library} -E 1e-5 --columns qstart,qcovs"));
        rows.sort_by_key(|row| row[0].parse::<usize>().unwrap());
        assert_eq!(rows, [["301", "38"], ["1261", "38"], ["2221", "38"]], "{library}");
    }
    lab.run("link .");
    assert_eq!(lab.rows("./fasta36 -E 1e-5 -m 8 copies-q.fa copies-gene.fa").len(), 1);
}

#[test]
fn a_glocal_search_reports_every_site() {
    let lab = cases();
    let line = "search sites-q.fa sites-s.fa --method glocal -E 1e-3 --columns sstart";
    assert_eq!(column(&lab, line), ["101", "221", "341"]);
    lab.run("link .");
    assert_eq!(lab.rows("./glsearch36 -E 1e-3 -m 8 sites-q.fa sites-s.fa").len(), 3);
}

#[test]
fn hits_that_the_correction_takes_away_are_counted_and_its_flag_is_named() {
    let lab = cases();
    let line = "search -p linker.fa linker.fa -Z 20000";
    lab.says(line, 0, "--no-bias-correction");
    assert!(lab.run(line).contains(" 1 were strong hits only without the correction"));
    assert!(lab.run(&format!("{line} -m json")).contains("\"discounted\":1"));
    lab.run(&format!("{line} --shard 1/1 -O 1.part"));
    lab.says("merge 1.part", 0, "--no-bias-correction");
    assert_eq!(lab.rows(&format!("{line} --no-bias-correction -m 8")).len(), 1);
}

/// A microRNA, and 200 transcripts of which the 8th has its site on the forward strand and the 9th
/// on the reverse one.
fn micro_rna() -> Lab {
    let (lab, site) = (Lab::new(), "TGAGGTAGTAGGTTGTATAGTT");
    let transcript = |seed: u64| {
        let planted = [site, &crate::dna::other_strand(site)]
            .get(seed.wrapping_sub(8) as usize)
            .map(|site| site.to_string());
        format!(
            ">t{seed}\n{}{}{}\n",
            random_bases(seed, 700),
            planted.unwrap_or_default(),
            random_bases(seed + 500, 300)
        )
    };
    lab.write("q.fa", format!(">let-7\n{}\n", site.replace('T', "U")));
    lab.write("l.fa", (1..=200).map(transcript).collect::<String>());
    lab.run("link .");
    lab
}

#[test]
fn rna_scoring_has_evalues_that_tell_a_site_from_chance() {
    let lab = micro_rna();
    assert_eq!(column(&lab, "search q.fa l.fa -U -E 0.01 --columns sseqid"), ["t8", "t9"]);
    let by_chance = lab.rows("search q.fa l.fa -U -E 40 -m 8").len() - 2;
    assert!((15..=80).contains(&by_chance), "{by_chance}");
}

#[test]
fn a_linked_name_searches_one_strand_of_rna_and_masks_no_dna_that_is_all_lower_case() {
    let lab = micro_rna();
    assert_eq!(column(&lab, "./ssearch36 -U -E 0.01 --columns sseqid q.fa l.fa"), ["t8"]);
    assert_eq!(column(&lab, "./ssearch36 -U -i -E 0.01 --columns sseqid q.fa l.fa"), ["t9"]);
    lab.write("lower.fa", lab.read("l.fa").to_lowercase());
    assert_eq!(lab.rows("./ssearch36 -S -E 0.01 -m 8 q.fa lower.fa").len(), 2);
    assert_eq!(lab.rows("search -S -E 0.01 -m 8 q.fa lower.fa").len(), 0);
}

#[test]
fn without_statistics_the_number_of_rows_is_the_one_asked_for() {
    let lab = micro_rna();
    lab.write(
        "long.fa",
        format!(">a\n{}\n>b\n{}\n", random_bases(1, 90_000), random_bases(2, 90_000)),
    );
    for (line, rows) in [
        ("search q.fa long.fa -z -1 -b 1", 1),
        ("search q.fa l.fa -z -1 -b 7", 7),
        ("search q.fa l.fa -z -1", 20),
        ("./ssearch36 q.fa l.fa -z -1", 50),
        ("./fasta36 query.fa library.fa -z -1", 50),
    ] {
        assert_eq!(lab.rows(&format!("{line} -m 8")).len(), rows, "{line}");
    }
}
