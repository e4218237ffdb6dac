use crate::{Lab, back_ends};

#[test]
fn the_fixture_query_finds_its_relatives_with_ssearch36s_scores() {
    let rows = Lab::new().rows("search query.fa library.fa -E 1e-3 --columns sacc,score");
    assert_eq!(rows[0], ["A5IMB8", "385"]);
    assert!(rows.len() > 40);
}

#[test]
fn threads_back_ends_and_neighbours_change_no_byte() {
    let lab = Lab::new();
    lab.write("big.fa", lab.read("library.fa").repeat(4));
    let report = |options: &str| {
        let report = lab.run(&format!("search query.fa big.fa {options}"));
        report.split_once('\n').unwrap().1.to_owned()
    };
    let expected = report("-T 1");
    assert!(expected.contains("gates: on"));
    ["-T 2", "-T 7"].iter().for_each(|threads| assert_eq!(report(threads), expected));
    back_ends(&lab).iter().for_each(|simd| assert_eq!(report(&format!("--simd {simd}")), expected));

    let (query, others) = (lab.read("query.fa").replace(">sp", ">mine"), lab.read("library.fa"));
    let rows = |queries: String| {
        lab.write("batch.fa", queries);
        let rows = lab.rows("search batch.fa big.fa -m 8");
        rows.into_iter().filter(|row| row[0].starts_with("mine")).collect::<Vec<_>>()
    };
    let alone = rows(query.clone());
    assert!(alone.len() > 100);
    assert_eq!(rows(query.clone() + &others), alone);
    assert_eq!(rows(others + &query), alone);
}

#[test]
fn gates_drop_pairs_but_change_no_row() {
    let lab = Lab::new();
    for ktup in 1..=3 {
        let line = format!("search query.fa library.fa {ktup} --columns std,score,init1,initn,opt");
        let (gated, all) = (lab.rows(&line), lab.rows(&format!("{line} --no-gate")));
        assert!(
            gated.len() > 40
                && gated.len() < all.len()
                && gated.iter().all(|row| all.contains(row))
        );
    }
}

#[test]
fn the_most_hits_are_the_first_of_all() {
    let lab = Lab::new();
    assert_eq!(
        lab.rows("search query.fa library.fa -m 8 -b 5"),
        lab.rows("search query.fa library.fa -m 8")[..5]
    );
}

#[test]
fn a_piped_library_serves_several_batches() {
    let lab = Lab::new();
    lab.write("many.fa", format!(">p\n{}\n", &lab.sequences("query.fa")[0][20..45]).repeat(2100));
    let piped = lab.pipe("search many.fa - -m 8 -b 1", lab.read("query.fa").as_bytes());
    assert_eq!(String::from_utf8(piped.stdout).unwrap().lines().count(), 2100);
}

#[test]
fn bad_files_exit_1_and_bad_options_exit_2() {
    let lab = Lab::new();
    lab.write("empty.fa", "");
    lab.write("page.html", "<html><body>404</body></html>\n");
    lab.write("late.fa", lab.read("query.fa") + ">x\nMK%\n");
    lab.says("search query.fa missing.fa", 1, "missing.fa: cannot read");
    lab.says("search empty.fa library.fa", 1, "empty.fa, line 1: the file is empty");
    lab.says("search query.fa page.html", 1, "page.html, line 1: this is not a sequence file");
    lab.says("search query.fa late.fa", 1, "late.fa, line 7, record \"x\": '%'");
    lab.says("search query.fa library.fa 4", 2, "1 to 3");
    lab.says("search query.fa library.fa -s BLOSUM63", 2, "BLOSUM62");
    lab.says("search query.fa library.fa --columns qseqid,nonsense", 2, "no column \"nonsense\"");
}

#[test]
fn a_failed_run_leaves_no_output_and_an_input_is_never_overwritten() {
    let lab = Lab::new();
    lab.says("search query.fa missing.fa -O out.txt", 1, "missing.fa");
    lab.says("search query.fa library.fa -O ./library.fa", 2, "would be overwritten");
    assert_eq!(std::fs::read_dir(lab.path()).unwrap().count(), 2);
    assert_eq!(lab.sequences("library.fa").len(), 300);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let lab = Lab::new();
    let mut child = lab.command("search library.fa library.fa").spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    Lab::new().says(
        "search query.fa library.fa -b 1 -O /dev/full",
        1,
        "/dev/full: cannot write: No space left",
    );
}
