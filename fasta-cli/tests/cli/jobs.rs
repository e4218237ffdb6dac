//! Filters, several libraries, the formats for other tools, and the habits of other programs' users.

use crate::Lab;

const CONTIG: &str = include_str!("../../../fixtures/contig.fa");

fn number(text: &str) -> f64 {
    text.parse().unwrap()
}

/// The title and the residues of each record.
fn records(text: &str) -> Vec<(&str, String)> {
    let records =
        text.strip_prefix('>').unwrap().split("\n>").map(|record| record.split_once('\n').unwrap());
    records.map(|(title, lines)| (title, lines.replace('\n', ""))).collect()
}

#[test]
fn filters_keep_the_rows_that_a_script_would_and_come_before_the_limit() {
    let lab = Lab::new();
    let search = "search query.fa library.fa --trim -E 10,0 --columns sseqid,nident,length,qstart,qend,qlen,sstart,send,slen,bitscore";
    let all = lab.rows(search);
    let cover =
        |row: &[String]| 100.0 * (number(&row[1]) - number(&row[0]) + 1.0) / number(&row[2]);
    type Test<'a> = &'a dyn Fn(&[String]) -> bool;
    let cases: [(&str, Test); 4] = [
        ("--min-identity 36", &|row| 100.0 * number(&row[1]) / number(&row[2]) >= 36.0),
        ("--min-query-cover 85", &|row| cover(&row[3..]) >= 85.0),
        ("--min-subject-cover 70", &|row| cover(&row[6..]) >= 70.0),
        ("--top 75", &|row| number(&row[9]) >= 0.25 * number(&all[0][9])),
    ];
    for (filter, passes) in cases {
        let expected: Vec<_> = all.iter().filter(|row| passes(row)).cloned().collect();
        assert!(expected.len() > 3 && expected.len() < all.len(), "{filter}");
        assert_eq!(lab.rows(&format!("{search} {filter}")), expected, "{filter}");
        assert_eq!(lab.rows(&format!("{search} {filter} -b 3")), expected[..3], "{filter}");
    }
    lab.says("search query.fa library.fa --min-identity 140", 2, "from 0 to 100");
    lab.says("search query.fa library.fa --min-identity 0.4", 0, "not 40%");
}

#[test]
fn self_hits_are_left_out_and_queries_without_hits_are_written() {
    let lab = Lab::new();
    lab.write(
        "three.fa",
        ">a\nWCHYFMKDPNWCHYWRRKDE\n>b\nWCHYFMKDPNWCHYWRRKDA\n>c lonely\nGGSTLLIVAAGSTQQLLIV\n",
    );
    let rows = lab.rows("search three.fa three.fa --no-self-hits -b 1 -E 1e-5 --columns qseqid,sseqid --header --no-hits none.fa");
    assert_eq!(rows, [["qseqid", "sseqid"], ["a", "b"], ["b", "a"]]);
    assert_eq!(lab.read("none.fa"), ">c lonely\nGGSTLLIVAAGSTQQLLIV\n");
    assert!(
        lab.run("search three.fa three.fa -m 8C --columns sseqid,score")
            .contains("# Fields: subject id, score\n")
    );
    lab.says("search three.fa three.fa --header", 2, "--header is for tables");
}

#[test]
fn each_gene_of_a_contig_gets_its_own_best_hits_also_in_shards() {
    let lab = Lab::new();
    lab.write("contig.fa", CONTIG);
    lab.write("large.fa", lab.read("library.fa").repeat(3));
    let search = "search contig.fa large.fa -E 1e-5 --best-per-region 2";
    let rows = lab.rows(&format!("{search} --columns qstrand,sseqid"));
    assert_eq!(rows.iter().filter(|row| row[0] == "plus").count(), 2);
    assert_eq!(rows.len(), 4);
    lab.run(&format!("{search} --shard 1/2 -O 1.part"));
    lab.run(&format!("{search} --shard 2/2 -O 2.part"));
    assert_eq!(lab.rows("merge 1.part 2.part --columns qstrand,sseqid"), rows);
}

#[test]
fn several_libraries_are_one_and_a_final_number_is_ktup() {
    let lab = Lab::new();
    lab.write("both.fa", lab.read("library.fa") + &lab.read("query.fa"));
    let expected = lab.run("search query.fa both.fa 1 -m 8");
    assert_eq!(lab.run("search query.fa library.fa -m 8 query.fa 1"), expected);
    assert_eq!(lab.run("query.fa both.fa 1 -m 8"), expected);
    assert_eq!(lab.run("-m 8 query.fa both.fa 1"), expected);
    lab.says("serach query.fa both.fa", 2, "search");
}

#[test]
fn a_gene_is_cut_out_on_either_strand_with_its_flanks() {
    let lab = Lab::new();
    lab.write("contig.fa", CONTIG);
    let contig = &lab.sequences("contig.fa")[0];
    let output = lab.run("search query.fa contig.fa -E 1e-10 -m fasta --flank 5");
    let found = records(&output);
    assert!(found[0].0.starts_with("contig1/696-1299 query="));
    assert_eq!(found[0].1, contig[695..1299]);
    assert!(found[1].0.starts_with("contig1/3393-2790 "));
    let complement = |base| b"TGCA"["ACGT".find(base).unwrap()] as char;
    assert_eq!(found[1].1, contig[2789..3393].chars().rev().map(complement).collect::<String>());

    lab.run("search query.fa contig.fa -E 1e-10 --shard 1/1 -O 1.part");
    assert_eq!(records(&lab.run("merge 1.part -m fasta"))[0].1, contig[700..1294]);
    let bed = lab.rows("merge 1.part -m bed");
    assert_eq!(
        [&bed[0][1], &bed[0][2], &bed[0][5], &bed[1][1], &bed[1][5]],
        ["700", "1294", "+", "2794", "-"]
    );
}

#[test]
fn the_three_alignments_on_the_query_place_insertions_and_deletions() {
    let lab = Lab::new();
    lab.write("q.fa", ">q\nAAWCHYFMKDPNWCHYW\n");
    lab.write("s.fa", ">longer one\nWCHYFGGMKDPNWCHYW\n>#shorter\nWCHYFMKPNWCHYW\n");
    let rows = |format: &str| {
        let output = lab.run(&format!("search q.fa s.fa -E 1e-3 -m {format}"));
        records(&output).into_iter().map(|(_, row)| row).collect::<Vec<_>>()
    };
    assert_eq!(rows("a3m"), ["AAWCHYFMKDPNWCHYW", "--WCHYFggMKDPNWCHYW", "--WCHYFMK-PNWCHYW"]);
    assert_eq!(rows("afa"), ["AAWCHYF--MKDPNWCHYW", "--WCHYFGGMKDPNWCHYW", "--WCHYF--MK-PNWCHYW"]);
    let stockholm = lab.run("search q.fa s.fa -E 1e-3 -m sto");
    assert!(
        stockholm.ends_with(
            "_#shorter/1-14 --WCHYF..MK-PNWCHYW\n#=GC RF        xxxxxxx..xxxxxxxxxx\n//\n"
        ),
        "{stockholm}"
    );
    lab.says("search s.fa s.fa -m afa", 2, "sto holds several");
}

#[test]
fn the_command_that_is_printed_for_foreign_flags_runs() {
    let lab = Lab::new();
    let cases = [
        (
            "-query query.fa -db library.fa -evalue 1e-5 -outfmt 6",
            "query.fa library.fa -E 1e-5 --columns std -b 500 --trim",
        ),
        (
            "search -query query.fa -db library.fa -outfmt 7\u{a0}sseqid\u{a0}pident -max_target_seqs 2",
            "query.fa library.fa -m 8C --columns sseqid,pident -b 2 --trim",
        ),
        (
            "blastp -query query.fa -db library.fa -max_hsps 1 -matrix blosum45 -outfmt 6",
            "query.fa library.fa --max-hsps 1 --columns std -b 500 --trim -E 10 -s BLOSUM45 -f 14 -g 2",
        ),
        (
            "blastp -q query.fa -d library.fa -k 1 --id 30 -f 6 sseqid --very-sensitive",
            "query.fa library.fa --min-identity 30 --columns sseqid -b 1 -E 1e-3 --max-hsps 1 --fast --trim -s BLOSUM62 -f 11 -g 1",
        ),
        (
            "blastp -q query.fa -d library.fa -k 2 --range-culling --ultra-sensitive",
            "query.fa library.fa --columns std --best-per-region 2 -E 1e-3 --trim -s BLOSUM62 -f 11 -g 1",
        ),
    ];
    for (foreign, own) in cases {
        lab.says(foreign, 2, &format!("help: fasta search {own}\n"));
        assert!(!lab.run(&format!("search {own}")).is_empty());
    }
    lab.says("-query it's;a.fa -db x -gilist 30", 2, r"fasta search 'it'\''s;a.fa' x");
    lab.says("-query q -db x -gilist 30", 2, "-gilist 30 has no counterpart");
}

#[test]
fn habits_from_elsewhere_get_hints_and_the_help_opens_with_the_common_options() {
    let lab = Lab::new();
    let search = "search query.fa library.fa";
    lab.says(&format!("{search} -m 6"), 2, "BLAST's table is 8");
    lab.says(&format!("{search} -o out.tsv"), 2, "use -O");
    lab.says(&format!("{search} -k 1"), 0, "use -b 1");
    lab.says(&format!("{search} -O hits.html"), 0, "add -m html");
    let help = lab.run("search --help");
    assert!(help.split("Options:\n").nth(1).unwrap().trim_start().starts_with("-E, --evalue"));
    assert!(help.contains("qcovhsp"));
}
