//! Work that is spread over threads gives what one thread would.

use crate::Lab;
use crate::support::Random;

#[test]
fn a_long_pair_with_many_breaks_has_the_same_rows_on_any_threads() {
    let (lab, random) = (Lab::new(), &mut Random(7));
    let mut bases =
        |len| -> String { (0..len).map(|_| b"ACGT"[random.below(4)] as char).collect() };
    let repeat = bases(400);
    let (mut query, mut subject) = (String::new(), String::new());
    for number in 0..300 {
        let shared = bases(700 + 3 * number) + if number % 20 == 0 { &repeat } else { "" };
        query += &(shared.clone() + &bases(number % 3 * 60));
        subject += &(shared + &bases(number % 4 * 55));
    }
    lab.write("a.fa", format!(">a\n{query}\n"));
    lab.write("b.fa", format!(">b\n{subject}\n"));
    for options in ["--fast", "--fast --no-trim"] {
        let search = format!("search a.fa b.fa {options} -E 1e-20 --columns std,btop");
        let expected = lab.run(&format!("{search} -T 1"));
        assert!(expected.lines().count() > 100, "{expected}");
        assert_eq!(lab.run(&format!("{search} -T 6")), expected);
    }
}

#[test]
fn reports_that_are_written_side_by_side_are_those_written_one_by_one() {
    let lab = Lab::new();
    let search = "search library.fa library.fa --fast -E 1e-5 -b 3";
    lab.run(&format!("{search} --shard 1/1 -O 1.part"));
    let without_command = |report: String| -> Vec<String> {
        let lines = report.lines().filter(|line| !line.starts_with("# /"));
        lines.map(String::from).collect()
    };
    for format in ["0", "8C", "8 --header", "BB", "xml", "json", "gff"] {
        assert_eq!(
            without_command(lab.run(&format!("{search} -m {format} -T 4"))),
            without_command(lab.run(&format!("merge 1.part -m {format}")))
        );
    }
}

#[test]
fn a_table_is_the_same_whether_alignments_keep_their_residues_or_not() {
    let lab = Lab::new();
    lab.write("contig.fa", include_bytes!("../../../fixtures/contig.fa"));
    let columns = "std,nident,positive,gaps,cigar,qcovs,sstrand";
    for files in [
        "query.fa library.fa --mask",
        "contig.fa contig.fa",
        "contig.fa library.fa",
        "contig.fa contig.fa --translate",
    ] {
        let mut with_residues = lab.rows(&format!("search {files} --columns {columns},qseq"));
        with_residues.iter_mut().for_each(|row| _ = row.pop());
        assert!(with_residues.len() > 1);
        assert_eq!(lab.rows(&format!("search {files} --columns {columns}")), with_residues);
    }
}

#[test]
fn of_several_faults_in_a_packed_library_the_first_is_always_reported() {
    let lab = Lab::new();
    lab.write("large.fa", lab.read("library.fa").repeat(12));
    lab.run("index large.fa -o large.fpk");
    let mut bytes = std::fs::read(lab.path().join("large.fpk")).unwrap();
    let residues = &lab.sequences("library.fa")[0].as_bytes().to_vec();
    let places: Vec<_> = (0..bytes.len()).filter(|&at| bytes[at..].starts_with(residues)).collect();
    places[3..].iter().for_each(|&at| bytes[at] = b'W');
    lab.write("large.fpk", bytes);
    let said = |threads| lab.pipe(&format!("search query.fa large.fpk -T {threads}"), b"").stderr;
    assert!(String::from_utf8_lossy(&said(1)).contains("damaged in the block at byte"));
    assert!((0..5).all(|_| said(8) == said(1)));
}
