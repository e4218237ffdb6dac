//! DNA and translated searches.

use crate::Lab;

pub fn random_bases(seed: u64, len: usize) -> String {
    let mut random = crate::support::Random(seed);
    (0..len).map(|_| ['A', 'C', 'G', 'T'][(random.next() >> 62) as usize]).collect()
}

pub fn other_strand(bases: &str) -> String {
    bases.chars().rev().map(|base| ['T', 'G', 'C', 'A']["ACGT".find(base).unwrap()]).collect()
}

/// A gene for `protein`, with one codon for each amino acid.
pub fn gene(protein: &str) -> String {
    let codons = "GCTCGTAACGACTGCCAGGAAGGTCACATCCTGAAAATGTTCCCGTCTACCTGGTACGTT";
    protein
        .chars()
        .map(|residue| &codons[3 * "ARNDCQEGHILKMFPSTWYV".find(residue).unwrap_or(0)..][..3])
        .collect()
}

#[test]
fn every_planted_copy_is_found_once_on_either_strand_and_across_window_edges() {
    let (lab, primer) = (Lab::new(), "GATTCCGTAGGCTAAGTCGGATACG");
    let (mut genome, mut expected) = (random_bases(1, 4_200_000), Vec::new());
    for copy in 1..=300 {
        // Windows start every 4,032 bases, and end 256 after the next one's start.
        let start = copy * 3 * 4032 + copy - 30;
        genome.replace_range(
            start..start + 25,
            &if copy % 2 == 0 { primer.into() } else { other_strand(primer) },
        );
        expected.push(if copy % 2 == 0 {
            [start + 1, start + 25]
        } else {
            [start + 25, start + 1]
        });
    }
    lab.write("q.fa", format!(">q\n{primer}\n"));
    lab.write("genome.fa", format!(">g\n{genome}\n"));
    for options in ["", "6", "16 -T 1", "--method sw"] {
        let rows =
            lab.rows(&format!("search q.fa genome.fa {options} -E 0.01 --columns sstart,send"));
        let found: Vec<_> =
            rows.iter().map(|row| [0, 1].map(|k| row[k].parse::<usize>().unwrap())).collect();
        assert_eq!(found, expected, "{options}");
    }
}

#[test]
fn the_reverse_strand_is_marked_in_each_format_s_own_way() {
    let (lab, bases) = (Lab::new(), random_bases(2, 300));
    // The query has two bases more at its start, and lacks the subject's 131st to 133rd.
    lab.write(
        "q.fa",
        format!(
            ">q\nNN{}\n",
            other_strand(&[&bases[100..130], &bases[133..160]].concat()).replace('T', "U")
        ),
    );
    lab.write("s.fa", format!(">s\n{}\n", bases.to_lowercase()));
    let row = |options: &str| {
        lab.rows(&format!("search q.fa s.fa -E 1e-5 {options}")).pop().unwrap_or_default()
    };
    assert_eq!(
        row("--columns qstart,qend,sstart,send,sstrand,score,gaps"),
        ["3", "59", "160", "101", "minus", "261", "3"]
    );
    assert_eq!(row("-m 8")[6..10], ["59", "3", "101", "160"]);
    let sam = row("-m sam");
    assert_eq!([&sam[1], &sam[3], &sam[11]], ["16", "101", "NM:i:3"]);
    assert!(
        sam[5].ends_with("M2S") && sam[9].starts_with(&bases[100..125]) && sam[12].contains('^'),
        "{sam:?}"
    );
    assert_eq!([row("-m 8 -3").len(), row("-m 8 -i").len()], [0, 12]);
    lab.says("search query.fa library.fa -m sam", 2, "SAM is for DNA");
}

#[test]
fn one_alignment_crosses_frameshifts_from_either_side() {
    let lab = Lab::new();
    let protein = &lab.sequences("query.fa")[0];
    let whole = gene(protein);
    let shifted = [
        &random_bases(3, 5000),
        &whole[..150],
        "C",
        &whole[150..300],
        &whole[301..],
        &random_bases(4, 7001),
    ]
    .concat();
    lab.write("gene.fa", format!(">gene\n{}\n", other_strand(&shifted)));
    let (len, high, low) = (protein.len().to_string(), (7001 + whole.len()).to_string(), "7002");
    for options in ["", "--within-codons", "--method sw"] {
        let first = |files: &str, columns: &str| {
            lab.rows(&format!("search {files} {options} --columns {columns},frameshifts")).remove(0)
        };
        let as_query = first("gene.fa query.fa", "sstart,send,qstart,qend,qframe,score");
        assert_eq!(as_query, first("query.fa gene.fa", "qstart,qend,sstart,send,sframe,score"));
        assert_eq!([&as_query[..5], &as_query[6..]].concat(), ["1", &len, &high, low, "-3", "2"]);
    }
    let shown = lab.run("search gene.fa library.fa -b 1");
    assert!(shown.contains('\\') && shown.contains("translated DNA against protein"));
    assert_eq!(lab.rows("search gene.fa query.fa -j 5000 --columns frameshifts")[0], ["0"]);
}

#[test]
fn both_sides_are_translated_on_request_and_by_any_code() {
    let lab = Lab::new();
    lab.write("a.fa", format!(">a\nC{}\n", gene("MWKHCYWFMPEDWWHK").replace("TGG", "TGA")));
    lab.write("b.fa", format!(">b\n{}\n", other_strand(&gene("MWKHCYWFMPEDWWHK"))));
    let row = lab
        .rows("search a.fa b.fa --translate -3 -t 2 --columns qseq,frames,qstart,qend,sstart,send")
        .remove(0);
    assert_eq!(row, ["MWKHCYWFMPEDWWHK", "2/-1", "2", "49", "48", "1"]);
    lab.says("search a.fa b.fa -t 7", 2, "no genetic code 7");
}

#[test]
fn gates_and_threads_change_no_row_of_a_long_subject() {
    let lab = Lab::new();
    let genes = lab
        .sequences("library.fa")
        .into_iter()
        .zip(5..)
        .map(|(protein, seed)| gene(&protein) + &random_bases(seed, 13_000));
    lab.write("genome.fa", format!(">g\n{}\n", genes.collect::<String>()));
    lab.write("gene.fa", format!(">gene\n{}\n", gene(&lab.sequences("query.fa")[0])));
    for files in [
        "query.fa genome.fa",
        "gene.fa genome.fa",
        "gene.fa library.fa",
        "gene.fa genome.fa --translate -3",
    ] {
        let rows = |options: &str| {
            lab.rows(&format!(
                "search {files} -E 1e-12 --no-trim --columns std,score,cigar {options}"
            ))
        };
        let exact = rows("--method sw");
        assert!(exact.len() > 10);
        assert_eq!([rows("-T 1"), rows("-T 5 --sensitive")], [exact.clone(), exact], "{files}");
    }
}

#[test]
fn types_are_told_from_the_letters_with_a_note_where_in_doubt() {
    let lab = Lab::new();
    lab.write("dna.fa", format!(">d\n{}\n", random_bases(6, 500)));
    for (query, library, note) in [
        ("GGNTAYGTRTGGAC", "dna.fa", "searching DNA against DNA"),
        ("GATTACAGATTACA", "library.fa", "searching translated DNA against protein"),
        ("GATTACA", "library.fa", "could be protein or DNA, and is taken as protein"),
        ("MKWFPQE", "dna.fa", "searching protein against translated DNA"),
    ] {
        lab.write("q.fa", query);
        lab.says(&format!("search q.fa {library}"), 0, note);
    }
    lab.says("search query.fa dna.fa -n", 1, "is not a nucleotide");
}

#[test]
fn dna_evalues_grow_with_the_library_size() {
    let (lab, bases) = (Lab::new(), random_bases(7, 9000));
    lab.write("q.fa", &bases[..60]);
    lab.write("l.fa", format!(">a\n{}\n>b\n{}\n", &bases[..2000], &bases[2000..]));
    let [own, same, larger] = ["", "-Z 2", "-Z 2000"].map(|size| {
        lab.rows(&format!("search q.fa l.fa {size} --columns log10evalue"))[0][0]
            .parse::<f64>()
            .unwrap()
    });
    assert!(own == same && (larger - own - 3.0).abs() < 0.002);
}
