use crate::Lab;

fn align(line: &str) -> String {
    Lab::new().run(&format!("align --text {line}"))
}

#[test]
fn textbook_pairs_have_their_scores_and_numbers_of_optima() {
    for (line, score, optima) in [
        ("HEAGAWGHEE PAWHEAE -s BLOSUM50 -g 8 --mode global", 1, Some(3)),
        ("HEAGAWGHEE PAWHEAE -s BLOSUM50 -g 8", 28, Some(1)),
        ("ATA AGTTA -r 2/-2/1 -g 2 --mode global", 2, Some(2)),
        ("ATA AGTTA -r 2/-2/1 -g 2", 4, None),
        ("ACCT CAT -r +2/-1 -g 1 --mode global", 2, None),
        ("ACCGGTAT ACCTATC -r +2/-1 -g 1 --mode global", 9, None),
        ("GTTACTGT CTGTATC -r +2/-1 -g 1 --mode ends-free", 8, None),
        ("ACGTA WKLMN -r 0/0 -g 0 --mode global", 0, Some(1683)),
    ] {
        assert_eq!(align(&format!("{line} -f 0 --columns score")), format!("{score}\n"), "{line}");
        let report = align(&format!("{line} -f 0 --optima 2000"));
        if let Some(optima) = optima {
            assert!(report.contains(&format!("Optimal alignments: {optima}\n")), "{report}");
            assert_eq!(report.matches(&format!("\nScore: {score}")).count(), optima);
        }
    }
    assert_eq!(
        align("HEAGAWGHEE PAWHEAE -f 0 -g 8 --columns qseq,sseq,cigar"),
        "AWGHE\tAW-HE\t2M1I2M\n"
    );
}

#[test]
fn a_count_past_128_bits_is_exact() {
    // The central Delannoy number D(60).
    let report =
        align(&format!("{0} {0} -r 0/0 -f 0 -g 0 --mode global --optima 1", "A".repeat(60)));
    assert!(report.contains("632514482944482357481224596228193170999575489"), "{report}");
}

#[test]
fn edit_distance_takes_letters_literally() {
    assert!(align("kitten sitting --edit-distance").contains("Edit distance: 3\n"));
    assert_eq!(align("cuke cock --edit-distance --columns edits"), "3\n");
}

#[test]
fn separate_alignments_find_each_copy_of_a_repeat() {
    let rows = align("WCHYF GWCHYFGGGGGGGGGGGGGGGGGWCHYA --best 2 --columns score,sstart,send");
    assert_eq!(rows, "54\t2\t6\n46\t24\t27\n");
}

#[test]
fn the_table_marks_the_path() {
    let report = align("AC C -r 2/-1 -f 0 -g 1 --mode global --table");
    assert!(report.ends_with("-  [0]  -1 \nA [-1]  -1 \nC  -2   [1]\n"), "{report}");
}

#[test]
fn gap_tables_are_read_and_their_faults_named() {
    let lab = Lab::new();
    lab.write("gaps.txt", "length,cost\r\n1,9\r\n2,9\r\n3,1\r\n");
    assert_eq!(
        lab.run("align --text WWAAAWW WWWW --gap-table gaps.txt --columns score,cigar"),
        "59\t2M3I2M\n"
    );
    lab.write("gaps.txt", "1 9\n3 9\n");
    lab.says(
        "align --text W W --gap-table gaps.txt",
        1,
        "gaps.txt, line 2: expected length 2, not 3",
    );
}

#[test]
fn requests_too_large_are_refused_with_the_limit() {
    let lab = Lab::new();
    lab.write("long.fa", format!(">long\n{}", "MKVLW".repeat(60_000)));
    for (options, limit) in [
        ("--table", "60"),
        ("--optima 1", "25000000"),
        ("--gap-log", "16000000000"),
        ("", "40000000000"),
    ] {
        lab.says(&format!("align long.fa long.fa {options}"), 2, &format!("the limit is {limit}"));
    }
    assert_eq!(
        lab.run("align long.fa long.fa --mode global --band 2 --columns cigar"),
        "300000M\n"
    );
}
