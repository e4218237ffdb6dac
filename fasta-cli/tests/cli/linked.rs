//! The reports and the arguments of the linked names. `just conformance` sets them beside the original's.

use crate::Lab;

/// The subject lacks `SSY` and has `W` for an `L`.
fn proteins() -> Lab {
    let lab = Lab::new();
    lab.run("link .");
    lab.write("q.fa", ">q\nMPMILGYWNVRGLTHPIRMLLEYTDSSYDEKRYTMGDAPDFDRSQWLN\n");
    lab.write("s.fa", ">s\nMPMILGYWNVRGLTHPIRMLWEYTDDEKRYTMGDAPDFDRSQWLN\n");
    lab
}

#[test]
fn a_linked_name_leaves_gaps_out_of_a_table_s_length_and_identity() {
    let lab = proteins();
    assert_eq!(lab.rows("./ssearch36 -m 8 q.fa s.fa")[0][2..6], ["97.78", "45", "1", "3"]);
    assert_eq!(lab.rows("search -m 8 q.fa s.fa")[0][2..6], ["91.67", "48", "1", "1"]);
}

#[test]
fn a_linked_name_s_list_is_in_the_line_where_scripts_expect_it() {
    let report = proteins().run("./ssearch36 -d 0 -m 9 -z -1 q.fa s.fa");
    let lines: Vec<_> = report.lines().collect();
    assert_eq!(lines[8], "  1>>>q - 48 aa");
    assert!(lines[15].starts_with("The best scores are:"), "{report}");
    assert_eq!(lines[17..20], [">>><<<", ">>>///", ""]);
}

#[test]
fn a_linked_name_marks_the_reverse_strand_and_shows_u_as_u() {
    let lab = proteins();
    lab.write("q.fa", ">let7\nUGAGGUAGUAGGUUGUAUAGUU\n");
    lab.write("dna.fa", ">dna\nAACTATACAACCTACTACCTCA\n");
    lab.write("rna.fa", ">rna\nAACUAUACAACCUACUACCUCA\n");
    let report = lab.run("./ssearch36 -U -i q.fa dna.fa");
    for line in [
        "  1>>>let7 - 22 nt (reverse complement)",
        "let7-  AACUAUACAACCUACUACCUCA",
        "dna    AACUAUACAACCUACUACCUCA",
    ] {
        assert!(report.lines().any(|shown| shown == line), "{line} in {report}");
    }
    assert!(lab.run("./ssearch36 q.fa rna.fa").contains("rna    AACUAUACAACCUACUACCUCA"));
}

#[test]
fn a_linked_name_without_arguments_prints_its_usage_and_version() {
    let usage = proteins().run("./tfasty36");
    assert!(usage.starts_with("USAGE\n tfasty36 "), "{usage}");
    assert!(usage.contains(concat!(" version: ", env!("CARGO_PKG_VERSION"))), "{usage}");
}

#[test]
fn the_original_s_looser_spellings_mean_the_usual_ones() {
    let lab = proteins();
    for (loose, usual) in [
        ("-m 8c", "-m 8"),
        ("-m 8XBL", "-m 8XBl"),
        ("-m 8 -f -12. -g -10.0", "-m 8 -f -12 -g -10"),
        ("-m 8 -z 21\u{a0}2 -XG", "-m 8"),
        ("-m 8 -r 3", "-m 8 -r +3/-4"),
    ] {
        let [loose, usual] =
            [loose, usual].map(|flags| lab.rows(&format!("./lalign36 {flags} q.fa s.fa")));
        assert!(!usual.is_empty());
        assert_eq!(loose, usual);
    }
    lab.says("search -g -10.5 q.fa s.fa", 2, "expected a whole number");
}

#[test]
fn a_linked_name_s_report_takes_any_width() {
    let lab = proteins();
    for code in ["0", "2", "3", "9", "9i", "10", "B", "BB"] {
        for widths in ["-w 1 -C 0", "-w 60000 -C 255 -L"] {
            let report = lab.run(&format!("./fasta36 -m {code} {widths} q.fa s.fa"));
            assert!(["overlap", "Identities"].iter().any(|word| report.contains(word)), "{report}");
        }
    }
}

#[test]
fn a_linked_name_shows_a_gap_at_the_end_of_its_repeat() {
    let lab = proteins();
    lab.write("q.fa", ">q\nGCTTGACCGTAGCAAAAATCGGATCCTGACT\n");
    lab.write("s.fa", ">s\nGCTTGACCGTAGCAAAATCGGATCCTGACT\n");
    assert_eq!(lab.rows("./glsearch36 -z -1 -m 8XC q.fa s.fa")[0][12], "17M1D13M");
    assert_eq!(lab.rows("./glsearch36 -z -1 -m 8XC s.fa q.fa")[0][12], "17M1I13M");
}
