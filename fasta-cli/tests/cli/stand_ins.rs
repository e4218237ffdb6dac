//! The command under BLAST's names. `just conformance` sets it beside BLAST itself.

use crate::Lab;

fn linked() -> Lab {
    let lab = Lab::new();
    lab.run("link --blast .");
    let fixtures = concat!(env!("CARGO_MANIFEST_DIR"), "/../fixtures");
    for file in [
        "blast/proteins.phr",
        "blast/proteins.pin",
        "blast/proteins.psq",
        "released/protein.fa",
        "contig.fa",
    ] {
        lab.write(
            file.rsplit('/').next().unwrap(),
            std::fs::read(format!("{fixtures}/{file}")).unwrap(),
        );
    }
    lab
}

#[test]
fn scores_and_their_digits_are_blasts_and_nothing_goes_to_standard_error() {
    let lab = linked();
    lab.write("piece.fa", format!(">piece\n{}\n", &lab.sequences("contig.fa")[0][..1433]));
    // BLAST+ 2.12 prints these scores and bit scores.
    for (task, scores) in
        [("megablast", "1433,2647"), ("blastn", "2866,2585"), ("blastn-short", "1433,2841")]
    {
        let line = format!(
            "./blastn -task {task} -subject contig.fa -max_hsps 1 -outfmt 10\u{a0}pident\u{a0}evalue\u{a0}score\u{a0}bitscore"
        );
        let output = lab.pipe(&line, lab.read("piece.fa").as_bytes());
        assert_eq!(String::from_utf8(output.stdout).unwrap(), format!("100.000,0.0,{scores}\n"));
        assert!(output.stderr.is_empty());
    }
    let rows = lab.rows("./tblastn -query query.fa -subject contig.fa -evalue 1e-20 -outfmt 6");
    assert_eq!(rows.iter().map(|row| &row[8]).collect::<Vec<_>>(), ["701", "3388"]);
    let rows = lab
        .rows("./blastx -query contig.fa -subject query.fa -evalue 1e-20 -strand minus -outfmt 6");
    assert_eq!(rows.iter().map(|row| &row[6]).collect::<Vec<_>>(), ["3388"]);
}

#[test]
fn limits_and_the_librarys_size_are_honoured() {
    let lab = linked();
    let search = "./blastp -query query.fa -subject library.fa";
    let report = lab.run(&format!("{search} -num_descriptions 3 -num_alignments 1"));
    assert!(report.starts_with("BLASTP 2.12.0+\n") && report.contains("standing in"));
    assert_eq!([report.matches("\n>").count(), report.matches("Probable GTP").count()], [1, 5]);
    let evalue = |size: u32| -> f64 {
        let line =
            format!("{search} -max_target_seqs 1 -max_hsps 1 -dbsize {size} -outfmt 6\u{a0}evalue");
        lab.run(&line).trim().parse().unwrap()
    };
    assert!((evalue(98_236_000) / evalue(0) / 1000.0 - 1.0).abs() < 0.01);
    lab.write("proteins", "not the database");
    assert!(
        lab.run("./blastp -query protein.fa -db proteins -outfmt 7")
            .ends_with("# BLAST processed 1 queries\n")
    );
    assert_eq!(lab.run("./blastp -db proteins"), "");
}

#[test]
fn what_cannot_be_honoured_is_refused_by_name() {
    let lab = linked();
    let search = "./blastp -query protein.fa -db proteins";
    assert_eq!(
        lab.run(&format!("{search} -word_size 2 -threshold 9 -use_sw_tback")),
        lab.run(search)
    );
    for flags in [
        "-taxids 9606",
        "-remote",
        "-outfmt 11",
        "-perc_identity 90",
        "-task rmblastn",
        "-query_loc 1-9",
    ] {
        lab.says(&format!("{search} {flags}"), 2, flags);
    }
    lab.says("./blastn -query contig.fa -db proteins", 1, "no DNA BLAST database");
    assert!(lab.run("./blastx -version").starts_with("blastx: 2.12.0+\n Package: fasta "));
    assert!(lab.run("./tblastn -help").contains("[-db_gencode value]"));
}
