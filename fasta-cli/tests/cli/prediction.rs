//! Profiles that are predicted from the query's own sequence.

use crate::{Lab, back_ends};

const COLUMNS: &str = "--columns sseqid,score,evalue,bitscore,qstart,qend,sstart,send";

/// A model of one state and a window of one residue, which expects W wherever it looks.
fn model_that_expects_tryptophan() -> String {
    let zeros = "\t0".repeat(20);
    let letters: String =
        "ARNDCQEGHILKMFPSTWYV".chars().map(|letter| format!("\t{letter}")).collect();
    let shares = letters.replace('W', "0").replace(char::is_alphabetic, "-3000");
    format!(
        "CRF\nSIZE\t1\nLENG\t1\nCrfState\nBIAS\t0\nLENG\t1\nALPH\t20\nWEIGHTS{letters}\n1{zeros}\nPC{shares}\n//\n"
    )
}

#[test]
fn prediction_finds_more_relatives_and_no_more_among_reversed_proteins() {
    let lab = Lab::new();
    let found = |library: &str, options: &str| {
        lab.rows(&format!("search query.fa {library} -E 1e-4,0 {options} -m 8")).len()
    };
    assert!(found("library.fa", "--predict") > found("library.fa", "--method sw"));
    let reversed =
        |text: &String| format!(">reversed\n{}\n", text.chars().rev().collect::<String>());
    lab.write("reversed.fa", lab.sequences("library.fa").iter().map(reversed).collect::<String>());
    assert_eq!(found("reversed.fa", "--predict"), 0);
}

#[test]
fn every_back_end_split_and_local_method_gives_the_same_numbers() {
    let lab = Lab::new();
    let search = |options: &str| {
        lab.run(&format!("search query.fa library.fa --predict -E 1e-8,0 {options} {COLUMNS}"))
    };
    let expected = search("-T 1");
    assert!(expected.lines().count() > 30);
    for simd in back_ends(&lab) {
        assert_eq!(search(&format!("--simd {simd} -T 3")), expected, "{simd}");
    }
    for method in ["sw", "classic", "blast -s BLOSUM50", "fasta 2"] {
        let found = search(&format!("--method {method}"));
        assert!(found.lines().count() > 30, "{method}");
        assert!(found.lines().all(|row| expected.lines().any(|other| other == row)), "{method}");
    }
    for shard in 1..=2 {
        lab.run(&format!(
            "search query.fa library.fa --predict -E 1e-8,0 --shard {shard}/2 -O {shard}.part"
        ));
    }
    assert_eq!(lab.run(&format!("merge 1.part 2.part {COLUMNS}")), expected);
    assert!(lab.run("merge 1.part 2.part").contains("predicted by the built-in model"));
    lab.run("search query.fa library.fa -E 1e-8,0 --shard 2/2 -O plain.part");
    lab.says("merge 1.part plain.part", 1, "plain.part");
}

#[test]
fn a_saved_prediction_repeats_the_search() {
    let lab = Lab::new();
    for rounds in [1, 3] {
        let first = lab.run(&format!("search query.fa library.fa --predict --iterations {rounds} --save-profile p.pssm -E 1e-6 {COLUMNS}"));
        assert_eq!(lab.run(&format!("search p.pssm library.fa -E 1e-6 {COLUMNS}")), first);
    }
    lab.says("search p.pssm library.fa --predict", 2, "come with their profiles");
}

#[test]
fn a_gene_scores_what_its_protein_does() {
    let lab = Lab::new();
    let codons = "AGCT RCGT NAAC DGAC CTGC QCAG EGAA GGGT HCAC IATC LCTG KAAA MATG FTTC PCCG STCT TACC WTGG YTAC VGTT";
    let codon = |residue| &codons.split(' ').find(|entry| entry.starts_with(residue)).unwrap()[1..];
    let gene: String = lab.sequences("query.fa")[0].chars().map(codon).collect();
    lab.write("gene.fa", format!(">gene\nACGTTGCAAT{gene}TAAGGCATCA\n"));
    let best = |library: &str| {
        lab.rows(&format!("search query.fa {library} --predict --columns score,qstart,qend,evalue"))
            .remove(0)
    };
    let (of_gene, of_protein) = (best("gene.fa"), best("query.fa"));
    assert_eq!(of_gene[..3], of_protein[..3]);
    assert!(of_gene[3].parse::<f64>().unwrap() < 1e-30);
    lab.says("search gene.fa library.fa --predict", 2, "a profile is of a protein query");
}

#[test]
fn a_users_model_scores_the_query_and_is_named_in_the_report() {
    let lab = Lab::new();
    lab.write("w.crf", model_that_expects_tryptophan());
    lab.write("pair.fa", ">other\nMKDELAGIVK\n>w\nDDWWWDD\n");
    let search = "search query.fa pair.fa --predict-model w.crf";
    // W has a share of 0.514 where 0.011 is usual: 3.84 nats, or 17 on the scale of BLOSUM50.
    assert_eq!(lab.rows(&format!("{search} --columns sseqid,score,sseq"))[0], ["w", "51", "WWW"]);
    assert!(lab.run(search).contains("predicted by w.crf"));
    lab.says(&format!("{search} -O w.crf"), 2, "w.crf");
    lab.says("search query.fa library.fa --predict-model query.fa", 1, "query.fa, line 1");
    lab.says("search query.fa library.fa --predict --method global", 2, "for local searches");
}
